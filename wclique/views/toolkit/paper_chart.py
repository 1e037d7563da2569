"""A chart of a given size in inches. Its type keeps its size, and the parts are measured and placed around the axes."""

from collections.abc import Iterable, Sequence
from math import ceil

from wclique._base.parameters import real
from wclique.errors import InputError, quoted
from wclique.views.toolkit import layout, looks
from wclique.views.toolkit.axes import PictureAxes
from wclique.views.toolkit.chart import Chart, Drawn, Size, Wording
from wclique.views.toolkit.color_bar import ColorScale, draw_color_bar
from wclique.views.toolkit.in_print import LINE, Columns, in_pixels, refine, thin_out, tick_labels
from wclique.views.toolkit.legends import Key
from wclique.views.toolkit.lettering import width_of, wrapped
from wclique.views.toolkit.picture import DPI

_TYPE = 8  # points
_LEGEND_TYPE = 7.5
_TITLE_TYPE = 8.5
_NARROWEST = 2.5  # inches
_LARGEST = 40
_EDGE = 3  # pixels, like the sizes below
_GAP = 4
_TICK = 7  # with its distance from its label
_BAR_WIDTH = 8
_LOWEST_AXES = 70
_USUAL_AXES = (150, 230)  # the least and the most height that the axes get if none is asked for
_ASPECT = 0.45  # between those, as a share of the width


class PaperChart(Chart):
    type_size = _TYPE

    def __init__(self, wording: Wording, size: Size, **grid: bool) -> None:
        self._wording = wording
        self._width, self._height = _in_pixels(size)
        self._least_height = 0.0
        self._picture = layout.empty_picture(self._width, self._height or self._width)
        self._picture.alt = " ".join(filter(None, (f"{wording.title}.", wording.details, wording.remark)))
        self._title = (
            wrapped(wording.title, self._width - 4 * _EDGE, _TITLE_TYPE, "bold") if wording.shows_title else ""
        )
        self._bar: tuple[PictureAxes, ColorScale] | None = None
        self.axes = layout.chart(self._picture, (0, 0, self._width, self._width), "", "", "", **grid)
        self.axes.tick_params(labelsize=_TYPE)

    def add_color_bar(self, scale: ColorScale) -> None:
        axes = layout.chart(self._picture, (0, 0, _BAR_WIDTH, self._width), "", "")
        draw_color_bar(axes, scale, _TYPE)
        self._bar = axes, scale

    def make_room(self, keys: Sequence[Key], least_height: float = 0) -> None:
        self._least_height = max(self._least_height, least_height)
        top = _EDGE + _GAP + _height_of(self._title, _TITLE_TYPE)
        x_label = wrapped(self._wording.x, 0.7 * self._width, _TYPE)
        under_ticks = _TICK + in_pixels(_TYPE) + _GAP / 2
        bottom = _EDGE + self._legend(keys).height + _GAP + _height_of(x_label, _TYPE) + under_ticks
        height = self._axes_height(top + bottom)
        self._picture.set_size_inches(self._width / DPI, (top + height + bottom) / DPI)

        y_label = wrapped(self._wording.y, height, _TYPE)
        beside_ticks = _TICK + _widest(tick_labels(self.axes.yaxis).values()) + _GAP
        left = _EDGE + _height_of(y_label, _TYPE) + beside_ticks
        overhang = _widest(tick_labels(self.axes.xaxis).values()) / 2  # of a label at the very end
        left = max(left, _EDGE + overhang)
        width = self._width - left - _EDGE - max(overhang, self._bar_width(height))
        self._put(self.axes, left, bottom, width, height)
        self.axes.xaxis.set_label_text(x_label, size=_TYPE)
        self.axes.xaxis.set_label_coords(0.5, -under_ticks / height)
        if width_of(x_label, _TYPE) > width:  # then it is centered on the picture
            self.axes.xaxis.set_label_coords((self._width / 2 - left) / width, -under_ticks / height)
        self.axes.yaxis.set_label_text(y_label, size=_TYPE, va="bottom")
        self.axes.yaxis.set_label_coords(-beside_ticks / width, 0.5)
        self._place_bar(left + width + _GAP, bottom, height)

    def finish(self, keys: Sequence[Key], *, over_cells: bool = False) -> Drawn:
        self.make_room(keys)
        refine(self.axes.lines)
        thin_out(self.axes, "x", _TYPE)
        thin_out(self.axes, "y", _TYPE)
        if self._bar:
            thin_out(self._bar[0], "y", _TYPE)
        edge = _EDGE / self._picture.bbox.height
        place: looks.Look = {"loc": "lower center", "bbox_to_anchor": (0.5, edge), "borderaxespad": 0, "borderpad": 0}
        self._legend(keys).draw(self._picture, **place)
        if self._title:
            look: looks.Look = {"size": _TITLE_TYPE, "weight": "bold", "ha": "center", "va": "top"}
            title = self._picture.text(0.5, 1 - edge, self._title, **look)
            self._picture.parts.title = title, _height_of(self._title, _TITLE_TYPE)
        return self._picture

    def _legend(self, keys: Sequence[Key]) -> Columns:
        return Columns(self._wording.with_remark(keys), self._width - 2 * _EDGE, _LEGEND_TYPE)

    def _axes_height(self, around: float) -> float:
        if self._height is None:
            low, high = _USUAL_AXES
            wanted = max(self._least_height, low, min(high, _ASPECT * self._width))
            return ceil(around + wanted) - around
        needed = around + max(_LOWEST_AXES, self._least_height)
        if self._height < needed:
            raise InputError(
                f"at a width of {self._width / DPI:g} inches this figure needs a height of {ceil(needed / 10) / 10:g}; "
                f"size={self._width / DPI:g} chooses one"
            )
        return self._height - around

    def _bar_width(self, height: float) -> float:
        """With its ticks and its name."""
        if not self._bar:
            return 0
        _, scale = self._bar
        name = wrapped(scale.name, height, _TYPE)
        return 2 * _GAP + _BAR_WIDTH + _TICK + _widest(scale.ticks().values()) + _height_of(name, _TYPE)

    def _place_bar(self, left: float, bottom: float, height: float) -> None:
        if self._bar:
            axes, scale = self._bar
            self._put(axes, left, bottom, _BAR_WIDTH, height)
            axes.yaxis.set_label_text(wrapped(scale.name, height, _TYPE), size=_TYPE, va="bottom")
            axes.yaxis.set_label_coords((self._width - _EDGE - left) / _BAR_WIDTH, 0.5)

    def _put(self, axes: PictureAxes, left: float, bottom: float, width: float, height: float) -> None:
        across, up = self._picture.bbox.size
        axes.set_position((left / across, bottom / up, width / across, height / up))


def _in_pixels(size: Size) -> tuple[float, float | None]:
    if not isinstance(size, tuple | list):
        return DPI * real("the width in inches", size, _NARROWEST, _LARGEST), None
    if len(size) != 2:
        raise InputError(f"size must be a width or (width, height), in inches, not {quoted(size)}")
    return _in_pixels(size[0])[0], DPI * real("the height in inches", size[1], 1, _LARGEST)


def _height_of(text: str, size: float) -> float:
    return LINE * in_pixels(size) * len(text.splitlines())


def _widest(labels: Iterable[str]) -> float:
    return max((width_of(label, _TYPE) for label in labels), default=0)
