"""Carrying out the plan of OTClique or an ancestor: fill the tables, then run the steps."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial, wraps

import numpy as np
from numba.extending import is_jitted

from wclique._base.arrays import Array, Ints
from wclique._base.clock import clock
from wclique._base.resources import ALWAYS_FITS, NO_MATRIX, format_bytes, usable_memory
from wclique.algorithms.kernels.blocks import WORD_BITS, FixedPlan, cut_evenly
from wclique.algorithms.kernels.expand import Form, Heaviest, Instance, Step, bound_of, new_stack, run_steps, unknown_c
from wclique.errors import InputError, warn
from wclique.search.bitsets import require_matrix
from wclique.search.log import IDLE, NO_BOUND, SILENT
from wclique.search.probe import Probe, best_during
from wclique.search.search import WORK_PER_SLICE, Job, Search, Slices


def fixed_order_search(job: Job, plan: FixedPlan) -> "FixedOrderSearch":
    """The search that carries out a plan, with the user's bound in place of the plan's if one is given."""
    chosen = {"l": plan.l, "alpha": plan.alpha}
    plan.options = {name: chosen.get(name, value) for name, value in job.options.items()}
    if not (bound := job.options.get("bound")):
        return FixedOrderSearch(job, plan)
    from wclique.algorithms.kernels.compiled_bound import CompiledBoundSearch  # both are subclasses
    from wclique.algorithms.kernels.python_bound import PythonBoundSearch

    # Without tables, a set of vertices is one unbroken row of bits.
    plan = replace(plan, block_starts=cut_evenly(plan.graph.n, WORD_BITS), bound="custom", l=None)
    plan.notes.append("your own bound: the answer is optimal if that bound is valid")
    return CompiledBoundSearch(job, plan) if is_jitted(bound) else PythonBoundSearch(job, plan)


def within_memory(method: Callable[[Job], "FixedOrderSearch"]) -> Callable[[Job], "FixedOrderSearch"]:
    """If a method's tables would not fit, an l that it chose is lowered, and one that was given is refused."""

    @wraps(method)
    def start(job: Job) -> FixedOrderSearch:
        require_matrix(job.graph.n)  # before the time to order a huge graph is spent
        search = method(job)
        l = search.plan.l
        needed = search.plan.bytes_needed
        if needed <= ALWAYS_FITS or needed <= (usable := usable_memory()):
            return search
        shortage = f"needs {format_bytes(needed)} of memory and {format_bytes(usable)} is available"
        for smaller in reversed(range(1, l or 1)):
            search = method(replace(job, options=job.options | {"l": smaller}))
            if search.plan.bytes_needed > usable:
                continue
            if job.options.get("l"):
                raise InputError(f"l = {l} {shortage}; the largest l that fits is {smaller}")
            warn(f"l was lowered from {l} to {smaller}, because l = {l} {shortage}")
            search.plan.notes.append(f"l was lowered from {l} to fit in memory")
            return search
        raise InputError(f"on {job.graph.n:,} vertices this method {shortage}, and no l fits; {NO_MATRIX}")

    return start


