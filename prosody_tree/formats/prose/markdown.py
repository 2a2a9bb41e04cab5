"""Markdown: the text is spoken, and not the markup or the address of a link.

Each heading, list item and table cell ends a sentence, in HTML too. Code blocks and front matter
are no speech.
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
from prosody_tree.formats.prose.plain_text import prose
from prosody_tree.formats.source import Record, Source

#: YAML, in which every line is a key, a comment, or a part of a value; or TOML.
_FRONT_MATTER = regex(
    r"\s*---[ \t]*\n(?=.)(?:(?:#.*)?\n)*+(?:[^\s:#][^:\n]*:(?:[ \t].*)?\n"
    r"(?:(?:[ \t#\]}].*|- .*)?\n)*+)++(?:---|\.\.\.)[ \t]*(?=\n|$)"
    r"|\s*\+\+\+[ \t]*\n(?s:.*?)\n\+\+\+[ \t]*(?=\n|$)"
)
#: What common extensions add: footnote marks, task boxes, and a heading's anchor.
_EXTENSIONS = regex(r"\[\^[^\]\s]+\]:?|^\[[ xX]\] |\{#[\w-]+\}$")
_FOOTNOTE = regex(r"^\[\^[^\]\s]+\]: ", re.MULTILINE)
#: What would define a link, but has speech for an address: `[Anna]: Hello.`
_NO_LINK = regex(r"^(\[[^\]^\n]+\]):\s++(?=\w[\w'’-]*+(?P<stop>[.?!,…]+)?(?!\S))", re.MULTILINE)
_LINK_LABEL = regex(r"\[[^][\n]+\](?!:)")
_RUBY_TEXT = regex(r"<(r[tp])>[^<\n]*</\1>")
_INLINE = "[abiqsu]|w?br|img|em|strong|su[bp]|span|code|kbd|small|mark|del|ins|center|font"
_BARE_TAG = regex(rf"<(?!(?:{_INLINE})>)(\w+)>", re.IGNORECASE)
_HTML = regex(r"<!--.*?-->|<(script|style)\b.*?</\1>|<[/!?]?[A-Za-z][^<>]*>", re.DOTALL)
_HTML_BLOCK = regex(
    r"</?(li|[uod]l|d[td]|t[rdh]|table|caption|p|div|h[1-6r]|blockquote|section|article|header"
    r"|footer|details|summary|figcaption|title|option)(?![\w-])",
    re.IGNORECASE,
)
#: Stands in the text where a sentence must end. markdown-it lets no such character through.
_END = "\0"
_CELL_EDGE = regex(r"(?<!\\)\|")
#: Deeper than this, markdown-it drops the rest of the document. A level of a list counts twice.
_MOST_NESTING = 202


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield the sentences of each block of text. The whole file is read first."""
    from markdown_it import MarkdownIt

    text = "\n".join(lines)
    if front := _FRONT_MATTER.match(text):
        text = "\n" * front[0].count("\n") + text[front.end() :]
    text = _FOOTNOTE.sub("- ", text)  # each note is then a block of its own
    text = _with_false_links_escaped(_RUBY_TEXT.sub("", text))
    parser = MarkdownIt(options_update={"maxNesting": _MOST_NESTING})
    line, rows, width = 1, text.split("\n"), 0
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
            width = _cells(rows[line - 1])
        elif block.type == "tr_open" and _cells(rows[line - 1]) > width:
            warn("the cells that have no heading are passed over", source.at(line))
        elif block.type == "html_block":
            yield from _pieces(unescape(_HTML.sub(_instead_of, block.content)), source, line)
        elif block.type == "inline":
            yield from _pieces(_EXTENSIONS.sub("", _spoken(block.children or [])), source, line)


def _with_false_links_escaped(text: str) -> str:
    used = set(_LINK_LABEL.findall(text.lower()))
    defined = Counter(found[1] for found in _NO_LINK.finditer(text))

    def escaped(found: re.Match[str]) -> str:
        is_speech = found[1].lower() not in used and (found["stop"] or defined[found[1]] > 1)
        return f"\\{found[0]}" if is_speech else found[0]

    return _NO_LINK.sub(escaped, text)


def _cells(row: str) -> int:
    return len(_CELL_EDGE.split(row.lstrip(" \t>").strip().strip("|")))


def _pieces(text: str, source: Source, line: int) -> Iterator[Record]:
    for piece in text.split(_END):
        yield from prose(piece.split("\n"), source, line)
        line += piece.count("\n")


def _spoken(spans: Sequence[Any]) -> str:
    pieces, tags = [], {span.content.lower() for span in spans if span.type == "html_inline"}
    for span in spans:
        if span.type in ("text", "code_inline") or _is_placeholder(span, tags):
            pieces.append(span.content)
        elif span.type in ("softbreak", "hardbreak"):
            pieces.append("\n")
        elif span.type == "html_inline":
            pieces.append(_HTML.sub(_instead_of, span.content))
        elif span.type == "image":
            pieces.append(_spoken(span.children or []))
    return "".join(pieces)


def _is_placeholder(span: Any, tags: set[str]) -> bool:
    """Whether it is such as `<target>`: a word in angle brackets, which nothing closes."""
    bare = _BARE_TAG.fullmatch(span.content) if span.type == "html_inline" else None
    return bool(bare and f"</{bare[1].lower()}>" not in tags and not _HTML_BLOCK.match(bare[0]))


def _instead_of(markup: re.Match[str]) -> str:
    """Keep the count of lines, so that an error still names the right one."""
    tag = markup[0]
    gap = _END if _HTML_BLOCK.match(tag) else " " * tag.lower().startswith("<br")
    return gap + "\n" * tag.count("\n")


def _recognises(opening: Opening) -> bool:
    """Whether the file is named as Markdown, or opens with front matter or a heading."""
    if opening.line(0).strip() == "---" and re.match(r"#|[\w-]+:", opening.line(1)):
        return True  # front matter
    has_heading = re.match(r"#{1,6} \S", opening.line(0)) and opening.start
    if opening.source.extension in FORMAT.shared_extensions:
        return True
    return bool(has_heading) and not tagged_text.FORMAT.recognises(opening)


FORMAT = TextFormat(
    name="markdown", shared_extensions=(".md", ".markdown"), recognises=_recognises, read=read
)
