"""Seeded graph generators. Vertices are numbered from 1.

`weights=(low, high)` draws whole vertex weights from that range, both ends included.
"""

from collections.abc import Sequence
from itertools import combinations
from math import comb
from typing import Any

import numpy as np

from wclique import auctions, codes
from wclique._base.arrays import Array
from wclique._base.parameters import real, whole
from wclique.errors import InputError, quoted
from wclique.graphs.edges import check_size
from wclique.graphs.graph import Graph, graph_of
from wclique.graphs.weights import MAX_TOTAL

__all__ = ["auction", "code", "geometric", "hamming", "johnson", "planted", "random", "with_random_edge_weights"]
Range = tuple[int, int]
_LONGEST_WORD = 62  # bits, so that a word fits an int64
_LONGEST_HAMMING_WORD = 16  # every word of the length is a vertex


def random(n: int, density: float, *, weights: Range = (1, 10), seed: int = 0) -> Graph:
    """Each pair of vertices is an edge with probability `density`."""
    edge_rng, weight_rng = _streams(seed)
    tails, heads = _random_pairs(n, density, edge_rng)
    name = f"random, n = {n}, density {density:g}"
    return graph_of(range(1, n + 1), tails, heads, _draw(weights, n, weight_rng), name=name)


def planted(n: int, density: float, size: int, *, weights: Range = (1, 10), seed: int = 0) -> Graph:
    """A random graph in which `size` vertices, chosen at random, are joined into a clique."""
    edge_rng, weight_rng = _streams(seed)
    tails, heads = _random_pairs(n, density, edge_rng)
    members = edge_rng.choice(n, whole("size", size, 0, n), replace=False)
    check_size(n, comb(size, 2))
    first, second = np.triu_indices(size, 1)
    tails = np.concatenate((tails, members[first]))
    heads = np.concatenate((heads, members[second]))
    name = f"planted clique of {size}, n = {n}, density {density:g}"
    return graph_of(range(1, n + 1), tails, heads, _draw(weights, n, weight_rng), name=name)


def hamming(length: int, distance: int, *, weights: Range = (1, 1), seed: int = 0) -> Graph:
    """The binary words of a length, adjacent when they differ in at least `distance` places."""
    words = np.arange(2 ** whole("length", length, 1, _LONGEST_HAMMING_WORD))
    return _far_apart(words, distance, weights, seed, f"hamming{length}-{distance}")


def johnson(length: int, ones: int, distance: int, *, weights: Range = (1, 1), seed: int = 0) -> Graph:
    """The binary words with a given number of ones, adjacent when they differ in at least `distance` places."""
    n = comb(whole("length", length, 1, _LONGEST_WORD), whole("ones", ones, 0, length))
    check_size(n, comb(n, 2))
    words = np.sort([sum(1 << place for place in places) for places in combinations(range(length), ones)])
    return _far_apart(words, distance, weights, seed, f"johnson{length}-{ones}-{distance}")


def geometric(n: int, radius: float, *, weights: Range = (1, 10), seed: int = 0) -> Graph:
    """Random points in the unit square, adjacent when at most `radius` apart."""
    from scipy.spatial import KDTree

    share = min(1, np.pi * min(real("radius", radius), 1) ** 2)
    check_size(whole("n", n), int(comb(n, 2) * share))
    point_rng, weight_rng = _streams(seed)
    tails, heads = KDTree(point_rng.random((n, 2))).query_pairs(radius, output_type="ndarray").T
    name = f"geometric, n = {n}, radius {radius:g}"
    return graph_of(range(1, n + 1), tails, heads, _draw(weights, n, weight_rng), name=name)


def auction(bids: int, goods: int, *, seed: int = 0) -> Graph:
    """The graph of `auctions.random_bids`."""
    return auctions.graph(auctions.random_bids(bids, goods, seed=seed))


def code(length: int, distance: int, ones: int, cycle: int = 1) -> Graph:
    """The graph of `codes.graph`, for the group that rotates the first `cycle` positions. Its labels are words."""
    return codes.graph(length, distance, ones, [codes.cycle(cycle, length)])


def with_random_edge_weights(graph: Graph, weights: Range = (1, 10), *, seed: int = 0) -> Graph:
    """Any graph with its weight moved to the edges: these are drawn from the range, and the vertices weigh 1."""
    tails, heads, _ = graph.edge_arrays()
    drawn = _draw(weights, graph.m, np.random.default_rng(whole("seed", seed)))
    return graph_of(graph.labels, tails, heads, None, drawn, graph.name)


def _streams(seed: int) -> Sequence[np.random.Generator]:
    """Separate streams, so that a change of density keeps the weights."""
    return np.random.default_rng(whole("seed", seed)).spawn(2)


def _draw(weights: Any, count: int, rng: np.random.Generator) -> Array:
    try:
        low, high = weights
    except (TypeError, ValueError):
        raise InputError(f"weights must be a pair (low, high), not {quoted(weights)}") from None
    low = whole("the lowest weight", low, -MAX_TOTAL, MAX_TOTAL)
    return rng.integers(low, whole("the highest weight", high, low, MAX_TOTAL), count, endpoint=True)


def _random_pairs(n: int, density: float, rng: np.random.Generator) -> tuple[Array, Array]:
    pairs = comb(whole("n", n), 2)
    expected = pairs * real("density", density, 0, 1)
    check_size(n, int(expected))
    # Jumping from one edge to the next takes time in proportion to the edges, not the pairs.
    chosen = np.array([-1])
    while density > 0 and chosen[-1] < pairs:
        gaps = np.minimum(rng.geometric(density, int(expected + 4 * expected**0.5) + 8), pairs + 1)
        chosen = np.concatenate((chosen, chosen[-1] + gaps.cumsum()))
    chosen = chosen[1 : chosen.searchsorted(pairs)]
    first_of_row = np.arange(n, dtype=np.int64).cumsum() - np.arange(n)
    tails = first_of_row.searchsorted(chosen, side="right") - 1
    return tails, chosen - first_of_row[tails]


def _far_apart(words: Array, distance: int, weights: Range, seed: int, name: str) -> Graph:
    n = len(words)
    check_size(n, comb(n, 2))
    far = np.bitwise_count(words[:, None] ^ words) >= whole("distance", distance, 1)
    tails, heads = np.triu(far).nonzero()
    return graph_of(range(1, n + 1), tails, heads, _draw(weights, n, _streams(seed)[1]), name=name)
