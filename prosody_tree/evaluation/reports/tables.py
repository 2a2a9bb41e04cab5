"""A comparison's figures as tables, which the text, LaTeX and HTML reports all print."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from prosody_tree.base.errors import counted, some
from prosody_tree.evaluation import metrics
from prosody_tree.evaluation.comparison import Comparison, Contrast
from prosody_tree.evaluation.conditions import Site, by_condition, sites
from prosody_tree.evaluation.scores import LEAST_CHANCE, RULE_COLUMNS, BreakScore, Score, TreeScore
from prosody_tree.evaluation.significance import ENOUGH, Difference, Interval, Ratio
from prosody_tree.evaluation.speakers import by_speaker
from prosody_tree.evaluation.trees import TRIVIAL
from prosody_tree.text.marks import STRENGTH_NAMES

PEOPLE = "people"
_LEVELS = {**STRENGTH_NAMES, 0: "none"}
_INTERVAL = "95% interval"
_DIFFERENCE = ("difference", _INTERVAL, "p")
_FIGURES = {"f1": "F1", "uncrossed": "uncrossed", "found": "found", "log_loss": "log loss"}
_DIGITS = {"log_loss": 4}


class Table(NamedTuple):
    """The first column names the row; the others are figures."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[object]]
    #: Whether it is part of the result, and not of the detail behind it.
    is_result: bool = False
    #: What a reader must know to take the figures rightly.
    note: str = ""


def tables(comparison: Comparison) -> Iterator[Table]:
    """Yield the detail first and the headline figures last, where a terminal shows them."""
    for score in comparison.scores_of("system"):
        yield from _detail(score)
    for strength in 2, 3:
        yield _paper_counts(comparison, strength)
    found = (
        *(_paired_tests, _speakers, _correlations, _trees, _log_losses, _sites, _conditions),
        *(_breaks, _ablations, _sweep),
    )
    yield from (table for table in (make(comparison) for make in found) if table.rows)


def _shown(figure: float | None, digits: int = 1, sign: str = "") -> str:
    return "" if figure is None else f"{figure:{sign}z.{digits}f}"


def _range(interval: Interval | None, digits: int = 1, signed: bool = False) -> str:
    """Resamples that all agree show that the items are alike, not that the figure is certain."""
    if interval is None:
        return "too few items"
    low, high = (_shown(end, digits, "+" * signed) for end in interval)
    if interval[1] - interval[0] < 1e-9:
        return "no spread"
    return f"{low} to {high}" if signed else f"{low}–{high}"


def _with_interval(ratio: Ratio) -> list[str]:
    return [_shown(ratio.value), _range(ratio.interval)]


def _difference(difference: Difference | None, digits: int = 1) -> list[str]:
    if difference is None:
        return [""] * len(_DIFFERENCE)
    value, interval, p = difference
    return [_shown(value, digits, "+"), _range(interval, digits, signed=True), f"{p:.3f}"]


def _breaks(comparison: Comparison) -> Table:
    def row(name: str, score: BreakScore, harmful: object) -> list[object]:
        rates = _shown(score.precision.value), _shown(score.recall.value)
        distances = _shown(score.agreement.value), _shown(score.epsilon.value, 2)
        return [name, *rates, *_with_interval(score.f1), *distances, harmful]

    rows = [row(s.system.name, s, s.harmful) for s in comparison.scores_of("system", "baseline")]
    if comparison.people:
        rows.append(row(PEOPLE, comparison.people, ""))
    scope = "sentence ends included" if comparison.gold.sentence_ends else "inside sentences"
    headings = "system", "precision", "recall", "F1", _INTERVAL, "agreement", "mean ε", "harmful"
    note = " ".join([*_on_scoring(comparison), *_on_resampling(comparison)])
    return Table(f"Breaks, {scope}", headings, rows, True, note)


