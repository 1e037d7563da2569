"""The explorer's tabs: each has its own controls, may need further runs, and names a view."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from wclique import generators, views
from wclique.auto.estimate import Estimate, estimate
from wclique.auto.solutions import Solutions
from wclique.auto.solve_all import solve_all
from wclique.errors import InputError, quoted
from wclique.graphs.graph import Graph
from wclique.search.registry import ORDERINGS
from wclique.search.replay import measure_savings, nodes_of_step
from wclique.search.result import Result
from wclique.search.solve import solve
from wclique.views.families import presenter_of
from wclique.views.families.plain import PlainPresenter
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.traces import tree_of
from wclique.widgets.explorer.headline import Headline
from wclique.widgets.toolkit import controls
from wclique.widgets.toolkit.method_picker import spelled

LABELS = {"tree": "Tree", "ordering": "Order", "tables": "Tables", "pruning": "Pruning", "alpha": "α cutoff"}
Further = Result | Estimate | Solutions
_LARGEST_RANDOM = 1000  # vertices, in the graphs that show growth with density
_LONGEST_TRIAL = 10  # seconds for one point of a growth curve
_QUICK_REPLAY = 20_000  # nodes, which are searched again before anyone could read that they are
_SECONDS_WHILE_PAINTING = 0.01  # for measuring; the rest is done once the picture is up
WHOLE = "whole search"
ONE_STEP = "step i"
OPTIMA = "every optimum"
_FINAL = "final search"
_SHOWS = (WHOLE, ONE_STEP, _FINAL, "depth and time", "growth with n", "growth with density", OPTIMA)
_MOST_OPTIMA = 1000
# From the middle out, so that a half-measured curve already has its shape.
_ALPHAS = [step / 20 for step in (20, 16, 0, 12, 8, 4, 18, 14, 10, 6, 2, 19, 17, 15, 13, 11, 9, 7, 5, 3, 1)]


class Measurement(NamedTuple):
    """Work whose results are remembered on the main run."""

    share_done: Callable[[], float]
    go_on: Callable[[float], object]  # for so many seconds


@dataclass
class Showing:
    """How to draw a tab from the main run and from further ones, which are kept under their keys."""

    code: str
    draw: Callable[[list[Any]], Picture]
    runs: Mapping[str, Callable[[], Further]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    measurement: Measurement | None = None
    meanwhile: str = ""  # what to say while a slow picture is drawn

    def share_done(self, more: list[Further]) -> float:
        if self.measurement:
            return self.measurement.share_done()
        return len(more) / len(self.runs) if self.runs else 1


def new_controls() -> dict[str, Any]:
    return {
        "beside": controls.menu("beside", ["nothing", *ORDERINGS], "nothing", 190),
        "color slowly": controls.switch("a vertex at a time"),
        "colored": controls.slider("colored", 1, 0, 1, width=260),
        "block": controls.text("block", "any", 100),
        "entry": controls.text("entry", "bits, as 101", 160),
        "candidates": controls.text("candidates", "indices, as 2 3 5", 220),
        "fill slowly": controls.switch("entry by entry"),
        "filled": controls.slider("filled", 1, 1, 1, width=260),
        "step": controls.slider("step i", 1, 1, 100, width=220),
        "open": controls.button("Open this step's tree"),
        "show": controls.menu("show", _SHOWS, _SHOWS[0], 200),
        "node": controls.slider("node", 0, 0, 200, width=260),
        "optimum": controls.slider("optimum", 1, 1, 1, width=260),
        "collapse": controls.switch("fold failed subtrees"),
    }


def values_of(tab_controls: dict[str, Any]) -> dict[str, Any]:
    return {name: getattr(control, "value", None) for name, control in tab_controls.items()}


def controls_of(tab: str, result: Result | None, values: dict[str, Any], merged: bool) -> list[str]:
    """Those that have an effect now."""
    presenter = presenter_of(result) if result else PlainPresenter
    show = values["show"]
    idle = {"beside" if values["color slowly"] else "colored"}
    if not values["fill slowly"]:
        idle.add("filled")
    if tab == "tree" and show != ONE_STEP:
        idle.add("step")
    if show not in (WHOLE, ONE_STEP, _FINAL) or (show == WHOLE and merged):
        idle.add("collapse")
    names = [name for name in presenter.tabs[tab] if name not in idle]
    return [*names, "optimum"] if tab == "tree" and show == OPTIMA else names


def fit_to_optima(tab_controls: dict[str, Any], more: list[Further]) -> None:
    for further in more:
        if isinstance(further, Solutions):
            tab_controls["optimum"].max = max(1, len(further))
            tab_controls["optimum"].disabled = len(further) < 2


def fit_controls(tab: str, tab_controls: dict[str, Any], result: Result) -> None:
    """Give the sliders the ranges of this run."""
    step = tab_controls["step"]
    last_step = max(1, len(result.c) - 1)
    step.max = max(step.max, last_step) if result.stopped == "running" else last_step
    tab_controls["colored"].max = max(1, result.plan.graph.n)
    if tab == "tables" and (blocks := presenter_of(result).blocks):
        block = _block_to_fill(result, _table_choices(values_of(tab_controls)))
        tab_controls["filled"].max = 2 ** len(blocks[min(block, len(blocks)) - 1])


@dataclass(frozen=True)
class Subject:
    """What the tabs show: the main run, how it was asked for, and the values of the tabs' controls."""

    graph: Graph
    arguments: dict[str, Any]
    result: Result
    values: dict[str, Any]
    zoom: range | None  # the nodes that the user has opened
    pinned: Result | None  # if it can be drawn with the main run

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


