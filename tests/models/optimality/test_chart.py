"""The chart, held to a list of every candidate."""

import gc
import re
import tempfile
from functools import cache
from itertools import islice, permutations, product
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from prosody_tree import Phraser, rank, tableau, typology
from prosody_tree.library.phrasing import records_of, stream_of
from prosody_tree.models.optimality.candidate_set import ChartedSet
from prosody_tree.models.optimality.chart import Chart, count_candidates
from prosody_tree.models.optimality.listed_set import ListedSet
from prosody_tree.models.optimality.listing import CandidateList
from prosody_tree.models.optimality.rankings import constraint_meanings
from prosody_tree.phonology.structure import IOTA, PHI, Domain, fault_in

OPTIONS = "exhaustive", "non-recursive", "phi-root", "binary"


@cache
def nodes(label, start, end, nested):
    """Every constituent over a span, as its label, start, end and daughters."""
    if label == "ω":
        return [("ω", start, end, ())] * (end - start == 1)
    labels = ("ω", PHI, IOTA) if label == IOTA and nested else ("ω", PHI)
    alone = nodes(PHI if label == IOTA else "ω", start, end, nested)
    found = [*((only,) for only in alone), *rows(labels, start, end, nested)]
    return [(label, start, end, r) for r in found if label == PHI or {d[0] for d in r} != {"ω"}]


@cache
def rows(labels, start, end, nested):
    def one(start, end):
        return [(node,) for label in labels for node in nodes(label, start, end, nested)]

    return [
        first + rest
        for k in range(start + 1, end)
        for first, rest in product(one(start, k), one(k, end) + rows(labels, k, end, nested))
    ]


def walk(node):
    return [node, *(below for daughter in node[3] for below in walk(daughter))]


def structure_of(root):
    return tuple(Domain(*node[:3]) for node in walk(root) if node[0] != "ω")


def every_candidate(size, gen):
    def is_allowed(root):
        pairs = {(node[0], daughter[0]) for node in walk(root) for daughter in node[3]}
        broken = (IOTA, "ω") in pairs, (PHI, PHI) in pairs, len(root[3]) > 1
        broken += (any(len(node[3]) > 2 for node in walk(root)),)
        return not any(x and option in gen for option, x in zip(OPTIONS, broken, strict=True))

    return list(filter(is_allowed, nodes(IOTA, 0, size, "recursive-iota" in gen)))


def test_the_number_of_candidates():
    def count(size, gen=()):
        return count_candidates(frozenset(gen), (True,) * size)

    assert list(map(count, (1, 2, 3, 4, 8))) == [1, 7, 47, 351, 2190847]
    limits = ["exhaustive"], ["non-recursive"], ["phi-root"], ["binary", "exhaustive"]
    assert [count(4, gen) for gen in limits] == [253, 33, 176, 128]
    for size, gen in product(range(1, 5), (frozenset(), frozenset({"recursive-iota"}))):
        listed = set(map(structure_of, every_candidate(size, gen)))
        assert len(listed) == count(size, gen)
        assert listed == set(CandidateList(gen, "abcd"[:size], [True] * size).candidates())
        assert not any(fault_in(candidate, range(size + 1)) for candidate in listed)


def phis(root):
    return [node for node in walk(root) if node[0] == PHI]


def maximal(root):
    return [d for node in walk(root) if node[0] == IOTA for d in node[3] if d[0] == PHI]


