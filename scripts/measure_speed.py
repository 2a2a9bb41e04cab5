"""Benchmark: time and memory of the whole process, with Festival beside it. Linux only."""

import compileall
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from shared_data import data_file, print_table, score

import prosody_tree

_PHRASE = [sys.executable, "-m", "prosody_tree", "phrase"]
_CLAUSE = "the tenant of the premises shall give written notice to the owner when the term ends and"
_PARSERS = "neural", "speech"
_RANKINGS = "match", "align-wrap"
# A child starts with its parent's peak memory, so a small parent stands between us and the command.
_MEASURE = """
import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - began, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)
"""


class Cost(NamedTuple):
    """What one run of a command took."""

    seconds: float
    #: The time that it had a processor, which other work on the machine changes much less.
    cpu_seconds: float
    peak_megabytes: float


def cost_of(*command: object, cores: int = 1) -> Cost:
    """Run a command once, and return what it took."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    printed = subprocess.run(
        [sys.executable, "-c", _MEASURE, *map(str, command)],
        stdout=subprocess.PIPE,
        check=True,
        preexec_fn=lambda: os.sched_setaffinity(0, allowed),
    ).stdout
    return Cost(*map(float, printed.split()))


def measure_process(*command: object, runs: int = 3, cores: int = 1) -> tuple[float, float]:
    """Return the median seconds and the peak megabytes."""
    costs = [cost_of(*command, cores=cores) for _ in range(runs)]
    return statistics.median(c.seconds for c in costs), max(c.peak_megabytes for c in costs)


def _in_turn(
    ours: Sequence[object], other: Sequence[object], runs: int, cores: int = 1, other_cores: int = 1
) -> tuple[float, ...]:
    """Return our median seconds, our peak megabytes, and the median of our time over the other's.

    The speed of a shared machine drifts, so each run is set against those on both sides of it.
    """
    others, own = [measure_process(*other, runs=1, cores=other_cores)[0]], []
    for _ in range(runs):
        own.append(measure_process(*ours, runs=1, cores=cores))
        others.append(measure_process(*other, runs=1, cores=other_cores)[0])
    ratios = (2 * run[0] / (a + b) for run, a, b in zip(own, others, others[1:], strict=False))
    seconds, megabytes = zip(*own, strict=True)
    return statistics.median(seconds), max(megabytes), statistics.median(ratios)


def _throughput(folder: Path) -> Iterator[list[object]]:
    import untrained_benepar

    corpus = data_file("corpora/ljspeech/train.txt")
    lines = score("text", corpus).splitlines(keepends=True)
    texts = {"tenth": lines[::10], "once": lines, "thrice": lines * 3}
    words = {name: len("".join(text).split()) for name, text in texts.items()}
    for name, text in texts.items():
        (folder / name).write_text("".join(text), "utf-8")
    untrained_benepar.save(folder / "benepar")
    festival = sys.executable, data_file("tools/score"), "festival", corpus

    def ours(name: str, text: str, *options: object, runs: int = 1, jobs: int = 1) -> list[object]:
        command = *_PHRASE, "-i", folder / text, "-o", folder / f"{text}.out", *options
        seconds, megabytes, slower = _in_turn((*command, "--jobs", jobs), festival, runs, jobs)
        ratio = words[text] / words["once"] / slower
        return [name, f"{words[text]:,}", seconds, f"{ratio:.2f}", round(megabytes)]

    seconds, megabytes = measure_process(*festival, runs=1)
    yield ["Festival", f"{words['once']:,}", seconds, "1.00", round(megabytes)]
    yield ours("Default: the neural parser", "once", runs=3)
    yield ours("The same, `--jobs 2`", "thrice", jobs=2)
    assert (folder / "thrice.out").read_bytes() == (folder / "once.out").read_bytes() * 3
    benepar = "--parser", "benepar", "--parser-model", folder / "benepar"
    yield ours("`--parser benepar`, random weights", "tenth", *benepar)
    yield ours("`--parser speech`", "once", "--parser", "speech", runs=5)
    yield ours("The same, more text", "thrice", "--parser", "speech")
    yield ours("The same, `--to json`", "once", "--parser", "speech", "--to", "json")
    yield ours("`--rules bf1990`", "once", "--rules", "bf1990")
    yield ours("`--model boosted`", "once", "--model", "boosted")


def _pipe(folder: Path, parser: str, cores: int) -> list[object]:
    """Time a full pipe against the same text as a file, with the default number of jobs."""
    phrase = shlex.join([*_PHRASE, "--parser", parser])
    text = shlex.quote(str(folder / "once"))
    piped, read = ("sh", "-c", f"cat {text} | {phrase}"), ("sh", "-c", f"{phrase} -i {text}")
    seconds, _, ratio = _in_turn(piped, read, 1 if parser == "neural" else 5, cores, cores)
    return [f"`--parser {parser}`", cores, seconds, f"{ratio:.2f}"]


def _cold_start(parser: str) -> list[object]:
    imports = sys.executable, "-c", "import numpy, onnxruntime"
    seconds, _, ratio = _in_turn((*_PHRASE, "The ferry was late.", "--parser", parser), imports, 15)
    return [f"`--parser {parser}`", f"{seconds:.2f}", ratio]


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
    seconds, _ = measure_process(*_PHRASE, *treebank, "--ranking", name, "--jobs", 1, runs=1)
    return [f"`{name}`", round(statistics.median(times)), seconds]


def speed() -> None:
    compileall.compile_dir(Path(prosody_tree.__file__).parent, quiet=1)  # as pip does on install
    with tempfile.TemporaryDirectory() as folder:
        headings = ["Run", "Words", "Seconds", "Throughput, Festival = 1", "Peak MB"]
        print_table(headings, _throughput(Path(folder)))
        runs = (_pipe(Path(folder), name, cores) for name in _PARSERS for cores in (1, 2))
        print_table(["From a full pipe", "Cores", "Seconds", "Time from a file = 1"], runs)
    print_table(
        ["Words in one sentence", "Phrasing, ms", "Drawing, ms"], map(_one_sentence, (200, 2000))
    )
    headings = ["One sentence, from a cold start", "Seconds", "`import numpy, onnxruntime` = 1"]
    print_table(headings, map(_cold_start, _PARSERS))
    print_table(["Ranking", "40 words, ms", "`natural/dev.mrg`, s"], map(_ranking, _RANKINGS))
