"""Rebuild the bundled break models: python scripts/train_models.py [NAME]..., such as en-cart

The models learn from tagged text, so run `train_taggers.py` first if the taggers have changed.
"""

import sys

from shared_data import data_file

from prosody_tree.base.resources import MODELS
from prosody_tree.cli import main

ENGLISH = ["libritts/train.txt", "ljspeech/train.txt"]
CZECH = ["parczech/train.conllu"]
MANDARIN = ["aishell3/train.txt", "aishell3/train.prosody.txt"]
BUNDLED = {
    "cs-template": CZECH,
    "cs-boosted": ["parczech/train.txt"],
    "en-cart": ENGLISH,
    "en-boosted": ENGLISH,
    "zh-cart": MANDARIN,
    "zh-boosted": MANDARIN,
}

SETTINGS = {
    # Chosen on the dev splits, where one corpus would like it lower and the other higher.
    "en-boosted": ["--cut-off", "0.34"],
    # Chosen on the dev splits of AISHELL-3 and DataBaker. No model learns from DataBaker.
    "zh-cart": ["--by-stretch", "--no-history", "--break-weight", "5", "--leaf-size", "200"],
    "zh-boosted": ["--by-stretch", "--trees", "50"],
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= BUNDLED.keys():
        sys.exit(f"{__doc__}\nModels: {', '.join(BUNDLED)}")
    for name in sys.argv[1:] or BUNDLED:
        lang, model = name.split("-")
        corpora = [str(data_file(f"corpora/{corpus}")) for corpus in BUNDLED[name]]
        output = str(MODELS / f"{name}.model")
        main(
            ["train", model, *corpora, "--lang", lang, "-o", output, *SETTINGS.get(name, [])],
            standalone_mode=False,
        )
