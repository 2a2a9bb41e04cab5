"""The indexed tree in Penn brackets: `(4 (φ (ω He told me)) (φ (ω last) (ω night)))`."""

from itertools import starmap

from prosody_tree.base.sentence import Constituent
from prosody_tree.formats.ptb.escapes import escape
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, fold, structure_of
from prosody_tree.phonology.structure import fold_structure


def write(phrasing: Phrasing) -> str:
    """Return the tree on one line, with round brackets in the text escaped."""
    analysis = analysis_of(phrasing)

    def omega(start: int, end: int) -> str:
        return f"(ω {' '.join(map(escape, analysis.written[start:end]))})"

    def phi(start: int, end: int) -> str:
        return f"(φ {' '.join(starmap(omega, analysis.phonological_spans(start, end)))})"

    def group(mother: Constituent, daughters: list[str]) -> str:
        return f"({mother.label} {' '.join(daughters)})"

    if structure := structure_of(phrasing):
        return fold_structure(structure, analysis.word_edges, omega, group) + "\n"
    return fold(phrasing, phi, lambda node, left, right: f"({node.index} {left} {right})") + "\n"
