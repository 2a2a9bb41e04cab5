"""Chooses a writer. Each works a sentence at a time, then wraps the pieces in a document."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from prosody_tree.base.errors import ProsodyError, unknown
from prosody_tree.base.language import Language
from prosody_tree.formats import (
    brackets,
    conllu,
    explanation,
    forest,
    json_lines,
    junctures,
    marked,
    ssml,
)
from prosody_tree.formats.ptb import writing as ptb_writing
from prosody_tree.formats.textgrid import writing as textgrid_writing
from prosody_tree.phonology.phrasing import Phrasing


def _one_after_another(pieces: Iterable[str], _language: Language) -> Iterator[str]:
    return iter(pieces)


def _whole(phrasing: Phrasing) -> Phrasing:
    return phrasing


class Writer(NamedTuple):
    """`piece` may run in a worker process; `document` then sees all the pieces in order."""

    piece: Callable[[Phrasing], Any]
    document: Callable[[Iterable[Any], Language], Iterator[str]] = _one_after_another


WRITERS = {
    "marked": Writer(marked.write),
    "ids": Writer(marked.write_with_id),
    "phi": Writer(marked.write_phi),
    "json": Writer(json_lines.write),
    "brackets": Writer(brackets.write),
    "ptb": Writer(ptb_writing.write),
    "forest": Writer(forest.write, forest.document),
    "ssml": Writer(ssml.write, ssml.document),
    "textgrid": Writer(_whole, textgrid_writing.document),
    "conllu": Writer(conllu.write, conllu.document),
    "csv": Writer(junctures.write, junctures.document),
    "explanation": Writer(explanation.write),
}


def writer(form: str) -> Writer:
    """Return the writer of a format, or say which formats there are."""
    if form not in WRITERS:
        raise ProsodyError(unknown("output format", form, WRITERS))
    return WRITERS[form]
