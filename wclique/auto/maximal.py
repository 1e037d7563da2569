"""List the maximal cliques that weigh more than a floor, which is kept in `tally.best`.

It is the search of vertex_weights.py, but a heavy clique is written down and leaves the floor where it is. Only such a
clique is tested for being maximal. A vertex that would extend it then serves as a pivot, as in Bron and Kerbosch,
"Finding all cliques of an undirected graph", 1973.
"""

from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Adjacency, Array, Ints, Record
from wclique._base.compiling import inlined, kernel
from wclique.auto.neighborhood import Neighborhood, Ranked, U, load, next_branch, words_of
from wclique.auto.split_weights import choose_branches
from wclique.auto.vertex_weights import in_graph
from wclique.search.bitsets import add, bit_count, has
from wclique.search.log import NO_VERTEX, Tally

_WORK_PER_CHILD = 8
_WORK_PER_EFFORT = 2


class Batch(Record):
    count: int
    wanted: int  # the slice ends at this many, so that the caller can raise the floor


class Finds(NamedTuple):
    """Where the cliques of a slice go, and what it takes to see that they are maximal."""

    batch: Batch
    members: Array  # a row for each clique, as positions in the graph
    sizes: Ints
    weights: Ints
    lists: Adjacency  # all neighbors, by position in the graph
    order: Ints  # from the search's numbering to those positions
    number: Ints  # and back


@kernel
def list_neighborhoods(graph: Ranked, hood: Neighborhood, finds: Finds, tally: Tally, work: int) -> bool:
    """Go on until `work` runs out or the batch is full. Returns whether all the cursor's neighborhoods are done."""
    cursor = hood.cursor
    tally.work_left = work
    while tally.work_left > 0:
        words = words_of(cursor.size)
        if tally.depth <= 0:
            if cursor.next >= cursor.stop:
                return True
            cursor.root = cursor.next
            cursor.next += 1
            _open_root(graph, hood, finds, tally)
        elif words == 1:  # with a constant width LLVM unrolls the loops over words
            _expand(graph, hood, finds, tally, U(1))
        elif words == 2:
            _expand(graph, hood, finds, tally, U(2))
        else:
            _expand(graph, hood, finds, tally, U(words))
    return False


@kernel
def _open_root(graph: Ranked, hood: Neighborhood, finds: Finds, tally: Tally) -> None:
    root = hood.cursor.root
    weight = graph.w[root]
    around = graph.lower.neighbors[graph.lower.starts[root] : graph.lower.starts[root + 1]]
    total = weight
    for k in range(len(around)):
        hood.w[k] = graph.w[U(around[k])]
        total += hood.w[k]
    tally.children += 1
    tally.work_left -= _WORK_PER_CHILD + len(around)
    if total <= tally.best:
        return
    tally.nodes += 1
    hood.cursor.size = len(around)
    if len(around) == 0:
        _at_leaf(graph, hood, finds, tally, 0, weight)
        return
    words = U(words_of(len(around)))
    tally.work_left -= load(graph, hood, around, words)
    choose_branches(hood, U(0), words, max(0, tally.best - weight))
    hood.weight[0] = weight
    tally.depth = 1


@inlined
def _expand(graph: Ranked, hood: Neighborhood, finds: Finds, tally: Tally, words: np.uint64) -> None:
    """The root is in every clique, so the node at depth d has row d - 1."""
    depth = tally.depth
    while depth > 0 and tally.work_left > 0:
        row = U(depth - 1) * words
        v = next_branch(hood, row, words)
        if v == NO_VERTEX:
            depth -= 1
            continue
        weight = hood.weight[U(depth - 1)] + hood.w[U(v)]
        hood.clique[U(depth - 1)] = v
        bound, effort = choose_branches(hood, row + words, words, max(0, tally.best - weight))
        tally.children += 1
        tally.work_left -= _WORK_PER_CHILD + _WORK_PER_EFFORT * effort
        if weight + bound <= tally.best:
            continue
        tally.nodes += 1
        if bound == 0:  # weights are positive, so it has no candidates
            _at_leaf(graph, hood, finds, tally, depth, weight)
        else:
            hood.weight[U(depth)] = weight
            depth += 1
    tally.depth = depth


@kernel
def _at_leaf(graph: Ranked, hood: Neighborhood, finds: Finds, tally: Tally, depth: int, weight: int) -> None:
    """The clique is the root and `depth` more. No candidate extends it, but a vertex that was tried earlier may."""
    root = finds.order[hood.cursor.root]
    for position in finds.lists.neighbors[finds.lists.starts[root] : finds.lists.starts[root + 1]]:
        tally.work_left -= _WORK_PER_EFFORT
        if _extends(graph, hood, depth, finds.number[position]):
            _pivot_on(graph, hood, depth, finds.number[position])
            tally.work_left -= hood.cursor.size
            return
    batch = finds.batch
    finds.members[batch.count, 0] = root
    for place in range(depth):
        finds.members[batch.count, place + 1] = finds.order[in_graph(graph, hood, hood.clique[place])]
    finds.sizes[batch.count] = depth + 1
    finds.weights[batch.count] = weight
    batch.count += 1
    if batch.count == batch.wanted:
        tally.work_left = 0


@inlined
def _extends(graph: Ranked, hood: Neighborhood, depth: int, u: int) -> bool:
    place = 0
    while place < depth and _are_adjacent(graph, u, in_graph(graph, hood, hood.clique[place])):
        place += 1
    return place == depth


@inlined
def _pivot_on(graph: Ranked, hood: Neighborhood, depth: int, u: int) -> None:
    """u extends the clique of every open node. So what is maximal below one has u, or a candidate apart from u."""
    words = words_of(hood.cursor.size)
    apart = hood.free
    apart[:words] = 0
    for k in range(hood.cursor.size):
        if not _are_adjacent(graph, u, in_graph(graph, hood, k)):
            add(apart, k)
    for level in range(depth):
        row = level * words
        saved = 0
        for word in range(words):
            saved += bit_count(hood.branches[row + word]) - bit_count(hood.candidates[row + word] & apart[word])
        if saved > 0:  # either set of branches reaches all that is wanted, so the smaller will do
            for word in range(words):
                hood.branches[row + word] = hood.candidates[row + word] & apart[word]


@inlined
def _are_adjacent(graph: Ranked, u: int, v: int) -> bool:
    high = max(u, v)
    low = min(u, v)
    if len(graph.matrix):
        return has(graph.matrix[high], low)
    start = graph.lower.starts[high]
    stop = graph.lower.starts[high + 1]
    while start < stop:  # a binary search
        middle = (start + stop) // 2
        if graph.lower.neighbors[middle] == low:
            return True
        if graph.lower.neighbors[middle] < low:
            start = middle + 1
        else:
            stop = middle
    return False
