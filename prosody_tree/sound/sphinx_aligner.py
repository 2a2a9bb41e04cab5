"""Aligns English with PocketSphinx, whose acoustic model comes inside its wheel.

The text becomes a finite-state grammar, with a state between each two written words. A reader who
keeps to the text goes straight through it. Each way of departing from the text is a detour that
has a cost:

           um, noise          phones that are no word of the text
              ⟲                  ⟲
    (0) ─the─ (1) ───crew─────── (2) ─rowed─ (3)
                ╲___ any phones __╱╲__________ (4)      a wrong word; a word left out

The decoder takes a detour only where the sound fits it so much better as to repay that cost. So the
detours on the best path are the misreadings. A second pass then finds the phones of that path.
"""

import math
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, count, groupby, takewhile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from prosody_tree.base.errors import import_extra
from prosody_tree.base.language import load_language
from prosody_tree.sound.audio import FRAME, Samples, frame_levels
from prosody_tree.sound.expansion import ways_to_say
from prosody_tree.sound.interface import Phone, Segment, SoundWindow
from prosody_tree.sound.lexicon import ANY_SPEECH, Dictionary, Lexicon

# The costs of the detours, as negative natural logarithms of their probabilities.
_SILENCE_COST = 20
_NOISE_COST = 40
_REPETITION_COST = 45
_FILLER_COST = 50
_MISSING_WORD_COST, _MISSING_TINY_WORD_COST = 60, 90
#: The cost of the first loose phone, before or after the text and inside it; and of each later one.
_REMARK_COST, _OTHER_WORDS_COST, _LOOSE_PHONE_COST = 30, 56, 12
#: The cost of going against what is expected of a disputed word.
_UNEXPECTED_COST = 16
#: The decoder drops a path that falls this far behind the best, so no cost may be greater. If it
#: then finds no path at all, it tries again with the wider beam, which is slower.
_BEAMS = 1e-44, 1e-100
#: The quietest stretch of so many frames is repeated so many times at the end of a window.
_QUIET_FRAMES, _QUIET_REPEATS = 5, 3
_MOST_MARKS_SKIPPED = 30
_FILLERS = {"uh": "AH", "um": "AH M"}
#: A dozen phones of different kinds follow any speech well enough, and are quicker than all 39.
_LOOSE_PHONES = {f"<{phone}>": phone for phone in "AA AH EH IY UW F K L N R S T".split()}  # noqa: SIM905
_PAUSES = {"<s>": "SIL", "</s>": "SIL", "<sil>": "SIL", "<noise>": "+NSN+"}
#: One way to say a written word: the pronunciations of each of its parts.
_Way = Sequence[Sequence[str]]


class _Label(NamedTuple):
    """The meaning of one entry that we add to PocketSphinx's dictionary.

    It is the number of a word of the text, or a hesitation such as "um", or neither for other
    speech.
    """

    word: int | None = None
    filler: str = ""


