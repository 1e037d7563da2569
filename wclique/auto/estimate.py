"""`estimate`: what a solve would cost, from a moment of searching and probing."""

import threading
from collections.abc import Iterable
from dataclasses import dataclass
from math import inf
from typing import Any

from wclique._base.parameters import real
from wclique.errors import InputError
from wclique.graphs.objects import as_graph
from wclique.search.driver import Driver
from wclique.search.forecast import Forecaster
from wclique.search.progress import roughly
from wclique.search.registry import is_own_solver
from wclique.search.result import Result, as_json
from wclique.search.search import Search
from wclique.search.solve import minding_memory, prepare

_SHARE_SEARCHED = 0.4  # of the time; the search gives the pace, and small graphs their exact answer
_MOST_PROBING = 3600  # seconds
_NOT_FOR_AN_ESTIMATE = ("target", "time_limit", "node_limit", "trace", "window", "max_events", "progress")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Estimate:
    """What a solve would cost on this machine.

    Attributes
    ----------
    search_nodes, seconds : number, or None if there is no telling
    nodes_range, seconds_range : (low, high)
        Where they probably lie. With no telling, from what the trial took to infinity.
    exact : bool
        Whether the trial finished the search, so that these are measurements.
    method, problem : str
    """

    search_nodes: int | None
    seconds: float | None
    nodes_range: tuple[float, float]
    seconds_range: tuple[float, float]
    exact: bool
    method: str
    problem: str
    trial: Result  # of the search that was begun

    def to_json(self) -> str:
        """The text of the JSON object that `wclique solve --estimate --json` prints."""
        return as_json(estimate_fields(self))

    def __repr__(self) -> str:
        return f"<Estimate for {self.method}: {'; '.join(in_words(self).values())}>"


def estimate_fields(estimate: Estimate) -> dict[str, Any]:
    names = ("search_nodes", "seconds", "nodes_range", "seconds_range", "exact", "method", "problem")
    return {name: getattr(estimate, name) for name in names} | {"input": estimate.trial.input}


def in_words(estimate: Estimate) -> dict[str, str]:
    if estimate.seconds is None or estimate.search_nodes is None:
        return {"time": f"unknown, but more than {roughly(estimate.seconds_range[0])}"}
    if estimate.exact:
        return {"time": f"{estimate.seconds:.2g} s, measured", "nodes": f"{estimate.search_nodes:,} nodes"}
    shortest, longest = map(roughly, estimate.seconds_range)
    fewest, most = estimate.nodes_range
    return {
        "time": f"about {roughly(estimate.seconds)} ({shortest} to {longest})",
        "nodes": f"about {estimate.search_nodes:.1e} nodes ({fewest:.1e} to {most:.1e})",
    }


def estimate(
    graph: Any,
    *,
    method: str | None = None,
    problem: str = "clique",
    weights: Any = None,
    weight: str | None = None,
    include: Iterable[Any] = (),
    exclude: Iterable[Any] = (),
    start: Iterable[Any] | None = None,
    budget: float = 1.0,
    cancel: threading.Event | None = None,
    **options: Any,
) -> Estimate:
    """The nodes and seconds that `solve` would take with these arguments.

    It starts the search, and if that does not finish, sends random probes into the rest of the tree. So it varies from
    call to call. There is no telling for mip, the cover heuristics, your own bound, and auto's reductions and
    linear bound.

    Parameters
    ----------
    budget : float
        About how many seconds to spend, besides ordering the graph and building tables.

    Examples
    --------
    >>> from wclique import examples, solve
    >>> guess = estimate(examples.by_hand(), method="otclique", l=3)
    >>> guess.exact, guess.search_nodes == solve(examples.by_hand(), method="otclique", l=3).search_nodes
    (True, True)
    """
    budget = real("budget", budget, 0.01, _MOST_PROBING)
    if is_own_solver(method):
        raise InputError("your own solver has no search tree to probe, so its time cannot be estimated")
    for name in options.keys() & _NOT_FOR_AN_ESTIMATE:
        raise InputError(f"estimate is about a whole solve, and takes no {name}; `budget` limits its own time")
    graph = as_graph(graph, weights, weight)
    chosen, reduction, job = prepare(
        graph, method, problem, options, include=include, exclude=exclude, start=start, cancel=cancel
    )
    trial = _Trial(chosen, reduction, job)
    with minding_memory(chosen, reduction.whole):
        result = trial.run_for(_SHARE_SEARCHED * budget)
        rest = None
        if result.stopped == "time limit" and trial.forecaster:
            rest = trial.forecaster.rest(result.seconds, (1 - _SHARE_SEARCHED) * budget)
    nodes = result.search_nodes
    seconds = result.seconds
    exact = result.stopped in ("finished", "tolerance")
    same: dict[str, Any] = {"exact": exact, "method": result.method, "problem": result.problem, "trial": result}
    if exact:
        return Estimate(
            search_nodes=nodes, seconds=seconds, nodes_range=(nodes, nodes), seconds_range=(seconds, seconds), **same
        )
    if rest is None:
        return Estimate(search_nodes=None, seconds=None, nodes_range=(nodes, inf), seconds_range=(seconds, inf), **same)
    return Estimate(
        search_nodes=round(nodes + rest.nodes),
        seconds=seconds + rest.seconds,
        nodes_range=(nodes + rest.nodes / rest.doubt, nodes + rest.nodes * rest.doubt),
        seconds_range=(seconds + rest.seconds / rest.doubt, seconds + rest.seconds * rest.doubt),
        **same,
    )


class _Trial(Driver):
    """Its time runs from the first node, since there is no pace to measure before that."""

    def run_for(self, seconds: float) -> Result:
        self._allowed = seconds
        self._began = inf
        self.forecaster: Forecaster | None = None
        return self.solve(progress=False)

    def _limit_reached(self, search: Search, probing: float) -> str | None:
        limits = self._job.limits
        spent = limits.seconds_spent
        if search.activity == "building tables" or not (search.children or search.keeps_time or search.best):
            self._began = inf
        else:
            self._began = min(self._began, spent)
        limits.seconds = self._began + self._allowed  # where a search that keeps its own time looks
        self.forecaster = self.forecaster or Forecaster(search)
        self.forecaster.note(spent)
        return super()._limit_reached(search, probing)
