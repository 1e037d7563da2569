"""Threads that share one engine's tasks and the best clique."""

import threading
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from wclique._base.arrays import Ints
from wclique._base.interrupts import ctrl_c_held
from wclique.solver.methods.auto.cliques.engines import Engine, ThreadState
from wclique.solver.parts.tally import Tally
from wclique.solver.search import WORK_PER_SLICE, Search, Slices

_POLL_SECONDS = 0.01


class Incumbent:
    """The best clique that any part of `auto` has found."""

    def __init__(self, floor: int) -> None:
        self.weight = floor
        self.members = np.zeros(0, np.int64)
        self._lock = threading.Lock()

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
