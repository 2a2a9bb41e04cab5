"""The indexed tree in Penn brackets: `(4 (φ (ω He told me)) (φ (ω last) (ω night)))`."""

from prosody_tree.formats.ptb.escapes import escape
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, fold


def write(phrasing: Phrasing) -> str:
    """Return the tree on one line, with round brackets in the text escaped."""
    analysis = analysis_of(phrasing)

    def phi(start: int, end: int) -> str:
        spans = analysis.phonological_spans(start, end)
        words = (" ".join(map(escape, analysis.written[a:b])) for a, b in spans)
        return f"(φ {' '.join(f'(ω {word})' for word in words)})"

    return fold(phrasing, phi, lambda node, left, right: f"({node.index} {left} {right})") + "\n"
