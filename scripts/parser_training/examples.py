"""Treebanks to training examples in one style, and the copies that look like users' text."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from shared_data import treebank

from prosody_tree.base.language import load_language
from prosody_tree.base.sentence import Constituent, Sentence, in_preorder, parents
from prosody_tree.syntax.tagging import tagset
from prosody_tree.text.tokens import tokeniser

ENGLISH = load_language("en")
#: No tag comes first: it is what the network is given for a word that it must tag itself.
TAGS = ["", *sorted(tagset(ENGLISH))]
#: The treebanks disagree on where these attach, so they are put as high as they can go.
LOOSE_PUNCTUATION = frozenset({",", ".", ":", "``", "''", "HYPH", "NFP"})
PUNCTUATION = LOOSE_PUNCTUATION | {"-LRB-", "-RRB-"}
ROOT, NO_HEAD = -1, -2

_LONGEST = 80
_LABELS = frozenset(
    """S SBAR SBARQ SINV SQ FRAG NP NML VP PP ADJP ADVP PRT QP WHNP WHPP WHADJP WHADVP CONJP UCP
    INTJ PRN LST NAC RRC X""".split()  # noqa: SIM905
)


@dataclass(frozen=True)
class Example:
    words: tuple[str, ...]
    tags: tuple[str, ...]
    #: The parse, if the treebank has one.
    constituents: tuple[Constituent, ...] | None
    #: Each word's dependency head, or `ROOT` or `NO_HEAD`, and its relation.
    heads: tuple[int, ...]
    relations: tuple[str, ...]
    #: For each word, the number of the token that our own tokeniser would put it in.
    our_tokens: tuple[int, ...]
    #: Whether it is bracketed in CRAFT's manner, which the network learns apart from the rest.
    technical: bool = False


def read(name: str, technical: bool = False) -> list[Example]:
    sentences = treebank(name, "en")
    return [_example(s, technical) for s in sentences if len(s.tokens) <= _LONGEST]


def _example(sentence: Sentence, technical: bool) -> Example:
    tokens = sentence.tokens
    tags = [token.tag if token.tag in TAGS else "" for token in tokens]
    parse = None
    if sentence.constituents is not None:
        parse = _in_our_style(sentence.constituents, tags)
        for i, owner in enumerate(parents(parse, len(tokens))[1]):
            if tags[i] == "TO" and owner >= 0 and parse[owner].label in ("PP", "WHPP", "QP"):
                tags[i] = "IN"  # as in the newer treebanks, where TO is the infinitive's alone
    our_starts = {token.start for token in tokeniser(ENGLISH)(sentence.text)}
    our_tokens: list[int] = []
    for token in tokens:
        our_tokens.append(our_tokens[-1] + (token.start in our_starts) if our_tokens else 0)
    return Example(
        tuple(token.text for token in tokens),
        tuple(tags),
        parse,
        tuple(NO_HEAD if token.head is None else token.head for token in tokens),
        tuple(token.relation for token in tokens),
        tuple(our_tokens),
        technical,
    )


def _in_our_style(parse: Sequence[Constituent], tags: Sequence[str]) -> tuple[Constituent, ...]:
    """Strip function tags and rare labels, and move punctuation out of the edges of phrases."""
    found = []
    for label, start, end in parse:
        bare = re.sub("[-=].*", "", label).replace("NX", "NML")
        start, end = without_edge_punctuation(start, end, tags)
        if bare in _LABELS and start < end:
            found.append(Constituent(bare, start, end))
    if found and found[0][1:] == without_edge_punctuation(0, len(tags), tags):
        found[0] = Constituent(found[0].label, 0, len(tags))
    return in_preorder(dict.fromkeys(found))


def without_edge_punctuation(start: int, end: int, tags: Sequence[str]) -> tuple[int, int]:
    while start < end and tags[start] in LOOSE_PUNCTUATION:
        start += 1
    while start < end and tags[end - 1] in LOOSE_PUNCTUATION:
        end -= 1
    return start, end


def unpunctuated(example: Example) -> Example:
    groups = [[i] for i, tag in enumerate(example.tags) if tag not in PUNCTUATION]
    return _regrouped(example, groups) if groups else example


def in_our_tokens(example: Example) -> Example:
    """Join what our tokeniser keeps whole, such as `well - known`."""
    runs = groupby(range(len(example.words)), example.our_tokens.__getitem__)
    groups = [list(run) for _, run in runs]
    return example if len(groups) == len(example.words) else _regrouped(example, groups)


def _regrouped(example: Example, groups: Sequence[Sequence[int]]) -> Example:
    """Make one word of each group of words, and drop those that are in no group."""
    new_position = {i: k for k, group in enumerate(groups) for i in group}
    leaders = [
        next((i for i in reversed(group) if example.heads[i] not in group), group[-1])
        for group in groups
    ]
    tags = [_joint_tag(example, group, i) for group, i in zip(groups, leaders, strict=True)]
    parse = None
    if example.constituents is not None:
        kept = []
        mothers, _ = parents(example.constituents, len(example.words))
        for (label, start, end), mother in zip(example.constituents, mothers, strict=True):
            inside = [new_position[i] for i in range(start, end) if i in new_position]
            if not inside or groups[inside[0]][0] < start or groups[inside[-1]][-1] >= end:
                continue
            is_compound = len(inside) > 1 and inside[0] == inside[-1]
            in_noun_phrase = mother >= 0 and example.constituents[mother].label in ("NP", "NML")
            if is_compound and in_noun_phrase and label != "NP":
                tags[inside[0]] = tags[inside[0]] if label == "NML" else "JJ"
            else:
                kept.append(Constituent(label, inside[0], inside[-1] + 1))
        parse = in_preorder(dict.fromkeys(kept))
    heads = [example.heads[i] for i in leaders]
    return replace(
        example,
        words=tuple("".join(example.words[i] for i in group) for group in groups),
        tags=tuple(tags),
        constituents=parse,
        heads=tuple(head if head < 0 else new_position.get(head, NO_HEAD) for head in heads),
        relations=tuple(example.relations[i] for i in leaders),
        our_tokens=tuple(range(len(groups))),
    )


def _joint_tag(example: Example, group: Sequence[int], leader: int) -> str:
    if all(example.words[i] not in "-/" for i in group[1:]):  # one word, or such as "gon na"
        return example.tags[group[0]]
    tag, relation = example.tags[leader], example.relations[leader]
    modifies = relation == "amod" or (relation == "compound" and not tag.startswith("NN"))
    return "JJ" if modifies else tag
