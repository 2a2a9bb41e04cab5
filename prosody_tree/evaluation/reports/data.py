"""Gives a comparison's figures in forms that programs read: records, JSON and CSV."""

import json
from collections.abc import Iterator

from prosody_tree.evaluation import metrics
from prosody_tree.evaluation.comparison import Comparison, Contrast
from prosody_tree.evaluation.conditions import ConditionScore, by_condition, sites
from prosody_tree.evaluation.correlations import Correlation
from prosody_tree.evaluation.reports.appendix import Entry, entries
from prosody_tree.evaluation.scores import RULE_COLUMNS, BreakScore, Score, TreeScore
from prosody_tree.evaluation.significance import MIN_ITEMS, Difference, Interval, Ratio
from prosody_tree.evaluation.speakers import by_speaker
from prosody_tree.formats.tables.delimited import write_rows

#: The version of the JSON report's format. Version 4 added `design` and `cue_correlations`.
VERSION = 4
Record = dict[str, object]
_RATES = ("precision", "recall", "f1")


def _rounded(figure: float | None, digits: int) -> float | None:
    """Round a figure that may be None."""
    return None if figure is None else round(figure, digits)


def _value(ratio: Ratio | None, digits: int = 1) -> float | None:
    """Return a ratio's rounded value, or None if it has no data."""
    return round(ratio.value, digits) if ratio else None


def _rounded_interval(interval: Interval | None, digits: int = 1) -> list[float] | None:
    """Return the two ends of an interval, rounded, or None if there is no interval."""
    return None if interval is None else [round(end, digits) for end in interval]


def _intervals(score: BreakScore | TreeScore, *names: str) -> Record:
    """Return the 95% interval of each of the named percentages that a score has data for.

    With too few items, the interval is 0 to 100, since no more can be said of a percentage.
    """
    ratios = {name: ratio for name in names if (ratio := getattr(score, name))}
    return {name: _rounded_interval(r.interval or (0.0, 100.0)) for name, r in ratios.items()}


def _rates(score: BreakScore) -> Record:
    """Return a score's precision, recall and F1, rounded."""
    return {name: _value(getattr(score, name)) for name in _RATES}


def _agreement_figures(score: BreakScore) -> Record:
    """Return a score's absolute agreement and mean ε (Romportl & Matoušek), rounded."""
    return {"absolute_agreement": _value(score.agreement), "mean_epsilon": _value(score.epsilon, 4)}


def _main_figures(score: Score) -> Record:
    """Return the main figures of one system, which the JSON and the CSV reports share."""
    return {
        "name": score.system.name,
        "role": score.system.role,
        **_rates(score),
        "hits": score.total.hits,
        "human_breaks": score.total.people,
        "system_breaks": score.total.system,
        **_agreement_figures(score),
        "harmful": score.harmful,
        "uncrossed": _value(score.tree.uncrossed),
    }


def system_records(comparison: Comparison) -> list[Record]:
    """Return a dictionary of figures for each system, as a row of the CSV report.

    A row has the system's precision, recall, F1 and other scores. For reference, it also has the F1
    of people against each other, and the scores of the baseline tree.

    New columns must go last, for programs that take the columns by number.
    """
    correlations = {c.system: c for c in comparison.correlations}
    by_cue = {(c.system, c.cue): c.rho for c in comparison.cue_correlations}
    people, trivial = comparison.people, comparison.trivial
    rows = []
    for score in comparison.scores:
        row = _main_figures(score) | {"signature": comparison.signature}
        pauses = correlations.get(score.system.name)
        if correlations:
            row["pause_correlation"] = _value(pauses.rho, 4) if pauses else None
            row["trivial_pause_correlation"] = _value(pauses.baseline, 4) if pauses else None
        row["f1_low"], row["f1_high"] = _rounded_interval(score.f1.interval) or (None, None)
        row["people_f1"] = _value(people.f1) if people else None
        row["found"] = _value(score.tree.found)
        row["trivial_uncrossed"] = _value(trivial.uncrossed)
        row["trivial_found"] = _value(trivial.found)
        row["log_loss"] = _value(score.log_loss, 4)
        for name in "speakers", "items", "conditions", "readings":
            row[name] = getattr(comparison.design, name)
        for cue in dict.fromkeys(cue for _, cue in by_cue):
            row[f"{cue}_correlation"] = _value(by_cue.get((score.system.name, cue)), 4)
        rows.append(row)
    return rows


def site_records(comparison: Comparison) -> list[Record]:
    """Return a dictionary for each system at each position between words, in each condition.

    It has the share of people's readings that break there, their mean pause, and the share of the
    sentences in which the system breaks there.
    """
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
    """Return a dictionary for each speaker and system, with the system's precision, recall and F1.

    The figures cover only that speaker's readings.
    """
    return [
        {
            "speaker": score.speaker,
            "system": system,
            "readings": score.readings,
            "breaks": score.breaks,
            **_rates(rates),
            "f1_with_others": _rounded(score.f1_with_others, 1),
        }
        for score in by_speaker(comparison)
        for system, rates in score.systems.items()
    ]


