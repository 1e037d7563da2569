"""Pullan's (2008) phased local search. The thesis only cites it; our choices are marked."""

from wclique._base.compiling import inlined, kernel
from wclique.algorithms.kernels.local_search import LocalSearch, Memory, consider, make_room, move, no_choice
from wclique.algorithms.kernels.neighborhoods import ADD, SWAP, Clique, collect, partner
from wclique.search.bitsets import random_below
from wclique.search.log import NO_VERTEX, Log, Tally
from wclique.search.search import Job, Search

# Of every 200 rounds, the first 50 choose at random, the next 50 by least penalty, and the rest by highest degree.
_RANDOM_UNTIL = 50
_PENALTY_UNTIL = 100
_CYCLE = 200
_PLATEAU = 100  # ours: the most swaps in a round, because a sparse graph's plateaus are endless
_PENALTY_DELAY = 4  # rounds until all penalties fall by one; ours is not adapted


def pls(job: Job) -> Search:
    """Add vertices while that is possible, then swap, then force a vertex in. The phase says which is chosen."""
    return LocalSearch(job, phased)


@kernel
def phased(clique: Clique, memory: Memory, tally: Tally, log: Log, until_move: int) -> None:
    """Add while possible, then swap, then perturb."""
    progress = memory.progress
    while tally.work_left > 0 and tally.nodes < until_move:
        phase = progress.round % _CYCLE
        floor = progress.round // _PENALTY_DELAY
        if progress.entering != NO_VERTEX:
            make_room(clique, memory, tally, log, _RANDOM_UNTIL <= phase < _PENALTY_UNTIL)
            continue
        which = ADD
        count = collect(clique, ADD)
        if count == 0 and clique.totals.size > 1 and progress.stale < _PLATEAU:
            which = SWAP
            count = collect(clique, SWAP)
        choice = no_choice()
        for v in clique.sets[which, :count]:
            if which == ADD or memory.barred_until[v] <= progress.round:
                choice = consider(memory, choice, v, which == SWAP, _score(memory, v, phase, floor))
        tally.work_left -= count
        if choice.vertex == NO_VERTEX:
            _end_round(clique, memory, floor)
            continue
        if choice.is_swap:
            memory.barred_until[partner(clique, choice.vertex)] = progress.round + 1
            progress.stale += 1
        move(clique, memory, tally, log, choice.vertex, choice.is_swap)


@inlined
def _score(memory: Memory, v: int, phase: int, floor: int) -> int:
    if phase < _RANDOM_UNTIL:
        return 0
    if phase < _PENALTY_UNTIL:
        return -max(memory.penalty[v], floor)
    return memory.degree[v]


@inlined
def _end_round(clique: Clique, memory: Memory, floor: int) -> None:
    """Penalize the members, so that later rounds look elsewhere, and pick a vertex to force in."""
    for v in clique.members[: clique.totals.size]:
        memory.penalty[v] = max(memory.penalty[v], floor) + 1
    memory.progress.round += 1
    memory.progress.stale = 0
    memory.progress.entering = random_below(memory.random, len(clique.w))
