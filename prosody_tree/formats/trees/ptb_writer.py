"""Writes the parse, before pruning, as one Penn tree on a line."""

from collections import Counter, defaultdict

from prosody_tree.formats.trees.escapes import escape
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.syntax.categories import ROOTS, XP


def write(phrasing: Phrasing) -> str:
    """Return the tree under a root, with a tag over each token."""
    sentence = analysis_of(phrasing).sentence
    parse, size = sentence.constituents or (), len(sentence.tokens)
    opening: defaultdict[int, str] = defaultdict(str)
    for label, start, _ in parse:
        opening[start] += f"({escape(label.replace(' ', '_') or XP)} "
    closing = Counter(end for _, _, end in parse)
    nodes = []
    for i, token in enumerate(sentence.tokens):
        # A leaf cannot hold a space, so a token that has one becomes two leaves.
        leaves = (f"({escape(token.tag or 'X')} {escape(part)})" for part in token.text.split())
        nodes.append(opening[i] + " ".join(leaves) + ")" * closing[i + 1])
    has_root = bool(parse) and (parse[0].label or XP) in ROOTS and parse[0][1:] == (0, size)
    return f"{' '.join(nodes)}\n" if has_root else f"(ROOT {' '.join(nodes)})\n"
