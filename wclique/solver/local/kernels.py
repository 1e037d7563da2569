"""Two local searches over any of the three structures. Both are only cited in the thesis; our choices are marked."""

from typing import NamedTuple

from wclique.arrays import Ints
from wclique.jit import inlined, kernel
from wclique.solver.local.structures import ADD, SIZE, SWAP, WEIGHT, Clique, adjacent, collect, flip, gain, partner
from wclique.solver.log import Kind, Log, note
from wclique.solver.randomness import random_below
from wclique.solver.tally import BEST, CHILDREN, NODES, Tally, keep_best

ROUND, STALE, LOCAL_BEST, ENTERING = range(4)
NONE = -1
_LOWEST = -(2**62)
_RANDOM_ROUNDS, _PENALTY_ROUNDS, _ALL_ROUNDS = 50, 100, 200
_PLATEAU, _PENALTY_DELAY = 100, 4  # ours: a sparse graph's plateaus are endless, and the delay is not adapted
_TENURE, _DEPTH = 7, 4000


class Memory(NamedTuple):
    degree: Ints
    barred_until: Ints  # [v]: the move (MN/TS) or round (PLS) from which it may come back
    penalty: Ints  # [v], counted from the round's floor, so that lowering them all takes no time
    random: Ints
    state: Ints


@kernel
def phased(c: Clique, m: Memory, tally: Tally, log: Log, moves: int, work: int) -> None:
    """Pullan's (2008) phased local search: add while possible, then swap, then perturb.

    Rounds choose at random, then by least penalty, then by highest degree.
    """
    state, stop = m.state, tally.state[NODES] + moves
    while work > 0 and tally.state[NODES] < stop:
        phase, floor = state[ROUND] % _ALL_ROUNDS, state[ROUND] // _PENALTY_DELAY
        if state[ENTERING] != NONE:
            work = _make_room(c, m, tally, log, _RANDOM_ROUNDS <= phase < _PENALTY_ROUNDS, work)
            continue
        chosen, most, ties, which = NONE, _LOWEST, 0, ADD
        count = collect(c, ADD)
        if count == 0 and c.state[SIZE] > 1 and state[STALE] < _PLATEAU:
            which, count = SWAP, collect(c, SWAP)
        for v in c.sets[which, :count]:
            if which == ADD or m.barred_until[v] <= state[ROUND]:
                score = (
                    0
                    if phase < _RANDOM_ROUNDS
                    else -max(m.penalty[v], floor)
                    if phase < _PENALTY_ROUNDS
                    else m.degree[v]
                )
                chosen, most, ties = _consider(m, v, score, chosen, most, ties)
        work -= count
        if chosen == NONE:
            for v in c.members[: c.state[SIZE]]:
                m.penalty[v] = max(m.penalty[v], floor) + 1
            state[ROUND], state[STALE], state[ENTERING] = state[ROUND] + 1, 0, random_below(m.random, len(c.w))
            continue
        if which == SWAP:
            m.barred_until[partner(c, chosen)] = state[ROUND] + 1
            state[STALE] += 1
        work = _move(c, tally, log, chosen, which == SWAP, work)


@kernel
def tabu(c: Clique, m: Memory, tally: Tally, log: Log, moves: int, work: int) -> None:
    """Wu, Hao and Glover's (2012) multi-neighborhood tabu search: always the best add, swap or drop that is allowed.

    Ours: a restart grows greedily from a random vertex, and comes sooner where cliques are small.
    """
    state, stop = m.state, tally.state[NODES] + moves
    while work > 0 and tally.state[NODES] < stop:
        if state[ENTERING] != NONE:
            work, state[LOCAL_BEST] = _make_room(c, m, tally, log, True, work), _LOWEST
            continue
        now, size = tally.state[NODES], c.state[SIZE]
        chosen, most, ties = NONE, _LOWEST, 0
        adds, swaps = collect(c, ADD), collect(c, SWAP) if size > 1 else 0
        for v in c.sets[ADD, :adds]:
            if m.barred_until[v] <= now:
                chosen, most, ties = _consider(m, v, gain(c, v), chosen, most, ties)
        for v in c.sets[SWAP, :swaps]:
            if m.barred_until[v] <= now:  # v has no edge to its partner, so its gain is right as it is
                chosen, most, ties = _consider(m, v + len(c.w), gain(c, v) - gain(c, partner(c, v)), chosen, most, ties)
        for v in c.members[: size if size > 1 else 0]:
            chosen, most, ties = _consider(m, v, -gain(c, v), chosen, most, ties)
        work -= (adds + swaps + size) * (1 + size * c.on_edges)
        if chosen == NONE or state[STALE] > min(_DEPTH, 20 * size * size):
            state[STALE], state[ENTERING] = 0, random_below(m.random, len(c.w))
            continue
        swap, v = chosen >= len(c.w), chosen % len(c.w)
        if swap:
            m.barred_until[partner(c, v)] = now + 1 + _TENURE + random_below(m.random, swaps)
        elif c.inside[v]:
            m.barred_until[v] = now + 1 + _TENURE
        work = _move(c, tally, log, v, swap, work)
        state[STALE] = 0 if c.state[WEIGHT] > state[LOCAL_BEST] else state[STALE] + 1
        state[LOCAL_BEST] = max(state[LOCAL_BEST], c.state[WEIGHT])


@inlined
def _consider(m: Memory, v: int, score: int, chosen: int, most: int, ties: int) -> tuple[int, int, int]:
    """Keep the highest score, and among equals each with the same chance."""
    if score > most:
        return v, score, 1
    if score < most:
        return chosen, most, ties
    return v if random_below(m.random, ties + 1) == 0 else chosen, most, ties + 1


@kernel
def _make_room(c: Clique, m: Memory, tally: Tally, log: Log, from_scratch: bool, work: int) -> int:
    """One move toward taking in the ENTERING vertex: drop a member that is in its way, or add it."""
    v = m.state[ENTERING]
    for u in c.members[: c.state[SIZE]]:
        if from_scratch or u == v or not adjacent(c, v, u):
            return _move(c, tally, log, u, False, work)
    m.state[ENTERING] = NONE
    return _move(c, tally, log, v, False, work)


@kernel
def _move(c: Clique, tally: Tally, log: Log, v: int, swap: bool, work: int) -> int:
    """Returns the work left: none after a new best, so that the caller can check its target and note the time."""
    kind = Kind.SWAP if swap else Kind.DROP if c.inside[v] else Kind.ADD
    if swap:
        work -= flip(c, partner(c, v))
    work -= flip(c, v)
    size, weight = c.state[SIZE], c.state[WEIGHT]
    tally.state[NODES] += 1
    tally.state[CHILDREN] += 1
    note(log, kind, size, v, weight, 0, tally.state[BEST])
    if weight <= tally.state[BEST]:
        return work
    return keep_best(tally, log, c.members[:size], weight, 0)
