"""Praat TextGrids, in the long or the short text form.

Reading takes the word tier. Its boundaries come from a ToBI break-index tier if there is one, and
otherwise from its pauses. Writing gives a tier each for sentences, words, φ-phrases and breaks.
"""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.source import Record, Source
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.syntax.tagging import tokenise
from prosody_tree.text.characters import normalise
from prosody_tree.text.splitting import split_sentences

#: The shortest secondary and primary pause, in seconds, unless the user sets them.
PAUSES = (0.1, 0.3)
#: The length of a word, in seconds, where the input has no times.
WORD_SECONDS = 0.4

# As in Praat, only strings and free-standing numbers count; labels and comments are passed over.
_VALUE = re.compile(r'"((?:[^"]++|"")*+)"|![^\n]*|(?<![^\s=])(-?[\d.]++(?:[eE][-+]?\d+)?)(?!\S)')
_PAUSE = re.compile(r"|sil|sp|pau|<(sil|sp|p:?|pause|eps)>|_+|#|\{(sl|br|ns)\}", re.IGNORECASE)
_WORD_TIER = re.compile(r"\b(words?|ort|orth\w*|wort|wörter|slov[oa])\b", re.IGNORECASE)
_BREAK_TIER = re.compile(r"break|tobi|^bi$", re.IGNORECASE)
_SENTENCE_TIER = re.compile(r"^(sentence|utterance)s?$", re.IGNORECASE)
_BREAK_INDEX = re.compile(r"([0-4])[-p?]*")


class _Entry(NamedTuple):
    """An interval, or a point, which starts where it ends."""

    start: float
    end: float
    label: str
    line: int = 0


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield the sentences of a grid, whose tokens keep their times."""
    if not (text := "\n".join(lines)).strip():
        return
    try:
        intervals, points = _tiers(_Values(text, source))
        words = _word_tier(intervals, source)
        breaks = _named(_BREAK_TIER, points | intervals)
        strengths = _pauses(words, source) if breaks is None else _indices(words, breaks, source)
    except ProsodyError as error:
        yield error
        return
    sentences = _named(_SENTENCE_TIER, intervals)
    for start, end in pairwise(_sentence_edges(words, sentences, source.language)):
        yield _sentence(words[start:end], strengths[start:end], source)


class _Values:
    def __init__(self, text: str, source: Source) -> None:
        self._matches = (m for m in _VALUE.finditer(text) if not m[0].startswith("!"))
        self._text, self._source = text, source
        self._offset, self.line = 0, 1

    def _next(self, group: int, kind: str) -> str:
        if (match := next(self._matches, None)) is None:
            raise self.error("the TextGrid ends too early")
        self.line += self._text.count("\n", self._offset, match.start())
        self._offset = match.start()
        if match[group] is None:
            raise self.error(f"expected {kind}, but found {match[0][:40]}")
        return match[group]

    def string(self) -> str:
        return self._next(1, "text in double quotes").replace('""', '"')

    def number(self) -> float:
        try:
            if abs(value := float(self._next(2, "a number"))) < 1e12:
                return value
        except ValueError:
            pass
        raise self.error("this is not a usable number")

    def error(self, cause: str) -> ProsodyError:
        return ProsodyError(cause, self._source.at(self.line))


def _tiers(values: _Values) -> tuple[dict[str, list[_Entry]], dict[str, list[_Entry]]]:
    """Return the interval tiers and the point tiers, by name."""
    if not values.string().startswith("ooTextFile") or values.string() != "TextGrid":
        raise values.error("this is not a Praat TextGrid")
    _, _, count = values.number(), values.number(), values.number()
    intervals: dict[str, list[_Entry]] = {}
    points: dict[str, list[_Entry]] = {}
    for _ in range(int(count)):
        has_ends, name = values.string() == "IntervalTier", values.string()
        _, _, size = values.number(), values.number(), values.number()
        entries = []
        for _ in range(int(size)):
            start = values.number()
            end = values.number() if has_ends else start
            entries.append(_Entry(start, end, normalise(values.string()), values.line))
        (intervals if has_ends else points).setdefault(name, entries)
    return intervals, points


def _named(pattern: re.Pattern[str], tiers: dict[str, list[_Entry]]) -> list[_Entry] | None:
    """Return the tier with the shortest name that fits: `words` before `prosodic words`."""
    fitting = [name for name in tiers if pattern.search(name.replace("_", " "))]
    return tiers[min(fitting, key=len)] if fitting else None


def _word_tier(intervals: dict[str, list[_Entry]], source: Source) -> list[_Entry]:
    tier = _named(_WORD_TIER, intervals)
    if tier is None and len(intervals) == 1:
        (tier,) = intervals.values()
    if tier is None:
        found = ", ".join(map(repr, intervals)) or "none"
        raise ProsodyError(f"no interval tier is named 'words' (found: {found})", source.at(0))
    sentences = _named(_SENTENCE_TIER, intervals) or ()
    said = {word for s in sentences if " " in s.label for word in s.label.split()}
    return [entry for entry in tier if entry.label in said or not _PAUSE.fullmatch(entry.label)]


def _pauses(words: Sequence[_Entry], source: Source) -> list[int]:
    secondary, primary = source.pauses or PAUSES
    gaps = (round(right.start - left.end, 6) for left, right in pairwise(words))
    return [*(3 if gap >= primary else 2 if gap >= secondary else 0 for gap in gaps), 0]


def _indices(words: Sequence[_Entry], breaks: Sequence[_Entry], source: Source) -> list[int]:
    """Give each break index to the nearest end of a word. ToBI's 4, 3, 2 are strengths 3, 2, 1."""
    strengths = [0] * len(words)
    ends = [word.end for word in words]
    for entry in breaks if words else ():
        if index := _BREAK_INDEX.fullmatch(entry.label):
            at = bisect_left(ends, entry.end)
            near = [k for k in (at - 1, at) if 0 <= k < len(ends)]
            strengths[min((abs(ends[k] - entry.end), k) for k in near)[1]] = max(
                int(index[1]) - 1, 0
            )
        elif entry.label not in ("", "X"):
            cause = f"{entry.label!r} is not a ToBI break index (0 to 4)"
            raise ProsodyError(cause, source.at(entry.line))
    return strengths


