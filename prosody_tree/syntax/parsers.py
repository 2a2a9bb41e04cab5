"""Chooses among the parsers."""

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.syntax.benepar_parser import Benepar
from prosody_tree.syntax.interface import Parser
from prosody_tree.syntax.neural.parser import NeuralParser
from prosody_tree.syntax.no_parser import NoParser
from prosody_tree.syntax.speech_parser import SpeechParser

PARSERS = ("speech", "neural", "benepar")


def bundled_parsers(language: Language) -> list[str]:
    """Return the parsers that ship for a language, the fullest last."""
    if language.is_neutral:
        return []
    has_network = language.sections.get("parser", {}).get("neural", False)
    return ["speech", "neural"] if has_network else ["speech"]


def build_parser(name: str | None, language: Language, model: str | None = None) -> Parser:
    """Return one of the `PARSERS`. `model` is the name or folder of a benepar model.

    With no name it is the speech parser, or what stands in for that in a language that has none.
    """
    if name == "benepar":
        return Benepar(model, language)
    if model:
        raise ProsodyError("--parser-model applies only to --parser benepar")
    if name is None and language.is_neutral:
        return NoParser(language)
    if name and name not in bundled_parsers(language):
        others = " or ".join([*bundled_parsers(language), "benepar"])
        raise ProsodyError(f"no {name} parser ships for {language.name}; use --parser {others}")
    return NeuralParser(language) if name == "neural" else SpeechParser(language)
