"""Wu, Hao and Glover's (2012) multi-neighborhood tabu search. The thesis only cites it; our choices are marked."""

from wclique._base.compiling import kernel
from wclique.algorithms.kernels.local_search import LOWEST, LocalSearch, Memory, consider, make_room, move, no_choice
from wclique.algorithms.kernels.neighborhoods import ADD, SWAP, Clique, collect, gain, partner
from wclique.search.bitsets import random_below
from wclique.search.log import NO_VERTEX, Log, Tally
from wclique.search.search import Job, Search

_TENURE = 7  # moves for which a vertex that has left stays out
_PATIENCE = 4000  # moves without gain before a restart
_PATIENCE_PER_PAIR = 20  # ours: a restart comes sooner where cliques are small, and grows from a random vertex


def mnts(job: Job) -> Search:
    """Make the best move that adds, swaps or drops a vertex. A vertex that has left is tabu for some moves."""
    return LocalSearch(job, tabu)


@kernel
def tabu(clique: Clique, memory: Memory, tally: Tally, log: Log, until_move: int) -> None:
    """Always the best add, swap or drop that is allowed."""
    progress = memory.progress
    while tally.work_left > 0 and tally.nodes < until_move:
        if progress.entering != NO_VERTEX:
            make_room(clique, memory, tally, log, True)
            progress.local_best = LOWEST
            continue
        now = tally.nodes
        size = clique.totals.size
        adds = collect(clique, ADD)
        swaps = collect(clique, SWAP) if size > 1 else 0
        drops = size if size > 1 else 0
        choice = no_choice()
        for v in clique.sets[ADD, :adds]:
            if memory.barred_until[v] <= now:
                choice = consider(memory, choice, v, False, gain(clique, v))
        for v in clique.sets[SWAP, :swaps]:
            if memory.barred_until[v] <= now:  # v has no edge to its partner, so its gain is right as it is
                choice = consider(memory, choice, v, True, gain(clique, v) - gain(clique, partner(clique, v)))
        for v in clique.members[:drops]:
            choice = consider(memory, choice, v, False, -gain(clique, v))
        tally.work_left -= (adds + swaps + size) * (1 + size if clique.on_edges else 1)
        if choice.vertex == NO_VERTEX or progress.stale > min(_PATIENCE, _PATIENCE_PER_PAIR * size * size):
            progress.stale = 0
            progress.entering = random_below(memory.random, len(clique.w))
            continue
        if choice.is_swap:
            memory.barred_until[partner(clique, choice.vertex)] = now + 1 + _TENURE + random_below(memory.random, swaps)
        elif clique.inside[choice.vertex]:
            memory.barred_until[choice.vertex] = now + 1 + _TENURE
        move(clique, memory, tally, log, choice.vertex, choice.is_swap)
        progress.stale += 1
        if clique.totals.weight > progress.local_best:
            progress.local_best = clique.totals.weight
            progress.stale = 0
