"""Results show themselves, even in a process that has only unpickled them."""

import pickle
import sys

import prosody_tree


def test_an_unpickled_result_shows_itself_before_the_library_is_loaded(shell, file):
    saved = file("a.pickle", pickle.dumps(prosody_tree.tableau("Cats purr.")[0]))
    code = f"import pickle; print(len(str(pickle.load(open({str(saved)!r}, 'rb'))).splitlines()))"
    assert int(shell(sys.executable, "-c", code).stdout) > 3


def test_an_unpickled_phrasing_prints_and_draws(shell, file):
    (phrasing,) = prosody_tree.phrase("The old ferry sank.")
    saved = file("a.pickle", pickle.dumps(phrasing))
    code = f"import pickle; p = pickle.load(open({str(saved)!r}, 'rb')); print(p, p._repr_svg_())"
    assert shell(sys.executable, "-c", code).stdout == f"{phrasing} {phrasing._repr_svg_()}\n"
