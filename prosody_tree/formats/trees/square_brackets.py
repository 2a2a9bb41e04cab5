"""The text of one typed tree to its brackets, by `grammars/trees.lark`."""

import re
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import lark

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.resources import GRAMMARS

#: Stands in the text for a comma that is in no braces, where forest's options could start.
OPEN_COMMA = "\ue000"


@dataclass
class Bracket:
    """A bracket as it was typed. Its text is as yet undivided, with its markup still in it."""

    #: Its line within the tree, from 1, and its column.
    line: int
    column: int
    #: Stretches of text and brackets. Text starts with a space unless it touches what precedes.
    parts: list["str | Bracket"] = field(default_factory=list)
    #: Whether qtree's full stop says that it starts with a label.
    is_dotted: bool = False
    has_options: bool = False
    #: Whether it touches what precedes it, as a feature does in `DP[+wh]`.
    is_glued: bool = False
    #: Where it starts and ends in the tree's text.
    span: tuple[int, int] = (0, 0)


class _Brackets(lark.Transformer[lark.Token, Bracket]):
    """It runs as each bracket closes, so no depth of tree makes it recurse."""

    def bracket(self, children: list[Any]) -> Bracket:
        opening, *inside, closing = children
        span = opening.start_pos, closing.end_pos
        found = Bracket(opening.line, opening.column, is_dotted=opening == "[.", span=span)
        return _filled(found, inside, opening.end_pos)

    def roof(self, children: list[Any]) -> Bracket:
        (token,) = children
        words, _, label = token.removeprefix("\\qroof").rpartition("}.")
        span = token.start_pos, token.end_pos
        return Bracket(token.line, token.column, [f"{label} {words}}}"], is_dotted=True, span=span)

    def start(self, children: list[Any]) -> Bracket:
        """The whole is put in a bracket of our own, with whatever follows it."""
        return _filled(Bracket(1, 1), children, -1)


def _filled(bracket: Bracket, children: list[Any], at: int) -> Bracket:
    for child in children:
        if isinstance(child, Bracket):
            child.is_glued, at = child.span[0] == at, child.span[1]
            bracket.parts.append(child)
            continue
        text, at = " " * (child.start_pos > at) + _text_of(child), child.end_pos
        bracket.has_options |= child.type == "OPTIONS"
        if bracket.parts and isinstance(bracket.parts[-1], str):
            bracket.parts[-1] += text
        else:
            bracket.parts.append(text)
    return bracket


def _text_of(token: lark.Token) -> str:
    if token.type == "NODE":
        return re.sub(r"^[^{]*|\s*;$", "", token)
    return {"OPTIONS": "", "COMMA": OPEN_COMMA}.get(token.type, str(token))


@cache
def _parser() -> lark.Lark:
    grammar = (GRAMMARS / "trees.lark").read_text("utf-8")
    return lark.Lark(grammar, parser="lalr", transformer=_Brackets())


def parse(text: str, first: Place) -> Bracket:
    """Return a bracket around the tree. `first` has the line that the text starts on."""
    try:
        whole: Any = _parser().parse(text.replace(OPEN_COMMA, ","))
    except lark.UnexpectedInput as error:
        line, column = max(error.line, 1), max(error.column, 1)
        cause = "the brackets do not match here; look for a brace or a $ that hides one"
        place = first._replace(line=first.line + line - 1, column=column)
        raise ProsodyError(cause, place, text.split("\n")[line - 1]) from None
    assert isinstance(whole, Bracket)
    return whole
