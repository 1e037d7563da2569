"""The exercises of lesson 9."""

from itertools import combinations

import numpy as np

from wclique.course.checking.answers import vertices_from
from wclique.course.checking.exercise import Exercise, Function, Wrong
from wclique.errors import InputError, quoted
from wclique.graphs.graph import Graph
from wclique.search.problems import verify
from wclique.search.solve import solve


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


EXERCISES = {
    "timetable": Exercise(finish=_timetable),
    "cover-from-clique": Exercise(judge=_cover_from_clique),
}
