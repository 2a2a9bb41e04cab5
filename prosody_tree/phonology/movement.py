"""Puts a sentence's words in another order, for candidates in which a function word has moved.

An *order* lists the input position of each word, as the words now stand. So `(0, 2, 1)` turns
*saw it yesterday* into *saw yesterday it*. The empty order means that nothing has moved.
"""

from collections.abc import Sequence
from dataclasses import replace

from prosody_tree.base.sentence import Sentence
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phi import phi_rules
from prosody_tree.phonology.words import word_rules
from prosody_tree.syntax.pruning import prune_for_phi_phrases
from prosody_tree.text.characters import is_spoken_sign
from prosody_tree.text.tokens import with_offsets
from prosody_tree.text.words import Word


def moved_span(start: int, end: int, order: Sequence[int]) -> tuple[tuple[int, int], bool]:
    """Return where a span of the input now starts and ends, and whether its words are together.

    >>> moved_span(0, 2, (0, 2, 1))
    ((0, 3), False)
    """
    places = [place for place, source in enumerate(order) if start <= source < end]
    if not places:
        return (start, end), True
    return (places[0], places[-1] + 1), places[-1] + 1 - places[0] == len(places)


def reordered(analysis: Analysis, order: tuple[int, ...]) -> Analysis:
    """Return an analysis with its words in another order. Each word must be a leaf of its own.

    Punctuation stays where it was. The parse keeps the constituents whose words are still together.
    """
    if not order:
        return analysis
    old = analysis.sentence
    sources, spoken, words, text = _rearrange(analysis, order)
    spans = {}
    for number, (_, start, end) in enumerate(analysis.parse):
        places = [k for k, place in enumerate(spoken) if start <= sources[place] < end]
        if end - start == len(sources):
            spans[number] = start, end
        elif places and places[-1] + 1 - places[0] == len(places):
            spans[number] = spoken[places[0]], spoken[places[-1]] + 1
    kept = sorted(spans, key=lambda k: (spans[k][0], -spans[k][1]))
    constituents, parse = (
        tuple(nodes[k]._replace(start=spans[k][0], end=spans[k][1]) for k in kept)
        for nodes in (old.constituents or (), analysis.parse)
    )
    tokens = [old.tokens[i]._replace(head=None, time=None) for i in sources]
    sentence = Sentence(
        text,
        with_offsets(text, tokens),
        constituents,
        parser=old.parser,
        id=old.id,
        speaker=old.speaker,
        design=old.design,
        features=tuple(old.features[k] for k in kept) if old.features else (),
        typed=old.typed,
        starts_paragraph=old.starts_paragraph,
        place=old.place,
    )
    language, classes = analysis.language, tuple(analysis.classes[i] for i in sources)
    pruned = prune_for_phi_phrases(parse, language)
    junctures = word_rules(language).junctures(classes, words, (), set(), set())
    return replace(
        analysis,
        sentence=sentence,
        classes=classes,
        parse=parse,
        pruned=pruned,
        words=tuple(words),
        phi_phrases=phi_rules(language).phrases(classes, pruned, words, junctures),
        moved_from=(analysis, order),
    )


def spoken_span(analysis: Analysis, word: Word) -> tuple[int, int]:
    """Return the tokens of a written word without its punctuation. A sign such as `$` is spoken."""
    tokens = analysis.sentence.tokens
    signs = [i for i in range(word.start, word.end) if is_spoken_sign(tokens[i].text)]
    return min([word.first, *signs]), max([word.last, *signs]) + 1


def _rearrange(
    analysis: Analysis, order: Sequence[int]
) -> tuple[list[int], list[int], list[Word], str]:
    """Put each word in its new place, between the punctuation of the word that stood there.

    The result has the old index of each token, the new indices of the spoken tokens, the written
    words and the text.
    """
    tokens, old_text = analysis.sentence.tokens, analysis.sentence.text
    sources, spoken, words, text, copied = list[int](), list[int](), [], "", 0
    for place, source in zip(analysis.words, order, strict=True):
        word, start = analysis.words[source], len(sources)
        (left, right), (first, stop) = spoken_span(analysis, place), spoken_span(analysis, word)
        shift = start + left - place.start - first
        sources += [*range(place.start, left), *range(first, stop), *range(right, place.end)]
        spoken += range(first + shift, stop + shift)
        words.append(Word(start, len(sources), word.first + shift, word.last + shift))
        text += old_text[copied : tokens[left].start]
        text += old_text[tokens[first].start : tokens[stop - 1].end]
        copied = tokens[right - 1].end
    return sources, spoken, words, text + old_text[copied:]
