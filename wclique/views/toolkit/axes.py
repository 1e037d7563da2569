"""Charts: ordinary axes, whose artists take their defaults from `looks` and not from the user's style."""

from collections.abc import Iterable, Sequence
from math import ceil, floor
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cbook import normalize_kwargs
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.ticker import AutoLocator, FixedFormatter, FixedLocator, FuncFormatter, LogLocator, NullLocator

from wclique._base.arrays import Array
from wclique.views.toolkit import looks, words
from wclique.views.toolkit.lettering import width_of, wrapped
from wclique.views.toolkit.looks import DPI, LINE_HEIGHT
from wclique.views.toolkit.palette import INK
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Box

_TICKS = 28  # pixels under the axes, for the labels of the ticks
_OVERHANG = 24  # of the last of those, on the right
_BETWEEN_TICKS = {"x": 100, "y": 50}
_TITLE_PAD = 4  # points


def chart(picture: Picture, box: Box, x: str, y: str, *, tick_room: float = 56, log: bool = False) -> Axes:
    """Axes that fill a box together with their labels. `tick_room` is for the widest number on the y axis."""
    x_lines = wrapped(x, box.width)
    y_lines = wrapped(y, box.height)
    left = box.left + LINE_HEIGHT * len(y_lines) + tick_room + 8
    bottom = box.bottom + LINE_HEIGHT * len(x_lines) + _TICKS
    axes = axes_at(picture, Box(left, bottom, max(left + 1, box.right - _OVERHANG), max(bottom + 1, box.top - 8)))
    picture.sheet.taken += [box._replace(right=left - 2), box._replace(top=bottom - 2)]
    width, height = picture.bbox.size
    # A label is centered on the axes, unless it is longer than they are.
    across = min(sum(axes.bbox.intervalx), 2 * box.right - width_of("\n".join(x_lines))) / 2
    up = min(sum(axes.bbox.intervaly), 2 * box.top - width_of("\n".join(y_lines))) / 2
    axes.xaxis.set_label_text("\n".join(x_lines), va="top")
    axes.xaxis.set_label_coords(across / width, (bottom - _TICKS) / height, picture.transFigure)
    axes.yaxis.set_label_text("\n".join(y_lines), va="top")
    axes.yaxis.set_label_coords(box.left / width, up / height, picture.transFigure)
    if log:
        axes.set_yscale("log")
    return axes


def axes_at(picture: Picture, box: Box) -> Axes:
    width, height = picture.bbox.size
    axes = PictureAxes(picture, (box.left / width, box.bottom / height, box.width / width, box.height / height))
    picture.add_axes(axes)
    return axes


def pixels_of(axes: Axes) -> Array:
    """Its width and height at the resolution at which text is measured, also in a user's figure."""
    return np.asarray(axes.bbox.size) * DPI / axes.figure.dpi


def _length(axis: Axis) -> float:
    return float(pixels_of(axis.axes)[int(axis is axis.axes.yaxis)])


def plain_ticks(axis: Axis, whole: bool = True) -> None:
    """matplotlib's own choices follow the user's style, and write formulas."""
    count = max(2, int(_length(axis) / _BETWEEN_TICKS["y" if axis is axis.axes.yaxis else "x"]))
    if axis.get_scale() == "log":
        axis.set_major_locator(_LogTicks(count + 1))
    else:
        axis.set_major_locator(_RoundTicks(count + 1, whole))
    axis.set_major_formatter(FuncFormatter(_short))
    axis.set_minor_locator(NullLocator())


class _RoundTicks(AutoLocator):
    """Multiples of the smallest round step that cuts the axis into at most `count` parts."""

    def __init__(self, count: int, whole: bool) -> None:
        super().__init__()
        self._count = count
        self._whole = whole

    def tick_values(self, vmin: float, vmax: float) -> list[float]:
        low, high = sorted(self.nonsingular(vmin, vmax))
        least = max((high - low) / self._count, self._whole and floor(high) > ceil(low))
        step = min(each for each in 10.0 ** floor(np.log10(least)) * np.array([1, 2, 5, 10]) if each >= least)
        return [k * step for k in range(ceil(low / step - 1e-9), floor(high / step + 1e-9) + 1)]


class _LogTicks(LogLocator):
    """About `count` powers of ten, or where those are too few, also twice and five times them."""

    def __init__(self, count: int) -> None:
        super().__init__()
        self._count = count

    def tick_values(self, vmin: float, vmax: float) -> list[float]:
        low, high = np.log10(self.nonsingular(vmin, vmax))
        stride = ceil((high - low) / self._count)
        factors = (1, 2, 5) if 3 * (high - low) < max(3.1, self._count) else (1,)
        powers = range(floor(low / stride) * stride, floor(high) + 1, stride)
        return [factor * 10.0**power for power in powers for factor in factors]


def _short(value: float, position: int | None) -> str:
    return words.short(value, 1e3)


def label_ticks(axis: Axis, places: Iterable[float], labels: Sequence[str], crowded: bool = False) -> None:
    """For evenly spread places. Unless they may be `crowded`, it keeps every second, or fewer, if they would touch."""
    needed = LINE_HEIGHT - 2 if axis is axis.axes.yaxis else max(map(width_of, labels), default=0) + 5
    every = 1 if crowded else max(1, ceil(needed * len(labels) / _length(axis)))
    axis.set_major_locator(FixedLocator(list(places)[::every]))
    axis.set_major_formatter(FixedFormatter(labels[::every]))


