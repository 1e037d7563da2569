"""`read`: from a file to a graph."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from numbers import Integral
from pathlib import PurePath
from typing import Any

from wclique._base.parameters import Option
from wclique.errors import InputError, naming_lack_of_memory, quoted, warn
from wclique.files import matrix
from wclique.files.foreign import refuse_foreign
from wclique.files.formats import FORMATS
from wclique.files.source import Column, Readable, Reading, Source, open_source
from wclique.files.weight_table import with_table_weights
from wclique.files.workbook import weight_sheet
from wclique.graphs.graph import LOOPS, Graph, changed, without_loops

WEIGHT_RULES = Option("weights", str, "", choices=("file", "unit", "mod200"))
_FORMAT = Option("format", str, "", choices=tuple(FORMATS))
_EDGES_ONLY = ("edges", "pairs", "konect", "sif")  # they need not mention a vertex without edges
_COUNTED = ("dimacs", "dimacs-binary", "pace", "metis", "cats", "graphml")  # where having no edges is no accident


def read(
    file: Readable,
    *,
    format: str | None = None,
    weights: str = "file",
    vertex_weights: Readable | None = None,
    columns: Sequence[Column] | None = None,
    encoding: str | None = None,
    loops: str = "keep",
) -> Graph:
    """Read a graph from a file, plain or compressed.

    Parameters
    ----------
    file : path, "-" for standard input, or an open file
    format : str, optional
        "dimacs", "dimacs-binary", "metis", "matrix-market", "edges", "matrix", "cats", "graphml", "gml",
        "pajek", "json", "gexf", "graph6", "sparse6", "adjlist", "pace", "konect", "sif" or "pairs".
        By default it is recognized from the content and the name.
    weights : "file", "unit" or "mod200"
        The file's own vertex weights, or one of the rules of `Graph.with_weights`.
    vertex_weights : path or open file, optional
        A table (CSV, TSV, text or Excel) with a vertex and its weight on each row.
    columns : two or three names, or positions from 1, optional
        The file is a list of edges, and these columns hold the two ends and perhaps the weight.
    encoding : str, optional
        Of both files, such as "shift_jis" or "cp1250". By default it is detected.
    loops : "keep" or "drop"
        A vertex with a self-loop is in every cover and in no independent set, unless loops are dropped.
    """
    return reading_of(file, format, weights, vertex_weights, columns, encoding, loops).graph


def reading_of(
    file: Readable,
    format: str | None = None,
    weights: str = "file",
    vertex_weights: Readable | None = None,
    columns: Sequence[Column] | None = None,
    encoding: str | None = None,
    loops: str = "keep",
) -> Reading:
    """What `read` gives, with an account of how it was read."""
    WEIGHT_RULES.check(weights)
    LOOPS.check(loops)
    if format is not None:
        _FORMAT.check(format)
    if vertex_weights is not None and weights != "file":
        raise InputError(f"give either a table of vertex weights or the rule {weights}, not both")
    if columns is not None and format not in (None, "edges"):
        raise InputError(f"columns are for a list of edges, not for the format {format}")
    with naming_lack_of_memory("reading a graph", "use a smaller file, or a larger machine"):
        source = replace(open_source(file, encoding), columns=_checked_columns(columns))
        with _errors_naming(source):
            reading = _read(source, format or _recognize(source))
    graph = without_loops(reading.graph) if loops == "drop" else reading.graph
    if weights != "file":
        return replace(reading, graph=graph.with_weights(weights), vertex_weights=f"the rule {weights}")
    if vertex_weights is not None:
        source = open_source(vertex_weights, encoding)
        origin = PurePath(source.name).name
    elif sheet := weight_sheet(source):
        origin = f"the sheet {quoted(sheet)}"
    else:
        return replace(reading, graph=graph)
    with _errors_naming(source):
        graph = with_table_weights(graph, source, may_add_vertices=reading.format in _EDGES_ONLY)
    return replace(reading, graph=graph, vertex_weights=origin)


def _checked_columns(columns: Any) -> tuple[Column, ...]:
    if columns is None:
        return ()
    is_list = isinstance(columns, list | tuple) and len(columns) in (2, 3)
    if not is_list or not all(
        isinstance(each, str) or (isinstance(each, Integral) and int(each) > 0) for each in columns
    ):
        raise InputError(f"columns takes two or three names, or positions that count from 1, not {quoted(columns)}")
    return tuple(each if isinstance(each, str) else int(each) for each in columns)


@contextmanager
def _errors_naming(source: Source) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None


def _recognize(source: Source) -> str:
    """A format claims a file by a mark that only it has, then by the suffix, then by how the rows fit together."""
    if source.columns:
        return "edges"
    if source.is_workbook:
        return "matrix" if matrix.claims(source) else "edges"
    if FORMATS["dimacs-binary"].function("is_binary")(source):
        return "dimacs-binary"
    if not source.utf8 or source.utf8.isspace():
        raise InputError("the file is empty")
    refuse_foreign(source)
    for name, format in FORMATS.items():
        if format.marked and format.function(format.marked)(source):
            return name
    for name, format in FORMATS.items():
        if source.suffix in format.suffixes:
            return name
    for name, format in FORMATS.items():
        if format.shaped and format.function(format.shaped)(source):
            return name
    return "edges"


def _read(source: Source, format: str) -> Reading:
    reading = FORMATS[format].function(FORMATS[format].reader)(source)
    graph = changed(reading.graph, name=PurePath(source.name).name)
    if not graph.m and format not in _COUNTED:
        warn(f"read in the format {format}, the file gives no edges{'' if graph.n else ', so the graph is empty'}")
    if graph.edge_trouble:
        warn(f"ignored {reading.edge_weights}, which cannot be read as edge weights ({graph.edge_trouble})")
    is_text = not source.is_workbook and format != "dimacs-binary"
    if is_text and not source.encoding and not source.codec.lower().startswith(("ascii", "utf")):
        reading = replace(reading, guessed_encoding=source.codec)
    # A reader names the place where its format may have edge weights.
    return replace(reading, graph=graph, format=format, edge_weights=graph.exact_edge_weights and reading.edge_weights)
