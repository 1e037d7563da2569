"""EWCLIQUE: the heaviest clique when the edges carry the weight (Shimizu, 2018, section 3.4, Algorithms 8 to 10).

Vertex v here is v_(v+1) in the thesis.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Adjacency, Array, Ints, Record
from wclique._base.compiling import inlined, kernel
from wclique._base.resources import require_memory
from wclique.graphs.graph import reordered
from wclique.search.bitsets import scalar
from wclique.search.bounds import coloring_bound, strengths
from wclique.search.log import IDLE, NO_BOUND, SILENT, Kind, Log, Tally, keep_best, note, note_step
from wclique.search.orderings import Order, colored, make_order, ranked
from wclique.search.plan import Plan
from wclique.search.probe import Probe, best_during
from wclique.search.search import Job, Search, Slices

OUTSIDE = -1
_BYTES_PER_NUMBER = 8
_NUMBERS_PER_CANDIDATE = 3  # itself, its pseudo-weight and its longest path


def ewclique(job: Job) -> Search:
    graph = job.graph
    no_cap = graph.n + 1

    # 1. Order the vertices by a greedy coloring, in which those whose edges weigh most come first.
    if job.options["ordering"] is None:
        order = colored(graph, ranked(-strengths(graph)), no_cap, "strength")
    else:
        order = make_order(graph, job.options["ordering"], no_cap)

    # 2. For i = 1..n, search the cliques whose highest vertex is v_i. The best weight so far is then c[i].
    #    The bound at a node has three parts: the edges within its clique, which are known; the edges from the clique
    #    to the candidates, bounded by a longest path; and the edges among the candidates, bounded by c[].
    return EdgeSearch(job, order)


class Instance(NamedTuple):
    graph: Adjacency
    edge_weights: Ints
    c: Ints
    vertex: Ints  # from a step's numbering to the graph's
    number: Ints  # and back, or OUTSIDE
    matrix: Array  # [a, b] for b < a: the edge's weight plus 1, or 0 if there is none


class Node(Record):
    weight: int  # of the edges in its clique
    untried: int  # how many candidates it has left


class Stack(NamedTuple):
    """Row d describes the open node whose clique has d vertices."""

    nodes: Array  # of Node
    candidates: Ints
    pseudo: Ints  # [d, k]: the weight of the edges from candidate k to the clique
    lp: Ints  # [d, k]: the longest path, by pseudo-weights, that ends at candidate k
    clique: Ints
    best_clique: Ints


@kernel
def run_steps(plan: Instance, stack: Stack, tally: Tally, log: Log, work: int) -> bool:
    """Compute c[1], c[2], ... until `work` runs out. Returns whether all steps are done."""
    tally.work_left = work
    while tally.step < len(plan.c) and tally.work_left > 0:
        if tally.depth == IDLE:
            begin_step(plan, stack, tally, log, tally.step)
        elif tally.depth > 0:
            expand(plan, stack, tally, log)
        else:
            end_step(plan, tally, log, tally.step)
    return bool(tally.step == len(plan.c))


@inlined
def expand(plan: Instance, stack: Stack, tally: Tally, log: Log) -> None:
    """Branch on each node's candidates from the highest down."""
    depth = tally.depth
    while depth > 0 and tally.work_left > 0:
        node = stack.nodes[depth]
        if node.untried == 0:
            depth -= 1
            continue
        node.untried -= 1
        last = node.untried
        v = plan.vertex[stack.candidates[depth, last]]
        weight = node.weight + stack.pseudo[depth, last]
        reach = node.weight + plan.c[v] + stack.lp[depth, last]
        count_child(tally)
        note(log, Kind.CONSULT, depth, v, weight, plan.c[v], tally.best)
        if reach <= tally.best:
            # An edge lies inside the clique, or among the added vertices, where c[v] bounds them all, or between
            # the two; and the added vertices form a path to v, so the longest one bounds those.
            note(log, Kind.REJECT, depth + 1, v, weight, reach - weight, tally.best)
            continue
        note(log, Kind.BRANCH, depth + 1, v, weight, reach - weight, tally.best)
        stack.clique[depth] = v
        child = make_child(plan, stack, tally, depth, weight)
        depth += 1
        find_longest_paths(plan, stack, tally, log, depth)
        if child.untried == 0 and weight > tally.best:
            note(log, Kind.BEST, depth, v, weight, 0, tally.best)
            keep_best(tally, log, stack.best_clique, stack.clique[:depth], weight)
    tally.depth = depth


