"""Rebuild the bundled break models: python scripts/train_models.py [template] [cart] [boosted]"""

import sys

from shared_data import data_file

from prosody_tree.base.resources import MODELS
from prosody_tree.cli import main

ENGLISH = ["libritts/train.txt", "ljspeech/train.txt"]
BUNDLED = {
    "template": ("cs", ["parczech/train.conllu"]),
    "cart": ("en", ENGLISH),
    "boosted": ("en", ENGLISH),
}

# Chosen on the dev splits, where one corpus would like it lower and the other higher.
SETTINGS = {"boosted": ["--cut-off", "0.34"]}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= BUNDLED.keys():
        sys.exit(__doc__)
    for model in sys.argv[1:] or BUNDLED:
        lang, names = BUNDLED[model]
        corpora = [str(data_file(f"corpora/{name}")) for name in names]
        output = str(MODELS / f"{lang}-{model}.model")
        main(
            ["train", model, *corpora, "--lang", lang, "-o", output, *SETTINGS.get(model, [])],
            standalone_mode=False,
        )
