"""Where prosody departs from syntax."""

from helpers import one

from prosody_tree import mismatches


def test_alignment_is_violated_inside_a_phi_phrase():
    phrasing = one("(PP (IN in) (NP (NP (NNP Omar) (POS 's)) (NN boat)))", "ptb")
    found = {(m.constraint, m.start, m.end) for m in mismatches(phrasing)}
    assert {("Align-L(XP, φ)", 1, 3), ("Align-R(XP, φ)", 1, 2)} <= found
