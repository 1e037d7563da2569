"""The adjacency matrix in the plan's order, where a color class is an empty square on the diagonal."""

from collections.abc import Sequence

import numpy as np

from wclique._base.arrays import Array
from wclique.graphs.edges import tails_of
from wclique.graphs.graph import Graph
from wclique.views.families.plain import PlainPresenter
from wclique.views.toolkit import layout, palette, vertex_names, words
from wclique.views.toolkit.graph_layout import MAX_DRAWN
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.regions import Region
from wclique.views.toolkit.sheet import Box, Sheet

_MOST_ROWS = 250
_TYPE = 9  # points


def draw_matrix(
    picture: Picture, sheet: Sheet, presenter: PlainPresenter, place: Sequence[float], focus: int = 0
) -> None:
    """`place` is left, bottom and side, in pixels. v_n is at the top and on the left."""
    plan = presenter.plan
    n = plan.graph.n
    left, bottom, side = place
    pitch = side / n

    def square(members: range) -> Box:
        low = (members.start - 1) * pitch
        high = (members.stop - 1) * pitch
        return left + side - high, bottom + low, left + side - low, bottom + high

    def row(i: int) -> Box:
        return left, bottom + (i - 1) * pitch, left + side, bottom + i * pitch

    _draw_edges(picture, plan.graph, plan.index_of, (left, bottom, side, side))
    numbers = palette.class_numbers(plan)
    if len(plan.classes) <= _MOST_ROWS:
        for members in plan.classes:
            sheet.box(square(members), palette.class_color(numbers[members.start - 1]))
    if len(blocks := presenter.blocks) <= _MOST_ROWS:
        for members in blocks:
            sheet.box(square(members), None, palette.BLUE, 1.6 if len(blocks) < 30 else 0.6)
    sheet.box((left, bottom, left + side, bottom + side), None, palette.INK, 0.8)
    if focus:
        sheet.box(row(focus), None, palette.GREEN, 2 if pitch > 4 else 1)
    sheet.text(left + side / 2, bottom + side + 10, "adjacency matrix", size=_TYPE, ha="center")
    sheet.text(left, bottom - 9, words.named("v", n), size=_TYPE)
    sheet.text(left + side, bottom - 9, "v₁", size=_TYPE, ha="right")
    if n <= MAX_DRAWN:
        for i in range(1, n + 1):
            neighbors = f"neighbors: {vertex_names.name_set(plan, plan.neighbors(i).tolist(), 12)}"
            picture.parts.regions.append(Region(None, row(i), **vertex_names.meaning(plan, i, neighbors)))


def _draw_edges(picture: Picture, graph: Graph, index_of: Array, box: Sequence[float]) -> None:
    cells = _binned_adjacency(graph, index_of)[::-1, ::-1]
    shade = (255 - 150 * cells / (cells.max() or 1)).astype(np.uint8)
    axes = layout.canvas(picture, box)
    image = np.dstack([shade] * 3)
    axes.imshow(image, extent=(0, 1, 0, 1), aspect="auto", interpolation="nearest", origin="upper", resample=False)
    axes.set(xlim=(0, 1), ylim=(0, 1))


def _binned_adjacency(graph: Graph, index_of: Array) -> Array:
    """The adjacency matrix in a given order; with many rows, the density of edges in each cell."""
    bins = min(graph.n, _MOST_ROWS)
    cell = index_of * bins // graph.n
    edges = cell[tails_of(graph.adjacency)] * bins + cell[graph.adjacency.neighbors]
    sizes = np.bincount(cell, minlength=bins)
    return np.bincount(edges, minlength=bins * bins).reshape(bins, bins) / np.outer(sizes, sizes)
