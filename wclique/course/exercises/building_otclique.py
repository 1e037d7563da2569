"""The exercises of lessons 1 to 5, in which a learner builds OTClique."""

import numpy as np

from wclique import generators
from wclique.algorithms.kernels.blocks import FixedPlan
from wclique.course.exercise import (
    TOLERANCE,
    Exercise,
    Function,
    Wrong,
    agrees,
    at_most,
    heaviest_clique,
    list_from,
    missing_edge,
    number_from,
    shuffled,
)
from wclique.course.judges import good_order, valid_bound
from wclique.course.stages import numbered, same_nodes
from wclique.errors import quoted
from wclique.graphs.graph import Graph
from wclique.search.solve import solve

_MOST_FOR_BRUTE_FORCE = 11  # vertices
LESSON_3 = {
    "colored-dolls": same_nodes("w neighbors classes", {"method": "vctable", "l": 5}),
    "coloring-bound": valid_bound(slack=1.08),
    "color-order": good_order("vctable", slack=1.25),
}
_LARGEST_BLOCK = 10


def _is_clique(function: Function, graph: Graph) -> None:
    clique = heaviest_clique(graph).vertices
    with_one_more = [[*clique[:place], v, *clique[place:]] for place, v in enumerate(graph.labels) if v not in clique]
    for vertices in (list(graph.labels), clique, shuffled(graph)[::2], *with_one_more):
        said = function(graph, list(vertices))
        gap = missing_edge(graph, vertices)
        if not isinstance(said, bool | np.bool_):
            raise Wrong(f"Your function should return True or False, but it returned {quoted(said)}.")
        if said != (gap is None):
            reason = f"{gap[0]} and {gap[1]} are not adjacent" if gap else "every two of them are adjacent"
            raise Wrong(f"For the marked vertices {vertices} you say {said}, but {reason}.", vertices)


def _brute_force(function: Function, graph: Graph) -> None:
    graph = numbered(at_most(graph, _MOST_FOR_BRUTE_FORCE))
    said = number_from(function(dict(graph.weights), {v: set(graph.neighbors(v)) for v in graph.labels}))
    best = heaviest_clique(graph)
    if not agrees(said, best.weight):
        message = f"You say {said}, but the heaviest clique, which is marked, weighs {best.weight}."
        raise Wrong(message, best.vertices, graph)


LESSON_1 = {
    "brute-force": Exercise(judge=_brute_force),
    "branch-and-bound": same_nodes("w neighbors", {"method": "carraghan-pardalos"}),
    "is-clique": Exercise(judge=_is_clique),
    "first-bound": valid_bound(slack=1.3),
}


# Lesson 2


def _dolls(function: Function, graph: Graph) -> None:
    order = shuffled(graph)
    said = list_from(function(graph, list(order)), graph.n + 1, "numbers, c[0] to c[n],")
    for i, value in enumerate(solve(graph, method="ostergard", ordering=order).c):
        if not agrees(said[i], value):
            clique = heaviest_clique(graph, order[:i]).vertices
            raise Wrong(
                f"You say c[{i}] = {said[i]}, but the heaviest clique among {order[:i]} weighs {value}.", clique
            )


LESSON_2 = {
    "russian-dolls": same_nodes("w neighbors bound", {"method": "ostergard"}, {"method": "vctable", "l": 4}),
    "dolls": Exercise(judge=_dolls),
    "doll-order": good_order("ostergard", slack=1.5),
}


# Lesson 4


def _optimal_table(function: Function, graph: Graph) -> None:
    graph = at_most(graph, _LARGEST_BLOCK)
    order = list(graph.labels)
    adjacent = [sum(1 << bit for bit, u in enumerate(order) if graph.has_edge(u, v)) for v in order]
    said = list_from(function(list(graph.weights.values()), adjacent), 2**graph.n, "entries")
    plan = solve(graph, method="otclique", l=graph.n, ordering=order).plan
    assert isinstance(plan, FixedPlan)
    for bits, value in enumerate(plan.table(1).tolist()):
        if not agrees(said[bits], value):
            subset = [v for bit, v in enumerate(order) if bits >> bit & 1]
            raise Wrong(
                f"Your entry {bits} (binary {bits:0{graph.n}b}), for the vertices {subset}, is {said[bits]}; but "
                f"their heaviest clique, which is marked, weighs {value}.",
                heaviest_clique(graph, subset).vertices,
            )


def _look_ups(function: Function, graph: Graph) -> None:
    plan = solve(graph, method="otclique", l=3).plan
    assert isinstance(plan, FixedPlan)
    tables = [plan.table(b + 1).tolist() for b in range(len(plan.blocks))]
    for indices in (list(range(1, graph.n + 1)), list(range(1, graph.n + 1, 2)), list(range(2, graph.n + 1))):
        said = number_from(function(list(plan.blocks), tables, list(indices)))
        terms = plan.lookups(indices)
        if not agrees(said, sum(terms)):
            raise Wrong(
                f"With the blocks {[list(block) for block in plan.blocks]} and the indices {indices} you say {said}, "
                f"but the look-ups are {' + '.join(map(str, terms))} = {sum(terms)}.",
                [plan.order[i - 1] for i in indices],
            )


LESSON_4 = {
    "bit-dolls": same_nodes(
        "w adjacent bound",
        {"method": "otclique", "l": 1, "alpha": 1},
        {"method": "otclique", "l": 4, "alpha": 1},
    ),
    "optimal-table": Exercise(judge=_optimal_table),
    "table-dolls": same_nodes(
        "w adjacent blocks",
        {"method": "otclique", "l": 3, "alpha": 1},
        {"method": "otclique", "l": 6, "alpha": 1},
    ),
    "look-ups": Exercise(judge=_look_ups),
    "block-bound": valid_bound(slack=1.2, method="ostergard"),
}


# Lesson 5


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
                f"nodes, which is {last / total:.3f}. Entry 0 is not a step."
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
                f"You chose α = {said}, with {nodes[said]:,} nodes, for generators.random({n}, 0.8, seed={seed}). "
                f"α = {best} takes {nodes[best]:,}."
            )
    return f"On the last graph α = {said} takes {nodes[said]:,} nodes, and α = 1 takes {nodes[1]:,}.", None


LESSON_5 = {
    "otclique": same_nodes(
        "w adjacent blocks cutoff",
        *({"method": "otclique", "l": l, "alpha": alpha} for l, alpha in ((3, 0.7), (2, 0), (5, 1))),
    ),
    "last-tenth": Exercise(finish=_last_tenth),
    "best-alpha": Exercise(finish=_best_alpha),
}


EXERCISES = LESSON_1 | LESSON_2 | LESSON_3 | LESSON_4 | LESSON_5
