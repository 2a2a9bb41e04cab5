"""The conditions and sums of the rule language, as objects.

A `Condition` is true or false, as `Y is PP` is. A `Sum` adds up whole numbers, each of which is a
`Quantity` such as `words(X)`. Each can be compiled to Python, and can show its working.

An expression is `local` if it looks only at where X ends and Y starts. It then has the same value
for every pair of phrases that meet at one juncture, and needs working out only once there.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from prosody_tree.models.conditions.compiler import Compiler, sum_code
from prosody_tree.models.conditions.phrases import Phrase
from prosody_tree.syntax.patterns import Names

#: The phrase that each name of a pattern stands for. An optional one that is absent has no entry.
Bindings = Mapping[str, Phrase]

#: For each comparison: its Python operator, the sign shown when it holds, and that when it fails.
COMPARISONS = {
    "<": ("<", "<", "≥"),
    "<=": ("<=", "≤", ">"),
    ">": (">", ">", "≤"),
    ">=": (">=", "≥", "<"),
    "=": ("==", "=", "≠"),
    "==": ("==", "=", "≠"),
    "!=": ("!=", "≠", "="),
}


class PhraseTest(NamedTuple):
    """One kind of test of a phrase, such as `starts with`: its Python code and its wording.

    In the code, `{0}` is the phrase and `{1}` the labels. `holds` and `fails` are the words that an
    explanation uses for each result.
    """

    code: str
    holds: str
    fails: str


PHRASE_TESTS = {
    "is_a": PhraseTest("not {1}.isdisjoint({0}.labels)", "is", "is not"),
    "starts_with": PhraseTest(
        "not {1}.isdisjoint({0}.material.starting[{0}.start])", "starts with", "does not start with"
    ),
    "ends_with": PhraseTest(
        "not {1}.isdisjoint({0}.material.ending[{0}.end])", "ends with", "does not end with"
    ),
    "has": PhraseTest("{0}.has({1})", "has", "has no"),
    "lies_in": PhraseTest("{0}.lies_in({1})", "is in", "is not in"),
    "starts_inside": PhraseTest("{0}.starts_inside({1})", "starts inside", "does not start inside"),
    "ends_inside": PhraseTest("{0}.ends_inside({1})", "ends inside", "does not end inside"),
}
#: The tests and sizes that look only at where X ends and Y starts.
AT_THE_JUNCTURE = {("X", "ends_with"), ("Y", "starts_with"), ("X", "ending"), ("Y", "starting")}


class Quantity(NamedTuple):
    """One term of a sum, such as `3` or `words(X)`, whose value is a whole number.

    `code` gives its Python source, and `written` is how the file writes it.
    """

    code: Callable[[Compiler], str]
    written: str
    local: bool = False


def computed(value: Callable[[Bindings], int], written: str, local: bool = False) -> Quantity:
    """Return a quantity whose value is found by calling a Python function on the phrases."""
    return Quantity(lambda compiler: f"{compiler.value(value)}(bindings)", written, local)


def constant(value: int, written: str) -> Quantity:
    """Return a quantity that is the same whatever the phrases."""
    return Quantity(lambda _: f"{value:d}", written, local=True)


def measure(unit: str, name: str, written: str) -> Quantity:
    """Return the quantity for a term such as `words(X)` or `index(X)`.

    It is the length of the named phrase in a unit, or its index. An absent phrase measures 0.
    """

    def code(compiler: Compiler) -> str:
        phrase = compiler.phrase(name)
        totals = f"{phrase}.material.totals[{compiler.value(unit)}]"
        length = f"(totals := {totals})[{phrase}.end] - totals[{phrase}.start]"
        return f"(0 if {phrase} is None else {f'{phrase}.index' if unit == 'index' else length})"

    return Quantity(code, written)


def size(unit: str, categories: Names, place: str, name: str) -> Quantity:
    """Return the quantity for a term such as `words(NP ending X)`.

    It is the length of the largest constituent of the categories that is `ending` or `starting`
    with the named phrase, or of the smallest `around` it. With no such constituent it is 0.
    """

    def length(bindings: Bindings) -> int:
        if (phrase := bindings.get(name)) is None:
            return 0
        brackets = phrase.material.brackets[categories]
        if place == "ending":
            span = brackets.ending.get(phrase.end)
        elif place == "starting":
            span = brackets.starting.get(phrase.start)
        else:
            span = brackets.around(phrase.start, phrase.end)
        totals = phrase.material.totals[unit]
        return totals[span[1]] - totals[span[0]] if span else 0

    written = f"{unit}({'|'.join(sorted(categories))} {place} {name})"
    return computed(length, written, (name, place) in AT_THE_JUNCTURE)


class Sum:
    """An arithmetic expression such as `2 * words(X) - 1`: quantities, each with a signed
    factor.
    """

    def __init__(self, terms: Sequence[tuple[int, Quantity]]) -> None:
        self._terms = terms
        self.local = all(quantity.local for _, quantity in terms)
        signs = [" - " if factor < 0 else " + " for factor, _ in terms]
        signs[0] = "- " if terms[0][0] < 0 else ""
        times = ["" if abs(factor) == 1 else f"{abs(factor)} × " for factor, _ in terms]
        self._template = "".join(f"{sign}{k}{{}}" for sign, k in zip(signs, times, strict=True))
        self.written = self._template.format(*(quantity.written for _, quantity in terms))

    def code(self, compiler: Compiler) -> str:
        """Return the Python source that computes the sum."""
        terms = [(factor, quantity.code(compiler)) for factor, quantity in self._terms]
        return sum_code([code if factor == 1 else f"{factor:d} * {code}" for factor, code in terms])

    @cached_property
    def value(self) -> Callable[[Bindings], int]:
        """The compiled function that computes the sum for some phrases."""
        return (compiler := Compiler()).function(self.code(compiler))

    @cached_property
    def _quantities(self) -> Callable[[Bindings], list[int]]:
        """The compiled function that lists the value of each quantity in the sum, without its
        factor.
        """
        compiler = Compiler()
        return compiler.function(f"[{', '.join(term.code(compiler) for _, term in self._terms)}]")

    def arithmetic(self, bindings: Bindings) -> str:
        """Write the sum with each quantity's value, as in `1 + 2 × 3`."""
        return self._template.format(*self._quantities(bindings))

    def named(self, bindings: Bindings) -> str:
        """Write the sum as the file has it, with its value, as in `feet(Y) = 2`."""
        value = self.value(bindings)
        return self.written if self.written.isdigit() else f"{self.written} = {value}"


