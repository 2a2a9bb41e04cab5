"""Reads the conditions and sums of a rule file."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

import lark

from prosody_tree.base.errors import unknown
from prosody_tree.models.conditions import expressions
from prosody_tree.models.conditions.brackets import UNDER
from prosody_tree.models.conditions.expressions import Bindings, Condition, Quantity, Sum
from prosody_tree.models.conditions.labels import Labels, Use
from prosody_tree.models.conditions.notation import FileText
from prosody_tree.phonology.analysis import UNITS
from prosody_tree.syntax.categories import as_label
from prosody_tree.syntax.classes import plain
from prosody_tree.syntax.patterns import Names

_LENGTHS = (*UNITS, "length")
_SPELLINGS: dict[str, Callable[[str], str]] = {"WORD": plain, "FEATURE": as_label}


class Scope(NamedTuple):
    """What an expression can mention where it stands."""

    #: The phrases, each with the `Use.cycle` that says which labels it can have.
    phrases: Mapping[str, int | None]
    #: The numbers that have a name there, besides the settings.
    numbers: Mapping[str, Callable[[Bindings], int]]
    #: Whether a comparison explains itself by bare numbers, and not by what they measure.
    by_numbers: bool = False


class ExpressionReader:
    """Turns the syntax trees of one file into expressions, noting the labels that they use."""

    def __init__(self, text: FileText, labels: Labels) -> None:
        self.text, self.labels = text, labels
        self.settings: dict[str, int] = {}
        #: Each use of one of a scope's own numbers.
        self.numbers_used: list[lark.Token] = []

    def known(self, token: lark.Token, kind: str, known: Collection[str]) -> str:
        """Return a name, or refuse it if it is not among the known ones."""
        if token not in known:
            raise self.text.error(token, unknown(kind, str(token), known))
        return str(token)

    def label_set(self, tokens: Sequence[lark.Token], test: str, cycle: int | None = None) -> Names:
        """Return the labels that a test names. They are checked once the whole file is read."""
        for token in tokens:
            if token.type == "WORD" and test not in ("starts_with", "ends_with", "has"):
                cause = "a word can only follow 'starts with', 'ends with' or 'has'"
                raise self.text.error(token, cause)
        simple = [token for token in tokens if UNDER not in token and token.type != "FEATURE"]
        parts = [t.update(value=part) for t in tokens if UNDER in t for part in t.split(UNDER)]
        self.labels.uses += [Use(test, simple, cycle), Use("within", parts, cycle)]
        return frozenset(_SPELLINGS.get(token.type, str)(token) for token in tokens)

    def condition(self, node: Any, scope: Scope) -> Condition:
        """Read a condition."""
        match node.data, node.children:
            case "any_of" | "all_of", parts:
                conditions = [self.condition(part, scope) for part in parts]
                return expressions.Junction(conditions, deciding=node.data == "any_of")
            case "negation", [inner]:
                return expressions.Negation(self.condition(inner, scope))
            case "named", [name, inner]:
                return expressions.Named(str(name), self.condition(inner, scope))
            case "given", []:
                return expressions.Given()
            case "comparison", [left, sign, right]:
                sides = self.sum(left, scope), self.sum(right, scope)
                return expressions.NumberTest(sides[0], str(sign), sides[1], scope.by_numbers)
        name = self.known(node.children[0], "constituent", scope.phrases)
        wanted = self.label_set(node.children[1].children, node.data, scope.phrases[name])
        return expressions.LabelTest(name, node.data, wanted)

    def sum(self, node: Any, scope: Scope, sign: str = "+") -> Sum:
        """Read a sum, whose first term has the sign given."""
        return Sum([(factor, self.quantity(atom, scope)) for factor, atom in _terms(node, sign)])

    def quantity(self, node: Any, scope: Scope) -> Quantity:
        """Read one term of a sum."""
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
                categories = self.label_set(labels.children, "size")
                return expressions.size(str(unit), categories, str(place), str(name))
            case "bound", [name, *sums]:
                return expressions.bound(name, [self.sum(part, scope) for part in sums])
        name = node.children[0]
        if name in scope.numbers:
            self.numbers_used.append(name)
            return expressions.computed(scope.numbers[name], str(name))
        if name not in self.settings:
            cause = f"{name} is not set; write 'set {name} = 1' above, or a measure like words(X)"
            raise self.text.error(name, cause)
        return expressions.constant(self.settings[name], str(name))


def _terms(node: Any, sign: str) -> list[tuple[int, Any]]:
    terms = []
    for own_sign, term in zip([sign, *node.children[1::2]], node.children[::2], strict=True):
        factor, atom = term.children if term.data == "times" else (1, term)
        terms.append((int(f"{own_sign}{factor}"), atom))
    return terms
