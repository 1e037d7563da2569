"""From the user's problem to a clique problem with positive weights, and back; and checking a claimed answer."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from wclique._base.arrays import Array, Ints
from wclique._base.parameters import real
from wclique.errors import InputError, quoted, warn
from wclique.graphs.edges import tails_of
from wclique.graphs.graph import Graph, changed, reordered, without_loops
from wclique.graphs.objects import as_graph
from wclique.graphs.weights import MAX_TOTAL, Weight, Weights
from wclique.search.method import Method
from wclique.search.registry import PROBLEM

_MANY_LONE = 1_000_000  # vertices without edges; so many would cost a method more than the rest of the graph
_HEAVIEST = 2**63


@dataclass(frozen=True)
class Reduction:
    whole: Graph
    graph: Graph  # without the vertices that cannot matter
    kept: Ints  # for each vertex of `graph`, its position in `whole`
    scale: Weights
    is_cover: bool = False  # a cover is what an independent set leaves out
    complemented: bool = False  # whether the method works on the complement of `graph`
    taken: Array | None = None  # by position in `whole`: the vertices that are in the search's set for certain
    anchor: int | None = None  # with edge weights: the vertex of `graph` that stands for all the taken ones

    @cached_property
    def taken_weight(self) -> int:
        if self.taken is None:
            return 0
        if self.anchor is not None:
            return weight_in_units(self.whole, np.flatnonzero(self.taken), "edge-clique")
        return int(self.scale.units.sum(where=self.taken))

    @cached_property
    def _total(self) -> int:
        return int(self.scale.units.sum())

    def input_facts(self) -> dict[str, Any]:
        """Only the command line knows of a file."""
        return {"format": None, "vertices": self.whole.n, "edges": self.whole.m}

    def anchored(self, members: Ints) -> Ints:
        """All vertices are adjacent to the anchor, but a search has no reason to take it if it adds nothing."""
        return members if self.anchor is None else np.union1d(members, [self.anchor])

    def solution(self, members: Ints) -> Ints:
        chosen = np.zeros(self.whole.n, np.bool_) if self.taken is None else self.taken.copy()
        chosen[self.kept[members]] = True
        return np.flatnonzero(~chosen if self.is_cover else chosen)

    def weight_and_bounds(self, best: int, upper: int) -> tuple[int, int, int]:
        best += self.taken_weight
        upper += self.taken_weight
        if not self.is_cover:
            return best, best, upper
        return self._total - best, self._total - upper, self._total - best


def check_edge_weights(method: Method, graph: Graph, problem: str) -> None:
    weights = graph.exact_edge_weights
    if len(graph.looped) and problem in ("clique", "edge-clique"):
        warn(f"a clique ignores self-loops, such as the one at vertex {quoted(graph.loops[0])}")
    if problem != "edge-clique":
        if graph.edge_trouble or (weights and (weights.units != 10**weights.decimals).any()):
            warn(f"the edge weights are ignored, since the {problem} problem weighs vertices; edge-clique uses them")
        return
    if method.exact and (graph.usable_edge_weights().units < 0).any():
        (u, v), weight = min(graph.edge_weights.items(), key=lambda item: item[1])
        raise InputError(
            f"{method.name} takes no negative weight; edge {quoted(u)}-{quoted(v)} weighs {weight}; use pls or mnts"
        )
    if weights is None and graph.m:
        warn("the graph has no edge weights, so every edge weighs 1")
    elif not graph.equal_weights:
        warn("the vertex weights are ignored: the edge-clique problem weighs edges only")


def weight_in_units(graph: Graph, members: Ints, problem: str) -> int:
    if problem != "edge-clique":
        return int(graph.w[members].sum())
    starts = graph.adjacency.starts
    units = graph.usable_edge_weights().units
    return sum(int(units[starts[v] : starts[v + 1]][np.isin(graph.row(v), members)].sum()) for v in members) // 2


def reduce(
    graph: Graph,
    problem: str,
    method: Method,
    fixed: FixedVertices | None = None,
    all_cliques: bool = False,
    room: int | None = None,
) -> Reduction:
    """A vertex that weighs nothing or less never improves a clique or an independent set, and never harms a cover.

    `all_cliques` keeps the vertices that matter only to a runner-up. `room` is the most that may still be chosen.
    """
    on_edges = problem == "edge-clique"
    matters = np.ones(graph.n, np.bool_) if on_edges else graph.w > 0
    taken = None
    if problem in ("independent-set", "cover"):
        matters[graph.looped] = False  # a vertex with a self-loop is its own neighbor
        if fixed:
            _refuse_loops(graph, fixed.taken, f"cannot {'exclude' if problem == 'cover' else 'include'} a vertex")
    if fixed:
        matters &= fitting(graph, problem, fixed.taken)
        matters[fixed.taken] = False
        matters[fixed.barred] = False
    if room == 0:
        matters[:] = False
    if graph.n - 2 * graph.m >= _MANY_LONE and room is None and not (all_cliques and problem == "clique"):
        starts = graph.adjacency.starts
        lone = matters & (starts[1:] == starts[:-1])
        matters &= ~lone
        if problem in ("independent-set", "cover"):
            taken = lone
        elif lone.any():  # each is a clique by itself, so only the heaviest can win
            units = graph.w
            matters[(lone & (units == units.max(where=lone, initial=-MAX_TOTAL))).argmax()] = True
    if fixed and len(fixed.taken):
        taken = np.zeros(graph.n, np.bool_) if taken is None else taken
        taken[fixed.taken] = True
    kept = np.flatnonzero(matters)
    anchor = None
    if on_edges and taken is not None:
        anchor = len(kept)
        kept = np.append(kept, taken.argmax())
        rest = _with_anchor(graph, kept, taken)
    else:
        rest = graph if len(kept) == graph.n else reordered(graph, kept)
    return Reduction(
        whole=graph,
        graph=without_loops(rest),
        kept=kept,
        scale=graph.weights_for(problem),
        is_cover=problem == "cover",
        complemented=not on_edges and problem not in method.native,
        taken=taken,
        anchor=anchor,
    )


def _refuse_loops(graph: Graph, members: Array, what: str) -> None:
    for v in np.intersect1d(members, graph.looped)[:1]:
        raise InputError(f"{what}: {quoted(graph.labels[v])} has a self-loop")


def _with_anchor(graph: Graph, kept: Ints, taken: Array) -> Graph:
    """The subgraph on `kept`, in which a vertex's edge to the last one weighs as much as its edges to all the taken."""
    weights = graph.usable_edge_weights()
    starts = graph.adjacency.starts
    gain = np.zeros(graph.n, np.int64)
    for v in np.flatnonzero(taken).tolist():
        gain[graph.row(v)] += weights.units[starts[v] : starts[v + 1]]
    rest = reordered(graph, kept)
    tails = tails_of(rest.adjacency)
    heads = rest.adjacency.neighbors
    at_anchor = np.maximum(tails, heads) == rest.n - 1
    units = np.where(at_anchor, gain[kept[np.minimum(tails, heads)]], rest.usable_edge_weights().units)
    return changed(rest, exact_edge_weights=Weights(units, weights.decimals))


