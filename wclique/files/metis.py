"""METIS: a header `N M [FORMAT [WEIGHTS]]`, then a line with the neighbors of each vertex."""

import re

import numpy as np

from wclique._base.arrays import Array
from wclique.errors import InputError, quoted, warn
from wclique.files.cells import parse_weights
from wclique.files.source import Reading, Source, check_edge_count, line_error
from wclique.graphs.edges import check_size, first_unmirrored
from wclique.graphs.graph import graph_of
from wclique.graphs.weights import Weights, exact_weights

_HEADER = re.compile(rb"\s*([0-9]{1,18})\s+([0-9]{1,18})(?:\s+([01]{1,3})(?:\s+([0-9]{1,3}))?)?\s*")
_NOT_A_NUMBER = re.compile(rb"[^0-9\s]|[0-9]{19}")
_SAMPLE_BYTES = 100_000
_SAMPLE_LINES = 1000
_SPARE_LINES = 1000  # for comments and blank lines


def claims(source: Source) -> bool:
    """Whether there are just as many lines and numbers as a METIS header in the first line announces."""
    if source.suffix == ".graph" and source.opens_with(r"[0-9]+\s+[0-9]"):
        return True
    if source.suffix in (".csv", ".tsv", ".edges", ".edgelist"):
        return False
    data = source.utf8
    opening = data[:_SAMPLE_BYTES].split(b"\n")[:_SAMPLE_LINES]
    sample = [line for line in opening if line.strip() and not _is_comment(line)]
    if not sample or not (header := _HEADER.fullmatch(top := sample[0])):
        return False
    widths = {len(line.split()) for line in sample}
    if widths == {2}:  # a list of edges, unless each line names the two lines that name it
        arcs = {(b"%d" % v, word) for v, line in enumerate(sample[1:], 1) for word in line.split()}
        if header[1] != header[2] or len(sample) < 5 or not all(u != v and (v, u) in arcs for u, v in arcs):
            return False
    if widths == {3} and len(sample) > _SAMPLE_LINES // 2:  # far more likely a list of edges
        return False
    n, m, leading, per_edge, _ = _sizes(header)
    if not 0 < n <= data.count(b"\n") + 1 <= 2 * n + _SPARE_LINES:
        return False
    counts = [len(line.split()) for line in data.split(b"\n") if not _is_comment(line)]
    return sum(counts) - len(top.split()) == n * leading + 2 * m * per_edge and sum(map(bool, counts)) <= n + 1


def read(source: Source) -> Reading:
    source.require_memory(per_byte=16, per_line=150)
    lines = source.utf8.split(b"\n")
    rows = [row for row, line in enumerate(lines) if not _is_comment(line)]
    top = next((index for index, row in enumerate(rows) if lines[row].strip()), None)
    if top is None:
        raise InputError("there is no graph in it")
    if not (header := _HEADER.fullmatch(lines[rows[top]])):
        raise line_error(rows[top], "a METIS header is `VERTICES EDGES [FORMAT]`")
    n, m, leading, per_edge, weights_each = _sizes(header)
    check_size(n, m)
    rows = _vertex_rows(lines, rows[top + 1 :], n)
    counts = np.array([len(lines[row].split()) for row in rows], np.int64)
    fields = _Fields(b"\n".join(lines[row] for row in rows), np.repeat(np.array(rows, np.int32), counts))
    del lines
    if (odd := (counts < leading) | ((counts - leading) % per_edge != 0)).any():
        raise line_error(rows[odd.argmax()], "a weight that the header's format announces is missing")
    starts = counts.cumsum() - counts
    listed = np.ones(counts.sum(), np.bool_)
    for offset in range(leading):
        listed[starts + offset] = False
    places = np.flatnonzero(listed)
    weights = fields.weights(starts + leading - weights_each) if weights_each else None
    edge_weights = fields.weights(places[1::2]) if per_edge == 2 else None
    tails = np.repeat(np.arange(n, dtype=np.int32), (counts - leading) // per_edge)
    heads = fields.vertices(places[::per_edge]) - 1
    del fields, places
    if (outside := (heads < 0) | (heads >= n)).any():
        index = outside.argmax()
        raise line_error(rows[tails[index]], f"vertex {heads[index] + 1} is outside 1 to {n}, the header's range")
    heads = heads.astype(np.int32)
    if (lone := first_unmirrored(tails, heads, edge_weights.units if edge_weights else None)) >= 0:
        u = tails[lone] + 1
        v = heads[lone] + 1
        raise line_error(rows[u - 1], f"vertex {u} lists {v}, but {v} does not list {u} alike; METIS is symmetric")
    if weights_each > 1:
        warn(f"each vertex has {weights_each} weights; the first is used")
    once = tails <= heads
    graph = graph_of(range(1, n + 1), tails[once], heads[once], weights, edge_weights and edge_weights.take(once))
    check_edge_count(m, int(once.sum()), graph)
    return Reading(graph, "the start of each line" if weights else None, "the number after each neighbor")


class _Fields:
    """All numbers below the header, with the row of each. Some writers have decimals or signs in their weights."""

    def __init__(self, body: bytes, rows: Array) -> None:
        self._rows = rows
        self._words = body.split() if _NOT_A_NUMBER.search(body) or not len(rows) else None
        self._whole = np.fromstring(body, np.int64, sep=" ") if self._words is None else np.zeros(0, np.int64)

    def vertices(self, places: Array) -> Array:
        if self._words is None:
            return self._whole[places]
        for place in places.tolist():
            if _NOT_A_NUMBER.search(word := self._words[place]):
                raise line_error(self._rows[place], f"a METIS neighbor is a whole number, not {quoted(word.decode())}")
        return np.array([int(self._words[place]) for place in places.tolist()], np.int64)

    def weights(self, places: Array) -> Weights:
        if self._words is None:
            return exact_weights(self._whole[places], lambda index: f"line {self._rows[places[index]] + 1}")
        return parse_weights([self._words[at].decode() for at in places.tolist()], (self._rows[places] + 1).tolist())


def _is_comment(line: bytes) -> bool:
    return line.lstrip().startswith((b"%", b"#"))


def _sizes(header: re.Match[bytes]) -> tuple[int, int, int, int, int]:
    """Vertices, edges, numbers before the neighbors, numbers for each neighbor, and weights of each vertex."""
    sized, vertex_weighted, edge_weighted = map(int, (header[3] or b"").decode().zfill(3))
    weights_each = vertex_weighted * max(1, int(header[4] or 1))
    return int(header[1]), int(header[2]), sized + weights_each, 1 + edge_weighted, weights_each


def _vertex_rows(lines: list[bytes], rows: list[int], n: int) -> list[int]:
    """A blank line is a vertex without neighbors, unless there is a full line for every vertex."""
    full = [row for row in rows if lines[row].strip()]
    if len(full) == n:
        return full
    if len(rows) < n:
        raise InputError(f"the METIS header announces {n} vertices, but fewer lines follow; is the file complete?")
    if full and (n == 0 or full[-1] > rows[n - 1]):
        raise line_error(full[-1], f"more lines than the {n} vertices of the METIS header")
    return rows[:n]
