"""The explorer's tabs. Each is a row of pictures, and a picture names its view, its controls and further runs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from wclique import generators, views
from wclique.auto.estimate import Estimate, estimate
from wclique.auto.solutions import Solutions
from wclique.auto.solve_all import solve_all
from wclique.graphs.graph import Graph
from wclique.search.replay import measure_savings
from wclique.search.result import Result
from wclique.search.solve import solve
from wclique.views.families import presenter_of
from wclique.views.search.alpha_cutoff import ALPHAS
from wclique.views.search.reasons import Reasons
from wclique.views.search.tables import most_telling_block
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.traces import tree_of
from wclique.widgets.explorer.runs import Further, setting_of
from wclique.widgets.toolkit.method_picker import spelled

LABELS = {"ordering": "Order", "tables": "Tables", "pruning": "Pruning", "alpha": "α cutoff", "tree": "Tree"}
PICTURES = {
    "ordering": {"classes": "Classes", "vertex": "One vertex", "matrix": "Matrix"},
    "tables": {"block": "Block", "entry": "Entry", "bound": "Bound", "map": "Map"},
    "pruning": {"pruned": "Prunes", "staircase": "Staircase", "cost": "Cost"},
    "alpha": {"curve": "Curve", "searches": "Two searches"},
    "tree": {
        "whole": "Whole search",
        "prune": "A prune",
        "depth": "Depth",
        "n": "Growth with n",
        "density": "Growth with density",
        "optima": "Optima",
    },
}
# OTClique from start to end, as the caption, the tab and the picture of each slide.
WALKTHROUGH = (
    ("Color the vertices", "ordering", "classes"),
    ("Why a vertex has its class", "ordering", "vertex"),
    ("Pack the classes into blocks", "ordering", "matrix"),
    ("Fill a table for each block", "tables", "block"),
    ("How an entry is filled", "tables", "entry"),
    ("Add up look-ups for a bound", "tables", "bound"),
    ("Prune with the bound", "tree", "prune"),
    ("Compute c[i] for growing subgraphs", "pruning", "staircase"),
    ("Prune with c[i] too", "pruning", "pruned"),
    ("Stop computing c[i] at the cutoff", "alpha", "curve"),
    ("The whole search", "tree", "whole"),
)
_LARGEST_RANDOM = 1000  # vertices, in the graphs that show growth with density
_LONGEST_TRIAL = 10  # seconds for one point of a growth curve
_SECONDS_WHILE_PAINTING = 0.01  # for measuring; the rest is done once the picture is up
_MOST_OPTIMA = 1000
_FIRST_EVENTS = 300  # among which a prune is chosen; later ones are deep in a tree too wide to show


class Slider(NamedTuple):
    value: int
    low: int
    high: int


class Measurement(NamedTuple):
    """Work whose results are remembered on the main run."""

    share_done: Callable[[], float]
    go_on: Callable[[float], object]  # for so many seconds


@dataclass
class Showing:
    """How to draw a picture from the main run and from further ones, which are kept under their keys."""

    code: str
    draw: Callable[[list[Any]], Picture]
    runs: Mapping[str, Callable[[], Further]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    measurement: Measurement | None = None
    controls: dict[str, Slider | None] = field(default_factory=dict)  # those that have an effect; None for no slider

    def share_done(self, more: list[Further]) -> float:
        if self.measurement:
            return self.measurement.share_done()
        return len(more) / len(self.runs) if self.runs else 1


@dataclass(frozen=True)
class Subject:
    """The main run, how it was asked for, and what the user has chosen in it."""

    graph: Graph
    arguments: dict[str, Any]
    result: Result
    chosen: dict[str, Any]  # by the name of a control, or of a view's argument
    pinned: Result | None  # if it can be drawn with the main run
    before: int  # the nodes of the last setting on this graph, or 0

    def view(self, name: str, *arguments: Any, **options: Any) -> Showing:
        """A view of the main run. Options of None are left to the view."""
        options = {key: value for key, value in options.items() if value is not None}
        spelling = ", ".join(filter(None, ["result", *map(repr, arguments), spelled(options)]))
        return Showing(f"views.{name}({spelling})", lambda _: getattr(views, name)(self.result, *arguments, **options))

    def slider(self, name: str, usual: int, low: int, high: int) -> Slider:
        return Slider(min(self.chosen.get(name, usual), high), low, high)

    @property
    def arguments_for_other_graphs(self) -> dict[str, Any]:
        """A list of this graph's vertices is no order for another."""
        return {name: value for name, value in self.arguments.items() if not isinstance(value, list | tuple)}

    def rerun(self, **changes: Any) -> Callable[[], Result]:
        """A further run, not yet started."""
        return lambda: solve(self.graph, **self.arguments | changes)

    def estimate_on(self, make_graph: Callable[[], Graph], budget: float) -> Callable[[], Estimate]:
        """Which is a measurement if the graph is small enough."""
        return lambda: estimate(make_graph(), budget=budget, **self.arguments_for_other_graphs)

    def patience(self, factor: int) -> float:
        """A time limit for a further run. Whoever stopped the main one does not want to wait that long again."""
        return max(1.0, factor * self.result.seconds) if self.result.stopped == "finished" else 1.0


