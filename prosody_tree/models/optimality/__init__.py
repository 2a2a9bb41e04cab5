"""The `optimality` model: ranked constraints choose among recursive prosodic structures."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from prosody_tree.base.files import StrPath
from prosody_tree.base.language import Language
from prosody_tree.base.options import Option, Range
from prosody_tree.models.declaration import RATE, Declaration, Model, Values

if TYPE_CHECKING:
    from prosody_tree.models.optimality.rankings import Ranking

DEFAULT_RANKING = "match"


def _load(ranking: StrPath | Sequence[str]) -> "Ranking":
    """Read the value of `--ranking`: a ranking in words, a list, a bundled name or a file."""
    from prosody_tree.models.optimality.rankings import load_ranking

    return load_ranking(ranking)


def _load_gen(names: str | Sequence[str]) -> frozenset[str]:
    """Read the value of `--gen` into a set of the names of GEN's options."""
    from prosody_tree.models.optimality.gen import read_options

    return read_options(names)


def _build(values: Values, language: Language) -> Model:
    """Build the `optimality` model from its ranking. `--gen` replaces the ranking's own GEN."""
    from prosody_tree.models.optimality.model import Optimality

    ranking = values.get("ranking") or _load(DEFAULT_RANKING)
    ranking = ranking._replace(gen=values.get("gen", ranking.gen))
    return Optimality(ranking, language, values.get("candidate", ""), values.get("rate", "normal"))


def _watched(model: Any, records: Iterable[Any]) -> Iterable[Any]:
    """Pass the records on, and warn if a constraint tests a feature or label that none has."""
    from prosody_tree.models.optimality.absent_labels import warn_of_absent_labels

    return warn_of_absent_labels(records, model.constraints, model.language)


_RANKING = Option(
    "ranking",
    "A ranking such as 'wrap >> star-phi', weights such as 'wrap=2, star-phi=1', a ranking file,"
    " or a bundled name: match, align-wrap or reading."
    f"  [default: {DEFAULT_RANKING}]",
    "TEXT|NAME|FILE",
    names_system=True,
    load=_load,
)
_GEN = Option(
    "gen",
    "Options that set which candidates compete, with commas between them. These remove candidates:"
    " exhaustive, non-recursive, phi-root, binary. These add some: recursive-iota, iota-in-phi,"
    " clitics, movement.",
    "LIST",
    load=_load_gen,
)
_CANDIDATE = Option(
    "candidate", "Use this structure instead of the winner.", "'{(a b) c}'", names_system=True
)
#: The options of `train optimality`.
_FITTING = [
    Option(
        "constraints",
        "The constraints to fit: names with commas between them, or a ranking file."
        "  [default: match]",
        "TEXT|NAME|FILE",
    ),
    Option("gen", _GEN.help, _GEN.metavar),
    Option(
        "sigma",
        "The standard deviation of the prior on each weight.  [default: 10]",
        "N",
        numbers=Range(0.0, 1e7, ends_excluded=True),
    ),
    Option("negative_weights", "Let a weight fall below 0.  [default: no]", switch=True),
    Option("clauses", "The labels that count as clauses instead of XPs.", "LABELS"),
    Option("leaning", "Whether function words lean on a host.", switch=True),
]
DECLARATION = Declaration(
    "optimality",
    [_RANKING, _GEN, _CANDIDATE, RATE],
    _build,
    fitting=_FITTING,
    rate_needs_weights=True,
    full_parse=lambda _model: True,
    strong_stranding=True,
    watched=_watched,
    leaning=lambda model: model.ranking.leaning and "clitics" not in model.gen.options,
)
