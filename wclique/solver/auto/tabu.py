"""A tabu search for a heavy first clique. A move adds a vertex, and drops the members that are not adjacent to it."""

from typing import NamedTuple

import numpy as np

from wclique.arrays import Adjacency, Array, Ints
from wclique.jit import compiled, inlined, kernel
from wclique.solver.randomness import random_below
from wclique.solver.tally import BEST, BEST_SIZE, Tally

MOVE, SIZE, WEIGHT, RESTART = range(4)
_FOREVER = 2**62


class Walk(NamedTuple):
    apart: Array  # [u, v]: 1 if they are different and not adjacent
    w: Ints
    gain: Ints  # [v]: what adding it would change
    free_from: Ints  # [v]: the move from which it may be added
    clique: Ints
    random: Ints
    state: Ints


def new_walk(graph: Adjacency, w: Ints, seed: int) -> Walk:
    free_from, clique = np.zeros((2, len(w)), np.int64)
    return Walk(_apart(graph), w, w.copy(), free_from, clique, np.array([1 + seed % 2147483646]), np.zeros(4, np.int64))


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
def walk_on(walk: Walk, tally: Tally, moves: int) -> None:
    state, gain, free_from, n = walk.state, walk.gain, walk.free_from, len(walk.w)
    for move in range(state[MOVE], state[MOVE] + moves):
        most = -_FOREVER
        for u in range(n):
            most = max(most, gain[u] if free_from[u] <= move else -_FOREVER)
        v = random_below(walk.random, n)
        if move >= state[RESTART] or most == -_FOREVER:  # a random vertex throws out much of the clique
            state[RESTART] = move + 10 + random_below(walk.random, 100)
            if free_from[v] == _FOREVER:
                continue
        else:
            while gain[v] != most or free_from[v] > move:
                v = v + 1 if v + 1 < n else 0
        kept = 0
        for place in range(state[SIZE]):
            u = walk.clique[place]
            if walk.apart[v, u]:
                _shift(walk, u, walk.w[u])
                free_from[u] = move + 7 + random_below(walk.random, 8)
            else:
                walk.clique[kept], kept = u, kept + 1
        _shift(walk, v, -walk.w[v])
        walk.clique[kept], state[SIZE], free_from[v] = v, kept + 1, _FOREVER
        if state[WEIGHT] > tally.state[BEST]:
            for place in range(kept + 1):
                tally.best_clique[place] = walk.clique[place]
            tally.state[BEST], tally.state[BEST_SIZE] = state[WEIGHT], kept + 1
    state[MOVE] += moves


@inlined
def _shift(walk: Walk, v: int, change: int) -> None:
    walk.state[WEIGHT] -= change
    apart, gain = walk.apart[v], walk.gain
    for u in range(len(gain)):
        gain[u] += change if apart[u] else 0
