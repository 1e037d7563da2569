"""The local searches, a move at a time."""

import numpy as np
from matplotlib.axes import Axes

from wclique._base.arrays import Array
from wclique._base.parameters import whole
from wclique.algorithms.kernels.local_search import LocalPlan
from wclique.errors import InputError
from wclique.graphs.graph import Graph
from wclique.search.result import Result
from wclique.search.trace import Trace
from wclique.views.families.plain import PlainPresenter
from wclique.views.toolkit import palette, words
from wclique.views.toolkit.axes import chart
from wclique.views.toolkit.graph_drawing import IN_CLIQUE, MAX_LABELED, VertexLook, draw_graph
from wclique.views.toolkit.layout import Size, key, new_picture
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.traces import remark, trace_of

_SHOWN_MOVES = 60
_BY_MISSED = {0: VertexLook(palette.SKY), 1: VertexLook(palette.YELLOW, palette.DIAMOND)}


class Presenter(PlainPresenter):
    plan: LocalPlan

    @property
    def on_complement(self) -> bool:
        return self.plan.on_complement


def move(result: Result, number: int, *, size: Size = None) -> Picture:
    """The clique after a move of `pls` or `mnts`, the sets that it can add and swap from, and its weight so far."""
    graph = result.plan.graph
    trace = trace_of(result)
    events = trace.events
    if graph.n > MAX_LABELED or not events or events[0].kind != "add":
        raise InputError(f"this view is for a traced local search on up to {MAX_LABELED} vertices")
    event = events[whole("number", number, 0, len(events) - 1)]
    inside = np.isin(np.arange(graph.n) + 1, event.clique)
    missed = np.array([len(event.clique) - inside[graph.row(v)].sum() for v in range(graph.n)])
    assert event.vertex is not None
    before = events[number - 1].clique if number else ()
    swapped_out = "".join(f" for {graph.labels[i - 1]}" for i in before if i not in event.clique and i != event.vertex)
    what = f"{event.kind} {graph.labels[event.vertex - 1]}{swapped_out}"
    title = f"Move {number + 1}: {what}; the clique weighs {words.number(event.weight)}"
    sentence = (
        f"Adjacent to all of the clique, and so in the add set: {_listed(graph, ~inside & (missed == 0))}. "
        f"Adjacent to all but one, and so in the swap set: {_listed(graph, ~inside & (missed == 1))}."
    )
    keys = [
        key("clique", "s", IN_CLIQUE.fill, mec=palette.INK),
        key("add set", "o", palette.SKY, mec=palette.INK),
        key("swap set", "D", palette.YELLOW, mec=palette.INK, markersize=6),
        key("best so far", "", palette.RED, linestyle="--"),
    ]
    picture = new_picture(title, sentence, size, keys=keys, split=0.45, remark=remark(result))
    looks = [IN_CLIQUE if inside[v] else _BY_MISSED.get(missed[v], VertexLook("white")) for v in range(graph.n)]
    draw_graph(picture, picture.boxes[0], graph, looks)
    _draw_weights(chart(picture, picture.boxes[1], "move", "weight", tick_room=44), trace, number)
    return picture


def _listed(graph: Graph, chosen: Array) -> str:
    return ", ".join(str(graph.labels[v]) for v in np.flatnonzero(chosen).tolist()) or "none"


def _draw_weights(axes: Axes, trace: Trace, number: int) -> None:
    first = max(0, number + 1 - _SHOWN_MOVES)
    shown = trace.events[first : number + 1]
    moves = np.arange(first, number + 1) + 1
    axes.plot(moves, [each.weight for each in shown], "o-", color=palette.BLUE, ms=3)
    axes.step(moves, [max(each.weight, each.best) for each in shown], where="post", color=palette.RED, linestyle="--")
    heaviest = trace.history.best.max()  # of the cliques, whatever the problem
    axes.set(xlim=(first, first + min(len(trace.events), _SHOWN_MOVES) + 1), ylim=(0, 1.1 * heaviest or 1))
