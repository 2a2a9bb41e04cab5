"""Store the syntax tree of the default rules: python scripts/preparse_rules.py

Run it after a change to those rules, or to the grammar of rule files.
"""

from prosody_tree.models.conditions import preparsed
from prosody_tree.models.conditions.notation import FileText
from prosody_tree.models.salience import DEFAULT_RULES
from prosody_tree.models.salience.reader import RULE_FILES, rule_text

if __name__ == "__main__":
    text = rule_text(DEFAULT_RULES)
    tree = FileText(text, DEFAULT_RULES, RULE_FILES).tree()
    preparsed.PATH.write_text(preparsed.as_stored(text, tree), "utf-8")
