"""Reads and writes marked text: one sentence a line, with marks between its phrases.

`||` is a primary boundary, `|` a secondary one and `!` a tertiary one.
A line that is read may start with an id and a tab.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from prosody_tree.base.errors import Place
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Record, Source
from prosody_tree.phonology.phrasing import Phrasing, analysis_of, with_adjunction
from prosody_tree.text.characters import HAN_OR_PUNCTUATION, normalise
from prosody_tree.text.marks import has_bars, split_marked

_EXAMPLE_NUMBER = regex(r"\(?(\d+[a-z]?)[.)] (.+)")
#: Punctuation at the start of a stretch of text, which belongs to the word before the mark.
_CLOSING_FIRST = regex(r"[,.;:?!]+(\s|$)")


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield a sentence for each line of marked text.

    All the lines are read first, because slashes are marks only in a file that has no bars. In
    people's own phrasing, a blank line starts a paragraph, which `speak` marks with a longer pause.
    """
    rows = list(lines)
    slashes = not any(map(has_bars, rows))
    entries = {
        number: _split_id(line)
        for number, line in enumerate(rows, 1)
        if line.strip() and not (line.startswith("# ") and len(rows) > 1 and not has_bars(line))
    }
    # An example number, as in "(1) ...", is an id if every line has one.
    numbered = {number: _EXAMPLE_NUMBER.fullmatch(text) for number, (_, text) in entries.items()}
    is_numbered = len(entries) > 1 and all(numbered.values())
    for number, (name, text) in entries.items():
        if is_numbered and (match := numbered[number]):
            name, text = name or match[1], match[2]
        if text:
            sentence = marked_sentence(text, name, source.at(number), slashes)
            follows_blank = source.gold and number > 1 and not rows[number - 2].strip()
            yield replace(sentence, starts_paragraph=True) if follows_blank else sentence


def _split_id(line: str) -> tuple[str, str]:
    """Split a line at its first tab into an id and the text. With no tab, the id is empty."""
    name, _, text = line.strip().partition("\t")
    return (normalise(name), normalise(text)) if text else ("", normalise(name))


def marked_sentence(line: str, name: str, place: Place, slashes: bool) -> Sentence:
    """Return the sentence on a line of marked text, with the marks taken out as its boundaries.

    `name` becomes the sentence's id. `slashes` says whether `/` and `//` are marks.
    """
    return join_stretches(*split_marked(normalise(line), slashes), name, place)


def join_stretches(
    stretches: Sequence[str], strengths: Sequence[int], name: str, place: Place
) -> Sentence:
    """Join stretches of text into one sentence, with a boundary between each pair.

    `strengths` has the strength of each boundary, so it has one item fewer than `stretches`.
    """
    text, marks = "", []
    for stretch, strength in zip(stretches, [0, *strengths], strict=True):
        if strength:
            marks.append((len(text), strength))
        glued = _CLOSING_FIRST.match(stretch) or HAN_OR_PUNCTUATION.search(text[-1:] + stretch[:1])
        text += stretch if glued or not (text and stretch) else f" {stretch}"
    return Sentence(text, marks=tuple(marks), id=name, place=place)


def write(phrasing: Phrasing) -> str:
    """Return a phrased sentence as one line of text, with a mark at each boundary."""
    return f"{phrasing}\n"


def write_with_id(phrasing: Phrasing) -> str:
    """Return a phrased sentence as a line of a gold file: its id, a tab and its marked text.

    A sentence that has no id is written without the tab.
    """
    return f"{phrasing.id}\t{phrasing}\n" if phrasing.id else write(phrasing)


def write_phi(phrasing: Phrasing) -> str:
    """Return the sentence with `+` inside phonological words and `|` between φ-phrases."""
    analysis = analysis_of(phrasing)
    phrases = (with_adjunction(analysis, phi.start, phi.end) for phi in analysis.phi_phrases)
    return " | ".join(phrases) + "\n"


def _recognises(opening: Opening) -> bool:
    """Return whether the input is marked text, as it is if the first line has an id and marks.

    An id is enough where the source must have ids. A gold file in no other format is taken for
    marked text too.
    """
    if opening.source.has_ids and re.match(r"\S+\t|\(?\d+\w?[.)] ", opening.start):
        return True
    return opening.source.gold or bool(re.match(r"\S+\t.* \|\|? ", opening.start))


FORMAT = TextFormat(
    name="marked", recognises=_recognises, read=read, has_phrasing=True, has_rows=True
)
