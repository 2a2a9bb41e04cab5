"""The Berkeley Neural Parser, run on our tokens. Its trees are pruned like any treebank's."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from prosody_tree.base.errors import Place, ProsodyError, import_extra
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Sentence

BATCH = 64


class Benepar:
    """A benepar model, by name or folder; by default, the one that the language file names."""

    def __init__(self, name: str | None, language: Language) -> None:
        name = name or language.sections.get("parser", {}).get("benepar")
        if name is None:
            raise ProsodyError(
                f"benepar has no {language.name} model; name one with --parser-model"
            )
        with warnings.catch_warnings(action="ignore"):
            self._benepar = import_extra("benepar", "benepar")
            self._parser = self._load(name)
        self._model = self._parser._parser

    def _load(self, name: str) -> Any:
        if Path(name).is_file():  # a training checkpoint would fetch its encoder from the network
            raise ProsodyError("a benepar model is a folder, not a file", Place(name))
        try:
            return self._benepar.Parser(name, batch_size=BATCH)
        except Exception as error:  # benepar passes on whatever torch and transformers raise
            if Path(name).exists():
                cause = f"cannot load this benepar model: {str(error).partition(chr(10))[0]}"
                raise ProsodyError(cause, Place(name)) from None
            raise ProsodyError(
                f"there is no folder or installed benepar model named {name!r}. To get a published "
                f"model, run: python -c \"import benepar; benepar.download('{name}')\""
            ) from None

    def _input(self, sentence: Sentence) -> Any:
        words = [token.text for token in sentence.tokens]
        spaces = [sentence.text.startswith(" ", token.end) for token in sentence.tokens]
        # Placeholders for the leaves, so that the tree comes back with just one for each token.
        return self._benepar.InputSentence(words, spaces, escaped_words=["w"] * len(words))

    def fits(self, sentence: Sentence) -> bool:
        """Whether a sentence is within the model's limits, in words and in sub-word tokens."""
        if len(sentence.tokens) + 2 > self._model.config["hparams"].get("encoder_max_len", 512):
            return False
        try:
            self._model.encode(self._input(sentence))
        except ValueError:
            return False
        return True

    def parse(self, sentences: Sequence[Sentence]) -> list[Any]:
        """Return an `nltk.Tree` for each sentence."""
        with warnings.catch_warnings(action="ignore"):
            return list(self._parser.parse_sents(list(map(self._input, sentences))))