def bound(name: str, sums: Sequence[Sum]) -> Quantity:
    """Return the quantity for `min(...)` or `max(...)` of two or more sums."""

    def code(compiler: Compiler) -> str:
        function = "min" if name == "min" else "max"  # so that no text of the file is in the code
        return f"{function}({', '.join(part.code(compiler) for part in sums)})"

    written = f"{name}({', '.join(part.written for part in sums)})"
    return Quantity(code, written, all(part.local for part in sums))


class Condition(ABC):
    """The base class of true-or-false tests of the phrases that a pattern has matched."""

    #: Whether it looks only at the juncture of X and Y.
    local = False

    @abstractmethod
    def code(self, compiler: Compiler) -> str:
        """Return the Python source of an expression that is true where the condition holds."""

    @abstractmethod
    def show(self, bindings: Bindings) -> str:
        """State the fact that makes the condition hold, or fail."""

    @cached_property
    def holds(self) -> Callable[[Bindings], bool]:
        """The compiled function that says whether the condition is true of some phrases."""
        return (compiler := Compiler()).function(self.code(compiler))


class NumberTest(Condition):
    """A condition that compares two sums, such as `words(X) + 1 < words(Y)`.

    It is explained with the sums as the file writes them, or with `by_numbers` as `1 + 1 < 3`.
    """

    def __init__(self, left: Sum, sign: str, right: Sum, by_numbers: bool) -> None:
        self._left, self._right = left, right
        self._operator, self._holds, self._fails = COMPARISONS[sign]
        self._side = Sum.arithmetic if by_numbers else Sum.named
        self.local = left.local and right.local

    def code(self, compiler: Compiler) -> str:
        return f"({self._left.code(compiler)} {self._operator} {self._right.code(compiler)})"

    def show(self, bindings: Bindings) -> str:
        sign = self._holds if self.holds(bindings) else self._fails
        return f"{self._side(self._left, bindings)} {sign} {self._side(self._right, bindings)}"