@inlined
def count_child(tally: Tally) -> None:
    tally.children += 1
    tally.work_left -= 1


@inlined
def make_child(plan: Instance, stack: Stack, tally: Tally, depth: int, weight: int) -> Node:
    """Keep the new vertex's neighbors, each with its edge to that vertex added to its pseudo-weight."""
    last = stack.nodes[depth].untried
    row = plan.matrix[stack.candidates[depth, last]]
    count = 0
    for place in range(last):  # writing each one either way saves a jump that the processor could not predict
        u = stack.candidates[depth, place]
        entry = row[np.uint64(u)]
        stack.candidates[depth + 1, np.uint64(count)] = u
        stack.pseudo[depth + 1, np.uint64(count)] = stack.pseudo[depth, place] + entry - 1
        count += entry > 0
    child: Node = stack.nodes[depth + 1]
    child.weight = weight
    child.untried = count
    tally.nodes += 1
    tally.work_left -= last
    return child


@inlined
def find_longest_paths(plan: Instance, stack: Stack, tally: Tally, log: Log, depth: int) -> None:
    """Algorithm 10: a path to a candidate is its pseudo-weight after the longest path to an earlier neighbor."""
    candidates = stack.candidates[depth]
    lp = stack.lp[depth]
    count = stack.nodes[depth].untried
    for place in range(count):
        row = plan.matrix[np.uint64(candidates[place])]
        longest = 0
        for earlier in range(place):
            is_neighbor = row[np.uint64(candidates[earlier])] > 0
            longest = max(longest, scalar(lp[earlier] * is_neighbor))
        lp[place] = stack.pseudo[depth, place] + longest
        note(log, Kind.RANK, depth, plan.vertex[candidates[place]], 0, lp[place], 0)
    tally.work_left -= count * count // 2


@kernel
def begin_step(plan: Instance, stack: Stack, tally: Tally, log: Log, v: int) -> None:
    """Open the node {v}. Nothing bounds it, since c[v] is what this step computes."""
    count = 0
    for place in range(plan.graph.starts[v], plan.graph.starts[v + 1]):
        u = plan.graph.neighbors[place]
        if u < v:
            plan.vertex[count] = u
            plan.number[u] = count
            stack.candidates[1, count] = count
            stack.pseudo[1, count] = plan.edge_weights[place]
            count += 1
    stack.nodes[1].untried = count
    stack.clique[0] = v
    note_step(log, v)
    note(log, Kind.START, 0, v, 0, NO_BOUND, tally.best)
    note(log, Kind.BRANCH, 1, v, 0, NO_BOUND, tally.best)
    tally.depth = 1
    tally.nodes += 1
    tally.children += 1
    write_matrix(plan, tally, v, True)
    find_longest_paths(plan, stack, tally, log, 1)


@kernel
def end_step(plan: Instance, tally: Tally, log: Log, v: int) -> None:
    plan.c[v] = tally.best
    note(log, Kind.STORE, 0, v, 0, tally.best, tally.best)
    write_matrix(plan, tally, v, False)
    for u in plan.graph.neighbors[plan.graph.starts[v] : plan.graph.starts[v + 1]]:
        plan.number[u] = OUTSIDE
    tally.step += 1
    tally.depth = IDLE


@kernel
def write_matrix(plan: Instance, tally: Tally, v: int, present: bool) -> None:
    """Enter or erase the edges among v's lower neighbors. Erasing them one by one keeps a sparse step cheap."""
    starts, neighbors = plan.graph
    work = 1
    for a in neighbors[starts[v] : starts[v + 1]]:
        if a > v:
            break
        for place in range(starts[a], starts[a + 1]):
            b = neighbors[place]
            if b > a:
                break
            if plan.number[b] != OUTSIDE:
                plan.matrix[plan.number[a], plan.number[b]] = plan.edge_weights[place] + 1 if present else 0
            work += 1
    tally.work_left -= work


