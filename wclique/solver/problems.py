"""From the user's problem to a clique problem with positive weights, and back; and checking a claimed answer."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from wclique.arrays import Ints
from wclique.errors import InputError, quoted
from wclique.graphs.convert import as_graph
from wclique.graphs.graph import Graph
from wclique.graphs.weights import Weight, Weights
from wclique.solver.registry import PROBLEM


@dataclass(frozen=True)
class Reduction:
    whole: Graph
    searched: Graph
    kept: Ints  # for each vertex of `searched`, its position in `whole`
    scale: Weights
    is_cover: bool  # a cover is what an independent set leaves out

    def solution(self, members: Ints) -> Ints:
        chosen = self.kept[members]
        chosen.sort()
        return np.delete(np.arange(self.whole.n), chosen) if self.is_cover else chosen

    def weight_and_bounds(self, best: int, upper: int) -> tuple[int, int, int]:
        if not self.is_cover:
            return best, best, upper
        total = int(self.scale.units.sum())
        return total - best, total - upper, total - best


def reduce(graph: Graph, problem: str) -> Reduction:
    """A vertex that weighs nothing or less never improves a clique or an independent set, and never harms a cover."""
    kept = (graph._weights.units > 0).nonzero()[0]
    searched = graph if len(kept) == graph.n else graph._reordered(kept)
    if problem != "clique":
        searched = searched.complement()
    return Reduction(graph, searched, kept, graph._weights, problem == "cover")


def verify(graph: Any, vertices: Iterable[Any], *, problem: str = "clique") -> Weight:
    """The weight of a claimed clique, independent set or cover; or an error that names the offending pair.

    Examples
    --------
    >>> verify([(1, 2), (2, 3)], [1, 2, 3])
    Traceback (most recent call last):
    wclique.errors.InputError: not a clique: 1 and 3 are not adjacent
    """
    graph, problem = as_graph(graph), PROBLEM.check(problem)
    members = graph._positions(vertices)
    times = np.bincount(members, minlength=graph.n)
    if (times > 1).any():
        raise InputError(f"vertex {quoted(graph.labels[times.argmax()])} is listed twice")

    def refuse(kind: str, u: int, v: int, why: str) -> InputError:
        return InputError(f"not {kind}: {quoted(graph.labels[u])} and {quoted(graph.labels[v])} {why}")

    if problem == "clique":
        for v in members:
            if len(strangers := np.setdiff1d(members, [v, *graph._row(v)])):
                raise refuse("a clique", v, strangers[0], "are not adjacent")
    else:
        tails, heads, _ = graph._edge_arrays()
        ends_inside = times[tails] + times[heads]
        for edge in np.flatnonzero(ends_inside == (0 if problem == "cover" else 2))[:1]:
            if problem == "cover":
                raise refuse("a cover", tails[edge], heads[edge], "are adjacent, and neither is in it")
            raise refuse("an independent set", tails[edge], heads[edge], "are adjacent")
    return graph._weights.value(graph._weights.units[members].sum())
