"""Run a search in slices, watching its limits and reporting its progress."""

import threading
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np

from wclique.jit import clock
from wclique.solver.problems import Reduction, weight_in_units
from wclique.solver.progress import SolveBar, new_bar, somebody_is_watching
from wclique.solver.registry import Method
from wclique.solver.result import Result
from wclique.solver.search import WORK_PER_SLICE, Job, Search
from wclique.solver.trace import Trace

REPORT_EVERY = 0.25
# A widget sets this for the code that it runs, so that every solve in there can be abandoned.
abandon_when: ContextVar[threading.Event | None] = ContextVar("abandon_when", default=None)


class Abandoned(BaseException):
    """Nobody waits for this result any more. Like KeyboardInterrupt, it passes `except Exception`."""


def check_abandoned() -> None:
    """End the calling job if a newer one is waiting."""
    if (abandon := abandon_when.get()) and abandon.is_set():
        raise Abandoned


def counting_bar(wanted: bool | None = None, **settings: Any) -> Any:
    """By default it shows where somebody is watching, but not from a panel, which has its own status line."""
    shown = somebody_is_watching() and not abandon_when.get() if wanted is None else wanted
    return new_bar(disable=not shown, **settings)


@dataclass(frozen=True)
class Limits:
    seconds: float = inf
    nodes: float = inf
    cancel: threading.Event | None = None


class Driver:
    def __init__(self, method: Method, reduction: Reduction, job: Job, search: Search, began: float) -> None:
        self.method, self.reduction, self.job, self.began = method, reduction, job, began
        self.search = search
        self.samples = [(0.0, 0, 0)]

    def run(self, limits: Limits, progress: bool | Callable[[Result], object] | None) -> Result:
        search, abandon = self.search, abandon_when.get()
        bar = SolveBar(forced=progress is True) if progress is True or (progress is None and not abandon) else None
        next_report, slices = REPORT_EVERY, search.slices()
        try:
            while not (stopped := self._limit_reached(limits)):
                check_abandoned()
                search.work = int(min(WORK_PER_SLICE, limits.nodes - search.nodes))
                if next(slices, "done") == "done":
                    return self.result(search.ending)
                seconds = clock() - self.began
                if self.job.trace:
                    self._sample(seconds)
                if seconds >= next_report:
                    if callable(progress):
                        progress(self.result("running"))
                    elif bar:
                        bar.show(seconds, search.fraction_done(), self._status())
                    self.began = clock() - seconds  # reporting is not searching
                    next_report = seconds + REPORT_EVERY
            slices.close()  # its other threads stop here
            return self.result(stopped)
        finally:
            slices.close()
            if bar:
                bar.close()

    def _limit_reached(self, limits: Limits) -> str | None:
        if limits.cancel and limits.cancel.is_set():
            return "canceled"
        if self.search.nodes >= limits.nodes:
            return "node limit"
        return "time limit" if not self.search.keeps_time and clock() - self.began >= limits.seconds else None

    def _sample(self, seconds: float) -> None:
        last_seconds, _, last_best = self.samples[-1]
        if self.search.best != last_best or seconds > 1.02 * last_seconds:  # few samples, however long it runs
            self.samples.append((seconds, self.search.nodes, self.search.best))

    def _status(self) -> str:
        search = self.search
        weight = self.reduction.weight_and_bounds(search.best, search.best)[0]
        return f"{search.activity}, best {self.reduction.scale.text(weight)}, {search.nodes:,} nodes"

    def result(self, stopped: str) -> Result:
        search, reduction, scale = self.search, self.reduction, self.reduction.scale
        proved = stopped == "finished" and self.method.exact
        members, units = search.members(), reduction.searched._weights.units
        if not len(members) and len(units):  # stopped before the first leaf
            members = np.array([units.argmax()])
        best = weight_in_units(reduction.searched, members, self.job.problem)
        weight, lower, upper = reduction.weight_and_bounds(best, best if proved else search.upper_bound())
        seconds = clock() - self.began
        trace = None
        if self.job.trace:
            samples = [*self.samples, (seconds, search.nodes, search.best)]
            trace = Trace(search.plan, search.log, search.step_ends(), self.job.window, samples)
        return Result(
            vertices=list(map(reduction.whole.labels.__getitem__, reduction.solution(members).tolist())),
            weight=scale.value(weight),
            optimal=proved,
            lower_bound=scale.value(lower),
            upper_bound=scale.value(upper),
            stopped=stopped,
            search_nodes=search.nodes,
            children=search.children,
            seconds=seconds,
            table_seconds=search.table_seconds,
            c=(0, *scale.values(search.known_c()).tolist()),
            method=self.method.name,
            problem=self.job.problem,
            plan=search.plan,
            trace=trace,
            _exact={
                "weight": scale.text(weight),
                "lower_bound": scale.text(lower),
                "upper_bound": scale.text(upper),
            },
            _fraction_done=1.0 if stopped == "finished" else search.fraction_done(),
        )
