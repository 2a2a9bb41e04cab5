"""Reads Audacity's labels and ELAN's tab-delimited export. A row has times, and then a label.

0.200000  0.500000  the                                     Audacity
words  s1  00:00:00.200  0.2  00:00:00.500  0.5  the        ELAN: a tier and a participant first

Begin Time - ss.msec   End Time - ss.msec   words   gloss   ELAN, with a column for each tier

ELAN's times may be `hh:mm:ss.ms`, `ss.msec` or `msec`, but not only PAL or NTSC frames. One time
and a duration are enough, if it is clear which time that is. A point label has no times.
WhisperX's `.aud` files are Audacity labels with speakers.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from pathlib import PureWindowsPath

from prosody_tree.base.errors import ProsodyError, collect_warnings, warn
from prosody_tree.base.regexes import regex
from prosody_tree.formats.declaration import TimedFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Source
from prosody_tree.formats.tables import headings
from prosody_tree.formats.tables.delimited import EXTENSIONS, Row, sniff
from prosody_tree.formats.tables.table import Table, first_row, read_table
from prosody_tree.formats.timings import ctm, grid, time_columns
from prosody_tree.formats.timings.grid import Annotation, Grid, Tier
from prosody_tree.formats.timings.table_recordings import check_no_overlap
from prosody_tree.formats.timings.tiers import classify, with_speakers
from prosody_tree.formats.timings.time_columns import Span, TimeColumns
from prosody_tree.text.characters import has_letter
from prosody_tree.text.marks import has_bars

_TIME_HEADING = headings.heading(r"((begin|end) time|duration) - .+")
_TIER_HEADING = headings.identifier("tier")
#: The range of frequencies under one of Audacity's labels, or ELAN's note of a media file.
_NO_LABEL = regex(r'\\[\t;,]|"?#file:')
#: What one of the lines must have: ELAN's heading, two times in a row, or one on the clock.
_SIGN = regex(r'(?i)(time|duration) - |\d"? *[\t;,] *"?\d+[\d.,:]*"? *[\t;,]|\t\d+:\d\d:\d\d\S*\t')
#: A time as Audacity writes it.
_SIX_DECIMALS = regex(r"\d+[.,]\d{6}")
_FRACTION = regex(r"[\d:]+[.,]\d+")
#: WhisperX puts the speaker before the text of a label.
_SPEAKER = regex(r"\[\[(.+?)\]\]")
#: Whole numbers are no milliseconds if they would end the recording before this many seconds.
_EARLIEST_END = 0.2


def read(lines: Sequence[str], source: Source) -> Iterator[Grid]:
    """Yield the grid of a file of labels, or one for each ELAN file that was exported into it."""
    table = _table(lines, source)
    if not (times := _times(table)):
        raise ProsodyError("expected a start, an end and a label in each row", source.at(0))
    meaning, *others = time_columns.meanings_of(table, times)
    if others:
        cause = "the time before each duration could be either the begin time or the end time"
        raise ProsodyError(f"{cause}; {time_columns.EXPORT_AGAIN}", source.at(0))
    if meaning != "begin end" and not table.header.cells:
        cause = f"the two times are taken for the {meaning.replace(' ', ' and the ')}"
        warn(f"{cause}; if that is wrong, {time_columns.EXPORT_AGAIN}", source.at(0))
    spans = time_columns.spans(table, times, meaning)
    if len(texts := _text_columns(table, times)) > 1 and not table.header.cells:
        warn(f"the labels are taken from {table.describe(texts[0])} alone", source.at(0))
    files = table.cells(min(_file_columns(table), default=None))
    for file in dict.fromkeys(files):
        rows = [(r, span) for r, span, f in zip(table.rows, spans, files, strict=True) if f == file]
        yield _grid(table, times, rows, source)._replace(name=PureWindowsPath(file).stem)


def _table(lines: Sequence[str], source: Source) -> Table:
    """Split the lines of an Audacity or ELAN export into a `Table` of cells.

    The header is the row with ELAN's headings for times, if there is one.
    """
    kept = ["" if _NO_LABEL.match(line) else line for line in lines]
    delimiter, _ = sniff(kept, _is_data)
    find_header = first_row(lambda row: row.has(_TIME_HEADING))
    return read_table(
        kept, source.name, find_header, delimiter=delimiter, is_data=_is_data, guess_titles=False
    )


def _is_data(row: Row) -> bool:
    """Return whether a row has a time, and at least two more cells."""
    return len(row.filled) > 2 and any(map(time_columns.is_time, row.cells[:-1]))


def _file_columns(table: Table) -> list[int]:
    """Return the columns that name an ELAN file, as an export of several files has."""
    return [k for k in range(table.width) if table.rows[0].cell(k).lower().endswith(".eaf")]


def _times(table: Table) -> TimeColumns | None:
    """Find which columns of a table of labels hold times, or return None if none does.

    The last column is taken to hold labels, even if they are numbers.
    """
    if not table.rows:
        return None
    files = _file_columns(table)
    last = max((k for k in range(table.width) if table.filled(k) and k not in files), default=0)
    if last + 1 < table.width and _FRACTION.fullmatch(table.rows[0].cell(last)):
        last += 1  # every label is empty, so the last column that is filled has times
    return time_columns.find_time_columns(table, table.columns(_TIME_HEADING) or range(last))


def _text_columns(table: Table, times: TimeColumns) -> list[int]:
    """Return the indices of the columns that hold labels.

    They are the column after the times, and each later one that has words or a heading.
    """
    first, files = times.all[-1] + 1, _file_columns(table)
    later = (k for k in range(first + 1, table.width) if k not in files)
    return [first, *(k for k in later if table.header.cell(k) or _has_words(table.filled(k)))]


def _has_words(cells: Sequence[str]) -> bool:
    """Return whether any cell has more than a number."""
    return any(has_letter(cell) and not time_columns.is_time(cell) for cell in cells)


def _grid(
    table: Table, times: TimeColumns, rows: Sequence[tuple[Row, Span]], source: Source
) -> Grid:
    """Build the `Grid` of one recording, with its tiers of timed labels, from rows of a table.

    `rows` pairs each row with its start and end in seconds.
    """
    texts = _text_columns(table, times)
    names = (k for k in range(times.all[0]) if k not in _file_columns(table))
    tier_column, participant_column = next(names, None), next(names, None)
    if table.header.cells:
        tier_column, participant_column = map(table.column, (_TIER_HEADING, headings.PARTICIPANT))
    entries, participants = [], {}
    for row, (start, end) in rows:
        for k in texts if table.header.cells and tier_column is None else texts[:1]:
            tier, label = row.cell(tier_column) or table.header.cell(k) or "words", row.cell(k)
            if speaker := _SPEAKER.match(label):
                tier, label = grid.tier_name(speaker[1]), label[speaker.end() :]
            participants[tier] = row.cell(participant_column)
            if label:
                annotation = grid.interval(start, end, label, table.place(row))
                entries.append((tier, annotation._replace(is_timed=start < end)))
    entries.sort(key=lambda entry: entry[1].start)
    recording = with_speakers(grid.make_grid(entries, source), participants)
    if len(texts) > 1:
        return recording._replace(tiers=list(map(_without_repeats, recording.tiers)))
    check_no_overlap(recording, source, "export one track of labels at a time")
    return recording


def _without_repeats(tier: Tier) -> Tier:
    """Return a tier of sentences with each run of equal labels merged into one interval.

    ELAN can repeat a sentence in the row of each of its words. Any other tier is unchanged.
    """
    if classify(tier).content != "sentences":
        return tier
    entries: list[Annotation] = []
    for _, group in groupby(tier.entries, lambda entry: entry.label):
        copies = list(group)
        entries.append(copies[0]._replace(end=max(copy.end for copy in copies)))
    return tier._replace(entries=entries)


def _recognises(opening: Opening) -> bool:
    """Return whether an input looks like Audacity's labels or ELAN's tab-delimited export.

    Its first rows must have ELAN's headings, or times that follow one another as in speech.
    """
    source = opening.source
    if source.column or source.has_ids:
        return False
    is_file = source.extension in (*EXTENSIONS, *FORMAT.shared_extensions)
    if not (is_file or _SIGN.search(opening.start) or _NO_LABEL.match(opening.start)):
        return False
    top = list(islice(opening.lines(), 40))
    if not any(map(_SIGN.search, top)):
        return False
    try:
        with collect_warnings():
            table = _table(top, source)
        return bool(table.header.cells) or _has_labels(table, top)
    except ProsodyError:
        return False


def _has_labels(table: Table, lines: Sequence[str]) -> bool:
    """Return whether rows with no header are labels, and not CTM or a sheet that has numbers."""
    if not (times := _times(table)):
        return False
    texts, first = _text_columns(table, times), table.rows[0]
    labels = table.filled(texts[0])
    width = len(first.filled)
    _, above = sniff(lines[: first.line], lambda r: len(r.filled) >= width and not _is_data(r))
    if above or times.all[0] > 3 or any(map(has_bars, labels)):
        return False  # it has some other header, or is a sheet
    has_words = 2 * sum(" " in label for label in labels) < len(labels)
    if times.notation in ("clock", "frames"):
        return has_words or (len(times.all) > 1 and times.all[0] > 0)
    sound = [
        row for row in table.rows if all(time_columns.is_time(row.cell(k)) for k in times.read)
    ]
    values = [times.values(table, row) for row in sound]
    if len(times.read) not in (2, 3) or len(texts) > 1 or not values:
        return False
    if times.notation == "milliseconds" and max(v[1] for v in values) < _EARLIEST_END:
        return False
    if len(times.all) > 3:
        # ELAN can write each time in several notations. With no word, this is a list of numbers.
        return _has_words(first.cells) or _has_words(labels)
    if len(times.read) == 3:
        return time_columns.has_durations(values)
    return _runs_like_speech(Table(table.name, None, sound), times, lines[-1], has_words)


def _runs_like_speech(table: Table, times: TimeColumns, last_line: str, has_words: bool) -> bool:
    """Return whether two columns of numbers are times: in each tier, one label follows another."""
    meaning, size = time_columns.meanings_of(table, times)[0], len(table.rows)
    if times.all[0]:
        tiers = table.cells(0)
        is_ctm = ctm.LINE.match(last_line) and classify(Tier(tiers[0], [])).content == "other"
        if is_ctm and (meaning != "begin end" or size < 4):
            return False
        if not has_words or 2 * len(set(tiers)) > size:
            return False  # the first column has ids
    elif all(map(_SIX_DECIMALS.fullmatch, table.rows[0].cells[:2])):
        return True
    else:
        ends = (times.values(table, row)[1] for row in table.rows)
        has_fractions = times.notation == "seconds" and any(end % 1 for end in ends)
        if meaning != "begin end" or not (has_words or has_fractions):
            return False  # such as an item, a condition and a sentence
    return size > 1 and 5 * time_columns.overlaps(table, times, meaning) < size


FORMAT = TimedFormat(name="timings", shared_extensions=(".txt",), recognises=_recognises, read=read)
