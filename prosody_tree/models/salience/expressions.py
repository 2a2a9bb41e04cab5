"""The conditions and sums of the rule language. Each can work itself out, and show its working."""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from prosody_tree.models.salience.phrases import Phrase
from prosody_tree.syntax.patterns import Names

#: The phrase that each name of a pattern stands for. An optional one that is absent has no entry.
Bindings = Mapping[str, Phrase]
Quantity = Callable[[Bindings], int]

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
#: Each test of a phrase's labels, and its wording when it holds and when it fails.
LABEL_TESTS: dict[str, tuple[Callable[[Phrase, Names], bool], str, str]] = {
    "is_a": (Phrase.is_a, "is", "is not"),
    "starts_with": (Phrase.starts_with, "starts with", "does not start with"),
    "ends_with": (Phrase.ends_with, "ends with", "does not end with"),
    "has": (Phrase.has, "has", "has no"),
}


def constant(value: int) -> Quantity:
    """Return a quantity that is the same whatever the phrases."""
    return lambda _: value


def measure(unit: str, name: str) -> Quantity:
    """Return the index of a phrase, or its length in a unit; an absent phrase measures 0."""

    def of(bindings: Bindings) -> int:
        if (phrase := bindings.get(name)) is None:
            return 0
        if unit == "index":
            return phrase.index
        totals = phrase.material.totals[unit]
        return totals[phrase.end] - totals[phrase.start]

    return of


@dataclass(frozen=True, slots=True)
class Sum:
    """Quantities added and subtracted, each perhaps multiplied by a number."""

    #: Each quantity with its signed factor.
    terms: Sequence[tuple[int, Quantity]]

    def __call__(self, bindings: Bindings) -> int:
        total = 0
        for factor, quantity in self.terms:
            total += factor * quantity(bindings)
        return total

    def show(self, bindings: Bindings) -> str:
        """Write the sum with each quantity's value, as in `1 + 2 × 3`."""
        shown = ""
        for factor, quantity in self.terms:
            times = "" if abs(factor) == 1 else f"{abs(factor)} × "
            shown += f" {'-' if factor < 0 else '+'} {times}{quantity(bindings)}"
        return shown[3:]


class Condition(Protocol):
    """A test of the phrases that a pattern has matched."""

    def __call__(self, bindings: Bindings) -> bool: ...

    def show(self, bindings: Bindings) -> str:
        """State the fact that makes the condition hold, or fail."""


@dataclass(frozen=True, slots=True)
class Comparison:
    """Two sums, and one of the `COMPARISONS` between them."""

    left: Sum
    sign: str
    right: Sum

    def __call__(self, bindings: Bindings) -> bool:
        return COMPARISONS[self.sign][0](self.left(bindings), self.right(bindings))

    def show(self, bindings: Bindings) -> str:
        """State the comparison with its values, and with the sign that is true of them."""
        sign = COMPARISONS[self.sign][1 if self(bindings) else 2]
        return f"{self.left.show(bindings)} {sign} {self.right.show(bindings)}"


@dataclass(frozen=True, slots=True)
class LabelTest:
    """One of the `LABEL_TESTS`, of the phrase with a name. It fails of an absent phrase."""

    name: str
    test: str
    labels: Names

    def __call__(self, bindings: Bindings) -> bool:
        phrase = bindings.get(self.name)
        return phrase is not None and LABEL_TESTS[self.test][0](phrase, self.labels)

    def show(self, bindings: Bindings) -> str:
        """Name the label that was found, or all those that were not."""
        labels = sorted(self.labels)
        test, holds, fails = LABEL_TESTS[self.test]
        if not self(bindings):
            return f"{self.name} {fails} {'|'.join(labels)}"
        found = next(label for label in labels if test(bindings[self.name], frozenset([label])))
        return f"{self.name} {holds} {found}"


@dataclass(frozen=True, slots=True)
class Negation:
    """Holds where its condition fails."""

    condition: Condition

    def __call__(self, bindings: Bindings) -> bool:
        return not self.condition(bindings)

    def show(self, bindings: Bindings) -> str:
        """State the same fact as the condition does."""
        return self.condition.show(bindings)


@dataclass(frozen=True, slots=True)
class Junction:
    """Conditions joined by `or`, which one true part decides, or by `and`, which one false."""

    conditions: Sequence[Condition]
    deciding: bool

    def __call__(self, bindings: Bindings) -> bool:
        for condition in self.conditions:
            if condition(bindings) == self.deciding:
                return self.deciding
        return not self.deciding

    def show(self, bindings: Bindings) -> str:
        """State the one fact that decides, or else all of them."""
        for condition in self.conditions:
            if condition(bindings) == self.deciding:
                return condition.show(bindings)
        return " and ".join(condition.show(bindings) for condition in self.conditions)
