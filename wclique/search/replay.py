"""Any part of a traced search, searched again in the time that this part takes.

A search is deterministic, and a node's path, the best weight on entering it and c[] settle all that follows. So the
kernel is led down that path, one child at a time and skipping the other children's subtrees, and then let run.
"""

import time
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from wclique._base.arrays import Array
from wclique.errors import InputError
from wclique.search.log import NO_BOUND, Kind
from wclique.search.outline import enter_node, mark_best, new_outline, shape_of
from wclique.search.result import Result
from wclique.search.search import WORK_PER_SLICE, check_abandoned
from wclique.search.trace import Trace

_SHAPES_KEPT = 16  # of earlier parts, whose nodes are starting points for later ones
_ROOM_FOR_THE_DESCENT = 1_000_000  # entries; only those that are written take memory


def part_of(result: Result, nodes: range, max_events: int = 0) -> Result:
    """The result, with a trace whose shape and events are those of some nodes, numbered from 0 in the order visited.

    The events begin with the path to the first of these nodes, and end just before the node after the last.
    """
    if result.trace is None or not result.trace.shape.nodes:
        raise InputError("only a search tree that was solved with trace=True can be opened at a node")
    if not isinstance(nodes, range) or nodes.step != 1 or not 0 <= nodes.start < nodes.stop <= result.search_nodes:
        raise InputError(f"nodes must be a range of node numbers within range({result.search_nodes}), not {nodes!r}")
    trace = result.trace
    path = _path_to(trace, nodes.start)
    replay = _Replay(trace, path, step=step_of(trace, nodes.start), max_events=max_events)
    replay.run_until(nodes.stop)
    shape = shape_of(replay.search.log.outline)
    trace.parts[:] = [*trace.parts[1 - _SHAPES_KEPT :], shape]
    goes_on = result.stopped == "finished" or nodes.stop < result.search_nodes
    entries, cut = replay.entries(nodes.stop, goes_on)
    part = copy(trace)
    part.parts = trace.parts  # which a copy would leave out, as a pickle does
    part.shape = shape
    part.entries = entries
    part.cut = cut
    part.descent = replay.descent
    part.path = tuple(int(node.vertex) + 1 for node in path if node.depth)
    return replace(result, trace=part)


def step_starts(trace: Trace) -> Array:
    """The number of each step's first node, and then the number of nodes."""
    nodes = trace.by_step[:, [Kind.BRANCH, Kind.ROOT]].sum(axis=1)
    return np.concatenate(([0], nodes.cumsum()))


def nodes_of_step(trace: Trace, i: int | str) -> range:
    """Those of the step that computes c[i], or with "final" of the search of the whole graph."""
    step = len(trace.step_ends) if i == "final" else int(trace.step_ends.searchsorted(int(i)))
    start, stop = step_starts(trace)[step : step + 2].tolist()
    return range(start, stop)


def step_of(trace: Trace, number: int) -> int:
    return int(step_starts(trace).searchsorted(number, side="right")) - 1


def _path_to(trace: Trace, number: int) -> Array:
    """From the latest recorded node before it, or else from the start of its step."""
    step = step_of(trace, number)
    path = trace.shape.visits[:0]
    reached = step_starts(trace)[step] - 1
    for shape in (trace.whole_shape, *trace.parts):
        earlier = shape.visits["number"][shape.visits["number"] <= number]
        if len(earlier) and earlier[-1] > reached:
            reached = earlier[-1]
            path = shape.path_to(reached)  # all of it, since the nodes above a wide one are wider
    if reached == number:
        return path
    replay = _Replay(trace, path, step=step, max_events=0)
    replay.run_until(number + 1)
    return shape_of(replay.search.log.outline).path_to(number)


