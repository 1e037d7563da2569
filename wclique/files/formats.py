"""The table of formats. A new format is a module with a reader, and a line here."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any, NamedTuple


class Format(NamedTuple):
    """Its functions are given by name, so that the command line lists the formats without loading any."""

    module: str
    suffixes: tuple[str, ...] = ()
    marked: str | None = "claims"  # by something that only this format has, which outweighs the file's name
    shaped: str | None = None  # by how its rows fit together, which the file's name outweighs
    reader: str = "read"

    def function(self, name: str) -> Callable[..., Any]:
        return resolve_name(f"wclique.files.{self.module}:{name}")


# Where two claims hold, the earlier one wins. What no format claims is read as a list of edges.
FORMATS = {
    "dimacs-binary": Format("dimacs", marked="is_binary", reader="read_binary"),
    "pace": Format("dimacs", marked="is_pace", reader="read_pace"),
    "matrix-market": Format("matrix_market", (".mtx",), "has_banner", "has_size_line"),
    "graph6": Format("graph6", (".g6", ".graph6"), "is_graph6"),
    "sparse6": Format("graph6", (".s6", ".sparse6"), "is_sparse6"),
    "graphml": Format("graph_xml", (".graphml",), "is_graphml", reader="read_graphml"),
    "gexf": Format("graph_xml", (".gexf",), "is_gexf", reader="read_gexf"),
    "gml": Format("gml", (".gml",)),
    "pairs": Format("pairs"),
    "json": Format("node_link", (".json", ".cyjs")),
    "pajek": Format("pajek", (".paj",)),
    "cats": Format("cats", (".cats",)),
    "konect": Format("konect"),
    "dimacs": Format("dimacs", (".clq", ".wclq", ".col", ".dimacs", ".mis", ".mwvc")),
    "metis": Format("metis", (".metis",), None, "claims"),
    "adjlist": Format("adjacency_list", (".adjlist",), "is_stamped", "claims"),
    "matrix": Format("matrix", (), None, "claims"),
    "sif": Format("adjacency_list", (".sif",), None, "is_sif", "read_sif"),
    "edges": Format("edge_list", marked=None),
}
