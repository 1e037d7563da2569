"""A graph from edges as pairs or triples."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from wclique.errors import InputError, quoted, warn
from wclique.graphs.core import GraphCore, core_of
from wclique.graphs.objects.given_weights import (
    by_label,
    by_position,
    is_series,
    refuse_missing_values,
    warn_of_unweighted,
)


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


def core_of_edges(edges: Iterable[Any], weights: Any, name: str) -> GraphCore:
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
    return core_of(labels, pairs[::2], pairs[1::2], values, edge_values or None, name)


def _warn_of_typos(weighted: Iterable[Any], unweighted: Iterable[Any]) -> None:
    """A key of the weights is a vertex too, so a misspelled one would be a heavy vertex without edges."""
    spellings = {label.strip().lower(): label for label in unweighted if isinstance(label, str)}
    for label in weighted:
        if isinstance(label, str) and (meant := spellings.get(label.strip().lower())):
            warn(f"the weights have {quoted(label)}, and the edges {quoted(meant)}, which weighs 1; is one misspelled?")
            return
