"""Splitting results into the curves of a figure, each with its label and look."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from .. import _select as select
from .._select import Floats
from . import _labels as labels
from ._canvas import BLUE, COLOURS, DASHES, MARKERS, ramp

MOST_CURVES = 7
_SPARSE = 16  # with fewer points than this, a curve shows them


@dataclass(frozen=True)
class Series:
    cases: xr.Dataset  # with one dimension at most
    x: str
    label: str = ""
    colour: Any = BLUE
    dashes: Any = "-"
    marker: str = "o"
    joined: bool = True  # false for the unrelated cases of a table or sample

    @cached_property
    def order(self) -> NDArray[np.intp]:
        return np.argsort(select.values(self.cases, self.x), kind="stable")

    def __getitem__(self, name: str) -> Floats:
        """A quantity along the curve, in ascending order of x."""
        return select.values(self.cases, name)[self.order]

    def look(self, y: Floats | None = None) -> dict[str, Any]:
        """How to draw it. A value with no neighbour to join gets a marker, or it would vanish."""
        look = {"color": self.colour, "ls": self.dashes if self.joined else "none"}
        if self.cases["status"].size < _SPARSE or not self.joined:
            return {**look, "marker": self.marker, "ms": 3.5}
        known = np.pad(np.isfinite([] if y is None else y), 1)
        alone = known[1:-1] & ~known[:-2] & ~known[2:]
        return {**look, "marker": self.marker, "ms": 2, "markevery": alone} if alone.any() else look


def several(results: xr.Dataset | Sequence[xr.Dataset]) -> list[xr.Dataset]:
    files = [results] if isinstance(results, xr.Dataset) else list(results)
    if not files:
        raise ValueError("no results were given")
    return files


def split(
    results: xr.Dataset, x: str, most: int = MOST_CURVES, by: str | None = None
) -> list[Series]:
    """One file's curves against x, coloured by another input, and dashed by a third if few."""
    shown = select.thin(results)
    if "case" in shown.dims:
        return _split_table(shown, x, most)
    along = select.axis_of(shown, x)
    others = [name for name in select.dimensions(shown) if name not in (along, by)]
    first = by or (others.pop(0) if others else None)
    second = next((name for name in others if name not in select.NUMERICAL), None)
    if by or not (first and second and shown.sizes[first] * shown.sizes[second] <= most):
        second = None
    rows = select.spread(select.hold(shown, (along, first, second)), first, most)
    curves = [
        Series(part, x, colour=colour, dashes=DASHES[j], marker=MARKERS[i])
        for i, (row, colour) in enumerate(zip(rows, ramp(len(rows)), strict=True))
        for j, part in enumerate(select.spread(row, second, len(DASHES)))
    ]
    return _named(curves, [first, second])


def _split_table(results: xr.Dataset, x: str, most: int) -> list[Series]:
    """Rows that differ in x alone make a curve. If that leaves too many, all are loose points."""
    names = [n for n in select.GROUPS + select.SETTINGS if n != x and n in results]
    keys = np.column_stack([np.zeros(results.sizes["case"]), *(results[n].values for n in names)])
    unique, group = np.unique(keys, axis=0, return_inverse=True)
    if len(unique) > most:
        return [Series(results, x, joined=False)]
    names = [n for i, n in enumerate(names, start=1) if np.unique(unique[:, i]).size > 1]
    curves = [
        Series(results.isel(case=np.ravel(group) == i), x, colour=colour, marker=MARKERS[i])
        for i, colour in enumerate(ramp(len(unique)))
    ]
    return _named(curves, names)


def _named(curves: list[Series], inputs: Sequence[str | None]) -> list[Series]:
    names = labels.slice_labels([curve.cases for curve in curves], inputs)
    return [replace(curve, label=name) for curve, name in zip(curves, names, strict=True)]


def compare(files: Sequence[xr.Dataset], x: str) -> list[Series]:
    """The curves of all files. Dashes tell the files apart."""
    if len(files) == 1:
        return split(files[0], x)
    each = [split(results, x, most=4) for results in files]
    own_colours = max(map(len, each)) == 1
    curves = []
    for index, (name, group) in enumerate(zip(labels.file_labels(files), each, strict=True)):
        for curve in group:
            lone = own_colours or len(group) == 1
            curves.append(
                replace(
                    curve,
                    label=", ".join(filter(None, [name, curve.label])),
                    colour=COLOURS[index % len(COLOURS)] if lone else curve.colour,
                    dashes=DASHES[index % len(DASHES)],
                    marker=MARKERS[index % len(MARKERS)],
                )
            )
    return curves
