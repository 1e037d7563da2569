"""The shapes and labels of a picture as one artist. An artist for each would be too slow for a slider.

Places are in pixels from the bottom left. A label is written in full size or not at all: hover tells what has no room.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from wclique.views.toolkit import fonts, looks
from wclique.views.toolkit.lettering import cut_to, width_of
from wclique.views.toolkit.palette import INK

# What a click asks a panel to open, such as ("step", 7), ("nodes", 120, 480) or ("node", 131).
Action = tuple[str | float, ...]
_SHARE_BEFORE = {"left": 0, "center": 0.5, "right": 1}
_HALF_A_LINE = 8.5  # pixels
_BASELINE = 6  # below the middle of a digit
_LEAST_ROOM_TO_CUT = 60  # less would leave a stump such as "2…"
_DASHES = (2.5, 2)  # points


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def middle(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.bottom < other.top and other.bottom < self.top
        )


def around(x: float, y: float, radius: float) -> Box:
    return Box(x - radius, y - radius, x + radius, y + radius)


class Region(NamedTuple):
    """A part that can be pointed at. The browser answers hover from a list of these; later ones lie on top."""

    box: tuple[float, float, float, float]  # in pixels, or in the data coordinates of `axes`
    text: str
    stands_for: str = ""  # such as "v3": the regions that stand for one thing are twins, and light up together
    lights: tuple[str, ...] = ()  # other things that light up with it
    action: Action = ()
    axes: Axes | None = None
    round: bool = False


class _Shape(NamedTuple):
    path: Path
    fill: str | None
    rim: str | None
    width: float
    dashed: bool = False


class _Text(NamedTuple):
    start: tuple[float, float]  # of the baseline
    text: str
    font: FontProperties
    color: str


class Sheet(Artist):
    """Shapes are drawn in the order given, over any axes, and the labels on top of them."""

    zorder = 3

    def __init__(self, figure: Figure) -> None:
        super().__init__()
        self.bounds = Box(0, 0, *figure.bbox.size)  # for labels
        self.taken: list[Box] = []  # by labels, and by whatever they must not cover
        self._shapes: list[_Shape] = []
        self._texts: list[_Text] = []
        self.set_transform(Affine2D().scale(1 / figure.bbox.width, 1 / figure.bbox.height) + figure.transFigure)
        figure.add_artist(self)

    def box(self, box: Sequence[float], fill: str | None, rim: str | None = None, width: float = 1) -> None:
        x0, y0, x1, y1 = box
        self._shapes.append(
            _Shape(Path([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)], closed=True), fill, rim, width)
        )

    def line(self, points: Sequence[Any], color: str = INK, width: float = 1.5, dashed: bool = False) -> None:
        self._shapes.append(_Shape(Path(points), None, color, width, dashed))

    def segments(self, ends: Any, color: str, width: float = 1.2) -> None:
        """Many straight lines, each a pair of points."""
        if len(ends):
            path = Path(np.reshape(ends, (-1, 2)), [Path.MOVETO, Path.LINETO] * len(ends))
            self._shapes.append(_Shape(path, None, color, width))

    def mark(
        self, at: Any, radius: float, shape: Path, fill: str | None, rim: str | None = INK, width: float = 1
    ) -> None:
        path = Path(np.asarray(shape.vertices) * radius + at, shape.codes)
        self._shapes.append(_Shape(path, fill, rim, width))

    def text(
        self,
        x: float,
        y: float,
        text: str,
        *,
        ha: str = "center",
        color: str = INK,
        weight: str = "normal",
        room: float = np.inf,
        backing: str | None = None,
    ) -> bool:
        """One line whose middle is at the height y, unless it would cover another. Returns whether it was written."""
        text = fonts.without_boxes(text)
        if room >= _LEAST_ROOM_TO_CUT and any(map(str.isalpha, text)):  # a number is never cut
            text = cut_to(text, room, weight=weight)
        width = width_of(text, weight=weight)
        left = x - _SHARE_BEFORE[ha] * width
        box = Box(left - 1, y - _HALF_A_LINE, left + width + 1, y + _HALF_A_LINE)
        bounds = self.bounds
        inside = bounds.left <= box.left and box.right <= bounds.right and bounds.bottom <= y <= bounds.top
        if not text or width > room or not inside or any(map(box.overlaps, self.taken)):
            return False
        self.taken.append(box)
        if backing:
            self.box(box, backing)
        self._texts.append(_Text((left, y - _BASELINE), text, _font(weight, tuple(fonts.families_for(text))), color))
        return True

    def draw(self, renderer: Any) -> None:
        transform = self.get_transform()
        pen = renderer.new_gc()
        pen.set_joinstyle("miter")
        for shape in self._shapes:
            pen.set_foreground(to_rgba(shape.rim or INK), isRGBA=True)
            pen.set_linewidth(shape.width * 72 / looks.DPI if shape.rim else 0)
            pen.set_dashes(0, _DASHES if shape.dashed else None)
            renderer.draw_path(pen, shape.path, transform, to_rgba(shape.fill) if shape.fill else None)
        pen.set_dashes(0, None)
        starts = transform.transform(np.reshape([each.start for each in self._texts], (-1, 2)))
        if renderer.flipy():
            starts[:, 1] = renderer.get_canvas_width_height()[1] - starts[:, 1]
        for each, (x, y) in zip(self._texts, starts.tolist(), strict=True):
            pen.set_foreground(to_rgba(each.color), isRGBA=True)
            renderer.draw_text(pen, x, y, each.text, each.font, 0)
        pen.restore()


@lru_cache(maxsize=200)
def _font(weight: str, families: tuple[str, ...]) -> FontProperties:
    font = looks.font(weight=weight)
    font.set_family(list(families))
    return font
