"""Turns the syntax tree of a constraint's definition into a `Constraint`."""

from collections.abc import Callable, Sequence
from typing import Any

from prosody_tree.models.conditions import expressions
from prosody_tree.models.conditions.compiler import Compiler
from prosody_tree.models.conditions.expressions import Bindings, Condition, Quantity
from prosody_tree.models.conditions.notation import tokens_of
from prosody_tree.models.conditions.reader import ExpressionReader, Scope
from prosody_tree.models.optimality.constraints import (
    DIRECTLY_IN,
    IS,
    JUNCTURE,
    MATCHES,
    RELATIONS,
    SINCE,
    SISTERS,
    UNBOUNDED,
    XP,
    Constraint,
    Link,
    Sort,
    Tally,
)
from prosody_tree.models.optimality.syntactic_input import Locus
from prosody_tree.phonology.structure import IOTA, LEVELS, OMEGA, PHI, WORD
from prosody_tree.syntax.patterns import Names
from prosody_tree.text.marks import BREAK

_NOUNS = {"omega": OMEGA, "phi": PHI, "iota": IOTA}
_NESTING = {"maximal", "minimal", "nonmaximal", "nonminimal"}
#: The adjectives that go with each noun. The empty noun is that of `X is minimal`.
_ADJECTIVES = {
    XP: {"lexical", "overt", *_NESTING},
    WORD: {"content", "function"},
    **dict.fromkeys([PHI, OMEGA, ""], _NESTING),
}
#: The measures that only a candidate's units have.
_SIZES = ("daughters", "omegas")


class _CandidateTest(Condition):
    """A condition that tests what the candidate has at a locus, such as `break` or `first`.

    It applies a Python function to the locus with a given name.
    """

    def __init__(self, name: str, test: Callable[[Locus], bool]) -> None:
        self._name, self._test = name, test

    def code(self, compiler: Compiler) -> str:
        return f"{compiler.value(self._test)}({compiler.phrase(self._name)})"

    def show(self, bindings: Bindings) -> str:
        return str(self.holds(bindings))


def _locus(bindings: Bindings, name: str) -> Locus:
    """Return the `Locus` that a name such as `it` or `Y` stands for."""
    locus = bindings[name]
    assert isinstance(locus, Locus)
    return locus


def _count_since(locus: Locus, link_number: int, labels: Names) -> int:
    """Count the tokens with some labels, from the position that a link gives up to a locus."""
    start = locus.linked[link_number]
    return locus.material.stretch(start, locus.start).count(labels) if start < locus.start else 0


