"""The syntax tree of the default rules, stored so that a run need not build a parser for it.

That would take a third of the time to a first answer. Any other text, the same rules edited
included, is parsed as usual. `scripts/preparse_rules.py` writes the file, and a test checks it.
"""

import json
import zlib
from typing import Any

import lark

from prosody_tree.base.resources import MODELS

PATH = MODELS / "default-rules.json"


def tree_of(text: str) -> "lark.Tree[lark.Token] | None":
    """Return a fresh copy of the stored tree, if it is that of this text."""
    stored = json.loads(PATH.read_bytes())
    return _node(stored["tree"]) if stored["of"] == _fingerprint(text) else None


def as_stored(text: str, tree: "lark.Tree[lark.Token]") -> str:
    """Return the content of the file."""
    return json.dumps({"of": _fingerprint(text), "tree": _data(tree)}, separators=(",", ":")) + "\n"


def _fingerprint(text: str) -> list[int]:
    content = text.encode()
    return [len(content), zlib.crc32(content), zlib.adler32(content)]


def _data(node: Any) -> Any:
    if isinstance(node, lark.Tree):
        return [node.data, list(map(_data, node.children))]
    return None if node is None else [node.type, str(node), node.line, node.column]


def _node(data: Any) -> Any:
    if data is None:
        return None
    if len(data) == 2:
        return lark.Tree(data[0], list(map(_node, data[1])))
    return lark.Token(data[0], data[1], line=data[2], column=data[3])