def showing(tab: str, subject: Subject) -> Showing:
    result = subject.result
    if result.trace is None:
        return Showing("views.graph(graph, result.vertices)", lambda _: views.graph(subject.graph, result.vertices))
    presenter = presenter_of(result)
    if "node" in presenter.tabs[tab]:
        node = subject.values["node"]
        return Showing(f"views.{presenter.bound_view}(result, {node})", lambda _: presenter.stand_in(tab, node))
    show = {"ordering": _ordering, "tables": _tables, "pruning": _pruning, "alpha": _alpha, "tree": _tree}[tab]
    return show(subject)


def _ordering(subject: Subject) -> Showing:
    result = subject.result
    other = subject.values["beside"]
    if subject.values["color slowly"]:
        colored = min(subject.values["colored"], result.plan.graph.n)
        return Showing(f"views.ordering(result, colored={colored})", lambda _: views.ordering(result, colored=colored))
    if other == "nothing" or "ordering" not in result.plan.options:
        return Showing("views.ordering(result)", lambda _: views.ordering(result))
    code = f"views.ordering(result, wclique.solve(graph, {spelled(subject.arguments | {'ordering': other})}))"
    runs = {f"beside {other} {subject.arguments}": subject.rerun(ordering=other, node_limit=0)}
    return Showing(code, lambda more: views.ordering(result, more[0] if more else None), runs)


def _tables(subject: Subject) -> Showing:
    chosen = _table_choices(subject.values)
    if subject.values["fill slowly"] and presenter_of(subject.result).blocks:
        chosen |= {"block": _block_to_fill(subject.result, chosen), "filled": subject.values["filled"]}
    code = f"views.tables(result, {spelled(chosen)})" if chosen else "views.tables(result)"
    return Showing(code, lambda _: views.tables(subject.result, **chosen))


def _block_to_fill(result: Result, chosen: dict[str, Any]) -> int:
    """The chosen one, or else the largest."""
    sizes = [len(block) for block in presenter_of(result).blocks]
    return chosen.get("block", sizes.index(max(sizes)) + 1)


def _pruning(subject: Subject) -> Showing:
    result = subject.result
    step = subject.values["step"]
    if not 1 < step < len(result.c):
        step = None
    shown = Showing(
        f"views.pruning(result, step={step})",
        lambda _: views.pruning(result, step=step, seconds=_SECONDS_WHILE_PAINTING),
    )
    presenter = presenter_of(result)
    if presenter.has_fixed_order and result.stopped == "finished" and len(result.c) > 1:
        trace = tree_of(result)
        shown.measurement = Measurement(
            lambda: len(trace.savings) / len(trace.step_ends), partial(measure_savings, trace)
        )
    return shown


