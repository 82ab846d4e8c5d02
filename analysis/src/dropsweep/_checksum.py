"""The checksum that marks an element of a results file as done (docs/results-file.md)."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Words = NDArray[np.uint64]

_SEED = np.uint64(0x9E3779B97F4A7C15)
_NAN = np.uint64(0x7FF8000000000000)


def _mix(h: Words) -> Words:
    h = (h ^ h >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    h = (h ^ h >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return h ^ h >> np.uint64(31)


def checksum(index: Words, covered: Iterable[NDArray[Any]]) -> Words:
    """Hash the elements at the row-major positions `index`, one variable at a time."""
    h = _mix(index.ravel() + _SEED)
    for variable in covered:
        values = np.ascontiguousarray(variable, dtype=np.float64).ravel()
        h = _mix(h ^ np.where(np.isnan(values), _NAN, values.view(np.uint64)))
    return (h | np.uint64(1)).reshape(index.shape)
