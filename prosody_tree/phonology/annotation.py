"""Shows the features of words, such as accents, in the text of a candidate.

    {(ame mame)}    becomes    {(ame_accent mame)}

That is how a feature is typed in a tree. HTML and LaTeX show it as a subscript.
"""

import re
from collections import defaultdict, deque
from collections.abc import Collection, Iterator

from prosody_tree.base.regexes import regex
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.projections import hosts_of
from prosody_tree.syntax.categories import feature_name, features_in
from prosody_tree.text import styled
from prosody_tree.text.characters import letters
from prosody_tree.text.styled import Run, Styled

#: Every word of a sentence, in order, with its features. It is empty if no word has any.
WordFeatures = tuple[tuple[str, tuple[str, ...]], ...]
#: A word in the text of a candidate, where a backslash takes the meaning from the next sign.
_WORD = regex(r"((?:\\.|[^\s(){}\[\]+])+)")
_SIGNS = regex(r"[\s(){}\[\]+_\\]")


def word_features(analysis: Analysis, wanted: Collection[str] | None = None) -> WordFeatures:
    """Return the words of a sentence with the features that the user gave them.

    `wanted` limits these to some labels of a condition, such as `[accent]`.
    """
    sentence, names = analysis.sentence, {feature_name(label) for label in wanted or ()}
    by_token = defaultdict(list)
    for token, feature in _marked_tokens(analysis):
        if wanted is None or feature_name(feature) in names:
            by_token[token].append(_SIGNS.sub("", feature))
    if not by_token:
        return ()
    words: list[tuple[str, tuple[str, ...]]] = []
    for word in analysis.words:
        text = sentence.text[sentence.tokens[word.first].start : sentence.tokens[word.last].end]
        features = (feature for k in range(word.start, word.end) for feature in by_token[k])
        *before, last = text.split() or [text]
        words += [*((part, ()) for part in before), (last, tuple(dict.fromkeys(features)))]
    return tuple(words)


def _marked_tokens(analysis: Analysis) -> Iterator[tuple[int, str]]:
    """Yield each feature with the index of the token that shows it.

    A node's feature is shown on its word, if it has just one word or just one host of an ω. The
    features of a longer node are left for the input to show.
    """
    sentence = analysis.sentence
    for k, token in enumerate(sentence.tokens):
        yield from ((k, feature) for feature in token.features)
    hosts = hosts_of(analysis)
    for k, (label, start, end) in enumerate(sentence.constituents or ()):
        features = [*features_in(label), *(sentence.features[k] if sentence.features else ())]
        inside = [start] if end - start == 1 else [h for h in hosts if start <= h < end]
        if len(inside) == 1:
            yield from ((inside[0], feature) for feature in features)


def annotated(candidate: str, features: WordFeatures) -> str:
    """Return the text of a candidate with each word's features after it.

    A word is found by its letters, since a candidate may have the words in another order.

    >>> print(annotated("{(ame) (no+ame)}", (("ame", ()), ("no", ()), ("ame", ("accent", "F")))))
    {(ame) (no+ame_accent_F)}
    """
    if not features:
        return candidate
    waiting = defaultdict[str, deque[tuple[str, ...]]](deque)
    for word, own in features:
        waiting[letters(word)].append(own)
    parts = []
    for k, part in enumerate(_WORD.split(candidate)):
        parts.append(part)
        if k % 2 and (queue := waiting[letters(part)]) and (own := queue.popleft()):
            parts.append(Styled("_" + "_".join(own), [Run(",".join(own), styled.SUBSCRIPT)]))
    return styled.concat(*parts)


def without_features(typed: str, analysis: Analysis) -> str:
    """Take the sentence's features off the words of a typed candidate, as `annotated` adds them.

    So a candidate can be copied from a tableau. A word that has `_` in it stays whole.
    """
    features = word_features(analysis) if "_" in typed else ()
    words = {letters(word).lower() for word, _ in features}
    names = {name.lower() for _, own in features for name in own}

    def bare(match: re.Match[str]) -> str:
        word = match[0]
        while letters(word).lower() not in words:
            stem, underscore, name = word.rpartition("_")
            if not underscore or name.lower() not in names:
                break
            word = stem
        return word

    return _WORD.sub(bare, typed)
