"""For each vertex, search its lower neighbors in a small matrix of their own, bounding by split weights.

At a node, classes are filled only until they weigh as much as the gap to the best. The vertices that they cover cannot
close that gap among themselves, so the search branches on the others alone.
"""

from typing import NamedTuple

import numpy as np

from wclique.arrays import Adjacency, Array, Ints
from wclique.jit import inlined, kernel
from wclique.solver.bits import highest_bit, lowest_bit, scalar
from wclique.solver.matrix import add, words_for
from wclique.solver.tally import BEST, BEST_SIZE, CHILDREN, DEPTH, NODES, Tally

NEXT, STOP, ROOT, SIZE = range(4)
U = np.uint64
ONE = U(1)


class Ranked(NamedTuple):
    """The graph with its vertices renumbered in search order."""

    w: Ints
    lower: Adjacency  # the neighbors with a lower number
    matrix: Array  # without rows if the graph is too large for one


class Scratch(NamedTuple):
    """One neighborhood, with its vertices numbered from 0."""

    cursor: Ints
    local: Array  # [vertex of the graph]: its number here, or -1
    w: Ints
    apart: Array  # rows end to end: the other vertices that each is not adjacent to
    candidates: Array  # a row for each depth, end to end
    branches: Array  # likewise: the candidates that still need a branch
    weight: Ints
    clique: Ints
    residual: Ints
    members: Array
    free: Array
    uncovered: Array


def new_scratch(graph: Ranked, largest: int) -> Scratch:
    rows, words = largest + 2, words_for(largest) + 1
    apart, candidates, branches = np.zeros((3, rows * words), U)
    w, weight, clique, residual = np.zeros((4, rows), np.int64)
    local, spare = np.full(len(graph.w), -1, np.int32), np.zeros((2, words + words_for(graph.matrix.shape[0])), U)
    return Scratch(
        np.zeros(4, np.int64),
        local,
        w,
        apart,
        candidates,
        branches,
        weight,
        clique,
        residual,
        np.zeros(rows, U),
        *spare,
    )


@kernel
def search(graph: Ranked, s: Scratch, tally: Tally, work: int) -> bool:
    """Solve the neighborhoods of the vertices NEXT..STOP-1. Returns whether all are done."""
    cursor, state = s.cursor, tally.state
    while work > 0:
        if state[DEPTH] < 0:
            if cursor[NEXT] >= cursor[STOP]:
                return True
            cursor[ROOT], cursor[NEXT] = cursor[NEXT], cursor[NEXT] + 1
            work -= _open(graph, s, tally)
            continue
        # With a constant width LLVM unrolls the loops over words.
        words = (cursor[SIZE] + 63) // 64
        if words == 1:
            work = _descend(graph, s, tally, U(1), work)
        elif words == 2:
            work = _descend(graph, s, tally, U(2), work)
        elif words == 3:
            work = _descend(graph, s, tally, U(3), work)
        else:
            work = _descend(graph, s, tally, U(words), work)
    return False


