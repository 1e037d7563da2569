"""Random probes into the part of a search that is still to come.

A probe goes down one random path, and counts each node's children as if every path were like this one (Knuth,
"Estimating the efficiency of backtrack programs", 1975). It runs the search's own kernel on a stack of its own.
"""

from math import log10
from random import Random
from typing import NamedTuple

from wclique._base.arrays import Array, Ints
from wclique.graphs.graph import Graph
from wclique.search.log import new_tally

_SMALL_SUBTREE = 1 << 17  # in work; searching so little costs less than going down another level
_LEAST_POWER = 3
_MOST_POWER = 12


class Size(NamedTuple):
    nodes: float
    children: float


def best_during(c: Ints, low: int, high: int) -> int:
    """In the step that adds the vertices low..high-1 the best weight rises to c[high - 1], at a time unknown."""
    before = int(c[low - 1]) if low else 0
    return (before + int(c[high - 1]) + 1) // 2


class Probe:
    """The rest of a search as independent steps, numbered from 0, which is the one in progress."""

    needs_c = False  # whether a step prunes with the optimum of its own vertices, and not with the best of all
    on_edges = False
    slack = 0  # how far below the best clique it still looks
    share = 1.0  # of the time that this search gets, if others run beside it

    def __init__(self, graph: Graph, order: Ints, steps: int, known_c: Ints, best: int) -> None:
        self.graph = graph
        self.order = order  # from the kernel's numbering to positions in the graph
        self.steps = steps
        self.known_c = known_c
        self.best = best
        self.tally = new_tally()
        self._power: float = _LEAST_POWER

    def open_step(self, step: int, c: Ints) -> bool:
        """Enter its first node, with `c` for the optima of the first vertices. Returns whether there is one."""
        raise NotImplementedError

    def advance(self, work: int) -> bool:
        """Returns whether the step is done. With a `work` of 1 it tries one child."""
        raise NotImplementedError

    def rows(self, depth: int) -> list[Array]:
        """Views of all that the kernel keeps for the open node at that depth."""
        raise NotImplementedError

    def promise(self, depth: int) -> float:
        """At least 1. That node's subtree is taken to grow like a power of it, but any guess is fair on average."""
        raise NotImplementedError

    def size_of(self, step: int, c: Ints, random: Random) -> Size:
        """From one path. Its mean is the size of the step, as long as no better clique turns up in there."""
        self._size = Size(0, 0)
        self._take_counts(0)
        is_open = self.open_step(step, c)
        paths = 1.0  # how many this one stands for
        self._take_counts(paths)
        while is_open:
            depth = int(self.tally.depth)
            node = self._copy(depth)
            if self.advance(_SMALL_SUBTREE):
                self._take_counts(paths)
                break
            self._take_counts(0)
            self._return_to(depth, node)
            chance = self._enter_a_child(depth, random)
            self._take_counts(paths)
            is_open = chance > 0
            paths /= chance or 1
        # The larger the tree, the more its subtrees differ, and the more a path must favor the promising ones.
        self._power = min(_MOST_POWER, max(self._power, log10(1 + self._size.children) / 2))
        return self._size

    def _enter_a_child(self, depth: int, random: Random) -> float:
        """Try them all, and go back into one. Returns its chance of being that one, or 0 if none survives."""
        chosen: list[Array] = []
        chosen_promise = 0.0
        total = 0.0
        while not self.advance(1):
            if self.tally.depth > depth:
                promise = self.promise(depth + 1) ** self._power
                total += promise
                if random.random() * total < promise:
                    chosen = self._copy(depth + 1)
                    chosen_promise = promise
                self.tally.depth = depth  # which skips its subtree
        if not chosen:
            return 0.0
        self._return_to(depth + 1, chosen)  # the nodes above it are used up, so the step will end with this subtree
        return chosen_promise / total

    def _take_counts(self, times: float) -> None:
        nodes, children = self._size
        self._size = Size(nodes + times * int(self.tally.nodes), children + times * int(self.tally.children))
        self.tally.nodes = 0
        self.tally.children = 0

    def _copy(self, depth: int) -> list[Array]:
        return [row.copy() for row in self.rows(depth)]

    def _return_to(self, depth: int, copies: list[Array]) -> None:
        for row, copy in zip(self.rows(depth), copies, strict=True):
            row[:] = copy
        self.tally.depth = depth
