"""Reads the text of a Markdown document, without the markup or the addresses of links.

Each heading, list item and table cell ends a sentence, whether it is written in Markdown or in
HTML. Code blocks and front matter are not spoken.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from html import unescape
from typing import Any

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.regexes import regex
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.prose import tagged_text
from prosody_tree.formats.prose.plain_text import read_prose
from prosody_tree.formats.source import Record, Source

#: The front matter of a document. It is either YAML, in which every line is a key, a comment or a
#: part of a value, or else TOML.
_FRONT_MATTER = regex(
    r"\s*---[ \t]*\n(?=.)(?:(?:#.*)?\n)*+(?:[^\s:#][^:\n]*:(?:[ \t].*)?\n"
    r"(?:(?:[ \t#\]}].*|- .*)?\n)*+)++(?:---|\.\.\.)[ \t]*(?=\n|$)"
    r"|\s*\+\+\+[ \t]*\n(?s:.*?)\n\+\+\+[ \t]*(?=\n|$)"
)
#: The markup that common extensions add: footnote marks, task boxes, and a heading's anchor.
_EXTENSIONS = regex(r"\[\^[^\]\s]+\]:?|^\[[ xX]\] |\{#[\w-]+\}$")
_FOOTNOTE = regex(r"^\[\^[^\]\s]+\]: ", re.MULTILINE)
#: A line that looks like the definition of a link, but may be speech: `[Anna]: Hello.`
_FALSE_LINK = regex(r"^(\[[^\]^\n]+\]):\s++(?=\w[\w'’-]*+(?P<stop>[.?!,…]+)?(?!\S))", re.MULTILINE)
_LINK_LABEL = regex(r"\[[^][\n]+\](?!:)")
_RUBY_TEXT = regex(r"<(r[tp])>[^<\n]*</\1>")
_INLINE_TAGS = "[abiqsu]|w?br|img|em|strong|su[bp]|span|code|kbd|small|mark|del|ins|center|font"
#: One word in angle brackets that is not an inline tag of HTML, such as `<target>`.
_BARE_TAG = regex(rf"<(?!(?:{_INLINE_TAGS})>)(\w+)>", re.IGNORECASE)
_HTML = regex(r"<!--.*?-->|<(script|style)\b.*?</\1>|<[/!?]?[A-Za-z][^<>]*>", re.DOTALL)
_HTML_BLOCK = regex(
    r"</?(li|[uod]l|d[td]|t[rdh]|table|caption|p|div|h[1-6r]|blockquote|section|article|header"
    r"|footer|details|summary|figcaption|title|option)(?![\w-])",
    re.IGNORECASE,
)
#: The character that we put in the text where a sentence must end. It cannot come from the
#: document, because markdown-it lets no such character through.
_SENTENCE_END = "\0"
_CELL_EDGE = regex(r"(?<!\\)\|")
#: The deepest nesting that is parsed. Deeper than this, markdown-it drops the rest of the document.
#: A level of a list counts twice.
_MOST_NESTING = 202


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield the sentences of each block of text in a Markdown document.

    The whole file is read first.
    """
    from markdown_it import MarkdownIt

    text = "\n".join(lines)
    if front := _FRONT_MATTER.match(text):
        text = "\n" * front[0].count("\n") + text[front.end() :]
    text = _FOOTNOTE.sub("- ", text)  # each note is then a block of its own
    text = _escape_false_links(_RUBY_TEXT.sub("", text))
    parser = MarkdownIt(options_update={"maxNesting": _MOST_NESTING})
    line, rows, width = 1, text.split("\n"), 0  # `width` counts a table's headings
    for block in parser.enable(["table", "strikethrough"]).parse(text):
        line = block.map[0] + 1 if block.map else line
        if block.level + 1 >= _MOST_NESTING and block.type != "inline":
            cause = "lists and quotations are nested too deep here, so the rest cannot be read"
            yield ProsodyError(cause, source.at(line))
            return
        is_pre = block.type == "html_block" and block.content.lstrip().startswith("<pre")
        if is_pre or block.type in ("fence", "code_block"):
            warn("this block of code is passed over", source.at(line))
        elif block.type == "thead_open":
            width = _count_cells(rows[line - 1])
        elif block.type == "tr_open" and _count_cells(rows[line - 1]) > width:
            warn("the cells that have no heading are passed over", source.at(line))
        elif block.type == "html_block":
            spoken = unescape(_HTML.sub(_replace_html, block.content))
            yield from _sentences_in(spoken, source, line)
        elif block.type == "inline":
            spoken = _EXTENSIONS.sub("", _spoken_text(block.children or []))
            yield from _sentences_in(spoken, source, line)


