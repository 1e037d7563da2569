"""The plan of OTClique and its ancestors: the order cut into blocks P_1..P_k, each with a table."""

from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from wclique._base.arrays import Adjacency, Array, Ints
from wclique._base.compiling import kernel
from wclique._base.parameters import whole
from wclique._base.resources import require_memory
from wclique.algorithms.kernels.expand import Steps
from wclique.errors import InputError
from wclique.graphs.weights import Weight
from wclique.search.bitsets import highest_bit
from wclique.search.orderings import Order
from wclique.search.plan import Plan, group_of, ranges

WORD_BITS = 32
TABLE_KINDS = ("optimal", "coloring", "sum")
_ALL_BITS = -1
ENTRY_TYPES = (np.uint8, np.uint16, np.uint32, np.int64)
_ENTRIES_PER_SLICE = 1 << 21


@dataclass(eq=False, repr=False)
class FixedPlan(Plan):
    """The plan of OTClique or one of its ancestors.

    Attributes
    ----------
    bound : "optimal", "coloring", "sum" or "custom"
        What a block's part of the bound is: its best clique, its class maxima or its total weight.
    l : int or None
        The most vertices in a block; None for the methods without tables.
    alpha : float
    cutoff : int
        c[i] is computed for i up to this, which is ⌊αn⌋.
    """

    block_starts: Ints
    bound: str
    steps: Steps
    _: KW_ONLY
    l: int | None = None
    alpha: float = 1.0
    tables: Array | None = None  # end to end; only a traced run keeps them, since they may take gigabytes

    @cached_property
    def cutoff(self) -> int:
        return max((high for _, high, _, stores_c in self.steps if stores_c), default=0)

    @property
    def blocks(self) -> tuple[range, ...]:
        """The indices in each block P_1..P_k."""
        return ranges(self.block_starts)

    @property
    def table_bytes(self) -> int:
        """The memory that the tables take."""
        return int(self.table_start[-1]) * self.entry_type.itemsize

    def table(self, block: int, bound: str | None = None) -> Array:
        """The table of block P_block, counting from 1. Bit 0 of an entry's number is the block's lowest vertex.

        `bound` asks for the "optimal", "coloring" or "sum" table of the same block, for comparison.
        """
        return self.scale.values(self.table_units(block, bound).astype(np.int64))

    def lookups(self, indices: Iterable[int]) -> tuple[Weight, ...]:
        """The terms of the bound on a set of vertices: one for each block, or without tables each class."""
        if self.bound == "custom":
            raise InputError("this run used your own bound, which has no look-ups")
        inside = np.zeros(self.graph.n, np.bool_)
        inside[[whole("an index", i, 1, self.graph.n) - 1 for i in indices]] = True
        if self.l is None:
            terms = np.maximum.reduceat(np.where(inside, self.w, 0), self.class_starts[:-1]).tolist()
        else:
            words = enumerate(self.words(inside), start=1)
            terms = [self.table_units(block)[word] if word else 0 for block, word in words]
        return tuple(map(self.scale.value, terms))

    # The rest is for the search. `b` counts blocks from 0, as the kernel does, and `block` from 1, as the papers do.

    @property
    def block_count(self) -> int:
        return len(self.block_starts) - 1

    @property
    def has_final_search(self) -> bool:
        return bool(self.steps) and not self.steps[-1][-1]

    @property
    def stack_rows(self) -> int:
        """A row for the root, one for each vertex of the largest possible clique, and one for a child of that."""
        return min(len(self.class_starts) - 1, int(self.graph.degrees.max(initial=0)) + 1) + 2

    @property
    def bytes_needed(self) -> int:
        """For the tables, the adjacency matrix and the stack."""
        return self.table_bytes + (self.graph.n + self.stack_rows) * self.block_count * WORD_BITS // 8

    @cached_property
    def block_of(self) -> Ints:
        return group_of(self.block_starts)

    @cached_property
    def table_start(self) -> Array:
        entries = np.zeros(len(self.block_starts), np.uint64)
        if self.l is not None:
            entries[1:] = 1 << np.diff(self.block_starts)
        return entries.cumsum()

    @cached_property
    def entry_type(self) -> np.dtype:
        return self._entry_type_of(self.bound) if self.l else np.dtype(np.uint8)

    @cached_property
    def adjacent(self) -> Array:
        """[v, b]: the lower neighbors of v in a block, as bits. Rows are empty until `fill_rows` has been over them."""
        return np.zeros((self.graph.n, self.block_count), np.uint32)

    def fill_rows(self, start: int, stop: int) -> None:
        lists = self.graph.adjacency
        vertices = self.vertices[start:stop]
        _set_lower_neighbors(lists, vertices, self.index_of, self.block_of, self.block_starts, self.adjacent)

    def fill_table(self, table: Array, b: int, kind: str) -> Iterator[None]:
        weights = self.w[self.block_starts[b] : self.block_starts[b + 1]]
        return fill_in_slices(table, weights, self._compatible(b, kind))

    def table_units(self, block: int, kind: str | None = None) -> Array:
        """The search's own table if it was kept, and else one filled anew by the same code."""
        b = whole("block", block, 1, self.block_count) - 1
        kind = kind or self.bound
        if self.l is None or kind not in TABLE_KINDS:
            raise InputError(f"this plan has no {kind} tables")
        if kind == self.bound and self.tables is not None:
            return self.tables[self.table_start[b] : self.table_start[b + 1]]
        start, stop = self.block_starts[b : b + 2].tolist()
        entries = 1 << (stop - start)
        entry_type = self._entry_type_of(kind)
        with_a_copy = entry_type.itemsize + np.dtype(np.int64).itemsize
        require_memory(entries * with_a_copy, "this table", "look at one with a smaller l")
        table = np.empty(entries, entry_type)
        self.fill_rows(start, stop)  # a stopped search may not have reached them
        for _ in self.fill_table(table, b, kind):
            pass
        return table

    def earlier_entries(self, block: int, entry: int) -> tuple[int, int]:
        """The two entries that the recurrence reads: without the highest vertex, and beside it."""
        bit = entry.bit_length() - 1
        rest = entry - (1 << bit)
        return rest, rest & int(self._compatible(block - 1, self.bound)[bit])

    def words(self, inside: Array) -> Array:
        """From a flag for each vertex to a word for each block."""
        bit = np.arange(len(inside)) - self.block_starts[self.block_of]
        return np.add.reduceat(inside.astype(np.int64) << bit, self.block_starts[:-1]).astype(np.uint32)

    def _compatible(self, b: int, kind: str) -> Ints:
        """For each vertex of a block, the lower ones that may count together with it, as bits."""
        start, stop = self.block_starts[b : b + 2]
        if kind == "optimal":
            return self.adjacent[start:stop, b].astype(np.int64)
        if kind == "coloring":
            own_class_start = self.class_starts[self.class_of[start:stop]]
            return (1 << np.maximum(own_class_start - start, 0)) - 1
        return np.full(stop - start, _ALL_BITS)

    def _entry_type_of(self, kind: str) -> np.dtype:
        terms = self.w
        if "sum" not in (kind, self.bound):  # a block holds whole classes, and a clique one vertex of each
            terms = np.zeros_like(terms)
            terms[self.class_starts[:-1]] = self.class_maxima
        return narrowest_type(np.add.reduceat(terms, self.block_starts[:-1]).max(initial=0))

    def __getstate__(self) -> dict[str, object]:
        """A pickle leaves out the tables and the matrix, which are filled again when they are needed."""
        state = vars(self) | {"tables": None}
        state.pop("adjacent", None)
        return state


