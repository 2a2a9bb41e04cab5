"""Makes a word that the user has tagged as a verb head a VP, where the network has not.

Given tags are only evidence to the network, and familiar words can outweigh them:

    [NP the boat race/VB]        [S [NP the boat] [VP race]]
"""

from collections.abc import Iterable, Sequence

from prosody_tree.base.sentence import Constituent, in_preorder


def with_clauses(parse: Sequence[Constituent], verbs: Iterable[int]) -> tuple[Constituent, ...]:
    """Give a clause to each verb that is inside an NP, or that follows another verb's object.

    One that stands bare in a clause lacks only its VP.
    """
    found = in_preorder(parse)
    for verb in verbs:
        around = [c for c in found if c.start <= verb < c.end]
        if not around or (mother := around[-1]).start == verb:
            continue
        if mother.label == "S":
            end = max([verb + 1, *(c.end for c in found if verb < c.start < mother.end)])
            found = in_preorder([*found, Constituent("VP", verb, end)])
            continue
        before = next((c for c in found if (c.label, c.end) == ("NP", verb)), None)
        if mother.label == "NP":
            subject = Constituent("NP", mother.start, verb)
            found = tuple(c for c in found if c != mother)
        elif mother.label == "VP" and before:
            subject = before
        else:
            continue
        clause = Constituent("S", subject.start, mother.end), Constituent("VP", verb, mother.end)
        found = in_preorder(dict.fromkeys([*found, *clause, subject]))
    return found
