"""A language is data: `rules/<code>.toml` and `grammars/<code>.lark`."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from prosody_tree.base.errors import ProsodyError, unknown
from prosody_tree.base.resources import RULES


@dataclass(frozen=True, eq=False)
class Language:
    """One language's file. There is one object for each, so it can be the key of a cache."""

    code: str
    name: str
    #: The encoding to assume for a file that is not Unicode.
    code_page: str
    #: Whether words are written with spaces between them.
    spaced: bool
    tagger: str
    default_model: str
    #: The rest of the file. Each stage of the pipeline compiles its own section.
    sections: dict[str, Any] = field(repr=False)

    def names(self, section: str, key: str) -> frozenset[str]:
        """Return a space-separated list from the file; one that is left out is empty."""
        return frozenset(self.sections.get(section, {}).get(key, "").split())

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return load_language, (self.code,)


def language_codes() -> list[str]:
    """Return the code of each language that has a file in `rules/`."""
    return sorted(path.stem for path in RULES.glob("*.toml"))


@cache
def load_language(code: str) -> Language:
    """Return the language with a code such as `en`, or say which codes there are."""
    if code not in language_codes():
        raise ProsodyError(unknown("language", code, language_codes()))
    sections = tomllib.loads((RULES / f"{code}.toml").read_text("utf-8"))
    return Language(code, **sections.pop("language"), sections=sections)
