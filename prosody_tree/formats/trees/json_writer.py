"""Writes a phrasing as JSON.

`docs/reference/formats.md` describes the main fields. The others let a saved phrasing be read back
with its whole analysis:

    starts_paragraph  Whether the sentence is the first of a paragraph.
    interruptions     The offsets after which another speaker takes a turn.
    shallow           Whether `syntax` is the speech parser's, and so has no clauses or VP.
    typed             Whether the tree's labels follow convention, and not a treebank.
    clauses           The categories that count as clauses.
    pruning           The categories that were pruned, as a list under `only` or `all_but`.
    traces            The tokens that a wh-trace stands before.
    stray_syllables   The positions of the words that the constraints left outside every ω.

`parser` is empty for a parse that the user gave. The fields of an entry of `tokens`, `nulls` and
`boundaries` are those of the classes `Token`, `Null` and `Boundary`. A token leaves out any field
that has its default value. A leaf of `tree` has `text`, and any other node has `index` and
`children`. The tree is a flat list, so that no depth is too great for a JSON parser.

In `junctures`, the probability from a weighted grammar is summed over GEN. That from `cart` is
biased towards breaks, and depends on the breaks before it.

Version 2 lacks `design`, `interruptions`, `typed`, `clauses`, `guessed` and `features`. Version 1
also lacks `speaker`, `recording`, `starts_paragraph`, `nulls`, `parser`, `pruning` and `structure`.
"""

import json
from collections.abc import Sequence
from dataclasses import asdict, fields
from itertools import zip_longest

from prosody_tree.base.sentence import Token
from prosody_tree.phonology import structure
from prosody_tree.phonology.boundary import Boundary
from prosody_tree.phonology.mapping import Mismatch, find_mismatches
from prosody_tree.phonology.phrasing import (
    Phrasing,
    analysis_of,
    omega_edges,
    omega_spans,
    pruning_of,
    structure_of,
)
from prosody_tree.phonology.structure import Domain, fold_structure, indexed_tree, is_indexed

VERSION = 4
#: The type of each field of a boundary.
BOUNDARY_FIELDS = {field.name: str if field.type is str else int for field in fields(Boundary)}


def write(phrasing: Phrasing) -> str:
    """Return a phrasing, with its sentence and whole analysis, as one JSON object on one line."""
    analysis = analysis_of(phrasing)
    sentence, pruning = analysis.sentence, pruning_of(phrasing)
    domains = () if is_indexed(structure_of(phrasing)) else structure_of(phrasing)
    record = {
        "version": _version(phrasing),
        "id": sentence.id,
        "speaker": sentence.speaker,
        "design": sentence.design._asdict(),
        "recording": sentence.recording,
        "interruptions": sentence.interruptions,
        "starts_paragraph": sentence.starts_paragraph,
        "language": analysis.language.code,
        "model": phrasing.model,
        "text": sentence.text,
        "boundaries": [{k: getattr(b, k) for k in BOUNDARY_FIELDS} for b in phrasing.boundaries],
        "tokens": list(map(_token_fields, sentence.tokens, analysis.classes)),
        "syntax": [
            constituent._asdict() | ({"features": features} if features else {})
            for constituent, features in zip_longest(sentence.constituents or (), sentence.features)
        ],
        "typed": sentence.typed,
        "clauses": sorted(analysis.clauses),
        "parser": sentence.parser,
        "shallow": sentence.shallow,
        "pruning": {"all_but" if pruning.keeps_listed else "only": sorted(pruning.listed)},
        "traces": sentence.traces,
        "nulls": [null._asdict() for null in sentence.nulls],
        "words": [
            {"text": text, "start": word.start, "end": word.end}
            for text, word in zip(analysis.written, analysis.words, strict=True)
        ],
        "phonological_words": [
            {"start": start, "end": end} for start, end in omega_spans(phrasing)
        ],
        "phi_phrases": [phi._asdict() for phi in analysis.phi_phrases],
        "tree": _binary_tree_nodes(phrasing),
        "structure": [{"label": d.label, "start": d.start, "end": d.end} for d in domains],
        "junctures": [
            {"offset": analysis.offset(position), "probability": probability}
            for position, probability in enumerate(phrasing.probabilities, 1)
        ],
        "mismatches": list(map(asdict, _mismatches(phrasing))),
    }
    if structure.lists_omegas(domains):
        parts = structure.omegas_and_strays(domains)
        record["stray_syllables"] = [p.start for p in parts if p.label == structure.SYLLABLE]
    return json.dumps(record, ensure_ascii=False) + "\n"


def _version(phrasing: Phrasing) -> int:
    """Return the version of the format that a phrasing is written in.

    Version 4 adds structures that list their ω, or that have an ι inside a φ. Any other phrasing
    is still written as version 3, which earlier releases can read.
    """
    if is_indexed(domains := structure_of(phrasing)):
        return 3
    has_iota_in_phi = any(
        mother.label == structure.PHI and daughter.label == structure.IOTA
        for mother, daughters, _ in structure.families(domains, omega_edges(phrasing))
        for daughter in daughters
    )
    return VERSION if has_iota_in_phi or structure.lists_omegas(domains) else 3


def _mismatches(phrasing: Phrasing) -> Sequence[Mismatch]:
    """Return the mismatches between a phrasing's syntax and its prosody.

    A phrasing that was read from JSON keeps its own, as the release that wrote it counted them.
    """
    saved = analysis_of(phrasing).sentence.mismatches
    return find_mismatches(phrasing) if saved is None else [Mismatch(*row) for row in saved]


def _token_fields(token: Token, word_class: str) -> dict[str, object]:
    """Return a token as a JSON object, without the fields that have their default values."""
    defaults = Token._field_defaults
    changed = {k: v for k, v in token._asdict().items() if k not in defaults or v != defaults[k]}
    return {**changed, "end": token.end, "class": word_class}


def _binary_tree_nodes(phrasing: Phrasing) -> list[dict[str, object]]:
    """Return the binary tree of a phrasing's boundaries as JSON objects, daughters first.

    A node refers to its daughters by their positions in the list.
    """
    analysis = analysis_of(phrasing)
    tree = indexed_tree(phrasing.boundaries, analysis)
    nodes: list[dict[str, object]] = []

    def add(domain: Domain, daughters: list[int]) -> int:
        """Append a domain's node to the list, and return its position there."""
        node: dict[str, object] = {"start": domain.start, "end": domain.end}
        if domain.boundary:
            nodes.append(node | {"index": domain.boundary.index, "children": daughters})
        else:
            nodes.append(node | {"text": analysis.text_of(domain.start, domain.end)})
        return len(nodes) - 1

    fold_structure(tree, omega_edges(phrasing), lambda *_: -1, add)
    return nodes
