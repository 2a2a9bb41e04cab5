"""How a model declares itself: its name, its options, and how it is built and trained.

The checks on options, the choices on the command line and the list of what ships all follow from
the declarations. Every start-up reads them all, so one must import its slow libraries only inside
its `build` and `train`.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from prosody_tree.base.errors import ProsodyError, unknown
from prosody_tree.base.language import Language
from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.resources import MODELS
from prosody_tree.models.examples import Corpus, Progress, Trained
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phrasing import Phrasing

#: The value of each option that was given, by name.
Values = Mapping[str, Any]


class Model(Protocol):
    """What phrases a sentence. Its `name` is the one that outputs and reports give."""

    name: str

    def __call__(self, analysis: Analysis) -> Phrasing: ...


class Range(NamedTuple):
    """The numbers that an option takes. They are whole if `lowest` is."""

    lowest: float
    highest: float | None = None
    ends_excluded: bool = False

    @property
    def whole(self) -> bool:
        """Whether only whole numbers are in it."""
        return isinstance(self.lowest, int)

    def holds(self, value: Any) -> bool:
        """Whether a value of any type is a number in the range."""
        if not isinstance(value, Integral if self.whole else Real):
            return False
        if self.ends_excluded and value in (self.lowest, self.highest):
            return False
        number = float(value)
        return self.lowest <= number and (self.highest is None or number <= self.highest)

    def __str__(self) -> str:
        if self.highest is None:
            return f"above {self.lowest - 1}"
        return f"between {self.lowest} and {self.highest}"


@dataclass(frozen=True)
class Option:
    """A keyword of the library, and the flag of the same name. With no `help` there is no flag."""

    name: str
    help: str = ""
    metavar: str | None = None
    choices: Sequence[str] = ()
    numbers: Range | None = None
    #: How many numbers it takes.
    count: int = 1
    #: Whether it is on or off, as with --history and --no-history.
    switch: bool = False
    repeatable: bool = False
    #: Whether a value is a system in itself: it implies the model, and `compare` takes several.
    names_system: bool = False
    #: Reads the file that a value names, so that a pickled phraser does not depend on the file.
    load: Callable[[Any], Any] | None = None

    @property
    def flag(self) -> str:
        """The name on the command line."""
        return flag(self.name)

    def accept(self, value: Any) -> Any:
        """Check a value that the user gave, and return it as the model takes it."""
        if self.choices and value not in self.choices:
            raise ProsodyError(unknown(self.name, value, self.choices))
        if self.numbers:
            self._check_numbers(value, self.numbers)
        if self.repeatable:
            return (value,) if isinstance(value, str) else tuple(value)
        return self.load(value) if self.load else value

    def _check_numbers(self, value: Any, numbers: Range) -> None:
        kind = "whole number" if numbers.whole else "number"
        if self.count == 1:
            if not numbers.holds(value):
                raise ProsodyError(f"{self.flag} must be a {kind} {numbers}")
            return
        has_enough = isinstance(value, Collection) and len(value) == self.count
        if not (has_enough and all(map(numbers.holds, value))):
            raise ProsodyError(f"{self.flag} takes {self.count} {kind}s {numbers}")


def flag(option: str) -> str:
    """Return an option's name as the command line spells it."""
    return "--" + option.replace("_", "-")


RATES = ("slow", "normal", "fast")
RATE = Option("rate", "Faster speech has fewer breaks.", choices=RATES)
MODEL_FILE = Option(
    "model_file", "A model made by 'train'.", "FILE", names_system=True, load=ModelFile.load
)


def at_rate(values: Values) -> str:
    """Return what the rate adds to the name of a model."""
    rate = values.get("rate", "normal")
    return "" if rate == "normal" else f"@{rate}"


class Training(NamedTuple):
    """How a model learns: the options of `train`, and the function that takes their values."""

    options: Sequence[Option]
    train: Callable[[Corpus, Progress, Values], Trained]


@dataclass(frozen=True)
class Declaration:
    """A model. One that has a `training` always finds a `model_file` among its values."""

    name: str
    options: Sequence[Option]
    build: Callable[[Values, Language], Model]
    training: Training | None = None
    #: Says whether the model, as built, wants clauses and VP. If not, it takes the speech parser.
    full_parse: Callable[[Any], bool] = lambda _model: False
    #: Says whether function words lean, where the user has not said.
    leaning: Callable[[Any], bool] = lambda _model: True

    def takes(self, option: str) -> bool:
        """Whether the option of this name applies to the model."""
        return any(own.name == option for own in self.options)

    def bundled_file(self, language: Language) -> Path:
        """Return where the trained model would be, if it ships for the language."""
        return MODELS / f"{language.code}-{self.name}.model"

    def ships_for(self, language: Language) -> bool:
        """Whether the model works for the language with no training by the user."""
        return self.training is None or self.bundled_file(language).exists()
