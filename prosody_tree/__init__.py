"""Prosodic phrasing from text or a parse. The names in `__all__` are the whole public API."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prosody_tree.library.api import (
        Boundary,
        Hierarchy,
        Mismatch,
        Phraser,
        Phrasing,
        Phrasings,
        ProsodyError,
        ProsodyWarning,
        Scores,
        Tableau,
        Tableaux,
        TrainedModel,
        Typology,
        __version__,
        bundled_models,
        bundled_rule_sets,
        compare,
        draw,
        dumps,
        from_nltk,
        mismatches,
        phrase,
        rank,
        rule_text,
        tableau,
        to_nltk,
        train,
        typology,
    )

__all__ = [
    "Boundary",
    "Hierarchy",
    "Mismatch",
    "Phraser",
    "Phrasing",
    "Phrasings",
    "ProsodyError",
    "ProsodyWarning",
    "Scores",
    "Tableau",
    "Tableaux",
    "TrainedModel",
    "Typology",
    "__version__",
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
    "tableau",
    "to_nltk",
    "train",
    "typology",
]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Load the library when it is first asked for, since a command needs only a part of it."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("prosody_tree.library.api"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
