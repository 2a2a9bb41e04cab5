"""Reads tagged text: one sentence a line, with each token as `word/TAG` or `word_TAG`."""

import re
from collections.abc import Iterable, Iterator

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Sentence, Token
from prosody_tree.formats.declaration import TextFormat
from prosody_tree.formats.opening import Opening
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.trees.escapes import unescape
from prosody_tree.syntax.tagging import is_tag, tagset
from prosody_tree.text.characters import is_han, normalise
from prosody_tree.text.tokens import detokenise

_TOKEN = regex(r"(\S+)[/_]([^\s/_]+)")


def read(lines: Iterable[str], source: Source) -> Iterator[Record]:
    """Yield a sentence for each line of tagged text, or an error if a word on it has no tag."""
    for number, raw in enumerate(lines, 1):
        line = normalise(raw)
        tokens = []
        for chunk in re.finditer(r"\S+", line):
            if not (match := _TOKEN.fullmatch(chunk[0])):
                cause = f"{chunk[0][:40]!r} has no tag; expected word/TAG"
                yield ProsodyError(cause, source.at(number, chunk.start() + 1), line)
                break
            word, tag = unescape(match[1]), match[2]
            is_coarse = tag not in tagset(source.language) and is_tag(tag, source.language)
            tokens.append(Token(word, 0, tag, given_tag=tag if is_coarse else ""))
        else:
            if tokens:
                yield Sentence(*detokenise(tokens, source.language.spaced), place=source.at(number))


def _recognises(opening: Opening) -> bool:
    """Return whether most words of the input's first line end in a tag of the language."""
    language = opening.source.language
    tokens = [_TOKEN.fullmatch(chunk) for chunk in opening.start.split()[:20]]
    # A short lower-case tag could be the end of an ordinary word: w/o, km/s, n/a.
    tagged_count = sum(
        (is_tag(tag, language) or is_tag(tag.upper(), language))
        and (len(tag) > 1 or not tag.islower() or is_han(word))
        for word, tag in (token.groups() for token in tokens if token)
    )
    return tagged_count > len(tokens) / 2 and len(tokens) > 1


FORMAT = TextFormat(name="tagged", extensions=(".tagged",), recognises=_recognises, read=read)
