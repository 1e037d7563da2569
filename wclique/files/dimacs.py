"""The DIMACS clique format: `p edge N M`, `e U V [WEIGHT]`, `n V WEIGHT` and `c` comments.

Binary DIMACS has the length of such a text, the text without edges, and a bit for each pair of vertices.
The .gr files of the PACE challenges have another word in the `p` line, and no `e` before an edge.
"""

import json
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Array
from wclique.errors import InputError, quoted, warn
from wclique.files.cells import WHOLE
from wclique.files.scanner import IRREGULAR, ScannedText
from wclique.files.source import Reading, Source, check_edge_count, line_error
from wclique.graphs.edges import check_size
from wclique.graphs.graph import Label, graph_of
from wclique.graphs.weights import MAX_TOTAL, Weights, exact_weights

LABEL_COMMENT = "c wclique-label"
_EDGE, _VERTEX, _VERTEX_TOO = b"env"
_FORMS = {"e": "an edge line is `e U V` or `e U V WEIGHT`", "n": "a weight line is `n V WEIGHT`"}
_STATEMENT = re.compile(r"p\s+(edges?|col|clq|cnf|wcnf|sp|max|min|asn)\s+[0-9]|[env]\s+[0-9]+\s+[-+.0-9]", re.I)
_PROBLEM = re.compile(r"p\s+(edges?|col|clq|w?cnf|sp|max|min|asn)\s+[0-9]+\s+[0-9]+", re.I)
_LENGTH = re.compile(rb" *([0-9]{1,10}) *\r?\n(?=[cp]\s)")
_PACE = re.compile(r"p\s+(?!w?cnf)[a-z]+(\s+[0-9]+){2,4}\n[0-9]+\s+[0-9]|p\s+(td|tww?|ds|cep|vc)\s+[0-9]+\s+0$", re.I)


class Header(NamedTuple):
    row: int
    n: int
    m: int | None


def claims(source: Source) -> bool:
    statements = _first_statements(source)
    regular = sum(bool(_STATEMENT.match(line)) for line in statements)
    return 2 * regular > len(statements) or any(map(_PROBLEM.fullmatch, statements))


def is_binary(source: Source) -> bool:
    length = _LENGTH.match(source.raw)
    return bool(length and re.search(rb"(?m)^p +[a-z]+ +[0-9]", source.raw[: length.end() + int(length[1])]))


def is_pace(source: Source) -> bool:
    return bool(_PACE.match("\n".join(_first_statements(source)[:2])))


def _first_statements(source: Source) -> list[str]:
    return [line for line in source.lines if not re.match(r"c(\s|$)", line, re.I)][:50]


def read(source: Source, packed_edges: Callable[[int], tuple[Array, Array]] | None = None) -> Reading:
    """`packed_edges(n)` gives the edges of a binary file, whose preamble the source is."""
    text = ScannedText(source.utf8)
    header = _read_irregular_lines(text)
    lines = text.lines
    edge_rows = np.flatnonzero(lines.letter == _EDGE)
    vertex_rows = np.flatnonzero((lines.letter == _VERTEX) | (lines.letter == _VERTEX_TOO))
    if header is None and not len(edge_rows) and not len(vertex_rows):
        raise InputError("there is no graph in it: no `p edge` line and no edges")
    labels = _labels(text, header, edge_rows, vertex_rows)
    tails, heads = ((lines.numbers[field, edge_rows] - labels.start).astype(np.int32) for field in (0, 1))
    weights = _vertex_weights(text, vertex_rows, labels)
    edge_weights = _edge_weights(text, edge_rows)
    del text, lines
    if packed_edges:
        if len(tails):
            raise InputError("the preamble of a binary file must have no `e` lines")
        tails, heads = packed_edges(len(labels))
    graph = graph_of(_commented_labels(source, labels), tails, heads, weights, edge_weights)
    if header and header.m is not None:
        check_edge_count(header.m, len(tails), graph)
    elif not graph.m:
        warn("the file gives no edges")
    return Reading(graph, "the n or v lines" if weights else None, "the edge lines")


def read_binary(source: Source) -> Reading:
    if not (length := _LENGTH.match(source.raw)):
        raise InputError("binary DIMACS starts with the length of its preamble, and this file does not")
    end = length.end() + int(length[1])
    bits = np.frombuffer(source.raw[end:], np.uint8)
    preamble = b"\n" + source.raw[length.end() : end].rstrip(b"\0")  # the blank line keeps the line numbers
    return read(Source(source.name, preamble), lambda n: _lower_triangle(bits, n))


