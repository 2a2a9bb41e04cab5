"""The bundled taggers: a linear-chain CRF over word forms, affixes and ambiguity classes.

A word's ambiguity class is the set of tags that it had in training. It lets the tagger look at
what the next words could be, and share evidence between words that behave alike. A common word that
all but always has one tag is settled, and needs no other feature; that is a third of running text.

    word               the        old     boats    sail
    ambiguity class    DT         JJ      NNS      NN VB VBP
    features           settled    its own form, shape and endings, and those of two words each way

Each feature is a short name. `w=` is the word, `a=` its ambiguity class, `t=` one tag of that, `h=`
its shape, and `s1=`, `p2=`... a suffix or prefix; an unknown word also has `r=`, a tag of a known
stem. A leading `-` or `+` says that it is the word before or after. The names are part of the model
files, so they cannot change.
"""

import threading
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from prosody_tree.base.model_file import ModelFile, as_member
from prosody_tree.base.regexes import regex
from prosody_tree.base.resources import MODELS

#: A sentence's words and their tags.
Example = tuple[Sequence[str], Sequence[str]]

_ASCII = str.maketrans({"’": "'", "‘": "'", "“": '"', "”": '"', "„": '"', "—": "--", "…": "..."})
_SETTLED = "!"  # in the ambiguity class of a settled word
_DIGIT = regex(r"\d")
_REPEATS = regex(r"(.)\1+")


class _Word(NamedTuple):
    """The CRF features of one word: its own, and those that it gives to its neighbours.

    There is a list for each place that it can have in a window of five words.
    """

    key: bytes
    ambiguity: bytes
    settled: bool
    #: The features that the word has when it is itself being tagged.
    own: list[bytes]
    as_second_before: list[bytes]
    as_before: list[bytes]
    as_after: list[bytes]
    as_second_after: list[bytes]


def _lexicon_key(word: str) -> str:
    """Return a word as the lexicon spells it: in lower case, with 0 for every digit."""
    return _DIGIT.sub("0", word.lower().translate(_ASCII))


def _character_shape(character: str) -> str:
    """Return `X` for a capital, `x` for another letter, `0` for a digit, or else the character."""
    if character.isupper():
        return "X"
    if character.isalpha():
        return "x"
    return "0" if character.isdigit() else character


def _word_features(word: str, cased: bool, lexicon: Mapping[str, str]) -> _Word:
    """Compute the CRF features of a word.

    `cased` says whether its sentence mixes capitals and lower case. `lexicon` maps words to their
    ambiguity classes.
    """
    key = _lexicon_key(word)
    entry = lexicon.get(key, "?")
    ambiguity, settled = entry.removesuffix(_SETTLED), entry.endswith(_SETTLED)
    letters = "".join(map(_character_shape, word))
    shape = _REPEATS.sub(r"\1", letters)[:6] + ("" if cased else "~")
    of_word = [f"w={key}", f"a={ambiguity}", f"h={shape}", f"ah={ambiguity}|{shape[:2]}|{cased}"]
    of_word += [f"s{n}={key[-n:]}" for n in (1, 2, 3) if len(key) > n]
    of_word += [f"t={tag}" for tag in ambiguity.split()]
    if ambiguity == "?":
        of_word += [f"u={key[-2:]}|{shape[:2]}", f"n={min(len(key), 9)}"]
        of_word += [f"s4={key[-4:]}", f"p2={key[:2]}", f"p3={key[:3]}"]
        stems = {key[:-1], key[:-2], key[:-3], key[:-3] + "e", key + "s", key.rpartition("-")[2]}
        for stem in sorted(stems):
            if len(stem) > 2 and stem in lexicon:
                ending = "-" if not key.startswith(stem[:3]) else key[len(stem) :]
                stem_tags = lexicon[stem].removesuffix(_SETTLED).split()
                of_word += [f"r={ending}|{tag}" for tag in stem_tags]
    for_neighbours = [f"w={key}", f"a={ambiguity}", f"h={shape[:2]}"]
    if ambiguity == "?":
        for_neighbours.append(f"s={key[-2:]}")

    def encoded(prefix: str, features: list[str]) -> list[bytes]:
        return [(prefix + feature).encode(errors="replace") for feature in features]

    return _Word(
        key.encode(errors="replace"),
        ambiguity.encode(),
        settled,
        encoded("", [f"settled={ambiguity}"] if settled else of_word),
        encoded("--", for_neighbours[:2]),
        encoded("-", for_neighbours),
        encoded("+", for_neighbours),
        encoded("++", for_neighbours[:2]),
    )


