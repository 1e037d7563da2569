"""What a kernel writes down while it searches: exact counters, the outline of its tree, and a window of events."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Array, Ints, Record
from wclique._base.compiling import inlined, kernel
from wclique.search.outline import Outline, enter_node, mark_best, new_outline

NO_BOUND = 2**62  # c[i] before it is known; above every total weight, and safe to add one to
NO_VERTEX = -1
IDLE = -1  # the depth while no node is open


class Kind(IntEnum):
    BRANCH = 0  # a child that survives its bound: a node
    REJECT = 1  # a child that does not
    C_PRUNE = 2  # c[] ends a node
    BOUND_PRUNE = 3  # the bound on its remaining candidates ends a node
    BEST = 4
    ROOT = 5  # the whole graph, counted as a node
    START = 6  # a step begins
    STORE = 7  # a step ends, and sets c[]
    EARLY_STOP = 8
    RANK = 9  # a candidate's place and bound, for the methods that compute them at each node
    FOUND = 10  # a vertex that a heuristic adds to the next new best
    ADD = 11  # the moves of a local search
    SWAP = 12
    DROP = 13
    CONSULT = 14  # a look at a known c[i]; only counted


class Entry(Record):
    """One event. `depth` and `weight` are those of the clique that it is about."""

    kind: int
    step: int
    depth: int
    vertex: int
    weight: int
    bound: int  # the most that the clique can gain
    best: int


class Window(Record):
    """Which events are kept."""

    step: int  # the one in progress
    first_step: int
    last_step: int
    room: int
    kept: int
    dropped: int  # for lack of room


class Log(NamedTuple):
    on: bool
    by_vertex: Ints  # [vertex, kind], with a last row for NO_VERTEX
    by_step: Ints
    by_depth: Ints
    entries: Array  # of Entry
    window: Window
    outline: Outline


def new_log(n: int, depth: int, steps: int, first_step: int, last_step: int, capacity: int) -> Log:
    return Log(
        on=True,
        by_vertex=np.zeros((n + 1, len(Kind)), np.int64),
        by_step=np.zeros((steps + 1, len(Kind)), np.int64),
        by_depth=np.zeros((depth + 1, len(Kind)), np.int64),
        entries=Entry.rows(capacity),
        window=Window.new(first_step=first_step, last_step=last_step, room=capacity),
        outline=new_outline(depth),
    )


SILENT = new_log(0, 0, 0, 0, 0, 0)._replace(on=False)


@inlined
def note(log: Log, kind: Kind, depth: int, v: int, weight: int, bound: int, best: int) -> None:
    """Count an event, and keep it as an `Entry` if it is in the window."""
    if log.on:
        window = log.window
        log.by_vertex[v, kind.value] += 1
        log.by_step[window.step, kind.value] += 1
        log.by_depth[depth, kind.value] += 1
        if kind == Kind.BRANCH or kind == Kind.ROOT:
            enter_node(log.outline, depth, v, weight, bound, best)
        elif kind == Kind.BEST:
            mark_best(log.outline, depth, weight)
        if kind != Kind.CONSULT and window.first_step <= window.step <= window.last_step:
            _keep(log.entries, window, kind.value, depth, v, weight, bound, best)


@inlined
def note_step(log: Log, step: int) -> None:
    if log.on:
        log.window.step = step


@kernel
def _keep(entries: Array, window: Window, kind: int, depth: int, v: int, weight: int, bound: int, best: int) -> None:
    if window.kept == window.room:
        window.dropped += 1
        return
    entry = entries[window.kept]
    entry.kind = kind
    entry.step = window.step
    entry.depth = depth
    entry.vertex = v
    entry.weight = weight
    entry.bound = bound
    entry.best = best
    window.kept += 1


# What every kernel keeps count of: where it is, what it has done, and the best weight.


class Tally(Record):
    depth: int  # of the open node: the size of its clique
    step: int  # how many steps are done, for the methods that compute c[]
    best: int  # the weight of the best clique
    best_size: int
    nodes: int
    children: int
    work_left: int  # in this slice; at 0 the kernel returns, so that its caller can look at the limits


def new_tally() -> Tally:
    return Tally.new(depth=IDLE)


@inlined
def keep_best(tally: Tally, log: Log, best_clique: Ints, clique: Array, weight: int) -> None:
    for place in range(len(clique)):
        best_clique[place] = clique[place]
    tally.best = weight
    tally.best_size = len(clique)
    if log.on:  # the slice ends here, so that the trace can note the time
        tally.work_left = 0
