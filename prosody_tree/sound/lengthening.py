"""Final lengthening: how much longer a word's last rhyme is than is usual for its speaker.

The measure is that of Wightman, Shattuck-Hufnagel, Ostendorf & Price (1992). The rhyme is the last
vowel with the consonants after it. Each of its phones has a mean duration and a variance for the
speaker, and the rhyme's duration is given as a z-score against their sums.

A speaker may have said a phone only once or twice. So each mean and variance is shrunk towards a
general value for that kind of phone, from `rules/phones.tsv`, scaled to the speaker's own pace.
All the readings that have no known speaker count as one speaker's.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from prosody_tree.base.resources import RULES

#: A phone's label and its duration in seconds.
TimedPhone = tuple[str, float]
#: The general value of a phone counts as this many tokens of it, and the usual pace as this many.
_PRIOR_TOKENS, _PRIOR_TOKENS_OF_PACE = 5, 20
#: The general standard deviation of a phone's duration, as a share of its mean.
_GENERAL_SPREAD = 0.45
_SYLLABIC, _LONG = "\u0329", "ː"


class _Kind(NamedTuple):
    """A kind of phone, such as the voiced stops, and its general duration in seconds."""

    name: str
    duration: float


@cache
def _kinds() -> dict[str, _Kind]:
    """Read `rules/phones.tsv`, and map each phone to its class and that class's usual duration."""
    lines = (RULES / "phones.tsv").read_text("utf-8").splitlines()
    _, *rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return {x: _Kind(name, int(ms) / 1000) for name, ms, phones in rows for x in phones.split()}


@cache
def _kind_of(label: str) -> _Kind | None:
    """Return the kind of a phone, or None for a label such as `spn` that is no phone."""
    kinds = _kinds()
    if label.lower() in ("", "sil", "sp", "spn"):
        return None
    if kind := kinds.get(
        label.rstrip("012").upper() if label[:2].isascii() and label[1:] else label
    ):
        return kind
    kind = kinds.get(label[0])
    if _SYLLABIC in label:
        return kinds["ə"]
    is_long = _LONG in label or sum(x.isalpha() for x in label) > 1
    return kinds["AA"] if kind and kind.name.endswith("vowel") and is_long else kind


def rhyme_of(word: Sequence[TimedPhone]) -> Sequence[TimedPhone]:
    """Return a word's phones from its last vowel on, or none if they are not all known.

    >>> rhyme_of([("P", 0.09), ("EY1", 0.12), ("N", 0.05), ("T", 0.07)])
    [('EY1', 0.12), ('N', 0.05), ('T', 0.07)]
    """
    for k in reversed(range(len(word))):
        if (kind := _kind_of(word[k][0])) is None:
            break
        if kind.name.endswith("vowel"):
            return word[k:]
    return []


class PhoneDurations:
    """One speaker's mean duration and variance for each phone, for measuring lengthening.

    It is built from the (label, seconds) of every phone that the speaker said.
    """

    def __init__(self, phones: Iterable[TimedPhone]) -> None:
        self._durations: defaultdict[str, list[float]] = defaultdict(list)
        ratios = []
        for label, duration in phones:
            if kind := _kind_of(label):
                self._durations[label].append(duration)
                ratios.append(duration / kind.duration)
        self._pace = (sum(ratios) + _PRIOR_TOKENS_OF_PACE) / (len(ratios) + _PRIOR_TOKENS_OF_PACE)
        self._mean_and_variance = cache(self._estimate)

    def lengthening(self, word: Sequence[TimedPhone]) -> float | None:
        """Return the z-score of a word's last rhyme, or None if its phones are not known."""
        if not (rhyme := rhyme_of(word)):
            return None
        means, variances = zip(*(self._mean_and_variance(x) for x, _ in rhyme), strict=True)
        excess = sum(duration for _, duration in rhyme) - sum(means)
        return round(float(excess) / math.sqrt(sum(variances)), 3)

    def _estimate(self, label: str) -> tuple[float, float]:
        """Return the mean and the variance of a phone's duration, shrunk towards general values."""
        kind, durations = _kind_of(label), self._durations[label]
        assert kind is not None
        general, tokens = self._pace * kind.duration, len(durations) + _PRIOR_TOKENS
        mean = (sum(durations) + _PRIOR_TOKENS * general) / tokens
        squares = sum((duration - mean) ** 2 for duration in durations)
        return mean, (squares + _PRIOR_TOKENS * (_GENERAL_SPREAD * general) ** 2) / tokens
