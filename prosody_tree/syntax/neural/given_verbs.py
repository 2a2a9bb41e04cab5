"""Makes a word that the user has tagged as a verb head a VP, where the network has not.

Given tags are only evidence to the network, and familiar words can outweigh them:

    [NP the boat race/VB]        [S [NP the boat] [VP race]]
"""

from collections.abc import Iterable, Sequence

from prosody_tree.base.sentence import Constituent, in_preorder


def with_clauses(parse: Sequence[Constituent], verbs: Iterable[int]) -> tuple[Constituent, ...]:
    """Return a parse in which the given verbs head VPs, adding clauses where that is needed.

    A verb gets a clause if it is inside an NP, or follows another verb's object. A verb that stands
    bare in a clause gets only a VP.
    """
    revised = in_preorder(parse)
    for verb in verbs:
        around = [c for c in revised if c.start <= verb < c.end]
        if not around or (mother := around[-1]).start == verb:
            continue
        if mother.label == "S":
            end = max([verb + 1, *(c.end for c in revised if verb < c.start < mother.end)])
            revised = in_preorder([*revised, Constituent("VP", verb, end)])
            continue
        before = next((c for c in revised if (c.label, c.end) == ("NP", verb)), None)
        if mother.label == "NP":
            subject = Constituent("NP", mother.start, verb)
            revised = tuple(c for c in revised if c != mother)
        elif mother.label == "VP" and before:
            subject = before
        else:
            continue
        clause = Constituent("S", subject.start, mother.end), Constituent("VP", verb, mother.end)
        revised = in_preorder(dict.fromkeys([*revised, *clause, subject]))
    return revised
