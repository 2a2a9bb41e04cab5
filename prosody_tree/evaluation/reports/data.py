"""The comparison for programs: the figures as JSON or CSV, and the junctures as CSV."""

import json
from collections.abc import Iterator

from prosody_tree.evaluation import metrics
from prosody_tree.evaluation.appendix import entries
from prosody_tree.evaluation.comparison import RULE_COLUMNS, Comparison, Score
from prosody_tree.formats import junctures
from prosody_tree.formats.spreadsheet import write_rows
from prosody_tree.phonology.junctures import breaks, by_position

VERSION = 1


def _figures(score: Score) -> dict[str, object]:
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
        "uncrossed": None if score.uncrossed is None else round(score.uncrossed, 1),
    }


def _system(score: Score) -> dict[str, object]:
    return _figures(score) | {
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
        "sentences": [
            {"id": e.id, "words": e.words, "strengths": {x.label: x.strengths for x in e.lines}}
            for e in (entries(comparison) if sentences else ())
        ],
    }
    yield json.dumps(report, ensure_ascii=False) + "\n"


def write_figures(comparison: Comparison, _sentences: bool) -> Iterator[str]:
    """Yield CSV with a row for each system, each with the signature."""
    rows = [_figures(score) | {"signature": comparison.signature} for score in comparison.scores]
    yield write_rows([rows[0].keys(), *(row.values() for row in rows)])


def write_junctures(comparison: Comparison, _sentences: bool) -> Iterator[str]:
    """Yield CSV with a row for each system at each juncture."""
    yield write_rows([("system", "sentence", *junctures.COLUMNS, "human_strength", "human_share")])
    for score in comparison.scores_of("system"):
        for k, tree in enumerate(score.trees()):
            item, analysis = comparison.gold[k], comparison.analyses[k]
            own, human = (
                by_position(analysis, m) for m in (score.system.marks[k], score.references[k])
            )
            votes = [breaks(by_position(analysis, marks)) for marks in item.references]
            yield write_rows(
                [
                    *(score.system.name, item.id, *row[:-1], own.get(position, 0)),
                    human.get(position, 0),
                    round(sum(position in vote for vote in votes) / len(votes), 3),
                ]
                for position, row in enumerate(junctures.rows(tree), 1)
            )
