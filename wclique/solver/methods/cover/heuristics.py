"""The cover heuristics as the driver sees them. They count each cover that they begin as a node."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from wclique._base.arrays import Adjacency, Array, Ints
from wclique.graphs.weights import Weight
from wclique.solver.methods.cover import approximations
from wclique.solver.methods.cover.elimination import eliminate, first_free, go_back, minimalize, whole_cover
from wclique.solver.parts.bounds import most_left_out
from wclique.solver.parts.heaps import two_heaps
from wclique.solver.parts.log import SILENT, Log
from wclique.solver.parts.orderings import Order, make_order, ranked
from wclique.solver.parts.randomness import new_random
from wclique.solver.plan import Numbering, Plan
from wclique.solver.search import Job, Search, Slices

Choices = tuple[tuple[int, bool], ...]  # a place in the permutation, and whether its vertex was eliminated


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
        self._lists = plan.graph.core.adjacency
        self._w = plan.graph.core.weights.units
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

    def __init__(self, job: Job) -> None:
        permutation = _permutation(job)
        numbering = Numbering(job.graph, Order(permutation, np.zeros(1, np.int64)))
        super().__init__(CoverPlan(core=numbering, options=job.options), job.new_log(0))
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
            weight=self.plan.core.scale.value(self._total - cover.totals.gained - cover.totals.free_weight),
            pruned=not better,
        )


def _permutation(job: Job) -> Ints:
    given = job.options["permutation"]
    if isinstance(given, str) and given == "two-heap":
        return two_heaps(job.graph.core.weights.units, job.graph.core.degrees)[1]
    return make_order(job.graph, given, 1, job.whole_graph).vertices


class ApproximationSearch(CoverSearch):
    def __init__(self, job: Job, approximate: Callable[[Adjacency, Ints], Array]) -> None:
        super().__init__(Plan(core=Numbering(job.graph), options=job.options))
        self._approximate = approximate

    def slices(self) -> Slices:
        cover = self._approximate(self._lists, self._w)
        self._keep(np.flatnonzero(~cover))
        if self.plan.options["clean_up"]:
            yield
            approximations.drop_redundant(self._lists, cover, ranked(-self._w))
            self._keep(np.flatnonzero(~cover))
        self._count_a_cover()


def clarkson(job: Job) -> Search:
    return ApproximationSearch(job, approximations.clarkson)


def bar_yehuda_even(job: Job) -> Search:
    return ApproximationSearch(job, approximations.bar_yehuda_even)


def pitt(job: Job) -> Search:
    return ApproximationSearch(job, lambda graph, w: approximations.pitt(graph, w, new_random(job.options["seed"])))
