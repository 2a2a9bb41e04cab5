"""A LaTeX document with one `forest` tree a sentence. Each tree can be pasted into a paper."""

from collections.abc import Iterable, Iterator

from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Constituent
from prosody_tree.phonology.phrasing import (
    Boundary,
    Phrasing,
    analysis_of,
    fold,
    structure_of,
    with_adjunction,
)
from prosody_tree.phonology.structure import fold_structure
from prosody_tree.text import latex

_STYLES = {3: ", fill=black, text=white", 2: ", fill=black!25", 1: ""}
_OPTIONS = (
    "for tree={l sep=3mm, s sep=2mm},\n"
    "where n children=0{tier=word, child anchor=north, text height=1.6ex, text depth=.4ex}{}"
)


def write(phrasing: Phrasing) -> str:
    """Return one `forest` environment."""
    analysis = analysis_of(phrasing)

    def phi(start: int, end: int) -> str:
        words = with_adjunction(analysis, start, end, latex.escape)
        return f"\n  [$\\varphi$, tier=phi [{{{words}}}]]"

    def join(node: Boundary, left: str, right: str) -> str:
        return (
            f"\n[{node.index}, circle, draw, inner sep=1.5pt{_STYLES[node.strength]}{left}{right}]"
        )

    def omega(start: int, end: int) -> str:
        words = with_adjunction(analysis, start, end, latex.escape)
        return f"\n  [$\\omega$, tier=omega [{{{words}}}]]"

    def group(mother: Constituent, daughters: list[str]) -> str:
        return f"\n[{latex.escape(mother.label)}{''.join(daughters)}]"

    structure, edges = structure_of(phrasing), analysis.word_edges
    tree = (
        fold_structure(structure, edges, omega, group) if structure else fold(phrasing, phi, join)
    )
    return f"\\begin{{forest}}\n{_OPTIONS}{tree}\n\\end{{forest}}\n"


def document(trees: Iterable[str], language: Language) -> Iterator[str]:
    """Wrap the trees in a document that gives each a page of its own size."""
    yield (
        "\\documentclass[border=4pt, multi=forest]{standalone}\n"
        f"{latex.font_packages(language)}\\usepackage{{forest}}\n\\begin{{document}}\n"
    )
    yield from trees
    yield "\\end{document}\n"
