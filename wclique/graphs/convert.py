"""The Python objects that can stand for a graph."""

import os
from typing import Any

from wclique.errors import InputError
from wclique.graphs.graph import Graph


def as_graph(thing: Any) -> Graph:
    if isinstance(thing, Graph):
        return thing
    if hasattr(thing, "is_directed") and hasattr(thing, "nodes"):
        return Graph.from_networkx(thing)
    if isinstance(thing, str | os.PathLike):
        raise InputError(f"expected a graph; for a file, use wclique.read({os.fspath(thing)!r})")
    raise InputError(f"expected a wclique.Graph or a networkx graph, not {type(thing).__name__}")
