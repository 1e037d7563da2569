"""Hand a model to HiGHS or SCIP, and verify what comes back."""

import threading
from collections.abc import Callable
from math import floor, inf, isfinite
from typing import Any, NamedTuple

import numpy as np

from wclique.arrays import Array
from wclique.errors import InputError
from wclique.jit import clock, waiting_for_a_solver
from wclique.solver.edges.search import EdgePlan, coloring_bound
from wclique.solver.integer.model import Model, build
from wclique.solver.plan import Plan
from wclique.solver.problems import verify, weight_in_units
from wclique.solver.search import Job, Search, Slices
from wclique.solver.tally import BEST, BEST_SIZE, CHILDREN, NODES, new_tally


class Answer(NamedTuple):
    x: Array | None
    bound: float
    nodes: int
    finished: bool


class ProgramSearch(Search):
    """The solver runs on a thread of its own and keeps its own time, so that Ctrl-C need not wait for it."""

    keeps_time = True

    def __init__(self, job: Job) -> None:
        began, on_edges, options = clock(), job.problem == "edge-clique", dict(job.options)
        options["formulation"] = options["formulation"] or ("MIP" if on_edges else "IP")
        options["solver"] = options["solver"] or ("scip" if options["formulation"] == "QP" else "highs")
        if options["formulation"] == "QP" and options["solver"] == "highs":
            raise InputError("HiGHS cannot solve the QP, whose objective is not convex; use solver scip")
        self._job, self._bound = job, inf
        self._solver: Callable[[Model, float], Answer] = _highs if options["solver"] == "highs" else _scip_solver()
        self._model, self._order = build(job.graph, job.problem, options["formulation"], options["renumber"])
        self._seconds = max(0.0, job.time_limit - (clock() - began))
        self.plan = (EdgePlan if on_edges else Plan)(graph=job.graph, options=options, notes=[repr(self._model)[8:-1]])
        self.tally = new_tally(job.graph.n)

    def slices(self) -> Slices:
        outcome: list[Any] = []

        def run() -> None:
            try:
                outcome.append(self._solver(self._model, self._seconds))
            except Exception as error:
                outcome.append(error)

        if self.plan.graph.n:
            thread = threading.Thread(target=run, name="wclique mip", daemon=True)
            thread.start()
            while thread.is_alive():
                with waiting_for_a_solver():
                    thread.join(0.02)
                yield
            if isinstance(outcome[0], Exception):
                raise outcome[0]
            self._accept(outcome[0])

    def _accept(self, answer: Answer) -> None:
        graph, problem, state = self.plan.graph, self._job.problem, self.tally.state
        members = self._order[answer.x[: graph.n] > 0.5] if answer.x is not None else self._order[:0]
        try:
            verify(
                graph, [graph.labels[v] for v in members], problem="independent-set" if problem == "cover" else problem
            )
        except InputError as error:
            raise RuntimeError(f"the solver's answer is {error}") from None
        self.tally.best_clique[: len(members)] = members
        state[BEST], state[BEST_SIZE] = weight_in_units(graph, members, problem), len(members)
        state[NODES] = state[CHILDREN] = answer.nodes
        self._bound = answer.bound
        if self.upper_bound() > self.best:  # optimal means that the bound meets the weight as we count it
            self.ending = "tolerance" if answer.finished else "time limit"

    def upper_bound(self) -> int:
        graph, problem = self.plan.graph, self._job.problem
        on_cliques = problem in ("clique", "edge-clique")
        plain = coloring_bound(graph, problem == "edge-clique") if on_cliques else int(graph._weights.units.sum())
        return max(self.best, min(plain, floor(self._bound + 0.01) if isfinite(self._bound) else plain))


def _highs(model: Model, seconds: float) -> Answer:
    found = model._highs(integer=True, mip_rel_gap=0, time_limit=seconds)
    if found.status > 1:
        raise RuntimeError(f"HiGHS failed: {found.message}")
    bound = found.get("mip_dual_bound")
    return Answer(found.x, inf if bound is None else -bound, found.get("mip_node_count") or 0, found.status == 0)


def _scip_solver() -> Callable[[Model, float], Answer]:
    try:
        import pyscipopt
    except ImportError:
        raise InputError("the QP needs SCIP, which is optional; get it with `pip install pyscipopt`") from None

    def solve(model: Model, seconds: float) -> Answer:
        scip, rows = pyscipopt.Model(), model.matrix.tocsr()
        scip.hideOutput()
        scip.setParams({"limits/time": min(seconds, 1e20), "misc/catchctrlc": False})
        x = [
            scip.addVar(name, "B" if binary else "C")
            for name, binary in zip(model.variables, model.binary, strict=True)
        ]
        for row, limit in enumerate(model.limits):
            part = slice(rows.indptr[row], rows.indptr[row + 1])
            scip.addCons(
                pyscipopt.quicksum(a * x[k] for a, k in zip(rows.data[part], rows.indices[part], strict=True)) <= limit
            )
        objective = pyscipopt.quicksum(a * each for a, each in zip(model.objective, x, strict=True))
        if model.quadratic is not None:  # SCIP takes a nonlinear objective only as a constraint
            objective, pairs = scip.addVar("weight"), zip(model.quadratic.data, *model.quadratic.coords, strict=True)
            scip.addCons(objective <= pyscipopt.quicksum(a * x[i] * x[j] for a, i, j in pairs))
        scip.setObjective(objective, "maximize")
        scip.optimizeNogil()
        values = np.array([scip.getVal(each) for each in x]) if scip.getNSols() else None
        return Answer(values, scip.getDualbound(), scip.getNNodes(), scip.getStatus() == "optimal")

    return solve
