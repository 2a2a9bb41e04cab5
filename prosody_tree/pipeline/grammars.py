"""Finds a constraint ranking that fits some data, or the typology of all rankings.

The data are syntax trees, trees with their attested phrasings, or tableaux that a user supplies.
"""

import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, product
from string import ascii_lowercase
from typing import TYPE_CHECKING, Any

from prosody_tree.base.errors import Place, ProsodyError, or_raise
from prosody_tree.base.language import NEUTRAL
from prosody_tree.formats import readers
from prosody_tree.formats.source import Record, Source
from prosody_tree.formats.tableaux import attested_forms, listed_tableaux
from prosody_tree.models.examples import SEED, Progress
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.grammars import Hierarchy, Theory, Typology
from prosody_tree.phonology.structure import WORD
from prosody_tree.pipeline.options import Options
from prosody_tree.pipeline.stream import Stream

if TYPE_CHECKING:
    from prosody_tree.models.optimality.learning import LearningInput
    from prosody_tree.models.optimality.model import Optimality

_MOST_TREES = 1000


def optimality_stream(**options: Any) -> Stream:
    """Build a stream whose model is `optimality`. The options are those of `Phraser`."""
    return Stream(Options.of(model="optimality", **options))


def model_of(stream: Stream) -> "Optimality":
    """Return the `Optimality` model of a stream that was built for that model."""
    from prosody_tree.models.optimality.model import Optimality

    assert isinstance(stream.model, Optimality)
    return stream.model


def hierarchy(
    lines: Sequence[str], name: str, options: Mapping[str, Any], progress: Progress
) -> Hierarchy:
    """Read attested forms or listed tableaux, and return the rankings that produce them.

    `lines` are the text of the file `name`, and `options` are those of `Phraser`.
    """
    from prosody_tree.models.optimality import learning, learning_data

    if listed_tableaux.is_listed(lines):
        theory, inputs = _read_listed(lines, name, options, attested=True)
        if not inputs:
            raise ProsodyError("no candidate has a frequency, so none is attested", Place(name))
        return learning.hierarchy(theory, inputs)
    stream, inputs = optimality_stream(**options), []
    forms = list(attested_forms.read(lines, Source(name, stream.language)))
    theory, analyses = _analyse_trees(stream, [form.sentence for form in forms], name)
    candidate_sets = (
        model_of(stream).candidate_set(a, progress) for a in progress(analyses, "Forms")
    )
    for form, candidate_set in zip(forms, candidate_sets, strict=True):
        try:
            if form.candidate:
                inputs.append(learning_data.for_structure(candidate_set, form.candidate))
            else:
                inputs.append(learning_data.for_breaks(candidate_set, form.stretches))
        except ProsodyError as error:
            raise ProsodyError(error.cause, form.sentence.place._replace(column=0)) from None
    return learning.hierarchy(theory, inputs)


def typology(
    lines: Sequence[str], name: str, options: Mapping[str, Any], progress: Progress
) -> Typology:
    """Find the languages that the constraints predict for the trees of an input."""
    from prosody_tree.models.optimality import learning, learning_data

    if listed_tableaux.is_listed(lines):
        theory, inputs = _read_listed(lines, name, options, attested=False)
        return learning.typology(theory, progress(inputs, "Inputs"), progress)
    stream = optimality_stream(**options)
    read = attested_forms.sentences if attested_forms.has_trees(lines) else readers.read
    records = read(lines, Source(name, stream.language))
    theory, analyses = _analyse_trees(stream, records, name)
    places = _richest_first(analyses)
    candidate_sets = (
        model_of(stream).candidate_set(analyses[k], progress) for k in progress(places, "Trees")
    )
    return learning.typology(
        theory, map(learning_data.for_typology, candidate_sets), progress, places
    )


def _richest_first(analyses: Sequence[Analysis]) -> list[int]:
    """Return the indices of some trees, in an order that soon shows how many languages there are.

    The longest come first. Those of one length are shuffled, since neighbours are often alike.
    """
    places = random.Random(SEED).sample(range(len(analyses)), len(analyses))
    return sorted(places, key=lambda k: -len(analyses[k].phonological_words))


def typology_of_shapes(words: int, options: Mapping[str, Any], progress: Progress) -> Typology:
    """Find the typology for every shape of tree of up to so many words.

    The words of those trees are letters, of no language.
    """
    if options.get("lang") not in (None, NEUTRAL):
        raise ProsodyError("--lang does not apply to the trees that --words makes")
    sizes = range(1, words + 1)
    trees = [tree for size in sizes for tree in _shapes(ascii_lowercase[:size])]
    return typology(trees, "shapes", {**options, "lang": NEUTRAL}, progress)


def _shapes(words: str) -> Iterator[str]:
    """Yield every XP over the given one-letter words, in square brackets.

    An XP is one word, or a word and an XP in either order, or two XPs.
    """

    def daughters(part: str) -> list[str]:
        heads = [f"[X {part}]"] if len(part) == 1 else []
        return [*heads, *_shapes(part)]

    if len(words) == 1:
        yield f"[XP [X {words}]]"
    for k in range(1, len(words)):
        for left, right in product(daughters(words[:k]), daughters(words[k:])):
            if left.startswith("[XP") or right.startswith("[XP"):
                yield f"[XP {left} {right}]"


def _read_listed(
    lines: Sequence[str], name: str, options: Mapping[str, Any], attested: bool
) -> tuple[Theory, list["LearningInput"]]:
    """Read listed tableaux, and return their constraints and their inputs for learning."""
    from prosody_tree.models.optimality.learning_data import of_listed

    if options.get("ranking") or options.get("gen"):
        cause = "listed tableaux bring their own constraints and candidates; "
        raise ProsodyError(cause + "leave out --constraints and --gen", Place(name))
    tableaux = listed_tableaux.read(lines, name)
    return Theory(tableaux.constraints, (), NEUTRAL, {}), list(of_listed(tableaux, attested))


def _analyse_trees(
    stream: Stream, records: Iterable[Record], name: str
) -> tuple[Theory, list[Analysis]]:
    """Return the model's constraints and GEN, and the analysis of each tree.

    The size of everything is checked here, before any of the long work starts.
    """
    from prosody_tree.models.optimality.contenders import check_size

    model = model_of(stream)
    taken = list(islice(stream.watched(records), _MOST_TREES + 1))
    if not 0 < len(taken) <= _MOST_TREES:
        cause = f"there are over {_MOST_TREES:,} trees" if taken else "there is no tree or tableau"
        raise ProsodyError(cause, Place(name))
    analyses, names = list(or_raise(stream.analyses(taken))), model.ranking.constraints
    for analysis in analyses:
        leaves = analysis.words if model.gen.leaf == WORD else analysis.phonological_words
        check_size(len(leaves), model.gen.leaves, len(names), analysis.sentence.place)
        if model.why_listed:
            model.candidate_set(analysis)  # this counts the candidates, and refuses too many
    return model.theory, analyses
