"""What the pictures of covers share."""

from typing import Any

import numpy as np

from wclique.algorithms.greedy_elimination import CoverPlan
from wclique.errors import InputError
from wclique.graphs.graph import Graph
from wclique.search.result import Result
from wclique.views.toolkit import layout, palette
from wclique.views.toolkit.bars import bars, name_bars
from wclique.views.toolkit.graph_layout import MAX_DRAWN
from wclique.views.toolkit.picture import Picture


def weight_bars(picture: Picture, box: tuple[int, ...], graph: Graph, order: Any, colors: Any, title: str) -> Any:
    axes = layout.chart(picture, box, "vertex", "weight", title)
    weights = graph.weights
    heights = np.array([weights[v] for v in order])
    bars(axes, np.arange(graph.n), heights, 0.8, color=colors, edgecolors=palette.GRAY, linewidths=0.7)
    name_bars(axes, order)
    axes.set(xlim=(-0.6, graph.n - 0.4), ylim=(0, 1.08 * heights.max()))
    return axes


def traced_plan(result: Result) -> CoverPlan:
    if not isinstance(result.plan, CoverPlan) or not result.plan.attempts:
        raise InputError("this view is for greedy-elimination, rge or bge, solved with trace=True")
    return result.plan


def small_graph(graph: Graph) -> Graph:
    if not 1 <= graph.n <= MAX_DRAWN:
        raise InputError(f"this view draws 1 to {MAX_DRAWN} vertices, not {graph.n:,}")
    return graph


_OF_A_COVER_SEARCH = {
    "clique": "This is your graph's complement: your clique is what its cover leaves out. Weights are the cover's.",
    "independent-set": "Your independent set is what the cover leaves out. Weights are the cover's.",
}


def cover_remark(result: Result) -> str:
    """For a view of a search for covers."""
    assert isinstance(result.plan, CoverPlan)
    if result.problem == "cover" and not set(result.vertices) <= set(result.plan.graph.labels):
        return "Your cover also has the vertices that weigh nothing or less, which are left out here."
    return _OF_A_COVER_SEARCH.get(result.problem, "")
