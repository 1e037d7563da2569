"""`read`: from a file to a graph."""

from pathlib import PurePath

from wclique.errors import InputError
from wclique.graphs.formats.dimacs import read_dimacs
from wclique.graphs.formats.source import Readable, open_source
from wclique.graphs.graph import Graph
from wclique.parameters import Option

WEIGHT_RULES = Option("weights", str, "", choices=("file", "unit", "mod200"))


def read(file: Readable, *, weights: str = "file") -> Graph:
    """Read a DIMACS graph, plain or compressed.

    Parameters
    ----------
    file : path, "-" for standard input, or an open file
    weights : "file", "unit" or "mod200"
        The file's own vertex weights, or one of the rules of `Graph.with_weights`.
    """
    WEIGHT_RULES.check(weights)
    source = open_source(file)
    try:
        if source.utf8.lstrip()[:14].lower().startswith((b"<!doctype html", b"<html")):
            raise InputError("this is an HTML page, not a graph; download the raw file instead")
        graph = read_dimacs(source)._with(_name=PurePath(source.name).name)
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None
    return graph if weights == "file" else graph.with_weights(weights)
