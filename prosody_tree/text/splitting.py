"""Running prose to sentences.

A line break is a space, and a blank line or a list item ends a sentence. So does closing
punctuation, unless the word before it is an abbreviation or the word after it is in lower case.
"""

import re
from collections.abc import Iterable, Iterator

from prosody_tree.base.language import Language
from prosody_tree.text.characters import CLOSING, has_letter, normalise, unspace
from prosody_tree.text.tokens import Abbreviation, tokeniser

_CHUNK = re.compile(r"\S+")
_ENDING = re.compile(rf"(?<![.!?…])([.!?…]+)([{re.escape(CLOSING)}]*)(?:\[\d+\]|[⁰¹²³⁴-⁹])*$")
_LAST_WORD = re.compile(r"(?<![\w.:])\w[\w.:]*$")
_FIRST_WORD = re.compile(r"[^\W_]+\.?")
_LIST_ITEM = re.compile(r"(?:[-*•–]|\d\d?[.)]) |[一二三四五六七八九十]+、")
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
    may_list = True
    for number, raw in enumerate(lines, 1):
        line = normalise(raw)
        is_item = may_list and _LIST_ITEM.match(line) is not None
        if is_item or not line:
            yield number, ""
        # Wrapped prose can start a line with a dash or a number too, but not after these.
        may_list = is_item or not line or line[-1] in ".:;!?。：；"
        for match in (_CHUNK if language.spaced else _HAN_SENTENCE).finditer(line):
            if chunk := match[0].strip():
                yield number, chunk
    yield 0, ""


def _ends_sentence(chunks: list[str], following: str, language: Language) -> bool:
    last = chunks[-1]
    if not language.spaced:
        return last.rstrip(CLOSING).endswith(tuple("。！？!?"))
    if last[-1].isalpha() or not (ending := _ENDING.search(last)):
        return False
    if not (next_word := _FIRST_WORD.search(following)):
        return False
    stops, closers = ending.groups()
    if not has_letter(last) and len(chunks) == 1:
        return False
    trails_off = "…" in stops or ".." in stops
    # A text that is all in lower case gives no sign by its capitals.
    if next_word[0][0].islower() and (closers or trails_off or not chunks[0].islower()):
        return False
    if stops != ".":
        return True
    word = _LAST_WORD.search(last[: ending.start()])
    stem = word[0] if word else ""
    if len(chunks) == 1 and stem.isdigit() and len(stem) < 3:  # an item of a numbered list
        return False
    match tokeniser(language).abbreviation(stem, following):
        case Abbreviation.NEVER_FINAL:
            return False
        case Abbreviation.MAYBE_FINAL:
            return next_word[0] in language.names("text", "sentence_openers")
    return True
