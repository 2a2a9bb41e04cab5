"""Aligns any language with a wav2vec2 model that was trained to spell it (by CTC).

Such a model gives the probability of each letter every 20 ms. The best path through the text's
letters finds each word, with the same detours for misreadings as in `sphinx_aligner.py`. But the
model shows a letter only as a short spike somewhere inside its sound, so the spikes are no word
edges. The edges are then taken from the loudness of the sound between the spikes.
"""

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from prosody_tree.base.downloads import model_folder
from prosody_tree.base.errors import ProsodyError, import_extra
from prosody_tree.base.language import Language
from prosody_tree.sound.audio import FRAME, RATE, Samples, frame_levels
from prosody_tree.sound.expansion import ways_to_say
from prosody_tree.sound.interface import Segment, SoundWindow

_EXTRA = "wav2vec2"
_FILES = [["config.json"], ["vocab.json"], ["model.safetensors", "pytorch_model.bin"]]
#: Two columns are added to the model's own: for no letter, and for whichever letter fits best.
_NO_LETTER, _ANY_LETTER = -2, -1
# The costs of the detours, as negative natural logarithms of their probabilities.
_MISSING_WORD_COST, _OTHER_WORDS_COST, _REMARK_COST, _ANY_LETTER_COST = 20, 18, 8, 3
#: The cost of leaving out a disputed word that is expected.
_UNEXPECTED_COST = 3
#: A state that stands for no written word stands for one of these.
_GAP, _OTHER_SPEECH = -1, -2
# These are in frames of 10 ms: how long a word's sound starts before its first spike and goes on
# after its last, at most; and the shortest silence that is not just the closure of a stop.
_LEAD, _LONGEST_LEAD, _LONGEST_TAIL, _SHORTEST_PAUSE = 3, 10, 25, 7
#: Silence is this many dB under the loud frames of a window, or this near to its quietest.
_UNDER_SPEECH, _OVER_NOISE = 32, 6


class CtcAligner:
    """An aligner for the language that its model spells. It gives words, and no phones."""

    def __init__(self, name: str, language: Language) -> None:
        self._torch = import_extra("torch", _EXTRA)
        transformers = import_extra("transformers", _EXTRA)
        folder = model_folder(name, _FILES, "*.json", _EXTRA)
        transformers.logging.set_verbosity_error()
        try:
            self._model = transformers.AutoModelForCTC.from_pretrained(folder).eval()
            self._features = transformers.AutoFeatureExtractor.from_pretrained(folder)
            tokenizer = transformers.Wav2Vec2CTCTokenizer.from_pretrained(folder)
            self._step = self._model.config.inputs_to_logits_ratio // FRAME
        except Exception as error:  # transformers raises many kinds for a folder that it cannot use
            reason = str(error).strip().partition("\n")[0]
            raise ProsodyError(f"{name} is not a wav2vec2 CTC model ({reason})") from None
        self._vocabulary: dict[str, int] = tokenizer.get_vocab()
        between_words = tokenizer.word_delimiter_token_id
        self._blanks = [
            k for k in (self._model.config.pad_token_id, between_words) if k is not None
        ]
        self._language = language

    def guessed(self, written: str) -> list[str]:
        """Return `[written]` if the model lacks the letters to spell that word, and else `[]`."""
        return [written] if all(_ANY_LETTER in way for way in self._spellings(written)) else []

    def align(self, window: SoundWindow) -> list[Segment]:
        """Find the words in a window of sound, and return what is said as timed `Segment`s."""
        graph = _Graph(list(map(self._spellings, window.words)), window)
        spikes = []
        path = graph.best_path(self._log_probabilities(window.samples))
        for word, group in groupby(enumerate(path), lambda pair: pair[1]):
            steps = [step for step, _ in group]
            if word != _GAP:
                start, end = steps[0] * self._step, (steps[-1] + 1) * self._step
                spikes.append(Segment(start, end, None if word == _OTHER_SPEECH else word))
        return list(_with_edges(spikes, frame_levels(window.samples)))

    def _spellings(self, written: str) -> list[tuple[int, ...]]:
        """Return each way to say a written word, in the model's letters."""
        ways = (filter(str.isalnum, "".join(way)) for way in ways_to_say(written, self._language))
        spellings = (tuple(map(self._letter, letters)) for letters in ways)
        return list(dict.fromkeys(filter(None, spellings))) or [(_ANY_LETTER,)]

    def _letter(self, character: str) -> int:
        """Return the model's number for a character, in either case, or else without its accent."""
        plain = unicodedata.normalize("NFD", character)[0]
        forms = character, character.upper(), plain, plain.upper()
        return next((self._vocabulary[x] for x in forms if x in self._vocabulary), _ANY_LETTER)

    def _log_probabilities(self, samples: Samples) -> NDArray[np.float32]:
        """Run the model on some sound, and return each letter's log probability at each time step.

        The array has a row for each step, and a column for each letter. Two more columns stand for
        "no letter" and "any letter".
        """
        inputs = self._features(samples, sampling_rate=RATE, return_tensors="pt")
        with self._torch.inference_mode():
            scores = self._model(**inputs).logits[0].log_softmax(-1).numpy()
        no_letter = scores[:, self._blanks].max(axis=1)
        any_letter = np.maximum(scores.max(axis=1) - _ANY_LETTER_COST, no_letter - 0.01)
        return np.column_stack([scores, no_letter, any_letter])


