"""Benchmark: how long it takes to reason from data to a grammar."""

import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from shared_data import data_file, print_table

import prosody_tree

_SIX = "match-xp, match-phi, bin-min, bin-max, strong-start, equal-sisters"
_TEN = f"{_SIX}, align-right, wrap, non-recursivity, exhaustivity"
_FOURTEEN = f"{_TEN}, align-left, star-phi, bin-min-words, bin-max-words"
_TWELVE_WORDS = (
    "[S [NP [AP old] pilots [PP from [NP northern harbours]]] [VP [ADVP often] [VP carry "
    "[NP [AP heavy] crates [PP of [NP salted fish]]] [PP to [NP [AP distant] markets]]]]]"
)


_TWENTY_FIVE_WORDS = (
    "[S [NP [D the] [N crew] [PP [P of] [NP [D the] [AP old] [N ferry]]]] [VP [AUX had] [VP "
    "[V carried] [NP [D a] [N crate] [PP [P of] [NP [AP salted] [N fish]]]] [PP [P from] [NP "
    "[D the] [N harbour]]] [PP [P to] [NP [D a] [N market] [PP [P in] [NP [D the] [AP northern] "
    "[N hills]]]]] [ADVP early] [ADVP today]]]]"
)
_FUNCTION_WORDS = (
    "match-word >> align-word-left, align-word-right >> non-recursivity:omega >> match-omega, "
    "align-omega-left, align-omega-right >> bin-min-words >> match-xp >> parse-word >> match-phi"
)
_LISTED = "constraint final:\n    one for each omega if it ends a phi\n"


def _optimum_under_clitics() -> str:
    (found,) = prosody_tree.tableau(_TWENTY_FIVE_WORDS, _FUNCTION_WORDS, gen="clitics", top=1)
    assert len(found.candidates[0].structure.split()) == 25
    return f"1 of {found.total:.1e} candidates"


def _listed_optimum() -> str:
    tree = "[S [NP [AP old] pilots] [VP [ADVP often] [VP carry [NP [AP heavy] crates]]]]"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "listed.ranking")
        path.write_text(f"{_LISTED}final, {_SIX}\n", "utf-8")
        (found,) = prosody_tree.tableau(tree, path, top=1)
    return f"1 of {found.total:,} candidates"


def _contenders(constraints: str, clauses: int = 1) -> str:
    tree = _TWELVE_WORDS if clauses == 1 else f"[S {_TWELVE_WORDS * clauses}]"
    (found,) = prosody_tree.tableau(tree, constraints, contenders=True)
    assert len(found.candidates[0].structure.split()) == 12 * clauses
    return f"{len({tuple(c.violations.values()) for c in found.candidates})} profiles"


def _languages(make: Callable[[], prosody_tree.Typology]) -> str:
    try:
        return f"{len(make().languages)} languages"
    except prosody_tree.ProsodyError as error:
        return f"Refused: {error.cause.partition(';')[0]}"


def _rows() -> Iterator[list[object]]:
    typology = prosody_tree.typology
    runs: dict[str, Callable[[], str]] = {
        "Optimum of 25 words under `--gen clitics`, 11 constraints": _optimum_under_clitics,
        "Optimum of six ω by listing, seven constraints": _listed_optimum,
        "Contenders of 12 ω, six constraints": partial(_contenders, _SIX),
        "The same, ten constraints": partial(_contenders, _TEN),
        "Contenders of 24 ω, those ten": partial(_contenders, _TEN, 2),
        "Typology of `--words 5`, 14 constraints": partial(
            _languages, partial(typology, None, _FOURTEEN, words=5)
        ),
        "Typology of `--words 4`, the first six": partial(
            _languages, partial(typology, None, _SIX, words=4)
        ),
    }
    for name in "kinyambo", "japanese":
        listed = partial(typology, data_file(f"conformance/listed/{name}.txt"))
        runs[f"Typology of SPOT's listed {name.title()}"] = partial(_languages, listed)
    prosody_tree.tableau("[NP boats]")  # loads the modules and the tagger
    for name, run in runs.items():
        began = time.process_time()
        yield [name, run(), time.process_time() - began]


def contenders() -> None:
    print_table(["Run", "Found", "CPU seconds"], _rows())
