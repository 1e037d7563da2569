"""The exercises of lesson 2."""

from wclique.course.checking.answers import agrees, list_from
from wclique.course.checking.cases import heaviest_clique, shuffled
from wclique.course.checking.exercise import Exercise, Function, Wrong
from wclique.course.checking.orderings import ordering_exercise
from wclique.course.checking.stages import stage
from wclique.graphs.graph import Graph
from wclique.search.solve import solve


def _dolls(function: Function, graph: Graph) -> None:
    order = shuffled(graph)
    said = list_from(function(graph, list(order)), graph.n + 1, "numbers, c[0] to c[n],")
    for i, value in enumerate(solve(graph, method="ostergard", ordering=order).c):
        if not agrees(said[i], value):
            clique = heaviest_clique(graph, order[:i]).vertices
            raise Wrong(
                f"You say c[{i}] = {said[i]}, but the heaviest clique among {order[:i]} weighs {value}.", clique
            )


EXERCISES = {
    "russian-dolls": stage(
        lambda given: (given.w, given.neighbors, given.bound), {"method": "ostergard"}, {"method": "vctable", "l": 4}
    ),
    "dolls": Exercise(judge=_dolls),
    "doll-order": ordering_exercise("ostergard", slack=1.5),
}
