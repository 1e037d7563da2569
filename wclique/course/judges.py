"""The rules for a function with a model, and for a bound or an order, which also runs inside the real search."""

from collections.abc import Iterable, Iterator
from copy import deepcopy
from decimal import Decimal
from functools import lru_cache
from math import inf
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numba.extending import is_jitted

from wclique import generators, views
from wclique.algorithms.kernels.python_bound import Caller, Shape, Unanswered, shape_of, source_of
from wclique.course.exercise import (
    ROUNDING,
    Exercise,
    Function,
    Wrong,
    agrees,
    heaviest_clique,
    number_from,
    small_graphs,
    vertices_from,
)
from wclique.course.runner import listed
from wclique.errors import InputError, InvalidBound, quoted
from wclique.graphs.graph import Graph
from wclique.search.orderings import as_given
from wclique.search.plan import Plan
from wclique.search.result import Result
from wclique.search.solve import solve
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.words import number

_NODE_LIMIT = 2_000_000  # so that a very bad order still gets its answer
NODE_BUDGET = 20_000
RIVALS = ("carraghan-pardalos", "ostergard", "kumlander", "vctable", "otclique")
HOST = "ostergard"
_WIDE = ((70, 0.3), (130, 0.1))  # vertices and density: a bit set then has two words, and three
_GRAPHS_WHEN_COMPILED = 40


class _Case(NamedTuple):
    said: float
    best: Result
    candidates: list[Any]
    graph: Graph


def agrees_with(model: Function, cases: Function = lambda graph: [(graph,)]) -> Exercise:
    """The rule that a function returns what `model` does. `cases(graph)` lists the tuples of arguments to try.

    Numbers may differ by rounding. Where the model returns a set, the order is free.
    """

    def adapt(answer: Function) -> Function:
        if answer is model:  # in a student's notebook, that name is the student's function
            raise InputError("an answer always agrees with itself; write the model as a function of its own")
        return answer

    def judge(function: Function, graph: Graph) -> None:
        for case in cases(graph):
            right, said = (each(*deepcopy(case, {id(graph): graph})) for each in (model, function))
            if not _same(said, right):
                raise Wrong(f"Given {listed(case)} you return {quoted(said)}, but {quoted(right)} is right.")

    return Exercise(judge, adapt=adapt)


def _same(said: Any, right: Any) -> bool:
    said, right = (each.tolist() if isinstance(each, np.ndarray | np.generic) else each for each in (said, right))
    if isinstance(right, float) or (isinstance(said, float) and isinstance(right, Real)):
        return agrees(said, float(right))
    if any(isinstance(each, str) or not isinstance(each, Iterable) for each in (said, right)):
        return bool(said == right)
    if isinstance(right, dict):
        return isinstance(said, dict) and said.keys() == right.keys() and all(_same(said[k], right[k]) for k in right)
    said = list(said)
    right_ones = list(right)
    if isinstance(right, set | frozenset):
        return len(said) == len(right) and all(each in said for each in right)
    return len(said) == len(right_ones) and all(map(_same, said, right_ones))


def judge_validity(bound: Function, graph: Graph) -> None:
    for candidates in _candidate_sets(graph):
        said = number_from(bound(graph, list(candidates)))
        best = heaviest_clique(graph, candidates)
        if said < best.weight * (1 - ROUNDING):
            raise Wrong(
                f"For the candidates {candidates} your bound says {number(said)}, but the marked clique "
                f"weighs {best.weight}. The search would prune it and could miss the optimum.",
                best.vertices,
            )


def valid_bound(slack: float = inf, method: str = "carraghan-pardalos") -> Exercise:
    """The rule that `bound(graph, candidates)` is valid, and in total at most `slack` times the optimum."""

    def finish(bound: Function) -> tuple[str, Picture]:
        cases = [
            _Case(number_from(bound(graph, list(candidates))), heaviest_clique(graph, candidates), candidates, graph)
            for graph in small_graphs()
            for candidates in _candidate_sets(graph)
        ]
        ratio = sum(case.said for case in cases) / sum(case.best.weight for case in cases)
        if ratio > slack:
            said, best, candidates, graph = next(case for case in cases if case.said > slack * case.best.weight)
            raise Wrong(
                f"Your bound is valid but loose: over the small test graphs it is {ratio:.3g} times the optimum, "
                f"and the goal is {slack}. For the candidates {candidates} it says {number(said)}, yet the heaviest "
                f"clique among them, which is marked, weighs {best.weight}.",
                best.vertices,
                graph,
            )
        praise, picture = race(method, "bound", bound=lambda *given: number_from(bound(*given)))
        return f"In total it is {ratio:.3g} times the optimum. {praise}", picture

    return Exercise(judge_validity, finish)


def _candidate_sets(graph: Graph) -> Iterator[list[Any]]:
    labels = list(graph.labels)
    yield labels
    if graph.n > 1:
        yield labels[:0:-1]  # backward, without the first
    if graph.n > 3:
        yield labels[::2]


# The judge of every exercise that asks for an order of the vertices.


