"""Östergård's algorithm (2001, section 2), and that of Carraghan and Pardalos, on which it builds.

Both bound the candidates by their total weight. Östergård adds c[i], the optimum of v_1..v_i.
"""

from wclique.algorithms.kernels.blocks import FixedPlan, cut_evenly
from wclique.algorithms.kernels.expand import final_search, vertex_steps
from wclique.algorithms.kernels.fixed_order import FixedOrderSearch, fixed_order_search, within_memory
from wclique.search.orderings import make_order
from wclique.search.search import Job

_L = 12  # the total weight is looked up in tables too; at this size they stay in the processor's cache


@within_memory
def ostergard(job: Job) -> FixedOrderSearch:
    """With the order of a coloring, this is the "Ö-K" of Shimizu and others (2012, section II-D).

    They say only that Ö-K orders by greedy coloring and not by weight. We color by degree, which is several
    times slower, as they report; in the order of `kumlander` it is hardly slower at all.
    """
    graph = job.graph

    # 1. Order the vertices by weight, so that the heaviest is v_n.
    order = make_order(graph, job.options["ordering"], graph.n + 1, job.whole_graph)

    # 2. For i = 1..n, search the cliques whose highest vertex is v_i. The best weight so far is then c[i].
    #    Since c[i] ≤ c[i - 1] + w(v_i), a step stops as soon as it has gained the weight of v_i.
    steps = vertex_steps(graph.n, most_gain=graph.w[order.vertices])

    return fixed_order_search(job, FixedPlan(graph, order, cut_evenly(graph.n, _L), "sum", steps, l=_L))


@within_memory
def carraghan_pardalos(job: Job) -> FixedOrderSearch:
    """As Kumlander (2008, section 2) describes it, with weights in place of counts."""
    graph = job.graph

    # 1. Order the vertices. The source names no order; ours is by degeneracy.
    order = make_order(graph, job.options["ordering"], graph.n + 1, job.whole_graph)

    # 2. Search the whole graph, without c[].
    steps = final_search(graph.n)

    return fixed_order_search(job, FixedPlan(graph, order, cut_evenly(graph.n, _L), "sum", steps, l=_L, alpha=0.0))
