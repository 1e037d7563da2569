"""The search behind OTClique and its ancestors. This is where c[] and the tables prune."""

from __future__ import annotations

from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Array, Ints, Record
from wclique._base.compiling import call_address, inlined, kernel
from wclique.search.bitsets import highest_bit, lowest_bit, scalar
from wclique.search.log import IDLE, NO_BOUND, NO_VERTEX, Kind, Log, Tally, keep_best, note, note_step
from wclique.search.orderings import Order

_WORK_BESIDE_THE_BLOCKS = 4  # what a child costs, in look-ups
Steps = list[tuple[int, int, int, bool]]  # each with the fields of a `Step`


@inlined
def expand(plan: Instance, stack: Stack, tally: Tally, log: Log, enough: int) -> None:
    """Algorithm 7 of Shimizu (2018), with a stack in place of its recursion.

    `tally.best` is the weight of the best clique so far. The step ends when the depth falls below the root's, to IDLE,
    or as soon as a clique weighs `enough`. OTClique has no such early stop, so there `enough` is infinite.
    """
    depth = tally.depth
    while may_go_on(tally, depth):
        node = stack.nodes[depth]
        v = highest_candidate(plan, stack, depth)
        if v < node.lowest:  # no candidate is left, or at the root none that this step adds
            depth -= 1
        elif node.weight + c(stack, tally, log, depth, v) <= tally.best:
            # The candidates all lie in 0..v, where no clique weighs more than c[v].
            note(log, Kind.C_PRUNE, depth, v, node.weight, stack.c[v], tally.best)
            depth -= 1
        elif node.weight + node.bound <= tally.best:
            # The candidates that are left cannot add enough, now that others have gone.
            note(log, Kind.BOUND_PRUNE, depth, v, node.weight, node.bound, tally.best)
            depth -= 1
        else:
            remove_candidate(plan, stack, depth, v)  # the later branches go without v, so `node.bound` falls
            weight = node.weight + plan.w[v]  # this one takes it, and keeps only its neighbors
            if plan.form == Form.TABLES:
                bound = 0
                for block in range(node.top + 1):  # the blocks above `top` hold no candidate
                    subset = stack.candidates[depth, block] & plan.adjacent[v, block]
                    stack.candidates[depth + 1, block] = subset
                    bound += look_up(plan, block, subset)
            else:
                bound = child_without_tables(plan, stack, depth, v)
            count_child(tally, node)
            if weight + bound <= tally.best:
                # A clique's part in each block is a clique, which that block's entry bounds. So skip this one child.
                note(log, Kind.REJECT, depth + 1, v, weight, bound, tally.best)
            else:
                # The recursive call. It also keeps a new best.
                depth = descend(plan, stack, tally, log, depth, v, weight, bound, enough)
    tally.depth = depth


@inlined
def descend(
    plan: Instance, stack: Stack, tally: Tally, log: Log, depth: int, v: int, weight: int, bound: int, enough: int
) -> int:
    """Open the child as a node; without candidates it is a leaf, and so a new best. Returns the depth to go on at."""
    stack.clique[depth] = v
    child = stack.nodes[depth + 1]
    child.weight = weight
    child.bound = bound
    child.top = stack.nodes[depth].top
    depth += 1
    tally.nodes += 1
    note(log, Kind.BRANCH, depth, v, weight, bound, tally.best)
    if weight > tally.best and highest_candidate(plan, stack, depth) == NO_VERTEX:
        note(log, Kind.BEST, depth, v, weight, 0, tally.best)
        keep_best(tally, log, stack.best_clique, stack.clique[:depth], weight)
        if weight >= enough:  # the step has gained all that its new vertices weigh, so nothing in it can do better
            note(log, Kind.EARLY_STOP, depth, v, weight, 0, weight)
            return IDLE
    return depth


@inlined
def c(stack: Stack, tally: Tally, log: Log, depth: int, v: int) -> int:
    """c[v], with the look at it counted."""
    if stack.c[v] < NO_BOUND:
        note(log, Kind.CONSULT, depth, v, stack.nodes[depth].weight, stack.c[v], tally.best)
    return stack.c[v]


@inlined
def may_go_on(tally: Tally, depth: int) -> bool:
    """Not once the step is done, nor once the slice is: the driver then looks at the limits, and calls again."""
    return depth > IDLE and tally.work_left > 0