def _system(score: Score) -> Record:
    """Return all the figures of one system, as its object in the JSON report."""
    confusion = [[score.confusion[human, system] for system in range(4)] for human in range(4)]
    by_rule = {rule: {c: tally[c] for c in RULE_COLUMNS} for rule, tally in score.by_rule.items()}
    return _main_figures(score) | {
        "found": _value(score.tree.found),
        "intervals": _intervals(score, *_RATES),
        "tree_intervals": _intervals(score.tree, "uncrossed", "found"),
        "log_loss": _value(score.log_loss, 4),
        "log_loss_interval": _rounded_interval(score.log_loss.interval, 4),
        "primary": metrics.paper_counts(score.confusion, 3),
        "secondary": metrics.paper_counts(score.confusion, 2),
        "confusion": confusion,
        "by_rule": by_rule,
    }


def _difference(difference: Difference, digits: int = 1) -> Record:
    """Return a difference, its interval and its p-value, as an object of the JSON report."""
    digits, p = difference.interval_digits(digits), difference.rounded_p(4)
    interval = _rounded_interval(difference.interval, digits)
    return {"difference": round(difference.value, digits), "interval": interval, "p": p}


def _paired_test(contrast: Contrast) -> Record:
    """Return the paired tests between two systems, as an object of the JSON report.

    The test of F1 stands at the top level, where earlier versions had it. The test of each other
    figure stands under that figure's name.
    """
    figures = {
        name: _difference(difference, 4 if name == "log_loss" else 1)
        for name, difference in contrast.differences.items()
    }
    return {"systems": [contrast.first, contrast.second], **figures.pop("f1", {}), **figures}


def _correlation(correlation: Correlation) -> Record:
    """Return a system's correlation of index with a cue, as an object of the JSON report."""
    rho, baseline = correlation.rho, correlation.baseline
    return {
        "system": correlation.system,
        "junctures": len(correlation.points),
        "rho": _value(rho, 4),
        "readings": len(rho),
        "interval": _rounded_interval(rho.interval, 4),
        "baseline": _value(baseline, 4),
        "against_baseline": _difference(rho.minus(baseline), 4) if rho else None,
    }


def _people(people: BreakScore) -> Record:
    """Return the agreement of people with each other, as an object of the JSON report."""
    return {
        **_rates(people),
        **_agreement_figures(people),
        "intervals": _intervals(people, *_RATES),
        "sentences": len({trial.number for trial in people.trials}),
    }


def _trivial_tree(comparison: Comparison) -> Record:
    """Return the trivial tree's scores and the tests against it, for the JSON report."""
    trivial = comparison.trivial
    return {
        "uncrossed": _value(trivial.uncrossed),
        "found": _value(trivial.found),
        "tree_intervals": _intervals(trivial, "uncrossed", "found"),
        "paired_tests": list(map(_paired_test, comparison.against_trivial)),
    }


def _condition(score: ConditionScore) -> Record:
    """Return the totals of one condition of an experiment, as an object of the JSON report."""
    f1 = {system: round(value, 1) for system, value in score.f1.items()}
    return score._asdict() | {"pause": _rounded(score.pause, 3), "f1": f1}


def _sentence(entry: Entry) -> Record:
    """Return a sentence's words and each phrasing's strengths, as an object of the JSON report."""
    strengths = {line.label: line.strengths for line in entry.lines}
    return {"id": entry.id, "words": entry.words, "strengths": strengths}


def write_json(comparison: Comparison, sentences: bool) -> Iterator[str]:
    """Yield the whole comparison as one line of JSON, with or without the sentences."""
    pairs, resampling = comparison.reading_pairs, comparison.gold.resampling
    agreement = {"pairs": len(pairs.trials), "f1": _value(pairs.f1), **_agreement_figures(pairs)}
    design = comparison.design
    report = {
        "version": VERSION,
        "signature": comparison.signature,
        "design": design._asdict() | {"example": design.example and design.example._asdict()},
        "resampling": {
            "items": len(resampling.items),
            "speakers": len(resampling.speakers),
            "too_few_items": len(resampling.items) < MIN_ITEMS,
        },
        "systems": list(map(_system, comparison.scores)),
        "people": _people(comparison.people) if comparison.people else None,
        "trivial_tree": _trivial_tree(comparison),
        "paired_tests": list(map(_paired_test, comparison.paired_tests)),
        "ablation_tests": list(map(_paired_test, comparison.ablations)),
        "reference_agreement": agreement if pairs.trials else None,
        "speakers": speaker_records(comparison),
        "conditions": list(map(_condition, by_condition(comparison))),
        "condition_junctures": site_records(comparison),
        "pause_correlations": list(map(_correlation, comparison.correlations)),
        "cue_correlations": [{"cue": c.cue} | _correlation(c) for c in comparison.cue_correlations],
        "sentences": list(map(_sentence, entries(comparison))) if sentences else [],
    }
    yield json.dumps(report, ensure_ascii=False) + "\n"


def write_figures(comparison: Comparison, _sentences: bool) -> Iterator[str]:
    """Yield the figures as CSV, with a row for each system. Each row includes the signature."""
    rows = system_records(comparison)
    yield write_rows([rows[0].keys(), *(row.values() for row in rows)])
