"""Lists the models, parsers, options, formats and views that a user can choose from.

The command line builds its flags from this, and the explorer its menus. Every command loads this
module, so what only some commands need is imported inside a function.
"""

from collections.abc import Sequence
from typing import NamedTuple

from prosody_tree import models
from prosody_tree.base.language import NEUTRAL, language_codes, load_language
from prosody_tree.formats import registry
from prosody_tree.formats.writers import WRITERS
from prosody_tree.models.salience import TEXT_SOURCE
from prosody_tree.models.salience.reader import bundled_rule_sets, rule_text
from prosody_tree.pipeline.options import models_for
from prosody_tree.syntax import parsers
from prosody_tree.text import marks

#: Each model, with the options that it takes.
MODELS = {name: model.options for name, model in models.DECLARATIONS.items()}
#: Each model that can be trained, with the options that `train` takes for it.
TRAINABLE = models.TRAINABLE
#: The options of all the models, by name.
OPTIONS = models.OPTIONS
PARSERS = list(parsers.PARSERS)
#: The parsers that `--parser-model` applies to, in words.
PARSERS_WITH_MODELS = parsers.MODEL_TAKERS
INPUT_FORMATS, GOLD_FORMATS = registry.NAMES, registry.GOLD_NAMES
#: The output formats for phrasings, and the one that each extension of a file asks for.
OUTPUT_FORMATS = list(WRITERS)
OUTPUT_EXTENSIONS = {ext: name for name, writer in WRITERS.items() for ext in writer.extensions}
STRENGTHS = list(marks.STRENGTHS)


class PictureChoices(NamedTuple):
    """The choices for a picture of a phrasing, and the formats of a Hasse diagram."""

    formats: Sequence[str]
    views: Sequence[str]
    pages: Sequence[str]
    diagram_formats: Sequence[str]


def pictures() -> PictureChoices:
    """Return the formats, views and page sizes that pictures can have."""
    from prosody_tree.render import drawing, hasse, page

    formats, pages = drawing.PICTURE_FORMATS, list(page.PAGES)
    return PictureChoices(formats, drawing.PICTURE_VIEWS, pages, hasse.DIAGRAM_FORMATS)


def tableau_formats() -> Sequence[str]:
    """Return the output formats for tableaux."""
    from prosody_tree.formats.tableaux import tableau_writers

    return list(tableau_writers.WRITERS)


def hierarchy_formats() -> Sequence[str]:
    """Return the output formats for a hierarchy."""
    from prosody_tree.formats.tableaux import grammar_writers

    return grammar_writers.HIERARCHY_FORMATS


def typology_formats() -> Sequence[str]:
    """Return the output formats for a typology."""
    from prosody_tree.formats.tableaux import grammar_writers

    return grammar_writers.TYPOLOGY_FORMATS


def language_names() -> dict[str, str]:
    """Return the name of each language that has a file of its own, by its code."""
    return {code: load_language(code).name for code in language_codes()}


def hidden_names() -> dict[str, list[str]]:
    """Return the names of the models and of the parsers that the explorer does not offer."""
    return {
        "model": [name for name, model in models.DECLARATIONS.items() if not model.in_explorer()],
        "parser": [name for name, parser in parsers.PARSERS.items() if not parser.in_explorer()],
    }


def menus() -> dict[str, object]:
    """Return the choices in the explorer's menus, with the text of each bundled rule set."""
    languages = {code: load_language(code) for code in (*language_codes(), NEUTRAL)}
    hidden = hidden_names()
    return {
        "models": {
            code: [name for name in models_for(language) if name not in hidden["model"]]
            for code, language in languages.items()
        },
        "parsers": {
            code: [parser.name for parser in parsers.parsers_for(language) if parser.in_explorer()]
            for code, language in languages.items()
        },
        "rated": [
            name
            for name, model in models.DECLARATIONS.items()
            if model.takes("rate") and not model.rate_needs_weights
        ],
        "rules": {name: rule_text(name) for name in bundled_rule_sets()},
        "rules_source": TEXT_SOURCE,
        "formats": INPUT_FORMATS,
    }
