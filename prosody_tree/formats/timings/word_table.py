"""A word a row, as the Montreal Forced Aligner and Gentle write CSV.

Begin,End,Label,Type,Speaker        MFA; any table with such headings will do
0.3,0.6,ferry,words,s1

Ferry,ferry,0.3,0.6                 Gentle: as written, as aligned, start and end
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.regexes import regex
from prosody_tree.formats.declaration import TimedFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Source
from prosody_tree.formats.tables.delimited import EXTENSIONS, rows_of, unguarded
from prosody_tree.formats.tables.sentence_column import TEXT_HEADING
from prosody_tree.formats.tables.titles import without_titles
from prosody_tree.formats.timings.grid import (
    Annotation,
    Grid,
    grid_of,
    interval,
    tier_name,
    with_gaps_filled,
)
from prosody_tree.formats.timings.table_recordings import check_one_voice, recordings_of

_ID = r"([ _.-]?(id|no|number))?"
_HEADINGS = {
    "start": r"(begin|start|onset)([ _]?time)?|[tx]min",
    "end": r"(end|stop|offset)([ _]?time)?|[tx]max",
    "word": "label|words?",
    "phone": "phone(me)?|segment|syllable",
    "tier": "type|tier",
    "speaker": f"speaker{_ID}",
    "recording": "file([ _]?name)?|recording",
    "participant": f"(participant|subject|subj|reader){_ID}",
    "item": f"item{_ID}",
    "condition": "cond(ition)?",
    "take": f"(take|rep|repetition){_ID}",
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
    return is_timed and (_is_praat_s(cells) or not any(map(TEXT_HEADING.fullmatch, cells)))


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
    found = {
        kind: k
        for k, cell in reversed(list(enumerate(cells)))
        for kind, heading in _HEADINGS.items()
        if re.fullmatch(heading, cell, re.IGNORECASE)
    }
    if _is_praat_s(cells):
        found["word"] = [cell.lower() for cell in cells].index("text")
    return found


def _is_praat_s(cells: Sequence[str]) -> bool:
    """Whether these are the headings of its "Down to Table", where the text is a word."""
    return {cell.lower() for cell in cells} >= {"tmin", "tier", "text", "tmax"}


def grids(lines: Sequence[str], source: Source) -> Iterator[Grid]:
    """Yield the grid; or one for each recording, if the columns tell them apart."""
    rows = rows_of(without_titles(lines, source), source)
    at = next((k for k, (_, row) in enumerate(rows[:10]) if _is_heading(row)), None)
    if at is None:
        yield grid_of((("words", _of_gentle(row, source)) for row in rows), source)
        return
    for number, _ in rows[:at]:
        warn("this row stands above the heading, so it is passed over", source.at(number))
    body = list(_by_heading(rows[at], rows[at + 1 :], source))
    cells = [cell for _, cell in body]
    speakers = with_gaps_filled([own.get("speaker") or own.get("participant", "") for own in cells])
    words = [
        interval(cell["start"], cell["end"], unguarded(cell["word"]), source.at(number))
        for number, cell in body
    ]
    tiers = (
        tier_name(who, c.get("tier") or "words") for who, c in zip(speakers, cells, strict=True)
    )
    recordings: dict[str, list[tuple[str, Annotation]]] = {}
    for name, tier, word in zip(recordings_of(cells, speakers, words), tiers, words, strict=True):
        recordings.setdefault(name, []).append((tier, word))
    for name, entries in (recordings or {"": []}).items():
        grid = grid_of(entries, source, name)
        for own in grid.tiers:
            check_one_voice(own.entries, source)
        yield grid


def _by_heading(
    heading: _Row, rows: Sequence[_Row], source: Source
) -> Iterator[tuple[int, dict[str, str]]]:
    """Yield each row's number, and its cells by their kinds."""
    top, names = heading
    if "word" not in (columns := _columns(names)):
        raise ProsodyError("no column is headed Label or Word", source.at(top))
    words = [row[columns["word"] :][:1] for _, row in rows]
    if "phone" in columns and 3 * sum(a == b for a, b in pairwise(words)) > len(words):
        cause = f"this has a row for each {names[columns['phone']]}; give one for each word"
        raise ProsodyError(cause, source.at(top))
    least = max(columns[kind] for kind in _NEEDED) + 1
    for number, row in rows:
        if any(row[len(names) :]) or len(row) < least:
            cause = f"this row has {len(row)} cells, and the heading {len(names)}"
            raise ProsodyError(cause, source.at(number))
        if row != names:
            yield number, {kind: "".join(row[k:][:1]) for kind, k in columns.items()}


def _of_gentle(row: _Row, source: Source) -> Annotation:
    number, cells = row
    word, aligned, start, end, *rest = [*cells, "", "", ""]
    if any(rest) or " " in word or bool(aligned) != bool(start):
        cause = "expected a word, its aligned form, a start and an end; or else a row of headings"
        raise ProsodyError(f"{cause} such as Begin, End, Label", source.at(number))
    return interval(start, end, word, source.at(number))


def _recognises(opening: Opening) -> bool:
    """Whether a table has headings for a word and its times, or has Gentle's rows."""
    if opening.source.column:
        return False
    is_likely = is_gentle_row(opening.start) or is_heading(opening.start)
    if not (is_likely or opening.source.extension in EXTENSIONS):
        return False
    top = list(islice(opening.lines(), 10))
    rows = [line for line in top if is_gentle_row(line)]
    has_times = any(re.search(r"\d\W*$", row) for row in rows)
    return has_headed_words(top) or (has_times and 2 * len(rows) > len(top))


FORMAT = TimedFormat(
    name="timings", shared_extensions=EXTENSIONS, recognises=_recognises, read=grids
)
