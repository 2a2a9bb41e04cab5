"""A typed tree's brackets to the events of a `TreeBuilder`: labels, words, features and copies."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError, some, warn
from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.formats.trees import leaves
from prosody_tree.formats.trees.builder import TreeBuilder
from prosody_tree.formats.trees.labels import Likeness, features_of, is_phrasal, likeness, projects
from prosody_tree.formats.trees.square_brackets import OPEN_COMMA, Bracket
from prosody_tree.formats.trees.typography import plain

_LEAF = regex(
    r"""(?P<line>\n) | \[ (?P<feature> [^\[\]]* ) \] | " (?P<quoted> [^"\n]+ ) " (?![^ \n])
      | (?P<word> [<⟨] [^<>⟨⟩\n]+ [>⟩] [^ \n\[]* | (?: [_^] \{ [^{}]* \} | [^ \n\[] )+ | \[ )""",
    re.VERBOSE,
)
#: What may touch a closing bracket, or stand before a label: a subscript, or qtree's full stop.
_MARKER = regex(r"[_^]\{(.+)\}|[_^.]([^\W_].*)")
_GLOSS = regex(r"[`‘'“].*['’”]|.*\w[-.=](?:[123]|[A-Z]{2,}).*")


class _Leaf(NamedTuple):
    """A `word`, a `quoted` one, a `feature`, or the end of a `line`."""

    kind: str
    text: str
    is_glued: bool
    features: tuple[str, ...] = ()


@dataclass
class _Branch:
    """A bracket whose text has been divided."""

    bracket: Bracket
    items: list["_Leaf | _Branch"] = field(default_factory=list)
    #: Its label, if the notation itself has shown what that is.
    label: str | None = None
    features: list[str] = field(default_factory=list)
    is_copy: bool = False

    @property
    def first(self) -> _Leaf | None:
        return self.items[0] if self.items and isinstance(self.items[0], _Leaf) else None

    @property
    def is_innermost(self) -> bool:
        return not any(isinstance(item, _Branch) for item in self.items)


class TypedTree:
    """One tree. `place` has its first line, and `lines` are its text, for messages."""

    def __init__(
        self, whole: Bracket, language: Language, place: Place, lines: list[str], is_forest: bool
    ) -> None:
        self._language, self._place, self._lines = language, place, lines
        self._is_forest, self._doubted = is_forest, list[str]()
        self._branches = [_Branch(whole)]
        for branch in self._branches:  # grows as it goes
            self._divide(branch)
        for branch in self._branches:
            self._gather_marks(branch)
        is_forest |= any(branch.bracket.has_options for branch in self._branches)
        self._has_bare_brackets = is_forest or any(map(self._is_surely_bare, self._branches[2:]))

    # From text to leaves

    def _divide(self, branch: _Branch) -> None:
        for k, part in enumerate(branch.bracket.parts):
            if isinstance(part, str):
                branch.items += _leaves_of(self._without_options(part, branch) if k == 0 else part)
            elif feature := self._as_feature(part, branch):
                branch.items.append(_Leaf("feature", feature, part.is_glued))
            else:
                branch.items.append(daughter := _Branch(part))
                self._branches.append(daughter)

    def _without_options(self, text: str, branch: _Branch) -> str:
        """In forest, and anywhere straight after a phrase's label, a comma starts the options."""
        before, comma, _ = text.partition(OPEN_COMMA)
        words = plain(before).split()
        after_label = len(words) == 1 and likeness(words[0], self._language) is Likeness.PHRASE
        if comma and (self._is_forest or (after_label and not before.endswith(" "))):
            branch.bracket.has_options = True
            return before
        return text

    def _as_feature(self, bracket: Bracket, mother: _Branch) -> str:
        """A feature in lower case could be a word, so it must touch a node that has another."""
        if bracket.is_dotted or mother is self._branches[0] or len(bracket.parts) != 1:
            return ""
        if not isinstance(part := bracket.parts[0], str):
            return ""
        text = plain(part.replace(OPEN_COMMA, ",")).strip()
        is_beside_a_word = bracket.is_glued and (mother.items[1:] or mother.bracket.parts[2:])
        is_feature = leaves.is_feature(text.upper()) if is_beside_a_word else False
        return text if is_feature or leaves.is_feature_bracket(text) else ""

    def _gather_marks(self, branch: _Branch) -> None:
        """Give a bracket its explicit label, and each feature or mark to what it belongs to."""
        kept: list[_Leaf | _Branch] = []
        for item in branch.items:
            before = kept[-1] if kept else None
            if isinstance(item, _Branch):
                if isinstance(before, _Leaf) and before.text in ("<", "⟨"):
                    item.is_copy = bool(kept.pop())
                kept.append(item)
            elif isinstance(before, _Branch) and item.is_glued and self._marks(before, item):
                continue
            elif item.kind != "feature":
                kept.append(item)
            elif isinstance(before, _Leaf) and item.is_glued and (kept[1:] or branch.label):
                kept[-1] = before._replace(features=(*before.features, item.text))
            else:
                branch.features.append(item.text)
        branch.items = kept
        if (first := branch.first) and branch is not self._branches[0]:
            marker = _MARKER.fullmatch(first.text)
            if branch.bracket.is_dotted or (marker and first.text[0] == "_"):
                branch.label = marker[1] or marker[2] if marker else first.text
                del kept[0]
        if branch.bracket.is_dotted:
            self._unstack(branch)

    def _unstack(self, branch: _Branch) -> None:
        r"""In qtree, a leaf such as `V\\parlato` is a word under its label."""
        for k in reversed(range(len(branch.items) - 2)):
            match branch.items[k : k + 3]:
                case [_Leaf("word", label), _Leaf("line"), _Leaf("word") as word]:
                    if likeness(label, self._language) in (Likeness.PHRASE, Likeness.HEAD):
                        branch.items[k : k + 3] = [_Branch(branch.bracket, [word], label)]

    def _marks(self, branch: _Branch, after: _Leaf) -> bool:
        """Take what touches a closing bracket, as in `]F` and `]_NP`, unless it is a word."""
        if after.kind == "feature":
            branch.features.append(after.text)
            return True
        if branch.is_copy and after.text[0] in ">⟩":
            return True
        marker = _MARKER.fullmatch(after.text)
        mark = marker[1] or marker[2] if marker else after.text
        if likeness(mark, self._language) is Likeness.PHRASE or (marker and after.text[0] == "."):
            branch.label = mark
        elif marker or (mark[0].isupper() and leaves.is_feature(mark.upper())):
            branch.features.append(mark)
        else:
            return False
        return True

    # Labels

    def _is_surely_bare(self, branch: _Branch) -> bool:
        """Whether it has no label, whatever the rest of the tree is like."""
        if branch.label is not None or not branch.items:
            return False
        if not (first := branch.first):
            return True
        like = likeness(first.text, self._language)
        is_lone_name = like is Likeness.NAME_OR_WORD and not (branch.items[1:] or branch.features)
        return like is Likeness.WORD or (is_lone_name and not first.text.isupper())

    def _label(self, branch: _Branch, mother: str, is_only_daughter: bool) -> str:
        """Take a bracket's label off its items, if it has one."""
        first = branch.first
        if branch.label is not None:
            is_repeated = (
                first is not None and first.text == branch.label and not branch.bracket.is_dotted
            )
            branch.items = branch.items[is_repeated:]
            return branch.label
        if not (first and self._is_label(first, branch, mother, is_only_daughter)):
            return ""
        del branch.items[0]
        return first.text

    def _is_label(self, first: _Leaf, branch: _Branch, mother: str, is_only_daughter: bool) -> bool:
        like, is_alone = likeness(first.text, self._language), len(branch.items) == 1
        if first.kind == "quoted":
            return not is_alone and first.text[0].isupper()
        if like is Likeness.PHRASE or projects(first.text, mother):
            return True
        if like is Likeness.WORD:
            return False
        if is_alone:  # an empty head, or a word in a bracket of its own
            under_a_head = (
                is_only_daughter and likeness(mother or "x", self._language) is not Likeness.PHRASE
            )
            return bool(branch.features) or (like is Likeness.HEAD and not under_a_head)
        if like is Likeness.HEAD:
            return True
        could_be_a_leaf = branch.is_innermost and (
            is_only_daughter or like is Likeness.NAME_OR_WORD
        )
        if first.text == "a" or (self._has_bare_brackets and (could_be_a_leaf or not mother)):
            return False
        if like is Likeness.NAME_OR_WORD and not first.text.isupper():
            self._doubted.append(repr(first.text))
        return True

    # Events

    def build(self, builder: TreeBuilder) -> None:
        """Give the builder the whole tree, from left to right."""
        (root, *after) = self._branches[0].items
        assert isinstance(root, _Branch)
        root.items += after
        waiting = [self._events(root, "", True, builder)]
        while waiting:
            if (daughter := next(waiting[-1], None)) is None:
                waiting.pop()
            else:
                waiting.append(self._events(*daughter, builder))
        if self._doubted:
            cause = "was taken for a label; if it is a word, put a label such as XP before it"
            warn(f"{some(self._doubted)} {cause}", self._place_of(root))

    def _events(
        self, branch: _Branch, mother: str, is_only_daughter: bool, builder: TreeBuilder
    ) -> Iterator[tuple[_Branch, str, bool]]:
        """Build one bracket, and yield each daughter when it is her turn."""
        if branch.is_copy:
            builder.null(f"<{' '.join(_words_in(branch, self._language))}>")
            return
        label, is_root = self._label(branch, mother, is_only_daughter), branch is self._branches[1]
        items = _without_glosses(branch, self._place_of(branch))
        # forest gives a leaf a bracket of its own, and the Penn Treebank gives the root one.
        is_leaf = bool(mother) and branch.is_innermost and (is_only_daughter or len(items) <= 1)
        only = items[0] if len(items) == 1 and isinstance(items[0], _Branch) else None
        is_wrapping = is_root and only is not None and not self._is_surely_bare(only)
        is_node = bool(label) or not (is_leaf or is_wrapping) or (is_leaf and bool(branch.features))
        if is_node:
            builder.open(label, self._place_of(branch), (*features_of(label), *branch.features))
        if not items:
            builder.null(self._nothing(branch, label, mother))
        for item in items:
            if isinstance(item, _Branch):
                yield item, label, len(items) == 1
            elif item.kind == "word" and not branch.is_innermost and _is_empty(item.text, label):
                builder.null(item.text)
            else:
                _add(item, len(items) == 1, builder)
        if is_node:
            builder.close()

    def _nothing(self, branch: _Branch, label: str, mother: str) -> str:
        """Return what stands for an empty head or landing site. An empty phrase may be a slip."""
        if branch.features:
            return f"[{', '.join(branch.features)}]"
        is_specifier = mother.endswith("P") or branch.bracket.has_options
        if branch is self._branches[1] or (is_phrasal(label, self._language) and not is_specifier):
            cause = f"{label or 'this bracket'} has no word under it; if it is silent, write ∅"
            raise ProsodyError(cause, self._place_of(branch), self._lines[branch.bracket.line - 1])
        return "∅"

    def _place_of(self, branch: _Branch) -> Place:
        line, column = branch.bracket.line, branch.bracket.column
        return self._place._replace(line=self._place.line + line - 1, column=column)


def _leaves_of(text: str) -> Iterator[_Leaf]:
    cleaned = plain(text.replace(OPEN_COMMA, ","))
    is_glued = not text.startswith(" ")
    for found in _LEAF.finditer(cleaned):
        kind, touches = (
            found.lastgroup or "",
            cleaned[found.start() - 1 : found.start()] not in (" ", "\n"),
        )
        if found[kind].strip("\u00a0 ") or kind == "line":
            yield _Leaf(kind, found[kind], touches if found.start() else is_glued)


def _without_glosses(branch: _Branch, place: Place) -> list[_Leaf | _Branch]:
    """A later line under some words is their gloss, if it is in quotes or has a feature in it."""
    lines: list[list[_Leaf | _Branch]] = [[]]
    for item in branch.items:
        if isinstance(item, _Leaf) and item.kind == "line":
            lines.append([])
        else:
            lines[-1].append(item)
    kept: list[_Leaf | _Branch] = []
    for line in lines:
        text = " ".join(item.text for item in line if isinstance(item, _Leaf))
        if kept and isinstance(kept[-1], _Leaf) and text:
            if _GLOSS.fullmatch(text) or leaves.is_feature(text):
                kept[-1] = kept[-1]._replace(features=(*kept[-1].features, text))
                line = [item for item in line if isinstance(item, _Branch)]
            else:
                warn(
                    f"{text!r} is on a line of its own, and is spoken; put a gloss in quotes", place
                )
        kept += line
    return kept


def _is_empty(leaf: str, mother: str) -> bool:
    """Whether a leaf is the bare name of its mother's head or specifier, as in `[.T' VP T ]`."""
    is_head = projects(leaf, mother) and leaf not in ("A", "I", "a")
    return is_head or leaf in ("DP", "NP", "XP", "Spec")


def _add(leaf: _Leaf, is_alone: bool, builder: TreeBuilder) -> None:
    """Quotation marks around all of a node, or around what would be silent, only say "a word"."""
    if leaf.kind == "word":
        for word in leaf.text.split("\u00a0"):
            builder.word(word, leaf.features)
    elif is_alone or leaves.is_null(leaf.text, "D", is_alone=True, under_exact_tag=False):
        for word in leaf.text.split():
            builder.word(word, leaf.features, is_spoken=True)
    else:
        for word in f'"{leaf.text}"'.split():
            builder.word(word, leaf.features)


def _words_in(branch: _Branch, language: Language) -> Iterator[str]:
    """Yield the words of a copy, without its labels."""
    waiting: list[_Leaf | _Branch] = [branch]
    while waiting:
        if isinstance(item := waiting.pop(), _Leaf):
            yield item.text.strip()
        else:
            like = likeness(item.first.text, language) if item.first else Likeness.WORD
            waiting += item.items[
                item.label is None and like in (Likeness.PHRASE, Likeness.HEAD) :
            ][::-1]
