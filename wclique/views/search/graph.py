"""The graph that a search is given, with its answer marked."""

from collections.abc import Iterable
from typing import Any

from wclique.graphs.objects import as_graph
from wclique.views.toolkit.marked_graph import marked_graph
from wclique.views.toolkit.picture import Picture


def graph(graph: Any, highlight: Iterable[Any] = (), *, title: str | None = None) -> Picture:
    """The graph with its labels and weights, and some vertices (a clique, say) highlighted.

    Past 100 vertices it shows the highlighted ones and the distribution of degrees.
    """
    return marked_graph(as_graph(graph), highlight, title)
