"""Rebuild the bundled taggers: python scripts/train_taggers.py en|cs"""

import sys
from collections.abc import Callable, Sequence

from shared_data import treebank

from prosody_tree.base.model_file import ModelFile
from prosody_tree.base.resources import MODELS
from prosody_tree.base.sentence import Token
from prosody_tree.syntax import crf
from prosody_tree.syntax.functors import functors_of
from prosody_tree.text.characters import has_letter

ENGLISH = ["treebanks/en-ewt/train.conllu", "treebanks/en-gum/train.conllu"]
# Three of the Czech treebanks come without a training split. Every dev split is held out.
CZECH = [
    "treebanks/cs-cltt/train.conllu",
    "treebanks/cs-cltt/test.conllu",
    "treebanks/cs-cac/test.conllu",
    "treebanks/cs-pud/test.conllu",
    "treebanks/cs-poetry/test.conllu",
    "corpora/parczech/train.conllu",
]
# Of every eight sentences, these get a copy in this case; the odd ones also lose their punctuation.
_COPIES: dict[int, Callable[[str], str]] = {0: str.lower, 1: str, 4: str.upper, 5: str.lower}
SETTINGS = {"c1": 0.25, "c2": 0.15, "max_iterations": 150}


def hyphenated(tokens: Sequence[Token], tags: Sequence[str]) -> crf.Example:
    """Join the parts of `well - known`, which our tokeniser keeps as one word."""
    words: list[str] = []
    joined: list[str] = []
    for i, (token, tag) in enumerate(zip(tokens, tags, strict=True)):
        glued = i > 0 and tokens[i - 1].end == token.start
        if glued and "HYPH" in (tag, tags[i - 1]) and "/" not in (token.text, tokens[i - 1].text):
            modifies = token.relation == "amod" or (
                token.relation == "compound" and tag[:2] != "NN"
            )
            words[-1] += token.text
            joined[-1] = "JJ" if modifies else tag
        else:
            words.append(token.text)
            joined.append(tag)
    return words, joined


def copies(number: int, tokens: Sequence[Token], tags: Sequence[str]) -> list[crf.Example]:
    """Return a sentence, and for every other one a copy as a transcript might have it."""
    original = [token.text for token in tokens], tags
    words, tags = hyphenated(tokens, tags)
    found: list[crf.Example] = [original, (words, tags)] if words != original[0] else [original]
    recase = _COPIES.get(number % 8)
    kept = [i for i, word in enumerate(words) if number % 2 == 0 or has_letter(word)]
    if recase and kept:
        found.append(([recase(words[i]) for i in kept], [tags[i] for i in kept]))
    return found


def train(
    name: str, lang: str, files: list[str], tags_of: Callable[[Sequence[Token]], Sequence[str]]
) -> None:
    sentences = [sentence.tokens for file in files for sentence in treebank(file, lang)]
    examples = [copies(k, tokens, tags_of(tokens)) for k, tokens in enumerate(sentences)]
    path = MODELS / f"{name}.model"
    ModelFile("tagger", lang, files, SETTINGS, crf.train(examples, SETTINGS)).save(path)
    print(f"{path.name}: {len(sentences):,} sentences, {path.stat().st_size / 2**20:.1f} MB")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["en"]:
            train("en-tagger", "en", ENGLISH, lambda tokens: [t.tag or "XX" for t in tokens])
        case ["cs"]:
            train("cs-tagger", "cs", CZECH, lambda tokens: [t.upos for t in tokens])
            train("cs-functors", "cs", CZECH, functors_of)
        case _:
            sys.exit(__doc__)
