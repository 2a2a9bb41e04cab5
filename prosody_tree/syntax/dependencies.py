"""Converts Universal Dependencies trees to constituents, to be pruned like any other parse.

Each head projects outwards in layers, each taking the next dependents that it allows:

    [S  she  is  [PP in  [NP [NP the old house] [PP by the lake]]]]

A *full* parse also has a VP, and phrases that are built alike whichever end their head is at:

    [S [NP Ken] [VP [PP [NP [S kita] hito] ni] atta]]

A dependent that is not next to its head's span (a crossing arc) passes up to the head above.
"""

from collections.abc import Iterator, Sequence

from prosody_tree.base.sentence import Constituent, Token, in_preorder

_Span = tuple[int, int]
_PHRASE = {"NOUN": "NP", "PROPN": "NP", "PRON": "NP", "NUM": "NP", "ADJ": "ADJP", "ADV": "ADVP"}
_BEFORE_HEAD = {"det", "amod", "compound", "nummod", "nmod", "advmod", "clf", "goeswith", "punct"}
_PART_OF_HEAD = {"flat", "compound", "fixed", "goeswith", "case"}
_AFTER_HEAD = {"nmod", "appos", "acl", "amod", "conj", "nummod", "det", "punct"}
_CLAUSAL = {"nsubj", "csubj", "cop", "aux", "mark", "expl"}
#: The dependents that a verb takes into its VP, apart from its auxiliaries.
_IN_VP = {"obj", "iobj", "obl", "xcomp", "ccomp", "advmod", "compound", "goeswith"}
#: The relations of words that head no clause, in an ordinary parse and in a full one.
_NO_CLAUSE = {"amod", "aux", "cop", "case"}
_NO_FULL_CLAUSE = {"fixed", *_NO_CLAUSE}
#: The relations of words that head no phrase, unless they are adjectives.
_HEADLESS = {"det", "nummod", "compound", "flat", "fixed", "amod"}


def constituents_of(tokens: Sequence[Token], full: bool) -> tuple[Constituent, ...]:
    """Convert the tokens' dependency heads and relations to constituents, in preorder.

    A `full` parse also has VPs.
    """
    dependents: list[list[int]] = [[] for _ in tokens]
    order: list[int] = []
    for i, token in enumerate(tokens):
        if token.head is None or token.head < 0:
            order.append(i)
        else:
            dependents[token.head].append(i)
    for head in order:  # grows as it goes, so a head comes before its dependents
        order += dependents[head]
    spans = [(i, i + 1) for i in range(len(tokens))]
    constituents: list[Constituent] = []
    for head in reversed(order):
        projection = _Projection(tokens, head, dependents[head], spans)
        constituents += projection.layers(full)
        spans[head] = projection.start, projection.end
        if (above := tokens[head].head) is not None and above >= 0:
            dependents[above] += projection.starting_at.values()
    return in_preorder(reversed(constituents))


class _Projection:
    """The span of one head word, which grows outwards over its dependents to form constituents."""

    def __init__(
        self, tokens: Sequence[Token], head: int, dependents: list[int], spans: list[_Span]
    ) -> None:
        self._tokens, self._head, self._spans = tokens, head, spans
        self._relations = {d: tokens[d].relation.partition(":")[0] for d in dependents}
        self.start, self.end = head, head + 1
        self.starting_at = {spans[d][0]: d for d in dependents}
        self._ending_at = {spans[d][1]: d for d in dependents}

    def layers(self, full: bool) -> list[Constituent]:
        """Grow the head's span as far as it goes, and return its constituents, innermost first."""
        token = self._tokens[self._head]
        relation_to_head = token.relation.partition(":")[0]
        relations = set(self._relations.values())
        clausal = token.upos in ("VERB", "AUX") or bool(relations & _CLAUSAL)
        is_clause = clausal and relation_to_head not in (_NO_FULL_CLAUSE if full else _NO_CLAUSE)
        layers: list[Constituent] = []
        if token.upos in _PHRASE and (token.upos == "ADJ" or relation_to_head not in _HEADLESS):
            layers += self._phrases(_PHRASE[token.upos], clausal, full)
        if full and is_clause:
            layers += self._verb_phrases(token.upos in ("VERB", "AUX"))
        self._grow(relations, relations)
        return [*layers, self._constituent("S")] if is_clause else layers

    def _phrases(self, label: str, clausal: bool, full: bool) -> Iterator[Constituent]:
        """Yield the phrases of a noun, an adjective or an adverb, innermost first.

        They are the head with its close modifiers, a larger phrase with any others, and a PP if
        there is an adposition.
        """
        cases = (self._tokens[d] for d, relation in self._relations.items() if relation == "case")
        # A postposition makes a PP, but a particle such as the English 's does not.
        after = {"case"} if full and any(token.upos == "ADP" for token in cases) else set()
        self._grow(_BEFORE_HEAD, _PART_OF_HEAD - after)
        yield self._constituent(label)
        before = {"acl", *_BEFORE_HEAD} if full else set()
        if self._grow(before, set() if clausal else _AFTER_HEAD):
            yield self._constituent(label)
        if self._grow({"case"}, after):
            yield self._constituent("PP")

    def _verb_phrases(self, is_verb: bool) -> Iterator[Constituent]:
        """Yield the VPs of a clause's head, innermost first.

        As in the Penn Treebank, the auxiliaries and the copula have a VP of their own.
        """
        if is_verb:
            self._grow(_IN_VP, {"advcl", *_IN_VP})
            yield self._constituent("VP")
        outer = {"aux", "cop", *_IN_VP}
        if self._grow(outer, {"advcl", *outer}):
            yield self._constituent("VP")

    def _constituent(self, label: str) -> Constituent:
        """Return the span so far as a constituent with this label."""
        return Constituent(label, self.start, self.end)

    def _grow(self, leftward: set[str], rightward: set[str]) -> bool:
        """Extend the span over adjacent dependents, and return whether it grew.

        `leftward` and `rightward` are the relations that it may take in on each side.
        """
        before = self.start, self.end
        while (d := self._ending_at.get(self.start)) is not None and self._relations[d] in leftward:
            self.start = self._spans[d][0]
            del self.starting_at[self.start]
        while (d := self.starting_at.get(self.end)) is not None and self._relations[d] in rightward:
            del self.starting_at[self.end]
            self.end = self._spans[d][1]
        return before != (self.start, self.end)
