"""Edge weights: charge each edge to one of its ends, and then bound as if the vertices had the weights.

Color the candidates. A clique has at most one vertex of each color, so a vertex can gain no more than its edges to the
clique in hand and its heaviest edge into each earlier color. See Liu, Xiao and Zhou, "A fast exact solver with
theoretical analysis for the maximum edge-weighted clique problem", 2024.
"""

from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Array, Ints
from wclique._base.compiling import inlined, kernel
from wclique.auto.neighborhood import (
    ONE,
    Neighborhood,
    Ranked,
    U,
    load,
    next_branch,
    words_of,
)
from wclique.auto.split_weights import choose_branches
from wclique.auto.vertex_weights import (
    begin_root,
    close_root,
    decide_root,
    enter,
    in_graph,
    note_prune,
    note_rejection,
)
from wclique.search.bitsets import WORD_BITS, lowest_bit, scalar
from wclique.search.log import IDLE, NO_VERTEX, Log, Tally

_WORK_PER_CHILD = 8


class Charges(NamedTuple):
    """For the loaded neighborhood. Rows lie end to end, each as long as it has vertices."""

    of_lower: Ints  # the edge weights, beside the graph's lists of lower neighbors
    between: Ints  # [u, v], and 0 where there is no edge
    gain: Ints  # [depth, v]: the weight of its edges to the clique
    by_color: Array  # the candidates
    color_ends: Array


def new_charges(of_lower: Ints, largest: int) -> Charges:
    rows = largest + 2
    return Charges(
        of_lower=of_lower,
        between=np.zeros(rows * rows, np.int64),
        gain=np.zeros(rows * rows, np.int64),
        by_color=np.zeros(rows, U),
        color_ends=np.zeros(rows, U),
    )


@kernel
def search_edge_neighborhoods(
    graph: Ranked, hood: Neighborhood, charges: Charges, tally: Tally, log: Log, work: int
) -> bool:
    """Solve the cursor's neighborhoods until `work` runs out. `graph.w` has each vertex's edges to lower ones."""
    cursor = hood.cursor
    tally.work_left = work
    while tally.work_left > 0:
        words = words_of(cursor.size)
        if tally.depth == IDLE:
            if cursor.next >= cursor.stop:
                return True
            cursor.root = cursor.next
            cursor.next += 1
            _open_root(graph, hood, charges, tally, log)
        elif tally.depth == 0:
            close_root(hood, tally, log)
        elif words == 1:  # with a constant width LLVM unrolls the loops over words
            _expand(graph, hood, charges, tally, log, U(1))
        elif words == 2:
            _expand(graph, hood, charges, tally, log, U(2))
        else:
            _expand(graph, hood, charges, tally, log, U(words))
    return False


@kernel
def _open_root(graph: Ranked, hood: Neighborhood, charges: Charges, tally: Tally, log: Log) -> None:
    root = hood.cursor.root
    first = graph.lower.starts[root]
    around = graph.lower.neighbors[first : graph.lower.starts[root + 1]]
    size = len(around)
    bound = graph.w[root]
    for u in around:
        bound += graph.w[u]
    tally.work_left -= _WORK_PER_CHILD + size
    begin_root(hood, tally, log, bound)
    if bound > tally.best:  # or not even all their edges together would be heavy enough
        hood.cursor.size = size
        words = U(words_of(size))
        tally.work_left -= 2 * (load(graph, hood, around, words) + size * size)
        _load_weights(graph, hood, charges, around)
        for k in range(size):
            charges.gain[k] = charges.of_lower[first + k]
        _charge(hood, charges, U(0), words)
        bound, _ = choose_branches(hood, U(0), words, tally.best)
    decide_root(graph, hood, tally, log, 0, bound)


