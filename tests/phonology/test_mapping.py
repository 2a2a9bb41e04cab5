"""Where prosody departs from syntax."""

import pytest
from helpers import one

from prosody_tree import ProsodyWarning, draw, mismatches


def test_alignment_is_violated_inside_a_phi_phrase():
    phrasing = one("(PP (IN in) (NP (NP (NNP Omar) (POS 's)) (NN boat)))", "ptb")
    found = {(m.constraint, m.start, m.end) for m in mismatches(phrasing)}
    assert {("Align-L(XP, φ)", 1, 3), ("Align-R(XP, φ)", 1, 2)} <= found


def test_a_shallow_parse_is_announced_and_its_missing_clauses_are_no_mismatch():
    phrasing = one("The old pilot saw the boat in the bay.", rules="bf1990")
    with pytest.warns(ProsodyWarning, match="builds no VP or clause"):
        found = mismatches(phrasing)
    assert not [m for m in found if "saw" in phrasing.words[m.start : m.end]]
    assert b"Shallow parse" in draw(phrasing, view="mapping")
    parsed = one(phrasing.text, rules="bf1990", parser="neural")
    assert b"Shallow parse" not in draw(parsed, view="mapping")