def merge_classes(order: Order, l: int) -> Ints:
    """Where the blocks start, if each takes as many whole classes as fit, from the last class made to the first."""
    class_starts = order.class_starts.tolist()
    borders = class_starts if order.made_from_v_n else class_starts[::-1]
    cuts = borders[:1]
    for near, far in pairwise(borders):
        if abs(far - cuts[-1]) > l:
            cuts.append(near)
    return np.array(sorted({*cuts, borders[-1]}))


def cut_classes(order: Order) -> Ints:
    """Without tables each class is a block, or several if it is longer than a machine word."""
    starts = [at for low, high in pairwise(order.class_starts.tolist()) for at in range(low, high, WORD_BITS)]
    return np.array([*starts, len(order.vertices)])


def cut_evenly(n: int, l: int) -> Ints:
    return np.array([*range(0, n, l), n])


@kernel
def _set_lower_neighbors(
    graph: Adjacency, vertices: Ints, index_of: Ints, block_of: Ints, first: Ints, words: Array
) -> None:
    for vertex in vertices:
        v = index_of[vertex]
        for neighbor in graph.neighbors[graph.starts[vertex] : graph.starts[vertex + 1]]:
            u = index_of[neighbor]
            words[v, block_of[u]] |= np.uint32(u < v) << (u - first[block_of[u]])


# Look-up tables: for each subset of a block, a bound on the cliques in it.


@kernel
def fill(table: Array, w: Ints, compatible: Array, start: int, stop: int) -> None:
    """Compute entries start..stop-1 from the earlier ones (Shimizu, 2018, equation 2.25).

    The best of a subset either leaves out its highest vertex v, or takes v with the best of what is
    compatible with v. With "compatible" meaning adjacent this is the optimal table; meaning "in another
    class" it is the coloring table; and when all vertices are compatible it is the sum of the weights.
    """
    while start < stop:
        v = highest_bit(start)
        bit = 1 << v  # the entries from here to twice this are those whose highest vertex is v
        end = min(stop, 2 * bit)
        weight = w[v]
        beside_v = np.uint64(compatible[v])
        for rest in range(np.uint64(start - bit), np.uint64(end - bit)):
            without_v = np.int64(table[rest])
            with_v = weight + np.int64(table[rest & beside_v])
            table[np.uint64(bit) + rest] = max(without_v, with_v)
        start = end


def fill_in_slices(table: Array, w: Ints, compatible: Array) -> Iterator[None]:
    table[0] = 0
    for start in range(1, len(table), _ENTRIES_PER_SLICE):
        fill(table, w, compatible, start, min(len(table), start + _ENTRIES_PER_SLICE))
        yield


def narrowest_type(largest_entry: int) -> np.dtype:
    """Narrow entries keep more of each table in the cache."""
    return np.dtype(next((each for each in ENTRY_TYPES if largest_entry <= np.iinfo(each).max), np.int64))
