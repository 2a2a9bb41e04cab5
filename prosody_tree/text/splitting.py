"""Running prose to sentences.

A line break is a space, and a blank line or a list item ends a sentence. So does closing
punctuation, unless the words around it say otherwise: an abbreviation before it, or after it a word
in lower case or the tag of a quotation. An emoji stays with the sentence before it.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.text.characters import (
    CITATION,
    CLOSING,
    EMOJI,
    HAN_LETTERS,
    has_letter,
    normalise,
    unspace,
)
from prosody_tree.text.hyphenation import is_divided, rejoined, rejoined_overleaf
from prosody_tree.text.run_ons import divided
from prosody_tree.text.tokens import Abbreviation, tokeniser

_CHUNK = regex(rf"(?:{CITATION.pattern}|\S)+")
_ENDING = regex(rf"(?<![.!?…])([.!?…]+)([{re.escape(CLOSING)}]*)(?:{CITATION.pattern})*$")
_LAST_EMOJI = regex(rf"(?:{EMOJI.pattern})++$")
_LONGEST_ENDING = 200  # characters
_INNER_STOP = regex(r"[.?!][^ a-z\d]")
_LAST_WORD = regex(r"(?<![\w.:])\w[\w.:]*$")
_FIRST_WORD = regex(r"[^\W_]+\.?")
_LIST_ITEM = regex(r"(?:[-*•◦▪–]|(?P<number>\d\d?)[.)]) |[一二三四五六七八九十]+、")
#: After a Chinese character, an ASCII full stop ends a sentence as the full-width one does.
_HAN_STOP = (
    rf"(?:[。！？!?]+|(?<=[{HAN_LETTERS}])[.．](?![.．A-Za-z]))[”’」』）》)]*"
    rf"(?: ?(?:{EMOJI.pattern}))*+"
)
_HAN_SENTENCE = regex(rf".*?{_HAN_STOP}|.+")
_HAN_ENDING = regex(rf"{_HAN_STOP}$")
#: A line that is shorter than this was ended by its writer, not by the margin.
_SHORT_LINE = 40
_LONGEST_NAME = 3  # words, in the tag of a quotation
_LONGEST_FRONTED = 4  # words, in a phrase such as "At about 5 p.m."


class Split(NamedTuple):
    """A sentence, and the number of the line that it starts on."""

    text: str
    line: int
    #: Whether it is the first after a blank line, a list marker or the start of the text.
    starts_paragraph: bool


class _Chunk(NamedTuple):
    """What stands between spaces. An empty chunk is a sure end of sentence."""

    line: int
    text: str
    ends_line: bool = False
    #: Whether it was cut from the chunk before, where a sentence ended with no space.
    runs_on: bool = False


def split_sentences(
    lines: Iterable[str], language: Language, hyphenated: bool = False
) -> Iterator[Split]:
    """Yield each sentence, reading no further than it takes to know that it has ended.

    In `hyphenated` lines, a word may be divided at the margin.
    """
    found = _chunks(lines, language)
    if hyphenated and language.spaced:
        found = _undivided(found, language)
    stream, ends = _Lookahead(found), _SentenceEnds(language)
    chunks: list[str] = []
    first_line, starts_paragraph = 0, True
    for line, chunk, _, runs_on in stream:
        if chunks and (not chunk or runs_on or ends(chunks, chunk, stream)):
            text = " ".join(chunks)
            yield Split(text if language.spaced else unspace(text), first_line, starts_paragraph)
            chunks, starts_paragraph = [], False
        if chunk:
            first_line = first_line if chunks else line
            chunks.append(chunk)
        else:
            starts_paragraph = True


class _Lookahead:
    def __init__(self, chunks: Iterator[_Chunk]) -> None:
        self._chunks, self._seen = chunks, deque[_Chunk]()

    def __iter__(self) -> Iterator[_Chunk]:
        while chunk := self._seen.popleft() if self._seen else next(self._chunks, None):
            yield chunk

    def peek(self, ahead: int) -> str:
        """Return a chunk that is yet to come; 0 is the next."""
        self._seen += islice(self._chunks, max(0, ahead + 1 - len(self._seen)))
        return self._seen[ahead].text if ahead < len(self._seen) else ""


def _chunks(lines: Iterable[str], language: Language) -> Iterator[_Chunk]:
    previous, last_item = "", ""
    for number, raw in enumerate(lines, 1):
        line = normalise(raw)
        marker = _LIST_ITEM.match(line)
        is_item = marker is not None and _starts_item(marker, previous, last_item)
        if is_item or not line:
            last_item = marker[0] if marker else ""
            yield _Chunk(number, "")
        previous = line
        for match in (_CHUNK if language.spaced else _HAN_SENTENCE).finditer(line):
            chunk, ends_line = match[0].strip(), match.end() == len(line)
            if language.spaced and not chunk.isalpha() and _INNER_STOP.search(chunk):
                is_quoting = bool(line.count('"', 0, match.start()) % 2)
                pieces = list(divided(chunk, language, is_quoting))
                for k, piece in enumerate(pieces, 1):
                    yield _Chunk(number, piece, ends_line and k == len(pieces), runs_on=k > 1)
            elif chunk:
                yield _Chunk(number, chunk, ends_line)
    yield _Chunk(0, "")


def _undivided(chunks: Iterable[_Chunk], language: Language) -> Iterator[_Chunk]:
    """Hold back a line's last chunk if it has a hyphen, until the next shows what that was."""
    held: list[_Chunk] = []  # that chunk, and any blank lines after it
    for chunk in _with_plain_hyphens(chunks):
        if held and chunk.line and not chunk.text:
            held[1:] = [chunk]
            continue
        join = rejoined_overleaf if held[1:] else rejoined
        if held and chunk.text and (word := join(held[0].text, chunk.text, language)):
            chunk, held = held[0]._replace(text=word, ends_line=chunk.ends_line), []
        yield from held
        held = [chunk] if chunk.ends_line and is_divided(chunk.text) else []
        if not held:
            yield chunk


