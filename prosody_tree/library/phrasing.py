"""Phrasing texts, making their tableaux, and writing either out."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from prosody_tree.base.errors import ProsodyError, or_raise
from prosody_tree.base.files import StrPath, size_of
from prosody_tree.base.language import load_language
from prosody_tree.formats import readers
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.tableaux import grammar_writers
from prosody_tree.formats.tableaux import tableau_writers as tableau_formats
from prosody_tree.formats.tables import juncture_csv
from prosody_tree.formats.trees.nltk_trees import parsed_sentence
from prosody_tree.formats.writers import writer
from prosody_tree.library.arguments import one_or_more, source_of
from prosody_tree.phonology.grammars import Hierarchy, Typology
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.phonology.tableau import Tableau
from prosody_tree.pipeline.options import Options
from prosody_tree.pipeline.stream import Stream
from prosody_tree.pipeline.tableaux import tableaux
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


class Tableaux(tuple[Tableau, ...]):
    """The tableau of each sentence of a text. `str()` gives them as text.

    >>> tableau("Cats purr. Dogs bark.", "star-phi", top=1).records()[1]["candidate"]
    '{(Dogs bark)}'
    """

    def records(self) -> list[dict[str, object]]:
        """Return a row for each candidate, ready for `pandas.DataFrame`."""
        return list(tableau_formats.records(self))

    def __str__(self) -> str:
        return "\n\n".join(map(str, self))

    def _repr_html_(self) -> str:
        """Show the tables in Jupyter."""
        return "".join(map(tableau_formats.as_html, self))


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
    ) -> None:
        options = Options.of(
            lang=lang,
            model=model,
            model_file=model_file,
            rules=rules or None,
            rules_text=rules_text,
            without=without,
            rate=rate,
            threshold=threshold,
            functors=functors,
            word_limits=word_limits,
            ranking=ranking,
            break_at_punctuation=break_at_punctuation,
            parser=parser,
            parser_model=parser_model,
            gen=gen,
            candidate=candidate,
            leaning=leaning,
            clauses=clauses,
        )
        self._stream = Stream(options)

    @property
    def rule_names(self) -> tuple[str, ...]:
        """The barriers, weights, rules and named cut-offs in force; none for other models."""
        return tuple(self._stream.declaration.rule_names(self._stream.model))

    def phrase(self, text: Any, *, format: str | None = None) -> Phrasings:
        """Phrase a string in any input format, or a parse given as an `nltk.Tree`."""
        return Phrasings(or_raise(self._stream.run(records_of(text, self._stream, format))))

    def phrase_file(
        self,
        path: StrPath,
        *,
        format: str | None = None,
        encoding: str | None = None,
        tier: str | Iterable[str] = (),
        column: str | int | None = None,
    ) -> Iterator[Phrasing]:
        """Yield the phrasing of each sentence of a file or a folder, as it is read.

        `tier` names the tiers or speakers of timed words to read; the default is every speaker.
        `column` is the heading of a table's sentences, or their column's number from 1.
        """
        source = source_of(path, self._stream.language, encoding, tier, column)
        records = readers.read_file(source, format)
        return or_raise(self._stream.run(self._stream.watched(records), size_of(path) is None))


def records_of(text: Any, stream: Stream, form: str | None) -> Iterable[Record]:
    """Read a string in any input format, or an `nltk.Tree`."""
    if isinstance(text, str):
        return stream.watched(readers.read(split_lines(text), Source("", stream.language), form))
    if form is not None:
        raise ProsodyError("a format applies only to a string")
    return stream.watched([parsed_sentence(text, stream.language)])


def stream_of(phraser: Phraser) -> Stream:
    """Return the stream behind a phraser, for the rest of the library."""
    return phraser._stream


def phrase(text: Any, *, format: str | None = None, **options: Any) -> Phrasings:
    """Phrase a string or an `nltk.Tree`. The options are those of `Phraser`.

    >>> print(phrase("The ferry from the island was late.", rules="bf1990"))
    The ferry ! from the island | was ! late.
    """
    return Phraser(**options).phrase(text, format=format)


def tableau(
    text: Any,
    ranking: StrPath | Sequence[str] | None = None,
    *,
    candidates: str | Iterable[str] = (),
    top: int | None = None,
    contenders: bool = False,
    phrasings: bool = False,
    gen: str | Iterable[str] | None = None,
    format: str | None = None,
    lang: str | None = None,
    parser: str | None = None,
    parser_model: StrPath | None = None,
    leaning: bool | None = None,
    clauses: str | Iterable[str] | None = None,
) -> Tableaux:
    """Return a tableau for each sentence of a string, or for an `nltk.Tree`.

    The ranking is a line, a list of names, a bundled name or a file. A tableau has the best `top`
    candidates, or just the `candidates` given, or the `contenders` that some ranking makes optimal.
    With weights, it can have the likeliest `phrasings`.

    >>> mine = ["{(cats purr)}", "{(cats) (purr)}"]
    >>> print(tableau("[S [NP cats] [VP purr]]", "bin-min >> match-xp", candidates=mine))
    [S [NP cats] [VP purr]]
                      | bin-min | match-xp
    ☞ {(cats purr)}   |         | (**)
      {(cats) (purr)} | *!*     |
    2 of 7 candidates, as given.
    """
    options: dict[str, Any] = {
        "ranking": ranking,
        "gen": gen,
        "lang": lang,
        "parser": parser,
        "parser_model": parser_model,
        "leaning": leaning,
        "clauses": clauses,
    }
    stream = Stream(Options.of(model="optimality", **options))
    typed = one_or_more(candidates)
    return Tableaux(
        or_raise(
            tableaux(stream, records_of(text, stream, format), top, typed, contenders, phrasings)
        )
    )


def dumps(
    phrasings: Phrasing | Tableau | Hierarchy | Typology | Iterable[Phrasing] | Iterable[Tableau],
    format: str = "marked",
    *,
    weakest: str | None = None,
    voice: str | None = None,
) -> str:
    """Write any result in one of the command line's formats, as a whole document.

    SSML takes the `weakest` strength to write, which is otherwise secondary, and a `voice`.

    >>> print(dumps(phrase("The ferry sank."), "brackets"), end="")
    (3 (φ (ω The ferry)) (φ (ω sank.)))
    """
    table_format = "text" if format == "marked" else format
    if isinstance(phrasings, Hierarchy | Typology):
        return grammar_writers.write(phrasings, table_format)
    items: list[Any] = [phrasings] if isinstance(phrasings, Phrasing | Tableau) else list(phrasings)
    if isinstance(phrasings, Tableaux) or (items and isinstance(items[0], Tableau)):
        return "".join(tableau_formats.write(items, table_format))
    language = analysis_of(items[0]).language if items else load_language("en")
    piece, document, _ = writer(format, weakest, voice)
    return "".join(document(map(piece, items), language))
