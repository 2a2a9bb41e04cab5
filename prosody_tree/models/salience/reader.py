"""A rule file to a `RuleSet`, with every name checked. The file is never evaluated as Python."""

from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import lark

from prosody_tree.base.errors import Place, ProsodyError, unknown
from prosody_tree.base.files import StrPath
from prosody_tree.base.language import Language, language_codes, load_language
from prosody_tree.base.resources import RULES
from prosody_tree.models.declaration import RATES
from prosody_tree.models.salience import expressions, notation
from prosody_tree.models.salience.expressions import Condition, Quantity, Sum
from prosody_tree.models.salience.rules import (
    Branch,
    Clause,
    Constraint,
    CutOff,
    Element,
    Rule,
    RuleSet,
)
from prosody_tree.phonology.analysis import UNITS
from prosody_tree.syntax.classes import classifier, plain
from prosody_tree.syntax.patterns import Names
from prosody_tree.syntax.pruning import PHRASES
from prosody_tree.syntax.tagging import tagset
from prosody_tree.text.decoding import read_lines, split_lines
from prosody_tree.text.marks import STRENGTH_NAMES

VERSION = 1
_STRENGTHS = {name: strength for strength, name in STRENGTH_NAMES.items()}
_MEASURES = (*UNITS, "length", "index")
_CUT_OFF_NAMES = ("X", "Y", "node", "before", "after", "sentence")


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
    return _Reader("\n".join(split_lines(text)), source, language, rate).read()


