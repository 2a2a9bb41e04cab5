"""Writes the parse, before pruning, as one Penn tree on a line."""

from prosody_tree.formats.trees.escapes import escape
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.syntax.categories import ROOTS, XP


def write(phrasing: Phrasing) -> str:
    """Return a sentence's syntactic parse as a Penn tree, with a root and a tag over each token."""
    sentence = analysis_of(phrasing).sentence
    parse, size = sentence.constituents or (), len(sentence.tokens)
    nodes = []
    for token in sentence.tokens:
        # A leaf cannot hold a space, so a token that has one becomes two leaves.
        leaves = (f"({escape(token.tag or 'X')} {escape(part)})" for part in token.text.split())
        nodes.append(" ".join(leaves))
    for label, start, end in reversed(parse):
        nodes[start] = f"({escape(label.replace(' ', '_') or XP)} {nodes[start]}"
        nodes[end - 1] += ")"
    has_root = bool(parse) and (parse[0].label or XP) in ROOTS and parse[0][1:] == (0, size)
    return f"{' '.join(nodes)}\n" if has_root else f"(ROOT {' '.join(nodes)})\n"
