"""The plan of a fixed-order method: blocks, tables and the α cutoff."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from wclique.arrays import Adjacency, Array, Ints
from wclique.errors import InputError
from wclique.graphs.weights import Weight
from wclique.jit import kernel
from wclique.parameters import whole
from wclique.resources import require_memory
from wclique.solver.fixed.kernel import Form, Layout
from wclique.solver.fixed.tables import fill_in_slices, narrowest_type
from wclique.solver.log import NO_BOUND
from wclique.solver.orderings import Order
from wclique.solver.plan import Plan, ranges

WORD = 32
BOUNDS = ("optimal", "coloring", "sum")


@dataclass(eq=False, repr=False, kw_only=True)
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

    bound: str
    l: int | None
    alpha: float
    cutoff: int
    _order: Order
    _step_per_class: bool = False
    _early_stop: bool = False
    _final_search: bool = False
    _tables: Array | None = None

    @property
    def blocks(self) -> tuple[range, ...]:
        """The indices in each block P_1..P_k."""
        return ranges(self._first)

    @property
    def table_bytes(self) -> int:
        """The memory that the tables take."""
        return int(self._table_start[-1]) * self._entry_type.itemsize

    def table(self, block: int, bound: str | None = None) -> Array:
        """The table of block P_block, counting from 1. Bit 0 of an entry's number is the block's lowest vertex.

        `bound` asks for the "optimal", "coloring" or "sum" table of the same block, for comparison.
        """
        return self._scale.values(self._table_units(block, bound).astype(np.int64))

    def lookups(self, indices: Iterable[int]) -> tuple[Weight, ...]:
        """The terms of the bound on a set of vertices: one for each block, or without tables each class."""
        if self.bound == "custom":
            raise InputError("this run used your own bound, which has no look-ups")
        inside = np.zeros(self.graph.n, np.bool_)
        inside[[whole("an index", i, 1, self.graph.n) - 1 for i in indices]] = True
        if self.l is None:
            terms = np.maximum.reduceat(self._w * inside, self._order.class_starts[:-1]).tolist()
        else:
            terms = [self._table_units(b + 1)[word] if word else 0 for b, word in enumerate(self._words(inside))]
        return tuple(map(self._scale.value, terms))

    def _table_units(self, block: int, bound: str | None = None) -> Array:
        b = whole("block", block, 1, len(self._first) - 1) - 1
        bound = bound or self.bound
        if self.l is None or bound not in BOUNDS:
            raise InputError(f"this plan has no {bound} tables")
        if bound == self.bound and self._tables is not None:
            return self._tables[self._table_start[b] : self._table_start[b + 1]]
        entries, entry_type = 1 << int(self._first[b + 1] - self._first[b]), self._entry_type_of(bound)
        require_memory(entries * (entry_type.itemsize + 8), "this table", "look at one with a smaller l")
        table = np.empty(entries, entry_type)
        self._fill_rows(*self._first[b : b + 2].tolist())  # a stopped search may not have reached them
        for _ in self._fill(table, b, bound):
            pass
        return table

    def _fill(self, table: Array, b: int, bound: str) -> Iterable[None]:
        return fill_in_slices(table, self._w[self._first[b] : self._first[b + 1]], self._compatible(b, bound))

    def _compatible(self, b: int, bound: str) -> Ints:
        """For each vertex of a block, the lower ones that may count together with it, as bits."""
        start, stop = self._first[b : b + 2]
        if bound == "optimal":
            return self._adjacent_words[start:stop, b].astype(np.int64)
        if bound == "coloring":
            return (1 << np.maximum(self._order.class_starts[self._class_of[start:stop]] - start, 0)) - 1
        return np.full(stop - start, -1)

    def _earlier_entries(self, block: int, entry: int) -> tuple[int, int]:
        """The two entries that the recurrence reads: without the highest vertex, and beside it."""
        bit = entry.bit_length() - 1
        rest = entry - (1 << bit)
        return rest, rest & int(self._compatible(block - 1, self.bound)[bit])

    def _words(self, inside: Array) -> Array:
        bits = inside.astype(np.int64) << (np.arange(self.graph.n) - self._first[self._block_of])
        return np.add.reduceat(bits, self._first[:-1]).astype(np.uint32)

    @cached_property
    def _first(self) -> Ints:
        """Where the blocks start."""
        n, class_starts = self.graph.n, self._order.class_starts.tolist()
        if self.l is None:
            return np.array([*(at for low, high in pairwise(class_starts) for at in range(low, high, WORD)), n])
        if self.bound == "sum":
            return np.array([*range(0, n, self.l), n])
        edges = class_starts if self._order.made_from_v_n else class_starts[::-1]
        cuts = edges[:1]
        for near, far in pairwise(edges):  # merge whole classes, from the last one made to the first
            if abs(far - cuts[-1]) > self.l:
                cuts.append(near)
        return np.array(sorted({*cuts, edges[-1]}))

    @cached_property
    def _block_of(self) -> Ints:
        return np.repeat(np.arange(len(self._first) - 1), np.diff(self._first))

    @cached_property
    def _class_of(self) -> Ints:
        starts = self._order.class_starts
        return np.repeat(np.arange(len(starts) - 1), np.diff(starts))

    @cached_property
    def _class_maxima(self) -> Ints:
        return np.maximum.reduceat(self._w, self._order.class_starts[:-1])

    @cached_property
    def _table_start(self) -> Array:
        entries = np.zeros(len(self._first), np.uint64)
        if self.l is not None:
            entries[1:] = 1 << np.diff(self._first)
        return entries.cumsum()

    @cached_property
    def _entry_type(self) -> np.dtype:
        return self._entry_type_of(self.bound) if self.l else np.dtype(np.uint8)

    def _entry_type_of(self, bound: str) -> np.dtype:
        terms = self._w
        if bound != "sum" and self.bound != "sum":  # a block holds whole classes, and a clique one of each
            terms = np.zeros_like(terms)
            terms[self._order.class_starts[:-1]] = self._class_maxima
        return narrowest_type(np.add.reduceat(terms, self._first[:-1]).max(initial=0))

    @cached_property
    def _depth(self) -> int:
        """No clique has more vertices than this."""
        return min(len(self._order.class_starts) - 1, int(self.graph._degrees.max(initial=0)) + 1)

    @property
    def _bytes(self) -> int:
        return self.table_bytes + 4 * (self.graph.n + self._depth + 2) * (len(self._first) - 1)

    @cached_property
    def _adjacent_words(self) -> Array:
        """Rows are empty until `_fill_rows` has been over them."""
        return np.zeros((self.graph.n, len(self._first) - 1), np.uint32)

    def _fill_rows(self, start: int, stop: int) -> None:
        vertices, words = self._vertices[start:stop], self._adjacent_words
        _set_lower_neighbors(self.graph._adjacency, vertices, self._index_of, self._block_of, self._first, words)

    @cached_property
    def _steps(self) -> Ints:
        ends = self._order.class_starts if self._step_per_class else np.arange(self.cutoff + 1)
        gains = self._class_maxima if self._step_per_class else self._w[: self.cutoff]
        steps = np.zeros((len(ends) - 1 + (self._final_search and self.graph.n > 0), 3), np.int64)
        steps[:] = 0, self.graph.n, NO_BOUND
        steps[: len(gains), 0], steps[: len(gains), 1] = ends[:-1], ends[1:]
        if self._early_stop:
            steps[: len(gains), 2] = gains
        return steps

    def _layout(self, tables: Array) -> Layout:
        within_class = np.diff(self._w)[np.diff(self._class_of) == 0]
        return Layout(
            w=self._w,
            adjacent=self._adjacent_words,
            block_of=self._block_of,
            first=self._first,
            form=int(Form.TABLES if self.l else Form.CUSTOM if self.bound == "custom" else Form.CLASS_MAXIMA),
            tables=tables,
            table_start=self._table_start,
            opens_class=np.diff(self._class_of, prepend=-1)[self._first[:-1]] > 0,
            heaviest_bit=1 if (within_class >= 0).all() else -1 if (within_class <= 0).all() else 0,
            steps=self._steps,
            final_search=self._final_search,
        )


@kernel
def _set_lower_neighbors(
    graph: Adjacency, vertices: Ints, index_of: Ints, block_of: Ints, first: Ints, words: Array
) -> None:
    for vertex in vertices:
        v = index_of[vertex]
        for neighbor in graph.neighbors[graph.starts[vertex] : graph.starts[vertex + 1]]:
            u = index_of[neighbor]
            words[v, block_of[u]] |= np.uint32(u < v) << (u - first[block_of[u]])
