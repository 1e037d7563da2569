"""What `auto` decides for an independent set: how far to reduce, and then which search each component gets."""

from collections.abc import Callable, Generator
from contextlib import closing
from copy import copy
from itertools import count
from math import inf

import numpy as np

from wclique._base.arrays import Array, Ints
from wclique.auto.branching import Attempt, Branching, Remainder
from wclique.auto.cliques import MAX_MATRIX, CliqueSearch
from wclique.auto.components import Part, Weighted
from wclique.auto.critical import critical_set
from wclique.auto.reductions import Reducer
from wclique.graphs.graph import Graph, changed
from wclique.graphs.weights import MAX_TOTAL, Weights
from wclique.search.method import settle
from wclique.search.orderings import as_given
from wclique.search.plan import Plan
from wclique.search.probe import Probe
from wclique.search.registry import METHODS
from wclique.search.search import WORK_PER_SLICE, Job, Search, Slices

SMALL = 100  # vertices in a component that is searched without more ado
FIRST_BY_CLIQUES = 260  # vertices
_SLICES_BY_CLIQUES = 25
_SLICES_PER_BOUND = 50
FIRST_BRANCHES = 4000  # before the integer program gets its turn
_CHEAP_PASSES = ((3, 1), (8, 1), (8, 8))  # the most degree and offers: the rules go first where they cost least
_GROWTHS = (0, 2, 8, 32, 128)  # the vertices that a struction on trial may add, round after round
_PATIENT_GROWTH = 8  # up to here the next round is tried even if this one did not pay
_WORTH_REPEATING = 0.97  # the share of the vertices that a round may leave
_DENSE = 0.02
_DENSE_DEGREE = 11
_MOST_BRANCHED = 4000  # vertices; each level of the tree holds a copy of its graph
_MOST_IN_A_PROGRAM = 200_000  # edges
_STEPS_PER_VERTEX = 100
_FIRST_IMPROVEMENT = 25
_SLICES_ALONE = 100
_SLICES_PER_IMPROVEMENT = 2


