"""Universal Dependencies trees to constituents, which are then pruned like any other parse.

Each head projects outwards in layers, each taking the next dependents that it allows:

    [S  she  is  [PP in  [NP [NP the old house] [PP by the lake]]]]

A *full* parse also has a VP, and phrases that are built alike whichever end their head is at:

    [S [NP Ken] [VP [PP [NP [S kita] hito] ni] atta]]

A dependent that is not next to its head's span (a crossing arc) passes up to the head above.
"""

from collections.abc import Iterator, Sequence

from prosody_tree.base.sentence import Constituent, Token, in_preorder

_PHRASE = {"NOUN": "NP", "PROPN": "NP", "PRON": "NP", "NUM": "NP", "ADJ": "ADJP", "ADV": "ADVP"}
_BEFORE_HEAD = {"det", "amod", "compound", "nummod", "nmod", "advmod", "clf", "goeswith", "punct"}
_PART_OF_HEAD = {"flat", "compound", "fixed", "goeswith", "case"}
_AFTER_HEAD = {"nmod", "appos", "acl", "amod", "conj", "nummod", "det", "punct"}
_CLAUSAL = {"nsubj", "csubj", "cop", "aux", "mark", "expl"}
#: What a verb takes into its VP, apart from its auxiliaries.
_IN_VP = {"obj", "iobj", "obl", "xcomp", "ccomp", "advmod", "compound", "goeswith"}
_HEADLESS = {"det", "nummod", "compound", "flat", "fixed", "amod"}


def constituents_of(tokens: Sequence[Token], full: bool) -> tuple[Constituent, ...]:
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
        found += projection.layers(full)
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

    def layers(self, full: bool) -> list[Constituent]:
        """Return the head's constituents, innermost first."""
        token = self._tokens[self._head]
        own, relations = token.relation.partition(":")[0], set(self._relations.values())
        clausal = token.upos in ("VERB", "AUX") or bool(relations & _CLAUSAL)
        is_clause = clausal and own not in ("amod", "aux", "cop", "case", *("fixed",) * full)
        layers: list[Constituent] = []
        if (label := _PHRASE.get(token.upos)) and not (own in _HEADLESS and token.upos != "ADJ"):
            layers += self._phrases(label, clausal, full)
        if full and is_clause:
            layers += self._verb_phrases(token.upos in ("VERB", "AUX"))
        self._grow(relations, relations)
        return [*layers, self._as("S")] if is_clause else layers

    def _phrases(self, label: str, clausal: bool, full: bool) -> Iterator[Constituent]:
        cases = (self._tokens[d] for d, relation in self._relations.items() if relation == "case")
        # A postposition makes a PP, but a particle such as the English 's does not.
        after = {"case"} if full and any(token.upos == "ADP" for token in cases) else set()
        self._grow(_BEFORE_HEAD, _PART_OF_HEAD - after)
        yield self._as(label)
        before = {"acl", *_BEFORE_HEAD} if full else set()
        if self._grow(before, set() if clausal else _AFTER_HEAD):
            yield self._as(label)
        if self._grow({"case"}, after):
            yield self._as("PP")

    def _verb_phrases(self, is_verb: bool) -> Iterator[Constituent]:
        """As in the Penn Treebank, the auxiliaries and the copula have a VP of their own."""
        if is_verb:
            self._grow(_IN_VP, {"advcl", *_IN_VP})
            yield self._as("VP")
        outer = {"aux", "cop", *_IN_VP}
        if self._grow(outer, {"advcl", *outer}):
            yield self._as("VP")

    def _as(self, label: str) -> Constituent:
        return Constituent(label, self.start, self.end)

    def _grow(self, leftward: set[str], rightward: set[str]) -> bool:
        before = self.start, self.end
        while (d := self._ending_at.get(self.start)) is not None and self._relations[d] in leftward:
            self.start = self._spans[d][0]
            del self.starting_at[self.start]
        while (d := self.starting_at.get(self.end)) is not None and self._relations[d] in rightward:
            del self.starting_at[self.end]
            self.end = self._spans[d][1]
        return before != (self.start, self.end)
