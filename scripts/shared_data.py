"""Where the scripts find the corpora and treebanks, which are not part of this repository."""

import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path

from prosody_tree.base.language import load_language
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.gold_file import GoldFile
from prosody_tree.formats.source import Source

DATA = Path(os.environ.get("PROSODY_TREE_DATA", Path(__file__).resolve().parents[2] / "shared"))


def data_file(name: str) -> Path:
    if not (DATA / name).exists():
        sys.exit(f"{DATA / name} is missing; set PROSODY_TREE_DATA to the data folder")
    return DATA / name


def treebank(name: str, lang: str) -> list[Sentence]:
    return GoldFile(Source(str(data_file(name)), load_language(lang))).sentences()


def score(*arguments: object, given: str | None = None, tool: str = "score") -> str:
    """Run one of the data folder's scorers, which share no code with the product."""
    command = [sys.executable, str(data_file(f"tools/{tool}")), *map(str, arguments)]
    return subprocess.run(
        command, input=given, stdout=subprocess.PIPE, encoding="utf-8", check=True
    ).stdout


def print_table(headings: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    for row in chain([headings, ["---"] * len(headings)], rows):
        cells = (f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)
    print()
