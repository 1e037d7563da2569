"""A tabu search for a heavy first clique. A move adds a vertex, and drops the members that are not adjacent to it."""

from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Adjacency, Array, Ints, Record
from wclique._base.compiling import compiled, inlined, kernel
from wclique.search.bitsets import plainly_seeded, random_below
from wclique.search.log import NO_VERTEX, Tally, new_tally

_FOREVER = 2**62
# Each of these counts moves: at least the first number, and a random part of the second on top.
_TENURE = 7
_TENURE_SPREAD = 8
_RESTART = 10
_RESTART_SPREAD = 100


class Position(Record):
    moves: int
    size: int
    weight: int
    restart_at: int


class Walk(NamedTuple):
    apart: Array  # [u, v]: 1 if they are different and not adjacent
    w: Ints
    gain: Ints  # [v]: what adding it would change
    free_from: Ints  # [v]: the move from which it may be added; for a member, never
    clique: Ints
    best_clique: Ints
    random: Ints
    now: Position
    tally: Tally


def new_walk(graph: Adjacency, w: Ints, seed: int) -> Walk:
    return Walk(
        apart=_apart(graph),
        w=w,
        gain=w.copy(),
        free_from=np.zeros(len(w), np.int64),
        clique=np.zeros(len(w), np.int64),
        best_clique=np.zeros(len(w), np.int64),
        random=plainly_seeded(seed),
        now=Position.new(),
        tally=new_tally(),
    )


@compiled
def _apart(graph: Adjacency) -> Array:
    n = len(graph.starts) - 1
    apart = np.ones((n, n), np.uint8)
    for v in range(n):
        apart[v, v] = 0
        for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
            apart[v, np.uint64(u)] = 0
    return apart


@kernel
def walk_on(walk: Walk, moves: int) -> None:
    now = walk.now
    for move in range(now.moves, now.moves + moves):
        v = _choose(walk, move)
        if v == NO_VERTEX:
            continue
        _take_in(walk, v, move)
        if now.weight > walk.tally.best:
            for place in range(now.size):
                walk.best_clique[place] = walk.clique[place]
            walk.tally.best = now.weight
            walk.tally.best_size = now.size
    now.moves += moves


@inlined
def _choose(walk: Walk, move: int) -> int:
    """The allowed vertex that gains most; or now and then a random one, which throws out much of the clique."""
    n = len(walk.w)
    most = -_FOREVER
    for u in range(n):
        most = max(most, walk.gain[u] if walk.free_from[u] <= move else -_FOREVER)
    v = random_below(walk.random, n)
    if move >= walk.now.restart_at or most == -_FOREVER:
        walk.now.restart_at = move + _RESTART + random_below(walk.random, _RESTART_SPREAD)
        return NO_VERTEX if walk.free_from[v] == _FOREVER else v
    while walk.gain[v] != most or walk.free_from[v] > move:  # from a random place, so that ties vary
        v = v + 1 if v + 1 < n else 0
    return v


@inlined
def _take_in(walk: Walk, v: int, move: int) -> None:
    kept = 0
    for place in range(walk.now.size):
        u = walk.clique[place]
        if walk.apart[v, u]:
            _shift(walk, u, walk.w[u])
            walk.free_from[u] = move + _TENURE + random_below(walk.random, _TENURE_SPREAD)
        else:
            walk.clique[kept] = u
            kept += 1
    _shift(walk, v, -walk.w[v])
    walk.clique[kept] = v
    walk.now.size = kept + 1
    walk.free_from[v] = _FOREVER


@inlined
def _shift(walk: Walk, v: int, lost: int) -> None:
    """The clique loses this weight at v, so the vertices that would have pushed v out gain as much more."""
    walk.now.weight -= lost
    apart = walk.apart[v]
    for u in range(len(walk.gain)):
        walk.gain[u] += lost if apart[u] else 0
