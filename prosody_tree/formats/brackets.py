"""The indexed tree in Penn brackets: `(4 (φ (ω He told me)) (φ (ω last) (ω night)))`."""

from prosody_tree.formats.ptb import BRACKETS
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, fold

_ESCAPES = str.maketrans({bracket: name for name, bracket in BRACKETS.items() if bracket in "()"})


def _leaf(word: str) -> str:
    # NLTK would take a backslash at the end of a word to escape the bracket after it.
    return word.translate(_ESCAPES) + " " * word.endswith("\\")


def write(phrasing: Phrasing) -> str:
    """Return the tree on one line, with round brackets in the text escaped."""
    analysis = analysis_of(phrasing)

    def phi(start: int, end: int) -> str:
        spans = analysis.phonological_spans(start, end)
        words = (" ".join(map(_leaf, analysis.written[a:b])) for a, b in spans)
        return f"(φ {' '.join(f'(ω {word})' for word in words)})"

    return fold(phrasing, phi, lambda node, left, right: f"({node.index} {left} {right})") + "\n"
