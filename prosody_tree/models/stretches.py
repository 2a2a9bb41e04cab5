"""Phrases a sentence one stretch at a time, for a model whose corpus had no punctuation.

Such a model has never seen a comma, so it cannot know that readers break there. It is therefore
shown each stretch between two punctuation marks as if that were a whole sentence, and every mark is
a primary break:

    When the storm came,  the crews of the boats left.
    When the storm came   the crews of the boats left        what the model is shown
                       ||                        |           the rule's break, and the model's
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from prosody_tree.base.options import Option
from prosody_tree.base.sentence import Constituent, Sentence
from prosody_tree.models.examples import Example
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.bundling import Decision
from prosody_tree.phonology.phi import PhiPhrase
from prosody_tree.text.characters import PUNCTUATION
from prosody_tree.text.words import Word

#: A model's breaks by position, and its probability of a break after each word but the last.
Prediction = tuple[dict[int, Decision], list[float]]

BY_STRETCH = Option(
    "by_stretch",
    "Always break at punctuation, and phrase each stretch between marks by itself.  "
    "[default: if the corpus has no punctuation]",
    switch=True,
)


def predict_by_stretch(analysis: Analysis, predict: Callable[[Analysis], Prediction]) -> Prediction:
    """Break at each punctuation mark, and let `predict` phrase each stretch between two marks."""
    breaks: dict[int, Decision] = {}
    probabilities: list[float] = []
    for start, end in analysis.between_punctuation:
        if start:
            reason = f"a {analysis.punctuation[start]} is always a break"
            breaks[start] = Decision(3, "punctuation", reason)
            probabilities.append(1.0)
        inner_breaks, inner_probabilities = predict(stretch_of(analysis, start, end))
        breaks |= {start + position: decision for position, decision in inner_breaks.items()}
        probabilities += inner_probabilities
    return breaks, probabilities


def lacks_punctuation(examples: Iterable[Example]) -> bool:
    """Return whether no sentence has punctuation between its words. A final stop does not count."""
    return not any(any(example.analysis.punctuation) for example in examples)


def stretch_examples(examples: Iterable[Example]) -> list[Example]:
    """Return each stretch of each training example as an example of its own."""
    return [
        Example(stretch_of(analysis, start, end), {k - start for k in breaks if start < k < end})
        for analysis, breaks in examples
        for start, end in analysis.between_punctuation
    ]


def stretch_of(analysis: Analysis, start: int, end: int) -> Analysis:
    """Return the words between two positions as a sentence, without the punctuation at its ends.

    Nothing is analysed again. The tags, the parse, the phonological words and the φ-phrases are
    those of the whole sentence, cut to fit, so a parse that the user gave still counts.
    """
    whole = analysis.sentence
    low, high = _token_span(analysis, start, end)
    offset = whole.tokens[low].start
    tokens = (t._replace(start=t.start - offset, head=None) for t in whole.tokens[low:high])
    text = whole.text[offset : whole.tokens[high - 1].end]
    parse = _cut(analysis.parse, low, high)
    words = (
        Word(max(w.start, low) - low, min(w.end, high) - low, w.first - low, w.last - low)
        for w in analysis.words[start:end]
    )
    word_ends = (k - start for k in analysis.phonological_words if start < k < end)
    phi_phrases = (
        PhiPhrase(
            max(phi.start, start) - start,
            min(phi.end, end) - start,
            min(max(phi.head, low), high - 1) - low,
        )
        for phi in analysis.phi_phrases
        if phi.start < end and phi.end > start
    )
    return replace(
        analysis,
        sentence=Sentence(text, tuple(tokens), parse, parser=whole.parser, place=whole.place),
        classes=analysis.classes[low:high],
        parse=parse,
        pruned=_cut(analysis.pruned, low, high),
        words=tuple(words),
        phonological_words=(*word_ends, end - start),
        phi_phrases=tuple(phi_phrases),
    )


def _token_span(analysis: Analysis, start: int, end: int) -> tuple[int, int]:
    """Return the span of the tokens between two positions, less the punctuation at its ends.

    A symbol is kept, since it may be spoken: `$5,` gives `$5`.
    """
    first, last = analysis.words[start], analysis.words[end - 1]
    low, high = first.first, last.last + 1
    while low > first.start and analysis.classes[low - 1] not in PUNCTUATION:
        low -= 1
    while high < last.end and analysis.classes[high] not in PUNCTUATION:
        high += 1
    return low, high


def _cut(constituents: Sequence[Constituent], low: int, high: int) -> tuple[Constituent, ...]:
    """Return the part of each constituent that lies in a span of tokens, counted from its start."""
    return tuple(
        Constituent(c.label, max(c.start, low) - low, min(c.end, high) - low)
        for c in constituents
        if c.start < high and c.end > low
    )
