"""CoNLL-U. A boundary is `Break=N` in the MISC column of the last word before it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Sentence, Token
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Record, Source
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.syntax.universal import universal_tags
from prosody_tree.text.characters import normalise
from prosody_tree.text.tokens import lay_out, placed_in

_ID, _FORM, _UPOS, _XPOS, _HEAD, _DEPREL, _MISC = 0, 1, 3, 4, 6, 7, 9
_COLUMNS = 10
_NUMBER = regex(r"([0-9]{1,6})(?:([-.])([0-9]{1,6}))?")
_FIRST_WORD = regex(r"1(-\d+)?(\t[^\t|]*){4}(\t[^\t]*){2}\t|1(-\d+)?(?=.* _( |$))( +\S+){9}$")
_COMMENT = regex(r"#\s*(sent_id|text|speaker)\s*=(.*)")


@dataclass(slots=True)
class _Row:
    """A line with ten columns; `line` counts from the start of its record."""

    line: int
    columns: list[str]

    def __getitem__(self, column: int) -> str:
        return "" if (value := self.columns[column].strip()) == "_" and column != _FORM else value

    @property
    def misc(self) -> dict[str, str]:
        return dict(item.partition("=")[::2] for item in self[_MISC].split("|"))


@dataclass(slots=True)
class _Unit:
    """What becomes one token: a word, or a multiword token that is not its words put together."""

    form: str
    rows: list[_Row] = field(default_factory=list)
    space_after: bool = False


class _MalformedError(Exception):
    """A cause, and the line of the record that it is on."""


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield each record as a sentence that keeps its lines, so that they can be written back."""
    for first, record in _records(lines):
        try:
            if units := _units(record):
                yield _sentence(units, record, source, first)
        except _MalformedError as error:
            yield ProsodyError(error.args[0], source.at(first + error.args[1]))


