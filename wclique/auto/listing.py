"""The search behind `solve_all`: one pass over the neighborhoods, above a floor that a pool may raise."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing

import numpy as np

from wclique._base.arrays import Ints
from wclique.algorithms.kernels.expand import Step, run_steps
from wclique.algorithms.kernels.fixed_order import FixedOrderSearch, FixedProbe
from wclique.algorithms.otclique import USUAL_ALPHA, fastest_l
from wclique.auto import tabu
from wclique.auto.cliques import (
    FIRST_PROBE,
    MOST_MOVES,
    CliqueSearch,
    choose,
    is_sparse,
    patience_for,
    vertex_engine,
)
from wclique.auto.engines import NeighborhoodProbe, Neighborhoods, table_search
from wclique.auto.maximal import Batch, Finds, list_neighborhoods
from wclique.auto.solutions import SolutionPool
from wclique.search.log import IDLE, NO_BOUND, SILENT
from wclique.search.orderings import uncolored
from wclique.search.plan import Plan
from wclique.search.probe import Probe
from wclique.search.search import WORK_PER_SLICE, Job, Search, Slices

_LARGEST_BATCH = 512  # cliques
_SIEVE_FROM = 10_000  # edges; fewer are listed before the tables would be built
_MOST_L = 20
_FIRST_WALKS = 16
_MOVES_PER_FIRST_WALK = 100
_WORK_PER_MOVE = 12  # for each vertex; this gives the tabu search about a twentieth of the time


class ListingSearch(Search):
    def __init__(self, job: Job, pool: SolutionPool) -> None:
        graph = job.graph
        self._job = job
        self._pool = pool
        self._sieve: Sieve | None = None
        self._helper: Search | None = None  # another search, whose nodes count as ours
        # Under a fixed floor the first cliques should come at once, and not wait for c[].
        if pool.floor_rises and graph.m >= _SIEVE_FROM and not is_sparse(graph) and choose(graph).path == "tables":
            tables = table_search(graph, "otclique", USUAL_ALPHA, min(fastest_l(graph), _MOST_L))
            self._sieve = Sieve(tables, self)
            self._helper = tables
            self._engine = Neighborhoods(graph, tables.plan.vertices, True, patience_for(graph))
        else:
            self._engine = vertex_engine(graph, is_sparse(graph))
        super().__init__(Plan(graph, uncolored(self._engine.order)))
        self._hood = self._engine.first_thread.arrays
        self._finds = Finds(
            batch=Batch.new(wanted=1),
            members=np.zeros((_LARGEST_BATCH, len(self._hood.clique)), np.int32),
            sizes=np.zeros(_LARGEST_BATCH, np.int64),
            weights=np.zeros(_LARGEST_BATCH, np.int64),
            lists=graph.adjacency,
            order=self.plan.vertices,
            number=self.plan.index_of,
        )
        self._best = 0
        self._walk: tabu.Walk | None = None

    def slices(self) -> Slices:
        pool = self._pool
        graph = self.plan.graph
        if graph.n == 0:
            pool.offer(b"", 0)
            return
        if pool.awaits_optimum:
            yield from self._find_optimum()
        if self._sieve:
            yield from self._list_through(self._sieve)
            return
        # A local search raises the floor sooner, but a small graph is done before that would pay.
        moves_left = MOST_MOVES if pool.floor_rises and not is_sparse(graph) else 0
        moves = max(1, WORK_PER_SLICE // (_WORK_PER_MOVE * graph.n))
        work_to_next_walk = FIRST_PROBE
        while not pool.is_done:
            work = min(self.work, work_to_next_walk)
            if self._advance(work):
                return
            work_to_next_walk -= work - max(0, int(self.tally.work_left))
            if work_to_next_walk <= 0:
                work_to_next_walk = WORK_PER_SLICE
                if moves_left > 0:
                    self._walk_on(moves)
                    moves_left -= moves
            yield

    def _list_through(self, sieve: Sieve) -> Slices:
        self._walk_on(_MOVES_PER_FIRST_WALK)
        yield from sieve.prepare()
        for v in reversed(range(self.plan.graph.n)):
            if (yield from sieve.lets_through(v, max(0, self._pool.floor))):
                self._engine.set_task(self._engine.first_thread, range(v, v + 1))
                while not self._advance(self.work):
                    yield
            if self._pool.is_done:
                return
            yield

    def _find_optimum(self) -> Slices:
        search = self._helper = CliqueSearch(self._job)
        with closing(search.slices()) as slices:
            for _ in slices:
                self._best = search.best
                search.work = self.work
                yield
        self._pool.floor = search.best - 1

    def _advance(self, work: int) -> bool:
        pool = self._pool
        finds = self._finds
        floor = max(0, pool.floor)
        self.tally.best = floor
        done = list_neighborhoods(self._engine.graph, self._hood, finds, self.tally, work)
        count = int(finds.batch.count)
        for members, size, weight in zip(finds.members, finds.sizes[:count], finds.weights.tolist(), strict=False):
            self._offer(members[:size], weight)
        finds.batch.count = 0
        if count:  # the kernel should hear soon of a floor that is still rising
            finds.batch.wanted = 1 if pool.floor > floor else min(_LARGEST_BATCH, 2 * int(finds.batch.wanted))
        return done

    def _offer(self, members: Ints, weight: int) -> None:
        self._best = max(self._best, weight)
        self._pool.offer(np.sort(members).astype(np.int32).tobytes(), weight)

    def _walk_on(self, moves: int) -> None:
        """Offer the heaviest clique of the next moves, if it is maximal."""
        graph = self.plan.graph
        if self._walk is None:
            self._walk = tabu.new_walk(graph.adjacency, graph.w, self._job.options["seed"])
            for _ in range(_FIRST_WALKS):
                self._walk_on(_MOVES_PER_FIRST_WALK)
        tally = self._walk.tally
        tally.best = floor = max(0, self._pool.floor)
        tabu.walk_on(self._walk, moves)
        if tally.best > floor:
            members = self._walk.best_clique[: tally.best_size]
            neighbors_inside = np.bincount(np.concatenate([graph.row(v) for v in members]))
            if neighbors_inside.max(initial=0) < len(members):
                self._offer(members, int(tally.best))

    def probe(self) -> Probe | None:
        """Above a fixed floor the work depends on how many cliques lie there, which no probe can see."""
        if not self._pool.floor_rises:
            return None
        probe: Probe | None
        if self._sieve:
            probe = self._sieve.probe(self.best)
        else:
            probe = NeighborhoodProbe(self._engine, self.plan.graph, self._engine.reached(), self.known_c(), self.best)
        if probe:
            probe.slack = self.best - self._pool.floor
        return probe

    def upper_bound(self) -> int:
        return self._engine.upper_bound()

    @property
    def best(self) -> int:
        return self._best

    @property
    def nodes(self) -> int:
        return super().nodes + (self._helper.nodes if self._helper else 0)

    @property
    def children(self) -> int:
        return super().children + (self._helper.children if self._helper else 0)


# OTClique's tables as a sieve for a listing: they say whether a vertex tops any clique above the floor.
#
# Most vertices top none, and where look-ups are the cheaper bound, this is the faster way to see that.


class Sieve:
    def __init__(self, search: FixedOrderSearch, owner: Search) -> None:
        """`owner` says how much work a slice may do."""
        self._search = search
        self._owner = owner
        self._asked = search.plan.graph.n - 1  # the vertices are asked about from the highest down

    def prepare(self) -> Slices:
        """Build the tables, and compute c[] up to the cutoff."""
        search = self._search
        yield from search.build_tables()
        assert search.instance is not None
        for_c = search.instance._replace(steps=search.instance.steps[: search.plan.cutoff])
        while not run_steps(for_c, search.stack, search.tally, SILENT, self._owner.work):
            yield

    def lets_through(self, v: int, floor: int) -> Generator[None, None, bool]:
        search = self._search
        assert search.instance is not None
        self._asked = v
        if search.stack.c[v] <= floor:
            return False
        instance = search.instance._replace(steps=Step.rows(1))
        before = min(int(search.stack.c[v - 1]), NO_BOUND - 1) if v else 0
        instance.steps[0] = (v, v + 1, floor + 1 - before, False)  # with this gain it stops at the first such clique
        search.tally.best = floor
        search.tally.step = 0
        search.tally.depth = IDLE
        while not run_steps(instance, search.stack, search.tally, SILENT, self._owner.work):
            yield
        return search.best > floor

    def probe(self, best: int) -> Probe | None:
        search = self._search
        if search.instance is None:
            return None
        c = search.known_c()
        return FixedProbe(search.plan, search.instance, c, best, len(c), self._asked + 1)