#: Definitions, each with its count done directly. The second word, `ba`, is the accented one.
OWN = {
    "words(it) - 1 for each maximal phi": lambda root, _: sum(
        end - start - 1 for _, start, end, _ in maximal(root)
    ),
    "one for each minimal phi if count([accent] in it) = 0": lambda root, _: sum(
        not node[1] <= 1 < node[2] for node in phis(root) if len(phis(node)) == 1
    ),
    'one for each juncture if break and Y starts with "ba"': lambda root, _: any(
        d[0] != "ω" and 1 in d[1:3] and root[2] > 1
        for node in walk(root)
        if node[0] == IOTA
        for d in node[3]
    ),
    "one for each XP if words(it) > 1 and not it ends a phi": lambda root, xps: sum(
        end - start > 1 and end not in {node[2] for node in phis(root)} for start, end in xps
    ),
    "one for each XP unless it lies within a minimal phi": lambda root, xps: sum(
        not any(n[1] <= start and end <= n[2] for n in phis(root) if len(phis(n)) == 1)
        for start, end in xps
    ),
    "one for each XP unless it starts a maximal phi": lambda root, xps: sum(
        start not in {node[1] for node in maximal(root)} for start, _ in xps
    ),
    "one for each phi if daughters(it) = 4": lambda root, _: sum(
        len(node[3]) == 4 for node in phis(root)
    ),
}
WORDS = "[N a]", "[N ba[+accent]]", "[N ca]", "[N da]", "[N fa]"


@st.composite
def trees(draw, start, end, words=WORDS):
    """A typed tree, and the spans of its XPs."""
    if end - start == 1:
        is_xp = draw(st.booleans())
        return f"[XP {words[start]}]" if is_xp else words[start], [(start, end)] * is_xp
    middle = draw(st.integers(start + 1, end - 1))
    (left, a), (right, b) = draw(trees(start, middle, words)), draw(trees(middle, end, words))
    return f"[XP {left} {right}]", [(start, end), *a, *b]


def candidate_set_of(tree, names, definitions, gen):
    own = [f"constraint own-{k}:\n  {text}\n" for k, text in enumerate(definitions)]
    ranking = " >> ".join([*(f"own-{k}" for k in range(len(own))), *names])
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "own.ranking")).write_text(f"{''.join(own)}{ranking}\n", "utf-8")
        stream = stream_of(Phraser(ranking=path, gen=gen, lang="und"))
    (analysis,) = stream.analyses(records_of(f"[CP {tree}]", stream, None))
    return stream.model.candidate_set(analysis)


#: The bundled constraints that do not switch on `clitics`.
PHRASAL = [name for name in constraint_meanings() if not re.search("omega|word(?!s)", name)]


def names_among(known, most):
    return st.lists(st.sampled_from(sorted(known)), min_size=1, max_size=most, unique=True)


@pytest.mark.parametrize(("size", "examples"), [(1, 5), (2, 15), (3, 25), (4, 20), (5, 3)])
def test_the_chart_agrees_with_listing(size, examples):
    @settings(max_examples=examples)
    @given(
        trees(0, size),
        names_among(PHRASAL, 3),
        names_among(OWN, 2),
        st.frozensets(st.sampled_from(OPTIONS)),
    )
    def check(syntax, names, definitions, gen):
        candidate_set = candidate_set_of(syntax[0], names, definitions, gen)
        roots = every_candidate(size, candidate_set.gen.options)
        assume(0 < len(roots) < 3000)
        counts = {c: candidate_set.violations.profile(c) for c in map(structure_of, roots)}
        for root, profile in zip(roots, counts.values(), strict=True):
            direct = tuple(OWN[text](root, syntax[1]) for text in definitions)
            assert profile[: len(direct)] == direct
        best = min(counts.values())
        winners = {candidate for candidate in counts if counts[candidate] == best}
        assert candidate_set.search.winners() == len(winners)
        listed = list(islice(candidate_set.search.candidates(), len(winners) + 20))
        assert set(listed[: len(winners)]) == winners
        assert [counts[c] for c in listed] == sorted(counts.values())[: len(listed)]
        assert len(listed[0]) == min(map(len, winners))
        profiles = set(counts.values())
        orders = permutations(range(len(best)))
        assert set(candidate_set.contenders) == {winner(profiles, order) for order in orders}

    check()


def winner(profiles, order):
    return min(profiles, key=lambda profile: [profile[k] for k in order])


