"""A vertex and its neighbors on each line: `a b c`, `a: b c`, or with a type of edge as in SIF, `a pp b c`.

The lines are split here, since networkx cuts a name at `#`, knows no quotes, and must be told the separator.
"""

import re
from dataclasses import replace

import numpy as np

from wclique.errors import quoted
from wclique.files import edge_list
from wclique.files.attributes import read_networkx
from wclique.files.cells import distinct_labels, looks_like_number
from wclique.files.source import Reading, Source, translated_errors
from wclique.files.tables import (
    Row,
    Table,
    are_distinct,
    column,
    names_both_ends,
    ragged_table,
    sample_table,
)
from wclique.graphs.graph import graph_of

_STAMP_OF_NETWORKX = re.compile(r"\A\s*#.*\n#\W*GMT\W")
_COLON = re.compile(r'(?m)^("[^"]*"|[^:,;|\t"{\n]+)[\t,;|]?:(?![^\s,;|])[ \t,;|]*[\[{]?(.*?)[\]}]?,?$')
_ARROWS = ("->", "=>", "--", "→")
_SIF_TYPE = re.compile(r"pp|pd|pr|rc|cr|gl|pm|mp|--?|interacts([-_ ]with)?|activates|inhibits|binds", re.I)


def is_stamped(source: Source) -> bool:
    return bool(_STAMP_OF_NETWORKX.match(source.head))


def claims(source: Source) -> bool:
    """Each neighbor starts a line of its own, and the lines cannot be a list of edges."""
    has_colons = _has_colons(source)
    sample = sample_table(source).rows
    if not has_colons and not (are_distinct(column(sample, 0)) and any(len(row.cells) > 2 for row in sample)):
        return False
    rows = _table(source).rows
    arcs = {(row.cells[0], cell) for row in rows for cell in row.cells[1:] if cell}
    if not {head for _, head in arcs} <= set(column(rows, 0)):
        return has_colons and not set(column(rows, 0)).isdisjoint(head for _, head in arcs)
    is_ragged = len({len(row.cells) for row in rows[:-1]}) > 1  # only the last row of an edge list can be cut short
    is_mirrored = len(rows) > 3 and all((head, tail) in arcs and head != tail for tail, head in arcs)
    return has_colons or (are_distinct(column(rows, 0)) and (is_ragged or is_mirrored))


def read(source: Source) -> Reading:
    rows, separator = _table(source)
    if rows and (any(row.cell(1).startswith("{") for row in rows) or all(row.cells[1:] == ["0"] for row in rows)):
        return _read_multiline(rows, separator)
    vertices = set(column(rows, 0))
    is_complete = is_stamped(source)  # networkx gives each vertex a line
    for row in rows:
        for name in row.cells[1:]:
            if name and name not in vertices and name not in _ARROWS and (is_complete or re.search(r"[\s:()=]", name)):
                raise row.error(f"the neighbor {quoted(name)} has no line of its own; does a name hold the separator?")
    return _read_neighbors(rows, 2 if all(row.cell(1) in _ARROWS for row in rows) else 1)


def is_sif(source: Source) -> bool:
    """The second column holds Cytoscape's usual types, or the same word between vertices on every line."""
    rows = [row for row in sample_table(source).rows if len(row.cells) > 1]
    types = set(column(rows, 1))
    neighbors = {name for row in rows for name in row.cells[2:]}
    is_one_word = len(types) == 1 and types.isdisjoint(neighbors) and rows[0].cells[1].isalpha()
    are_types = all(map(_SIF_TYPE.fullmatch, types)) or (is_one_word and not neighbors.isdisjoint(column(rows, 0)))
    return bool(rows) and are_types and all(len(row.cells) > 2 for row in rows)


def read_sif(source: Source) -> Reading:
    rows = ragged_table(source).rows
    if rows and names_both_ends(rows[0]):
        return edge_list.read(source)
    for row in rows:
        if len(row.cells) == 2:
            raise row.error("a SIF line is `VERTEX TYPE NEIGHBOR ...`, or one vertex; for pairs, give --format edges")
        if len(row.cells) > 3 and looks_like_number(row.cells[-1]) and not looks_like_number(row.cells[2]):
            raise row.error("SIF has no weights; name the columns source, type, target and weight in a header row")
    return replace(_read_neighbors(rows, 2), ends=(1, 3))


def _has_colons(source: Source) -> bool:
    return bool(source.lines) and all(map(_COLON.fullmatch, source.lines))


def _table(source: Source) -> Table:
    if not _has_colons(source):
        return ragged_table(source)
    # The colon becomes whatever separates the neighbors.
    mark = next((mark for mark in "\t,;|" if any(mark in listed for _, listed in _COLON.findall(source.head))), " ")
    return ragged_table(Source(source.name, _COLON.sub(rf"\1{mark}\2", source.text).encode(), "utf-8"))


def _read_neighbors(rows: list[Row], first_neighbor: int) -> Reading:
    index = {vertex: position for position, vertex in enumerate(dict.fromkeys(column(rows, 0)))}
    tails = []
    heads = []
    for row in rows:
        if not row.cells[0]:
            raise row.error("the line must start with its vertex")
        for name in filter(None, row.cells[first_neighbor:]):
            tails.append(index[row.cells[0]])
            heads.append(index.setdefault(name, len(index)))
    return Reading(graph_of(distinct_labels(list(index)), np.array(tails, np.int32), np.array(heads, np.int32)))


def _read_multiline(rows: list[Row], separator: str) -> Reading:
    """In this form of networkx, a vertex and its degree are followed by a line for each neighbor."""
    import networkx as nx

    lines = (f"{row.cells[0]}\0{separator.join(row.cells[1:])}" for row in rows)  # no name holds a zero byte
    with translated_errors("cannot read it as a multiline adjacency list"):
        return read_networkx(nx.parse_multiline_adjlist(lines, comments="\n", delimiter="\0"))
