"""A plan's graph, or a part of it, with the vertices named as everywhere else."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from wclique._base.arrays import Array
from wclique.graphs.graph import reordered
from wclique.search.plan import Plan
from wclique.views.toolkit import fonts, palette, vertex_names, words
from wclique.views.toolkit.graph_drawing import draw_graph, vertex_radius
from wclique.views.toolkit.graph_layout import MAX_LABELED
from wclique.views.toolkit.sheet import Sheet

_BETWEEN_EDGES_AND_VERTICES = 1.5  # a zorder


class VertexLook(NamedTuple):
    fill: str
    mark: Path = palette.CIRCLE
    in_clique: bool = False  # a square, with heavy edges to the other squares
    faded: bool = False


OUT = VertexLook("white", faded=True)
IN_CLIQUE = VertexLook(palette.RED, in_clique=True)


def class_look(number: int) -> VertexLook:
    return VertexLook(palette.class_color(number), palette.class_mark(number))


class PlanGraph:
    """Draws itself when it is made. Its methods then stress some vertices and pairs, given by their indices."""

    def __init__(
        self,
        axes: Axes,
        plan: Plan,
        looks: Mapping[int, VertexLook],
        meaning: Callable[[int], dict[str, Any]],
        *,
        only: Sequence[int] | None = None,
        named: Collection[int] = (),
    ) -> None:
        """Where there is no room for all long names, those in the clique and the `named` ones get theirs."""
        if only is None:
            graph = plan.graph
            indices = (plan.index_of + 1).tolist()
        else:
            graph = reordered(plan.graph, plan.vertices[np.array(only, np.int64) - 1])
            indices = list(only)
        crowded = graph.n > MAX_LABELED
        full_names = [_full_name(plan, i) if not crowded or i in named or looks[i].in_clique else "" for i in indices]
        points = draw_graph(
            axes,
            graph,
            [vertex_names.tag(plan, i) for i in indices],
            [looks[i].fill for i in indices],
            squares=np.array([looks[i].in_clique for i in indices], np.bool_),
            faded=np.array([looks[i].faded for i in indices], np.bool_),
            marks=[looks[i].mark for i in indices],
            full_names=full_names,
            meanings=[meaning(i) for i in indices],
        )
        self._points: dict[int, Array] = dict(zip(indices, points, strict=True))
        self._radius = vertex_radius(graph)
        self._sheet = Sheet(axes, _BETWEEN_EDGES_AND_VERTICES)

    def ring(self, i: int) -> None:
        self._sheet.mark(self._points[i], self._radius + 4, palette.CIRCLE, None, palette.GREEN, 3)

    def join(self, i: int, j: int, color: str, dashed: bool = False) -> None:
        self._sheet.line([self._points[i], self._points[j]], color, 2.5, dashed)


def _full_name(plan: Plan, i: int) -> str:
    """What a vertex's tag leaves unsaid."""
    label = words.vertex(plan, i)
    return label if fonts.is_drawable(label) and not vertex_names.has_short_labels(plan.graph) else ""