def start_in(reduction: Reduction, problem: str, fixed: FixedVertices | None, start: Any) -> tuple[int, ...]:
    """A user's solution as one of the reduced graph. It need not list the vertices that are fixed."""
    graph = reduction.whole
    members = positions_of(graph, "start", start)
    try:
        verify(graph, [graph.labels[v] for v in members], problem=problem)
    except InputError as error:
        raise InputError(f"start is {error}") from None
    if fixed:
        excluded = fixed.taken if reduction.is_cover else fixed.barred
        for v in np.intersect1d(members, excluded)[:1]:
            raise InputError(f"start has {quoted(graph.labels[v])}, which is excluded")
        if not reduction.is_cover and (pair := first_clash(graph, problem, members, fixed.taken)):
            raise InputError(f"start and include cannot go together: they have {pair}")
    inside = np.isin(reduction.kept, members, invert=reduction.is_cover)
    return tuple(reduction.anchored(np.flatnonzero(inside)).tolist())


def verify(graph: Any, vertices: Iterable[Any], *, problem: str = "clique") -> Weight:
    """The weight of a claimed clique, independent set or cover; or an error that names the offending pair.

    Examples
    --------
    >>> verify([(1, 2), (2, 3)], [1, 2, 3])
    Traceback (most recent call last):
    wclique.errors.InputError: not a clique: 1 and 3 are not adjacent
    """
    graph = as_graph(graph)
    problem = PROBLEM.check(problem)
    members = graph.positions(getattr(vertices, "vertices", vertices))  # also of a result
    times = np.bincount(members, minlength=graph.n)
    if (times > 1).any():
        raise InputError(f"vertex {quoted(graph.labels[times.argmax()])} is listed twice")

    def refuse(kind: str, u: int, v: int, why: str) -> InputError:
        return InputError(f"not {kind}: {quoted(graph.labels[u])} and {quoted(graph.labels[v])} {why}")

    if problem in ("clique", "edge-clique"):
        for v in members:
            if len(strangers := np.setdiff1d(members, [v, *graph.row(v)])):
                raise refuse("a clique", v, strangers[0], "are not adjacent")
    else:
        if problem == "cover":
            _refuse_loops(graph, np.flatnonzero(times == 0), "not a cover")
        else:
            _refuse_loops(graph, members, "not an independent set")
        tails, heads, _ = graph.edge_arrays()
        ends_inside = times[tails] + times[heads]
        for edge in np.flatnonzero(ends_inside == (0 if problem == "cover" else 2))[:1]:
            if problem == "cover":
                raise refuse("a cover", tails[edge], heads[edge], "are adjacent, and neither is in it")
            raise refuse("an independent set", tails[edge], heads[edge], "are adjacent")
    return graph.weights_for(problem).value(weight_in_units(graph, members, problem))


