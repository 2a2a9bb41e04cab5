"""Finds the files of the pretrained RoBERTa encoder, and downloads them on first use.

This module is quick to import, so a declaration can use it.
"""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

from prosody_tree.base.downloads import cached_folder, check_hashes, model_folder
from prosody_tree.base.errors import Place, ProsodyError

NAME, EXTRA = "FacebookAI/roberta-base", "roberta"
WEIGHTS, TOKENISER = "model.safetensors", "tokenizer.json"
#: The SHA-256 of each file. What we trained would give wrong results with any other.
_HASHES = {
    WEIGHTS: "5bde1d28afb363d0103324efeb5afc8b2b397fe5e04beabb9b1ef355255ade81",
    TOKENISER: "847bbeab6174d66a88898f729d52fa8d355fafe1bea101cf960dd404581df70e",
}
_NEEDED = [[file] for file in _HASHES]


def roberta_folder(folder: str | None = None) -> Path:
    """Return the folder that has the encoder's files: the user's, or else that of the download."""
    if folder is not None and not Path(folder).is_dir():
        cause = f"this is not a folder. Give one that has {WEIGHTS} and {TOKENISER} from {NAME}"
        raise ProsodyError(cause, Place(folder))
    return _checked(model_folder(folder or NAME, _NEEDED, "", EXTRA).resolve())


@cache
def _checked(folder: Path) -> Path:
    """Return a folder, having checked its files once."""
    check_hashes(folder, _HASHES, NAME)
    return folder


def is_downloaded() -> bool:
    """Return whether the encoder can run with no download: its extra and its files are here."""
    has_extra = all(map(find_spec, ("huggingface_hub", "tokenizers")))
    return has_extra and cached_folder(NAME, _NEEDED, EXTRA) is not None
