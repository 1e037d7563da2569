"""EWCLIQUE's search (Shimizu, 2018, Algorithms 8 to 10). Vertex v here is v_(v+1) in the thesis.

Step i looks at the lower neighbors of v_i only. They get a small matrix of their own, numbered from 0.
"""

from typing import NamedTuple

import numpy as np

from wclique.arrays import Adjacency, Array, Ints
from wclique.jit import inlined, kernel
from wclique.solver.bits import scalar
from wclique.solver.log import NO_BOUND, STEP, Kind, Log, note
from wclique.solver.tally import BEST, CHILDREN, DEPTH, NODES, PHASE, Tally, keep_best


class Layout(NamedTuple):
    graph: Adjacency
    edge_weights: Ints
    c: Ints
    vertex: Ints  # from a step's numbering to the graph's
    number: Ints  # and back; -1 outside the step
    matrix: Array  # [a, b] for b < a: the edge's weight plus 1, or 0 if there is none


class Stack(NamedTuple):
    """Row d describes the open node whose clique has d vertices."""

    candidates: Ints
    pseudo: Ints  # [d, k]: the weight of the edges from candidate k to the clique
    lp: Ints  # [d, k]: the longest path, by pseudo-weights, that ends at candidate k
    left: Ints
    weight: Ints
    clique: Ints


@kernel
def search(plan: Layout, stack: Stack, tally: Tally, log: Log, work: int) -> bool:
    """Go on until `work` runs out. Returns whether all steps are done."""
    state, depth, c = tally.state, tally.state[DEPTH], plan.c
    while work > 0 and state[PHASE] < len(c):
        if depth < 0:
            depth, work = 1, work - begin_step(plan, stack, tally, log, state[PHASE])
            continue
        if depth == 0:
            work -= end_step(plan, tally, log, state[PHASE])
            depth = -1
            continue
        last, weight, best = stack.left[depth] - 1, stack.weight[depth], state[BEST]
        if last < 0:
            depth -= 1
            continue
        stack.left[depth], v = last, plan.vertex[stack.candidates[depth, last]]
        reach = weight + c[v] + stack.lp[depth, last]  # edges inside the clique, among candidates, and between
        weight, work = weight + stack.pseudo[depth, last], work - 1
        state[CHILDREN] += 1
        note(log, Kind.CONSULT, depth, v, weight, c[v], best)
        if reach <= best:
            note(log, Kind.REJECT, depth + 1, v, weight, reach - weight, best)
            continue
        note(log, Kind.BRANCH, depth + 1, v, weight, reach - weight, best)
        state[NODES] += 1
        stack.clique[depth] = v
        count = make_child(plan, stack, depth, last)
        depth += 1
        stack.weight[depth], work = weight, work - last - longest_paths(plan, stack, log, depth)
        if count == 0 and weight > best:
            note(log, Kind.BEST, depth, v, weight, 0, best)
            work = keep_best(tally, log, stack.clique[:depth], weight, work)
    state[DEPTH] = depth
    return bool(state[PHASE] == len(c))


@inlined
def make_child(plan: Layout, stack: Stack, depth: int, last: int) -> int:
    row, count = plan.matrix[stack.candidates[depth, last]], 0
    for place in range(last):
        u = stack.candidates[depth + 1, np.uint64(count)] = stack.candidates[depth, place]
        stack.pseudo[depth + 1, np.uint64(count)] = stack.pseudo[depth, place] + row[np.uint64(u)] - 1
        count += row[np.uint64(u)] > 0
    stack.left[depth + 1] = count
    return count


@inlined
def longest_paths(plan: Layout, stack: Stack, log: Log, depth: int) -> int:
    """Returns the work done."""
    candidates, lp, count = stack.candidates[depth], stack.lp[depth], stack.left[depth]
    for place in range(count):
        row, longest = plan.matrix[np.uint64(candidates[place])], 0
        for earlier in range(place):
            longest = max(longest, scalar(lp[earlier] * (row[np.uint64(candidates[earlier])] > 0)))
        lp[place] = stack.pseudo[depth, place] + longest
        note(log, Kind.RANK, depth, plan.vertex[candidates[place]], 0, lp[place], 0)
    return int(count * count // 2)


@kernel
def begin_step(plan: Layout, stack: Stack, tally: Tally, log: Log, v: int) -> int:
    """Open the node {v}. Nothing bounds it, since c[v] is what this step computes. Returns the work done."""
    count = 0
    for place in range(plan.graph.starts[v], plan.graph.starts[v + 1]):
        u = plan.graph.neighbors[place]
        if u < v:
            plan.vertex[count], plan.number[u] = u, count
            stack.candidates[1, count], stack.pseudo[1, count] = count, plan.edge_weights[place]
            count += 1
    stack.left[1], stack.weight[1], stack.clique[0] = count, 0, v
    if log.on:
        log.state[STEP] = v
    note(log, Kind.START, 0, v, 0, NO_BOUND, tally.state[BEST])
    note(log, Kind.BRANCH, 1, v, 0, NO_BOUND, tally.state[BEST])
    tally.state[NODES] += 1
    tally.state[CHILDREN] += 1
    return write_matrix(plan, v, True) + longest_paths(plan, stack, log, 1)


@kernel
def end_step(plan: Layout, tally: Tally, log: Log, v: int) -> int:
    plan.c[v] = tally.state[BEST]
    tally.state[PHASE] += 1
    note(log, Kind.STORE, 0, v, 0, plan.c[v], plan.c[v])
    work = write_matrix(plan, v, False)
    for u in plan.graph.neighbors[plan.graph.starts[v] : plan.graph.starts[v + 1]]:
        plan.number[u] = -1
    return work


@kernel
def write_matrix(plan: Layout, v: int, present: bool) -> int:
    """Enter or erase the edges among v's lower neighbors. Erasing them one by one keeps a sparse step cheap."""
    starts, neighbors, work = plan.graph.starts, plan.graph.neighbors, 1
    for a in neighbors[starts[v] : starts[v + 1]]:
        for place in range(starts[a], starts[a + 1] if a < v else 0):
            b = neighbors[place]
            if b > a:
                break
            if plan.number[b] >= 0:
                plan.matrix[plan.number[a], plan.number[b]] = (plan.edge_weights[place] + 1) * present
            work += 1
    return work
