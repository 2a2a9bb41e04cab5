"""Takes the paragraphs, tables and notes out of a Word document, with the library mammoth.

mammoth turns the document into simple HTML, with its tracked changes accepted. The text of that
HTML is then checked against the document's own XML, so that no word is lost in silence.
"""

import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, fromstring

import mammoth

from prosody_tree.base.errors import list_a_few, warn
from prosody_tree.formats.archives import Parts, repack
from prosody_tree.formats.source import Source
from prosody_tree.text.characters import has_letter

#: A paragraph, or the rows of a table. In either, a line feed is a soft line break. Two of them
#: divide the paragraphs of a cell.
Block = str | list[list[str]]
#: The tags around text that mammoth would drop: a field such as a cross-reference, the base of
#: ruby text, and a change in the direction of writing.
_WRAPPER = re.compile(rb'</?w:(fldSimple|ruby|rubyBase|dir|bdo)\b("[^"]*"|[^">])*>')
#: Two other ways to write white space, which mammoth would drop between two words.
_SPACE = re.compile(rb"<w:(cr|ptab)\b[^>]*/>")
_NOTE_IDS = ("footnote-", "endnote-")
_DELETED = ("}del", "}moveFrom")
_INSERTED = ("}ins", "}moveTo")


def content_of(parts: Parts, source: Source) -> tuple[list[Block], list[str]]:
    """Return the blocks of a document in order, and the text of each footnote and endnote."""
    plain = {name: _SPACE.sub(b"<w:br/>", _WRAPPER.sub(b"", xml)) for name, xml in parts.items()}
    html = mammoth.convert_to_html(
        repack(plain),
        # With no styles, a heading or an item of a list is a paragraph like any other.
        include_default_style_map=False,
        include_embedded_style_map=False,
        style_map="br[type='page'] => br\nbr[type='column'] => br",
        ignore_empty_paragraphs=False,
        convert_image=lambda _image: [],
    ).value
    body = fromstring(f"<body>{html}</body>")
    _warn_of_what_is_left_out(parts, "".join(body.itertext()), source)
    notes = [_text(note).strip() for note in body.iterfind("ol/li")]
    blocks = [_rows(e) if e.tag == "table" else _text(e) for e in body if e.tag != "ol"]
    return blocks, notes


def _text(element: Element) -> str:
    """Return the text inside an element, without the numbers that link to notes and back."""
    if element.tag == "br":
        return "\n"
    if element.tag == "a" and element.get("href", "")[1:].startswith(_NOTE_IDS):
        return ""
    pieces = [(element.text or "").replace("\n", " ")]
    for child in element:
        gap = "\n\n" if child.tag == "p" else ""
        pieces += [_text(child), gap, (child.tail or "").replace("\n", " ")]
    return "".join(pieces)


def _rows(table: Element) -> list[list[str]]:
    """Return the cells of a table. One that is merged downwards is repeated in each of its rows."""
    elements = table.findall("thead/tr") + table.findall("tbody/tr") + table.findall("tr")
    rows: list[dict[int, str]] = [{} for _ in elements]
    for number, element in enumerate(elements):
        for cell in element:
            column = next(k for k in range(len(rows[number]) + 1) if k not in rows[number])
            width = min(int(cell.get("colspan", 1)), 63)  # Word has no more columns
            for row in rows[number : number + int(cell.get("rowspan", 1))]:
                row.update(dict.fromkeys(range(column, column + width), ""))
                row[column] = _text(cell).strip()
    return [[row.get(k, "") for k in range(max(row, default=-1) + 1)] for row in rows]


def _warn_of_what_is_left_out(parts: Parts, text: str, source: Source) -> None:
    """Warn of tracked changes, and of any words that are not in `text`, such as a header's."""
    roots = [fromstring(parts[n]) for n in parts if n.startswith("word/") and n.count("/") == 1]
    if any(e.tag.endswith(_DELETED + _INSERTED) for root in roots for e in root.iter()):
        warn("this has tracked changes, which are read as if they were accepted", source.at(0))
    runs = (run for root in roots for run in _runs(root) if has_letter(run))
    if lost := list_a_few((repr(run[:30]) for run in _missing(runs, text)), 4):
        cause = "text in headers, footers, comments, equations, drawings and ruby is passed over"
        warn(f"{cause}: {lost}", source.at(0))


def _runs(element: Element) -> Iterator[str]:
    """Yield each stretch of text under an element of Word's XML, unless it has been deleted."""
    if element.tag.endswith("}t"):
        yield " ".join((element.text or "").split())
    elif not element.tag.endswith(_DELETED) and element.find("{*}trPr/{*}del") is None:
        for child in element:
            yield from _runs(child)


def _missing(runs: Iterable[str], text: str) -> Iterator[str]:
    """Yield each of the strings in `runs` that does not occur in `text`.

    Most of them come in order, so each search starts where the last one matched.
    """
    text, start = " ".join(text.split()), 0
    for run in runs:
        if (found := text.find(run, start)) >= 0 or (found := text.find(run)) >= 0:
            start = found
        else:
            yield run
