"""One move of a local search."""

from collections.abc import Sequence

import numpy as np

from wclique._base.arrays import Array
from wclique._base.parameters import whole
from wclique.errors import InputError
from wclique.graphs.graph import Graph
from wclique.search.result import Result
from wclique.search.trace import Event, Trace
from wclique.views.toolkit import layout, legends, palette, words
from wclique.views.toolkit.axes import PictureAxes
from wclique.views.toolkit.graph_drawing import draw_graph, label_names
from wclique.views.toolkit.graph_layout import MAX_LABELED
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.remarks import remark
from wclique.views.toolkit.traces import trace_of

_SHOWN_MOVES = 60


def move(result: Result, number: int) -> Picture:
    """The clique after a move of `pls` or `mnts`, the sets that it can add and swap from, and its weight so far."""
    graph = result.plan.graph
    trace = trace_of(result)
    events = trace.events
    if graph.n > MAX_LABELED or not events or events[0].kind != "add":
        raise InputError(f"this view is for a traced local search on up to {MAX_LABELED} vertices")
    event = events[whole("number", number, 0, len(events) - 1)]
    inside = np.isin(np.arange(graph.n) + 1, event.clique)
    missed = np.array([len(event.clique) - inside[graph.row(v)].sum() for v in range(graph.n)])
    sets = f"add set: {_listed(graph, ~inside & (missed == 0))}; swap set: {_listed(graph, ~inside & (missed == 1))}"
    picture = layout.new_picture(_title(graph, events, number), sets, remark=remark(result))
    _draw_sets(layout.canvas(picture, (0, 0, 440, 305)), graph, inside, missed)
    _draw_weights(layout.chart(picture, (520, 48, 460, 225), "move", "weight", words.clipped(sets, 56)), trace, number)
    legends.legend(picture, _keys())
    return picture


def _title(graph: Graph, events: Sequence[Event], number: int) -> str:
    event = events[number]
    assert event.vertex is not None
    before = events[number - 1].clique if number else ()
    swapped_out = "".join(f" for {graph.labels[i - 1]}" for i in before if i not in event.clique and i != event.vertex)
    what = f"{event.kind} {graph.labels[event.vertex - 1]}{swapped_out}"
    return f"Move {number + 1}: {what}; the clique weighs {words.number(event.weight)}"


def _listed(graph: Graph, chosen: Array) -> str:
    return ", ".join(str(graph.labels[v]) for v in np.flatnonzero(chosen).tolist()) or "empty"


def _draw_sets(axes: PictureAxes, graph: Graph, inside: Array, missed: Array) -> None:
    """`missed` counts the vertices of the clique that each vertex has no edge to."""
    fills = np.select([inside, missed == 0, missed == 1], [palette.ORANGE, palette.SKY, palette.YELLOW], "white")
    notes = [f"−{count}" if count else "0" for count in missed]
    for v in np.flatnonzero(inside):
        notes[v] = ""
    draw_graph(axes, graph, label_names(graph), fills.tolist(), squares=inside, notes=notes)


def _draw_weights(axes: PictureAxes, trace: Trace, number: int) -> None:
    first = max(0, number + 1 - _SHOWN_MOVES)
    shown = trace.events[first : number + 1]
    moves = np.arange(first, number + 1) + 1
    axes.plot(moves, [each.weight for each in shown], "o-", color=palette.BLUE, ms=4)
    axes.step(moves, [max(each.weight, each.best) for each in shown], where="post", color=palette.RED, linestyle="--")
    heaviest = trace.history.best.max()  # of the cliques, whatever the problem
    axes.set(xlim=(first, first + min(len(trace.events), _SHOWN_MOVES) + 1), ylim=(0, 1.1 * heaviest or 1))


def _keys() -> list[legends.Key]:
    return [
        legends.key("clique", "s", palette.ORANGE, mec=palette.INK),
        legends.key("misses 0: can be added", "o", palette.SKY, mec=palette.INK),
        legends.key("misses 1: can be swapped in", "o", palette.YELLOW, mec=palette.INK),
        legends.key("weight", "o", palette.BLUE, linestyle="-", markersize=4),
        legends.key("best", "", palette.RED, linestyle="--"),
    ]
