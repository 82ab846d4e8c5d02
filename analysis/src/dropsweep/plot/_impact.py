"""One impact: its trajectory, its shapes, and a film of it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.animation import FuncAnimation
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from .. import _select as select
from .._select import Floats
from . import _labels as labels
from ._canvas import BLUE, COLOURS, DASHES, VERMILION, AxesLike, Canvas, canvas, listed
from ._series import several

_HEIGHTS = {
    "top": ("top of the drop", BLUE, DASHES[1]),
    "centre": ("centre of mass", "black", DASHES[0]),
    "bottom": ("bottom of the drop", BLUE, DASHES[0]),
    "bath_centre": ("centre of the bath", VERMILION, DASHES[2]),
}
_MOST_FRAMES = 100


def _require_impact(results: xr.Dataset) -> None:
    if not select.is_impact(results):
        raise ValueError("this figure needs one impact, from `dropsweep solve -o FILE`")


def _heading(sheet: Canvas, files: Sequence[xr.Dataset]) -> None:
    sheet.heading(max(labels.title(each) for each in files), labels.caption(files))


def trajectory(results: xr.Dataset | Sequence[xr.Dataset], axes: AxesLike = None) -> Figure:
    """Draw the heights, the contact radius and the width against time, in three panels.

    Of several impacts, the first panel compares the centres of mass.
    """
    files = several(results)
    for impact in files:
        _require_impact(impact)
    with canvas(axes, 3) as sheet:
        heights, radius, width = sheet.axes
        if len(files) == 1:
            heights.axhline(0, color="0.75", lw=0.6)
        for index, (impact, label) in enumerate(zip(files, labels.file_labels(files), strict=True)):
            time = impact["time"].values
            own = label, COLOURS[index % len(COLOURS)], DASHES[index % len(DASHES)]
            for name, (key, colour, dashes) in ({"centre": own} if label else _HEIGHTS).items():
                heights.plot(time, impact[name].values, color=colour, ls=dashes, gid=name)
                sheet.key(key, color=colour, ls=dashes)
            for ax, name in ((radius, "contact_radius"), (width, "width")):
                ax.plot(time, impact[name].values, color=own[1], ls=own[2], gid=name)
                ax.set_ylabel(labels.axis_label(name))
        heights.set_ylabel("$z/R$" if len(files) == 1 else "centre of mass $z/R$")
        radius.set_ylim(bottom=0)
        for ax in sheet.axes:
            ax.set_xlabel(labels.axis_label("time"))
            ax.margins(x=0)
        sheet.letter_panels()
        _heading(sheet, files)
    return sheet.figure


class _Scene:
    """The drop and the bath, mirrored about the axis, in a frame that holds every instant."""

    def __init__(self, results: xr.Dataset, reach: float) -> None:
        _require_impact(results)
        self.times: Floats = results["shape_time"].values
        theta, r = results["theta"].values, results["r"].values
        xi = results["drop_shape"].transpose("shape_time", "theta").values
        self._drop_r = xi * np.sin(theta)
        self._drop_z = results["shape_centre"].values[:, None] - xi * np.cos(theta)
        self._r, self._eta = r, results["bath_shape"].transpose("shape_time", "r").values
        self.reach = min(reach, float(r[-1]))
        self.low = float(np.nanmin(self._eta)) - 0.4
        self.high = float(np.nanmax(self._drop_z)) + 0.25

    def prepare(self, ax: Axes) -> tuple[Polygon, Polygon]:
        look: dict[str, Any] = {"edgecolor": "#0b3c5d", "lw": 0.8}
        bath = Polygon([(0, 0)], facecolor="#c6e3f5", gid="bath", **look)
        # Translucent, since a one-point contact lets the two surfaces cross.
        drop = Polygon([(0, 0)], facecolor="#2f90ccc0", gid="drop", **look)
        ax.add_patch(bath)
        ax.add_patch(drop)
        ax.set(xlim=(-self.reach, self.reach), ylim=(self.low, self.high), aspect="equal")
        ax.set(xlabel="$r/R$", ylabel="$z/R$", anchor="N")
        ax.tick_params(direction="out", top=False, right=False)
        return bath, drop

    def show(self, ax: Axes, bath: Polygon, drop: Polygon, instant: int) -> None:
        surface = _mirrored(self._r, self._eta[instant])
        floor = np.array([(self._r[-1], self.low - 1), (-self._r[-1], self.low - 1)])
        bath.set_xy(np.concatenate([surface, floor]))
        drop.set_xy(_mirrored(self._drop_r[instant], self._drop_z[instant]))
        ax.set_title(rf"$t/t_\sigma = {self.times[instant]:.2f}$")


def _mirrored(r: Floats, z: Floats) -> Floats:
    return np.column_stack([np.concatenate([-r[::-1], r]), np.concatenate([z[::-1], z])])


def shapes(
    results: xr.Dataset, axes: AxesLike = None, *, times: Sequence[float] | None = None
) -> Figure:
    """Draw the drop and the bath at the stored instants nearest to `times`.

    By default, six instants (or one for each of `axes`) span the first bounce.
    """
    scene = _Scene(results, reach=2.4)
    if times is None:
        starts = results["start_time"].values
        ends = [*starts[1:2], *results["contact_time"].values[:1], scene.times[-1]]
        times = list(np.linspace(0, np.nanmin(ends), len(listed(axes)) or 6))
    height = 0.75 + 1.1 * (scene.high - scene.low) / (2 * scene.reach)
    if len(times) < 6:
        height *= 1.6
    with canvas(axes, len(times), columns=6, height=height, share=True) as sheet:
        for ax, time in zip(sheet.axes, times, strict=True):
            scene.show(ax, *scene.prepare(ax), int(np.abs(scene.times - time).argmin()))
        _heading(sheet, [results])
    return sheet.figure


def animation(results: xr.Dataset, axes: AxesLike = None) -> FuncAnimation:
    """A film of the impact. `animation(results).save("impact.gif", writer="pillow")` keeps it."""
    scene = _Scene(results, reach=4.5)
    with canvas(axes, 1, height=0.55 + 3.3 * (scene.high - scene.low) / (2 * scene.reach)) as sheet:
        ax = sheet.axes[0]
        patches = scene.prepare(ax)
        scene.show(ax, *patches, 0)
        _heading(sheet, [results])
        if sheet.own:  # lay out once, so that the frames neither shake nor take long
            sheet.figure.draw_without_rendering()
            sheet.figure.set_layout_engine("none")

    def update(instant: int) -> Sequence[Artist]:
        scene.show(ax, *patches, instant)
        return patches

    frames = range(0, scene.times.size, -(-scene.times.size // _MOST_FRAMES))
    return FuncAnimation(sheet.figure, update, frames, interval=50)
