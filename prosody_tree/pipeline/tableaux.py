"""Takes a stream of records to tableaux."""

from collections.abc import Iterable, Iterator, Sequence

from prosody_tree.base.errors import ProsodyError
from prosody_tree.formats.source import Record
from prosody_tree.models.declaration import Option, Range
from prosody_tree.phonology.tableau import Tableau
from prosody_tree.pipeline.stream import Stream

DEFAULT_TOP = 10
TOP = Option(
    "top", f"How many candidates to list.  [default: {DEFAULT_TOP}]", "N", numbers=Range(1, 1000)
)


def tableaux(
    stream: Stream,
    records: Iterable[Record],
    top: int | None,
    candidates: Sequence[str],
    contenders: bool = False,
) -> Iterator[Tableau | ProsodyError]:
    """Yield each sentence's tableau, or its error. The stream's model must be `optimality`."""
    from prosody_tree.models.optimality.model import Optimality

    assert isinstance(stream.model, Optimality)
    evaluate = stream.model.tableau
    if top is not None and candidates:
        raise ProsodyError("--top does not apply to candidates of your own")
    if contenders and candidates:
        raise ProsodyError("give --contenders or candidates of your own, not both")
    listed = TOP.accept(top) if top is not None else None if contenders else DEFAULT_TOP
    for analysis in stream.analyses(records):
        try:
            yield (
                analysis
                if isinstance(analysis, ProsodyError)
                else evaluate(analysis, listed, candidates, contenders)
            )
        except ProsodyError as error:
            yield error
