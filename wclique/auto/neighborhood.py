"""One vertex's lower neighbors, copied into a small bit matrix of their own and numbered from 0.

Indices are unsigned (`U`) wherever it matters for speed: numba tests a signed one for a minus sign at every use.
"""

from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Adjacency, Array, Ints, Record
from wclique._base.compiling import inlined, kernel
from wclique.search.bitsets import WORD_BITS, add, highest_bit, lowest_bit, scalar, words_for
from wclique.search.log import NO_VERTEX

U = np.uint64
ONE = U(1)
_OUTSIDE = -1


class Ranked(NamedTuple):
    """The graph with its vertices renumbered in search order."""

    w: Ints
    lower: Adjacency  # the neighbors with a lower number
    matrix: Array  # without rows if the graph is too large for one


class Cursor(Record):
    next: int  # the neighborhoods of next..stop-1 are still to do
    stop: int
    root: int  # the vertex whose neighborhood is loaded
    size: int  # of that neighborhood
    highest: int  # of the bounds on the neighborhoods so far
    patience: int  # at a node, the search for conflicts ends after this many failures
    max_size: int  # of a clique, or 0 for any size


class Neighborhood(NamedTuple):
    """Rows of bits lie end to end, each as many words long as the loaded neighborhood needs."""

    cursor: Cursor
    local: Array  # [vertex of the graph]: its number here
    w: Ints
    apart: Array  # a row for each vertex: the others that it is not adjacent to
    candidates: Array  # a row for each depth
    branches: Array  # likewise: the candidates that still need a branch
    weight: Ints  # [depth]
    clique: Ints
    best_clique: Ints  # in the numbering of the graph
    residual: Ints  # [v]: the part of its weight that no class covers yet
    members: Array  # of the class in hand
    free: Array  # the vertices that may still join it
    uncovered: Array
    too_heavy: Array  # for what is left of the gap
    c: Ints  # [root]: the best when it was done; empty unless that is wanted
    # For finding conflicts:
    classes: Array  # a row for each
    class_weight: Ints  # the part that no conflict has used yet
    waiting: Array  # the classes that still have several vertices
    forced_by: Array  # [step]: the class that had one left
    possible: Array  # a row for each step


def new_neighborhood(graph: Ranked, largest: int, patience: int, max_size: int = 0) -> Neighborhood:
    rows = largest + 2
    words = words_for(largest) + 1
    words_of_graph = words + words_for(len(graph.matrix))
    return Neighborhood(
        cursor=Cursor.new(patience=patience, max_size=max_size),
        local=np.full(len(graph.w), _OUTSIDE, np.int32),
        w=np.zeros(rows, np.int64),
        apart=np.zeros(rows * words, U),
        candidates=np.zeros(rows * words, U),
        branches=np.zeros(rows * words, U),
        weight=np.zeros(rows, np.int64),
        clique=np.zeros(rows, np.int64),
        best_clique=np.zeros(rows, np.int64),
        residual=np.zeros(rows, np.int64),
        members=np.zeros(rows, U),
        free=np.zeros(words_of_graph, U),
        uncovered=np.zeros(words_of_graph, U),
        too_heavy=np.zeros(words, U),
        c=np.zeros(0, np.int64),
        classes=np.zeros(rows * words, U),
        class_weight=np.zeros(rows, np.int64),
        waiting=np.zeros(rows, U),
        forced_by=np.zeros(rows, U),
        possible=np.zeros(rows * words, U),
    )


@inlined
def words_of(size: int) -> int:
    return (size + WORD_BITS - 1) // WORD_BITS


@inlined
def word_of(v: int | np.uint64) -> np.uint64:
    return U(v) // U(WORD_BITS)


@inlined
def bit_of(v: int | np.uint64) -> np.uint64:
    return ONE << (U(v) % U(WORD_BITS))


@inlined
def load(graph: Ranked, hood: Neighborhood, around: Array, words: np.uint64) -> int:
    """Fill `apart` for these vertices, and make them all candidates of the root. Returns the work done."""
    size = len(around)
    hood.apart[: U(size) * words] = 0
    for k in range(size):
        hood.local[U(around[k])] = k
    if len(graph.matrix):
        work = _link_by_bits(graph, hood, around, words)
    else:
        work = _link_by_lists(graph, hood, around, words)
    for k in range(size):
        hood.local[U(around[k])] = _OUTSIDE
    for word in range(words):
        unused_bits = max(0, WORD_BITS * (int(np.int64(word)) + 1) - size)
        hood.candidates[word] = ~U(0) >> U(unused_bits)
    for k in range(size):  # from adjacent to apart
        for word in range(words):
            hood.apart[U(k) * words + word] ^= hood.candidates[word]
        hood.apart[U(k) * words + word_of(k)] ^= bit_of(k)
    return work


@kernel
def _link_by_bits(graph: Ranked, hood: Neighborhood, around: Array, words: np.uint64) -> int:
    work = 0
    inside = hood.free
    inside[:] = 0
    for k in range(len(around)):
        add(inside, around[k])
        for word in range(word_of(around[k]) + ONE):
            bits = graph.matrix[U(around[k]), word] & inside[word]
            work += 1
            while bits:
                neighbor = U(WORD_BITS) * word + U(lowest_bit(bits))
                _link(hood, words, U(k), U(hood.local[neighbor]))
                bits &= bits - ONE
                work += 1
    return work


@kernel
def _link_by_lists(graph: Ranked, hood: Neighborhood, around: Array, words: np.uint64) -> int:
    work = 0
    for k in range(len(around)):
        for place in range(graph.lower.starts[around[k]], graph.lower.starts[around[k] + 1]):
            other = hood.local[U(graph.lower.neighbors[U(place)])]
            if other != _OUTSIDE:
                _link(hood, words, U(k), U(other))
            work += 2
    return work


@inlined
def _link(hood: Neighborhood, words: np.uint64, a: np.uint64, b: np.uint64) -> None:
    hood.apart[a * words + word_of(b)] |= bit_of(b)
    hood.apart[b * words + word_of(a)] |= bit_of(a)


@inlined
def highest_of(rows: Array, row: np.uint64, words: np.uint64) -> int:
    v = NO_VERTEX
    for word in range(words):
        if rows[row + word]:
            v = WORD_BITS * int(np.int64(word)) + highest_bit(rows[row + word])
    return v


@inlined
def next_branch(hood: Neighborhood, row: np.uint64, words: np.uint64) -> int:
    """Take the highest vertex that needs a branch, or NO_VERTEX, and put its candidates in the next row."""
    v = highest_of(hood.branches, row, words)
    if v != NO_VERTEX:
        hood.branches[row + word_of(v)] ^= bit_of(v)
        hood.candidates[row + word_of(v)] ^= bit_of(v)
        for word in range(words):
            hood.candidates[row + words + word] = scalar(hood.candidates[row + word] & ~hood.apart[U(v) * words + word])
    return v
