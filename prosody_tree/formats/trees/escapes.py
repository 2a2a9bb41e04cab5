"""Converts to and from a treebank's escapes, such as `-LRB-` for a round bracket in the text."""

import re

from prosody_tree.base.regexes import regex

_ESCAPES = {
    **{"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"},
    **{"*LRB*": "(", "*RRB*": ")", r"\/": "/", r"\*": "*"},
}
_ESCAPE = regex("|".join(map(re.escape, _ESCAPES)))


def escape(word: str) -> str:
    """Return a word or label that is safe inside a Penn tree: `(` is `-LRB-` and `)` is `-RRB-`."""
    escaped = word.replace("(", "-LRB-").replace(")", "-RRB-")
    # NLTK would take a backslash at the end of a word to escape the bracket after it.
    return f"{escaped} " if word.endswith("\\") else escaped


def unescape(word: str) -> str:
    """Return a word with a treebank's escapes, such as `-LRB-` and `''`, turned into characters."""
    return '"' if word in ("``", "''") else _ESCAPE.sub(lambda match: _ESCAPES[match[0]], word)
