"""Lines up phrasings of the same sentence, however each was tokenised."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from prosody_tree.base.errors import Place, ProsodyError, warn
from prosody_tree.base.sentence import Sentence
from prosody_tree.evaluation.readings import Reading
from prosody_tree.phonology.junctures import Marks, letter_offsets, marks_at
from prosody_tree.text.characters import letters


@dataclass
class GoldSentence:
    """A sentence with each of people's phrasings of it."""

    id: str
    sentence: Sentence
    readings: list[Reading] = field(default_factory=list)

    @property
    def references(self) -> list[Marks]:
        """The marks of each reading."""
        return [reading.marks for reading in self.readings]


def gather(sentences: Iterable[Sentence]) -> list[GoldSentence]:
    """Bring together the references of each sentence, which share an id."""
    gold: dict[str | int, GoldSentence] = {}
    for number, sentence in enumerate(sentences, 1):
        item = gold.setdefault(
            sentence.id or number, GoldSentence(sentence.id or str(number), sentence)
        )
        _check_words(item, sentence)
        item.readings.append(Reading.of(sentence))
    alike: dict[str, GoldSentence] = {}
    for item in gold.values():
        spelt = unicodedata.normalize("NFKC", item.id).casefold().rstrip(".")
        if (first := alike.setdefault(spelt, item)).id != item.id:
            cause = f"the ids {first.id!r} and {item.id!r} differ, so these count as two sentences"
            warn(cause, item.sentence.place)
    return list(gold.values())


def align(
    gold: Sequence[GoldSentence],
    sentences: Sequence[Sentence],
    source: str,
    item_ids: Sequence[str] = (),
) -> list[Marks]:
    """Return another tool's marks for each gold sentence: by id if it can, else in order.

    In an experiment the order may be that of `item_ids`, which include the items that no one read.
    """
    if len(sentences) == len(item_ids) and not {s.id for s in sentences} & set(item_ids):
        sentences = [replace(s, id=name) for s, name in zip(sentences, item_ids, strict=True)]
    by_id = {sentence.id: sentence for sentence in reversed(sentences)}
    if all(item.id in by_id for item in gold):
        sentences = [by_id[item.id] for item in gold]
    for item, sentence in zip(gold, sentences, strict=False):
        _check_words(item, sentence)
    if len(sentences) != len(gold):
        cause = f"this file has {len(sentences):,} sentences, but the gold has {len(gold):,}"
        raise ProsodyError(cause, Place(source))
    return [marks_at(sentence.text, sentence.marks) for sentence in sentences]


def _check_words(item: GoldSentence, other: Sentence) -> None:
    if other is item.sentence:
        return
    ours, theirs = ([c.lower() for c in letters(s.text)] for s in (item.sentence, other))
    if ours == theirs:
        return
    same = next(k for k, (a, b) in enumerate(zip_longest(ours, theirs)) if a != b)

    def word_at(text: str) -> tuple[int, str]:
        offset = [*letter_offsets(text), len(text)][same]
        start = max(text.rfind(" ", 0, offset) + 1, offset - 20)
        shown = repr(text[start:].split(" ")[0][:30]) if offset < len(text) else "nothing"
        return text.count(" ", 0, offset) + 1, shown

    (number, found), (_, wanted) = word_at(other.text), word_at(item.sentence.text)
    raise ProsodyError(
        f"the words of sentence {item.id} differ at word {number}: {found} here, "
        f"but {wanted} in {item.sentence.place}",
        other.place,
    )
