"""Constraints that separate the data, so that their weights have no finite estimate."""

import random

import numpy as np
import pytest
from scipy.optimize import linprog

from prosody_tree import tableau, train
from prosody_tree.base.errors import collect_warnings

HEADER = "Input,Output,Frequency,A,B,C\n"
#: An input that fixes the weight of C.
VARIES = "z,a,30,0,0,0\nz,b,10,0,0,1"


@pytest.fixture
def separated(file, tmp_path):
    """Fit some data, and return the constraints with no estimate, and the warnings about them."""

    def fit(text, **options):
        with collect_warnings() as warnings:
            model = train("optimality", file("data.txt", text), tmp_path / "a.ranking", **options)
        lines = [line for line in str(model).splitlines() if "no finite estimate" in line]
        assert not any(map(str.isdigit, "".join(lines)))
        assert (tmp_path / "a.ranking").read_text("utf-8").count("no finite") == len(lines)
        causes = [warning.partition(" separate")[0] for warning in warnings if "finite" in warning]
        return [line.split()[0] for line in lines], causes

    return fit


@pytest.mark.parametrize("sigma", [0.1, 10, 1e6])
@pytest.mark.parametrize(
    ("rows", "names", "causes"),
    [
        ("x,a,1000,0,0,0\nx,b,0,1,0,0", ["A"], ["A"]),
        ("x,a,1,0,0,0\nx,b,0,1,0,0", ["A"], ["A"]),
        ("x,a,5,0,0,0\nx,b,0,1,1,0", ["A", "B"], ["A", "B"]),
        ("x,a,5,1,0,0\nx,b,7,0,1,0\ny,a,9,0,0,0\ny,b,0,1,0,0", ["A", "B"], ["A and B together"]),
        ("x,a,5,0,2,0\nx,b,7,1,0,0\ny,a,9,0,1,0\ny,b,0,1,0,0", ["A", "B"], ["A and B together"]),
        ("x,a,1000000,0,0,0\nx,b,1,1,0,0", [], []),  # a large weight, but a finite one
        ("x,a,5,1,0,0\nx,b,7,0,1,0", [], []),  # confounded, but not separated
    ],
)
def test_listed_tableaux(rows, names, causes, sigma, separated):
    assert separated(f"{HEADER}{rows}\n{VARIES}", sigma=sigma) == (names, causes)


def test_a_weight_can_fall_without_limit_only_if_it_may_be_negative(separated):
    text = f"{HEADER}x,a,9,1,0,0\nx,b,0,0,0,0\n{VARIES}"
    assert separated(text)[0] == []
    assert separated(text, negative_weights=True)[0] == ["A"]


@pytest.mark.parametrize("seed", range(6))
def test_the_chart_agrees_with_a_programme_over_every_candidate(seed, separated):
    chance, names = random.Random(seed), ["match-xp", "bin-min", "star-phi", "strong-start"]
    lines, inequalities = [], []
    for tree in "[S [NP [AP old] gulls] [VP eat [NP fish]]]", "[VP give [NP girls] [NP books]]":
        rows = tableau(tree, ", ".join(f"{name}=1" for name in names), top=1000)[0].candidates
        profiles = np.array([list(row.violations.values()) for row in rows])
        for k in chance.sample(range(6), 2):
            lines.append(f"{tree}\t{rows[k].structure}")
            inequalities += list(profiles[k] - profiles)
    zeros, units = np.zeros(len(inequalities)), np.eye(len(names))
    most = [-linprog(-unit, inequalities, zeros, bounds=(0, 1)).fun for unit in units]
    unbounded = [name for name, weight in zip(names, most, strict=True) if weight > 1e-6]
    assert separated("\n".join(lines), constraints=names)[0] == unbounded


@pytest.mark.parametrize("gen", ["exhaustive, non-recursive", "none"])
def test_breaks_that_always_follow_the_punctuation(gen, separated):
    readings = "Gulls, | seals dive.\nGulls, | seals | dive.\nTerns | cry.\nTerns cry.\n" * 3
    options = {"constraints": "align-punctuation, star-phi", "gen": gen}
    assert separated(readings, **options)[0] == ["align-punctuation"]
    assert separated(f"{readings}Gulls, seals dive.", **options)[0] == []


def test_a_constraint_that_only_the_best_hidden_structure_obeys(separated):
    """Some structures with these breaks violate `match-xp`, but one has no violation."""
    forms = "[S [NP gulls] [VP eat [NP fish]]]\tgulls | eat fish\t20"
    assert separated(forms, constraints="match-xp")[0] == ["match-xp"]
    assert separated(f"{forms}\n{forms.replace('| eat', 'eat |')}", constraints="match-xp")[0] == []
