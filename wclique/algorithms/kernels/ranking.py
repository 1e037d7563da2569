"""The search that ranks its candidates anew at every node. Vertex v here is v_(v+1) in the plan."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Array, Ints, Record
from wclique._base.compiling import inlined, kernel, specialized
from wclique.algorithms.kernels.coloring import Palette, new_palette
from wclique.search.bitsets import bit_matrix, has, words_for
from wclique.search.log import IDLE, NO_VERTEX, SILENT, Kind, Log, Tally, keep_best, note
from wclique.search.orderings import first_fit, ranked, uncolored
from wclique.search.plan import Plan
from wclique.search.probe import Probe
from wclique.search.search import Job, Search, Slices

Rank = Callable[..., None]
_WORK_PER_CHILD = 8
_WORK_PER_FRACTIONAL_CLASS = 8  # for each pair of candidates, beside the 1 of any ranking
_BYTES_PER_PAIR = 16  # of numbers: a candidate and its value, or a word of a class's members and of its neighbors


class Instance(NamedTuple):
    matrix: Array
    w: Ints
    equal_weights: bool
    classes_per_vertex: int  # how far the fractional coloring may go; 0 stops at the integer one
    palette: Palette


class Node(Record):
    weight: int  # of its clique
    untried: int  # how many candidates it has left
    found: int  # how many of them a heuristic has put behind its clique, to make a heavy one


class Stack(NamedTuple):
    """Row d describes the open node whose clique has d vertices."""

    nodes: Array  # of Node
    candidates: Ints  # [d, k], by rank
    value: Ints  # [d, k]: the bound on candidates[d, : k + 1]
    clique: Ints
    best_clique: Ints


@kernel
def expand(plan: Instance, stack: Stack, tally: Tally, log: Log, work: int) -> bool:
    """Branch on each node's candidates from the last by rank. Returns whether the search is done."""
    tally.work_left = work
    depth = tally.depth
    while depth > IDLE and tally.work_left > 0:
        node = stack.nodes[depth]
        if node.untried == 0:
            depth -= 1
            continue
        v = stack.candidates[depth, node.untried - 1]
        bound = stack.value[depth, node.untried - 1]
        if node.weight + bound <= tally.best:
            # The value of v bounds every clique among v and the candidates before it.
            note(log, Kind.BOUND_PRUNE, depth, v, node.weight, bound, tally.best)
            depth -= 1
            continue
        node.untried -= 1  # the later branches go without v
        child = make_child(plan, stack, depth, v)  # this one takes it, and keeps only its neighbors
        bound = rank(plan, stack, depth + 1, tally.best - child.weight)  # the expensive part
        count_child(plan, tally, node, child)
        if child.weight + bound <= tally.best:
            # The fresh ranking bounds all of the child's candidates.
            note(log, Kind.REJECT, depth + 1, v, child.weight, bound, tally.best)
            continue
        depth += 1
        note(log, Kind.BRANCH, depth, v, child.weight, bound, tally.best)
        enter(plan, stack, tally, log, depth)
    tally.depth = depth
    return bool(depth == IDLE)


@kernel
def open_root(plan: Instance, stack: Stack, tally: Tally, log: Log, first_best: Ints) -> None:
    """`first_best` is a clique that is known already."""
    root = stack.nodes[0]
    root.untried = len(plan.w)
    for v in range(root.untried):
        stack.candidates[0, v] = v
    known = weight_of(plan, first_best)
    bound = rank(plan, stack, 0, known)
    note(log, Kind.START, 0, root.untried - 1, 0, bound, 0)
    note(log, Kind.ROOT, 0, NO_VERTEX, 0, bound, 0)
    if weight_of(plan, stack.clique[: root.found]) < known:
        root.found = len(first_best)
        for place in range(root.found):
            stack.clique[place] = first_best[place]
    tally.depth = 0
    enter(plan, stack, tally, log, 0)


@inlined
def make_child(plan: Instance, stack: Stack, depth: int, v: int) -> Node:
    """Put the untried candidates that are adjacent to v on the next row, in their order."""
    kept = stack.candidates[depth + 1]
    neighbors = plan.matrix[v]
    count = 0
    for place in range(stack.nodes[depth].untried):
        u = stack.candidates[depth, place]
        kept[np.uint64(count)] = u  # writing it either way saves a jump that the processor could not predict
        count += has(neighbors, u)
    stack.clique[depth] = v
    child: Node = stack.nodes[depth + 1]
    child.weight = stack.nodes[depth].weight + plan.w[v]
    child.untried = count
    child.found = 0
    return child


@inlined
def rank(plan: Instance, stack: Stack, depth: int, gap: int) -> int:
    """Order a row's candidates and fill in their values. Returns the bound on all of them."""
    count = stack.nodes[depth].untried
    if count == 0:
        return 0
    value = stack.value[depth, :count]
    rank_by_method(plan, stack, depth, stack.candidates[depth, :count], value, gap)
    return value[count - 1]


def rank_by_method(plan: Instance, stack: Stack, depth: int, vertices: Ints, value: Ints, gap: int) -> None:
    """Each method has its own function in this place.

    It reorders `vertices` and fills `value`, ascending, so that no clique among vertices[:k + 1] outweighs value[k].
    """
    raise NotImplementedError


@cache
def kernels_for(method: Rank) -> tuple[Callable[..., bool], Callable[..., None]]:
    """`expand` and `open_root`, compiled with one method's ranking."""
    return specialized([expand, open_root], rank_by_method=method)


@inlined
def count_child(plan: Instance, tally: Tally, parent: Node, child: Node) -> None:
    ranking = child.untried * child.untried * (1 + _WORK_PER_FRACTIONAL_CLASS * plan.classes_per_vertex)
    tally.children += 1
    tally.work_left -= _WORK_PER_CHILD + parent.untried + ranking


