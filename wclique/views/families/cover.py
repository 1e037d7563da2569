"""The heuristics for vertex covers: the three problems, greedy elimination, its two heaps, and repeated attempts."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wclique._base.parameters import whole
from wclique.algorithms.greedy_elimination import CoverPlan
from wclique.errors import InputError
from wclique.graphs.graph import Graph
from wclique.graphs.objects import as_graph
from wclique.search.orderings import two_heaps as heap_stages
from wclique.search.problems import verify
from wclique.search.result import Result
from wclique.views.toolkit import layout, palette, words
from wclique.views.toolkit.axes import bars, chart, name_bars, pixel
from wclique.views.toolkit.graph_drawing import IN_CLIQUE, PLAIN, VertexLook, draw_graph, label_names
from wclique.views.toolkit.layout import Size, key, new_picture
from wclique.views.toolkit.lettering import width_of
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Box

_MOST_VERTICES = 40
_MOST_IN_A_TREE = 31  # five levels
_MOST_LARGE_MARKERS = 70
_IN_COVER = VertexLook(palette.SKY)
_MUST_STAY = VertexLook(palette.ORANGE, palette.SQUARE)
_OF_A_COVER_SEARCH = {
    "clique": "This is your graph's complement: your clique is what its cover leaves out. Weights are the cover's.",
    "independent-set": "Your independent set is what the cover leaves out. Weights are the cover's.",
}


def three_problems(graph: Any, cover: Collection[Any], *, size: Size = None) -> Picture:
    """From a cover of a small graph: the independent set that it leaves out, and that set as a clique."""
    graph = _small_graph(as_graph(graph))
    cover = list(cover)
    weight = verify(graph, cover, problem="cover")
    total = graph.weight(graph.labels)
    left = words.number(total - weight)
    title = f"One answer to three problems: {weight} + {left} = {total}, the total weight"
    sentence = (
        f"The cover, of weight {weight}, touches every edge. So the other vertices, of weight {left}, are an "
        "independent set, and in the complement they are a clique."
    )
    keys = [
        key("cover", "o", _IN_COVER.fill, mec=palette.INK),
        key("the other vertices", "s", IN_CLIQUE.fill, mec=palette.INK),
    ]
    picture = new_picture(title, sentence, size, keys=keys, split=0.5)
    drawings = ("the graph", graph, _IN_COVER), ("its complement", graph.complement(), PLAIN)
    for box, (caption, shown, look) in zip(picture.boxes, drawings, strict=True):
        picture.sheet.text(box.middle[0], box.bottom + 9, caption, weight="bold")
        looks = [look if v in cover else IN_CLIQUE for v in graph.labels]
        draw_graph(picture, box._replace(bottom=box.bottom + 22), shown, looks)
    return picture


def elimination(result: Result, step: int, *, size: Size = None) -> Picture:
    """Greedy elimination after it has looked at the first `step` vertices of its permutation."""
    plan = _traced_plan(result)
    graph = _small_graph(plan.graph)
    order = plan.order
    seen = order[: whole("step", step, 0, graph.n)]
    out = [v for v in plan.attempts[0].eliminated if v in seen]
    looks = dict.fromkeys(order, _IN_COVER) | dict.fromkeys(set().union(*map(graph.neighbors, out)), _MUST_STAY)
    looks |= dict.fromkeys(out, VertexLook("white"))
    keys = [
        key("may still leave", "o", _IN_COVER.fill, mec=palette.INK),
        key("must stay", "s", _MUST_STAY.fill, mec=palette.INK),
        key("eliminated", "o", "white", mec=palette.GRAY),
    ]
    title = f"After {step} of {graph.n} vertices the cover weighs {graph.weight(set(order) - set(out))}"
    picture = new_picture(title, _last_decision(graph, seen, out), size, keys=keys, split=0.45, remark=_remark(result))
    ring = int(graph.positions(seen[-1:])[0]) if seen else None
    draw_graph(picture, picture.boxes[0], graph, [looks[v] for v in graph.labels], ring=ring)
    axes = _weight_bars(picture, picture.boxes[1], graph, graph.positions(order), [looks[v].fill for v in order])
    x, _ = pixel(axes, step - 0.5, 0)
    picture.sheet.line([(x, axes.bbox.y0), (x, axes.bbox.y1)], palette.GREEN, 4)
    return picture


def _last_decision(graph: Graph, seen: Sequence[Any], out: list[Any]) -> str:
    if not seen:
        return "At first every vertex is in the cover."
    v = seen[-1]
    if v in out:
        return f"Vertex {v} has all its neighbors in the cover, so it is eliminated. Those neighbors must now stay."
    blocker = next((u for u in out if graph.has_edge(u, v)), None)
    return f"Vertex {v} stays, because nothing else covers its edge to {blocker}."


def two_heaps(graph: Any, *, picture: str | None = None, size: Size = None) -> Picture:
    """The "first" or the "second" heap as a tree of weights, above the permutation that it leaves."""
    is_first = layout.chosen(picture, "first", "second") == "first"
    graph = _small_graph(as_graph(graph))
    order = heap_stages(graph.w, graph.degrees)[not is_first]
    weights = graph.exact_weights.values(graph.w[order]).tolist()
    title = "The first heap puts heavy vertices early" if is_first else "The second heap then puts light vertices late"
    sentence = (
        f"Read level by level, the tree is the permutation from its {'front' if is_first else 'back'}. "
        f"No child is {'heavier' if is_first else 'lighter'} than its parent, which takes no sorting."
    )
    remark = f"The tree shows {_MOST_IN_A_TREE} places only." if graph.n > _MOST_IN_A_TREE else ""
    drawn = new_picture(title, sentence, size, body=360, remark=remark)
    drawn.boxes = layout.rows(drawn.boxes[0], 2)
    _draw_heap(drawn, drawn.boxes[0], (weights if is_first else weights[::-1])[:_MOST_IN_A_TREE])
    _weight_bars(drawn, drawn.boxes[1], graph, order, palette.SKY)
    return drawn


def _draw_heap(picture: Picture, box: Box, weights: list[Any]) -> None:
    """Places count from 1, so that the parent of place i is i // 2."""
    levels = len(weights).bit_length()
    radius = min(17, box.width / 2**levels - 1, box.height / levels / 2)

    def center(place: int) -> tuple[float, float]:
        level = place.bit_length() - 1
        return box.left + box.width * (place - 2**level + 0.5) / 2**level, box.top - box.height * (level + 0.5) / levels

    picture.sheet.segments([(center(place // 2), center(place)) for place in range(2, len(weights) + 1)], palette.GRAY)
    for place, weight in enumerate(weights, start=1):
        picture.sheet.mark(center(place), radius, palette.CIRCLE, palette.LIGHT_BLUE)
        picture.sheet.text(*center(place), words.brief(weight), room=2 * radius + 2)


def _weight_bars(picture: Picture, box: Box, graph: Graph, order: Any, colors: Any) -> Axes:
    """`order` has positions in the graph."""
    axes = chart(picture, box, "the permutation", "weight")
    heights = graph.exact_weights.values(graph.w[order])
    axes.set(xlim=(-0.6, graph.n - 0.4), ylim=(0, 1.08 * heights.max()))
    bars(axes, np.arange(graph.n), heights, 0.8, color=colors, edgecolors=palette.GRAY, linewidths=0.5)
    names = label_names(graph)
    name_bars(axes, [names[v] for v in order])
    return axes


def attempts(result: Result, *, size: Size = None) -> Picture:
    """Each cover that RGE or BGE began, and for BGE the tree of choices above them."""
    tried = _traced_plan(result).attempts
    weights = np.array([each.weight for each in tried], float)
    pruned = np.array([each.pruned for each in tried])
    branching = bool(tried[0].choices)
    least = min(each.weight for each in tried)
    title = f"In {words.counted(len(tried), 'attempt')} the cover goes from {tried[0].weight} to {least}"
    sentence = f"An attempt is pruned once its cover cannot be lighter than the best: {pruned.sum():,} were."
    keys = [key("new best", "o", palette.YELLOW, mec=palette.INK), key("pruned", "X", palette.RED)]
    if branching:
        keys += [
            key("eliminate it", "", palette.INK, linestyle="-"),
            key("move it to the end", "", palette.GRAY, linestyle=":"),
        ]
    picture = new_picture(title, sentence, size, keys=keys, body=300 + 60 * branching, remark=_remark(result))
    picture.boxes = layout.rows(picture.boxes[0], 1 + branching)
    tick_room = max(40, width_of(_in_full(weights.max())) + 16)
    axes = chart(picture, picture.boxes[-1], "leaf" if branching else "rotation", "cover weight", tick_room=tick_room)
    margin = 0.15 * np.ptp(weights) or 1
    axes.set(xlim=(-0.7, len(weights) - 0.3), ylim=(weights.min() - margin, weights.max() + margin))
    axes.yaxis.set_major_formatter(_in_full)
    places = np.arange(len(weights))
    axes.step(places, np.minimum.accumulate(weights), where="post", color=palette.BLUE)
    axes.plot(
        places[pruned], weights[pruned], "X", color=palette.RED, ms=6 if len(weights) < _MOST_LARGE_MARKERS else 3
    )
    axes.plot(places[~pruned], weights[~pruned], "o", color=palette.YELLOW, mec=palette.INK, ms=7)
    if branching:
        _draw_choices(picture, picture.boxes[0], axes, [each.choices for each in tried])
    return picture


def _in_full(weight: float, position: float = 0) -> str:
    """Attempts differ only in their last digits."""
    return f"{weight:,.6g}" if abs(weight) < 1e5 else f"{weight:,.0f}"


def _draw_choices(picture: Picture, box: Box, axes: Axes, paths: list[tuple[Any, ...]]) -> None:
    """Each leaf stands above its attempt in the chart."""
    below: dict[tuple[Any, ...], list[int]] = {}
    for leaf, path in enumerate(paths):
        for depth in range(len(path) + 1):
            below.setdefault(path[:depth], []).append(leaf)
    row = (box.height - 12) / max(map(len, paths))
    place = {
        path: (pixel(axes, (leaves[0] + leaves[-1]) / 2, 0)[0], box.top - 12 - len(path) * row)
        for path, leaves in below.items()
    }
    for path in filter(None, place):
        eliminated = path[-1][1]
        picture.sheet.line(
            [place[path[:-1]], place[path]], palette.INK if eliminated else palette.GRAY, 1.2, not eliminated
        )
    for path in sorted(filter(None, place), key=len):  # where room is short, the first choices get it
        if path[-1][1]:
            picture.sheet.text(*place[path[:-1]], words.clipped(path[-1][0], 8), backing=palette.LIGHT_BLUE)


def _traced_plan(result: Result) -> CoverPlan:
    if not isinstance(result.plan, CoverPlan) or not result.plan.attempts:
        raise InputError("this view is for greedy-elimination, rge or bge, solved with trace=True")
    return result.plan


def _small_graph(graph: Graph) -> Graph:
    if not 1 <= graph.n <= _MOST_VERTICES:
        raise InputError(f"this view draws 1 to {_MOST_VERTICES} vertices, not {graph.n:,}")
    return graph


def _remark(result: Result) -> str:
    """For a view of a search for covers."""
    assert isinstance(result.plan, CoverPlan)
    if result.problem == "cover" and not set(result.vertices) <= set(result.plan.graph.labels):
        return "Your cover also has the vertices that weigh nothing or less, which are left out here."
    return _OF_A_COVER_SEARCH.get(result.problem, "")
