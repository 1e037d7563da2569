"""The exercises of lesson 13."""

from math import inf, isclose
from statistics import geometric_mean

from wclique import generators
from wclique.course.checking.answers import number_from
from wclique.course.checking.exercise import Exercise, Function, Wrong
from wclique.graphs.graph import Graph
from wclique.search.solve import solve

_BLOCK_SIZES = range(2, 19, 2)
_MOST_LOSS = 1.3  # times the cost of the best choice


def _fair_mean(function: Function) -> tuple[str, None]:
    for seconds, finished in (
        ([1.0, 4.0], [True, True]),
        ([0.5, 2.0], [True, False]),
        ([2.0, 0.1, 0.3], [False, True, True]),
        ([0.01, 0.1, 8.0], [True, True, True]),
    ):
        said = number_from(function(list(seconds), list(finished)))
        right = geometric_mean(seconds)
        if not all(finished) and said != inf:
            raise Wrong(
                f"For {seconds} with finished = {finished} you say {said:.3g}. But the stopped run might have "
                "needed a year: counting it at its limit, or leaving it out, flatters the setting."
            )
        if all(finished) and not isclose(said, right):
            raise Wrong(f"For {seconds}, all finished, you say {said:.3g}, but the geometric mean is {right:.3g}.")
    return "A setting cannot look fast by giving up.", None


def _work(graph: Graph, l: int) -> float:
    result = solve(graph, method="otclique", l=l, alpha=0.8)
    return result.children + getattr(result.plan, "table_bytes", 0) / 10


def _choose_l(function: Function) -> tuple[str, None]:
    losses = []
    for n, density in ((20, 0.5), (70, 0.8), (110, 0.9)):
        graphs = [generators.random(n, density, seed=seed) for seed in range(12)]
        seen = graphs[:6]
        unseen = graphs[6:]
        said = number_from(function(seen))
        if said not in _BLOCK_SIZES:
            raise Wrong(f"You chose l = {said}, which is not one of 2, 4, …, 18.")
        work = {l: sum(_work(graph, l) for graph in unseen) for l in _BLOCK_SIZES}
        best = min(work, key=work.__getitem__)
        losses.append(work[int(said)] / work[best])
        if losses[-1] > _MOST_LOSS:
            raise Wrong(
                f"On unseen graphs with n = {n} and density {density}, your l = {said} takes {losses[-1]:.2f} times "
                f"the work of l = {best}.",
                graph=unseen[0],
            )
    return f"On graphs that it had not seen, your choice takes at most {max(losses):.2f} times the least work.", None


EXERCISES = {
    "fair-mean": Exercise(finish=_fair_mean),
    "choose-l": Exercise(finish=_choose_l, patience=12),  # one call makes dozens of solves
}