class LabelTest(Condition):
    """A condition that tests a named phrase for some labels, such as `Y starts with verb|comma`.

    `test` is a key of `PHRASE_TESTS`. The condition is false if the phrase is absent.
    """

    def __init__(self, name: str, test: str, labels: Names) -> None:
        self._name, self._test, self._labels = name, test, labels
        self.local = (name, test) in AT_THE_JUNCTURE

    def code(self, compiler: Compiler) -> str:
        phrase, labels = compiler.phrase(self._name), compiler.value(self._labels)
        return f"({phrase} is not None and {PHRASE_TESTS[self._test].code.format(phrase, labels)})"

    @cached_property
    def _of_each_label(self) -> dict[str, Condition]:
        """The same test for each label alone, so that an explanation can name the one that
        matched.
        """
        return {x: LabelTest(self._name, self._test, frozenset([x])) for x in sorted(self._labels)}

    def show(self, bindings: Bindings) -> str:
        _, holds, fails = PHRASE_TESTS[self._test]
        if not self.holds(bindings):
            return f"{self._name} {fails} {'|'.join(self._of_each_label) or 'such a word'}"
        matching = (label for label, test in self._of_each_label.items() if test.holds(bindings))
        return f"{self._name} {holds} {next(matching)}"


class Within(Condition):
    """A condition that holds where one constituent of the given categories contains both X and
    Y.
    """

    def __init__(self, categories: Names) -> None:
        self._categories = categories

    def code(self, compiler: Compiler) -> str:
        left, right = compiler.phrase("X"), compiler.phrase("Y")
        brackets = f"{left}.material.brackets[{compiler.value(self._categories)}]"
        return f"({brackets}.around({left}.start, {right}.end) is not None)"

    def show(self, bindings: Bindings) -> str:
        fact = f"within {'|'.join(sorted(self._categories))}"
        return fact if self.holds(bindings) else f"not {fact}"


class ParseIsGiven(Condition):
    """The condition `parse is given`, which holds if the parse came with the input.

    Such a parse is no parser's guess.
    """

    local = True

    def code(self, compiler: Compiler) -> str:
        return "(not next(iter(bindings.values())).material.analysis.sentence.parser)"

    def show(self, bindings: Bindings) -> str:
        return "the parse is given" if self.holds(bindings) else "the parse is a parser's"


class Negation(Condition):
    """The condition `not ...`, which holds where another condition fails."""

    def __init__(self, condition: Condition) -> None:
        self.condition, self.local = condition, condition.local

    def code(self, compiler: Compiler) -> str:
        return f"(not {self.condition.code(compiler)})"

    def show(self, bindings: Bindings) -> str:
        return self.condition.show(bindings)


class Named(Condition):
    """A use of a condition that the file has defined under a name. Explanations show that name."""

    def __init__(self, name: str, condition: Condition) -> None:
        self._name, self.condition, self.local = name, condition, condition.local

    def code(self, compiler: Compiler) -> str:
        return self.condition.code(compiler)

    def show(self, bindings: Bindings) -> str:
        return f"{'' if self.holds(bindings) else 'not '}{self._name}"


class Junction(Condition):
    """Several conditions joined by `or` (if `is_or`) or by `and`.

    With no conditions at all, `and` is true and `or` is false.
    """

    def __init__(self, conditions: Sequence[Condition], is_or: bool) -> None:
        self.conditions, self.is_or = conditions, is_or
        self.local = all(condition.local for condition in conditions)

    def code(self, compiler: Compiler) -> str:
        parts = [condition.code(compiler) for condition in self.conditions]
        return f"({(' or ' if self.is_or else ' and ').join(parts) or not self.is_or})"

    def show(self, bindings: Bindings) -> str:
        for condition in self.conditions:
            if condition.holds(bindings) == self.is_or:
                return condition.show(bindings)
        return " and ".join(condition.show(bindings) for condition in self.conditions)


def conjuncts(condition: Condition | None) -> list[Condition]:
    """Split a condition at each `and`, into the conditions that must all hold for it to hold."""
    if isinstance(condition, Junction) and not condition.is_or:
        return [part for inner in condition.conditions for part in conjuncts(inner)]
    if isinstance(condition, Named):
        return conjuncts(condition.condition)
    return [condition] if condition else []
