"""Vertex weights as a dict, a Series or an array; and the missing values that are no vertex."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from wclique.errors import InputError, quoted, warn
from wclique.graphs.graph import Graph, changed, vertex_weights


def is_series(thing: Any) -> bool:
    return hasattr(thing, "index") and hasattr(thing, "to_numpy") and getattr(thing, "ndim", 0) == 1


def by_label(weights: Any) -> Mapping[Any, Any] | None:
    """None if they go by position."""
    if isinstance(weights, Mapping):
        return weights
    if not is_series(weights):
        return None
    for label in weights.index[weights.index.duplicated()].tolist()[:1]:
        raise InputError(f"the weights have {quoted(label)} twice in their index")
    return dict(zip(weights.index.tolist(), weights.to_numpy(), strict=True))


def by_position(weights: Any) -> Sequence[Any]:
    if isinstance(weights, list | tuple | range) or (isinstance(weights, np.ndarray) and weights.ndim == 1):
        return list(weights)
    hint = "; weight names an attribute" if isinstance(weights, str) else ""
    raise InputError(f"weights must be a dict or Series from vertex to weight, or an array with one dimension{hint}")


def reweighted(graph: Graph, weights: Any) -> Graph:
    """For a graph whose vertices are settled. Those that a dict or Series lacks keep their weights."""
    if weights is None:
        return graph
    n = len(graph.labels)
    if (given := by_label(weights)) is None:
        values = list(by_position(weights))
        if len(values) != n:
            raise InputError(f"there are {len(values):,} weights for {n:,} vertices")
    else:
        values = graph.exact_weights.values(graph.w).tolist()
        for position, value in zip(graph.positions(given).tolist(), given.values(), strict=True):
            values[position] = value
        if is_series(weights):
            warn_of_unweighted([label for label in graph.labels if label not in given])
    return changed(graph, exact_weights=vertex_weights(graph.labels, values))


def warn_of_unweighted(labels: Sequence[Any]) -> None:
    if labels:
        lacking = f"{len(labels):,} of the vertices, such as {quoted(labels[0])}"
        warn(f"the Series has no weight for {lacking}; by default a vertex weighs 1")


def refuse_missing_values(labels: Iterable[Any]) -> None:
    """None, NaN and their kin mark a gap in the data."""
    for label in labels:
        is_nan = isinstance(label, float | np.floating) and np.isnan(label)
        if label is None or is_nan or type(label).__name__ in ("NAType", "NaTType"):
            raise InputError(f"{label} is a missing value, not a vertex; drop those rows first, as with df.dropna()")
