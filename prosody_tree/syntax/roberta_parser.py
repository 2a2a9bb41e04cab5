"""The `roberta` parser: the neural parser with a larger encoder, which is downloaded once."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from prosody_tree.base.language import Language
from prosody_tree.base.model_file import model_name
from prosody_tree.base.resources import MODELS
from prosody_tree.base.sentence import Constituent, Sentence
from prosody_tree.syntax.interface import ParserDeclaration
from prosody_tree.syntax.neural.parser import NeuralParser
from prosody_tree.syntax.roberta_files import is_downloaded

if TYPE_CHECKING:
    from prosody_tree.syntax.neural.network import Network

_WH_TAGS = frozenset({"WDT", "WP", "WP$", "WRB"})
_HAVE_WH_LABELS = "NP", "PP", "ADJP", "ADVP"


def model_path(language: Language) -> Path:
    """Return the file of the adapters and heads that ship for a language."""
    return MODELS / f"{language.code}-roberta-parser.model"


class RobertaParser(NeuralParser):
    """The most accurate parser. It treats tags and long sentences as the neural parser does.

    `folder` holds the encoder's files, if they are not to be downloaded. The encoder is found at
    once, so that a failure comes before any output.
    """

    name = "roberta"

    def __init__(self, language: Language, folder: str | None = None) -> None:
        from prosody_tree.syntax.roberta_encoder import load_encoder  # slow to load

        super().__init__(language)
        self._encoder = load_encoder(folder)

    def _network(self) -> "Network":
        from prosody_tree.syntax.neural.roberta_network import load_roberta_network

        return load_roberta_network(model_path(self._language), self._encoder)

    def _words(self, sentence: Sentence) -> Sequence[str]:
        """Return a sentence's tokens, in lower case if all of them are in capitals.

        RoBERTa splits a word in capitals into many short subwords, which are hard to parse. The
        parser was trained on text in lower case too.
        """
        words = super()._words(sentence)
        return [word.lower() for word in words] if "".join(words).isupper() else words

    def _corrected(
        self, parse: Sequence[Constituent], tags: Sequence[str]
    ) -> Sequence[Constituent]:
        return with_wh_labels(parse, tags)


def with_wh_labels(parse: Sequence[Constituent], tags: Sequence[str]) -> list[Constituent]:
    """Return a parse in which a wh-phrase that opens an SBAR has its label in the Penn Treebank.

    One of the treebanks that the parser learned from mostly leaves out the WH:

        [SBAR [NP which/WDT] [S sank]]   becomes   [SBAR [WHNP which] [S sank]]

    The parse must be in preorder.
    """
    revised = list(parse)
    for k, (mother, first) in enumerate(pairwise(parse), 1):
        opens_sbar = (
            mother.label == "SBAR" and mother.start == first.start and first.end < mother.end
        )
        has_wh_word = not _WH_TAGS.isdisjoint(tags[first.start : first.end])
        if opens_sbar and has_wh_word and first.label in _HAVE_WH_LABELS:
            revised[k] = first._replace(label=f"WH{first.label}")
    return revised


DECLARATION = ParserDeclaration(
    RobertaParser.name,
    RobertaParser,
    supports=lambda language: model_path(language).exists(),
    in_explorer=is_downloaded,
    takes_model=True,
    is_heavy=True,
    model_name=lambda language: model_name(model_path(language)),
    is_replaceable=True,
)
