"""Reads the conditions and sums of a rule file."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

import lark

from prosody_tree.base.errors import unknown
from prosody_tree.models.salience import expressions
from prosody_tree.models.salience.brackets import UNDER
from prosody_tree.models.salience.expressions import Bindings, Condition, Quantity, Sum
from prosody_tree.models.salience.labels import Fault, Labels, Use
from prosody_tree.models.salience.notation import RuleText
from prosody_tree.phonology.analysis import UNITS
from prosody_tree.syntax.classes import plain
from prosody_tree.syntax.patterns import Names

_LENGTHS = (*UNITS, "length")


class Scope(NamedTuple):
    """What an expression can mention where it stands."""

    #: The phrases, each with the `Use.cycle` that says which labels it can have.
    phrases: Mapping[str, int | None]
    #: The numbers that have a name there, besides the settings.
    numbers: Mapping[str, Callable[[Bindings], int]]
    #: Whether a comparison explains itself by names, or by bare numbers as version 1 did.
    named: bool = True


class ExpressionReader:
    """Turns the syntax trees of one file into expressions, noting the labels that they use."""

    def __init__(self, text: RuleText, labels: Labels) -> None:
        self._text, self._labels = text, labels
        self.settings: dict[str, int] = {}
        #: The comparisons that no sentence could satisfy.
        self.faults: list[Fault] = []

    def known(self, token: lark.Token, kind: str, known: Collection[str]) -> str:
        """Return a name, or refuse it if it is not among the known ones."""
        if token not in known:
            raise self._text.error(token, unknown(kind, str(token), known))
        return str(token)

    def labels(self, tokens: Sequence[lark.Token], test: str, cycle: int | None = None) -> Names:
        """Return the labels that a test names. They are checked once the whole file is read."""
        for token in tokens:
            if token.type == "WORD" and test not in ("starts_with", "ends_with", "has"):
                cause = "a word can only follow 'starts with', 'ends with' or 'has'"
                raise self._text.error(token, cause)
        simple = [token for token in tokens if UNDER not in token]
        parts = [t.update(value=part) for t in tokens if UNDER in t for part in t.split(UNDER)]
        self._labels.uses += [Use(test, simple, cycle), Use("within", parts, cycle)]
        return frozenset(plain(t) if t.type == "WORD" else str(t) for t in tokens)

    def condition(self, node: Any, scope: Scope) -> Condition:
        """Read a condition."""
        match node.data, node.children:
            case "any_of" | "all_of", parts:
                conditions = [self.condition(part, scope) for part in parts]
                return expressions.Junction(conditions, deciding=node.data == "any_of")
            case "negation", [inner]:
                return expressions.Negation(self.condition(inner, scope))
            case "given", []:
                return expressions.Given()
            case "comparison", [left, sign, right]:
                self._check_possible(left, sign, right)
                sides = self.sum(left, scope), self.sum(right, scope)
                return expressions.NumberTest(sides[0], str(sign), sides[1], scope.named)
        name = self.known(node.children[0], "constituent", scope.phrases)
        wanted = self.labels(node.children[1].children, node.data, scope.phrases[name])
        return expressions.LabelTest(name, node.data, wanted)

    def sum(self, node: Any, scope: Scope, sign: str = "+") -> Sum:
        """Read a sum, whose first term has the sign given."""
        return Sum([(factor, self._quantity(atom, scope)) for factor, atom in _terms(node, sign)])

    def _quantity(self, node: Any, scope: Scope) -> Quantity:
        match node.data, node.children:
            case "number", [digits]:
                return expressions.constant(int(digits), str(digits))
            case "measure", [unit, name]:
                self.known(unit, "measure", (*_LENGTHS, "index"))
                self.known(name, "constituent", scope.phrases)
                return expressions.measure(str(unit), str(name), f"{unit}({name})")
            case "size", [unit, labels, place, name]:
                self.known(unit, "measure", _LENGTHS)
                self.known(name, "constituent", scope.phrases)
                categories = self.labels(labels.children, "size")
                return expressions.size(str(unit), categories, str(place), str(name))
            case "bound", [name, *sums]:
                return expressions.bound(name, [self.sum(part, scope) for part in sums])
        name = node.children[0]
        if name in scope.numbers:
            return Quantity(scope.numbers[name], str(name))
        if name not in self.settings:
            cause = f"{name} is not set; write 'set {name} = 1' above, or a measure like words(X)"
            raise self._text.error(name, cause)
        return expressions.constant(self.settings[name], str(name))

    def _check_possible(self, left: Any, sign: lark.Token, right: Any) -> None:
        """Note a comparison that fails whatever the lengths, such as `words(X) < 0`."""
        (low, high), (other_low, other_high) = _range(left), _range(right)
        least, most = low - other_high, high - other_low
        test = expressions.COMPARISONS[sign][0]
        differences = [
            d for d in (-1, 0, 1) if max(min(least, 1), -1) <= d <= min(max(most, -1), 1)
        ]
        if not any(test(difference, 0) for difference in differences):
            self.faults.append(Fault(sign, "this test can never hold, whatever the lengths"))


def _terms(node: Any, sign: str) -> list[tuple[int, Any]]:
    terms = []
    for own_sign, term in zip([sign, *node.children[1::2]], node.children[::2], strict=True):
        factor, atom = term.children if term.data == "times" else (1, term)
        terms.append((int(f"{own_sign}{factor}"), atom))
    return terms


def _range(node: Any) -> tuple[float, float]:
    """Return the least and the most that a sum could be. A name could stand for any number."""
    least = most = 0.0
    for factor, atom in _terms(node, "+"):
        ends: tuple[float, float] = (-math.inf, math.inf)
        if atom.data == "number":
            ends = (int(atom.children[0]),) * 2
        elif atom.data in ("measure", "size"):
            ends = (0, math.inf)
        if factor:
            least += min(factor * end for end in ends)
            most += max(factor * end for end in ends)
    return least, most
