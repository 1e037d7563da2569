"""The judge of a learner's own search: it must enter the same nodes as the compiled one, in the same order."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from wclique import views
from wclique.algorithms.kernels.blocks import FixedPlan
from wclique.course.exercise import Exercise, Function, Wrong, agrees, at_most, renamed
from wclique.errors import quoted
from wclique.graphs.graph import Graph
from wclique.search.result import Result
from wclique.search.solve import solve
from wclique.search.trace import Event
from wclique.views.families import presenter_of
from wclique.views.toolkit.words import vertex_set

_MOST_VERTICES = 20
Clique = tuple[int, ...]


@dataclass(frozen=True)
class Given:
    """What a stage may be given, in the form that the lessons use. Vertex i is v_i."""

    plan: FixedPlan

    @property
    def w(self) -> dict[int, Any]:
        return dict(self.plan.graph.weights)

    @property
    def neighbors(self) -> dict[int, set[int]]:
        return {v: set(self.plan.graph.neighbors(v)) for v in self.w}

    @property
    def adjacent(self) -> dict[int, int]:
        return {v: sum(1 << (u - 1) for u in row) for v, row in self.neighbors.items()}

    def bound(self, candidates: Iterable[int]) -> Any:
        return sum(self.plan.lookups(list(candidates)))

    def bound_of_bits(self, candidates: int) -> Any:
        return self.bound(v for v in self.w if candidates >> (v - 1) & 1)


def stage(arguments: Callable[[Given], tuple[Any, ...]], *settings: dict[str, Any]) -> Exercise:
    """The function gets its `arguments` and then `visit`, once for each of the `settings` of `solve`."""

    def judge(function: Function, graph: Graph) -> None:
        for options in settings:
            result = solve(numbered(at_most(graph, _MOST_VERTICES)), ordering="input", trace=True, **options)
            assert isinstance(result.plan, FixedPlan)
            _compare(function, arguments(Given(result.plan)), result)

    def finish(_: Function) -> tuple[str, None]:
        return "On each it enters the same nodes as the compiled search, in the same order.", None

    return Exercise(judge, finish)


def numbered(graph: Graph) -> Graph:
    """With its vertices called 1 to n."""
    return renamed(graph, range(1, graph.n + 1))


class _Differs(BaseException):
    """Ends the learner's search at its first wrong node, whatever that search catches."""


def _compare(function: Function, arguments: tuple[Any, ...], result: Result) -> None:
    assert result.trace
    events = result.trace.events
    places = [place for place, event in enumerate(events) if event.kind == "branch"]
    expected = [events[place].clique for place in places]
    visited: list[Clique] = []

    def visit(clique: Any) -> None:
        if members := _clique_from(clique, result.plan.graph):  # only some searches count the empty clique
            if [members] != expected[len(visited) : len(visited) + 1]:
                raise _Differs(members)
            visited.append(members)

    try:
        said = function(*arguments, visit)
    except _Differs as difference:
        raise _first_difference(result, places, len(visited), difference.args[0]) from None
    if len(visited) < len(expected):
        raise _first_difference(result, places, len(visited), None)
    if not agrees(said, result.weight):
        message = f"You visit the right nodes, but return {said}; the marked clique weighs {result.weight}."
        raise Wrong(message, result.vertices, result.plan.graph)


def _clique_from(value: Any, graph: Graph) -> Clique:
    if not isinstance(value, list | tuple | set | frozenset) or not all(v in graph.labels for v in value):
        raise Wrong(f"Give `visit` the clique as a list of vertices from 1 to n, not {quoted(value)}.")
    return tuple(sorted(value, reverse=True))


def _first_difference(result: Result, places: list[int], agreed: int, yours: Clique | None) -> Wrong:
    """`places` are those of the compiled search's nodes among its events, and both have entered the first `agreed`."""
    assert result.trace
    events = result.trace.events
    begin = places[agreed - 1] if agreed else 0
    end = places[agreed] if agreed < len(places) else len(events)
    start = f"After {vertex_set(events[begin].clique)}" if agreed else "At the start"
    did = "ends" if yours is None else f"visits {vertex_set(yours)}"
    refusal = _refusal(events, range(begin, end), yours) if yours else None
    if refusal is not None:
        place = refusal
        instead = "The compiled search does not"
    elif agreed < len(places):
        place = end
        instead = f"The compiled search goes on to {vertex_set(events[end].clique)}"
    else:
        place = end - 1
        instead = "The compiled search has no further node"
    hint = " Do you call `visit`, or do you prune too early?" if yours is None and not agreed else ""
    sentence = presenter_of(result).sentence(events[place])
    message = (
        f"{start} your search {did}.{hint} {instead}; the picture shows its decision. "
        f"Do your bound and your best have the same values there?\n{sentence}"
    )
    return Wrong(message, graph=result.plan.graph, draw=lambda: views.step(result, place))


def _refusal(events: Sequence[Event], places: range, clique: Clique) -> int | None:
    """The place of the event that keeps the compiled search from this clique."""
    for place in places:
        event = events[place]
        below_it = event.clique == clique[:-1] and clique[-1] in event.candidates
        if event.kind == "reject" and event.clique == clique:
            return place
        if event.kind == "c-prune" and below_it:
            return place
        if event.kind == "bound-prune" and below_it and (event.clique or event.step in ("final", clique[0])):
            return place
        if event.kind == "early-stop" and event.step == clique[0]:
            return place
    return None
