"""Benchmark: how often the 95% intervals of `compare` hold the truth, in studies with few items.

Each study is drawn from a population whose figures are known, and is scored by the product's own
`Comparison`. The population is either simulated, or a corpus whose sentences are drawn at random.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit
from shared_data import data_file, print_table

from prosody_tree import compare
from prosody_tree.base.sentence import Sentence
from prosody_tree.evaluation.comparison import Comparison
from prosody_tree.evaluation.correlations import correlate
from prosody_tree.evaluation.gold import Gold
from prosody_tree.evaluation.gold_sentences import GoldSentence
from prosody_tree.evaluation.readings import Reading, Timing
from prosody_tree.evaluation.significance import Difference, Ratio
from prosody_tree.evaluation.systems import System

SIZES = (6, 10, 20, 40)
#: The number of studies of each size. The standard error of a coverage near 95% is then 0.5 points.
RUNS = 2000
JUNCTURES = 10
Figures = Mapping[str, Ratio | Difference]


class Setting(NamedTuple):
    """A simulated population. The spreads are standard deviations, in log odds of a break."""

    speakers: int
    #: How much items differ in their number of breaks, and in how hard they are for the systems.
    item_spread: float
    #: How much speakers differ in their number of breaks, and in which system they side with.
    speaker_spread: float
    #: Whether every speaker reads every item. Otherwise they take turns, as in a corpus.
    is_crossed: bool = True


SETTINGS = {
    "One speaker, items alike": Setting(1, 0, 0),
    "One speaker, items differ": Setting(1, 0.7, 0),
    "8 speakers alike, items differ": Setting(8, 0.7, 0),
    "8 speakers differ, items alike": Setting(8, 0, 0.7),
    "8 speakers differ, items differ": Setting(8, 0.7, 0.7),
    "20 speakers differ, items differ": Setting(20, 0.7, 0.7),
    "The same 20, each item read by one": Setting(20, 0.7, 0.7, is_crossed=False),
    "5 speakers differ, each item read by one": Setting(5, 0.7, 0.7, is_crossed=False),
    "3 speakers differ, items differ": Setting(3, 0.7, 0.7),
    "2 speakers differ, items differ": Setting(2, 0.7, 0.7),
}


def coverage() -> None:
    random = np.random.default_rng(0)
    rows = []
    for name, setting in SETTINGS.items():
        truth = _simulated_truth(setting, random)
        held = _held(partial(_simulated_study, setting, random), truth)
        rows.append([name, *(" / ".join(f"{held[n][f]:.1f}" for n in SIZES) for f in truth)])
    print_table(["Simulated", *truth], rows)
    for corpus in "ljspeech", "libritts":
        whole = _with_simulated_pauses(_corpus(corpus), random)
        truth = {name: figure.value for name, figure in _all_figures(whole).items()}
        held = _held(partial(_corpus_study, whole, random), truth)
        rows = [[figure, *(f"{held[size][figure]:.1f}" for size in SIZES)] for figure in truth]
        print_table([f"`{corpus}/dev`", *(f"{size} items" for size in SIZES)], rows)


def _held(
    study: Callable[[int], Figures], truth: Mapping[str, float]
) -> dict[int, dict[str, float]]:
    """Return the percentage of the intervals that hold the truth, for each size and figure."""
    percentages = {}
    for size in SIZES:
        given, held = Counter[str](), Counter[str]()
        for _ in range(RUNS):
            for name, figure in study(size).items():
                if interval := figure.interval:
                    given[name] += 1
                    held[name] += interval[0] <= truth[name] <= interval[1]
        percentages[size] = {name: 100 * held[name] / given[name] for name in given}
    return percentages


def _breaks(
    setting: Setting, items: int, speakers: int, random: np.random.Generator
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Draw the breaks of three systems and of the speakers: by system or speaker, item, juncture.

    Each juncture has a strength. A system sees it with an error, and breaks where it seems high.
    The first two systems are equally good, and the third is worse. A speaker breaks by chance, more
    often at strong junctures, and leans towards the errors of the first system or of the second.
    """
    shape = items, JUNCTURES
    strength = random.normal(-2, 3, shape) + random.normal(0, setting.item_spread, (items, 1))
    hardness = np.exp(random.normal(0, setting.item_spread / 2, (items, 1)))
    errors = random.normal(size=(3, *shape)) * hardness * np.array([1.5, 1.5, 3])[:, None, None]
    rate, leaning = random.normal(0, setting.speaker_spread, (2, speakers, 1, 1))
    odds = strength + rate + leaning * (errors[0] - errors[1]) / 3
    return strength + errors > 0, random.random(odds.shape) < expit(odds)


