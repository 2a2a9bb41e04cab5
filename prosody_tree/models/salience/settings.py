"""Reads the settings of a rule file, such as `length`, `parse`, `prune` and `set`."""

from collections.abc import Sequence
from typing import Any

import lark

from prosody_tree.models.conditions.brackets import ANY, CLAUSE
from prosody_tree.models.conditions.reader import ExpressionReader
from prosody_tree.models.declaration import RATES
from prosody_tree.models.salience.rules import RuleSet
from prosody_tree.phonology.analysis import UNITS
from prosody_tree.syntax.categories import CLAUSES, bare_label, category
from prosody_tree.syntax.patterns import Names
from prosody_tree.syntax.pruning import FOR_HEADS, Pruning


def read_setting(statement: Any, rule_set: RuleSet, reader: ExpressionReader, rate: str) -> None:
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
