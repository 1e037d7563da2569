"""The one search behind OTClique and its ancestors.

Vertex v here is v_(v+1) in the papers. A set of vertices is one machine word per block.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from wclique.arrays import Array, Ints
from wclique.jit import inlined, kernel
from wclique.solver.bits import highest_bit, lowest_bit, scalar
from wclique.solver.log import NO_BOUND, NO_VERTEX, STEP, Kind, Log, note
from wclique.solver.tally import BEST, CHILDREN, DEPTH, NODES, PHASE, Tally, keep_best

IDLE = -1  # the depth between two steps


class Form(IntEnum):
    TABLES = 0  # one look-up per block
    CLASS_MAXIMA = 1  # no tables: the heaviest candidate of each class
    CUSTOM = 2  # `bound_of` is replaced


class Layout(NamedTuple):
    """The plan, as the kernel reads it."""

    w: Ints
    adjacent: Array  # [v, block]: the neighbors of v with a lower index
    block_of: Ints
    first: Ints  # [block]: its lowest vertex
    form: int
    tables: Array  # end to end
    table_start: Array  # [block]
    opens_class: Array  # [block]: whether its lowest vertex is the lowest of a class
    heaviest_bit: int  # where in a class its heaviest member is: 1 highest, -1 lowest, 0 anywhere
    steps: Ints  # [step]: it branches on vertices low..high-1, and can gain this much at most
    final_search: bool  # whether the last step is the search of the whole graph


class Stack(NamedTuple):
    """Row d describes the open node whose clique has d vertices."""

    candidates: Array
    top: Ints  # the highest block that may have a candidate
    weight: Ints
    bound: Ints
    clique: Ints
    c: Ints


@inlined
def expand(plan: Layout, stack: Stack, tally: Tally, log: Log, low: int, enough: int, work: int) -> int:
    """Go on with a step until it ends or `work` runs out. The root branches on vertices from `low` up."""
    c, depth, best = stack.c, tally.state[DEPTH], tally.state[BEST]
    nodes = children = 0
    while depth > IDLE and work > 0:
        v, weight = highest_candidate(plan, stack, depth), stack.weight[depth]
        if v == NO_VERTEX or (depth == 0 and v < low):
            depth -= 1
            continue
        if c[v] < NO_BOUND:
            note(log, Kind.CONSULT, depth, v, weight, c[v], best)
        if weight + c[v] <= best:  # all candidates lie in V_v, whose optimum is c[v]
            note(log, Kind.C_PRUNE, depth, v, weight, c[v], best)
            depth -= 1
            continue
        if weight + stack.bound[depth] <= best:  # the bound fell as candidates left
            note(log, Kind.BOUND_PRUNE, depth, v, weight, stack.bound[depth], best)
            depth -= 1
            continue
        remove_candidate(plan, stack, depth, v)
        weight, bound = weight + plan.w[v], make_child(plan, stack, depth, v)
        children, work = children + 1, work - stack.top[depth] - 4
        if weight + bound <= best:
            note(log, Kind.REJECT, depth + 1, v, weight, bound, best)
            continue
        note(log, Kind.BRANCH, depth + 1, v, weight, bound, best)
        stack.clique[depth], depth, nodes = v, depth + 1, nodes + 1
        stack.weight[depth], stack.bound[depth] = weight, bound
        if weight > best and highest_candidate(plan, stack, depth) == NO_VERTEX:
            note(log, Kind.BEST, depth, v, weight, 0, best)
            best, work = weight, keep_best(tally, log, stack.clique[:depth], weight, work)
            if best >= enough:  # the step has gained all that it can
                note(log, Kind.EARLY_STOP, depth, v, weight, 0, best)
                depth = IDLE
    tally.state[DEPTH] = depth
    tally.state[NODES] += nodes
    tally.state[CHILDREN] += children
    return work


@kernel
def search(plan: Layout, stack: Stack, tally: Tally, log: Log, work: int) -> bool:
    """Solve V_1, V_2, ... in turn, then perhaps the whole graph. Returns whether all steps are done."""
    state = tally.state
    while state[PHASE] < len(plan.steps) and work > 0:
        low, high, gain = plan.steps[state[PHASE]]
        final = plan.final_search and state[PHASE] == len(plan.steps) - 1
        if state[DEPTH] == IDLE:
            work -= begin_step(plan, stack, tally, log, high, final)
        enough = gain + (stack.c[low - 1] if low else 0)
        work = expand(plan, stack, tally, log, low, enough, work)
        if state[DEPTH] == IDLE:
            if not final:
                stack.c[low:high] = state[BEST]
                note(log, Kind.STORE, 0, high - 1, 0, state[BEST], state[BEST])
            state[PHASE] += 1
    return state[PHASE] == len(plan.steps)


@inlined
def begin_step(plan: Layout, stack: Stack, tally: Tally, log: Log, high: int, final: bool) -> int:
    """Open a root whose candidates are the vertices below `high`. Returns the work done."""
    top = plan.block_of[high - 1]
    for block in range(top + 1):
        stack.candidates[0, block] = (1 << (min(high, plan.first[block + 1]) - plan.first[block])) - 1
    bound, best = bound_of(plan, stack.candidates[0], top), tally.state[BEST]
    stack.top[0], stack.weight[0], stack.bound[0], tally.state[DEPTH] = top, 0, bound, 0
    if log.on:
        log.state[STEP] = tally.state[PHASE]
    note(log, Kind.START, 0, high - 1, 0, bound, best)
    if final and bound > best:
        note(log, Kind.ROOT, 0, NO_VERTEX, 0, bound, best)
        tally.state[NODES] += 1
    return top + 1


@inlined
def highest_candidate(plan: Layout, stack: Stack, depth: int) -> int:
    block = stack.top[depth]
    while block >= 0 and stack.candidates[depth, block] == 0:
        block -= 1
    stack.top[depth] = block
    return plan.first[block] + highest_bit(stack.candidates[depth, block]) if block >= 0 else NO_VERTEX


@inlined
def remove_candidate(plan: Layout, stack: Stack, depth: int, v: int) -> None:
    block = stack.top[depth]
    before = stack.candidates[depth, block]
    after = stack.candidates[depth, block] = np.uint32(before ^ (1 << (v - plan.first[block])))
    if plan.form == Form.TABLES:
        stack.bound[depth] += look_up(plan, block, after) - look_up(plan, block, before)
    elif plan.form == Form.CLASS_MAXIMA and plan.opens_class[block]:
        stack.bound[depth] += heaviest_in(plan, block, np.int64(after)) - heaviest_in(plan, block, np.int64(before))
    else:
        stack.bound[depth] = bound_of(plan, stack.candidates[depth], block)


@inlined
def make_child(plan: Layout, stack: Stack, depth: int, v: int) -> int:
    """Put the candidates that are adjacent to v on the next row. Returns their bound."""
    top = stack.top[depth + 1] = stack.top[depth]
    parent, child, adjacent = stack.candidates[depth], stack.candidates[depth + 1], plan.adjacent[v]
    if plan.form != Form.TABLES:
        for block in range(top + 1):
            child[block] = scalar(parent[block] & adjacent[block])
        return bound_of(plan, child, top)
    bound = 0
    for block in range(top + 1):
        word = child[block] = parent[block] & adjacent[block]
        bound += look_up(plan, block, word)
    return bound


@inlined
def look_up(plan: Layout, block: int, word: int | np.uint32) -> int:
    return scalar(plan.tables[plan.table_start[np.uint64(block)] + np.uint64(word)])


@inlined
def bound_of(plan: Layout, candidates: Array, top: int) -> int:
    """No clique among the candidates in blocks 0..top weighs more than this."""
    bound = 0
    if plan.form == Form.TABLES:
        for block in range(top + 1):
            bound += look_up(plan, block, candidates[block])
        return bound
    heaviest = 0
    for block in range(top + 1):  # without tables, a block lies within one class
        if plan.opens_class[block]:
            bound, heaviest = bound + heaviest, 0
        heaviest = max(heaviest, heaviest_in(plan, block, np.int64(candidates[block])))
    return bound + heaviest


@inlined
def heaviest_in(plan: Layout, block: int, word: np.int64) -> int:
    first, heaviest = plan.first[block], 0
    if plan.heaviest_bit:  # arithmetic instead of a test for an empty word, which the processor can't predict
        safe = word | (word == 0)
        bit = highest_bit(safe) if plan.heaviest_bit > 0 else lowest_bit(safe)
        return scalar(plan.w[np.uint64(first + bit)]) * int(word != 0)
    while word:
        heaviest, word = max(heaviest, plan.w[first + lowest_bit(word)]), word & (word - 1)
    return heaviest
