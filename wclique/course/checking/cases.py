"""The graphs and cliques on which answers are tried."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, product
from random import Random
from typing import Any

from wclique import generators
from wclique.graphs.graph import Graph
from wclique.search.result import Result
from wclique.search.solve import solve

_LARGER = ((20, 0.9, 100), (24, 0.5, 10**6), (32, 1, 100), (40, 0.2, 9))  # vertices, density and heaviest weight


@cache
def small_graphs() -> tuple[Graph, ...]:
    """The exercises' goals, such as how tight a bound must be, are measured on these."""
    cases = product(range(1, 10), (0.25, 0.5, 0.7, 0.9), (1, 4, 9))
    return tuple(generators.random(n, d, weights=(1, top), seed=seed) for seed, (n, d, top) in enumerate(cases))


@cache
def trial_graphs() -> tuple[Graph, ...]:
    """On these an answer must be right: the small ones, and then others with other labels, sizes and weights."""
    varied = [
        _relabeled(generators.random(n, density, weights=(1, top), seed=seed), with_text=seed % 2 == 1)
        for seed, (n, density, top) in enumerate([*product((3, 6, 10, 14), (0.3, 0.7, 1), (3, 50, 10**4)), *_LARGER])
    ]
    in_quarters = [graph.with_weights({v: w / 4 for v, w in graph.weights.items()}) for graph in varied[:24:3]]
    return (*small_graphs(), *varied, *in_quarters)


def _relabeled(graph: Graph, with_text: bool) -> Graph:
    """The labels are then in no order, and say nothing of a vertex's place."""
    numbers = Random(graph.n).sample(range(100), graph.n)
    names: list[Any] = [f"x{number}" for number in numbers] if with_text else numbers
    return renamed(graph, names)


def renamed(graph: Graph, names: Iterable[Any]) -> Graph:
    name = dict(zip(graph.labels, names, strict=True))
    return Graph([(name[u], name[v]) for u, v in graph.edges], weights={name[v]: w for v, w in graph.weights.items()})


def shuffled(graph: Graph) -> list[Any]:
    """Its vertices, in the same arbitrary order every time."""
    return Random(graph.n).sample(graph.labels, graph.n)


def at_most(graph: Graph, n: int) -> Graph:
    return graph if graph.n <= n else graph.subgraph(graph.labels[:n])


def heaviest_clique(graph: Graph, among: Any = None) -> Result:
    return solve(graph if among is None else graph.subgraph(among), method="otclique", l=4)


def greedy_cliques(graph: Graph) -> Iterator[list[Any]]:
    """The prefixes of two greedy cliques."""
    for labels in (graph.labels, graph.labels[::-1]):
        clique: list[Any] = []
        for v in labels:
            if graph.neighbors(v).issuperset(clique):
                clique.append(v)
                yield list(clique)


def missing_edge(graph: Graph, vertices: Any) -> tuple[Any, Any] | None:
    return next((pair for pair in combinations(vertices, 2) if not graph.has_edge(*pair)), None)
