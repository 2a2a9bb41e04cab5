"""Groups people's readings by sentence, and matches another tool's sentences to them.

Two sentences have the same words if they have the same letters and digits. Their tokenisation,
punctuation and case may differ.
"""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from prosody_tree.base.errors import Place, ProsodyError, list_a_few, warn
from prosody_tree.base.messages import Message
from prosody_tree.base.sentence import Sentence
from prosody_tree.evaluation.experiment.speaker_names import ADVICE
from prosody_tree.evaluation.readings import Reading
from prosody_tree.phonology.juncture_marks import Marks, marks_from_offsets
from prosody_tree.text.characters import letter_offsets, letters


@dataclass
class GoldSentence:
    """A sentence with each of people's phrasings of it."""

    id: str
    sentence: Sentence
    readings: list[Reading] = field(default_factory=list)
    #: The unit of resampling: the item that this sentence is a condition of, or else its own id.
    item: str = ""
    condition: str = ""


def with_distinct_ids(sentences: Iterable[Sentence]) -> list[Sentence]:
    """Give distinct ids to sentences that share an item number but differ in their condition.

    Item 7 in condition b gets the id `7_b`. If there are several experiments, the experiment's name
    goes in front. If no item number is shared, the ids stay as they are.
    """
    listed = list(sentences)
    designs = {(s.id, s.design) for s in listed if s.id and s.id == s.design.item}
    if len(designs) == len({name for name, _ in designs}):
        return listed
    # A design is (experiment, item, condition). A lone experiment is left out of the ids.
    first = 0 if len({design.experiment for _, design in designs}) > 1 else 1
    return [
        replace(s, id="_".join(filter(None, s.design[first:]))) if s.id == s.design.item else s
        for s in listed
    ]


def group_readings(sentences: Sequence[Sentence], files: Sequence[str] = ()) -> list[GoldSentence]:
    """Group the sentences that share an id, as readings of one gold sentence.

    A sentence with no id stands alone, and is named by its number. It is an error if two sentences
    with one id have different words. `files` has the path of each sentence's recording, if any.
    """
    gold: dict[str | int, GoldSentence] = {}
    with_files = zip(with_distinct_ids(sentences), files or [""] * len(sentences), strict=True)
    for number, (sentence, file) in enumerate(with_files, 1):
        key = sentence.id or number
        item = gold.setdefault(key, GoldSentence(str(key), sentence))
        _check_same_words(item, sentence)
        item.readings.append(Reading.of(sentence, file))
    return list(gold.values())


def with_design(gold: list[GoldSentence]) -> list[GoldSentence]:
    """Fill in the `item` and `condition` of the gold sentences from their designs, and return them.

    If there are several experiments, both names start with the experiment's, as in `exp1_7`. So
    items or conditions of different experiments are never taken for the same.
    """
    several_experiments = len({sentence.sentence.design.experiment for sentence in gold}) > 1
    for sentence in gold:
        experiment, item, condition = sentence.sentence.design
        if several_experiments and experiment:
            item, condition = (f"{experiment}_{n}" if n else "" for n in (item, condition))
        sentence.item, sentence.condition = item or sentence.id, condition
    return gold


def warn_about_names(gold: Sequence[GoldSentence], place: Place) -> None:
    """Warn about names in the gold that may be mistakes.

    Two ids that differ only in case, Unicode form or a final full stop, such as `S1` and `s1`, may
    be meant as one. A speaker who reads a sentence twice may really be two people.
    """
    names = {
        "sentences": [(s.id, s.sentence.place) for s in gold],
        "experiments": [(s.sentence.design.experiment, s.sentence.place) for s in gold],
        "conditions": [(s.sentence.design.condition, s.sentence.place) for s in gold],
        "speakers": [(r.speaker, place) for s in gold for r in s.readings],
    }
    for kind, placed in names.items():
        first_spelling: dict[str, str] = {}
        for name, where in dict(placed).items():
            normalised = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
            if (first := first_spelling.setdefault(normalised, name)) != name:
                warn(f"the ids {first!r} and {name!r} differ, so these count as two {kind}", where)
    counts = Counter((r.speaker, s.id) for s in gold for r in s.readings if r.speaker)
    if repeats := [f"{speaker} ({name})" for (speaker, name), n in counts.items() if n > 1]:
        cause = f"a speaker seems to have read an item twice or more: {list_a_few(repeats, 6)}"
        doubt = ". Every reading is scored; if they are by different people, "
        warn(Message(cause, doubt, ADVICE), place)


def match_to_gold(
    gold: Sequence[GoldSentence],
    sentences: Sequence[Sentence],
    source: str,
    item_ids: Sequence[str] = (),
) -> list[Marks]:
    """Return another tool's marks for each gold sentence, in the order of the gold.

    The tool's `sentences` are matched by id if every gold id is among them, and otherwise in order.
    In an experiment, that order may be the order of `item_ids`, which include the items that no one
    read. It is an error if the words or the numbers of sentences differ.
    """
    sentences = with_distinct_ids(sentences)
    if len(sentences) == len(item_ids) and not {s.id for s in sentences} & set(item_ids):
        sentences = [replace(s, id=name) for s, name in zip(sentences, item_ids, strict=True)]
    by_id = {sentence.id: sentence for sentence in reversed(sentences)}
    if all(item.id in by_id for item in gold):
        sentences = [by_id[item.id] for item in gold]
    for item, sentence in zip(gold, sentences, strict=False):
        _check_same_words(item, sentence)
    if len(sentences) != len(gold):
        cause = f"this file has {len(sentences):,} sentences, but the gold has {len(gold):,}"
        raise ProsodyError(cause, Place(source))
    return [marks_from_offsets(sentence.text, sentence.marks) for sentence in sentences]


def _check_same_words(item: GoldSentence, other: Sentence) -> None:
    """Raise an error that names the first differing word, unless two sentences have the same words.

    Only letters and digits are compared, and case is ignored.
    """
    ours, theirs = ([c.lower() for c in letters(s.text)] for s in (item.sentence, other))
    if ours == theirs:
        return
    first_difference = next(k for k, (a, b) in enumerate(zip_longest(ours, theirs)) if a != b)

    def differing_word(text: str) -> tuple[int, str]:
        """Return the number of the first differing word in a text, and that word for a message."""
        offset = [*letter_offsets(text), len(text)][first_difference]
        start = max(text.rfind(" ", 0, offset) + 1, offset - 20)
        shown = repr(text[start:].split(" ")[0][:30]) if offset < len(text) else "nothing"
        return text.count(" ", 0, offset) + 1, shown

    (number, actual), (_, expected) = differing_word(other.text), differing_word(item.sentence.text)
    raise ProsodyError(
        f"the words of sentence {item.id} differ at word {number}: {actual} here, "
        f"but {expected} in {item.sentence.place}",
        other.place,
    )
