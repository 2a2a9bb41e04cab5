"""Says a script so that its breaks are heard, and no others.

A voice has learned from punctuation how a phrase ends, but it often reads through a comma. So a
break gets three things:

1. A punctuation mark, for the pitch of a phrase's end. Any mark that is at no break is taken out.
2. A longer last rhyme, and a fixed time for the mark, in which the voice falls silent.
3. Exactly the pause that was asked for, by cutting that silence or adding to it.
"""

import math
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import accumulate, chain, groupby, pairwise
from typing import NamedTuple

import numpy as np

from prosody_tree.base.regexes import regex
from prosody_tree.sound.audio import Samples
from prosody_tree.sound.speaking.script import Script, Stretch
from prosody_tree.sound.speaking.silences import with_pauses
from prosody_tree.sound.speaking.voice import Phoneme, Voice
from prosody_tree.text.characters import CLOSING
from prosody_tree.text.silent_marks import without_marks

#: The symbols of a voice that stand between words.
_PUNCTUATION = frozenset(" .?!,;:")
#: The mark at the end of a sentence, and at a break of each strength.
_MARK_FOR = {0: ".", 2: ",", 3: ";"}
#: The punctuation at the end of a written word that makes eSpeak end a clause.
_CLAUSE_END = regex(r"[,;:—–…]+(?=\W*$)")
_VOWELS = "aeiouyɐɑɒæɛɜɞəɘɚɨᵻɪɔœøɵɶɤɯʉʊʌʏ"
#: The last rhyme before a break of each strength is stretched by this factor.
_LENGTHENING = {2: 1.15, 3: 1.25}
_MARK_SECONDS, _SPACE_SECONDS = 0.16, 0.08
#: A voice is given at most this many words at a time, and at least so many where it can be.
_MOST_WORDS, _FEWEST_WORDS = 60, 8
_PEAK = 0.9
#: The start and the end of a written word, in seconds.
Span = tuple[float, float]


class Pauses(NamedTuple):
    """The length of each kind of pause, in seconds."""

    secondary: float = 0.2
    primary: float = 0.45
    sentence: float = 0.8

    def after(self, stretch: Stretch) -> float:
        """Return the pause after a stretch inside a sentence."""
        return {2: self.secondary, 3: self.primary}.get(stretch.strength, 0)


def say(
    script: Script, voice: Voice, pauses: Pauses, seed: int, times_words: bool
) -> tuple[Samples, list[Span]]:
    """Synthesise one sentence with pauses at its breaks, and return (samples, word times).

    The word times are a (start, end) in seconds for each word. That list is empty unless
    `times_words` is true.
    """
    pieces, spans, clock = [], list[Span](), 0.0
    for part in _parts(list(_within_limit(script.stretches))):
        texts = [[_as_said(word, script) for word in stretch.words] for stretch in part]
        groups = [
            _phonemes(voice.symbols(" ".join(words)), stretch)
            for words, stretch in zip(texts, part, strict=True)
        ]
        samples, edges = voice.say([phoneme for group in groups for phoneme in group], seed)
        samples *= _PEAK / max(float(np.abs(samples).max()), 1e-3)
        ends = list(accumulate(map(len, groups)))
        # Each group ends with its mark and a space, and the pause is somewhere in those two.
        gaps = [(int(edges[end - 2]), int(edges[end])) for end in ends]
        sound = with_pauses(samples, voice.rate, gaps, list(map(pauses.after, part)))
        for k, group in enumerate(groups if times_words else ()):
            # A stretch runs from one pause to the next.
            first, last = sound.pauses[k - 1][1] if k else 0, sound.pauses[k][0]
            inner = edges[ends[k] - len(group) :][_word_edges(texts[k], group[:-2], voice)]
            places = sound.places_of([first, *inner.clip(first, last), max(first, last)])
            spans += pairwise(clock + place / voice.rate for place in places)
        pieces.append(sound.samples)
        clock += len(sound.samples) / voice.rate
    return np.concatenate(pieces), spans


