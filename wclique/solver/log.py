"""What a kernel writes down while it searches: exact counters, and a window of events."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from wclique.arrays import Ints
from wclique.jit import inlined, kernel

NO_BOUND = 2**62  # c[i] before it is known; above every total weight, and safe to add one to
NO_VERTEX = -1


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


STEP, FIRST_STEP, LAST_STEP, KEPT, DROPPED = range(5)
EVENT_FIELDS = ("kind", "step", "depth", "vertex", "weight", "bound", "best")


class Log(NamedTuple):
    on: bool
    by_vertex: Ints  # [vertex, kind], with a last row for NO_VERTEX
    by_step: Ints
    by_depth: Ints
    events: Ints
    state: Ints


def new_log(n: int, depth: int, steps: int, window: tuple[int, int], capacity: int) -> Log:
    counters = [np.zeros((rows + 1, len(Kind)), np.int64) for rows in (n, steps, depth)]
    events = np.empty((capacity, len(EVENT_FIELDS)), np.int64)
    return Log(True, counters[0], counters[1], counters[2], events, np.array([0, *window, 0, 0]))


SILENT = new_log(0, 0, 0, (0, 0), 0)._replace(on=False)


@inlined
def note(log: Log, kind: Kind, depth: int, v: int, weight: int, bound: int, best: int) -> None:
    """`depth` and `weight` are those of the clique that the event is about, and `bound` is what it may gain."""
    if log.on:
        step = log.state[STEP]
        log.by_vertex[v, kind.value] += 1
        log.by_step[step, kind.value] += 1
        log.by_depth[depth, kind.value] += 1
        if kind != Kind.CONSULT and log.state[FIRST_STEP] <= step <= log.state[LAST_STEP]:
            _keep(log.events, log.state, (kind.value, step, depth, v, weight, bound, best))


@kernel
def _keep(events: Ints, state: Ints, event: tuple[int, ...]) -> None:
    if state[KEPT] == len(events):
        state[DROPPED] += 1
        return
    for field in range(len(event)):
        events[state[KEPT], field] = event[field]
    state[KEPT] += 1
