"""The `salience` model, which phrases a sentence by the rules in a rule file.

It follows Bachenko & Fitzpatrick (1990). This folder both reads rule files and applies them.
"""

import os
from functools import partial
from pathlib import Path

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.files import StrPath
from prosody_tree.base.language import Language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.options import Option
from prosody_tree.models.declaration import RATE, Declaration, Model, Values, at_rate
from prosody_tree.models.salience.model import Salience
from prosody_tree.models.salience.reader import read_rules, rule_text

DEFAULT_RULES = "refined"
#: What messages call a rule file that was given as text.
TEXT_SOURCE = "rules"


def _load(rules: StrPath) -> tuple[str, str]:
    """Return the name and the text of a rule file, given its path or the name of a bundled set."""
    return os.fspath(rules), rule_text(os.fspath(rules))


def _build(values: Values, language: Language) -> Model:
    """Build the `salience` model from its rules, at the chosen rate, less any dropped rules."""
    if "rules_text" not in values:
        name, text = values.get("rules") or _load(DEFAULT_RULES)
    elif "rules" in values:
        raise ProsodyError("give rules or rules_text, not both")
    else:
        name, text = TEXT_SOURCE, values["rules_text"]
    without = values.get("without", ())
    rule_set = read_rules(text, name, language, values.get("rate", "normal"))
    rule_set = rule_set.without(frozenset(without))
    if "rate" in values and not rule_set.has_rates:
        cause = f" does not apply to {name}: these rules are the same at every rate"
        raise ProsodyError(Message(Flag("rate"), cause))
    dropped = "".join(f" without {rule}" for rule in without)
    return Salience(rule_set, f"salience:{Path(name).stem}{at_rate(values)}{dropped}")


DECLARATION = Declaration(
    "salience",
    [
        Option(
            "rules",
            "Your rule file, or the name of a bundled one: refined, bf1990 (the rules of Bachenko "
            f"& Fitzpatrick), gee-grosjean or align-right.  [default: {DEFAULT_RULES}]",
            "NAME|FILE",
            names_system=True,
            load=_load,
        ),
        Option("rules_text", names_system=True),
        Option("without", "Switch off the rule of this name.", "RULE", repeatable=True),
        RATE,
    ],
    _build,
    full_parse=lambda model: model.rule_set.full_parse,
    without_reasons=lambda model: partial(model, explained=False),
    rule_names=lambda model: model.rule_set.names,
)
