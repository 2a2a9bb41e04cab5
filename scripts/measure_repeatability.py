"""Benchmark: whether a sentence gets the same parse however it is run."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from shared_data import data_file, print_table, score

_PARSE = [sys.executable, "-m", "prosody_tree", "phrase", "--from", "lines", "--to", "ptb"]
#: The lowest that pyproject.toml allows.
_LOWEST = "onnxruntime==1.19.0"
_SENTENCES = 400


def _parses(
    *options: object, piped: str | None = None, first_on_path: Path | None = None
) -> list[str]:
    paths = filter(None, (first_on_path, os.environ.get("PYTHONPATH")))
    return subprocess.run(
        [*_PARSE, *map(str, options)],
        input=piped,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, paths))},
        stdout=subprocess.PIPE,
        encoding="utf-8",
        check=True,
    ).stdout.splitlines()


def repeatability() -> None:
    import onnxruntime

    lines = score("text", data_file("corpora/ljspeech/dev.txt")).splitlines(keepends=True)
    text = "".join(lines[:_SENTENCES])
    with tempfile.TemporaryDirectory() as folder:
        file, lowest = Path(folder, "text"), Path(folder, "lowest")
        file.write_text(text, "utf-8")
        install = "-m", "pip", "install", "-q", "--no-deps", "--target", str(lowest), _LOWEST
        subprocess.run([sys.executable, *install], check=True)
        usual = _parses("-i", file, "--jobs", 1)
        others = {
            f"`{_LOWEST}`": _parses("-i", file, "--jobs", 1, first_on_path=lowest),
            "A sentence at a time, from a pipe": _parses(piped=text),
            "`--jobs 2`": _parses("-i", file, "--jobs", 2),
        }
    print_table(
        [f"Against batches on ONNX Runtime {onnxruntime.__version__}", "Parses that differ"],
        (
            [name, f"{sum(a != b for a, b in zip(usual, found, strict=True))} of {len(usual)}"]
            for name, found in others.items()
        ),
    )
