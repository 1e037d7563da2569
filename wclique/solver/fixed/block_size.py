"""Choosing l, and fitting the tables into memory."""

from collections.abc import Callable
from math import log2

from wclique.errors import InputError, warn
from wclique.graphs.graph import Graph
from wclique.resources import ALWAYS_FITS, NO_MATRIX, format_bytes, usable_memory
from wclique.solver.fixed.plan import FixedPlan


def fastest_l(graph: Graph) -> int:
    """The l of least expected total time, from n and the density alone (measured in benchmarks/choose_l.py).

    Tables should cost less than the search that they shorten, which grows with the number of cliques. A
    sparse graph leaves few candidates in a block, so there a large table only adds cache misses.
    """
    n, density = graph.n, graph.density
    return int(max(8, min(24, log2_cliques(n, density) / 3 + 6, 7 + 19 * density, 5 + n / 11)))


def log2_cliques(n: int, density: float) -> float:
    """Roughly, the logarithm of the expected number of cliques in a random graph: its largest term."""
    term = 0.0
    for k in range(n if density > 0 else 0):
        step = log2((n - k) / (k + 1)) + k * log2(density)
        if step < 0:
            break
        term += step
    return term + 2


def fit_in_memory(plan_for: Callable[[int], FixedPlan], l: int, l_was_given: bool) -> FixedPlan:
    """The plan for l. If that is too large, a chosen l is lowered and a given one is refused."""
    plan = plan_for(l)
    if plan._bytes <= ALWAYS_FITS or plan._bytes <= (usable := usable_memory()):
        return plan
    shortage = f"needs {format_bytes(plan._bytes)} of memory and {format_bytes(usable)} is available"
    smaller = (plan_for(each) for each in range(l - 1, 0, -1) if plan.l)
    fitting = next((each for each in smaller if each._bytes <= usable), None)
    if fitting is None:
        raise InputError(f"on {plan.graph.n:,} vertices this method {shortage}, and no l fits; {NO_MATRIX}")
    if l_was_given:
        raise InputError(f"l = {l} {shortage}; the largest l that fits is {fitting.l}")
    warn(f"l was lowered from {l} to {fitting.l}, because l = {l} {shortage}")
    fitting.notes.append(f"l was lowered from {l} to fit in memory")
    return fitting
