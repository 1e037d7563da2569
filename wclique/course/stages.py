"""The rule for a learner's own search: it must enter the same nodes as the compiled one, in the same order."""

from collections.abc import Iterable, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from wclique import views
from wclique._base.parameters import Option
from wclique.algorithms.kernels.blocks import FixedPlan
from wclique.course.exercise import Exercise, Function, Wrong, agrees, at_most, missing_edge, renamed
from wclique.errors import InputError, quoted
from wclique.graphs.graph import Graph
from wclique.search.result import Result
from wclique.search.solve import solve
from wclique.search.trace import Event

_MOST_VERTICES = 20
_BOUNDS = {"sum": "total weight", "coloring": "class maxima", "optimal": "look-ups in the tables"}
Clique = tuple[int, ...]


@dataclass
class TableBound:
    """The search's bound on a list of vertices, or on their bits. As plain data, it can go to a student's process."""

    blocks: tuple[range, ...]
    tables: list[list[Any]]

    def __call__(self, candidates: Any) -> Any:
        bits = sum({1 << (v - 1) for v in candidates}) if isinstance(candidates, Iterable) else candidates
        parts = (bits >> (block.start - 1) & (1 << len(block)) - 1 for block in self.blocks)
        return sum(table[part] for table, part in zip(self.tables, parts, strict=True))


_ARGUMENTS: dict[str, Function] = {
    "w": lambda plan: dict(plan.graph.weights),
    "neighbors": lambda plan: {v: set(plan.graph.neighbors(v)) for v in plan.graph.labels},
    "adjacent": lambda plan: {v: sum(1 << (u - 1) for u in plan.graph.neighbors(v)) for v in plan.graph.labels},
    "classes": lambda plan: list(plan.classes),
    "blocks": lambda plan: list(plan.blocks),
    "cutoff": lambda plan: plan.cutoff,
    "bound": lambda plan: TableBound(plan.blocks, [plan.table(b + 1).tolist() for b in range(plan.block_count)]),
}


def same_nodes(arguments: str, *settings: dict[str, Any]) -> Exercise:
    """The rule that a search enters the nodes that `solve` does with each of the `settings`, and returns the optimum.

    The vertices are 1 to n, in the order of the search. `arguments` names what the function gets, from "w neighbors
    adjacent classes blocks cutoff bound". Last it gets `visit`, to call with the clique of each node.
    """
    names = [Option("an argument", str, "", choices=tuple(_ARGUMENTS)).check(name) for name in arguments.split()]
    if not settings:
        raise InputError('same_nodes needs a setting of `solve`, such as {"method": "ostergard"}')

    @lru_cache(200)  # a whole class is graded on the same graphs
    def searches(graph: Graph) -> list[tuple[Result, list[Any]]]:
        graph = numbered(at_most(graph, _MOST_VERTICES))
        results = [solve(graph, ordering="input", trace=True, **options) for options in settings]
        if not all(isinstance(result.plan, FixedPlan) and result.plan.l for result in results):
            raise InputError("same_nodes follows carraghan-pardalos, ostergard, vctable and otclique only")
        return [(result, [_ARGUMENTS[name](result.plan) for name in names]) for result in results]

    def judge(function: Function, graph: Graph) -> None:
        for result, given in searches(graph):
            _compare(function, deepcopy(given), result, has_bound="bound" in names)

    def finish(_: Function) -> tuple[str, None]:
        return "On each it enters the same nodes as the compiled search, in the same order.", None

    return Exercise(judge, finish)


def numbered(graph: Graph) -> Graph:
    """With its vertices called 1 to n."""
    return renamed(graph, range(1, graph.n + 1))


class _Differs(BaseException):
    """Ends the learner's search at its first wrong node, whatever that search catches."""


def _compare(function: Function, arguments: list[Any], result: Any, has_bound: bool) -> None:
    expected = [event.clique for event in result.trace.events if event.kind == "branch"]
    visited: list[Clique] = []

    def visit(clique: Any) -> None:
        if members := _clique_from(clique, result.plan.graph):  # only some searches count the empty clique
            if [members] != expected[len(visited) : len(visited) + 1]:
                raise _Differs(members)
            visited.append(members)

    vars(visit)["only_listens"] = True  # so a student's process need not wait for each call
    try:
        said = function(*arguments, visit)
    except _Differs as difference:
        raise _mistake(result, visited, difference.args[0], has_bound) from None
    if len(visited) < len(expected):
        raise _mistake(result, visited, (), has_bound)
    if not agrees(said, result.weight):
        message = f"You visit the right nodes, but return {said}; the marked clique weighs {result.weight}."
        raise Wrong(message, result.vertices, result.plan.graph)