def _on_scoring(comparison: Comparison) -> Iterator[str]:
    gold = comparison.gold
    sentences, readings = len(gold.sentences), sum(len(s.readings) for s in gold.sentences)
    speakers = f", {counted(len(gold.speakers), 'speaker')}" if gold.speakers else ""
    yield f"{counted(sentences, 'sentence')}, {counted(readings, 'reading')}{speakers}."
    if readings > sentences and gold.nearest:
        yield "Only the nearest reading counts, so the scores rise with the number of readings."
    elif readings > sentences:
        yield "Every reading counts."
    if comparison.people:
        shared = len({trial.number for trial in comparison.people.trials})
        where = f", on the {counted(shared, 'sentence')} that two read" * (shared < sentences)
        yield f"People are scored in the same way against each other{where}."


def _on_resampling(comparison: Comparison) -> Iterator[str]:
    resampling = comparison.gold.resampling
    items, speakers = len(resampling.items), len(resampling.speakers)
    if items < ENOUGH:
        yield f"With {counted(items, 'item')} there are too few for an interval or a test, which"
        yield f"need {ENOUGH}."
        yield f"Speakers {'would be' if speakers else 'are not'} resampled."
    elif not speakers:
        yield f"The {items:,} items are resampled; speakers are not, so the intervals and tests"
        yield "hold only for these people."
    else:
        yield f"The {items:,} items and the {speakers:,} speakers are both resampled."
        if speakers < ENOUGH:
            yield "That is too few speakers to show how much others would differ."


def _trees(comparison: Comparison) -> Table:
    def row(name: str, tree: TreeScore) -> list[str]:
        return [name, *_with_interval(tree.uncrossed), *_with_interval(tree.found)]

    rows = [row(s.system.name, s.tree) for s in comparison.scores_of("system") if s.tree]
    return Table(
        "Trees: percentage of people's phrases",
        ["system", "uncrossed", _INTERVAL, "found", _INTERVAL],
        rows and [*rows, row(TRIVIAL, comparison.trivial)],
        True,
        "A flat tree crosses no phrase, but finds none. The trivial tree only halves each stretch "
        "between punctuation marks.",
    )


def _log_losses(comparison: Comparison) -> Table:
    rows = [
        [score.system.name, _shown(score.log_loss.value, 4), _range(score.log_loss.interval, 4)]
        for score in comparison.scores_of("system")
        if score.log_loss
    ]
    note = f"Lower is better. No outcome is given a probability below {LEAST_CHANCE}."
    return Table("Log loss: bits a juncture", ["system", "log loss", _INTERVAL], rows, True, note)


def _paired_tests(comparison: Comparison) -> Table:
    contrasts: list[Contrast] = [*comparison.paired_tests, *comparison.against_trivial]
    rows = [
        [
            f"{first} against {second}",
            heading,
            *_difference(differences[figure], _DIGITS.get(figure, 1)),
        ]
        for figure, heading in _FIGURES.items()
        for first, second, differences in contrasts
        if figure in differences
    ]
    note = "No p is corrected for the number of tests."
    return Table("Paired tests", ["systems", "figure", *_DIFFERENCE], rows, True, note)


def _ablations(comparison: Comparison) -> Table:
    changes = {first: differences for first, _, differences in comparison.ablations}
    wholes = sorted({system.whole for system in comparison.systems if system.whole is not None})
    rows = []
    for score in [comparison.scores[k] for k in wholes] + comparison.scores_of("ablation"):
        change = changes.get(score.system.name, {})
        found = _shown(score.tree.found.value if score.tree else None)
        rows.append(
            [
                *(score.system.name, _shown(score.f1.value), *_difference(change.get("f1"))),
                *(found, *_difference(change.get("found"))),
            ]
        )
    headings = "system", "F1", *_DIFFERENCE, "found", *_DIFFERENCE
    return Table("Each rule left out", headings, rows, True)


def _sweep(comparison: Comparison) -> Table:
    swept = comparison.scores_of("sweep")
    rows = [
        [s.system.name, _shown(s.recall.value), _shown(s.precision.value), *_with_interval(s.f1)]
        for s in swept and swept + comparison.scores_of("baseline")
    ]
    return Table("By threshold", ["threshold", "recall", "precision", "F", _INTERVAL], rows, True)


