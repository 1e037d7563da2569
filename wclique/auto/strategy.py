"""Which kind of search `auto` runs. cliques.py and independent_sets.py decide the rest for their kind."""

import numpy as np

from wclique._base.arrays import Ints
from wclique.auto.cliques import (
    MAX_MATRIX,
    CliqueSearch,
    EdgeCliqueSearch,
    LimitedSearch,
    edge_engine,
    is_sparse,
    vertex_engine,
)
from wclique.auto.engines import NeighborhoodProbe
from wclique.auto.independent_sets import IndependentSetSearch
from wclique.errors import InputError
from wclique.graphs.graph import Graph
from wclique.search.orderings import uncolored
from wclique.search.plan import Plan
from wclique.search.probe import Probe
from wclique.search.search import Job, Search, Slices

_SMALL = 100  # vertices; a clique search is done before reductions would pay
_LARGE = 1500  # vertices; on fewer, the bits of a clique search beat reductions on the complement
_FEW_CONFLICTS = 0.01  # as a share of the pairs
_MANY_CONFLICTS = 0.5


def auto(job: Job) -> Search:
    path = job.options["path"]
    as_clique = job.problem in ("clique", "edge-clique")
    if job.max_size:
        return LimitedSearch(job if as_clique else job.complemented(), job.max_size)
    if job.trace and path not in (None, "unaided"):
        raise InputError(f'auto keeps a trace only on its path "unaided", not on "{path}"; leave the path out')
    if job.trace or path == "unaided":
        return UnaidedSearch(job if as_clique else job.complemented())
    if job.on_edges:
        if path not in (None, "neighborhoods"):
            raise InputError('for edge weights the paths are "neighborhoods" and "unaided"')
        return EdgeCliqueSearch(job)
    if path == "reductions" or (path is None and suits_reductions(job.graph, job.problem)):
        return IndependentSetSearch(job, job.graph.complement() if as_clique else job.graph)
    return CliqueSearch(job if as_clique else job.complemented())


def suits_reductions(graph: Graph, problem: str) -> bool:
    if graph.n <= _SMALL:
        return False
    if problem == "clique":
        is_auction = bool(graph.goods) and graph.n <= MAX_MATRIX  # which the linear bound suits better
        return not is_auction and graph.n > _LARGE and 1 - graph.density <= _FEW_CONFLICTS
    return graph.density < _MANY_CONFLICTS


# The search of neighborhoods by itself, which is the one that can be traced.
#
# Nothing hands it a better clique from outside, so any part of it can be searched again.


class UnaidedSearch(Search):
    def __init__(self, job: Job) -> None:
        graph = job.graph
        self._engine = edge_engine(graph) if job.on_edges else vertex_engine(graph, is_sparse(graph))
        self._thread = self._engine.first_thread
        self._hood = self._thread.arrays = self._thread.arrays._replace(c=np.zeros(graph.n, np.int64))
        plan = Plan(
            graph,
            uncolored(self._engine.order),
            on_edges=job.on_edges,
            options=job.options | {"path": "unaided"},
            notes=["neighborhoods with split-weight coloring: on one thread, with no local search and no race"],
        )
        self._step_ends = np.arange(1, graph.n + 1)
        super().__init__(plan, log=job.new_log(len(self._hood.clique), self._step_ends, final_search=False))
        self.tally = self._thread.tally
        self.best_clique = self._hood.best_clique

    def slices(self) -> Slices:
        while not self._advance():
            yield

    def _advance(self) -> bool:
        self._engine.log = self.log  # which a replay replaces
        return self._engine.advance(self._thread, self.best, self.work)

    def skip_to(self, step: int, c: Ints) -> None:
        self._hood.cursor.next = step
        self._hood.c[: len(c)] = c
        self.tally.step = step

    def upper_bound(self) -> int:
        return self._engine.upper_bound()

    def probe(self) -> Probe:
        probe = NeighborhoodProbe(self._engine, self.plan.graph, self._engine.reached(), self.known_c(), self.best)
        probe.needs_c = True
        return probe

    def known_c(self) -> Ints:
        return self._hood.c[: self.tally.step]

    def step_ends(self) -> Ints:
        return self._step_ends
