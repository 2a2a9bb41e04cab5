"""Fits a `roberta` model: its heads, and then its calibration and cut-offs. The encoder is frozen.

The corpus is divided into as many folds as there are heads, and each head learns from all the folds
but one. So every sentence has a held-out score, on which the calibration and the cut-offs are
fitted, and no training is thrown away.
"""

from collections.abc import Iterable, Sequence

import numpy as np
from sklearn.linear_model import LogisticRegression

from prosody_tree.base.errors import ProsodyError, warn
from prosody_tree.base.model_file import ModelFile, as_member
from prosody_tree.models.cut_offs import PRIMARY, choose_cut_offs
from prosody_tree.models.examples import SEED, Corpus, Example, Progress, Trained
from prosody_tree.models.roberta.heads import Heads, sigmoid
from prosody_tree.models.roberta.inputs import WordInputs, encode
from prosody_tree.models.roberta.model import DECODERS, PUNCTUATED, UNPUNCTUATED, Decoder
from prosody_tree.models.roberta.network import LabelledSentence, Schedule, stacked, train_head
from prosody_tree.syntax.roberta_encoder import Encoder, Floats, load_encoder
from prosody_tree.syntax.roberta_files import NAME

HEADS = 5
#: The schedule for heads that start from random parameters, and that for trained ones.
_AFRESH, _ADAPTING = Schedule(3, 2e-3), Schedule(3, 5e-4)
#: Many transcripts have no capitals either, so one unpunctuated copy in this many has none.
_LOWER_CASE_EVERY = 3


def train(
    corpus: Corpus,
    progress: Progress,
    start: ModelFile | None,
    cut_off: float | None = None,
    encoder: str | None = None,
) -> Trained:
    """Train a `roberta` model on the corpus, and on a copy of it with no punctuation.

    The heads begin as those of the model `start`, or else with random parameters. `cut_off` is for
    punctuated text, and `encoder` is a folder that has the encoder.
    """
    examples = [example for example in corpus.examples if len(example.analysis.words) > 1]
    if sum(0 < len(e.breaks) < len(e.analysis.words) - 1 for e in examples) < 2 * HEADS:
        raise ProsodyError(f"the roberta model needs at least {2 * HEADS} sentences with a break")
    if not any(any(example.analysis.punctuation) for example in examples):
        warn("the corpus has no commas or the like, so the model may misjudge text that has them")
    loaded = load_encoder(encoder)
    punctuated = _labelled(examples, progress, "Encoding", loaded)
    copies = list(map(corpus.unpunctuated, progress(examples, "Parsing without punctuation")))
    unpunctuated = _labelled(copies, progress, "Encoding without punctuation", loaded, True)
    return fit(punctuated, unpunctuated, progress, start, cut_off)


def fit(
    punctuated: Sequence[LabelledSentence],
    unpunctuated: Sequence[LabelledSentence],
    progress: Progress,
    start: ModelFile | None,
    cut_off: float | None,
) -> Trained:
    """Train the heads and the decoders on encoded sentences, and on their copies in order."""
    folds = _folds(punctuated)
    first_weights = Heads.load(start).weights if start else {}
    heads = []
    for fold in progress(range(HEADS), "Training the heads"):
        kept = [k for k, other in enumerate(folds) if other != fold]
        taught = [sentences[k] for sentences in (punctuated, unpunctuated) for k in kept]
        first = {name: table[fold] for name, table in first_weights.items()}
        heads.append(train_head(taught, _ADAPTING if start else _AFRESH, SEED + fold, first))
    singly = [stacked([head]) for head in heads]
    decoders, reports = {}, []
    for kind, sentences in (PUNCTUATED, punctuated), (UNPUNCTUATED, unpunctuated):
        pairs = zip(progress(sentences, "Calibrating"), folds, strict=True)
        scores = np.concatenate([singly[fold].scores(s.inputs)[0] for s, fold in pairs])
        decoder, report = _fit_decoder(scores, sentences, cut_off if kind == PUNCTUATED else None)
        decoders[kind] = decoder._asdict()
        reports.append(f"On {kind} text: {report}")
    settings = {"encoder": NAME, "cut_off": cut_off, "starts_from": start and start.training_data}
    members = {DECODERS: as_member(decoders), **stacked(heads).members()}
    return Trained(dict(settings), members, "\n".join(reports))


def _labelled(
    examples: Sequence[Example],
    progress: Progress,
    description: str,
    encoder: Encoder,
    is_transcript: bool = False,
) -> list[LabelledSentence]:
    """Encode the examples. Their vectors are kept in half precision, at 3 kB a word."""
    analyses = [example.analysis for example in examples]
    is_lower = (is_transcript and k % _LOWER_CASE_EVERY == 0 for k in range(len(examples)))
    encoded = encode(progress(analyses, description), encoder, is_lower)
    return [
        LabelledSentence(
            WordInputs(inputs.vectors.astype(np.float16), inputs.features),
            [position in example.breaks for position in range(1, len(analysis.words))],
        )
        for (analysis, inputs), example in zip(encoded, examples, strict=True)
    ]


def _folds(sentences: Iterable[LabelledSentence]) -> list[int]:
    """Return each sentence's fold, which is the number of the head that does not learn from it.

    Neighbouring sentences share a speaker and a topic, so they are held out together. Each fold
    takes several runs of them, and as many sentences with a break as the others.
    """
    passed = np.cumsum([any(sentence.breaks) for sentence in sentences])
    runs = min(passed[-1], 4 * HEADS)
    return [int(count * runs // passed[-1] % HEADS) for count in passed]


def _fit_decoder(
    scores: Floats, sentences: Sequence[LabelledSentence], cut_off: float | None
) -> tuple[Decoder, str]:
    """Fit the calibration and the cut-offs to held-out scores, and report the F1."""
    breaks = np.concatenate([sentence.breaks for sentence in sentences])
    line = LogisticRegression().fit(scores[:, None], breaks)
    slope, intercept = round(float(line.coef_[0, 0]), 4), round(float(line.intercept_[0]), 4)
    probabilities = sigmoid(slope * scores + intercept).astype(float)
    cut_offs, report = choose_cut_offs(probabilities, breaks, cut_off)
    return Decoder(slope, intercept, cut_offs, PRIMARY), report
