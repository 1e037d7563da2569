"""Bounds on a whole graph and a greedy answer, in linear time, for a search that was stopped."""

import numpy as np

from wclique._base.arrays import Adjacency, Ints
from wclique._base.compiling import compiled
from wclique.graphs.graph import Graph
from wclique.search.orderings import first_fit, ranked, two_heaps

_SIZE, _MET = 0, 1  # two counts for each clique, side by side because they are read together


def total_weight(graph: Graph, problem: str) -> int:
    """The plainest bound: all that is positive, in units."""
    if problem == "edge-clique":
        return int(strengths(graph).sum(dtype=np.uint64)) // 2  # an edge stands in the lists of both its ends
    return int(np.maximum(graph.w, 0).sum())


def coloring_bound(graph: Graph, on_edges: bool) -> int:
    """A clique has at most one vertex of each color. An edge counts half at each of its ends."""
    w = strengths(graph) if on_edges else graph.w
    maxima = np.zeros(graph.n, np.int64)
    np.maximum.at(maxima, first_fit(graph.adjacency, ranked(-w), graph.n + 1), w)
    total: int = sum(maxima.tolist())
    return total // 2 if on_edges else total


def strengths(graph: Graph) -> Ints:
    """For each vertex, the total of its positive edge weights."""
    return _positive_sums(graph.adjacency.starts, graph.usable_edge_weights().units)


@compiled
def _positive_sums(starts: Ints, units: Ints) -> Ints:
    totals = np.zeros(len(starts) - 1, np.int64)
    for v in range(len(totals)):
        for place in range(starts[v], starts[v + 1]):
            totals[v] += max(units[place], 0)
    return totals


def most_left_out(graph: Adjacency, w: Ints) -> int:
    """No independent set weighs more than this, and so no cover leaves out more."""
    _, paid = pay_for_edges(graph, w)
    return min(int(w.sum()) - paid, _clique_partition_bound(graph, w))


@compiled
def pay_for_edges(graph: Adjacency, w: Ints) -> tuple[Ints, int]:
    """Bar-Yehuda and Even: each edge pays the lesser remaining weight of its ends to both.

    Returns what remains of each weight, and the total paid, which no cover can undercut.
    """
    remaining = w.copy()
    paid = 0
    for v in range(len(w)):
        for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
            if remaining[v] == 0:
                break
            if u > v:
                payment = min(remaining[u], remaining[v])
                remaining[u] -= payment
                remaining[v] -= payment
                paid += payment
    return remaining, paid


@compiled
def _clique_partition_bound(graph: Adjacency, w: Ints) -> int:
    """An independent set has at most one vertex of each clique, in a greedy partition into cliques.

    A clique is named by its first vertex. Going in input order keeps the memory accesses cheap.
    """
    n = len(w)
    clique_of = np.zeros(n, np.uint32)
    heaviest = np.zeros(n, np.int64)
    counts = np.zeros((n, 2), np.int32)  # its size, and how many of its members the vertex in hand has met
    for v in range(n):
        start = graph.starts[v]
        stop = start
        home = v
        while stop < graph.starts[v + 1] and graph.neighbors[stop] < v:
            clique = clique_of[np.uint32(graph.neighbors[stop])]
            counts[clique, _MET] += 1
            fits = counts[clique, _MET] == counts[clique, _SIZE]
            home = min(home, int(np.int64(clique)) if fits else v)
            stop += 1
        for place in range(start, stop):
            counts[clique_of[np.uint32(graph.neighbors[place])], _MET] = 0
        counts[home, _SIZE] += 1
        clique_of[v] = home
        heaviest[home] = max(heaviest[home], w[v])
    return int(heaviest.sum())


# A greedy answer in linear time. No stopped search returns less.


def greedy_answer(graph: Graph, problem: str) -> Ints:
    """What `greedy-elimination` finds, but without building a complement. For a cover, the vertices left out."""
    if problem == "edge-clique":
        return _along_heavy_edges(graph.adjacency, graph.usable_edge_weights().units)
    as_clique = problem == "clique"
    conflicts = graph.n - 1 - graph.degrees if as_clique else graph.degrees
    permutation = two_heaps(graph.w, conflicts)[1]
    return _take_what_fits(graph.adjacency, permutation, as_clique)


@compiled
def _take_what_fits(graph: Adjacency, permutation: Ints, as_clique: bool) -> Ints:
    neighbors_taken = np.zeros(len(permutation), np.int32)
    taken = np.empty(len(permutation), np.int64)
    size = 0
    for v in permutation:
        if neighbors_taken[v] == (size if as_clique else 0):
            taken[size] = v
            size += 1
            for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
                neighbors_taken[u] += 1
    return taken[:size]


@compiled
def _along_heavy_edges(graph: Adjacency, edge_weights: Ints) -> Ints:
    """From the heaviest edge, add the common neighbor that gains most, for as long as one gains anything."""
    n = len(graph.starts) - 1
    neighbors_taken = np.zeros(n, np.int64)
    gain = np.zeros(n, np.int64)
    taken = np.empty(n, np.int64)
    size = 0
    v = 0 if n else -1
    most = 0
    for u in range(n):
        for place in range(graph.starts[u], graph.starts[u + 1]):
            if edge_weights[place] > most:
                v = u
                most = edge_weights[place]
    while v >= 0:
        taken[size] = v
        size += 1
        places = range(graph.starts[v], graph.starts[v + 1])
        v = -1
        most = 0
        for place in places:
            u = graph.neighbors[place]
            neighbors_taken[u] += 1
            gain[u] += edge_weights[place]
            if neighbors_taken[u] == size and gain[u] > most:
                v = u
                most = gain[u]
    return taken[:size]
