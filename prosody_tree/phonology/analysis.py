"""A sentence as every model receives it: tagged, pruned, and divided into words and φ-phrases."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Constituent, Sentence
from prosody_tree.phonology.phi import PhiPhrase
from prosody_tree.phonology.words import word_rules
from prosody_tree.syntax.categories import CLAUSE_LABELS, feature_name
from prosody_tree.syntax.classes import classifier
from prosody_tree.syntax.patterns import Names
from prosody_tree.text.characters import PUNCTUATION
from prosody_tree.text.syllables import syllable_counter
from prosody_tree.text.words import Word

UNITS = ("words", "syllables", "feet")


@dataclass(frozen=True)
class Analysis:
    """A sentence as a model receives it: tagged, parsed, and divided into ω and φ-phrases.

    Positions count written words. Position k is the place before word k.
    """

    sentence: Sentence
    language: Language
    #: The word class of each token.
    classes: tuple[str, ...]
    #: The whole parse, with categories in place of the treebank's labels.
    parse: tuple[Constituent, ...]
    #: The parse without its S and VP, on which the φ-phrases were formed.
    pruned: tuple[Constituent, ...]
    words: tuple[Word, ...]
    #: The position at which each phonological word ends.
    phonological_words: tuple[int, ...]
    phi_phrases: tuple[PhiPhrase, ...]
    #: The categories that count as clauses. Any other phrase is an XP.
    clauses: frozenset[str] = CLAUSE_LABELS
    #: If words have been moved: the analysis before that, and the position that each word had.
    moved_from: tuple["Analysis", tuple[int, ...]] | None = None

    @cached_property
    def phi_edges(self) -> frozenset[int]:
        """The positions between two φ-phrases."""
        return frozenset(phi.start for phi in self.phi_phrases[1:])

    @property
    def word_edges(self) -> tuple[int, ...]:
        """The position of every edge of a phonological word, both ends of the sentence included."""
        return (0, *self.phonological_words)

    @cached_property
    def written(self) -> list[str]:
        """Each written word, with its punctuation."""
        tokens, text = self.sentence.tokens, self.sentence.text
        return [text[tokens[word.start].start : tokens[word.end - 1].end] for word in self.words]

    @cached_property
    def times(self) -> list[tuple[float, float] | None]:
        """Each written word's start and end in seconds, if the input has them."""
        tokens = self.sentence.tokens
        edges = ((tokens[word.first].time, tokens[word.last].time) for word in self.words)
        return [(first[0], last[1]) if first and last else None for first, last in edges]

    def offset(self, position: int) -> int:
        """Return the character offset at which the written word before a position ends."""
        return self.sentence.tokens[self.words[position - 1].end - 1].end

    def text_of(self, start: int, end: int) -> str:
        """Return the text between two positions, as it was written."""
        first = self.sentence.tokens[self.words[start].start]
        return self.sentence.text[first.start : self.offset(end)]

    @cached_property
    def names(self) -> list[Names]:
        """For each token, the set of labels that a rule's condition can match it by.

        The labels are its tag, its word class, the word lists and groups that it is in, its
        features, and the word itself in double quotes.
        """
        names_of, all_names = classifier(self.language).names_and_word, []
        for token, word_class in zip(self.sentence.tokens, self.classes, strict=True):
            names = names_of(token.text, token.tag, word_class)
            if token.features:
                names = names.union(map(feature_name, token.features))
            all_names.append(names)
        return all_names

    @cached_property
    def punctuation(self) -> list[str]:
        """The kind of punctuation at each position, or the empty string."""
        kinds = [""] * (len(self.words) + 1)
        for position, (left, right) in enumerate(pairwise(self.words), 1):
            for word_class in self.classes[left.last + 1 : right.first]:
                if word_class in PUNCTUATION:
                    kinds[position] = word_class
        return kinds

    @property
    def between_punctuation(self) -> list[tuple[int, int]]:
        """The spans that punctuation divides the sentence into."""
        positions = (position for position, kind in enumerate(self.punctuation) if kind)
        return list(pairwise([0, *positions, len(self.words)]))

    @cached_property
    def stretches(self) -> list[tuple[int, int]]:
        """For each position, the span from the punctuation before it to the punctuation after it.

        The ends of the sentence count as punctuation.
        """
        spans = [(0, len(self.words))]
        for start, end in self.between_punctuation:
            spans[-1] = spans[-1][0], end
            spans += [(start, end)] * (end - start)
        return spans

    def lengths(self, unit: str) -> list[int]:
        """Return the length of the sentence up to each position, in words, syllables or feet.

        `unit` is one of the `UNITS`, where `words` counts phonological words. The length of a span
        is the difference between two items of the list.
        """
        totals: list[int] = getattr(self, f"_total_{unit}")
        return totals

    @cached_property
    def _total_words(self) -> list[int]:
        """The number of phonological words that end at or before each position."""
        ends = set(self.phonological_words)
        return [0, *accumulate([int(k in ends) for k in range(1, len(self.words) + 1)])]

    @cached_property
    def _total_syllables(self) -> list[int]:
        """The number of syllables before each position."""
        return [0, *accumulate(map(syllable_counter(self.language).count, self.written))]

    @cached_property
    def _total_feet(self) -> list[int]:
        """The number of stress feet before each position.

        A content word has a foot for every two syllables, and at least one. A function word has
        none.
        """
        rules = word_rules(self.language)
        feet = (
            0 if rules.is_weak(self.classes, word) else max(1, (end - start) // 2)
            for word, (start, end) in zip(self.words, pairwise(self._total_syllables), strict=True)
        )
        return [0, *accumulate(feet)]

    def phonological_spans(self, start: int, end: int) -> list[tuple[int, int]]:
        """Return the (start, end) of each phonological word between two positions."""
        counts = self._total_words
        inner = (k for k in range(start + 1, end) if counts[k] > counts[k - 1])
        return list(pairwise([start, *inner, end]))
