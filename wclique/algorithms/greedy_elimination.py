"""Greedy elimination in linear time (Shimizu, 2018, sections 4.2 and 4.3)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from wclique._base.arrays import Adjacency, Array, Ints, Record
from wclique._base.compiling import inlined, kernel
from wclique.graphs.weights import Weight
from wclique.search.bounds import most_left_out
from wclique.search.log import SILENT, Log
from wclique.search.orderings import make_order, two_heaps, uncolored
from wclique.search.plan import Plan
from wclique.search.search import Job, Search, Slices

Choices = tuple[tuple[int, bool], ...]  # a place in the permutation, and whether its vertex was eliminated


def greedy_elimination(job: Job) -> Search:
    """Also RGE and BGE, which the options `l_r` and `l_b` turn on."""
    graph = job.graph
    given = job.options["permutation"]

    # 1. Put the vertices in a permutation, the heavy ones early. Two heaps do that in linear time.
    if isinstance(given, str) and given == "two-heap":
        permutation = two_heaps(graph.w, graph.degrees)[1]
    else:
        permutation = make_order(graph, given, 1, job.whole_graph).vertices

    # 2. Start from the cover of all vertices. In that order, eliminate each vertex whose neighbors are all still in it.
    # 3. RGE repeats this from l_r starting points. BGE tries both ways for each of its first l_b decisions.
    return EliminationSearch(job, permutation)


class Totals(Record):
    eliminated: int  # how many
    gained: int  # their weight
    taken: int  # how many vertices are no longer free
    free_weight: int  # of those that are


class Cover(NamedTuple):
    """The cover is every vertex that is not eliminated."""

    graph: Adjacency
    w: Ints
    permutation: Ints
    free: Array  # the thesis's S: the vertices whose neighbors are all still in the cover
    eliminated: Ints
    taken: Array  # the vertices that have left S, in order, so that they can be put back
    totals: Totals


def whole_cover(graph: Adjacency, w: Ints, permutation: Ints) -> Cover:
    n = len(w)
    return Cover(
        graph=graph,
        w=w,
        permutation=permutation,
        free=np.ones(n, np.bool_),
        eliminated=np.zeros(n, np.int64),
        taken=np.zeros(n, np.int32),
        totals=Totals.new(free_weight=w.sum()),
    )


@kernel
def minimalize(cover: Cover, start: int, best: int) -> bool:
    """Eliminate every free vertex, going round the permutation from `start`. Returns whether that beats `best`."""
    place = start
    while cover.totals.gained + cover.totals.free_weight > best:  # or else even all the free vertices would not do
        if cover.totals.free_weight == 0:
            return True
        place = first_free(cover, place)
        eliminate(cover, place)
    return False


@kernel
def first_free(cover: Cover, place: int) -> int:
    """The first place from here, going round, that holds a free vertex. There must be one."""
    n = len(cover.w)
    while place == n or not cover.free[cover.permutation[place]]:
        place = place + 1 if place < n else 0
    return place


@kernel
def eliminate(cover: Cover, place: int) -> None:
    """Its neighbors must then stay, to cover its edges."""
    v = cover.permutation[place]
    cover.eliminated[cover.totals.eliminated] = v
    cover.totals.eliminated += 1
    cover.totals.gained += cover.w[v]
    _take(cover, v)
    for u in cover.graph.neighbors[cover.graph.starts[v] : cover.graph.starts[v + 1]]:
        if cover.free[u]:
            _take(cover, u)


@inlined
def _take(cover: Cover, v: int) -> None:
    cover.free[v] = False
    cover.taken[cover.totals.taken] = v
    cover.totals.taken += 1
    cover.totals.free_weight -= cover.w[v]


@kernel
def go_back(cover: Cover, eliminated: int, taken: int) -> None:
    """Return to the moment at which the totals had these two counts."""
    totals = cover.totals
    for v in cover.taken[taken : totals.taken]:
        cover.free[v] = True
        totals.free_weight += cover.w[v]
    for v in cover.eliminated[eliminated : totals.eliminated]:
        totals.gained -= cover.w[v]
    totals.eliminated = eliminated
    totals.taken = taken


# The cover heuristics as the driver sees them. They count each cover that they begin as a node.


class Attempt(NamedTuple):
    choices: tuple[tuple[Any, bool], ...]  # BGE's decisions on the way: a vertex, and whether it was eliminated
    eliminated: tuple[Any, ...]
    weight: Weight  # of the cover; if pruned, the lower bound that pruned it
    pruned: bool


@dataclass(eq=False, repr=False, kw_only=True)
class CoverPlan(Plan):
    """The plan of an elimination method. Its `order` is the permutation, from the first vertex tried.

    Attributes
    ----------
    attempts : list of named tuples (choices, eliminated, weight, pruned)
        With `trace=True`, the first `max_events` covers that were begun.
    """

    attempts: list[Attempt] = field(default_factory=list)


class CoverSearch(Search):
    def __init__(self, plan: Plan, log: Log = SILENT) -> None:
        super().__init__(plan, log=log)
        self._lists = plan.graph.adjacency
        self._w = plan.graph.w
        self._left_out = np.zeros(0, np.int64)

    def _keep(self, left_out: Ints) -> None:
        self._left_out = left_out.copy()
        self.tally.best = int(self._w[left_out].sum())

    def _count_a_cover(self) -> None:
        self.tally.nodes += 1
        self.tally.children += 1

    def members(self) -> Ints:
        return self._left_out

    def upper_bound(self) -> int:
        return self._most_left_out

    @cached_property
    def _most_left_out(self) -> int:
        return most_left_out(self._lists, self._w)


class EliminationSearch(CoverSearch):
    """Greedy elimination, RGE (Algorithm 13) and BGE (Algorithm 14). The work on the graph is compiled."""

    plan: CoverPlan

    def __init__(self, job: Job, permutation: Ints) -> None:
        super().__init__(CoverPlan(job.graph, uncolored(permutation), options=job.options), job.new_log(0))
        self._cover = whole_cover(self._lists, self._w, permutation)
        self._total = int(self._w.sum())
        self._rotations: int = job.options.get("l_r", 1)
        self._branching_depth: int = job.options.get("l_b", 0)
        self._attempts_kept = job.max_events if job.trace else 0

    def slices(self) -> Slices:
        for start in range(min(self._rotations, len(self._w))):
            if start:
                go_back(self._cover, 0, 0)
            yield from self._expand(start, self._branching_depth, ())

    def _expand(self, start: int, depth_left: int, choices: Choices) -> Iterator[None]:
        cover = self._cover
        totals = cover.totals
        if depth_left and totals.free_weight and totals.gained + totals.free_weight > self.best:
            place = first_free(cover, start)
            before = (totals.eliminated, totals.taken)
            eliminate(cover, place)
            yield from self._expand(place, depth_left - 1, (*choices, (place, True)))
            go_back(cover, *before)
            yield from self._expand(place + 1, depth_left - 1, (*choices, (place, False)))  # rotated to the end
            return
        better = minimalize(cover, start, self.best)
        if better:
            self._keep(cover.eliminated[: totals.eliminated])
        self._count_a_cover()
        if len(self.plan.attempts) < self._attempts_kept:
            self.plan.attempts.append(self._attempt(choices, better))
        yield

    def _attempt(self, choices: Choices, better: bool) -> Attempt:
        cover = self._cover
        labels = self.plan.graph.labels
        return Attempt(
            choices=tuple((labels[cover.permutation[place]], eliminated) for place, eliminated in choices),
            eliminated=tuple(labels[v] for v in cover.eliminated[: cover.totals.eliminated].tolist()),
            weight=self.plan.scale.value(self._total - cover.totals.gained - cover.totals.free_weight),
            pruned=not better,
        )
