"""What is settled before a search."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from wclique.arrays import Array, Ints
from wclique.graphs.graph import Graph
from wclique.graphs.weights import Weights
from wclique.solver.orderings import Order


@dataclass(eq=False, repr=False, kw_only=True)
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
    options: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    _order: Order | None = None

    @property
    def order(self) -> tuple[Any, ...]:
        """The labels of v_1..v_n."""
        return tuple(self.graph.labels[v] for v in self._vertices.tolist())

    @property
    def weights(self) -> Array:
        """The weights of v_1..v_n."""
        return self.graph._weights.values(self._w)

    @property
    def classes(self) -> tuple[range, ...]:
        """The indices in each color class, from v_1 up. Empty if the method colors nothing beforehand."""
        return ranges(self._order.class_starts) if self._order else ()

    def __repr__(self) -> str:
        return f"<Plan for {self.graph.n:,} vertices: {'; '.join(self.notes) or self.options}>"

    @property
    def _vertices(self) -> Ints:
        return self._order.vertices if self._order else np.arange(self.graph.n)

    @cached_property
    def _w(self) -> Ints:
        return self.graph._weights.units[self._vertices]

    @cached_property
    def _index_of(self) -> Ints:
        """From a position in the graph to its place in the order, from 0."""
        places = np.empty(self.graph.n, np.int64)
        places[self._vertices] = np.arange(self.graph.n)
        return places

    @property
    def _scale(self) -> Weights:
        """The units in which the search counts."""
        return self.graph._weights

    def _adjacent(self, i: int) -> Ints:
        """The indices of the neighbors of v_i."""
        return self._index_of[self.graph._row(self._vertices[i - 1])] + 1


def ranges(starts: Ints) -> tuple[range, ...]:
    return tuple(range(start + 1, stop + 1) for start, stop in pairwise(starts.tolist()))
