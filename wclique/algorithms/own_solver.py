"""A search that someone else carries out. We time it and verify its answer, and believe nothing else."""

import os
import re
import subprocess
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from math import ceil
from numbers import Integral
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import psutil

from wclique._base.alarm import BrokenOff
from wclique._base.clock import counted_in_full, not_counted
from wclique._base.interrupts import ctrl_c_held
from wclique.errors import InputError, in_the_line, quoted
from wclique.search.bounds import coloring_bound, total_weight
from wclique.search.method import GRAPH, SECONDS, Program
from wclique.search.orderings import as_given
from wclique.search.plan import Plan
from wclique.search.problems import verify, weight_in_units
from wclique.search.search import Job, Search, Slices

_SECONDS_BETWEEN_LOOKS = 0.02
_NO_LIMIT = 10**6  # seconds, for a program that must be given a number
_MOST_BYTES = 1 << 26  # of the output, from its end
_NUMBERS = re.compile(r"[0-9]{1,18}([\s,]+[0-9]{1,18})*")


class OwnSearch(Search):
    keeps_time = True

    def __init__(self, job: Job, name: str) -> None:
        notes = ["your own solver: its answer is verified, but not proved optimal"]
        super().__init__(
            Plan(job.graph, as_given(job.graph), on_edges=job.on_edges, notes=notes), largest_clique=job.graph.n
        )
        self.job = job
        self.name = name

    def upper_bound(self) -> int:
        with not_counted():  # our work is not the solver's
            if self.job.problem in ("clique", "edge-clique"):
                return coloring_bound(self.job.graph, self.job.on_edges)
            return total_weight(self.job.graph, self.job.problem)

    def accept(self, vertices: list[Any]) -> None:
        graph = self.job.graph
        try:
            verify(graph, vertices, problem=self.job.problem)
        except InputError as error:
            raise InputError(f"the answer of {self.name} is wrong: {error}") from None
        members = graph.positions(vertices)
        if self.job.problem == "cover":  # a search holds the vertices that a cover leaves out
            members = np.setdiff1d(np.arange(graph.n), members)
        if not len(members) and graph.n:
            self.plan.notes.append("its answer was the trivial one, so the heaviest vertex takes its place")
        self.best_clique[: len(members)] = members
        self.tally.best_size = len(members)
        self.tally.best = weight_in_units(graph, members, self.job.problem)


class FunctionSearch(OwnSearch):
    """A call cannot be stopped. One that comes back late keeps its answer, and counts as stopped."""

    def __init__(self, job: Job, name: str, solver: Callable[..., Any]) -> None:
        super().__init__(job, name)
        self._function = solver

    def slices(self) -> Slices:
        vertices = vertices_from(self._function, self.job.graph, self.name)
        if self.job.limits.seconds_spent > self.job.limits.seconds:
            self.ending = "time limit"
        with not_counted():
            self.accept(vertices)
        yield from ()


def vertices_from(function: Callable[..., Any], argument: Any, name: str) -> list[Any]:
    try:
        answer = function(argument)
        if isinstance(answer, Iterable) and not isinstance(answer, str | bytes | Mapping):
            return list(answer)  # a generator does its work only now
    except (BrokenOff, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"{name} raised {type(error).__name__}: {error}{in_the_line(error)}") from error
    raise InputError(f"{name} must return a list of vertices, not {quoted(answer)}")


# Running an outside program on a graph, within the time limit.


