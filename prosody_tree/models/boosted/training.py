"""Fits a `boosted` model: the trees, then the decoder and its cut-offs on held-out scores."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import accumulate, pairwise

import lightgbm
import numpy as np
from numpy.typing import NDArray
from sklearn.linear_model import LogisticRegression

from prosody_tree.errors import ProsodyError
from prosody_tree.model_file import as_member
from prosody_tree.models.boosted import decoding, features
from prosody_tree.models.boosted.features import Matrix
from prosody_tree.models.boosted.model import grammar
from prosody_tree.models.examples import SEED, Example, Progress, Trained
from prosody_tree.models.salience.reader import rule_text

_FOLDS = 4
#: How far slow and fast speech move the odds that a break needs.
_RATE_ODDS = {"slow": 1 / 3, "normal": 1, "fast": 2.5}
_PRIMARY = 0.7


@dataclass(frozen=True)
class Settings:
    trees: int = 250
    leaves: int = 31
    learning_rate: float = 0.05


def train(
    examples: Sequence[Example],
    unpunctuated: Sequence[Example],
    progress: Progress,
    settings: Settings,
) -> Trained:
    """`unpunctuated` holds a copy of each example, as a transcript would have it."""
    pairs = [(k, e) for group in (examples, unpunctuated) for k, e in enumerate(group)]
    pairs = [(k, example) for k, example in pairs if len(example.analysis.words) > 1]
    if sum(bool(example.breaks) for example in examples) < 2 * _FOLDS:
        raise ProsodyError(f"the boosted model needs at least {2 * _FOLDS} sentences with a break")
    rules = rule_text("refined")
    salience = grammar(rules, examples[0].analysis.language)
    phrasings = [salience(example.analysis) for _, example in progress(pairs, "Applying the rules")]
    vocabulary = features.vocabulary_of(phrasings)
    names = list(features.columns(phrasings[0], vocabulary))
    blocks = [
        features.matrix(features.columns(p, vocabulary), names)
        for p in progress(phrasings, "Features")
    ]
    rows, sizes = np.vstack(blocks), [len(block) for block in blocks]
    labels = np.array([k in e.breaks for _, e in pairs for k in range(1, len(e.analysis.words))])
    # Neighbouring sentences share a speaker and a topic, so a fold is one run of them.
    folds = np.repeat([k * _FOLDS // len(examples) for k, _ in pairs], sizes)

    held_out = np.zeros(len(labels))
    for fold in progress([*np.unique(folds), -1], "Growing trees"):  # the last leaves nothing out
        trees = _grow(rows[folds != fold], labels[folds != fold], names, settings)
        if fold >= 0:
            held_out[folds == fold] = trees.predict(rows[folds == fold], raw_score=True)
    spans = pairwise(accumulate(sizes, initial=0))
    inputs = np.vstack(
        [
            decoding.in_context(held_out[a:b].tolist(), example.analysis.lengths("syllables"))
            for (a, b), (_, example) in zip(spans, pairs, strict=True)
        ]
    )
    weights = (
        LogisticRegression(fit_intercept=False, max_iter=1000).fit(inputs, labels).coef_[0].tolist()
    )
    as_given = slice(sum(len(example.analysis.words) - 1 for example in examples))
    f1, cut_off = _best_cut_off(decoding.probabilities(inputs, weights)[as_given], labels[as_given])
    odds = {rate: factor * cut_off / (1 - cut_off) for rate, factor in _RATE_ODDS.items()}
    decoder = {
        "columns": names,
        "vocabulary": vocabulary,
        "weights": weights,
        "cut_offs": {rate: round(value / (1 + value), 3) for rate, value in odds.items()},
        "primary": _PRIMARY,
    }
    members = {
        "trees.txt": trees.model_to_string().encode(),
        "decoder.json": as_member(decoder),
        "salience.rules": rules.encode(),
    }
    report = f"Cross-validated F1 {f1:.1f}, at the cut-off {cut_off:.2f}"
    return Trained(asdict(settings), members, report)


def _grow(
    rows: Matrix, labels: NDArray[np.bool_], names: list[str], settings: Settings
) -> lightgbm.Booster:
    parameters = {
        "objective": "binary",
        "learning_rate": settings.learning_rate,
        "num_leaves": settings.leaves,
        "min_data_in_leaf": min(40, len(rows) // 50 + 1),
        "feature_fraction": 0.5,
        "lambda_l2": 10,
        "cat_smooth": 30,
        "max_cat_threshold": 16,
        "seed": SEED,
        "deterministic": True,
        "force_row_wise": True,
        "num_threads": 1,
        "verbosity": -1,
    }
    data = lightgbm.Dataset(
        rows, labels, feature_name=names, categorical_feature=features.categorical_names()
    )
    return lightgbm.train(parameters, data, settings.trees)


def _best_cut_off(probabilities: Matrix, labels: NDArray[np.bool_]) -> tuple[float, float]:
    """Return the best F1, and the cut-off that gives it."""

    def f1(cut_off: float) -> float:
        made = probabilities >= cut_off
        return float(200 * (made & labels).sum() / (made.sum() + labels.sum()))

    return max((f1(percent / 100), percent / 100) for percent in range(10, 71, 2))
