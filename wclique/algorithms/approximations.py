"""The classical 2-approximations, which the thesis only cites. Each returns a cover as flags."""

import heapq
from collections.abc import Callable

import numpy as np

from wclique._base.alarm import Alarm
from wclique._base.arrays import Adjacency, Array, Ints
from wclique._base.compiling import compiled, stoppable
from wclique.algorithms.greedy_elimination import CoverSearch
from wclique.search.bitsets import new_random, random_below
from wclique.search.bounds import pay_for_edges
from wclique.search.orderings import as_given, ranked
from wclique.search.plan import Plan
from wclique.search.search import Job, Search, Slices

_DIE_FACES = 2**20


def _bar_yehuda_even(graph: Adjacency, w: Ints) -> Array:
    """A vertex whose weight its edges have paid off joins the cover."""
    remaining, _ = pay_for_edges(graph, w)
    return remaining == 0


def clarkson(job: Job) -> Search:
    return ApproximationSearch(job, _clarkson)


def bar_yehuda_even(job: Job) -> Search:
    return ApproximationSearch(job, _bar_yehuda_even)


def pitt(job: Job) -> Search:
    return ApproximationSearch(job, lambda graph, w: _pitt(graph, w, new_random(job.options["seed"])))


@stoppable
def _clarkson(graph: Adjacency, w: Ints, alarm: Alarm) -> Array:
    """Take the vertex with the least remaining weight per uncovered edge, and charge that to its neighbors."""
    remaining = w.astype(np.float64)
    degree = graph.starts[1:] - graph.starts[:-1]  # counting uncovered edges only
    cover = np.zeros(len(w), np.bool_)
    queue = [(remaining[v] / degree[v], v) for v in range(len(w)) if degree[v]]
    heapq.heapify(queue)
    while queue and not alarm[0]:
        price, v = heapq.heappop(queue)
        if degree[v] == 0:
            continue
        if remaining[v] / degree[v] > price:  # prices only rise, so it is enough to look when one is due
            heapq.heappush(queue, (remaining[v] / degree[v], v))
            continue
        cover[v] = True
        for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
            remaining[u] -= price
            degree[u] -= 1
    return cover


@compiled
def _pitt(graph: Adjacency, w: Ints, random: Ints) -> Array:
    """Cover each uncovered edge by one of its ends, with odds inversely proportional to their weights."""
    cover = np.zeros(len(w), np.bool_)
    for v in range(len(w)):
        for u in graph.neighbors[graph.starts[v] : graph.starts[v + 1]]:
            if not cover[u] and not cover[v]:
                chance_of_v = w[u] / (w[u] + w[v])
                chosen = v if random_below(random, _DIE_FACES) < _DIE_FACES * chance_of_v else u
                cover[chosen] = True
    return cover


@compiled
def drop_redundant(graph: Adjacency, cover: Array, heaviest_first: Ints) -> None:
    """The DW clean-up: a vertex whose neighbors are all in the cover leaves it."""
    for v in heaviest_first:
        place = graph.starts[v]
        while cover[v] and place < graph.starts[v + 1] and cover[graph.neighbors[place]]:
            place += 1
        if place == graph.starts[v + 1]:
            cover[v] = False


class ApproximationSearch(CoverSearch):
    def __init__(self, job: Job, approximate: Callable[[Adjacency, Ints], Array]) -> None:
        super().__init__(Plan(job.graph, as_given(job.graph), options=job.options))
        self._approximate = approximate

    def slices(self) -> Slices:
        cover = self._approximate(self._lists, self._w)
        self._keep(np.flatnonzero(~cover))
        if self.plan.options["clean_up"]:
            yield
            drop_redundant(self._lists, cover, ranked(-self._w))
            self._keep(np.flatnonzero(~cover))
        self._count_a_cover()
