"""What the explorer needs of the package beyond the public API. It may change with the page."""

from typing import NamedTuple

from prosody_tree.base.errors import collect_warnings as collect_warnings
from prosody_tree.base.errors import or_raise
from prosody_tree.base.language import NEUTRAL, language_codes, load_language
from prosody_tree.base.messages import Flag as Flag
from prosody_tree.base.messages import Message as Message
from prosody_tree.formats import readers, registry
from prosody_tree.formats.source import Source
from prosody_tree.library.phrasing import Phraser, stream_of
from prosody_tree.models import DECLARATIONS
from prosody_tree.models.salience import TEXT_SOURCE
from prosody_tree.models.salience.reader import bundled_rule_sets, rule_text
from prosody_tree.phonology.phrasing import Phrasing
from prosody_tree.pipeline.options import models_for
from prosody_tree.syntax.parsers import PARSERS, parsers_for
from prosody_tree.text.decoding import split_lines


class Chosen(NamedTuple):
    """One sentence of a text, its number from 0, and how many the text has."""

    phrasing: Phrasing | None
    number: int
    sentences: int


def language_names() -> dict[str, str]:
    """Return the name of each language that has a file of its own, by its code."""
    return {code: load_language(code).name for code in language_codes()}


def hidden_names() -> dict[str, list[str]]:
    """Return the names of the models and of the parsers that the explorer does not offer."""
    return {
        "model": [name for name, model in DECLARATIONS.items() if not model.in_explorer()],
        "parser": [name for name, parser in PARSERS.items() if not parser.in_explorer()],
    }


def menus() -> dict[str, object]:
    """List what ships."""
    languages = {code: load_language(code) for code in (*language_codes(), NEUTRAL)}
    hidden = hidden_names()
    return {
        "models": {
            code: [name for name in models_for(language) if name not in hidden["model"]]
            for code, language in languages.items()
        },
        "parsers": {
            code: [parser.name for parser in parsers_for(language) if parser.in_explorer()]
            for code, language in languages.items()
        },
        "rated": [
            n for n, m in DECLARATIONS.items() if m.takes("rate") and not m.rate_needs_weights
        ],
        "rules": {name: rule_text(name) for name in bundled_rule_sets()},
        "rules_source": TEXT_SOURCE,
        "formats": registry.NAMES,
    }


def chosen(
    phraser: Phraser, text: str, number: int, form: str | None, column: str, tier: str
) -> Chosen:
    """Read the whole text, so that any fault in it shows, but phrase only the one sentence."""
    stream = stream_of(phraser)
    source = Source("", stream.language, column=column, tiers=(tier,) if tier else ())
    records = stream.watched(readers.read(split_lines(text), source, form))
    ready = list(or_raise(stream.prepared(records)))
    number = max(min(number, len(ready) - 1), 0)
    return Chosen(stream.phrased(ready[number]) if ready else None, number, len(ready))
