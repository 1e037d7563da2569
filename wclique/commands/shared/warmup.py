"""What there is to compile, as steps that fill numba's cache by running everything once on tiny graphs."""

import io
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from wclique import colorings, examples, generators, views
from wclique.files.reading import read
from wclique.graphs.graph import Graph, reordered
from wclique.solver.estimate import estimate
from wclique.solver.method import Method
from wclique.solver.methods.auto.cliques.class_order import large_classes_first
from wclique.solver.parts.bit_matrix import bit_matrix
from wclique.solver.registry import METHODS, methods
from wclique.solver.solve import solve
from wclique.solver.solve_all import solve_all

_HEAVIEST = (9, 2**8, 2**16, 2**32)  # each width of table entry has its own machine code


class Step(NamedTuple):
    title: str
    run: Callable[[], None]


def first_lesson() -> list[Step]:
    return [
        Step("the search of the first lesson", _otclique),
        Step("its pictures", _pictures),
        Step("the time that it has left", _forecast),
    ]


def the_rest() -> list[Step]:
    """The default method is last, because the early lessons are about the others."""
    steps = [Step("reading files", _reading), Step("tables for heavy weights", _wide_tables)]
    steps += [Step(method.name, partial(_method, method)) for method in methods() if method.name != "auto"]
    return [
        *steps,
        Step("fractional colorings", _colorings),
        Step("auto", _auto),
        Step("its reductions", _reductions),
        Step("listing and estimating", _questions),
    ]


def _otclique() -> None:
    solve(examples.by_hand(), method="otclique", trace=True)
    solve(examples.by_hand(), method="otclique", trace=True, node_limit=1)  # for the bounds of a running search
    solve(examples.by_hand(), method="carraghan-pardalos", ordering="input", trace=True)


def _pictures() -> None:
    views.ordering(solve(examples.by_hand(), method="otclique")).png()  # builds matplotlib's font cache


def _forecast() -> None:
    """The explorer guesses c[] by local searches on parts of the graph."""
    solve(reordered(examples.by_hand(), np.arange(5)), method="mnts", moves=9)


def _reading() -> None:
    read(io.BytesIO(b"p edge 2 1\ne 1 2\n"))


def _colorings() -> None:
    colorings.wfcp(examples.by_hand())


def _wide_tables() -> None:
    for graph in _graphs_of_each_width():
        solve(graph, method="otclique", node_limit=1)


def _method(method: Method) -> None:
    graph = examples.by_hand() if method.weighted else examples.by_hand().with_weights("unit")
    for problem in method.problems:
        solve(graph, method=method.name, problem=problem, time_limit=0.02)
    if method.name in ("auto", "mip"):  # their choices need other arguments, or other packages
        return
    for option in method.options:
        for choice in option.choices:
            chosen: dict[str, Any] = {"problem": method.problems[0], option.name: choice}
            solve(graph, method=method.name, node_limit=9, **chosen)


def _auto() -> None:
    auto = METHODS["auto"]
    _method(auto)
    (paths,) = [option.choices for option in auto.options if option.name == "path"]
    for path in paths:
        solve(examples.by_hand(), path=path)
        solve(examples.by_hand(), path=path, node_limit=1)
    views.node_bound(solve(generators.random(14, 0.7, weights=(1, 1), seed=35), method="auto", trace=True))
    solve(generators.random(70, 0.9).with_edge_weights("mod200"), problem="edge-clique")  # which outlasts its probe
    large_classes_first(bit_matrix(examples.by_hand(), np.arange(examples.by_hand().n)))
    for graph in _graphs_of_each_width():
        solve(graph, path="tables", threads=2)


def _reductions() -> None:
    """The rules leave so much of this graph that it is branched on."""
    solve(generators.random(400, 0.02), problem="independent-set", node_limit=20)


def _questions() -> None:
    solve_all(generators.random(100, 0.8), top=2)  # which lasts until its local search
    endless = generators.random(300, 0.9, weights=(1, 1))
    estimate(endless, method="carraghan-pardalos", budget=0.05)
    estimate(endless.with_edge_weights("mod200"), problem="edge-clique", method="ewclique", budget=0.05)


def _graphs_of_each_width() -> list[Graph]:
    return [examples.by_hand().with_weights({9: heaviest}) for heaviest in _HEAVIEST]
