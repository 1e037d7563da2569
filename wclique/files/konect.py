"""KONECT's edge lists. Under `% bip`, each column numbers its own side, so 1 on the left is not 1 on the right."""

import re
from dataclasses import replace

import numpy as np

from wclique.errors import InputError
from wclique.files.edge_list import read_counted
from wclique.files.scanner import ScannedText
from wclique.files.source import Reading, Source, check_edge_count, directed_error, line_error
from wclique.graphs.edges import check_size
from wclique.graphs.graph import graph_of

_KIND = re.compile(r"^%[ \t,;|]*(bip|sym|asym)\b[ \t,;|]*(\w*weighted|\w*signed|positive|dynamic|$)", re.M)
_COUNTS = re.compile(r"^%[ \t,;|]*([0-9]{1,18})[ \t,;|]+([0-9]{1,18})[ \t,;|]+([0-9]{1,18})[ \t,;|]*$", re.M)


def claims(source: Source) -> bool:
    return bool(_KIND.search(source.head[:2000]))


def read(source: Source) -> Reading:
    if not (kind := _KIND.search(source.head[:2000])) or not source.lines:
        raise InputError("a KONECT file has edges below `% sym` or `% bip`")
    if kind[2] == "dynamic":
        raise InputError("this KONECT file adds and removes edges over time; give the edges of one moment")
    if kind[1] == "asym":
        raise directed_error("write `% sym` for `% asym`")
    counts = _COUNTS.search(source.head[:2000])
    m, *sizes = map(int, counts.groups()) if counts else (0, 0, 0)
    weighted = len(re.split(r"[\s,;|]+", source.lines[0])) > 2
    if kind[1] == "bip":
        reading, listed = _read_two_sides(source, sizes, weighted)
    else:
        reading, listed = read_counted(replace(source, columns=(1, 2, 3) if weighted else (1, 2)))
    if counts:
        check_edge_count(m, listed, reading.graph)
    return reading


def _read_two_sides(source: Source, sizes: list[int], weighted: bool) -> tuple[Reading, int]:
    without_times = re.sub(rb"(?m)^([0-9]+ +[0-9]+ +\S+) .*|^%.*", rb"\1", re.sub(rb"[\t,;|]", b" ", source.utf8))
    text = ScannedText(without_times)
    rows = np.flatnonzero(text.lines.fields)
    ends = text.lines.numbers[:2, rows]
    for row in rows[(text.lines.fields[rows] != 2 + weighted) | (ends < 1).any(axis=0)][:1]:
        raise line_error(row, "a KONECT edge is two vertex numbers from 1, and a weight if the first edge has one")
    left, right = np.maximum(sizes, ends.max(axis=1, initial=0)).tolist()
    check_size(2 * (left + right))  # a name takes as much memory again as its vertex
    labels = (*(f"L{v + 1}" for v in range(left)), *(f"R{v + 1}" for v in range(right)))
    graph = graph_of(labels, ends[0] - 1, left + ends[1] - 1, None, text.weights(rows, 2) if weighted else None)
    return Reading(graph, None, "column 3", (1, 2)), len(rows)
