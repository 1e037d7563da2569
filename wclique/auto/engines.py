"""The searches that `auto` chooses from, cut into tasks that threads can share.

A task is a run of vertices: for each, the cliques whose highest vertex it is.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from wclique._base.arrays import Adjacency, Array, Ints
from wclique._base.resources import require_memory
from wclique.algorithms.kernels.blocks import FixedPlan, merge_classes
from wclique.algorithms.kernels.expand import Step, final_search, new_stack, run_steps, vertex_steps
from wclique.algorithms.kernels.fixed_order import FixedOrderSearch, FixedProbe, within_memory
from wclique.algorithms.otclique import class_cap
from wclique.auto.edge_weights import new_charges, search_edge_neighborhoods
from wclique.auto.neighborhood import Ranked, new_neighborhood
from wclique.auto.orders import color_bound, lower_edge_weights, renumber
from wclique.auto.vertex_weights import search_neighborhoods
from wclique.graphs.graph import Graph
from wclique.search.bitsets import words_for
from wclique.search.log import IDLE, SILENT, Tally, new_tally
from wclique.search.orderings import make_order
from wclique.search.probe import Probe, best_during
from wclique.search.search import Job

_TASKS = 1000  # about as many, for neighborhoods: enough to share out evenly, and few enough to be cheap


@dataclass
class ThreadState:
    """What one thread needs for itself."""

    tally: Tally
    best_clique: Ints
    arrays: Any  # those that its engine's kernel works in
    task: range | None = None
    charges: Any = None  # more arrays, for edge weights


class Engine:
    """It starts with one thread, whose task is the whole graph. After `split`, tasks are small and handed out."""

    order: Ints  # from its numbering to positions in the graph
    first_thread: ThreadState
    handed_out: int  # vertices

    def split(self) -> None:
        """Cut the first thread's task short, leaving the rest to be assigned."""
        raise NotImplementedError

    def new_thread(self) -> ThreadState:
        raise NotImplementedError

    def assign(self, thread: ThreadState) -> None:
        """Give it its next task. Called under a lock, while `handed_out` is below n."""
        raise NotImplementedError

    def advance(self, thread: ThreadState, best: int, work: int) -> bool:
        """Whether the task is done. `best` is the heaviest that anyone has found."""
        raise NotImplementedError

    def hand_in(self, thread: ThreadState) -> None:
        """Called under the lock when a task is done."""

    def reached(self) -> int:
        """How many vertices are settled, or nearly."""
        raise NotImplementedError

    def upper_bound(self) -> int:
        raise NotImplementedError