def _records(lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
    record: list[str] = []
    first = 1
    for number, line in enumerate(lines, 1):
        if line.strip():
            first = first if record else number
            record.append(line)
        elif record and not record[-1].startswith("#"):
            yield first, record
            record = []
    yield first, record


def _rows(record: Sequence[str]) -> Iterator[_Row]:
    for k, line in enumerate(record):
        if not line.lstrip().startswith("#"):
            columns = line.strip().split("\t") if "\t" in line.strip() else line.split()
            if len(columns) != _COLUMNS:
                cause = f"expected {_COLUMNS} tab-separated columns, but found {len(columns)}"
                raise _MalformedError(cause, k)
            yield _Row(k, columns)


def _units(record: Sequence[str]) -> list[_Unit]:
    written: list[tuple[_Row, list[_Row]]] = []
    expected, covered = 1, 0
    for row in _rows(record):
        number = _NUMBER.fullmatch(row[_ID])
        if number and number[2] == ".":  # an empty node is not spoken
            continue
        if not number or int(number[1]) != expected:
            raise _MalformedError(f"expected word {expected}, but found {row[_ID]!r}", row.line)
        if not normalise(row[_FORM]):
            raise _MalformedError("this word has no form", row.line)
        if number[2] or expected > covered:
            written.append((row, []))
        if number[2]:
            covered = int(number[3])
        else:
            written[-1][1].append(row)
            expected += 1
    units = []
    for surface, rows in written:
        if not rows:
            raise _MalformedError("this multiword token has no words", surface.line)
        if "".join(row[_FORM] for row in rows) == surface[_FORM]:
            units += [_Unit(normalise(row[_FORM]), [row]) for row in rows]
        else:
            units.append(_Unit(normalise(surface[_FORM]), rows))
        units[-1].space_after = surface.misc.get("SpaceAfter") != "No"
    return units


def _sentence(units: list[_Unit], record: list[str], source: Source, first: int) -> Sentence:
    comments = {match[1]: normalise(match[2]) for match in map(_COMMENT.match, record) if match}
    bare = [
        Token(unit.form, 0, row[_XPOS], row[_UPOS], head, row[_DEPREL], _time(row))
        for unit, (row, head) in zip(units, _heads(units), strict=True)
    ]
    text = comments.get("text", "")
    tokens = placed_in(text, bare)
    if not tokens and all(unit.space_after for unit in units):
        text, tokens = lay_out(bare, source.language.spaced)
    elif not tokens:
        text = "".join(unit.form + " " * unit.space_after for unit in units).rstrip()
        tokens = placed_in(text, bare)
    marks, interruptions = [], []
    for token, unit in zip(tokens, units, strict=True):
        strength = unit.rows[-1].misc.get("Break", "0")
        if strength not in ("0", "1", "2", "3"):
            raise _MalformedError(f"Break={strength} is not 0, 1, 2 or 3", unit.rows[-1].line)
        if strength != "0":
            marks.append((token.end, int(strength)))
        if unit.rows[-1].misc.get("TurnAfter") == "Yes":
            interruptions.append(token.end)
    name, place = comments.get("sent_id", ""), source.at(first)
    return Sentence(
        text,
        tokens,
        marks=tuple(marks),
        id=name,
        speaker=comments.get("speaker", ""),
        interruptions=tuple(interruptions),
        place=place,
        record=tuple(record),
    )


def _heads(units: Sequence[_Unit]) -> list[tuple[_Row, int | None]]:
    """Return the row that speaks for each unit, and the unit that it depends on."""
    if not any(row[_HEAD] for unit in units for row in unit.rows):
        return [(unit.rows[0], None) for unit in units]
    unit_of = {"0": -1, "": -1} | {r[_ID]: k for k, unit in enumerate(units) for r in unit.rows}
    found = []
    for k, unit in enumerate(units):
        row = next((r for r in unit.rows if unit_of.get(r[_HEAD]) != k), unit.rows[0])
        if row[_HEAD] not in unit_of:
            raise _MalformedError(f"the head {row[_HEAD]!r} is not a word here", row.line)
        found.append((row, unit_of[row[_HEAD]]))
    rooted = {-1}
    for k in range(len(units)):
        path: set[int] = set()
        above = k
        while above not in rooted:
            if above in path:
                raise _MalformedError("the heads form a cycle", found[above][0].line)
            path.add(above)
            above = found[above][1]
        rooted |= path
    return list(found)


def _time(row: _Row) -> tuple[float, float] | None:
    begin, end = row.misc.get("AlignBegin", ""), row.misc.get("AlignEnd", "")
    if begin.isdecimal() and end.isdecimal() and len(begin + end) < 24:
        return int(begin) / 1000, int(end) / 1000
    return None


def write(phrasing: Phrasing) -> tuple[str, bool]:
    """Return the input's own record with new breaks, or a new one; and whether it needs an id."""
    analysis = analysis_of(phrasing)
    record = list(analysis.sentence.record or _new_record(analysis))
    units = _units(record)
    breaks = {
        units[analysis.words[boundary.position - 1].last].rows[-1].line: boundary.strength
        for boundary in phrasing.boundaries
    }
    for row in _rows(record):
        misc = [item for item in row[_MISC].split("|") if item and not item.startswith("Break=")]
        if row.line in breaks:
            misc.insert(0, f"Break={breaks[row.line]}")
        record[row.line] = "\t".join([*row.columns[:_MISC], "|".join(misc) or "_"])
    return "\n".join(record) + "\n\n", not (analysis.sentence.record or phrasing.id)


def document(records: Iterable[tuple[str, bool]], _language: Language) -> Iterator[str]:
    """Yield the records. A sentence that came with no id gets its number."""
    for number, (record, needs_id) in enumerate(records, 1):
        yield f"# sent_id = {number}\n{record}" if needs_id else record


def _new_record(analysis: Analysis) -> Iterator[str]:
    sentence = analysis.sentence
    comments = {"sent_id": sentence.id, "speaker": sentence.speaker, "text": sentence.text}
    yield from (f"# {name} = {value}" for name, value in comments.items() if value)
    tags = universal_tags(sentence.tokens, analysis.classes, analysis.language)
    for number, (token, upos) in enumerate(zip(sentence.tokens, tags, strict=True), 1):
        head = "" if token.head is None else str(token.head + 1)
        misc = []
        if token.time:
            begin, end = (round(1000 * seconds) for seconds in token.time)
            misc += [f"AlignBegin={begin}", f"AlignEnd={end}"]
        if token.end in sentence.interruptions:
            misc.append("TurnAfter=Yes")
        if sentence.text[token.end : token.end + 1].strip():
            misc.append("SpaceAfter=No")
        columns = [str(number), token.text, "", upos, token.tag, "", head, token.relation, ""]
        yield "\t".join(column or "_" for column in [*columns, "|".join(misc)])


def _recognises(opening: Opening) -> bool:
    """Whether the first line after any comments is that of word 1."""
    return bool(_FIRST_WORD.match(opening.start))


FORMAT = TextFormat(
    name="conllu",
    extensions=(".conllu", ".conll"),
    recognises=_recognises,
    read=read,
    has_phrasing=True,
)
