"""Reads a rule file into a `RuleSet`, and checks every name in it.

No text of the file is run as Python.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import lark

from prosody_tree.base.errors import ProsodyError, unknown_name_message, warn
from prosody_tree.base.files import StrPath
from prosody_tree.base.language import Language
from prosody_tree.base.resources import RULES
from prosody_tree.models.conditions.brackets import ANY, CLAUSE
from prosody_tree.models.conditions.labels import Labels
from prosody_tree.models.conditions.notation import FileText, Notation, Statement, tokens_of
from prosody_tree.models.conditions.reader import ExpressionReader
from prosody_tree.models.declaration import RATES
from prosody_tree.models.salience import blocks
from prosody_tree.models.salience.rules import RuleSet
from prosody_tree.phonology.analysis import UNITS
from prosody_tree.syntax.categories import CLAUSES, PHRASES, bare_label, category
from prosody_tree.syntax.patterns import Names
from prosody_tree.syntax.pruning import FOR_HEADS, Pruning
from prosody_tree.text.decoding import read_lines

RULE_FILES = Notation(
    "rule files",
    "rules.lark",
    keywords=[
        (),
        (
            *("PARSE", "PRUNE", "CATEGORY", "THEN", "DIVIDE", "WHERE", "WHERE_BELOW", "WEIGHT"),
            *("NESTED", "IN", "INSIDE", "UNDER", "PLACE", "BOUND"),
        ),
        ("CONDITION", "BARRIER", "_CUT_OFF", "EXPLAIN", "FOR"),
    ],
    terminals={
        "STRENGTH": "a strength (primary, secondary, tertiary)",
        "EXTREME": "'highest' or 'lowest'",
        "_CUT_OFF": "'cut-off'",
    },
)
#: The statements that hold wherever in the file they stand.
_READ_FIRST = ("category", "explain_by_numbers")
#: For each kind of line, the heading that it belongs to, and the complaint if it stands elsewhere.
_HEADING_OF = {
    **dict.fromkeys(("rewrite", "division"), ("rule", "a pattern must stand below 'rule NAME:'")),
    "term": ("weight", "a line of points must stand below 'weight NAME:'"),
    "cut_off": ("strengths", "a cut-off must stand below 'strengths:'"),
}
#: What version 1 did without being told.
_IMPLIED_BY_VERSION_1 = ("prune_for_heads", "explain_by_numbers", "warn_of_idle_tests")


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
        choices = [*bundled_rule_sets(), "or name a file"]
        raise ProsodyError(unknown_name_message("rule set", rules, choices))
    return "\n".join(read_lines(rules, "cp1252")) + "\n"


def read_rules(text: str, source: str, language: Language, rate: str = "normal") -> RuleSet:
    """Parse and check the text of a rule file, and return its `RuleSet`.

    `source` names the file in errors, and `rate` picks the settings for a speech rate.
    """
    file = FileText(text, source, RULE_FILES)
    statements = _upgraded(file.statements(), file) if file.version == 1 else file.statements()
    rule_set, reader = RuleSet(), ExpressionReader(file, Labels(language))
    for heading, lines in _group_by_heading(statements, file):
        match heading.data:
            case "barrier":
                rule_set.barriers.append(blocks.read_barrier(heading, reader))
            case "weight":
                rule_set.weights += blocks.read_weight(heading, lines, reader)
            case "rule":
                rule_set.rules.append(blocks.read_rule(heading, lines, rule_set, reader))
            case "strengths":
                rule_set.nested |= heading.children[0] is not None
                for line in lines:
                    rule_set.cut_offs.append(blocks.read_cut_off(line, reader))
            case _:
                _apply_setting(heading, rule_set, reader, rate)
    _check_names(statements, rule_set, reader)
    _check_weights(rule_set, reader)
    is_bundled = source in bundled_rule_sets()
    reader.labels.check(file, rule_set.pruning, rule_set.full_parse, any_language=is_bundled)
    if not rule_set.cut_offs:
        cause = "the file sets no strengths; add 'strengths:' and 'primary if index >= 8'"
        raise ProsodyError(cause, file.end)
    return rule_set


def _group_by_heading(
    statements: Sequence[Statement], file: FileText
) -> list[tuple[Any, list[Any]]]:
    """Group a rule file's statements into headings, each with the lines that stand below it."""
    groups: list[tuple[Any, list[Any]]] = []
    for statement in sorted(statements, key=lambda s: s.data not in _READ_FIRST):
        if statement.data not in _HEADING_OF:
            groups.append((statement, []))
            continue
        heading, complaint = _HEADING_OF[statement.data]
        if not groups or groups[-1][0].data != heading:
            raise file.error(next(tokens_of(statement)), complaint)
        groups[-1][1].append(statement)
    return groups


