"""The comparison for programs: its figures as rows, JSON or CSV."""

import json
from collections.abc import Iterator

from prosody_tree.evaluation import metrics
from prosody_tree.evaluation.comparison import Comparison, Contrast
from prosody_tree.evaluation.conditions import by_condition, sites
from prosody_tree.evaluation.pauses import Correlation
from prosody_tree.evaluation.reports.appendix import entries
from prosody_tree.evaluation.scores import RULE_COLUMNS, BreakScore, Score, TreeScore
from prosody_tree.evaluation.significance import ENOUGH, Difference, Interval, Ratio
from prosody_tree.evaluation.speakers import by_speaker
from prosody_tree.formats.tables.delimited import write_rows

VERSION = 3
Record = dict[str, object]


def _rounded(figure: float | None, digits: int) -> float | None:
    return None if figure is None else round(figure, digits)


def _value(ratio: Ratio, digits: int = 1) -> float | None:
    return round(ratio.value, digits) if ratio else None


def _ends(interval: Interval | None, digits: int = 1) -> list[float] | None:
    return None if interval is None else [round(end, digits) for end in interval]


def _intervals(score: BreakScore | TreeScore, *names: str) -> Record:
    """With too few items, all that can be said of a percentage is that it is from 0 to 100."""
    ratios = {name: getattr(score, name) for name in names}
    return {name: _ends(ratio.interval or (0.0, 100.0)) for name, ratio in ratios.items() if ratio}


def _rates(score: BreakScore) -> Record:
    return {name: _value(getattr(score, name)) for name in ("precision", "recall", "f1")}


def _distances(score: BreakScore) -> Record:
    return {"absolute_agreement": _value(score.agreement), "mean_epsilon": _value(score.epsilon, 4)}


def _figures(score: Score) -> Record:
    return {
        "name": score.system.name,
        "role": score.system.role,
        **_rates(score),
        "hits": score.total.hits,
        "human_breaks": score.total.people,
        "system_breaks": score.total.system,
        **_distances(score),
        "harmful": score.harmful,
        "uncrossed": _value(score.tree.uncrossed),
    }


def system_records(comparison: Comparison) -> list[Record]:
    """Return a row for each system, with what it must be read against.

    New columns go last, for programs that take them by number.
    """
    correlations = {found.system: found for found in comparison.correlations}
    people, trivial = comparison.people, comparison.trivial
    rows = []
    for score in comparison.scores:
        row = _figures(score) | {"signature": comparison.signature}
        own = correlations.get(score.system.name)
        if correlations:
            row["pause_correlation"] = _value(own.rho, 4) if own else None
            row["trivial_pause_correlation"] = _value(own.baseline, 4) if own else None
        row["f1_low"], row["f1_high"] = _ends(score.f1.interval) or (None, None)
        row["people_f1"] = _value(people.f1) if people else None
        row["found"] = _value(score.tree.found)
        row["trivial_uncrossed"] = _value(trivial.uncrossed)
        row["trivial_found"] = _value(trivial.found)
        row["log_loss"] = _value(score.log_loss, 4)
        rows.append(row)
    return rows


def site_records(comparison: Comparison) -> list[Record]:
    """Return a row for each system at each juncture of each condition."""
    return [
        {
            "condition": site.condition,
            "items": site.items,
            "position": site.position,
            "words_before": site.words,
            "readings": site.readings,
            "human_breaks": site.breaks,
            "human_share": round(site.breaks / site.readings, 3),
            "mean_pause": _rounded(site.pause, 3),
            "system": system,
            "system_share": round(count / len(site.items), 3),
        }
        for site in sites(comparison)
        for system, count in site.systems.items()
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


def _system(score: Score) -> Record:
    return _figures(score) | {
        "found": _value(score.tree.found),
        "intervals": _intervals(score, "precision", "recall", "f1"),
        "tree_intervals": _intervals(score.tree, "uncrossed", "found"),
        "log_loss": _value(score.log_loss, 4),
        "log_loss_interval": _ends(score.log_loss.interval, 4),
        "primary": metrics.paper_counts(score.confusion, 3),
        "secondary": metrics.paper_counts(score.confusion, 2),
        "confusion": [
            [score.confusion[human, system] for system in range(4)] for human in range(4)
        ],
        "by_rule": {
            rule: {c: tally[c] for c in RULE_COLUMNS} for rule, tally in score.by_rule.items()
        },
    }


def _difference(difference: Difference, digits: int = 1) -> Record:
    value, interval, p = difference
    return {
        "difference": round(value, digits),
        "interval": _ends(interval, digits),
        "p": round(p, 4),
    }


def _test(contrast: Contrast) -> Record:
    """That of F1 stands at the top level, where it was before trees were tested."""
    figures = {
        name: _difference(own, 4 if name == "log_loss" else 1)
        for name, own in contrast.differences.items()
    }
    return {"systems": [contrast.first, contrast.second], **figures.pop("f1", {}), **figures}


def _correlation(found: Correlation) -> Record:
    rho, baseline = found.rho, found.baseline
    return {
        "system": found.system,
        "junctures": len(found.points),
        "rho": _value(rho, 4),
        "readings": found.readings,
        "interval": _ends(rho.interval, 4),
        "baseline": _value(baseline, 4),
        "against_baseline": _difference(rho.minus(baseline), 4) if rho else None,
    }


def _people(people: BreakScore) -> Record:
    return {
        **_rates(people),
        **_distances(people),
        "intervals": _intervals(people, "precision", "recall", "f1"),
        "sentences": len({trial.number for trial in people.trials}),
    }


def _trivial_tree(comparison: Comparison) -> Record:
    trivial = comparison.trivial
    return {
        "uncrossed": _value(trivial.uncrossed),
        "found": _value(trivial.found),
        "tree_intervals": _intervals(trivial, "uncrossed", "found"),
        "paired_tests": list(map(_test, comparison.against_trivial)),
    }


def write_json(comparison: Comparison, sentences: bool) -> Iterator[str]:
    """Yield one line of JSON, with or without each sentence's strengths."""
    pairs, resampling = comparison.reading_pairs, comparison.gold.resampling
    agreement = {"pairs": len(pairs.trials), "f1": _value(pairs.f1), **_distances(pairs)}
    report = {
        "version": VERSION,
        "signature": comparison.signature,
        "resampling": {
            "items": len(resampling.items),
            "speakers": len(resampling.speakers),
            "too_few_items": len(resampling.items) < ENOUGH,
        },
        "systems": list(map(_system, comparison.scores)),
        "people": _people(comparison.people) if comparison.people else None,
        "trivial_tree": _trivial_tree(comparison),
        "paired_tests": list(map(_test, comparison.paired_tests)),
        "ablation_tests": list(map(_test, comparison.ablations)),
        "reference_agreement": agreement if pairs.trials else None,
        "speakers": speaker_records(comparison),
        "conditions": [
            {
                **c._asdict(),
                "pause": _rounded(c.pause, 3),
                "f1": {system: round(f1, 1) for system, f1 in c.f1.items()},
            }
            for c in by_condition(comparison)
        ],
        "condition_junctures": site_records(comparison),
        "pause_correlations": list(map(_correlation, comparison.correlations)),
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
