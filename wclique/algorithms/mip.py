"""`mip`: hand a model to HiGHS or SCIP, verify what comes back, and call it optimal only where that is certain."""

from collections.abc import Generator
from contextlib import closing
from importlib.util import find_spec
from math import floor, isfinite
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from wclique._base.arrays import Array, Ints
from wclique.algorithms.mip_call import Solver
from wclique.algorithms.mip_model import build, size_of
from wclique.algorithms.mip_solvers import Answer, Program, Relaxed
from wclique.errors import InputError
from wclique.graphs.graph import Graph, graph_of, reordered
from wclique.search.bounds import coloring_bound, most_left_out, total_weight
from wclique.search.method import settle
from wclique.search.orderings import as_given
from wclique.search.plan import Plan
from wclique.search.problems import weight_in_units
from wclique.search.registry import METHODS
from wclique.search.search import GRACE_SECONDS, Job, Search, Slices

TOLERANCE = 1e-6  # the share of the total weight by which a solver may be off
MOST_TRUSTED = 500_000  # units in all; then that share is at most half a unit
PROOF_SLICES = 1000  # what the exact search may spend: a few seconds
_ROUNDING = 0.01
_MOST_SEARCHED = 2000  # vertices in a component
OUT, OPEN, IN = 0, 1, 2  # twice the x of a vertex


class IntegerProgramSearch(Search):
    keeps_time = True  # the solver is given the limit, so that it can still hand in its best

    def __init__(self, job: Job) -> None:
        self._job = job
        options = _settled(job)
        total = total_weight(job.graph, job.problem)
        self._divisor, self._trusted = _divisor(job.graph.weights_for(job.problem).units, total)
        self._slack = max(_ROUNDING, TOLERANCE * total / self._divisor)
        model, self._order = build(job.graph, job.problem, options["formulation"], options["renumber"], self._divisor)
        self._program = Program(model.objective, model.matrix, model.limits, model.binary, model.quadratic)
        super().__init__(
            Plan(job.graph, as_given(job.graph), on_edges=job.on_edges, options=options, notes=[size_of(model)])
        )
        self._members = np.zeros(0, np.int64)
        self._bound = total
        self._slices_left = PROOF_SLICES

    def slices(self) -> Slices:
        if self._bound == 0:
            return
        options = self.plan.options
        with closing(Solver(options["solver"], self._job.limits, options["threads"])) as solver:
            answer = yield from solver.solve(self._program)
            self._accept(answer)
            if self._bound > self.best and not self._limit_reached():
                yield from self._prove(solver)
        if self._bound > self.best:
            self.ending = self._limit_reached() or "tolerance"

    def _limit_reached(self) -> str | None:
        limits = self._job.limits
        if self.nodes >= limits.nodes:
            return "node limit"
        if limits.seconds_spent >= limits.seconds or limits.seconds_overdue > GRACE_SECONDS:
            return "time limit"
        return None

    def _accept(self, answer: Answer) -> None:
        self.tally.nodes = answer.nodes
        self.tally.children = self.tally.nodes
        if answer.x is not None:
            chosen = answer.x > 0.5
            n = self._job.graph.n
            if self._is_feasible(chosen[:n]):
                self._offer(self._order[chosen[:n]])
        if self._trusted and answer.x is not None and isfinite(answer.bound):
            self._bound = min(self._bound, self._divisor * floor(answer.bound + self._slack))

    def _is_feasible(self, chosen: Array) -> bool:
        """The rows with the limit 1 are the conflicts."""
        program = self._program
        conflicts = program.matrix[program.limits == 1][:, : len(chosen)]
        return bool((conflicts @ chosen.astype(float) <= 1).all())

    def _offer(self, members: Ints) -> None:
        weight = weight_in_units(self._job.graph, members, self._job.problem)
        if weight > self.best:
            self._members = members
            self.tally.best = weight

    def _prove(self, solver: Solver) -> Slices:
        self.activity = "checking in exact arithmetic"
        self.plan.notes.append("the solver's floats could not settle it, so a check in exact arithmetic followed")
        if self._job.problem == "edge-clique":
            job = Job(self._job.graph, {}, problem="edge-clique")
            members, bound = yield from self._search_exactly("ewclique", job)
            self._offer(members)
            self._bound = min(self._bound, bound)
        else:
            yield from self._prove_by_components(solver)

    def _prove_by_components(self, solver: Solver) -> Slices:
        graph = self._job.graph
        conflicts = graph.complement() if self._job.problem == "clique" else graph
        states, bound = settle_by_relaxation(conflicts, (yield from solver.relax(self._program)), self._divisor)
        self._bound = min(self._bound, bound)
        if self._bound == self.best:
            return
        rest, positions, components = open_components(conflicts, states)
        found = [np.flatnonzero(states == IN)]
        bound = int(graph.w[found[0]].sum())
        for component in components:
            if len(component) > _MOST_SEARCHED or self._slices_left <= 0 or self._limit_reached():
                return
            job = Job(component_graph(rest, component).complement(), {"threads": self.plan.options["threads"]})
            members, most = yield from self._search_exactly("auto", job)
            found.append(positions[component.start + members])
            bound += most
            yield
        self._offer(np.concatenate(found))
        self._bound = min(self._bound, bound)

    def _search_exactly(self, name: str, job: Job) -> Generator[None, None, tuple[Ints, int]]:
        """The best that one of our own searches finds in the slices that are left, and its bound."""
        method = METHODS[name]
        job.options.update(settle(method, job.options))
        search = method.start(job)
        before = self.nodes
        with closing(search.slices()) as slices:
            while self._slices_left > 0 and not self._limit_reached():
                search.work = int(min(search.work, self._job.limits.nodes - self.nodes))
                finished = next(slices, "done") == "done"
                self.tally.nodes = before + search.nodes
                self.tally.children = self.tally.nodes
                if finished:
                    return search.members(), search.best
                self._slices_left -= 1
                yield
        return search.members(), search.upper_bound()

    def upper_bound(self) -> int:
        problem = self._job.problem
        if problem in ("clique", "edge-clique"):
            return min(self._bound, coloring_bound(self._job.graph, problem == "edge-clique"))
        return min(self._bound, most_left_out(self._job.graph.adjacency, self._job.graph.w))

    def members(self) -> Ints:
        return self._members


