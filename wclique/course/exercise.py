"""What an exercise is: its judge, the graphs that it is tried on, and the feedback that a learner gets."""

import base64
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from html import escape
from itertools import combinations, product
from math import isclose, isnan
from numbers import Real
from random import Random
from typing import Any

from wclique import generators
from wclique.errors import quoted
from wclique.graphs.graph import Graph
from wclique.search.result import Result
from wclique.search.solve import solve
from wclique.views.toolkit.picture import Picture

Function = Callable[..., Any]
_HEADINGS = {"passed": ("✓ Right.", "#009E73"), "wrong": ("✗ Not yet.", "#D55E00")}
_YOUR_TURN = ("Your turn.", "#767676")
ROUNDING = 1e-9  # the share by which a sum of floats may miss an exact weight
TOLERANCE = 1e-6  # for a share or a mean
_LARGER = ((20, 0.9, 100), (24, 0.5, 10**6), (32, 1, 100), (40, 0.2, 9))  # vertices, density and heaviest weight


@dataclass(frozen=True)
class Exercise:
    """The rule that makes an answer right.

    `judge(function, graph)` tries the function on one graph, and raises `Wrong` if it fails. It gets every trial graph,
    and then ever simpler ones. `finish(function)` has the last word, and returns praise and a picture or None.

    Where answers come in several forms, `adapt` makes the function for those two, and `then` gets the answer itself.
    `patience` multiplies the time that one call may take, where a right answer has real work to do.
    """

    judge: Callable[[Function, Graph], None] | None = None
    finish: Callable[[Function], tuple[str, Picture | None]] | None = None
    adapt: Callable[[Function], Function] | None = None
    then: Callable[[Function], tuple[str, Picture | None]] | None = None
    patience: int = 1


class Wrong(Exception):
    """Raised by a judge. `marked` are the vertices to highlight on the counterexample.

    `draw` makes a picture to show in its place.
    """

    def __init__(
        self,
        message: str,
        marked: Iterable[Any] = (),
        graph: Graph | None = None,
        draw: Callable[[], Picture] | None = None,
    ) -> None:
        super().__init__(message)
        self.marked = list(marked)
        self.graph = graph
        self.draw = draw


# What a checker answers.


@dataclass(frozen=True, repr=False)
class Feedback:
    """A checker's answer. It shows itself in a notebook.

    Attributes
    ----------
    exercise : str
    status : "passed", "wrong" or "not attempted"
    message : str
    counterexample : Graph or None
        The smallest graph that the checker found the answer to fail on.
    picture : Picture or None
    """

    exercise: str
    status: str
    message: str
    counterexample: Graph | None = None
    picture: Picture | None = None

    @property
    def passed(self) -> bool:
        """Whether the answer is right."""
        return self.status == "passed"

    def __repr__(self) -> str:
        return f"{self.exercise}: {self.status}. {self.message}"

    def _repr_html_(self) -> str:
        heading, color = _HEADINGS.get(self.status, _YOUR_TURN)
        html = f'<p style="border-left: 5px solid {color}; padding-left: 8px; white-space: pre-wrap">'
        html += f"<b>{heading}</b> {escape(self.message)}</p>"
        return html + (as_html(self.picture) if self.picture else "")


def as_html(picture: Picture) -> str:
    return f'<img alt="{escape(picture.alt)}" src="data:image/png;base64,{base64.b64encode(picture.png()).decode()}">'


# From what a learner's function returned to a number or a list, or else to a plain complaint.


def number_from(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or isnan(value):
        raise Wrong(f"Your function should return a number, but it returned {quoted(value)}.")
    return value  # type: ignore[return-value]


def agrees(value: Any, right: float) -> bool:
    return isclose(number_from(value), right, rel_tol=ROUNDING)


def list_from(value: Any, length: int, what: str) -> list[Any]:
    if not hasattr(value, "__len__") or isinstance(value, str | dict | set):
        raise Wrong(f"Your function should return a list of {what}, but it returned {quoted(value)}.")
    if len(value) != length:
        raise Wrong(f"Your list should have {length} {what} here, but it has {len(value)}.")
    return list(value)


def vertices_from(value: Any, graph: Graph) -> list[Any]:
    if isinstance(value, str | dict) or not isinstance(value, Iterable):
        raise Wrong(f"Your function should return a list of vertices, but it returned {quoted(value)}.")
    vertices = list(value)
    for v in vertices:
        if v not in list(graph.labels):
            raise Wrong(f"Your answer contains {quoted(v)}, which is not a vertex of this graph.")
        if vertices.count(v) > 1:
            raise Wrong(f"Your answer has vertex {v} more than once.", [v])
    return vertices


# The graphs and cliques on which answers are tried.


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
    return _heaviest_clique(graph, None if among is None else frozenset(among))


@lru_cache(2000)  # a whole class is graded on the same graphs
def _heaviest_clique(graph: Graph, among: frozenset[Any] | None) -> Result:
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