# The vertices that a user wants in the answer or out of it.


class FixedVertices(NamedTuple):
    """As positions, for the set that the search builds. For a cover, that is the set which it leaves out."""

    taken: Ints
    barred: Ints


def fixed_vertices(graph: Graph, problem: str, include: Any, exclude: Any) -> FixedVertices | None:
    included = positions_of(graph, "include", include)
    excluded = positions_of(graph, "exclude", exclude)
    if not len(included) and not len(excluded):
        return None
    for v in np.intersect1d(included, excluded)[:1]:
        raise InputError(f"{quoted(graph.labels[v])} is both included and excluded")
    fixed = FixedVertices(excluded, included) if problem == "cover" else FixedVertices(included, excluded)
    if pair := first_clash(graph, problem, fixed.taken, fixed.taken):
        raise InputError(f"cannot {'exclude' if problem == 'cover' else 'include'} both {pair}")
    return fixed


def room_left(max_size: int | None, problem: str, fixed: FixedVertices | None) -> int | None:
    """How many vertices may join the included ones."""
    if max_size is None:
        return None
    included = len(fixed.taken) if fixed else 0
    if problem == "cover":
        raise InputError("max_size is for cliques and independent sets, not for covers")
    if included and problem == "edge-clique":
        raise InputError("with weights on edges, max_size does not go with include")
    if included > max_size:
        raise InputError(f"include has {included} vertices, and max_size is {max_size}")
    return max_size - included


def positions_of(graph: Graph, name: str, vertices: Any) -> Ints:
    if vertices is None:
        return np.zeros(0, np.int64)
    vertices = getattr(vertices, "vertices", vertices)  # of a result
    if isinstance(vertices, str | bytes) or not isinstance(vertices, Iterable):
        raise InputError(f"{name} takes a list of vertices, such as [{quoted(vertices)}]")
    vertices = list(vertices)
    if not vertices:  # as in most solves, of which the smallest would feel the work below
        return np.zeros(0, np.int64)
    if any(map(_is_boolean, vertices)) and not any(map(_is_boolean, graph.labels)):  # True equals the vertex 1
        raise InputError(f"{name} takes a list of vertices, not a mask of True and False")
    try:
        return np.unique(graph.positions(vertices))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _is_boolean(thing: object) -> bool:
    return isinstance(thing, bool | np.bool_)


def fitting(graph: Graph, problem: str, members: Ints) -> Array:
    """For each vertex, whether it can go with all the members, itself aside."""
    neighbors_inside = np.zeros(graph.n, np.int32)
    for v in members:
        neighbors_inside[graph.row(v)] += 1
    if problem in ("independent-set", "cover"):
        return np.asarray(neighbors_inside == 0)
    neighbors_inside[members] += 1
    return np.asarray(neighbors_inside == len(members))


def first_clash(graph: Graph, problem: str, some: Ints, others: Ints) -> str:
    """In words, one of `some` and one of `others` that cannot go together; or ""."""
    for u in some[~fitting(graph, problem, others)[some]][:1]:
        v = others[~fitting(graph, problem, np.array([u]))[others]][0]
        why = "are adjacent" if problem in ("independent-set", "cover") else "are not adjacent"
        return f"{quoted(graph.labels[u])} and {quoted(graph.labels[v])}, which {why}"
    return ""


def exact_number(name: str, weight: Any) -> Decimal:
    """A weight to compare with, which counts as the decimal that it is written as, like those of the vertices."""
    real(name, float(weight) if isinstance(weight, Decimal) else weight, -_HEAVIEST, _HEAVIEST)
    if isinstance(weight, Integral):
        return Decimal(int(weight))
    return Decimal(str(weight if isinstance(weight, Decimal | np.floating) else float(weight)))
