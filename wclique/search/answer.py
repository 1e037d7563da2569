"""From the state of a search to its `Result`, in the user's own vertices and weights."""

from functools import cached_property
from math import ceil, inf

import numpy as np

from wclique._base.arrays import Ints
from wclique.search.bounds import greedy_answer
from wclique.search.method import Method
from wclique.search.problems import Reduction, weight_in_units
from wclique.search.result import Result
from wclique.search.search import Job, Search, Unprepared
from wclique.search.trace import Trace

_CUT_SHORT = ("time limit", "node limit", "canceled")
_SAMPLE_SPACING = 1.02  # each sample this much later than the last, so that there are few however long it runs


class Answer:
    """The best solution that is known: the search's own, the user's start, or for a stopped search a greedy one."""

    def __init__(self, method: Method, reduction: Reduction, job: Job) -> None:
        self._method = method
        self._reduction = reduction
        self._job = job
        self._history = [(0.0, 0, 0)]
        self._start_weight = weight_in_units(job.graph, np.array(job.start, np.int64), job.problem)
        self._target = inf if job.target is None else ceil(job.in_units(job.target))

    def best_as_text(self, search: Search) -> str:
        best = max(search.best, self._start_weight)
        return self._reduction.scale.text(self._reduction.weight_and_bounds(best, best)[0])

    def sample(self, search: Search, seconds: float) -> None:
        """For the history in a trace."""
        last_seconds, _, last_best = self._history[-1]
        if search.best != last_best or seconds > _SAMPLE_SPACING * last_seconds:
            self._history.append((seconds, search.nodes, search.best))

    def meets_target(self, search: Search) -> bool:
        if self._target == inf:
            return False
        if self._greedy_meets_target:
            return True
        if max(search.best, self._start_weight) < self._target:
            return False
        return self._solution(search, "running")[1] >= self._target  # an anchor's edges may weigh less than nothing

    @cached_property
    def _greedy_meets_target(self) -> bool:
        """An exact search can take long to reach a good answer. A heuristic is judged by its own."""
        return self._method.exact and self._greedy()[1] >= self._target

    def _greedy(self) -> tuple[Ints, int]:
        graph = self._reduction.graph
        members = self._reduction.anchored(greedy_answer(graph, self._job.problem)[: self._job.max_size])
        return members, weight_in_units(graph, members, self._job.problem)

    def _solution(self, search: Search, stopped: str) -> tuple[Ints, int]:
        """The best solution and its weight in units: the search's own, unless the start or greedy beats it."""
        graph = self._reduction.graph
        problem = self._job.problem
        members = self._reduction.anchored(search.members())
        if not len(members) and graph.n:  # there was no leaf yet, or no edge to weigh
            members = np.array([graph.w.argmax()])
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
            search.plan.notes.append(note)
        return members, weight

    def result(self, search: Search, stopped: str, seconds_left: float | None = None) -> Result:
        reduction = self._reduction
        scale = reduction.scale
        method = self._method
        members, best = self._solution(search, stopped)
        search.check_condition(members)
        bound = best if stopped == "finished" and method.exact else max(best, search.upper_bound())
        weight, lower, upper = reduction.weight_and_bounds(best, bound)
        seconds = self._job.limits.seconds_spent
        labels = reduction.whole.labels
        trace = None
        if self._job.trace:
            samples = [*self._history, (seconds, search.nodes, search.best)]
            trace = Trace(search, self._job, samples)
        return Result(
            vertices=[labels[v] for v in reduction.solution(members).tolist()],
            weight=scale.value(weight),
            optimal=method.exact and bound == best,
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
            exact={
                "weight": scale.text(weight),
                "lower_bound": scale.text(lower),
                "upper_bound": scale.text(upper),
            },
            seconds_left=seconds_left,
            input=reduction.input_facts(),
            condition=search.condition,
            family=None if isinstance(search, Unprepared) else method.family,
        )
