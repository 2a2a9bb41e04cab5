"""Rebuild a parser: python scripts/train_parser.py neural|roberta CHECKPOINT [ENCODER_FOLDER]

CHECKPOINT is written after each epoch, and a run that was stopped goes on from it. The encoder is
all-MiniLM-L6-v2 for `neural` and roberta-base for `roberta`. It is downloaded, unless
ENCODER_FOLDER holds its `model.safetensors` and `tokenizer.json`. The script needs the extras
`train` and `roberta`, and takes about two hours on one core.
"""

import sys
from pathlib import Path

import torch
from parser_training import export, minilm, roberta, schedule
from parser_training.learner import Learner

from prosody_tree import ProsodyError
from prosody_tree.base.language import load_language
from prosody_tree.syntax import roberta_parser
from prosody_tree.syntax.neural import parser as neural_parser

#: For each parser: how its encoder is loaded, its schedule, its export, and its model's path.
PARSERS = {
    "neural": (minilm.load, minilm.SCHEDULE, export.neural_model, neural_parser.model_path),
    "roberta": (roberta.load, roberta.SCHEDULE, export.roberta_model, roberta_parser.model_path),
}


def main(parser: str, checkpoint: str, encoder_folder: str | None = None) -> None:
    load, its_schedule, model_of, path_for = PARSERS[parser]
    torch.manual_seed(0)
    pretrained, data = load(encoder_folder), schedule.read_data()
    learner = Learner(pretrained, data.trees + data.craft + data.unparsed)
    schedule.train(learner, data, its_schedule, Path(checkpoint))
    path = path_for(load_language("en"))
    model_of(learner).save(path)
    print(f"{path.name}: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4) or sys.argv[1] not in PARSERS:
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except ProsodyError as error:
        sys.exit(str(error))