class _Features:
    """Turns a sentence into the CRF's features for each word. Recent words are cached."""

    def __init__(self, lexicon: Mapping[str, str]) -> None:
        self._word = lru_cache(20_000)(lambda word, cased: _word_features(word, cased, lexicon))
        self._edge = _word_features("", True, {"": "edge"})

    def __call__(self, words: Sequence[str]) -> list[list[bytes]]:
        text = "".join(words)
        cased = not (text.islower() or text.isupper())
        edge = [self._edge] * 2
        row = edge + [self._word(w if cased else w.lower(), cased) for w in words] + edge
        return [
            word.own
            if word.settled
            else [
                *word.own,
                *first.as_second_before,
                *before.as_before,
                *after.as_after,
                *last.as_second_after,
                b"-ww=%b|%b" % (before.key, word.key),
                b"+ww=%b|%b" % (word.key, after.key),
                b"+wa=%b|%b" % (word.key, after.ambiguity),
                b"-wa=%b|%b" % (before.key, word.ambiguity),
                b"+aa=%b|%b" % (word.ambiguity, after.ambiguity),
            ]
            for first, before, word, after, last in zip(
                row, row[1:], row[2:], row[3:], row[4:], strict=False
            )
        ]


class CrfTagger:
    """A part-of-speech tagger that uses a trained conditional random field (CRF).

    Call it with a sentence's words to get their tags. Threads can share it.
    """

    def __init__(self, model: ModelFile) -> None:
        import pycrfsuite

        self._weights = model.members["weights.crfsuite"]  # CRFsuite reads them in place
        self._features = _Features(model.json("lexicon.json"))
        self._crf = pycrfsuite.Tagger()
        self._crf.open_inmemory(self._weights)
        self._busy = threading.Lock()

    def __call__(self, words: Sequence[str]) -> list[str]:
        features = self._features(words)
        with self._busy:
            return list(self._crf.tag(features))


@cache
def bundled(name: str) -> CrfTagger:
    """Return a tagger that ships with the package, such as `en-tagger`. It is loaded only once."""
    return CrfTagger(ModelFile.load(MODELS / f"{name}.model"))


def ambiguity_classes(examples: Iterable[Example]) -> dict[str, str]:
    """Map each word to the tags that it has at least one time in twenty."""
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for words, tags in examples:
        for word, tag in zip(words, tags, strict=True):
            counts[_lexicon_key(word)][tag] += 1
    return {key: _ambiguity_class(tags) for key, tags in counts.items()}


def _ambiguity_class(tags: Counter[str]) -> str:
    """Return a word's entry in the lexicon, given how often it has each tag.

    The entry lists its usual tags, and ends in `!` if the word is common and nearly always has the
    same tag.
    """
    uses = tags.total()
    settled = uses >= 40 and max(tags.values()) >= 0.995 * uses
    usual = " ".join(sorted(tag for tag, n in tags.items() if 20 * n >= uses))
    return usual + _SETTLED if settled else usual


def train(
    sentences: Sequence[Sequence[Example]], settings: Mapping[str, float], folds: int = 10
) -> dict[str, bytes]:
    """Train a CRF tagger, and return the members of its model file.

    Each item of `sentences` is a sentence together with its altered copies.

    A sentence takes its ambiguity classes from the other folds, so that training meets unknown
    words about as often as tagging will.
    """
    import tempfile

    import pycrfsuite

    trainer = pycrfsuite.Trainer("lbfgs", dict(settings), verbose=False)
    by_fold: list[list[Example]] = [[] for _ in range(folds)]
    for i, copies in enumerate(sentences):
        by_fold[i * folds // len(sentences)] += copies
    for fold, examples in enumerate(by_fold):
        features = _Features(ambiguity_classes(chain(*by_fold[:fold], *by_fold[fold + 1 :])))
        for words, tags in examples:
            trainer.append(features(words), list(tags))
    with tempfile.TemporaryDirectory() as folder:
        weights = Path(folder, "weights")
        trainer.train(str(weights))
        lexicon = ambiguity_classes(chain(*by_fold))
        return {"weights.crfsuite": weights.read_bytes(), "lexicon.json": as_member(lexicon)}
