"""Benchmark: time and memory of the whole process, with Festival beside it. Linux only."""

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
_RANKINGS = "match", "align-wrap"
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
    import untrained_benepar

    corpus = data_file("corpora/ljspeech/train.txt")
    lines = score("text", corpus).splitlines(keepends=True)
    texts = {"tenth": lines[::10], "once": lines, "twice": lines * 2, "tenfold": lines * 10}
    words = {name: len("".join(text).split()) for name, text in texts.items()}
    for name, text in texts.items():
        (folder / name).write_text("".join(text), "utf-8")
    untrained_benepar.save(folder / "benepar")
    festival = _measure(sys.executable, data_file("tools/score"), "festival", corpus)

    def row(name: str, text: str, measured: tuple[float, float]) -> list[object]:
        seconds, megabytes = measured
        ratio = (words[text] / seconds) / (words["once"] / festival[0])
        return [name, f"{words[text]:,}", seconds, f"{ratio:.2f}", round(megabytes)]

    def ours(name: str, text: str, *options: object, runs: int = 1, jobs: int = 1) -> list[object]:
        files = "-i", folder / text, "-o", folder / f"{text}.out"
        measured = _measure(*_PHRASE, *files, *options, "--jobs", jobs, runs=runs, cores=jobs)
        return row(name, text, measured)

    yield row("Festival", "once", festival)
    yield ours("Default: the neural parser", "once")
    yield ours("The same, `--jobs 2`", "twice", jobs=2)
    assert (folder / "twice.out").read_bytes() == (folder / "once.out").read_bytes() * 2
    yield ours("The same, one job", "tenth")
    benepar = "--parser", "benepar", "--parser-model", folder / "benepar"
    yield ours("`--parser benepar`, random weights", "tenth", *benepar)
    yield ours("`--parser speech`", "once", "--parser", "speech", runs=3)
    yield ours("The same, `--jobs 2`", "tenfold", "--parser", "speech", jobs=2)
    yield ours("`--rules bf1990`", "once", "--rules", "bf1990")
    yield ours("`--model boosted`", "once", "--model", "boosted")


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


def _ranking(name: str) -> list[object]:
    """Time the optimum of one sentence, every word of it an ω, and then a whole treebank."""
    tree = f"[S {'[NP [A old] [N boats]] [VP [V carry] ' * 13}[NP [N nets]]{']' * 13}]"
    phraser, times = prosody_tree.Phraser(ranking=name), []
    for _ in range(3):
        began = time.perf_counter()
        (phrasing,) = phraser.phrase(tree)
        times.append(1000 * (time.perf_counter() - began))
    assert len(phrasing.phonological_words) == 40
    treebank = "-i", data_file("corpora/natural/dev.mrg")
    seconds, _ = _measure(*_PHRASE, *treebank, "--ranking", name, runs=1)
    return [f"`{name}`", round(statistics.median(times)), seconds]


def speed() -> None:
    with tempfile.TemporaryDirectory() as folder:
        headings = ["Run", "Words", "Seconds", "Throughput, Festival = 1", "Peak MB"]
        print_table(headings, _throughput(Path(folder)))
    print_table(
        ["Words in one sentence", "Phrasing, ms", "Drawing, ms"], map(_one_sentence, (200, 2000))
    )
    for parser in "neural", "speech":
        seconds, _ = _measure(*_PHRASE, "The ferry was late.", "--parser", parser, runs=7)
        print(f"One sentence from a cold start, with the {parser} parser: {seconds:.2f} s.\n")
    print_table(["Ranking", "40 words, ms", "`natural/dev.mrg`, s"], map(_ranking, _RANKINGS))
