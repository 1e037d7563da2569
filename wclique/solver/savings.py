"""What each c[i] is worth: how many more nodes the same search takes without that one entry."""

import time
from dataclasses import replace

import numpy as np

from wclique.solver.limits import check_abandoned
from wclique.solver.parts.log import NO_BOUND, Kind
from wclique.solver.replay import step_starts
from wclique.solver.trace import TraceCore


def measure_savings(core: TraceCore, seconds: float) -> dict[int, int]:
    """By i, for a finished search: those measured earlier, and as many more as there is time for.

    A wrong prune is impossible and a missing one finds nothing, so the best weights stay the same throughout. Only
    the steps after i can use c[i], and only those run again.
    """
    deadline = time.monotonic() + seconds
    starts = step_starts(core)
    begins = [0, *core.step_ends.tolist()]
    for step, end in enumerate(core.step_ends.tolist()):
        if end in core.savings:
            continue
        if not _was_used(core, step, range(begins[step], end)):
            core.savings[end] = 0
        elif (nodes := _nodes_without(core, step, begins[step], deadline)) is not None:
            core.savings[end] = nodes - int(starts[-1] - starts[step + 1])
    return dict(core.savings)


def _was_used(core: TraceCore, step: int, vertices: range) -> bool:
    """To prune, or to stop the next step early."""
    return bool(core.by_vertex[vertices, Kind.C_PRUNE].any() or core.by_step[step + 1, Kind.EARLY_STOP])


def _nodes_without(core: TraceCore, step: int, begin: int, deadline: float) -> int | None:
    if time.monotonic() >= deadline:
        return None
    search = core.repeat(replace(core.job, trace=False))
    c = core.c[: core.step_ends[step]]
    search.skip_to(step + 1, np.where(np.arange(len(c)) < begin, c, NO_BOUND))
    search.tally.best = c[-1]
    for _ in search.slices():
        check_abandoned()
        if time.monotonic() >= deadline:
            return None
    return search.nodes
