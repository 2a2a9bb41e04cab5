"""Reads the layout of Bachenko & Fitzpatrick's appendices: people's phrasing, then the system's.

    1. H: The ferry | from the island || was late.
       S: The ferry ! from the island | was late.

A sentence may run over several lines. `G&G:` is another name for `H:`.
"""

from collections.abc import Iterable, Iterator

from prosody_tree.base.regexes import regex
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.prose.marked_text import marked_sentence
from prosody_tree.formats.source import Record, Source
from prosody_tree.text.marks import has_bars

#: The first line of an entry. Its groups are the entry's number, whose phrasing it is, and the
#: text.
_LINE = regex(r"\s*(?:([^\s:]+?)[.)]?\s+)?(H|S|G ?& ?G) ?:(.*)")


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield a marked sentence for each `H:` entry, which has people's phrasing.

    If the source asks for the system's lines, the `S:` entries are read instead. The number before
    an entry is the sentence's id.
    """
    entries: list[tuple[str, int, list[str]]] = []
    name, in_wanted_entry = "", False
    for number, line in enumerate(lines, 1):
        if match := _LINE.fullmatch(line):
            name = match[1] or name
            in_wanted_entry = (match[2] == "S") == source.system_lines
            if in_wanted_entry:
                entries.append((name, number, [match[3]]))
        elif not line.strip():
            in_wanted_entry = False
        elif in_wanted_entry:
            entries[-1][2].append(line)
    slashes = not any(has_bars(piece) for _, _, pieces in entries for piece in pieces)
    for name, number, pieces in entries:
        yield marked_sentence(" ".join(pieces), name, source.at(number), slashes)


def _recognises(opening: Opening) -> bool:
    """Return whether the input is a gold file with `H:` or `S:` on over a quarter of its lines."""
    lines = list(opening.lines()) if opening.source.gold else []
    return sum(_LINE.fullmatch(line) is not None for line in lines) > len(lines) / 4


FORMAT = TextFormat(name="appendix", recognises=_recognises, read=read, has_phrasing=True)
