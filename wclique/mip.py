"""The integer programs that `solve(method="mip")` hands to a solver, for inspecting and saving."""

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
    if total_weight(graph, problem) > _MOST_UNITS:
        raise InputError("a model holds floats, and these weights have too many digits; round them")
    if problem in ("independent-set", "cover"):  # a vertex with a self-loop is never chosen, and needs no variable
        graph = graph.subgraph(set(graph.labels).difference(graph.loops)) if graph.loops else graph
    settled = settle(method, options)
    return build(graph, problem, settled["formulation"], settled["renumber"])[0]