def _escape_false_links(text: str) -> str:
    """Put a backslash before each line of dialogue that Markdown would take to define a link.

    Without it, `[Anna]: Hello.` would be dropped. Such a line is dialogue if no link uses its
    label, and if its first word has punctuation after it or the label starts several lines.
    """
    used = set(_LINK_LABEL.findall(text.lower()))
    defined = Counter(match[1] for match in _FALSE_LINK.finditer(text))

    def escape_if_speech(match: re.Match[str]) -> str:
        """Return a would-be link definition, with a backslash before it if it is dialogue."""
        is_speech = match[1].lower() not in used and (match["stop"] or defined[match[1]] > 1)
        return f"\\{match[0]}" if is_speech else match[0]

    return _FALSE_LINK.sub(escape_if_speech, text)


def _count_cells(row: str) -> int:
    """Return the number of cells in one row of a Markdown table."""
    return len(_CELL_EDGE.split(row.lstrip(" \t>").strip().strip("|")))


def _sentences_in(text: str, source: Source, line: int) -> Iterator[Record]:
    """Yield the sentences of a block's text, which starts at `line` of the source.

    No sentence runs across a `_SENTENCE_END`.
    """
    for piece in text.split(_SENTENCE_END):
        yield from read_prose(piece.split("\n"), source, line)
        line += piece.count("\n")


def _spoken_text(spans: Sequence[Any]) -> str:
    """Return the text of markdown-it's inline tokens, without their markup.

    Inline code and the description of an image are spoken too.
    """
    pieces, tags = [], {span.content.lower() for span in spans if span.type == "html_inline"}
    for span in spans:
        if span.type in ("text", "code_inline") or _is_placeholder(span, tags):
            pieces.append(span.content)
        elif span.type in ("softbreak", "hardbreak"):
            pieces.append("\n")
        elif span.type == "html_inline":
            pieces.append(_HTML.sub(_replace_html, span.content))
        elif span.type == "image":
            pieces.append(_spoken_text(span.children or []))
    return "".join(pieces)


def _is_placeholder(span: Any, tags: set[str]) -> bool:
    """Return whether an inline token is a placeholder such as `<target>`, and not an HTML tag.

    A placeholder is a word in angle brackets that none of the block's `tags` closes.
    """
    bare = _BARE_TAG.fullmatch(span.content) if span.type == "html_inline" else None
    return bool(bare and f"</{bare[1].lower()}>" not in tags and not _HTML_BLOCK.match(bare[0]))


def _replace_html(markup: re.Match[str]) -> str:
    """Return the text that replaces an HTML tag, comment or script.

    A block tag such as `<p>` ends the sentence, `<br>` is a space, and the rest are dropped. Line
    breaks inside the markup are kept, so that an error still names the right line.
    """
    tag = markup[0]
    line_breaks = "\n" * tag.count("\n")
    if _HTML_BLOCK.match(tag):
        return _SENTENCE_END + line_breaks
    return f" {line_breaks}" if tag.lower().startswith("<br") else line_breaks


def _recognises(opening: Opening) -> bool:
    """Return whether a file is named as Markdown, or opens with front matter or a heading."""
    if opening.line(0).strip() == "---" and re.match(r"#|[\w-]+:", opening.line(1)):
        return True  # front matter
    if opening.source.extension in FORMAT.shared_extensions:
        return True
    has_heading = re.match(r"#{1,6} \S", opening.line(0)) and opening.start
    return bool(has_heading) and not tagged_text.FORMAT.recognises(opening)


FORMAT = TextFormat(
    name="markdown", shared_extensions=(".md", ".markdown"), recognises=_recognises, read=read
)
