"""Legends: a row under the title, or a column beside the axes."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from matplotlib.cbook import normalize_kwargs
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from wclique.views.toolkit import looks
from wclique.views.toolkit.axes import PictureAxes
from wclique.views.toolkit.lettering import EDGE, width_of
from wclique.views.toolkit.looks import SMALL
from wclique.views.toolkit.picture import DPI, WIDTH, Picture

_POINTS_PER_INCH = 72
# In units of the size of type: for a row,
_HANDLE = 1.5
_HANDLE_PAD = 0.3
_SPACING = 1.2
# and for a column.
_AROUND_A_LABEL = 4.1
_LINE = 1.3
_GAP = 0.35


class Key(NamedTuple):
    """An entry of a legend: a line or a marker, or else a patch."""

    label: str
    look: looks.Look
    is_patch: bool = False


def key(label: str, marker: Any, color: str, **look: Any) -> Key:
    """An entry for `legend`, with the properties of a line."""
    usual = {"marker": marker, "color": color, "linestyle": "none", "markersize": 9}
    return Key(label, looks.of_line(usual | normalize_kwargs(look, Line2D)))


def patch_key(label: str, **look: Any) -> Key:
    return Key(label, {"edgecolor": "none", "linewidth": 0} | look, is_patch=True)


def legend(picture: Picture, keys: Sequence[Key]) -> None:
    """One row under the title, where it can cover no data."""
    around = len(keys) * (_HANDLE + _HANDLE_PAD + _SPACING) * SMALL * DPI / _POINTS_PER_INCH
    needed = around + sum(width_of(each.label, SMALL) for each in keys)
    size = min(SMALL, round(SMALL * (WIDTH - 3 * EDGE) / needed, 1))

    def make() -> Legend:
        return picture.legend(
            handles=[handle(each) for each in keys],
            loc="upper left",
            bbox_to_anchor=(0.006, picture.parts.legend_top / picture.bbox.height),
            ncols=len(keys),
            fontsize=size,
            borderaxespad=0,
            handlelength=_HANDLE,
            handletextpad=_HANDLE_PAD,
            columnspacing=_SPACING,
        )

    row = picture.parts.part(("legend", picture.parts.legend_top, size, repr([each.look for each in keys])), make)
    for text, each in zip(row.get_texts(), keys, strict=True):
        text.set_text(each.label)


def side_legend(axes: PictureAxes, keys: Sequence[Key]) -> None:
    """A column to the right of the axes, in type that is small enough for it."""
    if not keys:
        return
    pixels = SMALL * DPI / _POINTS_PER_INCH
    width = _AROUND_A_LABEL * pixels + max(width_of(each.label, SMALL) for each in keys)
    height = pixels * sum(_GAP + _LINE * len(each.label.split("\n")) for each in keys)
    scale = min(1, (WIDTH - 2 * EDGE - axes.bbox.x1) / width, (axes.bbox.y1 - EDGE) / height)
    handles = [handle(each) for each in keys]
    column = axes.legend(handles=handles, loc="upper left", bbox_to_anchor=(1.01, 1.02), fontsize=SMALL * scale)
    for text, each in zip(column.get_texts(), keys, strict=True):
        text.set_text(each.label)


def handle(entry: Key) -> Line2D | Patch:
    """Its label is filled in later, because matplotlib drops one that starts with an underscore."""
    if entry.is_patch:
        patch = Patch(label="key", **entry.look)
        looks.finish_shape(patch)
        return patch
    return looks.finish_line(Line2D([], [], label="key", **entry.look), entry.look)
