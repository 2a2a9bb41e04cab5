"""Works out who is speaking in a recording, from its tier, its folder and its file name.

Any of the three may name the speaker, and any may be something else:

    list1/s2_7.TextGrid                         the folder is a list
    s2/7_take1.TextGrid                         the name has a take
    s2/7.TextGrid, tier "participant - words"   the tier is a role

The choice is made for the whole study at once. The main evidence is that a speaker seldom reads an
item twice.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from prosody_tree.base.errors import list_a_few, warn

SEPARATORS = "-_. /"
#: A part of a path that names no person, such as `list1`, `take_b` or `aligned`.
_NOT_A_SPEAKER = re.compile(
    r"(?<![^\W_])(list|group|block|session|day|take|rep(etition)?|try|trial|run)"
    r"([-_ ]?\d+|[-_ ]?[a-z])(?![^\W_])"
    r"|(?<![^\W_])(aligned|textgrids|recordings|L\d\d?)(?![^\W_])",
    re.IGNORECASE,
)
#: A part of a path that plainly numbers a speaker, such as `s07` or `participant_3`.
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
_EXPERIMENTER = re.compile(r"experimenter|interviewer|researcher|confederate|prompt", re.IGNORECASE)

_ADVICE = "if that is wrong, say who they are with --naming"


class SpeakerClues(NamedTuple):
    """The clues to who read a sentence: its recording's folder, file name and tier.

    Any of the clues may be empty.
    """

    #: The id of the sentence.
    item: str
    folder: str = ""
    #: The file's name without the item.
    rest: str = ""
    tier: str = ""
    #: The speaker, where the user has said who that is.
    speaker: str = ""

    @property
    def is_experimenter(self) -> bool:
        """Whether the tier is that of someone who runs the study."""
        return _EXPERIMENTER.fullmatch(self.tier) is not None

    @property
    def display_name(self) -> str:
        """The speaker's name for use in a message, guessed from this recording alone."""
        tier = "" if _ROLE.fullmatch(self.tier) else self.tier
        return self.speaker or tier or _strip_labels(self.folder) or _strip_labels(self.rest)


def speakers_of(readings: Sequence[SpeakerClues]) -> list[str]:
    """Return the name of the speaker of each reading, or the empty string if nothing shows it.

    Tiers name the speakers if they differ and are not roles. Otherwise the paths do. If one path
    would then have read an item twice, as in a dialogue, the path and the tier are joined.
    """
    stated = [clues.speaker for clues in readings]
    paths = stated if any(stated) else _speakers_by_path(readings)
    pairs = list(zip(readings, paths, strict=True))
    if len({clues.tier for clues in readings}) < 2:  # one name for every tier tells no one apart
        return [path or clues.folder or clues.tier for clues, path in pairs]
    if not (any(stated) or _tiers_are_roles(readings, paths)):
        return [clues.tier or path for clues, path in pairs]
    if not _has_repeats(readings, paths):
        return paths
    return [_speaker_in_dialogue(clues, path) for clues, path in pairs]


def speaker_in(name: str) -> str:
    """Return the part of a file's name that plainly numbers a speaker, such as `s07`, if any."""
    return match[0] if (match := _SPEAKER_CODE.search(name)) else ""


def _speaker_in_dialogue(clues: SpeakerClues, path: str) -> str:
    """Name one of the several speakers in a file by its path and their tier, as in `pair1 left`.

    An experimenter is named by the tier alone, and the one participant by the path alone.
    """
    if clues.is_experimenter:
        return clues.tier
    tier = "" if clues.tier.lower() in ("participant", "subject", "reader") else clues.tier
    return f"{path} {tier}".strip()


def _tiers_are_roles(readings: Sequence[SpeakerClues], paths: Sequence[str]) -> bool:
    """Whether the tiers' names are roles, which stand for different people in different files.

    `paths` has the speaker that each reading's path suggests.
    """
    pairs = {(clues.tier, path) for clues, path in zip(readings, paths, strict=True)}
    recurs = len(pairs) > len({clues.tier for clues in readings})
    generic = all(_ROLE.fullmatch(clues.tier) or clues.is_experimenter for clues in readings)
    return all(paths) and recurs and (generic or _all_speaker_codes(paths))


def _speakers_by_path(readings: Sequence[SpeakerClues]) -> list[str]:
    """Return the speaker of each reading as its path suggests, and warn where that is in doubt.

    The folder is taken for the speaker, unless the rest of the file name plainly is the speaker.
    """
    folders = [_strip_labels(clues.folder) for clues in readings]
    rests = [_strip_labels(clues.rest) for clues in readings]
    if _all_speaker_codes(rests):  # what else is in the name may number a trial
        rests = list(map(speaker_in, rests))
    usual = [folder or rest for folder, rest in zip(folders, rests, strict=True)]
    items = {clues.item for clues in readings}
    if not any(folders) and 2 < len(items) <= len(set(rests)) == len(rests):
        warn(
            f"each recording seems to have a speaker of its own: {list_a_few(rests, 4)}; {_ADVICE}"
        )
    if not (all(rests) and any(folders)) or _all_speaker_codes(folders):
        return usual
    if _all_speaker_codes(rests):
        return rests
    if _has_repeats(readings, usual) and not _has_repeats(readings, rests):
        cause = "a folder has several readings of one item"
        warn(f"{cause}, so the speakers are taken to be {list_a_few(rests)}; {_ADVICE}")
        return rests
    if len(set(rests)) > len(set(usual)) and not any(rest.isdigit() for rest in rests):
        warn(
            f"the speakers are taken to be {list_a_few(usual, 4)}, "
            f"not {list_a_few(rests, 4)}; {_ADVICE}"
        )
    return usual


def _strip_labels(part: str) -> str:
    """Remove from part of a path the labels that name no speaker, such as `list1` or `take2`."""
    return re.sub(r"([-_. /])[-_. /]+", r"\1", _NOT_A_SPEAKER.sub("", part)).strip(SEPARATORS)


def _all_speaker_codes(names: Sequence[str]) -> bool:
    """Whether every one of the names has a code for a speaker in it, such as `s07`."""
    return all(map(speaker_in, names))


def _has_repeats(readings: Sequence[SpeakerClues], speakers: Sequence[str]) -> bool:
    """Whether some speaker would have read an item twice, if these were the readings' speakers."""
    return len(set(zip(speakers, (clues.item for clues in readings), strict=True))) < len(readings)
