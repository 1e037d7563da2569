"""The part of a kernel's state that all searches share: where it is, its counts, and the best clique."""

from typing import NamedTuple

import numpy as np

from wclique.arrays import Array, Ints
from wclique.jit import inlined
from wclique.solver.log import Log

DEPTH, PHASE, BEST, BEST_SIZE, NODES, CHILDREN = range(6)


class Tally(NamedTuple):
    state: Ints
    best_clique: Ints


def new_tally(largest_clique: int) -> Tally:
    state = np.zeros(6, np.int64)
    state[DEPTH] = -1
    return Tally(state, np.zeros(largest_clique, np.int64))


@inlined
def keep_best(tally: Tally, log: Log, clique: Array, weight: int, work: int) -> int:
    """Returns the work left. A traced search pauses here, so that its caller can note the time."""
    for place in range(len(clique)):
        tally.best_clique[place] = clique[place]
    tally.state[BEST], tally.state[BEST_SIZE] = weight, len(clique)
    return 0 if log.on else work
