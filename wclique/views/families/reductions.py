"""How the reductions of `auto` shrink a graph, a rule at a time."""

from typing import Any

import numpy as np

from wclique._base.arrays import Array
from wclique._base.parameters import whole
from wclique.auto.components import Weighted
from wclique.auto.reductions import Rule, Step, reduction_steps
from wclique.auto.shrinking import Link
from wclique.errors import InputError
from wclique.graphs.graph import Graph
from wclique.graphs.objects import as_graph
from wclique.views.toolkit import palette, words
from wclique.views.toolkit.graph_drawing import MAX_LABELED, place, unit_positions, write_beside
from wclique.views.toolkit.layout import Size, key, new_picture
from wclique.views.toolkit.lettering import width_of
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Box, Region, around

_ENOUGH_ROOM = 0.45  # between two vertices, in a circle of radius 1
_INNER_SPOTS = np.array([(x, y) for x in np.linspace(-0.6, 0.6, 7) for y in (-0.4, 0.05, 0.5)])


def reductions(graph: Any, step: int = 1, *, size: Size = None) -> Picture:
    """The graph before and after one of the rules by which `auto` shrinks it, for an independent set or a cover.

    Steps count from 1. One past the last shows what the rules have left, and the answer if that is nothing.
    """
    graph = as_graph(graph)
    units = graph.w
    if not 1 <= graph.n <= MAX_LABELED or units.min() <= 0:
        raise InputError(f"this view draws 1 to {MAX_LABELED} vertices, all of positive weight")
    steps = list(reduction_steps(Weighted(graph.adjacency, units)))
    number = min(whole("step", step, 1), len(steps))
    story = _Story(graph, steps)
    return story.rule(number, size) if number < len(steps) else story.ending(size)


def _rows(step: Step) -> dict[int, tuple[int, set[int]]]:
    """By vertex, its weight and its neighbors."""
    kept = step.way_back.kept
    starts, neighbors = step.graph.lists
    return {
        v: (int(step.graph.w[place]), set(kept[neighbors[starts[place] : starts[place + 1]]].tolist()))
        for place, v in enumerate(kept.tolist())
    }


