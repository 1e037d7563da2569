"""The exercises of lessons 6 to 10: other bounds, and other problems."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import ceil, exp, inf, log
from typing import Any

import numpy as np

from wclique import colorings, generators
from wclique.algorithms.kernels.blocks import FixedPlan
from wclique.course.exercise import (
    ROUNDING,
    TOLERANCE,
    Exercise,
    Function,
    Wrong,
    agrees,
    at_most,
    greedy_cliques,
    heaviest_clique,
    number_from,
    small_graphs,
    vertices_from,
)
from wclique.course.judges import valid_bound
from wclique.errors import InputError, quoted
from wclique.graphs.graph import Graph
from wclique.search.problems import verify
from wclique.search.solve import solve

_MOST_LOSS = 2  # times the cost of the best choice
_STEP = Fraction(1, 64)  # class weights are multiples of it, so that sums of floats are exact too
_SLACK = 1.7  # in total, the bound may be this many times the optimum


def _mean_ratio(function: Function) -> tuple[str, None]:
    for ours, theirs in (([2, 1], [1, 2]), ([1, 8], [1, 2]), ([3, 50, 700], [6, 10, 70])):
        said = number_from(function(list(ours), list(theirs)))
        expected = exp(sum(log(a / b) for a, b in zip(ours, theirs, strict=True)) / len(ours))
        if abs(said - expected) > TOLERANCE:
            raise Wrong(f"For {ours} against {theirs} you say {said:.4g}, but the geometric mean is {expected:.4g}.")
    return "Swapping the two lists gives the reciprocal, as a fair comparison must.", None


def _pick_method(function: Function) -> tuple[str, None]:
    names = ("ostergard", "kumlander", "vctable", "otclique")
    ratios = []
    for n, density in ((12, 0.5), (25, 0.3), (25, 0.8), (80, 0.9), (120, 0.7), (200, 0.5), (400, 0.3)):
        if (said := function(n, density)) not in names:
            raise Wrong(f"Your function should return one of {', '.join(names)}, but it returned {quoted(said)}.")
        costs = {name: sum(_cost(n, density, seed, name) for seed in range(3)) for name in names}
        best = min(costs, key=lambda name: costs[name])
        ratios.append(costs[said] / costs[best])
        if ratios[-1] > _MOST_LOSS:
            raise Wrong(f"At n = {n} and density {density} your {said} costs {ratios[-1]:.1f} times as much as {best}.")
    return f"At worst your choice costs {max(ratios):.2f} times the best.", None


@cache
def _cost(n: int, density: float, seed: int, method: str) -> float:
    """Children, plus a tenth for each table entry: counts, so that the verdict is the same on every machine."""
    graph = generators.random(n, density, seed=seed)
    if method not in ("vctable", "otclique"):
        return solve(graph, method=method).children
    result = solve(graph, method=method, l=14)
    assert isinstance(result.plan, FixedPlan)
    entries = sum(2 ** len(block) for block in result.plan.blocks)
    return result.children + entries / 10


LESSON_6 = {
    "mean-ratio": Exercise(finish=_mean_ratio),
    "pick-method": Exercise(finish=_pick_method),
}


# Lesson 7


def _branch_on(function: Function, graph: Graph) -> None:
    graph = graph.with_weights("unit")
    classes = [list(members) for members in colorings.sch(graph).classes]
    for gap in range(len(classes) + 1):
        chosen = vertices_from(function(graph, [list(members) for members in classes], gap), graph)
        rest = heaviest_clique(graph, set(graph.labels) - set(chosen))
        sizes = sorted(map(len, classes), reverse=True)
        enough = sum(sizes[gap:])  # all but the `gap` largest classes
        given = f"With the classes {classes} and a gap of {gap} you branch on {chosen}"
        if rest.weight > gap:
            raise Wrong(
                f"{given}, but the marked clique is larger than the gap and contains none of your vertices.",
                rest.vertices,
                graph,
            )
        if len(chosen) > max(enough, sum(map(len, classes[gap:]))):
            raise Wrong(f"{given}, but {enough} vertices are enough.", chosen, graph)


LESSON_7 = {
    "branch-on": Exercise(judge=_branch_on),
    "longest-path": valid_bound(slack=1.25),
}


# Lesson 8


def _cover_value(function: Function, graph: Graph) -> None:
    graph = at_most(graph, 10)
    for classes, weights in _certificates(graph):
        flaw = _flaw(graph, classes, weights)
        said = number_from(function(graph, [list(members) for members in classes], list(weights)))
        given = f"{classes} with the weights {', '.join(map(str, weights))}"
        if flaw and said != inf:
            raise Wrong(f"For {given} you say {said}, but this is not a coloring: {flaw}.")
        if not flaw and not agrees(said, float(sum(weights))):
            raise Wrong(f"{given} is a coloring of value {sum(weights)}, but you say {said}.")


def _certificates(graph: Graph) -> Iterator[tuple[list[list[Any]], list[Fraction]]]:
    """A tight coloring, a wasteful one, and each way to spoil the first in a single place."""
    coloring = colorings.wfcp(graph)
    classes = [list(members) for members in coloring.classes]
    weights = [ceil(y / _STEP) * _STEP for y in coloring.weights]
    yield classes, weights
    yield classes, [y + Fraction(1, 2) for y in weights]
    for place, members in enumerate(classes):
        yield classes, [*weights[:place], weights[place] - _STEP, *weights[place + 1 :]]
        outsider = next((v for v in graph.labels if graph.neighbors(v) & set(members[-1:])), None)
        if outsider is not None:
            yield [*classes[:place], [*members[::-1], outsider], *classes[place + 1 :]], weights
    for v in graph.labels:
        yield [[u for u in members if u != v] for members in classes], weights


def _flaw(graph: Graph, classes: list[list[Any]], weights: list[Fraction]) -> str:
    for members in classes:
        if any(graph.neighbors(v) & set(members) for v in members):
            return f"the class {members} holds an edge"
    for v, weight in graph.weights.items():
        if sum(y for members, y in zip(classes, weights, strict=True) if v in members) < weight:
            return f"vertex {v} is not fully covered"
    return ""


LESSON_8 = {
    "cover-value": Exercise(judge=_cover_value),
    "split-bound": valid_bound(slack=1.025),
}


# Lesson 9


def _timetable(function: Function) -> tuple[str, None]:
    rng = np.random.default_rng(0)
    for count in np.repeat([2, 3, 5, 9], 20).tolist():
        starts = rng.integers(9, 16, count).tolist()
        talks = {
            name: (start, start + int(rng.integers(1, 4))) for name, start in zip("ABCDEFGHI", starts, strict=False)
        }
        answer = function(dict(talks))
        try:
            graph = Graph([edge for edge in answer if edge[0] != edge[-1]], weights=dict.fromkeys(talks, 1))
        except (InputError, TypeError, LookupError):
            graph = Graph()
        if set(graph.labels) != set(talks) or isinstance(answer, str) or any(len(edge) != 2 for edge in answer):
            raise Wrong(f"Your function should return a list of pairs of talks, but it returned {quoted(answer)}.")
        for a, b in combinations(talks, 2):
            fits = talks[a][1] <= talks[b][0] or talks[b][1] <= talks[a][0]
            if fits != graph.has_edge(a, b):
                why = "one can attend both, but you have no edge" if fits else "they overlap, but you have an edge"
                raise Wrong(f"{a} runs {talks[a]} and {b} runs {talks[b]}: {why}.", [a, b], graph.subgraph([a, b]))
    return f"In the last program, the search on your graph picks {', '.join(solve(graph).vertices)}.", None


def _cover_from_clique(function: Function, graph: Graph) -> None:
    cover = vertices_from(function(graph), graph)
    best = solve(graph, problem="cover")
    try:
        weight = verify(graph, cover, problem="cover")
    except InputError as error:
        raise Wrong(f"Your answer {cover} is {error}.", cover) from None
    if weight > best.weight:
        raise Wrong(f"Your cover {cover} weighs {weight}, but the lightest weighs {best.weight}.", best.vertices)


LESSON_9 = {
    "timetable": Exercise(finish=_timetable),
    "cover-from-clique": Exercise(judge=_cover_from_clique),
}


# Lesson 10


def _on_edges(graph: Graph) -> Graph:
    return generators.with_random_edge_weights(at_most(graph, 20), (1, ceil(max(graph.weights.values()))))


def _pseudo_weight(function: Function, graph: Graph) -> None:
    graph = _on_edges(graph)
    for *clique, v in greedy_cliques(graph):
        said = number_from(function(graph, list(clique), v))
        gained = verify(graph, [*clique, v], problem="edge-clique") - verify(graph, clique, problem="edge-clique")
        if not agrees(said, gained):
            raise Wrong(
                f"For vertex {v} and the clique {clique} you say {said}, but its edges to them weigh {gained}.",
                [*clique, v],
                graph,
            )


def _bound_and_optimum(function: Function, graph: Graph) -> tuple[float, Any]:
    said = number_from(function(graph))
    if not graph.m:
        graph = graph.with_edge_weights("unit")
    return said, solve(graph, problem="edge-clique")


def _edge_bound(function: Function, graph: Graph) -> None:
    graph = _on_edges(graph)
    said, best = _bound_and_optimum(function, graph)
    if said < best.weight * (1 - ROUNDING):
        raise Wrong(
            f"Your bound says {said}, but the edges of the marked clique weigh {best.weight}.", best.vertices, graph
        )


def _edge_bound_tightness(function: Function) -> tuple[str, None]:
    cases = [(*_bound_and_optimum(function, graph), graph) for graph in map(_on_edges, small_graphs())]
    ratio = sum(said for said, _, _ in cases) / sum(best.weight for _, best, _ in cases)
    if ratio > _SLACK:
        said, best, graph = next((said, best, graph) for said, best, graph in cases if said > _SLACK * best.weight)
        message = f"Your bound is valid but loose: {ratio:.3g} times the optimum in total, and the goal is {_SLACK}."
        raise Wrong(f"{message} Here it says {said}, and the optimum is {best.weight}.", best.vertices, graph)
    return f"In total it is {ratio:.3g} times the optimum.", None


LESSON_10 = {
    "pseudo-weight": Exercise(judge=_pseudo_weight),
    "edge-bound": Exercise(judge=_edge_bound, finish=_edge_bound_tightness),
}


EXERCISES = LESSON_6 | LESSON_7 | LESSON_8 | LESSON_9 | LESSON_10
