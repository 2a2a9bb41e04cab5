"""Universal Dependencies trees to constituents, which are then pruned like any other parse.

Each head projects outwards in layers, each taking the next dependents that it allows:

    [S  she  is  [PP in  [NP [NP the old house] [PP by the lake]]]]

A dependent that is not next to its head's span (a crossing arc) passes up to the head above.
"""

from collections.abc import Sequence

from prosody_tree.base.sentence import Constituent, Token, in_preorder

_PHRASE = {"NOUN": "NP", "PROPN": "NP", "PRON": "NP", "NUM": "NP", "ADJ": "ADJP", "ADV": "ADVP"}
_BEFORE_HEAD = {"det", "amod", "compound", "nummod", "nmod", "advmod", "clf", "goeswith", "punct"}
_PART_OF_HEAD = {"flat", "compound", "fixed", "goeswith", "case"}
_AFTER_HEAD = {"nmod", "appos", "acl", "amod", "conj", "nummod", "det", "punct"}
_CLAUSAL = {"nsubj", "csubj", "cop", "aux", "mark", "expl"}
_HEADLESS = {"det", "nummod", "compound", "flat", "fixed", "amod"}


def constituents_of(tokens: Sequence[Token]) -> tuple[Constituent, ...]:
    """Return the parse, in preorder, that the tokens' heads and relations imply."""
    dependents: list[list[int]] = [[] for _ in tokens]
    order: list[int] = []
    for i, token in enumerate(tokens):
        (order if token.head is None or token.head < 0 else dependents[token.head]).append(i)
    for head in order:  # grows as it goes, so a head comes before its dependents
        order += dependents[head]
    spans = [(i, i + 1) for i in range(len(tokens))]
    found: list[Constituent] = []
    for head in reversed(order):
        projection = _Projection(tokens, head, dependents[head], spans)
        found += projection.layers()
        spans[head] = projection.start, projection.end
        if (above := tokens[head].head) is not None and above >= 0:
            dependents[above] += projection.starting_at.values()
    return in_preorder(reversed(found))


class _Projection:
    """The span of one head, as it grows over its dependents."""

    def __init__(
        self,
        tokens: Sequence[Token],
        head: int,
        dependents: list[int],
        spans: list[tuple[int, int]],
    ) -> None:
        self._tokens, self._head, self._spans = tokens, head, spans
        self._relations = {d: tokens[d].relation.partition(":")[0] for d in dependents}
        self.start, self.end = head, head + 1
        self.starting_at = {spans[d][0]: d for d in dependents}
        self._ending_at = {spans[d][1]: d for d in dependents}

    def layers(self) -> list[Constituent]:
        """Return the head's constituents, innermost first."""
        token = self._tokens[self._head]
        relations = set(self._relations.values())
        clausal = token.upos in ("VERB", "AUX") or bool(relations & _CLAUSAL)
        modifies = token.relation.partition(":")[0] in _HEADLESS and token.upos != "ADJ"
        layers = []
        if (label := _PHRASE.get(token.upos)) and not modifies:
            self._grow(_BEFORE_HEAD, _PART_OF_HEAD)
            layers.append(Constituent(label, self.start, self.end))
            if not clausal and self._grow(set(), _AFTER_HEAD):
                layers.append(Constituent(label, self.start, self.end))
            if self._grow({"case"}, set()):
                layers.append(Constituent("PP", self.start, self.end))
        self._grow(relations, relations)
        if clausal and token.relation.partition(":")[0] not in ("amod", "aux", "cop", "case"):
            layers.append(Constituent("S", self.start, self.end))
        return layers

    def _grow(self, leftward: set[str], rightward: set[str]) -> bool:
        before = self.start, self.end
        while (d := self._ending_at.get(self.start)) is not None and self._relations[d] in leftward:
            self.start = self._spans[d][0]
            del self.starting_at[self.start]
        while (d := self.starting_at.get(self.end)) is not None and self._relations[d] in rightward:
            del self.starting_at[self.end]
            self.end = self._spans[d][1]
        return before != (self.start, self.end)
