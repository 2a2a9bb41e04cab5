"""How a treebank writes the characters that would be taken for its own brackets."""

import re

from prosody_tree.base.regexes import regex

_ESCAPES = {
    **{"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"},
    **{"*LRB*": "(", "*RRB*": ")", r"\/": "/", r"\*": "*"},
}
_ESCAPE = regex("|".join(map(re.escape, _ESCAPES)))


def escape(word: str) -> str:
    """Return a word or label as it can stand in round brackets."""
    # NLTK would take a backslash at the end of a word to escape the bracket after it.
    return word.replace("(", "-LRB-").replace(")", "-RRB-") + " " * word.endswith("\\")


def unescape(word: str) -> str:
    """Return the characters that a treebank's `-LRB-`, `''` and their kin stand for."""
    return '"' if word in ("``", "''") else _ESCAPE.sub(lambda match: _ESCAPES[match[0]], word)