def _alpha(subject: Subject) -> Showing:
    result = subject.result
    if "alpha" not in subject.arguments:
        return Showing("views.alpha_cutoff(result, [])", lambda _: views.alpha_cutoff(result, seconds=0))
    rest = {name: value for name, value in subject.arguments.items() if name != "alpha"}
    limits: dict[str, Any] = {"time_limit": subject.patience(5)}
    runs: dict[str, Callable[[], Result]] = {}
    if result.stopped == "finished":
        curve = f"[wclique.solve(graph, {spelled(rest)}, alpha=k / 20) for k in range(21)]"
        runs = {f"alpha {alpha} {rest}": subject.rerun(alpha=alpha, **limits) for alpha in _ALPHAS}
        uncut_key = f"alpha {1.0} {rest}"
    else:  # the other values would not finish either, so only α = 1 runs, and just as far
        curve = "[]"
        limits = {"node_limit": result.search_nodes, "time_limit": max(1.0, 2 * result.seconds)}
        uncut_key = f"alpha 1 until {result.search_nodes} {rest}"

    def uncut() -> Result:
        run = subject.rerun(alpha=1.0, trace=True, max_events=0, **limits)()
        presenter_of(run).forget_tables()
        return run

    runs[uncut_key] = uncut
    return Showing(f"views.alpha_cutoff(result, {curve})", partial(views.alpha_cutoff, result, seconds=0), runs)


def _tree(subject: Subject) -> Showing:
    result = subject.result
    show = subject.values["show"]
    if show == "depth and time":
        return Showing("views.search_profile(result)", lambda _: views.search_profile(result))
    if show == OPTIMA:
        return _optima(subject)
    if show == "growth with n":
        return _growth_with_n(subject)
    if show == "growth with density":
        return _growth_with_density(subject)
    if subject.zoom:
        return _part(subject, subject.zoom)
    if show == WHOLE and subject.pinned:
        return _against(subject.pinned, result)
    if show == _FINAL and not presenter_of(result).has_final_search:
        return _whole_tree(subject, [f"this run of {result.method} has no final search, so this is the whole one"])
    if show == WHOLE or len(result.c) == 1:
        return _whole_tree(subject, [])
    step = min(subject.values["step"], len(result.c) - 1) if show == ONE_STEP else "final"
    if nodes := nodes_of_step(tree_of(result), step):
        return _part(subject, nodes)
    name = "the final search" if step == "final" else f"step {step}"
    return _whole_tree(subject, [f"{name} has no nodes in this run, so this is the whole search"])


def _whole_tree(subject: Subject, notes: list[str]) -> Showing:
    collapse = subject.values["collapse"]
    code = f"views.search_tree(result, collapse={collapse})"
    return Showing(code, lambda _: views.search_tree(subject.result, collapse=collapse), notes=notes)


def _part(subject: Subject, nodes: range) -> Showing:
    collapse = subject.values["collapse"]
    code = f"views.search_tree(result, nodes={nodes}, collapse={collapse})"
    meanwhile = f"Searching these {len(nodes):,} nodes again…" if len(nodes) > _QUICK_REPLAY else ""
    return Showing(
        code, lambda _: views.search_tree(subject.result, nodes=nodes, collapse=collapse), meanwhile=meanwhile
    )


def _against(pinned: Result, result: Result) -> Showing:
    names = [f"{which}: {Headline.of(run).setting}" for which, run in (("pinned", pinned), ("now", result))]
    code = f"views.comparison(pinned, result, names={names})"
    return Showing(code, lambda _: views.comparison(pinned, result, names=names))


def _optima(subject: Subject) -> Showing:
    result = subject.result
    answer = Showing("views.graph(graph, result.vertices)", lambda _: views.graph(subject.graph, result.vertices))
    if result.problem == "edge-clique" or not result.optimal:
        answer.notes.append("the optima are listed for weights on the vertices, once the search has finished")
        return answer
    number = subject.values["optimum"]

    def draw(more: list[Solutions]) -> Picture:
        if not more or not more[0]:
            return answer.draw([])
        optima = more[0]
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
    return Showing(code, draw, {f"optima {result.problem}": listing})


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


def _table_choices(values: dict[str, Any]) -> dict[str, Any]:
    chosen: dict[str, Any] = {}
    block, entry, candidates = (values[name].strip() for name in ("block", "entry", "candidates"))
    if block:
        if not re.fullmatch(r"[pP]?[0-9]+", block):
            raise InputError(f"block must be a number such as 2, not {quoted(block)}")
        chosen["block"] = int(block.lstrip("pP"))
    if entry:
        if not re.fullmatch(r"[01]+", entry):
            raise InputError(f"entry must be bits such as 101, not {quoted(entry)}")
        chosen["entry"] = int(entry, 2)
    if candidates:
        if not re.fullmatch(r"[v0-9,{} ]+", candidates):
            raise InputError(f"candidates must be indices such as 2 3 5, not {quoted(candidates)}")
        chosen["candidates"] = [int(index) for index in re.findall(r"[0-9]+", candidates)]
    return chosen
