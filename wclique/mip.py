"""The integer programs that `solve(method="mip")` hands to a solver, for inspecting and saving."""

from dataclasses import replace
from typing import Any

from wclique.algorithms.mip_model import Model, build
from wclique.errors import InputError
from wclique.graphs.objects import as_graph
from wclique.search.bounds import total_weight
from wclique.search.method import settle
from wclique.search.problems import check_edge_weights
from wclique.search.registry import choose_method

__all__ = ["Model", "model"]
_MOST_UNITS = 10**12
_USUAL_UNITS = 10**6


def model(graph: Any, *, problem: str = "clique", formulation: str | None = None, renumber: bool = True) -> Model:
    """The model of a problem. That of a cover maximizes the weight left out of it.

    For edge weights `formulation` is "QP", "IP" or "MIP" (the default), and `renumber` applies the thesis's order.

    Examples
    --------
    >>> import networkx as nx
    >>> model(nx.cycle_graph(5)), model(nx.cycle_graph(5)).relaxation()
    (<Model: 5 variables (5 binary), 5 constraints>, 2.5)
    """
    graph = as_graph(graph)
    options = {"formulation": formulation, "renumber": renumber}
    method = choose_method("mip", problem, options)
    check_edge_weights(method, graph, problem)
    total = total_weight(graph, problem)
    scale = 10 ** graph.weights_for(problem).decimals
    if total > _MOST_UNITS * scale:
        raise InputError("a model holds floats, and these weights have too many digits; scale them down")
    # With all their decimals as whole numbers, weights such as 1/3 would be too large for a solver.
    divisor = min(scale, 10 ** len(str(total // _USUAL_UNITS))) if total > _MOST_UNITS else 1
    if problem in ("independent-set", "cover"):  # a vertex with a self-loop is never chosen, and needs no variable
        graph = graph.subgraph(set(graph.labels).difference(graph.loops)) if graph.loops else graph
    settled = settle(method, options)
    return replace(
        build(graph, problem, settled["formulation"], settled["renumber"], divisor)[0], scale=scale // divisor
    )