def _within_limit(stretches: Sequence[Stretch]) -> Iterator[Stretch]:
    """Yield a sentence's runs of words between breaks, cutting any that is too long to say.

    A run of more than `_MOST_WORDS` is cut into equal pieces. The pieces are joined by a tertiary
    boundary, which has no pause.
    """
    for words, strength in stretches:
        count = max(math.ceil(len(words) / _MOST_WORDS), 1)
        for start, end in pairwise(round(k * len(words) / count) for k in range(count + 1)):
            yield Stretch(words[start:end], strength if end == len(words) else 1)


def _parts(stretches: list[Stretch]) -> Iterator[list[Stretch]]:
    """Divide a long sentence into parts that a voice can say, each time at its strongest break.

    Of equal breaks, the one nearest to the middle is taken. Very short parts are avoided, because a
    voice garbles them.
    """
    sizes = list(accumulate(len(stretch.words) for stretch in stretches))
    if sizes[-1] <= _MOST_WORDS:
        yield stretches
        return

    def fitness(k: int) -> tuple[bool, int, int]:
        shorter = min(sizes[k], sizes[-1] - sizes[k])
        return shorter >= _FEWEST_WORDS, stretches[k].strength, shorter

    cut = max(range(len(stretches) - 1), key=fitness) + 1
    yield from _parts(stretches[:cut])
    yield from _parts(stretches[cut:])


def _as_said(word: str, script: Script) -> str:
    """Return a written word without its marks for emphasis and notes, or its commas and dashes."""
    return _CLAUSE_END.sub("", without_marks(word, script.language))


def _phonemes(symbols: Sequence[str], stretch: Stretch) -> list[Phoneme]:
    """Return the phonemes to synthesise for a run of words that ends at a break.

    `symbols` are the voice's symbols for those words. The last rhyme is lengthened to suit the
    break, and a punctuation mark and a space are added after it.
    """
    kept = _without_punctuation(symbols)
    vowels = [k for k, symbol in enumerate(kept) if symbol[0] in _VOWELS]
    rhyme = max((k for k in vowels if k - 1 not in vowels), default=0)
    factor = _LENGTHENING.get(stretch.strength, 1)
    phonemes = [Phoneme(symbol, factor if k >= rhyme else 1) for k, symbol in enumerate(kept)]
    own = "".join(stretch.words).rstrip(CLOSING + "*_")[-1:]
    mark = own if own in ("?", "!") else _MARK_FOR.get(stretch.strength, ",")
    return [*phonemes, Phoneme(mark, seconds=_MARK_SECONDS), Phoneme(" ", seconds=_SPACE_SECONDS)]


def _without_punctuation(symbols: Sequence[str]) -> list[str]:
    """Return a voice's symbols for some words, with one space between words and none around."""
    kept: list[str] = []
    for is_between_words, group in groupby(symbols, lambda symbol: symbol in _PUNCTUATION):
        kept += [" "] if is_between_words else group
    return kept[1 if kept[:1] == [" "] else 0 : -1]  # the voice always ends them with a space


def _word_edges(words: Sequence[str], phonemes: Sequence[Phoneme], voice: Voice) -> list[int]:
    """Return the index in `phonemes` at which each of the `words` meets the next.

    eSpeak runs some words together, and says a number as several. So each word is also given its
    phonemes alone, and these are matched with those of the stretch.
    """
    alone = [[*_without_punctuation(voice.symbols(word)), " "] for word in words]
    joined, said = list(chain(*alone)), [*(phoneme.symbol for phoneme in phonemes), " "]
    steps = SequenceMatcher(None, joined, said, autojunk=False).get_opcodes()
    old, new = [0, *(step[2] for step in steps)], [0, *(step[4] for step in steps)]
    # A word is already heard in the space before it.
    spaces = [end - 1 for end in accumulate(map(len, alone[:-1]))]
    return [round(place) for place in np.interp(spaces, old, new)]
