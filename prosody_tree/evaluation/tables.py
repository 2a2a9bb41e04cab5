"""A comparison's figures as tables, which the text, LaTeX and HTML reports all print."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from prosody_tree.evaluation import metrics
from prosody_tree.evaluation.comparison import RULE_COLUMNS, Comparison, Score
from prosody_tree.evaluation.metrics import BreakCounts
from prosody_tree.evaluation.speakers import by_speaker
from prosody_tree.text.marks import STRENGTH_NAMES

_LEVELS = {**STRENGTH_NAMES, 0: "none"}


class Table(NamedTuple):
    """The first column names the row; the others are figures."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[object]]
    #: Whether it is part of the result, and not of the detail behind it.
    is_result: bool = False


def tables(comparison: Comparison) -> Iterator[Table]:
    """Yield the detail first and the headline figures last, where a terminal shows them."""
    for score in comparison.scores_of("system"):
        yield from _detail(score)
    main = comparison.scores_of("system", "baseline")
    for strength in 2, 3:
        counts = {s.system.name: metrics.paper_counts(s.confusion, strength) for s in main}
        rows = [[name, *row.values()] for name, row in counts.items()]
        headings = ["system", *next(iter(counts.values()))]
        yield Table(f"People's {STRENGTH_NAMES[strength]} boundaries", headings, rows)
    if pairs := comparison.reference_pairs:
        agreement = f"{metrics.absolute_agreement(pairs):.1f}"
        row = [
            len(pairs),
            f"{sum(pairs, BreakCounts()).f1:.1f}",
            agreement,
            f"{metrics.mean_epsilon(pairs):.2f}",
        ]
        yield Table(
            "Agreement among references", ["pairs", "F1", "agreement", "mean ε"], [row], True
        )
    yield Table(
        "Paired tests",
        ["systems", "F1 difference", "p"],
        [
            [
                f"{a.system.name} against {b.system.name}",
                f"{a.total.f1 - b.total.f1:+.1f}",
                f"{p:.3f}",
            ]
            for a, b, p in comparison.paired_tests
        ],
    )
    yield from _of_recordings(comparison)
    scope = "sentence ends included" if comparison.sentence_ends else "inside sentences"
    yield Table(
        f"Breaks, {scope}",
        [
            "system",
            "precision",
            "recall",
            "F1",
            "95% interval",
            "agreement",
            "mean ε",
            "harmful",
            "uncrossed",
        ],
        [_headline(score) for score in main],
        is_result=True,
    )
    if ablated := comparison.scores_of("ablation"):
        whole = [
            s for s in main if any(a.system.name.startswith(f"{s.system.name} ") for a in ablated)
        ]
        rows = [
            [s.system.name, *_rates(s, "precision", "recall", "f1"), _shown(s.uncrossed)]
            for s in whole + ablated
        ]
        yield Table(
            "Each rule left out", ["system", "precision", "recall", "F1", "uncrossed"], rows, True
        )
    if swept := comparison.scores_of("sweep"):
        swept += comparison.scores_of("baseline")
        rows = [[s.system.name, *_rates(s, "recall", "precision", "f1")] for s in swept]
        yield Table("By threshold", ["threshold", "recall", "precision", "F"], rows, True)


def _of_recordings(comparison: Comparison) -> Iterator[Table]:
    if speakers := by_speaker(comparison):
        rows = [
            [s.speaker, s.readings, s.breaks, _shown(s.f1_with_others)]
            + [_shown(counts.f1) for counts in s.systems.values()]
            for s in speakers
        ]
        headings = ["speaker", "readings", "breaks", "other speakers", *speakers[0].systems]
        yield Table("Each speaker's F1 with the others, and with each system", headings, rows, True)
    if found := comparison.correlations:
        rows = [[c.system, len(c.points), _shown(c.rho, digits=2)] for c in found]
        yield Table("Index against pause", ["system", "junctures", "Spearman's ρ"], rows, True)


def _shown(figure: float | None, digits: int = 1) -> str:
    return "" if figure is None else f"{figure:.{digits}f}"


def _rates(score: Score, *names: str) -> list[str]:
    return [f"{getattr(score.total, name):.1f}" for name in names]


def _headline(score: Score) -> list[str | int]:
    return [
        score.system.name,
        *_rates(score, "precision", "recall", "f1"),
        "{:.1f}–{:.1f}".format(*score.intervals["f1"]),
        f"{metrics.absolute_agreement(score.sentences):.1f}",
        f"{metrics.mean_epsilon(score.sentences):.2f}",
        score.harmful,
        _shown(score.uncrossed),
    ]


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
