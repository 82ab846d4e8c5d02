"""Measured points on the curves that they belong to."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from numpy.typing import NDArray

from .. import _select as select
from .._errors import measured_metrics, measurement
from .._select import Floats
from . import _labels as labels
from ._canvas import MARKERS, Canvas
from ._scale import Scale
from ._series import Series, Shading

_TOLERANCE = 0.1  # in Bo and Oh: wide enough for their rounding in print, and for drop sizes
_CROWD = 100  # more points than this are drawn small


@dataclass(frozen=True)
class Points:
    cases: xr.Dataset
    label: str
    look: dict[str, Any]


def _mismatch(measured: xr.Dataset, curve: Series) -> Floats:
    """How far each measurement lies from a curve: its worst relative miss in We, Bo and Oh."""
    at = select.values(measured, curve.x)
    worst = np.zeros_like(at)
    for name in select.GROUPS:
        if name != curve.x:
            ours, theirs = np.interp(at, curve[curve.x], curve[name]), select.values(measured, name)
            size = np.maximum(np.maximum(ours, theirs), np.finfo(float).tiny)
            worst = np.maximum(worst, np.abs(ours - theirs) / size)
    return worst


def _owners(measured: xr.Dataset, curves: Sequence[Series]) -> NDArray[np.bool_]:
    """For each curve and measurement, whether it is the nearest curve, or ties for that."""
    if not all(curve.joined for curve in curves):
        return np.ones((len(curves), measured["status"].size), dtype=bool)
    mismatch = np.array([_mismatch(measured, curve) for curve in curves])
    return np.asarray((mismatch <= _TOLERANCE) & (mismatch <= mismatch.min(axis=0) + 1e-9))


def assign(tables: Sequence[xr.Dataset], curves: Sequence[Series]) -> list[Points]:
    """Group each table's rows by their curve.

    Rows of another fluid or drop size are left out. If no row belongs to any curve, as under the
    bare limit, all are shown in grey.
    """
    groups = []
    for index, table in enumerate(tables):
        if not measured_metrics(table):
            raise ValueError("the overlay has no measured columns")
        if not select.has(table, curves[0].x):
            raise ValueError(f"the overlay has no {curves[0].x} to place its points by")
        shown = select.thin(table)
        owners = _owners(shown, curves)
        name = "measured" if len(tables) == 1 else labels.literal(labels.title(table))
        belongs, total = owners.any(axis=0), owners.shape[1]
        crowded = (belongs.sum() or total) > _CROWD
        look = {"marker": MARKERS[index % len(MARKERS)], "ls": "none", "mfc": "white"}
        look_of_size = {**look, "ms": 2 if crowded else 4, "mew": 0.4 if crowded else 0.9}
        if not belongs.any():
            others = " and ".join(labels.symbol(n) for n in ("Bo", "Oh") if n != curves[0].x)
            label = f"{name}, at other {others}"
            groups.append(Points(shown, label, {**look_of_size, "color": "0.35"}))
            continue
        label = name if belongs.all() else f"{name} ({belongs.sum()} of {total} match)"
        # A row that several curves share, as two models of one fluid do, is black.
        owner = np.where((owners.sum(axis=0) == 1) & (len(curves) > 1), owners.argmax(axis=0), -1)
        for which in np.unique(owner[belongs]):
            own = {"color": curves[which].colour if which >= 0 else "black"}
            if which >= 0 and len(tables) == 1:
                own["marker"] = curves[which].marker
            rows = shown.isel(case=belongs & (owner == which))
            groups.append(Points(rows, label, {**look_of_size, **own}))
    return groups


def draw(
    sheet: Canvas, ax: Axes, points: Points, scale: Scale, metric: str, shading: Shading | None
) -> None:
    measured = measurement(points.cases, metric)
    if measured is None:
        return
    x, (y, deviation) = scale.place(select.values(points.cases, scale.name)), measured
    if np.isfinite(deviation).any():
        bars: dict[str, Any] = {"fmt": "none", "elinewidth": 0.7, "capsize": 1.5, "zorder": 2.4}
        ax.errorbar(x, y, deviation, color=points.look["color"], gid="deviation", **bars)
    level = 2.5 if x.size <= _CROWD else 0.9
    (marks,) = ax.plot(x, y, gid="measured", zorder=level, **points.look)
    if shading and select.has(points.cases, shading.name):
        marks.set_marker("")
        rims, area = shading.colours(points.cases), points.look["ms"] ** 2
        ax.scatter(x, y, area, "white", marker=points.look["marker"], ec=rims, lw=0.6, zorder=level)
    sheet.key(points.label, **{**points.look, "color": "0.2", "ms": 4, "mew": 0.9})
