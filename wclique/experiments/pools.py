"""Where runs are carried out: here, in local processes, on any executor, or on a Dask cluster."""

import os
import threading
import time
from collections.abc import Collection
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from functools import cached_property
from importlib.util import find_spec
from math import ceil
from typing import Any

import loky

from wclique._base import resources
from wclique._base.interrupts import follow_parent
from wclique._base.parameters import whole
from wclique.algorithms.kernels.blocks import narrowest_type
from wclique.algorithms.otclique import fastest_l
from wclique.auto.strategy import suits_reductions
from wclique.errors import InputError, quoted, warn
from wclique.experiments.digest import Origin, origin, this_process
from wclique.experiments.instances import bytes_of
from wclique.experiments.rows import Row
from wclique.experiments.settings import Task, carry_out
from wclique.search.method import takes

WORKER_BYTES = 250 << 20  # Python, numba and SciPy
CONNECT_SECONDS = 10
TRIES = 3  # one death may be another program's doing, so a run fails only if its process dies this often
Outcome = Future[dict[str, Any]]
_MOST_WORKERS = 1024
_ASSUMED_WORKERS = 64  # of an executor that does not tell
_LARGEST_DENSE = 100_000  # vertices; past this no matrix or tables are expected


class Pool:
    """Runs each task at once, in this process."""

    sends_tasks = False

    def __init__(self, cancel: threading.Event | None = None) -> None:
        self._cancel = cancel
        this_process.cache_clear()  # a module that is yet to be imported may have been edited

    @cached_property
    def origin(self) -> Origin:
        """A new process imports the files as they are now."""
        return origin(time.time()) if self.sends_tasks else this_process()

    def could_have_made(self, row: Row) -> bool:
        """Whether a saved row is of the same code and machine, and so may stand beside new ones."""
        return self.origin.items() <= row.items()

    def has_room(self, task: Task, running: Collection[Task]) -> bool:
        """Whether a task may join those running. With none running it is started anyway."""
        return False

    def submit(self, task: Task) -> Outcome:
        future: Outcome = Future()
        future.set_result(carry_out(task, self._cancel))
        return future

    def retry(self, future: Outcome) -> Outcome | None:
        """A second start of a run that has ended, if it was only interrupted."""
        return None

    def blame(self, future: Outcome, error: BaseException) -> str | None:
        """Why the run failed, if an error is the run's own doing. Any other error ends the sweep."""
        return None

    def close(self, running: Collection[Outcome]) -> None:
        pass


def open_pool(workers: int | None, executor: Any, scheduler: str | None, cancel: threading.Event | None) -> Pool:
    if sum(each is not None for each in (workers, executor, scheduler)) > 1:
        raise InputError("give only one of workers, executor and scheduler")
    if scheduler is not None:
        return _Cluster(scheduler)
    if executor is not None:
        return _Borrowed(executor)
    if workers is not None and whole("workers", workers, 0, _MOST_WORKERS) == 0:
        return Pool(cancel)
    return _Processes(workers)


def expected_bytes(task: Task) -> int:
    """Roughly what a run takes: copies of the graph, a bit matrix or a complement, and the tables."""
    graph = task.graph
    options = dict(task.setting.options)
    method = task.setting.registered
    dense = graph.n <= _LARGEST_DENSE
    needed = 4 * bytes_of(graph)
    if dense:
        needed += graph.n**2 // 4
    complemented = task.problem not in method.native
    if method.name == "auto":
        complemented = not suits_reductions(graph, task.problem)
    if task.problem in ("independent-set", "cover") and complemented:
        needed += 4 * graph.n**2
    if dense and (takes(method, "l") or method.name == "auto"):
        l = min(graph.n, options.get("l") or fastest_l(graph)) or 1
        entry = narrowest_type(l * int(graph.w.max(initial=0)))
        needed += ceil(graph.n / l) * 2**l * entry.itemsize
    return int(needed)


@dataclass(frozen=True)
class _Attempt:
    """A run in a local process. `greeting` is answered once that process is up, just before the run begins."""

    task: Task
    executor: Any
    greeting: Future[int]
    earlier_deaths: int


