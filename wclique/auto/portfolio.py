"""Several searches of one graph that share their best clique. Which of them run is for a subclass to say."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Generator, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, closing
from math import inf, isqrt
from typing import Any

import numpy as np

from wclique._base.arrays import Ints
from wclique._base.interrupts import ctrl_c_held
from wclique.auto import tabu
from wclique.auto.engines import Engine, Neighborhoods, RussianDolls, ThreadState, probe_of, table_search
from wclique.search.bounds import total_weight
from wclique.search.log import Tally
from wclique.search.orderings import as_given
from wclique.search.plan import Plan
from wclique.search.probe import Probe
from wclique.search.problems import weight_in_units
from wclique.search.search import WORK_PER_SLICE, Job, Search, Slices

CEILING_FROM = 40  # slices; a shorter search has no use for a falling bound
SLICES_PER_CEILING = 20
_FIRST_LOOK = 2  # slices before the bound is first computed
_EDGES_PER_SLICE = 10_000  # and more on a large graph, so that computing it takes a small share of the time
_POLL_SECONDS = 0.01
_FAR = 9  # times the best


class Portfolio(Search):
    def __init__(self, job: Job, floor: int = 0) -> None:
        """It looks only for cliques that weigh more than `floor`."""
        super().__init__(Plan(job.graph, as_given(job.graph), on_edges=job.on_edges, options=dict(job.options)))
        self.incumbent = Incumbent(floor)
        if job.start:
            self.incumbent.members = np.array(job.start)
            self.incumbent.weight = weight_in_units(job.graph, self.incumbent.members, job.problem)
        self._problem = job.problem
        self._dual_bound: DualBound | None = None
        self._searches: list[SharedSearch] = []
        self._turns_taken: Counter[SharedSearch] = Counter()
        self._walk: tabu.Walk | None = None

    def strategy(self) -> Slices:
        raise NotImplementedError

    def slices(self) -> Slices:
        """The strategy, which ends early if the best clique reaches a bound on all of them."""
        bound = inf
        next_look = _FIRST_LOOK + self.plan.graph.m // _EDGES_PER_SLICE
        with closing(self.strategy()) as slices:
            for count, _ in enumerate(slices):
                if count >= next_look:
                    bound = self.upper_bound()
                    next_look *= 2
                if count >= CEILING_FROM and count % SLICES_PER_CEILING == 0 and self._searches:
                    bound = min(bound, self._lower_the_bound())
                if self.best >= bound:
                    self.plan.notes.append("it ended when its best clique met its bound")
                    return
                yield

    def _lower_the_bound(self) -> int:
        engine = self._searches[0].engine
        assert isinstance(engine, Neighborhoods)
        self._dual_bound = self._dual_bound or DualBound(engine, self.incumbent)
        self._dual_bound.lower(self.work)
        return self._dual_bound.bound

    def enlist(self, engine: Engine) -> SharedSearch:
        self._searches.append(SharedSearch(engine, self.incumbent))
        return self._searches[-1]

    def enlist_dolls(self, ordering: Any, alpha: float, l: int) -> Generator[None, None, SharedSearch]:
        search = table_search(self.plan.graph, ordering, alpha, l)
        self.activity = "building tables"
        yield from search.build_tables()
        self.activity = "searching"
        self.table_seconds += search.table_seconds
        return self.enlist(RussianDolls(search))

    def run_for(self, search: SharedSearch, budget: int) -> Generator[None, None, bool]:
        """On one thread. Returns whether the search finished within that much work."""
        while budget > 0:
            work = min(budget, self.work)
            if search.advance(search.threads[0], work):
                return True
            budget -= work
            yield
        return False

    def finish(self, turns: Iterable[SharedSearch], moves_per_slice: int = 0, moves: int = 0) -> Slices:
        """Each search that `turns` names gets a slice, until one ends. The other threads help the first.

        The local search goes on between the slices until its `moves` are spent.
        """
        running: dict[SharedSearch, Slices] = {}
        with ExitStack() as stack:
            for search in turns:
                self._turns_taken[search] += 1
                if search not in running:
                    threads = 1 if running else self.plan.options["threads"]
                    running[search] = stack.enter_context(closing(search.finish(self, threads)))
                if next(running[search], "done") == "done":
                    return
                if moves > 0:
                    moves -= moves_per_slice
                    yield from self.walk(moves_per_slice)
                else:
                    yield

    def walk(self, moves: int) -> Slices:
        """Let the tabu search look for a heavier clique."""
        if self._walk is None:
            graph = self.plan.graph
            self._walk = tabu.new_walk(graph.adjacency, graph.w, self.plan.options["seed"])
        tabu.walk_on(self._walk, moves)
        self.incumbent.collect(self._walk.tally, self._walk.best_clique, self.plan.vertices)
        yield

    def upper_bound(self) -> int:
        bounds = [search.engine.upper_bound() for search in self._searches]
        if self._dual_bound:
            bounds.append(self._dual_bound.bound)
        return max(self.best, min(bounds) if bounds else total_weight(self.plan.graph, self._problem))

    def probe(self) -> Probe | None:
        """Of the search that gets most turns, which is taken to be the one that will finish."""
        if not self._searches:
            return None
        search, turns = self._turns_taken.most_common(1)[0] if self._turns_taken else (self._searches[-1], 0)
        probe = probe_of(search.engine, self.plan.graph, self.best)
        if probe and turns:
            probe.share = turns / self._turns_taken.total()
        return probe

    def members(self) -> Ints:
        return self.incumbent.members

    @property
    def best(self) -> int:
        return self.incumbent.weight

    @property
    def nodes(self) -> int:
        return sum(int(thread.tally.nodes) for search in self._searches for thread in search.threads)

    @property
    def children(self) -> int:
        return sum(int(thread.tally.children) for search in self._searches for thread in search.threads)


# Threads that share one engine's tasks and the best clique.


class Incumbent:
    """The best clique that any part of `auto` has found."""

    def __init__(self, floor: int) -> None:
        self.weight = floor
        self.members = np.zeros(0, np.int64)
        self._lock = threading.Lock()

    def offer(self, weight: int, members: list[int]) -> None:
        with self._lock:
            if weight > self.weight:
                self.members = np.array(members, np.int64)
                self.weight = weight

    def collect(self, tally: Tally, best_clique: Ints, order: Ints) -> None:
        """A tally's best is its own find exactly when it beats ours, because all that it is told comes from here."""
        with self._lock:
            if tally.best > self.weight:
                self.members = order[best_clique[: tally.best_size]]
                self.weight = int(tally.best)