def _apply_setting(statement: Any, rule_set: RuleSet, reader: ExpressionReader, rate: str) -> None:
    """Apply one setting of a rule file, such as `length syllables`, to the rule set or the reader.

    If a number has a value for each speech rate, `rate` picks one.
    """
    match statement.data, statement.children:
        case "length", [unit]:
            rule_set.unit = reader.check_name(unit, "unit", UNITS)
        case "parse", [kind]:
            rule_set.full_parse = reader.check_name(kind, "parse", ("full", "speech")) == "full"
        case "prune_listed" | "keep_listed", names:
            rule_set.pruning = Pruning(_categories(names, reader), statement.data == "keep_listed")
        case "prune_for_heads", _:
            rule_set.pruning = FOR_HEADS
        case "category", names:
            for name in names:
                if category(name) != name and bare_label(name) == name:
                    raise reader.text.error(name, f"the rules know {name} as {category(name)}")
                reader.labels.categories.add(str(name))
        case "explain_by_numbers", _:
            rule_set.explains_by_numbers = True
        case "warn_of_idle_tests", _:
            reader.labels.is_lenient = True
        case "fixed_number" | "number_by_rate", [name, *values]:
            if name in reader.settings:
                raise reader.text.error(name, f"{name} is already set")
            rule_set.has_rates |= len(values) > 1
            reader.settings[str(name)] = int(values[RATES.index(rate) if len(values) > 1 else 0])


def _categories(names: Sequence[lark.Token], reader: ExpressionReader) -> Names:
    """Check and return the categories that a `prune` statement lists, with `clause` expanded."""
    allowed = sorted(reader.labels.categories - {ANY})
    listed = frozenset(reader.check_name(name, "category", allowed) for name in names)
    listed |= {category(name) for name in listed - {CLAUSE}}  # one that was declared as DP1
    return (listed - {CLAUSE}) | (CLAUSES - {"VP"}) if CLAUSE in listed else listed


def _check_names(statements: Sequence[Any], rule_set: RuleSet, reader: ExpressionReader) -> None:
    """Raise an error if a rule file uses a name twice, or if a barrier excepts an unknown rule.

    Rules, barriers, reasons and cut-offs share their names, since `--without` can drop any of them.
    """
    seen = set()
    for statement in statements:
        if statement.data in ("barrier", "weight", "rule", "cut_off"):
            name = statement.children[1 if statement.data == "rule" else 0]
            if name is not None and name in seen:
                raise reader.text.error(name, f"there is already a rule named {name}")
            seen.add(name)
        for exceptions in statement.find_data("exceptions"):
            for name in exceptions.children:
                reader.check_name(name, "rule", [rule.name for rule in rule_set.rules])


def _check_weights(rule_set: RuleSet, reader: ExpressionReader) -> None:
    """Raise an error if a file uses `weight` but has no reasons, or the other way round."""
    uses = [name for name in reader.numbers_used if name == blocks.WEIGHT]
    if uses and not rule_set.weights:
        raise reader.text.error(uses[0], "the file has no 'weight NAME:' to add up")
    if rule_set.weights and not uses:
        cause = "nothing uses the points; add a rule with 'divide X Y where highest weight'"
        raise ProsodyError(cause, reader.text.end)


def _upgraded(statements: list[Statement], text: FileText) -> list[Statement]:
    """Convert the statements of a version 1 rule file to ones that mean the same today.

    They are changed in place. The result starts with the settings that version 1 implied.
    """
    for node in _nodes(statements, "element"):
        name, labels, _ = node.children
        if labels is None and name in ("S", "any"):  # S was a variable, and `any` a rule's label
            node.children[1] = Statement("labels", [] if name == "S" else [name])
    _rename(statements, "any", "labels", "label")
    _rename(statements, "weight", "value", "fixed_number", "number_by_rate")
    for node in _nodes(statements, "starts_with", "ends_with", "has"):
        labels = node.children[1]
        for label in (label for label in labels.children if label in PHRASES):
            cause = f"in version 1 it looks only at words, and {label} is a constituent"
            warn(f"this test can never hold: {cause}", text.error(label, cause).place)
        labels.children = [label for label in labels.children if label not in PHRASES]
    return [*(Statement(name, []) for name in _IMPLIED_BY_VERSION_1), *statements]


def _nodes(statements: list[Statement], *kinds: str) -> Iterator[Any]:
    """Yield every node of the given kinds in the statements' syntax trees."""
    return (node for s in statements for node in s.iter_subtrees() if node.data in kinds)


def _rename(statements: list[Statement], name: str, *kinds: str) -> None:
    """Rename a user's label or number whose name has since become a word of the language.

    For example, `weight` becomes `own weight` in the nodes of the given kinds.
    """
    for node in _nodes(statements, *kinds):
        for k, child in enumerate(node.children):
            if isinstance(child, lark.Token) and child == name:
                node.children[k] = child.update(value=f"own {name}")
