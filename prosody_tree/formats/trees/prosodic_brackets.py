"""The prosodic structure in Penn brackets: `(4 (φ (ω He told me)) (φ (ω last) (ω night)))`."""

from prosody_tree.formats.trees.escapes import escape
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, fold
from prosody_tree.phonology.structure import OMEGA, Domain


def write(phrasing: Phrasing) -> str:
    """Return the tree on one line, with round brackets in the text escaped."""

    def omega(start: int, end: int) -> str:
        return f"({OMEGA} {' '.join(map(escape, analysis_of(phrasing).written[start:end]))})"

    def join(mother: Domain, daughters: list[str]) -> str:
        return f"({mother.label} {' '.join(daughters)})"

    return fold(phrasing, omega, join) + "\n"
