"""The exercises of lesson 4."""

from wclique.algorithms.kernels.blocks import FixedPlan
from wclique.course.checking.answers import agrees, list_from, number_from
from wclique.course.checking.bounds import bound_exercise
from wclique.course.checking.cases import at_most, heaviest_clique
from wclique.course.checking.exercise import Exercise, Function, Wrong
from wclique.course.checking.stages import stage
from wclique.graphs.graph import Graph
from wclique.search.solve import solve

_LARGEST_BLOCK = 10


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


EXERCISES = {
    "bit-dolls": stage(
        lambda given: (given.w, given.adjacent, given.bound_of_bits),
        {"method": "otclique", "l": 1, "alpha": 1},
        {"method": "otclique", "l": 4, "alpha": 1},
    ),
    "optimal-table": Exercise(judge=_optimal_table),
    "table-dolls": stage(
        lambda given: (given.w, given.adjacent, list(given.plan.blocks)),
        {"method": "otclique", "l": 3, "alpha": 1},
        {"method": "otclique", "l": 6, "alpha": 1},
    ),
    "look-ups": Exercise(judge=_look_ups),
    "block-bound": bound_exercise(slack=1.2, method="ostergard"),
}
