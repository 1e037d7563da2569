"""A new picture, and the areas on it, placed in pixels."""

from collections.abc import Sequence
from contextvars import ContextVar

from wclique.views.toolkit.axes import PictureAxes
from wclique.views.toolkit.lettering import EDGE, fitted, write
from wclique.views.toolkit.looks import SMALL, TITLE
from wclique.views.toolkit.palette import GRAY
from wclique.views.toolkit.picture import DPI, WIDTH, Picture

HEIGHT = 360  # pixels, like the sizes below
_TITLE_ROW = 29
_TITLE_ALONE = 24  # without the gap under it
_REMARK_ROW = 20
_X_LABEL_BELOW = 25
_Y_LABEL_BESIDE = 58

# A panel offers here a picture that nobody else holds, for `new_picture` to draw over.
spare_pictures: ContextVar[list[Picture] | None] = ContextVar("spare_pictures", default=None)


def new_picture(
    title: str, details: str = "", *, height: int = HEIGHT, remark: str = "", titled: bool = True
) -> Picture:
    """A `remark` gets a row of its own under the title, on top of `height`. Unless `titled`, the title's row is cut."""
    full_height = height + _REMARK_ROW if remark else height
    picture = _blank(full_height if titled else full_height - _TITLE_ALONE)
    picture.alt = " ".join(filter(None, (f"{title}.", details, remark)))
    picture.parts.legend_top = height - _TITLE_ROW
    picture.parts.title = None
    if titled:
        text = write(picture, 12, full_height - EDGE, title, size=TITLE, weight="bold", va="top")
        picture.parts.title = text, _TITLE_ALONE
    if remark:
        write(picture, 12, full_height - _TITLE_ROW - 3, remark, size=SMALL, color=GRAY, va="top")
    return picture


def _blank(height: int) -> Picture:
    spare = spare_pictures.get()
    if spare and [*map(round, spare[0].bbox.size)] == [WIDTH, height]:
        picture = spare.pop()
        picture.parts.start_over()
        return picture
    return empty_picture(WIDTH, height)


def empty_picture(width: float, height: float) -> Picture:
    # The background is opaque, so that the picture also reads in a dark theme.
    size = (width / DPI, height / DPI)
    return Picture(size, DPI, facecolor="white", edgecolor="white", frameon=True, layout="none")


def canvas(picture: Picture, box: Sequence[float], title: str = "") -> PictureAxes:
    """An area without axes, at (left, bottom, width, height) in pixels."""
    axes = picture.parts.part(("canvas", *box), lambda: _new_axes(picture, box))
    axes.set_axis_off()
    _set_title(axes, title)
    return axes


def chart(
    picture: Picture, box: Sequence[float], x: str, y: str, title: str = "", *, log: bool = False, rules: bool = False
) -> PictureAxes:
    """Labeled axes, with `rules` across them if wanted. Fixed positions draw much faster than a layout engine."""

    def make() -> PictureAxes:
        left, _, width, height = box
        axes = _new_axes(picture, box)
        axes.xaxis.set_label_coords(0.5, -_X_LABEL_BELOW / height)
        beside = left - 10 if left < 2 * _Y_LABEL_BESIDE else _Y_LABEL_BESIDE  # the leftmost goes to the edge
        axes.yaxis.set_label_coords(-beside / width, 0.5)
        axes.yaxis.label.set_verticalalignment("center")
        for axis, label in ((axes.xaxis, x), (axes.yaxis, y)):
            label, size = fitted(label, width + 100 if axis is axes.xaxis else height + 40)
            axis.set_label_text(label, size=size)
        if log:
            axes.set_yscale("log")
        if rules:
            axes.yaxis.grid(True)
        return axes

    axes = picture.parts.part(("chart", *box, x, y, log, rules), make)
    _set_title(axes, title)
    return axes


def _new_axes(picture: Picture, box: Sequence[float]) -> PictureAxes:
    width, height = picture.bbox.size
    axes = PictureAxes(picture, (box[0] / width, box[1] / height, box[2] / width, box[3] / height))
    picture.add_axes(axes)
    return axes


def _set_title(axes: PictureAxes, title: str) -> None:
    title, size = fitted(title, axes.bbox.width + 2 * EDGE)
    axes.title.set(text=title, size=size)


def message(title: str, explanation: str) -> Picture:
    """Stands in for a view that has nothing to show."""
    picture = new_picture(title, explanation)
    write(picture, WIDTH / 2, HEIGHT / 2, explanation, ha="center", color=GRAY)
    return picture