class FixedOrderSearch(Search):
    plan: FixedPlan

    def __init__(self, job: Job, plan: FixedPlan) -> None:
        self._steps: Array = Step.rows(len(plan.steps))
        self._steps[:] = plan.steps
        rows = plan.stack_rows
        super().__init__(plan, rows, job.new_log(rows, self.step_ends(), plan.has_final_search))
        self.stack = new_stack(self.best_clique, plan.block_count, unknown_c(plan.graph.n))
        self.instance: Instance | None = None  # until the tables are built
        self._start = plan.index_of[list(job.start)]

    def slices(self) -> Slices:
        yield from self.build_tables()
        if len(self._start) and self.plan.has_final_search:
            yield from self._reach_final_search()
        while not self.advance():
            yield

    def _reach_final_search(self) -> Slices:
        """Only that can prune with a known clique: a c[i] must be the optimum of its own vertices."""
        whole = self.instance
        assert whole is not None
        self.instance = whole._replace(steps=whole.steps[:-1])
        while not self.advance():
            yield
        self.instance = whole
        weight = self.plan.w[self._start].sum()
        if weight > self.tally.best:
            self.best_clique[: len(self._start)] = self._start
            self.tally.best_size = len(self._start)
            self.tally.best = weight

    def advance(self) -> bool:
        assert self.instance is not None
        return run_steps(self.instance, self.stack, self.tally, self.log, self.work)

    def repeater(self) -> Callable[..., Search]:
        return partial(type(self), plan=self.plan)

    def skip_to(self, step: int, c: Ints) -> None:
        self.tally.step = step
        self.stack.c[: len(c)] = c

    def build_tables(self) -> Slices:
        plan = self.plan
        if plan.tables is not None:  # from an earlier search with this plan
            self.instance = self.instance_with(plan.tables)
            return
        starts = plan.table_start.tolist()
        tables = np.empty(starts[-1], plan.entry_type)
        yield from self._fill_matrix()
        self.activity = "building tables"
        began = clock()
        for b in range(plan.block_count if self.plan.l else 0):
            start, stop = starts[b : b + 2]
            for _ in plan.fill_table(tables[start:stop], b, plan.bound):
                self.table_seconds = clock() - began
                if stop // WORK_PER_SLICE > start // WORK_PER_SLICE:  # small tables share a slice
                    yield
        self.instance = self.instance_with(tables)
        self.activity = "searching"
        if self.log.on:
            plan.tables = tables

    def _fill_matrix(self) -> Slices:
        """In slices, because on a large graph just touching this memory takes seconds."""
        n = self.plan.graph.n
        rows = max(1, WORK_PER_SLICE // max(1, n))
        for start in range(0, n, rows):
            if start:
                yield
            self.plan.fill_rows(start, start + rows)

    def instance_with(self, tables: Array) -> Instance:
        plan = self.plan
        return Instance(
            w=plan.w,
            adjacent=plan.adjacent,
            block_of=plan.block_of,
            first=plan.block_starts,
            form=int(self._form()),
            tables=tables,
            table_start=plan.table_start,
            opens_class=np.diff(plan.class_of, prepend=-1)[plan.block_starts[:-1]] > 0,
            heaviest=int(self._heaviest()),
            steps=self._steps,
        )

    def _form(self) -> Form:
        if self.plan.l:
            return Form.TABLES
        return Form.CUSTOM if self.plan.bound == "custom" else Form.CLASS_MAXIMA

    def _heaviest(self) -> Heaviest:
        rises_within_classes = np.diff(self.plan.w)[np.diff(self.plan.class_of) == 0]
        if (rises_within_classes >= 0).all():
            return Heaviest.HIGHEST
        return Heaviest.LOWEST if (rises_within_classes <= 0).all() else Heaviest.ANYWHERE

    def upper_bound(self) -> int:
        return max(self.best, self.bound_below(self._open_root_vertex() + 1))  # higher vertices are settled

    def bound_below(self, high: int) -> int:
        """On the cliques among the first `high` vertices: the coloring, the tables, or c[] and the tables above it."""
        bound = int(self.plan.class_maxima.sum())
        if self.instance is None:
            return bound
        bound = min(bound, self._bound_between(self.instance, 0, high))
        c = self.known_c()
        if known := min(len(c), high):
            bound = min(bound, int(c[known - 1]) + self._bound_between(self.instance, known, high))
        return bound

    def _bound_between(self, instance: Instance, low: int, high: int) -> int:
        inside = np.zeros(self.plan.graph.n, np.bool_)
        inside[low:high] = True
        return int(bound_of(instance, self.plan.words(inside), self.plan.block_count - 1))

    def _open_root_vertex(self) -> int:
        in_final_search = self.plan.has_final_search and self.tally.step == len(self._steps) - 1
        if in_final_search and self.tally.depth > 0:
            return int(self.stack.clique[0])
        return self.plan.graph.n - 1

    def vertices_settled(self) -> int:
        n = self.plan.graph.n
        return min(n, len(self.known_c()) + n - 1 - self._open_root_vertex())

    def probe(self) -> Probe | None:
        if self.instance is None or self.plan.bound == "custom":  # a user's bound should see the real search only
            return None
        c = self.known_c()
        instance = self.instance._replace(steps=self._steps)
        return FixedProbe(self.plan, instance, c, self.best, len(c), self._open_root_vertex() + 1)

    def known_c(self) -> Ints:
        return self.stack.c[self.stack.c < NO_BOUND]

    def step_ends(self) -> Ints:
        return self._steps["high"][self._steps["stores_c"] > 0]


# The rest of a fixed-order search, for estimating its size.


class FixedProbe(Probe):
    """Its steps are those for c[] from vertex `low` on, and then each branch of the final search below `high`."""

    def __init__(self, plan: FixedPlan, instance: Instance, known_c: Ints, best: int, low: int, high: int) -> None:
        for_c = instance.steps[instance.steps["stores_c"] > 0]
        self._ends = for_c["high"]
        self._spans = [(start, stop) for start, stop in for_c[["low", "high"]].tolist() if start >= low]
        self._steps_for_c = len(self._spans)
        if plan.has_final_search:  # c[] ends it at the cutoff
            self._spans += [(v, v + 1) for v in reversed(range(plan.cutoff, high))]
        super().__init__(plan.graph, plan.vertices, len(self._spans), known_c, best)
        self.needs_c = len(known_c) < self._ends.max(initial=0)
        self._instance = instance._replace(steps=Step.rows(1))
        self._stack = new_stack(np.zeros(plan.stack_rows, np.int64), plan.block_count, unknown_c(plan.graph.n))

    def open_step(self, step: int, c: Ints) -> bool:
        low, high = self._spans[step]
        self._instance.steps[0] = (low, high, NO_BOUND, False)
        ends = self._ends[self._ends <= low]
        self._stack.c[:] = NO_BOUND
        self._stack.c[: ends.max(initial=0)] = np.repeat(c[ends - 1], np.diff(ends, prepend=0))
        self._stack.c[: min(low, len(self.known_c))] = self.known_c[:low]
        self.tally.best = best_during(c, low, high) if step < self._steps_for_c else c[-1]
        self.tally.depth = IDLE
        return not self.advance(1)

    def advance(self, work: int) -> bool:
        self.tally.step = 0
        return run_steps(self._instance, self._stack, self.tally, SILENT, work)

    def rows(self, depth: int) -> list[Array]:
        return [self._stack.nodes[depth : depth + 1], self._stack.candidates[depth]]

    def promise(self, depth: int) -> float:
        node = self._stack.nodes[depth]
        return max(1.0, float(node.weight + node.bound - self.tally.best))
