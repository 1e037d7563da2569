"""The two searches that `auto` chooses from, cut into tasks that threads can share.

A task is a run of vertices: for each, the cliques whose highest vertex it is.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wclique.arrays import Adjacency, Ints
from wclique.graphs.graph import Graph
from wclique.resources import require_memory
from wclique.solver.auto import neighborhoods
from wclique.solver.auto.ranking import heaviest_neighborhood, renumber
from wclique.solver.fixed import kernel
from wclique.solver.fixed.search import FixedSearch
from wclique.solver.log import SILENT
from wclique.solver.tally import BEST, DEPTH, PHASE, Tally, new_tally


@dataclass
class Hand:
    """One thread's share of an engine."""

    tally: Tally
    state: Any
    task: range | None = None


class Engine:
    order: Ints  # from its numbering to positions in the graph
    taken = 0  # vertices handed out

    def new_hand(self) -> Hand:
        raise NotImplementedError

    def assign(self, hand: Hand, alone: bool) -> None:
        """Give the hand its next task. Called under the team's lock while `taken` is below n."""
        raise NotImplementedError

    def advance(self, hand: Hand, best: int, work: int) -> bool:
        """Whether the task is done. `best` is the heaviest that anyone has found."""
        raise NotImplementedError

    def hand_in(self, hand: Hand) -> None:
        """Called under the lock when a task is done."""

    def reached(self, hand: Hand) -> int:
        """How many vertices are settled, or nearly."""
        return self.taken

    def upper_bound(self) -> int:
        raise NotImplementedError


class Neighborhoods(Engine):
    def __init__(self, graph: Graph, order: Ints, with_matrix: bool) -> None:
        starts, lower, matrix = renumber(graph._adjacency, order, with_matrix)
        self.order, self.largest = order, int((starts[1:] - starts[:-1]).max())
        self.graph = neighborhoods.Ranked(graph._weights.units[order], Adjacency(starts, lower), matrix)

    def new_hand(self) -> Hand:
        purpose = f"searching a neighborhood of {self.largest:,} vertices"
        require_memory(self.largest**2 * 3 // 8 + 4 * len(self.order), purpose, "use fewer threads or a smaller graph")
        return Hand(new_tally(self.largest + 2), neighborhoods.new_scratch(self.graph, self.largest))

    def assign(self, hand: Hand, alone: bool) -> None:
        n = len(self.order)
        stop = n if alone else min(n, self.taken + 1 + n // 1000)
        hand.task, self.taken = range(self.taken, stop), stop
        hand.state.cursor[:2] = hand.task.start, stop

    def advance(self, hand: Hand, best: int, work: int) -> bool:
        hand.tally.state[BEST] = best
        return neighborhoods.search(self.graph, hand.state, hand.tally, work)

    def reached(self, hand: Hand) -> int:
        return int(hand.state.cursor[neighborhoods.NEXT])

    def upper_bound(self) -> int:
        return heaviest_neighborhood(self.graph.lower, self.graph.w)


class Dolls(Engine):
    """OTClique's kernel, a step at a time. A c[i] is stored once all steps up to i are in; until then it is infinite.

    A step that computes c[i] sees only the best of the earlier steps: a heavier clique from elsewhere would make
    c[i] valid but useless.
    """

    def __init__(self, search: FixedSearch) -> None:
        assert search.layout is not None
        self._search, self._layout, self.order = search, search.layout, search.plan._vertices
        self._cutoff, self._c = search.plan.cutoff, search.stack.c
        self._finished: dict[int, int] = {}  # steps that wait for an earlier one, with their best
        self._known = self._best_known = 0

    def new_hand(self) -> Hand:
        stack = kernel.Stack(*(np.zeros_like(each) for each in self._search.stack[:-1]), c=self._c)  # type: ignore[misc]
        layout = self._layout._replace(steps=np.zeros((1, 3), np.int64), final_search=True)  # so that it stores no c
        return Hand(new_tally(len(stack.clique)), (layout, stack))

    def assign(self, hand: Hand, alone: bool) -> None:
        beyond = self.taken - self._cutoff
        v = self.taken if beyond < 0 else len(self.order) - 1 - beyond  # past the cutoff, the heaviest first
        hand.task, self.taken = range(v, v + 1), self.taken + 1
        hand.state[0].steps[0] = v, v + 1, self._layout.w[v]
        hand.tally.state[PHASE], hand.tally.state[DEPTH] = 0, kernel.IDLE

    def advance(self, hand: Hand, best: int, work: int) -> bool:
        assert hand.task is not None
        floor = self._best_known if hand.task.start < self._cutoff else best
        hand.tally.state[BEST] = max(floor, hand.tally.state[BEST])
        return kernel.search(*hand.state, hand.tally, SILENT, work)  # type: ignore[call-arg]

    def hand_in(self, hand: Hand) -> None:
        assert hand.task is not None
        if hand.task.start < self._cutoff:
            self._finished[hand.task.start] = int(hand.tally.state[BEST])
        while self._known in self._finished:
            self._best_known = self._c[self._known] = max(self._best_known, self._finished.pop(self._known))
            self._known += 1

    def upper_bound(self) -> int:
        return self._search.upper_bound()
