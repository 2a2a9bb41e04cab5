"""Tokens and tags for a sentence. Tags that came with the input are used; the rest are supplied."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from prosody_tree.base.errors import import_extra
from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Token
from prosody_tree.syntax import crf
from prosody_tree.text.tokens import plain_words, tokeniser

# Numbers and Latin words that jieba would cut at their punctuation: 1,250  9:00-11:30  -6  Dr.
_NUMBER = r"\d++(?:[.,:]\d++)*+"
_LATIN = regex(
    rf"(?<![A-Za-z0-9])((?:(?<![-－%％])[-−－])?{_NUMBER}%?(?:[-–—~～－]-?{_NUMBER}%?)+"
    rf"|(?<![-－%％年月日时点岁])[-−－]{_NUMBER}|\d++(?:[.,:]\d++)+"
    r"|[A-Za-z]++(?:['’.-][A-Za-z]++)+|[A-Z][a-z]{0,3}\.(?= [A-Z]))"
)

Tagger = Callable[[Sequence[str]], list[str]]


def _hanta(_language: Language) -> Tagger:
    module = import_extra("HanTa.HanoverTagger", "de")
    # HanTa unpickles its model, and would prefer a file of that name in the working directory.
    model = module.HanoverTagger(str(Path(str(module.__file__)).with_name("morphmodel_ger.pgz")))

    def tag(words: Sequence[str]) -> list[str]:
        # HanTa's time grows steeply with a word's length, and the end of a word decides its tag.
        tags = model.tag_sent([w if len(w) < 32 else w[0] + w[-30:] for w in words], taglevel=0)
        return [t if t[0] == "$" else t.replace("(", "").replace(")", "") for t in tags]

    return tag


def _jieba(_language: Language) -> Tagger:
    jieba = import_extra("rjieba", "zh")
    return lambda words: [jieba.tag(word)[-1][1] for word in words]


def _crf(language: Language) -> Tagger:
    return crf.bundled(f"{language.code}-tagger")


def _no_tagger(_language: Language) -> Tagger:
    return lambda words: [""] * len(words)


@cache
def tagger(language: Language) -> Tagger:
    """Return the tagger that the language file names, loaded once."""
    return {"crf": _crf, "hanta": _hanta, "jieba": _jieba, "none": _no_tagger}[language.tagger](
        language
    )


def tokenise(text: str, language: Language, goes_on: bool = False) -> list[Token]:
    """Split text into tokens. Where words are not spaced, finding them also tags them."""
    if language.spaced:
        return tokeniser(language)(text, goes_on)
    tokens, start = [], 0
    jieba = import_extra("rjieba", "zh")
    for k, piece in enumerate(_LATIN.split(text)):
        whole = [(piece, "eng" if piece[:1].isalpha() else "m")]
        for word, tag in whole if k % 2 else jieba.tag(piece):
            if not word.isspace():
                tokens.append(Token(word, start, tag))
            start += len(word)
    return tokens


@cache
def _coarse_tags(language: Language) -> dict[str, list[str]]:
    """Map each universal tag, and each of its other names, to the tags that it covers."""
    table = language.sections["tags"]
    return {name.upper(): tags.split() for names, tags in table.items() for name in names.split()}


@cache
def tagset(language: Language) -> dict[str, str]:
    """Map each of the language's tags to its universal tag: the one that lists it earliest."""
    listed = (
        (rank, tag, names.split()[0])
        for names, tags in language.sections["tags"].items()
        for rank, tag in enumerate(tags.split())
    )
    return {tag: universal for _, tag, universal in sorted(listed, reverse=True)}


def allowed(token: Token, language: Language) -> Sequence[str]:
    """Return the tags that a token may have, by what the input says of it; none if it says nothing.

    An exact tag allows itself, and a coarse tag (`VERB`, `V`) those that it covers.
    """
    if not (token.tag or token.upos):
        return ()
    known, coarse = tagset(language), _coarse_tags(language)
    if language.is_neutral and token.upos in known:  # a treebank's own tag may only look like one
        return (token.upos,)
    for exact in token.tag, token.tag.upper():
        if exact in known:
            return (exact,)
    return coarse.get(token.upos) or coarse.get(token.tag.upper(), ())


def tag(
    tokens: Sequence[Token], language: Language, guesses: Sequence[str] | None = None
) -> tuple[Token, ...]:
    """Give each token a tag of the language's own set: the guess, unless the input rules it out.

    The guesses are the language's tagger's, if none are given.
    """
    known = tagset(language)
    is_exact = not language.is_neutral and all(token.tag in known for token in tokens)
    if is_exact and all(token.upos for token in tokens):
        return tuple(tokens)
    if is_exact:
        guesses = [token.tag for token in tokens]
    elif guesses is None:
        guesses = tagger(language)(plain_words(tokens))
    tagged = []
    for token, guess in zip(tokens, guesses, strict=True):
        text, start, given, upos, *rest = token
        if (given or upos) and (choice := allowed(token, language)) and guess not in choice:
            guess = choice[0]
        tagged.append(Token._make((text, start, guess, upos or known.get(guess, "X"), *rest)))
    return tuple(tagged)


def is_tag(label: str, language: Language) -> bool:
    """Whether a label is one of the language's tags, or a coarse tag."""
    return label in tagset(language) or label.upper() in _coarse_tags(language)
