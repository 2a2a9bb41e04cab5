"""Reads Stanford CoreNLP's printout: each sentence's text, then its tokens, parse and more."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import takewhile

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.trees import ptb_reader
from prosody_tree.text.characters import normalise

_HEADING = regex(r"Sentence #(\d+) \(\d+ tokens?(, [^()]*)?\):")
_DOCUMENT = regex(r"Document: ID=.*\(\d+ sentences?, \d+ tokens?\)")
#: The starts of the lines that list tokens, which follow a sentence's text.
_TOKENS = ("[Text=", "Tokens:")


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield each sentence of CoreNLP's printout, with its parse if one was printed.

    The sentence's number is its id.
    """
    sections: list[tuple[str, int, list[str]]] = []
    for number, line in enumerate(lines, 1):
        if heading := _HEADING.match(line):
            sections.append((heading[1], number, []))
        elif sections:
            sections[-1][2].append(line)
        elif line.strip() and not _DOCUMENT.match(line):
            cause = "expected a heading such as 'Sentence #1 (5 tokens):'"
            yield ProsodyError(cause, source.at(number))
            return
    for name, number, body in sections:
        start = next((k for k, line in enumerate(body) if line.startswith("(ROOT")), None)
        if start is None:
            text = takewhile(lambda line: line.strip() and not line.startswith(_TOKENS), body)
            yield Sentence(normalise(" ".join(text)), id=name, place=source.at(number + 1))
            continue
        tree = [body[start], *takewhile(lambda line: line.startswith(" "), body[start + 1 :])]
        for record in ptb_reader.read(tree, source, first_line=number + 1 + start):
            yield replace(record, id=name) if isinstance(record, Sentence) else record


def _recognises(opening: Opening) -> bool:
    """Return whether the input opens with one of CoreNLP's headings."""
    return bool(_HEADING.match(opening.start) or _DOCUMENT.match(opening.start))


FORMAT = TextFormat(name="corenlp", recognises=_recognises, read=read)
