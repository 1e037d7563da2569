"""The methods that rank their candidates anew at every node, and the weighted colorings of Balas and Xue."""

import numpy as np

from wclique._base.parameters import whole
from wclique.algorithms.kernels.ranking import RankingPlan
from wclique.colorings import Coloring
from wclique.errors import InputError
from wclique.search.result import Result
from wclique.search.trace import Event
from wclique.views.families.node_ranking import bound_terms
from wclique.views.families.plain import COMPUTED_AHEAD, PlainPresenter
from wclique.views.toolkit import palette, vertex_names, words
from wclique.views.toolkit.axes import bars, chart, name_bars, pixel, plain_ticks
from wclique.views.toolkit.candidates import MAX_ARCS, draw_arcs, draw_ranks
from wclique.views.toolkit.graph_drawing import (
    MAX_LABELED,
    PLAIN,
    VertexLook,
    class_look,
    draw_graph,
    draw_plan,
    is_legible,
    label_names,
)
from wclique.views.toolkit.layout import Size, key, new_picture
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Box, Region
from wclique.views.toolkit.terms import Term
from wclique.views.toolkit.traces import CodeLine, remark, tree_of

_MOST_COVERED = 40  # vertices, in the picture of a coloring


def node_visit(result: Result, number: int = 0, *, size: Size = None) -> Picture:
    """Like `node_bound`, but it also stops where the search returns to a node and prunes what is left.

    Visits count from 0, and a number past the last shows that one.
    """
    if result.family != "recoloring":
        raise InputError("this view is for a method that ranks at every node, such as tomita-seki")
    return Presenter(result).visit_picture(number, size)


class Presenter(PlainPresenter):
    plan: RankingPlan
    views_of_a_node = COMPUTED_AHEAD

    def bound_picture(self, node: int, note: str, size: Size) -> Picture:
        if not (nodes := self.bound_nodes()):
            return super().bound_picture(node, note, size)
        event = nodes[min(whole("node", node), len(nodes) - 1)]
        events = tree_of(self.result).events
        # A heuristic may have found a new best at this very node.
        found = [each.weight for each in events[events.index(event) + 1 :][:1] if each.kind == "best"]
        return self._ranked(event, max([event.best, *found]), None, note, size)

    def visit_picture(self, number: int, size: Size) -> Picture:
        entered: dict[tuple[int, ...], Event] = {}  # by clique
        visits: list[tuple[int, Event]] = []  # how many nodes were entered before, and what happens
        for event in tree_of(self.result).events:
            if event.kind in ("root", "branch") and event.ranks:
                visits.append((len(entered), event))
                entered[event.clique] = event
            elif event.kind == "bound-prune" and event.candidates and event.clique in entered:
                visits.append((len(entered), event))
        if not visits:
            return self.bound_picture(number, "", size)
        node, event = visits[min(whole("number", number), len(visits) - 1)]
        if event.kind != "bound-prune":
            return self.bound_picture(node, "", size)
        return self._ranked(entered[event.clique], event.best, event, "", size)

    def _ranked(self, node: Event, best: float, prune: Event | None, note: str, size: Size) -> Picture:
        """With a `prune`, only the candidates that it cut off are shown."""
        plan = self.plan
        ranks = {i: bound for i, bound in node.ranks if not prune or i in prune.candidates}
        bounds = np.array(list(ranks.values()), float)
        gap = best - node.weight
        where = vertex_names.tag_set(plan, node.clique, 4) if node.clique else "the root"
        title = f"At {where}, {(bounds > gap).sum()} of {words.counted(len(ranks), 'candidate')} can beat the best"
        if prune:
            title = f"Back at {where}, what is left is pruned: {words.counted(len(ranks), 'candidate')}"
        needed = (
            f"must rise above best − clique = {words.brief(best)} − {words.brief(node.weight)} = {words.brief(gap)}"
        )
        if gap < 0:
            needed = "of any height will do, since the clique already beats the best"
        sentence = (
            f"A bar is the bound by {plan.bound} on a candidate and those before it; "
            f"the highest is {words.brief(bounds.max(initial=0))}. A bar {needed}. {note}"
        )
        has_arcs = plan.bound == "longest path" and len(ranks) <= MAX_ARCS
        has_graph = not has_arcs and len(ranks) <= MAX_LABELED
        keys = [key("best − clique", "", palette.RED, linestyle="--")]
        keys += [key("longest path", "", palette.RED, linestyle="-", lw=2)] * has_arcs
        split = 0.5 * has_arcs + 0.42 * has_graph
        picture = new_picture(title, sentence, size, keys=keys, split=split, remark=remark(self.result))
        looks = {i: look for i, look in self._looks(node).items() if i in ranks}
        if has_arcs:
            weights = plan.weights[np.array(list(ranks)) - 1]
            draw_arcs(picture, picture.boxes[0], plan, list(ranks), bounds, weights, "weight")
        if has_graph:
            draw_plan(picture, picture.boxes[0], plan, looks)
        texts = {
            i: words.weighed(node.weight, bound, best, "may branch" if bound > gap else "prunes")
            for i, bound in ranks.items()
        }
        draw_ranks(picture, picture.boxes[-1], plan, texts, [(bounds, [looks[i].fill for i in ranks])], max(0, gap))
        return picture

    def bound_terms(self, event: Event, number: int) -> list[Term]:
        return bound_terms(self.plan, tree_of(self.result).events, number)

    def _looks(self, event: Event) -> dict[int, VertexLook]:
        """Only a plain coloring has one class for each candidate."""
        ranks = event.ranks
        if self.plan.bound != "colors":
            return {i: VertexLook(palette.SKY) for i, _ in ranks}
        levels = list(dict.fromkeys(value for _, value in ranks))
        return {i: class_look(levels.index(value)) for i, value in ranks}

    def pseudocode(self) -> list[CodeLine]:
        best = "    if S is empty: best = w(C)  # a new best"
        if self.plan.bound.endswith("coloring"):
            best = "    extend C by a heuristic; if that beats best, it is a new best"
        return [
            CodeLine("rank the vertices of V; expand(∅, V)", ("final", "root")),
            CodeLine("expand(C, S):"),
            CodeLine(best, ("best",)),
            CodeLine("    while S is not empty, with v its vertex of highest rank:"),
            CodeLine("        if w(C) + rank(v) ≤ best: return", ("bound-prune",)),
            CodeLine("        remove v from S, and rank S ∩ N(v) afresh"),
            CodeLine("        if w(C + v) + the highest new rank ≤ best: continue", ("reject",)),
            CodeLine("        expand(C + v, S ∩ N(v))", ("branch",)),
        ]

    def spelled_bound(self, candidates: tuple[int, ...], bound: float) -> str:
        return f"{self.plan.bound} ({words.number(bound)})"