def _lower_triangle(bits: Array, n: int) -> tuple[Array, Array]:
    lengths = np.arange(n) // 8 + 1
    if lengths.sum() != len(bits):
        raise InputError(f"{n} vertices need {lengths.sum()} bytes of edges, but there are {len(bits)}; is it intact?")
    check_size(n, int(np.bitwise_count(bits).sum()))
    rows = [
        np.unpackbits(bits[end - v // 8 - 1 : end], count=v + 1).nonzero()[0].astype(np.int32)
        for v, end in enumerate(lengths.cumsum().tolist())
    ]
    tails = np.repeat(np.arange(n, dtype=np.int32), [len(row) for row in rows])
    return tails, np.concatenate([np.zeros(0, np.int32), *rows])


def read_pace(source: Source) -> Reading:
    if re.search(r"^p\s+hs\s", source.head, re.M):
        raise InputError("`p hs` is a PACE file of sets, not of edges")
    # One-sided crossing minimization counts its two sides apart, and numbers them in one run.
    data = re.sub(
        rb"(?m)^p ocr ([0-9]{1,18}) ([0-9]{1,18}) ([0-9]+) *$",
        lambda header: b"p edge %d %s" % (int(header[1]) + int(header[2]), header[3]),
        source.utf8,
    )
    return read(Source(source.name, re.sub(rb"\n[ \t]*(?=[0-9])", b"\ne ", data)))


def _commented_labels(source: Source, numbers: range) -> Sequence[Label]:
    """The labels that `write` keeps in comments, or else the vertex numbers."""
    if LABEL_COMMENT.encode() not in source.utf8:
        return numbers
    comments = re.findall(rf"^{LABEL_COMMENT} ([0-9]+) (.*)".encode(), source.utf8, re.M)
    try:
        given = {int(number): json.loads(label) for number, label in comments}
        labels = tuple(given[number] for number in numbers)
        if all(type(label) in (int, str) for label in labels) and len(set(labels)) == len(comments):
            return labels
    except (KeyError, ValueError, RecursionError):
        pass
    warn("the label comments do not name each vertex once, so the vertices are called by their numbers")
    return numbers


def _read_irregular_lines(text: ScannedText) -> Header | None:
    """Parse, or refuse, each line that is not a plain edge or weight line."""
    letter = text.lines.letter
    fields = text.lines.fields
    decimals = text.lines.decimals
    plain = (letter == _EDGE) & ((fields == 3) | ((fields == 2) & (decimals < 0)))
    plain |= ((letter == _VERTEX) | (letter == _VERTEX_TOO)) & (fields == 2)
    header = None
    dimensions = None  # the row of the d line, after which v lines hold coordinates
    for row in np.flatnonzero(~plain & ((letter != 0) | (fields != 0))).tolist():
        line = text.line(row).strip().lstrip("\ufeff")
        words = re.split(r"\s(?:[#%]|c\s|//)", line)[0].split()
        kind = words[0].lower() if words else "c"
        letter[row] = 0
        fields[row] = IRREGULAR
        decimals[row] = -1
        if kind == "p":
            if header:
                raise line_error(row, f"a second `p` line (the first is line {header.row + 1}); give one graph")
            header = _header(row, words)
        elif kind == "d":
            dimensions = row if dimensions is None else dimensions
        elif kind == "v" and dimensions is not None:
            letter[row] = _VERTEX_TOO
        elif kind in ("e", "n", "v"):
            _fill_row(text, row, words)
        elif not (kind[0] in "c#%" or kind == "x"):  # x lines describe the generator
            advice = "" if header or plain.any() else "; if each line is an edge, give --format edges"
            raise line_error(row, f"{quoted(line)} is not a DIMACS line, which starts with c, p, e or n{advice}")
    if dimensions is not None and len(points := dimensions + np.flatnonzero(letter[dimensions:] == _VERTEX_TOO)):
        warn(f"the v lines after the d line (line {dimensions + 1}) are coordinates, not weights, and are ignored")
        letter[points] = 0
    return header


def _header(row: int, words: list[str]) -> Header:
    sizes = words[2:] if len(words) > 1 and not words[1].isdigit() else words[1:]
    if len(words) > 1 and words[1].lower() in ("cnf", "wcnf", "sp", "max", "min", "asn"):
        raise line_error(row, f"`p {words[1]}` is a DIMACS file for another problem, not an undirected graph")
    if len(sizes) not in (1, 2) or not all(map(WHOLE.fullmatch, sizes)):
        raise line_error(row, f"the header must be `p edge VERTICES EDGES`, not {quoted(' '.join(words))}")
    try:
        check_size(int(sizes[0]))
    except InputError as error:
        raise line_error(row, str(error)) from None
    return Header(row, int(sizes[0]), int(sizes[1]) if sizes[1:] else None)


def _fill_row(text: ScannedText, row: int, words: list[str]) -> None:
    kind = "e" if words[0] in "eE" else "n"
    ends = 2 if kind == "e" else 1
    if not 3 <= len(words) <= ends + 2 or not all(map(WHOLE.fullmatch, words[1 : ends + 1])):
        raise line_error(row, f"{_FORMS[kind]} with whole vertex numbers, not {quoted(' '.join(words))}")
    text.lines.letter[row] = ord(kind)
    text.lines.fields[row] = len(words) - 1
    text.lines.numbers[:ends, row] = [int(word) for word in words[1 : ends + 1]]
    if len(words) > ends + 1:
        text.spelled[row] = words[-1]


def _labels(text: ScannedText, header: Header | None, edge_rows: Array, vertex_rows: Array) -> range:
    numbers = text.lines.numbers
    columns = [(edge_rows, numbers[0, edge_rows]), (edge_rows, numbers[1, edge_rows])]
    columns.append((vertex_rows, numbers[0, vertex_rows]))
    first = min(int(vertices.min(initial=1)) for _, vertices in columns)
    last = max(int(vertices.max(initial=0)) for _, vertices in columns)
    if header is None:
        check_size(last + 1 - first)
    labels = range(first, last + 1) if header is None else range(first, first + header.n)
    if last >= labels.stop:
        labels = range(1, len(labels) + 1)
        row, vertex = min(
            (rows[outside.argmax()], vertices[outside.argmax()])
            for rows, vertices in columns
            if (outside := (vertices < 1) | (vertices >= labels.stop)).any()
        )
        raise line_error(row, f"vertex {vertex} is outside 1 to {len(labels)}, the header's range")
    if first == 0:
        warn("there is a vertex 0, so the vertices are taken to be numbered from 0")
    return labels


def _vertex_weights(text: ScannedText, rows: Array, labels: range) -> Weights | None:
    if not len(rows):
        return None
    given = text.weights(rows, 1)
    vertices = text.lines.numbers[0, rows] - labels.start
    listed, first = np.unique(vertices, return_index=True)
    earlier = first[listed.searchsorted(vertices)]
    if (clashes := given.units != given.units[earlier]).any():
        index = clashes.argmax()
        vertex = labels[vertices[index]]
        raise line_error(rows[index], f"vertex {vertex} has another weight in line {rows[earlier[index]] + 1}")
    if len(listed) == len(labels):
        return given.take(first)
    warn(f"{len(labels) - len(listed):,} of {len(labels):,} vertices have no `n` line and weigh 1")
    return _with_default_weight(len(labels), listed, given.take(first))


def _with_default_weight(n: int, listed: Array, given: Weights) -> Weights:
    """Weights for n vertices: 1, except for those listed."""
    one = 10**given.decimals
    if one * n + np.abs(given.units).sum(dtype=object) <= MAX_TOTAL:  # then nothing needs rounding, which is slow
        units = np.full(n, one, np.int64)
        units[listed] = given.units
        return Weights(units, given.decimals)
    values = np.ones(n, dtype=object)
    values[listed] = [given.exact(units) for units in given.units.tolist()]
    return exact_weights(values.tolist(), lambda v: f"vertex number {v + 1}")


def _edge_weights(text: ScannedText, rows: Array) -> Weights | None:
    weighted = text.lines.fields[rows] == 3
    if not weighted.any():
        return None
    if not weighted.all():
        raise line_error(
            rows[(weighted != weighted[0]).argmax()],
            f"some edges have a weight and some have none (compare line {rows[0] + 1}); give all or none",
        )
    return text.weights(rows, 2)
