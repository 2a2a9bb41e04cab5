"""The Berkeley Neural Parser, run on our tokens. Its trees are pruned like any treebank's."""

import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from prosody_tree.base.errors import Place, ProsodyError, import_extra, warn
from prosody_tree.base.language import Language
from prosody_tree.base.sentence import Constituent, Sentence, Token, in_preorder
from prosody_tree.syntax import tagging
from prosody_tree.syntax.interface import ParserDeclaration, Syntax
from prosody_tree.syntax.speech_parser import SpeechParser
from prosody_tree.text.tokens import plain_words

#: Without sub-batches, every sentence is padded to the longest, and the chart takes gigabytes.
_SETTINGS = {"return_compressed": True, "subbatch_max_tokens": 500}


class Benepar:
    """The `benepar` parser, which runs a model of the Berkeley Neural Parser on our tokens.

    The model is given by name or folder. By default, it is the one that the language file names.
    """

    name = "benepar"

    def __init__(self, language: Language, model: str | None) -> None:
        model = model or language.sections.get("parser", {}).get("benepar")
        if model is None:
            raise ProsodyError(
                f"benepar has no {language.name} model; name one with --parser-model"
            )
        self._language, self._speech = language, SpeechParser(language)
        with warnings.catch_warnings(action="ignore"):
            self._benepar = import_extra("benepar", "benepar")
            self._model = _load(_folder_of(model))

    def tag(self, sentence: Sentence) -> tuple[Token, ...]:
        """Tag a sentence that has its own parse, and warn that benepar is not used.

        The speech parser's tagger does it, since benepar tags only as it parses.
        """
        warn("the input has a parse, which is used in place of benepar's")
        return self._speech.tag(sentence)

    def parse(self, sentences: Sequence[Sentence]) -> list[Syntax]:
        """Parse the sentences together. One that is too long goes to the speech parser."""
        fits = list(map(self._fits, sentences))
        trees = self._trees([s for s, fit in zip(sentences, fits, strict=True) if fit])
        results = []
        for sentence, fit in zip(sentences, fits, strict=True):
            if fit:
                results.append(self._with_tree(sentence, next(trees)))
            else:
                warn("too long for benepar, so the speech parser is used", sentence.place)
                results += self._speech.parse([sentence])
        return results

    def _input(self, sentence: Sentence) -> Any:
        """Return a sentence's tokens as benepar's `InputSentence`."""
        # benepar needs a subword for each word, and its tokeniser drops what cannot be seen.
        words = [word if _is_visible(word) else "*" for word in plain_words(sentence.tokens)]
        spaces = [sentence.text.startswith(" ", token.end) for token in sentence.tokens]
        return self._benepar.InputSentence(words, spaces, escaped_words=["w"] * len(words))

    def _fits(self, sentence: Sentence) -> bool:
        """Whether a sentence is within the model's limits, in words and in subwords."""
        if len(sentence.tokens) + 2 > self._model.config["hparams"].get("encoder_max_len", 512):
            return False
        try:
            self._model.encode(self._input(sentence))
        except ValueError:
            return False
        return True

    def _trees(self, sentences: Sequence[Sentence]) -> Iterator[Any]:
        """Parse the sentences in one batch, and yield an `nltk.Tree` for each."""
        inputs, model = list(map(self._input, sentences)), self._model
        with warnings.catch_warnings(action="ignore"):
            outputs = model.parse(inputs, **_SETTINGS) if inputs else []
        labels, tags = model.decoder.label_from_index, model.tag_from_index
        for sentence, output in zip(inputs, outputs, strict=True):
            yield output.to_tree(sentence.pos(), labels, tags)

    def _with_tree(self, sentence: Sentence, tree: Any) -> Syntax:
        """Return a sentence with the constituents of benepar's tree, and any missing tags."""
        guesses = [tag for _, tag in tree.pos()]
        tokens = [
            token if token.tag or token.upos else token._replace(tag=guess)
            for token, guess in zip(sentence.tokens, guesses, strict=True)
        ]
        tagged = tagging.tag(tokens, self._language)
        parsed = replace(sentence, tokens=tagged, constituents=_spans(tree), parser=self.name)
        return Syntax.of(parsed, self._language)


def _folder_of(model: str) -> Path:
    """Return the folder of a benepar model, given the folder or an installed model's name."""
    from benepar.integrations.downloader import locate_model

    if Path(model).is_file():  # a training checkpoint would fetch its encoder from the network
        raise ProsodyError("a benepar model is a folder, not a file", Place(model))
    try:
        return Path(locate_model(model))
    except (LookupError, ValueError):
        raise ProsodyError(
            f"there is no folder or installed benepar model named {model!r}. To get a published "
            f"model, run: python -c \"import benepar; benepar.download('{model}')\""
        ) from None


def _load(folder: Path) -> Any:
    """Load the benepar model in a folder, on the GPU if there is one."""
    import torch
    from benepar.parse_chart import ChartParser

    class Tolerant(ChartParser):  # type: ignore[misc]
        """benepar's parser, changed to accept weights that older releases of transformers saved."""

        def load_state_dict(self, saved: dict[str, Any]) -> Any:
            # Up to 4.30, transformers saved this constant with the weights. Now it refuses it.
            kept = self.state_dict()
            stale = [key for key in saved if key.endswith(".position_ids") and key not in kept]
            return super().load_state_dict({k: v for k, v in saved.items() if k not in stale})

    try:
        model = Tolerant.from_trained(str(folder))
    except Exception as error:  # benepar passes on whatever torch and transformers raise
        cause = f"cannot load this benepar model: {' '.join(str(error).split())[:300]}"
        raise ProsodyError(cause, Place(str(folder))) from None
    return model.cuda() if torch.cuda.is_available() else model


def _is_visible(token: str) -> bool:
    """Return whether a token has any character that is no space, control or combining mark."""
    return any(unicodedata.category(c)[0] not in "CMZ" and c != "\ufffd" for c in token)


def _spans(tree: Any) -> tuple[Constituent, ...]:
    """Return the constituents of an `nltk.Tree` that has a tag over each leaf."""
    constituents, waiting = [], [(tree, 0)]
    for node, start in waiting:  # grows as it goes, so a mother comes before her daughters
        if isinstance(node[0], str):
            continue
        end = start
        for daughter in node:
            waiting.append((daughter, end))
            end += len(daughter.leaves())
        constituents.append(Constituent(node.label(), start, end))
    return in_preorder(constituents)


# The parser is heavy, since each process would take over a gigabyte.
DECLARATION = ParserDeclaration(
    Benepar.name, Benepar, in_explorer=lambda: False, takes_model=True, is_heavy=True
)