def name_bars(axes: Axes, names: Sequence[str]) -> None:
    """For bars at 0, 1, 2, ...: all the names, or none, since every second would be misread."""
    fit = max(map(width_of, names), default=0) + 5 <= _length(axes.xaxis) / max(1, len(names))
    label_ticks(axes.xaxis, range(len(names) * fit), names if fit else [])


def bars(axes: Axes, x: Any, heights: Any, width: Any, *, color: Any, bottom: Any = 0.0, **look: Any) -> None:
    """As one collection: `Axes.bar` makes an artist for each, which is too slow for a slider."""
    x = np.asarray(x, float)
    low = np.broadcast_to(bottom, x.shape)
    left = x - width / 2
    right = x + width / 2
    high = np.maximum(np.asarray(heights, float), low)
    corners = np.array([[left, low], [right, low], [right, high], [left, high]]).transpose(2, 0, 1)
    settings: dict[str, Any] = {"facecolors": color, "edgecolors": INK, "linewidths": 0} | look
    axes.add_collection(PolyCollection(corners, **settings), autolim=False)  # type: ignore[arg-type]


def add_image(axes: Axes, colors: Array, extent: tuple[float, float, float, float]) -> None:
    """Of RGB or RGBA from 0 to 1, the top row first. It leaves the limits as they are."""
    image = AxesImage(axes, cmap="gray", interpolation="nearest", origin="upper", extent=extent, resample=False)
    image.set(data=np.round(255 * colors).astype(np.uint8), interpolation_stage="rgba", **looks.ARTIST)
    axes.add_image(image)


def pixel(axes: Axes, x: float, y: float) -> tuple[float, float]:
    """Where a point of the data is on the sheet. The limits must be set."""
    across, up = axes.transData.transform((x, y)).tolist()
    return across, up


class PictureAxes(Axes):
    def __init__(self, figure: Figure, *position: Any, **settings: Any) -> None:
        super().__init__(figure, *position, **settings)
        self.patch.set(facecolor="none", **looks.ARTIST)
        self.set_axisbelow(True)
        self.set_title("")
        self.set_prop_cycle(color=[INK], linestyle=["-"], marker=["None"])
        for side, spine in self.spines.items():
            spine.set(visible=side in ("left", "bottom"), **looks.SPINE)
        self.tick_params(which="both", gridOn=False, **looks.TICKS)
        _restyle(self.xaxis, horizontalalignment="center")
        _restyle(self.yaxis, verticalalignment="center_baseline")

    def plot(self, *arguments: Any, **look: Any) -> list[Line2D]:
        return [looks.finish_line(line, look) for line in super().plot(*arguments, **looks.of_line(look))]

    def add_collection(self, collection: Any, *arguments: Any, **settings: Any) -> Any:
        looks.finish_shape(collection)
        return super().add_collection(collection, *arguments, **settings)

    def add_patch(self, p: Any) -> Any:
        looks.finish_shape(p)
        return super().add_patch(p)

    def text(self, x: Any, y: Any, s: str, fontdict: looks.Look | None = None, **look: Any) -> Text:
        return super().text(x, y, s, **looks.of_text((fontdict or {}) | look))

    def annotate(self, text: str, xy: Any, *arguments: Any, **look: Any) -> Any:
        return super().annotate(text, xy, *arguments, **looks.of_text(look))

    def set_title(self, label: str, fontdict: looks.Look | None = None, *arguments: Any, **look: Any) -> Text:
        given = normalize_kwargs((fontdict or {}) | look, Text)
        place = {} if arguments else {"loc": "center", "pad": _TITLE_PAD}
        return super().set_title(label, None, *arguments, **looks.of_text({"y": 1} | place | given))

    def legend(self, *arguments: Any, **look: Any) -> Any:
        return looks.finish_legend(super().legend(*arguments, **looks.of_legend(look)))

    def set_xscale(self, value: Any, **settings: Any) -> None:
        super().set_xscale(value, **settings)
        plain_ticks(self.xaxis)

    def set_yscale(self, value: Any, **settings: Any) -> None:
        super().set_yscale(value, **settings)
        plain_ticks(self.yaxis)

    def get_tightbbox(self, *arguments: Any, **settings: Any) -> Any:
        self._finish_ticks()
        return super().get_tightbbox(*arguments, **settings)

    def draw(self, renderer: Any) -> None:
        self._finish_ticks()
        super().draw(renderer)

    def _finish_ticks(self) -> None:
        """matplotlib makes ticks as it needs them, and copies every property of the first but these."""
        if not self.axison:
            return
        for axis in (self.xaxis, self.yaxis):
            for tick in axis.get_major_ticks():
                tick.gridline.set_antialiased(True)
                tick.label1.set_parse_math(False)
                tick.label2.set_parse_math(False)


def _restyle(axis: Axis, **alignment: str) -> None:
    """What `tick_params` has no argument for. Later ticks are copies of the first."""
    axis.label.set(**looks.of_text({}))
    axis.get_offset_text().set(**looks.of_text({}))
    for tick in axis.majorTicks:
        for label in (tick.label1, tick.label2):
            label.set(fontproperties=looks.font(), **looks.LITERAL, **alignment)
        for line in (tick.tick1line, tick.tick2line, tick.gridline):
            line.set(solid_capstyle="butt", fillstyle="full", **looks.ARTIST)
    plain_ticks(axis)
