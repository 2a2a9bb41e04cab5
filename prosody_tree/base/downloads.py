"""Gets a large pretrained model from Hugging Face. No other module uses the network."""

import hashlib
import sys
from collections.abc import Mapping, Sequence
from fnmatch import fnmatch
from itertools import chain
from pathlib import Path
from typing import Any

from prosody_tree.base.errors import Place, ProsodyError, import_extra


def model_folder(name: str, needed: Sequence[Sequence[str]], optional: str, extra: str) -> Path:
    """Return the folder of a model, which is downloaded if it is neither a folder nor cached.

    Each entry of `needed` lists the names that one file may have, with the preferred one first.
    Other files are fetched if they match the pattern `optional`. `extra` is the one to install.
    """
    if Path(name).is_dir():
        return Path(name)
    if folder := cached_folder(name, needed, extra):
        return folder
    hub = import_extra("huggingface_hub", extra)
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


def cached_folder(name: str, needed: Sequence[Sequence[str]], extra: str) -> Path | None:
    """Return the folder of a model that has been downloaded, or None. This uses no network."""
    hub = import_extra("huggingface_hub", extra)
    try:  # file by file, since the hub takes a snapshot that lacks any file to be unfinished
        paths = {file: hub.try_to_load_from_cache(name, file) for file in chain(*needed)}
    except ValueError:
        raise ProsodyError(f"{name!r} is neither a folder nor the name of a model") from None
    cached = {file: Path(path) for file, path in paths.items() if isinstance(path, str)}
    if any(cached.keys().isdisjoint(names) for names in needed):
        return None
    file, path = cached.popitem()
    return path.parents[file.count("/")]


def check_hashes(folder: Path, hashes: Mapping[str, str], name: str) -> None:
    """Raise an error unless a folder has the very files of the model `name` that we trained with.

    `hashes` has the SHA-256 of each file.
    """
    for file, expected in hashes.items():
        place = Place(str(folder / file))
        try:
            with (folder / file).open("rb") as content:
                found = hashlib.file_digest(content, "sha256").hexdigest()
        except OSError as error:
            raise ProsodyError(
                f"cannot read this file of {name}: {error.strerror}", place
            ) from None
        if found != expected:
            raise ProsodyError(
                f"this file is damaged, or is not the one from {name} that we trained with "
                f"(its SHA-256 starts {found[:8]}, not {expected[:8]}). Download the model afresh",
                place,
            )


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
