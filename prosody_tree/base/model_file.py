"""Reads and writes model files, which hold everything that is trained.

A model file is a ZIP archive: `model.json` describes it, and the other members hold what was
learned, as JSON or in the learner's own plain format. Nothing in it is ever executed.
"""

import json
import lzma
import os
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.files import StrPath, atomic_write

FORMAT = "prosody-tree model"
#: Version 2 added the setting `by_stretch`, which a reader of version 1 would not heed.
VERSION = 2
_HEADER = "model.json"
_UNPACKED = ".bin"  # such a member hardly shrinks, and inflating it would slow every start
_MAX_BYTES = 256 * 2**20
_UNREADABLE = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError),
    *(ArithmeticError, AttributeError, LookupError, TypeError, ValueError),
)


@dataclass(frozen=True)
class ModelFile:
    """A model file in memory: its header, its members, and the `source` that it was read from."""

    kind: str
    language: str
    training_data: list[str]
    settings: dict[str, Any]
    members: Mapping[str, bytes] = field(repr=False)
    source: str = ""

    @classmethod
    def load(cls, path: StrPath, only: str = "") -> "ModelFile":
        """Read a model file, or raise an error that says why this release cannot open it.

        If `only` names a member of the archive, no other member is read.
        """
        source = os.fspath(path)
        if source.endswith(".ranking"):
            raise ProsodyError(
                "this is a ranking, not a model file; give it with --ranking", Place(source)
            )
        try:
            with reporting_damage(source), zipfile.ZipFile(path) as archive:
                if sum(member.file_size for member in archive.infolist()) > _MAX_BYTES:
                    raise ValueError(f"it unpacks to over {_MAX_BYTES >> 20} MB")
                names = [_HEADER, only] if only else archive.namelist()
                members = {name: archive.read(name) for name in names}
                header = json.loads(members.pop(_HEADER))
                if header["format"] != FORMAT:
                    raise ValueError("it is of another format")
                if header["version"] not in range(1, VERSION + 1):
                    raise ProsodyError(
                        f"this model file has format version {header['version']}, and this "
                        f"release reads versions up to {VERSION}; upgrade prosody-tree",
                        Place(source),
                    )
                kind, language = str(header["kind"]), str(header["language"])
                data, settings = list(header["training_data"]), dict(header["settings"])
                return cls(kind, language, data, settings, members, source)
        except OSError as error:
            raise ProsodyError(f"cannot read the model: {error.strerror}", Place(source)) from None

    def save(self, path: StrPath) -> None:
        """Write the model file, whole or not at all. The same model always gives the same bytes."""
        header = {
            "format": FORMAT,
            "version": VERSION,
            "kind": self.kind,
            "language": self.language,
            "training_data": self.training_data,
            "settings": self.settings,
        }
        members = {_HEADER: json.dumps(header, indent=2).encode(), **self.members}
        with atomic_write(path) as file, zipfile.ZipFile(file, "w") as archive:
            for name, content in members.items():
                # ZipInfo's fixed date keeps the same model the same bytes.
                packing = zipfile.ZIP_STORED if name.endswith(_UNPACKED) else zipfile.ZIP_DEFLATED
                archive.writestr(zipfile.ZipInfo(name), content, packing)

    def json(self, member: str) -> Any:
        """Return a member of the model file, parsed as JSON.

        Call it within `reporting_damage`, which reports a missing or damaged member.
        """
        return json.loads(self.members[member])


def as_member(value: object) -> bytes:
    """Return a value as compact JSON with sorted keys, so that training is repeatable."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), sort_keys=True).encode()


@contextmanager
def reporting_damage(source: str) -> Iterator[None]:
    """Turn any exception in a `with` block into an error that says the model file is damaged."""
    try:
        yield
    except _UNREADABLE as error:
        detail = f"{error} is missing" if isinstance(error, KeyError) else error
        cause = f"this is not a prosody-tree model file, or it is damaged ({detail})"
        raise ProsodyError(cause, Place(source)) from None


def model_name(path: StrPath) -> str:
    """Return a model file's name with a checksum of its content, such as `en-parser.1f2e3d4c`."""
    with zipfile.ZipFile(path) as archive:
        checksums = sorted((member.filename, member.CRC) for member in archive.infolist())
    return f"{Path(path).stem}.{zlib.crc32(as_member(checksums)):08x}"
