"""Who is speaking in a recording, from its tier, its folder and the rest of its name.

Any of the three may be the speaker, and any may be something else:

    list1/s2_7.TextGrid                         the folder is a list
    s2/7_take1.TextGrid                         the name has a take
    s2/7.TextGrid, tier "participant - words"   the tier is a role

The study as a whole decides, since a speaker seldom reads an item twice.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from prosody_tree.base.errors import some, warn

SEPARATORS = "-_. /"
_NO_ONE = re.compile(
    r"(?<![^\W_])(list|group|block|session|day|take|rep(etition)?|try|trial|run)"
    r"([-_ ]?\d+|[-_ ]?[a-z])(?![^\W_])"
    r"|(?<![^\W_])(aligned|textgrids|recordings|L\d\d?)(?![^\W_])",
    re.IGNORECASE,
)
_SOMEONE = re.compile(
    r"(?<![^\W_])(s|sp|spk|speaker|p|pp|participant|sub|subj|subject|pair|dyad)[-_ ]?\d+",
    re.IGNORECASE,
)
_ROLE = re.compile(
    r"participant|subject|reader|speaker ?[12ab]?|[ablr12]|left|right|(?-i:SPEAKER_\d\d)",
    re.IGNORECASE,
)
_EXPERIMENTER = re.compile(r"experimenter|interviewer|researcher|confederate|prompt", re.IGNORECASE)

_ADVICE = "if that is wrong, say who they are with --naming"


class SpeakerClues(NamedTuple):
    """The signs of who read a sentence. Any may be empty."""

    #: The id of the sentence.
    item: str
    folder: str = ""
    #: The file's name without the item.
    rest: str = ""
    tier: str = ""
    #: The speaker, where the user has said who that is.
    named: str = ""

    @property
    def is_experimenter(self) -> bool:
        """Whether the tier is that of someone who runs the study."""
        return _EXPERIMENTER.fullmatch(self.tier) is not None

    @property
    def called(self) -> str:
        """What a message calls the speaker, with no view of the other recordings."""
        tier = "" if _ROLE.fullmatch(self.tier) else self.tier
        return self.named or tier or _cleaned(self.folder) or _cleaned(self.rest)


def speakers_of(voices: Sequence[SpeakerClues]) -> list[str]:
    """Return the speaker of each; the empty string where nothing shows it."""
    paths = [voice.named for voice in voices] if any(v.named for v in voices) else _by_path(voices)
    tiers = [voice.tier for voice in voices]
    if len(set(tiers)) < 2:  # a tier that has the same name in every grid tells no one apart
        return [p or v.folder or v.tier for p, v in zip(paths, voices, strict=True)]
    if not _are_roles(voices, paths):
        return [tier or path for tier, path in zip(tiers, paths, strict=True)]
    if not _repeats(voices, paths):
        return paths
    own = ["" if _names_one_role(voice) else voice.tier for voice in voices]
    return [
        voice.tier if voice.is_experimenter else f"{path} {tier}".strip()
        for voice, path, tier in zip(voices, paths, own, strict=True)
    ]


def speaker_in(name: str) -> str:
    """Return the part of a file's name that plainly numbers a speaker, such as `s07`, if any."""
    return found[0] if (found := _SOMEONE.search(name)) else ""


def _names_one_role(voice: SpeakerClues) -> bool:
    return voice.tier.lower() in ("participant", "subject", "reader")


def _are_roles(voices: Sequence[SpeakerClues], paths: Sequence[str]) -> bool:
    """Whether one tier's name stands for different people in different files."""
    if any(voice.named for voice in voices):
        return True
    pairs = {(voice.tier, path) for voice, path in zip(voices, paths, strict=True)}
    recurs = len(pairs) > len({voice.tier for voice in voices})
    generic = all(_ROLE.fullmatch(voice.tier) or voice.is_experimenter for voice in voices)
    return all(paths) and recurs and (generic or _are_people(paths))


def _by_path(voices: Sequence[SpeakerClues]) -> list[str]:
    """The folder is the speaker, unless the rest of the name plainly is."""
    folders = [_cleaned(voice.folder) for voice in voices]
    rests = [_cleaned(voice.rest) for voice in voices]
    if _are_people(rests):  # what else is in the name may number a trial
        rests = list(map(speaker_in, rests))
    usual = [folder or rest for folder, rest in zip(folders, rests, strict=True)]
    items = {voice.item for voice in voices}
    if not any(folders) and 2 < len(items) <= len(set(rests)) == len(rests):
        warn(f"each recording seems to have a speaker of its own: {some(rests, 4)}; {_ADVICE}")
    if not (all(rests) and any(folders)) or _are_people(folders):
        return usual
    if _are_people(rests):
        return rests
    if _repeats(voices, usual) and not _repeats(voices, rests):
        cause = "a folder has several readings of one item"
        warn(f"{cause}, so the speakers are taken to be {some(rests)}; {_ADVICE}")
        return rests
    if len(set(rests)) > len(set(usual)) and not any(rest.isdigit() for rest in rests):
        warn(f"the speakers are taken to be {some(usual, 4)}, not {some(rests, 4)}; {_ADVICE}")
    return usual


def _cleaned(part: str) -> str:
    """Leave out what numbers a list, a session or a take."""
    return re.sub(r"([-_. /])[-_. /]+", r"\1", _NO_ONE.sub("", part)).strip(SEPARATORS)


def _are_people(names: Sequence[str]) -> bool:
    return all(map(speaker_in, names))


def _repeats(voices: Sequence[SpeakerClues], speakers: Sequence[str]) -> bool:
    """Whether, if these were the speakers, one would have read an item twice."""
    return len(set(zip(speakers, (voice.item for voice in voices), strict=True))) < len(voices)
