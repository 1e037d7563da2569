"""Vertex orders v_1..v_n, each cut into consecutive color classes. Searches branch on v_n first."""

from collections.abc import Iterable
from itertools import pairwise
from pkgutil import resolve_name
from typing import Any, NamedTuple

import numpy as np

from wclique._base.alarm import Alarm
from wclique._base.arrays import Adjacency, Array, Ints
from wclique._base.compiling import inlined, kernel, stoppable
from wclique.errors import InputError, quoted
from wclique.graphs.graph import Graph
from wclique.search.registry import ORDERINGS

_HEAVIEST_FIRST = 1
_LIGHTEST_FIRST = -1


class GreedyColoring(NamedTuple):
    """How an order's classes came about, so that a picture can explain them."""

    rule: str  # what decided whose turn it was
    turns: Ints  # positions in the graph, in the order that they were colored
    cap: int
    first_fit: bool  # whether a vertex could join any class, or only the latest


class Order(NamedTuple):
    vertices: Ints  # positions in the graph, v_1 first
    class_starts: Ints  # class j is vertices[class_starts[j]:class_starts[j + 1]]
    made_from_v_n: bool = False  # whether the class made first is the highest
    greedy: GreedyColoring | None = None

    def reversed(self) -> "Order":
        starts = len(self.vertices) - self.class_starts[::-1]
        return Order(self.vertices[::-1].copy(), starts, not self.made_from_v_n, self.greedy)


def uncolored(vertices: Ints) -> Order:
    return Order(vertices, np.zeros(1, np.int64))


def as_given(graph: Graph) -> Order:
    return uncolored(np.arange(graph.n))


def make_order(graph: Graph, ordering: Any, cap: int, whole_graph: Graph | None = None) -> Order:
    """A named ordering, or the user's list or function, with at most `cap` vertices in a class."""
    if isinstance(ordering, str):
        order: Order = resolve_name(f"wclique.{ORDERINGS[ordering]}")(graph, cap)
        return order
    given = ordering(graph) if callable(ordering) else ordering
    return cut_into_classes(graph, _permutation(graph, given, whole_graph or graph), cap)


def colored(graph: Graph, ranking: Ints, cap: int, rule: str) -> Order:
    """Fill one class at a time, taking vertices in the order of `ranking`. The first one picked is v_n."""
    colors = first_fit(graph.adjacency, ranking, cap)
    picked = ranking[np.argsort(colors[ranking], kind="stable")]
    starts = np.concatenate(([0], np.bincount(colors).cumsum()))
    return Order(picked, starts, greedy=GreedyColoring(rule, ranking, cap, first_fit=True)).reversed()


def ranked(*keys: Array) -> Ints:
    """Vertices by ascending keys, the first key deciding; ties go in input order."""
    return np.lexsort(keys[::-1]).astype(np.int64, copy=False)


def otclique_order(graph: Graph, cap: int) -> Order:
    if graph.equal_weights:
        return degree_coloring_order(graph, cap)
    ranking = ranked(-graph.w, graph.degrees, -np.arange(graph.n))
    return colored(graph, ranking, cap, "otclique")


def degree_coloring_order(graph: Graph, cap: int) -> Order:
    return colored(graph, ranked(-graph.degrees, -np.arange(graph.n)), cap, "degree-coloring").reversed()


def vctable_order(graph: Graph, cap: int) -> Order:
    w = graph.w
    return colored(graph, ranked(-w, neighbor_weights(graph.adjacency, w)), cap, "vctable")


def kumlander_order(graph: Graph, cap: int) -> Order:
    order = colored(graph, ranked(-graph.w), cap, "kumlander")
    for start, stop in pairwise(order.class_starts):
        order.vertices[start:stop] = order.vertices[start:stop][::-1].copy()  # branch on the lightest first
    return order


def ostergard_order(graph: Graph, cap: int) -> Order:
    w = graph.w
    heaviest_first = break_ties_by_neighbors(graph.adjacency, w, ranked(-w))
    return cut_into_classes(graph, heaviest_first[::-1].copy(), cap, "ostergard")


def degeneracy_order(graph: Graph, cap: int) -> Order:
    return cut_into_classes(graph, smallest_degree_last(graph), cap, "degeneracy")


def input_order(graph: Graph, cap: int) -> Order:
    return cut_into_classes(graph, np.arange(graph.n), cap, "input")


def _permutation(graph: Graph, labels: Any, whole_graph: Graph) -> Ints:
    """The user's list may also name the vertices of `whole_graph` that were left out for their weight."""
    if isinstance(labels, str | set | frozenset) or not isinstance(labels, Iterable):
        raise InputError(f"an ordering is a list of all the vertices, v_1 first, not {quoted(labels)}")
    labels = [whole_graph.labels[v] for v in whole_graph.positions(labels)]
    positions = graph.positions(label for label in labels if label in graph.index)
    times = np.bincount(positions, minlength=graph.n)
    if (times != 1).any():
        v = int((times != 1).argmax())
        raise InputError(f"the ordering {'repeats' if times[v] else 'leaves out'} vertex {quoted(graph.labels[v])}")
    return positions


def cut_into_classes(graph: Graph, vertices: Ints, cap: int, rule: str = "given") -> Order:
    """An order that is settled already. From v_n down, a class is a run of vertices that are not adjacent."""
    downward = vertices[::-1].copy()
    starts = _independent_runs(graph.adjacency, downward, cap)
    return Order(downward, starts, greedy=GreedyColoring(rule, downward, cap, first_fit=False)).reversed()