def coloring(coloring: Coloring, *, title: str = "", size: Size = None) -> Picture:
    """The graph, and for each vertex a stack of the classes that hold it, which must reach its weight."""
    graph = coloring.graph
    if graph.n > _MOST_COVERED:
        raise InputError(f"this view draws up to {_MOST_COVERED} vertices, not {graph.n:,}")
    value = words.short(float(coloring.value))
    summary = f"{words.counted(len(coloring.classes), 'class')} of total weight {value} cover every vertex"
    sentence = (
        "A class is an independent set, drawn as high as its weight over each of its vertices. "
        f"Every stack reaches the vertex's own weight, so no clique weighs more than {value}."
    )
    listed = "; ".join(f"{members} weighs {y}" for members, y in zip(coloring.classes, coloring.weights, strict=True))
    keys = [key("the vertex's weight", "_", palette.INK, mew=2, markersize=10)]
    title = f"{title}: {summary}" if title else summary
    picture = new_picture(title, sentence, size, keys=keys, split=0.38 * is_legible(graph), details=listed)
    if is_legible(graph):
        draw_graph(picture, picture.boxes[0], graph, [PLAIN] * graph.n)
    _draw_stacks(picture, picture.boxes[-1], coloring)
    return picture


def _draw_stacks(picture: Picture, box: Box, coloring: Coloring) -> None:
    graph = coloring.graph
    classes = list(zip(coloring.classes, coloring.weights, strict=True))
    needed = np.array(list(graph.weights.values()), float)
    highest = max(
        [needed.max(initial=1), *(float(sum(y for members, y in classes if v in members)) for v in graph.labels)]
    )
    axes = chart(picture, box, "vertex", "weight covered", tick_room=44)
    axes.set(xlim=(-0.6, graph.n - 0.4), ylim=(0, 1.1 * highest))
    plain_ticks(axes.yaxis, whole=False)
    name_bars(axes, label_names(graph))
    covered = np.zeros(graph.n)
    for number, (members, y) in enumerate(classes):
        name = words.named("S", number + 1)
        places = graph.positions(members)
        below = covered[places]
        covered[places] += float(y)
        look = {"color": palette.class_color(number), "edgecolors": "white", "linewidths": 0.5}
        bars(axes, places, covered[places], 0.8, bottom=below, **look)
        text = f"{name} = {words.braced(list(map(str, members)), 12)} weighs {y}"
        for v, bottom in zip(places.tolist(), below.tolist(), strict=True):
            part = Box(*pixel(axes, v - 0.4, bottom), *pixel(axes, v + 0.4, covered[v]))
            picture.regions.append(Region(part, text, name, tuple(f"label {label!r}" for label in members)))
            picture.sheet.text(*part.middle, name, room=part.width * (part.height >= 18))
    ends = [(pixel(axes, v - 0.47, weight), pixel(axes, v + 0.47, weight)) for v, weight in enumerate(needed)]
    picture.sheet.segments(ends, palette.INK, 3.5)
