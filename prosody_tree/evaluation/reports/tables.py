"""Arranges a comparison's figures in the tables that the text, LaTeX and HTML reports print."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from prosody_tree.base.errors import counted, list_a_few
from prosody_tree.evaluation import metrics
from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.conditions import Site, by_condition, sites
from prosody_tree.evaluation.correlations import Correlation
from prosody_tree.evaluation.scores import LEAST_CHANCE, RULE_COLUMNS, BreakScore, Score, TreeScore
from prosody_tree.evaluation.significance import MIN_ITEMS, Difference, Interval, Ratio
from prosody_tree.evaluation.speakers import by_speaker
from prosody_tree.evaluation.trees import TRIVIAL
from prosody_tree.text.marks import STRENGTH_NAMES

PEOPLE = "people"
_LEVELS = {**STRENGTH_NAMES, 0: "none"}
_INTERVAL = "95% interval"
#: The headings of the three cells that show a difference.
_DIFFERENCE = ("difference", _INTERVAL, "p")
_CORRELATION = ["readings", "Spearman's ρ", _INTERVAL, TRIVIAL, *_DIFFERENCE]
#: The figures that have paired tests, with their names in a table.
_FIGURES = {"f1": "F1", "uncrossed": "uncrossed", "found": "found", "log_loss": "log loss"}


class ReportTable(NamedTuple):
    """A table of figures for a report, in no particular format. The first column names the rows."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[object]]
    #: A note under the table, with what a reader must know to interpret the figures.
    note: str = ""
    #: Whether the table is one of the main results, and not part of the detail behind them.
    is_result: bool = False


def tables(comparison: Comparison) -> Iterator[ReportTable]:
    """Yield all the tables of a comparison, leaving out those with no rows.

    The detail comes first and the headline figures last, where a terminal leaves them in view.
    """
    for score in comparison.scores_of("system"):
        yield from _detail(score)
    for strength in 2, 3:
        yield _paper_counts(comparison, strength)
    analyses = _paired_tests, _speakers, _cue_correlations, _correlations, _trees, _log_losses
    for build in (*analyses, _sites, _conditions, _breaks, _ablations, _sweep):
        if (table := build(comparison)).rows:
            yield table._replace(is_result=True)


def _number(figure: float | None, digits: int = 1, sign: str = "") -> str:
    """Format a figure with `digits` decimal places, or return the empty string for None."""
    return "" if figure is None else f"{figure:{sign}z.{digits}f}"


def _interval(interval: Interval | None, digits: int = 1, signed: bool = False) -> str:
    """Format a confidence interval, such as "71.2–80.5", or say why there is none.

    An interval of no width is shown as "no spread". It shows that the items are alike, and not that
    the figure is certain.
    """
    if interval is None:
        return "too few items"
    low, high = (_number(end, digits, "+" if signed else "") for end in interval)
    if interval[1] - interval[0] < 1e-9:
        return "no spread"
    return f"{low} to {high}" if signed else f"{low}–{high}"


def _with_interval(ratio: Ratio, digits: int = 1) -> list[str]:
    """Return two table cells: a figure and its 95% interval."""
    return [_number(ratio.value, digits), _interval(ratio.interval, digits)]


def _difference_cells(difference: Difference | None, digits: int = 1) -> list[str]:
    """Return three table cells: a difference, its interval and its p. None gives blank cells."""
    if difference is None:
        return [""] * len(_DIFFERENCE)
    digits, p = difference.interval_digits(digits), difference.rounded_p(3)
    interval = _interval(difference.interval, digits, signed=True)
    shown_p = "<0.001" if difference.p < 0.001 else f"{p:.3f}"
    return [_number(difference.value, digits, "+"), interval, shown_p]


def _breaks(comparison: Comparison) -> ReportTable:
    """Build the headline table: the precision, recall and F1 of each system, and of people."""

    def row(name: str, score: BreakScore, harmful: object) -> list[object]:
        rates = _number(score.precision.value), _number(score.recall.value)
        distances = _number(score.agreement.value), _number(score.epsilon.value, 2)
        return [name, *rates, *_with_interval(score.f1), *distances, harmful]

    rows = [row(s.system.name, s, s.harmful) for s in comparison.scores_of("system", "baseline")]
    if comparison.people:
        rows.append(row(PEOPLE, comparison.people, ""))
    scope = "sentence ends included" if comparison.gold.sentence_ends else "inside sentences"
    headings = "system", "precision", "recall", "F1", _INTERVAL, "agreement", "mean ε", "harmful"
    note = " ".join([*_scoring_note(comparison), *_resampling_note(comparison)])
    return ReportTable(f"Breaks, {scope}", headings, rows, note)


