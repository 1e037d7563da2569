"""The judge of every exercise that asks for a bound."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from wclique.course.checking.answers import ROUNDING, number_from
from wclique.course.checking.cases import heaviest_clique, small_graphs
from wclique.course.checking.exercise import Exercise, Function, Wrong
from wclique.course.checking.race import race
from wclique.graphs.graph import Graph
from wclique.search.result import Result
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.words import number


class _Case(NamedTuple):
    said: float
    best: Result
    candidates: list[Any]
    graph: Graph


def judge_validity(bound: Function, graph: Graph) -> None:
    for candidates in _candidate_sets(graph):
        said = number_from(bound(graph, list(candidates)))
        best = heaviest_clique(graph, candidates)
        if said < best.weight * (1 - ROUNDING):
            raise Wrong(
                f"For the candidates {candidates} your bound says {number(said)}, but the marked clique "
                f"weighs {best.weight}. The search would prune it and could miss the optimum.",
                best.vertices,
            )


def bound_exercise(slack: float, method: str = "carraghan-pardalos") -> Exercise:
    """`bound(graph, candidates)` must be valid, and in total at most `slack` times the optimum."""

    def finish(bound: Function) -> tuple[str, Picture]:
        cases = [
            _Case(number_from(bound(graph, list(candidates))), heaviest_clique(graph, candidates), candidates, graph)
            for graph in small_graphs()
            for candidates in _candidate_sets(graph)
        ]
        ratio = sum(case.said for case in cases) / sum(case.best.weight for case in cases)
        if ratio > slack:
            said, best, candidates, graph = next(case for case in cases if case.said > slack * case.best.weight)
            raise Wrong(
                f"Your bound is valid but loose: over the small test graphs it is {ratio:.3g} times the optimum, "
                f"and the goal is {slack}. For the candidates {candidates} it says {number(said)}, yet the heaviest "
                f"clique among them, which is marked, weighs {best.weight}.",
                best.vertices,
                graph,
            )
        praise, picture = race(method, "bound", bound=lambda *given: number_from(bound(*given)))
        return f"In total it is {ratio:.3g} times the optimum. {praise}", picture

    return Exercise(judge_validity, finish)


def _candidate_sets(graph: Graph) -> Iterator[list[Any]]:
    labels = list(graph.labels)
    yield labels
    if graph.n > 1:
        yield labels[:0:-1]  # backward, without the first
    if graph.n > 3:
        yield labels[::2]
