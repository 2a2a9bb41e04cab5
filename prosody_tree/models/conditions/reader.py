"""Turns the syntax trees of conditions and sums into the objects of `expressions.py`."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

import lark

from prosody_tree.base.errors import unknown_name_message
from prosody_tree.models.conditions import expressions
from prosody_tree.models.conditions.brackets import UNDER
from prosody_tree.models.conditions.expressions import Bindings, Condition, Quantity, Sum
from prosody_tree.models.conditions.labels import Labels, Use
from prosody_tree.models.conditions.notation import FileText
from prosody_tree.phonology.analysis import UNITS
from prosody_tree.syntax.categories import feature_name
from prosody_tree.syntax.classes import lookup_form
from prosody_tree.syntax.patterns import Names

_LENGTHS = (*UNITS, "length")
_SPELLINGS: dict[str, Callable[[str], str]] = {"WORD": lookup_form, "FEATURE": feature_name}


class Scope(NamedTuple):
    """The names of phrases and numbers that an expression may use at its place in a file."""

    #: The phrases, each with the `Use.cycle` that says which labels it can have.
    phrases: Mapping[str, int | None]
    #: The numbers that have a name there, besides the settings.
    numbers: Mapping[str, Callable[[Bindings], int]]
    #: Whether a comparison explains itself by bare numbers, and not by what they measure.
    by_numbers: bool = False


class ExpressionReader:
    """Turns the syntax trees of one file into conditions and sums, noting the labels that they
    use.
    """

    def __init__(self, text: FileText, labels: Labels) -> None:
        self.text, self.labels = text, labels
        #: The numbers that the file has named with `set`.
        self.settings: dict[str, int] = {}
        #: Each token that named one of a scope's numbers, such as `weight` or `index`.
        self.numbers_used: list[lark.Token] = []

    def check_name(self, token: lark.Token, kind: str, allowed: Collection[str]) -> str:
        """Return a token's text if it is one of the allowed names, and otherwise raise an error.

        `kind` is what the error calls such a name, as in "unknown measure".
        """
        if token not in allowed:
            raise self.text.error(token, unknown_name_message(kind, str(token), allowed))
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
        """Turn the syntax tree of a condition into a `Condition`."""
        match node.data, node.children:
            case "any_of" | "all_of", parts:
                conditions = [self.condition(part, scope) for part in parts]
                return expressions.Junction(conditions, is_or=node.data == "any_of")
            case "negation", [inner]:
                return expressions.Negation(self.condition(inner, scope))
            case "named", [name, inner]:
                return expressions.Named(str(name), self.condition(inner, scope))
            case "given", []:
                return expressions.ParseIsGiven()
            case "comparison", [left, sign, right]:
                sides = self.sum(left, scope), self.sum(right, scope)
                return expressions.NumberTest(sides[0], str(sign), sides[1], scope.by_numbers)
        name = self.check_name(node.children[0], "constituent", scope.phrases)
        wanted = self.label_set(node.children[1].children, node.data, scope.phrases[name])
        return expressions.LabelTest(name, node.data, wanted)

    def sum(self, node: Any, scope: Scope, sign: str = "+") -> Sum:
        """Turn the syntax tree of a sum into a `Sum`, whose first term has the sign given."""
        return Sum([(factor, self.quantity(atom, scope)) for factor, atom in _terms(node, sign)])

    def quantity(self, node: Any, scope: Scope) -> Quantity:
        """Turn the syntax tree of one term of a sum, such as `words(X)`, into a `Quantity`."""
        match node.data, node.children:
            case "number", [digits]:
                return expressions.constant(int(digits), str(digits))
            case "measure", [unit, name]:
                self.check_name(unit, "measure", (*_LENGTHS, "index"))
                self.check_name(name, "constituent", scope.phrases)
                return expressions.measure(str(unit), str(name), f"{unit}({name})")
            case "size", [unit, labels, place, name]:
                self.check_name(unit, "measure", _LENGTHS)
                self.check_name(name, "constituent", scope.phrases)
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
    """Split the syntax tree of a sum into its terms, each with its signed factor.

    For example, `a - 2 * b` gives 1 with `a`, and -2 with `b`. `sign` is that of the first term.
    """
    terms = []
    for term_sign, term in zip([sign, *node.children[1::2]], node.children[::2], strict=True):
        factor, atom = term.children if term.data == "times" else (1, term)
        terms.append((int(f"{term_sign}{factor}"), atom))
    return terms
