"""What is settled before a search."""

from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from wclique._base.arrays import Array, Ints
from wclique.graphs.graph import Graph
from wclique.graphs.weights import Weights
from wclique.search.bounds import strengths
from wclique.search.orderings import Order


@dataclass(eq=False, repr=False)
class Plan:
    """What is settled before a search. Plans and traces call a vertex by its index i in v_1..v_n.

    Attributes
    ----------
    graph : Graph
        The graph that was searched: without the vertices that weigh nothing or less.
    options : dict
        The method's options, with those that it chose itself filled in.
    notes : list of str
        What was chosen, and which rules applied.
    """

    graph: Graph
    ordering: Order
    _: KW_ONLY
    on_edges: bool = False  # whether the edges carry the weight
    options: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def order(self) -> tuple[Any, ...]:
        """The labels of v_1..v_n."""
        return tuple(self.graph.labels[v] for v in self.vertices.tolist())

    @property
    def weights(self) -> Array:
        """The weights of v_1..v_n. With weights on the edges, σ: the total of each vertex's edges."""
        return self.scale.values(self.w)

    @property
    def classes(self) -> tuple[range, ...]:
        """The indices in each color class, from v_1 up. Empty if the method colors nothing beforehand."""
        return ranges(self.class_starts)

    # The rest is for the searches. In an array, v_i is at i - 1.

    @property
    def vertices(self) -> Ints:
        """The positions of v_1..v_n in the graph."""
        return self.ordering.vertices

    @property
    def class_starts(self) -> Ints:
        return self.ordering.class_starts

    @property
    def scale(self) -> Weights:
        """What the search counts in."""
        return self.graph.usable_edge_weights() if self.on_edges else self.graph.exact_weights

    @cached_property
    def w(self) -> Ints:
        """The weights in units. With weights on the edges, the total of each vertex's edges."""
        units = strengths(self.graph) if self.on_edges else self.scale.units
        return units[self.vertices]

    @cached_property
    def index_of(self) -> Ints:
        """From a position in the graph to its place in the order, from 0."""
        places = np.empty(self.graph.n, np.int64)
        places[self.vertices] = np.arange(self.graph.n)
        return places

    @cached_property
    def class_of(self) -> Ints:
        return group_of(self.class_starts)

    @cached_property
    def class_maxima(self) -> Ints:
        return np.maximum.reduceat(self.w, self.class_starts[:-1])

    def neighbors(self, i: int) -> Ints:
        """The indices of the neighbors of v_i."""
        return self.index_of[self.graph.row(self.vertices[i - 1])] + 1

    def pseudo_weight(self, clique: tuple[int, ...], i: int) -> int:
        """The weight of the edges from v_i to a clique, in units."""
        position = self.vertices[i - 1]
        start, stop = self.graph.adjacency.starts[position : position + 2]
        return int(self.scale.units[start:stop][np.isin(self.neighbors(i), clique)].sum())

    def __repr__(self) -> str:
        return f"<Plan for {self.graph.n:,} vertices: {'; '.join(self.notes) or self.options}>"


def ranges(starts: Ints) -> tuple[range, ...]:
    """The indices, from 1, in each of some consecutive groups."""
    return tuple(range(start + 1, stop + 1) for start, stop in pairwise(starts.tolist()))


def group_of(starts: Ints) -> Ints:
    """For each place, the number of its group."""
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))
