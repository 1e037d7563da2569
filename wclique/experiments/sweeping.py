"""`sweep`: every setting on every graph."""

import os
import re
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from math import inf
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from wclique._base.parameters import real, whole
from wclique.errors import Disagreement, InputError, warn
from wclique.experiments.instances import Known, look_at
from wclique.experiments.pools import Outcome, Pool, open_pool
from wclique.experiments.rows import Journal, Row, frame_of, identity, new_row, of_any_version
from wclique.experiments.settings import Setting, Task, failure, settings_of
from wclique.search.progress import counting_bar
from wclique.search.search import check_abandoned

if TYPE_CHECKING:
    import pandas as pd

TIME_LIMIT = 60.0
_Run = tuple[Task, dict[str, Any]]  # with the columns that are known beforehand
_MOST_NOTES = 5  # different warnings from one sweep
_SECONDS_BETWEEN_LOOKS = 0.1  # at whether it was canceled


def sweep(
    graphs: Any,
    *,
    method: Any = None,
    problem: str = "clique",
    weights: str = "file",
    time_limit: float | None = TIME_LIMIT,
    repeats: int = 1,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
    progress: bool | None = None,
    cancel: threading.Event | None = None,
    **grid: Any,
) -> "pd.DataFrame":
    """Run every setting on every graph, and return a DataFrame with one row for each run.

    Parameters
    ----------
    graphs : list or dict
        Graphs, files, folders, patterns such as ``graphs/**/*.clq``, or what `generated` returns. A dict gives them
        names. Files that hold no graph, such as a README, are left out with a warning.
    method : str, function, Program or list
        Names, solvers of your own as for `solve`, or dicts with a method and options for it alone, such as
        `{"method": "vctable", "l": [8, 12]}`.
    problem : str
    weights : "file", "unit" or "mod200"
        The graphs' own weights, or a rule of `Graph.with_weights`; for "edge-clique", of `with_edge_weights`.
    time_limit : number or None
        Seconds for each run. A run that hits it has the status "time limit".
    repeats : int
    out : path, optional
        A CSV file that gets each row as it finishes. The same call resumes from it, and so does one with other
        graphs or more values. Rows of other code or of another machine stay in the file, and their runs are made again.
        Without it, Ctrl-C loses the rows.
    workers : int, optional
        Local processes; by default as many as the cores and the memory allow. 0 runs in this process.
    executor : concurrent.futures.Executor, optional
    scheduler : str, optional
        The address of a Dask scheduler.
    progress : bool, optional
        By default a terminal or notebook shows a bar.
    cancel : threading.Event, optional
        Setting it, from any thread, ends the sweep with the rows so far.
    **grid
        Options, each a value or a list. A method gets every combination of those that it has. None stands for
        the method's own choice, so `bound=[None, mine]` races your bound against the built-in one. A row names
        your function with a digest of its code, so after an edit it is run again.

    Examples
    --------
    >>> from wclique.experiments import generated
    >>> runs = sweep(generated("random", n=60, density=0.8, seeds=3), method="otclique", l=[4, 12], workers=0)
    >>> runs.groupby("l").search_nodes.sum().tolist()
    [3598, 2761]
    """
    settings = settings_of(method, problem, grid)
    planned = Sweep(list(look_at(graphs, weights, problem)), settings, problem, time_limit, repeats)
    with counting_bar(progress, total=len(planned.runs), unit="run") as bar:
        pool = open_pool(workers, executor, scheduler, cancel)
        planned.run(out, pool, lambda: bar.update(len(planned.rows) - bar.n), cancel)
    return planned.frame()


