"""One step of greedy elimination."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from wclique._base.parameters import whole
from wclique.graphs.graph import Graph
from wclique.search.result import Result
from wclique.views.families.cover.parts import cover_remark, small_graph, traced_plan, weight_bars
from wclique.views.toolkit import layout, legends, palette
from wclique.views.toolkit.graph_drawing import draw_graph, label_names
from wclique.views.toolkit.picture import Picture


def elimination(result: Result, step: int) -> Picture:
    """Greedy elimination after it has looked at the first `step` vertices of its permutation."""
    plan = traced_plan(result)
    graph = small_graph(plan.graph)
    order = plan.order
    seen = order[: whole("step", step, 0, graph.n)]
    out = [v for v in plan.attempts[0].eliminated if v in seen]
    pinned = set().union(*map(graph.neighbors, out))
    title = f"{_last_decision(graph, seen, out)}; the cover weighs {graph.weight(set(order) - set(out))}"
    picture = layout.new_picture(title, remark=cover_remark(result))
    fill = dict.fromkeys(order, palette.SKY) | dict.fromkeys(pinned, palette.ORANGE) | dict.fromkeys(out, "white")
    stays = np.array([v in pinned for v in graph.labels])
    axes = layout.canvas(picture, (0, 0, 420, 305))
    draw_graph(axes, graph, label_names(graph), [fill[v] for v in graph.labels], squares=stays, joined=False)
    axes = weight_bars(picture, (500, 48, 480, 230), graph, order, [fill[v] for v in order], "The permutation")
    axes.axvline(step - 0.5, color=palette.GREEN, lw=3, clip_on=False)
    legends.legend(picture, _keys())
    return picture


def _last_decision(graph: Graph, seen: Sequence[Any], out: list[Any]) -> str:
    if not seen:
        return "At first every vertex is in the cover"
    v = seen[-1]
    if v in out:
        return f"Vertex {v} has all its neighbors in the cover: out"
    blocker = next((u for u in out if graph.has_edge(u, v)), None)
    return f"Vertex {v} stays, for its edge to {blocker}"


def _keys() -> list[legends.Key]:
    return [
        legends.key("may still leave", "o", palette.SKY, mec=palette.INK),
        legends.key("must stay", "s", palette.ORANGE, mec=palette.INK),
        legends.key("eliminated", "o", "white", mec=palette.GRAY),
        legends.key("reached so far", "|", palette.GREEN, mew=3, markersize=13),
    ]
