"""Reads and writes candidates as text, such as `{(the+cats (dogs)) birds}`.

An ι is in braces and a φ in round brackets, and `+` joins the words of one ω. A backslash keeps a
word's own bracket or plus sign from being read as one of these.

Under `--gen clitics` the leaves are words, and each ω is in square brackets: `{(to [John])}`.
"""

from collections.abc import Callable, Collection, Sequence
from itertools import accumulate, pairwise, zip_longest

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import with_features
from prosody_tree.models.optimality.syntactic_input import SyntacticInput
from prosody_tree.models.optimality.word_orders import order_spelling
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.annotation import without_features
from prosody_tree.phonology.movement import spoken_span
from prosody_tree.phonology.projections import projections
from prosody_tree.phonology.structure import (
    IOTA,
    OMEGA,
    PHI,
    Domain,
    Structure,
    fault_in,
    fold_structure,
    lists_omegas,
)
from prosody_tree.text.characters import letter_offsets, letters, normalise

_BRACKETS = {IOTA: "{}", PHI: "()", OMEGA: "[]"}
_OPENS = {pair[0]: label for label, pair in _BRACKETS.items()}
_SPECIAL = regex(r"[(){}+\\]")
_SQUARE = regex(r"[][]")
_NO_GLOSS = regex(r"[-+−±]?\w+")
_PIECE = regex(r"\\.|.")


def omega_texts(analysis: Analysis, features: bool = False) -> list[str]:
    """Return the text of each ω, with `+` between its words and no punctuation around them.

    With `features`, each word is followed by the features that the user gave it.
    """
    tokens, text, words = analysis.sentence.tokens, analysis.sentence.text, []
    for word in analysis.words:
        first, stop = spoken_span(analysis, word)
        words.append(text[tokens[first].start : tokens[stop - 1].end])
    escaped = [_SPECIAL.sub(r"\\\g<0>", word).replace(" ", "+") for word in words]
    for k, word in enumerate(analysis.words if features else ()):
        marked = [feature for token in tokens[word.start : word.end] for feature in token.features]
        escaped[k] = with_features(escaped[k], list(filter(_NO_GLOSS.fullmatch, marked)))
    return ["+".join(escaped[start:end]) for start, end in pairwise(analysis.word_edges)]


def write_candidate(structure: Structure, words: list[str]) -> str:
    """Write a candidate in brackets, such as `{(cats dogs) birds}`, given its leaves' text."""
    if lists_omegas(structure):
        words = [_SQUARE.sub(r"\\\g<0>", words[k]) for k in structure[0].order or range(len(words))]

    def join(mother: Domain, daughters: list[str]) -> str:
        brackets = _BRACKETS[mother.label]
        return brackets[0] + " ".join(daughters) + brackets[1]

    return fold_structure(structure, range(len(words) + 1), lambda _, k, __: words[k], join)


def write_syntax(analysis: Analysis) -> str:
    """Write the syntax that the constraints see, such as `[S [NP the+cats] sleep]`.

    The leaves are the ω, and only XPs and clauses have brackets.
    """
    words = omega_texts(analysis, features=True)
    for number, start, end, *_ in reversed(projections(analysis)):
        label = analysis.sentence.shown_label(number)
        words[start] = f"[{label} {words[start]}" if label else f"[{words[start]}"
        words[end - 1] += "]"
    return " ".join(words)


def read_candidate(
    typed: str,
    sentence: SyntacticInput,
    options: Collection[str],
    fault_under_gen: Callable[[Structure], str] = lambda _: "",
) -> Structure:
    """Parse a candidate that a user typed, such as `{(cats dogs) birds}`, into a structure.

    Case, punctuation and `+` need not be as in the sentence. Of GEN's `options`, `clitics` makes
    square brackets mark ω, and `movement` lets the function words be in other places.
    `fault_under_gen` says why GEN does not allow a structure, if it does not.
    """
    typed = normalise(without_features(typed, sentence.analysis))
    words = omega_texts(sentence.analysis)
    is_content = sentence.is_content if "clitics" in options else ()
    if order := order_spelling(typed, words, is_content) if "movement" in options else ():
        words, is_content = [words[k] for k in order], tuple(is_content[k] for k in order)
    _check_letters(typed, words, "words" if is_content else "ω")
    structure = _read_brackets(typed, words, "(){}[]" if is_content else "(){}")
    cause = fault_in(structure, range(len(words) + 1))
    if is_content and not cause:
        cause = _fault_in_omegas(structure, words, is_content)
    if cause := cause or fault_under_gen(structure):
        raise _error(cause, typed, 0)
    return (structure[0]._replace(order=order), *structure[1:])


