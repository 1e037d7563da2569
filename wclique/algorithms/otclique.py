"""OTClique (Shimizu, 2018, section 2.3), with the rules that give the node counts of the authors' program.

The function below plans the search. The loop that prunes is `expand`, at the top of kernels/expand.py.
"""

from fractions import Fraction
from math import floor, log2

from wclique.algorithms.kernels.blocks import FixedPlan, merge_classes
from wclique.algorithms.kernels.expand import final_search, vertex_steps
from wclique.algorithms.kernels.fixed_order import FixedOrderSearch, fixed_order_search, within_memory
from wclique.graphs.graph import Graph
from wclique.search.orderings import make_order
from wclique.search.search import Job

USUAL_ALPHA = 0.8
_LEAST_L = 8
_MOST_L = 24


@within_memory
def otclique(job: Job) -> FixedOrderSearch:
    graph = job.graph
    l = job.options["l"] or fastest_l(graph)
    alpha = job.options["alpha"]
    if alpha is None:
        alpha = 1.0 if graph.equal_weights else USUAL_ALPHA

    # 1. Order the vertices v_1..v_n by a greedy coloring. The heaviest vertex is colored first, and becomes v_n.
    cap = None if graph.equal_weights else class_cap(graph.density)
    order = make_order(graph, job.options["ordering"], min(l, cap or l), job.whole_graph)

    # 2. Merge whole color classes into blocks P_1..P_k of at most l vertices.
    blocks = merge_classes(order, l)

    # 3. Each block gets an optimal table: for every subset of the block, the weight of its heaviest clique.
    #    The bound on a set of candidates is the sum of one entry from each table.
    bound = "optimal"

    # 4. For i = 1..⌊αn⌋, search the cliques whose highest vertex is v_i. The best weight so far is then c[i],
    #    the optimum of v_1..v_i, which the later searches use as a second bound.
    cutoff = floor(Fraction(str(alpha)) * graph.n)  # 0.29 * 100 is below 29 in floats
    steps = vertex_steps(cutoff)

    # 5. The last entries of c[] cost most and are used least. So skip them, and search the whole graph at once.
    steps += final_search(graph.n)

    plan = FixedPlan(graph, order, blocks, bound, steps, l=l, alpha=alpha, notes=_notes(job, l, alpha, cap))
    return fixed_order_search(job, plan)


def class_cap(density: float) -> int | None:
    """The most vertices in a color class, beside l. These are the limits of the authors' program."""
    if density < 0.2 or density > 0.5:
        return None
    if density < 0.3:
        return 20
    return 12 if density < 0.4 else 8


def fastest_l(graph: Graph) -> int:
    """The l of least expected total time, from n and the density alone (measured in benchmarks/choose_l.py).

    Tables should cost less than the search that they shorten, which grows with the number of cliques. A
    sparse graph leaves few candidates in a block, so there a large table only adds cache misses.
    """
    worth_its_cost = log2_cliques(graph.n, graph.density) / 3 + 6
    kept_in_use = 7 + 19 * graph.density
    small_beside_n = 5 + graph.n / 11
    return int(max(_LEAST_L, min(_MOST_L, worth_its_cost, kept_in_use, small_beside_n)))


def log2_cliques(n: int, density: float) -> float:
    """Roughly, the logarithm of the expected number of cliques in a random graph: its largest term."""
    term = 0.0
    for k in range(n if density > 0 else 0):
        step = log2((n - k) / (k + 1)) + k * log2(density)
        if step < 0:
            break
        term += step
    return term + 2


def _notes(job: Job, l: int, alpha: float, cap: int | None) -> list[str]:
    """Which of the rules applied."""
    equal = job.graph.equal_weights
    notes = [] if job.options["l"] else [f"l = {l}, chosen from the graph"]
    if equal:
        notes.append("equal weights: ranked by degree, and the first vertex picked is v_1")
    if cap:
        notes.append(f"density {job.graph.density:.2f}: at most {cap} vertices in a color class")
    if job.options["alpha"] is None:
        notes.append(f"α = {alpha:g}, the rule for {'equal' if equal else 'unequal'} weights")
    return notes
