"""The fixed-order methods, each a choice of ordering, bound and steps for the one kernel."""

from fractions import Fraction
from math import floor
from typing import Any

from wclique.solver.fixed.block_size import fastest_l, fit_in_memory
from wclique.solver.fixed.plan import FixedPlan
from wclique.solver.fixed.search import FixedSearch
from wclique.solver.orderings import make_order
from wclique.solver.search import Job, Search


def otclique(job: Job) -> Search:
    """Shimizu (2018), section 2.3, with the rules that give the node counts of the authors' program."""
    graph, alpha, notes = job.graph, job.options["alpha"], []
    cap = None
    if graph._equal_weights:
        notes.append("equal weights: ranked by degree, and the first vertex picked is v_1")
    else:
        d = graph.density
        cap = 8 if 0.4 <= d <= 0.5 else 12 if 0.3 <= d < 0.4 else 20 if 0.2 <= d < 0.3 else None
        if cap:
            notes.append(f"density {d:.2f}: at most {cap} vertices in a color class")
    if alpha is None:
        alpha = 1.0 if graph._equal_weights else 0.8
        notes.append(f"α = {alpha:g}, the rule for {'equal' if graph._equal_weights else 'unequal'} weights")
    return _assemble(job, "optimal", fastest_l(graph), cap=cap, alpha=alpha, notes=notes, _final_search=True)


def _assemble(
    job: Job,
    bound: str,
    default_l: int | None,
    *,
    cap: int | None = None,
    alpha: float = 1.0,
    notes: list[str] | None = None,
    **steps: Any,
) -> Search:
    """`default_l` is None for a method without tables."""
    graph, given_l, ordering = job.graph, job.options.get("l"), job.options["ordering"]
    if callable(ordering):
        ordering = ordering(graph)

    def plan_for(l: int) -> FixedPlan:
        tabled = default_l is not None
        class_cap = min(cap or graph.n + 1, l if tabled and bound != "sum" else graph.n + 1)
        chosen = {"l": l if tabled else None, "alpha": alpha, "cap": cap}
        return FixedPlan(
            graph=graph,
            options={name: chosen.get(name, value) for name, value in job.options.items()},
            notes=[f"l = {l}, chosen from the graph"] * (tabled and "l" in job.options and not given_l) + (notes or []),
            bound=bound,
            l=l if tabled else None,
            alpha=alpha,
            cutoff=floor(Fraction(str(alpha)) * graph.n),  # 0.29 * 100 is below 29 in floats
            _order=make_order(graph, ordering, class_cap, job.whole_graph),
            **steps,
        )

    return FixedSearch(job, fit_in_memory(plan_for, given_l or default_l or 1, bool(given_l)))