class SharedSearch:
    """An engine, with the state of each thread that works on it."""

    def __init__(self, engine: Engine, incumbent: Incumbent) -> None:
        self.engine = engine
        self.threads = [engine.first_thread]
        self._incumbent = incumbent
        self._lock = threading.Lock()
        self._dismissed = False

    def advance(self, thread: ThreadState, work: int) -> bool:
        """One slice. Returns whether there is nothing left for this thread."""
        engine = self.engine
        if thread.task is None:
            with self._lock:
                if engine.handed_out == len(engine.order):
                    return True
                engine.assign(thread)
        done = engine.advance(thread, self._incumbent.weight, work)
        self._incumbent.collect(thread.tally, thread.best_clique, engine.order)
        if done:
            with self._lock:
                engine.hand_in(thread)
                thread.task = None
        return done and engine.handed_out == len(engine.order)

    def finish(self, search: Search, count: int) -> Slices:
        """On `count` threads, of which the calling one is the first. Closing the generator stops the others."""
        if count == 1:
            yield from self._take_part(search)
            return
        self.engine.split()
        self.threads += [self.engine.new_thread() for _ in range(count - 1)]
        with ThreadPoolExecutor(count - 1, "wclique search") as pool:
            try:
                with ctrl_c_held:
                    others = [pool.submit(self._help, thread) for thread in self.threads[1:]]
                yield from self._take_part(search)
                while wait(others, _POLL_SECONDS).not_done:
                    yield
                for other in others:
                    other.result()  # which raises what the thread raised
            finally:
                self._dismissed = True

    def _take_part(self, search: Search) -> Slices:
        while not self.advance(self.threads[0], search.work):
            yield

    def _help(self, thread: ThreadState) -> None:
        while not self._dismissed and not self.advance(thread, WORK_PER_SLICE):
            pass


# An upper bound that falls while the search runs.
#
# A search that pretends to have a clique of some high weight prunes far more, and ends far sooner. When it ends, no
# clique is heavier than that. Each such search aims a little lower than the last.


class DualBound:
    def __init__(self, engine: Neighborhoods, incumbent: Incumbent) -> None:
        self.bound = engine.upper_bound()
        self._engine = engine
        self._incumbent = incumbent
        self._thread = engine.new_thread()

    def lower(self, work: int) -> None:
        engine = self._engine
        thread = self._thread
        if thread.task is None:
            engine.set_task(thread, range(engine.settled(), len(engine.order)))
            thread.tally.best = self._next_aim()
            thread.tally.nodes = 0
            thread.arrays.cursor.highest = 0
        aim = max(int(thread.tally.best), self._incumbent.weight)
        done = engine.advance(thread, aim, work)
        if thread.tally.best > aim:  # there is such a clique after all
            self._incumbent.collect(thread.tally, thread.best_clique, engine.order)
        if done:
            by_roots = max(self._incumbent.weight, int(thread.arrays.cursor.highest))  # which may lie below the aim
            self.bound = min(self.bound, int(thread.tally.best), by_roots)
            thread.task = None

    def _next_aim(self) -> int:
        """Large steps for as long as the searches hardly branch."""
        best = self._incumbent.weight
        gap = self.bound - best
        if self._thread.tally.nodes >= len(self._engine.order):
            return self.bound - 1 - gap // 8
        if self.bound > _FAR * best > 0:
            return isqrt(self.bound * best)
        return self.bound - 1 - gap // 3
