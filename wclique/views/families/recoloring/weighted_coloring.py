"""A weighted coloring: how its classes cover each vertex."""

from itertools import combinations
from math import ceil

import numpy as np
from matplotlib.path import Path

from wclique._base.arrays import Array
from wclique.colorings import Coloring
from wclique.errors import InputError
from wclique.views.toolkit import layout, legends, looks, palette, words
from wclique.views.toolkit.axes import PictureAxes
from wclique.views.toolkit.bars import bars, name_bars
from wclique.views.toolkit.graph_drawing import draw_graph, label_names
from wclique.views.toolkit.graph_layout import MAX_DRAWN
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Sheet

_MOST_WITH_CLASS_NAMES = 18  # vertices
_NAMES_PER_HEIGHT = 19
_MOST_CLASSES_DRAWN = 24
_CLASSES_PER_ROW = 8
_CELL = 124  # pixels, the side of one class's square


def coloring(coloring: Coloring, *, title: str = "") -> Picture:
    """The graph, and for each vertex a stack of the classes that hold it, which must reach its weight.

    With up to 18 vertices and 24 classes, each class is also drawn on a small copy of the graph.
    """
    graph = coloring.graph
    if graph.n > MAX_DRAWN:
        raise InputError(f"this view draws up to {MAX_DRAWN} vertices, not {graph.n:,}")
    classes = words.counted(len(coloring.classes), "class")
    summary = f"{classes} of total weight {float(coloring.value):.4g} cover every vertex"
    listed = "; ".join(f"{members} weighs {y}" for members, y in zip(coloring.classes, coloring.weights, strict=True))
    is_small = graph.n <= _MOST_WITH_CLASS_NAMES and len(coloring.classes) <= _MOST_CLASSES_DRAWN
    below = _CELL * ceil(len(coloring.classes) / _CLASSES_PER_ROW) if is_small else 0
    picture = layout.new_picture(f"{title}: {summary}" if title else summary, listed, height=layout.HEIGHT + below)
    axes = layout.canvas(picture, (0, below + 5, 320, 300))
    positions = draw_graph(axes, graph, label_names(graph), [palette.PALE] * graph.n)
    if below:
        _draw_classes(Sheet(picture), coloring, positions / 320, below)
    _draw_cover(layout.chart(picture, (390, below + 48, 595, 250), "vertex", "weight covered"), coloring)
    keys = [
        legends.key("a class S, as tall as its weight", "s", palette.SKY),
        legends.key("the vertex's weight", "_", palette.INK, mew=3, markersize=13),
    ]
    legends.legend(picture, keys)
    return picture


def _draw_classes(sheet: Sheet, coloring: Coloring, positions: Array, top: float) -> None:
    """The `positions` of the vertices are from 0 to 1."""
    graph = coloring.graph
    edges = [pair for pair in combinations(graph.labels, 2) if graph.has_edge(*pair)]
    for number, (members, y) in enumerate(zip(coloring.classes, coloring.weights, strict=True)):
        row, column = divmod(number, _CLASSES_PER_ROW)
        left = 4 + column * _CELL
        bottom = top - (row + 1) * _CELL
        at = dict(zip(graph.labels, positions * (_CELL - 22) + (left + 11, bottom), strict=True))
        caption = f"{words.named('S', number + 1)} weighs {y}"
        sheet.text(left + _CELL / 2, bottom + _CELL - 14, caption, ha="center", room=_CELL - 8)
        for u, v in edges:
            sheet.line([at[u], at[v]], palette.GRAY, 0.5)
        for v in graph.labels:
            if v in members:
                sheet.mark(at[v], 7, Path.unit_circle(), palette.class_color(number))
            else:
                sheet.mark(at[v], 2, Path.unit_circle(), "white", palette.GRAY)


def _draw_cover(axes: PictureAxes, coloring: Coloring) -> None:
    graph = coloring.graph
    needed = np.array(list(graph.weights.values()), float)
    classes = list(zip(coloring.classes, coloring.weights, strict=True))
    stacks = [float(sum(y for members, y in classes if v in members)) for v in graph.labels]
    top = 1.1 * max([needed.max(initial=1), *stacks])
    _stack_classes(axes, coloring, top)
    places = np.arange(graph.n)
    axes.hlines(needed, places - 0.47, places + 0.47, color=palette.INK, linewidth=2.5)
    name_bars(axes, label_names(graph))
    axes.locator_params("y", integer=False)
    axes.set(xlim=(-0.6, graph.n - 0.4), ylim=(0, top))


def _stack_classes(axes: PictureAxes, coloring: Coloring, top: float) -> None:
    graph = coloring.graph
    covered = np.zeros(graph.n)
    for number, (members, y) in enumerate(zip(coloring.classes, map(float, coloring.weights), strict=True)):
        places = graph.positions(members)
        below = covered[places]
        color = palette.class_color(number)
        bars(axes, places, below + y, 0.75, bottom=below, color=color, edgecolors="white", linewidths=1)
        if y > top / _NAMES_PER_HEIGHT and graph.n <= _MOST_WITH_CLASS_NAMES:
            name = words.named("S", number + 1)
            for v in places:
                axes.text(v, covered[v] + y / 2, name, ha="center", va="center", size=looks.SMALL)
        covered[places] += y
