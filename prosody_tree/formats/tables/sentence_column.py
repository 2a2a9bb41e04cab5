"""Finds the sentences in a sheet of stimuli: their column, and their words between region marks."""

import re
from collections.abc import Sequence

from prosody_tree.base.errors import ProsodyError, unknown, warn
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.regexes import regex
from prosody_tree.formats.source import Source
from prosody_tree.text.characters import is_han, normalise, unspace

TEXT_HEADING = regex(
    r"((raw|normali[sz]ed)[ _-])?(sentence|text|utterance|transcript(ion)?|stimulus|prompt)",
    re.IGNORECASE,
)
_ASIDE_HEADING = regex(r"instruct|message|context|comment|notes?$|question", re.IGNORECASE)
_WORDY = 1.5  # words in the mean cell
#: What self-paced reading and eye tracking put between regions. Each has the number that marks a
#: cell if most cells have as many, and the number that does so by itself.
_REGION_MARKS = {"*": (1, 2), "^": (1, 2), "_": (2, 3), "/": (2, 3)}
_EMPHASIS = regex(r"(?<!\S)([*_/])\w[^*_/]*(?<=\S)\1(?!\w)")
_ENDS_A_SENTENCE = regex(r"[.?!。？！][\"”’']?$")
_FILE_NAME = regex(r"\S+\.[^\W\d]\w{1,7}")
_Column = Sequence[str]


def named_column(headings: Sequence[str], width: int, source: Source) -> int:
    """Return the column that the user has given by its heading, or by its number from 1."""
    name = normalise(source.column)
    if name in headings:
        return headings.index(name)
    if name.lower() in (lower := [heading.lower() for heading in headings]):
        return lower.index(name.lower())
    numbers = [str(number) for number in range(1, width + 1)]
    if name not in numbers:
        raise ProsodyError(unknown("column", name, headings or numbers), source.at(0))
    return numbers.index(name)


def text_column(headings: Sequence[str], columns: Sequence[_Column], source: Source) -> int:
    """Return the column whose heading says so, or else the likeliest; say so if that is a guess."""
    names = [*headings, *[""] * len(columns)][: len(columns)]
    named = [k for k, name in enumerate(names) if TEXT_HEADING.fullmatch(name)]
    varied = [k for k in named if len(set(columns[k]) - {""}) > 1]
    best, is_guess = _likeliest(names, columns)
    # A prompt may be what the speaker was told, and not what they said.
    if varied or [names[k].lower() for k in named] not in ([], ["prompt"]):
        headed = (varied or named)[-1]
        if _has_sentences(names[best], columns[best]) and _misleads(names[headed], columns[headed]):
            is_guess = True
        else:
            best, is_guess = headed, len(named) > 1
    if is_guess:
        taken = f"the sentences are taken from {called(best, headings)}"
        warn(
            Message(f"{taken}; if that is wrong, name one ", Flag("column", lead="with")),
            source.at(0),
        )
    return best


def _has_sentences(name: str, column: _Column) -> bool:
    cells = set(column) - {""}
    ended = sum(_ENDS_A_SENTENCE.search(cell) is not None for cell in cells)
    return 2 * ended > len(cells) > 1 and not _ASIDE_HEADING.search(name)


def _misleads(name: str, column: _Column) -> bool:
    """Whether a column names files, or may repeat an instruction. A `sentence` may be ambiguous."""
    cells = list(filter(None, column))
    is_instruction = name.lower() == "text" and len(set(cells)) == 1 < len(cells)
    return is_instruction or (bool(cells) and all(map(_FILE_NAME.fullmatch, cells)))


def _likeliest(names: Sequence[str], columns: Sequence[_Column]) -> tuple[int, bool]:
    """Return the column with the longest and most varied text, and whether it has a rival."""
    lengths = [_mean_length(without_region_marks(column)) for column in columns]

    def likelihood(k: int) -> tuple[bool, float, int]:
        """An instruction may be the longest text, but it is the same in many rows."""
        is_fit = lengths[k] >= _WORDY and not _ASIDE_HEADING.search(names[k])
        return is_fit, lengths[k] * len(set(columns[k]) - {""}) ** 2, k

    worded = [k for k, column in enumerate(columns) if has_words(column)]
    rivals = worded if any(names) else [k for k in worded if lengths[k] >= _WORDY]
    return max(worded or range(len(columns)), key=likelihood), len(rivals) > 1


def called(column: int, headings: Sequence[str]) -> str:
    """Return what a message calls a column."""
    heading = "".join(headings[column:][:1])
    return f"the column {heading!r}" if heading else f"column {column + 1}"


def has_words(column: _Column) -> bool:
    """Whether any cell has more than a number."""
    return any(re.search(r"[^\W\d_]", re.sub(r"(?<=\d)[eE](?=[-+]?\d)", "", c)) for c in column)


def _mean_length(column: _Column) -> float:
    lengths = [len(cell.split()) + sum(map(is_han, cell)) for cell in column if cell]
    return sum(lengths) / max(len(lengths), 1)


def without_region_marks(column: _Column) -> list[str]:
    """Put a space for each mark that divides a column's cells into regions.

    >>> without_region_marks(["The*old*pilot", "*Pilot * old the"])
    ['The old pilot', '*Pilot old the']
    """
    cells = list(column)
    for mark, (usual, plain) in _REGION_MARKS.items():
        counts = [_region_edges(cell, mark) for cell in cells]
        is_usual = 2 * sum(count >= usual for count in counts) > max(sum(map(bool, cells)), usual)
        edge = rf"(?<=.)(?!(?<=\d)/\d){re.escape(mark)}"  # not a first *, nor the bar of 3/4
        for k, cell in enumerate(cells):
            if counts[k] >= (1 if is_usual else plain):
                cells[k] = unspace(normalise(re.sub(edge, " ", cell)))
    return cells


def _region_edges(cell: str, mark: str) -> int:
    if mark not in cell or "://" in cell or _FILE_NAME.fullmatch(cell):
        return 0
    between_words = rf"[^\s\d] ?{re.escape(mark)} ?(?=[^\W\d_])"
    return len(re.findall(between_words, _EMPHASIS.sub("", cell)))