@stoppable
def _independent_runs(graph: Adjacency, vertices: Ints, cap: int, alarm: Alarm) -> Ints:
    blocked_in = np.zeros(len(vertices), np.int64)  # the latest run that holds a neighbor
    starts = np.zeros(len(vertices) + 1, np.int64)
    runs = 0
    for place, v in enumerate(vertices):
        if alarm[0]:
            break
        if blocked_in[v] == runs or place - starts[runs - 1] == cap:
            starts[runs] = place
            runs += 1
        for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
            blocked_in[u] = runs
    starts[runs] = len(vertices)
    return starts[: runs + 1]


@stoppable
def first_fit(graph: Adjacency, ranking: Ints, cap: int, alarm: Alarm) -> Ints:
    """Each vertex takes the first color with room and no neighbor: the same as filling a class at a time."""
    n = len(ranking)
    colors = np.full(n, n)  # n stands for no color yet
    sizes = np.zeros(n + 1, np.int64)
    seen_by = np.full(n + 1, -1)  # [color]: the latest vertex with a neighbor of that color
    first_open = 0
    for v in ranking:
        if alarm[0]:
            break
        for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
            seen_by[colors[u]] = v
        while sizes[first_open] == cap:
            first_open += 1
        color = first_open
        while seen_by[color] == v or sizes[color] == cap:
            color += 1
        colors[v] = color
        sizes[color] += 1
    return colors


@stoppable
def neighbor_weights(graph: Adjacency, w: Ints, alarm: Alarm) -> Ints:
    totals = np.zeros(len(w), np.int64)
    for v in range(len(w)):
        if alarm[0]:
            break
        for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
            totals[v] += w[u]
    return totals


def break_ties_by_neighbors(graph: Adjacency, w: Ints, order: Ints) -> Ints:
    """Reorder each group of equal weight: first the vertex whose remaining neighbors weigh most."""
    return _break_ties(graph, w, order, neighbor_weights(graph, w))


@stoppable
def _break_ties(graph: Adjacency, w: Ints, order: Ints, around: Ints, alarm: Alarm) -> Ints:
    for place in range(len(order)):
        if alarm[0]:
            break
        pick = place
        for other in range(place + 1, len(order)):
            if w[order[other]] != w[order[place]]:
                break
            if around[order[other]] > around[order[pick]]:
                pick = other
        v = order[pick]
        order[pick], order[place] = order[place], v
        for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
            around[u] -= w[v]
    return order


def smallest_degree_last(graph: Graph) -> Ints:
    """The order in which every vertex has few lower neighbors."""
    return smallest_degree_first(graph.adjacency)[::-1].copy()


@stoppable
def smallest_degree_first(graph: Adjacency, alarm: Alarm) -> Ints:
    """Remove a vertex of least remaining degree, again and again, in linear time."""
    n = len(graph.starts) - 1
    degree = np.zeros(n, np.int64)
    bucket_start = np.zeros(n + 2, np.int64)  # [d]: where the vertices of degree d begin in the order
    for v in range(n):
        degree[v] = graph.starts[v + 1] - graph.starts[v]
        bucket_start[degree[v] + 2] += 1
    for d in range(2, n + 2):
        bucket_start[d] += bucket_start[d - 1]
    order = np.zeros(n, np.int64)
    place_of = np.zeros(n, np.int64)
    for v in range(n):
        place_of[v] = bucket_start[degree[v] + 1]
        order[place_of[v]] = v
        bucket_start[degree[v] + 1] += 1
    for place in range(n):
        if alarm[0]:
            break
        v = order[place]
        for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
            if place_of[u] > place:  # u swaps to the front of its bucket, which then starts one later
                front = max(bucket_start[degree[u]], place + 1)
                other = order[front]
                order[place_of[u]] = other
                place_of[other] = place_of[u]
                order[front] = u
                place_of[u] = front
                bucket_start[degree[u]] = front + 1
                degree[u] -= 1
    return order


# The two-heap permutation (Shimizu, 2018, section 4.3.1): heavy vertices early and light ones late, in linear time.


@kernel
def heapify(vertices: Ints, w: Ints, degree: Ints, sign: int) -> None:
    """Make a binary heap in linear time. `sign` says which end comes first.

    Among equal weights, a lower degree counts as heavier.
    """
    n = len(vertices)
    for top in range(n // 2 - 1, -1, -1):
        place = top
        v = vertices[top]
        while 2 * place + 1 < n:
            child = 2 * place + 1
            if child + 1 < n and _before(vertices[child + 1], vertices[child], w, degree, sign):
                child += 1
            if not _before(vertices[child], v, w, degree, sign):
                break
            vertices[place] = vertices[child]
            place = child
        vertices[place] = v


@inlined
def _before(u: int, v: int, w: Ints, degree: Ints, sign: int) -> bool:
    heavier_by = w[u] - w[v] if w[u] != w[v] else degree[v] - degree[u]
    return bool(sign * heavier_by > 0)


def two_heaps(w: Ints, degree: Ints) -> tuple[Ints, Ints]:
    """The permutation after each heap. The second, built from the end, puts the lightest last."""
    first = np.arange(len(w))
    heapify(first, w, degree, _HEAVIEST_FIRST)
    backward = first[::-1].copy()
    heapify(backward, w, degree, _LIGHTEST_FIRST)
    return first, backward[::-1].copy()
