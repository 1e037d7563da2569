"""A graph as the reductions hand it on, its components, and a bound on its independent sets."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Adjacency, Array, Ints, Record
from wclique._base.compiling import compiled, inlined, kernel
from wclique.auto.shrinking import place_in
from wclique.graphs.edges import renumbered
from wclique.search.bitsets import plainly_seeded, random_below
from wclique.search.bounds import most_left_out

_MOST_FLIPS = 4096  # in a step, beside those of its last vertex
_MOST_FORCED = 12
_MOST_COVERED = 500_000  # edges; on more, covering by cliques takes too long to do at a time limit
_SHADES = 1000


class Weighted(NamedTuple):
    lists: Adjacency
    w: Ints  # all positive

    @property
    def n(self) -> int:
        return len(self.w)

    @property
    def m(self) -> int:
        return len(self.lists.neighbors) // 2


def components(graph: Weighted) -> Iterator[tuple[Weighted, Ints]]:
    """The smallest first, each with its vertices' numbers in the graph."""
    label = _label_components(graph.lists)
    if not label.any():
        if graph.n:
            yield graph, np.arange(graph.n)
        return
    sizes = np.bincount(label)
    order = np.lexsort((label, sizes[label]))
    (starts, neighbors), _ = renumbered(graph.lists, order, False)
    first = 0
    for size in np.sort(sizes).tolist():
        own = starts[first : first + size + 1]
        lists = Adjacency(own - own[0], neighbors[own[0] : own[-1]] - np.int32(first))
        vertices = order[first : first + size]
        yield Weighted(lists, graph.w[vertices]), vertices
        first += size


@compiled
def _label_components(graph: Adjacency) -> Ints:
    n = len(graph.starts) - 1
    label = np.full(n, -1)
    stack = np.empty(n, np.int64)
    count = 0
    for first in range(n):
        if label[first] >= 0:
            continue
        label[first] = count
        stack[0] = first
        size = 1
        while size:
            size -= 1
            v = stack[size]
            for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
                if label[u] < 0:
                    label[u] = count
                    stack[size] = u
                    size += 1
        count += 1
    return label


@compiled
def clique_cover_bound(graph: Weighted) -> int:
    """Cover the weights with weighted cliques. An independent set meets each clique once, so their total bounds it.

    Vertices of low degree go first, since they have the fewest cliques to choose from.
    """
    starts, neighbors = graph.lists
    uncovered = graph.w.copy()
    clique = np.empty(len(uncovered), np.int64)
    candidates = np.empty(len(uncovered), np.int64)
    total = 0
    for v in np.argsort(starts[1:] - starts[:-1], kind="mergesort"):
        while uncovered[v]:
            count = 0
            for u in neighbors[starts[v] : starts[v + 1]]:
                candidates[count] = u
                count += uncovered[u] > 0
            size = 0
            share = uncovered[v]
            while count:
                member = candidates[0]
                for u in candidates[1:count]:
                    member = u if uncovered[u] > uncovered[member] else member
                clique[size] = member
                size += 1
                share = min(share, uncovered[member])
                around = neighbors[starts[member] : starts[member + 1]]
                kept = 0
                for u in candidates[:count]:
                    candidates[kept] = u
                    kept += around[min(place_in(around, u), len(around) - 1)] == u
                count = kept
            total += share
            uncovered[v] -= share
            for member in clique[:size]:
                uncovered[member] -= share
    return total


# A local search for a large sparse graph: force a few vertices in, repair the set around them, and undo a loss.
#
# A step touches only the surroundings of those vertices, so it takes no longer in a larger graph.


class Position(Record):
    weight: int
    steps: int
    flips: int
    nearby: int
    work_left: int


class Improving(NamedTuple):
    graph: Adjacency
    w: Ints
    chosen: Array
    gain: Ints  # [v]: its weight less that of its chosen neighbors
    forced_in: Ints  # [v]: the latest step that forced it in
    listed_in: Ints  # [v]: the latest step that put it in `nearby`
    flipped: Array  # in this step
    nearby: Array  # the vertices that have lost a chosen neighbor in this step
    random: Ints
    now: Position


def new_improving(graph: Weighted, seed: int) -> Improving:
    """With the empty set."""
    n = graph.n
    return Improving(
        graph=graph.lists,
        w=graph.w,
        chosen=np.zeros(n, np.bool_),
        gain=graph.w.copy(),
        forced_in=np.full(n, -1),
        listed_in=np.full(n, -1),
        flipped=np.empty(n + _MOST_FLIPS + 1, np.int32),
        nearby=np.empty(n, np.int32),
        random=plainly_seeded(seed),
        now=Position.new(),
    )


@kernel
def fill(search: Improving, order: Ints) -> None:
    """Add each of these that fits."""
    for v in order:
        if not search.chosen[v] and search.gain[v] == search.w[v]:
            _flip(search, v)


