"""The comparison as one self-contained page, with no script."""

from collections.abc import Iterator

import jinja2

from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.reports import scatter
from prosody_tree.evaluation.reports.appendix import entries, legend
from prosody_tree.evaluation.reports.tables import PEOPLE, tables
from prosody_tree.evaluation.significance import Ratio
from prosody_tree.render.figure import Figure, text_width
from prosody_tree.render.layout import lay_out
from prosody_tree.text.characters import printable
from prosody_tree.text.marks import MARKS

_MARGIN = 16
_CLEARANCE = 8  # between a label and the end of an edge


def _templates() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )


def result(comparison: Comparison) -> str:
    """Return the tables of the result alone, as part of a page such as a notebook."""
    shown = [table for table in reversed(list(tables(comparison))) if table.is_result]
    template = _templates().get_template("tables.html")
    return printable(template.render(tables=shown))


def write(comparison: Comparison, sentences: bool) -> Iterator[str]:
    """Yield the page, with or without the sentences and their trees."""
    systems = comparison.scores_of("system")
    trees = zip(*(score.phrasings() for score in systems), strict=True)
    listed = zip(entries(comparison), trees, strict=True) if sentences else ()
    pieces = (
        _templates()
        .get_template("report.html")
        .generate(
            comparison=comparison,
            all_tables=list(tables(comparison))[::-1],
            bars=_bars(comparison),
            plots=[scatter.scatter(found) for found in comparison.correlations if found.points],
            plot_size=(scatter.WIDTH, scatter.HEIGHT),
            sentences=sorted(listed, key=lambda pair: -pair[0].errors),
            names=[score.system.name for score in systems],
            legend=legend(comparison),
            marks=MARKS,
            lay_out=lay_out,
            box=_box,
            path=_path,
        )
    )
    yield printable("".join(pieces))


def _bars(comparison: Comparison) -> list[tuple[str, str, Ratio]]:
    """Return the name, the role and the F1 of each bar of the chart."""
    bars = [(score.system.name, score.system.role, score.f1) for score in comparison.scores]
    return [*bars, (PEOPLE, PEOPLE, comparison.people.f1)] if comparison.people else bars


# Graphviz's own SVG is several times the size, which a page of a thousand trees cannot afford.
# So the template writes the same layout directly.


def _box(figure: Figure) -> tuple[int, int, int, int]:
    width = max(node.x + text_width(node.label) / 2 for node in figure.nodes)
    height = max(node.y for node in figure.nodes)
    return (
        -_MARGIN,
        -round(height) - _MARGIN,
        round(width) + 2 * _MARGIN,
        round(height) + 2 * _MARGIN,
    )


def _path(figure: Figure) -> str:
    steps = []
    for edge in figure.edges:
        upper, lower = figure.nodes[edge.upper], figure.nodes[edge.lower]
        top = upper.y - _CLEARANCE * (upper.style == "level")
        bottom = lower.y + _CLEARANCE * (lower.style in ("level", "word"))
        steps.append(f"M{upper.x:.0f} {-top:.0f}L{lower.x:.0f} {-bottom:.0f}")
    return "".join(steps)
