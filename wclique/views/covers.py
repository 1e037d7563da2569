"""Vertex covers: the three related problems, elimination, the two heaps, and RGE's and BGE's attempts."""

from collections.abc import Collection
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection

from wclique.errors import InputError
from wclique.graphs.graph import Graph
from wclique.parameters import whole
from wclique.solver.cover.elimination import two_heaps as heap_stages
from wclique.solver.cover.search import CoverPlan
from wclique.solver.problems import verify
from wclique.solver.result import Result
from wclique.views import style
from wclique.views.bars import bars
from wclique.views.drawing import MAX_DRAWN, draw_graph
from wclique.views.style import Picture, number


def three_problems(graph: Graph, cover: Collection[Any]) -> Picture:
    """From a cover of a small graph: the cover, the independent set that it leaves out, and that as a clique."""
    weight = verify(_small(graph), cover, problem="cover")
    in_cover, total = np.array([v in cover for v in graph.labels]), graph.weight(graph.labels)
    left = number(total - weight)
    picture = style.new_picture(f"One answer, three problems: {weight} + {left} = {total}, the total weight")
    panels = [
        (f"cover: {weight}", graph, in_cover),
        (f"independent set: {left}", graph, ~in_cover),
        (f"clique of the complement: {left}", graph.complement(), ~in_cover),
    ]
    for column, (title, shown, chosen) in enumerate(panels):
        axes = style.canvas(picture, (5 + 332 * column, 0, 325, 280), title)
        draw_graph(
            axes,
            shown,
            _names(graph),
            np.where(chosen, style.ORANGE, style.PALE).tolist(),
            squares=chosen,
            joined=column == 2,
        )
    style.legend(picture, [style.key("chosen", "s", style.ORANGE, mec=style.INK)])
    return picture


def elimination(result: Result, step: int) -> Picture:
    """Greedy elimination after it has looked at the first `step` vertices of its permutation."""
    plan = _traced(result)
    graph, order = _small(plan.graph), plan.order
    seen = order[: whole("step", step, 0, graph.n)]
    out = [v for v in plan.attempts[0].eliminated if v in seen]
    pinned = set().union(*map(graph.neighbors, out))
    title = "At first every vertex is in the cover"
    if seen:
        blocker = next((u for u in out if graph.has_edge(u, seen[-1])), None)
        why = "has all its neighbors in the cover: out" if seen[-1] in out else f"stays, for its edge to {blocker}"
        title = f"Vertex {seen[-1]} {why}"
    picture = style.new_picture(f"{title}; the cover weighs {graph.weight(set(order) - set(out))}")
    fill = {v: "white" if v in out else style.ORANGE if v in pinned else style.SKY for v in order}
    stays = np.array([v in pinned for v in graph.labels])
    fills = [fill[v] for v in graph.labels]
    draw_graph(style.canvas(picture, (0, 0, 420, 305)), graph, _names(graph), fills, squares=stays, joined=False)
    axes = _weight_bars(picture, (500, 48, 480, 230), graph, order, [fill[v] for v in order], "The permutation")
    axes.axvline(step - 0.5, color=style.GREEN, lw=3, clip_on=False)
    keys = [
        style.key("may still leave", "o", style.SKY, mec=style.INK),
        style.key("must stay", "s", style.ORANGE, mec=style.INK),
        style.key("eliminated", "o", "white", mec=style.GRAY),
        style.key("reached so far", "|", style.GREEN, mew=3, markersize=13),
    ]
    style.legend(picture, keys)
    return picture


def two_heaps(graph: Graph) -> Picture:
    """The weights in input order, after the first heap and after the second."""
    stages = (np.arange(_small(graph).n), *heap_stages(graph._weights.units, graph._degrees))
    picture = style.new_picture("Two heaps put heavy vertices early and light ones late, without sorting")
    titles = ("As given", "First heap: heaviest first", "Second heap: lightest last")
    for column, (title, stage) in enumerate(zip(titles, stages, strict=True)):
        order = [graph.labels[v] for v in stage.tolist()]
        _weight_bars(picture, (66 + 332 * column, 48, 255, 245), graph, order, style.BLUE, title)
    return picture


