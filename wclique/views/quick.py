"""Two shortcuts that halve matplotlib's time per picture, which is what a slider waits for."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.ticker import FixedFormatter, FixedLocator
from matplotlib.transforms import IdentityTransform

from wclique.arrays import Array


class PlainAxes(Axes):
    """Draws its ticks directly, from the usual locators and formatters, without a Tick artist for each."""

    tick_size = 10.5
    rules = False  # pale horizontal lines at the ticks
    _ready = False

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self._ready = True
        self.patch.set_visible(False)
        for side, spine in self.spines.items():  # `set_position` would do this, but also create ticks
            spine.set_transform(self.get_yaxis_transform() if side in ("left", "right") else self.get_xaxis_transform())
        self.xaxis.set_visible(False)
        self.yaxis.set_visible(False)

    def _init_axis(self) -> None:  # the hook that matplotlib's custom projections use
        super()._init_axis()  # type: ignore[misc]
        for axis in (self.xaxis, self.yaxis):
            vars(axis)["set_clip_path"] = _ignore  # it would create ticks, only to clip them

    def grid(self, *arguments: Any, **settings: Any) -> None:
        if self._ready:  # the constructor calls this and `tick_params`, and each would create ticks
            super().grid(*arguments, **settings)

    def tick_params(self, *arguments: Any, **settings: Any) -> None:
        if self._ready:
            super().tick_params(*arguments, **settings)

    def label_ticks(self, which: str, places: Any, labels: Any = None) -> None:
        axis = getattr(self, f"{which}axis")
        axis.set_major_locator(FixedLocator(list(places)))
        if labels is not None:
            axis.set_major_formatter(FixedFormatter(list(labels)))

    def draw(self, renderer: Any) -> None:
        if self.axison:
            self._draw_ticks(renderer)
        super().draw(renderer)

    def _draw_ticks(self, renderer: Any) -> None:
        box, point = self.bbox, renderer.points_to_pixels(1)
        marks: list[Any] = []
        rules: list[Any] = []
        for number, axis in enumerate((self.xaxis, self.yaxis)):
            label = Text(size=self.tick_size, ha=("center", "right")[number], va=("top", "center_baseline")[number])
            label.set(figure=self.figure, transform=IdentityTransform(), parse_math=False)
            values = np.asarray(axis.get_majorticklocs(), float)
            places = self.transData.transform(np.column_stack((values, values)))[:, number]
            for place, text in zip(places, axis.get_major_formatter().format_ticks(values.tolist()), strict=True):
                if box.min[number] - 0.5 <= place <= box.max[number] + 0.5:
                    start = np.array((box.x0, place) if number else (place, box.y0))
                    outward = np.array((-point, 0) if number else (0, -point))
                    marks += [start, start + 3 * outward]
                    rules += [start, (box.x1, place)] * (self.rules and number)
                    label.set_text(text)
                    label.set_position(tuple(start + 5 * outward))
                    label.draw(renderer)
        for ends, color in ((marks, "black"), (rules, "#DDDDDD")):
            if ends:
                pen = renderer.new_gc()
                pen.set_foreground(color)
                pen.set_linewidth(0.8)
                renderer.draw_path(pen, Path(ends, [Path.MOVETO, Path.LINETO] * (len(ends) // 2)), IdentityTransform())
                pen.restore()


def _ignore(*arguments: Any) -> None:
    pass


class _RememberingRenderer(RendererAgg):
    """Most text is the same from one picture to the next, so each piece is rasterized once."""

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, ismath: Any = False, mtext: Any = None
    ) -> None:
        if ismath or angle not in (0, 90):
            return super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
        image, left, bottom = _lettering(s, prop.copy(), angle, tuple(gc.get_rgb()), self.dpi)
        self.draw_image(gc, round(x) + left, round(self.height - y) + bottom, image)
        return None


@lru_cache(maxsize=600)
def _lettering(text: str, font: FontProperties, angle: float, color: Any, dpi: float) -> tuple[Array, int, int]:
    """The pixels, bottom row first, and their offset from the start of the baseline."""
    margin = int(font.get_size_in_points() * dpi / 72) + 4
    length = int(renderer_for(1, 1, dpi).get_text_width_height_descent(text, font, False)[0]) + 8
    scratch = RendererAgg(length, 2 * margin, dpi)
    pen = scratch.new_gc()
    pen.set_foreground(color)
    scratch.draw_text(pen, 3, margin, text, font, 0)
    image = np.asarray(scratch.buffer_rgba())
    return (np.rot90(image)[::-1].copy(), -margin, -3) if angle else (image[::-1].copy(), -3, -margin)


@lru_cache(maxsize=8)
def renderer_for(width: int, height: int, dpi: float) -> RendererAgg:
    """matplotlib remembers the size of each text per renderer, so reusing one saves measuring them again."""
    return _RememberingRenderer(width, height, dpi)
