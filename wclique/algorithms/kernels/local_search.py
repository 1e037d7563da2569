"""Running a local search until its moves are spent."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Ints, Record
from wclique._base.compiling import inlined, kernel
from wclique.algorithms.kernels.neighborhoods import Clique, Structure, adjacent, flip, new_clique, partner
from wclique.search.bitsets import new_random, random_below
from wclique.search.bounds import coloring_bound, most_left_out
from wclique.search.log import NO_VERTEX, Kind, Log, Tally, keep_best, note
from wclique.search.orderings import as_given
from wclique.search.plan import Plan
from wclique.search.search import Job, Search, Slices

DEFAULT_MOVES = 100_000
_DENSE_ABOVE = 0.4  # a move walks the shorter lists: those of the neighbors, or of the others
_MOST_COMPLEMENTED = 2000  # vertices
LOWEST = -(2**62)


@dataclass(eq=False, repr=False, kw_only=True)
class LocalPlan(Plan):
    on_complement: bool


def _needs_no_complement(job: Job) -> bool:
    """Method M walks the lists of the complement, which for an independent set are those of the graph itself."""
    asked = job.options["neighborhood"]
    is_matrix = asked == "matrix" or (asked is None and 1 - job.graph.density > _DENSE_ABOVE)
    return is_matrix and job.graph.n > _MOST_COMPLEMENTED and not job.trace


class LocalSearch(Search):
    """It counts a move as a node."""

    def __init__(self, job: Job, kernel: Callable[..., None]) -> None:
        options = dict(job.options)
        for_cliques = job.problem in ("clique", "edge-clique")
        self._on_conflicts = not for_cliques and _needs_no_complement(job)
        on_complement = not for_cliques and not self._on_conflicts
        graph = job.graph.complement() if on_complement else job.graph
        degrees = graph.n - 1 - graph.degrees if self._on_conflicts else graph.degrees
        rows = int(degrees.max(initial=0)) + 2
        plan = LocalPlan(graph, as_given(graph), on_edges=job.on_edges, options=options, on_complement=on_complement)
        super().__init__(plan, rows, job.new_log(rows))
        if self._on_conflicts:
            options["neighborhood"] = "matrix"
            plan.notes.append("the matrix structure, whose lists are the graph's own")
        if options["neighborhood"] is None:
            options["neighborhood"] = "matrix" if graph.density > _DENSE_ABOVE else "list"
            self.plan.notes.append(f"density {graph.density:.2g}: the {options['neighborhood']} structure")
        if options["moves"] is None and job.limits.seconds == inf:
            options["moves"] = DEFAULT_MOVES
        self._kernel = kernel
        self._moves = inf if options["moves"] is None else options["moves"]
        self._clique = new_clique(graph, Structure[options["neighborhood"].upper()], job.on_edges, self._on_conflicts)
        self._memory = Memory(
            degree=degrees,
            barred_until=np.zeros(graph.n, np.int64),
            penalty=np.zeros(graph.n, np.int64),
            random=new_random(options["seed"]),
            progress=Progress.new(entering=NO_VERTEX),
            best_clique=self.best_clique,
        )
        if job.start and not job.trace:  # a trace is read as moves from the empty clique
            self._walk_from(job.start)

    def _walk_from(self, start: tuple[int, ...]) -> None:
        for v in start:
            flip(self._clique, v)
        self.best_clique[: len(start)] = start
        self.tally.best_size = len(start)
        self.tally.best = self._clique.totals.weight

    def slices(self) -> Slices:
        while self.plan.graph.n and self.nodes < self._moves:
            self.tally.work_left = self.work
            self._kernel(self._clique, self._memory, self.tally, self.log, min(self.nodes + self.work, self._moves))
            yield

    def upper_bound(self) -> int:
        if self._on_conflicts:
            return most_left_out(self.plan.graph.adjacency, self.plan.graph.w)
        return coloring_bound(self.plan.graph, self.plan.on_edges)

    def share_done(self) -> float | None:
        return self.nodes / self._moves if 0 < self._moves < inf else None


# What the two local searches share: their memory, choosing among equals, and making a move.


class Progress(Record):
    round: int
    stale: int  # moves since the last gain
    local_best: int  # since the last restart
    entering: int  # the vertex that a restart is taking in, or NO_VERTEX


class Memory(NamedTuple):
    degree: Ints
    barred_until: Ints  # [v]: the move (MN/TS) or round (PLS) from which it may come back
    penalty: Ints  # [v], counted from the round's floor, so that lowering them all takes no time
    random: Ints
    progress: Progress
    best_clique: Ints


class Choice(NamedTuple):
    """The best of the moves that have been considered."""

    vertex: int
    is_swap: bool
    score: int
    ties: int


@inlined
def no_choice() -> Choice:
    return Choice(NO_VERTEX, False, LOWEST, 0)


@inlined
def consider(memory: Memory, choice: Choice, v: int, is_swap: bool, score: int) -> Choice:
    """Keep the highest score, and among equals each with the same chance."""
    if score > choice.score:
        return Choice(v, is_swap, score, 1)
    if score < choice.score:
        return choice
    if random_below(memory.random, choice.ties + 1) == 0:
        return Choice(v, is_swap, score, choice.ties + 1)
    return Choice(choice.vertex, choice.is_swap, score, choice.ties + 1)


@kernel
def make_room(clique: Clique, memory: Memory, tally: Tally, log: Log, from_scratch: bool) -> None:
    """One move toward taking in the entering vertex: drop a member that is in its way, or add it."""
    v = memory.progress.entering
    for u in clique.members[: clique.totals.size]:
        if from_scratch or u == v or not adjacent(clique, v, u):
            move(clique, memory, tally, log, u, False)
            return
    memory.progress.entering = NO_VERTEX
    move(clique, memory, tally, log, v, False)


@kernel
def move(clique: Clique, memory: Memory, tally: Tally, log: Log, v: int, is_swap: bool) -> None:
    """Swap v in, or else add or drop it."""
    kind = Kind.DROP if clique.inside[v] else Kind.ADD
    if is_swap:
        kind = Kind.SWAP
        tally.work_left -= flip(clique, partner(clique, v))
    tally.work_left -= flip(clique, v)
    tally.nodes += 1
    tally.children += 1
    totals = clique.totals
    note(log, kind, totals.size, v, totals.weight, 0, tally.best)
    if totals.weight > tally.best:
        keep_best(tally, log, memory.best_clique, clique.members[: totals.size], totals.weight)
        tally.work_left = 0  # so that the caller can check its target
