"""The graph that everything else works on."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from wclique._base.alarm import check_alarm
from wclique._base.arrays import Adjacency, Array
from wclique._base.parameters import Option
from wclique._base.resources import require_memory
from wclique.errors import InputError, quoted
from wclique.graphs.core import GivenWeights, GraphCore, Label, core_of
from wclique.graphs.edges import renumbered, tails_of
from wclique.graphs.objects.given_weights import reweighted
from wclique.graphs.objects.networkx_graphs import core_of_networkx
from wclique.graphs.objects.recognizing import core_of_object
from wclique.graphs.weights import Weight, Weights

LOOPS = Option("loops", str, "", choices=("keep", "drop"))
_MODULUS = 200  # of the literature's rule for weights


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

    core: GraphCore  # the arrays that the package works on

    def __init__(
        self, edges: Any = (), *, weights: Any = None, weight: str | None = None, name: str = "", loops: str = "keep"
    ) -> None:
        self.core = core_of_object(edges, weights, weight, name)
        if LOOPS.check(loops) == "drop":
            self.core = without_loops(self).core

    @classmethod
    def from_networkx(cls, G: Any, weight: str | None = "weight", *, edge_weight: str | None = "weight") -> Graph:
        """Copy a networkx graph, keeping its labels. A node or edge without the attribute weighs 1."""
        return around(core_of_networkx(G, weight, edge_weight), cls)

    def to_networkx(self) -> Any:
        """A new networkx graph with the same labels, and the weights in the attribute "weight"."""
        import networkx as nx

        G = nx.Graph(name=self.name)
        G.add_nodes_from((label, {"weight": weight}) for label, weight in self.weights.items())
        if self.core.edge_weights is None:
            G.add_edges_from(self.edges)
        else:
            G.add_weighted_edges_from((u, v, weight) for (u, v), weight in self.edge_weights.items())
        G.add_edges_from((vertex, vertex) for vertex in self.loops)
        return G

    @property
    def name(self) -> str:
        return self.core.name

    @property
    def labels(self) -> Sequence[Label]:
        """The vertices, in input order."""
        return self.core.labels

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self.core.labels)

    @property
    def m(self) -> int:
        """The number of edges, without self-loops."""
        return len(self.core.adjacency.neighbors) // 2

    @property
    def density(self) -> float:
        """The share of pairs of vertices that are edges."""
        return 2 * self.m / (self.n * (self.n - 1)) if self.n > 1 else 0.0

    @property
    def weights(self) -> dict[Any, Weight]:
        """A new dict from vertex to weight."""
        return dict(zip(self.core.labels, self.core.weights.values(self.core.weights.units).tolist(), strict=True))

    @property
    def edges(self) -> list[tuple[Any, Any]]:
        """A new list with each edge once, without self-loops."""
        tails, heads, _ = self.core.edge_arrays()
        return [(self.core.labels[u], self.core.labels[v]) for u, v in zip(tails.tolist(), heads.tolist(), strict=True)]

    @property
    def loops(self) -> list[Any]:
        """A new list of the vertices that have a self-loop."""
        return [self.core.labels[v] for v in self.core.loops.tolist()]

    @property
    def edge_weights(self) -> dict[tuple[Any, Any], Weight]:
        """A new dict from edge to weight. Edges weigh 1 in a graph without edge weights."""
        weights = self.core.usable_edge_weights()
        values = weights.values(weights.units[self.core.edge_arrays()[2]])
        return dict(zip(self.edges, values.tolist(), strict=True))

    def weight(self, vertices: Iterable[Any]) -> Weight:
        """The exact total weight of a collection of vertices."""
        return self.core.weights.value(self.core.weights.units[np.unique(self.core.positions(vertices))].sum())

    def neighbors(self, vertex: Any) -> set[Any]:
        """The vertices adjacent to a vertex."""
        return {self.core.labels[u] for u in self.core.row(self.core.position(vertex)).tolist()}

    def has_edge(self, u: Any, v: Any) -> bool:
        """Whether two vertices are adjacent."""
        row = self.core.row(self.core.position(u))
        head = self.core.position(v)
        place = row.searchsorted(head)
        return bool(place < len(row) and row[place] == head)

    def subgraph(self, vertices: Iterable[Any]) -> Graph:
        """The graph on these vertices, which keep their input order."""
        return reordered(self, np.unique(self.core.positions(vertices)))

    def complement(self) -> Graph:
        """The graph with the same vertices and weights, and exactly the edges that this one lacks. It has no loops."""
        n = self.n
        entries = n * (n - 1) - 2 * self.m
        advice = "for a cover or an independent set, use mip or greedy-elimination, which need none"
        require_memory(4 * entries, f"the complement, with {entries // 2:,} edges,", advice)
        starts = np.arange(n + 1, dtype=np.int64) * (n - 1) - self.core.adjacency.starts
        neighbors = np.empty(entries, np.int32)
        for v in range(n):
            check_alarm()
            absent = np.ones(n, np.bool_)
            absent[self.core.row(v)] = False
            absent[v] = False
            neighbors[starts[v] : starts[v + 1]] = absent.nonzero()[0]
        return changed(
            without_loops(self),
            adjacency=Adjacency(starts, neighbors),
            name=f"complement of {self.name}" if self.name else "",
            edge_weights=None,
            edge_trouble=None,
        )

    def with_weights(self, weights: Any) -> Graph:
        """The same graph with other vertex weights.

        `weights` is a dict or Series with the vertices to change, an array for all, "unit", or "mod200": the rule that
        vertex i weighs (i mod 200) + 1. Whole-number labels are that i (plus one if they start from 0);
        other vertices are numbered from 1 in input order.
        """
        if weights is not None and not isinstance(weights, str):
            return around(reweighted(self.core, weights))
        if weights not in ("unit", "mod200"):
            raise InputError(f'weights must be "unit", "mod200" or a dict, not {quoted(weights)}')
        units = self.core.benchmark_numbers() % _MODULUS + 1 if weights == "mod200" else np.ones(self.n, np.int64)
        return changed(self, weights=Weights(units))

    def with_edge_weights(self, rule: str) -> Graph:
        """The same graph with edge weights "unit", or "mod200": edge ij weighs ((i + j) mod 200) + 1."""
        if not isinstance(rule, str) or rule not in ("unit", "mod200"):
            raise InputError(f'the rule must be "unit" or "mod200", not {quoted(rule)}')
        numbers = self.core.benchmark_numbers()
        sums = numbers[tails_of(self.core.adjacency)] + numbers[self.core.adjacency.neighbors]
        units = sums % _MODULUS + 1 if rule == "mod200" else np.ones_like(sums)
        return changed(self, edge_weights=Weights(units), edge_trouble=None)

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<Graph{name}: {self.n:,} vertices, {self.m:,} edges, density {self.density:.3g}>"


def graph_of(
    labels: Sequence[Label],
    tails: Array,
    heads: Array,
    weights: GivenWeights = None,
    edge_weights: GivenWeights = None,
    name: str = "",
) -> Graph:
    """From edges given as positions in `labels`."""
    return around(core_of(labels, tails, heads, weights, edge_weights, name))


def changed(graph: Graph, **fields: Any) -> Graph:
    """The graph with some fields of its core replaced."""
    return around(replace(graph.core, **fields))


def without_loops(graph: Graph) -> Graph:
    return changed(graph, loops=graph.core.loops[:0]) if len(graph.core.loops) else graph


def reordered(graph: Graph, kept: Array) -> Graph:
    """The subgraph on the positions `kept`, in that order."""
    core = graph.core
    adjacency, places = renumbered(core.adjacency, kept.astype(np.int64), core.edge_weights is not None)
    return changed(
        graph,
        labels=tuple(core.labels[v] for v in kept.tolist()),
        adjacency=adjacency,
        weights=core.weights.take(kept),
        edge_weights=core.edge_weights and core.edge_weights.take(places),
        loops=np.flatnonzero(np.isin(kept, core.loops)) if len(core.loops) else core.loops,
    )


def around(core: GraphCore, kind: type[Graph] = Graph) -> Graph:
    graph = kind.__new__(kind)
    graph.core = core
    return graph
