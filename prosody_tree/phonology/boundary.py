"""Defines `Boundary`: one prosodic boundary between two words, with its strength and its reason."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, kw_only=True)
class Boundary:
    """A prosodic boundary, and the node of the tree that stands over it.

    >>> import prosody_tree
    >>> (phrasing,) = prosody_tree.phrase("The old ferry sank.", rules="bf1990")
    >>> (boundary,) = phrasing.boundaries
    >>> phrasing.text[: boundary.offset], boundary.strength, boundary.rule
    ('The old ferry', 2, 'verb_balancing')
    """

    #: Where in the sentence's text the material before the boundary ends.
    offset: int
    #: 3 for primary, 2 for secondary, 1 for tertiary.
    strength: int
    #: The salience index of the node.
    index: int
    #: The name of the rule that made the boundary.
    rule: str
    #: Why the rule applied, with its arithmetic.
    reason: str
    #: The node joins the words from `start` to `position` with those from `position` to `end`.
    position: int
    start: int
    end: int
    #: The node's place in the derivation, counting from 1.
    step: int
