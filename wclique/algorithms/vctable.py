"""VCTable (Shimizu, 2018, section 2.2): Kumlander's coloring bound, looked up in tables."""

from wclique.algorithms.kernels.blocks import FixedPlan, merge_classes
from wclique.algorithms.kernels.expand import vertex_steps
from wclique.algorithms.kernels.fixed_order import FixedOrderSearch, fixed_order_search, within_memory
from wclique.algorithms.otclique import fastest_l
from wclique.search.orderings import make_order
from wclique.search.search import Job


@within_memory
def vctable(job: Job) -> FixedOrderSearch:
    graph = job.graph
    l = job.options["l"] or fastest_l(graph)

    # 1. Order the vertices by a greedy coloring. In the thesis a class may fill a machine word; here, a block.
    order = make_order(graph, job.options["ordering"], l, job.whole_graph)

    # 2. Merge whole classes into blocks of at most l vertices.
    blocks = merge_classes(order, l)

    # 3. Each block gets a coloring table: for every subset, the sum over the classes of its heaviest vertex in each.
    bound = "coloring"

    # 4. Compute c[1..n] as Östergård does.
    steps = vertex_steps(graph.n, most_gain=graph.w[order.vertices])

    notes = [] if job.options["l"] else [f"l = {l}, chosen from the graph"]
    return fixed_order_search(job, FixedPlan(graph, order, blocks, bound, steps, l=l, notes=notes))