#: More definitions that the chart can sum. Those about words switch on `clitics`.
SUMMED = [
    "one for each nonminimal phi if omegas(it) = 2",
    "one for each phi if it is not maximal and it does not end an XP",
    "one for each iota if omegas(it) > 2 and daughters(it) < 3",
    "one for each minimal XP unless it matches a nonminimal phi",
    "one for each nonmaximal XP if it ends an XP and it does not start an iota",
    "one for each XP unless it lies within a maximal omega",
    "one for each XP unless it starts an omega",
    "one for each minimal omega if daughters(it) > 1",
    "one for each function word directly in an iota",
    "syllables(it) for each function word if it does not end a phi",
    "one for each word if it is a content word and it starts a maximal omega",
    "one for each pair of sisters if first and X is a function word",
    "one for each pair of sisters in a nonminimal omega if X is an omega",
    "one for each pair of sisters if X ends an XP and Y is not a phi",
    "strength for each juncture if Y is a function word or X matches an XP",
]


@st.composite
def trees_with_function_words(draw):
    tags = draw(st.lists(st.sampled_from("ND"), min_size=2, max_size=4))
    words = [word.replace("N", tag) for word, tag in zip(WORDS, tags, strict=False)]
    return draw(trees(0, len(tags), words))[0]


@settings(max_examples=60)
@given(
    trees_with_function_words(),
    names_among(constraint_meanings(), 3),
    names_among([*OWN, *SUMMED], 3),
    st.frozensets(st.sampled_from([*OPTIONS, "clitics", "iota-in-phi"])),
)
def test_the_chart_agrees_with_counting_on_each_candidate(tree, names, definitions, gen):
    assume(not gen >= {"non-recursive", "iota-in-phi"})
    chart = candidate_set_of(tree, names, definitions, gen)
    assume(isinstance(chart, ChartedSet) and 0 < chart.total < 1000)
    weights = tuple(0.3 + 0.4 * k for k in range(len(chart.names)))
    given = chart.sentence, chart.ranking._replace(weights=weights), chart.constraints
    chart, listed = ChartedSet(*given), ListedSet(*given)
    assert len(set(listed.structures)) == chart.total
    for profile, indices in listed.by_profile.items():
        assert {chart.profile(listed.structures[k]) for k in indices} == {profile}
    best = list(islice(chart.search.candidates(), 20))
    assert best == list(islice(listed.search.candidates(), 20))
    assert [chart.read(chart.write(candidate)) for candidate in best] == best
    assert chart.search.winners() == listed.search.winners()
    assert chart.best_with({1}) == listed.best_with({1})
    assert list(chart.contenders) == list(listed.contenders)
    assert chart.distribution.breaks == pytest.approx(listed.distribution.breaks)


PLAIN = [name for name in PHRASAL if ":" not in name and name != "match-clause"]


@settings(max_examples=12)
@given(st.lists(trees(0, 3), min_size=1, max_size=3), names_among(PLAIN, 5))
def test_typology_and_rank_agree_with_trying_every_ranking(syntax, names):
    inputs = [tree for tree, _ in syntax]
    candidates = list(map(structure_of, every_candidate(3, ())))
    profiles = [
        set(map(candidate_set_of(t, names, [], ()).violations.profile, candidates)) for t in inputs
    ]
    rankings = {}
    for order in permutations(range(len(names))):
        language = tuple(winner(own, order) for own in profiles)
        rankings.setdefault(language, set()).add(tuple(names[k] for k in order))

    def meets(ranking, needed):
        place = ranking.index
        return all(min(map(place, x.above)) < min(map(place, x.below)) for x in needed)

    found = typology(inputs, names, lang="und").languages
    assert len(found) == len(rankings)
    for language in found:
        own = rankings[tuple(tuple(form.violations.values()) for form in language.forms)]
        assert {r for r in permutations(names) if meets(r, language.needed)} == own
    data = [(tree, form.structures[0]) for tree, form in zip(inputs, found[0].forms, strict=True)]
    learnt = rank(data, names, lang="und")
    assert (learnt.strata, learnt.needed) == (found[0].strata, found[0].needed)


def test_a_chart_is_freed_without_the_collector():
    """The command runs the collector seldom, so charts held in cycles would pile up."""

    def charts_after(noun):
        tableau(f"[S [N {noun}] [VP [V carry] [N nets]]]", ranking="match")
        return sum(type(x) is Chart for x in gc.get_objects())

    gc.disable()
    try:
        assert charts_after("men") == charts_after("boats") == charts_after("crews")
    finally:
        gc.enable()