class _Replay:
    """A fresh search that has just entered the last node of a path, or with no path is about to begin a step."""

    def __init__(self, trace: Trace, path: Array, *, step: int, max_events: int) -> None:
        self._max_events = max_events
        room = max_events + _ROOM_FOR_THE_DESCENT if max_events else 0
        self.search = trace.repeat(replace(trace.job, window=None, max_events=room))
        self._slices = self.search.slices()
        self._done = False
        known = trace.c[: trace.step_ends[step - 1]] if step else trace.c[:0]
        self.search.skip_to(step, known)
        self.search.tally.best = known[-1] if step else 0
        self.descent = 0  # how many entries were written before the path's last node
        for node in path:
            self._enter(node)
        self._start_outline(path, int(step_starts(trace)[step]))
        window = self.search.log.window
        window.room = min(window.room, window.kept + max_events)

    def _enter(self, node: Any) -> None:
        tally = self.search.tally
        entered = self.search.log.outline.open[node["depth"]]
        while not (entered.size and entered.vertex == node["vertex"]):
            if self._done or (node["depth"] > 1 and tally.depth < node["depth"] - 1):
                raise InputError("the search does not repeat itself; a bound or an order of your own must not vary")
            if tally.depth == node["depth"]:  # another child, whose subtree is skipped
                tally.depth -= 1
            if tally.depth >= 0:
                tally.best = node["best"]
            self.descent = int(self.search.log.window.kept)
            self._advance(1)

    def _start_outline(self, path: Array, first_of_step: int) -> None:
        """Forget what was met on the way down, and number the nodes as the whole search does."""
        log = self.search.log
        outline = new_outline(len(log.outline.open), first=int(path["number"][-1]) if len(path) else first_of_step)
        if len(path):
            last = path[-1]
            outline.open[path["depth"][:-1]] = path[:-1]
            enter_node(outline, last.depth, last.vertex, last.weight, last.bound, last.best)
            if self.search.best > last.best:
                mark_best(outline, last.depth, self.search.best)
        self.search.log = log._replace(outline=outline)

    def run_until(self, stop: int) -> None:
        """Until the nodes before number `stop` have been entered. A node costs at least 1, so none is overshot."""
        counts = self.search.log.outline.counts
        while counts.next < stop and not self._done:
            self._advance(min(WORK_PER_SLICE, stop - counts.next))

    def entries(self, stop: int, to_the_end: bool) -> tuple[Array, bool]:
        """With the prunes that follow the last node. And whether some had no room."""
        log = self.search.log
        if self._max_events and to_the_end and not log.window.dropped:
            written = log.window.kept
            self.run_until(stop + 1)
            later = np.isin(log.entries["kind"][written : log.window.kept], (Kind.START, Kind.BRANCH, Kind.ROOT))
            if later.any():
                return log.entries[: written + later.argmax()].copy(), False
        return log.entries[: log.window.kept].copy(), bool(log.window.dropped)

    def _advance(self, work: int) -> None:
        check_abandoned()
        self.search.work = work
        self._done = next(self._slices, "done") == "done"


# What each c[i] is worth: how many more nodes the same search takes without that one entry.


def measure_savings(trace: Trace, seconds: float) -> dict[int, int]:
    """By i, for a finished search: those measured earlier, and as many more as there is time for.

    A wrong prune is impossible and a missing one finds nothing, so the best weights stay the same throughout. Only
    the steps after i can use c[i], and only those run again.
    """
    deadline = time.monotonic() + seconds
    starts = step_starts(trace)
    begins = [0, *trace.step_ends.tolist()]
    for step, end in enumerate(trace.step_ends.tolist()):
        if end in trace.savings:
            continue
        if not _was_used(trace, step, range(begins[step], end)):
            trace.savings[end] = 0
        elif (nodes := _nodes_without(trace, step, begins[step], deadline)) is not None:
            trace.savings[end] = nodes - int(starts[-1] - starts[step + 1])
    return dict(trace.savings)


def _was_used(trace: Trace, step: int, vertices: range) -> bool:
    """To prune, or to stop the next step early."""
    return bool(trace.by_vertex[vertices, Kind.C_PRUNE].any() or trace.by_step[step + 1, Kind.EARLY_STOP])


def _nodes_without(trace: Trace, step: int, begin: int, deadline: float) -> int | None:
    if time.monotonic() >= deadline:
        return None
    search = trace.repeat(replace(trace.job, trace=False))
    c = trace.c[: trace.step_ends[step]]
    search.skip_to(step + 1, np.where(np.arange(len(c)) < begin, c, NO_BOUND))
    search.tally.best = c[-1]
    for _ in search.slices():
        check_abandoned()
        if time.monotonic() >= deadline:
            return None
    return search.nodes
