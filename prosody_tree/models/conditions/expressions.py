"""The conditions and sums of the rule language. Each can work itself out, and show its working.

An expression is `local` if it looks only at where X ends and Y starts. It then has the same value
for every pair of phrases that meet at one juncture, and needs working out only once there.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from prosody_tree.models.conditions.phrases import Phrase
from prosody_tree.syntax.patterns import Names

#: The phrase that each name of a pattern stands for. An optional one that is absent has no entry.
Bindings = Mapping[str, Phrase]

#: Each comparison's test, and its sign when it holds and when it fails.
COMPARISONS: dict[str, tuple[Callable[[int, int], bool], str, str]] = {
    "<": (operator.lt, "<", "≥"),
    "<=": (operator.le, "≤", ">"),
    ">": (operator.gt, ">", "≤"),
    ">=": (operator.ge, "≥", "<"),
    "=": (operator.eq, "=", "≠"),
    "==": (operator.eq, "=", "≠"),
    "!=": (operator.ne, "≠", "="),
}


class PhraseTest(NamedTuple):
    """A test of a phrase's labels, and its wording when it holds and when it fails."""

    test: Callable[[Phrase, Names], bool]
    holds: str
    fails: str


PHRASE_TESTS = {
    "is_a": PhraseTest(Phrase.is_a, "is", "is not"),
    "starts_with": PhraseTest(Phrase.starts_with, "starts with", "does not start with"),
    "ends_with": PhraseTest(Phrase.ends_with, "ends with", "does not end with"),
    "has": PhraseTest(Phrase.has, "has", "has no"),
    "lies_in": PhraseTest(Phrase.lies_in, "is in", "is not in"),
    "starts_inside": PhraseTest(Phrase.starts_inside, "starts inside", "does not start inside"),
    "ends_inside": PhraseTest(Phrase.ends_inside, "ends inside", "does not end inside"),
}
_AT_THE_JUNCTURE = {("X", "ends_with"), ("Y", "starts_with"), ("X", "ending"), ("Y", "starting")}


class Quantity(NamedTuple):
    """A whole number that may depend on the phrases, and how it is written in the file."""

    value: Callable[[Bindings], int]
    written: str
    local: bool = False


def constant(value: int, written: str) -> Quantity:
    """Return a quantity that is the same whatever the phrases."""
    return Quantity(lambda _: value, written, local=True)


def measure(unit: str, name: str, written: str) -> Quantity:
    """Return the index of a phrase, or its length in a unit; an absent phrase measures 0."""

    def index(bindings: Bindings) -> int:
        return bindings[name].index if name in bindings else 0

    def length(bindings: Bindings) -> int:
        if (phrase := bindings.get(name)) is None:
            return 0
        totals = phrase.material.totals[unit]
        return totals[phrase.end] - totals[phrase.start]

    return Quantity(index if unit == "index" else length, written)


def size(unit: str, categories: Names, place: str, name: str) -> Quantity:
    """Return the length of a constituent that is `ending`, `starting` or `around` a phrase."""

    def of(bindings: Bindings) -> int:
        if (phrase := bindings.get(name)) is None:
            return 0
        brackets = phrase.material.brackets(categories)
        if place == "ending":
            span = brackets.ending.get(phrase.end)
        elif place == "starting":
            span = brackets.starting.get(phrase.start)
        else:
            span = brackets.around(phrase.start, phrase.end)
        totals = phrase.material.totals[unit]
        return totals[span[1]] - totals[span[0]] if span else 0

    written = f"{unit}({'|'.join(sorted(categories))} {place} {name})"
    return Quantity(of, written, (name, place) in _AT_THE_JUNCTURE)


class Sum:
    """Quantities added and subtracted, each with its signed factor. `value` works it out."""

    def __init__(self, terms: Sequence[tuple[int, Quantity]]) -> None:
        self._values = [(factor, quantity.value) for factor, quantity in terms]
        self.value = terms[0][1].value if [factor for factor, _ in terms] == [1] else self._total
        self.local = all(quantity.local for _, quantity in terms)
        signs = [" - " if factor < 0 else " + " for factor, _ in terms]
        signs[0] = "- " if terms[0][0] < 0 else ""
        times = ["" if abs(factor) == 1 else f"{abs(factor)} × " for factor, _ in terms]
        self._template = "".join(f"{sign}{k}{{}}" for sign, k in zip(signs, times, strict=True))
        self.written = self._template.format(*(quantity.written for _, quantity in terms))

    def _total(self, bindings: Bindings) -> int:
        total = 0
        for factor, value in self._values:
            total += factor * value(bindings)
        return total

    def arithmetic(self, bindings: Bindings) -> str:
        """Write the sum with each quantity's value, as in `1 + 2 × 3`."""
        return self._template.format(*[value(bindings) for _, value in self._values])

    def named(self, bindings: Bindings) -> str:
        """Write the sum as the file has it, with its value, as in `feet(Y) = 2`."""
        value = self.value(bindings)
        return self.written if self.written.isdigit() else f"{self.written} = {value}"


