"""Build a fixed-order plan's tables and run its kernel."""

import numpy as np

from wclique.arrays import Ints
from wclique.jit import clock
from wclique.solver.fixed import kernel
from wclique.solver.fixed.plan import FixedPlan
from wclique.solver.log import NO_BOUND
from wclique.solver.search import WORK_PER_SLICE, Job, Search, Slices
from wclique.solver.tally import DEPTH, PHASE, new_tally


class FixedSearch(Search):
    plan: FixedPlan

    def __init__(self, job: Job, plan: FixedPlan) -> None:
        self.plan, rows = plan, plan._depth + 2
        self.tally = new_tally(rows)
        self.log = job.new_log(rows, self.step_ends(), plan._final_search)
        self.stack = kernel.Stack(
            candidates=np.zeros((rows, len(plan._first) - 1), np.uint32),
            top=np.zeros(rows, np.int64),
            weight=np.zeros(rows, np.int64),
            bound=np.zeros(rows, np.int64),
            clique=np.zeros(rows, np.int64),
            c=np.full(plan.graph.n, NO_BOUND),
        )
        self.layout: kernel.Layout | None = None
        self._built = 0.0

    def slices(self) -> Slices:
        yield from self.build_tables()
        while not self.advance():
            yield

    def advance(self) -> bool:
        assert self.layout is not None
        return kernel.search(self.layout, self.stack, self.tally, self.log, self.work)

    def build_tables(self) -> Slices:
        plan, starts = self.plan, self.plan._table_start.tolist()
        layout = plan._layout(np.empty(starts[-1], plan._entry_type))
        self.activity, began = "building tables", clock()
        for block in range(len(starts) - 1 if plan.l else 0):
            for _ in plan._fill(layout.tables[starts[block] : starts[block + 1]], block, plan.bound):
                self._built, self.table_seconds = starts[block] / starts[-1], clock() - began
                if starts[block + 1] // WORK_PER_SLICE > starts[block] // WORK_PER_SLICE:
                    yield
        self.layout, self.activity = layout, "searching"
        if self.log.on:  # an untraced result must not hold on to gigabytes
            plan._tables = layout.tables

    def upper_bound(self) -> int:
        plan, c = self.plan, self.known_c()
        if self.layout is None:
            return int(plan._class_maxima.sum())

        def bound_on(low: int, high: int) -> int:
            inside = np.zeros(plan.graph.n, np.bool_)
            inside[low:high] = True
            layout = self.layout
            assert layout is not None
            return int(kernel.bound_of(layout, plan._words(inside), len(plan._first) - 2))

        high = self._open_root_vertex() + 1  # cliques with a higher vertex have all been seen
        bounds = [bound_on(0, high), int(plan._class_maxima.sum())]
        if 0 < len(c) <= high:
            bounds.append(int(c[-1]) + bound_on(len(c), high))
        return max(self.best, min(bounds))

    def _open_root_vertex(self) -> int:
        depth, last_step = self.tally.state[DEPTH], self.tally.state[PHASE] == len(self.plan._steps) - 1
        searching_all = last_step and self.plan._final_search and depth > 0
        return int(self.stack.clique[0]) if searching_all else self.plan.graph.n - 1

    def fraction_done(self) -> float:
        if self.layout is None:
            return self._built
        n = self.plan.graph.n
        return min(1.0, (len(self.known_c()) + n - 1 - self._open_root_vertex()) / n)

    def known_c(self) -> Ints:
        return self.stack.c[self.stack.c < NO_BOUND]

    def step_ends(self) -> Ints:
        return self.plan._steps[: len(self.plan._steps) - self.plan._final_search, 1]