class _Graph:
    """A graph of the ways that some words can be spelt out in time, for a Viterbi search.

    Its states are letters, gaps and other speech. Every state can last any number of time steps.
    """

    def __init__(self, words: Sequence[Sequence[Sequence[int]]], window: SoundWindow) -> None:
        self._columns, self._words = list[int](), list[int]()
        #: For each state, the states that can come before it, with the cost of each.
        self._sources: list[dict[int, float]] = []
        gaps = [self._add(_NO_LETTER, _GAP, {}) for _ in range(len(words) + 1)]
        for k, gap in enumerate(gaps):
            entry = {gap: _REMARK_COST if window.allows_remark(k) else _OTHER_WORDS_COST}
            other = self._add(_ANY_LETTER, _OTHER_SPEECH, entry)
            self._sources[gap][other] = 0
            if k < len(words):
                ends = {self._add_letters(k, letters, gap): 0 for letters in words[k]}
                skips = [gap, gaps[0]] if window.is_lost else [gap]
                self._sources[gaps[k + 1]] |= ends | dict.fromkeys(skips, _MISSING_WORD_COST)
                if k in window.disputed:
                    self._sources[gaps[k + 1]][gap] = _UNEXPECTED_COST if window.disputed[k] else 0
                self._sources[gaps[k + 1]][other] = _OTHER_WORDS_COST - entry[gap]
        self._end_costs = np.full(len(self._columns), _MISSING_WORD_COST if window.is_last else 0)
        self._end_costs[list(self._sources[gaps[-1]])] = 0

    def _add(self, column: int, word: int, sources: dict[int, Any]) -> int:
        """Add a state that is scored by one column and stands for one word, and return it."""
        self._sources.append({len(self._columns): 0, **sources})
        self._columns.append(column)
        self._words.append(word)
        return len(self._columns) - 1

    def _add_letters(self, word: int, letters: Sequence[int], gap: int) -> int:
        """Add one spelling of a word, and return its last state. A double letter needs a blank."""
        state = self._add(letters[0], word, {gap: 0})
        for before, letter in pairwise(letters):
            blank = self._add(_NO_LETTER, word, {state: 0})
            state = self._add(
                letter, word, {blank: 0} if letter == before else {blank: 0, state: 0}
            )
        return state

    def best_path(self, scores: NDArray[np.float32]) -> list[int]:
        """Return the word at each step of the likeliest path, by Viterbi's algorithm."""
        arcs = [(to, *arc) for to, sources in enumerate(self._sources) for arc in sources.items()]
        targets, sources, costs = map(np.array, zip(*arcs, strict=True))
        firsts = np.searchsorted(targets, np.arange(len(self._columns)))
        history = np.full((len(scores) + 1, len(self._columns)), -np.inf, np.float32)
        history[0, 0] = 0
        columns = np.array(self._columns)
        for step, row in enumerate(scores):
            arriving = np.maximum.reduceat(history[step, sources] - costs, firsts)
            history[step + 1] = arriving + row[columns]
        state, path = int(np.argmax(history[-1] - self._end_costs)), []
        for before in history[-2::-1]:
            path.append(self._words[state])
            state = max(self._sources[state].items(), key=lambda arc: before[arc[0]] - arc[1])[0]
        return path[::-1]


def _with_edges(spikes: Sequence[Segment], levels: Samples) -> Iterator[Segment]:
    """Yield each word's segment, widened to the silence around it, or else to the next word.

    `spikes` cover only the moments at which the model detected a word's letters. `levels` has the
    loudness of each frame.
    """
    quiet, loud = np.percentile(levels, [2, 95])
    is_silent = levels < max(loud - _UNDER_SPEECH, quiet + _OVER_NOISE)
    gaps = zip(
        [0, *(s.end for s in spikes)], [*(s.start for s in spikes), len(levels)], strict=True
    )
    edges = [_pause_in(is_silent, start, end) for start, end in gaps]
    for spike, ((_, start), (end, _)) in zip(spikes, pairwise(edges), strict=True):
        yield spike._replace(start=start, end=max(end, start + 1))


def _pause_in(is_silent: NDArray[np.bool_], start: int, end: int) -> tuple[int, int]:
    """Return the frame where one word's sound ends, and the frame where the next word's starts.

    `start` to `end` are the frames between the last letter detected in one and the first in the
    next. The two results are equal if there is no pause.
    """
    silent = start + np.flatnonzero(is_silent[start:end])
    if len(silent) < _SHORTEST_PAUSE and end - start <= _LONGEST_TAIL + _LONGEST_LEAD:
        edge = end if end == len(is_silent) else max(end - _LEAD, start)
        return edge, edge
    first, last = (int(silent[0]), int(silent[-1]) + 1) if len(silent) else (end, start)
    word_end = min(first, start + _LONGEST_TAIL)
    return word_end, max(last, end - _LONGEST_LEAD, word_end)
