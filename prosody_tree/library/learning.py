"""Reasons from data to a grammar: the public functions `rank` and `typology`."""

import io
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.files import StrPath
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.options import Option, Range
from prosody_tree.formats.tableaux import attested_forms, listed_tableaux
from prosody_tree.library.tableaux import either
from prosody_tree.library.tasks import InputFile
from prosody_tree.models.examples import Progress, no_progress
from prosody_tree.phonology.grammars import Hierarchy, Typology
from prosody_tree.pipeline import grammars
from prosody_tree.text.decoding import split_lines
from prosody_tree.text.marks import has_bars

#: The content of a file, or a `Path`, or a list with an item for each line.
Data = StrPath | Iterable[object]
Input = Data | InputFile
#: The options of `Phraser`, which must include `lang`, and any `encoding` and `sheet`.
Settings = Mapping[str, Any]
_NO_WORKBOOK = Message(Flag("sheet"), " applies only to a workbook")
WORDS = Option("words", "Use every shape of tree that has up to N words.", "N", numbers=Range(1, 5))


def rank(
    data: Data,
    constraints: StrPath | Sequence[str] | None = None,
    *,
    ranking: StrPath | Sequence[str] | None = None,
    gen: str | Iterable[str] | None = None,
    lang: str | None = None,
    parser: str | None = None,
    leaning: bool | None = None,
    clauses: str | Iterable[str] | None = None,
    sheet: str | int | None = None,
) -> Hierarchy:
    """Find the rankings under which attested forms beat all of GEN, or why there is none.

    `data` is a `Path`, the text of such a file, or pairs of a tree and its form. If the path is
    that of a workbook, `sheet` is the name of the sheet to read, or its number from 1. `ranking`
    is another name for `constraints`, and the order of either is ignored.

    >>> hierarchy = rank([("[S [NP cats] [VP purr]]", "cats | purr")], "bin-min, match-xp")
    >>> [str(dominance) for dominance in hierarchy.needed]
    ['match-xp >> bin-min']
    """
    ranking = either(ranking, constraints)
    options = {"ranking": ranking, "gen": gen, "lang": lang, "parser": parser, "sheet": sheet}
    return find_hierarchy(data, options | {"leaning": leaning, "clauses": clauses})


def typology(
    trees: Data | None = None,
    constraints: StrPath | Sequence[str] | None = None,
    *,
    ranking: StrPath | Sequence[str] | None = None,
    words: int | None = None,
    gen: str | Iterable[str] | None = None,
    lang: str | None = None,
    parser: str | None = None,
    leaning: bool | None = None,
    clauses: str | Iterable[str] | None = None,
    sheet: str | int | None = None,
) -> Typology:
    """Find every language that the constraints predict for some trees.

    `trees` is one tree, a list, a `Path` or the text of such a file. `words` makes every shape
    instead. `ranking` and `sheet` are as for `rank`.

    >>> len(typology(constraints="match-xp, bin-min", words=3).languages)
    2
    """
    ranking = either(ranking, constraints)
    options = {"ranking": ranking, "gen": gen, "lang": lang, "parser": parser, "sheet": sheet}
    return find_typology(trees, words, options | {"leaning": leaning, "clauses": clauses})


def find_hierarchy(data: Input, options: Settings, progress: Progress = no_progress) -> Hierarchy:
    """Find the rankings that give the attested forms, for both `rank` and its command."""
    return grammars.hierarchy(*_lines(data, options), _for_model(options), progress)


def find_typology(
    trees: Input | None, words: int | None, options: Settings, progress: Progress = no_progress
) -> Typology:
    """Find the languages that the constraints predict, for both `typology` and its command."""
    if trees is not None and words is None:
        return grammars.typology(*_lines(trees, options), _for_model(options), progress)
    if words is not None and trees is None:
        if options.get("sheet") is not None:
            raise ProsodyError(_NO_WORKBOOK)
        return grammars.typology_of_shapes(WORDS.accept(words), _for_model(options), progress)
    raise ProsodyError("give either trees or a number of words")


def _for_model(options: Settings) -> Settings:
    """Return the options that the model takes, without those that say how the file is read."""
    others = "encoding", "sheet", "constraints"
    kept = {name: value for name, value in options.items() if name not in others}
    return kept | {"ranking": either(options["ranking"], options.get("constraints"))}


def typed_data(texts: Sequence[str], attested: bool) -> InputFile:
    """Return a command's arguments as a file of trees, or of trees with their attested forms.

    A form is the argument after its tree. An argument can also be whole lines of a file, or marked
    text with no tree. Unless `attested`, there need be no forms.
    """
    if not attested and not any(text.lstrip().startswith("{") or has_bars(text) for text in texts):
        lines = ["\n\n".join(texts)]
    else:
        lines, waiting = [], iter(texts)
        for text in waiting:
            given = split_lines(text)
            if (
                has_bars(text)
                or attested_forms.has_trees(given)
                or listed_tableaux.is_listed(given)
            ):
                lines.append(text)
            elif (form := next(waiting, None)) is None or form.lstrip().startswith("["):
                cause = f"{' '.join(text.split())} needs its attested form as the next argument"
                raise ProsodyError(f"{cause}, as in '{{(cats purr)}}' or 'cats | purr'")
            else:
                lines.append(_as_line([text, form]))
    content = os.fsencode("\n".join(lines))
    return InputFile("TEXT", len(content), lambda: io.BytesIO(content))


def _lines(data: Input, options: Settings) -> tuple[list[str], str]:
    """Return the lines of a string, a file or a list, and the name that messages give it."""
    if options.get("sheet") is not None and not isinstance(data, os.PathLike | InputFile):
        raise ProsodyError(_NO_WORKBOOK)
    if isinstance(data, str):
        if os.path.isfile(data):  # noqa: PTH113 (Path.is_file raises on a long text)
            raise ProsodyError(f"to read the file {data}, give its name as a pathlib.Path")
        return split_lines(data), ""
    if isinstance(data, os.PathLike):
        data = InputFile.at(data)
    if isinstance(data, InputFile):
        return data.lines(options["lang"], options.get("encoding"), options.get("sheet")), data.name
    if hasattr(data, "label"):  # an nltk.Tree
        return [_as_line(data)], ""
    if not isinstance(data, Iterable):
        raise ProsodyError("the data must be a string, a Path or a list")
    return list(map(_as_line, data.items() if isinstance(data, Mapping) else data)), ""


def _as_line(item: object) -> str:
    """Return one item of a list of data as a line, with a tab between its cells.

    An `nltk.Tree` is a kind of list, but it is one cell.
    """
    is_row = isinstance(item, tuple | list) and not hasattr(item, "label")
    cells = item if is_row and isinstance(item, Iterable) else [item]
    return "\t".join(" ".join(str(cell).split()) for cell in cells)
