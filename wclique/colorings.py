"""Colorings as bounds on the heaviest clique (Balas and Xue, 1996), from the code that `balas-xue` runs.

SCH, DSATUR and FCP ignore the weights and cover each vertex once. WICH and WFCP cover each by its weight.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from typing import Any

import numpy as np

from wclique._base.parameters import Option, whole
from wclique.algorithms.balas_xue import classes_per_vertex
from wclique.algorithms.kernels.coloring import first_round, may_go_on, new_palette, next_round
from wclique.errors import InputError
from wclique.graphs.graph import Graph
from wclique.graphs.objects import as_graph
from wclique.search.bitsets import bit_matrix, members_of, words_for

__all__ = ["Coloring", "dsatur", "fcp", "optimal_fractional", "sch", "wfcp", "wich"]
_MAX_INDEPENDENT_SETS = 50_000


@dataclass(frozen=True, repr=False)
class Coloring:
    """Independent sets with weights, such that the sets around each vertex weigh at least as much as it does.

    Attributes
    ----------
    graph : Graph
        With the weights that are covered.
    classes : tuple of tuples of vertices
    weights : tuple of Fraction
    iterations : tuple of Coloring
        For FCP and WFCP, the coloring after each iteration; the last is this one.
    """

    graph: Graph
    classes: tuple[tuple[Any, ...], ...]
    weights: tuple[Fraction, ...]
    iterations: tuple["Coloring", ...] = ()

    @property
    def value(self) -> Fraction:
        """The total weight of the classes. No clique weighs more."""
        return sum(self.weights, Fraction(0))

    def __repr__(self) -> str:
        return f"<Coloring of value {float(self.value):.6g}, with {len(self.classes)} classes>"


def sch(graph: Any) -> Coloring:
    """The simple coloring heuristic: fill one class at a time, by falling degree."""
    return _rounds(as_graph(graph).with_weights("unit"), False, 0)[0]


def dsatur(graph: Any) -> Coloring:
    """Brélaz's heuristic: color next the vertex whose neighbors have the most colors."""
    return _rounds(as_graph(graph).with_weights("unit"), True, 0)[0]


def wich(graph: Any) -> Coloring:
    """The weighted integer coloring heuristic, which may spread a vertex over several classes."""
    return _rounds(as_graph(graph), False, 0)[0]


def fcp(graph: Any, *, over: str = "dsatur", max_classes: int | None = None) -> Coloring:
    """The fractional coloring procedure, over "sch" or "dsatur".

    It stops when an iteration makes the bound worse, or there are more than `max_classes`: by default n.

    Examples
    --------
    >>> import networkx as nx
    >>> [float(each.value) for each in fcp(nx.cycle_graph(5)).iterations[:2]]
    [3.0, 2.5]
    """
    Option("over", str, "", choices=("sch", "dsatur")).check(over)
    return _fractional(as_graph(graph).with_weights("unit"), over == "dsatur", max_classes, classes_per_vertex(True))


def wfcp(graph: Any, *, max_classes: int | None = None) -> Coloring:
    """The weighted fractional coloring procedure, over WICH. `max_classes` is 4n by default."""
    return _fractional(as_graph(graph), False, max_classes, classes_per_vertex(False))


def optimal_fractional(graph: Any) -> Coloring:
    """The best weighted fractional coloring of a small graph, from HiGHS on the linear program.

    It has a variable for each maximal independent set, and refuses a graph with over 50,000 of them.
    """
    import networkx as nx
    from scipy.optimize import linprog

    graph = as_graph(graph)
    sets = list(islice(nx.find_cliques(graph.complement().to_networkx()), _MAX_INDEPENDENT_SETS + 1))
    if len(sets) > _MAX_INDEPENDENT_SETS:
        raise InputError(f"the graph has over {_MAX_INDEPENDENT_SETS:,} maximal independent sets; use wfcp")
    if not sets:
        return Coloring(graph, (), ())
    holds = np.array([[v in members for members in sets] for v in graph.labels], float)
    solution = linprog(np.ones(len(sets)), A_ub=-holds, b_ub=[-weight for weight in graph.weights.values()])
    weights = [Fraction(y).limit_denominator(10**6) for y in solution.x]
    used = [number for number, y in enumerate(weights) if y > 0]
    classes = tuple(tuple(v for v in graph.labels if v in sets[number]) for number in used)
    return Coloring(graph, classes, tuple(weights[number] for number in used))


def _fractional(graph: Graph, by_saturation: bool, max_classes: int | None, per_vertex: int) -> Coloring:
    most = per_vertex * graph.n if max_classes is None else whole("max_classes", max_classes, 0, 10**6)
    rounds = _rounds(graph, by_saturation, most)
    return replace(rounds[-1], iterations=tuple(rounds))


def _rounds(graph: Graph, by_saturation: bool, max_classes: int) -> list[Coloring]:
    n = graph.n
    vertices = np.arange(n)
    matrix = bit_matrix(graph, vertices, 16 * (max_classes + 2 * n) * words_for(n))
    palette = new_palette(n, max_classes)
    w = np.maximum(graph.w, 0)

    def snapshot() -> Coloring:
        count = palette.counts.classes
        shares = int(palette.counts.rounds) * 10**graph.exact_weights.decimals
        classes = tuple(tuple(graph.labels[v] for v in members_of(bits).tolist()) for bits in palette.members[:count])
        return Coloring(graph, classes, tuple(Fraction(y, shares) for y in palette.y[:count].tolist()))

    first_round(matrix, w, vertices, palette, by_saturation)
    rounds = [snapshot()]
    while may_go_on(palette, max_classes) and next_round(matrix, w, vertices, palette, by_saturation):
        rounds.append(snapshot())
    return rounds
