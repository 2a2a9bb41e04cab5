"""Marked text: one sentence a line, with `||`, `|` and `!`. A line that is read may have an id."""

import re
from collections.abc import Iterable, Iterator, Sequence

from prosody_tree.base.errors import Place
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Record, Source
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, with_adjunction
from prosody_tree.text.characters import is_unspaced, normalise
from prosody_tree.text.marks import has_bars, split_marked

_EXAMPLE_NUMBER = regex(r"\(?(\d+[a-z]?)[.)] (.+)")
_CLOSING_FIRST = regex(r"[,.;:?!]+(\s|$)")


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield a sentence for each line. All are read first, to tell whether slashes are marks."""
    rows = list(lines)
    slashes = not any(map(has_bars, rows))
    entries = {
        number: split_id(line)
        for number, line in enumerate(rows, 1)
        if line.strip() and not (line.startswith("# ") and len(rows) > 1 and not has_bars(line))
    }
    # An example number, as in "(1) ...", is an id if every line has one.
    numbered = {n: m for n, (_, text) in entries.items() if (m := _EXAMPLE_NUMBER.fullmatch(text))}
    if len(numbered) == len(entries) > 1:
        entries = {n: (entries[n][0] or match[1], match[2]) for n, match in numbered.items()}
    for number, (name, text) in entries.items():
        if text:
            yield marked_sentence(text, name, source.at(number), slashes)


def split_id(line: str) -> tuple[str, str]:
    """Return the id before a line's first tab, or the empty string, and the rest."""
    name, _, text = line.strip().partition("\t")
    return (normalise(name), normalise(text)) if text else ("", normalise(name))


def marked_sentence(line: str, name: str, place: Place, slashes: bool) -> Sentence:
    """Take the marks out of a line. `slashes` says whether `/` and `//` are marks."""
    return joined(*split_marked(normalise(line), slashes), name, place)


def joined(stretches: Sequence[str], strengths: Sequence[int], name: str, place: Place) -> Sentence:
    """Return the sentence that is made of stretches of text with a boundary between each pair."""
    text, marks = "", []
    for stretch, strength in zip(stretches, [0, *strengths], strict=True):
        if strength:
            marks.append((len(text), strength))
        glued = _CLOSING_FIRST.match(stretch) or is_unspaced(text[-1:] + stretch[:1])
        text += stretch if glued or not (text and stretch) else f" {stretch}"
    return Sentence(text, marks=tuple(marks), id=name, place=place)


def write(phrasing: Phrasing) -> str:
    """Return the sentence with its marks, on one line."""
    return f"{phrasing}\n"


def write_with_id(phrasing: Phrasing) -> str:
    """Return the same after its id and a tab, if it has an id, as a gold file would have it."""
    return f"{phrasing.id}\t{phrasing}\n" if phrasing.id else write(phrasing)


def write_phi(phrasing: Phrasing) -> str:
    """Return the sentence with `+` inside phonological words and `|` between φ-phrases."""
    analysis = analysis_of(phrasing)
    return (
        " | ".join(with_adjunction(analysis, p.start, p.end) for p in analysis.phi_phrases) + "\n"
    )


def _recognises(opening: Opening) -> bool:
    """Whether a line has an id and marks. Any other gold file is taken for marked text too."""
    if opening.source.has_ids and re.match(r"\S+\t|\(?\d+\w?[.)] ", opening.start):
        return True
    return opening.source.gold or bool(re.match(r"\S+\t.* \|\|? ", opening.start))


FORMAT = TextFormat(
    name="marked", recognises=_recognises, read=read, has_phrasing=True, has_rows=True
)