class _Processes(Pool):
    """An executor for each process, so that a crash takes one run with it, and we know which."""

    sends_tasks = True

    def __init__(self, workers: int | None) -> None:
        cores = loky.cpu_count()
        memory = resources.usable_memory()
        self._size = min(workers or cores, max(1, memory // (2 * WORKER_BYTES)))
        self._memory = memory - self._size * WORKER_BYTES
        if workers and self._size < workers:
            warn(f"only {self._size} of the {workers} workers fit in {resources.format_bytes(memory)} of memory")
        if self._size > cores:
            warn(f"{self._size} workers share {cores} core(s), which distorts their times")
        self._busy: dict[Outcome, _Attempt] = {}  # the latest run of each executor
        self._false_starts = 0  # processes in a row that died before their run began

    def has_room(self, task: Task, running: Collection[Task]) -> bool:
        tasks = [task, *running]
        cores = sum(dict(each.setting.options).get("threads", 1) for each in tasks)
        return cores <= self._size and sum(map(expected_bytes, tasks)) <= self._memory

    def submit(self, task: Task) -> Outcome:
        return self._attempt(task, earlier_deaths=0)

    def retry(self, future: Outcome) -> Outcome | None:
        if not _died(future):
            self._false_starts = 0
            return None
        attempt = self._busy[future]
        deaths = attempt.earlier_deaths
        if attempt.greeting.exception():
            self._false_starts += 1
        else:
            self._false_starts = 0
            deaths += 1
        if self._false_starts >= TRIES * self._size:
            raise RuntimeError("new processes die as they start")
        if deaths == TRIES:
            return None
        self._busy.pop(future).executor.shutdown(kill_workers=True)
        return self._attempt(attempt.task, deaths)

    def blame(self, future: Outcome, error: BaseException) -> str | None:
        self._busy.pop(future).executor.shutdown(kill_workers=True)
        return f"its process died in each of {TRIES} tries; it may have run out of memory" if _died(future) else None

    def close(self, running: Collection[Outcome]) -> None:
        for attempt in self._busy.values():
            attempt.executor.shutdown(kill_workers=True)

    def _attempt(self, task: Task, earlier_deaths: int) -> Outcome:
        idle = next((future for future in self._busy if future.done() and not future.exception()), None)
        executor = self._busy.pop(idle).executor if idle else _new_process()
        try:
            greeting = executor.submit(os.getpid)
            future: Outcome = executor.submit(carry_out, task)
        except loky.BrokenProcessPool:  # it died between two runs
            return self._attempt(task, earlier_deaths)
        self._busy[future] = _Attempt(task, executor, greeting, earlier_deaths)
        return future


def _died(future: Outcome) -> bool:
    return isinstance(future.exception(), loky.process_executor.TerminatedWorkerError)


def _new_process() -> Any:
    # Unlike multiprocessing, loky does not import the user's script again, so it needs no __main__ guard.
    return loky.ProcessPoolExecutor(1, initializer=_become_worker, initargs=(os.getpid(),))


def _become_worker(parent_id: int) -> None:
    follow_parent(parent_id)
    if os.name == "posix":
        # A Jupyter kernel that restarts kills the rest of its group again and again, which would pass for a run
        # that crashes each time. Outside the group, this process ends by following its parent.
        os.setpgid(0, 0)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # HiGHS now and then prints a line


class _Elsewhere(Pool):
    """Workers that may be on other machines."""

    sends_tasks = True
    _executor: Executor

    def submit(self, task: Task) -> Outcome:
        return self._executor.submit(carry_out, task)

    def could_have_made(self, row: Row) -> bool:
        """The nodes of a cluster come and go, so their names do not count."""
        return _without_name(row) == _without_name(self._workers_origin)

    @cached_property
    def _workers_origin(self) -> Origin:
        return self._executor.submit(this_process).result()


def _without_name(origin: Origin) -> tuple[str, str]:
    return origin["machine"].partition(" (")[2], origin["versions"]


class _Borrowed(_Elsewhere):
    """The caller's executor, which is left open."""

    def __init__(self, executor: Executor) -> None:
        if not hasattr(executor, "map") or not hasattr(executor, "submit") or hasattr(executor, "get_executor"):
            raise InputError(
                f"executor must be a concurrent.futures executor, not {quoted(executor)}; for Dask use scheduler"
            )
        self._executor = executor

    def has_room(self, task: Task, running: Collection[Task]) -> bool:
        # A short queue: each task holds a graph, and what waits in it cannot always be canceled.
        return len(running) < 2 * getattr(self._executor, "_max_workers", _ASSUMED_WORKERS)

    def close(self, running: Collection[Outcome]) -> None:
        for future in running:
            future.cancel()


class _Cluster(_Elsewhere):
    """Each task carries its graph and brings back its row, so the workers need no file. Dask reruns a lost task."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                "a scheduler needs Dask, which is optional; get it with `pip install distributed`"
            ) from None
        try:
            self._client = distributed.Client(str(address), timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {quoted(address)}: {error}") from None
        self._killed = distributed.KilledWorker
        self._executor = self._client.get_executor(pure=False)
        self._counted_at = 0.0
        self._threads = 0
        try:
            self._check_workers()
        except BaseException:
            self._client.close()
            raise

    def _check_workers(self) -> None:
        def installed() -> bool:  # a local function travels by value, and so runs without wclique
            return find_spec("wclique") is not None

        workers = self._client.run(installed)
        for place, has_it in (workers | {"scheduler": self._client.run_on_scheduler(installed)}).items():
            if not has_it:
                raise InputError(f"wclique must be installed on all of the Dask cluster, and is missing on: {place}")
        if not workers:
            warn("the scheduler has no workers yet; the sweep waits for one")

    def has_room(self, task: Task, running: Collection[Task]) -> bool:
        if time.monotonic() > self._counted_at + 2:  # workers come and go
            self._counted_at = time.monotonic()
            self._threads = sum(self._client.nthreads().values())
        return len(running) < 2 * self._threads + 2

    def blame(self, future: Outcome, error: BaseException) -> str | None:
        return "every worker that tried it died" if isinstance(error, self._killed) else None

    def close(self, running: Collection[Outcome]) -> None:
        self._client.close()
