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
        rows = max(1, WORK_PER_SLICE // max(1, plan.graph.n))
        for start in range(0, plan.graph.n, rows):  # on a large graph, touching this memory takes seconds
            if start:
                yield
            plan._fill_rows(start, start + rows)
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
        return max(self.best, self.bound_below(self._open_root_vertex() + 1))  # higher vertices are settled

    def bound_below(self, high: int) -> int:
        """On the cliques among the first `high` vertices."""
        plan, layout, c = self.plan, self.layout, self.known_c()
        bounds = [int(plan._class_maxima.sum())]
        for low in {0, min(len(c), high)} if layout is not None else ():
            inside = np.zeros(plan.graph.n, np.bool_)
            inside[low:high] = True
            assert layout is not None
            rest = kernel.bound_of(layout, plan._words(inside), len(plan._first) - 2)
            bounds.append(int(rest) + (int(c[low - 1]) if low else 0))
        return min(bounds)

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
