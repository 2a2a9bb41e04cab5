"""A rule file to a `RuleSet`, with every name checked. The file is never evaluated as Python."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import lark

from prosody_tree.base.errors import ProsodyError, unknown, warn
from prosody_tree.base.files import StrPath
from prosody_tree.base.language import Language
from prosody_tree.base.resources import RULES
from prosody_tree.models.declaration import RATES
from prosody_tree.models.salience.brackets import ANY, CLAUSE
from prosody_tree.models.salience.conditions import ExpressionReader, Scope
from prosody_tree.models.salience.expressions import Bindings, Condition, Junction, Within
from prosody_tree.models.salience.grouping import read_branch, read_pattern
from prosody_tree.models.salience.labels import Labels
from prosody_tree.models.salience.notation import RuleText, tokens_of
from prosody_tree.models.salience.rules import Barrier, CutOff, Preference, Rewrite, Rule, RuleSet
from prosody_tree.models.salience.weights import Term, Weight
from prosody_tree.phonology.analysis import UNITS
from prosody_tree.syntax.categories import CLAUSES, PHRASES, category
from prosody_tree.syntax.patterns import Names
from prosody_tree.syntax.pruning import AS_IN_1990, Pruning
from prosody_tree.text.decoding import read_lines
from prosody_tree.text.marks import STRENGTHS

_ALONE = "'divide' builds a whole tree, so it must stand alone in its rule"
_STRETCHES = ("before", "after", "sentence")


def bundled_rule_sets() -> list[str]:
    """Return the names that `rules` accepts in place of a file.

    >>> "bf1990" in bundled_rule_sets()
    True
    """
    return sorted(path.stem for path in RULES.glob("*.rules"))


def rule_text(rules: StrPath) -> str:
    """Return the text of a bundled rule set, or of a rule file, to read or to edit.

    >>> "rule verb_balancing:" in rule_text("bf1990")
    True
    """
    if rules in bundled_rule_sets():
        rules = RULES / f"{rules}.rules"
    elif Path(rules).name == rules and "." not in rules and not Path(rules).exists():
        raise ProsodyError(unknown("rule set", rules, [*bundled_rule_sets(), "or name a file"]))
    return "\n".join(read_lines(rules, "cp1252")) + "\n"


def read_rules(text: str, source: str, language: Language, rate: str = "normal") -> RuleSet:
    """Read a rule file's text. `source` names it in errors, and `rate` picks its settings."""
    return _Reader(RuleText(text, source), language, rate).read()


def _weight(bindings: Bindings) -> int:
    return bindings["Y"].material.scales.total(bindings)


