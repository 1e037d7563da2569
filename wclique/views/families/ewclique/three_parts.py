"""EWCLIQUE's bound as its three parts."""

from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Array
from wclique._base.parameters import whole
from wclique.errors import InputError
from wclique.search.plan import Plan
from wclique.search.result import Result
from wclique.search.trace import Event
from wclique.views.toolkit import layout, legends, lettering, palette, vertex_names, words
from wclique.views.toolkit.bars import bars
from wclique.views.toolkit.longest_path import MAX_ARCS, acyclic_graph
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.regions import Region
from wclique.views.toolkit.traces import trace_of

_CHART_RIGHT = 985  # pixels
_PIXELS_PER_NAME = 40
_MOST_LISTED = 20
_MOST_POINTED = 200


class _Parts(NamedTuple):
    """For each candidate of a node."""

    indices: list[int]
    among: Array  # c[i]
    paths: Array
    totals: Array  # with the clique's weight


def three_parts(result: Result, node: int = 0, *, note: str = "") -> Picture:
    """At one of the nodes that have candidates: for each of them, clique + c[i] + longest path against the best."""
    if not result.plan.on_edges:
        raise InputError("this view is for ewclique")
    nodes = [event for event in trace_of(result).events if event.kind == "branch" and event.ranks]
    if not nodes:
        return layout.message("No node to show", "The trace has no node with candidates.")
    event = nodes[min(whole("node", node), len(nodes) - 1)]
    parts = _parts_at(result, event)
    hopeful = (parts.totals > event.best).sum()
    clique = vertex_names.name_set(result.plan, event.clique, 5)
    title = f"At {clique}: {hopeful} of {len(parts.indices)} candidates can beat the best"
    listed = ", ".join(map(words.short, parts.totals[:_MOST_LISTED]))
    picture = layout.new_picture(title, f"Their bounds are {listed}. {note}")
    lettering.footnote(picture, note)
    left = _draw_paths(picture, result.plan, event, parts)
    _draw_stacks(picture, result.plan, left, event, parts)
    return picture


def _parts_at(result: Result, event: Event) -> _Parts:
    indices = [i for i, _ in event.ranks]
    among = np.array([result.c[i] for i in indices], float)
    paths = np.array([path for _, path in event.ranks], float)
    return _Parts(indices, among, paths, totals=event.weight + among + paths)


def _draw_paths(picture: Picture, plan: Plan, event: Event, parts: _Parts) -> int:
    """Returns where the chart beside them can start."""
    if len(parts.indices) > MAX_ARCS:
        return 70
    pseudo = np.array([plan.scale.value(plan.pseudo_weight(event.clique, i)) for i in parts.indices])
    acyclic_graph(picture, plan, parts.indices, parts.paths, pseudo, "pseudo")
    return 590


def _draw_stacks(picture: Picture, plan: Plan, left: int, event: Event, parts: _Parts) -> None:
    count = len(parts.indices)
    width = _CHART_RIGHT - left
    axes = layout.chart(picture, (left, 68, width, 230), "candidate; branching starts on the right", "bound")
    places = np.arange(count)
    keys = []
    bottom = np.zeros(count)
    for label, part, color, hatch in (
        ("inside the clique", event.weight, palette.PALE, ""),
        ("among candidates: c[i]", parts.among, palette.PURPLE, "//"),
        ("between: longest path", parts.paths, palette.SKY, ""),
    ):
        bars(axes, places, bottom + part, 0.8, bottom=bottom, color=color, hatch=hatch)
        keys.append(legends.key(label, "s", color))
        bottom = bottom + part
    axes.axhline(event.best, color=palette.RED, linestyle="--", lw=2)
    axes.set(xlim=(-0.6, count - 0.4), ylim=(0, 1.08 * max(parts.totals.max(), event.best) or 1))
    every = 1 + count * _PIXELS_PER_NAME // width
    axes.label_ticks("x", places[::every], [vertex_names.tag(plan, i) for i in parts.indices[::every]])
    for place, i in enumerate(parts.indices[:_MOST_POINTED]):
        among, path, total = (words.number(each[place].item()) for each in (parts.among, parts.paths, parts.totals))
        spelled = f"clique {words.number(event.weight)} + c[{i}] {among} + longest path {path} = {total}"
        box = (place - 0.5, 0, place + 0.5, parts.totals[place])
        picture.parts.regions.append(Region(axes, box, **vertex_names.meaning(plan, i, spelled)))
    legends.legend(picture, [*keys, legends.key(f"best = {words.number(event.best)}", "", palette.RED, linestyle="--")])
