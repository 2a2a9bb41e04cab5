"""Where the scripts find the corpora and treebanks, which are not part of this repository."""

import os
import sys
from pathlib import Path

from prosody_tree.formats.reading import GoldFile
from prosody_tree.formats.source import Source
from prosody_tree.language import load_language
from prosody_tree.sentence import Sentence

DATA = Path(os.environ.get("PROSODY_TREE_DATA", Path(__file__).resolve().parents[2] / "shared"))


def data_file(name: str) -> Path:
    if not (DATA / name).exists():
        sys.exit(f"{DATA / name} is missing; set PROSODY_TREE_DATA to the data folder")
    return DATA / name


def treebank(name: str, lang: str) -> list[Sentence]:
    return GoldFile(Source(str(data_file(name)), load_language(lang))).sentences()