def _speakers(comparison: Comparison) -> Table:
    rows = [
        [s.speaker, s.readings, s.breaks, _shown(s.f1_with_others)]
        + [_shown(counts.f1) for counts in s.systems.values()]
        for s in by_speaker(comparison)
    ]
    names = (score.system.name for score in comparison.scores_of("system", "baseline"))
    headings = ["speaker", "readings", "breaks", "other speakers", *names]
    return Table("Each speaker's F1 with the others, and with each system", headings, rows, True)


def _correlations(comparison: Comparison) -> Table:
    rows = []
    for system, _, readings, rho, baseline in comparison.correlations:
        figures = [""] * (3 + len(_DIFFERENCE))
        if rho:
            figures = [_shown(rho.value, 2), _range(rho.interval, 2, signed=True)]
            figures += [_shown(baseline.value, 2), *_difference(rho.minus(baseline), 2)]
        rows.append([system, readings, *figures])
    return Table(
        "Index against pause",
        ["system", "readings", "Spearman's ρ", _INTERVAL, TRIVIAL, *_DIFFERENCE],
        rows,
        True,
        "The mean over readings, each ranked at the system's boundaries. One counts only if the "
        "pauses there differ.",
    )


def _conditions(comparison: Comparison) -> Table:
    rows = [
        [
            *(c.condition, c.sentences, c.readings, _shown(c.breaks / c.readings, 2)),
            *(_shown(c.pause, 2), *map(_shown, c.f1.values())),
        ]
        for c in by_condition(comparison)
    ]
    names = (score.system.name for score in comparison.scores_of("system", "baseline"))
    headings = ["condition", "sentences", "readings", "breaks a reading", "pause, s", *names]
    return Table("Each condition, with each system's F1", headings, rows, True)


def _sites(comparison: Comparison) -> Table:
    def is_shown(site: Site) -> bool:
        return 10 * site.breaks >= site.readings or any(site.systems.values())

    def row(site: Site) -> list[object]:
        words = list(dict.fromkeys(site.words))
        return [
            site.condition,
            some(site.items, 2),
            " / ".join(words[:2] + ["…"] * bool(words[2:])),
            site.position,
            f"{site.breaks} of {site.readings}",
            _shown(100 * site.breaks / site.readings, 0),
            _shown(site.pause, 2),
            *(f"{count} of {len(site.items)}" for count in site.systems.values()),
        ]

    names = (score.system.name for score in comparison.scores_of("system"))
    return Table(
        "Where the breaks fall, in each condition",
        ["condition", "items", "after", "word", PEOPLE, "%", "pause, s", *names],
        [row(site) for site in sites(comparison) if is_shown(site)],
        True,
        "Listed where a system breaks, or one reading in ten. People's breaks are counted in "
        "readings, and a system's in sentences. The pause is the mean where people break. Items "
        "share a row if they have as many words, and punctuation in the same places.",
    )


def _paper_counts(comparison: Comparison, strength: int) -> Table:
    scores = comparison.scores_of("system", "baseline")
    counts = {s.system.name: metrics.paper_counts(s.confusion, strength) for s in scores}
    rows = [[name, *row.values()] for name, row in counts.items()]
    headings = ["system", *next(iter(counts.values()))]
    return Table(f"People's {STRENGTH_NAMES[strength]} boundaries", headings, rows)


def _detail(score: Score) -> Iterator[Table]:
    yield Table(
        f"Strength by strength: people (rows) and {score.system.name} (columns)",
        ["", *_LEVELS.values()],
        [[name, *(score.confusion[h, s] for s in _LEVELS)] for h, name in _LEVELS.items()],
    )
    if score.by_rule:
        yield Table(
            f"Breaks by rule: {score.system.name}",
            ["rule", *RULE_COLUMNS],
            [[rule, *(tally[c] for c in RULE_COLUMNS)] for rule, tally in score.by_rule.items()],
        )
