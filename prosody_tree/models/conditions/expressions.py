"""The conditions and sums of the rule language. Each can be compiled, and show its working.

An expression is `local` if it looks only at where X ends and Y starts. It then has the same value
for every pair of phrases that meet at one juncture, and needs working out only once there.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from prosody_tree.models.conditions.compiler import Compiler, added
from prosody_tree.models.conditions.phrases import Phrase
from prosody_tree.syntax.patterns import Names

#: The phrase that each name of a pattern stands for. An optional one that is absent has no entry.
Bindings = Mapping[str, Phrase]

#: Each comparison in Python, and its sign when it holds and when it fails.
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
    """A test of a phrase `{0}` for labels `{1}`, and its wording if it holds and if not."""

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
    """The code for a whole number that may depend on the phrases, and how the file writes it."""

    code: Callable[[Compiler], str]
    written: str
    local: bool = False


def computed(value: Callable[[Bindings], int], written: str, local: bool = False) -> Quantity:
    """Return a quantity that a function works out."""
    return Quantity(lambda compiler: compiler.call(value), written, local)


def constant(value: int, written: str) -> Quantity:
    """Return a quantity that is the same whatever the phrases."""
    return Quantity(lambda _: f"{value:d}", written, local=True)


def measure(unit: str, name: str, written: str) -> Quantity:
    """Return the index of a phrase, or its length in a unit; an absent phrase measures 0."""

    def code(compiler: Compiler) -> str:
        phrase = compiler.phrase(name)
        totals = f"{phrase}.material.totals[{compiler.value(unit)}]"
        length = f"(totals := {totals})[{phrase}.end] - totals[{phrase}.start]"
        return f"(0 if {phrase} is None else {f'{phrase}.index' if unit == 'index' else length})"

    return Quantity(code, written)


def size(unit: str, categories: Names, place: str, name: str) -> Quantity:
    """Return the length of a constituent that is `ending`, `starting` or `around` a phrase."""

    def of(bindings: Bindings) -> int:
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
    return computed(of, written, (name, place) in AT_THE_JUNCTURE)


class Sum:
    """Quantities added and subtracted, each with its signed factor."""

    def __init__(self, terms: Sequence[tuple[int, Quantity]]) -> None:
        self._terms = terms
        self.local = all(quantity.local for _, quantity in terms)
        signs = [" - " if factor < 0 else " + " for factor, _ in terms]
        signs[0] = "- " if terms[0][0] < 0 else ""
        times = ["" if abs(factor) == 1 else f"{abs(factor)} × " for factor, _ in terms]
        self._template = "".join(f"{sign}{k}{{}}" for sign, k in zip(signs, times, strict=True))
        self.written = self._template.format(*(quantity.written for _, quantity in terms))

    def code(self, compiler: Compiler) -> str:
        """Return the code for the whole sum."""
        return added([f"{k:d} * " * (k != 1) + term.code(compiler) for k, term in self._terms])

    @cached_property
    def value(self) -> Callable[[Bindings], int]:
        """The function that works it out."""
        return (compiler := Compiler()).function(self.code(compiler))

    @cached_property
    def _quantities(self) -> Callable[[Bindings], list[int]]:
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
    """Return the `min` or the `max` of several sums."""

    def code(compiler: Compiler) -> str:
        parts = "".join(f"{part.code(compiler)}, " for part in sums)
        return f"{'min' if name == 'min' else 'max'}({parts if sums[1:] else f'[{parts}]'})"

    written = f"{name}({', '.join(part.written for part in sums)})"
    return Quantity(code, written, all(part.local for part in sums))


class Condition(ABC):
    """A test of the phrases that a pattern has matched."""

    #: Whether it looks only at the juncture of X and Y.
    local = False

    @abstractmethod
    def code(self, compiler: Compiler) -> str:
        """Return the code for whether it is true."""

    @abstractmethod
    def show(self, bindings: Bindings) -> str:
        """State the fact that makes the condition hold, or fail."""

    @cached_property
    def holds(self) -> Callable[[Bindings], bool]:
        """The function that says whether it is true of some phrases."""
        return (compiler := Compiler()).function(self.code(compiler))


class NumberTest(Condition):
    """Two sums, and one of the `COMPARISONS` between them. It shows their names or just numbers."""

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
    """One of the `PHRASE_TESTS`, of the phrase with a name. It fails of an absent phrase."""

    def __init__(self, name: str, test: str, labels: Names) -> None:
        self._name, self._test, self._labels = name, test, labels
        self.local = (name, test) in AT_THE_JUNCTURE

    def code(self, compiler: Compiler) -> str:
        phrase, labels = compiler.phrase(self._name), compiler.value(self._labels)
        return f"({phrase} is not None and {PHRASE_TESTS[self._test].code.format(phrase, labels)})"

    @cached_property
    def _of_each_label(self) -> dict[str, Condition]:
        return {x: LabelTest(self._name, self._test, frozenset([x])) for x in sorted(self._labels)}

    def show(self, bindings: Bindings) -> str:
        _, holds, fails = PHRASE_TESTS[self._test]
        if not self.holds(bindings):
            return f"{self._name} {fails} {'|'.join(self._of_each_label) or 'such a word'}"
        found = (label for label, test in self._of_each_label.items() if test.holds(bindings))
        return f"{self._name} {holds} {next(found)}"


class Within(Condition):
    """Holds where one constituent of the categories contains both X and Y."""

    def __init__(self, categories: Names) -> None:
        self._categories = categories

    def code(self, compiler: Compiler) -> str:
        left, right = compiler.phrase("X"), compiler.phrase("Y")
        brackets = f"{left}.material.brackets[{compiler.value(self._categories)}]"
        return f"({brackets}.around({left}.start, {right}.end) is not None)"

    def show(self, bindings: Bindings) -> str:
        return (
            f"{'' if self.holds(bindings) else 'not '}within {'|'.join(sorted(self._categories))}"
        )


class Given(Condition):
    """Holds where the parse came with the input, and so is no parser's guess."""

    local = True

    def code(self, compiler: Compiler) -> str:
        return "(not next(iter(bindings.values())).material.analysis.sentence.parser)"

    def show(self, bindings: Bindings) -> str:
        return "the parse is given" if self.holds(bindings) else "the parse is a parser's"


