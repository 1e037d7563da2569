"""`solve`, and its twin with networkx's signature."""

import threading
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from dataclasses import replace
from math import inf
from typing import Any

from wclique._base.parameters import real, whole
from wclique.errors import InputError, naming_lack_of_memory, quoted
from wclique.graphs.graph import Graph
from wclique.graphs.objects import as_graph
from wclique.graphs.weights import Weight
from wclique.search import small
from wclique.search.driver import Driver
from wclique.search.method import Method, Program, settle, takes
from wclique.search.problems import (
    Reduction,
    check_edge_weights,
    exact_number,
    fixed_vertices,
    reduce,
    room_left,
    start_in,
)
from wclique.search.registry import choose_method
from wclique.search.result import Result
from wclique.search.search import Job, Limits

_MOST_EVENTS = 10_000_000


def solve(
    graph: Any,
    *,
    method: str | Callable[[Graph], Iterable[Any]] | Program | None = None,
    problem: str = "clique",
    weights: Any = None,
    weight: str | None = None,
    include: Iterable[Any] = (),
    exclude: Iterable[Any] = (),
    start: Iterable[Any] | None = None,
    max_size: int | None = None,
    target: float | None = None,
    time_limit: float | None = None,
    node_limit: int | None = None,
    trace: bool = False,
    window: int | str | None = None,
    max_events: int = 20_000,
    progress: bool | Callable[[Result], object] | None = None,
    cancel: threading.Event | None = None,
    **options: Any,
) -> Result:
    """Find a maximum weight clique.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix, or list or DataFrame of edges
        A networkx node without the attribute "weight" weighs 1.
    method : str, function or Program, optional
        One of `methods()`. By default "auto", or "otclique" when `l`, `alpha` or a trace is asked for;
        and "ewclique" for edge weights. Or your own solver: a function from a graph to the vertices of its answer,
        or an outside `Program`. That answer is verified, and never called optimal.
    problem : "clique", "independent-set", "cover" or "edge-clique"
        The heaviest clique or independent set, the lightest vertex cover, or the clique with the heaviest edges.
    weights : dict, Series or array, optional
    weight : str, optional
        The vertex weights, or the name of the attribute that holds the weights, as for `Graph`.
    include, exclude : collections of vertices
        The answer has all of the first, whatever they weigh, and none of the second. `optimal` and the bounds are
        then about such answers.
    start : collection of vertices, optional
        A solution that you know. The answer is no worse, and a search that can prune with its weight does.
    max_size : int, optional
        The answer has at most this many vertices, the included ones among them. For auto, and not for covers.
    target : number, optional
        Stop soon after finding a solution that is this good.
    time_limit, node_limit : number, optional
        At a limit the result has the best solution so far and valid bounds. It is `optimal` only if they are equal.
    trace : bool
        Record counters and events in `result.trace`. The search is the same either way; for auto, that of
        `path="unaided"`.
    window : int or "final", optional
        Keep the events of step i, or of the final search, instead of those from the start.
    max_events : int
    progress : bool or function, optional
        By default a long solve shows a bar, with the estimated time left, in a terminal or notebook.
        A function is called four times a second with the result so far.
    cancel : threading.Event, optional
        Setting it, from any thread, stops the search as a time limit would.
    **options
        The method's own, such as `l` and `alpha`.

    Examples
    --------
    >>> from wclique import examples
    >>> result = solve(examples.otclique_example(), method="otclique", l=3)
    >>> result.vertices, result.weight, result.optimal
    ([1, 4, 5, 7], 15, True)
    """
    chosen, reduction, job = prepare(
        as_graph(graph, weights, weight),
        method,
        problem,
        options,
        include=include,
        exclude=exclude,
        start=start,
        max_size=None if max_size is None else whole("max_size", max_size, 1),
        target=target,
        seconds=inf if time_limit is None else real("time_limit", time_limit),
        nodes=inf if node_limit is None else whole("node_limit", node_limit),
        cancel=cancel,
        traced=bool(trace) or window is not None,
    )
    if window is not None and not isinstance(window, str):
        window = whole("window", window, 1)
    job = replace(job, window=window, max_events=whole("max_events", max_events, 0, _MOST_EVENTS))
    with minding_memory(chosen, reduction.whole):
        return Driver(chosen, reduction, job).solve(progress)