class ProgramSearch(OwnSearch):
    """Its seconds run from the program's start to its end, and so include its reading of the file."""

    def __init__(self, job: Job, name: str, solver: Program) -> None:
        super().__init__(job, name)
        self._program = solver

    def slices(self) -> Slices:
        if not self.job.graph.n:
            return
        limits = self.job.limits
        with ExitStack() as stack:
            with not_counted():
                folder = Path(stack.enter_context(TemporaryDirectory(prefix="wclique-")))
                with (folder / "graph.clq").open("w") as file:
                    file.writelines(self._dimacs_lines())
            with ThreadPoolExecutor(1) as waiter, self._started(folder) as process:
                with ctrl_c_held:
                    ended = waiter.submit(process.wait)  # `wait` with a timeout polls, and would add to the seconds
                while not ended.done() and limits.seconds_spent < limits.seconds:
                    with counted_in_full():
                        wait([ended], min(_SECONDS_BETWEEN_LOOKS, limits.seconds - limits.seconds_spent))
                    if not ended.done():
                        yield
                if not ended.done():
                    self.ending = "time limit"
            with not_counted():
                self._read_answer(folder, ended.result())
                stack.close()

    def _dimacs_lines(self) -> Iterator[str]:
        """Not `write`, which keeps labels and decimals that other programs do not read."""
        graph = self.job.graph
        tails, heads, forward = graph.edge_arrays()
        edges = zip((tails + 1).tolist(), (heads + 1).tolist(), strict=True)
        yield f"p edge {graph.n} {graph.m}\n"
        if self.job.on_edges:
            for (u, v), units in zip(edges, self.plan.scale.take(forward).units.tolist(), strict=True):
                yield f"e {u} {v} {units}\n"
        else:
            yield from (f"n {v} {units}\n" for v, units in enumerate(graph.w.tolist(), 1))
            yield from (f"e {u} {v}\n" for u, v in edges)

    @contextmanager
    def _started(self, folder: Path) -> Iterator[subprocess.Popen[bytes]]:
        file = str(folder / "graph.clq")
        seconds = str(ceil(min(self.job.limits.seconds, _NO_LIMIT)))
        words = [word.replace(SECONDS, seconds).replace(GRAPH, file) for word in self._program.command]
        is_named = any(GRAPH in word for word in self._program.command)
        with ExitStack() as stack:
            with not_counted():
                group = stack.enter_context(_process_group())
                stdin = stack.enter_context(open(os.devnull if is_named else file, "rb"))
                stdout = stack.enter_context((folder / "out").open("wb"))
                stderr = stack.enter_context((folder / "errors").open("wb"))
            try:
                process = subprocess.Popen(words, stdin=stdin, stdout=stdout, stderr=stderr, process_group=group)
            except OSError as error:
                raise InputError(f"cannot start {words[0]}: {error.strerror or error}") from None
            try:
                yield process
            finally:
                with not_counted():
                    _end(process)
                    stack.close()

    def _read_answer(self, folder: Path, status: int) -> None:
        output = _end_of(folder / "out")
        if self.ending == "time limit":
            # Its last line may be half written, and it may have had no answer yet.
            numbers = []
            with suppress(InputError):
                numbers = self._numbers_in(output[: output.rfind("\n") + 1])
            if not numbers:
                return
        elif status:
            how = f"exit status {status}" if status > 0 else f"signal {-status}"
            last_words = _end_of(folder / "errors").strip().rpartition("\n")[2]
            raise InputError(f"{self.name} ended with {how}" + (f": {quoted(last_words)}" if last_words else ""))
        else:
            numbers = self._numbers_in(output)
        labels = self.job.graph.labels
        for number in numbers:
            if not isinstance(number, Integral) or not 1 <= int(number) <= len(labels):
                raise InputError(f"the answer of {self.name} has {quoted(number)}; the vertices are 1..{len(labels)}")
        self.accept([labels[number - 1] for number in numbers])

    def _numbers_in(self, output: str) -> list[Any]:
        if self._program.parse:
            return vertices_from(self._program.parse, output, f"the `parse` of {self.name}")
        lines = output.strip().splitlines()
        for line in reversed(lines):
            if _NUMBERS.fullmatch(line.strip()):
                return [int(word) for word in line.replace(",", " ").split()]
        if not lines and self.job.problem == "cover":  # of a graph without edges
            return []
        printed = f"its last line is {quoted(lines[-1])}, which needs a `parse`" if lines else "it printed nothing"
        raise InputError(f"{self.name} printed no line of vertex numbers; {printed}")


@contextmanager
def _process_group() -> Iterator[int | None]:
    """Its leader kills it as soon as its input closes. So the program ends with us, even if we are killed."""
    if os.name != "posix":
        yield None
        return
    leading = ["/bin/sh", "-c", "read line; kill -s KILL 0"]
    with subprocess.Popen(leading, stdin=subprocess.PIPE, process_group=0) as leader:
        yield leader.pid


def _end(process: subprocess.Popen[bytes]) -> None:
    """With its descendants, which may have left the group."""
    if process.poll() is not None:
        return
    descendants = []
    with suppress(psutil.Error):
        descendants = psutil.Process(process.pid).children(recursive=True)
    process.kill()
    for each in descendants:
        with suppress(psutil.Error):
            each.kill()


def _end_of(file: Path) -> str:
    with file.open("rb") as stream:
        stream.seek(max(0, file.stat().st_size - _MOST_BYTES))
        return stream.read().decode(errors="replace")
