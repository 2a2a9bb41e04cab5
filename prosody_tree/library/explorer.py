"""Functions that the explorer needs beyond the public API. They may change with the page."""

from collections.abc import Iterable
from typing import NamedTuple

from prosody_tree.base.errors import collect_warnings as collect_warnings
from prosody_tree.base.errors import or_raise
from prosody_tree.base.messages import Flag as Flag
from prosody_tree.base.messages import Message as Message
from prosody_tree.formats.source import Record
from prosody_tree.library.phrasing import Phraser, records_of, stream_of
from prosody_tree.phonology.phrasing import Phrasing


class ChosenSentence(NamedTuple):
    """The phrasing of one sentence of a text, its number from 0, and the count of sentences."""

    phrasing: Phrasing | None
    number: int
    sentences: int


def read_text(
    phraser: Phraser, text: str, form: str | None, column: str, tier: str
) -> Iterable[Record]:
    """Read the sentences of the page's text. An empty `column` or `tier` is the default one."""
    return records_of(text, stream_of(phraser), form, column=column, tier=tier or None)


def phrase_one(
    phraser: Phraser, text: str, number: int, form: str | None, column: str, tier: str
) -> ChosenSentence:
    """Phrase one sentence of a text, and return it with its number and the count of sentences.

    `number` counts from 0. If it is out of range, the first or the last sentence is taken.

    The whole text is read, so that any fault in it shows.
    """
    stream = stream_of(phraser)
    ready = list(or_raise(stream.prepared(read_text(phraser, text, form, column, tier))))
    number = max(min(number, len(ready) - 1), 0)
    return ChosenSentence(stream.phrased(ready[number]) if ready else None, number, len(ready))
