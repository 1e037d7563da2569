"""The exercises of lesson 5."""

from wclique import generators
from wclique.course.checking.answers import TOLERANCE, number_from
from wclique.course.checking.exercise import Exercise, Function, Wrong
from wclique.course.checking.stages import stage
from wclique.errors import quoted
from wclique.search.solve import solve


def _last_tenth(function: Function) -> tuple[str, None]:
    for n in (10, 20, 50, 100):
        graph = generators.random(n, 0.7, seed=n)
        trace = solve(graph, method="otclique", l=4, alpha=1, trace=True).trace
        assert trace
        spent = trace.per_step("nodes").tolist()
        said = number_from(function(list(spent)))
        first_step = n - n // 10 + 1
        last = sum(spent[first_step:])
        total = sum(spent)
        if abs(said - last / total) > TOLERANCE:
            raise Wrong(
                f"For {quoted(spent)} you say {said:.3f}, but steps {first_step} to {n} take {last} of {total} "
                f"nodes, which is {last / total:.3f}. Entry 0 is not a step.",
                graph=graph,
            )
    return f"On 100 vertices the last tenth takes {said:.0%} of the nodes.", None


def _best_alpha(function: Function) -> tuple[str, None]:
    for n, seed in ((8, 0), (60, 1), (80, 8), (90, 2), (100, 0)):
        graph = generators.random(n, 0.8, seed=seed)
        nodes = {k / 10: solve(graph, method="otclique", l=8, alpha=k / 10).search_nodes for k in range(11)}
        said = round(number_from(function(graph)), 6)
        best = min(nodes, key=lambda alpha: nodes[alpha])
        if said not in nodes:
            raise Wrong(f"You chose α = {said}, which is not one of 0, 0.1, …, 1.")
        if nodes[said] > nodes[best]:
            raise Wrong(
                f"You chose α = {said}, with {nodes[said]:,} nodes; α = {best} takes {nodes[best]:,}.", graph=graph
            )
    return f"On the last graph α = {said} takes {nodes[said]:,} nodes, and α = 1 takes {nodes[1]:,}.", None


EXERCISES = {
    "otclique": stage(
        lambda given: (given.w, given.adjacent, list(given.plan.blocks), given.plan.cutoff),
        *({"method": "otclique", "l": l, "alpha": alpha} for l, alpha in ((3, 0.7), (2, 0), (5, 1))),
    ),
    "last-tenth": Exercise(finish=_last_tenth),
    "best-alpha": Exercise(finish=_best_alpha),
}
