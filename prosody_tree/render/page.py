"""Fits a figure on a landscape page, turning it sideways where that keeps its type larger."""

from prosody_tree.base.errors import warn
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.render.figure import FONT_SIZE, Figure
from prosody_tree.render.layout import lay_out

#: The width and height of each page, in points, less a margin of 1 cm.
PAGES = {"a4": (785, 538), "letter": (735, 555)}
#: Font sizes in points. An upright tree is the more familiar, so it is kept while its words are of
#: a comfortable size. Words below the legible size get a warning.
_COMFORTABLE, _LEGIBLE = 9, 6


def fit_to_page(phrasing: Phrasing, view: str, page: str, any_font: bool) -> Figure:
    """Lay a phrasing out to fit one of the `PAGES`, and return the figure with its `scale` set."""
    figure = scale_to_fit(lay_out(phrasing, view, any_font=any_font), page)
    if figure.scale * FONT_SIZE < _COMFORTABLE:
        turned = scale_to_fit(lay_out(phrasing, view, sideways=True, any_font=any_font), page)
        figure = max(figure, turned, key=lambda option: option.scale)
    warn_if_illegible(figure, phrasing)
    return figure


def warn_if_illegible(figure: Figure, phrasing: Phrasing) -> None:
    """Warn if the figure of a phrasing has been shrunk so far that its words are hard to read."""
    if (size := figure.scale * FONT_SIZE) < _LEGIBLE:
        place = analysis_of(phrasing).sentence.place
        warn(f"to fit the page, this tree's words were shrunk to {size:.1f} pt", place)


def scale_to_fit(figure: Figure, page: str) -> Figure:
    """Set a figure's `scale` so that it fits the page, and return the figure."""
    left, bottom, right, top = figure.bounds()
    width, height = PAGES[page]
    figure.scale = min(1, width / (right - left), height / (top - bottom))
    return figure