class IndependentSetSearch(Search):
    def __init__(self, job: Job, conflicts: Graph) -> None:
        super().__init__(Plan(job.graph, as_given(job.graph), options=job.options | {"path": "reductions"}))
        self._job = job
        self._conflicts = conflicts
        self._latest = Remainder(Weighted(conflicts.adjacency, conflicts.w), job.options["seed"])
        self._first = self._latest  # whose local search goes on while the reductions work
        self._branching = Branching(self._by_cliques)
        self._most_by_cliques = FIRST_BY_CLIQUES
        self._half_bound = MAX_TOTAL
        self._nodes = 0
        self._last_search: Search | None = None  # if one clique search is all that is left to do
        self.plan.notes.append("reductions: few pairs of vertices exclude each other")

    def slices(self) -> Slices:
        self.activity = "reducing"
        yield from self._beside_local_search(self._apply_the_rules())
        left = self._latest.graph.n
        self.plan.notes.append(f"the rules left {left:,} of {self._conflicts.n:,} vertices")
        if left < _WORTH_REPEATING * self._conflicts.n:
            self._first = self._latest
        yield from self._beside_local_search(self._reduce_further())
        self._latest.split()
        parts = self._latest.parts
        if left:
            self.plan.notes.append(f"flows and trials left {self._latest.graph.n:,}, in {len(parts):,} component(s)")
        self.activity = "searching"
        for attempt in (self._if_small, self._improve, self._branch_a_while, self._as_a_program, self._to_the_end):
            for part in parts:
                if not part.is_solved:
                    yield from attempt(part)
                    yield

    def _apply_the_rules(self) -> Slices:
        reducer = Reducer(self._latest.graph)
        for most_degree, most_offers in _CHEAP_PASSES:
            yield from reducer.reduce(most_degree, most_offers)
        yield from reducer.reduce()
        self._latest = self._latest.after(reducer)

    def _reduce_further(self) -> Slices:
        """The critical set, and structions that may add more and more vertices."""
        yield from self._repeat(self._take_critical_set)
        for growth in _GROWTHS:
            paid = yield from self._repeat(lambda reducer, growth=growth: reducer.try_growing(growth))
            if growth >= _PATIENT_GROWTH and self._latest.graph.n <= SMALL:
                return
            if paid:
                yield from self._repeat(self._take_critical_set)
            elif growth > _PATIENT_GROWTH:
                return

    def _repeat(self, reduce: Callable[..., Slices]) -> Generator[None, None, bool]:
        """For as long as it pays. Returns whether it did at all."""
        paid = False
        while n := self._latest.graph.n:
            reducer = Reducer(self._latest.graph)
            yield from reduce(reducer)
            if reducer.graph.now.gained:
                self._latest = self._latest.after(reducer)
            if self._latest.graph.n > _WORTH_REPEATING * n:
                break
            paid = True
        return paid

    def _take_critical_set(self, reducer: Reducer) -> Slices:
        critical = yield from critical_set(self._latest.graph)
        if not len(critical):  # the linear program takes half of every vertex
            self._half_bound = min(self._half_bound, self._latest.gained + int(self._latest.graph.w.sum()) // 2)
        reducer.take(critical)
        yield from reducer.reduce(changes_only=True)

    def _if_small(self, part: Part) -> Slices:
        part.improve(0)
        if part.graph.n <= SMALL:
            yield from self._to_the_end(part)

    def _improve(self, part: Part) -> Slices:
        while not _is_dense(part.graph) and part.steps_per_vertex < _STEPS_PER_VERTEX and not part.is_solved:
            part.improve(WORK_PER_SLICE)
            yield

    def _branch_a_while(self, part: Part) -> Slices:
        if _is_dense(part.graph):
            yield from self._to_the_end(part)
        elif part.graph.n <= _MOST_BRANCHED:
            stop = self._branching.nodes + FIRST_BRANCHES
            with closing(self._to_the_end(part)) as slices:
                for _ in slices:
                    if self._branching.nodes >= stop:
                        return
                    yield

    def _as_a_program(self, part: Part) -> Slices:
        """Its cutting planes close the gap on many meshes, where branching gets nowhere."""
        if part.graph.m > _MOST_IN_A_PROGRAM:
            return
        self.plan.notes.append(f"a component of {part.graph.n:,} vertices went to mip")
        limits = copy(self._job.limits)
        limits.nodes -= self.nodes
        mip = METHODS["mip"]
        options = settle(mip, {"threads": self.plan.options["threads"]})
        search = mip.start(Job(self._as_graph(part.graph), options, problem="independent-set", limits=limits))
        yield from self._run(search, inf, part)
        part.limit(search.upper_bound())

    def _to_the_end(self, part: Part) -> Slices:
        if _is_dense(part.graph):
            search = self._clique_search(part.graph, part.weight)
            if sum(not each.is_solved for each in self._latest.parts) == 1:
                self._last_search = search
            yield from self._run(search, inf, part)
        elif part.graph.n <= _MOST_BRANCHED:
            part.offer((yield from self._branching.heaviest(part.graph, part.weight)))
        else:
            self.plan.notes.append(f"a component of {part.graph.n:,} vertices is too large to branch on")
            while not part.is_solved:
                part.improve(WORK_PER_SLICE)
                self._nodes += 1  # so that a node limit ends it
                yield
        part.limit(part.weight)

    def _by_cliques(self, graph: Weighted, floor: int) -> Attempt:
        """No feature tells at what size the clique search beats branching, so each failure lowers the size."""
        if graph.n > self._most_by_cliques and not _is_dense(graph):
            return False, None
        search = self._clique_search(graph, max(0, floor))
        finished = yield from self._run(search, inf if _is_dense(graph) else _SLICES_BY_CLIQUES)
        if not finished:
            self._most_by_cliques = graph.n * 9 // 10
        return finished, _as_set(search.members(), graph.n) if len(search.members()) else None

    def _clique_search(self, graph: Weighted, floor: int) -> Search:
        return CliqueSearch(Job(self._as_graph(graph).complement(), self._job.options | {"path": None}), floor)

    def _as_graph(self, graph: Weighted) -> Graph:
        weights = Weights(graph.w)
        bare = changed(self._conflicts, exact_edge_weights=None, edge_trouble=None, goods=())
        return changed(bare, labels=range(graph.n), adjacency=graph.lists, exact_weights=weights)

    def _run(self, search: Search, most_slices: float, part: Part | None = None) -> Generator[None, None, bool]:
        """Another search, within our limits. What it finds goes to the part. Returns whether it finished."""
        before = self._nodes
        self.keeps_time = search.keeps_time
        with closing(search.slices()) as slices:
            for number in count(1):
                search.work = self.work
                finished = next(slices, "done") == "done"
                self._nodes = before + search.nodes
                if part and search.best > part.weight:
                    part.offer(_as_set(search.members(), part.graph.n))
                if finished or number >= most_slices:
                    break
                if part and number % _SLICES_PER_BOUND == 0:
                    part.limit(search.upper_bound())
                yield
        self.keeps_time = False
        return finished

    def _beside_local_search(self, slices: Slices) -> Slices:
        """Reductions that take long share the time with it, so that a stopped run has a good answer."""
        for number, _ in enumerate(slices):
            if number == _FIRST_IMPROVEMENT or (number >= _SLICES_ALONE and number % _SLICES_PER_IMPROVEMENT == 0):
                for part in self._first.parts:
                    if part.steps_per_vertex < _STEPS_PER_VERTEX:
                        part.improve(WORK_PER_SLICE)
            yield

    def upper_bound(self) -> int:
        return min(self._first.bound, self._latest.bound, self._half_bound)

    def probe(self) -> Probe | None:
        return self._last_search.probe() if self._last_search else None

    def members(self) -> Ints:
        best = self._latest if self._latest.weight >= self._first.weight else self._first
        return np.flatnonzero(best.chosen())

    @property
    def best(self) -> int:
        return max(self._first.weight, self._latest.weight)

    @property
    def nodes(self) -> int:
        return self._nodes + self._branching.nodes

    @property
    def children(self) -> int:
        last = self._last_search
        return self.nodes + (last.children - last.nodes if last else 0)


def _is_dense(graph: Weighted) -> bool:
    return graph.n <= MAX_MATRIX and 2 * graph.m >= graph.n * max(_DENSE_DEGREE, _DENSE * graph.n)


def _as_set(members: Ints, n: int) -> Array:
    chosen = np.zeros(n, np.bool_)
    chosen[members] = True
    return chosen
