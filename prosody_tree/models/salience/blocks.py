"""Reads the blocks of a rule file: its rules, barriers, reasons and cut-offs."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

import lark

from prosody_tree.models.conditions.expressions import Condition, Junction, Within
from prosody_tree.models.conditions.notation import tokens_of
from prosody_tree.models.conditions.reader import ExpressionReader, Scope
from prosody_tree.models.salience.rules import (
    Barrier,
    Branch,
    CutOff,
    Element,
    Preference,
    Rewrite,
    Rule,
    RuleSet,
)
from prosody_tree.models.salience.weights import Term
from prosody_tree.syntax.patterns import Names
from prosody_tree.text.marks import STRENGTHS

WEIGHT = "weight"
#: The values of `Use.cycle` for a phrase that is tested before any rule has run, and after all.
_AT_FIRST, _AT_LAST = -1, sys.maxsize


def read_rule(
    heading: Any, lines: Sequence[Any], so_far: RuleSet, reader: ExpressionReader
) -> Rule:
    """Read a `Rule` from its heading and the lines below it.

    `so_far` holds the earlier rules, since `also` or `then` links a rule to the one before it.
    """
    rule, text = _read_heading(heading, so_far.rules, reader), reader.text
    if not lines:
        raise text.error(heading.children[1], f"rule {rule.name} has no pattern below it")
    sweep = [*(other for other in so_far.rules if other.sweep == rule.sweep), rule]
    for line in lines:
        first, earlier = next(tokens_of(line)), [r for other in sweep for r in other.rewrites]
        if any(other.division for other in sweep) or (earlier and line.data == "division"):
            cause = "'divide' builds a whole tree, so it must stand alone in its rule"
            raise text.error(first, cause)
        if line.data == "division":
            scope = _weighing_scope(dict.fromkeys("XY", rule.cycle))
            rule.division = _read_preference(line.children[1], scope, reader)
            continue
        rule.rewrites.append(_read_rewrite(line, rule.cycle, so_far.explains_by_numbers, reader))
        if earlier and bool(earlier[0].preference) != bool(rule.rewrites[-1].preference):
            raise text.error(first, "patterns that take turns must all have a 'where', or none")
    return rule


def _read_heading(heading: Any, rules: Sequence[Rule], reader: ExpressionReader) -> Rule:
    """Read a heading such as `also rule NAME within NP:` into a `Rule` with no rewrites yet.

    `also` puts it in the previous rule's sweep, and `then` in a new sweep of that rule's cycle.
    """
    link, name, within = heading.children
    inside = _read_within(within, reader)
    if link == "also" and not (rules and rules[-1].within == inside):
        raise reader.text.error(link, "'also' must follow a rule with the same 'within'")
    if link == "then" and not (rules and rules[-1].within):
        raise reader.text.error(link, "'then' must follow a rule that has a 'within'")
    cycle = rules[-1].cycle if link else len(rules)
    sweep = rules[-1].sweep if link == "also" else len(rules)
    return Rule(str(name), cycle, sweep, inside)


def _read_rewrite(line: Any, cycle: int, by_numbers: bool, reader: ExpressionReader) -> Rewrite:
    """Read a line such as `X Y if words(Y) < 3 -> (X Y)` into a `Rewrite`."""
    pattern, *nodes, where = line.children
    elements = _read_pattern(pattern, cycle, reader)
    phrases = {element.name: cycle for element in elements}
    has_juncture = [(e.name, e.optional) for e in elements[:2]] == [("X", False), ("Y", False)]
    scope = _weighing_scope(phrases) if has_juncture else Scope(phrases, {})
    scope = scope._replace(by_numbers=by_numbers)
    start = next(tokens_of(pattern))
    branches = tuple(_read_branch(branch, start, scope, reader) for branch in nodes)
    for label in (label for branch in branches for label in branch.labels):
        reader.labels.made.setdefault(label, cycle)
    return Rewrite(elements, branches, _read_preference(where, scope, reader) if where else None)


def _read_preference(node: Any, scope: Scope, reader: ExpressionReader) -> Preference:
    """Read a clause such as `where lowest words(Y)` into a `Preference`."""
    extreme, measure = node.children
    weighs = WEIGHT in map(str, tokens_of(measure))
    return Preference(str(extreme), reader.sum(measure, scope), weighs)


def _read_pattern(pattern: Any, cycle: int, reader: ExpressionReader) -> tuple[Element, ...]:
    """Read the pattern of a rewrite, such as `X? verb Y:NP`, into its elements."""
    text = reader.text
    elements: list[Element] = []
    for node in pattern.children:
        name, labels, optional = node.children
        if any(name == element.name for element in elements):
            raise text.error(
                name, f"{name} is in the pattern twice; name each, as in A:{name} B:{name}"
            )
        if optional and node is not pattern.children[0] and node is not pattern.children[-1]:
            raise text.error(name, "only the first and last of a pattern can be optional")
        implied = [] if _is_variable(name) else [name]
        wanted = labels.children if labels else implied
        elements.append(Element(str(name), reader.label_set(wanted, "is_a", cycle), bool(optional)))
    if all(element.optional for element in elements):
        cause = "a pattern needs one constituent that is not optional"
        raise text.error(next(tokens_of(pattern)), cause)
    return tuple(elements)


def _is_variable(name: str) -> bool:
    """Whether a name in a pattern is only a variable, which matches any phrase.

    `X` and `P0` are variables. A longer name such as `NP` is also a label to match, and so is `S`.
    """
    return name != "S" and name[0].isupper() and (len(name) == 1 or name[1:].isdigit())


def _read_branch(branch: Any, at: lark.Token, scope: Scope, reader: ExpressionReader) -> Branch:
    """Read and check one `if ... -> (X Y)` branch of a rewrite, with its options.

    `at` is the rewrite's first token, where an error points if the grouping is empty.
    """
    text = reader.text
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
        reader.condition(condition, scope) if condition else None,
        _grouping_text(grouping),
        tuple(str(next(tokens_of(group.children[1]))) for group in reversed(groups)),
        frozenset(str(name) for group in groups for name in tokens_of(group)),
        frozenset(map(str, label.children if label else ())),
        reader.sum(index.children[0], scope) if index else None,
        STRENGTHS[cap.children[0]] if cap else 3,
    )


def _grouping_text(node: Any) -> str:
    """Write the syntax tree of a grouping back as text, such as `(X Y) Z`."""
    if isinstance(node, lark.Token):
        return str(node)
    inside = " ".join(map(_grouping_text, node.children))
    return f"({inside})" if node.data == "group" else inside


def _weighing_scope(phrases: Mapping[str, int | None]) -> Scope:
    """Return the `Scope` of names that a rule's expression may use: `phrases`, and `weight`.

    The number `weight` is the total points of the file's reasons between the phrases X and Y.
    """
    return Scope(phrases, {WEIGHT: lambda sides: sides["Y"].material.weigher.total(sides)})


def _read_within(within: Any, reader: ExpressionReader) -> Names:
    """Return the categories of a clause such as `within NP, PP`, or none if it is absent."""
    return reader.label_set(within.children if within else (), "within")


def _confined(condition: Condition, within: Any, reader: ExpressionReader) -> Condition:
    """Return a condition with the test of a clause such as `within NP` added to it.

    With no `within` clause, the condition is returned unchanged.
    """
    if not within:
        return condition
    return Junction([Within(_read_within(within, reader)), condition], is_or=False)


def read_barrier(statement: Any, reader: ExpressionReader) -> Barrier:
    """Read a `barrier` statement into a `Barrier`, which is tested on neighbouring φ-phrases."""
    name, within, condition, exceptions, floor = statement.children
    test = reader.condition(condition, Scope(dict.fromkeys("XY", _AT_FIRST), {}))
    return Barrier(
        str(name),
        _confined(test, within, reader),
        frozenset(map(str, exceptions.children if exceptions else ())),
        STRENGTHS[floor.children[0]] if floor else 1,
    )


def read_weight(heading: Any, lines: Sequence[Any], reader: ExpressionReader) -> list[Term]:
    """Read a reason: the lines such as `+ 5 if Y is PP` below a `weight NAME:` heading."""
    name, within = heading.children
    if not lines:
        cause = f"'weight {name}:' has no line below it, such as '+ 5 if Y is PP'"
        raise reader.text.error(name, cause)
    inside = Within(_read_within(within, reader)) if within else None
    scope, terms = Scope(dict.fromkeys("XY", _AT_LAST), {}), []
    for sign, amount, condition in (line.children for line in lines):
        test = reader.condition(condition, scope) if condition else None
        terms.append(Term.of(str(name), reader.sum(amount, scope, sign), [inside, test]))
    return terms


def read_cut_off(statement: Any, reader: ExpressionReader) -> CutOff:
    """Read a line under `strengths:`, such as `primary if index >= 8`, into a `CutOff`."""
    name, strength, within, condition = statement.children
    stretches = dict.fromkeys(("before", "after", "sentence"))
    scope = _weighing_scope(dict.fromkeys(("X", "Y", "node"), _AT_LAST) | stretches)
    numbers = {**scope.numbers, "index": lambda bindings: bindings["node"].index}
    test = reader.condition(condition, scope._replace(numbers=numbers))
    return CutOff(
        str(name or ""),
        STRENGTHS[strength],
        _confined(test, within, reader),
        not {"before", "after"}.isdisjoint(tokens_of(condition)),
        (name or strength).line,
    )
