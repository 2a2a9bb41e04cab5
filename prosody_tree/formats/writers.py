"""The list of output formats for phrasings, each with its writer."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

from prosody_tree.base.errors import ProsodyError, unknown_name_message
from prosody_tree.base.language import Language
from prosody_tree.formats.prose import explanation, marked_text, ssml
from prosody_tree.formats.tables import juncture_csv
from prosody_tree.formats.timings import textgrid_writer
from prosody_tree.formats.trees import conllu, forest, json_writer, prosodic_brackets, ptb_writer
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.text.marks import STRENGTHS


def _one_after_another(pieces: Iterable[str], _language: Language) -> Iterator[str]:
    """Return each sentence's text unchanged, for a format with no header or footer."""
    return iter(pieces)


def _whole(phrasing: Phrasing) -> Phrasing:
    """Return a phrasing unchanged, for a format that can only write all the sentences together."""
    return phrasing


class Writer(NamedTuple):
    """The pair of functions that write phrasings in one output format.

    `piece` writes one sentence, and may run in a worker process. `document` then puts all the
    pieces together, in order.
    """

    piece: Callable[[Phrasing], Any]
    document: Callable[[Iterable[Any], Language], Iterator[str]] = _one_after_another
    #: Whether it writes the rule or the reason of a boundary, which take time to word.
    explains: bool = False
    #: The extensions of an output file that ask for this format.
    extensions: tuple[str, ...] = ()


WRITERS = {
    "marked": Writer(marked_text.write),
    "ids": Writer(marked_text.write_with_id),
    "phi": Writer(marked_text.write_phi),
    "json": Writer(json_writer.write, explains=True, extensions=(".json", ".jsonl")),
    "brackets": Writer(prosodic_brackets.write),
    "ptb": Writer(ptb_writer.write, extensions=(".mrg", ".ptb")),
    "forest": Writer(forest.write, forest.document, extensions=(".tex",)),
    "ssml": Writer(ssml.write, ssml.document, extensions=(".ssml",)),
    "textgrid": Writer(_whole, textgrid_writer.document, extensions=(".textgrid",)),
    "conllu": Writer(conllu.write, conllu.document, extensions=(".conllu",)),
    "csv": Writer(juncture_csv.write, juncture_csv.document, explains=True, extensions=(".csv",)),
    "explanation": Writer(explanation.write, explains=True),
}


def writer_for(form: str, weakest: str | None = None, voice: str | None = None) -> Writer:
    """Return the writer of a format. SSML takes the `weakest` strength to write, and a `voice`."""
    if form not in WRITERS:
        raise ProsodyError(unknown_name_message("output format", form, WRITERS))
    if weakest is None and voice is None:
        return WRITERS[form]
    if form != "ssml":
        raise ProsodyError("--weakest and --voice apply only to SSML")
    if weakest is not None and weakest not in STRENGTHS:
        raise ProsodyError(unknown_name_message("strength", weakest, STRENGTHS))
    piece = partial(ssml.write, weakest=weakest) if weakest else ssml.write
    return WRITERS[form]._replace(piece=piece, document=partial(ssml.document, voice=voice))
