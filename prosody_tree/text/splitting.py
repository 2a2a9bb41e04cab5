"""Running prose to sentences.

A line break is a space, and a blank line ends a sentence. So does closing punctuation, unless the
word before it is an abbreviation or the word after it carries the sentence on.
"""

import re
from collections.abc import Iterable, Iterator

from prosody_tree.language import Language
from prosody_tree.text.characters import CLOSING, has_letter, normalise, unspace
from prosody_tree.text.tokens import Abbreviation, tokeniser

_CHUNK = re.compile(r"\S+")
_ENDING = re.compile(rf"(?<![.!?…])([.!?…]+)([{re.escape(CLOSING)}]*)$")
_LAST_WORD = re.compile(r"(?<![\w.])\w[\w.]*$")
_FIRST_WORD = re.compile(r"[^\W_]+\.?")
_HAN_SENTENCE = re.compile(r"[^。！？!?]*[。！？!?]+[”’」』）》)]*|.+")


def split_sentences(lines: Iterable[str], language: Language) -> Iterator[tuple[str, int]]:
    """Yield each sentence with the number of the line that it starts on."""
    chunks: list[str] = []
    first_line = 0
    for number, chunk in _chunks(lines, language):
        if chunks and (not chunk or _ends_sentence(chunks, chunk, language)):
            text = " ".join(chunks)
            yield text if language.spaced else unspace(text), first_line
            chunks = []
        if chunk:
            first_line = first_line if chunks else number
            chunks.append(chunk)


def _chunks(lines: Iterable[str], language: Language) -> Iterator[tuple[int, str]]:
    """Yield what stands between spaces; an empty chunk is a sure end of sentence."""
    for number, raw in enumerate(lines, 1):
        line = normalise(raw)
        if not line:
            yield number, ""
        for match in (_CHUNK if language.spaced else _HAN_SENTENCE).finditer(line):
            if chunk := match[0].strip():
                yield number, chunk
    yield 0, ""


def _ends_sentence(chunks: list[str], following: str, language: Language) -> bool:
    last = chunks[-1]
    if not language.spaced:
        return last.rstrip(CLOSING).endswith(tuple("。！？!?"))
    if last[-1].isalnum() or not (ending := _ENDING.search(last)):
        return False
    if not (next_word := _FIRST_WORD.search(following)):
        return False
    stops, closers = ending.groups()
    if not has_letter(last) and len(chunks) == 1:
        return False
    if stops != ".":
        trails_off = "…" in stops or ".." in stops
        return not (next_word[0][0].islower() and (trails_off or closers or not _lower(chunks)))
    word = _LAST_WORD.search(last[: ending.start()])
    stem = word[0] if word else ""
    if len(chunks) == 1 and stem.isdigit() and len(stem) < 3:  # an item of a numbered list
        return False
    match tokeniser(language).abbreviation(stem, following):
        case Abbreviation.NEVER_FINAL:
            return False
        case Abbreviation.MAYBE_FINAL:
            return next_word[0] in language.names("text", "sentence_openers")
    return not (closers and next_word[0][0].islower())


def _lower(chunks: list[str]) -> bool:
    """Whether the sentence began without a capital, as in a lower-cased transcript."""
    return chunks[0].islower()
