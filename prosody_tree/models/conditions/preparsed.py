"""Stores the syntax tree of the default rules, so that a run need not build a parser for them.

Building the parser would take a third of the time to a first answer. Any other text, the same rules
edited included, is parsed as usual. `scripts/preparse_rules.py` writes the file, and a test checks
it.
"""

import json
import zlib
from typing import Any

import lark

from prosody_tree.base.resources import MODELS

PATH = MODELS / "default-rules.json"


def tree_of(text: str) -> "lark.Tree[lark.Token] | None":
    """Return a fresh copy of the stored syntax tree if it was made from this text, or else None."""
    stored = json.loads(PATH.read_bytes())
    return _from_lists(stored["tree"]) if stored["of"] == _fingerprint(text) else None


def as_stored(text: str, tree: "lark.Tree[lark.Token]") -> str:
    """Return the JSON that stores a rule file's syntax tree, with a fingerprint of its text."""
    stored = {"of": _fingerprint(text), "tree": _to_lists(tree)}
    return json.dumps(stored, separators=(",", ":")) + "\n"


def _fingerprint(text: str) -> list[int]:
    """Return the length and two checksums of a text, by which it is recognised."""
    content = text.encode()
    return [len(content), zlib.crc32(content), zlib.adler32(content)]


def _to_lists(node: Any) -> Any:
    """Convert a Lark tree or token to nested lists that JSON can hold."""
    if isinstance(node, lark.Tree):
        return [node.data, list(map(_to_lists, node.children))]
    return None if node is None else [node.type, str(node), node.line, node.column]


def _from_lists(data: Any) -> Any:
    """Rebuild a Lark tree or token from the nested lists that were stored as JSON."""
    if data is None:
        return None
    if len(data) == 2:
        return lark.Tree(data[0], list(map(_from_lists, data[1])))
    return lark.Token(data[0], data[1], line=data[2], column=data[3])