class ConstraintReader(ExpressionReader):
    """Turns the syntax trees of a ranking file into constraints.

    It extends the shared language of conditions with tests of the candidate, such as `break`,
    `daughters(it)` and `it matches a phi`.
    """

    def constraint(self, name: Any, lines: Sequence[Any]) -> Constraint:
        """Read one constraint from its name and the lines below its heading."""
        self._label_tests: list[tuple[str, ...]] = []
        words = {str(x.data): x.children[0].strip('"') for x in lines if x.data != "tally"}
        if not (tallies := tuple(self._read_tally(line) for line in lines if line.data == "tally")):
            cause = f"{name} counts nothing; add an indented line such as 'one for each phi'"
            raise self.text.error(name, cause)
        meaning, source = words.get("means", ""), words.get("after", "")
        tests, printed = tuple(self._label_tests), words.get("printed", "").strip()
        return Constraint(name.lower(), meaning, source, tallies, tests, printed)

    def label_set(self, tokens: Sequence[Any], test: str, cycle: int | None = None) -> Names:
        """Return the labels that a test names, and note them for the current constraint."""
        self._label_tests.append(tuple(map(str, tokens)))
        return super().label_set(tokens, test, cycle)

    def _read_tally(self, line: Any) -> Tally:
        """Read a line such as `one for each phi if words(it) < 2` into a `Tally`.

        While the line's expressions are read, attributes of the reader note what they look at.
        """
        *amount, subject, word, test = line.children
        self._links: list[Link] = []
        self._most, self._bound = dict.fromkeys(_SIZES, 0), UNBOUNDED
        self._sees_text = self._sees_first = self._sees_whole_sisters = False
        self._subject, mothers = self._read_subject(subject)
        scope = Scope({"X": 0, "Y": 0} if self._subject.is_pair else {"it": 0}, {})
        if self._subject.noun in (SISTERS, JUNCTURE):
            scope = scope._replace(numbers={"strength": lambda b: _locus(b, "Y").strength})
        size = self.sum(amount[0], scope) if amount else None
        condition = self.condition(test, scope) if test else None
        if condition and word == "unless":
            condition = expressions.Negation(condition)
        if mothers and self._subject.noun == WORD:  # a word is counted from the side of the input
            tests = [self._test_of(Link("it", DIRECTLY_IN, mother)) for mother in mothers]
            both = expressions.Junction(tests, is_or=True), condition
            condition, mothers = expressions.Junction(list(filter(None, both)), is_or=False), ()
        return Tally(
            self._subject,
            mothers,
            size,
            condition,
            tuple(self._links),
            self._most["daughters"],
            self._most["omegas"],
            self._sees_text,
            self._sees_first,
            self._sees_whole_sisters,
        )

    def _read_subject(self, node: Any) -> tuple[Sort, tuple[Sort, ...]]:
        """Read what follows `for each`: the sort that is counted, and those of its mother."""
        if node.data == "each":
            subject, within = self._read_sort(node.children[0]), node.children[1]
        else:
            subject = Sort(str(node.data))
            within = node.children[0] if subject.noun == SISTERS else None
        mothers = tuple(map(self._read_sort, within.children)) if within else ()
        has_no_mother = subject.is_syntactic and subject.noun != WORD
        if any(has_no_mother or mother.is_syntactic for mother in mothers):
            cause = "only an omega, a phi or an iota has daughters here; for the syntax, write a "
            raise self.text.error(
                next(tokens_of(within)), cause + "test such as 'it is NP under S'"
            )
        if any(LEVELS[m.noun] < min(LEVELS.get(subject.noun, 0), LEVELS[PHI]) for m in mothers):
            raise self.text.error(next(tokens_of(within)), "an omega cannot hold a phi or an iota")
        return subject, mothers

    def _read_sort(self, node: Any) -> Sort:
        """Read a noun with its adjectives, such as `maximal phi`, into a `Sort`."""
        *adjectives, word = node.children
        return self._sort(_NOUNS.get(word, str(word)), adjectives, word)

    def _sort(self, noun: str, adjectives: Sequence[Any], written: str) -> Sort:
        """Return a `Sort`, or raise an error if an adjective does not go with its noun."""
        for adjective in adjectives:
            if adjective.replace("-", "") not in _ADJECTIVES.get(noun, ()):
                raise self.text.error(adjective, f"'{adjective}' does not go with '{written}'")
        return Sort(noun, frozenset(adjective.replace("-", "") for adjective in adjectives))

    def condition(self, node: Any, scope: Scope) -> Condition:
        """Read a constraint's condition, which may test the candidate as well as the sentence."""
        match node.data, node.children:
            case relation, [name, other] if relation == IS or relation in RELATIONS:
                self.check_name(name, "constituent", scope.phrases)
                return self._test_of(self._read_link(str(relation), name, other))
            case "at_a_break" | "is_first", _ if self._subject.noun not in (SISTERS, JUNCTURE):
                cause = "'break' and 'first' go with 'each juncture' or 'each pair of sisters'"
                raise self.text.error(node.children[0], cause)
            case "at_a_break", _:
                return _CandidateTest("Y", lambda locus: locus.strength >= BREAK)
            case "is_first", _:
                self._sees_first = True
                return _CandidateTest("X", lambda locus: locus.is_first)
            case "comparison", [left, _, right]:
                self._bound = min(_bound_of(left, right), _bound_of(right, left))
            case test, [name, _] if test not in ("any_of", "all_of", "named"):
                self._note_text_test(name, test)
        return super().condition(node, scope)

    def _read_link(self, relation: str, name: Any, node: Any) -> Link:
        """Read a test such as `it matches a phi` or `it is minimal` into a `Link`."""
        subject = self._subject
        if isinstance(node, str):  # an adjective alone
            noun = "" if subject.is_pair else subject.noun
            return Link(str(name), relation, self._sort(noun, [node], noun or name))
        other = self._read_sort(node)
        could_be = LEVELS if subject.is_pair else [subject.noun]
        if relation == IS and other.noun not in could_be:
            cause = (
                f"this test can never be true; to compare their words, write '{name} matches ...'"
            )
            raise self.text.error(name, cause)
        if relation == MATCHES and other.noun == subject.noun != XP:
            raise self.text.error(name, f"no {other.noun} can match another of its own kind")
        return Link(str(name), relation, other)

    def _add_link(self, link: Link) -> int:
        """Add a link to those of the current tally, and return its index among them."""
        if link not in self._links:
            self._links.append(link)
        self._sees_text = True
        return self._links.index(link)

    def _test_of(self, link: Link) -> Condition:
        """Return the condition that tests a link."""
        number = self._add_link(link)
        return _CandidateTest(link.name, lambda locus: bool(locus.linked[number]))

    def _note_text_test(self, name: Any, test: str) -> None:
        """Note that the current tally tests the words or the syntax, and how far it looks."""
        self._sees_text = True
        if self._subject.noun == SISTERS and (name, test) not in expressions.AT_THE_JUNCTURE:
            self._sees_whole_sisters = True

    def quantity(self, node: Any, scope: Scope) -> Quantity:
        """Read one term of a sum, which may also be `daughters(it)`, `level(X)` or a `count`."""
        match node.data, node.children:
            case "measure", [unit, name] if unit in (*_SIZES, "level"):
                self.check_name(name, "constituent", scope.phrases)
                self._note_measure(unit)
                return expressions.computed(
                    lambda b: getattr(_locus(b, name), unit), f"{unit}({name})"
                )
            case "count", [labels, name]:
                self._note_text_test(name, "count")
                phrase = self.check_name(name, "constituent", scope.phrases)
                wanted = self.label_set(labels.children, "has")
                return expressions.computed(lambda b: b[phrase].count(wanted), "count")
            case "count_since", [labels, name, kind]:
                phrase = self.check_name(name, "constituent", scope.phrases)
                link = Link(phrase, SINCE, self._read_sort(kind))
                if self._subject.is_syntactic or link.other.is_syntactic:
                    raise self.text.error(name, "'since' goes only with omega, phi and iota")
                wanted, number = self.label_set(labels.children, "has"), self._add_link(link)
                return expressions.computed(
                    lambda b: _count_since(_locus(b, phrase), number, wanted), "count"
                )
            case "measure", [unit, _] if unit == "index":
                raise self.text.error(
                    unit, "'index' works only in a rule file, and not in a constraint"
                )
            case "measure", [_, name]:
                self._note_text_test(name, "measure")
            case "size", [_, _, place, name]:
                self._note_text_test(name, place)
        return super().quantity(node, scope)

    def _note_measure(self, unit: Any) -> None:
        """Note that the current tally measures a unit of the candidate, and check that it may."""
        noun = self._subject.noun
        if unit == "level":
            if noun != SISTERS:
                raise self.text.error(unit, "'level' goes with 'each pair of sisters'")
            return
        if noun not in (OMEGA, PHI, IOTA, SISTERS):
            raise self.text.error(
                unit, f"only an omega, a phi, an iota or a sister has {unit} here"
            )
        self._most[unit] = max(self._most[unit], self._bound)
        self._sees_whole_sisters |= noun == SISTERS


def _bound_of(side: Any, other: Any) -> int:
    """Return the size from which all larger ones are alike to a comparison of two sums.

    For `daughters(it) > 2` that is 3. It is `UNBOUNDED` unless a lone size meets a lone number.
    """
    kinds = [[getattr(term, "data", "") for term in total.children] for total in (side, other)]
    return int(next(tokens_of(other))) + 1 if kinds == [["measure"], ["number"]] else UNBOUNDED