class SphinxAligner:
    """The default aligner, which also gives phones."""

    def __init__(self, users_dictionary: Dictionary) -> None:
        self._lexicon, self._language = Lexicon(users_dictionary), load_language("en")

    def guessed(self, written: str) -> list[str]:
        """Return the parts of a written word that no dictionary has, in any way of saying it."""
        ways = ways_to_say(written, self._language)
        unlisted = [[part for part in way if not self._lexicon.listed(part)] for way in ways]
        return [] if self._lexicon.of_user(written) else min(unlisted, key=len, default=[])

    def align(self, window: SoundWindow) -> list[Segment]:
        """Find the words in a window of sound, and return a timed `Segment` for all that is said.

        The segment of a word of the text has the times of its phones too.
        """
        words = list(map(self._pronounced, window.words))
        data = _as_16_bits(_with_quiet_end(window.samples))
        for beam in _BEAMS:
            decoder = _new_decoder(beam)
            grammar = _Grammar(decoder, window, words)
            grammar.activate()
            if _decode(decoder, data) and decoder.hyp() is not None:
                decoder.set_alignment()
                if _decode(decoder, data):
                    return list(_segments(decoder.get_alignment(), grammar.labels))
        return [Segment(0, len(window.samples) // FRAME, None)]

    def _pronounced(self, written: str) -> Sequence[_Way]:
        """Return each way to say a written word, as the pronunciations of each of its parts."""
        if given := self._lexicon.of_user(written):
            return [[given]]
        ways = ways_to_say(written, self._language)
        return [list(map(self._lexicon.pronunciations, way)) for way in ways] or [[[ANY_SPEECH]]]


def _new_decoder(beam: float) -> Any:
    """Return a decoder that knows only noises and loose phones.

    A decoder adapts to the sound that it has heard. With a new one for each window, no result
    depends on which recordings came before.
    """
    pocketsphinx = import_extra("pocketsphinx", "sound")
    with tempfile.TemporaryDirectory() as folder:
        fillers = Path(folder, "fillers")
        fillers.write_text("".join(f"{x} {y}\n" for x, y in (_PAUSES | _LOOSE_PHONES).items()))
        return pocketsphinx.Decoder(
            lm=None,
            dict=None,
            fdict=str(fillers),
            fsgusefiller=False,
            bestpath=False,
            lw=1.0,
            topn=2,  # scoring only the two best Gaussians is quicker, and no less accurate
            wip=1.0,
            beam=beam,
            wbeam=beam,
            pbeam=beam,
            loglevel="FATAL",
        )


def _with_quiet_end(samples: Samples) -> Samples:
    """Return the samples with some of their own quietest sound added at the end.

    Every path through the grammar ends in silence, but a window may stop in the middle of a word.
    """
    levels = np.convolve(frame_levels(samples), np.ones(_QUIET_FRAMES), "valid")
    quiet = samples[FRAME * int(levels.argmin()) :][: FRAME * _QUIET_FRAMES]
    return np.concatenate([samples, np.tile(quiet, _QUIET_REPEATS)])


def _as_16_bits(samples: Samples) -> bytes:
    """Return samples as the decoder takes them. A faint hiss covers any digital silence."""
    hiss = np.random.default_rng(0).normal(0, 1, len(samples))
    return np.clip(32768 * samples + hiss, -32768, 32767).round().astype("<i2").tobytes()


def _decode(decoder: Any, data: bytes) -> bool:
    """Run the decoder's current search over a window, and return whether it reached the end."""
    decoder.start_utt()
    decoder.process_raw(data, full_utt=True)
    try:
        decoder.end_utt()
    except RuntimeError:
        return False
    return True


def _cost_of_missing(words: Sequence[Sequence[_Way]]) -> float:
    """Return the penalty in the aligner's search for a reader's skipping these words.

    A word of one or two phones costs more, because fluent speech may only have reduced it.
    """
    is_tiny = len(words) == 1 and any(phones.count(" ") < 2 for phones in words[0][0][0])
    return _MISSING_TINY_WORD_COST if is_tiny else _MISSING_WORD_COST


def _cost_of_skipping(words: range, disputed: Mapping[int, bool], usual: float) -> float:
    """Return the `usual` cost of leaving out some words, or a low one if all are disputed.

    A word is *disputed* if only one of two similar items has it; see `rivals.py`.
    """
    if not all(k in disputed for k in words):
        return usual
    return _UNEXPECTED_COST if any(disputed[k] for k in words) else 0


def _with_disputes(
    costs_from: dict[int, float], word: int, disputed: Mapping[int, bool]
) -> dict[int, float]:
    """Return the costs of saying a word from each state, allowing for the disputed words.

    Those just before it can be skipped cheaply. The word itself costs more if it is not expected.
    """
    costs = dict(costs_from)
    for start in takewhile(disputed.__contains__, range(word - 1, -1, -1)):
        costs[start] = _cost_of_skipping(range(start, word), disputed, _MISSING_WORD_COST)
    extra = 0 if disputed.get(word, True) else _UNEXPECTED_COST
    return {state: cost + extra for state, cost in costs.items()}


class _Grammar:
    """The grammar of one window.

    State k is the place before written word k. Beside it is a state for loose phones, which is
    where a reader is who says something else at that place.
    """

    def __init__(self, decoder: Any, window: SoundWindow, words: Sequence[Sequence[_Way]]) -> None:
        self._decoder, self._arcs = decoder, list[tuple[int, int, float, str]]()
        #: What each word that was added to the decoder stands for.
        self.labels: dict[str, _Label] = {}
        places = range(len(words) + 1)
        loose = [len(places) + k for k in places]
        self._final = 2 * len(places)
        self._new_states = count(self._final + 1)
        for k in places:
            self._add_detours(k, loose[k], window.allows_remark(k))
            stops_early = window.is_last and k < len(words)
            cost = _cost_of_skipping(range(k, len(words)), window.disputed, _MISSING_WORD_COST)
            for state in k, loose[k]:
                self._add_arc(state, self._final, cost if stops_early else 0, "<sil>")
        # At a pause, the reader may skip from one punctuation mark to any later one.
        marks = [k for k, word in enumerate(window.words, 1) if not word[-1].isalnum()]
        for start, end in combinations([0, *marks[:_MOST_MARKS_SKIPPED]], 2):
            self._add_arc(start, end, _MISSING_WORD_COST + _SILENCE_COST, "<sil>")
        for k, ways in enumerate(words):
            costs_from = {k: 0.0, loose[k]: 0.0}
            skipped_from = [k - 1, k - 2, 0] if window.is_lost else [k - 1, k - 2]
            costs_from |= {j: _cost_of_missing(words[j:k]) for j in skipped_from if 0 <= j < k}
            if k:  # the loose phones were said in the place of the word before
                was_cheap = window.allows_remark(k - 1)
                costs_from[loose[k - 1]] = _OTHER_WORDS_COST - _REMARK_COST if was_cheap else 0
            costs_from = _with_disputes(costs_from, k, window.disputed)
            for way in ways:
                self._add_way(k, way, costs_from)
            if len(ways[0]) == 1:
                repeated = self._name_of(_Label(), ways[0][0][0])
                self._add_arc(k + 1, k + 1, _REPETITION_COST, repeated)

    def _add_way(self, word: int, parts: _Way, costs_from: dict[int, float]) -> None:
        """Add the arcs for one way to say word number `word`, such as "twenty one" for `21`.

        `parts` has the pronunciations of each spoken part. `costs_from` maps each state that the
        path can start from to the cost of starting there.
        """
        for number, pronunciations in enumerate(parts, 1):
            target = word + 1 if number == len(parts) else next(self._new_states)
            for phones in pronunciations:
                for state, cost in costs_from.items():
                    self._add_arc(state, target, cost, self._name_of(_Label(word), phones))
            if number < len(parts):
                self._add_arc(target, target, _SILENCE_COST, "<sil>")
            costs_from = {target: 0}

    def _add_detours(self, state: int, loose: int, allows_remark: bool) -> None:
        """Allow silence, noise, fillers and loose phones at one place between words."""
        for each in state, loose:
            self._add_arc(each, each, _SILENCE_COST, "<sil>")
        self._add_arc(state, state, _NOISE_COST, "<noise>")
        for filler, phones in _FILLERS.items():
            self._add_arc(state, state, _FILLER_COST, self._name_of(_Label(None, filler), phones))
        for name in _LOOSE_PHONES:
            self._add_arc(state, loose, _REMARK_COST if allows_remark else _OTHER_WORDS_COST, name)
            self._add_arc(loose, loose, _LOOSE_PHONE_COST, name)

    def _name_of(self, label: _Label, phones: str) -> str:
        """Return the name by which PocketSphinx is to know a word or filler with these phones.

        A new name is added to the decoder's dictionary, and to `labels`.
        """
        name = f"{label.word}:{label.filler}:{phones.replace(' ', '_')}"
        if name not in self.labels:
            self.labels[name] = label
            self._decoder.add_word(name, phones, False)
        return name

    def _add_arc(self, start: int, end: int, cost: float, name: str) -> None:
        """Add an arc between two states, along which one of the decoder's words is said."""
        self._arcs.append((start, end, math.exp(-cost), name))

    def activate(self) -> None:
        """Make the decoder search this grammar."""
        grammar = self._decoder.create_fsg("text", 0, self._final, self._arcs)
        # This also tells the decoder that a word beside one of these has silence as its context.
        for name in "<sil>", "<noise>", *_LOOSE_PHONES:
            cost = _OTHER_WORDS_COST if name in _LOOSE_PHONES else _SILENCE_COST
            grammar.add_silence(name, self._final, math.exp(-cost))
        self._decoder.add_fsg("text", grammar)
        self._decoder.activate_search("text")


def _segments(alignment: Any, labels: dict[str, _Label]) -> Iterator[Segment]:
    """Convert PocketSphinx's alignment to a timed `Segment` for all that was said.

    There is one for each word of the text, each hesitation, and each run of other speech.
    """
    # An entry is valid only until the next is taken, so its phones are copied at once.
    entries = []
    for word in alignment:
        if word.name not in _PAUSES:
            phones = [Phone(p.start, p.start + p.duration, p.name) for p in word]
            entries.append((labels.get(word.name, _Label()), phones))
    for label, parts in groupby(entries, lambda entry: entry[0]):
        phones = [phone for _, part in parts for phone in part]
        kept_phones = [] if label.word is None else phones
        yield Segment(phones[0].start, phones[-1].end, label.word, kept_phones, label.filler)
