"""Tokenises and tags a sentence.

Tags that came with the input are used, and the rest are supplied.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path

from prosody_tree.base.errors import import_extra
from prosody_tree.base.language import Language
from prosody_tree.base.regexes import regex
from prosody_tree.base.sentence import Token
from prosody_tree.syntax import crf
from prosody_tree.text.silent_marks import tokenise_around_marks
from prosody_tree.text.tokens import plain_words, tokeniser

# Numbers and Latin words that jieba would cut at their punctuation: 1,250  9:00-11:30  -6  Dr.
_NUMBER = r"\d++(?:[.,:]\d++)*+"
_LATIN = regex(
    rf"(?<![A-Za-z0-9])((?:(?<![-－%％])[-−－])?{_NUMBER}%?(?:[-–—~～－]-?{_NUMBER}%?)+"
    rf"|(?<![-－%％年月日时点岁])[-−－]{_NUMBER}|\d++(?:[.,:]\d++)+"
    r"|[A-Za-z]++(?:['’.-][A-Za-z]++)+|[A-Z][a-z]{0,3}\.(?= [A-Z]))"
)

#: A function from a sentence's words to their tags.
Tagger = Callable[[Sequence[str]], list[str]]


def _load_hanta() -> Tagger:
    """Load HanTa, the part-of-speech tagger for German, and return a function that tags words."""
    module = import_extra("HanTa.HanoverTagger", "de")
    # HanTa unpickles its model, and would prefer a file of that name in the working directory.
    model = module.HanoverTagger(str(Path(str(module.__file__)).with_name("morphmodel_ger.pgz")))

    def tag(words: Sequence[str]) -> list[str]:
        # HanTa's time grows steeply with a word's length, and the end of a word decides its tag.
        tags = model.tag_sent([w if len(w) < 32 else w[0] + w[-30:] for w in words], taglevel=0)
        return [t if t[0] == "$" else t.replace("(", "").replace(")", "") for t in tags]

    return tag


@cache
def tagger(language: Language) -> Tagger:
    """Return the part-of-speech tagger that the language file names, which is loaded only once."""
    if language.is_neutral:
        return lambda words: [""] * len(words)
    if language.tagger == "hanta":
        return _load_hanta()
    if language.tagger == "jieba":
        jieba = import_extra("rjieba", "zh")
        return lambda words: [jieba.tag(word)[-1][1] for word in words]
    return crf.bundled(f"{language.code}-tagger")


def tokenise(text: str, language: Language, goes_on: bool = False) -> list[Token]:
    """Split a sentence's text into tokens. Chinese tokens also get their part-of-speech tags.

    `goes_on` says that the text is only part of a sentence, and that more words follow it.
    """
    split = partial(tokeniser(language), goes_on=goes_on) if language.spaced else _tokenise_chinese
    return tokenise_around_marks(text, language, split)


def _tokenise_chinese(text: str) -> list[Token]:
    """Split Chinese text into tagged tokens, with jieba."""
    tokens, start = [], 0
    jieba = import_extra("rjieba", "zh")
    for k, piece in enumerate(_LATIN.split(text)):
        # The pattern's matches are at the odd places. They stay whole, and jieba cuts the rest.
        whole_tag = "eng" if piece[:1].isalpha() else "m"
        tagged = [(piece, whole_tag)] if k % 2 else jieba.tag(piece)
        for word, tag in tagged:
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


def allowed_tags(token: Token, language: Language) -> Sequence[str]:
    """Return the tags that the input allows a token to have.

    The result is empty if the input says nothing of the token.

    An exact tag allows itself, and a coarse tag (`VERB`, `V`) those that it covers.
    """
    if not (token.tag or token.upos):
        return ()
    universal_of, coarse = tagset(language), _coarse_tags(language)
    # In the neutral language, a treebank's own tag may only look like a universal one.
    if language.is_neutral and token.upos in universal_of:
        return (token.upos,)
    for exact in token.tag, token.tag.upper():
        if exact in universal_of:
            return (exact,)
    return coarse.get(token.upos) or coarse.get(token.tag.upper(), ())


def tag(
    tokens: Sequence[Token], language: Language, guesses: Sequence[str] | None = None
) -> tuple[Token, ...]:
    """Return the tokens, each with a tag of the language's own set and a universal tag.

    A token gets its tag from `guesses`, unless the input rules that tag out. If no guesses are
    given, the language's tagger makes them.
    """
    universal_of = tagset(language)
    is_exact = not language.is_neutral and all(token.tag in universal_of for token in tokens)
    if is_exact and all(token.upos for token in tokens):
        return tuple(tokens)
    if is_exact:
        guesses = [token.tag for token in tokens]
    elif guesses is None:
        guesses = tagger(language)(plain_words(tokens))
    tagged = []
    for token, guess in zip(tokens, guesses, strict=True):
        text, start, _, upos, *rest = token
        if (choice := allowed_tags(token, language)) and guess not in choice:
            guess = choice[0]
        upos = upos or universal_of.get(guess, "X")
        tagged.append(Token._make((text, start, guess, upos, *rest)))
    return tuple(tagged)


def is_tag(label: str, language: Language) -> bool:
    """Whether a label is one of the language's tags, or a coarse tag."""
    return label in tagset(language) or label.upper() in _coarse_tags(language)
