"""Reads attested forms: a table whose rows have a tree, the form that was heard, and a count.

    [S [NP gulls] [VP cry]]     {(gulls) (cry)}     3       the form is a candidate,
    [S [NP gulls] [VP cry]]     gulls | cry                 or the words with their breaks

The count may be left out. A sentence can stand for the tree, and marked text can stand alone.
`form_columns.py` finds the columns where they are in another order, or where there are more.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from prosody_tree.base.errors import NOWHERE, Place, ProsodyError, or_raise
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats import readers
from prosody_tree.formats.source import Source
from prosody_tree.formats.tableaux import form_columns
from prosody_tree.formats.tableaux.form_columns import COUNT, TREE_STARTS
from prosody_tree.formats.tables import headings
from prosody_tree.formats.tables.delimited import sniff
from prosody_tree.formats.tables.table import read_table
from prosody_tree.text.marks import BREAK, has_bars, split_marked

#: A tree, a tab and some words; or anything, a tab and a candidate.
_TABBED_DATUM = regex(r'"?[\[(\\].*[\])]"? *\t+[^\t]*\w|[^\t]+\t+"?\{.*\(')


class Attested(NamedTuple):
    """One attested form of a sentence, and how often it was observed.

    The form is a `candidate`, such as `{(gulls) (cry)}`. If only its breaks are known, that is
    empty, and `stretches` has the text between them.
    """

    sentence: Sentence
    candidate: str
    stretches: Sequence[str]
    frequency: float
    #: The speaker and the item, if the table has columns for them.
    speaker: str
    item: str


def has_trees(lines: Sequence[str]) -> bool:
    """Return whether the lines are attested forms, and not bare trees or a gold file.

    Some row must have a tree with its form, or a candidate beside anything, or the headings of
    forms and counts. A table with several columns of marked text is a gold table, even with trees.
    """
    if any(_TABBED_DATUM.match(line) and not _is_one_tree(line) for line in lines[:20]):
        return True
    _, rows = sniff(_without_comments(lines), form_columns.shows_forms)
    return bool(rows) and all(sum(map(has_bars, row.cells)) < 2 for row in rows)


def _is_one_tree(line: str) -> bool:
    """Return whether a line's first tab stands inside a tree, between two sisters."""
    return form_columns.depth(line.partition("\t")[0]) > 0 and form_columns.depth(line) == 0


def _without_comments(lines: Sequence[str]) -> list[str]:
    """Blank the lines that start with `#`."""
    return ["" if line.lstrip().startswith(("#", '"#')) else line for line in lines]


def read(lines: Sequence[str], source: Source) -> Iterator[Attested]:
    """Yield each attested form. The first fault stops it, since a ranking must fit all the data."""
    has_marks = any(split_marked(line)[1] for line in lines)
    lines = _without_comments(lines)
    delimiter, top_rows = sniff(lines, form_columns.is_typical)
    table = read_table(
        lines,
        source.name,
        form_columns.find_header,
        delimiter=delimiter,
        # In marked text that stands alone, a line with no breaks is a form like any other.
        is_data=lambda row: not top_rows or form_columns.is_data(row, has_marks),
        guess_titles=not top_rows,
    )
    table = form_columns.with_gaps_closed(table)
    columns = form_columns.find_columns(table)
    speakers = table.column(headings.SPEAKER, headings.PARTICIPANT)
    items, experiments = table.column(headings.ITEM), table.column(headings.EXPERIMENT)
    for row in table.rows:
        place = table.place(row)
        tree, form, count = map(row.cell, columns)
        is_marked_text = has_marks and not form.startswith((*TREE_STARTS, "{"))
        if not form or not (tree or is_marked_text):
            gap = "one tab" if delimiter == "\t" else repr(delimiter)
            raise ProsodyError(f"a line needs a tree, {gap}, and the attested form", place)
        if count and not COUNT.fullmatch(count):
            raise ProsodyError(f"expected a count, but found {count[:30]!r}", place)
        candidate = form if form.startswith(("{", "(")) else ""
        stretches = [] if candidate else _stretches(form)
        sentence = _sentence(tree or " ".join(stretches), source, place)
        if frequency := float(count.replace(",", ".") or 1):
            item = row.cell(items) and f"{row.cell(experiments)} {row.cell(items)}"
            yield Attested(sentence, candidate, stretches, frequency, row.cell(speakers), item)


def sentences(lines: Sequence[str], source: Source) -> Iterator[Sentence]:
    """Yield each distinct tree or sentence in a file of attested forms, without its forms."""
    distinct: dict[Sentence, Sentence] = {}
    for datum in read(lines, source):
        distinct.setdefault(replace(datum.sentence, place=NOWHERE), datum.sentence)
    return iter(distinct.values())


def _stretches(marked: str) -> list[str]:
    """Split marked text at its breaks. A tertiary boundary is no break.

    >>> _stretches("the gulls ! cry | at dawn")
    ['the gulls cry', 'at dawn']
    """
    (first, *rest), strengths = split_marked(marked)
    stretches = [first]
    for stretch, strength in zip(rest, strengths, strict=True):
        stretches.append(stretch if strength >= BREAK else f"{stretches.pop()} {stretch}")
    return [stretch for stretch in stretches if any(map(str.isalnum, stretch))]


def _sentence(text: str, source: Source, place: Place) -> Sentence:
    """Read the text of one cell as a tree or a sentence. An error names the cell's `place`."""
    format_name = None if text.startswith(TREE_STARTS) else "lines"
    try:
        records = list(or_raise(readers.read([text], source, format_name)))
    except ProsodyError as error:
        raise ProsodyError(error.cause, place._replace(column=error.place.column), text) from None
    if len(records) != 1 or not isinstance(records[0], Sentence):
        raise ProsodyError("a line needs one tree or sentence", place)
    return replace(records[0], place=place)
