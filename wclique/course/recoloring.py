"""The exercises of lessons 7 and 8."""

from fractions import Fraction
from math import inf

from wclique import colorings
from wclique.course.bounds import bound_exercise, heaviest_clique
from wclique.course.checking import Exercise, Function, Wrong, number_from, vertices_from
from wclique.graphs.graph import Graph


def _branch_on(function: Function, graph: Graph) -> None:
    graph = graph.with_weights("unit")
    classes = [list(members) for members in colorings.sch(graph).classes]
    for gap in range(len(classes) + 1):
        chosen = vertices_from(function(graph, [list(members) for members in classes], gap), graph)
        rest, enough = (
            heaviest_clique(graph, set(graph.labels) - set(chosen)),
            sum(sorted(map(len, classes))[::-1][gap:]),
        )
        given = f"With the classes {classes} and a gap of {gap} you branch on {chosen}"
        if rest.weight > gap:
            raise Wrong(
                f"{given}, but the marked clique is larger than the gap and contains none of your vertices.",
                rest.vertices,
                graph,
            )
        if len(chosen) > max(enough, sum(map(len, classes[gap:]))):
            raise Wrong(f"{given}, but {enough} vertices are enough.", chosen, graph)


def _cover_value(function: Function, graph: Graph) -> None:
    coloring = colorings.wfcp(graph)
    classes, weights = [list(members) for members in coloring.classes], list(coloring.weights)
    cases = [(classes, weights, ""), (classes, [y / 2 for y in weights], "")]
    cases += [
        ([*classes, list(edge)], [*weights, Fraction(1)], f"the class {list(edge)} holds an edge")
        for edge in graph.edges[:1]
    ]
    for sets, ys, flaw in cases:
        for v, weight in graph.weights.items():
            if sum(y for members, y in zip(sets, ys, strict=True) if v in members) < weight:
                flaw = f"vertex {v} is not fully covered"
        said, given = number_from(function(graph, sets, list(ys))), f"{sets} with the weights {', '.join(map(str, ys))}"
        if flaw and said != inf:
            raise Wrong(f"For {given} you say {said}, but this is not a coloring: {flaw}.")
        if not flaw and not abs(said - sum(ys)) < 1e-9:
            raise Wrong(f"{given} is a coloring of value {sum(ys)}, but you say {said}.")


EXERCISES = {
    "branch-on": Exercise(_branch_on),
    "longest-path": bound_exercise(1.25),
    "cover-value": Exercise(_cover_value),
    "split-bound": bound_exercise(1.025),
}
