"""Look-up tables: for each subset of a block, a bound on the cliques in it."""

from collections.abc import Iterator

import numpy as np

from wclique.arrays import Array, Ints
from wclique.jit import kernel
from wclique.solver.bits import highest_bit

ENTRY_TYPES = (np.uint8, np.uint16, np.uint32, np.int64)
_ENTRIES_PER_SLICE = 1 << 21


@kernel
def fill(table: Array, w: Ints, compatible: Array, start: int, stop: int) -> None:
    """Compute entries start..stop-1 from the earlier ones (Shimizu, 2018, equation 2.25).

    The best of a subset either leaves out its highest vertex v, or takes v with the best of what is
    compatible with v. With "compatible" meaning adjacent this is the optimal table; meaning "in another
    class" it is the coloring table; and when all vertices are compatible it is the sum of the weights.
    """
    while start < stop:
        v = highest_bit(start)
        half, end = 1 << v, min(stop, 2 << v)
        weight, mask = w[v], np.uint64(compatible[v])
        for rest in range(np.uint64(start - half), np.uint64(end - half)):
            table[np.uint64(half) + rest] = max(np.int64(table[rest]), weight + np.int64(table[rest & mask]))
        start = end


def fill_in_slices(table: Array, w: Ints, compatible: Array) -> Iterator[None]:
    table[0] = 0
    for start in range(1, len(table), _ENTRIES_PER_SLICE):
        fill(table, w, compatible, start, min(len(table), start + _ENTRIES_PER_SLICE))
        yield


def narrowest_type(largest_entry: int) -> np.dtype:
    """Narrow entries keep more of each table in the cache."""
    return np.dtype(next((each for each in ENTRY_TYPES if largest_entry <= np.iinfo(each).max), np.int64))
