"""Reads a rule file's barriers, weights and cut-offs, which all test the juncture of X and Y."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

from prosody_tree.models.conditions.expressions import Bindings, Condition, Junction, Within
from prosody_tree.models.conditions.notation import tokens_of
from prosody_tree.models.conditions.reader import ExpressionReader, Scope
from prosody_tree.models.salience.rules import Barrier, CutOff
from prosody_tree.models.salience.weights import Term, Weight
from prosody_tree.syntax.patterns import Names
from prosody_tree.text.marks import STRENGTHS

WEIGHT = "weight"
#: The values of `Use.cycle` for a phrase that is tested before any rule has run, and after all.
_AT_FIRST, _AT_LAST = -1, sys.maxsize


def weighing_scope(phrases: Mapping[str, int | None]) -> Scope:
    """Return a scope in which expressions may use these phrases and the number `weight`.

    That number is the sum of the file's weights at the juncture of X and Y.
    """
    return Scope(phrases, {WEIGHT: _weight})


def _weight(bindings: Bindings) -> int:
    """Return the sum of the rule file's weights at the juncture of X and Y."""
    return bindings["Y"].material.weigher.total(bindings)


def read_within(within: Any, reader: ExpressionReader) -> Names:
    """Return the categories of a clause such as `within NP, PP`, or none if it is absent."""
    return reader.label_set(within.children if within else (), "within")


def _confined(condition: Condition, within: Any, reader: ExpressionReader) -> Condition:
    """Limit a condition to the constituents that a `within` clause names, if there is one."""
    if not within:
        return condition
    return Junction([Within(read_within(within, reader)), condition], is_or=False)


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


def read_weight(heading: Any, lines: Sequence[Any], reader: ExpressionReader) -> Weight:
    """Read a `weight NAME:` heading and the lines below it, such as `+ 5 if Y is PP`."""
    name, within = heading.children
    if not lines:
        cause = f"weight {name} has no line below it, such as '+ 5 if Y is PP'"
        raise reader.text.error(name, cause)
    inside = Within(read_within(within, reader)) if within else None
    scope, terms = Scope(dict.fromkeys("XY", _AT_LAST), {}), []
    for sign, amount, condition in (line.children for line in lines):
        test = reader.condition(condition, scope) if condition else None
        terms.append(Term.of(str(name), reader.sum(amount, scope, sign), [inside, test]))
    return Weight(str(name), terms)


def read_cut_off(statement: Any, reader: ExpressionReader) -> CutOff:
    """Read a line under `strengths:`, such as `primary if index >= 8`, into a `CutOff`."""
    name, strength, within, condition = statement.children
    stretches = dict.fromkeys(("before", "after", "sentence"))
    scope = weighing_scope(dict.fromkeys(("X", "Y", "node"), _AT_LAST) | stretches)
    numbers = {**scope.numbers, "index": lambda bindings: bindings["node"].index}
    test = reader.condition(condition, scope._replace(numbers=numbers))
    return CutOff(
        str(name or ""),
        STRENGTHS[strength],
        _confined(test, within, reader),
        not {"before", "after"}.isdisjoint(tokens_of(condition)),
        (name or strength).line,
    )
