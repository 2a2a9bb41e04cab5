"""The `template` model (Romportl & Matoušek 2011, section 3.3). Step numbers are the paper's.

A clause takes the phrasing of the corpus sentence of the same length whose analytical functors are
nearest to its own. Prosodic clauses end in primary boundaries, and prosodic phrases in secondary.

All eleven steps are here. How we interpret the paper:

- AFUN maps Universal Dependencies relations to the 15 functors. For raw Czech, a bundled tagger
  predicts them.
- AFUNap takes its lexicon from the training corpus. So words that occur only once make its
  leave-one-out figure too high.
- Clauses and stretches between punctuation serve as templates, as well as whole sentences.
- The paper does not say what happens when no template has a clause's length. We halve a clause that
  is over the upper limit at the nearest φ edge, and try again. A shorter clause is left whole.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.model_file import ModelFile, as_member
from prosody_tree.base.resources import MODELS
from prosody_tree.models.examples import Example, Progress, Trained
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.bundling import Decision
from prosody_tree.phonology.phrasing import Phrasing, phrasing_of_breaks
from prosody_tree.syntax import crf
from prosody_tree.syntax.functors import FUNCTORS, functors_of
from prosody_tree.text.characters import plain_letters
from prosody_tree.text.tokens import plain_words

Vectors = NDArray[np.float64]


class WordLimits(NamedTuple):
    """The lengths in words that decide whether a sentence is left whole or divided into clauses.

    They are those of Romportl & Matoušek's steps 3 and 4.
    """

    #: A shorter sentence or clause is one prosodic phrase (step 3).
    shortest: int = 5
    #: A longer sentence is first divided into clauses at its punctuation (step 4).
    longest: int = 9
    #: A comma ends a clause only if the clause has this many words (step 4).
    clause: int = 4


def _functors(analysis: Analysis) -> list[int]:
    """Return each written word's syntactic function, such as subject, as an index in `FUNCTORS`.

    The functions come from the input's dependency relations, or else from a bundled tagger.
    """
    tokens, language = analysis.sentence.tokens, analysis.language
    if any(token.relation for token in tokens):
        names = functors_of(tokens)
    elif (MODELS / f"{language.code}-functors.model").exists():
        names = crf.bundled(f"{language.code}-functors")(plain_words(tokens))
    else:
        raise ProsodyError(
            f"{language.name} has no functor tagger, so the template model needs CoNLL-U with "
            "relations. (Once it is trained, 'phrase --functors afunap' takes raw text.)"
        )
    return [FUNCTORS.index(names[word.first]) for word in analysis.words]


def _forms(analysis: Analysis) -> list[str]:
    """Return each written word's form in plain lower-case letters, as the lexicon has it."""
    tokens = analysis.sentence.tokens
    return [plain_letters(tokens[word.first].text).lower() for word in analysis.words]


def _clause_ends(analysis: Analysis, limits: WordLimits) -> list[int]:
    """Return the positions where prosodic clauses end, going by punctuation (steps 4 and 5)."""
    size = len(analysis.words)
    if size <= limits.longest:
        return [size]
    ends = [0]
    for position, kind in enumerate(analysis.punctuation):
        if kind and (kind != "comma" or position - ends[-1] >= limits.clause):
            ends.append(position)
    return [*ends[1:], size]


class _SameLength(NamedTuple):
    """The stored training phrasings, or templates, that have one number of words (step 1).

    Each has a row of `vectors` for its words' syntactic functions, a row of `breaks`, and the
    number of the sentence that it came from.
    """

    vectors: Vectors
    breaks: Vectors
    sentences: NDArray[np.int64]

    def distances(self, vector: Vectors) -> Vectors:
        """Return the Euclidean distance from a clause's vector of functors to each template."""
        return np.asarray(np.linalg.norm(self.vectors - vector, axis=1))


def _by_length(bank: dict[str, Any], functors: str) -> dict[int, _SameLength]:
    """Group the templates in a model file by their number of words, as arrays to search.

    `functors` says how a word is encoded. `afun` is its own syntactic function, and `afunap` is the
    distribution of the functions that its form had in training.
    """
    table = np.eye(len(FUNCTORS)) if functors == "afun" else np.array(bank["vectors"], float)
    by_length = defaultdict(list)
    for template in bank["templates"]:
        by_length[len(template["breaks"]) + 1].append(template)
    return {
        length: _SameLength(
            table[[t[functors] for t in group]].reshape(len(group), length * len(FUNCTORS)),
            np.array([list(map(int, t["breaks"])) for t in group], float),
            np.array([t["sentence"] for t in group]),
        )
        for length, group in by_length.items()
    }