def _scoring_note(comparison: Comparison) -> Iterator[str]:
    """Yield the sentences of a table's note that say what the systems were scored against."""
    gold = comparison.gold
    sentences, readings = len(gold.sentences), sum(len(s.readings) for s in gold.sentences)
    speakers = f", {counted(len(gold.speakers), 'speaker')}" if gold.speakers else ""
    yield f"{counted(sentences, 'sentence')}, {counted(readings, 'reading')}{speakers}."
    if readings > sentences and gold.nearest:
        yield "Only the nearest reading counts, so the scores rise with the number of readings."
    elif readings > sentences:
        yield "Every reading counts."
    if comparison.people:
        n = len({trial.number for trial in comparison.people.trials})
        where = f", on the {counted(n, 'sentence')} read more than once" if n < sentences else ""
        yield f"People are scored in the same way against each other{where}."


def _resampling_note(comparison: Comparison) -> Iterator[str]:
    """Yield the pieces of a note on whether the intervals generalise over items and speakers."""
    resampling = comparison.gold.resampling
    items, speakers = len(resampling.items), len(resampling.speakers)
    if items < MIN_ITEMS:
        yield f"An interval or a test needs at least {MIN_ITEMS} items, and this study has {items}."
        if not speakers:
            yield "Speakers are not resampled."
    elif not speakers:
        yield f"The {items:,} items are resampled; speakers are not, so the intervals and tests"
        yield "hold only for these people."
    else:
        yield f"The {items:,} items and the {speakers:,} speakers are both resampled."
        if speakers < MIN_ITEMS:
            yield "That is too few speakers to show how much others would differ."


def _trees(comparison: Comparison) -> ReportTable:
    """Build the table of tree scores: the share of people's phrases uncrossed, and found."""

    def row(name: str, tree: TreeScore) -> list[str]:
        return [name, *_with_interval(tree.uncrossed), *_with_interval(tree.found)]

    rows = [row(s.system.name, s.tree) for s in comparison.scores_of("system") if s.tree]
    if rows:
        rows.append(row(TRIVIAL, comparison.trivial))
    return ReportTable(
        "Trees: percentage of people's phrases",
        ["system", "uncrossed", _INTERVAL, "found", _INTERVAL],
        rows,
        "A flat tree crosses no phrase, but finds none. The trivial tree only halves each stretch "
        "between punctuation marks.",
    )


def _log_losses(comparison: Comparison) -> ReportTable:
    """Build the table of the log loss of each system that gives probabilities."""
    scores = comparison.scores_of("system")
    rows = [[s.system.name, *_with_interval(s.log_loss, 4)] for s in scores if s.log_loss]
    note = f"Lower is better. No outcome is given a probability below {LEAST_CHANCE}."
    return ReportTable("Log loss: bits a juncture", ["system", "log loss", _INTERVAL], rows, note)


def _paired_tests(comparison: Comparison) -> ReportTable:
    """Build the table of significance tests, with a row for each figure and pair of systems."""
    rows = []
    for figure, heading in _FIGURES.items():
        digits = 4 if figure == "log_loss" else 1
        for first, second, differences in comparison.paired_tests + comparison.against_trivial:
            if figure in differences:
                cells = _difference_cells(differences[figure], digits)
                rows.append([f"{first} against {second}", heading, *cells])
    note = "No p is corrected for the number of tests."
    return ReportTable("Paired tests", ["systems", "figure", *_DIFFERENCE], rows, note)


def _ablations(comparison: Comparison) -> ReportTable:
    """Build the table of how F1 and the phrases found change when each rule is left out."""
    changes = {first: differences for first, _, differences in comparison.ablations}
    full = sorted({s.ablation_of for s in comparison.systems if s.ablation_of is not None})
    rows = []
    for score in [comparison.scores[k] for k in full] + comparison.scores_of("ablation"):
        change = changes.get(score.system.name, {})
        found = score.tree.found.value if score.tree else None
        f1_cells = _number(score.f1.value), *_difference_cells(change.get("f1"))
        found_cells = _number(found), *_difference_cells(change.get("found"))
        rows.append([score.system.name, *f1_cells, *found_cells])
    headings = "system", "F1", *_DIFFERENCE, "found", *_DIFFERENCE
    return ReportTable("Each rule left out", headings, rows)


def _sweep(comparison: Comparison) -> ReportTable:
    """Build the table of the threshold model's scores at each threshold, with the baseline last."""
    if scores := comparison.scores_of("sweep"):
        scores += comparison.scores_of("baseline")
    rows = [
        [s.system.name, _number(s.recall.value), _number(s.precision.value), *_with_interval(s.f1)]
        for s in scores
    ]
    return ReportTable("By threshold", ["threshold", "recall", "precision", "F", _INTERVAL], rows)


