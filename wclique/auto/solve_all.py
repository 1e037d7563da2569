"""`solve_all`: every optimum, the best few, or all that are good enough."""

import threading
from collections.abc import Callable, Iterable
from math import ceil, inf
from typing import Any

from wclique._base.parameters import real, whole
from wclique.auto.solutions import Clique, Heaviest, Optima, Solution, SolutionPool, Solutions, Stream, solution_of
from wclique.errors import InputError, naming_lack_of_memory
from wclique.graphs.objects import as_graph
from wclique.search.driver import Driver
from wclique.search.method import VERTEX_PROBLEMS, Method, settle
from wclique.search.problems import check_edge_weights, exact_number, fixed_vertices, reduce
from wclique.search.registry import METHODS, PROBLEM
from wclique.search.search import Job, Limits


def solve_all(
    graph: Any,
    *,
    top: int | None = None,
    at_least: float | None = None,
    at_most: float | None = None,
    problem: str = "clique",
    weights: Any = None,
    weight: str | None = None,
    include: Iterable[Any] = (),
    exclude: Iterable[Any] = (),
    max_solutions: int = 100_000,
    on_solution: Callable[[Solution], object] | None = None,
    time_limit: float | None = None,
    node_limit: int | None = None,
    progress: bool | None = None,
    cancel: threading.Event | None = None,
) -> Solutions:
    """List every optimum, or the best maximal cliques, in one search.

    As in `solve`, a vertex that weighs nothing or less is in no clique or independent set and in every cover, unless
    `include` or `exclude` says otherwise. A clique is maximal if no other vertex that is allowed can join it.

    Parameters
    ----------
    graph, weights, weight : as for `solve`
    top : int, optional
        The best so many maximal cliques, maximal independent sets or minimal covers. Ties for the last place are cut.
    at_least, at_most : number, optional
        All of those with such a weight, or with `top` the best of them. `at_most` is for covers.
    problem : "clique", "independent-set" or "cover"
    include, exclude : collections of vertices
        As for `solve`.
    max_solutions : int
        The most that are kept, and together they take at most 256 MB. If there are more, `complete` is false.
    on_solution : function, optional
        Gets each solution as soon as it is certain, in no particular order; with `top`, at the end. None is kept
        then, so there may be any number.
    time_limit, node_limit, progress, cancel
        As for `solve`. After a limit or Ctrl-C you get the best that were found, and `complete` is false.

    Examples
    --------
    >>> path = [("a", "b"), ("b", "c"), ("c", "d")]
    >>> optima = solve_all(path, problem="independent-set")
    >>> [each.vertices for each in optima], optima.complete
    ([['a', 'c'], ['a', 'd'], ['b', 'd']], True)
    """
    graph = as_graph(graph, weights, weight)
    if PROBLEM.check(problem) not in VERTEX_PROBLEMS:
        raise InputError(f"solve_all is for the problems {', '.join(VERTEX_PROBLEMS)}; for {problem} use solve")
    max_solutions = whole("max_solutions", max_solutions, 1)
    if top is not None and (top := whole("top", top, 1)) > max_solutions:
        raise InputError(f"top is {top:,}, which is past max_solutions, {max_solutions:,}; raise that too")
    if on_solution is not None and not callable(on_solution):
        raise InputError("on_solution must be a function that takes a solution")
    seconds = inf if time_limit is None else real("time_limit", time_limit)
    nodes = inf if node_limit is None else whole("node_limit", node_limit)
    check_edge_weights(METHODS["auto"], graph, problem)
    limits = Limits(seconds, nodes, cancel)
    with naming_lack_of_memory(f"solve_all worked on {graph.n:,} vertices", "use a smaller graph"):
        fixed = fixed_vertices(graph, problem, include, exclude)
        reduction = reduce(graph, problem, _listing(None), fixed, all_cliques=True)
        options = settle(METHODS["auto"], {})
        job = Job(reduction.graph, options, graph, problem=problem, limits=limits, taken_weight=reduction.taken_weight)

        def hand_on(clique: Clique, units: int) -> None:
            assert on_solution is not None
            on_solution(solution_of(reduction, clique, units))

        floor = _floor(job, at_least, at_most)
        pool: SolutionPool
        if top is not None:
            pool = Heaviest(-1 if floor is None else floor, top)
        elif on_solution is not None:
            pool = Stream(floor, hand_on)
        else:
            pool = Optima(max_solutions) if floor is None else SolutionPool(floor, max_solutions)
        driver = Driver(_listing(pool), reduction, job)
        try:
            stopped = driver.run(None if progress is None else bool(progress))
        except KeyboardInterrupt:
            stopped = "canceled"
    seconds = limits.seconds_spent
    best_first = sorted(pool.kept.items(), key=lambda each: (-each[1], memoryview(each[0]).cast("i").tolist()))
    if on_solution is not None:
        for clique, units in best_first:
            hand_on(clique, units)
        best_first = []
    if stopped == "finished":
        stopped = pool.overflow or stopped
    return Solutions(
        stopped=stopped,
        found=pool.found,
        search_nodes=driver.search.nodes if driver.search else 0,
        seconds=seconds,
        problem=problem,
        reduction=reduction,
        cliques=best_first,
    )


def _listing(pool: SolutionPool | None) -> Method:
    return Method("solve_all", "", "", "auto.listing:ListingSearch", arguments=(pool,))


def _floor(job: Job, at_least: float | None, at_most: float | None) -> int | None:
    """The heaviest that a clique of the search may be without being wanted."""
    if job.problem == "cover" and at_least is not None:
        raise InputError("a good cover is a light one, so give at_most in place of at_least")
    if job.problem != "cover" and at_most is not None:
        raise InputError(f"at_most is for covers; for the {job.problem} problem give at_least")
    name, weight = ("at_most", at_most) if job.problem == "cover" else ("at_least", at_least)
    if weight is None:
        return None
    return min(max(-1, ceil(job.in_units(exact_number(name, weight))) - 1), int(job.graph.w.sum()))
