"""Phrases texts and files: `phrase`, `Phraser`, and the `Phrasings` that they return."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from prosody_tree.base.errors import ProsodyError, or_raise
from prosody_tree.base.files import StrPath
from prosody_tree.formats import readers
from prosody_tree.formats.source import Record
from prosody_tree.formats.tables import juncture_csv
from prosody_tree.formats.trees.nltk_trees import parsed_sentence
from prosody_tree.library.tasks import InputFile, Task, build_stream, source_for
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.pipeline.stream import Stream
from prosody_tree.text.decoding import split_lines


class Phrasings(tuple[Phrasing, ...]):
    """The phrasing of each sentence of a text. `str()` gives them as marked text.

    >>> [phrasing.text for phrasing in phrase("It rained. We left.")]
    ['It rained.', 'We left.']
    """

    def records(self) -> list[dict[str, object]]:
        """Return a row for each juncture, ready for `pandas.DataFrame`."""
        return [
            {"sentence": phrasing.id or number, **record}
            for number, phrasing in enumerate(self, 1)
            for record in juncture_csv.records(phrasing)
        ]

    def __str__(self) -> str:
        return "\n".join(map(str, self))

    def _repr_html_(self) -> str:
        """Draw the trees in Jupyter."""
        pictures = (phrasing._repr_svg_() for phrasing in self)
        return "".join(f"<div>{svg[svg.index('<svg') :]}</div>" for svg in pictures)


class Phraser:
    """A model, ready to phrase any number of texts. It can be pickled, and shared by threads.

    The arguments are the command line's options. `rules_text` is the content of a rule file.

    >>> phraser = Phraser(model="threshold", threshold=5)
    >>> print(phraser.phrase("The old man from Leith sold the red boat."))
    The old man ! from Leith | sold ! the red boat.
    """

    def __init__(
        self,
        *,
        lang: str | None = None,
        model: str | None = None,
        model_file: StrPath | None = None,
        rules: StrPath | None = None,
        rules_text: str | None = None,
        without: Iterable[str] = (),
        rate: str | None = None,
        threshold: int | None = None,
        functors: str | None = None,
        word_limits: Sequence[int] | None = None,
        parser: str | None = None,
        parser_model: StrPath | None = None,
        ranking: StrPath | Sequence[str] | None = None,
        break_at_punctuation: bool | None = None,
        gen: str | Iterable[str] | None = None,
        candidate: str | None = None,
        leaning: bool | None = None,
        clauses: str | Iterable[str] | None = None,
        encoder: StrPath | None = None,
    ) -> None:
        options = {name: value for name, value in locals().items() if name != "self"}
        self._stream = build_stream(**options | {"rules": rules or None})

    @property
    def rule_names(self) -> tuple[str, ...]:
        """The names of the barriers, weights, rules and cut-offs that `without` can drop.

        It is empty for a model that has no rules.
        """
        return tuple(self._stream.declaration.rule_names(self._stream.model))

    def phrase(self, text: Any, *, format: str | None = None) -> Phrasings:
        """Phrase a string in any input format, or a parse given as an `nltk.Tree`."""
        task = Task(self._stream, records_of(text, self._stream, format))
        return Phrasings(or_raise(task.phrasings()))

    def phrase_file(
        self,
        path: StrPath,
        *,
        format: str | None = None,
        encoding: str | None = None,
        tier: str | Iterable[str] = (),
        column: str | int | None = None,
        sheet: str | int | None = None,
    ) -> Iterator[Phrasing]:
        """Yield the phrasing of each sentence of a file or a folder, as it is read.

        `tier` names the tiers or speakers of timed words to read; the default is every speaker.
        `column` is the heading of a table's sentences, or their column's number from 1.
        `sheet` is the name of a workbook's sheet, or its number from 1.
        """
        reading = {"encoding": encoding, "tier": tier, "column": column, "sheet": sheet}
        task = Task.of_files(self._stream, [InputFile.at(path)], format, **reading)
        return or_raise(task.phrasings())


def records_of(text: Any, stream: Stream, form: str | None, **reading: Any) -> Iterable[Record]:
    """Read the sentences of a string in any input format, or of an `nltk.Tree`.

    An item of the result is a `Sentence`, a saved `Phrasing` or an error. `form` names the format,
    and `reading` has keywords for `source_of`.
    """
    if isinstance(text, str):
        source = source_for(stream, **reading)
        return stream.watched(readers.read(split_lines(text), source, form))
    if form is not None:
        raise ProsodyError("a format applies only to a string")
    return stream.watched([parsed_sentence(text, stream.language)])


def stream_of(phraser: Phraser) -> Stream:
    """Return the `Stream` inside a phraser, which holds its model and its parser."""
    return phraser._stream


def phrase(text: Any, *, format: str | None = None, **options: Any) -> Phrasings:
    """Phrase a string or an `nltk.Tree`. The options are those of `Phraser`.

    >>> print(phrase("The ferry from the island was late.", rules="bf1990"))
    The ferry ! from the island | was ! late.
    """
    return Phraser(**options).phrase(text, format=format)
