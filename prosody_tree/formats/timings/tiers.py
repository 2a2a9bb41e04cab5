"""Works out from its name what each tier of a grid holds, and which speaker it belongs to.

Aligners name a speaker's tiers `NAME - words` or `NAME - word`, and ELAN `words@NAME`. A grid of
one speaker needs no name.
"""

import re
from collections.abc import Mapping
from typing import Literal, NamedTuple

from prosody_tree.base.regexes import regex
from prosody_tree.formats.timings.grid import Annotation, Grid, Tier

#: The name of the tier in which the aligner notes where the speech departs from its text.
MISREADINGS = "misreadings"
#: The end of such a note, if it only says that whole sentences of the text were not read.
SKIPPED = " was skipped"
BREAK_INDEX = regex(r"([0-4])([-p?]*)")
_WORDS = regex(
    r"(?<![^\W_])(words?|ort|orth[a-z]*|wort|wörter|slov[oa])(?![^\W\d_])", re.IGNORECASE
)
_OWNED = regex(r"(?P<first>.+) - (?P<then>.+)|(?P<content>.+)@(?P<owner>.+)")
#: The kind of annotation that a tier holds. `phi` stands for φ-phrases.
Content = Literal["words", "phones", "sentences", "phi", "breaks", "other"]


class ClassifiedTier(NamedTuple):
    """A tier with its speaker (`owner`) and its kind of content.

    The owner is empty if neither the tier nor its name has a speaker.
    """

    tier: Tier
    owner: str
    content: Content

    @property
    def is_filled(self) -> bool:
        """Whether any annotation in the tier has a label."""
        return any(entry.label for entry in self.tier.entries)


def classify(tier: Tier) -> ClassifiedTier:
    """Work out from a tier's name whose it is and what it holds, and return a `ClassifiedTier`.

    For example, `s01 - words` belongs to `s01` and holds words.
    """
    owner, name = _owner_and_rest(tier.name)
    return ClassifiedTier(tier, tier.speaker or owner, _content(name.lower(), tier))


def with_speakers(grid: Grid, participants: Mapping[str, str]) -> Grid:
    """Return a copy of a grid in which each tier has its speaker set.

    `participants` maps the name of each tier to its participant in ELAN.

    If `words@A` has a participant and `breaks@A` has none, both are that participant's.
    """
    owners = {name: _owner_and_rest(name)[0] for name in participants}
    by_owner = {owners[name]: who for name, who in participants.items() if who and owners[name]}
    speakers = {name: who or by_owner.get(owners[name], "") for name, who in participants.items()}
    tiers = [tier._replace(speaker=speakers.get(tier.name, "")) for tier in grid.tiers]
    return grid._replace(tiers=tiers)


def _owner_and_rest(name: str) -> tuple[str, str]:
    """Split a tier's name into its speaker and the rest: `s01 - words` into `s01` and `words`."""
    if not (owned := _OWNED.fullmatch(name)):
        return "", name
    if owned["owner"]:
        return owned["owner"], owned["content"]
    first, then = owned["first"], owned["then"]
    return (then, first) if _WORDS.fullmatch(first) and not _WORDS.search(then) else (first, then)


def _content(name: str, tier: Tier) -> Content:
    """Name what a tier holds: "breaks", "words", "phones", "sentences", "phi" or "other".

    `name` is the tier's name, in lower case and without the speaker.
    """
    # A tier that is only called ToBI may hold the tones.
    is_tobi = "tobi" in name and any(BREAK_INDEX.fullmatch(entry.label) for entry in tier.entries)
    if "break" in name or name == "bi" or is_tobi:
        return "breaks"
    if _WORDS.search(name):
        return "words"
    if re.fullmatch("phon(e|eme)s?", name) and not tier.has_points:
        return "phones"
    if re.fullmatch("(sentence|utterance)s?", name) and not tier.has_points:
        return "sentences"
    return "phi" if name == "phi" else "other"


def misreadings_in(grid: Grid) -> list[Annotation]:
    """Return the aligner's notes on where a speaker departed from the text, from their own tier.

    A note whose label is blank is left out, since the user has erased it.
    """
    tiers = (tier for tier in grid.tiers if tier.name == MISREADINGS)
    return [note for tier in tiers for note in tier.entries if note.label.strip()]
