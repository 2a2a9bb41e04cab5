"""Reads the rewrites of a rule: a pattern, and the groupings that it may be given."""

from typing import Any

import lark

from prosody_tree.models.salience.conditions import ExpressionReader, Scope
from prosody_tree.models.salience.notation import RuleText, tokens_of
from prosody_tree.models.salience.rules import Branch, Element
from prosody_tree.text.marks import STRENGTHS


def read_pattern(
    pattern: Any, text: RuleText, expressions: ExpressionReader, cycle: int
) -> tuple[Element, ...]:
    """Return the elements of a pattern in a rule of the given cycle."""
    elements: list[Element] = []
    for node in pattern.children:
        name, labels, optional = node.children
        if any(name == element.name for element in elements):
            raise text.error(name, f"{name} stands twice; name each, as in A:{name} B:{name}")
        if optional and node is not pattern.children[0] and node is not pattern.children[-1]:
            raise text.error(name, "only the first and last of a pattern can be optional")
        wanted = labels.children if labels else [] if _is_variable(name, text) else [name]
        elements.append(
            Element(str(name), expressions.labels(wanted, "is_a", cycle), bool(optional))
        )
    if all(element.optional for element in elements):
        cause = "a pattern needs one constituent that is not optional"
        raise text.error(next(tokens_of(pattern)), cause)
    return tuple(elements)


def _is_variable(name: str, text: RuleText) -> bool:
    """X and P0 are variables. A longer name is a label too, and so is S once rules can see it."""
    if name == "S" and text.version > 1:
        return False
    return name[0].isupper() and (len(name) == 1 or name[1:].isdigit())


def read_branch(
    branch: Any, at: lark.Token, text: RuleText, expressions: ExpressionReader, scope: Scope
) -> Branch:
    """Return a branch over the phrases of a scope. `at` is where its rewrite starts."""
    condition, grouping, label, index, cap = branch.children
    at, names = next(tokens_of(grouping), at), list(scope.phrases)
    groups = [node for node in grouping.iter_subtrees_topdown() if node.data == "group"]
    if not groups or any(len(group.children) < 2 for group in groups):
        cause = "this rule could never finish: it must join two constituents, as in (X Y)"
        raise text.error(at, cause)
    if any(len(group.children) > 2 for group in groups):
        raise text.error(at, "the tree is binary, so each bracket must hold two parts")
    if list(tokens_of(grouping)) != names:
        cause = f"a grouping must keep the pattern's parts, once and in order: {' '.join(names)}"
        raise text.error(at, cause)
    if (label or index or cap) and sum(part in groups for part in grouping.children) > 1:
        raise text.error(at, "'as', 'index' and 'at most' need a single outermost bracket")
    return Branch(
        expressions.condition(condition, scope) if condition else None,
        _written(grouping),
        tuple(str(next(tokens_of(group.children[1]))) for group in reversed(groups)),
        frozenset(str(name) for group in groups for name in tokens_of(group)),
        frozenset(map(str, label.children if label else ())),
        expressions.sum(index.children[0], scope) if index else None,
        STRENGTHS[cap.children[0]] if cap else 3,
    )


def _written(node: Any) -> str:
    if isinstance(node, lark.Token):
        return str(node)
    inside = " ".join(map(_written, node.children))
    return f"({inside})" if node.data == "group" else inside
