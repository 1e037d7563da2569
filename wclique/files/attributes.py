"""From the nodes and edges of a format with attributes, such as GraphML or JSON, to a graph."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from wclique.errors import InputError, quoted, warn
from wclique.files.cells import distinct_labels, looks_like_number, parse_numbers
from wclique.files.source import Reading
from wclique.graphs.graph import graph_of
from wclique.graphs.weights import Weights, exact_weights

WEIGHT_LIKE = re.compile(r".*(weight|score).*|w|wt|wgt|value|cost|price|profit|strength|capacity", re.I)
Attributes = Mapping[Any, Any]
Node = tuple[str, Attributes]
Edge = tuple[str, str, Attributes]


def read_networkx(G: Any, named_by: Sequence[str] = ()) -> Reading:
    nodes = [(str(node), data) for node, data in G.nodes(data=True)]
    return read_records(nodes, [(str(u), str(v), data) for u, v, data in G.edges(data=True)], named_by)


def read_records(nodes: Sequence[Node], edges: Sequence[Edge], named_by: Sequence[str] = ()) -> Reading:
    """Vertices are called by the first attribute in `named_by` that any has, or else by their ids."""
    ids = [node for node, _ in nodes]
    labels = distinct_labels(ids)
    if key := next((key for key in named_by if any(data.get(key) for _, data in nodes)), None):
        names = [str(data.get(key, node)) for node, data in nodes]
        if len(set(names)) == len(names):
            labels = distinct_labels(names)
        else:
            warn(f"some vertices share a {key}, so all are called by their ids")
    index = {node: position for position, node in enumerate(ids)}
    try:
        ends = np.array([index[end] for edge in edges for end in edge[:2]], np.int32)
    except KeyError as error:
        raise InputError(f"an edge ends at {quoted(error.args[0])}, which is not among the vertices") from None

    def edge_name(edge: int) -> str:
        return f"edge {quoted(edges[edge][0])}-{quoted(edges[edge][1])}"

    weights, of_nodes = _weights([data for _, data in nodes], ["weight"], lambda v: f"vertex {quoted(labels[v])}")
    edge_weights, of_edges = _weights([data for *_, data in edges], ["weight", "value"], edge_name)
    return Reading(graph_of(labels, ends[::2], ends[1::2], weights, edge_weights), of_nodes, of_edges)


def _weights(
    records: list[Attributes], names: list[str], owner: Callable[[int], str]
) -> tuple[Weights | None, str | None]:
    """From the first of the names that any record has; and where they came from."""
    records = [{str(key).strip().lower(): str(value) for key, value in data.items()} for data in records]
    for name in names:
        if lacking := [index for index, data in enumerate(records) if name not in data]:
            if len(lacking) == len(records):
                continue
            if len(names) == 1:  # files often leave out an edge's weight of 1
                warn(f"{len(lacking):,} of {len(records):,} vertices have no weight and weigh 1")
        if records:
            numbers = parse_numbers([data.get(name, "1") for data in records], owner)
            return exact_weights(numbers, owner), f"the attribute {name}"
    for index, data in enumerate(records):
        for key, value in data.items():
            if WEIGHT_LIKE.fullmatch(key) and looks_like_number(value) and value != data.get("id"):
                warn(f"ignored the attribute {quoted(key)} of {owner(index)}; weights need the name weight")
                return None, None
    return None, None
