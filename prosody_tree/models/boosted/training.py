"""Fits a `boosted` model, in three stages.

A logistic model scores each juncture from its words. Decision trees then refine that score. Last
comes the decoder, which turns the scores into breaks, with the probability that a break needs.

Each stage learns from the held-out scores of the stage before, which are as good as the scores that
it will meet on new text, and no better.
"""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from itertools import accumulate, chain, pairwise

import lightgbm
import numpy as np
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.linear_model import LogisticRegression

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.model_file import as_member
from prosody_tree.models.boosted import features, lexical
from prosody_tree.models.boosted.features import Matrix
from prosody_tree.models.boosted.model import (
    DOUBTFUL,
    PUNCTUATED,
    UNPUNCTUATED,
    calibrated,
    in_context,
)
from prosody_tree.models.cut_offs import PRIMARY, choose_cut_offs
from prosody_tree.models.examples import SEED, Corpus, Example, Progress, Trained
from prosody_tree.models.salience.derivation import Derivation
from prosody_tree.models.salience.reader import read_rules, rule_text
from prosody_tree.models.salience.rules import RuleSet
from prosody_tree.models.stretches import stretch_examples

#: The refined rules take longer to apply, and as features they tell the trees no more.
_RULES = "bf1990"
_FOLDS = 5
_SMALLEST_WEIGHT = 0.03  # of a cue that is worth storing
_LIGHTGBM = {
    "objective": "binary",
    "learning_rate": 0.08,
    "num_leaves": 24,
    "feature_fraction": 0.3,
    "lambda_l2": 10,
    "cat_l2": 50,
    "cat_smooth": 30,
    "max_cat_threshold": 8,
    "min_data_per_group": 200,
    "seed": SEED,
    "deterministic": True,
    "force_row_wise": True,
    "num_threads": 1,
    "verbosity": -1,
}


@dataclass(frozen=True)
class BoostedSettings:
    """The options of `train boosted`, which the model file records."""

    trees: int = 130
    #: The probability that makes a break; by default, that of the best F1. In a model with two
    #: parts, it is for punctuated text only.
    cut_off: float | None = None
    #: Always break at punctuation, and phrase each stretch between marks by itself.
    by_stretch: bool = False