def _settled(job: Job) -> dict[str, Any]:
    options = dict(job.options)
    options["formulation"] = options["formulation"] or ("MIP" if job.problem == "edge-clique" else "IP")
    options["solver"] = options["solver"] or ("scip" if options["formulation"] == "QP" else "highs")
    if options["formulation"] == "QP" and options["solver"] == "highs":
        raise InputError("HiGHS cannot solve the QP, whose objective is not convex; use solver scip")
    if options["solver"] == "scip" and not find_spec("pyscipopt"):
        raise InputError("this needs SCIP, which is optional; get it with `pip install pyscipopt`")
    return options


def _divisor(units: Ints, total: int) -> tuple[int, bool]:
    """What the solver's weights are divided by, and whether it can then tell any two totals apart."""
    common = int(np.gcd.reduce(units)) or 1
    if total // common <= MOST_TRUSTED:
        return common, True
    return 1 << (int(units.max()) // MOST_TRUSTED).bit_length(), False  # a power of two, which floats divide exactly


# What is left to prove, in exact arithmetic, when a solver's word is not enough.
#
# With vertex weights the problem is an independent set in the graph of conflicts. Its relaxation has an optimum with
# every x at 0, ½ or 1, and then some heaviest independent set holds all the ones and none of the zeros (Nemhauser and
# Trotter, 1975). Only the halves remain, and they often fall into small components.


def settle_by_relaxation(conflicts: Graph, relaxed: Relaxed, divisor: int) -> tuple[Ints, int]:
    """Each vertex as OUT, OPEN or IN, and a bound on any independent set. The solver's weights were ours / divisor."""
    w = conflicts.w
    all_open = np.full(conflicts.n, OPEN)
    if relaxed.x is None or relaxed.prices is None:
        return all_open, int(w.sum())
    tails, heads, _ = conflicts.edge_arrays()
    twice_x = np.rint(2 * relaxed.x).clip(OUT, IN).astype(np.int64)
    twice_prices = np.array([round(price) for price in (2.0 * divisor * relaxed.prices.clip(0)).tolist()], object)
    twice_bound = _twice_the_bound(w, tails, heads, twice_prices)
    is_feasible = (twice_x[tails] + twice_x[heads] <= IN).all()
    is_optimal = is_feasible and twice_x.astype(object) @ w.astype(object) == twice_bound
    return twice_x if is_optimal else all_open, twice_bound // 2


def _twice_the_bound(w: Ints, tails: Array, heads: Array, twice_prices: Array) -> int:
    """Any prices give a bound: a set pays each conflict at most once, and what its vertices weigh beyond that.

    So the solver's rounding can make it loose, but never wrong. Python's integers cannot overflow.
    """
    unpaid = 2 * w.astype(object)
    for ends in (tails, heads):
        np.subtract.at(unpaid, ends, twice_prices)
    return int(twice_prices.sum() + unpaid[unpaid > 0].sum())


def open_components(conflicts: Graph, states: Ints) -> tuple[Graph, Ints, list[range]]:
    """The OPEN vertices component by component, small ones first: their graph, their positions, and the components."""
    positions = np.flatnonzero(states == OPEN)
    starts, neighbors = reordered(conflicts, positions).adjacency
    links = csr_array((np.ones(len(neighbors), np.int8), neighbors, starts), shape=(len(positions),) * 2)
    component = connected_components(links, directed=False)[1]
    sizes = np.bincount(component)
    positions = positions[np.lexsort((component, sizes[component]))]
    ends = np.sort(sizes).cumsum().tolist()
    components = [range(start, stop) for start, stop in zip([0, *ends], ends, strict=False)]
    return reordered(conflicts, positions), positions, components


def component_graph(graph: Graph, members: range) -> Graph:
    """Takes time in proportion to the component, whose vertices are consecutive."""
    starts = graph.adjacency.starts[members.start : members.stop + 1]
    heads = graph.adjacency.neighbors[starts[0] : starts[-1]] - members.start
    tails = np.repeat(np.arange(len(members)), np.diff(starts))
    return graph_of(members, tails, heads, graph.exact_weights.take(np.array(members)))