class Negation(Condition):
    """Holds where its condition fails."""

    def __init__(self, condition: Condition) -> None:
        self.condition, self.local = condition, condition.local

    def code(self, compiler: Compiler) -> str:
        return f"(not {self.condition.code(compiler)})"

    def show(self, bindings: Bindings) -> str:
        return self.condition.show(bindings)


class Named(Condition):
    """A condition that the file has given a name. It is explained by that name."""

    def __init__(self, name: str, condition: Condition) -> None:
        self._name, self.condition, self.local = name, condition, condition.local

    def code(self, compiler: Compiler) -> str:
        return self.condition.code(compiler)

    def show(self, bindings: Bindings) -> str:
        return f"{'' if self.holds(bindings) else 'not '}{self._name}"


class Junction(Condition):
    """Conditions joined by `or`, which one true part decides, or by `and`, which one false."""

    def __init__(self, conditions: Sequence[Condition], deciding: bool) -> None:
        self.conditions, self.deciding = conditions, deciding
        self.local = all(condition.local for condition in conditions)

    def code(self, compiler: Compiler) -> str:
        parts = [condition.code(compiler) for condition in self.conditions]
        return f"({(' or ' if self.deciding else ' and ').join(parts) or not self.deciding})"

    def show(self, bindings: Bindings) -> str:
        for condition in self.conditions:
            if condition.holds(bindings) == self.deciding:
                return condition.show(bindings)
        return " and ".join(condition.show(bindings) for condition in self.conditions)


def conjuncts(condition: Condition | None) -> list[Condition]:
    """Return the conditions that must all hold for this one to hold."""
    if isinstance(condition, Junction) and not condition.deciding:
        return [part for inner in condition.conditions for part in conjuncts(inner)]
    if isinstance(condition, Named):
        return conjuncts(condition.condition)
    return [condition] if condition else []
