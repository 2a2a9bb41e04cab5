"""Warns when a user's constraint tests for a feature or a label that no input has.

If the trees say `Foc` and the constraint says `[F]`, the test never holds, and the constraint then
does nothing or penalises everything. The classes of words need no such warning, since they are a
fixed list that is checked when the constraint is read.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from typing import TypeVar

from prosody_tree.base.errors import list_a_few, warn
from prosody_tree.base.language import Language, load_language
from prosody_tree.base.sentence import Sentence
from prosody_tree.models.conditions.brackets import UNDER
from prosody_tree.models.optimality.constraints import Constraint
from prosody_tree.models.optimality.rankings import bundled_rankings, load_ranking
from prosody_tree.phonology.phrasing import Phrasing, analysis_of
from prosody_tree.syntax import categories
from prosody_tree.syntax.tagging import tagset

_Record = TypeVar("_Record")
#: The labels that a parser may give to a sentence that came without a tree.
_PARSED = {*categories.PHRASES, *categories.CLAUSES, *categories.MINOR}
_PARSED |= {f"WH{label}" for label in categories.PHRASES}


def warn_of_absent_labels(
    records: Iterable[_Record], constraints: Sequence[Constraint], language: Language
) -> Iterator[_Record]:
    """Yield the records unchanged, and then warn of each test that none of them could pass."""
    unmet = [(c.name, test) for c in constraints for test in c.label_tests]
    # A tag can look like the label of a phrase, as the Chinese SP does.
    unmet = [(name, test) for name, test in unmet if set(test).isdisjoint(tagset(language))]
    present: set[str] = set()
    has_sentences = False
    for record in records:
        sentence = analysis_of(record).sentence if isinstance(record, Phrasing) else record
        if unmet and isinstance(sentence, Sentence):
            has_sentences = True
            present |= _labels_in(sentence, language)
            unmet = [pair for pair in unmet if not any(_may_hold(x, present) for x in pair[1])]
        yield record
    for name, test in dict.fromkeys(unmet) if has_sentences else ():
        if (name.partition(":")[0], test) not in _bundled_tests():
            warn(_describe(name, test, present))


def _labels_in(sentence: Sentence, language: Language) -> set[str]:
    """Return a sentence's features, in square brackets, and the labels that its nodes may have."""
    typed = [node.label for node in sentence.constituents or ()]
    features = chain(
        *sentence.features,
        *map(categories.features_in, typed),
        *(token.features for token in sentence.tokens),
    )
    labels = {*map(categories.bare_label, typed), *map(categories.feature_name, features)}
    if sentence.constituents is None or sentence.parser:
        return labels | _PARSED
    return labels | {node.label for node in categories.categories_of(sentence, language)}


def _may_hold(label: str, present: set[str]) -> bool:
    """Whether a test for a label could hold in inputs that have the `present` ones."""
    if label.startswith("["):
        return categories.feature_name(label) in present
    return all(part in present or not _is_of_a_node(part) for part in label.split(UNDER))


def _is_of_a_node(label: str) -> bool:
    """Whether a label is that of a node in a tree, and not a word or a class of words."""
    return label in _PARSED or (not label.islower() and categories.is_phrase(label))


@cache
def _bundled_tests() -> set[tuple[str, tuple[str, ...]]]:
    """Return the tests of the bundled grammars, which are meant for any input, with their names."""
    rankings = map(load_ranking, bundled_rankings())
    constraints = chain(*(ranking.read(load_language("en")) for ranking in rankings))
    return {(c.name, test) for c in constraints for test in c.label_tests}


def _describe(name: str, test: Sequence[str], present: set[str]) -> str:
    """Word the warning for one test, with the features or labels that the input does have."""
    cause = f"the constraint {name} tests for {' | '.join(test)}, which no input has"
    features = sorted(label for label in present if label.startswith("["))
    if not any(label.startswith("[") for label in test):
        labels = sorted(present - {*features, ""})
        return f"{cause}; the labels that a test can find are {list_a_few(labels, 30)}"
    if features:
        return f"{cause}; the features that were read are {list_a_few(features)}"
    return f"{cause}; no feature was read"
