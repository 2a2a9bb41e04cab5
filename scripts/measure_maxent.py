"""Benchmark: fitted Match against fitted Align/Wrap, and how long fitting takes."""

import json
import tempfile
import time
from pathlib import Path

from measure_phrasing import p_value
from shared_data import data_file, print_table
from train_reading import READING, fit_reading

from prosody_tree import compare, train

_LENGTH = """
constraint too-long:
    syllables(it) - 10 for each maximal phi
constraint too-short:
    6 - syllables(it) for each maximal phi
"""
_SHARED = "align-punctuation, star-phi, star-phi:maximal, too-long, too-short"
_THEORIES = {
    "neither": _SHARED,
    "match": f"{_SHARED}, match-xp, match-phi",
    "align": f"{_SHARED}, align-left, align-right, wrap",
}
_READINGS = 500


def _first_readings(folder: Path) -> Path:
    lines = data_file("corpora/ljspeech/train.txt").read_text("utf-8").splitlines(keepends=True)
    (path := folder / "readings.txt").write_text("".join(lines[:_READINGS]), "utf-8")
    return path


def _compare_grammars(folder: Path, data: Path, gold: Path, lang: str) -> list[object]:
    files = [folder / f"{name}.ranking" for name in _THEORIES]
    for file, constraints in zip(files, _THEORIES.values(), strict=True):
        file.write_text(f"gen exhaustive\n{_LENGTH}{constraints}\n", "utf-8")
        train("optimality", data, file, constraints=file, lang=lang)
    report = json.loads(compare(gold, ranking=files, lang=lang).report("json", summary=True))
    pair = ["optimality:match", "optimality:align"]
    test = next(own["log_loss"] for own in report["paired_tests"] if own["systems"] == pair)
    low, high = test["interval"]
    figures = [f"{own['log_loss']:.4f} / {own['f1']:.1f}" for own in report["systems"][:3]]
    return [*figures, f"{test['difference']:+.4f} ({low:+.4f} to {high:+.4f}), {p_value(test)}"]


def maxent() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        english = _first_readings(folder), data_file("corpora/ljspeech/dev.txt")
        slovenian = (data_file(f"corpora/rog/{split}.conllu") for split in ("train", "dev"))
        rows = [
            ["`ljspeech/dev`", *_compare_grammars(folder, *english, "en")],
            ["`rog/dev`", *_compare_grammars(folder, next(slovenian), next(slovenian), "sl")],
        ]
    print_table(["Log loss / F1", "Neither", "Match", "Align/Wrap", "Match less Align/Wrap"], rows)


def fitting() -> None:
    with tempfile.TemporaryDirectory() as name:
        readings, output = _first_readings(Path(name)), Path(name, "fitted.ranking")
        began = time.perf_counter()
        train("optimality", readings, output, constraints=READING)
        between = time.perf_counter()
        fit_reading(output)
        rows = [[f"{_READINGS} readings", between - began]]
        rows.append(["Both training splits", time.perf_counter() - between])
    print_table(["The constraints of `reading`, fitted to", "Seconds"], rows)