@inlined
def _load_weights(graph: Ranked, hood: Neighborhood, charges: Charges, around: Array) -> None:
    size = len(around)
    charges.between[: size * size] = 0
    for k in range(size):
        other = 0
        for place in range(graph.lower.starts[around[k]], graph.lower.starts[around[k] + 1]):
            while around[other] < graph.lower.neighbors[place]:  # both lists ascend, and this one ends below k
                other += 1
            if around[other] == graph.lower.neighbors[place]:
                charges.between[k * size + other] = charges.of_lower[place]
                charges.between[other * size + k] = charges.of_lower[place]


@inlined
def _expand(graph: Ranked, hood: Neighborhood, charges: Charges, tally: Tally, log: Log, words: np.uint64) -> None:
    while tally.depth > 0 and tally.work_left > 0:
        row = U(tally.depth - 1)
        v = next_branch(hood, row * words, words)
        if v == NO_VERTEX:  # the classes cover all the candidates that are left
            if log.on:
                note_prune(graph, hood, tally, log, tally.depth)
            tally.depth -= 1
            continue
        weight = hood.weight[row] + charges.gain[row * U(hood.cursor.size) + U(v)]
        hood.clique[row] = v
        _add_edges_to(hood, charges, U(v), row + ONE, words)
        charged = _charge(hood, charges, row + ONE, words)
        bound, effort = choose_branches(hood, (row + ONE) * words, words, max(0, tally.best - weight))
        tally.children += 1
        tally.work_left -= _WORK_PER_CHILD + 2 * effort + charged
        if weight + bound > tally.best:
            tally.depth += 1
            if log.on and weight > tally.best:  # the slice ends here, so that the trace can note the time
                tally.work_left = 0
            enter(graph, hood, tally, log, tally.depth, in_graph(graph, hood, v), weight, bound)
        elif log.on:
            note_rejection(graph, hood, tally, log, tally.depth + 1, v, weight, bound)


@inlined
def _add_edges_to(hood: Neighborhood, charges: Charges, v: np.uint64, row: np.uint64, words: np.uint64) -> None:
    """The candidates of this row gain what they did in the row before, and their edge to v."""
    size = U(hood.cursor.size)
    for word in range(words):
        bits = hood.candidates[row * words + word]
        while bits:
            u = U(WORD_BITS) * word + U(lowest_bit(bits))
            charges.gain[row * size + u] = charges.gain[(row - ONE) * size + u] + charges.between[v * size + u]
            bits &= bits - ONE


@inlined
def _charge(hood: Neighborhood, charges: Charges, depth: np.uint64, words: np.uint64) -> int:
    """Set `hood.w` for the candidates of this depth. Returns the effort."""
    size = U(hood.cursor.size)
    count, colors = _color(hood, charges, depth * words, words)
    for v in charges.by_color[:count]:
        hood.w[v] = charges.gain[depth * size + v]
    start = U(0)
    for end in charges.color_ends[:colors]:
        for place in range(end, count):
            v = charges.by_color[place]
            heaviest = 0
            for other in range(start, end):
                heaviest = max(heaviest, scalar(charges.between[v * size + charges.by_color[other]]))
            hood.w[v] += heaviest
        start = end
    return int(np.int64(count * (count + U(8)) // U(4)))


@inlined
def _color(hood: Neighborhood, charges: Charges, row: np.uint64, words: np.uint64) -> tuple[np.uint64, np.uint64]:
    """Greedily, a class at a time. Returns the numbers of candidates and of colors."""
    count = U(0)
    colors = U(0)
    for word in range(words):
        hood.uncovered[word] = scalar(hood.candidates[row + word])
    while True:
        before = count
        for word in range(words):
            hood.free[word] = scalar(hood.uncovered[word])
        for word in range(words):
            bits = hood.free[word]
            while bits:
                v = U(WORD_BITS) * word + U(lowest_bit(bits))
                hood.uncovered[word] ^= bits & (~bits + ONE)
                bits &= hood.apart[v * words + word]
                for later in range(word + ONE, words):
                    hood.free[later] = scalar(hood.free[later] & hood.apart[v * words + later])
                charges.by_color[count] = v
                count += ONE
        if count == before:
            return count, colors
        charges.color_ends[colors] = count
        colors += ONE
