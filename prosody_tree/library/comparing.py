"""Scores systems against people's phrasing: `compare`, and the `Scores` that it returns."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.files import StrPath
from prosody_tree.formats.spoken_language import transcribed_language
from prosody_tree.library.arguments import OneOrMore, one_or_more, source_of
from prosody_tree.models import ABLATABLE, OPTIONS, SWEEPABLE
from prosody_tree.models.examples import Progress, no_progress
from prosody_tree.pipeline.options import Options, options_by_system
from prosody_tree.sound.options import AlignerOptions

if TYPE_CHECKING:  # the evaluation is slow to load, and most programs never need it
    from prosody_tree.evaluation.comparison import Comparison


class Scores(tuple[dict[str, object], ...]):
    """The result of `compare`: a row of figures for each system, ready for `pandas.DataFrame`.

    `str()` gives the tables.

    >>> scores = compare("docs/examples/readings.txt", rules="bf1990")
    >>> [row["name"] for row in scores]
    ['salience:bf1990', 'punctuation']
    """

    _comparison: "Comparison"

    @property
    def signature(self) -> str:
        """The settings and the version that the figures depend on, to quote with them."""
        return self._comparison.signature

    def junctures(self) -> list[dict[str, object]]:
        """Return a row for each system at each juncture of each reading."""
        from prosody_tree.evaluation.reports.juncture_rows import COLUMNS, rows

        return [dict(zip(COLUMNS, row, strict=True)) for row in rows(self._comparison)]

    def speakers(self) -> list[dict[str, object]]:
        """Return a row for each speaker against each system; none if no speaker is named."""
        from prosody_tree.evaluation.reports.data import speaker_records

        return speaker_records(self._comparison)

    def conditions(self) -> list[dict[str, object]]:
        """Return a row for each system at each juncture of each condition, if there are any."""
        from prosody_tree.evaluation.reports.data import site_records

        return site_records(self._comparison)

    def report(self, format: str = "text", *, summary: bool = False) -> str:
        """Return the comparison as one of the command line's reports, such as `text` or `html`.

        A `summary` leaves out the sentences.
        """
        return "".join(report_parts(self, format, summary))

    def __str__(self) -> str:
        return self.report(summary=True).rstrip()

    def _repr_html_(self) -> str:
        """Show the main tables in Jupyter."""
        from prosody_tree.evaluation.reports.html import result_tables

        return result_tables(self._comparison)


def report_parts(
    scores: Scores, format: str, summary: bool, width: int = 120, colour: bool = False
) -> Iterator[str]:
    """Yield the text of a report, a part at a time. The `width` and `colour` suit a terminal."""
    from prosody_tree.evaluation.reports.writers import write

    return write(scores._comparison, format, not summary, width, colour)


def compare(
    gold: StrPath,
    *,
    items: StrPath | None = None,
    naming: str | None = None,
    manifest: StrPath | None = None,
    system: OneOrMore = None,
    model: OneOrMore = None,
    parser: OneOrMore = None,
    format: str | None = None,
    encoding: str | None = None,
    tier: str | Iterable[str] = (),
    sheet: str | int | None = None,
    column: str | int | None = None,
    pauses: tuple[float, float] | None = None,
    keep_misread: bool = False,
    aligner: StrPath | None = None,
    dictionary: StrPath | None = None,
    jobs: int = 1,
    ablate: bool = False,
    sweep: bool = False,
    nearest: bool = False,
    sentence_ends: bool = False,
    seed: int = 0,
    progress: Progress = no_progress,
    **options: Any,
) -> Scores:
    """Score systems against a file of people's phrasing, or a folder of recordings.

    The arguments are the command line's, and the other options those of `Phraser`. Where a flag
    can be repeated, give a list: each of its entries is a system, so one ranking of several
    constraints is a string with `>>`. `progress` wraps each long loop, as `tqdm.tqdm` does.
    `seed` is accepted but has no effect, since no figure depends on chance.

    >>> scores = compare("docs/examples/readings.txt", model=["threshold", "cart"])
    >>> scores[0]["f1"] > 0
    True
    """
    from prosody_tree.evaluation.reports.data import system_records
    from prosody_tree.evaluation.runner import ComparisonRunner

    if not isinstance(seed, int) or seed < 0:
        raise ProsodyError(f"the seed must be a whole number, 0 or more, not {seed!r}")
    files, models = one_or_more(system), one_or_more(model)
    parsers = list(dict.fromkeys(one_or_more(parser)))
    named = {
        name: one_or_more(options.pop(name))
        for name, option in OPTIONS.items()
        if option.names_system and name in options
    }
    _warn_of_lone_constraints(named.get("ranking", ()))
    if not (options.get("lang") or named.get("model_file")):
        options["lang"] = transcribed_language([os.fspath(gold)])
    shared = Options.of(parser=next(iter(parsers), None), **options)
    if not (models or any(named.values())):
        if ablate:
            models += (ABLATABLE[0],)
        if sweep:
            models += (SWEEPABLE[0],)
        if not (models or files):
            models = (shared.default_model,)
    systems = options_by_system(shared, models, named)
    if systems:
        shared = replace(shared, lang=systems[0].lang)
    if len(parsers) > 1:
        systems = [chosen.with_parser(name) for chosen in systems for name in parsers]
    gold_source = source_of(gold, shared.language, encoding, tier, column, pauses, sheet)
    gold_source = replace(gold_source, assumes_language=not shared.lang, keeps_misread=keep_misread)
    item_source = None
    if items is not None:  # the sheet and the column are then the items', and not the gold's
        item_source = source_of(items, shared.language, encoding, column=column, sheet=sheet)
        gold_source = replace(gold_source, column="", sheet="")
    comparison = ComparisonRunner(
        gold_source,
        format,
        analysis=shared,
        models=systems,
        system_files=files,
        items=item_source,
        naming=naming,
        manifest=None if manifest is None else source_of(manifest, shared.language, encoding),
        ablate=ablate,
        sweep=sweep,
        nearest=nearest,
        sentence_ends=sentence_ends,
        aligner=AlignerOptions.checked(aligner, dictionary, jobs),
    ).run(progress)
    scores = Scores(system_records(comparison))
    scores._comparison = comparison
    return scores


def _warn_of_lone_constraints(rankings: Sequence[str]) -> None:
    """Warn if each of several rankings to compare is only the name of one constraint.

    Such a list is one ranking in `phrase`, so it may have been meant as one here.
    """
    from prosody_tree.models.optimality.rankings import constraint_meanings

    if len(rankings) > 1 and all(name.lower() in constraint_meanings() for name in rankings):
        warn(
            f"these are compared as {len(rankings)} systems of one constraint each; "
            f"for one ranking, write {' >> '.join(rankings)!r}"
        )
