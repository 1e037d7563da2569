"""Run a search in slices, watching its limits and reporting its progress."""

from collections import deque
from collections.abc import Callable
from contextlib import closing, suppress
from functools import cached_property
from math import ceil, inf

import numpy as np

from wclique._base.alarm import BrokenOff, no_alarm
from wclique._base.arrays import Ints
from wclique._base.clock import not_counted, wall_clock
from wclique.errors import InputError
from wclique.solver.forecast import Forecaster, Rest
from wclique.solver.limits import abandon_when, check_abandoned
from wclique.solver.method import Method
from wclique.solver.parts.greedy import greedy_answer
from wclique.solver.problems import Reduction, weight_in_units
from wclique.solver.progress import DELAY, SolveBar
from wclique.solver.result import Result, ResultCore
from wclique.solver.search import WORK_PER_SLICE, Job, Search, Unprepared
from wclique.solver.trace import Trace

REPORT_EVERY = 0.25
Progress = bool | Callable[[Result], object] | None
_CUT_SHORT = ("time limit", "node limit", "canceled")
_LEAST_PROBING = 0.1  # seconds, for one forecast
_MOST_PROBING = 0.5
_AGREEING = 3  # forecasts in a row, before the time left counts as known
_LONGEST_WAIT = 60  # seconds between forecasts
_SAMPLE_SPACING = 1.02  # each sample this much later than the last, so that there are few however long it runs