def attempts(result: Result) -> Picture:
    """Each cover that RGE or BGE began, and for BGE the tree of choices above them."""
    tried = _traced(result).attempts
    weights, pruned = np.array([each.weight for each in tried], float), np.array([each.pruned for each in tried])
    title = f"{style.counted(len(tried), 'attempt')}, {pruned.sum():,} pruned: "
    title += f"the cover goes from {tried[0].weight} to {min(each.weight for each in tried)}"
    picture, branching = style.new_picture(title), bool(tried[0].choices)
    axes = style.chart(
        picture, (75, 48, 900, 110 if branching else 250), "leaf" if branching else "rotation", "cover weight"
    )
    places, size = np.arange(len(tried)), 9 if len(tried) < 70 else 5
    axes.step(places, np.minimum.accumulate(weights), where="post", color=style.BLUE)
    axes.plot(places[pruned], weights[pruned], "X", color=style.RED, ms=size)
    axes.plot(places[~pruned], weights[~pruned], "o", color=style.YELLOW, mec=style.INK, ms=10)
    axes.set_xlim(-0.7, len(tried) - 0.3)
    axes.margins(y=0.15)
    axes.yaxis.set_major_formatter(lambda value, _: f"{value:.6g}")
    keys = [
        style.key("new best", "o", style.YELLOW, mec=style.INK),
        style.key("pruned, at this lower bound", "X", style.RED),
    ]
    if branching:
        _choices(picture, [each.choices for each in tried])
        keys += [
            style.key("eliminate it", "", style.INK, linestyle="-"),
            style.key("move it to the end", "", style.GRAY, linestyle=":"),
        ]
    style.legend(picture, keys)
    return picture


def _choices(picture: Picture, paths: list[tuple[Any, ...]]) -> None:
    below: dict[tuple[Any, ...], list[int]] = {}
    for leaf, path in enumerate(paths):
        for depth in range(len(path) + 1):
            below.setdefault(path[:depth], []).append(leaf)
    place = {path: ((leaves[0] + leaves[-1]) / 2, len(path)) for path, leaves in below.items()}
    axes = style.canvas(picture, (75, 165, 900, 138))
    for eliminated, look in ((True, "solid"), (False, "dotted")):
        links = [(place[path[:-1]], place[path]) for path in place if path and path[-1][1] == eliminated]
        axes.add_collection(LineCollection(links, colors=style.INK if eliminated else style.GRAY, linestyles=look))
    for path in place:
        if path and path[-1][1] and len(below[path[:-1]]) * 28 > len(paths):
            box = {"boxstyle": "round,pad=0.15", "facecolor": "#CFE6F5", "linewidth": 0}
            x, y = place[path[:-1]]
            axes.text(
                x,
                y,
                style.clipped(path[-1][0], 5),
                size=style.SMALL,
                ha="center",
                va="center",
                bbox=box,
                parse_math=False,
            )
    axes.set(xlim=(-0.7, len(paths) - 0.3), ylim=(max(map(len, paths)), -0.5))


def _weight_bars(picture: Picture, box: tuple[int, ...], graph: Graph, order: Any, colors: Any, title: str) -> Any:
    axes, weights = style.chart(picture, box, "vertex", "weight", title), graph.weights
    heights = np.array([weights[v] for v in order])
    bars(axes, np.arange(graph.n), heights, 0.8, color=colors, edgecolors=style.GRAY, linewidths=0.7)
    fit = box[2] / graph.n >= 18
    axes.label_ticks("x", range(graph.n * fit), [style.clipped(v, 3) for v in order])
    axes.set(xlim=(-0.6, graph.n - 0.4), ylim=(0, 1.08 * heights.max()))
    return axes


def _traced(result: Result) -> CoverPlan:
    if not isinstance(result.plan, CoverPlan) or not result.plan.attempts:
        raise InputError("this view is for greedy-elimination, rge or bge, solved with trace=True")
    return result.plan


def _small(graph: Graph) -> Graph:
    if not 1 <= graph.n <= MAX_DRAWN:
        raise InputError(f"this view draws 1 to {MAX_DRAWN} vertices, not {graph.n:,}")
    return graph


def _names(graph: Graph) -> list[str]:
    return [str(label) for label in graph.labels]
