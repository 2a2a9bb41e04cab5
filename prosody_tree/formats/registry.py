"""The list of input formats, and the choice of one for an input.

To add a format, give its module a `FORMAT` (see `declaration.py`) and list it here.
"""

from collections.abc import Iterable, Iterator

from prosody_tree.base.errors import ProsodyError, unknown_name_message
from prosody_tree.formats.declaration import BinaryFormat, TextFormat, TimedFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.prose import (
    appendix,
    docx,
    mandarin,
    markdown,
    marked_text,
    plain_text,
    subtitles,
    tagged_text,
)
from prosody_tree.formats.source import Source
from prosody_tree.formats.tables import id_list, sheet, workbook
from prosody_tree.formats.timings import aligner_json, ctm, eaf, labels, textgrid, word_table
from prosody_tree.formats.trees import conllu, corenlp, json_reader, ptb_reader

#: From the strictest syntax to the loosest. Where two formats recognise an input, the earlier one
#: is taken: a table of timed words is also a table, and anything at all is prose.
FORMATS: list[TextFormat | TimedFormat] = [
    textgrid.FORMAT,
    aligner_json.FORMAT,
    json_reader.FORMAT,
    labels.FORMAT,
    ctm.FORMAT,
    eaf.FORMAT,
    word_table.FORMAT,
    conllu.FORMAT,
    corenlp.FORMAT,
    subtitles.FORMAT,
    ptb_reader.FORMAT,
    id_list.FORMAT,
    mandarin.FORMAT,
    sheet.FORMAT,
    appendix.FORMAT,
    marked_text.FORMAT,
    markdown.FORMAT,
    tagged_text.FORMAT,
    docx.PARAGRAPHS_FORMAT,
    plain_text.LINES_FORMAT,
    plain_text.FORMAT,
]
BINARY_FORMATS: list[BinaryFormat] = [workbook.FORMAT, docx.FORMAT]

#: The values of `--from`, with the everyday ones first: all of them, and those for a gold file.
NAMES = list(dict.fromkeys(form.name for form in reversed(FORMATS)))
GOLD_NAMES = list(dict.fromkeys(form.name for form in reversed(FORMATS) if form.has_phrasing))


def detect(
    lines: Iterable[str], source: Source, name: str | None = None
) -> tuple[TextFormat | TimedFormat, Iterator[str]]:
    """Detect the format of an input, and return it with an iterator over all the input's lines.

    The `name` that the user gave narrows the choice first, and the file's extension next. Of the
    formats that remain, the first to recognise the content is taken, or else the last.
    """
    if name is not None and name not in NAMES:
        raise ProsodyError(unknown_name_message("format", name, NAMES))
    named = [form for form in FORMATS if name in (None, form.name)]
    *others, last = [form for form in named if source.extension in form.extensions] or named
    opening = Opening(lines, source, is_named=name is not None)
    return next((form for form in others if form.recognises(opening)), last), opening.all_lines()
