"""The main claims of the five sources, with the figures that they print, and the tests that we put them to."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from wclique import colorings
from wclique.experiments.instances import Instance, generated
from wclique.experiments.rows import FINISHED
from wclique.experiments.summary import UNKNOWN, Estimate, floored, mean_of, ratio_of
from wclique.graphs.graph import Graph
from wclique.search.method import BALAS_XUE, COMPARISON, IMPROVEMENTS, OSTERGARD, THESIS
from wclique.search.solve import solve

HOLDS = "holds"
FAILS = "does not hold"
UNDECIDED = "undecided"
CLOSE = 1.5  # a published count or share is met within this factor
Sweeper = Callable[[list[Instance], list[dict[str, Any]]], Any]
_UNIT: dict[str, Any] = {"weights": (1, 1)}
_ON_EDGES: dict[str, Any] = {"edge_weights": (1, 10)}


def verdict_on(ours: Estimate, expected: tuple[float, float]) -> str:
    low, high = expected
    if low <= ours.low and ours.high <= high and 1 not in (ours.low, ours.high):  # a tie is no win
        return HOLDS
    return FAILS if ours.high <= low or ours.low >= high else UNDECIDED


@dataclass(frozen=True)
class Graphs:
    """A generator's settings in the paper, and what a class changes to make them quick."""

    paper: dict[str, Any]
    in_class: dict[str, Any] = field(default_factory=dict)
    generator: str = "random"

    def made(self, paper_size: bool, seeds: range) -> list[Instance]:
        return generated(self.generator, seeds=seeds, **self._settings(paper_size))

    def label(self, paper_size: bool) -> str:
        shown = {name: value for name, value in self._settings(paper_size).items() if "weights" not in name}
        if self.generator in ("hamming", "johnson"):
            return self.generator + "-".join(map(str, shown.values()))
        spelled = {name: np.format_float_positional(value, trim="-") for name, value in shown.items()}
        return ", ".join(f"{'d' if name == 'density' else name} = {text}" for name, text in spelled.items())

    def _settings(self, paper_size: bool) -> dict[str, Any]:
        return self.paper if paper_size else self.paper | self.in_class


@dataclass(frozen=True)
class Case:
    """`published` is None where the source states a direction without a figure."""

    what: str
    graphs: Graphs
    published: float | None

    def measure(self, instances: list[Instance], sweep: Sweeper) -> Estimate:
        raise NotImplementedError

    @property
    def expected(self) -> tuple[float, float]:
        """Where our figure must lie for the claim to hold: on the published side of 1."""
        return (0, 1) if self.published is not None and self.published < 1 else (1, float("inf"))


@dataclass(frozen=True)
class Race(Case):
    """The cost of one setting over that of another, on the same graphs."""

    top: dict[str, Any]
    bottom: dict[str, Any]
    column: str = "seconds"

    def measure(self, instances: list[Instance], sweep: Sweeper) -> Estimate:
        runs = sweep(instances, [self.top, self.bottom])
        if (runs.status == "failed").any():
            return UNKNOWN
        costs = [(floored(self.column, run[self.column]), run.status in FINISHED) for _, run in runs.iterrows()]
        return ratio_of(costs[::2], costs[1::2])


@dataclass(frozen=True)
class Quotient(Case):
    """The ratio of two numbers that a function computes from each graph."""

    function: Callable[[Graph], tuple[float, float]]

    def measure(self, instances: list[Instance], sweep: Sweeper) -> Estimate:
        pairs = [self.function(each.make()) for each in instances]
        return ratio_of([(top, True) for top, _ in pairs], [(bottom, True) for _, bottom in pairs])


@dataclass(frozen=True)
class _Amount(Case):
    """A mean that should be close to the published one."""

    @property
    def expected(self) -> tuple[float, float]:
        assert self.published
        return self.published / CLOSE, self.published * CLOSE


@dataclass(frozen=True)
class Count(_Amount):
    """A setting's nodes, in millions."""

    setting: dict[str, Any]

    def measure(self, instances: list[Instance], sweep: Sweeper) -> Estimate:
        runs = sweep(instances, [self.setting])
        return mean_of((runs.search_nodes / 1e6).tolist()) if runs.status.isin(FINISHED).all() else UNKNOWN


