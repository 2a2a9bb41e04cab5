"""Takes a stream of records to tableaux."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.options import Option, Range
from prosody_tree.formats.source import Record
from prosody_tree.phonology.tableau import MOST_ROWS, Tableau
from prosody_tree.pipeline.stream import Stream

if TYPE_CHECKING:
    from prosody_tree.models.optimality.model import Optimality

DEFAULT_TOP = 10
TOP = Option(
    "top",
    f"How many candidates to list.  [default: {DEFAULT_TOP}]",
    "N",
    numbers=Range(1, MOST_ROWS),
)


def model_of(stream: Stream) -> "Optimality":
    """Return the model of a stream that was built for `optimality`."""
    from prosody_tree.models.optimality.model import Optimality

    assert isinstance(stream.model, Optimality)
    return stream.model


def tableaux(
    stream: Stream,
    records: Iterable[Record],
    top: int | None,
    candidates: Sequence[str],
    contenders: bool = False,
    phrasings: bool = False,
    live: bool = False,
) -> Iterator[Tableau | ProsodyError]:
    """Yield each sentence's tableau, or its error. The stream's model must be `optimality`."""
    from prosody_tree.models.optimality import tabulation

    if top is not None and candidates:
        raise ProsodyError("--top does not apply to candidates of your own")
    if contenders + phrasings + bool(candidates) > 1:
        raise ProsodyError("give just one of --contenders, --phrasings and candidates of your own")
    most = None if top is None else TOP.accept(top)
    for analysis in stream.analyses(records, live):
        if isinstance(analysis, ProsodyError):
            yield analysis
            continue
        try:
            candidate_set = model_of(stream).candidate_set(analysis)
            if candidates:
                yield tabulation.of_typed(candidate_set, candidates)
            elif contenders:
                yield tabulation.of_contenders(candidate_set, most)
            else:
                make = tabulation.of_phrasings if phrasings else tabulation.of_best
                yield make(candidate_set, most or DEFAULT_TOP)
        except ProsodyError as error:
            yield error
