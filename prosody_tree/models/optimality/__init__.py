"""The `optimality` model: ranked constraints choose among recursive prosodic structures."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from prosody_tree.base.files import StrPath
from prosody_tree.base.language import Language
from prosody_tree.models.declaration import Declaration, Model, Option, Values

if TYPE_CHECKING:
    from prosody_tree.models.optimality.rankings import Ranking

DEFAULT_RANKING = "match"


def _load(given: StrPath | Sequence[str]) -> "Ranking":
    from prosody_tree.models.optimality.rankings import load_ranking

    return load_ranking(given)


def _load_gen(given: str | Sequence[str]) -> frozenset[str]:
    from prosody_tree.models.optimality.gen import read_options

    return read_options(given)


def _build(values: Values, language: Language) -> Model:
    from prosody_tree.models.optimality.model import Optimality

    ranking = values.get("ranking") or _load(DEFAULT_RANKING)
    ranking = ranking._replace(gen=values.get("gen", ranking.gen))
    return Optimality(ranking, language, values.get("candidate", ""))


RANKING = Option(
    "ranking",
    f"Constraints with >> between them, a file, match or align-wrap.  [default: {DEFAULT_RANKING}]",
    "TEXT|NAME|FILE",
    names_system=True,
    load=_load,
)
GEN = Option(
    "gen",
    "Limit the candidates: any of exhaustive, non-recursive, phi-root, binary.",
    "LIST",
    load=_load_gen,
)
_CANDIDATE = Option(
    "candidate", "Take this structure, and not the best.", "'{(a b) c}'", names_system=True
)
DECLARATION = Declaration(
    "optimality", [RANKING, GEN, _CANDIDATE], _build, full_parse=lambda _model: True
)