def prepare(
    graph: Graph,
    method: object,
    problem: str,
    options: dict[str, Any],
    *,
    include: Iterable[Any],
    exclude: Iterable[Any],
    start: Iterable[Any] | None,
    cancel: threading.Event | None,
    max_size: int | None = None,
    target: float | None = None,
    seconds: float = inf,
    nodes: float = inf,
    traced: bool = False,
) -> tuple[Method, Reduction, Job]:
    """Check what the user asks for, and make of it what a `Driver` needs."""
    chosen = choose_method(method, problem, options | {"trace": traced or None})
    if traced and not (chosen.traced or chosen.records_moves):
        raise InputError(f"{chosen.name} keeps no trace; use a method that does, such as otclique")
    good_enough = None if target is None else exact_number("target", target)
    settled = settle(chosen, options)
    if target is not None and takes(chosen, "target"):
        settled["target"] = float(target)
    fixed = fixed_vertices(graph, problem, include, exclude)
    if max_size and (chosen.name != "auto" or traced or settled["path"]):
        raise InputError("max_size is for the method auto; leave out any other method, l, alpha, path and trace")
    room = room_left(max_size, problem, fixed)
    check_edge_weights(chosen, graph, problem)
    limits = Limits(seconds, nodes, cancel)
    with minding_memory(chosen, graph):
        reduction = reduce(graph, problem, chosen, fixed, room=room)
        known = () if start is None else start_in(reduction, problem, fixed, start)
    if room is not None and len(known) > room:
        raise InputError(f"start has more vertices than max_size, which is {max_size}")
    _check_weights(chosen, reduction.graph)
    job = Job(
        reduction.graph,
        settled,
        graph,
        traced,
        problem=problem,
        limits=limits,
        taken_weight=reduction.taken_weight,
        start=known,
        max_size=min(room, reduction.graph.n) if room else None,
        target=good_enough,
    )
    return chosen, reduction, job


def minding_memory(method: Method, graph: Graph) -> AbstractContextManager[None]:
    advice = "use a smaller graph, a smaller l, or the default method"
    return naming_lack_of_memory(f"{method.name} worked on {graph.n:,} vertices", advice)


def max_weight_clique(G: Any, weight: str | None = "weight") -> tuple[list[Any], Weight]:
    """A drop-in for `networkx.max_weight_clique`: returns the clique's nodes and its weight.

    As there, every node needs the attribute `weight`, unless that is None and all weigh 1.

    Examples
    --------
    >>> import networkx as nx
    >>> max_weight_clique(nx.complete_graph(3), weight=None)
    ([0, 1, 2], 3)
    """
    if hasattr(G, "is_directed"):
        if len(G) <= small.MOST_VERTICES and not G.is_directed():
            adjacent = dict(G.adjacency())
            weights = {node: 1 if weight is None else data.get(weight) for node, data in G.nodes(data=True)}
            is_plain = all(type(w) is int and w > 0 and node not in adjacent[node] for node, w in weights.items())
            if is_plain and sum(map(len, adjacent.values())) <= 2 * small.MOST_EDGES:
                return small.heaviest_clique(adjacent, weights)
        from wclique.graphs.networkx_errors import MissingWeight

        for node, data in G.nodes(data=True):
            if weight is not None and weight not in data and not G.is_directed():  # that has its own error
                raise MissingWeight(f"node {quoted(node)} has no attribute {weight!r}; weight=None makes all 1")
        graph = Graph.from_networkx(G, weight, edge_weight=None)
    else:
        graph = as_graph(G) if weight is not None else as_graph(G).with_weights("unit")
    result = solve(graph)
    return result.vertices, result.weight


def _check_weights(method: Method, graph: Graph) -> None:
    if not method.weighted and not graph.equal_weights:
        raise InputError(
            f"{method.name} is for graphs without weights, and these weights differ; "
            'use otclique, or make them equal with weights "unit"'
        )