# EWCLIQUE as the driver sees it (Shimizu, 2018, section 3.4).


class EdgeSearch(Search):
    def __init__(self, job: Job, order: Order) -> None:
        graph = job.graph
        in_order = reordered(graph, order.vertices)
        widest = int(np.bincount(in_order.edge_arrays()[1]).max(initial=0))  # the most lower neighbors
        rows = min(widest, len(order.class_starts)) + 3
        needed = _BYTES_PER_NUMBER * widest * (widest + _NUMBERS_PER_CANDIDATE * rows)
        require_memory(needed, f"the matrix for a vertex with {widest:,} neighbors", "use pls or mnts")
        self._step_ends = np.arange(1, graph.n + 1)
        plan = Plan(graph, order, on_edges=True, options=job.options)
        super().__init__(plan, rows, job.new_log(rows, self._step_ends, final_search=False))
        self._instance = Instance(
            graph=in_order.adjacency,
            edge_weights=in_order.usable_edge_weights().units,
            c=np.full(graph.n, NO_BOUND),
            vertex=np.zeros(widest, np.int64),
            number=np.full(graph.n, OUTSIDE),
            matrix=np.zeros((widest, widest), np.int64),
        )
        self._stack = Stack(
            nodes=Node.rows(rows),
            candidates=np.zeros((rows, widest + 1), np.int64),
            pseudo=np.zeros((rows, widest + 1), np.int64),
            lp=np.zeros((rows, widest + 1), np.int64),
            clique=np.zeros(rows, np.int64),
            best_clique=self.best_clique,
        )

    def slices(self) -> Slices:
        while not run_steps(self._instance, self._stack, self.tally, self.log, self.work):
            yield

    def repeater(self) -> Callable[..., Search]:
        return partial(EdgeSearch, order=self.plan.ordering)

    def skip_to(self, step: int, c: Ints) -> None:
        self.tally.step = step
        self._instance.c[: len(c)] = c

    def upper_bound(self) -> int:
        return coloring_bound(self.plan.graph, on_edges=True)

    def probe(self) -> Probe:
        return EdgeProbe(self.plan, self._instance, self._stack, self.known_c(), self.best)

    def known_c(self) -> Ints:
        return self._instance.c[: self.tally.step]

    def step_ends(self) -> Ints:
        return self._step_ends


# The rest of EWCLIQUE's search, for estimating its size.


class EdgeProbe(Probe):
    needs_c = True
    on_edges = True

    def __init__(self, plan: Plan, instance: Instance, stack: Stack, known_c: Ints, best: int) -> None:
        super().__init__(plan.graph, plan.vertices, plan.graph.n - len(known_c), known_c, best)
        own = {name: np.zeros_like(getattr(instance, name)) for name in ("c", "vertex", "number", "matrix")}
        self._instance = instance._replace(**own)
        self._stack = Stack(*(each.copy() for each in stack))

    def open_step(self, step: int, c: Ints) -> bool:
        v = len(self.known_c) + step
        self._instance.c[:] = c
        self._instance.number[:] = OUTSIDE
        self._instance.matrix[:] = 0
        self.tally.best = best_during(c, v, v + 1)
        begin_step(self._instance, self._stack, self.tally, SILENT, v)
        return True

    def advance(self, work: int) -> bool:
        self.tally.work_left = work
        expand(self._instance, self._stack, self.tally, SILENT)
        return bool(self.tally.depth == 0)

    def rows(self, depth: int) -> list[Array]:
        stack = self._stack
        return [stack.nodes[depth : depth + 1], stack.candidates[depth], stack.pseudo[depth], stack.lp[depth]]

    def promise(self, depth: int) -> float:
        return 1.0 + self._stack.nodes[depth].untried
