"""Kumlander's algorithm and its improvements (Shimizu and others, 2012).

Both color the graph once. A clique has at most one vertex of each color class, so the heaviest candidates of the
classes add up to a bound.
"""

from dataclasses import replace

from wclique.algorithms.kernels.blocks import FixedPlan, cut_classes, merge_classes
from wclique.algorithms.kernels.expand import class_steps, vertex_steps
from wclique.algorithms.kernels.fixed_order import FixedOrderSearch, fixed_order_search, within_memory
from wclique.algorithms.otclique import fastest_l
from wclique.errors import InputError
from wclique.search.orderings import make_order
from wclique.search.search import Job


@within_memory
def kumlander(job: Job) -> FixedOrderSearch:
    """Section II-B. With equal weights and a coloring by degree, this is Kumlander's (2008) VColor-BT-u."""
    graph = job.graph

    # 1. Color the graph greedily, the heaviest vertices first, and order the vertices class by class.
    order = make_order(graph, job.options["ordering"], graph.n + 1, job.whole_graph)

    # 2. Add one class at a time, and search the cliques that use it. The best weight so far is c[] for that class.
    steps = class_steps(order, graph.w)

    return fixed_order_search(job, FixedPlan(graph, order, cut_classes(order), "coloring", steps))


@within_memory
def kumlander_improved(job: Job) -> FixedOrderSearch:
    """Section III. Each of the four changes is an option, and with all of them off this is `kumlander`."""
    graph = job.graph
    options = dict(job.options)
    if options["tables"] and not options["class_cap"]:
        raise InputError("tables need class_cap, since a class of k vertices has 2^k entries; set tables=False too")

    # 1. A new order: break ties by the neighbors' weight, and branch on the heaviest vertex of a class first.
    if options["ordering"] is None:
        options["ordering"] = "vctable" if options["new_order"] else "kumlander"

    # 2. A cap on the size of a class.
    cap = class_cap(graph.density) if options["class_cap"] else graph.n + 1
    notes = [f"density {graph.density:.2f}: at most {cap} vertices in a color class"] if options["class_cap"] else []

    # 3. Tables in which the bound is looked up. A block of at most l vertices holds whole classes.
    l = (options.get("l") or max(cap, fastest_l(graph))) if options["tables"] else None
    order = make_order(graph, options["ordering"], min(cap, l or cap), job.whole_graph)
    blocks = merge_classes(order, l) if l else cut_classes(order)

    # 4. c[] for each vertex, in place of each class.
    steps = class_steps(order, graph.w)
    if options["c_per_vertex"]:
        steps = vertex_steps(graph.n, most_gain=graph.w[order.vertices])

    plan = FixedPlan(graph, order, blocks, "coloring", steps, l=l, notes=notes)
    return fixed_order_search(replace(job, options=options), plan)


def class_cap(density: float) -> int:
    """The paper gives its caps at tenths of density; we switch halfway between."""
    for above, cap in ((0.65, 4), (0.35, 8), (0.25, 12)):
        if density > above:
            return cap
    return 20
