"""The comparison for programs: its figures as rows, JSON or CSV."""

import json
from collections.abc import Iterator

from prosody_tree.evaluation import metrics
from prosody_tree.evaluation.appendix import entries
from prosody_tree.evaluation.comparison import RULE_COLUMNS, Comparison, Score
from prosody_tree.evaluation.speakers import by_speaker
from prosody_tree.formats.spreadsheet import write_rows

VERSION = 2
Record = dict[str, object]


def figures(score: Score) -> Record:
    """Return a system's headline figures."""
    total = score.total
    return {
        "name": score.system.name,
        "role": score.system.role,
        "precision": round(total.precision, 1),
        "recall": round(total.recall, 1),
        "f1": round(total.f1, 1),
        "hits": total.hits,
        "human_breaks": total.human,
        "system_breaks": total.system,
        "absolute_agreement": round(metrics.absolute_agreement(score.sentences), 1),
        "mean_epsilon": round(metrics.mean_epsilon(score.sentences), 4),
        "harmful": score.harmful,
        "uncrossed": _rounded(score.uncrossed, 1),
    }


def _rounded(figure: float | None, digits: int) -> float | None:
    return None if figure is None else round(figure, digits)


def system_records(comparison: Comparison) -> list[Record]:
    """Return a row for each system, with its rank correlation if the gold has times."""
    rhos = {found.system: _rounded(found.rho, 4) for found in comparison.correlations}
    return [
        figures(score)
        | {"signature": comparison.signature}
        | ({"pause_correlation": rhos.get(score.system.name)} if rhos else {})
        for score in comparison.scores
    ]


def speaker_records(comparison: Comparison) -> list[Record]:
    """Return a row for each speaker against each system."""
    return [
        {
            "speaker": score.speaker,
            "system": system,
            "readings": score.readings,
            "breaks": score.breaks,
            **{name: round(getattr(counts, name), 1) for name in ("precision", "recall", "f1")},
            "f1_with_others": _rounded(score.f1_with_others, 1),
        }
        for score in by_speaker(comparison)
        for system, counts in score.systems.items()
    ]


def _system(score: Score) -> dict[str, object]:
    return figures(score) | {
        "intervals": score.intervals,
        "primary": metrics.paper_counts(score.confusion, 3),
        "secondary": metrics.paper_counts(score.confusion, 2),
        "confusion": [
            [score.confusion[human, system] for system in range(4)] for human in range(4)
        ],
        "by_rule": {
            rule: {c: tally[c] for c in RULE_COLUMNS} for rule, tally in score.by_rule.items()
        },
    }


def write_json(comparison: Comparison, sentences: bool) -> Iterator[str]:
    """Yield one line of JSON, with or without each sentence's strengths."""
    pairs = comparison.reference_pairs
    report = {
        "version": VERSION,
        "signature": comparison.signature,
        "systems": list(map(_system, comparison.scores)),
        "paired_tests": [
            {"systems": [a.system.name, b.system.name], "p": round(p, 4)}
            for a, b, p in comparison.paired_tests
        ],
        "reference_agreement": {
            "pairs": len(pairs),
            "f1": round(sum(pairs, metrics.BreakCounts()).f1, 1),
            "absolute_agreement": round(metrics.absolute_agreement(pairs), 1),
            "mean_epsilon": round(metrics.mean_epsilon(pairs), 4),
        }
        if pairs
        else None,
        "speakers": speaker_records(comparison),
        "pause_correlations": [
            {"system": found.system, "junctures": len(found.points), "rho": _rounded(found.rho, 4)}
            for found in comparison.correlations
        ],
        "sentences": [
            {"id": e.id, "words": e.words, "strengths": {x.label: x.strengths for x in e.lines}}
            for e in (entries(comparison) if sentences else ())
        ],
    }
    yield json.dumps(report, ensure_ascii=False) + "\n"


def write_figures(comparison: Comparison, _sentences: bool) -> Iterator[str]:
    """Yield CSV with a row for each system, each with the signature."""
    rows = system_records(comparison)
    yield write_rows([rows[0].keys(), *(row.values() for row in rows)])
