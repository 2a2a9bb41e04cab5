"""A word a row, as the Montreal Forced Aligner and Gentle write CSV.

Begin,End,Label,Type,Speaker        MFA; any table with such headings will do
0.3,0.6,ferry,words,s1

Ferry,ferry,0.3,0.6                 Gentle: as written, as aligned, start and end
"""

import re
from collections.abc import Iterator, Sequence

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.regexes import regex
from prosody_tree.formats.source import Source
from prosody_tree.formats.spreadsheet import rows_of, unguarded
from prosody_tree.formats.stimuli import TEXT_HEADING
from prosody_tree.formats.surroundings import without_surroundings
from prosody_tree.formats.timings.grid import Annotation, Grid, grid_of, interval, tier_name

_HEADINGS = {
    "start": r"(begin|start|onset)([ _]?time)?|[tx]min",
    "end": r"(end|stop|offset)([ _]?time)?|[tx]max",
    "word": "label|words?",
    "tier": "type|tier",
    "speaker": "speaker",
    "recording": "file([ _]?name)?|recording",
}
_NEEDED = ("start", "end", "word")
_TIME = r'"?\d+([.,]\d+)?(e[-+]?\d+)?"?'
_GENTLE_ROW = regex(
    r"""\s*"?(?P<word>[\w'’]+)"? *(?P<gap>[,;\t]) *"""
    rf'("?((?P=word)|<unk>|\[oov\])"? *(?P=gap) *{_TIME} *(?P=gap) *{_TIME}|(?P=gap){{2}})[\s,;]*$',
    re.IGNORECASE,
)
_SENTENCE = regex(r"\w +\w+ +\w")
_Row = tuple[int, list[str]]


def is_heading(line: str) -> bool:
    """Whether a line heads a start, an end and a word or its tier, and no sentence."""
    return _is_heading([cell.strip('" ') for cell in re.split("[,;\t]", line)])


def _is_heading(cells: Sequence[str]) -> bool:
    found = _columns(cells).keys()
    is_timed = found >= {"start", "end"} and ("word" in found or found >= {"tier", "speaker"})
    return is_timed and not any(map(TEXT_HEADING.fullmatch, cells))


def has_headed_words(lines: Sequence[str]) -> bool:
    """Whether a table's first lines have such a heading, and no column of sentences under it."""
    at = next((k for k, line in enumerate(lines) if is_heading(line)), len(lines))
    rows = lines[at + 1 :]
    return at < len(lines) and 2 * sum(bool(_SENTENCE.search(row)) for row in rows) <= len(rows)


def is_gentle_row(line: str) -> bool:
    """Whether a line has a word twice and its times, or a word that was not found."""
    return _GENTLE_ROW.match(line.replace("’", "'")) is not None


def _columns(cells: Sequence[str]) -> dict[str, int]:
    """Return the first column that has each kind of heading."""
    return {
        kind: k
        for k, cell in reversed(list(enumerate(cells)))
        for kind, heading in _HEADINGS.items()
        if re.fullmatch(heading, cell, re.IGNORECASE)
    }


def grids(lines: Sequence[str], source: Source) -> Iterator[Grid]:
    """Yield the grid; or one for each recording, if a column names them."""
    rows = rows_of(without_surroundings(lines, source), source)
    at = next((k for k, (_, row) in enumerate(rows[:10]) if _is_heading(row)), None)
    if at is None:
        yield grid_of((("words", _of_gentle(row, source)) for row in rows), source)
        return
    for number, _ in rows[:at]:
        warn("this row stands above the heading, so it is passed over", source.at(number))
    headings = rows[at][1]
    columns = _columns(headings)
    if "word" not in columns:
        raise ProsodyError("no column is headed Label or Word", source.at(rows[at][0]))
    least = max(columns[kind] for kind in _NEEDED) + 1
    recordings: dict[str, list[tuple[str, Annotation]]] = {}
    for number, row in rows[at + 1 :]:
        if row == headings:
            continue
        if any(row[len(headings) :]) or len(row) < least:
            cause = f"this row has {len(row)} cells, and the heading {len(headings)}"
            raise ProsodyError(cause, source.at(number))
        cell = {kind: "".join(row[k:][:1]) for kind, k in columns.items()}
        word = interval(cell["start"], cell["end"], unguarded(cell["word"]), source.at(number))
        tier = tier_name(cell.get("speaker", ""), cell.get("tier") or "words")
        recordings.setdefault(cell.get("recording", ""), []).append((tier, word))
    for name, words in (recordings or {"": []}).items():
        yield grid_of(words, source, re.sub(r"(?i)\.(wav|flac|mp3|textgrid)$", "", name))


def _of_gentle(row: _Row, source: Source) -> Annotation:
    number, cells = row
    word, aligned, start, end, *rest = [*cells, "", "", ""]
    if any(rest) or " " in word or bool(aligned) != bool(start):
        cause = "expected a word, its aligned form, a start and an end; or else a row of headings"
        raise ProsodyError(f"{cause} such as Begin, End, Label", source.at(number))
    return interval(start, end, word, source.at(number))
