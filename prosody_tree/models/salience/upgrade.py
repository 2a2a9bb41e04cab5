"""Turns the statements of a version 1 rule file into ones that mean the same today."""

from collections.abc import Iterator
from typing import Any

import lark

from prosody_tree.base.errors import warn
from prosody_tree.models.conditions.notation import FileText, Statement
from prosody_tree.syntax.categories import PHRASES

#: What version 1 did without being told.
_IMPLIED = ("prune_for_heads", "explain_by_numbers", "warn_of_idle_tests")


def upgraded(statements: list[Statement], text: FileText) -> list[Statement]:
    """Convert the statements of a version 1 rule file to ones that mean the same today.

    They are changed in place. The result starts with the settings that version 1 implied.
    """
    for node in _nodes(statements, "element"):
        name, labels, _ = node.children
        if labels is None and name in ("S", "any"):  # S was a variable, and `any` a rule's label
            node.children[1] = Statement("labels", [] if name == "S" else [name])
    _rename(statements, "any", "labels", "label")
    _rename(statements, "weight", "value", "fixed_number", "number_by_rate")
    for node in _nodes(statements, "starts_with", "ends_with", "has"):
        labels = node.children[1]
        for label in (label for label in labels.children if label in PHRASES):
            cause = f"in version 1 it sees words, and {label} is a constituent"
            warn(f"this test can never hold: {cause}", text.error(label, cause).place)
        labels.children = [label for label in labels.children if label not in PHRASES]
    return [*(Statement(name, []) for name in _IMPLIED), *statements]


def _nodes(statements: list[Statement], *kinds: str) -> Iterator[Any]:
    """Yield every node of the given kinds in the statements' syntax trees."""
    return (node for s in statements for node in s.iter_subtrees() if node.data in kinds)


def _rename(statements: list[Statement], name: str, *kinds: str) -> None:
    """Rename a user's label or number whose name has since become a word of the language.

    For example, `weight` becomes `own weight` in the nodes of the given kinds.
    """
    for node in _nodes(statements, *kinds):
        for k, child in enumerate(node.children):
            if isinstance(child, lark.Token) and child == name:
                node.children[k] = child.update(value=f"own {name}")
