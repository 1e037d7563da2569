"""From the user's problem to a graph with positive weights that a method can search, and back."""

from dataclasses import dataclass

import numpy as np

from wclique.arrays import Ints
from wclique.graphs.graph import Graph
from wclique.graphs.weights import Weights


@dataclass(frozen=True)
class Reduction:
    whole: Graph
    searched: Graph
    kept: Ints  # for each vertex of `searched`, its position in `whole`
    scale: Weights

    def solution(self, members: Ints) -> Ints:
        return np.sort(self.kept[members])

    def weight_and_bounds(self, best: int, upper: int) -> tuple[int, int, int]:
        return best, best, upper


def reduce(graph: Graph) -> Reduction:
    """A vertex that weighs nothing or less never improves a clique, and the bounds assume it is gone."""
    kept = np.flatnonzero(graph._weights.units > 0)
    return Reduction(graph, graph if len(kept) == graph.n else graph._reordered(kept), kept, graph._weights)
