"""What a method is given, which is a job with its limits; and what it must offer the driver, which is a search."""

from __future__ import annotations

import threading
from collections.abc import Callable, Generator
from contextlib import AbstractContextManager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from math import inf
from typing import Any

import numpy as np

from wclique._base.alarm import alarm_when
from wclique._base.arrays import Ints
from wclique._base.clock import clock, wall_clock
from wclique.errors import InputError, quoted
from wclique.graphs.graph import Graph
from wclique.search.bounds import total_weight
from wclique.search.log import SILENT, Log, new_log, new_tally
from wclique.search.orderings import as_given
from wclique.search.plan import Plan
from wclique.search.probe import Probe

WORK_PER_SLICE = 1 << 20  # in word operations, roughly: a few milliseconds
Slices = Generator[None, None, None]
_NOTHING = np.zeros(0, np.int64)
GRACE_SECONDS = 0.3  # past a time limit, a step that is still running is broken off
_LONG_STEPS_FROM = 500  # vertices; on fewer, no step takes long enough to need the alarm
# A widget sets this for the code that it runs, so that every solve in there can be abandoned.
abandon_when: ContextVar[threading.Event | None] = ContextVar("abandon_when", default=None)


class Abandoned(BaseException):
    """Nobody waits for this result any more. Like KeyboardInterrupt, it passes `except Exception`."""


def check_abandoned() -> None:
    """End the calling job if a newer one is waiting."""
    if (abandon := abandon_when.get()) and abandon.is_set():
        raise Abandoned


class Limits:
    """The time runs from the moment that they are made."""

    def __init__(self, seconds: float = inf, nodes: float = inf, cancel: threading.Event | None = None) -> None:
        self.seconds = seconds
        self.nodes = nodes
        self._cancel = cancel
        self._began = clock()
        self._wall = wall_clock()
        self._wall_began = self._wall.read()

    @property
    def seconds_spent(self) -> float:
        return clock() - self._began

    @property
    def seconds_overdue(self) -> float:
        """How long past the limit the caller has waited, also for what a result does not count."""
        return self._wall.read() - self._wall_began - self.seconds

    @property
    def canceled(self) -> bool:
        return self._cancel is not None and self._cancel.is_set()

    def alarm(self, vertices: int) -> AbstractContextManager[None]:
        """While this is open, long steps are broken off at the limits."""
        events = [each for each in (self._cancel, abandon_when.get()) if each]
        if vertices < _LONG_STEPS_FROM or (self.seconds == inf and not events):
            return nullcontext()
        return alarm_when(lambda: self.seconds_overdue > GRACE_SECONDS or any(each.is_set() for each in events))


@dataclass(frozen=True)
class Job:
    """What a method is asked to do."""

    graph: Graph  # all its weights are positive
    options: dict[str, Any]
    whole_graph: Graph | None = None  # as the user gave it, whose vertices an order of their own may name
    trace: bool = False
    window: int | str | None = None
    max_events: int = 0
    problem: str = "clique"
    limits: Limits = field(default_factory=Limits)
    taken_weight: int = 0  # of the vertices that were settled without a search
    start: tuple[int, ...] = ()  # a solution that is known already, as positions; the driver returns none worse
    max_size: int | None = None  # the most vertices that the search may choose
    target: Decimal | None = None  # a weight of the user's problem that is good enough

    @property
    def on_edges(self) -> bool:
        return self.problem == "edge-clique"

    def complemented(self) -> Job:
        """The same job for a clique search: an independent set is a clique of the complement."""
        return replace(self, graph=self.graph.complement())

    def in_units(self, weight: Decimal) -> Fraction:
        """A weight of the user's problem, as the best that the search would then have."""
        scale = (self.whole_graph or self.graph).weights_for(self.problem)
        units = Fraction(weight) * 10**scale.decimals
        if self.problem == "cover":
            units = int(scale.units.sum()) - units
        return Fraction(units - self.taken_weight)

    def new_log(self, depth: int, step_ends: Ints = _NOTHING, final_search: bool = True) -> Log:
        """`step_ends` has the highest i of each step that computes c[]."""
        if not self.trace:
            return SILENT
        steps = len(step_ends) + int(final_search)
        if self.window is None:
            return new_log(self.graph.n, depth, steps, 0, steps, self.max_events)
        step = self._step_of_window(step_ends, final_search)
        return new_log(self.graph.n, depth, steps, step, step, self.max_events)

    def _step_of_window(self, step_ends: Ints, final_search: bool) -> int:
        cutoff = int(step_ends.max(initial=0))
        if self.window == "final" and (final_search or not cutoff):
            return len(step_ends)
        if isinstance(self.window, int) and 1 <= self.window <= cutoff:
            return int(step_ends.searchsorted(self.window))
        offered = f"a step from 1 to {cutoff}" if cutoff else '"final"'
        if cutoff:
            offered += ' or "final"' if final_search else ", since this method has no final search"
        raise InputError(f"window must be {offered}, not {quoted(self.window)}")


class Search:
    """Runs in short slices, and can be asked for its state between them."""

    work = WORK_PER_SLICE  # the most that the next slice may do; a node costs at least 1
    table_seconds = 0.0
    activity = "searching"
    ending = "finished"  # what to report when `slices` ends
    keeps_time = False  # whether it watches the time limit itself
    condition = ""  # what its proof rests on, if that is the user's word

    def __init__(self, plan: Plan, largest_clique: int = 0, log: Log = SILENT) -> None:
        self.plan = plan
        self.log = log
        self.tally = new_tally()
        self.best_clique = np.zeros(largest_clique, np.int64)  # in the plan's numbering

    def slices(self) -> Slices:
        """Yields whenever it may be stopped, and ends when the search is done."""
        raise NotImplementedError

    def upper_bound(self) -> int:
        """No solution weighs more than this, in units, however far the search has come."""
        raise NotImplementedError

    def repeater(self) -> Callable[..., Search]:
        """From a job to a fresh search with the same plan. A trace keeps it, to look into any part of this one."""
        return type(self)

    def skip_to(self, step: int, c: Ints) -> None:
        """Before the first slice: take the earlier steps as done, and these as the entries of c[] that they gave."""

    def check_condition(self, members: Ints) -> None:
        """Raise an error if this solution shows that the `condition` fails."""

    def probe(self) -> Probe | None:
        """For estimating what is left of its tree, without disturbing it. None if there is no telling."""
        return None

    def share_done(self) -> float | None:
        """For a search that knows beforehand how much it will do."""
        return None

    def known_c(self) -> Ints:
        return _NOTHING

    def step_ends(self) -> Ints:
        return _NOTHING

    def members(self) -> Ints:
        """The best solution so far, as positions in the graph."""
        return self.plan.vertices[self.best_clique[: self.tally.best_size]]

    @property
    def best(self) -> int:
        return int(self.tally.best)

    @property
    def nodes(self) -> int:
        return int(self.tally.nodes)

    @property
    def children(self) -> int:
        return int(self.tally.children)


class Unprepared(Search):
    """Stands in for a search that was stopped while it was still ordering its graph."""

    def __init__(self, job: Job) -> None:
        plan = Plan(
            job.graph,
            as_given(job.graph),
            on_edges=job.on_edges,
            options=job.options,
            notes=["stopped before the search began"],
        )
        super().__init__(plan, log=replace(job, window=None).new_log(0))
        self._problem = job.problem

    def upper_bound(self) -> int:
        return total_weight(self.plan.graph, self._problem)
