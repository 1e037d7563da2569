"""The graph that everything else works on."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from wclique._base.alarm import check_alarm
from wclique._base.arrays import Adjacency, Array, Ints
from wclique._base.parameters import Option
from wclique._base.resources import require_memory
from wclique.errors import InputError, quoted
from wclique.graphs.edges import adjacency_of, check_size, renumbered, tails_of, weighted_adjacency_of
from wclique.graphs.weights import Weight, Weights, exact_weights

Label = Hashable
GivenWeights = Weights | Iterable[Any] | None
LOOPS = Option("loops", str, "", choices=("keep", "drop"))
_MODULUS = 200  # of the literature's rule for weights


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Graph:
    """An immutable undirected graph with a weight on each vertex, and optionally on each edge.

    Parameters
    ----------
    edges : iterable of (u, v) or of (u, v, weight); or a DataFrame of edges, a networkx graph or a matrix
        Labels may be anything hashable. Repeated edges count once.
    weights : dict or Series from label to number, or array, optional
        With edges, its keys are vertices too, and an array is for the vertices 0, 1, 2 and so on. Otherwise an array
        goes by the order of the vertices. Other vertices weigh 1.
    weight : str, optional
        The attribute of a networkx graph, or the column of a DataFrame of edges, that is used in place of "weight".
    name : str, optional
    loops : "keep" or "drop"
        A vertex with a self-loop is in every cover and in no independent set, unless loops are dropped. Cliques ignore
        loops, and the diagonal of a matrix holds none.

    Examples
    --------
    >>> graph = Graph([("a", "b"), ("b", "c")], weights={"a": 2, "b": 3, "c": 4})
    >>> graph.n, graph.m, graph.weight(["b", "c"])
    (3, 2, 7)
    """

    name: str
    labels: Sequence[Label]  # the vertices, in input order
    # In the arrays, a vertex is its position in `labels`.
    adjacency: Adjacency
    exact_weights: Weights
    exact_edge_weights: Weights | None  # one for each place in the adjacency lists
    edge_trouble: str | None  # why the edge weights can't be used; an error only for those who need them
    looped: Ints  # the vertices with a self-loop, ascending
    goods: tuple[list[int], ...]  # of an auction, and otherwise empty: for each bid, the numbers of its goods

    def __init__(
        self, edges: Any = (), *, weights: Any = None, weight: str | None = None, name: str = "", loops: str = "keep"
    ) -> None:
        from wclique.graphs.objects import graph_of_object  # which builds on this module

        graph = graph_of_object(edges, weights, weight, name)
        vars(self).update(vars(without_loops(graph) if LOOPS.check(loops) == "drop" else graph))

    @classmethod
    def from_networkx(cls, G: Any, weight: str | None = "weight", *, edge_weight: str | None = "weight") -> Graph:
        """Copy a networkx graph, keeping its labels. A node or edge without the attribute weighs 1."""
        from wclique.graphs.networkx_graphs import graph_of_networkx

        return cls(graph_of_networkx(G, weight, edge_weight))

    def to_networkx(self) -> Any:
        """A new networkx graph with the same labels, and the weights in the attribute "weight"."""
        import networkx as nx

        G = nx.Graph(name=self.name)
        G.add_nodes_from((label, {"weight": weight}) for label, weight in self.weights.items())
        if self.exact_edge_weights is None:
            G.add_edges_from(self.edges)
        else:
            G.add_weighted_edges_from((u, v, weight) for (u, v), weight in self.edge_weights.items())
        G.add_edges_from((vertex, vertex) for vertex in self.loops)
        return G

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self.labels)

    @property
    def m(self) -> int:
        """The number of edges, without self-loops."""
        return len(self.adjacency.neighbors) // 2

    @property
    def density(self) -> float:
        """The share of pairs of vertices that are edges."""
        return 2 * self.m / (self.n * (self.n - 1)) if self.n > 1 else 0.0

    @property
    def weights(self) -> dict[Any, Weight]:
        """A new dict from vertex to weight."""
        return dict(zip(self.labels, self.exact_weights.values(self.w).tolist(), strict=True))

    @property
    def edges(self) -> list[tuple[Any, Any]]:
        """A new list with each edge once, without self-loops."""
        tails, heads, _ = self.edge_arrays()
        return [(self.labels[u], self.labels[v]) for u, v in zip(tails.tolist(), heads.tolist(), strict=True)]

    @property
    def loops(self) -> list[Any]:
        """A new list of the vertices that have a self-loop."""
        return [self.labels[v] for v in self.looped.tolist()]

    @property
    def edge_weights(self) -> dict[tuple[Any, Any], Weight]:
        """A new dict from edge to weight. Edges weigh 1 in a graph without edge weights."""
        weights = self.usable_edge_weights()
        values = weights.values(weights.units[self.edge_arrays()[2]])
        return dict(zip(self.edges, values.tolist(), strict=True))

    def weight(self, vertices: Iterable[Any]) -> Weight:
        """The exact total weight of a collection of vertices."""
        return self.exact_weights.value(self.w[np.unique(self.positions(vertices))].sum())

    def neighbors(self, vertex: Any) -> set[Any]:
        """The vertices adjacent to a vertex."""
        return {self.labels[u] for u in self.row(self.position(vertex)).tolist()}

    def has_edge(self, u: Any, v: Any) -> bool:
        """Whether two vertices are adjacent."""
        row = self.row(self.position(u))
        head = self.position(v)
        place = row.searchsorted(head)
        return bool(place < len(row) and row[place] == head)

    def subgraph(self, vertices: Iterable[Any]) -> Graph:
        """The graph on these vertices, which keep their input order."""
        return reordered(self, np.unique(self.positions(vertices)))

    def complement(self) -> Graph:
        """The graph with the same vertices and weights, and exactly the edges that this one lacks. It has no loops."""
        n = self.n
        entries = n * (n - 1) - 2 * self.m
        advice = "for a cover or an independent set, use mip or greedy-elimination, which need none"
        require_memory(4 * entries, f"the complement, with {entries // 2:,} edges,", advice)
        starts = np.arange(n + 1, dtype=np.int64) * (n - 1) - self.adjacency.starts
        neighbors = np.empty(entries, np.int32)
        for v in range(n):
            check_alarm()
            absent = np.ones(n, np.bool_)
            absent[self.row(v)] = False
            absent[v] = False
            neighbors[starts[v] : starts[v + 1]] = absent.nonzero()[0]
        return changed(
            without_loops(self),
            adjacency=Adjacency(starts, neighbors),
            goods=(),
            name=f"complement of {self.name}" if self.name else "",
            exact_edge_weights=None,
            edge_trouble=None,
        )

    def with_weights(self, weights: Any) -> Graph:
        """The same graph with other vertex weights.

        `weights` is a dict or Series with the vertices to change, an array for all, "unit", or "mod200": the rule that
        vertex i weighs (i mod 200) + 1. Whole-number labels are that i (plus one if they start from 0);
        other vertices are numbered from 1 in input order.
        """
        if weights is not None and not isinstance(weights, str):
            return Graph(self, weights=weights)
        if weights not in ("unit", "mod200"):
            raise InputError(f'weights must be "unit", "mod200" or a dict, not {quoted(weights)}')
        units = self.benchmark_numbers() % _MODULUS + 1 if weights == "mod200" else np.ones(self.n, np.int64)
        return changed(self, exact_weights=Weights(units))

    def with_edge_weights(self, rule: str) -> Graph:
        """The same graph with edge weights "unit", or "mod200": edge ij weighs ((i + j) mod 200) + 1."""
        if not isinstance(rule, str) or rule not in ("unit", "mod200"):
            raise InputError(f'the rule must be "unit" or "mod200", not {quoted(rule)}')
        numbers = self.benchmark_numbers()
        sums = numbers[tails_of(self.adjacency)] + numbers[self.adjacency.neighbors]
        units = sums % _MODULUS + 1 if rule == "mod200" else np.ones_like(sums)
        return changed(self, exact_edge_weights=Weights(units), edge_trouble=None)

    # The rest is for the searches, and speaks of positions.

    @property
    def w(self) -> Ints:
        """The vertex weights as whole numbers, in units of their last decimal."""
        return self.exact_weights.units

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
        return bool((self.w == self.w[:1]).all())

    def usable_edge_weights(self) -> Weights:
        if self.edge_trouble:
            raise InputError(self.edge_trouble)
        return self.exact_edge_weights or self._unit_edge_weights

    @cached_property
    def _unit_edge_weights(self) -> Weights:
        return Weights(np.ones(len(self.adjacency.neighbors), np.int64))

    def weights_for(self, problem: str) -> Weights:
        """The weights that a problem adds up."""
        return self.usable_edge_weights() if problem == "edge-clique" else self.exact_weights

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

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<Graph{name}: {self.n:,} vertices, {self.m:,} edges, density {self.density:.3g}>"


_FIELDS = [field.name for field in fields(Graph)]


def graph_of(
    labels: Sequence[Label],
    tails: Array,
    heads: Array,
    weights: GivenWeights = None,
    edge_weights: GivenWeights = None,
    name: str = "",
) -> Graph:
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
        return _new(name, labels, adjacency_of(n, tails, heads), on_vertices, None, trouble, loops, ())
    adjacency, units, clash = weighted_adjacency_of(n, tails, heads, on_edges.units)
    if clash >= 0:
        trouble = f"{edge_name(clash)} is given twice, with different weights"
        return _new(name, labels, adjacency, on_vertices, None, trouble, loops, ())
    return _new(name, labels, adjacency, on_vertices, Weights(units, on_edges.decimals), None, loops, ())


def changed(graph: Graph, **changes: Any) -> Graph:
    """The graph with some of its fields replaced."""
    return _new(*(changes.get(name, getattr(graph, name)) for name in _FIELDS))


def without_loops(graph: Graph) -> Graph:
    return changed(graph, looped=graph.looped[:0]) if len(graph.looped) else graph


def reordered(graph: Graph, kept: Array) -> Graph:
    """The subgraph on the positions `kept`, in that order."""
    adjacency, places = renumbered(graph.adjacency, kept.astype(np.int64), graph.exact_edge_weights is not None)
    return changed(
        graph,
        labels=tuple(graph.labels[v] for v in kept.tolist()),
        adjacency=adjacency,
        goods=graph.goods and tuple(graph.goods[v] for v in kept.tolist()),
        exact_weights=graph.exact_weights.take(kept),
        exact_edge_weights=graph.exact_edge_weights and graph.exact_edge_weights.take(places),
        looped=np.flatnonzero(np.isin(kept, graph.looped)) if len(graph.looped) else graph.looped,
    )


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


def _new(*values: Any) -> Graph:
    graph = Graph.__new__(Graph)
    vars(graph).update(zip(_FIELDS, values, strict=True))
    return graph