class _Reader:
    """Each statement of the grammar is read by the method of the same name."""

    def __init__(self, text: str, source: str, language: Language, rate: str) -> None:
        self._text, self._source, self._language, self._rate = text, source, language, rate
        self._result = RuleSet()
        self._settings: dict[str, int] = {}
        self._section = ""
        self._headings: list[lark.Token] = []
        self._exceptions: list[lark.Token] = []
        self._labels_used: list[lark.Token] = []
        self._labels_made = set(PHRASES)

    def _error(self, token: lark.Token, cause: str) -> ProsodyError:
        return notation.error_at(
            self._text, self._source, token.line or 1, token.column or 1, cause
        )

    def _known(self, token: lark.Token, kind: str, known: Collection[str]) -> str:
        if token not in known:
            raise self._error(token, unknown(kind, str(token), known))
        return str(token)

    def read(self) -> RuleSet:
        for statement in notation.parse(self._text, self._source):
            getattr(self, f"_{statement.data}")(*statement.children)
            if statement.data not in ("clause", "cut_off"):
                self._section = statement.data
        for name, rule in zip(self._headings, self._result.rules, strict=True):
            if not rule.clauses:
                raise self._error(name, f"rule {name} has no pattern below it")
        for name in self._exceptions:
            self._known(name, "rule", [rule.name for rule in self._result.rules])
        self._check_labels()
        if not self._result.cut_offs:
            cause = "the file sets no strengths; add 'strengths:' and 'primary if index >= 8'"
            raise ProsodyError(cause, Place(self._source, self._text.rstrip().count("\n") + 1))
        return self._result

    def _check_labels(self) -> None:
        """A label must mean something in some language, so that one file can serve several."""
        known = self._labels_made | _labels_of(self._language)
        if not known.issuperset(self._labels_used):
            known = known.union(*(_labels_of(load_language(code)) for code in language_codes()))
        for label in self._labels_used:
            if label not in known:
                raise self._error(label, unknown("label", str(label), sorted(known)))

    # Statements

    def _version(self, number: lark.Token) -> None:
        if int(number) != VERSION:
            raise self._error(number, f"this release reads rule files of version {VERSION}")

    def _length(self, unit: lark.Token) -> None:
        self._result.unit = self._known(unit, "unit", UNITS)

    def _fixed_setting(self, name: lark.Token, value: lark.Token) -> None:
        if name in self._settings:
            raise self._error(name, f"{name} is already set")
        self._settings[str(name)] = int(value)

    def _rate_setting(self, name: lark.Token, *values: lark.Token) -> None:
        self._result.has_rates = True
        self._fixed_setting(name, values[RATES.index(self._rate)])

    def _new_name(self, name: lark.Token) -> str:
        if name in self._result.names:
            raise self._error(name, f"there is already a rule named {name}")
        return str(name)

    def _constraint(self, name: lark.Token, condition: Any, exceptions: Any, floor: Any) -> None:
        excepted = exceptions.children if exceptions else []
        self._exceptions += excepted
        self._result.constraints.append(
            Constraint(
                self._new_name(name),
                self._condition(condition, ("X", "Y")),
                frozenset(map(str, excepted)),
                _STRENGTHS[floor.children[0]] if floor else 1,
            )
        )

    def _heading(self, also: lark.Token | None, name: lark.Token, within: Any) -> None:
        rules = self._result.rules
        labels = within.children if within else ()
        inside = frozenset(self._known(label, "constituent", PHRASES) for label in labels)
        if also and not (rules and rules[-1].within == inside):
            raise self._error(also, "'also' must follow a rule with the same 'within'")
        rules.append(Rule(self._new_name(name), rules[-1].sweep if also else len(rules), inside))
        self._headings.append(name)

    def _strengths(self) -> None:
        pass

    def _cut_off(self, strength: lark.Token, condition: Any) -> None:
        if self._section != "strengths":
            raise self._error(strength, "a cut-off must stand below 'strengths:'")
        mentions = frozenset(map(str, _tokens(condition)))
        test = self._condition(condition, _CUT_OFF_NAMES)
        self._result.cut_offs.append(
            CutOff(_STRENGTHS[strength], test, mentions, strength.line or 0)
        )

    def _clause(self, pattern: Any, *branches: Any) -> None:
        first = next(_tokens(pattern))
        if self._section != "heading":
            raise self._error(first, "a pattern must stand below 'rule NAME:'")
        elements: list[Element] = []
        for node in pattern.children:
            name, labels, optional = node.children
            if any(name == element.name for element in elements):
                raise self._error(name, f"{name} stands twice; name each, as in A:{name} B:{name}")
            if optional and node is not pattern.children[0] and node is not pattern.children[-1]:
                raise self._error(name, "only the first and last of a pattern can be optional")
            # X and P0 are variables; a longer name is a label too.
            is_variable = name[0].isupper() and (len(name) == 1 or name[1:].isdigit())
            wanted = labels.children if labels else [] if is_variable else [name]
            elements.append(Element(str(name), self._labels(wanted, words=False), bool(optional)))
        if all(element.optional for element in elements):
            raise self._error(first, "a pattern needs one constituent that is not optional")
        names = [element.name for element in elements]
        read = tuple(self._branch(first, names, *branch.children) for branch in branches)
        self._result.rules[-1].clauses.append(Clause(tuple(elements), read))

    def _branch(self, at: lark.Token, names: list[str], *parts: Any) -> Branch:
        condition, grouping, label, index, cap = parts
        at = next(_tokens(grouping), at)
        groups = [node for node in grouping.iter_subtrees_topdown() if node.data == "group"]
        if not groups or any(len(group.children) < 2 for group in groups):
            cause = "this rule could never finish: it must join two constituents, as in (X Y)"
            raise self._error(at, cause)
        if any(len(group.children) > 2 for group in groups):
            raise self._error(at, "the tree is binary, so each bracket must hold two parts")
        if list(_tokens(grouping)) != names:
            cause = (
                f"a grouping must keep the pattern's parts, once and in order: {' '.join(names)}"
            )
            raise self._error(at, cause)
        if (label or index or cap) and sum(part in groups for part in grouping.children) > 1:
            raise self._error(at, "'as', 'index' and 'at most' need a single outermost bracket")
        made = [str(name) for name in label.children] if label else []
        self._labels_made.update(made)
        return Branch(
            self._condition(condition, names) if condition else None,
            _written(grouping),
            tuple(str(next(_tokens(group.children[1]))) for group in reversed(groups)),
            frozenset(str(name) for group in groups for name in _tokens(group)),
            frozenset(made),
            self._sum(index.children[0], names) if index else None,
            _STRENGTHS[cap.children[0]] if cap else 3,
        )

    # Expressions. `scope` holds the names of the phrases that they may mention.

    def _labels(self, tokens: list[lark.Token], words: bool) -> Names:
        for token in tokens:
            if token.type == "NAME":
                self._labels_used.append(token)
            elif not words:
                raise self._error(
                    token, "a word can only follow 'starts with', 'ends with' or 'has'"
                )
        return frozenset(plain(t) if t.type == "WORD" else str(t) for t in tokens)

    def _condition(self, node: Any, scope: Collection[str]) -> Condition:
        match node.data, node.children:
            case "any_of" | "all_of", parts:
                conditions = [self._condition(part, scope) for part in parts]
                return expressions.Junction(conditions, deciding=node.data == "any_of")
            case "negation", [inner]:
                return expressions.Negation(self._condition(inner, scope))
            case "comparison", [left, sign, right]:
                sides = self._sum(left, scope), self._sum(right, scope)
                return expressions.Comparison(sides[0], str(sign), sides[1])
        name, labels = node.children
        wanted = self._labels(labels.children, words=node.data != "is_a")
        return expressions.LabelTest(self._known(name, "constituent", scope), node.data, wanted)

    def _sum(self, node: Any, scope: Collection[str]) -> Sum:
        terms = []
        for sign, term in zip(["+", *node.children[1::2]], node.children[::2], strict=True):
            factor, atom = term.children if term.data == "times" else (1, term)
            terms.append((int(f"{sign}{factor}"), self._quantity(atom, scope)))
        return Sum(terms)

    def _quantity(self, node: Any, scope: Collection[str]) -> Quantity:
        first, last = node.children[0], node.children[-1]
        if node.data == "number":
            return expressions.constant(int(first))
        if node.data == "measure":
            unit = self._known(first, "measure", _MEASURES)
            return expressions.measure(unit, self._known(last, "constituent", scope))
        if first == "index" and scope is _CUT_OFF_NAMES:
            return expressions.measure("index", "node")
        if first not in self._settings:
            cause = f"{first} is not set; write 'set {first} = 1' above, or a measure like words(X)"
            raise self._error(first, cause)
        return expressions.constant(self._settings[first])


def _labels_of(language: Language) -> set[str]:
    return {*classifier(language).vocabulary, *tagset(language)}


def _tokens(node: Any) -> Iterator[lark.Token]:
    if isinstance(node, lark.Token):
        yield node
    else:
        yield from node.scan_values(lambda value: isinstance(value, lark.Token))


def _written(node: Any) -> str:
    if isinstance(node, lark.Token):
        return str(node)
    inside = " ".join(map(_written, node.children))
    return f"({inside})" if node.data == "group" else inside