def _with_plain_hyphens(chunks: Iterable[_Chunk]) -> Iterator[_Chunk]:
    """The PDFium library writes U+FFFE for a hyphen at the margin, with no line break."""
    for chunk in chunks:
        if "\ufffe" in chunk.text[1:]:
            *heads, last = chunk.text.split("\ufffe")
            yield from (_Chunk(chunk.line, f"{head}-", ends_line=True) for head in heads if head)
            yield from [_Chunk(chunk.line, last, chunk.ends_line)] if last else []
        else:
            yield chunk


def _starts_item(marker: re.Match[str], previous: str, last_item: str) -> bool:
    """Wrapped prose can start a line with a dash or a number too, so look at what came before."""
    if not previous or previous[-1] in ".:;!?。：；" or marker[0][0] in "•◦▪":
        return True
    if last_item:
        follows_on = marker["number"] and last_item[:-2] == str(int(marker["number"]) - 1)
        return bool(follows_on) or marker[0] == last_item or previous.startswith(last_item)
    opens_list = marker["number"] in (None, "1") and not marker.string[marker.end() :][:1].islower()
    return opens_list and len(previous) < _SHORT_LINE


class _SentenceEnds:
    """Decides at each space, by the `[text]` section of a language."""

    def __init__(self, language: Language) -> None:
        self._language, self._spaced = language, language.spaced
        self._openers = language.names("text", "sentence_openers")
        self._speech_verbs = language.names("text", "speech_verbs")
        self._often_final = language.names("text", "often_final")
        self._after_times = language.names("text", "after_times")
        self._fronting = language.names("text", "fronting")

    def __call__(self, chunks: list[str], following: str, rest: _Lookahead) -> bool:
        last = chunks[-1]
        if not self._spaced:
            return _HAN_ENDING.search(last) is not None
        if last.isalpha() or EMOJI.fullmatch(following):
            return False
        if not (next_word := _FIRST_WORD.search(following)):
            return False
        bare = (_LAST_EMOJI.sub("", chunk[-_LONGEST_ENDING:]) for chunk in reversed(chunks))
        last = next(filter(None, bare), "")
        if not (ending := _ENDING.search(last)):
            return False
        stops, closers = ending.groups()
        if not has_letter(last) and len(chunks) == 1:
            return False
        trails_off = "…" in stops or ".." in stops
        # A text that is all in lower case gives no sign by its capitals.
        if next_word[0][0].islower() and (closers or trails_off or not chunks[0].islower()):
            return False
        if stops != ".":
            return not (closers and self._is_dialogue_tag(following, rest))
        word = _LAST_WORD.search(last[: ending.start()])
        return self._after_full_stop(chunks, word[0] if word else "", following, next_word[0])

    def _is_dialogue_tag(self, word: str, rest: _Lookahead) -> bool:
        """Whether a name and a verb of saying come next, as in `"Run!" Mr. Lee shouted`."""
        for ahead in range(_LONGEST_NAME):
            if not word[:1].isupper() or (word in self._openers and word != "I"):
                return False
            word = rest.peek(ahead)
            if word.rstrip(".,;:!—") in self._speech_verbs:
                return word[-1] != "," or not self._quotes_follow(rest.peek(ahead + 1))
        return False

    @staticmethod
    def _quotes_follow(chunk: str) -> bool:
        return chunk[:1] in "\"“‘'" and chunk[1:2].isupper()

    def _after_full_stop(self, chunks: list[str], stem: str, following: str, word: str) -> bool:
        words = tokeniser(self._language)
        if len(chunks) == 1 and stem.isdigit() and len(stem) < 3:  # an item of a numbered list
            return False
        kind = words.abbreviation(stem, following)
        if kind is not Abbreviation.MAYBE_FINAL:
            return kind is Abbreviation.NONE
        if stem.isdigit() and len(chunks) > 1 and words.takes_number(chunks[-2]):
            return word[0].isupper()  # as in "S. 12.", where the number is no ordinal
        if stem.lower() not in self._often_final:
            return word in self._openers
        is_fronted = len(chunks) <= _LONGEST_FRONTED and chunks[0].lower() in self._fronting
        is_name = word.istitle() and word.rstrip(".") not in self._after_times
        return not is_fronted and (is_name or word in self._openers)