def _error(cause: str, typed: str, offset: int) -> ProsodyError:
    """Return an error that shows a typed candidate, with a caret under one character."""
    return ProsodyError(cause, Place("candidate", 0, offset + 1), typed)


def _check_letters(typed: str, words: list[str], leaves: str) -> None:
    """Raise an error unless a typed candidate spells the words. `leaves` is what to call them."""
    wanted = [c.lower() for c in letters("".join(words))]
    spoken = list(zip(letter_offsets(typed), map(str.lower, letters(typed)), strict=True))
    if [c for _, c in spoken] != wanted:
        pairs = enumerate(zip_longest((c for _, c in spoken), wanted))
        same = next(k for k, (ours, theirs) in pairs if ours != theirs)
        cause = f"this candidate does not have the words of the sentence, whose {leaves} are: "
        offset = spoken[same][0] if same < len(spoken) else len(typed) - 1
        raise _error(cause + " ".join(words), typed, offset)


def _read_brackets(typed: str, words: list[str], signs: str) -> Structure:
    """Return the domains of a typed candidate that spells the words. `signs` are its brackets."""
    edges = [0, *accumulate(len(letters(word)) for word in words)]
    domains: list[Domain] = []
    unclosed: list[int] = []
    letters_read, since_a_letter = 0, ""
    for piece in _PIECE.finditer(typed):
        if (sign := piece[0]) not in signs:
            letters_read += len(letters(sign))
            since_a_letter = "" if letters(sign) else since_a_letter + sign
            continue
        if letters_read not in edges:
            word = words[sum(edge < letters_read for edge in edges) - 1]
            leaf = "word" if "[" in signs else "ω"
            raise _error(f"a bracket cannot stand inside the {leaf} {word}", typed, piece.start())
        position = _past_signs(words, edges.index(letters_read), since_a_letter)
        is_at_end = letters_read == edges[-1] and words[-1] not in typed[piece.end() :]
        if sign in _OPENS:
            unclosed.append(len(domains))
            domains.append(Domain(_OPENS[sign], position, position))
            continue
        if not unclosed or _BRACKETS[domains[unclosed[-1]].label][1] != sign:
            raise _error(f"this {sign} has no matching opening bracket", typed, piece.start())
        k, end = unclosed.pop(), len(words) if is_at_end else position
        if domains[k].start == end:
            raise _error("these brackets hold no word", typed, piece.start())
        domains[k] = domains[k]._replace(end=end)
    if unclosed:
        raise _error("a bracket is never closed", typed, len(typed) - 1)
    return tuple(domains)


def _past_signs(words: list[str], position: int, text: str) -> int:
    """Move a position on past each word with no letters, such as `&`, that a text has."""
    while position < len(words) and not letters(words[position]) and words[position] in text:
        text = text.partition(words[position])[2]
        position += 1
    return position


def _fault_in_omegas(structure: Structure, words: list[str], is_content: Sequence[bool]) -> str:
    """Say how a structure misplaces a content word, or return "" if it does not."""
    omegas = [range(domain.start, domain.end) for domain in structure if domain.label == OMEGA]
    for k, word in enumerate(words):
        if is_content[k] and not any(k in omega for omega in omegas):
            return f"{word} is a content word, so it must be in an ω, in [ ]"
    for omega in omegas:
        if len(held := [words[k] for k in omega if is_content[k]]) > 1:
            return f"an ω can hold only one content word, but one holds {held[0]} and {held[1]}"
    return "" if omegas else "a φ must hold an ω, in [ ]"


def read_breaks(stretches: Sequence[str], words: list[str]) -> set[int]:
    """Return the positions, counted in ω, of the breaks between some stretches of text.

    The stretches together must spell the sentence, whose ω are `words`.
    """
    if letters("".join(stretches)).lower() != letters("".join(words)).lower():
        raise ProsodyError(
            f"this form does not have the words of the tree, whose ω are: {' '.join(words)}"
        )
    edges = [0, *accumulate(len(letters(word)) for word in words)]
    breaks = list(accumulate(len(letters(stretch)) for stretch in stretches[:-1]))
    if inside := next((at for at in breaks if at not in edges), None):
        word = words[sum(edge < inside for edge in edges) - 1]
        advice = Flag("no_leaning", lead="try")
        raise ProsodyError(Message(f"a break cannot stand inside the ω {word}; ", advice))
    return set(map(edges.index, breaks))