def bound(name: str, sums: Sequence[Sum]) -> Quantity:
    """Return the `min` or the `max` of several sums."""
    extreme = min if name == "min" else max
    first, *others = [part.value for part in sums]

    def of(bindings: Bindings) -> int:
        best = first(bindings)
        for value in others:
            best = extreme(best, value(bindings))
        return best

    return Quantity(
        of,
        f"{name}({', '.join(part.written for part in sums)})",
        all(part.local for part in sums),
    )


class Condition(Protocol):
    """A test of the phrases that a pattern has matched."""

    @property
    def local(self) -> bool:
        """Whether it looks only at the juncture of X and Y."""

    def holds(self, bindings: Bindings) -> bool:
        """Whether it is true of these phrases."""

    def show(self, bindings: Bindings) -> str:
        """State the fact that makes the condition hold, or fail."""


class NumberTest:
    """Two sums, and one of the `COMPARISONS` between them. It shows their names or just numbers."""

    def __init__(self, left: Sum, sign: str, right: Sum, by_numbers: bool) -> None:
        self._left, self._right = left, right
        self._test, self._holds, self._fails = COMPARISONS[sign]
        self._side = Sum.arithmetic if by_numbers else Sum.named
        self.local = left.local and right.local

    def holds(self, bindings: Bindings) -> bool:
        return self._test(self._left.value(bindings), self._right.value(bindings))

    def show(self, bindings: Bindings) -> str:
        sign = self._holds if self.holds(bindings) else self._fails
        return f"{self._side(self._left, bindings)} {sign} {self._side(self._right, bindings)}"


class LabelTest:
    """One of the `PHRASE_TESTS`, of the phrase with a name. It fails of an absent phrase."""

    def __init__(self, name: str, test: str, labels: Names) -> None:
        self._name, self._labels = name, labels
        self._test, self._holds, fails = PHRASE_TESTS[test]
        self._failure = f"{name} {fails} {'|'.join(sorted(labels)) or 'such a word'}"
        self.local = (name, test) in _AT_THE_JUNCTURE

    def holds(self, bindings: Bindings) -> bool:
        phrase = bindings.get(self._name)
        return phrase is not None and self._test(phrase, self._labels)

    def show(self, bindings: Bindings) -> str:
        if not self.holds(bindings):
            return self._failure
        phrase = bindings[self._name]
        found = (label for label in sorted(self._labels) if self._test(phrase, frozenset([label])))
        return f"{self._name} {self._holds} {next(found)}"


@dataclass(frozen=True, slots=True)
class Within:
    """Holds where one constituent of the categories contains both X and Y."""

    categories: Names
    local = False

    def holds(self, bindings: Bindings) -> bool:
        left, right = bindings["X"], bindings["Y"]
        return left.material.brackets(self.categories).around(left.start, right.end) is not None

    def show(self, bindings: Bindings) -> str:
        return f"{'' if self.holds(bindings) else 'not '}within {'|'.join(sorted(self.categories))}"


class Given:
    """Holds where the parse came with the input, and so is no parser's guess."""

    local = True

    def holds(self, bindings: Bindings) -> bool:
        return not next(iter(bindings.values())).material.analysis.sentence.parser

    def show(self, bindings: Bindings) -> str:
        return "the parse is given" if self.holds(bindings) else "the parse is a parser's"


@dataclass(frozen=True, slots=True)
class Negation:
    """Holds where its condition fails."""

    condition: Condition

    @property
    def local(self) -> bool:
        return self.condition.local

    def holds(self, bindings: Bindings) -> bool:
        return not self.condition.holds(bindings)

    def show(self, bindings: Bindings) -> str:
        return self.condition.show(bindings)


class Named:
    """A condition that the file has given a name. It is explained by that name."""

    def __init__(self, name: str, condition: Condition) -> None:
        self._name, self.condition = name, condition
        self.holds, self.local = condition.holds, condition.local

    def show(self, bindings: Bindings) -> str:
        return f"{'' if self.holds(bindings) else 'not '}{self._name}"


@dataclass(frozen=True, slots=True)
class Junction:
    """Conditions joined by `or`, which one true part decides, or by `and`, which one false."""

    conditions: Sequence[Condition]
    deciding: bool

    @property
    def local(self) -> bool:
        return all(condition.local for condition in self.conditions)

    def holds(self, bindings: Bindings) -> bool:
        for condition in self.conditions:
            if condition.holds(bindings) == self.deciding:
                return self.deciding
        return not self.deciding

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