def _simulated_truth(setting: Setting, random: np.random.Generator) -> dict[str, float]:
    """Return the figures of a population, counted directly over a million readings."""
    hits, totals = np.zeros(3), np.zeros(3)
    for _ in range(10_000):
        systems, people = _breaks(setting, 50, 2, random)
        hits += (systems[:, None] & people).sum(axis=(1, 2, 3))
        totals += people.sum() + len(people) * systems.sum(axis=(1, 2))
    f1 = 200 * hits / totals
    return {"F1": f1[:2].mean(), "Equal systems": 0.0, "Unequal systems": f1[:2].mean() - f1[2]}


def _simulated_study(setting: Setting, random: np.random.Generator, size: int) -> Figures:
    """Simulate a study of `size` items, and return its figures."""

    def marks(rows: NDArray[np.bool_]) -> list[dict[int, int]]:
        return [{k: 2 for k, is_break in enumerate(row, 1) if is_break} for row in rows.tolist()]

    systems, people = _breaks(setting, size, setting.speakers, random)
    sentences = []
    for k in range(size):
        readings = [Reading(m, f"s{n}") for n, m in enumerate(marks(people[:, k]))]
        if not setting.is_crossed:
            readings = [readings[k % len(readings)]]
        sentences.append(GoldSentence(str(k), Sentence(""), readings, str(k)))
    compared = Comparison("", Gold(sentences, []), [System("", marks(rows)) for rows in systems])
    first, equal, worse = (score.f1 for score in compared.scores)
    return {"F1": first, "Equal systems": first.minus(equal), "Unequal systems": first.minus(worse)}


def _corpus(name: str) -> Comparison:
    """Compare `boosted` and `cart` with a whole corpus. Both give probabilities."""
    gold = data_file(f"corpora/{name}/dev.txt")
    return compare(gold, model=["boosted", "cart"], parser="speech")._comparison


def _with_simulated_pauses(whole: Comparison, random: np.random.Generator) -> Comparison:
    """Give each reading a pause at every juncture, which is longer on average at its breaks."""
    for sentence, junctures in zip(whole.gold.sentences, whole.gold.junctures, strict=True):
        for reading in sentence.readings:
            for juncture in junctures[1:-1]:
                pause = random.lognormal(-1.5 if juncture in reading.marks else -3, 0.7)
                reading.timings[juncture] = Timing(pause, (0, 0.3), (0.3 + pause, 0.6 + pause))
    return whole


def _corpus_study(whole: Comparison, random: np.random.Generator, size: int) -> Figures:
    """Draw a study's sentences from a corpus, with replacement, and return its figures."""
    drawn = random.integers(len(whole.gold.sentences), size=size)
    sentences = [replace(whole.gold.sentences[k], item=str(n)) for n, k in enumerate(drawn)]
    systems = [
        replace(
            system,
            marks=[system.marks[k] for k in drawn],
            phrasings=[system.phrasings[k] for k in drawn if system.phrasings],
            shapes=[system.shapes[k] for k in drawn if system.shapes],
        )
        for system in whole.systems
    ]
    gold = Gold(sentences, [whole.gold.analyses[k] for k in drawn])
    return _all_figures(Comparison("", gold, systems))


def _all_figures(compared: Comparison) -> Figures:
    """Return each kind of figure for the first system, and its differences from the others."""
    first, second, punctuation = compared.scores
    correlation = correlate(first.system, compared.gold, first.phrasings(), "pause")
    return {
        "F1": first.f1,
        "F1 less `cart`'s": first.f1.minus(second.f1),
        "F1 less punctuation's": first.f1.minus(punctuation.f1),
        "Precision": first.precision,
        "Recall": first.recall,
        "Uncrossed": first.tree.uncrossed,
        "Found": first.tree.found,
        "Found less `cart`'s": first.tree.found.minus(second.tree.found),
        "Log loss": first.log_loss,
        "Log loss less `cart`'s": first.log_loss.minus(second.log_loss),
        "ρ": correlation.rho,
        "ρ less the trivial tree's": correlation.rho.minus(correlation.baseline),
    }
