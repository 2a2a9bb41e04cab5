"""The network's large tables of weights, which are stored in eight bits and used as floats."""

from collections.abc import Mapping
from math import prod
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from prosody_tree.base.model_file import ModelFile, as_member

_LEVELS = 127
_INDEX, _NUMBERS, _SCALES = "tables.json", "numbers.bin", "scales.bin"


class Quantised(NamedTuple):
    """A table of weights stored as eight-bit integers, with a scale for each row or each column."""

    numbers: NDArray[np.int8]
    scales: NDArray[np.float32]

    @classmethod
    def from_floats(cls, weights: NDArray[np.float32], across: int) -> Self:
        """Quantise a table of floats to eight bits.

        Weights along the axis `across` share a scale.
        """
        scales = np.maximum(np.abs(weights).max(across, keepdims=True), 1e-12) / _LEVELS
        return cls((weights / scales).round().astype(np.int8), scales.astype(np.float32))

    def floats(self) -> NDArray[np.float32]:
        """Return the whole table of weights as floats."""
        weights = self.numbers.astype(np.float32)
        weights *= self.scales
        return weights

    def rows(self, numbers: NDArray[np.int64]) -> NDArray[np.float32]:
        """Return the rows with these numbers, as floats.

        The table must have a scale for each row.
        """
        return Quantised(self.numbers[numbers], self.scales[numbers]).floats()


def as_members(tables: Mapping[str, Quantised]) -> dict[str, bytes]:
    """Serialise quantised tables as the members of a model file."""
    return {
        _INDEX: as_member([[name, t.numbers.shape, t.scales.shape] for name, t in tables.items()]),
        _NUMBERS: b"".join(table.numbers.tobytes() for table in tables.values()),
        _SCALES: b"".join(table.scales.astype("<f4").tobytes() for table in tables.values()),
    }


def tables_in(model: ModelFile) -> dict[str, Quantised]:
    """Read the quantised tables of a model file, by name. They share the file's memory."""
    numbers = np.frombuffer(model.members[_NUMBERS], np.int8)
    scales = np.frombuffer(model.members[_SCALES], "<f4")
    tables = {}
    for name, shape, scale_shape in model.json(_INDEX):
        size, count = prod(shape), prod(scale_shape)
        tables[name] = Quantised(numbers[:size].reshape(shape), scales[:count].reshape(scale_shape))
        numbers, scales = numbers[size:], scales[count:]
    return tables
