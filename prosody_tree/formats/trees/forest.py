"""Writes a LaTeX document with one `forest` tree a sentence. Each can be pasted into a paper."""

from collections.abc import Iterable, Iterator

from prosody_tree.base.language import Language
from prosody_tree.phonology.phrasing import (
    Phrasing,
    analysis_of,
    fold,
    structure_of,
    with_adjunction,
)
from prosody_tree.phonology.structure import OMEGA, PHI, SYLLABLE, Domain, is_indexed
from prosody_tree.text import latex

#: The TikZ options that shade a boundary's node, for each strength.
_STYLES = {3: ", fill=black, text=white", 2: ", fill=black!25", 1: ""}
_LEAF_LABELS = {PHI: "$\\varphi$, tier=phi", OMEGA: "$\\omega$, tier=omega", SYLLABLE: "$\\sigma$"}
_OPTIONS = (
    "for tree={l sep=3mm, s sep=2mm},\n"
    "where n children=0{tier=word, child anchor=north, text height=1.6ex, text depth=.4ex}{}"
)


def write(phrasing: Phrasing) -> str:
    """Return the prosodic structure of a sentence as a LaTeX `forest` environment."""
    analysis, indexed = analysis_of(phrasing), is_indexed(structure_of(phrasing))

    def leaf(label: str, start: int, end: int) -> str:
        """Return the `forest` code of the words from `start` up to `end`, under any label."""
        words = f"[{{{with_adjunction(analysis, start, end, latex.escape)}}}]"
        return f"\n  [{_LEAF_LABELS[label]} {words}]" if label else f"\n  {words}"

    def join(mother: Domain, daughters: list[str]) -> str:
        """Return the `forest` code of a domain, given the code of its daughters."""
        label = latex.escape(mother.label)
        if mother.boundary:
            label += f", circle, draw, inner sep=1.5pt{_STYLES[mother.boundary.strength]}"
        elif indexed:  # the paper draws no ω
            return leaf(PHI, mother.start, mother.end)
        return f"\n[{label}{''.join(daughters)}]"

    tree = fold(phrasing, leaf, join)
    return f"\\begin{{forest}}\n{_OPTIONS}{tree}\n\\end{{forest}}\n"


def document(trees: Iterable[str], language: Language) -> Iterator[str]:
    """Yield the pieces of a LaTeX document that gives each tree a page of its own size."""
    body = "".join(trees)
    yield (
        "\\documentclass[border=4pt, multi=forest]{standalone}\n"
        f"{latex.font_packages(language, body)}\\usepackage{{forest}}\n\\begin{{document}}\n"
    )
    yield body
    yield "\\end{document}\n"
