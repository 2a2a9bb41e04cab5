"""The declaration of a model: its name, its options, and how it is built and trained.

The checks on options, the choices on the command line and the list of what ships all follow from
the declarations. Every start-up reads them all, so one must import its slow libraries only inside
its `build` and `train`.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from prosody_tree.base.language import Language
from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.options import Option, Range
from prosody_tree.base.resources import MODELS
from prosody_tree.models.examples import Corpus, Progress, Trained
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phrasing import Phrasing

#: The value of each option that was given, by name.
Values = Mapping[str, Any]


class Model(Protocol):
    """Anything that turns an `Analysis` into a `Phrasing`. Outputs and reports give its `name`."""

    name: str

    def __call__(self, analysis: Analysis) -> Phrasing: ...


RATES = ("slow", "normal", "fast")
RATE = Option("rate", "The speech rate. A faster rate gives fewer breaks.", choices=RATES)
MODEL_FILE = Option(
    "model_file", "A model made by 'train'.", "FILE", names_system=True, load=ModelFile.load
)
BREAK_AT_PUNCTUATION = Option(
    "break_at_punctuation", "Always break at punctuation.  [default: no]", switch=True
)
CUT_OFF = Option(
    "cut_off",
    "Break wherever the probability of a break reaches P, in text that has punctuation.  "
    "[default: the value with the best F1]",
    "P",
    numbers=Range(0.0, 1, ends_excluded=True),
)


def at_rate(values: Values) -> str:
    """Return the suffix that the rate adds to a model's name: `@fast`, `@slow` or nothing."""
    rate = values.get("rate", "normal")
    return "" if rate == "normal" else f"@{rate}"


class Training(NamedTuple):
    """The part of a model's declaration that says how it is trained.

    It has the options that training accepts, and the function that trains on a corpus.
    """

    options: Sequence[Option]
    train: Callable[[Corpus, Progress, Values], Trained]


@dataclass(frozen=True)
class Declaration:
    """The description of a model: its name, its options, and how it is built and trained.

    This is all that the rest of the package knows about it. The functions that take a model are
    given it as `build` made it.
    """

    name: str
    options: Sequence[Option]
    #: Makes the model from the values of its options. If the model has a `training`, the values
    #: always include a `model_file`, which is the user's or else the bundled one.
    build: Callable[[Values, Language], Model]
    training: Training | None = None
    #: The options of `train`, for a model whose training fits the weights of constraints. That
    #: writes a ranking file and no model file, so such a model has no `training`.
    fitting: Sequence[Option] = ()
    #: Says whether the model can work for a language at all.
    supports: Callable[[Language], bool] = lambda _language: True
    #: Says whether the explorer offers the model. One that needs a download can wait for that.
    in_explorer: Callable[[], bool] = lambda: True
    #: Whether the model takes so much memory that only one process runs it, unless `--jobs` is set.
    is_heavy: bool = False
    #: Whether `--rate` affects the model only where its grammar has weights.
    rate_needs_weights: bool = False
    #: Says whether the model wants clauses and VP. If not, it takes the speech parser.
    full_parse: Callable[[Any], bool] = lambda _model: False
    #: Says whether function words lean on a host, where the user has not said.
    leaning: Callable[[Any], bool] = lambda _model: True
    #: Whether a stranded preposition is an ω of its own (Selkirk 1996). If not, it leans left.
    strong_stranding: bool = False
    #: Returns a quicker form of the model, for outputs that do not show a boundary's reason.
    without_reasons: Callable[[Any], Callable[[Analysis], Phrasing]] = lambda model: model
    #: Yields the model's phrasing of each analysis, in order. A model that is quicker on many
    #: sentences at once can read ahead.
    phrase_all: Callable[[Any, Iterable[Analysis]], Iterator[Phrasing]] = map
    #: Passes the input's records on unchanged, and warns if they do not suit the model.
    watched: Callable[[Any, Iterable[Any]], Iterable[Any]] = lambda _model, records: records
    #: Lists the rules that the option `without` can drop. `compare --ablate` drops each in turn.
    rule_names: Callable[[Any], Sequence[str]] = lambda _model: ()
    #: The rows that `compare --sweep` adds: the name of each, and the values to build it from.
    sweep: Mapping[str, Values] = field(default_factory=dict)

    def takes(self, name: str) -> bool:
        """Return whether the option of this name applies to the model."""
        return any(option.name == name for option in self.options)

    def bundled_file(self, language: Language) -> Path:
        """Return the path that the bundled model file for a language has, if there is one."""
        return MODELS / f"{language.code}-{self.name}.model"

    def ships_for(self, language: Language) -> bool:
        """Return whether the model works for a language with no training by the user."""
        is_ready = self.training is None or self.bundled_file(language).exists()
        return is_ready and self.supports(language)
