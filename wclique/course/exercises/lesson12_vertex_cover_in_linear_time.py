"""The exercises of lesson 12."""

from wclique import views
from wclique.course.checking.answers import vertices_from
from wclique.course.checking.cases import shuffled
from wclique.course.checking.exercise import Exercise, Function, Wrong
from wclique.errors import quoted
from wclique.graphs.graph import Graph
from wclique.search.solve import solve
from wclique.views.toolkit.picture import Picture

_MOST_VERTICES = 16
_FOOLED = 5  # the greedy cover must weigh this many times the lightest


def _eliminate(function: Function, graph: Graph) -> None:
    order = shuffled(graph)
    said = vertices_from(function(graph, list(order)), graph)
    cover = solve(graph, problem="cover", method="greedy-elimination", permutation=order).vertices
    for v in order:
        if (v in said) != (v in cover):
            why = (
                "a neighbor had already left, so it must stay" if v in cover else "all its neighbors were in the cover"
            )
            raise Wrong(f"In the order {order} your cover is {said}. But at vertex {v}'s turn {why}.", said)


def _fool_greedy(function: Function) -> tuple[str, Picture]:
    graph = function()
    if not isinstance(graph, Graph) or not graph.m or graph.n > _MOST_VERTICES or min(graph.weights.values()) <= 0:
        raise Wrong(
            f"Return a wclique.Graph with an edge, up to {_MOST_VERTICES} vertices and positive weights, "
            f"not {quoted(graph)}."
        )
    greedy = solve(graph, problem="cover", method="greedy-elimination")
    best = solve(graph, problem="cover", method="auto")
    found = f"Greedy elimination's cover, which is marked, weighs {greedy.weight}, and the lightest {best.weight}"
    if greedy.weight < _FOOLED * best.weight:
        raise Wrong(f"{found}: only {greedy.weight / best.weight:.3g} times as much.", greedy.vertices, graph)
    safe = solve(graph, problem="cover", method="bar-yehuda-even", clean_up=False)
    return f"{found}. Bar-Yehuda and Even's weighs {safe.weight}.", views.graph(graph, greedy.vertices)


EXERCISES = {
    "eliminate": Exercise(judge=_eliminate),
    "fool-greedy": Exercise(finish=_fool_greedy),
}
