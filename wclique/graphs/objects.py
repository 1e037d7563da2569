"""A graph from a Python object, such as a list or a table of edges. Matrices and networkx have their own modules."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from wclique._base.arrays import Array
from wclique.errors import InputError, quoted, warn
from wclique.graphs.given_weights import (
    by_label,
    by_position,
    is_series,
    refuse_missing_values,
    reweighted,
    warn_of_unweighted,
)
from wclique.graphs.graph import Graph, changed, graph_of
from wclique.graphs.matrices import graph_of_matrix, is_matrix
from wclique.graphs.networkx_graphs import graph_by_attribute, is_networkx

_ENDS = [("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"), ("node1", "node2"), ("tail", "head")]
_KEYS = ("key", "ekey", "edge_key", "id")  # they tell parallel edges apart, and are no weights
_NUMBERS = "biuf"  # NumPy's kinds


def graph_of_object(thing: Any, weights: Any, weight: str | None, name: str) -> Graph:
    if weight is not None and not isinstance(weight, str):
        raise InputError("weight names an attribute or a column; for the numbers themselves use weights")
    if is_frame(thing):
        if (table := matrix_of_frame(thing)) is None:
            return graph_of_edges(edges_of_frame(thing, weight), weights, name)
        _refuse_attribute(weight)
        graph = graph_of_matrix(*table)
    elif is_networkx(thing):
        graph = graph_by_attribute(thing, weight)
    elif isinstance(thing, Graph):
        _refuse_attribute(weight)
        graph = thing
    elif hasattr(thing, "tocoo"):
        _refuse_attribute(weight)
        graph = graph_of_matrix(thing)
    else:
        _refuse_attribute(weight)
        rows = thing if isinstance(thing, np.ndarray) and thing.ndim else _rows_of(thing)
        if not is_matrix(rows):
            return graph_of_edges(plain_edges(rows), weights, name)
        graph = graph_of_matrix(np.asanyarray(rows))
    return changed(reweighted(graph, weights), name=name or graph.name)


def _refuse_attribute(weight: str | None) -> None:
    if weight is not None:
        raise InputError(
            "weight names an attribute of a networkx graph or a column of a DataFrame of edges, and this is neither; "
            "give the numbers as weights"
        )


def _rows_of(thing: Any) -> list[Any]:
    if isinstance(thing, str | os.PathLike):
        raise InputError(f"expected a graph; for a file, use wclique.read({os.fspath(thing)!r})")
    if isinstance(thing, Iterable) and not isinstance(thing, bytes | np.ndarray) and not hasattr(thing, "read"):
        kind = type(thing).__name__
        has_keys = kind.endswith("MultiEdgeView") or ("MultiEdge" in kind and getattr(thing, "keys", False) is True)
        if has_keys:  # which tell parallel edges apart, and are no weights
            return [(u, v, *data) for u, v, _, *data in thing]
        return list(thing)
    if hasattr(thing, "make"):
        raise InputError(f"{quoted(thing)} is a graph that has not been made yet; call its make()")
    raise InputError(
        f"expected a wclique.Graph, a networkx graph, a matrix or a list of edges, not {type(thing).__name__}"
    )


# From whatever stands for a graph to a `Graph`.


def as_graph(thing: Any, weights: Any = None, weight: str | None = None) -> Graph:
    """As `Graph(thing)`, but where that might take an array or a dict for edges, this does not guess."""
    if isinstance(thing, np.ndarray):
        thing = graph_of_matrix(thing)
    if isinstance(thing, Mapping) and not is_networkx(thing) and not type(thing).__name__.endswith("EdgeView"):
        raise InputError("a dict is not a graph; use networkx.Graph(it) for neighbors, or a list of (u, v, weight)")
    if isinstance(thing, Graph) and weights is None and weight is None:
        return thing
    return Graph(thing, weights=weights, weight=weight)


# A graph from edges as pairs or triples.


def plain_edges(edges: Any) -> Iterable[Any]:
    """Without the keys of a MultiGraph, and with a weight in place of the attributes of `G.edges(data=True)`."""
    if isinstance(edges, np.ndarray):
        return list(edges.tolist())
    if not edges or not all(isinstance(edge, tuple) and len(edge) in (3, 4) for edge in edges):
        return list(edges)
    if all(isinstance(edge[-1], Mapping) for edge in edges):
        weighted = any("weight" in data for *_, data in edges)
        return [(u, v, data.get("weight", 1)) if weighted else (u, v) for u, v, *_, data in edges]
    return [(u, v, *rest) for u, v, _, *rest in edges] if _have_keys(edges) else list(edges)


def _have_keys(edges: list[tuple[Any, ...]]) -> bool:
    """A MultiGraph numbers the parallel edges of each pair 0, 1, 2 and so on, and lists them together."""
    previous = None
    for u, v, key, *_ in edges:
        if type(key) is not int or (key != 0 and previous != (u, v, key - 1)):
            return False
        previous = (u, v, key)
    return any(edge[2] for edge in edges)


def graph_of_edges(edges: Iterable[Any], weights: Any, name: str) -> Graph:
    given = {} if weights is None else by_label(weights)
    is_array = given is None
    if given is None:
        given = dict(enumerate(by_position(weights)))
    index = {label: number for number, label in enumerate(given)}
    ends: list[int] = []
    edge_values: list[Any] = []
    for edge in edges:
        try:
            parts: Any = () if isinstance(edge, str | bytes) else edge  # a text of two letters is no pair
            u, v, *rest = parts
            ends += index.setdefault(u, len(index)), index.setdefault(v, len(index))
            if rest:
                (value,) = rest
                edge_values.append(value)
        except (TypeError, ValueError):
            raise InputError(f"an edge must be (u, v) or (u, v, weight), not {quoted(edge)}") from None
    if edge_values and 2 * len(edge_values) != len(ends):
        raise InputError("some edges have a weight and some have none; give all or none")
    labels = tuple(index)
    refuse_missing_values(labels)
    unweighted = labels[len(given) :]
    if unweighted and is_array:
        raise InputError(
            f"an array of weights is for the vertices 0 to {len(given) - 1}, and the edges have "
            f"{quoted(unweighted[0])}; give the weights as a dict or Series from vertex to weight"
        )
    if is_series(weights):
        if ends and min(ends) >= len(given):
            raise InputError(
                f"the index of the weights has no vertex of the edges, such as {quoted(unweighted[0])}; "
                "make the vertices its index, with set_index"
            )
        warn_of_unweighted(unweighted)
    elif given and len(unweighted) > 1 and not {str(label) for label in given}.isdisjoint(map(str, unweighted)):
        warn("the weights and the edges spell some vertices alike but in different types, such as 1 and '1'")
    elif unweighted and given:
        _warn_of_typos(labels[: len(given)], unweighted)
    pairs = np.array(ends, dtype=np.int32)
    values = [*given.values()] + [1] * len(unweighted)
    return graph_of(labels, pairs[::2], pairs[1::2], values, edge_values or None, name)


def _warn_of_typos(weighted: Iterable[Any], unweighted: Iterable[Any]) -> None:
    """A key of the weights is a vertex too, so a misspelled one would be a heavy vertex without edges."""
    spellings = {label.strip().lower(): label for label in unweighted if isinstance(label, str)}
    for label in weighted:
        if isinstance(label, str) and (meant := spellings.get(label.strip().lower())):
            warn(f"the weights have {quoted(label)}, and the edges {quoted(meant)}, which weighs 1; is one misspelled?")
            return


# A pandas DataFrame, which is either a matrix or a table of edges.


def is_frame(thing: Any) -> bool:
    return hasattr(thing, "columns") and hasattr(thing, "to_numpy")


def matrix_of_frame(frame: Any) -> tuple[Array, tuple[Any, ...]] | None:
    """Its entries and labels, if its rows are named like its columns. read_csv makes texts of the latter alone."""
    columns = [str(label) for label in frame.columns]
    if len(set(columns)) < len(columns):
        raise InputError("the data frame has two columns of the same name")
    if not hasattr(frame, "index") or len(frame) != len(columns):
        return None
    rows = {str(label): place for place, label in enumerate(frame.index)}
    if rows.keys() != set(columns):
        return None
    in_order = frame.iloc[[rows[label] for label in columns]]
    entries = in_order.to_numpy()
    if entries.dtype == object:  # perhaps only because the diagonal holds a dash or a missing value
        entries = np.array(np.where(np.eye(len(entries), dtype=np.bool_), 0, entries).tolist())
    return entries, tuple(in_order.index.tolist())


def edges_of_frame(frame: Any, weight: str | None) -> list[tuple[Any, ...]]:
    """Column by column, since a row of mixed numbers would turn whole labels into floats."""
    if not hasattr(frame, "iloc"):
        raise InputError("this is not a data frame of pandas; convert it with to_pandas()")
    by_name = {str(column).strip().lower(): column for column in frame.columns}
    if weight is not None and weight not in frame.columns:
        raise InputError(f"the data frame has no column {quoted(weight)}, but {quoted(list(frame.columns))}")
    weight_column = by_name.get("weight") if weight is None else weight
    others = [column for column in frame.columns if column != weight_column]
    if len(others) > 2:
        others = [column for column in others if str(column).lower() not in _KEYS]
    ends = next(([by_name[u], by_name[v]] for u, v in _ENDS if u in by_name and v in by_name), None)
    if ends is None:
        if len(others) == 3 and weight_column is None and frame[others[2]].dtype.kind in _NUMBERS:
            weight_column = others.pop()
            warn(f"took the columns {quoted(others)} for the ends of edges, and {quoted(weight_column)} for weights")
        if len(others) != 2:
            raise InputError(
                "a data frame of edges needs the columns source and target, or no others but the two ends and the "
                "weight; and a matrix needs the same labels on rows and columns"
            )
        ends = others
    elif weight_column is None and len(others) == 3:
        (third,) = (column for column in others if column not in ends)
        if frame[third].dtype.kind in _NUMBERS:
            weight_column = third
            warn(f"took the column {quoted(third)} for the weights of the edges")
    for column in ends:
        for row in frame.index[frame[column].isna()].tolist()[:1]:
            raise InputError(f"row {quoted(row)} has no vertex in the column {quoted(column)}; use df.dropna()")
    columns = [frame[column].tolist() for column in ends]
    if weight_column is not None:
        columns.append(list(frame[weight_column].to_numpy()))
    return list(zip(*columns, strict=True))