@dataclass(frozen=True)
class Share(_Amount):
    function: Callable[[Graph], float]

    def measure(self, instances: list[Instance], sweep: Sweeper) -> Estimate:
        return mean_of([self.function(each.make()) for each in instances])


@dataclass(frozen=True)
class Claim:
    """`scale` says what the figures are. `seeds` is the number of graphs in class; the papers' size has ten."""

    name: str
    statement: str
    source: str
    scale: str
    cases: tuple[Case, ...]
    problem: str = "clique"
    seeds: int = 10
    class_limit: float = 5  # seconds for a run


# The main claims of the five sources, each with the figures that they print. No verdict is written here.


def _random(n: int, density: float, n_in_class: int | None = None, **more: Any) -> Graphs:
    return Graphs({"n": n, "density": density, **more}, {"n": n_in_class or n})


def _use(method: str, **options: Any) -> dict[str, Any]:
    return {"method": method, **options}


def _kumlander_with(changes: int) -> dict[str, Any]:
    """The paper's changes in its order: its new ordering comes with c[] per vertex, then the cap, then tables."""
    switches = {"new_order": 1, "c_per_vertex": 1, "class_cap": 2, "tables": 3}
    return _use("kumlander-improved", **{name: changes >= first for name, first in switches.items()})


def _last_tenth(graph: Graph) -> float:
    trace = solve(graph, method="otclique", l=20, alpha=1, trace=True, max_events=0, progress=False).trace
    assert trace
    spent = trace.per_step("nodes")
    return float(100 * spent[-(graph.n // 10) :].sum() / spent.sum())


def _root_bounds(graph: Graph) -> tuple[float, float]:
    return float(colorings.wich(graph).value), float(colorings.wfcp(graph).value)


_OSTERGARD = _use("ostergard")
_OK = _use("ostergard-kumlander")
_KUMLANDER = _use("kumlander")
_INTEGER = _use("balas-xue", bound="integer")
_FRACTIONAL = _use("balas-xue", bound="fractional")
_ONCE = _use("vcolor-bt-u")
_ANEW = _use("tomita-seki")
_L25 = _use("otclique", l=25)
_MIP = _use("mip")
_RGE = _use("rge", l_r=1024)
_BGE = _use("bge", l_b=10)
_CLARKSON = _use("clarkson")
_MEDIUM = _random(500, 0.6, 250)
_DENSE = _random(200, 0.8, 120)
_MACHINES = 10  # Östergård's estimate of how much faster his computer was than Balas and Xue's


def _alpha(alpha: float) -> dict[str, Any]:
    return _use("otclique", l=16, alpha=alpha)


def _moves(method: str, neighborhood: str, moves: int) -> dict[str, Any]:
    return _use(method, neighborhood=neighborhood, moves=moves)


_CLAIMS = [
    Claim(
        "ostergard",
        "Östergård beats Balas and Xue's integer bound, except on small dense graphs",
        f"{OSTERGARD}, Table 1",
        "time of the integer bound over that of ostergard",
        tuple(
            Race("", graphs, theirs / _MACHINES / his, _INTEGER, _OSTERGARD)
            for graphs, theirs, his in [
                (_random(1000, 0.1), 13.25, 0.27),
                (_random(300, 0.5), 48.73, 0.50),
                (_random(300, 0.7, 150), 2590.35, 50.67),
                (_random(100, 0.9), 1.84, 2.68),
            ]
        ),
        seeds=6,
    ),
    Claim(
        "ordering",
        "The order alone decides whether Östergård beats Kumlander",
        f"{IMPROVEMENTS}, Table I",
        "time of the first over that of the second",
        (
            Race("Ö-K / Östergård", _MEDIUM, 59.29 / 5.69, _OK, _OSTERGARD),
            Race("Ö-K / Östergård", _DENSE, 52.55 / 4.74, _OK, _OSTERGARD),
            Race("Ö-K / Kumlander", _MEDIUM, 59.29 / 14.1, _OK, _KUMLANDER),
            Race("Östergård / Kumlander", _MEDIUM, 5.69 / 14.1, _OSTERGARD, _KUMLANDER),
        ),
    ),
    Claim(
        "improvements",
        "Each of three changes improves Kumlander's algorithm",
        f"{IMPROVEMENTS}, section III and Tables II and III",
        "cost before the change over cost after it",
        (
            Race("new order: time", _MEDIUM, 14.1 / 9.77, _kumlander_with(0), _kumlander_with(1)),
            Race("new order: time", _DENSE, 5.87 / 3.81, _kumlander_with(0), _kumlander_with(1)),
            # At density 0.6 the classes of a small graph never reach the cap, so these two are at others.
            Race("cap: children", _random(1000, 0.4, 500), None, _kumlander_with(1), _kumlander_with(2), "children"),
            Race("cap: children", _random(300, 0.7, 150), None, _kumlander_with(1), _kumlander_with(2), "children"),
            Race("tables: time", _MEDIUM, None, _kumlander_with(2), _kumlander_with(3)),
            Race("cap and tables: time", _MEDIUM, 9.77 / 2.68, _kumlander_with(1), _kumlander_with(3)),
            Race("cap and tables: time", _DENSE, 3.81 / 0.94, _kumlander_with(1), _kumlander_with(3)),
        ),
    ),
    Claim(
        "recoloring",
        "Recoloring wins on random graphs, bar the sparsest; coloring once on structured ones",
        f"{COMPARISON}, Tables 1 and 2",
        "time of coloring once over that of recoloring",
        (
            Race("", _random(1300, 0.1, **_UNIT), 0.8 / 1.0, _ONCE, _ANEW),
            Race("", _random(300, 0.5, **_UNIT), 3.3 / 2.3, _ONCE, _ANEW),
            Race("", _random(100, 0.8, **_UNIT), 40.9 / 16.2, _ONCE, _ANEW),
            Race("", _random(80, 0.9, **_UNIT), 200.6 / 102.1, _ONCE, _ANEW),
            Race("", Graphs({"length": 8, "distance": 4}, {}, "hamming"), 39.9 / 7848.3, _ONCE, _ANEW),
            Race("", Graphs({"length": 16, "ones": 2, "distance": 4}, {}, "johnson"), 7.0 / 20.9, _ONCE, _ANEW),
        ),
        seeds=30,
    ),
    Claim(
        "nodes",
        "OTClique at l = 25 needs about the published number of nodes",
        f"{THESIS}, Table 2.7",
        "millions of nodes",
        (Count("", _random(300, 0.7), 2.166003, _L25), Count("", _random(200, 0.8), 1.3250981, _L25)),
    ),
    Claim(
        "last-tenth",
        "The last tenth of c[ ] takes a third to four fifths of the nodes",
        f"{THESIS}, Tables 2.1 to 2.3",
        "percent of all nodes, at α = 1",
        (
            Share("", _random(200, 0.9, 130), 81.89, _last_tenth),
            Share("", _random(1000, 0.5, 400), 45.49, _last_tenth),
            Share("", _random(8000, 0.1, 3000), 33.18, _last_tenth),
        ),
        seeds=20,
    ),
    Claim(
        "alpha",
        "α = 0.8 needs fewer nodes than computing all of c[ ], or none",
        f"{THESIS}, section 2.3.4",
        "nodes at this α over nodes at α = 0.8",
        tuple(
            Race(f"α = {alpha}", graphs, None, _alpha(alpha), _alpha(0.8), "search_nodes")
            for graphs in (_random(200, 0.9, 120), _random(1000, 0.5, 300), _random(8000, 0.1, 1000))
            for alpha in (1, 0)
        ),
        seeds=30,
    ),
    Claim(
        "block-size",
        "l = 25, the thesis's choice up to 1,500 vertices, is a better one than l = 20",
        f"{THESIS}, section 2.4",
        "time at l = 20 over time at l = 25, tables included",
        tuple(
            Race("", graphs, None, _use("otclique", l=20), _L25)
            for graphs in (_random(500, 0.7, 300), _random(200, 0.9, 150))
        ),
        seeds=5,
    ),
    Claim(
        "integer-programs",
        "An integer program beats OTClique on the densest graphs and on auctions",
        f"{THESIS}, Tables 2.4 and 2.12",
        "time of the integer program over that of OTClique at l = 25",
        (
            Race("", _random(200, 0.8, 70), 24.97 / 0.45, _MIP, _L25),
            Race("", _random(150, 0.95), 0.27 / 2.06, _MIP, _L25),
            Race("", _random(150, 0.98), 0.01 / 0.43, _MIP, _L25),
            # Our auctions stand in for CATS's paths-100-200, with as many bids and about its density.
            Race("auction", Graphs({"bids": 200, "goods": 40}, {}, "auction"), 0.01 / 2.41, _MIP, _L25),
        ),
        seeds=4,
        class_limit=2,
    ),
    Claim(
        "fractional",
        "Fractional colorings give tighter bounds and smaller trees than integer ones",
        f"{BALAS_XUE}, Tables 2 and 4",
        "the integer coloring's figure over the fractional one's",
        (
            Quotient("bound", _random(100, 0.5), 106.0 / 92.5, _root_bounds),
            Quotient("bound", _random(200, 0.8), 347.5 / 306.5, _root_bounds),
            Race("children", _random(200, 0.5), 1726 / 1254, _INTEGER, _FRACTIONAL, "children"),
            Race("children", _random(100, 0.8), 387 / 146, _INTEGER, _FRACTIONAL, "children"),
        ),
    ),
    Claim(
        "ewclique",
        "EWCLIQUE beats the integer programs for edge weights",
        f"{THESIS}, Table 3.2",
        "time of the integer program over that of ewclique",
        tuple(
            Race(formulation, graphs, ratio, _use("mip", formulation=formulation), _use("ewclique"))
            for formulation, graphs, ratio in [
                ("MIP", _random(140, 0.5, 24, **_ON_EDGES), 21.28 / 0.02),
                ("IP", _random(140, 0.5, 24, **_ON_EDGES), 556.29 / 0.02),
                ("MIP", _random(70, 0.9, 24, **_ON_EDGES), 3.80 / 0.62),
            ]
        ),
        "edge-clique",
        seeds=4,
        class_limit=1,
    ),
    Claim(
        "covers",
        "RGE and BGE find lighter covers than the classical approximations",
        f"{THESIS}, Table 4.2",
        "weight of the classical cover, cleaned up, over that of RGE (l_r = 1024) or BGE (l_b = 10)",
        (
            Race("Clarkson / BGE", _random(500, 0.1), 2377.7 / 2367.9, _CLARKSON, _BGE, "weight"),
            Race("Clarkson / BGE", _random(500, 0.5), 2624.5 / 2610.8, _CLARKSON, _BGE, "weight"),
            Race("Clarkson / RGE", _random(500, 0.5), 2624.5 / 2617.3, _CLARKSON, _RGE, "weight"),
            Race("Bar-Yehuda-Even / RGE", _random(500, 0.5), 2633.5 / 2617.3, _use("bar-yehuda-even"), _RGE, "weight"),
            Race("Pitt / RGE", _random(500, 0.5), 2640.7 / 2617.3, _use("pitt"), _RGE, "weight"),
        ),
        "cover",
    ),
    Claim(
        "neighborhoods",
        "Structure M is faster on dense graphs and L on sparse ones, where it beats hashing",
        f"{THESIS}, Tables 5.2 and 5.5",
        "time of the first over that of the second",
        # Random graphs of the size and density of brock200_1, c-fat500-2 and higgs-reply. There the time is that to
        # the best clique, and L's on c-fat500-2 is given as under 0.01 s; here it is that of a fixed number of moves.
        tuple(
            Race(what, graphs, ratio, _moves(method, top, moves), _moves(method, bottom, moves))
            for what, graphs, ratio, method, top, bottom, moves in [
                ("L / M", _random(200, 0.745, **_ON_EDGES), 1.99 / 0.42, "mnts", "list", "matrix", 50_000),
                ("L / M", _random(500, 0.073, **_ON_EDGES), 0.01 / 0.05, "mnts", "list", "matrix", 50_000),
                ("hash / L", _random(38_683, 0.00004, **_ON_EDGES), 1.46 / 0.13, "pls", "hash", "list", 10_000),
            ]
        ),
        "edge-clique",
        seeds=5,
    ),
]
CLAIMS = {claim.name: claim for claim in _CLAIMS}
