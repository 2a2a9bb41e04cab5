"""Tells apart the items of an experiment that differ by only a word or two.

A short word such as *it* can be squeezed into almost any sound. So a reading of one condition may
align with the text of another, and show no misreading. To find that out, the two texts are merged,
and the aligner may say or skip each word that only one of them has:

    own      the crew painted the hull       dried
    rival    the crew painted the hull  it   dried
    merged   the crew painted the hull (it)  dried
"""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from prosody_tree.sound.audio import Sound
from prosody_tree.sound.interface import Aligner
from prosody_tree.sound.transcript import WrittenWord
from prosody_tree.sound.windows import segments_of
from prosody_tree.text.characters import letters

Text = Sequence[WrittenWord]
#: With more words that only one text has, the usual search for misreadings tells the texts apart.
_MOST_DISPUTED = 3
_MOST_RIVALS = 3


def rivals_of(own: Text, others: Iterable[Text]) -> list[Text]:
    """Return the texts among `others` that differ from a text by only a word or two."""
    near = (text for text in others if abs(len(text) - len(own)) <= _MOST_DISPUTED)
    disputed = [(len(_merged(own, text)[1]), text) for text in near]
    disputed.sort(key=lambda pair: pair[0])
    return [text for count, text in disputed if 0 < count <= _MOST_DISPUTED][:_MOST_RIVALS]


def sounds_more_like(rival: Text, own: Text, sound: Sound, aligner: Aligner) -> bool:
    """Return whether a recording follows a rival text wherever that and its own text differ."""
    words, is_expected = _merged(own, rival)
    heard = {segment.word for segment in segments_of(sound, words, aligner, is_expected)}
    return all((k in heard) != expected for k, expected in is_expected.items())


def _merged(own: Text, rival: Text) -> tuple[list[str], dict[int, bool]]:
    """Merge two texts into one list of words, and say which text each disputed word is from.

    A word is *disputed* if only one text has it. Its value is true if that text is `own`.
    """
    ours, theirs = ([letters(word.text).casefold() for word in text] for text in (own, rival))
    words, is_own = list[str](), dict[int, bool]()
    for kind, start, end, first, last in SequenceMatcher(None, ours, theirs).get_opcodes():
        if kind != "equal":
            sources = [True] * (end - start) + [False] * (last - first)
            is_own.update(enumerate(sources, len(words)))
        words += [word.text for word in own[start:end]]
        if kind != "equal":
            words += [word.text for word in rival[first:last]]
    return words, is_own