class _Junctures:
    """All the junctures of the training sentences, laid end to end.

    `breaks` says whether each is a break, and `folds` gives its fold for cross-validation.
    """

    def __init__(self, examples: Sequence[Example]) -> None:
        examples = [example for example in examples if len(example.analysis.words) > 1]
        self.analyses = [example.analysis for example in examples]
        sizes = [len(analysis.words) - 1 for analysis in self.analyses]
        self._spans = list(pairwise(accumulate(sizes, initial=0)))
        breaks = [k in e.breaks for e in examples for k in range(1, len(e.analysis.words))]
        self.breaks = np.array(breaks)
        # Neighbouring sentences share a speaker and a topic, so they are held out together. Each
        # fold takes two runs of them, and as many sentences with a break as the others.
        passed = np.cumsum([bool(example.breaks) for example in examples])
        self.folds = np.repeat(passed * 2 * _FOLDS // passed[-1] % _FOLDS, sizes)

    def by_sentence(self, scores: Matrix) -> list[tuple[list[float], list[int]]]:
        """Split the scores of all the junctures by sentence, each with its running count of
        syllables.
        """
        pairs = zip(self._spans, self.analyses, strict=True)
        return [(scores[a:b].tolist(), analysis.lengths("syllables")) for (a, b), analysis in pairs]


def train(corpus: Corpus, progress: Progress, settings: BoostedSettings) -> Trained:
    """Train a `boosted` model, with one part for punctuated text and one for transcripts.

    The second part learns from a copy of each example, as a transcript would have it. A model
    that phrases by stretch never sees punctuation, so it has only one part.
    """
    examples = stretch_examples(corpus.examples) if settings.by_stretch else corpus.examples
    if sum(0 < len(e.breaks) < len(e.analysis.words) - 1 for e in examples) < 2 * _FOLDS:
        raise ProsodyError(f"the boosted model needs at least {2 * _FOLDS} sentences with a break")
    rules = rule_text(_RULES)
    rule_set = read_rules(rules, _RULES, examples[0].analysis.language)
    if settings.by_stretch:
        parts = [(UNPUNCTUATED, examples, settings)]
    else:
        copies = list(map(corpus.unpunctuated, progress(examples, "Parsing without punctuation")))
        with_best_cut_off = replace(settings, cut_off=None)
        parts = [(PUNCTUATED, examples, settings), (UNPUNCTUATED, copies, with_best_cut_off)]
    members, reports = {"salience.rules": rules.encode()}, []
    for part, group, part_settings in parts:
        learned, report = _train_part(_Junctures(group), rule_set, progress, part_settings)
        members |= {f"{part}/{name}": content for name, content in learned.items()}
        reports.append(f"On {part} text: {report}")
    return Trained(asdict(settings), members, "\n".join(reports))


def _train_part(
    junctures: _Junctures, rule_set: RuleSet, progress: Progress, settings: BoostedSettings
) -> tuple[dict[str, bytes], str]:
    """Train one part of the model, for punctuated or for unpunctuated text.

    Return the part's files by name, and a line that reports its cross-validated F1.
    """
    analyses = progress(junctures.analyses, "Applying the rules")
    derived = [(analysis, Derivation(rule_set, analysis).steps) for analysis in analyses]
    cue_weights, first_scores = _weigh_cues(junctures, progress)

    vocabulary = features.vocabulary_of(derived)
    blocks, names = [], []
    by_sentence = junctures.by_sentence(first_scores)
    for sentence, first in zip(progress(derived, "Features"), by_sentence, strict=True):
        columns = features.columns(*sentence, vocabulary) | features.around(*first)
        names = list(columns)
        blocks.append(features.matrix(columns, names))
    trees, scores = _grow_trees(np.vstack(blocks), names, junctures, progress, settings.trees)

    inputs = [row for s in junctures.by_sentence(scores) for row in in_context(*s)]
    calibration = LogisticRegression(fit_intercept=False, max_iter=1000)
    weights = calibration.fit(inputs, junctures.breaks).coef_[0].round(6).tolist()
    chances = np.array(calibrated(inputs, weights))
    cut_offs, report = choose_cut_offs(chances, junctures.breaks, settings.cut_off)
    decoder = {
        "columns": names,
        "vocabulary": vocabulary,
        "weights": weights,
        "cut_offs": cut_offs,
        "primary": PRIMARY,
    }
    members = {
        "cues.json": as_member(cue_weights),
        "trees.txt": trees.encode(),
        "decoder.json": as_member(decoder),
    }
    return members, report


def _weigh_cues(junctures: _Junctures, progress: Progress) -> tuple[dict[str, float], Matrix]:
    """Fit the logistic model over the words around each juncture.

    Return the coefficient of each cue that is worth storing, and each juncture's held-out score.
    """
    vectoriser = CountVectorizer(analyzer=list, min_df=2)
    rows = vectoriser.fit_transform(chain.from_iterable(map(lexical.cues, junctures.analyses)))
    learner = LogisticRegression(C=0.09, solver="liblinear", fit_intercept=False, random_state=SEED)
    scores = np.zeros(rows.shape[0])
    for fold in progress([*range(_FOLDS), None], "Scoring words"):  # the last holds nothing out
        held = junctures.folds == fold
        weights = learner.fit(rows[~held], junctures.breaks[~held]).coef_[0].round(3)
        weights[abs(weights) < _SMALLEST_WEIGHT] = 0
        scores[held] = rows[held] @ weights
    stored = {cue: float(weights[k]) for cue, k in vectoriser.vocabulary_.items() if weights[k]}
    return stored, scores


def _grow_trees(
    rows: Matrix, names: list[str], junctures: _Junctures, progress: Progress, count: int
) -> tuple[str, Matrix]:
    """Train `count` boosted trees that refine the lexical scores of the doubtful junctures.

    Return the trees in LightGBM's text form, and each juncture's held-out score.
    """
    first = rows[:, names.index("score+0")]
    scores, doubtful = first.copy(), first > DOUBTFUL
    parameters = _LIGHTGBM | {"min_data_in_leaf": min(40, len(rows) // 50 + 1)}
    for fold in progress([*range(_FOLDS), None], "Growing trees"):
        held, taught = doubtful & (junctures.folds == fold), doubtful & (junctures.folds != fold)
        data = lightgbm.Dataset(
            rows[taught],
            junctures.breaks[taught],
            init_score=first[taught],
            feature_name=names,
            categorical_feature=features.categorical_names(),
        )
        trees = lightgbm.train(parameters, data, count)
        if held.any():
            scores[held] += trees.predict(rows[held], raw_score=True, num_threads=1)
    return trees.model_to_string(), scores
