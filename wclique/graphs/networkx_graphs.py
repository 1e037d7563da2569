"""A networkx graph, and the attributes that hold its weights."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

import numpy as np

from wclique.errors import InputError, quoted, warn
from wclique.graphs.given_weights import refuse_missing_values
from wclique.graphs.graph import Graph, graph_of

_OTHER_WORDS = ("score", "cost", "price", "profit")  # for a weight
_ALIKE = 0.8  # "wieght" and "weights" are this close to "weight"


def is_networkx(thing: Any) -> bool:
    return hasattr(thing, "is_directed") and hasattr(thing, "nodes")


def graph_by_attribute(G: Any, weight: str | None) -> Graph:
    """A named attribute weighs the nodes, the edges or both, whichever have it."""
    if weight is None:
        return graph_of_networkx(G, "weight", "weight")
    on_nodes = any(weight in data for data in _node_data(G))
    on_edges = any(weight in data for data in _edge_data(G))
    if len(G) and not on_nodes and not on_edges:
        names = sorted({str(name) for data in (*_node_data(G), *_edge_data(G)) for name in data})
        hint = f"they have {quoted(names)}" if names else "they have none"
        raise InputError(f"no node or edge has the attribute {quoted(weight)}; {hint}")
    return graph_of_networkx(G, weight if on_nodes else None, weight if on_edges else None)


def graph_of_networkx(G: Any, weight: str | None, edge_weight: str | None) -> Graph:
    if G.is_directed():
        from wclique.graphs.networkx_errors import DirectedGraph

        raise DirectedGraph(
            "the graph is directed and a clique needs an undirected one; convert it with "
            "G.to_undirected(), or G.to_undirected(reciprocal=True) to keep mutual edges only"
        )
    index = {label: number for number, label in enumerate(G)}
    refuse_missing_values(index)
    pairs = np.array([index[end] for edge in G.edges() for end in edge], dtype=np.int32)
    values = None
    if weight is not None:
        _warn_of_misspelling(list(_node_data(G)), weight, "node")
        values = [value for _, value in G.nodes(data=weight, default=1)]
    edge_values = None
    if edge_weight is not None:
        edge_data = list(_edge_data(G))
        _warn_of_misspelling(edge_data, edge_weight, "edge")
        if any(edge_weight in data for data in edge_data):
            edge_values = [data.get(edge_weight, 1) for data in edge_data]
    return graph_of(tuple(index), pairs[::2], pairs[1::2], values, edge_values, str(G.name))


def _warn_of_misspelling(attributes: list[Mapping[Any, Any]], wanted: str, kind: str) -> None:
    lacking = [data for data in attributes if wanted not in data]
    if not lacking:
        return
    names = {str(name).strip().lower(): name for data in lacking for name in data}
    names.pop("height", None)  # a word of its own
    close = get_close_matches(str(wanted).lower(), names, n=1, cutoff=_ALIKE)
    if not close and kind == "node" and len(lacking) == len(attributes) and wanted == "weight":
        close = [name for name in _OTHER_WORDS if name in names]
    if close:
        found = quoted(names[close[0]])
        warn(f"{len(lacking):,} {kind}(s) have no {quoted(wanted)} and weigh 1; for {found}, pass weight={found}")
    elif len(lacking) == len(attributes) and wanted != "weight":
        warn(f"no {kind} has the attribute {quoted(wanted)}, so each weighs 1")


def _node_data(G: Any) -> Iterable[Mapping[Any, Any]]:
    return (data for _, data in G.nodes(data=True))


def _edge_data(G: Any) -> Iterable[Mapping[Any, Any]]:
    return (data for *_, data in G.edges(data=True))
