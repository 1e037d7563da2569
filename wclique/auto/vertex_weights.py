"""For each vertex in turn, search its lower neighbors, with a fresh bound at every node."""

import numpy as np

from wclique._base.compiling import inlined, kernel
from wclique.auto.neighborhood import (
    Neighborhood,
    Ranked,
    U,
    highest_of,
    load,
    next_branch,
    words_of,
)
from wclique.auto.split_weights import choose_branches
from wclique.search.log import IDLE, NO_VERTEX, Kind, Log, Tally, note, note_step

_WORK_PER_ROOT = 4
_WORK_PER_LOADED_VERTEX = 20
_WORK_PER_CHILD = 8
_WORK_PER_EFFORT = 2


@kernel
def search_neighborhoods(graph: Ranked, hood: Neighborhood, tally: Tally, log: Log, work: int) -> bool:
    """Solve the cursor's neighborhoods until `work` runs out. Returns whether all are done."""
    cursor = hood.cursor
    tally.work_left = work
    while tally.work_left > 0:
        words = words_of(cursor.size)
        if tally.depth == IDLE:
            if cursor.next >= cursor.stop:
                return True
            cursor.root = cursor.next
            cursor.next += 1
            _open_root(graph, hood, tally, log)
        elif tally.depth == 0:
            close_root(hood, tally, log)
        elif words == 1:  # with a constant width LLVM unrolls the loops over words
            _expand(graph, hood, tally, log, U(1))
        elif words == 2:
            _expand(graph, hood, tally, log, U(2))
        elif words == 3:
            _expand(graph, hood, tally, log, U(3))
        else:
            _expand(graph, hood, tally, log, U(words))
    return False


@kernel
def _open_root(graph: Ranked, hood: Neighborhood, tally: Tally, log: Log) -> None:
    root = hood.cursor.root
    weight = graph.w[root]
    around = graph.lower.neighbors[graph.lower.starts[root] : graph.lower.starts[root + 1]]
    size = len(around)
    bound = 0
    for k in range(size):
        hood.w[k] = graph.w[U(around[k])]
        bound += hood.w[k]
    tally.work_left -= _WORK_PER_ROOT + size
    begin_root(hood, tally, log, weight + bound)
    if weight + bound > tally.best:  # or not even all of them together would be heavy enough
        hood.cursor.size = size
        words = U(words_of(size))
        tally.work_left -= load(graph, hood, around, words) + _WORK_PER_LOADED_VERTEX * size
        bound, _ = choose_branches(hood, U(0), words, max(0, tally.best - weight))
    decide_root(graph, hood, tally, log, weight, bound)


@inlined
def _expand(graph: Ranked, hood: Neighborhood, tally: Tally, log: Log, words: np.uint64) -> None:
    """The root is in every clique, so the node at depth d has row d - 1."""
    depth = tally.depth
    work_left = tally.work_left  # these stay in registers, which is faster than the tally
    while depth > 0 and work_left > 0:
        row = U(depth - 1) * words
        v = next_branch(hood, row, words)
        if v == NO_VERTEX:  # the classes cover all the candidates that are left
            if log.on:
                note_prune(graph, hood, tally, log, depth)
            depth -= 1
            continue
        weight = hood.weight[U(depth - 1)] + hood.w[U(v)]
        hood.clique[U(depth - 1)] = v
        bound, effort = choose_branches(hood, row + words, words, max(0, tally.best - weight))
        tally.children += 1
        work_left -= _WORK_PER_CHILD + _WORK_PER_EFFORT * effort
        if weight + bound > tally.best:
            depth += 1
            if log.on and weight > tally.best:  # the slice ends here, so that the trace can note the time
                work_left = 0
            enter(graph, hood, tally, log, depth, in_graph(graph, hood, v), weight, bound)
        elif log.on:
            note_rejection(graph, hood, tally, log, depth + 1, v, weight, bound)
    tally.depth = depth
    tally.work_left = work_left


# What the searches of neighborhoods count, keep and write down. The node at depth d has row d - 1.


@inlined
def begin_root(hood: Neighborhood, tally: Tally, log: Log, bound: int) -> None:
    tally.children += 1
    note_step(log, hood.cursor.root)
    note(log, Kind.START, 0, hood.cursor.root, 0, bound, tally.best)


@inlined
def decide_root(graph: Ranked, hood: Neighborhood, tally: Tally, log: Log, weight: int, bound: int) -> None:
    hood.cursor.highest = max(hood.cursor.highest, weight + bound)
    if weight + bound > tally.best:
        tally.depth = 1
        enter(graph, hood, tally, log, 1, hood.cursor.root, weight, bound)
    else:
        tally.depth = 0
        note(log, Kind.REJECT, 1, hood.cursor.root, weight, bound, tally.best)


@inlined
def close_root(hood: Neighborhood, tally: Tally, log: Log) -> None:
    root = hood.cursor.root
    if len(hood.c):
        hood.c[root] = tally.best
    note(log, Kind.STORE, 0, root, 0, tally.best, tally.best)
    tally.step = root + 1
    tally.depth = IDLE


@kernel
def enter(
    graph: Ranked, hood: Neighborhood, tally: Tally, log: Log, depth: int, v: int, weight: int, bound: int
) -> None:
    hood.weight[depth - 1] = weight
    tally.nodes += 1
    note(log, Kind.BRANCH, depth, v, weight, bound, tally.best)
    if weight > tally.best:
        note(log, Kind.BEST, depth, v, weight, 0, tally.best)
        _keep(graph, hood, tally, depth - 1, weight)


@kernel
def note_rejection(
    graph: Ranked, hood: Neighborhood, tally: Tally, log: Log, depth: int, v: int, weight: int, bound: int
) -> None:
    note(log, Kind.REJECT, depth, in_graph(graph, hood, v), weight, bound, tally.best)


@kernel
def note_prune(graph: Ranked, hood: Neighborhood, tally: Tally, log: Log, depth: int) -> None:
    words = U(words_of(hood.cursor.size))
    v = highest_of(hood.candidates, U(depth - 1) * words, words)
    weight = hood.weight[depth - 1]
    if v != NO_VERTEX:
        note(log, Kind.BOUND_PRUNE, depth, in_graph(graph, hood, v), weight, tally.best - weight, tally.best)


@inlined
def in_graph(graph: Ranked, hood: Neighborhood, v: int) -> int:
    return int(np.int64(graph.lower.neighbors[U(graph.lower.starts[U(hood.cursor.root)] + v)]))


@kernel
def _keep(graph: Ranked, hood: Neighborhood, tally: Tally, depth: int, weight: int) -> None:
    root = hood.cursor.root
    hood.best_clique[0] = root
    for place in range(depth):
        hood.best_clique[place + 1] = graph.lower.neighbors[graph.lower.starts[root] + hood.clique[place]]
    tally.best = weight
    tally.best_size = depth + 1
