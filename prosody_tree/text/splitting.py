"""Splits running prose into sentences.

A line break is a space, and a blank line or a list item ends a sentence. So does closing
punctuation, unless the words around it say otherwise: an abbreviation before it, or after it a word
in lower case or the tag of a quotation. An emoji, a closing emphasis mark and the number of a note
stay with the sentence before them.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import tee
from typing import NamedTuple

from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.text import characters
from prosody_tree.text.characters import (
    CITATION,
    CLOSING,
    EMOJI,
    HAN_LETTERS,
    LONG_DASHES,
    normalise,
)
from prosody_tree.text.hyphenation import is_divided, rejoined, rejoined_across_gap
from prosody_tree.text.layout import laid_out
from prosody_tree.text.run_ons import split_run_ons
from prosody_tree.text.silent_marks import without_marks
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
    rf"(?:[†‡]|{CITATION.pattern}|[*_]+(?![*_\w]))*+(?: ?(?:{EMOJI.pattern}))*+"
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
    #: Whether the sentence is the first after a blank line, a list marker or the start of the text.
    starts_paragraph: bool


class _Chunk(NamedTuple):
    """The text between two spaces, with the number of its line.

    An empty chunk marks a certain end of sentence, such as a blank line.
    """

    line: int
    text: str
    ends_line: bool = False
    #: Whether this chunk was cut from the one before, where a sentence ended with no space.
    runs_on: bool = False


def split_sentences(
    lines: Iterable[str], language: Language, is_page: bool = False
) -> Iterator[Split]:
    """Split lines of prose into sentences.

    It reads no further ahead than it must to know that a sentence has ended.

    `is_page` says that the lines are laid out as on a page. There may then be headings and scene
    breaks, and a word may be divided at the margin.
    """
    numbered = laid_out(lines, language) if is_page else enumerate(map(normalise, lines), 1)
    all_chunks = _read_chunks(numbered, language)
    if is_page and language.spaced:
        all_chunks = _rejoin_divided_words(all_chunks, language)
    (stream,) = tee(all_chunks, 1)  # which can be copied, to look ahead
    chunks: list[str] = []
    first_line, starts_paragraph = 0, True
    for line, chunk, _, runs_on in stream:
        if chunks and (not chunk or runs_on or _ends_sentence(chunks, chunk, stream, language)):
            text = " ".join(chunks) if language.spaced else characters.unspace(" ".join(chunks))
            yield Split(text, first_line, starts_paragraph)
            chunks, starts_paragraph = [], False
        if chunk:
            first_line = first_line if chunks else line
            chunks.append(chunk)
        else:
            starts_paragraph = True


def _read_chunks(lines: Iterable[tuple[int, str]], language: Language) -> Iterator[_Chunk]:
    """Split (line number, text) pairs at their spaces, and yield each piece as a `_Chunk`.

    An empty chunk is added at a blank line, before a list item and at the end of the input. In a
    language with no spaces, a chunk runs to the next closing punctuation.
    """
    previous, last_item = "", ""
    for number, line in lines:
        marker = _LIST_ITEM.match(line)
        is_item = marker is not None and _starts_item(marker, previous, last_item)
        if is_item or not line:
            last_item = marker[0] if marker else ""
            yield _Chunk(number, "")
        previous = line
        for match in (_CHUNK if language.spaced else _HAN_SENTENCE).finditer(line):
            chunk, ends_line = match[0].strip(), match.end() == len(line)
            if language.spaced and not chunk.isalpha() and _INNER_STOP.search(chunk):
                pieces = list(split_run_ons(chunk, language, line[: match.start()]))
                for k, piece in enumerate(pieces, 1):
                    yield _Chunk(number, piece, ends_line and k == len(pieces), runs_on=k > 1)
            elif chunk:
                yield _Chunk(number, chunk, ends_line)
    yield _Chunk(0, "")


def _rejoin_divided_words(chunks: Iterable[_Chunk], language: Language) -> Iterator[_Chunk]:
    """Yield a text's space-separated pieces, with words that the margin divided made whole.

    A line's last piece, such as `pro-`, is held back if it ends in a hyphen, until the next piece
    shows whether the word goes on.
    """
    held: list[_Chunk] = []  # that chunk, and any blank lines after it
    for chunk in _with_plain_hyphens(chunks):
        if held and chunk.line and not chunk.text:
            held[1:] = [chunk]
            continue
        join = rejoined_across_gap if len(held) > 1 else rejoined
        if held and chunk.text and (word := join(held[0].text, chunk.text, language)):
            chunk, held = held[0]._replace(text=word, ends_line=chunk.ends_line), []
        yield from held
        held = [chunk] if chunk.ends_line and is_divided(chunk.text) else []
        if not held:
            yield chunk


def _with_plain_hyphens(chunks: Iterable[_Chunk]) -> Iterator[_Chunk]:
    """Split a text's space-separated pieces at U+FFFE, as if at a hyphen and a line break.

    The PDFium library writes that character for a hyphen at the margin, with no line break.
    """
    for chunk in chunks:
        if "\ufffe" in chunk.text[1:]:
            *heads, last = chunk.text.split("\ufffe")
            yield from (_Chunk(chunk.line, f"{head}-", ends_line=True) for head in heads if head)
            if last:
                yield _Chunk(chunk.line, last, chunk.ends_line)
        else:
            yield chunk


def _starts_item(marker: re.Match[str], previous: str, last_item: str) -> bool:
    """Whether a bullet, dash or number at the start of a line really begins a list item.

    Wrapped prose can start a line with a dash or a number too. So the answer depends on the
    `previous` line, and on `last_item`, the marker of the item before.
    """
    if not previous or previous[-1] in ".:;!?。：；" or marker[0][0] in "•◦▪":
        return True
    if last_item:
        follows_on = marker["number"] and last_item[:-2] == str(int(marker["number"]) - 1)
        return bool(follows_on) or marker[0] == last_item or previous.startswith(last_item)
    opens_list = marker["number"] in (None, "1") and not marker.string[marker.end() :][:1].islower()
    return opens_list and len(previous) < _SHORT_LINE


def _ends_sentence(
    chunks: list[str], following: str, rest: Iterator[_Chunk], language: Language
) -> bool:
    """Whether a sentence ends after `chunks`, which are its space-separated words so far.

    `following` is the next word, and `rest` has those after that. The lists of abbreviations and
    the like come from the `[text]` section of the language file.
    """
    last = chunks[-1]
    if not language.spaced:
        return _HAN_ENDING.search(last) is not None
    if last.isalpha() or EMOJI.fullmatch(following):
        return False
    without_emoji = (_LAST_EMOJI.sub("", chunk[-_LONGEST_ENDING:]) for chunk in reversed(chunks))
    if not (next_word := _FIRST_WORD.search(following)):
        return False
    last = next(filter(None, without_emoji), "")
    last = without_marks(f"{last} {next_word[0][0]}", language)[:-2]
    ending = _ENDING.search(last)
    if not ending or (len(chunks) == 1 and not characters.has_letter(last)):
        return False
    stops, closers = ending.groups()
    trails_off = "…" in stops or ".." in stops
    # A text that is all in lower case gives no sign by its capitals.
    if next_word[0][0].islower() and (closers or trails_off or not chunks[0].islower()):
        return False
    if stops != ".":
        return not (closers and _is_dialogue_tag(following.strip("*_"), rest, language))
    word, following = _LAST_WORD.search(last[: ending.start()]), following.lstrip("*_")
    return _is_final_stop(chunks, word[0] if word else "", following, next_word[0], language)


def _is_dialogue_tag(word: str, rest: Iterator[_Chunk], language: Language) -> bool:
    """Whether `word` starts a name and a verb of saying, as in `"Run!" Mr. Lee shouted`.

    `rest` has the words after `word`. It must come from `tee`, so that it is not consumed here.
    """
    openers = language.names("text", "sentence_openers")
    ahead = (without_marks(chunk.text, language) for chunk in tee(rest)[1])
    for _ in range(_LONGEST_NAME):
        if not word[:1].isupper() or (word in openers and word != "I"):
            return False
        word = next(ahead, "")
        if word.rstrip(f".,;:!{LONG_DASHES}") in language.names("text", "speech_verbs"):
            return not (word.endswith(",") and _opens_quotation(next(ahead, "")))
    return False


def _opens_quotation(chunk: str) -> bool:
    """Whether a word starts with a quotation mark and a capital letter, as `"Run` does."""
    return chunk[:1] in "\"“‘'" and chunk[1:2].isupper()


def _is_final_stop(
    chunks: list[str], stem: str, following: str, next_word: str, language: Language
) -> bool:
    """Whether the full stop after the word `stem` ends the sentence.

    It may instead belong to an abbreviation, an ordinal or the number of a list item. `chunks` are
    the sentence so far, `following` is the next chunk, and `next_word` is the first word in that.
    """
    if len(chunks) == 1 and stem.isdigit() and len(stem) < 3:  # an item of a numbered list
        return False
    kind = tokeniser(language).abbreviation(stem, following)
    if kind is not Abbreviation.MAYBE_FINAL:
        return kind is Abbreviation.NONE
    if stem.isdigit() and len(chunks) > 1 and tokeniser(language).takes_number(chunks[-2]):
        return next_word[0].isupper()  # as in "S. 12.", where the number is no ordinal
    is_opener = next_word in language.names("text", "sentence_openers")
    if stem.lower() not in language.names("text", "often_final"):
        return is_opener
    if len(chunks) <= _LONGEST_FRONTED and chunks[0].lower() in language.names("text", "fronting"):
        return False
    goes_with_time = next_word.rstrip(".") in language.names("text", "after_times")
    return is_opener or (next_word.istitle() and not goes_with_time)
