"""A LaTeX document with one `forest` tree a sentence. Each tree can be pasted into a paper."""

from collections.abc import Iterable, Iterator

from prosody_tree.base.language import Language
from prosody_tree.formats import latex
from prosody_tree.phonology.phrasing import Boundary, Phrasing, analysis_of, fold, with_adjunction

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

    return f"\\begin{{forest}}\n{_OPTIONS}{fold(phrasing, phi, join)}\n\\end{{forest}}\n"


def document(trees: Iterable[str], language: Language) -> Iterator[str]:
    """Wrap the trees in a document that gives each a page of its own size."""
    yield (
        "\\documentclass[border=4pt, multi=forest]{standalone}\n"
        f"{latex.font_packages(language)}\\usepackage{{forest}}\n\\begin{{document}}\n"
    )
    yield from trees
    yield "\\end{document}\n"
