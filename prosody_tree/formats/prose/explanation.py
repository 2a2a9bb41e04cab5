"""The derivation of a phrasing, stage by stage, for people to read."""

from collections import Counter, defaultdict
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
from prosody_tree.phonology.structure import is_indexed
from prosody_tree.syntax.pruning import prune
from prosody_tree.text.marks import STRENGTH_NAMES

_LONGEST_QUOTE = 10  # words


def write(phrasing: Phrasing) -> str:
    """Return each stage under its heading, and the rules in the order that they applied."""
    analysis = analysis_of(phrasing)
    tokens = analysis.sentence.tokens
    classes = zip(tokens, analysis.classes, strict=True)
    stages = {
        "Sentence": [phrasing.text],
        **_unspoken(analysis.sentence),
        "Tags": [" ".join(f"{token.text}/{token.tag or '-'}" for token in tokens)],
        "Word classes": [" ".join(f"{token.text}/{name}" for token, name in classes)],
        "Pruned tree": [_pruned(phrasing)],
        "Phonological words": [with_adjunction(analysis, 0, len(analysis.words))],
        **(_derivation if is_indexed(structure_of(phrasing)) else _evaluation)(phrasing),
        "Phrasing": [str(phrasing)],
    }
    return "".join("\n  ".join([title, *lines]) + "\n" for title, lines in stages.items()) + "\n"


def _unspoken(sentence: Sentence) -> dict[str, list[str]]:
    """List the leaves of a given tree that were taken to be silent."""
    listed = ", ".join(f"[{n.label} {n.text}]" if n.label else n.text for n in sentence.nulls)
    hint = ['If one is a word, put it in double quotes, as in "pro".'] * sentence.typed
    return {"Not spoken": [listed, *hint]} if listed else {}


def _derivation(phrasing: Phrasing) -> dict[str, list[str]]:
    steps = sorted(phrasing.boundaries, key=attrgetter("step"))
    lines = [line for boundary in steps for line in _step(analysis_of(phrasing), boundary)]
    return {
        "φ-phrases": [write_phi(phrasing).rstrip("\n")],
        f"Rules: {phrasing.model}": lines or ["none"],
    }


def _evaluation(phrasing: Phrasing) -> dict[str, list[str]]:
    """A saved phrasing has no tableau, and neither has a sentence that was divided."""
    tableau = tableau_of(phrasing)
    return {
        f"Tableau: {phrasing.model}": str(tableau).split("\n") if tableau else ["none"],
        "Structure": [prosodic_brackets.write(phrasing).rstrip("\n")],
    }


def _pruned(phrasing: Phrasing) -> str:
    analysis = analysis_of(phrasing)
    kept = prune(analysis.parse, pruning_of(phrasing))
    opening: defaultdict[int, str] = defaultdict(str)
    for label, start, _ in kept:
        opening[start] += f"[{label} "
    closing = Counter(end for _, _, end in kept)
    traces = set(analysis.sentence.traces)
    return " ".join(
        opening[i] + token.text + "]" * closing[i + 1] + " <trace>" * (i + 1 in traces)
        for i, token in enumerate(analysis.sentence.tokens)
    )


def _step(analysis: Analysis, boundary: Boundary) -> list[str]:
    left = _quote(analysis, boundary.start, boundary.position)
    right = _quote(analysis, boundary.position, boundary.end)
    return [
        f"{boundary.step:>2}. {boundary.rule}: {boundary.reason}",
        f"      [{left}] <{boundary.index}> [{right}]  {STRENGTH_NAMES[boundary.strength]}",
    ]


def _quote(analysis: Analysis, start: int, end: int) -> str:
    if end - start <= _LONGEST_QUOTE:
        return analysis.text_of(start, end)
    return f"{analysis.text_of(start, start + 3)} … {analysis.text_of(end - 4, end)}"
