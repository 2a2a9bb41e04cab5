"""Finds the sentences in a sheet of stimuli: their column, and their words between region marks."""

import re
from collections.abc import Sequence
from statistics import fmean

from prosody_tree.base.errors import ProsodyError, unknown, warn
from prosody_tree.base.regexes import regex
from prosody_tree.formats.source import Source
from prosody_tree.text.characters import is_han, normalise, unspace

TEXT_HEADING = regex(
    r"((raw|normali[sz]ed)[ _-])?(sentence|text|utterance|transcript(ion)?|stimulus|prompt)",
    re.IGNORECASE,
)
_ASIDE_HEADING = regex(r"instruct|message|context|comment|notes?$|question", re.IGNORECASE)
_WORDY = 1.5  # words in the mean cell
#: What self-paced reading and eye tracking put between regions, and how many a cell needs to show
#: it. One underscore or slash is too often a word's own.
_REGION_MARKS = {"*": 1, "^": 1, "_": 2, "/": 2}
_Column = Sequence[str]


def named_column(headings: Sequence[str], width: int, source: Source) -> int:
    """Return the column that the user has given by its heading, or by its number from 1."""
    name = normalise(source.column)
    for spelt in headings, [heading.lower() for heading in headings]:
        if found := [k for k, heading in enumerate(spelt) if heading in (name, name.lower())]:
            return found[0]
    numbers = [str(number) for number in range(1, width + 1)]
    if name not in numbers:
        raise ProsodyError(unknown("column", name, headings or numbers), source.at(0))
    return numbers.index(name)


def text_column(headings: Sequence[str], columns: Sequence[_Column], source: Source) -> int:
    """Return the column whose heading says so, or else the likeliest; say so if that is a guess."""
    names = [*headings, *[""] * len(columns)][: len(columns)]
    if named := [k for k, name in enumerate(names) if TEXT_HEADING.fullmatch(name)]:
        best = max(named, key=lambda k: (min(len(set(columns[k]) - {""}), 2), k))
        is_guess = len(named) > 1
    else:
        lengths = [_mean_length(without_region_marks(column)) for column in columns]

        def likelihood(k: int) -> tuple[bool, float, int]:
            """An instruction may be the longest text, but it is the same in many rows."""
            is_fit = lengths[k] >= _WORDY and not _ASIDE_HEADING.search(names[k])
            return is_fit, lengths[k] * len(set(columns[k]) - {""}) ** 2, k

        worded = [k for k, column in enumerate(columns) if has_words(column)]
        best = max(worded or range(len(columns)), key=likelihood)
        rivals = worded if headings else [k for k in worded if lengths[k] >= _WORDY]
        is_guess = len(rivals) > 1
    if is_guess:
        taken = f"the sentences are taken from {called(best, headings)}"
        warn(f"{taken}; if that is wrong, name one with --column", source.at(0))
    return best


def called(column: int, headings: Sequence[str]) -> str:
    """Return what a message calls a column."""
    heading = "".join(headings[column:][:1])
    return f"the column {heading!r}" if heading else f"column {column + 1}"


def has_words(column: _Column) -> bool:
    """Whether any cell has more than a number."""
    return any(re.search(r"[^\W\d_]", re.sub(r"(?<=\d)[eE](?=[-+]?\d)", "", c)) for c in column)


def _mean_length(column: _Column) -> float:
    return fmean([len(c.split()) + sum(map(is_han, c)) for c in column if c] or [0])


def without_region_marks(column: _Column) -> list[str]:
    """Put a space for a mark that divides most of a column's cells.

    >>> without_region_marks(["The*old*pilot", "*Pilot * old the"])
    ['The old pilot', '*Pilot old the']
    """
    cells = list(column)
    for mark, least in _REGION_MARKS.items():
        sign = re.escape(mark)
        dividing = re.compile(rf"[^\s\d{sign}:]{sign}[^\W\d_]|\S {sign} \S")
        sentences = [cell for cell in cells if cell and not re.search(r"://|\.\w{2,4}$", cell)]
        if 2 * sum(len(dividing.findall(c)) >= least for c in sentences) > sum(map(bool, cells)):
            cells = [unspace(normalise(c[:1] + c[1:].replace(mark, " "))) for c in cells]
    return cells