@inlined
def count_child(tally: Tally, parent: Node) -> None:
    tally.children += 1
    tally.work_left -= parent.top + _WORK_BESIDE_THE_BLOCKS


# The outer loop: c[1], c[2], ... in turn, and then perhaps the whole graph (Shimizu, 2018, section 2.3.4).


def vertex_steps(count: int, most_gain: Ints | None = None) -> Steps:
    """A step for each of c[1..count]. With `most_gain`, step i stops once it has gained that much."""
    gains = [NO_BOUND] * count if most_gain is None else most_gain[:count].tolist()
    return [(i, i + 1, gain, True) for i, gain in enumerate(gains)]


def class_steps(order: Order, w: Ints) -> Steps:
    """A step for each color class. It stops once it has gained the weight of the heaviest vertex in the class."""
    in_order = w[order.vertices]
    return [(low, high, int(in_order[low:high].max()), True) for low, high in pairwise(order.class_starts.tolist())]


def final_search(n: int) -> Steps:
    """One step for the whole graph, which stores no c[i]."""
    return [(0, n, NO_BOUND, False)] if n else []


@kernel
def run_steps(plan: Instance, stack: Stack, tally: Tally, log: Log, work: int) -> bool:
    """Go on until `work` runs out. Returns whether all steps are done."""
    tally.work_left = work
    while tally.step < len(plan.steps) and tally.work_left > 0:
        step = plan.steps[tally.step]
        if tally.depth == IDLE:
            open_root(plan, stack, tally, log, step)
        before = stack.c[step.low - 1] if step.low else 0
        enough = min(before, NO_BOUND - 1) + step.gain  # two infinite terms would not fit in 64 bits
        expand(plan, stack, tally, log, enough)
        if tally.depth == IDLE:
            if step.stores_c:
                stack.c[step.low : step.high] = tally.best
                note(log, Kind.STORE, 0, step.high - 1, 0, tally.best, tally.best)
            tally.step += 1
    return bool(tally.step == len(plan.steps))


@inlined
def open_root(plan: Instance, stack: Stack, tally: Tally, log: Log, step: Step) -> None:
    """Its clique is empty, and its candidates are all the vertices below `step.high`."""
    root = stack.nodes[0]
    root.top = plan.block_of[step.high - 1]
    for block in range(root.top + 1):
        size = min(step.high, plan.first[block + 1]) - plan.first[block]
        stack.candidates[0, block] = (1 << size) - 1
    root.bound = bound_of(plan, stack.candidates[0], root.top)
    root.lowest = step.low  # the cliques below it were searched by the earlier steps
    tally.depth = 0
    tally.work_left -= root.top + 1
    note_step(log, tally.step)
    note(log, Kind.START, 0, step.high - 1, 0, root.bound, tally.best)
    if not step.stores_c and root.bound > tally.best:  # the thesis counts this call as a node
        note(log, Kind.ROOT, 0, NO_VERTEX, 0, root.bound, tally.best)
        tally.nodes += 1


# A node's candidates as one word for each block, and the bound on them.


@inlined
def look_up(plan: Instance, block: int, subset: int | np.uint32) -> int:
    """The bits of a subset are the number of its entry. Unsigned, an index needs no test for a minus sign."""
    # `scalar` returns its argument. It keeps the compiler from using vector instructions, which are slower here.
    return scalar(plan.tables[plan.table_start[np.uint64(block)] + np.uint64(subset)])


@inlined
def highest_candidate(plan: Instance, stack: Stack, depth: int) -> int:
    node = stack.nodes[depth]
    block = node.top
    while block >= 0 and stack.candidates[depth, block] == 0:
        block -= 1
    node.top = block
    if block < 0:
        return NO_VERTEX
    return plan.first[block] + highest_bit(stack.candidates[depth, block])


@inlined
def remove_candidate(plan: Instance, stack: Stack, depth: int, v: int) -> None:
    """v is the highest, so only the top block's term of the bound changes."""
    node = stack.nodes[depth]
    block = node.top
    before = stack.candidates[depth, block]
    after = np.uint32(before ^ (1 << (v - plan.first[block])))
    stack.candidates[depth, block] = after
    if plan.form == Form.TABLES:
        node.bound += look_up(plan, block, after) - look_up(plan, block, before)
    elif plan.form == Form.CLASS_MAXIMA and plan.opens_class[block]:
        node.bound += heaviest_in(plan, block, np.int64(after)) - heaviest_in(plan, block, np.int64(before))
    else:
        node.bound = bound_of(plan, stack.candidates[depth], block)


