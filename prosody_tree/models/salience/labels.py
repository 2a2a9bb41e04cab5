"""Checks the labels of a rule file, so that no test is accepted that could never hold.

A label belongs to a word (`verb`, `"of"`), to punctuation (`comma`), to a constituent (`NP`), or is
made by a rule (`as core`). Each kind of test can see only some of those kinds.
"""

from collections.abc import Iterator
from typing import NamedTuple

import lark

from prosody_tree.base.errors import unknown
from prosody_tree.base.language import Language, language_codes, load_language
from prosody_tree.models.salience.brackets import ANY, CLAUSE
from prosody_tree.models.salience.rules import RuleSet
from prosody_tree.syntax.categories import CLAUSES, MINOR, PHRASES, category
from prosody_tree.syntax.classes import classifier
from prosody_tree.syntax.tagging import tagset
from prosody_tree.text.characters import PUNCTUATION, has_letter

#: The tests that see only constituents. The others see words too.
OF_SYNTAX = ("within", "lies_in", "starts_inside", "ends_inside", "size")
_PUNCTUATION = {*PUNCTUATION, "punctuation"}


class Use(NamedTuple):
    """One test's alternatives, and how much of the derivation lies behind it."""

    test: str
    labels: list[lark.Token]
    #: The last cycle of rules that has run; -1 for none. None is a bare stretch of words.
    cycle: int | None


class Fault(NamedTuple):
    """What is wrong with a label. If it is `fatal`, no version of the language allows it."""

    label: lark.Token
    cause: str
    fatal: bool = False


class Labels:
    """The labels that a file declares, makes and uses."""

    def __init__(self, language: Language, version: int) -> None:
        self._language, self._version = language, version
        self.categories = set(PHRASES)
        if version > 1:
            self.categories |= {*CLAUSES, *MINOR, ANY, CLAUSE}
        #: The first cycle of rules that makes each label.
        self.made: dict[str, int] = {}
        self.uses: list[Use] = []

    def faults(self, rule_set: RuleSet) -> Iterator[Fault]:
        """Yield a fault for each label that is unknown, or that its test could never find."""
        known = self.categories | self.made.keys() | _of_words(self._language)
        used = {label for use in self.uses for label in use.labels if label.type == "NAME"}
        if not known >= used:  # it may mean something elsewhere: one file can serve several
            known = known.union(*(_of_words(load_language(code)) for code in language_codes()))
        for use in self.uses:
            for label in use.labels:
                if label.type == "NAME" and label not in known:
                    yield Fault(label, self._unknown(label, sorted(known)), fatal=True)
                elif reason := self._why_never(label, use, rule_set):
                    yield Fault(label, f"this test can never hold: {reason}")

    def foreign(self) -> list[lark.Token]:
        """Return the first label of each test whose labels are all those of other languages."""
        known = self.categories | self.made.keys() | _of_words(self._language)
        return [
            use.labels[0]
            for use in self.uses
            if use.labels and all(x.type == "NAME" and x not in known for x in use.labels)
        ]

    def _unknown(self, label: str, known: list[str]) -> str:
        if self._version == 1 and label in {*CLAUSES, *MINOR}:
            return f"version 1 prunes {label}; write 'version 2', 'parse full' and 'prune nothing'"
        if self._version > 1 and category(label) in self.categories:
            return f"the rules know {label} as {category(label)}"
        return unknown("label", str(label), known)

    def _why_never(self, label: lark.Token, use: Use, rule_set: RuleSet) -> str:
        if label in self.categories and not (use.test == "is_a" and label in self.made):
            return self._why_no_constituent(label, use, rule_set)
        if use.test in OF_SYNTAX:
            return f"{label} is not a category of the parse"
        made_only = label in self.made and label not in _of_words(self._language)
        if use.test != "is_a":
            if made_only:
                return f"{label} is given by a rule to a whole phrase, so only 'is' can find it"
            if label.type == "WORD" and use.test != "has" and not has_letter(label):
                return "an edge is a word; for punctuation write comma, dash, bracket or stop"
            return ""
        if use.cycle is None:
            return "this is only a stretch of words; use 'starts with', 'ends with' or 'has'"
        if label in _PUNCTUATION and label not in self.made:
            return "punctuation heads no phrase; use 'starts with' or 'ends with'"
        if made_only and self.made[label] > use.cycle:
            return f"no rule has made the label {label} by then"
        return ""

    def _why_no_constituent(self, label: str, use: Use, rule_set: RuleSet) -> str:
        if rule_set.pruning is None:
            at_edge = use.test in ("starts_with", "ends_with", "has")
            return f"in version 1 it sees words, and {label} is a constituent" if at_edge else ""
        members = {ANY: self.categories - {ANY, CLAUSE}, CLAUSE: CLAUSES - {"VP"}}
        kept = set(filter(rule_set.pruning.keeps, members.get(label, {label})))
        if not kept:
            return f"{label} is pruned; see the 'prune' statement"
        if not rule_set.full_parse and kept.isdisjoint(PHRASES):
            return f"the speech parser builds no {label}; add 'parse full'"
        return ""


def _of_words(language: Language) -> set[str]:
    return {*classifier(language).vocabulary, *tagset(language)}