class _Reader:
    """Each statement of the grammar is read by the method of the same name."""

    def __init__(self, text: RuleText, language: Language, rate: str) -> None:
        self._text, self._language, self._rate = text, language, rate
        self._result = RuleSet(pruning=AS_IN_1990 if text.version > 1 else None)
        self._labels = Labels(language, text.version)
        self._expressions = ExpressionReader(text, self._labels)
        self._section = ""
        #: The headings that nothing stands below yet, with what each lacks.
        self._empty: dict[lark.Token, str] = {}
        self._exceptions: list[lark.Token] = []
        self._weighed: list[lark.Token] = []
        self._weight_within: Condition | None = None

    def read(self) -> RuleSet:
        # Categories are declared first, wherever in the file they stand.
        for statement in sorted(self._text.statements(), key=lambda s: s.data != "category"):
            getattr(self, f"_{statement.data}")(*statement.children)
            if statement.data not in ("rewrite", "division", "term", "cut_off"):
                self._section = statement.data
        self._check()
        return self._result

    def _check(self) -> None:
        text, result = self._text, self._result
        if self._empty:
            raise text.error(*next(iter(self._empty.items())))
        for name in self._exceptions:
            self._expressions.known(name, "rule", [rule.name for rule in result.rules])
        if self._weighed and not result.weights:
            raise text.error(self._weighed[0], "the file has no 'weight NAME:' to add up")
        if result.weights and not self._weighed:
            cause = "nothing uses the weights; add a rule with 'divide X Y where highest weight'"
            raise ProsodyError(cause, text.end)
        for label, cause, fatal in [*self._labels.faults(result), *self._expressions.faults]:
            error = text.error(label, cause)
            if fatal or text.version > 1:
                raise error
            warn(cause, error.place)  # a file of version 1 was accepted so, and must still run
        if text.version > 1 and text.source not in bundled_rule_sets():
            for label in self._labels.foreign():
                cause = f"{label} is not a label of {self._language.name}, so this test never holds"
                warn(cause, text.error(label, cause).place)
        if not result.cut_offs:
            cause = "the file sets no strengths; add 'strengths:' and 'primary if index >= 8'"
            raise ProsodyError(cause, text.end)

    # Settings

    def _version(self, number: lark.Token) -> None:
        if int(number) != self._text.version:
            raise self._text.error(number, f"the file is already of version {self._text.version}")

    def _length(self, unit: lark.Token) -> None:
        self._result.unit = self._expressions.known(unit, "unit", UNITS)

    def _parse(self, kind: lark.Token) -> None:
        self._result.full_parse = (
            self._expressions.known(kind, "parse", ("full", "speech")) == "full"
        )

    def _category(self, *names: lark.Token) -> None:
        for name in names:
            if category(name) != name:
                raise self._text.error(name, f"the rules know {name} as {category(name)}")
            self._labels.categories.add(str(name))

    def _prune_listed(self, *names: lark.Token) -> None:
        self._result.pruning = Pruning(self._categories(names), keeps_listed=False)

    def _keep_listed(self, *names: lark.Token) -> None:
        self._result.pruning = Pruning(self._categories(names), keeps_listed=True)

    def _categories(self, names: Sequence[lark.Token]) -> Names:
        known = sorted(self._labels.categories - {ANY})
        listed = frozenset(self._expressions.known(name, "category", known) for name in names)
        return (listed - {CLAUSE}) | (CLAUSES - {"VP"}) if CLAUSE in listed else listed

    def _fixed_setting(self, name: lark.Token, value: lark.Token) -> None:
        if name in self._expressions.settings:
            raise self._text.error(name, f"{name} is already set")
        self._expressions.settings[str(name)] = int(value)

    def _rate_setting(self, name: lark.Token, *values: lark.Token) -> None:
        self._result.has_rates = True
        self._fixed_setting(name, values[RATES.index(self._rate)])

    # Constraints and weights

    def _new_name(self, name: lark.Token) -> str:
        if name in self._result.names:
            raise self._text.error(name, f"there is already a rule named {name}")
        return str(name)

    def _within(self, node: Any) -> Names:
        if node and self._text.version == 1:
            for label in node.children:
                self._expressions.known(label, "constituent", PHRASES)
        return self._expressions.labels(node.children if node else (), "within")

    def _confined(self, condition: Condition, within: Any) -> Condition:
        return Junction([Within(self._within(within)), condition], False) if within else condition

    def _constraint(self, name: lark.Token, *parts: Any) -> None:
        within, condition, exceptions, floor = parts if self._text.version > 1 else (None, *parts)
        excepted = exceptions.children if exceptions else []
        self._exceptions += excepted
        test = self._expressions.condition(condition, Scope({"X": -1, "Y": -1}, {}))
        self._result.barriers.append(
            Barrier(
                self._new_name(name),
                self._confined(test, within),
                frozenset(map(str, excepted)),
                STRENGTHS[floor.children[0]] if floor else 1,
            )
        )

    def _weight_heading(self, name: lark.Token, within: Any) -> None:
        self._result.weights.append(Weight(self._new_name(name)))
        self._weight_within = Within(self._within(within)) if within else None
        self._empty[name] = f"weight {name} has no line below it, such as '+ 5 if Y is PP'"

    def _term(self, sign: lark.Token, amount: Any, condition: Any) -> None:
        if self._section != "weight_heading":
            raise self._text.error(sign, "an amount must stand below 'weight NAME:'")
        weight, scope = self._result.weights[-1], Scope({"X": sys.maxsize, "Y": sys.maxsize}, {})
        test = self._expressions.condition(condition, scope) if condition else None
        value = self._expressions.sum(amount, scope, sign)
        weight.terms.append(Term.of(weight.name, value, [self._weight_within, test]))
        self._filled(weight.name)

    def _filled(self, name: str) -> None:
        self._empty = {heading: lack for heading, lack in self._empty.items() if heading != name}

    # Rules

    def _heading(self, link: lark.Token | None, name: lark.Token, within: Any) -> None:
        rules, inside = self._result.rules, self._within(within)
        if link == "also" and not (rules and rules[-1].within == inside):
            raise self._text.error(link, "'also' must follow a rule with the same 'within'")
        if link == "then" and not (rules and rules[-1].within):
            raise self._text.error(link, "'then' must follow a rule that has a 'within'")
        cycle = rules[-1].cycle if link else len(rules)
        sweep = rules[-1].sweep if link == "also" else len(rules)
        rules.append(Rule(self._new_name(name), cycle, sweep, inside))
        self._empty[name] = f"rule {name} has no pattern below it"

    def _rule_at(self, token: lark.Token) -> tuple[Rule, list[Rule]]:
        """Return the rule that a line belongs to, and all those of its sweep."""
        if self._section != "heading":
            raise self._text.error(token, "a pattern must stand below 'rule NAME:'")
        rule = self._result.rules[-1]
        self._filled(rule.name)
        return rule, [other for other in self._result.rules if other.sweep == rule.sweep]

    def _rewrite(self, pattern: Any, *parts: Any) -> None:
        *branches, where = parts if self._text.version > 1 else (*parts, None)
        first, text = next(tokens_of(pattern)), self._text
        rule, sweep = self._rule_at(first)
        elements = read_pattern(pattern, text, self._expressions, rule.cycle)
        scope = self._scope({e.name: rule.cycle for e in elements}, [*branches, where])
        if any(element.optional for element in elements[:2]):
            scope = scope._replace(numbers={})
        if text.version == 1:
            scope = scope._replace(named=False)
        read = tuple(read_branch(b, first, text, self._expressions, scope) for b in branches)
        for label in (label for branch in read for label in branch.labels):
            self._labels.made.setdefault(label, rule.cycle)
        preference = self._preference(where, scope) if where else None
        earlier = [rewrite for other in sweep for rewrite in other.rewrites]
        if any(other.division for other in sweep):
            raise text.error(first, _ALONE)
        if earlier and bool(earlier[0].preference) != bool(preference):
            raise text.error(first, "patterns that take turns must all have a 'where', or none")
        rule.rewrites.append(Rewrite(elements, read, preference))

    def _division(self, keyword: lark.Token, where: Any) -> None:
        rule, sweep = self._rule_at(keyword)
        if any(other.division or other.rewrites for other in sweep):
            raise self._text.error(keyword, _ALONE)
        rule.division = self._preference(
            where, self._scope(dict.fromkeys("XY", rule.cycle), [where])
        )

    def _scope(self, phrases: Mapping[str, int | None], nodes: Sequence[Any]) -> Scope:
        """`weight` is that of the juncture of X and Y, so it is known wherever they are."""
        if self._text.version == 1 or list(phrases)[:2] != ["X", "Y"]:
            return Scope(phrases, {})
        self._weighed += [t for node in nodes if node for t in tokens_of(node) if t == "weight"]
        return Scope(phrases, {"weight": _weight})

    def _preference(self, node: Any, scope: Scope) -> Preference:
        extreme, measure = node.children
        weighs = any(token == "weight" for token in tokens_of(measure))
        return Preference(str(extreme), self._expressions.sum(measure, scope), weighs)

    # Strengths

    def _strengths(self) -> None:
        pass

    def _nested(self) -> None:
        self._result.nested = True

    def _cut_off(self, strength: lark.Token, *parts: Any) -> None:
        within, condition = parts if self._text.version > 1 else (None, *parts)
        if self._section not in ("strengths", "nested"):
            raise self._text.error(strength, "a cut-off must stand below 'strengths:'")
        phrases = dict.fromkeys(("X", "Y", "node"), sys.maxsize) | dict.fromkeys(_STRETCHES)
        scope = self._scope(phrases, [condition])
        numbers = {**scope.numbers, "index": lambda bindings: bindings["node"].index}
        test = self._expressions.condition(condition, scope._replace(numbers=numbers))
        stretches = not {"before", "after"}.isdisjoint(tokens_of(condition))
        cut_off = CutOff(
            STRENGTHS[strength], self._confined(test, within), stretches, strength.line or 0
        )
        self._result.cut_offs.append(cut_off)
