"""Chooses a reader for an input, and runs it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path

from prosody_tree.base.errors import Place, ProsodyError, or_raise, unknown, warn
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats import (
    appendix,
    conllu,
    listing,
    mandarin,
    markdown,
    marked,
    markup,
    plain,
    spreadsheet,
    tagged,
)
from prosody_tree.formats.detection import EXTENSIONS, MARKDOWN, TABLES, detect
from prosody_tree.formats.json_lines import reader as json_lines
from prosody_tree.formats.ptb import corenlp
from prosody_tree.formats.ptb import reader as ptb
from prosody_tree.formats.source import Reader, Record, Source
from prosody_tree.formats.subtitles import reader as subtitles
from prosody_tree.formats.surroundings import without_fences, without_surroundings
from prosody_tree.formats.textgrid import reader as textgrid
from prosody_tree.text.characters import is_han, letters
from prosody_tree.text.decoding import read_lines

#: The formats that carry a phrasing of their own.
GOLD_READERS: dict[str, Reader] = {
    "conllu": conllu.read,
    "json": json_lines.read,
    "textgrid": textgrid.read,
    "marked": marked.read,
    "appendix": appendix.read,
    "mandarin": mandarin.read,
    "table": spreadsheet.read,
    "list": listing.read,
}
_IN_ROWS = ("marked", "mandarin", "table", "list")
READERS: dict[str, Reader] = {
    "text": plain.read_prose,
    "lines": plain.read_lines,
    "tagged": tagged.read,
    "ptb": ptb.read,
    "corenlp": corenlp.read,
    "markdown": markdown.read,
    "subtitles": subtitles.read,
    **GOLD_READERS,
}


def read(lines: Iterable[str], source: Source, form: str | None = None) -> Iterator[Record]:
    """Yield each record of an input, or the error that stands for it."""
    if form is None:
        form, lines = detect(lines, source)
        if form in ("text", "table", "list"):
            lines = markup.watched(lines, source, is_prose=form == "text")
    if form not in READERS:
        raise ProsodyError(unknown("format", form, READERS))
    if source.tiers and form != "textgrid":
        raise ProsodyError("--tier applies only to TextGrids", source.at(0))
    if source.column and form != "table":
        raise ProsodyError(f"--column applies only to tables, and this is {form}", source.at(0))
    for number, record in enumerate(READERS[form](lines, source)):
        if number == 0 and isinstance(record, Sentence):
            _check_script(record, source.language)
        yield record


def _check_script(sentence: Sentence, language: Language) -> None:
    if language.is_neutral or not language.spaced:
        return
    if language.code == "en" and (sentence.constituents is not None or sentence.record):
        return  # `syntax/identification.py` speaks of a tree or a treebank
    sample = letters(sentence.text[:200])
    if sum(map(is_han, sample)) > len(sample) / 2:
        warn("this looks like Chinese; if so, add --lang zh", sentence.place)


def read_file(
    source: Source, form: str | None = None, encoding: str | None = None
) -> Iterator[Record]:
    """Yield the records of a file as it is read. Format and encoding default to detected.

    In a folder, a sentence with no id of its own is named after its file: `s01/a`, `s01/a-2`.
    """
    if not (folder := Path(source.name)).is_dir():
        yield from read(read_lines(source.name, source.language.code_page, encoding), source, form)
        return
    for path in files_in(folder):
        stem = path.relative_to(folder).with_suffix("").as_posix()
        for number, record in enumerate(
            read_file(replace(source, name=str(path)), form, encoding), 1
        ):
            name = stem if number == 1 else f"{stem}-{number}"
            yield replace(record, id=record.id or name) if isinstance(record, Sentence) else record


def files_in(folder: Path) -> list[Path]:
    """Return a folder's TextGrids, at any depth, or else its other files that we can read."""
    paths = sorted(
        path
        for path in folder.rglob("*")
        if path.is_file() and not any(part[0] == "." for part in path.relative_to(folder).parts)
    )
    grids = [path for path in paths if path.suffix.lower() == ".textgrid"]
    known = {*EXTENSIONS, *MARKDOWN, *TABLES, ".txt", ".lab"}
    if not (found := grids or [path for path in paths if path.suffix.lower() in known]):
        raise ProsodyError("this folder has no TextGrid, and no file of text", Place(str(folder)))
    return found


class GoldFile:
    """A file that carries a phrasing of its own, or a folder of TextGrids.

    It is read once, so it may be a pipe.
    """

    def __init__(
        self, source: Source, form: str | None = None, encoding: str | None = None
    ) -> None:
        self.source = source = replace(source, gold=True)
        names = [source.name]
        if (folder := Path(source.name)).is_dir():
            names = [str(path) for path in files_in(folder) if path.suffix.lower() == ".textgrid"]
            form = form or "textgrid"
        self._files = {
            name: list(read_lines(name, source.language.code_page, encoding)) for name in names
        }
        if source.name in self._files:
            lines = without_fences(self._files[source.name], source)
            if (form or detect(lines, source)[0]) in _IN_ROWS:
                lines = without_surroundings(lines, source)
            self._files[source.name] = lines
        self.format = form or detect(self._files[source.name], source)[0]

    @property
    def names(self) -> list[str]:
        """The path of each file."""
        return list(self._files)

    @property
    def lines(self) -> list[str]:
        """The text of a single file; nothing for a folder."""
        return self._files.get(self.source.name, [])

    def check_pauses(self) -> None:
        """Refuse pause lengths that are out of order, or that this format has no use for."""
        if (pauses := self.source.pauses) and self.format != "textgrid":
            raise ProsodyError("--pauses applies only to TextGrids", self.source.at(0))
        if pauses and pauses[0] > pauses[1]:
            raise ProsodyError("--pauses takes the shorter pause first")

    def sentences(self, system_lines: bool = False) -> list[Sentence]:
        """Return the sentences with their marks. Any fault stops it: figures must be whole."""
        sources = (replace(self.source, name=n, system_lines=system_lines) for n in self._files)
        return _without_titles(list(chain.from_iterable(map(self.sentences_of, sources))))

    def sentences_of(self, source: Source) -> list[Sentence]:
        """Return the sentences of one of the files, read with settings of its own."""
        records = read(self._files[source.name], source, self.format)
        return list(or_raise(json_lines.as_sentences(records, source.language)))


def _without_titles(sentences: list[Sentence]) -> list[Sentence]:
    """In a file of sentences with ids, what stands above the first and has no marks is a title."""
    first = next((k for k, sentence in enumerate(sentences) if sentence.id or sentence.marks), 0)
    if not all(sentence.id for sentence in sentences[first:]):
        return sentences
    for title in sentences[:first]:
        warn("this line has no id and no marks, so it is passed over as a title", title.place)
    return sentences[first:]
