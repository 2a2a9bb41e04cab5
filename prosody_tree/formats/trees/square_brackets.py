"""Parses the text of one typed tree into nested brackets, with `grammars/trees.lark`."""

import re
from dataclasses import dataclass, field
from functools import cache
from typing import Any, cast

import lark

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.resources import GRAMMARS

#: The character that replaces a comma outside any braces, where forest's options could start.
BARE_COMMA = "\ue000"


@dataclass
class Bracket:
    """One pair of square brackets in a typed tree, with the text and the brackets inside it.

    The text is not yet divided into a label and words, and still has its markup.
    """

    #: The line of the opening bracket, counted from 1 within the tree.
    line: int
    column: int
    #: The stretches of text and the brackets inside. A stretch starts with a space unless it
    #: touches what precedes it.
    parts: list["str | Bracket"] = field(default_factory=list)
    #: Whether it opens as `[.`, which in qtree says that a label follows.
    is_dotted: bool = False
    #: Whether it had options for the forest package, such as `, roof`.
    has_options: bool = False
    #: Whether the bracket touches what precedes it, as a feature does in `DP[+wh]`.
    is_glued: bool = False
    #: The offsets at which the bracket starts and ends in the tree's text.
    span: tuple[int, int] = (0, 0)


class _BracketTransformer(lark.Transformer[lark.Token, Bracket]):
    """Turns the rules that Lark matches into `Bracket` objects.

    It runs as each bracket closes, so no depth of tree makes it recurse.
    """

    def bracket(self, children: list[Any]) -> Bracket:
        """Return the `Bracket` for a pair of square brackets and everything between them."""
        opening, *inside, closing = children
        span = opening.start_pos, closing.end_pos
        bracket = Bracket(opening.line, opening.column, is_dotted=opening == "[.", span=span)
        return _fill(bracket, inside, opening.end_pos)

    def roof(self, children: list[Any]) -> Bracket:
        r"""Return the `Bracket` for qtree's `\qroof{a boat}.NP`, read as `[.NP {a boat}]`."""
        (token,) = children
        words, _, label = token.removeprefix("\\qroof").rpartition("}.")
        span = token.start_pos, token.end_pos
        return Bracket(token.line, token.column, [f"{label} {words}}}"], is_dotted=True, span=span)

    def start(self, children: list[Any]) -> Bracket:
        """Return an extra outer `Bracket` that holds the whole tree and any text after it."""
        return _fill(Bracket(1, 1), children, -1)


def _fill(bracket: Bracket, children: list[Any], previous_end: int) -> Bracket:
    """Add Lark's tokens and inner brackets to a bracket as its parts, and return the bracket.

    Neighbouring tokens merge into one stretch of text. `previous_end` is the offset at which the
    text before the first child ends.
    """
    for child in children:
        if isinstance(child, Bracket):
            child.is_glued, previous_end = child.span[0] == previous_end, child.span[1]
            bracket.parts.append(child)
            continue
        text = f" {_text_of(child)}" if child.start_pos > previous_end else _text_of(child)
        previous_end = child.end_pos
        bracket.has_options |= child.type == "OPTIONS"
        if bracket.parts and isinstance(bracket.parts[-1], str):
            bracket.parts[-1] += text
        else:
            bracket.parts.append(text)
    return bracket


def _text_of(token: lark.Token) -> str:
    """Return the text that a Lark token adds to its bracket.

    A TikZ node gives only its content, forest's options give nothing, and a comma gives
    `BARE_COMMA`.
    """
    if token.type == "NODE":
        return re.sub(r"^[^{]*|\s*;$", "", token)
    return {"OPTIONS": "", "COMMA": BARE_COMMA}.get(token.type, str(token))


@cache
def _parser() -> lark.Lark:
    """Return the Lark parser for trees in square brackets, which is built on first use."""
    grammar = (GRAMMARS / "trees.lark").read_text("utf-8")
    return lark.Lark(grammar, parser="lalr", transformer=_BracketTransformer())


def parse(text: str, first: Place) -> Bracket:
    """Parse the text of one tree in square brackets, and return an extra bracket that holds it.

    `first` is the place where the text starts in its file, for an error message.
    """
    try:
        return cast(Bracket, _parser().parse(text.replace(BARE_COMMA, ",")))
    except lark.UnexpectedInput as error:
        line, column = max(error.line, 1), max(error.column, 1)
        cause = "the brackets do not match here; look for a brace or a $ that hides one"
        place = first._replace(line=first.line + line - 1, column=column)
        raise ProsodyError(cause, place, text.split("\n")[line - 1]) from None
