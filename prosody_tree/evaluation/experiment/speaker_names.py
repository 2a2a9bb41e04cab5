"""Works out who is speaking in a recording, from its path and its tier.

There is one rule. Two paths that differ in anything but the item, the condition and the take are
different speakers:

    L01_1_early.TextGrid            L01
    native/s1_7.TextGrid            native/s1
    learner/s1_7_take2.TextGrid     learner/s1

A `--naming` pattern or a manifest states the speaker, and so overrules the path.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from prosody_tree.base.errors import list_a_few, warn
from prosody_tree.base.messages import Flag, Message

#: The end of a message that doubts who the speakers are.
ADVICE = Message("name the speakers ", Flag("naming", lead="with"), " or ", Flag("manifest"))
#: A part of a name that plainly numbers a speaker, such as `s07` or `participant_3`.
_SPEAKER_CODE = re.compile(
    r"(?<![^\W_])(s|sp|spk|speaker|p|pp|participant|sub|subj|subject|pair|dyad)[-_ ]?\d+",
    re.IGNORECASE,
)
#: A tier's name that gives a role or a channel, such as `participant` or `left`, and not a person.
_ROLE = re.compile(
    r"participant|subject|reader|speaker ?[12ab]?|[ablr12]|left|right|(?-i:SPEAKER_\d\d)",
    re.IGNORECASE,
)
#: A tier's name for someone who runs the study.
EXPERIMENTER = re.compile(r"experimenter|interviewer|researcher|confederate|prompt", re.IGNORECASE)


class SpeakerClues(NamedTuple):
    """What a recording's path and tier say of which sentence was read, and by whom.

    It has the sentence's id, the rest of the path, the tier's name, and any speaker that the user
    stated. The last three may be empty.
    """

    #: The id of the sentence.
    item: str
    #: The path without the item, the condition, the take and the extension, such as `native/s1`.
    rest: str = ""
    tier: str = ""
    #: The speaker, where the user has said who that is.
    speaker: str = ""

    @property
    def display_name(self) -> str:
        """The speaker's name for use in a message, taken from this recording alone."""
        tier = "" if _ROLE.fullmatch(self.tier) else self.tier
        return self.speaker or tier or self.rest


def speakers_of(readings: Sequence[SpeakerClues]) -> list[str]:
    """Return the name of the speaker of each reading, or the empty string if nothing shows it.

    Where the tiers tell people apart, a name has the path and then the tier, as in `pair1 left`.
    """
    names = [c.speaker or name for c, name in zip(readings, _path_names(readings), strict=True)]
    if _tiers_tell_apart(readings, names):
        if len(set(names)) == 1 and not readings[0].speaker:
            names = [""] * len(names)
        names = [_with_tier(name, c.tier) for c, name in zip(readings, names, strict=True)]
    return [name or clues.tier for clues, name in zip(readings, names, strict=True)]


def warn_if_no_speaker_recurs(readings: Sequence[SpeakerClues], speakers: Sequence[str]) -> None:
    """Warn if the paths give each reading its own speaker, as when they hold a trial's number."""
    is_guessed = all(clues.rest and not clues.speaker for clues in readings)
    if is_guessed and len({c.item for c in readings}) > 2 and len(set(speakers)) == len(speakers):
        cause = f"each recording seems to have a speaker of its own: {list_a_few(speakers, 4)}"
        warn(Message(cause, "; if that is wrong, ", ADVICE))


def speaker_in(name: str) -> str:
    """Return the part of a file's name that plainly numbers a speaker, such as `s07`, if any."""
    return match[0] if (match := _SPEAKER_CODE.search(name)) else ""


def _path_names(readings: Sequence[SpeakerClues]) -> list[str]:
    """Return a short name for each reading's path. Paths that differ get different names.

    A name that repeats its folder is left out, so `s1/s1` is `s1`. So are the folders that hold all
    of several speakers: `pilot/s1` and `pilot/s2` are `s1` and `s2`.
    """
    paths = [clues.rest.split("/") for clues in readings]
    paths = [path[:-1] if path[-2:-1] == path[-1:] else path for path in paths]
    while len(set(map(tuple, paths))) > 1 and all(p[1:] and p[0] == paths[0][0] for p in paths):
        paths = [path[1:] for path in paths]
    return ["/".join(path) for path in paths]


def _tiers_tell_apart(readings: Sequence[SpeakerClues], names: Sequence[str]) -> bool:
    """Whether the names of tiers are needed, besides `names`, to tell the speakers apart.

    `names` has each reading's speaker as the path or the user gives it. Tiers are needed if one
    recording has several readers. Otherwise a stated speaker is enough. So is the path, where every
    tier is only a role: `SPEAKER_00` in one file may be `SPEAKER_01` in the next.
    """
    recordings = {(name, c.item, c.tier) for c, name in zip(readings, names, strict=True)}
    if len({(name, item) for name, item, _ in recordings}) < len(recordings):
        return True
    if any(clues.speaker for clues in readings) or len({clues.tier for clues in readings}) < 2:
        return False
    return not (all(names) and all(_ROLE.fullmatch(clues.tier) for clues in readings))


def _with_tier(name: str, tier: str) -> str:
    """Join a speaker's name from a path to that from a tier, unless the path already ends in it."""
    return name if tier == name.rpartition("/")[2] else f"{name} {tier}".strip()