def has_pictures(tab: str, result: Result) -> bool:
    """Otherwise one picture stands in for the whole row."""
    return result.trace is not None and not presenter_of(result).lacks(tab)


def showing(tab: str, picture: str, subject: Subject) -> Showing:
    result = subject.result
    if result.trace is None:
        return _answer(subject)
    presenter = presenter_of(result)
    if tab in presenter.views_of_a_node:
        node = subject.slider("node", 0, 0, max(0, len(presenter.bound_nodes()) - 1))
        draw = partial(presenter.stand_in, tab, node.value, None)
        return Showing(f"views.node_bound(result, {node.value})", lambda _: draw(), controls={"node": node})
    if presenter.lacks(tab):
        return subject.view("alpha_cutoff" if tab == "alpha" else tab)
    show = {"ordering": _ordering, "tables": _tables, "pruning": _pruning, "alpha": _alpha, "tree": _tree}[tab]
    return show(subject, picture)


def _answer(subject: Subject) -> Showing:
    return Showing("views.graph(graph, result.vertices)", lambda _: views.graph(subject.graph, subject.result.vertices))


def _ordering(subject: Subject, picture: str) -> Showing:
    result = subject.result
    if picture == "vertex":
        reasons = Reasons(result.plan)
        colored = subject.slider("colored", reasons.turn_of[reasons.most_telling()], 0, result.plan.graph.n)
        return replace(subject.view("ordering", colored=colored.value), controls={"colored": colored})
    if picture == "matrix" or "ordering" not in result.plan.options:
        return subject.view("ordering", picture=picture)
    if (other := subject.chosen.get("beside", "nothing")) == "nothing":
        return replace(subject.view("ordering"), controls={"beside": None})
    call = spelled(subject.arguments | {"ordering": other, "node_limit": 0})
    code = f"views.ordering(result, wclique.solve(graph, {call}))"
    runs = {f"beside {other} {subject.arguments}": subject.rerun(ordering=other, node_limit=0)}
    return Showing(code, lambda more: views.ordering(result, *more), runs, controls={"beside": None})


def _tables(subject: Subject, picture: str) -> Showing:
    plan = presenter_of(subject.result).table_plan
    if picture == "bound" or plan is None or plan.tables is None:
        return subject.view("tables", picture=picture)
    block = subject.slider("block", subject.chosen.get("block") or most_telling_block(plan), 1, len(plan.blocks))
    options = {"block": block.value, "entry": subject.chosen.get("entry")}
    controls: dict[str, Slider | None] = {"block": block}
    if picture == "block":
        size = 2 ** len(plan.blocks[block.value - 1])
        controls["filled"] = subject.slider("filled", size, 0, size)
        options["filled"] = subject.chosen.get("filled")
    return replace(subject.view("tables", picture=picture, **options), controls=controls)


def _pruning(subject: Subject, picture: str) -> Showing:
    result = subject.result
    shown = subject.view("pruning", picture=picture)
    if (
        picture == "cost"
        and presenter_of(result).has_fixed_order
        and result.stopped == "finished"
        and len(result.c) > 1
    ):
        trace = tree_of(result)
        shown.draw = lambda _: views.pruning(result, picture=picture, seconds=_SECONDS_WHILE_PAINTING)
        shown.measurement = Measurement(
            lambda: len(trace.savings) / len(trace.step_ends), partial(measure_savings, trace)
        )
    return shown


def _alpha(subject: Subject, picture: str) -> Showing:
    result = subject.result
    rest = {name: value for name, value in subject.arguments.items() if name != "alpha"}
    limits: dict[str, Any] = {"time_limit": subject.patience(5)}
    if result.stopped != "finished":  # the other values would not finish either, so they run just as far
        limits = {"node_limit": result.search_nodes, "time_limit": max(1.0, 2 * result.seconds)}

    def run(alpha: float, **tracing: Any) -> Result:
        further = subject.rerun(alpha=alpha, **limits, **tracing)()
        presenter_of(further).forget_tables()
        return further

    shown = subject.view("alpha_cutoff", picture=picture)
    shown.draw = partial(views.alpha_cutoff, result, seconds=0, picture=picture)
    if picture == "searches":
        shown.runs = {f"uncut {limits.get('node_limit')} {rest}": partial(run, 1.0, trace=True, max_events=0)}
    elif result.stopped == "finished":
        shown.runs = {f"alpha {alpha} {rest}": partial(run, alpha) for alpha in ALPHAS}
    return shown