def _clique_from(value: Any, graph: Graph) -> Clique:
    if not isinstance(value, list | tuple | set | frozenset) or not all(v in graph.labels for v in value):
        raise Wrong(f"Give `visit` the clique as a list of vertices from 1 to n, not {quoted(value)}.")
    return tuple(sorted(value, reverse=True))


def _mistake(result: Any, visited: list[Clique], yours: Clique, has_bound: bool) -> Wrong:
    """Both searches have `visited` the same nodes. Then the learner's goes on to `yours`, or ends."""
    graph = result.plan.graph
    events = result.trace.events
    start = f"After {list(visited[-1])}" if visited else "At the start"
    did = f"{start} your search {f'visits {list(yours)}' if yours else 'ends'}."
    if len(set(yours)) < len(yours):
        return Wrong(f"{did} That has a vertex twice. Take a vertex out of the candidates as you add it.", yours, graph)
    if gap := missing_edge(graph, yours):
        cure = "A child's candidates are only those of its parent that are adjacent to the new vertex."
        return Wrong(f"{did} That is not a clique: {gap[0]} and {gap[1]} are not adjacent. {cure}", yours, graph)
    if yours in visited:
        cure = "Call `visit` once for a node, and take a vertex out of the candidates once it has been tried."
        return Wrong(f"{did} It has visited that clique before. {cure}", yours, graph)

    nodes = [place for place, event in enumerate(events) if event.kind == "branch"]
    begin, end = [0, *nodes, len(events)][len(visited) : len(visited) + 2]
    refusal = _refusal(events, range(begin, end), yours) if yours else None
    place = min(end, len(events) - 1) if refusal is None else refusal
    event = events[place]
    bound = "`bound`" if has_bound else f"the {_BOUNDS[result.plan.bound]}"
    if refusal is not None:
        why = f"The compiled search does not: {_reason(event, yours, result.plan, bound)}"
    elif event.kind != "branch":
        why = "The compiled search has no further node. Does yours stop where it should?"
    else:
        why = (
            f"The compiled search goes on to {list(event.clique)}, which weighs {event.weight}. Its candidates are "
            f"{list(event.candidates)}, their bound by {bound} is {event.bound}, and the best is only {event.best}. "
        )
        if not yours:
            why += "Do you prune too early?" if visited else "Do you call `visit`, or do you prune too early?"
        elif yours[0] > event.clique[0]:
            why += f"Begin with the step for c[{event.step}], and finish each step before the next."
        elif yours[:-1] and yours[:-1] not in visited:
            why += "Visit a clique before its children."
        else:
            why += "Do you prune that node, or take the candidates in another order than from the highest down?"
    # A learner who is handed the bound may not have met the tables, which the step's picture shows.
    draw = None if has_bound else lambda: views.step(result, place)
    return Wrong(f"{did} {why}", yours or event.clique, graph, draw)


def _reason(event: Event, clique: Clique, plan: FixedPlan, bound: str) -> str:
    if event.kind == "early-stop":
        return f"step {event.step} has gained the whole weight of vertex {event.step}, so it can stop early."
    if event.kind == "c-prune":
        weight, most = event.weight, event.bound
        by = f"{list(event.clique)} weighs {weight}, and c[{event.vertex}]"
    else:
        candidates = [v for v in range(1, clique[-1]) if plan.graph.neighbors(v).issuperset(clique)]
        weight, most = plan.graph.weight(clique), sum(plan.lookups(candidates))
        by = f"that clique weighs {weight}, and the bound on its candidates {candidates}, by {bound},"
    tie = " Prune also when the two are equal." if weight + most == event.best else ""
    return f"it prunes, because {by} is {most:.12g}. Their sum does not exceed the best weight, {event.best}.{tie}"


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
