"""Says which constraints the chart can count, and which need the candidates to be listed.

The chart sees one domain, or one place between two sisters, at a time. A constraint may test
anything about the words and the syntax. But the candidates must be listed if it tests any of these:

    a relation between two prosodic units         omega if it ends a phi
    the size or the contents of a sister          words(X) > words(Y)
    whether a mother is maximal or minimal        omega directly in a minimal phi
    two relations of one XP to the candidate      it starts a phi and it ends a phi
    a relation that nested domains each satisfy   it starts a nonminimal phi
    a size, except against a small number         daughters(it) > 7

The option `movement` always needs a list. So do `wrap` and `align-left` under `iota-in-phi`.
"""

from collections.abc import Collection, Sequence

from prosody_tree.models.optimality.constraints import (
    DIRECTLY_IN,
    ENDS,
    IS,
    JUNCTURE,
    MATCHES,
    REVERSAL,
    SISTERS,
    STARTS,
    Constraint,
    Link,
    Tally,
)
from prosody_tree.phonology.structure import OMEGA

#: The largest numbers that the chart can compare `daughters(it)` and `omegas(it)` with.
_MOST_DAUGHTERS, _MOST_OMEGAS = 6, 3


def why_listed(constraints: Sequence[Constraint], options: Collection[str]) -> str:
    """Name what needs GEN to be listed, or return "" if the chart can do all the work.

    `options` are all the options of GEN that are in force.
    """
    if "movement" in options:
        return "GEN's option movement"
    for constraint in constraints:
        if not all(_can_sum(tally, options) for tally in constraint.tallies):
            return f"the constraint {constraint.name}"
    return ""


def _can_sum(tally: Tally, options: Collection[str]) -> bool:
    """Whether one line of a constraint's definition can be counted without listing candidates."""
    subject = tally.subject
    if subject.noun == REVERSAL:  # the chart has none
        return True
    counts_omegas = "clitics" in options and tally.most_omegas > _MOST_OMEGAS + 1
    if counts_omegas or tally.most_daughters > _MOST_DAUGHTERS + 1 or tally.sees_whole_sisters:
        return False
    if subject.is_syntactic:
        links = [link for link in tally.links if not link.other.is_syntactic]
        return len(links) <= 1 and all(_is_met_once(link, options) for link in links)
    if subject.is_pair:
        return all(_shows_at_a_joint(link, subject.noun) for link in tally.links)
    # A shell knows the label of its mother, but not whether she is maximal or minimal.
    knows_mother = not any(mother.adjectives for mother in tally.within)
    return knows_mother and all(x.relation == IS or x.other.is_syntactic for x in tally.links)


def _is_met_once(link: Link, options: Collection[str]) -> bool:
    """Whether one part of a candidate can take the credit for satisfying an XP's link.

    That fails if several domains may satisfy it, and nothing shows which of them is the lowest or
    the highest. An XP may start two nonminimal φ, for example.
    """
    if link.relation == DIRECTLY_IN:
        return not link.other.adjectives
    if link.relation == MATCHES:
        return True
    if "iota-in-phi" in options and link.other.noun != OMEGA:
        return False
    return not link.other.adjectives or not link.other.adjectives.isdisjoint({"maximal", "minimal"})


def _shows_at_a_joint(link: Link, subject: str) -> bool:
    """Whether a link of X or Y can be tested from the place where they meet."""
    if link.relation == IS:
        return link.other.is_syntactic or not link.other.adjectives
    is_inner_edge = subject == SISTERS and link[:2] in (("X", ENDS), ("Y", STARTS))
    return link.other.is_syntactic and (subject == JUNCTURE or is_inner_edge)
