"""Reads and writes CoNLL-U, the format of Universal Dependencies.

A boundary is `Break=N` in the MISC column of the last word before it, where N is its strength.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Sentence, Token
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.source import Record, Source
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.syntax.universal import universal_tags
from prosody_tree.text.characters import normalise
from prosody_tree.text.tokens import detokenise, with_offsets

_ID, _FORM, _UPOS, _XPOS, _HEAD, _DEPREL, _MISC = 0, 1, 3, 4, 6, 7, 9
_COLUMNS = 10
#: The ID column: `4` for a word, `4-5` for a multiword token, or `4.1` for an empty node.
_NUMBER = regex(r"([0-9]{1,6})(?:([-.])([0-9]{1,6}))?")
#: The line of word 1. An input is CoNLL-U if this is its first line after any comments.
_FIRST_WORD = regex(r"1(-\d+)?(\t[^\t|]*){4}(\t[^\t]*){2}\t|1(-\d+)?(?=.* _( |$))( +\S+){9}$")
_COMMENT = regex(r"#\s*(sent_id|text|speaker)\s*=(.*)")


@dataclass(slots=True)
class _Row:
    """One line of CoNLL-U, split into its ten columns.

    `line` counts from the start of the sentence's record.
    """

    line: int
    columns: list[str]

    def __getitem__(self, column: int) -> str:
        """Return the value in a column. `_` means an empty value, except as a word's form."""
        value = self.columns[column].strip()
        return "" if value == "_" and column != _FORM else value

    @property
    def misc(self) -> dict[str, str]:
        """The attributes in the MISC column, such as `{"SpaceAfter": "No"}`."""
        return dict(item.partition("=")[::2] for item in self[_MISC].split("|"))


@dataclass(slots=True)
class _Unit:
    """The CoNLL-U rows that become one token of ours.

    Most units are one word. A multiword token is one unit if its form is not its words put
    together, as German `zum` is not `zu` and `dem`.
    """

    form: str
    rows: list[_Row]
    space_after: bool = False


class _MalformedError(Exception):
    """An error in a CoNLL-U record. Its arguments are the cause and the line within the record."""


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield a sentence for each block of lines in a CoNLL-U file, or an error if it is malformed.

    The sentence keeps its original lines, so that they can be written back.
    """
    for first, record in _split_records(lines):
        try:
            if units := _units(record):
                yield _sentence(units, record, source, first)
        except _MalformedError as error:
            yield ProsodyError(error.args[0], source.at(first + error.args[1]))


def _split_records(lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
    """Split a file at blank lines, and yield each sentence's first line number and its lines.

    A blank line straight after a comment does not end a record.
    """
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
    """Yield each line of one CoNLL-U sentence that is not a comment, split into its ten columns."""
    for k, line in enumerate(record):
        if not line.lstrip().startswith("#"):
            columns = line.strip().split("\t") if "\t" in line.strip() else line.split()
            if len(columns) != _COLUMNS:
                cause = f"expected {_COLUMNS} tab-separated columns, but found {len(columns)}"
                raise _MalformedError(cause, k)
            yield _Row(k, columns)


def _units(record: Sequence[str]) -> list[_Unit]:
    """Group a sentence's CoNLL-U lines into a `_Unit` for each token, and check their numbers."""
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
    """Build the sentence of a CoNLL-U record, with its tokens, boundaries, id and speaker.

    The text is that of the `# text` comment if the tokens fit it, and is otherwise made from the
    tokens. `first` is the number of the record's first line.
    """
    comments = {match[1]: normalise(match[2]) for match in map(_COMMENT.match, record) if match}
    unplaced = [
        Token(unit.form, 0, row[_XPOS], row[_UPOS], head, row[_DEPREL], _aligned_time(row))
        for unit, (row, head) in zip(units, _heads(units), strict=True)
    ]
    text = comments.get("text", "")
    tokens = with_offsets(text, unplaced)
    if not tokens and all(unit.space_after for unit in units):
        text, tokens = detokenise(unplaced, source.language.spaced)
    elif not tokens:
        text = "".join(unit.form + " " * unit.space_after for unit in units).rstrip()
        tokens = with_offsets(text, unplaced)
    marks, interruptions = [], []
    for token, unit in zip(tokens, units, strict=True):
        strength = unit.rows[-1].misc.get("Break", "0")
        if strength not in ("0", "1", "2", "3"):
            raise _MalformedError(f"Break={strength} is not 0, 1, 2 or 3", unit.rows[-1].line)
        if strength != "0":
            marks.append((token.end, int(strength)))
        if unit.rows[-1].misc.get("TurnAfter") == "Yes":
            interruptions.append(token.end)
    return Sentence(
        text,
        tokens,
        marks=tuple(marks),
        id=comments.get("sent_id", ""),
        speaker=comments.get("speaker", ""),
        interruptions=tuple(interruptions),
        place=source.at(first),
        record=tuple(record),
    )


def _heads(units: Sequence[_Unit]) -> list[tuple[_Row, int | None]]:
    """Return, for each unit, the row that has its tags and the index of its dependency head.

    The index is -1 for the root, and None if the record has no dependencies. A multiword unit takes
    its first row whose head is outside the unit. An unknown head or a cycle is an error.
    """
    if not any(row[_HEAD] for unit in units for row in unit.rows):
        return [(unit.rows[0], None) for unit in units]
    unit_of = {"0": -1, "": -1} | {r[_ID]: k for k, unit in enumerate(units) for r in unit.rows}
    heads = []
    for k, unit in enumerate(units):
        row = next((r for r in unit.rows if unit_of.get(r[_HEAD]) != k), unit.rows[0])
        if row[_HEAD] not in unit_of:
            raise _MalformedError(f"the head {row[_HEAD]!r} is not a word here", row.line)
        heads.append((row, unit_of[row[_HEAD]]))
    rooted = {-1}
    for k in range(len(units)):
        path: set[int] = set()
        above = k
        while above not in rooted:
            if above in path:
                raise _MalformedError("the heads form a cycle", heads[above][0].line)
            path.add(above)
            above = heads[above][1]
        rooted |= path
    return list(heads)


def _aligned_time(row: _Row) -> tuple[float, float] | None:
    """Return a word's start and end in seconds, from `AlignBegin` and `AlignEnd`, or None."""
    begin, end = row.misc.get("AlignBegin", ""), row.misc.get("AlignEnd", "")
    if begin.isdecimal() and end.isdecimal() and len(begin + end) < 24:
        return int(begin) / 1000, int(end) / 1000
    return None


def write(phrasing: Phrasing) -> tuple[str, bool]:
    """Return a phrased sentence as CoNLL-U text, and whether that text still needs a sentence id.

    A sentence that was read from CoNLL-U keeps its original lines, and only the breaks change.
    """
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
    """Yield the records of a CoNLL-U file. A sentence that came with no id gets its number."""
    for number, (record, needs_id) in enumerate(records, 1):
        yield f"# sent_id = {number}\n{record}" if needs_id else record


def _new_record(analysis: Analysis) -> Iterator[str]:
    """Yield the CoNLL-U lines, without breaks, for a sentence that came in another format."""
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


FORMAT = TextFormat(
    name="conllu",
    extensions=(".conllu", ".conll"),
    recognises=lambda opening: bool(_FIRST_WORD.match(opening.start)),
    read=read,
    has_phrasing=True,
)
