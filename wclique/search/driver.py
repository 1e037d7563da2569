"""Run a search in slices, until it ends or reaches a limit."""

from contextlib import closing

from wclique._base.alarm import BrokenOff
from wclique._base.clock import not_counted
from wclique.search.answer import Answer
from wclique.search.method import Method
from wclique.search.problems import Reduction
from wclique.search.progress import Progress, Reporter
from wclique.search.result import Result
from wclique.search.search import WORK_PER_SLICE, Job, Search, Unprepared, check_abandoned


class Driver:
    """`job.graph` is the reduction's graph, not yet complemented."""

    def __init__(self, method: Method, reduction: Reduction, job: Job) -> None:
        self.search: Search | None = None
        self._method = method
        self._job = job
        self._on_complement = reduction.complemented
        self._answer = Answer(method, reduction, job)

    def solve(self, progress: Progress) -> Result:
        stopped = self.run(progress)
        return self._answer.result(self.search or Unprepared(self._job), stopped)

    def run(self, progress: Progress) -> str:
        """Returns why the search stopped."""
        job = self._job
        with not_counted():  # importing the method is not solving
            self._method.load()
        try:
            with job.limits.alarm(job.graph.n):
                search = self._method.start(job.complemented() if self._on_complement else job)
                self.search = search
                return self._run_slices(search, Reporter(progress, search, self._answer))
        except BrokenOff:
            check_abandoned()
            return "canceled" if job.limits.canceled else "time limit"

    def _run_slices(self, search: Search, reporter: Reporter) -> str:
        limits = self._job.limits
        # Closing the slices ends whatever threads and processes the search has started.
        with closing(search.slices()) as slices, closing(reporter):
            while not (stopped := self._limit_reached(search, reporter.probing)):
                check_abandoned()
                search.work = int(min(WORK_PER_SLICE, limits.nodes - search.nodes))
                if next(slices, "done") == "done":
                    return search.ending
                if self._job.trace:
                    self._answer.sample(search, limits.seconds_spent)
                reporter.after_slice(limits.seconds_spent)
            return stopped

    def _limit_reached(self, search: Search, probing: float) -> str | None:
        limits = self._job.limits
        if limits.canceled:
            return "canceled"
        if self._answer.meets_target(search):
            return "target"
        if search.nodes >= limits.nodes:
            return "node limit"
        if not search.keeps_time and limits.seconds_spent + probing >= limits.seconds:
            return "time limit"
        return None
