"""`write`: from a graph to a DIMACS or GraphML file."""

import bz2
import gzip
import io
import json
import lzma
import os
import re
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from numbers import Integral
from pathlib import Path
from typing import IO, Any

from wclique._base.parameters import Option
from wclique.errors import InputError, quoted, warn
from wclique.files.dimacs import LABEL_COMMENT
from wclique.files.formats import FORMATS
from wclique.files.source import COMPRESSORS, Source
from wclique.graphs.graph import Graph
from wclique.graphs.objects import as_graph

_FORMAT = Option("format", str, "", choices=("dimacs", "graphml"))
_SUFFIXES = dict.fromkeys((*FORMATS["dimacs"].suffixes, ".txt", ""), "dimacs") | {
    ".graphml": "graphml",
    ".xml": "graphml",
}
_COMPRESSORS: dict[str, Any] = {
    ".gz": lambda stream: gzip.GzipFile("", "wb", 6, stream, mtime=0),
    ".bz2": partial(bz2.open, mode="wb"),
    ".xz": partial(lzma.open, mode="wb"),
}
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CHUNK = 1 << 16
_MARK = "written by wclique"  # in a comment at the top


def write(graph: Any, file: str | os.PathLike[str] | IO[Any], *, format: str | None = None) -> None:
    """Write a graph with its labels and exact weights.

    A file is replaced only if `write` made it, and only once the new one is complete.

    Parameters
    ----------
    graph : Graph, or anything that `solve` accepts
    file : path, "-" for standard output, or an open file
        A path that ends in .gz, .bz2 or .xz is compressed.
    format : "dimacs" or "graphml", optional
        By default .graphml and .xml are GraphML, and .clq, .wclq, .col, .dimacs, .txt and no suffix are DIMACS.
    """
    graph = as_graph(graph)
    target = sys.stdout if isinstance(file, str) and file == "-" else file
    if not isinstance(target, str | os.PathLike) and not hasattr(target, "write"):
        raise InputError(f"expected a path or an open file, not {quoted(file)}")
    name = os.fspath(target) if isinstance(target, str | os.PathLike) else str(getattr(target, "name", ""))
    if format is None and (format := _SUFFIXES.get(Source(name, b"").suffix)) is None:
        raise InputError(f"cannot tell a format from the name {name}; end it in .clq or .graphml, or give the format")
    lines = _dimacs_lines(graph) if _FORMAT.check(format) == "dimacs" else _graphml_lines(graph)
    if graph.edge_trouble:
        warn(f"the edge weights are not written: {graph.edge_trouble}")
    try:
        if isinstance(target, str | os.PathLike):
            path = Path(os.path.expanduser(name))
            if path.is_file() and not _may_replace(path):
                raise InputError(f"{name} was not written by wclique; delete it, or choose another name")
            replace_file(path, lines)
        else:
            _pour(lines, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {name or 'the file'}: {error.strerror or error}") from None


def _may_replace(path: Path) -> bool:
    with path.open("rb") as stream:
        top = stream.read(200)
    for magic, module in COMPRESSORS.items():
        if top.startswith(magic):
            with suppress(Exception), module.open(path) as stream:  # a damaged file keeps its top, which has no mark
                top = stream.read(200)
    return not top or f"\nc {_MARK}\n".encode() in top or f"<!-- {_MARK} -->".encode() in top


def replace_file(path: Path, lines: Iterator[str]) -> None:
    compress = _COMPRESSORS.get(path.suffix.lower(), lambda stream: stream)
    with replacing(path) as stream, compress(stream) as packed:
        _pour(lines, packed)


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A stream whose bytes take the file's place once they are all written."""
    if path.exists() and not path.is_file():  # a pipe or a device must stay what it is
        with path.open("wb") as stream:
            yield stream
        return
    path = Path(os.path.realpath(path))
    draft = path.with_name(f".wclique-{secrets.token_hex(8)}")
    try:
        with draft.open("xb") as stream:
            yield stream
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _pour(lines: Iterator[str], stream: IO[Any]) -> None:
    as_text = isinstance(stream, io.TextIOBase) or hasattr(stream, "encoding")
    while text := "".join(islice(lines, _CHUNK)):
        stream.write(text if as_text else text.encode())


def _edges(graph: Graph) -> Iterator[tuple[int, int, str]]:
    """Both positions and the weight, which is empty without edge weights."""
    tails, heads, forward = graph.edge_arrays()
    weights = graph.exact_edge_weights and graph.exact_edge_weights.take(forward)
    for start in range(0, len(tails), _CHUNK):
        part = slice(start, start + _CHUNK)
        texts = map(weights.text, weights.units[part].tolist()) if weights else [""] * len(tails[part])
        yield from zip(tails[part].tolist(), heads[part].tolist(), texts, strict=True)
    for v in graph.looped.tolist():
        yield v, v, "0" if weights else ""


def _check_distinct(labels: list[Any]) -> None:
    seen = set()
    for label in labels:
        if label in seen:
            raise InputError(f"two labels would both be written as {quoted(label)}; rename one")
        seen.add(label)


def _dimacs_lines(graph: Graph) -> Iterator[str]:
    labels: list[Any] = [int(label) if isinstance(label, Integral) else str(label) for label in graph.labels]
    _check_distinct(labels)
    if all(type(label) is int and 1 <= label <= graph.n for label in labels):
        numbers = labels
        labels = []
    else:
        numbers = list(range(1, graph.n + 1))
    yield f"p edge {graph.n} {graph.m + len(graph.loops)}\nc {_MARK}\n"
    for number, label in enumerate(labels, 1):
        yield f"{LABEL_COMMENT} {number} {json.dumps(label)}\n"
    if graph.exact_weights.decimals or (graph.w != 1).any():
        for number, units in zip(numbers, graph.w.tolist(), strict=True):
            yield f"n {number} {graph.exact_weights.text(units)}\n"
    for u, v, weight in _edges(graph):
        yield f"e {numbers[u]} {numbers[v]} {weight}".rstrip() + "\n"


def _graphml_lines(graph: Graph) -> Iterator[str]:
    """Not through networkx, which would copy the graph and round the weights to floats."""
    from xml.sax.saxutils import quoteattr

    names = list(map(str, graph.labels))
    _check_distinct(names)
    if unfit := next(filter(_NOT_XML.search, names), None):
        raise InputError(f"XML cannot hold a character of the label {quoted(unfit)}; rename it, or write DIMACS")
    ids = [quoteattr(name).encode("ascii", "xmlcharrefreplace").decode() for name in names]
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<!-- {_MARK} -->\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for kind, weights in (("node", graph.exact_weights), ("edge", graph.exact_edge_weights)):
        if weights:
            number = "double" if weights.decimals else "long"
            yield f'  <key id="{kind}_weight" for="{kind}" attr.name="weight" attr.type="{number}"/>\n'
    yield '  <graph edgedefault="undirected">\n'
    for node, units in zip(ids, graph.w.tolist(), strict=True):
        yield f'    <node id={node}><data key="node_weight">{graph.exact_weights.text(units)}</data></node>\n'
    for u, v, weight in _edges(graph):
        ending = f'><data key="edge_weight">{weight}</data></edge>' if weight else "/>"
        yield f"    <edge source={ids[u]} target={ids[v]}{ending}\n"
    yield "  </graph>\n</graphml>\n"
