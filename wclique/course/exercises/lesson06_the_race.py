"""The exercises of lesson 6."""

from math import exp, log

from wclique import generators
from wclique.algorithms.kernels.blocks import FixedPlan
from wclique.course.checking.answers import TOLERANCE, number_from
from wclique.course.checking.exercise import Exercise, Function, Wrong
from wclique.errors import quoted
from wclique.graphs.graph import Graph
from wclique.search.solve import solve

_MOST_LOSS = 2  # times the cost of the best choice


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
        graphs = [generators.random(n, density, seed=seed) for seed in range(3)]
        if (said := function(n, density)) not in names:
            raise Wrong(f"Your function should return one of {', '.join(names)}, but it returned {quoted(said)}.")
        costs = {name: sum(_cost(graph, name) for graph in graphs) for name in names}
        best = min(costs, key=lambda name: costs[name])
        ratios.append(costs[said] / costs[best])
        if ratios[-1] > _MOST_LOSS:
            raise Wrong(
                f"At n = {n} and density {density} your {said} costs {ratios[-1]:.1f} times as much as {best}.",
                graph=graphs[0],
            )
    return f"At worst your choice costs {max(ratios):.2f} times the best.", None


def _cost(graph: Graph, method: str) -> float:
    """Children, plus a tenth for each table entry: counts, so that the verdict is the same on every machine."""
    if method not in ("vctable", "otclique"):
        return solve(graph, method=method).children
    result = solve(graph, method=method, l=14)
    assert isinstance(result.plan, FixedPlan)
    entries = sum(2 ** len(block) for block in result.plan.blocks)
    return result.children + entries / 10


EXERCISES = {
    "mean-ratio": Exercise(finish=_mean_ratio),
    "pick-method": Exercise(finish=_pick_method),
}
