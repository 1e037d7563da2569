"""Drawing the marks of a search tree."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from wclique.search.plan import Plan
from wclique.views.toolkit import legends, lettering, looks, palette, vertex_names
from wclique.views.toolkit.regions import Region, circle
from wclique.views.toolkit.tree_geometry import TreeMark, tree_width

_PAGE_PITCH = 24  # pixels from leaf to leaf in a tree that is paged
_PAGE_OVERLAP = 4  # leaves
_LEAST_LABELED_ROOM = 17  # pixels
_HANGING = 26  # pixels for the label under a rejected child
_OVERHANG = 4  # pixels that a step's label may stick out of the axes

Places = dict[TreeMark, tuple[float, int]]


class _Shape(NamedTuple):
    marker: str
    fill: str
    scale: float  # relative to a node
    rim: float


_SHAPES = {
    "node": _Shape("o", palette.LIGHT_BLUE, scale=1.0, rim=0.8),
    "best": _Shape("o", palette.YELLOW, scale=1.0, rim=2.2),
    "collapsed": _Shape("^", palette.PALE, scale=1.4, rim=0.8),
    "bound": _Shape("X", palette.RED, scale=0.55, rim=0.0),
    "c": _Shape("D", palette.PURPLE, scale=0.45, rim=0.0),
}


def with_labels(marks: list[TreeMark], plan: Plan) -> list[TreeMark]:
    """Name the vertices by their own labels, which mean the same in two different orders."""
    order = plan.order
    for mark in marks:
        if mark.vertex is not None:
            mark.label = mark.label and vertex_names.tag(plan, mark.vertex)
            mark.vertex = order[mark.vertex - 1]
    return marks


def draw_tree(
    axes: Axes,
    marks: Sequence[TreeMark],
    *,
    until: int | None = None,
    focus: TreeMark | None = None,
    circled: bool = True,
    describe: Callable[[TreeMark], dict[str, Any]] | None = None,
) -> list[Region]:
    """`until` hides the marks of later events. With a `focus`, which is circled, a wide tree is paged.

    `describe` gives the text and the other meanings of a mark's region.
    """
    width, height = axes.bbox.size
    shown = [mark for mark in marks if until is None or mark.event <= until]
    left, span = _page(marks, width, focus if until is None or focus is None else shown[-1])
    deepest = max((mark.depth for mark in marks if left <= mark.x <= left + span), default=0)
    deepest = max(deepest, focus.depth if focus else 0)
    places = _places(shown, left, left + span - 1, focus)
    room = min(width / (span + 0.6), height / (deepest + 1.2))  # for each mark, in pixels
    diameter = float(np.clip(room - 2, 3, 28))
    labeled = room >= _LEAST_LABELED_ROOM
    below = 0.7
    if labeled:  # a label may hang under the last row
        below = max(below, _HANGING * (deepest + 0.5) / (height - _HANGING))
    axes.set(xlim=(left - 0.8, left + span - 0.2), ylim=(deepest + below, -0.5))
    _draw_marks(axes, places, until, room, diameter)
    if focus is not None and circled:
        _circle(axes, focus, places[focus], diameter)
    _label(axes, places, diameter, labeled, width / span)
    if describe is None:
        return []
    return [circle(axes, x, y, max(diameter / 2, 4), **describe(mark)) for mark, (x, y) in places.items()]


def _page(marks: Sequence[TreeMark], width: float, around: TreeMark | None) -> tuple[float, float]:
    """The first leaf in view, and how many there are."""
    span = tree_width(marks)
    page = width // _PAGE_PITCH
    if around is None or span <= page:
        return 0.0, span
    leaf = around
    while leaf.children:
        leaf = leaf.children[0]
    stride = page - _PAGE_OVERLAP
    return min(leaf.x // stride * stride, span - page), page


def _places(marks: Sequence[TreeMark], left: float, right: float, focus: TreeMark | None) -> Places:
    visible = {mark for mark in marks if left <= mark.x <= right or mark is focus}
    for mark in reversed(marks):  # ancestors of what is in view wait at the edge
        if mark in visible and mark.parent:
            visible.add(mark.parent)
    return {mark: (float(np.clip(mark.x, left, right)), mark.depth) for mark in marks if mark in visible}


def _draw_marks(axes: Axes, places: Places, until: int | None, room: float, diameter: float) -> None:
    def shape_of(mark: TreeMark) -> str:
        return "best" if mark.best_at is not None and (until is None or mark.best_at <= until) else mark.shape

    links = [(places[mark.parent], place) for mark, place in places.items() if mark.parent]
    axes.add_collection(LineCollection(links, colors=palette.GRAY, linewidths=1 if room > 8 else 0.5, zorder=1))
    for name, shape in _SHAPES.items():
        if points := [place for mark, place in places.items() if shape_of(mark) == name]:
            size = looks.POINTS_PER_PIXEL * max(diameter * shape.scale, 5)
            rim = shape.rim * min(1, room / 15)
            axes.plot(*zip(*points, strict=True), shape.marker, ms=size, mfc=shape.fill, mec=palette.INK, mew=rim)


def _circle(axes: Axes, mark: TreeMark, place: tuple[float, int], diameter: float) -> None:
    scale = _SHAPES["bound"].scale if mark.shape in ("bound", "c") else 1
    ring = looks.POINTS_PER_PIXEL * diameter * scale + 9
    axes.plot(*place, "o", ms=ring, mfc="none", mec=palette.GREEN, mew=3, clip_on=False)


def _label(axes: Axes, places: Places, diameter: float, labeled: bool, pitch: float) -> None:
    left, right = axes.get_xlim()
    last_step = -np.inf
    for mark, (x, y) in places.items():
        if mark.shape == "step":
            width = lettering.width_of(mark.label, looks.SMALL)
            inside = min(x - left, right - x) * pitch + _OVERHANG >= width / 2
            if inside and (x - last_step) * pitch >= width + 2:
                box = looks.BACKING | {"pad": 1}
                axes.text(x, y, mark.label, size=looks.SMALL, ha="center", va="center", bbox=box, zorder=1.5)
                last_step = x
        elif labeled and mark.label:
            _label_child(axes, mark, x, y, diameter)


def _label_child(axes: Axes, mark: TreeMark, x: float, y: float, diameter: float) -> None:
    largest = 9 if mark.shape == "collapsed" else looks.TEXT
    size = min(largest, diameter * (0.5 if len(mark.label) < 3 else 0.36))
    if mark.shape == "bound":  # a cross has no room inside
        look: looks.Look = {"size": size * 0.9, "ha": "center", "va": "top", "color": palette.RED}
        axes.annotate(mark.label, (x, y), (0, -0.22 * diameter - 6), textcoords="offset points", **look)
    else:
        axes.text(x, y, mark.label, size=size, ha="center", va="center_baseline")


def tree_keys(
    marks: Sequence[TreeMark], bound_name: str | None = None, node: str = "node (i of its vertex)"
) -> list[legends.Key]:
    """Without the name of the bound they are brief."""
    labels = {
        "node": "node",
        "best": "new best",
        "collapsed": "failed subtree (nodes)",
        "bound": "bound prune",
        "c": "c[ ] prune",
    }
    if bound_name:
        labels |= {"node": node, "bound": f"pruned by the {bound_name}", "c": "pruned by c[ ]"}
    present = {mark.shape for mark in marks} | {"node", "best"}
    return [
        legends.key(labels[name], shape.marker, shape.fill, mec=palette.INK, mew=shape.rim)
        for name, shape in _SHAPES.items()
        if name in present
    ]


def circle_key(label: str) -> legends.Key:
    return legends.key(label, "o", "none", mec=palette.GREEN, mew=2.5, markersize=11)
