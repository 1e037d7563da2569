"""Threads that share one engine's tasks and the best clique."""

import threading
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from wclique.arrays import Ints
from wclique.solver.auto.engines import Engine, Hand
from wclique.solver.search import WORK_PER_SLICE, Search, Slices
from wclique.solver.tally import BEST, BEST_SIZE, CHILDREN, NODES, Tally


class Incumbent:
    """The best clique that any part of `auto` has found."""

    def __init__(self) -> None:
        self.weight, self.members = 0, np.zeros(0, np.int64)
        self.lock = threading.Lock()

    def collect(self, tally: Tally, order: Ints | None = None) -> None:
        """A tally's best is its own find exactly when it beats ours, because all that it is told comes from here."""
        if tally.state[BEST] > self.weight:
            with self.lock:
                if tally.state[BEST] > self.weight:
                    found = tally.best_clique[: tally.state[BEST_SIZE]]
                    self.members, self.weight = found.copy() if order is None else order[found], int(tally.state[BEST])


class Team:
    def __init__(self, engine: Engine, incumbent: Incumbent) -> None:
        self.engine, self._incumbent = engine, incumbent
        self.hands = [engine.first_hand]
        self._lock = threading.Lock()
        self._dismissed = False

    def work(self, hand: Hand, work: int) -> bool:
        """One slice. Returns whether there is nothing left for this hand."""
        engine = self.engine
        if hand.task is None:
            with self._lock:
                if engine.taken == len(engine.order):
                    return True
                engine.assign(hand)
        done = engine.advance(hand, self._incumbent.weight, work)
        self._incumbent.collect(hand.tally, engine.order)
        if done:
            with self._lock:
                engine.hand_in(hand)
                hand.task = None
        return done and engine.taken == len(engine.order)

    def finish(self, search: Search, threads: int) -> Slices:
        """The calling thread is one of the `threads`. Closing the generator stops the others."""
        if threads == 1:
            while not self.work(self.hands[0], search.work):
                yield
            return
        self.engine.split()
        self.hands += [self.engine.new_hand() for _ in range(threads - 1)]
        with ThreadPoolExecutor(threads - 1, "wclique search") as pool:
            helpers: list[Future[None]] = [pool.submit(self._help, hand) for hand in self.hands[1:]]
            try:
                while not self.work(self.hands[0], search.work):
                    yield
                for helper in helpers:
                    while not _ends_soon(helper):
                        yield
            finally:
                self._dismissed = True

    def _help(self, hand: Hand) -> None:
        while not self._dismissed and not self.work(hand, WORK_PER_SLICE):
            pass

    @property
    def nodes(self) -> int:
        return sum(int(hand.tally.state[NODES]) for hand in self.hands)

    @property
    def children(self) -> int:
        return sum(int(hand.tally.state[CHILDREN]) for hand in self.hands)


def _ends_soon(helper: Future[None]) -> bool:
    try:
        helper.result(timeout=0.01)
    except TimeoutError:
        return False
    return True
