"""Finds the text of a recording, and divides it into the written words that are to get times."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from prosody_tree.base.errors import Place, ProsodyError, or_raise
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Sentence
from prosody_tree.formats.readers import read_file
from prosody_tree.formats.source import Source
from prosody_tree.formats.timings.sound_files import TEXT_EXTENSIONS, beside
from prosody_tree.formats.trees.json_reader import as_sentences
from prosody_tree.syntax.tagging import tokenise
from prosody_tree.text.characters import letters
from prosody_tree.text.words import written_words


class ItemFinder(NamedTuple):
    """The items of an experiment, with a way to find those that a sound file may be of."""

    items: Iterable[Sentence]
    possible_items: Callable[[Path], Sequence[Sentence]]


class WrittenWord(NamedTuple):
    """A word as the user wrote it, with its punctuation, and the number of its sentence."""

    text: str
    sentence: int


def texts_of(path: Path, source: Source, finder: ItemFinder | None) -> list[list[WrittenWord]]:
    """Return each text that a recording may be a reading of. There is usually just one.

    That is the text file beside it, or else its item. `source` gives the language and the encoding.
    """
    if not path.exists():
        raise ProsodyError("there is no such file", Place(str(path)))
    if text_file := beside(path, TEXT_EXTENSIONS):
        records = read_file(Source(str(text_file), source.language, source.encoding))
        candidates = [list(or_raise(as_sentences(records, source.language)))]
    elif finder is None:
        cause = (
            f"this recording has no text; put it in {path.stem}.txt, or use --items with 'align'"
        )
        raise ProsodyError(cause, Place(str(path)))
    elif not (candidates := [[item] for item in finder.possible_items(path)]):
        cause = (
            "this recording is not named after an item; give the pattern of its name with --naming"
        )
        raise ProsodyError(cause, Place(str(path)))
    texts = [words for text in candidates if (words := words_of(text, source.language))]
    if not texts:
        raise ProsodyError("the text of this recording has no words", Place(str(path)))
    return texts


def words_of(sentences: Iterable[Sentence], language: Language) -> list[WrittenWord]:
    """Return the written words of some sentences, divided as they are for phrasing."""
    words = []
    for number, sentence in enumerate(s for s in sentences if letters(s.text)):
        tokens = sentence.tokens or tokenise(sentence.text, language)
        for word in written_words(tokens, language):
            text = sentence.text[tokens[word.start].start : tokens[word.end - 1].end]
            words.append(WrittenWord(text, number))
    return words
