"""Checking a bound of one's own invention, in any of its forms: first as plain Python, and then inside the search."""

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import Any

from numba.extending import is_jitted

from wclique import generators
from wclique.algorithms.kernels.python_bound import Caller, Shape, Unanswered, shape_of, source_of
from wclique.course.checking.bounds import judge_validity
from wclique.course.checking.cases import heaviest_clique
from wclique.course.checking.exercise import Exercise, Function, Wrong
from wclique.course.checking.race import NODE_BUDGET, race
from wclique.errors import InputError, InvalidBound
from wclique.graphs.graph import Graph
from wclique.search.orderings import as_given
from wclique.search.plan import Plan
from wclique.search.solve import solve
from wclique.views.toolkit.picture import Picture

HOST = "ostergard"
_WIDE = ((70, 0.3), (130, 0.1))  # vertices and density: a bit set then has two words, and three
_GRAPHS_WHEN_COMPILED = 40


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
