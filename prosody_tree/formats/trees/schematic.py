"""Recognises a schematic tree, in which letters and category names stand for the words.

    [VP V [NP N] [NP N]]        [XP a [XP b [XP c]]]        [[A B] C]

In a tree of real words, a lone `V` or `e` is an empty category. In a schematic tree it is a word.
"""

from collections.abc import Iterable

from prosody_tree.base.language import Language
from prosody_tree.formats.trees import leaves
from prosody_tree.formats.trees.labels import Likeness, is_symbol, likeness, projects


class Schema:
    """Decides which symbols stand for words in a schematic tree, such as `[VP V [NP N]]`.

    It is built from all the labels and leaves of one tree.

    If the tree has any real word, `is_schematic` is False, and so is the result of every method.
    """

    def __init__(self, texts: Iterable[str], language: Language) -> None:
        self._language = language
        names = {leaves.split_marks(text)[0] for text in texts if not leaves.is_trace(text)}
        self.is_schematic = all(self._is_name(n) or leaves.is_feature(n) for n in names)
        letters = {name for name in names if name.islower() and is_symbol(name)}
        self._has_letters = bool(letters - {"v"})
        self._spells_t = "s" in letters  # so the `t` after it is no trace
        has_phrase = any(likeness(name, language) is Likeness.PHRASE for name in names)
        self._has_labels = has_phrase or bool(letters and names - letters)

    def _is_name(self, text: str) -> bool:
        """Return whether a text is a letter or the name of a category, and so no real word."""
        return is_symbol(text) or likeness(text, self._language) in (Likeness.PHRASE, Likeness.HEAD)

    def is_word(self, leaf: str) -> bool:
        """Return whether a leaf is a symbol that stands for a word."""
        if not self.is_schematic:
            return False
        if leaves.is_trace(leaf):
            return leaf == "t" and self._spells_t
        return self._is_name(leaves.split_marks(leaf)[0])

    def is_no_label(self, first: str, mother: str) -> bool:
        """Return whether a symbol at the start of a bracket is a word, as in `[XP a [c d]]`."""
        is_letter = first.islower() and not projects(first, mother)
        return self.is_word(first) and is_symbol(first) and (is_letter or not self._has_labels)

    def fills(self, label: str) -> bool:
        """Return whether an empty bracket stands for a word, as both do in `[VP [V] [NP]]`.

        It does not in a tree whose words are small letters, such as `[TP [T] [VP a]]`.
        """
        return bool(label) and self.is_word(label) and not self._has_letters
