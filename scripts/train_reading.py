"""Fit the weights of rules/reading.ranking afresh: python scripts/train_reading.py [OUTPUT]

The constraints are those that the file defines. They were chosen on the training splits.
"""

import sys
from pathlib import Path

from shared_data import data_file

from prosody_tree import TrainedModel, train
from prosody_tree.cli.terminal import progress

READING = Path(__file__).parents[1] / "rules/reading.ranking"
CORPORA = "libritts", "ljspeech"
_CREDIT = """\
# Where readers of English pause: a MaxEnt grammar. scripts/train_reading.py fits it, and
# prosody_tree/data/README.md credits the corpora and gives their licences.
"""


def fit_reading(output: Path) -> TrainedModel:
    corpora = [data_file(f"corpora/{name}/train.txt") for name in CORPORA]
    fitted = train("optimality", corpora, output, constraints=READING, progress=progress)
    output.write_text(_CREDIT + output.read_text("utf-8"), "utf-8")
    return fitted


if __name__ == "__main__":
    print(fit_reading(Path(sys.argv[1]) if sys.argv[1:] else READING))
