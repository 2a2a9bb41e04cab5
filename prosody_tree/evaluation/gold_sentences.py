"""Lines up phrasings of the same sentence, however each was tokenised."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from prosody_tree.base.errors import Place, ProsodyError, some, warn
from prosody_tree.base.sentence import Sentence
from prosody_tree.evaluation.readings import Reading
from prosody_tree.phonology.juncture_marks import Marks, marks_at
from prosody_tree.text.characters import letter_offsets, letters


@dataclass
class GoldSentence:
    """A sentence with each of people's phrasings of it."""

    id: str
    sentence: Sentence
    readings: list[Reading] = field(default_factory=list)
    #: What it is resampled with: the item that it is one condition of, or else itself.
    item: str = ""
    condition: str = ""


def told_apart(sentences: Iterable[Sentence]) -> list[Sentence]:
    """Where one item's number serves several conditions, name each sentence by both, as `7_b`."""
    listed = list(sentences)
    designs = {(s.id, s.design) for s in listed if s.id == s.design.item != ""}
    if len(designs) == len({name for name, _ in designs}):
        return listed
    first = 0 if len({design.experiment for _, design in designs}) > 1 else 1
    return [
        replace(s, id="_".join(filter(None, s.design[first:]))) if s.id == s.design.item else s
        for s in listed
    ]


def gather(sentences: Iterable[Sentence]) -> list[GoldSentence]:
    """Bring together the readings of each sentence, which share an id."""
    gold: dict[str | int, GoldSentence] = {}
    for number, sentence in enumerate(told_apart(sentences), 1):
        item = gold.setdefault(
            sentence.id or number, GoldSentence(sentence.id or str(number), sentence)
        )
        _check_words(item, sentence)
        item.readings.append(Reading.of(sentence))
    return list(gold.values())


def with_design(gold: Sequence[GoldSentence]) -> list[GoldSentence]:
    """Give each its item and its condition. Those of different experiments are never the same."""
    several = len({sentence.sentence.design.experiment for sentence in gold}) > 1
    found = []
    for sentence in gold:
        experiment, *names = sentence.sentence.design
        item, condition = (
            f"{experiment}_{n}" if several and experiment and n else n for n in names
        )
        found.append(replace(sentence, item=item or sentence.id, condition=condition))
    return found


def remark_on_names(gold: Sequence[GoldSentence], place: Place) -> None:
    """Warn where one thing may have been taken for two, or two people for one."""
    names = {
        "sentences": [(s.id, s.sentence.place) for s in gold],
        "experiments": [(s.sentence.design.experiment, s.sentence.place) for s in gold],
        "conditions": [(s.sentence.design.condition, s.sentence.place) for s in gold],
        "speakers": [(r.speaker, place) for s in gold for r in s.readings],
    }
    for kind, placed in names.items():
        alike: dict[str, str] = {}
        for name, where in dict(placed).items():
            spelt = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
            if (first := alike.setdefault(spelt, name)) != name:
                warn(f"the ids {first!r} and {name!r} differ, so these count as two {kind}", where)
    counts = Counter((r.speaker, s.id) for s in gold for r in s.readings if r.speaker)
    if repeats := [f"{speaker} ({name})" for (speaker, name), n in counts.items() if n > 1]:
        warn(
            f"a speaker seems to have read an item twice or more: {some(repeats, 6)}. Each "
            "counts; if they are different people's, say who is who with --naming or --tier",
            place,
        )


def align(
    gold: Sequence[GoldSentence],
    sentences: Sequence[Sentence],
    source: str,
    item_ids: Sequence[str] = (),
) -> list[Marks]:
    """Return another tool's marks for each gold sentence: by id if it can, else in order.

    In an experiment the order may be that of `item_ids`, which include the items that no one read.
    """
    sentences = told_apart(sentences)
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
