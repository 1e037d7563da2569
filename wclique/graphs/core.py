"""A graph as arrays, for the package's own use. A vertex is its position in the input, from 0."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from wclique._base.arrays import Adjacency, Array
from wclique.errors import InputError, quoted
from wclique.graphs.edges import adjacency_of, check_size, tails_of, weighted_adjacency_of
from wclique.graphs.weights import Weights, exact_weights

Label = Hashable
GivenWeights = Weights | Iterable[Any] | None


@dataclass(frozen=True, eq=False, repr=False)
class GraphCore:
    name: str
    labels: Sequence[Label]
    adjacency: Adjacency
    weights: Weights
    edge_weights: Weights | None = None  # one for each place in the adjacency lists
    edge_trouble: str | None = None  # why the edge weights can't be used; an error only for those who need them
    loops: Array = field(default_factory=lambda: np.zeros(0, np.int64))  # the vertices with a self-loop, ascending

    @cached_property
    def index(self) -> dict[Any, int]:
        return {label: position for position, label in enumerate(self.labels)}

    def position(self, label: Any) -> int:
        try:
            return self.index[label]
        except (KeyError, TypeError):
            raise InputError(f"{quoted(label)} is not a vertex of the graph") from None

    def positions(self, labels: Iterable[Any]) -> Array:
        return np.array([self.position(label) for label in labels], dtype=np.int64)

    def row(self, v: int) -> Array:
        """The neighbors of v, ascending."""
        starts, neighbors = self.adjacency
        return neighbors[starts[v] : starts[v + 1]]

    @property
    def degrees(self) -> Array:
        return self.adjacency.starts[1:] - self.adjacency.starts[:-1]

    @property
    def equal_weights(self) -> bool:
        return bool((self.weights.units == self.weights.units[:1]).all())

    def usable_edge_weights(self) -> Weights:
        if self.edge_trouble:
            raise InputError(self.edge_trouble)
        return self.edge_weights or self._unit_edge_weights

    @cached_property
    def _unit_edge_weights(self) -> Weights:
        return Weights(np.ones(len(self.adjacency.neighbors), np.int64))

    def weights_for(self, problem: str) -> Weights:
        """The weights that a problem adds up."""
        return self.usable_edge_weights() if problem == "edge-clique" else self.weights

    def edge_arrays(self) -> tuple[Array, Array, Array]:
        """Tails and heads with tail < head, and which places in the adjacency lists those are."""
        tails = tails_of(self.adjacency)
        heads = self.adjacency.neighbors
        forward = tails < heads
        return tails[forward], heads[forward], forward

    def benchmark_numbers(self) -> Array:
        """The number, from 1, that the benchmark literature would give each vertex."""
        labels = self.labels
        counts_up = isinstance(labels, range) and labels.start in (0, 1)
        if labels and not counts_up and all(type(label) is int and 0 <= label < 2**61 for label in labels):
            numbers = np.array(labels, dtype=np.int64)
            return numbers + 1 if numbers.min() == 0 else numbers
        return np.arange(1, len(labels) + 1, dtype=np.int64)


def core_of(
    labels: Sequence[Label], tails: Array, heads: Array, weights: GivenWeights, edge_weights: GivenWeights, name: str
) -> GraphCore:
    """From edges given as positions in `labels`. They may repeat, and loops are kept apart from the other edges."""

    def edge_name(edge: int) -> str:
        return f"edge {quoted(labels[tails[edge]])}-{quoted(labels[heads[edge]])}"

    n = len(labels)
    check_size(n, len(tails))
    on_vertices = vertex_weights(labels, weights)
    on_edges, trouble = _edge_weights(edge_weights, edge_name)
    is_loop = tails == heads
    loops = np.unique(tails[is_loop]).astype(np.int64)
    if len(loops):
        tails = tails[~is_loop]
        heads = heads[~is_loop]
        on_edges = on_edges and on_edges.take(~is_loop)
    if on_edges is None:
        return GraphCore(name, labels, adjacency_of(n, tails, heads), on_vertices, None, trouble, loops)
    adjacency, units, clash = weighted_adjacency_of(n, tails, heads, on_edges.units)
    if clash >= 0:
        trouble = f"{edge_name(clash)} is given twice, with different weights"
        return GraphCore(name, labels, adjacency, on_vertices, None, trouble, loops)
    return GraphCore(name, labels, adjacency, on_vertices, Weights(units, on_edges.decimals), None, loops)


def vertex_weights(labels: Sequence[Label], given: GivenWeights) -> Weights:
    if given is None:
        return Weights(np.ones(len(labels), np.int64))
    if isinstance(given, Weights):
        return given
    return exact_weights(given, lambda v: f"vertex {quoted(labels[v])}")


def _edge_weights(given: GivenWeights, edge_name: Callable[[int], str]) -> tuple[Weights | None, str | None]:
    """The weights, or else what is wrong with them."""
    if given is None or isinstance(given, Weights):
        return given, None
    try:
        return exact_weights(given, edge_name), None
    except InputError as trouble:
        return None, str(trouble)
