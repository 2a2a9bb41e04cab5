"""Rebuild the bundled `roberta` model: python scripts/train_roberta.py

It needs the extras `roberta` and `train`, and takes about a quarter of an hour on one core.
"""

from shared_data import data_file

from prosody_tree.base.resources import MODELS
from prosody_tree.cli import main

CORPORA = "libritts/train.txt", "ljspeech/train.txt"
# Chosen on the dev splits, where one corpus would like it lower and the other higher.
CUT_OFF = "0.36"

if __name__ == "__main__":
    corpora = [str(data_file(f"corpora/{corpus}")) for corpus in CORPORA]
    output = str(MODELS / "en-roberta.model")
    main(["train", "roberta", *corpora, "--afresh", "--cut-off", CUT_OFF, "-o", output])
