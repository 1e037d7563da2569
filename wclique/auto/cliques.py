"""What `auto` decides for a clique with weights on the vertices, in the order that it decides it."""

from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import cycle, repeat
from math import log
from typing import Any, NamedTuple

import numpy as np

from wclique.algorithms.otclique import USUAL_ALPHA, fastest_l
from wclique.auto.engines import EdgeNeighborhoods, Neighborhoods
from wclique.auto.linear import MOST_ROWS, LinearSearch, conflict_rows
from wclique.auto.orders import large_classes_first, peel
from wclique.auto.portfolio import Portfolio, SharedSearch
from wclique.errors import InputError
from wclique.graphs.graph import Graph
from wclique.graphs.weights import MAX_TOTAL
from wclique.search.bitsets import WORD_BITS, bit_matrix
from wclique.search.bounds import strengths
from wclique.search.method import settle
from wclique.search.orderings import break_ties_by_neighbors, ranked, smallest_degree_last
from wclique.search.probe import Probe
from wclique.search.registry import METHODS
from wclique.search.search import WORK_PER_SLICE, Job, Search, Slices

MAX_MATRIX = 8192  # vertices; the tabu search keeps a byte for each pair
# Budgets count work, not time, so that a run repeats.
FIRST_PROBE = WORK_PER_SLICE // 4
RACE = 12 * WORK_PER_SLICE
FIRST_MOVES = 1500
MOST_MOVES = 200_000
_WORK_PER_MOVE = 12  # for each vertex; this gives the tabu search about a twentieth of the time
_HIDDEN_COLORING = 1.5  # the mean size of a class, over that in a random graph
_LARGE_CLASSES = 8  # vertices
_DENSE = 0.45
_VERY_DENSE = 0.95
_FEW_KINDS = 0.4
_MINOR_SHARE = 0.2
_ALMOST_ONE = 1 - 1e-9
_MOST_L = 20
_MOST_L_IN_A_RACE = 18  # where several orders each build their tables
_DESCRIPTIONS = {
    "sparse": "neighborhoods in degeneracy order, from adjacency lists",
    "neighborhoods": "neighborhoods with split-weight coloring",
    "tables": "OTClique's tables",
    "dolls": "optimal tables with every c[i]",
    "linear": "the linear bound",
}
_FIRST_EDGE_MOVES = 5000
_MOST_EDGE_MOVES = 300_000
_WORK_PER_EDGE_MOVE = 40  # for each vertex; this gives the local search about a tenth of the time


class Choice(NamedTuple):
    path: str
    reason: str


def is_sparse(graph: Graph) -> bool:
    return graph.n > MAX_MATRIX or (graph.n > 1000 and graph.density < 0.02)


def patience_for(graph: Graph) -> int:
    """With unequal weights a vertex takes several conflicts to cover, which does not pay in a sparse graph."""
    return 2 if graph.equal_weights or graph.density > _DENSE else 0


def vertex_engine(graph: Graph, sparse: bool) -> Neighborhoods:
    if sparse:
        return Neighborhoods(graph, smallest_degree_last(graph), False, patience_for(graph))
    return Neighborhoods(graph, peel(graph.adjacency, graph.w), True, patience_for(graph))


def _spread_by_chance(graph: Graph) -> float:
    """The standard deviation of the degrees in a random graph of this size and density."""
    return float((graph.n * graph.density * (1 - graph.density)) ** 0.5)


def choose(graph: Graph) -> Choice:
    """The search to begin with, for a graph that the first probe did not finish."""
    density = graph.density
    by_chance = max(1.0, _spread_by_chance(graph))
    if graph.equal_weights:
        return Choice("neighborhoods", "equal weights, for which a fresh coloring is cheap")
    if (spread := graph.degrees.std() / by_chance) > 2:
        return Choice("neighborhoods", f"degrees vary {spread:.1f} times as much as by chance, so peeling pays")
    if density > 0.78:
        return Choice("neighborhoods", f"density {density:.2f}, where a fresh coloring is far tighter than tables")
    return Choice("tables", f"density {density:.2f} and even degrees, where look-ups are cheapest")


