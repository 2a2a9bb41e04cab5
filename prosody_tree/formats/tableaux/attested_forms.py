"""Attested forms: a line has a tree, a tab, and a candidate or the words with their breaks.

A count may follow. A sentence can stand for the tree, and marked text can stand alone.
"""

import csv
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from prosody_tree.base.errors import NOWHERE, Place, ProsodyError, or_raise
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats import readers
from prosody_tree.formats.source import Source
from prosody_tree.formats.tables.delimited import split_rows
from prosody_tree.text.marks import BREAK, split_marked

_TREE_STARTS = ("[", "(", "\\")
_DATUM = regex(r'"?[\[(\\].*[\])]"? *\t+[^\t]*\w|[^\t]+\t+"?\{.*\(')
_COUNT = regex(r"[0-9]{1,9}(\.[0-9]+)?")
_HEADINGS = {"tree", "input", "syntax", "sentence", "text"}


class Attested(NamedTuple):
    """A sentence, with its `candidate`, or else the `stretches` between its breaks."""

    sentence: Sentence
    candidate: str
    stretches: Sequence[str]
    frequency: float


def has_trees(lines: Sequence[str]) -> bool:
    """Whether some line is a tree with a form after it, or anything with a structure after it."""
    return any(_DATUM.match(line) and not _is_one_tree(line) for line in lines[:20])


def _is_one_tree(line: str) -> bool:
    """A tab may also stand between two sisters."""

    def depth(text: str) -> int:
        return sum((sign in "[(") - (sign in "])") for sign in text)

    return depth(line.partition("\t")[0]) > 0 == depth(line)


def read(lines: Sequence[str], source: Source) -> Iterator[Attested]:
    """Yield each datum, and stop at the first fault, since a ranking must answer to them all."""
    try:
        rows = split_rows(["" if x.lstrip().startswith("#") else x for x in lines], "\t")
    except csv.Error as error:
        raise ProsodyError(f"this is not a table: {error}", source.at(0)) from None
    has_marks = any(split_marked(line)[1] for line in lines)
    for k, (number, row) in enumerate(rows):
        cells, place = [cell for cell in row if cell], source.at(number)
        if not k and len(cells) > 1 and cells[0].lower() in _HEADINGS:
            continue
        count = float(cells.pop()) if len(cells) == 3 and _COUNT.fullmatch(cells[2]) else 1
        is_marked_text = has_marks and not cells[0].startswith((*_TREE_STARTS, "{"))
        if len(cells) > 2 or (len(cells) == 1 and not is_marked_text):
            raise ProsodyError("a line needs a tree, one tab, and the attested form", place)
        is_structure = len(cells) == 2 and cells[1].startswith(("{", "("))
        stretches = [] if is_structure else _stretches(cells[-1])
        sentence = _sentence(cells[0] if len(cells) == 2 else " ".join(stretches), source, place)
        if count:
            yield Attested(sentence, cells[1] if is_structure else "", stretches, count)


def sentences(lines: Sequence[str], source: Source) -> Iterator[Sentence]:
    """Yield each distinct tree or sentence, without its forms."""
    found: dict[Sentence, Sentence] = {}
    for datum in read(lines, source):
        found.setdefault(replace(datum.sentence, place=NOWHERE), datum.sentence)
    return iter(found.values())


def _stretches(marked: str) -> list[str]:
    """A tertiary boundary is no break."""
    (first, *rest), strengths = split_marked(marked)
    stretches = [first]
    for stretch, strength in zip(rest, strengths, strict=True):
        stretches.append(stretch if strength >= BREAK else f"{stretches.pop()} {stretch}")
    return [stretch for stretch in stretches if any(map(str.isalnum, stretch))]


def _sentence(text: str, source: Source, place: Place) -> Sentence:
    form = None if text.startswith(_TREE_STARTS) else "lines"
    try:
        found = list(or_raise(readers.read([text], source, form)))
    except ProsodyError as error:
        raise ProsodyError(error.cause, place._replace(column=error.place.column), text) from None
    if len(found) != 1 or not isinstance(found[0], Sentence):
        raise ProsodyError("a line needs one tree or sentence", place)
    return replace(found[0], place=place)