class Sweep:
    """`runs` has the half of each row that is known beforehand, and `rows` the finished ones, by identity.

    With `shares_file`, the file may also hold rows that are not this sweep's. They stay there, unused.
    """

    def __init__(
        self,
        graphs: list[Known],
        settings: list[Setting],
        problem: str,
        time_limit: float | None,
        repeats: int,
        shares_file: bool = False,
    ) -> None:
        self.graphs = graphs
        self._settings = settings
        self._problem = problem
        self._time_limit = None if time_limit in (None, inf) else real("time_limit", time_limit)
        self._repeats = whole("repeats", repeats, 1, 10**6)
        self._shares_file = shares_file
        self.runs = self._planned()
        self.rows: dict[tuple[Any, ...], Row] = {}
        self._tightest: dict[str, tuple[Row, Row]] = {}

    def __contains__(self, run: Any) -> bool:
        """Whether the file may hold a row with this identity.

        Those of a function's earlier versions stay there, and so do those of a graph that was dropped from the sweep.
        """
        run = of_any_version(run)
        is_dropped = run[0] not in self._names
        return self._shares_file or (run[2:] in self._asked if is_dropped else run in self._welcome)

    def run(
        self,
        out: str | os.PathLike[str] | None,
        pool: Pool,
        report: Callable[[], object] | None = None,
        cancel: threading.Event | None = None,
    ) -> None:
        """Carry out what is missing, and close the pool."""
        running: dict[Outcome, _Run] = {}
        noted = {""}
        with ExitStack() as stack:
            stack.callback(pool.close, running)
            if pool.sends_tasks:
                for setting in self._settings:
                    for own in setting.own_parts.values():
                        own.check_can_be_sent()
            journal = None if out is None else stack.enter_context(closing(Journal(out, self)))
            if journal:
                self.take_in(journal.rows, pool)
            waiting = self._tasks()
            upcoming = next(waiting, None)
            reported = -1
            while (upcoming or running) and not (cancel and cancel.is_set()):
                check_abandoned()
                if report and reported != len(self.rows):  # now a core is free, so that drawing spoils no time
                    reported = len(self.rows)
                    report()
                while upcoming and _start(pool, upcoming, running):
                    upcoming = next(waiting, None)
                for future in wait(running, _SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED).done:
                    task, columns = running.pop(future)
                    if again := _retry(pool, future):
                        running[again] = task, columns
                        continue
                    row = new_row(columns | _outcome(pool, future, task))
                    if row["status"] != "canceled":
                        if journal:
                            journal.add(row)
                        self._accept(row)
                    if row["reason"] not in noted and len(noted) <= _MOST_NOTES:
                        noted.add(row["reason"])
                        failed = " failed" if row["status"] == "failed" else ""
                        warn(f"{row['setting']}{failed} on {row['instance']}: {row['reason']}")

    def take_in(self, saved: list[Row], pool: Pool) -> None:
        """Those that are this sweep's count as done, unless other code or another machine made them."""
        self._keep_saved_names(saved)
        with _noticing_lost_workers():
            usable = [row for row in saved if identity(row) in self.runs and pool.could_have_made(row)]
        for row in usable:
            known, _, _ = self.runs[identity(row)]
            self._accept(row | {"family": known.columns["family"]})  # a file may have moved to another folder

    def rows_so_far(self) -> list[Row]:
        return [self.rows[run] for run in self.runs if run in self.rows]

    def frame(self) -> "pd.DataFrame":
        return frame_of(self.rows_so_far())

    def _planned(self) -> dict[tuple[Any, ...], tuple[Known, Setting, dict[str, Any]]]:
        """Graph by graph, so that a sweep that was stopped can already compare all its settings."""
        runs = {}
        for known in self.graphs:
            for repeat in range(self._repeats):
                for setting in self._settings:
                    columns = known.columns | run_columns(setting, self._problem, self._time_limit, repeat)
                    runs[identity(new_row(columns))] = known, setting, columns
        return runs

    @cached_property
    def _welcome(self) -> set[tuple[Any, ...]]:
        under_short_names = [(known.short_name, *run[1:]) for run, (known, _, _) in self.runs.items()]
        return set(map(of_any_version, (*self.runs, *under_short_names)))

    @cached_property
    def _names(self) -> set[str]:
        return {run[0] for run in self._welcome}

    @cached_property
    def _asked(self) -> set[tuple[Any, ...]]:
        """The identities without their graphs."""
        return {run[2:] for run in self._welcome}

    def _keep_saved_names(self, rows: list[Row]) -> None:
        """Adding b/g.clq turns g.clq into a/g.clq, and dropping it turns that back. Neither may lose the runs."""
        saved = {(row["instance"], row["fingerprint"]) for row in rows}
        unclaimed = saved - {(known.columns["instance"], known.columns["fingerprint"]) for known in self.graphs}
        saved_as = {(short, mark): name for name, mark in sorted(unclaimed) for short in (name, PurePath(name).name)}
        graphs = []
        for known in self.graphs:
            mark = known.columns["fingerprint"]
            name = saved_as.get((known.short_name, mark), "")
            if (name, mark) in unclaimed and (known.columns["instance"], mark) not in saved:
                unclaimed.remove((name, mark))
                known = replace(known, columns=known.columns | {"instance": name})
            graphs.append(known)
        if graphs != self.graphs:
            self.graphs = graphs
            self.runs = self._planned()

    def _tasks(self) -> Iterator[_Run]:
        current = None
        graph = None
        for run, (known, setting, columns) in self.runs.items():
            if run not in self.rows:
                if graph is None or known is not current:
                    current = known
                    graph = known.graph()
                yield Task(graph, setting, self._problem, self._time_limit), columns

    def _accept(self, row: Row) -> None:
        self.rows[identity(row)] = row
        check_agreement(self._tightest, row)


