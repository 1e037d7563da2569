"""The candidates of one node by rank, with their coloring or their longest paths, and what those prune."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from wclique._base.arrays import Array
from wclique.search.plan import Plan
from wclique.search.result import Result
from wclique.search.trace import Event
from wclique.views.toolkit import layout, legends, lettering, palette, vertex_names, words
from wclique.views.toolkit.bars import bars
from wclique.views.toolkit.graph_layout import MAX_DRAWN
from wclique.views.toolkit.longest_path import MAX_ARCS, acyclic_graph
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.plan_graph import PlanGraph, VertexLook
from wclique.views.toolkit.regions import Region
from wclique.views.toolkit.remarks import remark

_CHART_RIGHT = 985  # pixels
_PIXELS_PER_NAME = 27
_MOST_SPACED_BARS = 150


@dataclass(frozen=True)
class RankedNode:
    event: Event
    bound_name: str
    gap: float  # what its candidates must add to beat the best
    looks: dict[int, VertexLook]  # by index i
    prune: Event | None = None  # if given, only the candidates that it cut off are shown

    @property
    def ranks(self) -> list[tuple[int, float]]:
        return [(i, bound) for i, bound in self.event.ranks if not self.prune or i in self.prune.candidates]

    @property
    def indices(self) -> list[int]:
        return [i for i, _ in self.ranks]

    @property
    def bounds(self) -> Array:
        return np.array([bound for _, bound in self.ranks], float)

    @property
    def as_arcs(self) -> bool:
        return self.bound_name == "longest path" and len(self.indices) <= MAX_ARCS


def ranked_candidates(result: Result, node: RankedNode, note: str) -> Picture:
    where = vertex_names.name_set(result.plan, node.event.clique, 4) if node.event.clique else "the root"
    title = (
        f"At {where}: {len(node.indices)} candidates, {node.bound_name} {words.number(node.event.bound)}; "
        f"{(node.bounds > node.gap).sum()} can beat the best"
    )
    if node.prune:
        left_over = words.counted(len(node.indices), "candidate")
        bound = words.number(node.prune.bound)
        title = f"Back at {where}: {left_over} left, {node.bound_name} {bound}; cut off"
    picture = layout.new_picture(title, note, remark=remark(result))
    lettering.footnote(picture, note)
    left = _draw_candidates(picture, result.plan, node)
    _draw_bounds(picture, result.plan, left, node)
    legends.legend(picture, _keys(node))
    return picture


def _draw_candidates(picture: Picture, plan: Plan, node: RankedNode) -> int:
    """Returns where the chart beside them can start."""
    places = np.array(node.indices) - 1
    if node.as_arcs:
        acyclic_graph(picture, plan, node.indices, node.bounds, plan.weights[places], "weight")
        return 590
    if len(places) <= MAX_DRAWN:
        axes = layout.canvas(picture, (0, 22, 340, 285))
        PlanGraph(axes, plan, node.looks, partial(vertex_names.meaning, plan), only=node.indices)
        return 410
    return 70


def _draw_bounds(picture: Picture, plan: Plan, left: int, node: RankedNode) -> None:
    count = len(node.indices)
    width = _CHART_RIGHT - left
    x_label = "candidates by rank; branching starts on the right"
    axes = layout.chart(picture, (left, 68, width, 230), x_label, "bound so far")
    places = np.arange(1, count + 1)
    bar_width = 0.85 if count < _MOST_SPACED_BARS else 1
    bars(axes, places, node.bounds, bar_width, color=[node.looks[i].fill for i in node.indices])
    axes.axhline(node.gap, color=palette.RED, linestyle="--", lw=2)
    highest = node.bounds.max()
    axes.set(xlim=(0.4, count + 0.6), ylim=(min(0, node.gap - 0.03 * highest), 1.08 * max(highest, node.gap)))
    if count * _PIXELS_PER_NAME <= width:
        axes.label_ticks("x", places, [vertex_names.tag(plan, i) for i in node.indices])
    if count < _MOST_SPACED_BARS:
        for place, (i, bound) in enumerate(node.ranks, start=1):
            outcome = "may branch" if bound > node.gap else "prunes"
            verdict = words.weighed(node.event.weight, bound, node.event.weight + node.gap, outcome)
            box = (place - 0.5, 0, place + 0.5, bound)
            picture.parts.regions.append(Region(axes, box, **vertex_names.meaning(plan, i, verdict)))


def _keys(node: RankedNode) -> list[legends.Key]:
    bar = "color class" if node.bound_name == "colors" else "bound on this candidate and those before it"
    keys = [
        legends.key(bar, "s", palette.SKY),
        legends.key(
            f"best − clique = {words.number(node.gap)}: no branch at or below", "", palette.RED, linestyle="--"
        ),
    ]
    if node.as_arcs:
        keys.append(legends.key("longest path", "", palette.RED, linestyle="-", lw=3))
    return keys
