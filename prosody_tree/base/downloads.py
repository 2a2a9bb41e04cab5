"""Gets a large pretrained model from Hugging Face. No other module uses the network."""

import sys
from collections.abc import Sequence
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

from prosody_tree.base.errors import ProsodyError, import_extra


def model_folder(name: str, needed: Sequence[Sequence[str]], optional: str, extra: str) -> Path:
    """Return the folder of a model, which is downloaded if it is neither a folder nor cached.

    Each entry of `needed` lists the names that one file may have, with the preferred one first.
    Other files are fetched if they match the pattern `optional`. `extra` is the one to install.
    """
    if Path(name).is_dir():
        return Path(name)
    hub = import_extra("huggingface_hub", extra)
    try:
        folder = Path(hub.snapshot_download(name, local_files_only=True))
        if all(any((folder / file).exists() for file in names) for names in needed):
            return folder
    except OSError:
        pass  # it is not cached
    except ValueError:
        raise ProsodyError(f"{name!r} is neither a folder nor the name of a model") from None
    try:
        return _download(hub, name, needed, optional)
    except ProsodyError:
        raise
    except Exception as error:  # the hub's errors come from several HTTP libraries
        reason = str(error).strip().partition("\n")[0]
        raise ProsodyError(
            f"cannot download {name} from Hugging Face ({reason}). Check the name and the "
            "connection, or give a folder that has the model"
        ) from None


def _download(hub: Any, name: str, needed: Sequence[Sequence[str]], optional: str) -> Path:
    """Say what will be downloaded and how large it is, and then download it."""
    offered = [file.rfilename for file in hub.model_info(name).siblings]
    files = {file for file in offered if "/" not in file and fnmatch(file, optional)}
    for names in needed:
        if not (present := [file for file in names if file in offered]):
            raise ProsodyError(f"{name} is not a model of the right kind: it has no {names[0]}")
        files.add(present[0])
    size = sum(hub.get_hf_file_metadata(hub.hf_hub_url(name, file)).size or 0 for file in files)
    print(f"Downloading {name} from Hugging Face, once: {size / 1e6:,.0f} MB", file=sys.stderr)
    return Path(hub.snapshot_download(name, allow_patterns=sorted(files)))
