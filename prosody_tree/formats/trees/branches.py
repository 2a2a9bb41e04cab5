"""Divides the content of each bracket in a hand-typed tree into words, features and inner brackets.

For example, `[VP saw [NP Ida]]` holds the leaves `VP` and `saw`, and one inner bracket.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from prosody_tree.base.errors import Place, warn
from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.formats.trees import leaves
from prosody_tree.formats.trees.labels import Likeness, likeness
from prosody_tree.formats.trees.square_brackets import BARE_COMMA, Bracket
from prosody_tree.formats.trees.typography import strip_markup

_LEAF = regex(
    r"""(?P<line>\n) | \[ (?P<feature> [^\[\]]* ) \] | " (?P<quoted> [^"\n]+ ) " (?![^ \n])
      | (?P<word> [<⟨] [^<>⟨⟩\n]+ [>⟩] [^ \n\[]* | (?: [_^] \{ [^{}]* \} | [^ \n\[] )+ | \[ )""",
    re.VERBOSE,
)
#: A gloss: text in quotation marks, or a word with a feature such as `eat-PST`.
_GLOSS = regex(r"[`‘'“].*['’”]|.*\w[-.=](?:[123]|[A-Z]{2,}).*")


class Leaf(NamedTuple):
    """One piece of the text inside a bracket of a typed tree.

    `kind` is `word`, `quoted` for text in double quotes, `feature`, or `line` for a line break.
    `is_glued` says that the piece touches what precedes it.
    """

    kind: str
    text: str
    is_glued: bool
    features: tuple[str, ...] = ()


@dataclass
class TypedBracket:
    """A bracket of a typed tree, with its content divided into leaves and inner brackets."""

    bracket: Bracket
    items: list["Leaf | TypedBracket"] = field(default_factory=list)
    #: The bracket's label if the notation itself shows it, as in `[.NP`, and otherwise None.
    label: str | None = None
    features: list[str] = field(default_factory=list)
    #: Whether it is the unspoken copy of a moved phrase, as in `<[DP Mary]>`.
    is_copy: bool = False

    @property
    def first(self) -> Leaf | None:
        """The first item in the bracket, which may be its label, or None if that is not a leaf."""
        return self.items[0] if self.items and isinstance(self.items[0], Leaf) else None

    @property
    def leaves(self) -> list[Leaf]:
        """The items that are not inner brackets."""
        return [item for item in self.items if isinstance(item, Leaf)]

    @property
    def is_innermost(self) -> bool:
        """Whether the bracket has no other bracket inside it."""
        return not any(isinstance(item, TypedBracket) for item in self.items)


def leaves_of(text: str) -> Iterator[Leaf]:
    """Strip the markup from a stretch of text, and yield its words, features and line breaks."""
    cleaned = strip_markup(text.replace(BARE_COMMA, ","))
    for match in _LEAF.finditer(cleaned):
        kind, start = match.lastgroup or "", match.start()
        is_glued = cleaned[start - 1] not in " \n" if start else not text.startswith(" ")
        if match[kind].strip("\u00a0 ") or kind == "line":
            yield Leaf(kind, match[kind], is_glued)


def without_glosses(branch: TypedBracket, place: Place) -> list[Leaf | TypedBracket]:
    """Return a branch's items without line breaks, with each gloss made a feature of its word.

    A line under some words is their gloss if it is in quotes or has a feature in it. Any other such
    line is spoken, with a warning.
    """
    lines: list[list[Leaf | TypedBracket]] = [[]]
    for item in branch.items:
        if isinstance(item, Leaf) and item.kind == "line":
            lines.append([])
        else:
            lines[-1].append(item)
    kept: list[Leaf | TypedBracket] = []
    for line in lines:
        text = " ".join(item.text for item in line if isinstance(item, Leaf))
        if kept and isinstance(kept[-1], Leaf) and text:
            if _GLOSS.fullmatch(text) or leaves.is_feature(text):
                kept[-1] = kept[-1]._replace(features=(*kept[-1].features, text))
                line = [item for item in line if isinstance(item, TypedBracket)]
            else:
                cause = "is on a line of its own, and is spoken; put a gloss in quotes"
                warn(f"{text!r} {cause}", place)
        kept += line
    return kept


def words_in(branch: TypedBracket, language: Language) -> Iterator[str]:
    """Yield the words inside a bracket at any depth, without labels: `[DP the dog]` gives two.

    They become the text of an unspoken copy, such as `<the dog>`.
    """
    waiting: list[Leaf | TypedBracket] = [branch]
    while waiting:
        if isinstance(item := waiting.pop(), Leaf):
            yield item.text.strip()
        else:
            like = likeness(item.first.text, language) if item.first else Likeness.WORD
            starts_with_label = item.label is None and like in (Likeness.PHRASE, Likeness.HEAD)
            waiting += reversed(item.items[1:] if starts_with_label else item.items)
