"""Prosodic phrasing from text or a parse. The names in `__all__` are the whole public API."""

from typing import TYPE_CHECKING

from prosody_tree.base import display as _display

if TYPE_CHECKING:
    from prosody_tree.base.version import __version__
    from prosody_tree.library.api import *  # noqa: F403

# ruff: noqa: F405
__all__ = [
    "Alignment",
    "Boundary",
    "Hierarchy",
    "Mismatch",
    "Phraser",
    "Phrasing",
    "Phrasings",
    "ProsodyError",
    "ProsodyWarning",
    "Scores",
    "Speech",
    "Tableau",
    "Tableaux",
    "TrainedModel",
    "Typology",
    "__version__",
    "align",
    "bundled_models",
    "bundled_rule_sets",
    "compare",
    "draw",
    "dumps",
    "from_nltk",
    "mismatches",
    "phrase",
    "rank",
    "rule_text",
    "speak",
    "tableau",
    "to_nltk",
    "train",
    "typology",
]


def _load_api() -> object:
    """Import the whole library, and return the module that holds its public names."""
    from prosody_tree.library import api

    return api


_display.LOADERS.append(_load_api)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Return a public name. The library is loaded only now, since a command needs less."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_load_api(), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
