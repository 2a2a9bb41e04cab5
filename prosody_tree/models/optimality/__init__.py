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


def _build(values: Values, _language: Language) -> Model:
    from prosody_tree.models.optimality.model import Optimality

    return Optimality(values.get("ranking") or _load(DEFAULT_RANKING))


RANKING = Option(
    "ranking",
    f"Constraints with >> between them, a file, match or align-wrap.  [default: {DEFAULT_RANKING}]",
    "TEXT|NAME|FILE",
    names_system=True,
    load=_load,
)
DECLARATION = Declaration("optimality", [RANKING], _build, full_parse=lambda _model: True)
