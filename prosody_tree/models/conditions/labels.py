"""Checks the labels of a rule file, so that no test is accepted that could never hold.

A label belongs to a word (`verb`, `"of"`), to punctuation (`comma`), to a constituent (`NP`), or is
made by a rule (`as core`). Each kind of test can see only some of those kinds.
"""

from functools import cache
from typing import NamedTuple

import lark

from prosody_tree.base.errors import unknown_name_message, warn
from prosody_tree.base.language import NEUTRAL, Language, language_codes, load_language
from prosody_tree.models.conditions.brackets import ANY, CLAUSE
from prosody_tree.models.conditions.notation import FileText
from prosody_tree.syntax.categories import CLAUSES, MINOR, PHRASES, category
from prosody_tree.syntax.classes import classifier
from prosody_tree.syntax.pruning import Pruning
from prosody_tree.syntax.tagging import tagset
from prosody_tree.text.characters import PUNCTUATION, has_letter

#: The tests that see only constituents. The others see words too.
OF_SYNTAX = ("within", "lies_in", "starts_inside", "ends_inside", "size")
_PUNCTUATION = {*PUNCTUATION, "punctuation"}


class Use(NamedTuple):
    """A record of one test in a file and the labels that it names, kept so as to check them
    later.
    """

    test: str
    labels: list[lark.Token]
    #: The last cycle of rules that has run when the test is made, or -1 if none has. It is None if
    #: the test is of a bare stretch of words, which no rule has labelled.
    cycle: int | None


class Labels:
    """Collects the labels that a file declares, makes and uses, and checks them once it is read."""

    def __init__(self, language: Language) -> None:
        self._language, self._word_labels = language, _word_labels(language)
        self.categories = {*PHRASES, *CLAUSES, *MINOR, ANY, CLAUSE}
        #: The first cycle of rules that makes each label.
        self.made: dict[str, int] = {}
        self.uses: list[Use] = []
        #: Whether a test that can never hold is only warned of. Files were once accepted with one.
        self.is_lenient = False

    def check(self, text: FileText, pruning: Pruning, full_parse: bool, any_language: bool) -> None:
        """Raise an error for any label that is unknown, or that its test could never find.

        One file can serve several languages. So a test whose labels are all another language's is
        only warned of, and not even that if the file is meant for `any_language`.
        """
        valid = self.categories | self.made.keys() | self._word_labels
        for use in self.uses:
            foreign = [label for label in use.labels if label.type == "NAME" and label not in valid]
            for label in use.labels:
                if label in foreign and label not in _all_word_labels():
                    raise text.error(label, self._describe_unknown(label, valid))
                if reason := self._why_never(label, use, pruning, full_parse):
                    error = text.error(label, f"this test can never hold: {reason}")
                    if not self.is_lenient:
                        raise error
                    warn(error.cause, error.place)
            if foreign and foreign == use.labels and not (any_language or self.is_lenient):
                name = self._language.name
                cause = f"{foreign[0]} is not a label of {name}, so this test never holds"
                warn(cause, text.error(foreign[0], cause).place)

    def _describe_unknown(self, label: str, valid: set[str]) -> str:
        """Word the error for an unknown label, with a suggestion of what was meant."""
        if category(label) in self.categories:
            return f"the rules know {label} as {category(label)}"
        return unknown_name_message("label", str(label), sorted(valid | _all_word_labels()))

    def _why_never(self, label: lark.Token, use: Use, pruning: Pruning, full_parse: bool) -> str:
        """Say why a test could never find this label, or return "" if it could."""
        is_made = use.test == "is_a" and label in self.made
        is_a_tag_too = label in self._word_labels and use.test not in OF_SYNTAX
        if label in self.categories and not (is_made or is_a_tag_too):
            return self._why_no_constituent(label, pruning, full_parse)
        if use.test in OF_SYNTAX:
            return f"{label} is not a category of the parse"
        made_only = label in self.made and label not in self._word_labels
        if use.test != "is_a":
            if made_only:
                return f"{label} is given by a rule to a whole phrase, so only 'is' can find it"
            if label.type == "WORD" and use.test != "has" and not has_letter(label):
                return "punctuation cannot be quoted here; write comma, dash, bracket or stop"
            return ""
        if use.cycle is None:
            return "'is' cannot test a stretch of words; use 'starts with', 'ends with' or 'has'"
        if label in _PUNCTUATION and label not in self.made:
            return "'is' cannot find punctuation; use 'starts with' or 'ends with'"
        if made_only and self.made[label] > use.cycle:
            return f"no earlier rule makes the label {label}"
        return ""

    def _why_no_constituent(self, label: str, pruning: Pruning, full_parse: bool) -> str:
        """Say why no constituent could have this category, or return "" if one could.

        It may be pruned, or be one that the chosen parser does not build.
        """
        members = {ANY: self.categories - {ANY, CLAUSE}, CLAUSE: CLAUSES - {"VP"}}
        kept = set(filter(pruning.keeps, members.get(label, {label})))
        if not kept:
            return f"{label} is pruned; see the 'prune' statement"
        if not full_parse and kept.isdisjoint(PHRASES):
            return f"the speech parser builds no {label}; add 'parse full'"
        return ""


def _word_labels(language: Language) -> set[str]:
    """Return the labels that a word can have in a language: its classes, groups and tags."""
    return {*classifier(language).vocabulary, *tagset(language)}


@cache
def _all_word_labels() -> set[str]:
    """Return the labels that a word can have in any of the bundled languages."""
    languages = map(load_language, (*language_codes(), NEUTRAL))
    return {label for language in languages for label in _word_labels(language)}
