"""The orders in which `auto` searches a graph, and the graph renumbered in one."""

import numpy as np

from wclique._base.alarm import Alarm
from wclique._base.arrays import Adjacency, Array, Ints
from wclique._base.compiling import compiled, inlined, stoppable
from wclique.search.bitsets import WORD_BITS, add, bit_count, has, lowest_bit

_STARTS = 8  # for each class


@compiled
def peel(graph: Adjacency, w: Ints) -> Ints:
    """From the last place down, the vertex that weighs least together with its remaining neighbors."""
    n = len(w)
    key = w.copy()
    order = np.empty(n, np.int64)
    for v in range(n):
        for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
            key[v] += w[np.uint64(u)]
    gone = np.iinfo(np.int64).max
    for place in range(n - 1, -1, -1):
        least = gone
        for u in range(n):
            least = min(least, key[u])
        v = 0
        while key[v] != least:
            v += 1
        order[place] = v
        key[v] = gone
        for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
            key[np.uint64(u)] -= w[v] if key[np.uint64(u)] != gone else 0
    return order


@stoppable
def renumber(graph: Adjacency, order: Ints, with_matrix: bool, alarm: Alarm) -> tuple[Ints, Array, Array, int]:
    """Each vertex's lower neighbors in the new numbering, as ascending lists and perhaps as bits; and the most."""
    n = len(order)
    number = np.empty(n, np.int32)
    starts = np.zeros(n + 1, np.int64)
    for place in range(n):
        number[order[place]] = place
    for v in range(n):
        if alarm[0]:
            break
        lower = 0
        for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
            lower += number[np.uint64(u)] < number[v]
        starts[number[v] + 1] = lower
    most = 0
    for place in range(n):
        most = max(most, starts[place + 1])
        starts[place + 1] += starts[place]
    neighbors = np.empty(starts[n] + 1, np.int32)
    filled = starts.copy()
    for place in range(n):
        if alarm[0]:
            break
        v = order[place]
        for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
            higher = number[np.uint64(u)] > place  # the others go to a spare slot, which saves a jump
            row = np.uint64(number[np.uint64(u)] if higher else n)
            neighbors[np.uint64(filled[row])] = place
            filled[row] += higher
    matrix = np.zeros((n if with_matrix else 0, (n + WORD_BITS - 1) // WORD_BITS), np.uint64)
    for v in range(len(matrix)):
        if alarm[0]:
            break
        for u in neighbors[starts[v] : starts[v + 1]]:
            add(matrix[v], u)
    return starts, neighbors, matrix, int(most)


@stoppable
def lower_edge_weights(graph: Adjacency, units: Ints, order: Ints, alarm: Alarm) -> tuple[Ints, Ints]:
    """The weights beside the lists of `renumber`, and each list's total."""
    n = len(order)
    number = np.empty(n, np.int32)
    for place in range(n):
        number[order[place]] = place
    filled = np.zeros(n + 1, np.int64)
    for v in range(n):
        for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
            filled[number[v] + 1] += number[u] < number[v]
    for place in range(n):
        filled[place + 1] += filled[place]
    weights = np.empty(filled[n], np.int64)
    totals = np.zeros(n, np.int64)
    for v in order:
        if alarm[0]:
            break
        for place in range(graph.starts[v], graph.starts[v + 1]):
            other = number[graph.neighbors[place]]
            if other > number[v]:
                weights[filled[other]] = units[place]
                totals[other] += units[place]
                filled[other] += 1
    return weights, totals


@compiled
def color_bound(lower: Adjacency, w: Ints) -> int:
    """The smaller of two bounds: the class maxima of a greedy coloring, and the heaviest lower neighborhood."""
    n = len(w)
    color = np.zeros(n, np.int64)
    seen_by = np.full(n + 1, -1)  # [color]: the latest vertex with a neighbor of that color
    maxima = np.zeros(n + 1, np.int64)
    heaviest = 0
    for v in range(n):
        total = w[v]
        for u in lower.neighbors[lower.starts[v] : lower.starts[v + 1]]:
            seen_by[color[u]] = v
            total += w[u]
        while seen_by[color[v]] == v:
            color[v] += 1
        maxima[color[v]] = max(maxima[color[v]], w[v])
        heaviest = max(heaviest, total)
    return min(int(heaviest), int(maxima.sum()))


# An order that lists large independent sets one after another, so that greedy colorings keep finding them.
#
# In a graph that was built around a coloring, this undoes the shuffle that hides it. See Li, Fang and Xu, "Combining
# MaxSAT reasoning and incremental upper bound for the maximum clique problem", 2013.


@stoppable
def large_classes_first(matrix: Array, alarm: Alarm) -> Ints:
    """For each vertex the number of its class."""
    n = len(matrix)
    class_of = np.full(n, -1)
    left = np.zeros(matrix.shape[1], np.uint64)
    for v in range(n):
        add(left, v)
    free = np.empty_like(left)
    members = np.empty(n, np.int64)
    number = 0
    while left.any() and not alarm[0]:
        waiting = np.flatnonzero(class_of < 0)
        largest = members[:0].copy()
        for first in waiting[:: 1 + len(waiting) // _STARTS]:
            free[:] = left
            size = _grow(matrix, free, first, members)
            if size > len(largest):
                largest = members[:size].copy()
        for v in largest:
            class_of[v] = number
            left[v // WORD_BITS] ^= np.uint64(1) << np.uint64(v % WORD_BITS)
        number += 1
    return class_of


@inlined
def _grow(matrix: Array, free: Array, v: int, members: Ints) -> int:
    """From v, add the free vertex that leaves most free, until none is."""
    size = 0
    while v >= 0:
        members[size] = v
        size += 1
        free[v // WORD_BITS] ^= np.uint64(1) << np.uint64(v % WORD_BITS)
        for word in range(len(free)):
            free[word] &= ~matrix[v, word]
        v = -1
        fewest = len(matrix)
        for word in range(len(free)):
            bits = free[word]
            while bits:
                u = WORD_BITS * word + lowest_bit(bits)
                lost = 0
                for other in range(len(free)):
                    lost += bit_count(free[other] & matrix[u, other])
                if lost < fewest:
                    v = u
                    fewest = lost
                bits &= bits - np.uint64(1)
    return size


# The rows of the linear bound.


@stoppable
def cover_conflicts(matrix: Array, given: Array, most: int, alarm: Alarm) -> Array:
    """Maximal independent sets, as [set, vertex]: around the given ones, and then around each pair that is in none."""
    n = len(matrix)
    everything = np.zeros(matrix.shape[1], np.uint64)
    for v in range(n):
        add(everything, v)
    uncovered = ~matrix & everything
    for v in range(n):
        uncovered[v, v // WORD_BITS] ^= np.uint64(1) << np.uint64(v % WORD_BITS)
    rows = np.zeros((most, n), np.bool_)
    members = np.empty(n, np.int64)
    first = 0
    for count in range(most):
        row = rows[count]
        while first < n and not uncovered[first].any():
            first += 1
        if first == n or alarm[0]:
            return rows[:count]
        if count < len(given):
            row |= given[count]
        else:
            row[first] = True
            row[_most_alike(uncovered, first)] = True
        free = everything.copy()
        inside = np.zeros_like(free)
        seeds: Ints = np.flatnonzero(row)
        for u in seeds:
            free &= ~matrix[u]
            add(inside, u)
        free &= ~inside
        add(free, seeds[-1])  # `_grow` starts from a free vertex
        for u in members[: _grow(matrix, free, seeds[-1], members)]:
            row[u] = True
            add(inside, u)
        for u in np.flatnonzero(row):
            for word in range(len(inside)):
                uncovered[u, word] &= ~inside[word]
    return rows


@inlined
def _most_alike(matrix: Array, v: int) -> int:
    """The neighbor that shares most neighbors with v."""
    chosen = v
    most = -1
    for u in range(len(matrix)):
        if has(matrix[v], u):
            shared = 0
            for word in range(matrix.shape[1]):
                shared += bit_count(matrix[v, word] & matrix[u, word])
            if shared > most:
                chosen = u
                most = shared
    return chosen
