"""Benchmark: whether a sentence gets the same result from a network however it is run."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from shared_data import data_file, print_table, score

_PHRASE = [sys.executable, "-m", "prosody_tree", "phrase", "--from", "lines"]
#: The lowest that pyproject.toml allows.
_LOWEST = "onnxruntime==1.19.0"
_SENTENCES = 400
#: What is run, and the output format that shows its result.
_NETWORKS = {"--parser neural": "ptb", "--parser roberta": "ptb", "--model roberta": "marked"}


def _in_batches(
    command: Sequence[str], file: Path, jobs: int = 1, first_on_path: Path | None = None
) -> list[str]:
    paths = filter(None, (first_on_path, os.environ.get("PYTHONPATH")))
    return subprocess.run(
        [*command, "-i", file, "--jobs", str(jobs)],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, paths))},
        stdout=subprocess.PIPE,
        encoding="utf-8",
        check=True,
    ).stdout.splitlines()


def _one_at_a_time(command: Sequence[str], file: Path) -> list[str]:
    """Send each line through a pipe only when the one before it has been answered."""
    results = []
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, encoding="utf-8") as process:
        assert process.stdin
        assert process.stdout
        for line in file.read_text("utf-8").splitlines():
            print(line, file=process.stdin, flush=True)
            results.append(process.stdout.readline().removesuffix("\n"))
    return results


def _differences(network: str, file: Path, lowest: Path) -> dict[str, str]:
    """Return how many of a file's results change with each other way to run a network."""
    command = [*_PHRASE, *network.split(), "--to", _NETWORKS[network]]
    usual = _in_batches(command, file)
    others = {
        f"`{_LOWEST}`": _in_batches(command, file, first_on_path=lowest),
        "A sentence at a time": _one_at_a_time(command, file),
        "`--jobs 2`": _in_batches(command, file, jobs=2),
    }
    return {
        name: f"{sum(a != b for a, b in zip(usual, found, strict=True))} of {len(usual)}"
        for name, found in others.items()
    }


def repeatability() -> None:
    import onnxruntime

    lines = score("text", data_file("corpora/ljspeech/dev.txt")).splitlines(keepends=True)
    with tempfile.TemporaryDirectory() as folder:
        file, lowest = Path(folder, "text"), Path(folder, "lowest")
        file.write_text("".join(lines[:_SENTENCES]), "utf-8")
        install = "-m", "pip", "install", "-q", "--no-deps", "--target", str(lowest), _LOWEST
        subprocess.run([sys.executable, *install], check=True)
        columns = [_differences(network, file, lowest) for network in _NETWORKS]
    print_table(
        [
            f"Results that differ from batches on ONNX Runtime {onnxruntime.__version__}",
            *(f"`{network}`" for network in _NETWORKS),
        ],
        ([name, *(column[name] for column in columns)] for name in columns[0]),
    )