@inlined
def enter(plan: Instance, stack: Stack, tally: Tally, log: Log, depth: int) -> None:
    """Count a new node and record its ranking; and keep its clique if that is complete and a new best."""
    node = stack.nodes[depth]
    tally.nodes += 1
    if log.on:
        for place in range(node.untried):
            note(log, Kind.RANK, depth, stack.candidates[depth, place], 0, stack.value[depth, place], 0)
    if node.found or node.untried == 0:
        size = depth + node.found
        weight = node.weight + weight_of(plan, stack.clique[depth:size])
        if weight > tally.best:
            for v in stack.clique[depth:size]:
                note(log, Kind.FOUND, depth, v, 0, 0, 0)
            note(log, Kind.BEST, depth, stack.clique[size - 1], weight, 0, tally.best)
            keep_best(tally, log, stack.best_clique, stack.clique[:size], weight)


@inlined
def weight_of(plan: Instance, vertices: Ints) -> int:
    weight = 0
    for v in vertices:
        weight += plan.w[v]
    return weight


@dataclass(eq=False, repr=False, kw_only=True)
class RankingPlan(Plan):
    """The plan of a method that ranks at every node: only the first order, by falling degree.

    Attributes
    ----------
    bound : "colors", "longest path", "integer coloring" or "fractional coloring"
    """

    bound: str


class RankingSearch(Search):
    def __init__(
        self,
        job: Job,
        rank: Rank,
        bound_name: str,
        classes_per_vertex: int | None = None,
        first_clique: Callable[[Array, Ints], Ints] | None = None,
    ) -> None:
        """`classes_per_vertex` is for the colorings that keep their classes."""
        self._repeater = partial(
            RankingSearch,
            rank=rank,
            bound_name=bound_name,
            classes_per_vertex=classes_per_vertex,
            first_clique=first_clique,
        )
        self._first_clique = first_clique
        self._expand, self._open_root = kernels_for(rank)
        graph = job.graph
        n = graph.n
        plan = RankingPlan(graph, uncolored(ranked(-graph.degrees)), options=job.options, bound=bound_name)
        colors = int(first_fit(graph.adjacency, plan.vertices, n + 1).max(initial=0)) + 1
        rows = colors + 2  # no clique is larger; and there is the root, and a child of the deepest node
        super().__init__(plan, rows, job.new_log(rows))
        max_classes = None if classes_per_vertex is None else classes_per_vertex * n
        palette_words = 0 if max_classes is None else (max_classes + n) * words_for(n)
        self._instance = Instance(
            matrix=bit_matrix(graph, plan.index_of, _BYTES_PER_PAIR * (n * rows + palette_words)),
            w=plan.w,
            equal_weights=graph.equal_weights,
            classes_per_vertex=classes_per_vertex or 0,
            palette=new_palette(n, max_classes),
        )
        self._start = plan.index_of[list(job.start)]
        self._stack = Stack(
            nodes=Node.rows(rows),
            candidates=np.zeros((rows, n), np.int64),
            value=np.zeros((rows, n), np.int64),
            clique=np.zeros(rows, np.int64),
            best_clique=self.best_clique,
        )

    def slices(self) -> Slices:
        if self.plan.graph.n == 0:
            return
        first_best = self._start
        if self._first_clique:
            found = self._first_clique(self._instance.matrix, self._instance.w)
            first_best = max(found, self._start, key=lambda clique: self._instance.w[clique].sum())
            yield
        self._open_root(self._instance, self._stack, self.tally, self.log, first_best)
        yield
        while not self._expand(self._instance, self._stack, self.tally, self.log, self.work):
            yield

    def repeater(self) -> Callable[..., Search]:
        return self._repeater

    def _open_at_root(self) -> int:
        """The root's untried candidates, and the one in hand."""
        return min(int(self._stack.nodes[0].untried) + 1, self.plan.graph.n)

    def upper_bound(self) -> int:
        if not self.nodes:
            return int(self._instance.w.sum())
        return max(self.best, int(self._stack.value[0, : self._open_at_root()].max(initial=0)))

    def probe(self) -> Probe:
        return RankingProbe(self.plan, self._expand, self._instance, self._stack, self._open_at_root(), self.best)


# The rest of a search that ranks at every node, for estimating its size.


class RankingProbe(Probe):
    """Its steps are the root's branches that are still open, from the last by rank."""

    def __init__(
        self, plan: Plan, expand: Callable[..., bool], instance: Instance, stack: Stack, steps: int, best: int
    ) -> None:
        super().__init__(plan.graph, plan.vertices, steps, np.zeros(0, np.int64), best)
        self._expand = expand
        self._instance = instance  # its palette holds nothing from one ranking to the next, so it can be shared
        self._stack = Stack(*(each.copy() for each in stack))

    def open_step(self, step: int, c: Ints) -> bool:
        root = self._stack.nodes[0]
        root.untried = self.steps - step
        self.tally.best = c[-1]
        self.tally.depth = 0
        self.advance(1)
        root.untried = 0
        return bool(self.tally.depth > 0)

    def advance(self, work: int) -> bool:
        return self._expand(self._instance, self._stack, self.tally, SILENT, work)

    def rows(self, depth: int) -> list[Array]:
        return [self._stack.nodes[depth : depth + 1], self._stack.candidates[depth], self._stack.value[depth]]

    def promise(self, depth: int) -> float:
        node = self._stack.nodes[depth]
        bound = self._stack.value[depth, node.untried - 1] if node.untried else 0
        return max(1.0, float(node.weight + bound - self.tally.best))