def has_few_kinds(graph: Graph) -> bool:
    """Of vertex, by weight and degree. Such a graph may be symmetric, so the dolls are worth a trial."""
    _, kinds = np.unique(np.column_stack((graph.w, graph.degrees)), axis=0, return_counts=True)
    spread = max(graph.degrees.std(), _spread_by_chance(graph))
    by_chance = min(graph.n / 2, 3 * spread * len(np.unique(graph.w)))
    return bool(graph.density < _VERY_DENSE and graph.n**2 / (kinds**2).sum() < _FEW_KINDS * by_chance)


def _mostly_the_leader(*racers: SharedSearch) -> Iterator[SharedSearch]:
    while True:
        leader, other = sorted(racers, key=lambda racer: -racer.engine.reached())
        yield from (leader, leader, leader, other)


class CliqueSearch(Portfolio):
    """A short probe, a first clique, and a search by cliques, beside which the linear bound may get a share."""

    def __init__(self, job: Job, floor: int = 0) -> None:
        super().__init__(job, floor)
        self._forced = job.options["path"]
        self._linear: LinearSearch | None = None
        if self._forced not in (None, "sparse") and job.graph.n > MAX_MATRIX:
            raise InputError(f'past {MAX_MATRIX:,} vertices the only path is "sparse"')

    def strategy(self) -> Slices:
        graph = self.plan.graph
        if graph.n == 0:
            return
        if self._forced == "sparse" or (not self._forced and is_sparse(graph)):
            yield from self._search_sparse()
            return
        neighborhoods = self.enlist(vertex_engine(graph, sparse=False))
        if (yield from self._probe(neighborhoods, FIRST_PROBE)):
            self._say(Choice("neighborhoods", "its first short probe finished the graph"))
            return
        choice = Choice(self._forced, "as asked") if self._forced else choose(graph)
        self._say(choice)
        yield from self.walk(FIRST_MOVES)
        if self._forced == "linear":
            if (rows := conflict_rows(graph, MOST_ROWS)) is None:
                raise InputError(f'the path "linear" needs conflicts that fall into at most {MOST_ROWS:,} groups')
            self._linear = LinearSearch(graph, rows, self.incumbent)
            yield from self._linear.slices(self)
        elif self._forced or graph.density < _DENSE or (rows := conflict_rows(graph, min(graph.n, MOST_ROWS))) is None:
            yield from self._by_cliques(choice, neighborhoods)
        else:
            self._linear = LinearSearch(graph, rows, self.incumbent)
            yield from self._beside(self._linear, self._by_cliques(choice, neighborhoods))

    def _beside(self, linear: LinearSearch, by_cliques: Slices) -> Slices:
        """Until either ends."""
        by_prices = linear.slices(self)
        credit = 0.5
        with closing(by_cliques):
            while True:
                credit += self._share_of(linear)
                turn = by_prices if credit >= 1 else by_cliques
                credit %= 1
                if next(turn, "done") == "done":
                    break
                yield
        if turn is by_prices:
            self._say(Choice("linear", "the conflicts fall into few groups, and it finished first"))

    def _share_of(self, linear: LinearSearch) -> float:
        """It gives way to a search by cliques that is past half of the vertices."""
        reached = max(search.engine.reached() for search in self._searches)
        return min(linear.share(), 2 * (1 - reached / self.plan.graph.n))

    def _by_cliques(self, choice: Choice, neighborhoods: SharedSearch) -> Slices:
        graph = self.plan.graph
        if self._forced == "dolls" or (not self._forced and has_few_kinds(graph)):
            leader = yield from self._try_the_dolls(neighborhoods)
            if leader is not None:
                yield from self.finish(repeat(leader))
            return
        favorite = neighborhoods
        if choice.path == "tables":
            favorite = yield from self.enlist_dolls("otclique", USUAL_ALPHA, min(fastest_l(graph), _MOST_L))
        # Looking for a hidden coloring is worth its cost only once the search has cost as much.
        if (yield from self._probe(favorite, RACE // 3 + graph.n**3 // WORD_BITS)):
            return
        turns = repeat(favorite) if self._forced else self._turns(favorite, neighborhoods)
        # The tables use a clique only in their final search.
        moves = 0 if self.plan.options["path"] == "tables" else MOST_MOVES
        yield from self.finish(turns, max(1, WORK_PER_SLICE // (_WORK_PER_MOVE * graph.n)), moves)

    def _turns(self, favorite: SharedSearch, neighborhoods: SharedSearch) -> Iterator[SharedSearch]:
        """Degrees do not show that a graph was built around a coloring, but classes far larger than by chance do."""
        graph = self.plan.graph
        if graph.goods:  # an auction's classes are its goods, and hide nothing
            return repeat(favorite)
        order = neighborhoods.engine.order
        class_of = large_classes_first(bit_matrix(graph, np.arange(graph.n)))
        classes = int(class_of.max()) + 1
        by_chance = log(graph.n) / -log(1 - min(graph.density, _ALMOST_ONE))
        if graph.n / classes < _HIDDEN_COLORING * by_chance:
            return repeat(favorite)
        self._say(Choice("neighborhoods", f"it has a coloring with only {classes} classes, so two orders race"))
        by_class = order[np.argsort(class_of[order], kind="stable")]
        rival = self.enlist(Neighborhoods(graph, by_class, True, patience_for(graph)))
        if graph.n / classes >= _LARGE_CLASSES or (graph.equal_weights and graph.density < _VERY_DENSE):
            return _mostly_the_leader(rival, neighborhoods)
        return cycle([neighborhoods] * 5 + [rival])

    def _search_sparse(self) -> Slices:
        graph = self.plan.graph
        self._say(Choice("sparse", f"{graph.n:,} vertices at density {graph.density:.2g}"))
        yield from self.finish(repeat(self.enlist(vertex_engine(graph, sparse=True))))

    def _try_the_dolls(self, neighborhoods: SharedSearch) -> Generator[None, None, SharedSearch | None]:
        """Each order gets a trial. Returns the search that came furthest in the same work, or None if one finished."""
        graph = self.plan.graph
        self._say(Choice("neighborhoods", "it did best in a trial of several searches"))
        if (yield from self._probe(neighborhoods, RACE // 2)):
            return None
        l = min(fastest_l(graph), _MOST_L_IN_A_RACE)
        racers = {}
        for name, ordering in self._orders_to_race().items():
            dolls = yield from self.enlist_dolls(ordering, 1.0, l)
            racers[dolls] = Choice("dolls", f"the order {name} did best in a trial of several searches")
            if (yield from self._probe(dolls, RACE)):
                self._say(racers[dolls])
                return None
        if (yield from self._probe(neighborhoods, RACE // 2)):  # which evens out the work
            return None
        leader = max(racers, key=lambda racer: racer.engine.reached())
        # With equal weights the dolls start well and then fall behind, so they can win only by finishing.
        if not self._forced and (graph.equal_weights or neighborhoods.engine.reached() >= leader.engine.reached()):
            return neighborhoods
        self._say(racers[leader])
        return leader

    def _orders_to_race(self) -> dict[str, Any]:
        graph = self.plan.graph
        lightest_first = break_ties_by_neighbors(graph.adjacency, graph.w, ranked(graph.w))
        orders = {"lightest first": [graph.labels[v] for v in lightest_first.tolist()], "ostergard": "ostergard"}
        return {"otclique": "otclique"} | orders if graph.equal_weights else orders

    def _probe(self, search: SharedSearch, budget: int) -> Generator[None, None, bool]:
        """Whether it finished within the budget. A forced path is not probed."""
        return (yield from self.run_for(search, 0 if self._forced else budget))

    def _say(self, choice: Choice) -> None:
        self.plan.options["path"] = choice.path
        self.plan.notes = [f"{_DESCRIPTIONS[choice.path]}: {choice.reason}"]

    def upper_bound(self) -> int:
        bound = super().upper_bound()
        return min(bound, max(self.best, self._linear.upper_bound())) if self._linear else bound

    def probe(self) -> Probe | None:
        """There is no telling how long the linear bound will take."""
        if self._linear and (self._forced or self._share_of(self._linear) > _MINOR_SHARE):
            return None
        return super().probe()

    @property
    def nodes(self) -> int:
        return super().nodes + (self._linear.nodes if self._linear else 0)

    @property
    def children(self) -> int:
        return super().children + (self._linear.nodes if self._linear else 0)


# What `auto` decides with weights on the edges: a short probe, a first clique by local search, and the search.


def edge_engine(graph: Graph, max_size: int = 0) -> EdgeNeighborhoods:
    if is_sparse(graph):  # so that a hub has few lower neighbors
        return EdgeNeighborhoods(graph, smallest_degree_last(graph), max_size)
    strength = strengths(graph)
    if strength.max(initial=0) > MAX_TOTAL // (graph.n + 1):  # peeling adds them up
        strength //= graph.n
    return EdgeNeighborhoods(graph, peel(graph.adjacency, strength), max_size)


class EdgeCliqueSearch(Portfolio):
    _local: Search
    _moves: Slices

    def strategy(self) -> Slices:
        graph = self.plan.graph
        self.plan.options["path"] = "neighborhoods"
        self.plan.notes.append(
            "neighborhoods with split-weight coloring: each edge's weight is charged to one of its ends"
        )
        if graph.m == 0:
            return
        search = self.enlist(edge_engine(graph))
        if is_sparse(graph):  # the heaviest cliques lie in the core, which is searched first
            yield from self.finish(repeat(search))
        elif not (yield from self.run_for(search, FIRST_PROBE)):
            pls = METHODS["pls"]
            options = settle(pls, {"seed": self.plan.options["seed"], "moves": _MOST_EDGE_MOVES})
            self._local = pls.start(Job(graph, options, problem="edge-clique"))
            self._moves = self._local.slices()
            yield from self.walk(_FIRST_EDGE_MOVES)
            moves_per_slice = max(1, WORK_PER_SLICE // (_WORK_PER_EDGE_MOVE * graph.n))
            yield from self.finish(repeat(search), moves_per_slice, _MOST_EDGE_MOVES)

    def walk(self, moves: int) -> Slices:
        stop = min(_MOST_EDGE_MOVES, self._local.nodes + moves)
        while self._local.nodes < stop:
            self._local.work = min(WORK_PER_SLICE, (stop - self._local.nodes) * self.plan.graph.n // 2)
            next(self._moves)
            self.incumbent.collect(self._local.tally, self._local.best_clique, self.plan.vertices)
            yield


# With a limit on the size. The local searches and the tables know of none, so the neighborhoods work alone.


class LimitedSearch(Portfolio):
    def __init__(self, job: Job, max_size: int) -> None:
        super().__init__(job)
        self._max_size = max_size

    def strategy(self) -> Slices:
        graph = self.plan.graph
        self.plan.options["path"] = "neighborhoods"
        self.plan.notes.append(f"{_DESCRIPTIONS['neighborhoods']}: with room for {self._max_size} vertices")
        engine: Neighborhoods
        if self.plan.on_edges:
            engine = edge_engine(graph, self._max_size)
        else:
            sparse = is_sparse(graph)
            order = smallest_degree_last(graph) if sparse else ranked(-graph.w, -graph.degrees)
            engine = Neighborhoods(graph, order, not sparse, patience_for(graph), self._max_size)
        yield from self.finish(repeat(self.enlist(engine)))
