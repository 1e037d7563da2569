"""Calls to HiGHS and SCIP. They may run in another process, so this module loads no numba."""

import os
import pickle
import subprocess
import sys
import warnings
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wclique._base.interrupts import ctrl_c_held, follow_parent

Floats = NDArray[np.float64]
_MOST_NODES = 2**31 - 1  # HiGHS counts in 32 bits
_SCIP_INFINITY = 1e20


class Program(NamedTuple):
    """Maximize objective · x + x · quadratic · x, subject to matrix · x ≤ limits and x ≥ 0."""

    objective: Floats
    matrix: Any
    limits: Floats
    binary: NDArray[np.bool_]
    quadratic: Any


class Effort(NamedTuple):
    seconds: float
    nodes: float = inf
    threads: int | None = None


class Answer(NamedTuple):
    """What a solver claims. It computes in floats, so nothing here is proved."""

    x: Floats | None = None
    bound: float = inf
    nodes: int = 0
    finished: bool = False


class Relaxed(NamedTuple):
    """The optimum when the variables may take fractions, and the price of each constraint."""

    x: Floats | None = None
    prices: Floats | None = None
    finished: bool = False


def load(solver: str) -> None:
    """Import it, which takes longer than many a solve."""
    __import__("scipy.optimize" if solver == "highs" else "pyscipopt")


def highs(program: Program, effort: Effort) -> Answer:
    from scipy.optimize import Bounds, LinearConstraint, milp

    options = {"mip_rel_gap": 0, "time_limit": effort.seconds, "node_limit": int(min(effort.nodes, _MOST_NODES))}
    if effort.threads:  # only in a process of its own, where no other thread minds the filter
        warnings.filterwarnings("ignore", "Unrecognized options")  # SciPy warns, and passes it on
        options["threads"] = effort.threads
    found = milp(
        -program.objective,
        integrality=program.binary,
        bounds=Bounds(0, np.where(program.binary, 1, inf)),
        constraints=LinearConstraint(program.matrix, ub=program.limits) if len(program.limits) else (),
        options=options,
    )
    bound = found.get("mip_dual_bound")
    return Answer(found.x, inf if bound is None else -bound, found.get("mip_node_count") or 0, found.success)


def scip(program: Program, effort: Effort) -> Answer:
    from pyscipopt import Model, quicksum

    model = Model()
    model.hideOutput()
    model.setParam("misc/catchctrlc", False)
    model.setParam("lp/threads", effort.threads or 1)
    model.setParam("limits/time", min(effort.seconds, _SCIP_INFINITY))
    model.setParam("limits/totalnodes", int(min(effort.nodes, _MOST_NODES)))
    x = [model.addVar(vtype="B" if binary else "C") for binary in program.binary]
    rows = program.matrix.tocsr()
    for row, limit in enumerate(program.limits):
        part = slice(rows.indptr[row], rows.indptr[row + 1])
        model.addCons(quicksum(a * x[k] for a, k in zip(rows.data[part], rows.indices[part], strict=True)) <= limit)
    if program.quadratic is None:
        objective = quicksum(a * each for a, each in zip(program.objective, x, strict=True))
    else:  # SCIP takes a nonlinear objective only as a constraint
        objective = model.addVar()
        terms = zip(program.quadratic.data, *program.quadratic.coords, strict=True)
        model.addCons(objective <= quicksum(a * x[i] * x[j] for a, i, j in terms))
    model.setObjective(objective, "maximize")
    model.optimizeNogil()
    values = np.array([model.getVal(each) for each in x]) if model.getNSols() else None
    return Answer(values, model.getDualbound(), model.getNTotalNodes(), model.getStatus() == "optimal")


def relaxation(program: Program, effort: Effort) -> Relaxed:
    from scipy.optimize import linprog

    found = linprog(
        -program.objective,
        A_ub=program.matrix,
        b_ub=program.limits,
        bounds=np.column_stack((np.zeros(len(program.binary)), np.where(program.binary, 1, inf))),
        options={"time_limit": effort.seconds},
    )
    return Relaxed(found.x, -found.ineqlin.marginals, True) if found.success else Relaxed()


# A process for the solver, because a thread cannot be stopped and a solver may run far past its own time limit.


class SolverDied(Exception):
    pass


class SolverProcess:
    """Carries out one call at a time."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            start_new_session=True,  # Ctrl-C is for us, and we then end it
        )
        self._messenger = ThreadPoolExecutor(1, "wclique mip")

    def call(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        with ctrl_c_held:  # the first call starts a thread
            return self._messenger.submit(self._exchange, (function, arguments))

    def close(self) -> None:
        self._process.kill()
        self._messenger.shutdown()
        with suppress(OSError), self._process:  # leaving the block closes the pipes and waits for its end
            pass

    def _exchange(self, request: object) -> Any:
        assert self._process.stdin and self._process.stdout
        try:
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()
            reply = pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise SolverDied from None
        if isinstance(reply, Exception):
            raise reply
        return reply


def _serve() -> None:
    """One thread reads and solves: on Windows, importing SciPy hangs while another thread waits for standard input."""
    follow_parent(int(sys.argv[1]))
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # HiGHS now and then prints a line
    while True:
        function, arguments = pickle.load(sys.stdin.buffer)
        try:
            reply = function(*arguments)
        except Exception as error:
            reply = error
        pickle.dump(reply, replies)
        replies.flush()


if __name__ == "__main__":
    _serve()
