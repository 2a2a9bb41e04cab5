"""Hides a sentence's emphasis marks and note numbers from the parser, and then puts them back."""

from collections.abc import Sequence
from dataclasses import replace

from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Constituent, Sentence
from prosody_tree.syntax.interface import Parser, Syntax
from prosody_tree.syntax.tagging import tagset
from prosody_tree.text.silent_marks import find_marks


def parse_without_marks(
    parser: Parser, sentences: Sequence[Sentence], language: Language
) -> list[Syntax]:
    """Tag and parse sentences as if they had no emphasis marks and no references to notes."""
    kept = [_kept_tokens(sentence, language) for sentence in sentences]
    plain = [
        replace(sentence, tokens=tuple(sentence.tokens[i] for i in indices))
        if indices
        else sentence
        for sentence, indices in zip(sentences, kept, strict=True)
    ]
    return [
        _with_marks(syntax.sentence, sentence, indices, language) if indices else syntax
        for syntax, sentence, indices in zip(parser.parse(plain), sentences, kept, strict=True)
    ]


def _kept_tokens(sentence: Sentence, language: Language) -> list[int]:
    """Return the indices of the tokens that are not marks, or none if there is no mark to hide."""
    if not (marks := set(find_marks(sentence.text, language))):
        return []
    return [i for i, token in enumerate(sentence.tokens) if (token.start, token.end) not in marks]


def _with_marks(parsed: Sentence, whole: Sentence, kept: list[int], language: Language) -> Syntax:
    """Copy the tags and parse of `parsed` to `whole`, which also has emphasis and note marks.

    `kept` has the index in `whole` of each token of `parsed`.

    A mark goes in the same constituents as the token that it touches.
    """
    mark_tag, tags = language.sections["text"].get("mark_tag", "PUNCT"), tagset(language)
    tokens = [
        token._replace(tag=token.tag if token.tag in tags else mark_tag, upos=token.upos or "PUNCT")
        for token in whole.tokens
    ]
    edges = [0]  # where each kept token starts with its marks, and where the last one ends
    for number, (i, token) in enumerate(zip(kept, parsed.tokens, strict=True)):
        tokens[i] = token
        if number:
            spaces = (
                k for k in range(i, kept[number - 1], -1) if tokens[k - 1].end < tokens[k].start
            )
            edges.append(next(spaces, i))
    edges.append(len(tokens))
    parse = tuple(
        Constituent(label, edges[a], edges[b]) for label, a, b in parsed.constituents or ()
    )
    return Syntax.of(replace(parsed, tokens=tuple(tokens), constituents=parse), language)