def _tree(subject: Subject, picture: str) -> Showing:
    others = {"prune": _prune, "n": _growth_with_n, "density": _growth_with_density, "optima": _optima}
    if picture in others:
        return others[picture](subject)
    if picture == "depth":
        return subject.view("search_profile")
    result = subject.result
    nodes = subject.chosen.get("nodes")
    if (pinned := subject.pinned) and not nodes:
        names = [f"pinned: {setting_of(pinned)}", f"now: {setting_of(result)}"]
        code = f"views.comparison(pinned, result, names={names})"
        return Showing(code, lambda _: views.comparison(pinned, result, names=names))
    against = subject.before if not nodes and result.stopped == "finished" else 0
    shown = subject.view(
        "search_tree", nodes=nodes, collapse=subject.chosen.get("collapse") or None, against=against or None
    )
    return replace(shown, controls={"collapse": None})


def _prune(subject: Subject) -> Showing:
    """It opens at a child that the bound prunes although it has many candidates."""
    events = tree_of(subject.result).events[:_FIRST_EVENTS]

    def interest(number: int) -> tuple[bool, bool, int]:
        event = events[number]
        return event.kind == "reject", len(event.clique) > 1, len(event.candidates)

    event = subject.slider("event", max(range(len(events)), key=interest, default=0), 0, max(0, len(events) - 1))
    return replace(subject.view("step", event.value), controls={"event": event})


def _optima(subject: Subject) -> Showing:
    result = subject.result
    answer = _answer(subject)
    if result.problem == "edge-clique" or not result.optimal:
        answer.notes.append("the optima are listed for weights on the vertices, once the search has finished")
        return answer
    number = subject.chosen.get("optimum", 1)

    def draw(more: list[Solutions]) -> Picture:
        if not more or not more[0]:
            return answer.draw([])
        optima = more[0]
        shown.controls = {"optimum": subject.slider("optimum", 1, 1, len(optima))}
        place = min(number, len(optima))
        title = f"Optimum {place:,} of {'' if optima.complete else 'at least '}{len(optima):,}"
        if optima.complete and len(optima) == 1:
            title = "The only optimum"
        vertices, weight = optima[place - 1]
        if weight != result.weight:  # the listing ran out of time before it found an optimum
            return answer.draw([])
        return views.graph(subject.graph, vertices, title=f"{title}: {len(vertices):,} marked, of weight {weight}")

    call: dict[str, Any] = {"problem": result.problem, "max_solutions": _MOST_OPTIMA}
    listing = partial(solve_all, subject.graph, time_limit=subject.patience(20), **call)
    code = f"views.graph(graph, wclique.solve_all(graph, {spelled(call)})[{number - 1}].vertices)"
    shown = Showing(code, draw, {f"optima {result.problem}": listing})
    return shown


def _growth_with_n(subject: Subject) -> Showing:
    graph = subject.graph
    call = spelled(subject.arguments_for_other_graphs)
    sizes = np.unique(np.linspace(0, graph.n, 11).astype(int)[1:]).tolist()
    budget = min(_LONGEST_TRIAL, round(subject.patience(5), 1))

    def first_vertices(n: int) -> Graph:
        return graph.subgraph(graph.labels[:n])

    code = f"views.growth(wclique.estimate(graph.subgraph(graph.labels[:n]), {call}) for n in {sizes})"
    runs = {
        f"n {n} {call} {subject.result.stopped}": subject.estimate_on(partial(first_vertices, n), budget) for n in sizes
    }
    return Showing(code, lambda more: views.growth(more or [subject.result]), runs)


def _growth_with_density(subject: Subject) -> Showing:
    call = spelled(subject.arguments_for_other_graphs)
    n = min(subject.graph.n, _LARGEST_RANDOM)
    weights = (1, 1) if subject.graph.equal_weights else (1, 10)
    source = f"wclique.generators.random({n}, k / 10, weights={weights})"
    code = f'views.growth((wclique.estimate({source}, {call}) for k in range(1, 10)), by="density")'
    runs = {
        f"density {k} {call}": subject.estimate_on(partial(generators.random, n, k / 10, weights=weights), budget=1)
        for k in range(1, 10)
    }
    return Showing(code, lambda more: views.growth(more or [subject.result], by="density"), runs)