@kernel
def improve(search: Improving, work: int) -> None:
    now = search.now
    now.work_left = work
    while now.work_left > 0:
        now.steps += 1
        now.flips = 0
        now.nearby = 0
        now.work_left -= 1
        before = now.weight
        v = now.steps % len(search.w)  # in turn, which keeps the memory accesses cheap
        for _ in range(1 + random_below(search.random, _MOST_FORCED)):
            if not search.chosen[v] and _may_enter(search, v):
                search.forced_in[v] = now.steps
                _enter(search, v)
                _repair(search)
            if now.weight > before or not now.nearby:
                break
            v = _promising_neighbor(search)
        if now.weight < before:
            for v in search.flipped[: now.flips][::-1]:
                _flip(search, v)


@inlined
def _promising_neighbor(search: Improving) -> int:
    """The cheaper of two, so that a chain of forced vertices follows the small losses."""
    u = search.nearby[random_below(search.random, search.now.nearby)]
    v = search.nearby[random_below(search.random, search.now.nearby)]
    return int(v if search.chosen[u] or (search.gain[v] > search.gain[u] and not search.chosen[v]) else u)


@kernel
def _repair(search: Improving) -> None:
    place = 0
    while place < search.now.nearby:
        v = search.nearby[place]
        if search.gain[v] > 0 and not search.chosen[v] and _may_enter(search, v):
            _enter(search, v)
        place += 1
    search.now.work_left -= place


@inlined
def _may_enter(search: Improving, v: int) -> bool:
    """Unless it would push out a forced vertex."""
    graph = search.graph
    search.now.work_left -= graph.starts[v + 1] - graph.starts[v]
    for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
        if search.chosen[u] and search.forced_in[u] == search.now.steps:
            return False
    return search.now.flips < _MOST_FLIPS


@kernel
def _enter(search: Improving, v: int) -> None:
    graph = search.graph
    now = search.now
    for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
        if search.chosen[u]:
            _flip_for_now(search, u)
            for freed in graph.neighbors[graph.starts[u] : graph.starts[u + 1]]:
                if search.listed_in[freed] != now.steps:
                    search.listed_in[freed] = now.steps
                    search.nearby[now.nearby] = freed
                    now.nearby += 1
    _flip_for_now(search, v)


@inlined
def _flip_for_now(search: Improving, v: int) -> None:
    search.flipped[search.now.flips] = v
    search.now.flips += 1
    _flip(search, v)


@inlined
def _flip(search: Improving, v: int) -> None:
    graph = search.graph
    change = -search.w[v] if search.chosen[v] else search.w[v]
    search.chosen[v] = not search.chosen[v]
    search.now.weight += change
    for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
        search.gain[np.uint64(u)] -= change
    search.now.work_left -= 2 * (graph.starts[v + 1] - graph.starts[v])


# A graph, or one of its components, with the best independent set that is known for it and a bound.


class Part:
    def __init__(self, graph: Weighted, vertices: Ints, seed: int) -> None:
        self.graph = graph
        self.vertices = vertices  # their numbers in the graph that it is a part of
        self.chosen = np.zeros(graph.n, np.bool_)
        self.weight = 0
        self._seed = seed
        self._proved = int(graph.w.sum())  # the least bound that a search has given

    def offer(self, chosen: Array | None) -> None:
        if chosen is not None and (weight := int(self.graph.w[chosen].sum())) > self.weight:
            self.chosen = chosen
            self.weight = weight

    def limit(self, bound: int) -> None:
        self._proved = min(self._proved, bound)

    @property
    def bound(self) -> int:
        return self.weight if self._proved == self.weight else min(self._proved, self._covering_bound)

    @property
    def is_solved(self) -> bool:
        return self.bound == self.weight

    @cached_property
    def _covering_bound(self) -> int:
        graph = self.graph
        return clique_cover_bound(graph) if graph.m <= _MOST_COVERED else most_left_out(graph.lists, graph.w)

    def improve(self, work: int) -> None:
        """Go on with its local search, which starts from a greedy set."""
        search = self._local_search
        improve(search, work)
        if search.now.weight > self.weight:
            self.chosen = search.chosen.copy()
            self.weight = int(search.now.weight)

    @property
    def steps_per_vertex(self) -> float:
        return int(self._local_search.now.steps) / self.graph.n

    @cached_property
    def _local_search(self) -> Improving:
        search = new_improving(self.graph, self._seed)
        worth = np.log(self.graph.w / (1 + np.diff(self.graph.lists.starts)))
        shade = (_SHADES * (worth.max() - worth) / max(1, np.ptp(worth))).astype(
            np.int16
        )  # which NumPy sorts in linear time
        fill(search, np.argsort(shade, kind="stable"))
        return search
