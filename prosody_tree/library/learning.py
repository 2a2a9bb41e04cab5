"""Reasoning from data to a grammar: rankings and typologies."""

import os
from collections.abc import Iterable, Mapping, Sequence

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.files import StrPath
from prosody_tree.base.language import load_language
from prosody_tree.formats.inputs import open_file
from prosody_tree.formats.source import Source
from prosody_tree.phonology.grammars import Hierarchy, Typology
from prosody_tree.pipeline import grammars
from prosody_tree.text.decoding import split_lines

#: The content of a file, or a `Path`, or a list with an item for each line.
Data = StrPath | Iterable[object]


def rank(
    data: Data,
    constraints: StrPath | Sequence[str] | None = None,
    *,
    gen: str | Iterable[str] | None = None,
    lang: str | None = None,
    parser: str | None = None,
    leaning: bool | None = None,
    clauses: str | Iterable[str] | None = None,
) -> Hierarchy:
    """Find the rankings under which attested forms beat all of GEN, or why there is none.

    `data` is a `Path`, the text of such a file, or pairs of a tree and its form.

    >>> found = rank([("[S [NP cats] [VP purr]]", "cats | purr")], "bin-min, match-xp")
    >>> [str(dominance) for dominance in found.needed]
    ['match-xp >> bin-min']
    """
    options = {"ranking": constraints, "gen": gen, "lang": lang, "parser": parser}
    return grammars.hierarchy(
        *_lines(data, lang), options | {"leaning": leaning, "clauses": clauses}
    )


def typology(
    trees: Data | None = None,
    constraints: StrPath | Sequence[str] | None = None,
    *,
    words: int | None = None,
    gen: str | Iterable[str] | None = None,
    lang: str | None = None,
    parser: str | None = None,
    leaning: bool | None = None,
    clauses: str | Iterable[str] | None = None,
) -> Typology:
    """Find every language that the constraints predict for some trees.

    `trees` is a `Path`, the text of such a file, or a list. `words` makes every shape instead.

    >>> len(typology(constraints="match-xp, bin-min", words=3).languages)
    2
    """
    options = {"ranking": constraints, "gen": gen, "lang": lang, "parser": parser}
    every = options | {"leaning": leaning, "clauses": clauses}
    if trees is not None and words is None:
        return grammars.typology(*_lines(trees, lang), every)
    if words is not None and trees is None:
        return grammars.typology_of_shapes(words, every)
    raise ProsodyError("give either trees or a number of words")


def _lines(data: Data, lang: str | None) -> tuple[list[str], str]:
    """Return the lines of an input, and its name."""
    if isinstance(data, str):
        if os.path.isfile(data):  # noqa: PTH113 (Path.is_file raises on a long text)
            raise ProsodyError(f"to read the file {data}, give its name as a pathlib.Path")
        return split_lines(data), ""
    if isinstance(data, os.PathLike):
        source = Source(os.fspath(data), load_language(lang or "en"))
        return list(open_file(source).lines), source.name
    if not isinstance(data, Iterable):
        raise ProsodyError("the data must be a string, a Path or a list")
    return list(map(_line, data.items() if isinstance(data, Mapping) else data)), ""


def _line(item: object) -> str:
    """An `nltk.Tree` is a kind of list, but is one cell."""
    is_row = isinstance(item, tuple | list) and not hasattr(item, "label")
    cells = item if is_row and isinstance(item, Iterable) else [item]
    return "\t".join(" ".join(str(cell).split()) for cell in cells)