def run_columns(setting: Setting, problem: str, time_limit: float | None, repeat: int) -> dict[str, Any]:
    return {
        "method": setting.method,
        "setting": setting,
        "problem": problem,
        "time_limit": time_limit,
        "repeat": repeat,
    }


def check_agreement(tightest: dict[str, tuple[Row, Row]], row: Row) -> None:
    """Bounds are compared, not just optima, which also catches a stopped run that beats a proved weight."""
    if row["status"] == "failed":
        return
    low, high = tightest.get(row["fingerprint"], (row, row))
    low = max(low, row, key=lambda each: Decimal(each["lower_bound"]))
    high = min(high, row, key=lambda each: Decimal(each["upper_bound"]))
    tightest[row["fingerprint"]] = low, high
    if Decimal(low["lower_bound"]) > Decimal(high["upper_bound"]):
        blame = (
            "; your bound may not be valid" if re.search(r" bound=\S+#", high["setting"] + " " + low["setting"]) else ""
        )
        raise Disagreement(
            f"the methods disagree on {row['instance']}: by {low['setting']} the optimum is at least "
            f"{low['lower_bound']}, and by {high['setting']} at most {high['upper_bound']}{blame}"
        )


def _start(pool: Pool, run: _Run, running: dict[Outcome, _Run]) -> bool:
    with _noticing_lost_workers():
        if running and not pool.has_room(run[0], [task for task, _ in running.values()]):
            return False
        running[pool.submit(run[0])] = run
        return True


def _retry(pool: Pool, future: Outcome) -> Outcome | None:
    with _noticing_lost_workers():
        return pool.retry(future)


def _outcome(pool: Pool, future: Outcome, task: Task) -> dict[str, Any]:
    with _noticing_lost_workers():
        if (error := future.exception()) and (cause := pool.blame(future, error)):
            return failure(task.setting, cause) | pool.origin
        return future.result()


@contextmanager
def _noticing_lost_workers() -> Iterator[None]:
    """A run reports its own failure as a row, so any other error is that of the executor or the cluster."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {error}".splitlines()[0].rstrip(": ")
        raise InputError(f"the workers were lost ({cause}); run the sweep again to resume") from error