def _sentence_edges(
    words: Sequence[_Entry], sentences: Sequence[_Entry] | None, language: Language
) -> list[int]:
    """Return the words at which sentences start, by their tier or else by punctuation."""
    if sentences is not None:
        middles = [(word.start + word.end) / 2 for word in words]
        edges = {bisect_left(middles, sentence.start) for sentence in sentences}
    else:
        sizes = list(accumulate(len("".join(word.label.split())) for word in words))
        split = split_sentences([word.label for word in words], language)
        ends = accumulate(len("".join(text.split())) for text, *_ in split)
        edges = {min(bisect_left(sizes, end) + 1, len(words)) for end in ends}
    return sorted({0, *edges, len(words)})


def _sentence(words: Sequence[_Entry], strengths: Sequence[int], source: Source) -> Sentence:
    text, tokens, marks = "", [], []
    for word, strength in zip(words, strengths, strict=False):
        text += " " * bool(text and source.language.spaced)
        for token in tokenise(word.label, source.language, goes_on=word is not words[-1]):
            tokens.append(token._replace(start=len(text) + token.start, time=word[:2]))
        text += word.label
        if strength:
            marks.append((len(text), strength))
    return Sentence(text, tuple(tokens), marks=tuple(marks), place=source.at(words[0].line))


def document(phrasings: Iterable[Phrasing], _language: Language) -> Iterator[str]:
    """Yield one grid for all the sentences, in Praat's long form."""
    tiers: dict[str, list[_Entry]] = {"sentences": [], "words": [], "phi": [], "breaks": []}
    clock = 0.0
    for phrasing in phrasings:
        analysis = analysis_of(phrasing)
        times = _times(phrasing, clock)
        clock = times[-1][1]
        tiers["sentences"].append(_Entry(times[0][0], clock, phrasing.text))
        tiers["words"] += [_Entry(*time, w) for time, w in zip(times, phrasing.words, strict=True)]
        for start, end, _ in analysis.phi_phrases:
            text = analysis.text_of(start, end)
            tiers["phi"].append(_Entry(times[start][0], times[end - 1][1], text))
        for boundary in phrasing.boundaries:
            time = times[boundary.position - 1][1]
            tiers["breaks"].append(_Entry(time, time, str(boundary.strength + 1)))
    clock = clock or WORD_SECONDS
    yield 'File type = "ooTextFile"\nObject class = "TextGrid"\n\n'
    yield f"xmin = 0\nxmax = {clock}\ntiers? <exists>\nsize = {len(tiers)}\nitem []:\n"
    for number, (name, entries) in enumerate(tiers.items(), 1):
        yield from _tier(number, name, entries, clock)


def _times(phrasing: Phrasing, clock: float) -> list[tuple[float, float]]:
    """Return each word's own times if all have them, in order; otherwise space the words evenly."""
    analysis = analysis_of(phrasing)
    tokens = analysis.sentence.tokens
    edges = [(tokens[word.first].time, tokens[word.last].time) for word in analysis.words]
    own = [(first[0], last[1]) for first, last in edges if first and last]
    in_order = all(a[1] <= b[0] < b[1] for a, b in pairwise([(clock, clock), *own]))
    if len(own) == len(edges) and in_order:
        return own
    return list(pairwise(round(clock + k * WORD_SECONDS, 6) for k in range(len(edges) + 1)))


def _tier(number: int, name: str, entries: list[_Entry], clock: float) -> Iterator[str]:
    points = name == "breaks"
    if not points:  # an interval tier has no gaps
        edges = pairwise([_Entry(0, 0, ""), *entries, _Entry(clock, clock, "")])
        entries = sorted(
            [*entries, *(_Entry(a.end, b.start, "") for a, b in edges if a.end < b.start)]
        )
    kind, items = ("TextTier", "points") if points else ("IntervalTier", "intervals")
    yield (
        f'    item [{number}]:\n        class = "{kind}"\n        name = "{name}"\n'
        f"        xmin = 0\n        xmax = {clock}\n        {items}: size = {len(entries)}\n"
    )
    for k, (start, end, label, _) in enumerate(entries, 1):
        quoted = '"' + label.replace('"', '""') + '"'
        values = [f"xmin = {start}", f"xmax = {end}", f"text = {quoted}"]
        if points:
            values = [f"number = {start}", f"mark = {quoted}"]
        yield f"        {items} [{k}]:\n" + "".join(f"            {value}\n" for value in values)
