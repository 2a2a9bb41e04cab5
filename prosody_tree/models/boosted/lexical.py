"""Scores each gap between two words for a break, from the words and tags around it.

This is the first stage of the `boosted` model, whose decision trees then refine the score.

Trees make poor use of a vocabulary of thousands. A logistic model over words, pairs of words and
tags handles that well, and hands the trees one number.
"""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from prosody_tree.phonology.analysis import Analysis
from prosody_tree.text.characters import plain_letters

BIAS = "bias"
_LONG = 5  # syllables; longer words are alike


def cues(analysis: Analysis) -> Iterator[list[str]]:
    """Yield the lexical features of each juncture, as a list of strings such as `ab of the`.

    The strings are part of the model file, so they must never change.

    The words around a juncture are `z a b c`, with the juncture between `a` and `b`. In a cue's
    name, a capital is a tag, `#` a length, `,` the punctuation, and `-` the rest of a word.
    """
    tokens, text = analysis.sentence.tokens, analysis.sentence.text
    totals = analysis.lengths("syllables")
    forms = (
        plain_letters(text[tokens[w.first].start : tokens[w.last].end]).lower()
        for w in analysis.words
    )
    tags = (tokens[word.first].tag for word in analysis.words)
    sizes = (min(end - start, _LONG) for start, end in pairwise(totals))
    edge = ("", "", 0)
    row = [edge, *zip(forms, tags, sizes, strict=True), edge]
    for k in range(1, len(analysis.words)):
        (z, z_tag, z_size), (a, a_tag, a_size) = row[k - 1], row[k]
        (b, b_tag, b_size), (c, c_tag, c_size) = row[k + 1], row[k + 2]
        mark = analysis.punctuation[k]
        names = [BIAS, f"z {z}", f"a {a}", f"b {b}", f"c {c}", f"ab {a} {b}", f"bc {b} {c}"]
        names += [f"a, {a} {mark}", f",b {mark} {b}", f"phi {mark} {k in analysis.phi_edges}"]
        names += [f"A,B {a_tag} {mark} {b_tag}", f"ABC {a_tag} {b_tag} {c_tag}"]
        if not analysis.language.spaced:  # rhythm counts for more, and a character is a morpheme
            start, end = analysis.stretches[k]
            before, after = min(totals[k] - totals[start], 6), min(totals[end] - totals[k], 6)
            names += [f"za {z} {a}", f"Za {z_tag} {a}", f"aB {a} {b_tag}", f"Ab {a_tag} {b}"]
            names += [f"bC {b} {c_tag}", f"ZAB {z_tag} {a_tag} {b_tag}"]
            names += [f"a# {a} {b_size}", f"#b {a_size} {b}"]
            names += [f"#### {z_size}{a_size}{b_size}{c_size}"]
            names += [f"A#B# {a_tag}{a_size} {b_tag}{b_size}"]
            names += [f"-z {z[-1:]}", f"-a {a[-1:]}", f"b- {b[:1]}", f"c- {c[:1]}"]
            names += [f"-ab- {a[-1:]}{b[:1]}", f"a-# {a[:1]}{a_size}", f"-a# {a[-1:]}{a_size}"]
            names += [f"b-# {b[:1]}{b_size}", f"-b# {b[-1:]}{b_size}", f"#,# {before} {after}"]
        yield names


def scores(analysis: Analysis, weights: Mapping[str, float]) -> list[float]:
    """Return the log-odds of a break at each gap between two words of a sentence.

    A score is the sum of the coefficients that `weights` gives the gap's lexical features. An
    unknown feature adds 0.
    """
    return [sum(filter(None, map(weights.get, names))) for names in cues(analysis)]
