"""The fixed-order methods, each a choice of ordering, bound and steps for the one kernel."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import floor
from typing import Any

from wclique.errors import InputError
from wclique.graphs.graph import Graph
from wclique.solver.fixed.block_size import fastest_l, fit_in_memory
from wclique.solver.fixed.own_bound import OwnBoundSearch
from wclique.solver.fixed.plan import FixedPlan
from wclique.solver.fixed.search import FixedSearch
from wclique.solver.matrix import require_matrix
from wclique.solver.orderings import make_order
from wclique.solver.search import Job, Search

_SUM_L = 12  # sums are the same for any l, and tables of this size stay in the cache


def otclique(job: Job) -> Search:
    """Shimizu (2018), section 2.3, with the rules that give the node counts of the authors' program."""
    graph, alpha, notes = job.graph, job.options["alpha"], []
    cap = None
    if graph._equal_weights:
        notes.append("equal weights: ranked by degree, and the first vertex picked is v_1")
    else:
        if cap := _otclique_cap(graph.density):
            notes.append(f"density {graph.density:.2f}: at most {cap} vertices in a color class")
    if alpha is None:
        alpha = 1.0 if graph._equal_weights else 0.8
        notes.append(f"α = {alpha:g}, the rule for {'equal' if graph._equal_weights else 'unequal'} weights")
    return _assemble(job, "optimal", fastest_l(graph), cap=cap, alpha=alpha, notes=notes, _final_search=True)


def _otclique_cap(d: float) -> int | None:
    return 8 if 0.4 <= d <= 0.5 else 12 if 0.3 <= d < 0.4 else 20 if 0.2 <= d < 0.3 else None


def tables_for_auto(graph: Graph, ordering: Any, alpha: float, l: int) -> FixedSearch:
    """OTClique with the early stop, which the thesis's node counts leave out."""
    job, cap = Job(graph, {"ordering": ordering}), _otclique_cap(graph.density)
    return _assemble(job, "optimal", l, cap=cap, alpha=alpha, _early_stop=True, _final_search=alpha < 1)


def carraghan_pardalos(job: Job) -> Search:
    """Kumlander (2008), section 2, with weights in place of counts. It names no order; ours is by degeneracy."""
    return _assemble(job, "sum", _SUM_L, alpha=0.0, _final_search=True)


def ostergard(job: Job) -> Search:
    """Östergård's section 2, and with another order the "Ö-K" of Shimizu and others, section II-D.

    They say only that Ö-K orders by greedy coloring and not by weight. We color by degree, which is several
    times slower, as they report; in the order of `kumlander` it is hardly slower at all.
    """
    return _assemble(job, "sum", _SUM_L, _early_stop=True)


def kumlander(job: Job) -> Search:
    """Shimizu and others, section II-B. With equal weights and its own order, Kumlander's (2008) VColor-BT-u."""
    return _assemble(job, "coloring", None, _step_per_class=True, _early_stop=True)


def kumlander_improved(job: Job) -> Search:
    """Shimizu and others, section III. The paper gives caps at tenths of density; we switch halfway between."""
    options, d = job.options, job.graph.density
    if options["tables"] and not options["class_cap"]:
        raise InputError("tables need class_cap, since a class of k vertices has 2^k entries; set tables=False too")
    ordering = options["ordering"]
    if ordering is None:
        ordering = "vctable" if options["new_order"] else "kumlander"
    cap = (4 if d > 0.65 else 8 if d > 0.35 else 12 if d > 0.25 else 20) if options["class_cap"] else None
    return _assemble(
        replace(job, options=options | {"ordering": ordering}),
        "coloring",
        max(cap or 0, fastest_l(job.graph)) if options["tables"] else None,
        cap=cap,
        notes=[f"density {d:.2f}: at most {cap} vertices in a color class"] * bool(cap),
        _step_per_class=not options["c_per_vertex"],
        _early_stop=True,
    )


def vctable(job: Job) -> Search:
    """Shimizu (2018), section 2.2. There a class may fill a machine word; here it may fill a block."""
    return _assemble(job, "coloring", fastest_l(job.graph), _early_stop=True)


def _assemble(
    job: Job,
    bound: str,
    default_l: int | None,
    *,
    cap: int | None = None,
    alpha: float = 1.0,
    notes: list[str] | None = None,
    **steps: Any,
) -> FixedSearch:
    """`default_l` is None for a method without tables."""
    graph, given_l, ordering = job.graph, job.options.get("l"), job.options["ordering"]
    own_bound = job.options.get("bound")
    require_matrix(graph.n)
    if callable(ordering):
        ordering = ordering(graph)
    if isinstance(ordering, Iterator):
        ordering = list(ordering)  # it may be read for several l

    def plan_for(l: int) -> FixedPlan:
        class_cap = min(cap or graph.n + 1, l if default_l and bound != "sum" else graph.n + 1)
        chosen = {"l": l if default_l else None, "alpha": alpha}
        l_note = [f"l = {l}, chosen from the graph"] if default_l and "l" in job.options and not given_l else []
        return FixedPlan(
            graph=graph,
            options={name: chosen.get(name, value) for name, value in job.options.items()},
            notes=l_note + (notes or []),
            bound="custom" if own_bound else bound,
            l=l if default_l and not own_bound else None,
            alpha=alpha,
            cutoff=floor(Fraction(str(alpha)) * graph.n),  # 0.29 * 100 is below 29 in floats
            _order=make_order(graph, ordering, class_cap, job.whole_graph),
            **steps,
        )

    plan = fit_in_memory(plan_for, given_l or default_l or 1, bool(given_l))
    return OwnBoundSearch(job, plan) if own_bound else FixedSearch(job, plan)
