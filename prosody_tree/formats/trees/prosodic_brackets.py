"""Writes the prosodic structure of a sentence in Penn brackets.

(4 (φ (ω He told me)) (φ (ω last) (ω night)))
"""

from prosody_tree.formats.trees.escapes import escape
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, fold
from prosody_tree.phonology.structure import Domain


def write(phrasing: Phrasing) -> str:
    """Return a phrasing's prosodic structure in round brackets, on one line.

    Round brackets in the text itself are escaped.
    """

    def leaf(label: str, start: int, end: int) -> str:
        """Return the words from `start` up to `end`, in round brackets if they have a label."""
        words = " ".join(map(escape, analysis_of(phrasing).written[start:end]))
        return f"({label} {words})" if label else words

    def join(mother: Domain, daughters: list[str]) -> str:
        """Return a domain in round brackets, given the bracketed text of its daughters."""
        return f"({mother.label} {' '.join(daughters)})"

    return fold(phrasing, leaf, join) + "\n"
