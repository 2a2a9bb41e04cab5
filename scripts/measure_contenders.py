"""Benchmark: how long it takes to reason from data to a grammar."""

import time
from collections.abc import Callable, Iterator
from functools import partial

from shared_data import data_file, print_table

import prosody_tree

_SIX = "match-xp, match-phi, bin-min, bin-max, strong-start, equal-sisters"
_TEN = f"{_SIX}, align-right, wrap, non-recursivity, exhaustivity"
_TWELVE_WORDS = (
    "[S [NP [AP old] pilots [PP from [NP northern harbours]]] [VP [ADVP often] [VP carry "
    "[NP [AP heavy] crates [PP of [NP salted fish]]] [PP to [NP [AP distant] markets]]]]]"
)


def _contenders(constraints: str) -> str:
    (found,) = prosody_tree.tableau(_TWELVE_WORDS, constraints, contenders=True)
    assert len(found.candidates[0].structure.split()) == 12
    return f"{len({tuple(c.violations.values()) for c in found.candidates})} profiles"


def _languages(make: Callable[[], prosody_tree.Typology]) -> str:
    return f"{len(make().languages)} languages"


def _rows() -> Iterator[list[object]]:
    typology = prosody_tree.typology
    runs: dict[str, Callable[[], str]] = {
        "Contenders of 12 ω, six constraints": partial(_contenders, _SIX),
        "The same, ten constraints": partial(_contenders, _TEN),
        "Typology of `--words 4`, those six": partial(
            _languages, partial(typology, None, _SIX, words=4)
        ),
    }
    for name in "kinyambo", "japanese":
        listed = partial(typology, data_file(f"conformance/listed/{name}.txt"))
        runs[f"Typology of SPOT's listed {name.title()}"] = partial(_languages, listed)
    for name, run in runs.items():
        began = time.perf_counter()
        yield [name, run(), time.perf_counter() - began]


def contenders() -> None:
    print_table(["Run", "Found", "Seconds"], _rows())
