"""Interprets the brackets of a typed tree as labels, words, features and unspoken copies.

A typed tree is one that a person wrote, by hand or for a drawing tool. `square_brackets.py` finds
its brackets, and this module gives their meaning to a `TreeBuilder`.
"""

from collections.abc import Iterator

from prosody_tree.base.errors import Place, ProsodyError, list_a_few, warn
from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.formats.trees import features, leaves
from prosody_tree.formats.trees.branches import (
    Leaf,
    TypedBracket,
    leaves_of,
    without_glosses,
    words_in,
)
from prosody_tree.formats.trees.builder import TreeBuilder
from prosody_tree.formats.trees.labels import Likeness, features_of, is_phrasal, likeness, projects
from prosody_tree.formats.trees.schematic import Schema
from prosody_tree.formats.trees.square_brackets import BARE_COMMA, Bracket
from prosody_tree.formats.trees.typography import strip_markup
from prosody_tree.syntax import categories

#: A subscript, a superscript or qtree's full stop, with its text: `_NP`, `^{F}` or `.NP`. It may
#: touch a closing bracket or stand at the start of a bracket.
_MARKER = regex(r"[_^]\{(.+)\}|[_^.]([^\W_].*)")


class TypedTree:
    """Works out the labels, words and features of one tree that a person typed in brackets.

    `whole` is the result of `square_brackets.parse`. `place` is where the tree starts, and `lines`
    are its text; both are for messages. `is_forest` says that the tree is for LaTeX's forest
    package.
    """

    def __init__(
        self, whole: Bracket, language: Language, place: Place, lines: list[str], is_forest: bool
    ) -> None:
        self._language, self._place, self._lines = language, place, lines
        self._is_forest, self._doubtful_labels = is_forest, list[str]()
        self._takes_any_feature = not is_forest and features.has_bare_words(whole)
        #: Every bracket, mothers first. Item 0 is the extra outer bracket, and item 1 the root.
        self._branches = [TypedBracket(whole)]
        for branch in self._branches:  # grows as it goes
            self._split_into_items(branch)
        for branch in self._branches:
            self._attach_marks(branch)
        texts = [leaf.text for b in self._branches for leaf in b.leaves if leaf.kind != "line"]
        self._schema = Schema([*texts, *(b.label for b in self._branches if b.label)], language)
        is_forest |= any(branch.bracket.has_options for branch in self._branches)
        self._has_unlabelled = is_forest or any(map(self._is_surely_unlabelled, self._branches[2:]))

    # From text to leaves

    def _split_into_items(self, branch: TypedBracket) -> None:
        """Fill a branch's items with the leaves, features and daughter branches in its bracket."""
        for k, part in enumerate(branch.bracket.parts):
            if isinstance(part, str):
                branch.items += leaves_of(self._without_options(part, branch) if k == 0 else part)
            elif feature := self._as_feature(part, branch, k):
                branch.items.append(Leaf("feature", feature, part.is_glued))
            else:
                branch.items.append(daughter := TypedBracket(part))
                self._branches.append(daughter)

    def _without_options(self, text: str, branch: TypedBracket) -> str:
        """Return the first text in a bracket without any options for forest, such as `, roof`.

        In a forest tree, a comma starts the options. In any other tree it does so only straight
        after a phrase's label.
        """
        before, comma, _ = text.partition(BARE_COMMA)
        words = strip_markup(before).split()
        after_label = len(words) == 1 and likeness(words[0], self._language) is Likeness.PHRASE
        if comma and (self._is_forest or (after_label and not before.endswith(" "))):
            branch.bracket.has_options = True
            return before
        return text

    def _as_feature(self, bracket: Bracket, mother: TypedBracket, index: int) -> str:
        """Return a bracket's text if it is a feature such as `[+wh]`, or else the empty string.

        A feature with no sign, such as `[past]`, could be a word. It counts only if it touches
        what precedes it, in a node that has something else in it besides its label. The bracket is
        at `index` among its mother's parts.
        """
        if bracket.is_dotted or mother is self._branches[0] or len(bracket.parts) != 1:
            return ""
        if not isinstance(part := bracket.parts[0], str):
            return ""
        text = strip_markup(part.replace(BARE_COMMA, ",")).strip()
        has_neighbours = len(mother.items) > 1 or len(mother.bracket.parts) > 2
        is_attached = bracket.is_glued and has_neighbours
        if leaves.is_feature_bracket(text) or (is_attached and leaves.is_feature(text.upper())):
            return text
        return text if is_attached and self._is_unknown_feature(text, mother, index) else ""

    def _is_unknown_feature(self, text: str, mother: TypedBracket, index: int) -> bool:
        """Return whether an attached bracket is a feature, though we do not know its name.

        It must touch a label, or a word under a label. If it could be a word, as `saw` could in
        `[VP[saw] [NP Ida]]`, there is a warning.
        """
        if not (self._takes_any_feature and mother.first and isinstance(mother.items[-1], Leaf)):
            return False
        label = mother.first.text.lstrip("_")
        is_labelled = bool(label) and likeness(label, self._language) is not Likeness.WORD
        if not (is_labelled and features.could_be_features(text, label, self._language)):
            return False
        following = mother.bracket.parts[index + 1 :]
        before_a_word = any(isinstance(part, str) for part in following)
        on_the_label = all(item.kind == "feature" for item in mother.leaves[1:])
        if features.could_be_a_word(text) and not (on_the_label and before_a_word):
            if following and isinstance(following[0], Bracket) and following[0].is_glued:
                return False  # all the brackets touch, as in `[VP[saw][NP Ida]]`
            advice = f"if it is a word, put a space before its bracket, and if not, write [+{text}]"
            warn(f"{text!r} was taken for a feature; {advice}", self._place_of(mother))
        return True

    def _attach_marks(self, branch: TypedBracket) -> None:
        """Move each feature and mark in a branch onto the word or bracket that it belongs to.

        This also sets the branch's label where the notation shows it, as in `[.NP` and `[_NP`, and
        marks a daughter after `<` as a copy.
        """
        kept: list[Leaf | TypedBracket] = []
        for item in branch.items:
            before = kept[-1] if kept else None
            if isinstance(item, TypedBracket):
                if isinstance(before, Leaf) and before.text in ("<", "⟨"):
                    item.is_copy = True
                    kept.pop()
                kept.append(item)
            elif isinstance(before, TypedBracket) and self._attach_suffix(before, item):
                continue
            elif item.kind != "feature":
                kept.append(item)
            elif isinstance(before, Leaf) and item.is_glued and (len(kept) > 1 or branch.label):
                marks = (*before.features, *features.split_features(item.text))
                kept[-1] = before._replace(features=marks)
            else:
                branch.features += features.split_features(item.text)
        branch.items = kept
        if (first := branch.first) and branch is not self._branches[0]:
            marker = _MARKER.fullmatch(first.text)
            if branch.bracket.is_dotted or (marker and first.text[0] == "_"):
                branch.label = (marker[1] or marker[2]) if marker else first.text
                del kept[0]
        if branch.bracket.is_dotted:
            self._split_stacked_leaves(branch)

    def _split_stacked_leaves(self, branch: TypedBracket) -> None:
        r"""Turn each qtree leaf such as `V\\parlato` into a branch with a label and a word."""
        for k in reversed(range(len(branch.items) - 2)):
            match branch.items[k : k + 3]:
                case [Leaf("word", label), Leaf("line"), Leaf("word") as word]:
                    if likeness(label, self._language) in (Likeness.PHRASE, Likeness.HEAD):
                        branch.items[k : k + 3] = [TypedBracket(branch.bracket, [word], label)]

    def _attach_suffix(self, branch: TypedBracket, after: Leaf) -> bool:
        """Make the text that touches a closing bracket into that bracket's label or feature.

        The text is a feature in `]F` and a label in `]_NP`. The result is False for an ordinary
        word, which is not attached.
        """
        if not after.is_glued:
            return False
        if after.kind == "feature":
            branch.features += features.split_features(after.text)
            return True
        if branch.is_copy and after.text[0] in ">⟩":
            return True
        marker = _MARKER.fullmatch(after.text)
        mark = (marker[1] or marker[2]) if marker else after.text
        if likeness(mark, self._language) is Likeness.PHRASE or (marker and after.text[0] == "."):
            branch.label = mark
        elif marker or (mark[0].isupper() and leaves.is_feature(mark.upper())):
            branch.features.append(mark)
        else:
            return False
        return True

    # Labels

    def _is_surely_unlabelled(self, branch: TypedBracket) -> bool:
        """Return whether a bracket clearly has no label, whatever the rest of the tree is like."""
        if branch.label is not None or not branch.items:
            return False
        if not (first := branch.first):
            return True
        like = likeness(first.text, self._language)
        if like is Likeness.NAME_OR_WORD:
            return len(branch.items) == 1 and not branch.features and not first.text.isupper()
        return like is Likeness.WORD

    def _take_label(self, branch: TypedBracket, mother: str, is_only_daughter: bool) -> str:
        """Return a bracket's label, or the empty string, and remove the label from its items."""
        first = branch.first
        if branch.label is not None:
            if first and first.text == branch.label and not branch.bracket.is_dotted:
                del branch.items[0]  # the label is written twice, as in `[NP the boat]_NP`
            return branch.label
        if not (first and self._is_label(first, branch, mother, is_only_daughter)):
            return ""
        del branch.items[0]
        return first.text

    def _is_label(
        self, first: Leaf, branch: TypedBracket, mother: str, is_only_daughter: bool
    ) -> bool:
        """Return whether the first leaf in a bracket is the bracket's label, and not a spoken word.

        `mother` is the label of the bracket above. A doubtful label, such as `Agent` in `[Agent
        Ida]`, is noted for a warning.
        """
        like, is_alone = likeness(first.text, self._language), len(branch.items) == 1
        if first.kind == "quoted":
            return not is_alone and first.text[0].isupper()
        if self._schema.is_no_label(first.text, mother):
            return False
        if like is Likeness.PHRASE or projects(first.text, mother):
            return True
        if like is Likeness.WORD:
            return False
        if is_alone:  # an empty head, or a word in a bracket of its own
            under_a_phrase = likeness(mother or "x", self._language) is Likeness.PHRASE
            under_a_head = is_only_daughter and not under_a_phrase
            return bool(branch.features) or (like is Likeness.HEAD and not under_a_head)
        if like is Likeness.HEAD:
            return True
        could_be_a_word = is_only_daughter or like is Likeness.NAME_OR_WORD
        could_be_a_leaf = branch.is_innermost and could_be_a_word
        if first.text == "a" or (self._has_unlabelled and (could_be_a_leaf or not mother)):
            return False
        if like is Likeness.NAME_OR_WORD and not first.text.isupper():
            self._doubtful_labels.append(repr(first.text))
        return True

    # Building the sentence

    def build(self, builder: TreeBuilder) -> None:
        """Give a `TreeBuilder` every node and leaf of the tree, and warn of any doubtful labels."""
        (root, *after) = self._branches[0].items
        assert isinstance(root, TypedBracket)
        root.items += after
        waiting = [self._build_branch(root, "", True, builder)]
        while waiting:
            if (daughter := next(waiting[-1], None)) is None:
                waiting.pop()
            else:
                waiting.append(self._build_branch(*daughter, builder))
        if self._doubtful_labels:
            cause = "was taken for a label; if it is a word, put a label such as XP before it"
            warn(f"{list_a_few(self._doubtful_labels)} {cause}", self._place_of(root))

    def _build_branch(
        self, branch: TypedBracket, mother: str, is_only_daughter: bool, builder: TreeBuilder
    ) -> Iterator[tuple[TypedBracket, str, bool]]:
        """Give the builder one bracket's node and leaves, and yield each inner bracket in its turn.

        The caller builds that inner bracket before it resumes this generator, so nothing recurses.
        Each item has the first three arguments for the inner bracket's own call.
        """
        if branch.is_copy:
            builder.add_null(f"<{' '.join(words_in(branch, self._language))}>")
            return
        label = self._take_label(branch, mother, is_only_daughter)
        items = without_glosses(branch, self._place_of(branch))
        # forest gives a leaf a bracket of its own, and the Penn Treebank gives the root one.
        is_leaf = bool(mother) and branch.is_innermost and (is_only_daughter or len(items) <= 1)
        only = items[0] if len(items) == 1 and isinstance(items[0], TypedBracket) else None
        is_wrapping = branch is self._branches[1] and only and not self._is_surely_unlabelled(only)
        is_node = bool(label) or not (is_leaf or is_wrapping) or (is_leaf and bool(branch.features))
        if is_node:
            builder.open(label, self._place_of(branch), (*features_of(label), *branch.features))
        if not items:
            self._fill_empty_node(branch, label, mother, builder)
        for item in items:
            if isinstance(item, TypedBracket):
                yield item, label, len(items) == 1
            elif self._schema.is_word(item.text):
                builder.add_symbol(item.text, item.features)
            elif item.kind == "word" and not branch.is_innermost and _is_position(item.text, label):
                builder.add_null(item.text, guessed_from=item.text)
            else:
                _add_leaf(item, label, len(items) == 1, builder)
        if is_node:
            builder.close()

    def _fill_empty_node(
        self, branch: TypedBracket, label: str, mother: str, builder: TreeBuilder
    ) -> None:
        """Give the builder the leaf of a bracket that has only a label, such as `[T]`.

        The leaf is the node's features or `∅`, except that in a schematic tree it is a word. An
        empty root is an error. So is an empty phrase that is not a specifier, since it may be a
        slip.
        """
        is_root = branch is self._branches[1]
        is_specifier = mother.endswith("P") or branch.bracket.has_options
        if self._schema.fills(label) and not is_root:
            builder.add_symbol(categories.bare_label(label))
        elif branch.features:
            builder.add_null(f"[{', '.join(branch.features)}]")
        elif is_root or (is_phrasal(label, self._language) and not is_specifier):
            cause = f"{label or 'this bracket'} has no word under it; if it is silent, write ∅"
            raise ProsodyError(cause, self._place_of(branch), self._lines[branch.bracket.line - 1])
        else:
            builder.add_null("∅", guessed_from=label)

    def _place_of(self, branch: TypedBracket) -> Place:
        """Return the file, line and column of a branch's opening bracket."""
        line, column = branch.bracket.line, branch.bracket.column
        return self._place._replace(line=self._place.line + line - 1, column=column)


def _is_position(leaf: str, mother: str) -> bool:
    """Return whether a leaf only names an empty head or specifier, as `T` does in `[.T' VP T ]`."""
    is_head = projects(leaf, mother) and leaf not in ("A", "I", "a")
    return is_head or leaf in ("DP", "NP", "XP", "Spec")


def _add_leaf(leaf: Leaf, mother: str, is_alone: bool, builder: TreeBuilder) -> None:
    """Give the builder the words of one leaf, with or without the double quotes around them.

    Quotes around all of a node, or around what would otherwise be silent, only say that the text is
    spoken. They are dropped, as in `[DP "pro"]`. Any other quotes are part of the text. `mother` is
    the label of the node.
    """
    if leaf.kind == "word":
        for word in leaf.text.split("\u00a0"):
            builder.add_word(word, leaf.features)
    elif is_alone or _is_position(leaf.text, mother) or leaves.is_null(leaf.text, "D", True, False):
        for word in leaf.text.split():
            builder.add_word(word, leaf.features, is_spoken=True)
    else:
        for word in f'"{leaf.text}"'.split():
            builder.add_word(word, leaf.features)
