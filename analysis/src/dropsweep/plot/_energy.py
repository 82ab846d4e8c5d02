"""Where an impact's energy goes."""

from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from .. import _select as select
from .._select import Floats, NothingToDraw, Status
from . import _labels as labels
from ._canvas import BLUE, ORANGE, AxesLike, Canvas, canvas, listed, note, why_empty
from ._scale import FEW, Scale
from ._series import Series, split

_FRACTION = "share of impact energy"


class _Share(NamedTuple):
    label: str
    colour: str
    hatch: str = ""


# Neighbours differ in lightness as well as in hue.
_SHARES = {
    "energy_translation": _Share("translation", BLUE),
    "energy_drop": _Share("drop oscillation", ORANGE),
    "energy_bath": _Share("bath waves", "#c6e3f5"),
    "energy_viscous": _Share("viscous loss", "#a8456f"),
    "energy_numerical": _Share("numerical loss", "0.93", "////"),
}


def energy_budget(results: xr.Dataset, axes: AxesLike = None, *, x: str | None = None) -> Figure:
    """Stack the shares of the energy at the end of a bounce against `x`, by default We.

    Another axis gives up to three panels. For one impact, the shares are drawn against time.
    Negative shares stack below zero.
    """
    if select.is_impact(results):
        with canvas(axes, 1) as sheet:
            time = results["time"].values
            _stack(sheet, sheet.axes[0], time, np.array([results[n].values for n in _SHARES]))
            sheet.axes[0].set(xlabel=labels.axis_label("time"), xlim=time[[0, -1]])
            sheet.heading(results.attrs.get("title", ""), labels.caption([results]))
        return sheet.figure

    x = x or select.abscissa(results)
    along = select.axis_of(results, x)
    by = next((name for name in select.dimensions(results) if name != along), None)
    shown = select.bouncing(results, by, along) if by else results
    series = split(shown, x, most=len(listed(axes)) or 3, by=by)
    if not series[0].joined:
        raise NothingToDraw("an energy budget needs cases that differ in one input only")
    scale = Scale.of(x, *(curve[x] for curve in series))
    with canvas(axes, len(series), share=True) as sheet:
        for ax, curve in zip(sheet.axes, series, strict=True):
            _draw_panel(sheet, ax, curve, scale)
        limits = np.array([ax.get_ylim() for ax in sheet.axes])
        for ax in sheet.axes:
            ax.set_ylim(limits.min(), limits.max())
        sheet.heading(labels.title(results), labels.caption([curve.cases for curve in series]))
    return sheet.figure


def _draw_panel(sheet: Canvas, ax: Axes, curve: Series, scale: Scale) -> None:
    # Without a bounce, gravity's work can be hundreds of times the impact energy.
    bounces = curve["status"] == Status.BOUNCE
    shares = np.array([np.where(bounces, curve[name], np.nan) for name in _SHARES])
    if scale.values.size <= FEW:  # as bars, evenly spaced
        centres = np.searchsorted(scale.values, curve[scale.name])
        x = np.add.outer(centres, [-0.35, 0.35, 0.35]).ravel()
        shares = np.multiply.outer(shares, [1, 1, np.nan]).reshape(len(_SHARES), -1)
        ax.set_xticks(range(scale.values.size), scale.labels(scale.values))
        ax.set(xlim=(-0.7, scale.values.size - 0.3), xlabel=labels.axis_label(scale.name))
    else:
        x = scale.place(curve[scale.name])
        scale.apply(ax, "x")
        ax.set_xlim(*scale.place(scale.values[[0, -1]]))
    if bounces.any():
        _stack(sheet, ax, x, shares)
    else:
        note(ax, why_empty(curve["status"]))
        ax.set(ylim=(0, 1), ylabel=_FRACTION)
    ax.set_title(curve.label)
    ax.tick_params(which="both", direction="out", top=False, right=False)
    if bounces.any() and not bounces.all():
        gap = "no bounce" if np.all(curve["status"] != Status.PENDING) else "no bounce, or not done"
        sheet.legend[gap] = Patch(facecolor="white", edgecolor="0.3", lw=0.5)


def _stack(sheet: Canvas, ax: Axes, x: Floats, shares: Floats) -> None:
    above, below = np.zeros_like(x), np.zeros_like(x)
    for (name, (label, colour, hatch)), share in zip(_SHARES.items(), shares, strict=True):
        look: dict[str, Any] = {
            "facecolor": colour,
            "edgecolor": "0.45",
            "hatch": hatch,
            "linewidth": 0,
        }
        for base, part in ((above, np.maximum(share, 0)), (below, np.minimum(share, 0))):
            if np.nanmax(np.abs(part), initial=0) > 0:
                ax.fill_between(x, base, base + part, gid=name, **look)
            base += part
        sheet.legend[label] = Patch(**{**look, "linewidth": 0.5})
    ax.set(ylim=(np.nanmin(below, initial=0), np.nanmax(above, initial=1)), ylabel=_FRACTION)
    ax.tick_params(which="both", direction="out", top=False, right=False)