@inlined
def child_without_tables(plan: Instance, stack: Stack, depth: int, v: int) -> int:
    """Put the candidates that are adjacent to v on the next row. Returns their bound."""
    top = stack.nodes[depth].top
    for block in range(top + 1):
        stack.candidates[depth + 1, block] = scalar(stack.candidates[depth, block] & plan.adjacent[v, block])
    return bound_of(plan, stack.candidates[depth + 1], top)


@inlined
def bound_of(plan: Instance, candidates: Array, top: int) -> int:
    """No clique among the candidates in blocks 0..top weighs more than this."""
    bound = 0
    if plan.form == Form.TABLES:
        for block in range(top + 1):
            bound += look_up(plan, block, candidates[block])
        return bound
    if plan.form == Form.CUSTOM:  # the user's compiled function, which is called by its address
        return int(call_address(plan.own_bound, plan.own_data, candidates.ctypes.data, top))
    heaviest = 0  # in the class so far: without tables, a class is one block or several
    for block in range(top + 1):
        if plan.opens_class[block]:
            bound += heaviest
            heaviest = 0
        heaviest = max(heaviest, heaviest_in(plan, block, np.int64(candidates[block])))
    return bound + heaviest


@inlined
def heaviest_in(plan: Instance, block: int, subset: np.int64) -> int:
    first = plan.first[block]
    if plan.heaviest != Heaviest.ANYWHERE:
        # Arithmetic instead of a test for an empty subset, which the processor could not predict.
        never_empty = subset | (subset == 0)
        bit = highest_bit(never_empty) if plan.heaviest == Heaviest.HIGHEST else lowest_bit(never_empty)
        return scalar(plan.w[np.uint64(first + bit)]) * int(subset != 0)
    heaviest = 0
    while subset:
        heaviest = max(heaviest, plan.w[first + lowest_bit(subset)])
        subset &= subset - 1  # without its lowest bit
    return heaviest


# What the kernel reads and writes. Vertex v here is v_(v+1) in the papers.
#
# A set of vertices is one machine word for each block, in which bit 0 is the block's lowest vertex.


class Form(IntEnum):
    """How the bound on a set is found."""

    TABLES = 0  # one look-up for each block
    CLASS_MAXIMA = 1  # no tables: the heaviest candidate of each class
    CUSTOM = 2  # the user's function


class Heaviest(IntEnum):
    """Where in each class its heaviest vertex is."""

    LOWEST = -1
    ANYWHERE = 0
    HIGHEST = 1


class Step(Record):
    """The search of the cliques whose highest vertex is one of low..high-1."""

    low: int
    high: int
    gain: int  # the most that they can add to the best of the earlier steps
    stores_c: int  # 0 for the final search


class Instance(NamedTuple):
    """The plan, which the search never changes."""

    w: Ints
    adjacent: Array  # [v, block]: the neighbors of v with a lower index
    block_of: Ints
    first: Ints  # [block]: its lowest vertex
    form: int
    tables: Array  # end to end
    table_start: Array  # [block]
    opens_class: Array  # [block]: whether its lowest vertex is the lowest of a class
    heaviest: int
    steps: Array  # of Step
    own_bound: int = 0  # for a user's compiled bound: the address of its entry point,
    own_data: int = 0  # and of what that needs to know


class Node(Record):
    """A call of EXPAND that has not returned yet."""

    weight: int  # of its clique
    bound: int  # on the candidates that it has left
    top: int  # the highest block that may hold one of them
    lowest: int  # it branches on no vertex below this: 0, except at the root of a step


class Stack(NamedTuple):
    """Row d describes the open node whose clique has d vertices."""

    nodes: Array  # of Node
    candidates: Array  # [d, block]
    clique: Ints  # its first d entries
    best_clique: Ints
    c: Ints


def new_stack(best_clique: Ints, blocks: int, c: Ints) -> Stack:
    rows = len(best_clique)
    return Stack(Node.rows(rows), np.zeros((rows, blocks), np.uint32), np.zeros(rows, np.int64), best_clique, c)


def unknown_c(n: int) -> Ints:
    """An entry that is not computed yet is infinite, and so never prunes."""
    return np.full(n, NO_BOUND)