def _speakers(comparison: Comparison) -> ReportTable:
    """Build the table of each speaker's F1 with the other speakers and with each system."""
    rows = [
        [s.speaker, s.readings, s.breaks, _number(s.f1_with_others)]
        + [_number(score.f1.value) for score in s.systems.values()]
        for s in by_speaker(comparison)
    ]
    names = (system.name for system in comparison.systems_of("system", "baseline"))
    headings = ["speaker", "readings", "breaks", "other speakers", *names]
    return ReportTable("Each speaker's F1 with the others, and with each system", headings, rows)


def _correlations(comparison: Comparison) -> ReportTable:
    """Build the table of the correlation between each system's indices and the pauses."""
    return ReportTable(
        "Index against pause",
        ["system", *_CORRELATION],
        [[c.system, *_correlation_cells(c)] for c in comparison.correlations],
        "ρ is computed for each reading, at the system's boundaries, and then averaged. A reading "
        "is left out if its pauses there are all equal.",
    )


def _cue_correlations(comparison: Comparison) -> ReportTable:
    """Build the table of the correlation between each system's indices and the other cues."""
    return ReportTable(
        "Index against the other cues",
        ["system", "cue", *_CORRELATION],
        [
            [c.system, c.cue.replace("_", " "), *_correlation_cells(c)]
            for c in comparison.cue_correlations
        ],
        "Each cue is treated like the pause, at the boundaries where it could be measured.",
    )


def _correlation_cells(correlation: Correlation) -> list[object]:
    """Return the table cells that report one correlation.

    They are the number of readings, ρ and its interval, the baseline's ρ, and the difference from
    the baseline with its interval and p.
    """
    rho, baseline = correlation.rho, correlation.baseline
    if not rho:
        return [0, *[""] * (len(_CORRELATION) - 1)]
    own = [len(rho), _number(rho.value, 2), _interval(rho.interval, 2, signed=True)]
    return [*own, _number(baseline.value, 2), *_difference_cells(rho.minus(baseline), 2)]


def _conditions(comparison: Comparison) -> ReportTable:
    """Build the table of an experiment's conditions, with people's breaks and each system's F1."""
    rows = []
    for condition, sentences, readings, breaks, pause, f1 in by_condition(comparison):
        figures = _number(breaks / readings, 2), _number(pause, 2), *map(_number, f1.values())
        rows.append([condition, sentences, readings, *figures])
    names = (system.name for system in comparison.systems_of("system", "baseline"))
    headings = ["condition", "sentences", "readings", "breaks a reading", "pause, s", *names]
    note = "The pause is the mean over all of people's breaks, wherever they fall."
    return ReportTable("Each condition, with each system's F1", headings, rows, note)


def _sites(comparison: Comparison) -> ReportTable:
    """Build the table of the positions at which people and systems break, in each condition."""

    def row(site: Site) -> list[object]:
        words = list(dict.fromkeys(site.words))
        return [
            site.condition,
            list_a_few(site.items, 2),
            " / ".join(words if len(words) <= 2 else [*words[:2], "…"]),
            site.position,
            f"{site.breaks} of {site.readings}",
            _number(100 * site.breaks / site.readings, 0),
            _number(site.pause, 2),
            *(f"{count} of {len(site.items)}" for count in site.systems.values()),
        ]

    kept = (s for s in sites(comparison) if 10 * s.breaks >= s.readings or any(s.systems.values()))
    names = (system.name for system in comparison.systems_of("system"))
    return ReportTable(
        "Where the breaks fall, in each condition",
        ["condition", "items", "after", "word", PEOPLE, "%", "pause, s", *names],
        [row(site) for site in kept],
        "A position is listed if a system breaks there, or if at least one reading in ten does. "
        "People's breaks are counted in readings, and a system's in sentences. The pause is the "
        "mean of the readings that break. Items share a row if they have the same number of words, "
        "with punctuation in the same places.",
    )


def _paper_counts(comparison: Comparison, strength: int) -> ReportTable:
    """Build Bachenko & Fitzpatrick's table of matches for people's boundaries of one strength."""
    scores = comparison.scores_of("system", "baseline")
    counts = {s.system.name: metrics.paper_counts(s.confusion, strength) for s in scores}
    rows = [[name, *row.values()] for name, row in counts.items()]
    headings = ["system", *next(iter(counts.values()))]
    return ReportTable(f"People's {STRENGTH_NAMES[strength]} boundaries", headings, rows)


def _detail(score: Score) -> Iterator[ReportTable]:
    """Yield one system's detailed tables: its confusion matrix, and its breaks by rule."""
    yield ReportTable(
        f"Strength by strength: people (rows) and {score.system.name} (columns)",
        ["", *_LEVELS.values()],
        [[name, *(score.confusion[h, s] for s in _LEVELS)] for h, name in _LEVELS.items()],
    )
    if score.by_rule:
        yield ReportTable(
            f"Breaks by rule: {score.system.name}",
            ["rule", *RULE_COLUMNS],
            [[rule, *(tally[c] for c in RULE_COLUMNS)] for rule, tally in score.by_rule.items()],
        )
