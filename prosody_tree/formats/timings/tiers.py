"""What each tier of a grid holds, and whose it is, by its name.

Aligners name a speaker's tiers `NAME - words` or `NAME - word`, and ELAN `words@NAME`. A grid of
one speaker needs no name.
"""

import re
from enum import Enum, auto
from typing import NamedTuple

from prosody_tree.base.regexes import regex
from prosody_tree.formats.timings.grid import Tier

BREAK_INDEX = regex(r"([0-4])([-p?]*)")
_WORDS = regex(
    r"(?<![^\W_])(words?|ort|orth[a-z]*|wort|wörter|slov[oa])(?![^\W\d_])", re.IGNORECASE
)
_OWNED = regex(r"(?P<first>.+) - (?P<then>.+)|(?P<content>.+)@(?P<owner>.+)")


class Content(Enum):
    """What a tier holds."""

    WORDS = auto()
    SENTENCES = auto()
    PHI_PHRASES = auto()
    BREAKS = auto()
    OTHER = auto()


class KnownTier(NamedTuple):
    """A tier with what its name says. The owner is empty if it names no one."""

    tier: Tier
    owner: str
    content: Content

    @property
    def is_filled(self) -> bool:
        """Whether anything is written in it."""
        return any(entry.label for entry in self.tier.entries)


def known(tier: Tier) -> KnownTier:
    """Read a tier's name."""
    owner, name = _owner_and_rest(tier.name)
    return KnownTier(tier, owner, _content(name.lower(), tier))


def _owner_and_rest(name: str) -> tuple[str, str]:
    if not (owned := _OWNED.fullmatch(name)):
        return "", name
    if owned["owner"]:
        return owned["owner"], owned["content"]
    first, then = owned["first"], owned["then"]
    return (then, first) if _WORDS.fullmatch(first) and not _WORDS.search(then) else (first, then)


def _content(name: str, tier: Tier) -> Content:
    # A tier that is only called ToBI may hold the tones.
    is_tobi = "tobi" in name and any(BREAK_INDEX.fullmatch(entry.label) for entry in tier.entries)
    if "break" in name or name == "bi" or is_tobi:
        return Content.BREAKS
    if _WORDS.search(name):
        return Content.WORDS
    if re.fullmatch("(sentence|utterance)s?", name) and not tier.has_points:
        return Content.SENTENCES
    return Content.PHI_PHRASES if name == "phi" else Content.OTHER