class _Story:
    """A vertex that a struction makes is named after its members, and stands among them."""

    def __init__(self, graph: Graph, steps: list[Step]) -> None:
        self._graph = graph
        self._steps = steps
        self._names = dict(enumerate(words.clipped(label, 12) for label in graph.labels))
        self._places: dict[int, Array] = dict(enumerate(unit_positions(graph)))
        members: dict[int, list[int]] = {}
        for kind, v, other in steps[-1].way_back.links.tolist():
            if kind == Link.WITH and other >= graph.n:
                members.setdefault(other, []).append(v)
        for v, own in sorted(members.items()):
            own = [u for u in own if u in self._names]  # not a twin that was made later
            self._names[v] = "+".join(self._names[u] for u in own)
            middle = np.mean([self._places[u] for u in own], axis=0)
            self._places[v] = self._free_spot(middle)

    def _free_spot(self, near: Array) -> Array:
        """Inside the circle, and as far as possible from the others."""
        taken = np.array(list(self._places.values()))
        room = np.linalg.norm(_INNER_SPOTS[:, None] - taken, axis=2).min(axis=1)
        detour = np.linalg.norm(_INNER_SPOTS - near, axis=1)
        spot: Array = _INNER_SPOTS[(np.minimum(room, _ENOUGH_ROOM) - detour / 100).argmax()]
        return spot

    def rule(self, number: int, size: Size) -> Picture:
        earlier, step = self._steps[number - 1 : number + 1]
        before = _rows(earlier)
        after = _rows(step)
        name, reason = self._explanation(step, before, after)
        colors = {"the rule's vertex": palette.SKY, "goes": palette.PALE, "new, or with a new weight": palette.YELLOW}
        keys = [key(text, "o", color, mec=palette.INK) for text, color in colors.items()]
        picture = new_picture(f"Step {number} of {len(self._steps) - 1}: {name}", reason, size, keys=keys, split=0.5)
        gone = dict.fromkeys(before.keys() - after.keys(), palette.PALE)
        changed = {v: palette.YELLOW for v in after if v not in before or before[v][0] != after[v][0]}
        self._draw(
            picture, picture.boxes[0], before, gone | {step.vertex: palette.SKY}, f"before: {self._gained(earlier)}"
        )
        self._draw(picture, picture.boxes[1], after, changed, f"after: {self._gained(step)}")
        return picture

    def ending(self, size: Size) -> Picture:
        last = self._steps[-1]
        chosen = np.flatnonzero(last.way_back.lift(np.zeros(last.graph.n, np.bool_))).tolist()
        gained = self._weight(last.way_back.gained)
        if last.graph.n:
            title = f"No rule applies to the {last.graph.n} vertices that are left"
            reason = f"A search must go on from here, and add the {gained} that the rules have gained."
        else:
            title = f"Nothing is left: the heaviest independent set weighs {gained}"
            reason = (
                "Undoing the steps, from the last to the first, gives its vertices. The others are the lightest cover."
            )
        marked = {} if last.graph.n else dict.fromkeys(chosen, palette.ORANGE)
        keys = [key("in the set", "o", palette.ORANGE, mec=palette.INK)] * bool(marked)
        picture = new_picture(title, reason, size, keys=keys, split=0.5 * bool(last.graph.n))
        self._draw(picture, picture.boxes[0], _rows(self._steps[0]), marked, "the graph")
        if last.graph.n:
            self._draw(picture, picture.boxes[1], _rows(last), {}, "what is left")
        return picture

    def _explanation(self, step: Step, before: dict[int, Any], after: dict[int, Any]) -> tuple[str, str]:
        v = self._names[step.vertex]
        weight, neighbors = before[step.vertex]
        gone = ", ".join(self._names[u] for u in sorted(before.keys() - after.keys() - {step.vertex}))
        if step.rule == Rule.HEAVY:
            others = self._weight(sum(before[u][0] for u in neighbors))
            return (
                f"take {v}",
                f"{v} weighs {self._weight(weight)} and all its neighbors {others}: trading them for it loses nothing.",
            )
        if step.rule == Rule.DOMINATION:
            u = min(before.keys() - after.keys())  # the first to go; the others follow in the graph without it
            allowed = sum(before[other][0] for other in neighbors - before[u][1] - {u})
            return f"{v} dominates {gone}", (
                f"Among the neighbors of {v}, a set with {self._names[u]} has at most {self._weight(before[u][0])} + "
                f"{self._weight(allowed)}. Trading that for {v}, which weighs {self._weight(weight)}, loses nothing."
            )
        if step.rule == Rule.TWIN:
            return (
                f"{v} takes in its twin {gone}",
                "They have the same neighbors, so a heaviest set has both or neither.",
            )
        offers = [u for u in after if u in neighbors or u not in before]
        listed = ", ".join(f"{self._names[u]} (by {self._weight(after[u][0])})" for u in offers) or "none"
        return f"the struction at {v}", (
            f"Take {v} for now, and gain {self._weight(weight)}. Among its neighbors, the independent sets "
            f"that outweigh it are: {listed}. Each becomes a vertex of that weight; at most one can be taken."
        )

    def _gained(self, step: Step) -> str:
        return f"{self._weight(step.way_back.gained)} gained"

    def _weight(self, units: int) -> str:
        return words.brief(self._graph.exact_weights.value(units))

    def _draw(self, picture: Picture, box: Box, rows: dict[int, Any], fills: dict[int, str], caption: str) -> None:
        sheet = picture.sheet
        sheet.text(box.middle[0], box.bottom + 9, caption, weight="bold")
        box = box._replace(bottom=box.bottom + 22)
        points, radius = place(box, np.array(list(self._places.values())), 30)
        at = {v: (x, y) for v, (x, y) in zip(self._places, points.tolist(), strict=True)}
        sheet.segments([(at[u], at[v]) for v, (_, neighbors) in rows.items() for u in neighbors], palette.GRAY)
        beside = {}
        for v, (weight, _) in rows.items():
            name = self._names[v]
            sheet.mark(at[v], radius, palette.CIRCLE, fills.get(v, "white"))
            is_inside = width_of(name) <= 2 * radius and sheet.text(*at[v], name)
            beside[v] = self._weight(weight) if is_inside else f"{name} ({self._weight(weight)})"
            picture.regions.append(
                Region(around(*at[v], radius), f"{name}, weight {self._weight(weight)}", str(v), round=True)
            )
        sheet.taken += [around(*at[v], 0.85 * radius) for v in rows]
        for v, text in beside.items():
            write_beside(picture, box, np.array(at[v]), radius, text, palette.BLUE)
