"""Reads the definitions of constraints, and refuses any that the chart could not sum.

The chart sees one domain, or one place between two sisters, at a time. So a tally may ask anything
of the words and the syntax, but of the candidate only what shows from there.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import NEUTRAL, Language, load_language
from prosody_tree.base.resources import RULES
from prosody_tree.models.conditions import expressions
from prosody_tree.models.conditions.compiler import Compiler
from prosody_tree.models.conditions.expressions import Bindings, Condition, Quantity
from prosody_tree.models.conditions.labels import Labels
from prosody_tree.models.conditions.notation import FileText, Notation, tokens_of
from prosody_tree.models.conditions.reader import ExpressionReader, Scope
from prosody_tree.models.optimality.constraints import SISTERS, XP, Constraint, Link, Sort, Tally
from prosody_tree.models.optimality.gen import read_options
from prosody_tree.models.optimality.syntactic_input import Locus
from prosody_tree.phonology import mapping
from prosody_tree.phonology.structure import IOTA, OMEGA, PHI
from prosody_tree.syntax.categories import category, is_phrase
from prosody_tree.syntax.patterns import Names
from prosody_tree.syntax.pruning import NOTHING
from prosody_tree.text.marks import BREAK

RANKING_FILES = Notation(
    "ranking files",
    "constraints.lark",
    keywords=[(), ()],
    terminals={
        "ADJECTIVE": "an adjective (lexical, overt, maximal, minimal)",
        "NOUN": "'XP', 'clause', 'omega', 'phi', 'iota'",
        "CATEGORY": "a label",
        "HYPHENATED": "a name",
        "STRING": "words in double quotes",
    },
)
_NOUNS = {"omega": OMEGA, "phi": PHI, "iota": IOTA}
_ADJECTIVES = {XP: {"lexical", "overt", "maximal"}, PHI: {"maximal", "minimal"}}
_RELATIONS = {
    "matches": mapping.matched_by,
    "starts": mapping.left_aligned_with,
    "ends": mapping.right_aligned_with,
    "lies_within": mapping.wrapped_by,
}
_MOST_DAUGHTERS = 6
_CANNOT_SUM = "the chart cannot sum this: "
_NO_DAUGHTERS = "only a phi or an iota has daughters here"


class Definitions(NamedTuple):
    """The constraints that a ranking file defines, and its settings.

    `gen` and `clauses` are None if the file does not state them.
    """

    constraints: dict[str, Constraint]
    gen: frozenset[str] | None
    clauses: frozenset[str] | None
    leaning: bool


@cache
def bundled_constraints() -> dict[str, Constraint]:
    """Return the constraints that come with the package, by name. Any ranking can use them."""
    text = (RULES / "bundled.constraints").read_text("utf-8")
    return read_definitions(text, "bundled.constraints", load_language(NEUTRAL), True).constraints


def read_definitions(text: str, source: str, language: Language, any_language: bool) -> Definitions:
    """Read the constraint definitions and the settings of a ranking file.

    `source` names the file in errors. A test that uses only another language's labels is warned of,
    unless the file is meant for `any_language`.
    """
    file = FileText(text, source, RANKING_FILES)
    reader, gen, clauses, leaning = _ConstraintReader(file, Labels(language)), None, None, True
    blocks: list[tuple[Any, list[Any]]] = []
    statement: Any
    for statement in file.statements():
        if statement.data == "gen":
            try:
                gen = read_options(statement.children)
            except ProsodyError as error:
                raise file.error(statement.children[0], error.cause) from None
        elif statement.data == "clauses":
            clauses = frozenset(category(name) for name in statement.children if name != "none")
        elif statement.data == "leaning":
            leaning = False
        elif statement.data == "constraint":
            blocks.append((statement.children[0], []))
        elif blocks:
            blocks[-1][1].append(statement)
        else:
            raise file.error(next(tokens_of(statement)), "this must stand below 'constraint NAME:'")
    constraints: dict[str, Constraint] = {}
    for name, lines in blocks:
        if name.lower() in constraints:
            raise file.error(name, f"{name} is already defined")
        constraints[name.lower()] = reader.constraint(name, lines)
    labels = reader.labels
    labels.categories |= {label for use in labels.uses for label in use.labels if is_phrase(label)}
    labels.check(file, NOTHING, full_parse=True, any_language=any_language)
    return Definitions(constraints, gen, clauses, leaning)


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


class _ConstraintReader(ExpressionReader):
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
        self._most_daughters, self._sees_text, self._sees_first = 0, False, False
        if subject.data == "each":
            self._subject, within = self._read_sort(subject.children[0]), subject.children[1]
        else:
            self._subject = Sort(str(subject.data))  # "sisters" or "juncture"
            within = subject.children[0] if subject.data == "sisters" else None
        mother = self._read_sort(within) if within else None
        if mother and (self._subject.is_syntactic or mother.noun not in (PHI, IOTA)):
            raise self.text.error(next(tokens_of(within)), _NO_DAUGHTERS)
        if mother and mother.adjectives and self._subject.noun != SISTERS:
            cause = _CANNOT_SUM + "it knows a mother only as a phi or an iota"
            raise self.text.error(next(tokens_of(within)), cause)
        scope = Scope({"it": 0}, {})
        if self._subject.is_juncture:
            scope = Scope({"X": 0, "Y": 0}, {"strength": lambda b: _locus(b, "Y").strength})
        size = self.sum(amount[0], scope) if amount else None
        condition = self.condition(test, scope) if test else None
        if condition and word == "unless":
            condition = expressions.Negation(condition)
        links = tuple(self._links)
        sees = self._most_daughters, self._sees_text, self._sees_first
        return Tally(self._subject, mother, size, condition, links, *sees)

    def _read_sort(self, node: Any) -> Sort:
        """Read a noun with its adjectives, such as `maximal phi`, into a `Sort`."""
        *adjectives, word = node.children
        noun = _NOUNS.get(word, str(word))
        for adjective in adjectives:
            if adjective not in _ADJECTIVES.get(noun, ()):
                raise self.text.error(adjective, f"'{adjective}' does not go with '{word}'")
        return Sort(noun, frozenset(map(str, adjectives)))

    def condition(self, node: Any, scope: Scope) -> Condition:
        """Read a constraint's condition, which may test the candidate as well as the sentence."""
        match node.data, node.children:
            case "matches" | "starts" | "ends" | "lies_within", [name, other]:
                return self._read_link(node.data, name, other, scope)
            case "at_a_break" | "is_first", _ if "Y" not in scope.phrases:
                cause = "'break' and 'first' go with 'each juncture' or 'each pair of sisters'"
                raise self.text.error(node.children[0], cause)
            case "at_a_break", _:
                return _CandidateTest("Y", lambda locus: locus.strength >= BREAK)
            case "is_first", _:
                self._sees_first = True
                return _CandidateTest("X", lambda locus: locus.is_first)
            case "comparison", [left, _, right]:
                self._allow_daughters(left, right)
                self._allow_daughters(right, left)
            case test, [name, _] if test not in ("any_of", "all_of", "named"):
                self._note_text_test(name, test)
        return super().condition(node, scope)

    def _read_link(self, relation: str, name: Any, node: Any, scope: Scope) -> Condition:
        """Read a test such as `it matches a phi`, and add it to the links of the current tally."""
        self.check_name(name, "constituent", scope.phrases)
        link, subject = Link(_RELATIONS[relation], self._read_sort(node)), self._subject
        if "Y" in scope.phrases or subject.is_syntactic == link.other.is_syntactic:
            cause = "one side of this test must be an XP or a clause, and the other a phi or iota"
            raise self.text.error(name, cause)
        if subject.is_syntactic and link.other.noun == OMEGA:
            raise self.text.error(name, "for an XP of one ω, write 'words(it) = 1'")
        if subject.is_syntactic and self._links not in ([], [link]):
            cause = "it can set an XP against the candidate in only one way; write two lines"
            raise self.text.error(name, _CANNOT_SUM + cause)
        if link not in self._links:
            self._links.append(link)
        self._sees_text, number = True, self._links.index(link)
        return _CandidateTest("it", lambda locus: locus.linked[number])

    def _allow_daughters(self, side: Any, other: Any) -> None:
        """Mark one side of a comparison as allowed if it is `daughters(it)` and the other a number.

        The chart counts daughters only up to a bound, so it can compare them with nothing else. The
        tally's bound is raised to one more than the number.
        """
        if [str(token) for token in tokens_of(side)] == ["daughters", "it"]:
            number = "".join(tokens_of(other))
            if other.children[0].data == "number" and number.isdecimal():
                side.children[0].data = "daughters"
                self._most_daughters = max(self._most_daughters, int(number) + 1)

    def _note_text_test(self, name: Any, test: str) -> None:
        """Note that the current tally tests the words or the syntax, and check that it may.

        The chart knows where two sisters meet, but not how far they reach. So any test of sisters
        that looks beyond their juncture is an error.
        """
        self._sees_text = True
        if self._subject.noun == SISTERS and (name, test) not in expressions.AT_THE_JUNCTURE:
            cause = "of two sisters it knows only their levels, how X ends and how Y starts"
            raise self.text.error(name, _CANNOT_SUM + cause)

    def quantity(self, node: Any, scope: Scope) -> Quantity:
        """Read one term of a sum, which may also be `daughters(it)`, `level(X)` or a `count`."""
        match node.data, node.children:
            case "daughters" | "measure", [unit, name] if unit == "daughters":
                if self._subject.noun not in (PHI, IOTA):
                    raise self.text.error(unit, _NO_DAUGHTERS)
                if node.data == "measure" or self._most_daughters > _MOST_DAUGHTERS + 1:
                    cause = "daughters(it) can only be compared with a number up to"
                    raise self.text.error(unit, f"{_CANNOT_SUM}{cause} {_MOST_DAUGHTERS}")
                return expressions.computed(lambda b: _locus(b, "it").daughters, "daughters(it)")
            case "measure", [unit, name] if unit == "level":
                if self._subject.noun != SISTERS:
                    raise self.text.error(unit, "'level' goes with 'each pair of sisters'")
                sister = self.check_name(name, "constituent", scope.phrases)
                return expressions.computed(lambda b: _locus(b, sister).level, f"level({name})")
            case "count", [labels, name]:
                self._note_text_test(name, "count")
                phrase = self.check_name(name, "constituent", scope.phrases)
                wanted = self.label_set(labels.children, "has")
                return expressions.computed(lambda b: b[phrase].count(wanted), "count")
            case "measure", [unit, _] if unit == "index":
                raise self.text.error(unit, "a candidate has no indices")
            case "measure", [_, name]:
                self._note_text_test(name, "measure")
            case "size", [_, _, place, name]:
                self._note_text_test(name, place)
        return super().quantity(node, scope)
