"""The exercises of lesson 10."""

from math import ceil
from typing import Any

from wclique import generators
from wclique.course.checking.answers import ROUNDING, agrees, number_from
from wclique.course.checking.cases import at_most, greedy_cliques, small_graphs
from wclique.course.checking.exercise import Exercise, Function, Wrong
from wclique.graphs.graph import Graph
from wclique.search.problems import verify
from wclique.search.solve import solve

_SLACK = 1.7  # in total, the bound may be this many times the optimum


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


EXERCISES = {
    "pseudo-weight": Exercise(judge=_pseudo_weight),
    "edge-bound": Exercise(judge=_edge_bound, finish=_edge_bound_tightness),
}