class Neighborhoods(Engine):
    log = SILENT
    _settled_at_split: int | None = None

    def __init__(self, graph: Graph, order: Ints, with_matrix: bool, patience: int = 0, max_size: int = 0) -> None:
        """At a node, the search for conflicts ends after `patience` failures."""
        self._patience = patience
        self._max_size = max_size
        starts, lower, matrix, self._largest = renumber(graph.adjacency, order, with_matrix)
        self.graph = Ranked(graph.w[order], Adjacency(starts, lower), matrix)
        self.order = order
        self.handed_out = len(order)
        self.first_thread = self.new_thread()
        self.set_task(self.first_thread, range(len(order)))

    def split(self) -> None:
        cursor = self.first_thread.arrays.cursor
        cursor.stop = cursor.next
        self._settled_at_split = self.settled()
        self.handed_out = int(cursor.next)

    def new_thread(self) -> ThreadState:
        five_bit_matrices = 5 * self._largest**2 // 8
        needed = five_bit_matrices + 4 * len(self.order)
        require_memory(needed, "searching the largest neighborhood", "use fewer threads or a smaller graph")
        arrays = new_neighborhood(self.graph, self._largest, self._patience, self._max_size)
        return ThreadState(new_tally(), arrays.best_clique, arrays)

    def assign(self, thread: ThreadState) -> None:
        start = self.handed_out
        self.handed_out = min(len(self.order), start + 1 + len(self.order) // _TASKS)
        self.set_task(thread, range(start, self.handed_out))

    def set_task(self, thread: ThreadState, task: range) -> None:
        thread.task = task
        thread.arrays.cursor.next = task.start
        thread.arrays.cursor.stop = task.stop

    def advance(self, thread: ThreadState, best: int, work: int) -> bool:
        thread.tally.best = best
        return search_neighborhoods(self.graph, thread.arrays, thread.tally, self.log, work)

    def reached(self) -> int:
        return int(self.first_thread.arrays.cursor.next)

    def settled(self) -> int:
        """The vertices below this one are done for certain."""
        return int(self.first_thread.tally.step) if self._settled_at_split is None else self._settled_at_split

    def upper_bound(self) -> int:
        return self._color_bound

    @cached_property
    def _color_bound(self) -> int:
        bound = color_bound(self.graph.lower, self.graph.w)
        return min(bound, int(np.sort(self.graph.w)[-self._max_size :].sum())) if self._max_size else bound


class EdgeNeighborhoods(Neighborhoods):
    """A vertex weighs what its edges to lower vertices do, which is the most that it can add to a clique of those."""

    def __init__(self, graph: Graph, order: Ints, max_size: int = 0) -> None:
        self._of_lower, w = lower_edge_weights(graph.adjacency, graph.usable_edge_weights().units, order)
        super().__init__(graph, order, with_matrix=False, max_size=max_size)
        self.graph = self.graph._replace(w=w)

    def new_thread(self) -> ThreadState:
        two_matrices = 2 * 8 * self._largest**2
        require_memory(two_matrices, f"the edge weights among {self._largest:,} vertices", "use pls or mnts")
        thread = super().new_thread()
        thread.charges = new_charges(self._of_lower, self._largest)
        return thread

    def advance(self, thread: ThreadState, best: int, work: int) -> bool:
        thread.tally.best = best
        return search_edge_neighborhoods(self.graph, thread.arrays, thread.charges, thread.tally, self.log, work)


def table_search(graph: Graph, ordering: Any, alpha: float, l: int) -> FixedOrderSearch:
    """OTClique with Östergård's early stop, which the thesis's node counts leave out."""

    @within_memory
    def start(job: Job) -> FixedOrderSearch:
        size = job.options.get("l", l)
        order = make_order(graph, ordering, min(size, class_cap(graph.density) or size))
        steps = vertex_steps(int(alpha * graph.n), most_gain=graph.w[order.vertices])
        if alpha < 1:
            steps += final_search(graph.n)
        return FixedOrderSearch(job, FixedPlan(graph, order, merge_classes(order, size), "optimal", steps, l=size))

    return start(Job(graph, {}))


class RussianDolls(Engine):
    """OTClique's kernel. Once split, a c[i] is stored when all steps up to i are in; until then it is infinite.

    A step that computes c[i] sees only the best of the earlier steps: a heavier clique from elsewhere would make
    c[i] valid but useless.
    """

    def __init__(self, search: FixedOrderSearch) -> None:
        assert search.instance is not None
        self.order = search.plan.vertices
        self.handed_out = len(self.order)
        arrays = (search.instance, search.stack)
        self.first_thread = ThreadState(search.tally, search.best_clique, arrays, range(len(self.order)))
        self._search = search
        self._instance = search.instance
        self._cutoff = search.plan.cutoff
        self._c = search.stack.c
        self._finished: dict[int, int] = {}  # steps that wait for an earlier one, with their best
        self._known = 0  # entries of c[]
        self._best_known = 0
        self._is_split = False

    def split(self) -> None:
        """The step in progress starts again."""
        c = self._search.known_c()
        self._is_split = True
        self._known = len(c)
        self.handed_out = self._known
        self._best_known = int(c.max(initial=0))
        self.first_thread.arrays = self._arrays_for(self.first_thread.best_clique)
        self.first_thread.task = None

    def new_thread(self) -> ThreadState:
        best_clique = self._search.best_clique.copy()
        return ThreadState(new_tally(), best_clique, self._arrays_for(best_clique))

    def _arrays_for(self, best_clique: Ints) -> Any:
        """With room for one step, which stores no c[i]: `hand_in` does."""
        stack = new_stack(best_clique, self._search.plan.block_count, self._c)
        return self._instance._replace(steps=Step.rows(1)), stack

    def assign(self, thread: ThreadState) -> None:
        beyond = self.handed_out - self._cutoff
        v = self.handed_out if beyond < 0 else len(self.order) - 1 - beyond  # past the cutoff, the heaviest first
        self.handed_out += 1
        thread.task = range(v, v + 1)
        instance, _ = thread.arrays
        step = instance.steps[0]
        step.low = v
        step.high = v + 1
        step.gain = instance.w[v]
        thread.tally.step = 0
        thread.tally.depth = IDLE

    def advance(self, thread: ThreadState, best: int, work: int) -> bool:
        assert thread.task is not None
        tally = thread.tally
        step = thread.task.start if self._is_split else tally.step
        tally.best = max(tally.best, self._best_known if step < self._cutoff else best)
        instance, stack = thread.arrays
        return run_steps(instance, stack, tally, SILENT, work)

    def hand_in(self, thread: ThreadState) -> None:
        assert thread.task is not None
        if self._is_split and thread.task.start < self._cutoff:
            self._finished[thread.task.start] = int(thread.tally.best)
        while self._known in self._finished:
            self._best_known = max(self._best_known, self._finished.pop(self._known))
            self._c[self._known] = self._best_known
            self._known += 1

    def reached(self) -> int:
        return self.handed_out if self._is_split else self._search.vertices_settled()

    def probe(self, best: int) -> Probe | None:
        if not self._is_split:
            return self._search.probe()
        in_hand = max(0, self.handed_out - 1)
        high = len(self.order) - max(0, in_hand - self._cutoff)
        return FixedProbe(self._search.plan, self._instance, self._c[: self._known].copy(), best, in_hand, high)

    def upper_bound(self) -> int:
        return self._search.bound_below(len(self.order)) if self._is_split else self._search.upper_bound()


# The rest of a search of neighborhoods, for estimating its size.


def probe_of(engine: Engine, graph: Graph, best: int) -> Probe | None:
    if isinstance(engine, RussianDolls):
        return engine.probe(best)
    assert isinstance(engine, Neighborhoods)
    handed_out = engine.handed_out if engine.handed_out < graph.n else 0  # until it is split, all are
    return NeighborhoodProbe(engine, graph, max(engine.reached(), handed_out), np.zeros(0, np.int64), best)


class NeighborhoodProbe(Probe):
    """Its steps are the vertices whose neighborhoods are not done. The node at depth d has row d - 1."""

    def __init__(self, engine: Neighborhoods, graph: Graph, begun: int, known_c: Ints, best: int) -> None:
        self._first = max(0, begun - 1)
        super().__init__(graph, engine.order, graph.n - self._first, known_c, best)
        self.on_edges = isinstance(engine, EdgeNeighborhoods)
        self._engine = engine
        self._thread = engine.new_thread()
        self._hood = self._thread.arrays
        self.tally = self._thread.tally

    def open_step(self, step: int, c: Ints) -> bool:
        root = self._first + step
        self._engine.set_task(self._thread, range(root, root + 1))
        self.tally.best = best_during(c, root, root + 1)
        self.tally.depth = IDLE
        self.advance(1)
        return bool(self.tally.depth > 0)

    def advance(self, work: int) -> bool:
        self._engine.log = SILENT  # a traced search sets its own before each slice
        return self._engine.advance(self._thread, int(self.tally.best), work)

    def rows(self, depth: int) -> list[Array]:
        hood = self._hood
        size = int(hood.cursor.size)
        bits = slice((depth - 1) * words_for(size), depth * words_for(size))
        rows = [hood.branches[bits], hood.candidates[bits], hood.weight[depth - 1 : depth]]
        if self.on_edges:
            rows.append(self._thread.charges.gain[(depth - 1) * size : depth * size])
        return rows

    def promise(self, depth: int) -> float:
        branches = int.from_bytes(self.rows(depth)[0].tobytes(), "little").bit_count()
        return 1.0 + branches
