"""A bound written in plain Python, run inside the kernel's own source."""

from decimal import Decimal
from math import floor, isnan
from numbers import Real

from wclique.arrays import Array
from wclique.errors import InputError, quoted
from wclique.jit import interpreted
from wclique.solver.fixed import kernel
from wclique.solver.fixed.plan import FixedPlan
from wclique.solver.fixed.search import FixedSearch
from wclique.solver.search import Job

_WORK_PER_SLICE = 50  # a handful of calls


class OwnBoundSearch(FixedSearch):
    """The answer is optimal only if the bound is valid, which nothing here can check."""

    def __init__(self, job: Job, plan: FixedPlan) -> None:
        super().__init__(job, plan)
        self._own_bound, self._labels = job.options["bound"], plan.order
        self._search = interpreted(kernel.search, bound_of=self._bound_of)
        plan.notes.append("your own bound: the answer is optimal if that bound is valid")

    def advance(self) -> bool:
        assert self.layout is not None
        return self._search(self.layout, self.stack, self.tally, self.log, min(self.work, _WORK_PER_SLICE))

    def _bound_of(self, layout: kernel.Layout, words: Array, top: int) -> int:
        candidates = [
            self._labels[first + bit]
            for first, word in zip(layout.first[: top + 1].tolist(), words[: top + 1].tolist(), strict=True)
            for bit in range(word.bit_length())
            if word >> bit & 1
        ]
        if not candidates:
            return 0
        value = self._own_bound(self.plan.graph, candidates)
        if isinstance(value, bool) or not isinstance(value, Real | Decimal) or isnan(value):
            raise InputError(f"a bound must return a number, but yours returned {quoted(value)}")
        total = int(layout.w.sum())
        units = value * 10**self.plan._scale.decimals
        if isinstance(units, float):
            units *= 1 + 1e-12  # a float sum can fall just short of the exact one
        return total if units >= total else max(0, floor(units))
