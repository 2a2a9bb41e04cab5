"""Writes any result as a document, in one of the output formats."""

from collections.abc import Iterable, Iterator
from typing import Any

from prosody_tree.formats.tableaux import grammar_writers, tableau_writers
from prosody_tree.library.tableaux import Tableaux
from prosody_tree.library.tasks import PhrasingWriter
from prosody_tree.phonology.grammars import Hierarchy, Typology
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.phonology.tableau import Tableau


def dumps(
    phrasings: Phrasing | Tableau | Hierarchy | Typology | Iterable[Phrasing] | Iterable[Tableau],
    format: str = "marked",
    *,
    weakest: str | None = None,
    voice: str | None = None,
) -> str:
    """Write any result in one of the command line's formats, as a whole document.

    SSML takes the `weakest` strength to write, which is otherwise secondary, and a `voice`.

    >>> from prosody_tree import phrase
    >>> print(dumps(phrase("The ferry sank."), "brackets"), end="")
    (3 (φ (ω The ferry)) (φ (ω sank.)))
    """
    table_format = "text" if format == "marked" else format
    if isinstance(phrasings, Hierarchy) and format == "tikz":
        from prosody_tree.render.hasse import hasse

        return hasse(phrasings, "tex").decode()
    if isinstance(phrasings, Hierarchy | Typology):
        return grammar_writers.write(phrasings, table_format)
    items: list[Any] = [phrasings] if isinstance(phrasings, Phrasing | Tableau) else list(phrasings)
    if isinstance(phrasings, Tableaux) or (items and isinstance(items[0], Tableau)):
        return "".join(tableaux_document(items, table_format))
    writer = PhrasingWriter(format, weakest, voice)
    return "".join(writer.document(map(writer.piece, items)))


def tableaux_document(tableaux: Iterable[Tableau], format: str) -> Iterator[str]:
    """Yield the text of a document of tableaux, a part at a time, as the tableaux come."""
    return tableau_writers.write(tableaux, format)
