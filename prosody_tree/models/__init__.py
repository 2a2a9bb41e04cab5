"""The phrasing models. Each takes an `Analysis` and returns a `Phrasing`."""

from typing import Protocol

from prosody_tree.phonology.analysis import Analysis
from prosody_tree.phonology.phrasing import Phrasing

RATES = ("slow", "normal", "fast")


class Model(Protocol):
    name: str

    def __call__(self, analysis: Analysis) -> Phrasing: ...
