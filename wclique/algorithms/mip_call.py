"""Handing a program to a solver, and waiting for it no longer than the limits allow."""

from collections.abc import Callable, Generator
from concurrent.futures import Future, wait
from contextlib import AbstractContextManager
from typing import Any, TypeVar

from wclique._base.clock import clock, counted_in_full, not_counted, turn_back_to
from wclique._base.interrupts import ctrl_c_held
from wclique.algorithms import mip_solvers
from wclique.algorithms.mip_solvers import Answer, Effort, Program, Relaxed, SolverDied, SolverProcess
from wclique.errors import InputError
from wclique.search.search import Limits

Reply = TypeVar("Reply", Answer, Relaxed)
_SMALL = 3000  # entries of the matrix; on so few, a solver does keep its own time limit
_QUICK_SECONDS = 0.15
_ASKED_TO_END = 0.4  # seconds past the limit; starting the process comes out of this first
_KILLED = 0.65
_POLL_SECONDS = 0.02


class Solver:
    """A small program gets a quick try in this process, which saves half a second on starting another."""

    def __init__(self, name: str, limits: Limits, threads: int) -> None:
        self._name = name
        self._limits = limits
        self._threads = threads
        self._process: SolverProcess | None = None

    def solve(self, program: Program) -> Generator[None, None, Answer]:
        function = mip_solvers.highs if self._name == "highs" else mip_solvers.scip
        return (yield from self._call(function, program)) or Answer()

    def relax(self, program: Program) -> Generator[None, None, Relaxed]:
        return (yield from self._call(mip_solvers.relaxation, program)) or Relaxed()

    def close(self) -> None:
        if self._process:
            self._process.close()

    def _call(self, function: Callable[..., Reply], program: Program) -> Generator[None, None, Reply | None]:
        """None if the time ran out without a word from the solver."""
        if self._process is None and program.matrix.nnz + len(program.objective) <= _SMALL:
            with ctrl_c_held, not_counted():
                mip_solvers.load(self._name)
            seconds = self._seconds_left()
            began = clock()
            reply = function(program, Effort(min(seconds, _QUICK_SECONDS), self._limits.nodes))
            if reply.finished or seconds <= _QUICK_SECONDS:
                return reply
            turn_back_to(began)  # the solver starts again, and should not be charged twice
        if self._process is None:
            with ctrl_c_held, not_counted():
                self._process = SolverProcess()
            yield from self._wait(self._process.call(mip_solvers.load, self._name), not_counted)
        if not (seconds := self._seconds_left()):
            return None
        call = self._process.call(function, program, Effort(seconds, self._limits.nodes, self._threads))
        late_reply: Reply | None = yield from self._wait(call, counted_in_full)
        return late_reply

    def _wait(self, call: Future[Any], timing: Callable[[], AbstractContextManager[Any]]) -> Generator[None, None, Any]:
        while not call.done():
            if self._limits.seconds_overdue > _KILLED:
                return None
            with timing():
                wait([call], _POLL_SECONDS)
            yield
        try:
            return call.result()
        except SolverDied:
            raise InputError("the solver's process died, perhaps for lack of memory; use another method") from None

    def _seconds_left(self) -> float:
        limits = self._limits
        return max(0.0, min(limits.seconds - limits.seconds_spent, _ASKED_TO_END - limits.seconds_overdue))
