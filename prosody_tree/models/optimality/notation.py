"""Reads and writes candidates as text, such as `{(the+cats (dogs)) birds}`.

An ι is in braces and a φ in round brackets, and `+` joins the words of one ω. A backslash keeps a
word's own bracket or plus sign from being read as one of these.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise, zip_longest

from prosody_tree.base.errors import Place, ProsodyError
from prosody_tree.base.messages import Flag, Message
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import with_features
from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.projections import projections
from prosody_tree.phonology.structure import IOTA, PHI, Domain, Structure, fault_in, fold_structure
from prosody_tree.text.characters import is_spoken_sign, letter_offsets, letters, normalise

_BRACKETS = {IOTA: "{}", PHI: "()"}
_OPENS = {pair[0]: label for label, pair in _BRACKETS.items()}
_SPECIAL = regex(r"[(){}+\\]")
_NO_GLOSS = regex(r"[-+−±]?\w+")
_PIECE = regex(r"\\.|.")


def omega_texts(analysis: Analysis, features: bool = False) -> list[str]:
    """Return the text of each ω, with `+` between its words and no punctuation around them.

    With `features`, each word is followed by the features that the user gave it.
    """
    tokens, text, words = analysis.sentence.tokens, analysis.sentence.text, []
    for word in analysis.words:
        signs = [i for i in range(word.start, word.end) if is_spoken_sign(tokens[i].text)]
        first, last = min([word.first, *signs]), max([word.last, *signs])
        words.append(text[tokens[first].start : tokens[last].end])
    escaped = [_SPECIAL.sub(r"\\\g<0>", word).replace(" ", "+") for word in words]
    for k, word in enumerate(analysis.words if features else ()):
        marked = [feature for token in tokens[word.start : word.end] for feature in token.features]
        escaped[k] = with_features(escaped[k], list(filter(_NO_GLOSS.fullmatch, marked)))
    return ["+".join(escaped[start:end]) for start, end in pairwise(analysis.word_edges)]


def write_candidate(structure: Structure, words: list[str]) -> str:
    """Write a candidate in brackets, such as `{(cats dogs) birds}`, given the text of its ω."""

    def join(mother: Domain, daughters: list[str]) -> str:
        brackets = _BRACKETS[mother.label]
        return brackets[0] + " ".join(daughters) + brackets[1]

    return fold_structure(structure, range(len(words) + 1), lambda start, _: words[start], join)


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
    typed: str, words: list[str], fault_under_gen: Callable[[Structure], str] = lambda _: ""
) -> Structure:
    """Parse a candidate that a user typed, such as `{(cats dogs) birds}`, into a structure.

    `words` are the sentence's ω. Case, punctuation and `+` need not be as in the sentence.
    `fault_under_gen` says why GEN does not allow a structure, if it does not.
    """
    typed = normalise(typed)

    def error(cause: str, offset: int = -1) -> ProsodyError:
        return ProsodyError(cause, Place("candidate", 0, offset + 1), typed)

    wanted = [c.lower() for c in letters("".join(words))]
    edges = [0, *accumulate(len(letters(word)) for word in words)]
    spoken = list(zip(letter_offsets(typed), map(str.lower, letters(typed)), strict=True))
    if [c for _, c in spoken] != wanted:
        pairs = enumerate(zip_longest((c for _, c in spoken), wanted))
        same = next(k for k, (ours, theirs) in pairs if ours != theirs)
        cause = f"this candidate has other words than the sentence, whose ω are: {' '.join(words)}"
        raise error(cause, spoken[same][0] if same < len(spoken) else len(typed) - 1)

    domains: list[Domain] = []
    unclosed: list[int] = []
    letters_read = 0
    for piece in _PIECE.finditer(typed):
        sign = piece[0]
        letters_read += len(letters(sign))
        if sign not in "(){}":
            continue
        if letters_read not in edges:
            word = words[sum(edge < letters_read for edge in edges) - 1]
            raise error(f"a bracket cannot stand inside the ω {word}", piece.start())
        closes_sentence = sign not in _OPENS and letters_read == edges[-1]
        position = len(words) if closes_sentence else edges.index(letters_read)
        if sign in _OPENS:
            unclosed.append(len(domains))
            domains.append(Domain(_OPENS[sign], position, position))
        elif not unclosed or _BRACKETS[domains[unclosed[-1]].label][1] != sign:
            raise error(f"this {sign} closes nothing of its kind", piece.start())
        elif domains[unclosed[-1]].start == position:
            raise error("these brackets hold no word", piece.start())
        else:
            k = unclosed.pop()
            domains[k] = domains[k]._replace(end=position)
    if unclosed:
        raise error("a bracket is never closed", len(typed) - 1)
    if cause := fault_in(tuple(domains), range(len(words) + 1)) or fault_under_gen(tuple(domains)):
        raise error(cause, 0)
    return tuple(domains)


def read_breaks(stretches: Sequence[str], words: list[str]) -> set[int]:
    """Return the positions, counted in ω, of the breaks between some stretches of text.

    The stretches together must spell the sentence, whose ω are `words`.
    """
    if letters("".join(stretches)).lower() != letters("".join(words)).lower():
        raise ProsodyError(f"this has other words than the tree, whose ω are: {' '.join(words)}")
    edges = [0, *accumulate(len(letters(word)) for word in words)]
    breaks = list(accumulate(len(letters(stretch)) for stretch in stretches[:-1]))
    if inside := next((at for at in breaks if at not in edges), None):
        word = words[sum(edge < inside for edge in edges) - 1]
        advice = Flag("no_leaning", lead="try")
        raise ProsodyError(Message(f"a break cannot stand inside the ω {word}; ", advice))
    return set(map(edges.index, breaks))
