"""How the metrics change as the numerical settings are refined."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import _select as select
from . import _labels as labels
from ._canvas import AxesLike, Canvas, canvas, match_heights
from ._scale import Scale
from ._series import Series, mark_gaps, note_if_empty, split

_METRICS = {"alpha": r"\alpha", "contact_time": "t_c", "penetration": r"\delta"}


def numerical_axes(results: xr.Dataset) -> list[str]:
    return [name for name in select.dimensions(results) if name in select.NUMERICAL]


def convergence(
    results: xr.Dataset, axes: AxesLike = None, *, settings: str | Sequence[str] | None = None
) -> Figure:
    """Draw the change in α, t_c and δ, in per cent of their values at the finest setting.

    Each of `settings`, by default every numerical axis, is varied with the others at their finest.
    If the finest case has no value, the finest one that has is the reference. `axes` has a row per
    metric and a column per setting.
    """
    names = [settings] if isinstance(settings, str) else list(settings or numerical_axes(results))
    if not names or not set(names) <= set(select.dimensions(results)):
        raise ValueError("convergence needs a numerical setting, such as dt, as an axis")
    by = next((n for n in select.dimensions(results) if n not in (*names, *select.NUMERICAL)), None)
    columns = [split(select.hold(results, (name, by)), name, most=5) for name in names]
    grid = len(names) > 1
    count, across = len(_METRICS) * len(names), len(names) if grid else len(_METRICS)

    with canvas(axes, count, columns=across, height=1.6 if grid else 2.4, share=grid) as sheet:
        for curve in columns[0]:
            sheet.key(curve.label, **curve.look())
        for row, metric in enumerate(_METRICS):
            panels = sheet.axes[row * len(names) : (row + 1) * len(names)]
            for ax, series in zip(panels, columns, strict=True):
                _draw_panel(sheet, ax, series, metric)
            match_heights(panels)
        caption = labels.caption([curve.cases for series in columns for curve in series])
        sheet.heading(labels.title(results), caption)
    return sheet.figure


def _draw_panel(sheet: Canvas, ax: Axes, series: list[Series], metric: str) -> None:
    setting = series[0].x
    scale = Scale.of(setting, series[0][setting])
    ax.axhline(0, color="0.7", lw=0.6)
    for curve in series:
        x, y = scale.place(curve[setting]), curve[metric]
        known = y[np.isfinite(y) & (y != 0)]
        reference = known[0 if setting == "dt" else -1] if known.size else np.nan
        ax.plot(x, 100 * (y / reference - 1), gid=metric, **curve.look(y))
    note_if_empty(ax, series, metric)
    mark_gaps(sheet, ax, series, scale)
    ax.margins(y=0.16)
    scale.apply(ax, "x", "steps")
    if setting == "dt":
        ax.invert_xaxis()  # finer is to the right in every panel
    ax.set_ylabel(f"change in ${_METRICS[metric]}$ (%)")