@kernel
def _open(graph: Ranked, s: Scratch, tally: Tally) -> int:
    """Load the root's neighborhood, unless it is too light to matter. Returns the work done."""
    root = s.cursor[ROOT]
    around = graph.lower.neighbors[graph.lower.starts[root] : graph.lower.starts[root + 1]]
    size, total, words = len(around), graph.w[root], U((len(around) + 63) // 64)
    for k in range(size):
        s.w[k] = graph.w[U(around[k])]
        total += s.w[k]
    tally.state[CHILDREN] += 1
    if total <= tally.state[BEST]:
        return 4 + size
    s.cursor[SIZE], s.weight[0] = size, graph.w[root]
    tally.state[NODES] += 1
    if graph.w[root] > tally.state[BEST]:
        _keep(graph, s, tally, 0, graph.w[root])
    work = _load(graph, s, around, words)
    for word in range(words):
        s.candidates[word] = ~U(0) >> U(max(0, 64 * (int(np.int64(word)) + 1) - size))
    for k in range(size):
        for word in range(words):
            s.apart[U(k) * words + word] ^= s.candidates[word]
        s.apart[U(k) * words + U(k >> 6)] ^= ONE << U(k & 63)
    if _choose_branches(s, U(0), words, tally.state[BEST] - graph.w[root]) > 0:
        tally.state[DEPTH] = 0
    return 4 + work + 20 * size


@inlined
def _load(graph: Ranked, s: Scratch, around: Array, words: np.uint64) -> int:
    """Put the adjacency matrix of these vertices into `apart`. Returns the work done."""
    s.apart[: U(len(around)) * words] = 0
    for k in range(len(around)):
        s.local[U(around[k])] = k
    work = _link_by_bits(graph, s, around, words) if len(graph.matrix) else _link_by_lists(graph, s, around, words)
    for k in range(len(around)):
        s.local[U(around[k])] = -1
    return work


@kernel
def _link_by_bits(graph: Ranked, s: Scratch, around: Array, words: np.uint64) -> int:
    work, inside = 0, s.free
    inside[:] = 0
    for k in range(len(around)):
        add(inside, around[k])
        for word in range((around[k] >> 6) + 1):
            bits = graph.matrix[U(around[k]), U(word)] & inside[U(word)]
            work += 1
            while bits:
                _link(s, words, U(k), U(s.local[U(64 * word + lowest_bit(bits))]))
                bits &= bits - ONE
                work += 1
    return work


@kernel
def _link_by_lists(graph: Ranked, s: Scratch, around: Array, words: np.uint64) -> int:
    work = 0
    for k in range(len(around)):
        for place in range(graph.lower.starts[around[k]], graph.lower.starts[around[k] + 1]):
            other = s.local[U(graph.lower.neighbors[U(place)])]
            if other >= 0:
                _link(s, words, U(k), U(other))
            work += 2
    return work


@inlined
def _link(s: Scratch, words: np.uint64, a: np.uint64, b: np.uint64) -> None:
    s.apart[a * words + (b >> U(6))] |= ONE << (b & U(63))
    s.apart[b * words + (a >> U(6))] |= ONE << (a & U(63))


@inlined
def _descend(graph: Ranked, s: Scratch, tally: Tally, words: np.uint64, work: int) -> int:
    depth, best = tally.state[DEPTH], tally.state[BEST]
    nodes = children = 0
    while depth >= 0 and work > 0:
        row, v = U(depth) * words, -1
        for word in range(words):
            if s.branches[row + word]:
                v = 64 * int(np.int64(word)) + highest_bit(s.branches[row + word])
        if v < 0:
            depth -= 1
            continue
        s.branches[row + U(v >> 6)] ^= ONE << U(v & 63)
        s.candidates[row + U(v >> 6)] ^= ONE << U(v & 63)
        for word in range(words):
            s.candidates[row + words + word] = scalar(s.candidates[row + word] & ~s.apart[U(v) * words + word])
        weight = s.weight[U(depth)] + s.w[U(v)]
        s.clique[U(depth)], children = v, children + 1
        if weight > best:
            best = weight
            _keep(graph, s, tally, depth + 1, weight)
        effort = _choose_branches(s, row + words, words, best - weight)
        work -= 8 + 2 * abs(effort)
        if effort > 0:
            depth, nodes = depth + 1, nodes + 1
            s.weight[U(depth)] = weight
    tally.state[DEPTH] = depth
    tally.state[NODES] += nodes
    tally.state[CHILDREN] += children
    return work


@inlined
def _choose_branches(s: Scratch, row: np.uint64, words: np.uint64, gap: int) -> int:
    """Mark the candidates that classes weighing `gap` leave uncovered. Returns the effort, negated if there is none."""
    residual, members, free, uncovered, branches = s.residual, s.members, s.free, s.uncovered, s.branches
    total, effort = 0, 1
    for word in range(words):
        bits = uncovered[word] = s.candidates[row + word]
        branches[row + word] = 0
        while bits:
            v = U(64) * word + U(lowest_bit(bits))
            residual[v] = s.w[v]
            total, bits, effort = total + s.w[v], bits & (bits - ONE), effort + 1
    if total <= gap:
        return -effort
    while gap > 0:
        count, y = U(0), gap
        for word in range(words):
            free[word] = scalar(uncovered[word])
        for word in range(words):
            bits = free[word]
            while bits:
                v = U(64) * word + U(lowest_bit(bits))
                if residual[v] > gap:  # it can no longer be covered, so it should not take another's place
                    bit = bits & (~bits + ONE)
                    bits ^= bit
                    uncovered[word] ^= bit
                    branches[row + word] |= bit
                    continue
                bits &= s.apart[v * words + word]
                for later in range(word + ONE, words):
                    free[later] = scalar(free[later] & s.apart[v * words + later])
                members[count], count, y = v, count + ONE, min(y, residual[v])
        if count == 0:
            break
        for place in range(count):
            v = members[place]
            residual[v] -= y
            uncovered[v >> U(6)] ^= U(residual[v] == 0) << (v & U(63))
        gap, effort = gap - y, effort + int(np.int64(count + words))
    any_left = U(0)
    for word in range(words):
        branches[row + word] |= U(scalar(uncovered[word]))
        any_left |= branches[row + word]
    return effort if any_left else -effort


@kernel
def _keep(graph: Ranked, s: Scratch, tally: Tally, depth: int, weight: int) -> None:
    root = tally.best_clique[0] = s.cursor[ROOT]
    for place in range(depth):
        tally.best_clique[place + 1] = graph.lower.neighbors[graph.lower.starts[root] + s.clique[place]]
    tally.state[BEST], tally.state[BEST_SIZE] = weight, depth + 1