class Driver:
    """Takes one job from its start to its result. `job.graph` is the reduction's graph, not yet complemented."""

    def __init__(self, method: Method, reduction: Reduction, job: Job) -> None:
        self._method = method
        self._reduction = reduction
        self._job = job
        self._limits = job.limits
        self._samples = [(0.0, 0, 0)]
        self._start_weight = weight_in_units(job.graph, np.array(job.start, np.int64), job.problem)
        self._target = inf if job.target is None else ceil(job.in_units(job.target))
        self._search: Search
        self._forecaster: Forecaster
        self._end: float | None = None  # the time at which the search is expected to be done
        self._guesses: deque[float] = deque(maxlen=_AGREEING)  # the latest forecasts of that time
        self._next_forecast = DELAY
        self._probing = 0.0  # seconds, which a result leaves out but a time limit does not

    @property
    def nodes(self) -> int:
        return self._search.nodes if hasattr(self, "_search") else 0

    def run(self, progress: Progress) -> Result:
        return self.result(self.search(progress))

    def search(self, progress: Progress) -> str:
        """Returns why it stopped."""
        search = None
        try:
            with self._limits.alarm(self._job.graph.n):
                search = self._start()
                self._search = search
                self._forecaster = Forecaster(search)
                stopped = self._run_slices(progress)
        except BrokenOff:
            check_abandoned()
            self._search = search or Unprepared(self._job)
            stopped = "canceled" if self._limits.canceled else "time limit"
        return stopped

    def _start(self) -> Search:
        with not_counted():  # importing the method is not solving
            start = self._method.core.start
        search: Search = start(self._job.complemented() if self._reduction.complemented else self._job)
        return search

    def _run_slices(self, progress: Progress) -> str:
        search = self._search
        next_report = REPORT_EVERY
        # Closing the slices ends whatever threads and processes the search has started.
        with closing(search.slices()) as slices, closing(SolveBar(progress, in_panel=bool(abandon_when.get()))) as bar:
            while not (stopped := self._limit_reached()):
                check_abandoned()
                search.work = int(min(WORK_PER_SLICE, self._limits.nodes - search.nodes))
                if next(slices, "done") == "done":
                    return search.ending
                seconds = self._limits.seconds_spent
                if self._job.trace:
                    self._sample(seconds)
                if seconds >= REPORT_EVERY and progress is not False:
                    self._forecaster.note(seconds)
                if seconds >= next_report:
                    self._report(progress, bar, seconds)
                    next_report = seconds + REPORT_EVERY
            return stopped

    def _limit_reached(self) -> str | None:
        if self._limits.canceled:
            return "canceled"
        if self._has_met_target():
            return "target"
        if self._search.nodes >= self._limits.nodes:
            return "node limit"
        if not self._search.keeps_time and self._limits.seconds_spent + self._probing >= self._limits.seconds:
            return "time limit"
        return None

    def _has_met_target(self) -> bool:
        if self._target == inf:
            return False
        if self._greedy_meets_target:
            return True
        if max(self._search.best, self._start_weight) < self._target:
            return False
        return self._answer("running")[1] >= self._target  # an anchor's edges may weigh less than nothing

    @cached_property
    def _greedy_meets_target(self) -> bool:
        """An exact search can take long to reach a good answer. A heuristic is judged by its own."""
        return self._method.exact and self._greedy()[1] >= self._target

    def _greedy(self) -> tuple[Ints, int]:
        graph = self._reduction.graph
        members = self._reduction.anchored(greedy_answer(graph, self._job.problem))
        return members, weight_in_units(graph, members, self._job.problem)

    def _sample(self, seconds: float) -> None:
        last_seconds, _, last_best = self._samples[-1]
        if self._search.best != last_best or seconds > _SAMPLE_SPACING * last_seconds:
            self._samples.append((seconds, self._search.nodes, self._search.best))

    def _report(self, progress: Progress, bar: SolveBar, seconds: float) -> None:
        search = self._search
        with not_counted(), no_alarm():  # reporting is not searching
            if seconds >= self._next_forecast and (callable(progress) or bar.is_wanted):
                self._look_ahead(seconds)
            if callable(progress):
                progress(self.result("running"))
                return
            best = max(search.best, self._start_weight)
            weight = self._reduction.weight_and_bounds(best, best)[0]
            status = f"{search.activity}, best {self._reduction.scale.text(weight)}, {search.nodes:,} nodes"
            bar.show(seconds, self._seconds_left(seconds), status)

    def forecast(self, seconds: float, patience: float) -> Rest | None:
        return self._forecaster.rest(seconds, patience)

    def _look_ahead(self, seconds: float) -> None:
        """Ever more rarely, and again before the last forecast runs out, so that probing takes little of the time."""
        began = wall_clock().read()
        rest = None
        with suppress(InputError, MemoryError):  # no room for a second stack is no reason to end the search
            rest = self.forecast(seconds, min(_MOST_PROBING, _LEAST_PROBING + seconds / 100))
        self._probing += wall_clock().read() - began
        self._end = None
        wait = DELAY
        if rest is not None:
            # A sample that misses the largest subtrees gives seconds for a search of hours, so one is not believed.
            guesses = self._guesses
            guesses.append(seconds + rest.seconds)
            wait = max(2 * DELAY, seconds / 4)
            if len(guesses) == _AGREEING and max(guesses) <= rest.doubt * min(guesses):
                self._end = sum(guesses) / _AGREEING
                wait = max(2 * DELAY, rest.seconds / 2, seconds / 20)
        self._next_forecast = seconds + min(wait, 2 * seconds, _LONGEST_WAIT)

    def _seconds_left(self, seconds: float) -> float | None:
        return self._end - seconds if self._end is not None and self._end > seconds else None

    def _answer(self, stopped: str) -> tuple[Ints, int]:
        """The best solution and its weight in units: the search's own, unless the start or greedy beats it."""
        graph = self._reduction.graph
        problem = self._job.problem
        members = self._reduction.anchored(self._search.members())
        if not len(members) and graph.n:  # there was no leaf yet, or no edge to weigh
            members = np.array([graph.core.weights.units.argmax()])
        weight = weight_in_units(graph, members, problem)
        note = ""
        if self._job.start and self._start_weight > weight:
            members = np.array(self._job.start)
            weight = self._start_weight
            note = "the answer is the start: the search had found none as good"
        if stopped in _CUT_SHORT or (stopped == "target" and self._greedy_meets_target):
            greedy, greedy_weight = self._greedy()
            if greedy_weight > weight:
                members = greedy
                weight = greedy_weight
                note = "the answer is a greedy one: the search had found none as good"
        if note and stopped != "running":
            self._search.plan.notes.append(note)
        return members, weight

    def result(self, stopped: str) -> Result:
        search = self._search
        reduction = self._reduction
        scale = reduction.scale
        method = self._method
        proved = stopped == "finished" and self._method.exact
        members, best = self._answer(stopped)
        search.check_condition(members)
        weight, lower, upper = reduction.weight_and_bounds(best, best if proved else max(best, search.upper_bound()))
        seconds = self._limits.seconds_spent
        labels = reduction.whole.labels
        trace = None
        if self._job.trace:
            samples = [*self._samples, (seconds, search.nodes, search.best)]
            trace = Trace(search, self._job, samples)
        return Result(
            vertices=[labels[v] for v in reduction.solution(members).tolist()],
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
            method=method.name,
            problem=self._job.problem,
            plan=search.plan,
            trace=trace,
            core=ResultCore(
                exact={
                    "weight": scale.text(weight),
                    "lower_bound": scale.text(lower),
                    "upper_bound": scale.text(upper),
                },
                seconds_left=self._seconds_left(seconds) if stopped == "running" else None,
                input=reduction.input_facts(),
                condition=search.condition,
                family=None if isinstance(search, Unprepared) else method.core.family,
            ),
        )
