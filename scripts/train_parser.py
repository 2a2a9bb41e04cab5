"""Rebuild the neural parser: python scripts/train_parser.py ENCODER_FOLDER CHECKPOINT

ENCODER_FOLDER holds `model.safetensors` and `tokenizer.json` of all-MiniLM-L6-v2. CHECKPOINT is
written after each epoch, and a run that was stopped goes on from it. It needs the extra `train`.
"""

import sys
from pathlib import Path

import torch
from parser_training import export, schedule
from parser_training.learner import Learner

from prosody_tree.base.resources import MODELS


def main(encoder_folder: Path, checkpoint: Path) -> None:
    torch.manual_seed(0)
    data = schedule.read_data()
    learner = Learner(encoder_folder, data.trees + data.craft + data.unparsed)
    schedule.train(learner, data, checkpoint)
    path = MODELS / "en-parser.model"
    export.model_file(learner).save(path)
    print(f"{path.name}: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*map(Path, sys.argv[1:]))
