"""Markdown: the text is spoken, and not the markup or the address of a link.

Each heading, list item and table cell ends a sentence. Code blocks and front matter are no speech.
"""

import re
from collections.abc import Iterable, Iterator
from html import unescape
from typing import Any

from prosody_tree.base.errors import warn
from prosody_tree.formats.plain import prose
from prosody_tree.formats.source import Record, Source

_FRONT_MATTER = re.compile(r"---\n\w[^\n]*:.*?\n(?:---|\.\.\.)(?=\n|$)", re.DOTALL)
#: What common extensions add: footnote marks, task boxes, and a heading's anchor.
_EXTENSIONS = re.compile(r"\[\^[^\]\s]+\]:?|^\[[ xX]\] |\{#[\w-]+\}$")
_FOOTNOTE = re.compile(r"^\[\^[^\]\s]+\]: ", re.MULTILINE)
_HTML = re.compile(r"<!--.*?-->|<(script|style)\b.*?</\1>|<[^<>]*>", re.DOTALL)


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield the sentences of each block of text. The whole file is read first."""
    from markdown_it import MarkdownIt

    text = "\n".join(lines)
    if front := _FRONT_MATTER.match(text):
        text = "\n" * front[0].count("\n") + text[front.end() :]
    line = 1
    for block in MarkdownIt().enable(["table", "strikethrough"]).parse(_FOOTNOTE.sub("\n", text)):
        line = block.map[0] + 1 if block.map else line
        if block.type in ("fence", "code_block"):
            warn("this block of code is passed over", source.at(line))
        elif block.type == "html_block":
            yield from prose(
                unescape(_HTML.sub(_line_ends, block.content)).split("\n"), source, line
            )
        elif block.type == "inline":
            spoken = _EXTENSIONS.sub("", _spoken(block.children or []))
            yield from prose(spoken.split("\n"), source, line)


def _spoken(spans: Iterable[Any]) -> str:
    pieces = []
    for span in spans:
        if span.type in ("text", "code_inline"):
            pieces.append(span.content)
        elif span.type in ("softbreak", "hardbreak") or span.content.lower().startswith("<br"):
            pieces.append("\n")
        elif span.type == "image":
            pieces.append(_spoken(span.children or []))
    return "".join(pieces)


def _line_ends(markup: re.Match[str]) -> str:
    """Keep the count of lines, so that an error still names the right one."""
    return "\n" * markup[0].count("\n") or " " * (not markup[0].startswith("</"))
