"""Writes the derivation of a phrasing, stage by stage, for people to read."""

from operator import attrgetter

from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.prose.marked_text import write_phi
from prosody_tree.formats.trees import prosodic_brackets
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.boundary import Boundary
from prosody_tree.phonology.phrasing import (
    Phrasing,
    analysis_of,
    pruning_of,
    structure_of,
    tableau_of,
    with_adjunction,
)
from prosody_tree.phonology.structure import is_indexed, lists_omegas
from prosody_tree.syntax.pruning import prune
from prosody_tree.text.marks import STRENGTH_NAMES

_LONGEST_QUOTE = 10  # words


def write(phrasing: Phrasing) -> str:
    """Return a report of how a sentence was phrased, with each stage under its own heading.

    The rules are listed in the order in which they applied.
    """
    analysis = analysis_of(phrasing)
    tokens = analysis.sentence.tokens
    classes = zip(tokens, analysis.classes, strict=True)
    model_sections = _rule_sections if is_indexed(structure_of(phrasing)) else _tableau_sections
    stages = {
        "Sentence": [phrasing.text],
        **_unspoken_section(analysis.sentence),
        "Tags": [" ".join(f"{token.text}/{token.tag or '-'}" for token in tokens)],
        "Word classes": [" ".join(f"{token.text}/{name}" for token, name in classes)],
        "Pruned tree": [_pruned_tree(phrasing)],
        "Phonological words": [_phonological_words(phrasing)],
        **model_sections(phrasing),
        "Phrasing": [str(phrasing)],
    }
    return "".join("\n  ".join([title, *lines]) + "\n" for title, lines in stages.items()) + "\n"


def _phonological_words(phrasing: Phrasing) -> str:
    """Return the words with `+` inside each ω, or say that the constraints choose the ω."""
    if lists_omegas(structure_of(phrasing)):
        return "chosen by the constraints; see Structure"
    return with_adjunction(analysis_of(phrasing), 0, len(phrasing.words))


def _unspoken_section(sentence: Sentence) -> dict[str, list[str]]:
    """Return the report's section on the leaves of the user's tree that were taken to be silent.

    The result maps a heading to its lines. It is empty if there are no such leaves.
    """
    listed = ", ".join(f"[{n.label} {n.text}]" if n.label else n.text for n in sentence.nulls)
    if not listed:
        return {}
    hint = 'If one is a word, put it in double quotes, as in "pro".'
    return {"Not spoken": [listed, hint] if sentence.typed else [listed]}


def _rule_sections(phrasing: Phrasing) -> dict[str, list[str]]:
    """Return the report's sections for an indexed tree: the φ-phrases, and the rules applied."""
    steps = sorted(phrasing.boundaries, key=attrgetter("step"))
    lines = [line for boundary in steps for line in _step_lines(analysis_of(phrasing), boundary)]
    return {
        "φ-phrases": [write_phi(phrasing).rstrip("\n")],
        f"Rules: {phrasing.model}": lines or ["none"],
    }


def _tableau_sections(phrasing: Phrasing) -> dict[str, list[str]]:
    """Return the report's sections for ranked constraints: the tableau and the winning structure.

    A saved phrasing has no tableau, and neither has a sentence that was divided.
    """
    tableau = tableau_of(phrasing)
    return {
        f"Tableau: {phrasing.model}": str(tableau).split("\n") if tableau else ["none"],
        "Structure": [prosodic_brackets.write(phrasing).rstrip("\n")],
    }


def _pruned_tree(phrasing: Phrasing) -> str:
    """Return the pruned parse in labelled square brackets, with `<trace>` at each trace."""
    analysis = analysis_of(phrasing)
    pieces = [token.text for token in analysis.sentence.tokens]
    for label, start, end in reversed(prune(analysis.parse, pruning_of(phrasing))):
        pieces[start] = f"[{label} {pieces[start]}"
        pieces[end - 1] += "]"
    traces = set(analysis.sentence.traces)
    return " ".join(f"{text} <trace>" if k in traces else text for k, text in enumerate(pieces, 1))


def _step_lines(analysis: Analysis, boundary: Boundary) -> list[str]:
    """Return two lines on a boundary: the rule and reason that made it, and the words each side."""
    left = _quote(analysis, boundary.start, boundary.position)
    right = _quote(analysis, boundary.position, boundary.end)
    return [
        f"{boundary.step:>2}. {boundary.rule}: {boundary.reason}",
        f"      [{left}] <{boundary.index}> [{right}]  {STRENGTH_NAMES[boundary.strength]}",
    ]


def _quote(analysis: Analysis, start: int, end: int) -> str:
    """Return the words from `start` up to `end`, with `…` for the middle of a long stretch."""
    if end - start <= _LONGEST_QUOTE:
        return analysis.text_of(start, end)
    return f"{analysis.text_of(start, start + 3)} … {analysis.text_of(end - 4, end)}"