class Template:
    """The `template` model, which gives each clause the phrasing of the nearest one in a bank.

    Clauses are compared by one set of functors: `afun` or `afunap`.
    """

    def __init__(self, model: ModelFile, functors: str, limits: Sequence[int] | None) -> None:
        bank = model.json("bank.json")
        self.name = f"template:{functors}"
        self._limits = WordLimits(*map(int, limits or model.settings["word_limits"]))
        self._by_length = _by_length(bank, functors)
        self._a_priori = functors == "afunap"
        vectors = np.array(bank["vectors"], float).reshape(len(bank["vectors"]), len(FUNCTORS))
        self._lexicon = {form: vectors[row] for form, row in bank["lexicon"].items()}
        self._unknown = vectors[0]

    def __call__(self, analysis: Analysis) -> Phrasing:
        if self._a_priori:
            vectors = np.array([self._lexicon.get(f, self._unknown) for f in _forms(analysis)])
        else:
            vectors = np.eye(len(FUNCTORS))[_functors(analysis)]
        ends = _clause_ends(analysis, self._limits)
        clause_end = Decision(3, "clause", "punctuation ends a prosodic clause")
        breaks = dict.fromkeys(ends[:-1], clause_end)
        for clause in pairwise([0, *ends]):  # step 6
            for position, rule, reason in self._phrase_ends(analysis, vectors, *clause):
                strength = 3 if analysis.punctuation[position] else 2
                breaks[position] = Decision(strength, rule, reason)
        return phrasing_of_breaks(analysis, breaks, self.name)  # steps 10 and 11

    def _phrase_ends(
        self, analysis: Analysis, vectors: Vectors, start: int, end: int
    ) -> Iterator[tuple[int, str, str]]:
        """Yield the position, rule and reason of each break inside one clause."""
        pending = [(start, end)]
        while pending:
            start, end = pending.pop()
            length = end - start
            if length < self._limits.shortest:  # step 3
                continue
            if group := self._by_length.get(length):  # steps 7 to 9
                distances = group.distances(vectors[start:end].ravel())
                nearest = int(distances.argmin())
                reason = (
                    f"the nearest of {len(distances)} templates of {length} words, "
                    f"at distance {distances[nearest]:.2f}, has a boundary here"
                )
                for k in np.flatnonzero(group.breaks[nearest]):
                    yield start + int(k) + 1, "template", reason
            elif length > self._limits.longest and (
                inner := analysis.phi_edges.intersection(range(start + 1, end))
            ):
                middle = min((abs(2 * edge - start - end), edge) for edge in inner)[1]
                yield middle, "halving", f"no template has {length} words, so the clause is halved"
                pending += [(start, middle), (middle, end)]


def train(examples: Sequence[Example], progress: Progress, limits: WordLimits) -> Trained:
    """Build a bank of templates from the examples, and report its leave-one-out accuracy.

    Each sentence, each of its clauses and each stretch between punctuation can be a template.
    """
    functors = [_functors(example.analysis) for example in progress(examples, "Finding functors")]
    forms = [_forms(example.analysis) for example in examples]
    vectors, lexicon = _a_priori(forms, functors)
    templates = []
    for number, (analysis, breaks) in enumerate(examples):
        clauses = pairwise([0, *_clause_ends(analysis, limits)])
        spans = {(0, len(analysis.words)), *analysis.between_punctuation, *clauses}
        templates += [
            {
                "sentence": number,
                "afun": functors[number][start:end],
                "afunap": [lexicon[form] for form in forms[number][start:end]],
                "breaks": "".join(str(int(k in breaks)) for k in range(start + 1, end)),
            }
            for start, end in sorted(spans)
            if end - start >= max(limits.shortest, 2)
        ]
    if not templates:
        raise ProsodyError(f"the corpus has no sentence of {limits.shortest} words or more")
    bank = {"templates": templates, "vectors": vectors, "lexicon": lexicon}
    lengths = f"{limits.shortest}-{limits.longest} words"
    lines = [f"{len(templates):,} templates. Leave-one-out, {lengths}:"]
    for name, functor_set in ("AFUN", "afun"), ("AFUNap", "afunap"):
        lines.append(f"  {name:<7} {_leave_one_out(_by_length(bank, functor_set), limits)}")
    return Trained({"word_limits": list(limits)}, {"bank.json": as_member(bank)}, "\n".join(lines))


def _a_priori(
    forms: Sequence[Sequence[str]], functors: Sequence[Sequence[int]]
) -> tuple[list[tuple[float, ...]], dict[str, int]]:
    """Count how often each word form has each syntactic function (the paper's AFUNap vectors).

    Return the distinct distributions, and a map from each form to the index of its own. The first
    distribution is for unknown forms.
    """
    counts: defaultdict[str, Counter[int]] = defaultdict(Counter)
    for row, names in zip(forms, functors, strict=True):
        for form, functor in zip(row, names, strict=True):
            counts[form][functor] += 1

    def vector(seen: Counter[int]) -> tuple[float, ...]:
        return tuple(round(seen[k] / max(seen.total(), 1), 3) for k in range(len(FUNCTORS)))

    rare = Counter(functor for seen in counts.values() if seen.total() == 1 for functor in seen)
    rows = {vector(rare): 0}
    lexicon = {form: rows.setdefault(vector(seen), len(rows)) for form, seen in counts.items()}
    return list(rows), lexicon


def _leave_one_out(groups: dict[int, _SameLength], limits: WordLimits) -> str:
    """Report how well each template's breaks are predicted by its nearest neighbour (section 4).

    A template is never matched with one from its own sentence.
    """
    epsilons = []
    for length, group in groups.items():
        if length > limits.longest:
            continue
        for vector, breaks, sentence in zip(*group, strict=True):
            distances = np.where(group.sentences == sentence, np.inf, group.distances(vector))
            if np.isfinite(distances.min()):
                epsilons.append(float(np.linalg.norm(breaks - group.breaks[distances.argmin()])))
    if not epsilons:
        return "too few templates of one length to tell"
    differing = [epsilon for epsilon in epsilons if epsilon]
    agreed = len(epsilons) - len(differing)
    return (
        f"absolute agreement {agreed} of {len(epsilons)} ({agreed / len(epsilons):.1%}), "
        f"mean ε {sum(differing) / max(len(differing), 1):.4f}"
    )
