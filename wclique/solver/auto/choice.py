"""Which search suits a graph, from its degrees and weights alone."""

from typing import NamedTuple

import numpy as np

from wclique.graphs.graph import Graph

MAX_MATRIX = 8192  # vertices; the tabu search keeps a byte for each pair


class Choice(NamedTuple):
    path: str
    reason: str


def is_sparse(graph: Graph) -> bool:
    return graph.n > MAX_MATRIX or (graph.n > 1000 and graph.density < 0.02)


def choose(graph: Graph) -> Choice:
    """For a graph that the first probe did not finish. The thresholds are from benchmarks/auto.py."""
    density, degrees = graph.density, graph._degrees
    by_chance = max(1.0, (graph.n * density * (1 - density)) ** 0.5)  # the spread of degrees in a random graph
    _, kinds = np.unique(np.column_stack((graph._weights.units, degrees)), axis=0, return_counts=True)
    # A random graph needs about this many (weight, degree) pairs to describe most of its vertices.
    expected_kinds = min(graph.n / 2, 3 * by_chance * len(np.unique(graph._weights.units)))
    effective_kinds = graph.n**2 / (kinds**2).sum()
    if effective_kinds < 0.4 * expected_kinds:
        return Choice("dolls", f"only {len(kinds)} kinds of vertex by weight and degree, which suggests symmetry")
    spread = degrees.std() / by_chance
    if graph._equal_weights:
        return Choice("neighborhoods", "equal weights, for which a fresh coloring is cheap")
    if spread > 2:
        return Choice("neighborhoods", f"degrees vary {spread:.1f} times as much as by chance, so peeling pays")
    if density > 0.85:
        return Choice("neighborhoods", f"density {density:.2f}, where a fresh coloring is far tighter than tables")
    return Choice("tables", f"density {density:.2f} and even degrees, where look-ups are cheapest")