def good_order(method: str, slack: float) -> Exercise:
    """The rule that `ordering(graph)` lists v_1..v_n so that `method` tries at most `slack` times its children."""

    def order_of(ordering: Function, graph: Graph) -> list[Any]:
        order = vertices_from(ordering(graph), graph)
        if missing := [v for v in graph.labels if v not in order]:
            raise Wrong(f"Your order {order} leaves out the marked vertices.", missing)
        return order

    def children(ordering: Function, graph: Graph) -> tuple[int, int]:
        yours = solve(graph, method=method, ordering=order_of(ordering, graph), node_limit=_NODE_LIMIT)
        return yours.children, solve(graph, method=method).children

    def judge(ordering: Function, graph: Graph) -> None:
        order_of(ordering, graph)

    def finish(ordering: Function) -> tuple[str, Picture]:
        counts = [children(ordering, generators.random(70, 0.7, seed=seed)) for seed in range(10)]
        ratio = sum(yours for yours, _ in counts) / sum(usual for _, usual in counts)
        if ratio > slack:
            message = f"On ten graphs {method} tries {ratio:.3g} times its usual children, and the goal is {slack}."
            for graph in small_graphs():
                yours, usual = children(ordering, graph)
                if yours > slack * usual:
                    order = order_of(ordering, graph)
                    here = f" Here {order} branches first on the marked vertex, and tries {yours} against {usual}."
                    raise Wrong(message + here, order[-1:], graph)
            raise Wrong(message)
        praise, picture = race(method, "order", ordering=lambda graph: order_of(ordering, graph))
        return f"On ten graphs it tries {ratio:.3g} times the children of the usual order. {praise}", picture

    return Exercise(judge, finish)


# A learner's bound or order inside the real search, beside the published methods.


def race(method: str, part: str, **yours: Any) -> tuple[str, Picture]:
    """`part` names what the learner wrote, and `yours` hands it to `solve`."""
    graph = generators.random(40, 0.6, seed=1)
    try:
        own = solve(graph, method=method, node_limit=NODE_BUDGET, progress=False, **yours)
    except InvalidBound as error:
        raise Wrong(f"Inside the search, {error}.", error.witness, graph) from None
    rivals = {name: solve(graph, method=name) for name in RIVALS}
    best = rivals["otclique"]
    if own.optimal and own.weight != best.weight:
        raise Wrong(
            f"Inside the search your {part} finds {own.weight}, but the marked clique weighs {best.weight}.",
            best.vertices,
            graph,
        )
    runs = {f"{method} with your {part}": own} | rivals
    picture = views.ranking(
        {name: run.children for name, run in runs.items()},
        x="children tried",
        title=f"Your {part} in the real search, on 40 vertices at density 0.6",
        highlight=next(iter(runs)),
    )
    counts = ", ".join(f"{name} {run.search_nodes:,}" for name, run in rivals.items())
    nodes = f"{own.search_nodes:,}" if own.optimal else f"over {own.search_nodes:,}"
    return f"In the real search it takes {nodes} nodes ({counts}).", picture


# Checking a bound of one's own invention, in any of its forms: first as plain Python, and then inside the search.


def any_bound(share: float | None = None) -> Exercise:
    """It must be valid, and with `share` leave at most that share of the children that the total weight leaves."""

    def then(bound: Function) -> tuple[str, Picture]:
        _search_with(bound)
        if share is not None:
            _check_gain(bound, share)
        praise, picture = race(HOST, "bound", bound=bound)
        return f"No counterexample was found, which is not yet a proof. {praise}", picture

    return Exercise(judge_validity, adapt=_on_labels, then=then)


def _on_labels(bound: Function) -> Function:
    """As `bound(graph, candidates)`, and uncompiled, so that an error has a line and an endless loop can be stopped."""
    try:
        shape = shape_of(bound)
    except InputError as error:
        raise Wrong(_sentence(error)) from None
    if shape is Shape.LABELS:
        return bound

    @lru_cache(1)
    def caller_for(graph: Graph) -> Caller:
        return Caller(source_of(bound), Plan(graph, as_given(graph)))

    def ask(graph: Graph, candidates: list[Any]) -> Any:
        try:
            units = caller_for(graph).ask(sorted(graph.positions(candidates).tolist()))
        except Unanswered:
            return ...
        except InputError as error:
            raise Wrong(_sentence(error)) from None
        return (float(units) if isinstance(units, Decimal) else units) / 10**graph.exact_weights.decimals

    return ask


def _search_with(bound: Function) -> None:
    """The search asks about other sets than the judge did, and numbers the vertices in its own order."""
    for graph in _searched_graphs(is_jitted(bound)):
        try:
            result = solve(graph, method=HOST, bound=bound, node_limit=NODE_BUDGET, progress=False)
        except InvalidBound as error:
            raise Wrong(f"Inside the search, {error}.", error.witness, graph) from None
        except InputError as error:
            raise Wrong(_sentence(error)) from None
        except Exception as error:  # a plain bound's own
            raise Wrong(f"Inside the search your bound raised {type(error).__name__}: {error}.") from None
        best = heaviest_clique(graph)
        if result.optimal and result.weight != best.weight:
            message = f"With your bound the search finds {result.weight}, but the marked clique weighs {best.weight}."
            raise Wrong(message, best.vertices, graph)


def _searched_graphs(compiled: bool) -> Iterator[Graph]:
    if compiled:
        for seed in range(_GRAPHS_WHEN_COMPILED):
            yield generators.random(8 + seed, (0.4, 0.6, 0.8)[seed % 3], weights=(1, 9), seed=seed)
    for n, density in _WIDE:
        yield generators.random(n, density, weights=(1, 9))


def _check_gain(bound: Function, share: float) -> None:
    graphs = [generators.random(30, 0.7, seed=seed) for seed in range(3)]
    yours = sum(solve(graph, method=HOST, bound=bound, node_limit=NODE_BUDGET).children for graph in graphs)
    usual = sum(solve(graph, method=HOST).children for graph in graphs)
    if yours > share * usual:
        raise Wrong(
            f"No counterexample was found, but with your bound {HOST} tries {yours / usual:.3g} times the children "
            f"that it tries with the candidates' total weight. The goal is {share}."
        )


def _sentence(error: Exception) -> str:
    text = str(error)
    return f"{text[0].upper()}{text[1:]}{'' if text.endswith('?') else '.'}"
