"""Draws a phrasing or a hierarchy: the public function `draw`."""

from prosody_tree.base.errors import ProsodyError
from prosody_tree.phonology.grammars import Hierarchy
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.render import drawing
from prosody_tree.render.hasse import hasse


def draw(
    phrasing: Phrasing | Hierarchy,
    format: str = "svg",
    *,
    view: str = "prosody",
    page: str | None = None,
    font: str | None = None,
    marks: bool = True,
) -> bytes:
    """Draw a phrasing as svg, png, pdf, dot or tex.

    The view is prosody, syntax or mapping. It can be sound if the phrasing is that of a recording.
    `page` is a4 or letter: the picture then fits that page in landscape. `font` names a family.
    `marks=False` leaves out the `||`, `|` and `!` between the words.
    A `Hierarchy` is drawn as its Hasse diagram, which in tex is TikZ.

    >>> import prosody_tree
    >>> (phrasing,) = prosody_tree.phrase("The old ferry sank.", rules="bf1990")
    >>> draw(phrasing, "pdf", page="a4")[:4]
    b'%PDF'
    """
    if isinstance(phrasing, Hierarchy):
        if (view, page, font) != ("prosody", None, None):
            raise ProsodyError("a Hasse diagram takes no view, page or font")
        return hasse(phrasing, format)
    signal = None
    if view == "sound":
        from prosody_tree.sound.acoustics import signal_of

        signal = signal_of(analysis_of(phrasing))
    return drawing.draw(phrasing, format, view, page, font, signal, marks)
