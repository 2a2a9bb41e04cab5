"""The list of parsers. To add one, give its module a `DECLARATION` and list it here."""

from prosody_tree.base.errors import ProsodyError
from prosody_tree.base.language import Language
from prosody_tree.base.messages import Flag, Message
from prosody_tree.syntax import benepar_parser, no_parser, roberta_parser, speech_parser
from prosody_tree.syntax.interface import Parser, ParserDeclaration
from prosody_tree.syntax.neural import parser as neural_parser

#: Of the bundled parsers, the one that gives the fullest parse stands last.
_PARSERS = [
    speech_parser.DECLARATION,
    neural_parser.DECLARATION,
    roberta_parser.DECLARATION,
    benepar_parser.DECLARATION,
]

#: Each parser's declaration, by name.
PARSERS = {parser.name: parser for parser in _PARSERS}
#: The parser that is used when none is named and the model needs no full parse.
DEFAULT_PARSER = _PARSERS[0].name
#: The parsers that `--parser-model` applies to, as a message names them.
MODEL_TAKERS = " or ".join(parser.name for parser in _PARSERS if parser.takes_model)


def declaration_of(name: str) -> ParserDeclaration:
    """Return the declaration of the named parser, or that of `NoParser` for any other name."""
    return PARSERS.get(name, no_parser.DECLARATION)


def parsers_for(language: Language) -> list[ParserDeclaration]:
    """Return the parsers that can work for a language, whether or not they are installed."""
    return [parser for parser in PARSERS.values() if parser.supports(language)]


def build_parser(
    name: str | None, language: Language, model: str | None = None, full_parse: bool = False
) -> Parser:
    """Return the named parser for a language. `model` is the value of `--parser-model`.

    With no name, it is the language's first bundled parser, or its last for a `full_parse`.
    A language with no bundled parser gets a `NoParser`.
    """
    usable = parsers_for(language)
    bundled = [parser for parser in usable if parser.is_bundled] or [no_parser.DECLARATION]
    default = bundled[-1] if full_parse else bundled[0]
    chosen = PARSERS[name] if name else default
    if model and not chosen.takes_model:
        raise ProsodyError(f"--parser-model applies only to --parser {MODEL_TAKERS}")
    if not chosen.supports(language):
        advice = Flag("parser", " or ".join(parser.name for parser in usable), "use")
        raise ProsodyError(Message(f"no {name} parser ships for {language.name}; ", advice))
    return chosen.build(language, model)
