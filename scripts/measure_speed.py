"""Benchmark: time and memory of the whole process, with Festival beside it. Linux only."""

import filecmp
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from shared_data import data_file, print_table, score

import prosody_tree

_PHRASE = [sys.executable, "-m", "prosody_tree", "phrase"]
_CLAUSE = "the tenant of the premises shall give written notice to the owner when the term ends and"
# A child starts with its parent's peak memory, so a small parent stands between us and the command.
_MEASURE = """
import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


def _measure(*command: object, runs: int = 3, cores: int = 1) -> tuple[float, float]:
    """Return the median seconds and the peak megabytes."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    results = [
        subprocess.run(
            [sys.executable, "-c", _MEASURE, *map(str, command)],
            stdout=subprocess.PIPE,
            check=True,
            preexec_fn=lambda: os.sched_setaffinity(0, allowed),
        ).stdout.split()
        for _ in range(runs)
    ]
    return statistics.median(float(r[0]) for r in results), max(float(r[1]) for r in results)


def _throughput(folder: Path) -> Iterator[list[object]]:
    corpus = data_file("corpora/ljspeech/train.txt")
    once, tenfold = folder / "once.txt", folder / "tenfold.txt"
    once.write_text(text := score("text", corpus), "utf-8")
    tenfold.write_text(text * 10, "utf-8")
    festival = _measure(sys.executable, data_file("tools/score"), "festival", corpus)

    def row(name: str, copies: int, measured: tuple[float, float]) -> list[object]:
        seconds, megabytes = measured
        ratio = f"{copies * festival[0] / seconds:.2f}"
        return [name, f"{copies * len(text.split()):,}", seconds, ratio, round(megabytes)]

    yield row("Festival", 1, festival)
    yield row("Default model", 1, _measure(*_PHRASE, "-i", once))
    yield row("`boosted`", 1, _measure(*_PHRASE, "-i", once, "--model", "boosted"))
    for jobs in 1, 2:
        options = "-i", tenfold, "--jobs", jobs, "-o", folder / f"{jobs}.out"
        yield row(
            f"Default model, `--jobs {jobs}`", 10, _measure(*_PHRASE, *options, runs=1, cores=jobs)
        )
    assert filecmp.cmp(folder / "1.out", folder / "2.out", shallow=False)
    yield row("`boosted`", 10, _measure(*_PHRASE, "-i", tenfold, "--model", "boosted", runs=1))


def _one_sentence(words: int) -> list[object]:
    text = " ".join((_CLAUSE.split() * words)[:words])
    phraser, phrasing_times, drawing_times = prosody_tree.Phraser(), [], []
    for _ in range(7):
        began = time.perf_counter()
        (phrasing,) = phraser.phrase(text, format="lines")
        phrased = time.perf_counter()
        prosody_tree.draw(phrasing)
        phrasing_times.append(1000 * (phrased - began))
        drawing_times.append(1000 * (time.perf_counter() - phrased))
    return [f"{words:,}", statistics.median(phrasing_times), statistics.median(drawing_times)]


def speed() -> None:
    with tempfile.TemporaryDirectory() as folder:
        headings = ["Run", "Words", "Seconds", "Throughput, Festival = 1", "Peak MB"]
        print_table(headings, _throughput(Path(folder)))
    print_table(
        ["Words in one sentence", "Phrasing, ms", "Drawing, ms"], map(_one_sentence, (200, 2000))
    )
    seconds, _ = _measure(*_PHRASE, "The ferry from the island was late.", runs=7)
    print(f"One sentence from a cold start: {seconds:.2f} s.\n")
