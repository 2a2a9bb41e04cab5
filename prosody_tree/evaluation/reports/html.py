"""Writes a comparison as one self-contained HTML page.

The page has no script, unless it holds the sound of some readings and needs one to play them.
"""

from collections.abc import Iterator

import jinja2

from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.reports import cue_plots, players, scatter
from prosody_tree.evaluation.reports.appendix import entries, legend
from prosody_tree.evaluation.reports.tables import PEOPLE, tables
from prosody_tree.evaluation.significance import Ratio
from prosody_tree.render.figure import Figure, text_width
from prosody_tree.render.layout import lay_out
from prosody_tree.text.characters import printable
from prosody_tree.text.marks import MARKS

_MARGIN = 16
_CLEARANCE = 8  # between a label and the end of an edge


def _render(template: str, **values: object) -> str:
    """Fill in one of the HTML templates. The values are escaped, so that text stays text."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    return printable(environment.get_template(template).render(values))


def result_tables(comparison: Comparison) -> str:
    """Return the main tables of a comparison as a fragment of HTML, for a notebook to show."""
    shown = [table for table in tables(comparison) if table.is_result]
    return _render("tables.html", tables=shown[::-1], design=comparison.design)


def write(comparison: Comparison, sentences: bool) -> Iterator[str]:
    """Yield the comparison as an HTML page, with or without the sentences and their trees."""
    trees = zip(*(score.phrasings() for score in comparison.scores_of("system")), strict=True)
    numbers = range(len(comparison.gold.sentences))
    listed = zip(entries(comparison), trees, numbers, strict=True) if sentences else ()
    ordered = sorted(listed, key=lambda row: -row[0].errors)
    yield _render(
        "report.html",
        comparison=comparison,
        all_tables=list(tables(comparison))[::-1],
        bars=_bars(comparison),
        plots=[scatter.scatter(c) for c in comparison.correlations if c.points],
        plot_size=(scatter.WIDTH, scatter.HEIGHT),
        condition_plots=cue_plots.plots_by_condition(comparison),
        sentence_plot=cue_plots.sentence_plot,
        sentences=ordered,
        clips=players.clips_of(
            r for *_, k in ordered for r in comparison.gold.sentences[k].readings
        ),
        players=players,
        legend=legend(comparison),
        marks=MARKS,
        lay_out=lay_out,
        view_box=_view_box,
        edge_path=_edge_path,
    )


def _bars(comparison: Comparison) -> list[tuple[str, str, Ratio]]:
    """Return the name, the role and the F1 of each bar in the chart: the systems, then people."""
    bars = [(score.system.name, score.system.role, score.f1) for score in comparison.scores]
    return [*bars, (PEOPLE, PEOPLE, comparison.people.f1)] if comparison.people else bars


# Graphviz's own SVG is several times the size, which a page of a thousand trees cannot afford.
# So the template writes the same layout directly.


def _view_box(figure: Figure) -> tuple[int, int, int, int]:
    """Return the SVG `viewBox` of a tree, with a margin: its left, top, width and height."""
    width = round(max(node.x + text_width(node.label) / 2 for node in figure.nodes))
    height = round(max(node.y for node in figure.nodes))
    return -_MARGIN, -height - _MARGIN, width + 2 * _MARGIN, height + 2 * _MARGIN


def _edge_path(figure: Figure) -> str:
    """Return the SVG path data that draws all the edges of a tree, stopping short of the labels."""
    steps = []
    for edge in figure.edges:
        upper, lower = figure.nodes[edge.upper], figure.nodes[edge.lower]
        top = upper.y - _CLEARANCE if upper.style == "level" else upper.y
        bottom = lower.y + _CLEARANCE if lower.style in ("level", "word") else lower.y
        steps.append(f"M{upper.x:.0f} {-top:.0f}L{lower.x:.0f} {-bottom:.0f}")
    return "".join(steps)
