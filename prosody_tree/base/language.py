"""Loads a language, which is defined by data: `rules/<code>.toml` and `grammars/<code>.lark`.

These are the sections of the TOML file:

    language          The name, the legacy code page, whether words are spaced, the tagger, and
                      the default and fallback models.
    parser            The parsers that the language has.
    text              Abbreviations, clitics, fillers, and hyphens at the margin.
    tags              The tags that each universal tag covers.
    treebank          How the labels of the language's treebanks map to ours.
    universal         Patterns that correct a universal tag when it is written out.
    lists, groups     Named lists of words, and named tests that combine other names.
    classes, symbols  The test for each word class. A word takes the first class that fits, so the
                      last can be `noun = "!^"`, which fits any word.
    context           Patterns that revise a word's class. The first that fits a word wins.
    parse_classes     Patterns that revise a class by where the word stands in a full parse.
    words             The classes that adjoin right or left, can be stranded, or are left corners.
    leaning           In the neutral language, the class of a function word that leans each way.
    phi               The classes that are heads, and those that keep a φ-phrase open.
    spoken_forms      Other ways to say numbers and abbreviations in a recording.
    letter_sounds     The phones that each letter can stand for, for guessing a pronunciation.
    syllables         A pattern for a nucleus, corrections to the count, and spoken forms.

`syntax/patterns.py` describes the tests and patterns. A pattern passes over quotation marks.

The code itself knows only a few names: the classes `verb`, `coordinator`, `word_coordinator` and
`silent`, the four kinds of punctuation, and the group `finite`. It gives the name `dotted` to a
word that keeps its full stop.
"""

import re
import tomllib
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.resources import RULES

#: The code of the file that serves every language without one of its own.
NEUTRAL = "und"
_CODE = re.compile(r"([a-z]{2,3})([-_][a-z0-9]{1,8})*", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Language:
    """The settings of one language, as read from its file in `rules/`.

    There is one object for each language, so it can be the key of a cache.
    """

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
    #: The model that replaces the default when the user gives an option that only this one takes.
    fallback_model: str = ""

    @property
    def is_neutral(self) -> bool:
        """Whether the language has no file of its own, and so no tagger, parser or word lists."""
        return self.tagger == "none"

    def names(self, section: str, key: str) -> frozenset[str]:
        """Return the space-separated names under a key of the language's file, as a set.

        A key that the file leaves out gives an empty set.
        """
        return _as_set(self.sections.get(section, {}).get(key, ""))

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return load_language, (self.code,)


@cache
def _as_set(names: str) -> frozenset[str]:
    """Split space-separated names into a set."""
    return frozenset(names.split())


def language_codes() -> list[str]:
    """Return the code of each language that has a file of its own in `rules/`."""
    return sorted(path.stem for path in RULES.glob("*.toml") if path.stem != NEUTRAL)


def load_language(code: str) -> Language:
    """Return the `Language` for a code such as `en`, `ga`, `pt-BR` or `und`."""
    if not (match := isinstance(code, str) and _CODE.fullmatch(code)):
        raise ProsodyError(
            f"unknown language {code!r}; give a code such as {', '.join(language_codes())} or ga, "
            f"or else {NEUTRAL}"
        )
    return _load(match[1].lower())


@cache
def _load(code: str) -> Language:
    """Return the language whose file has or lists a lower-case code, or else a neutral language."""
    if code in (*language_codes(), NEUTRAL):
        return _read_language(code, code)
    for name in language_codes():
        if code in _load(name).names("language", "other_codes"):
            return _load(name)
    return _read_language(NEUTRAL, code)


def _read_language(stem: str, code: str) -> Language:
    """Read the file `rules/<stem>.toml` as the language with the given code."""
    sections = tomllib.loads((RULES / f"{stem}.toml").read_text("utf-8"))
    fields = {key: value for key, value in sections["language"].items() if key != "other_codes"}
    if stem != code:
        fields["name"] = f"the language {code!r}"
    return Language(code, **fields, sections=sections)
