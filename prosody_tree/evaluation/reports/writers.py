"""Writes a comparison in the report format that the user names."""

from collections.abc import Iterator

from prosody_tree.base.errors import ProsodyError, unknown_name_message
from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.reports import data, html, juncture_rows, latex, text

_WRITERS = {
    "json": data.write_json,
    "csv": juncture_rows.write,
    "figures": data.write_figures,
    "latex": latex.write,
    "html": html.write,
}


def write(
    comparison: Comparison, report: str, sentences: bool, width: int = 120, colour: bool = False
) -> Iterator[str]:
    """Yield the pieces of a comparison's report, in the format that `report` names.

    `sentences` says whether to list each sentence as well as the figures. `width` and `colour`
    apply only to the text report.
    """
    if report == "text":
        return text.write(comparison, sentences, width, colour)
    if report not in _WRITERS:
        raise ProsodyError(unknown_name_message("report", report, ["text", *_WRITERS]))
    return _WRITERS[report](comparison, sentences)
