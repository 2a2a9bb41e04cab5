"""Which of a folder's files are read."""

from pathlib import Path

from prosody_tree.base.errors import Place, ProsodyError, some, warn
from prosody_tree.formats.detection import EXTENSIONS, MARKDOWN, TABLES, detect
from prosody_tree.formats.source import Source
from prosody_tree.text.decoding import read_lines

#: A program may write each recording in several formats, so only the first of these is read.
_TIMED = (".textgrid", ".json", ".ctm", ".csv", ".tsv")
_MFA_REPORT = "alignment_analysis.csv"


def files_in(source: Source, encoding: str | None) -> list[Path]:
    """Return a folder's recordings, at any depth, or else its other files that we can read."""
    known = {*EXTENSIONS, *MARKDOWN, *TABLES, ".txt", ".lab"}
    others = (path for path in _visible(Path(source.name)) if path.suffix.lower() in known)
    if not (found := recordings_in(source, encoding) or list(others)):
        cause = "this folder has no TextGrid, and no file of text or of word timings"
        raise ProsodyError(cause, source.at(0))
    return found


def recordings_in(source: Source, encoding: str | None) -> list[Path]:
    """Return a folder's files of timed words, all of one kind."""

    def is_timed(path: Path) -> bool:
        if path.suffix.lower() in (".textgrid", ".ctm"):
            return True
        lines = read_lines(path, source.language.code_page, encoding)
        try:
            return detect(lines, Source(str(path), source.language))[0] == "timings"
        except ProsodyError:  # it is no text
            return False

    paths = [path for path in _visible(Path(source.name)) if path.suffix.lower() in _TIMED]
    for kind in _TIMED:
        if found := [path for path in paths if path.suffix.lower() == kind and is_timed(path)]:
            names = {path.with_suffix("") for path in found}
            others = (p for p in paths if p.with_suffix("") not in names and p.name != _MFA_REPORT)
            if left := [p.name for p in others if p.suffix.lower() == kind or is_timed(p)]:
                cause = f"only the timed words in {found[0].suffix} files are read, and not"
                warn(f"{cause} {some(left, 4)}", Place(source.name))
            return found
    return []


def _visible(folder: Path) -> list[Path]:
    return sorted(
        path
        for path in folder.rglob("*")
        if path.is_file() and not any(part[0] == "." for part in path.relative_to(folder).parts)
    )
