"""Vertex weights from a second table, with a name and a weight on each row."""

import difflib
import re

import numpy as np

from wclique.errors import InputError, quoted, warn
from wclique.files.cells import cleaned, looks_like_number, loose, parse_weights, plain_numbers, typed_labels
from wclique.files.source import Source
from wclique.files.tables import (
    HEADER_ROWS,
    WEIGHT_NAME,
    Row,
    are_numbers,
    column,
    column_named,
    read_table,
    with_corner,
    without_footer,
)
from wclique.graphs.graph import Graph, changed, graph_of, vertex_weights

_LABEL_NAME = re.compile(r"(vertex|node)?(id|name|label)|vertex|node")
_NO_VALUE = re.compile(r"|nan|na|n/a|null|none|[+-]?inf(inity)?|#.*", re.I)
_MOST_COMPARED = 5000  # names, in the search for a likely misspelling


def with_table_weights(graph: Graph, source: Source, *, may_add_vertices: bool) -> Graph:
    """`may_add_vertices` is for edge lists, which have no way to mention a vertex without edges."""
    table = read_table(source, weights=True)
    names = [cleaned(str(label)) for label in graph.labels]
    known = frozenset(names)
    rows = _names_and_weights(without_footer(table.rows, known), known)
    numbers = plain_numbers(column(rows, 0))
    if plain_numbers(names) == names and not known.isdisjoint(numbers):  # 2.0 is vertex 2
        rows = [Row(row.line, [number, row.cells[1]]) for row, number in zip(rows, numbers, strict=True)]
    given = parse_weights(column(rows, 1), [row.line for row in rows], table.usual_mark)
    first_rows: dict[str, int] = {}
    for index, row in enumerate(rows):
        if not row.cells[0]:
            raise row.error("the weight has no vertex name")
        first = first_rows.setdefault(row.cells[0], index)
        if given.units[first] != given.units[index]:
            raise row.error(f"vertex {quoted(row.cells[0])} has another weight in line {rows[first].line}")
    unlisted = [name for name in names if name not in first_rows]
    if new := {name: rows[index] for name, index in first_rows.items() if name not in known}:
        _refuse_misspellings(new, names, unlisted, may_add_vertices)
        warn(f"{len(new):,} name(s) in {source.name} are on no edge and become lone vertices, as {quoted(min(new))}")
        graph = _with_lone_vertices(graph, list(new))
        names = [*names, *new]
    if not unlisted:
        return changed(graph, exact_weights=given.take(np.array([first_rows[name] for name in names], np.int64)))
    outcome = "weigh 1" if set(graph.weights.values()) == {1} else "keep the weights of the graph's file"
    warn(f"{len(unlisted):,} of {graph.n:,} vertices, as {quoted(unlisted[0])}, are not in {source.name} and {outcome}")
    values = [
        given.exact(given.units[first_rows[name]]) if name in first_rows else graph.exact_weights.exact(units)
        for name, units in zip(names, graph.w.tolist(), strict=True)
    ]
    return changed(graph, exact_weights=vertex_weights(graph.labels, values))


def _names_and_weights(rows: list[Row], known: frozenset[str]) -> list[Row]:
    """The rows of data, each with two cells: the name and the weight."""
    rows = [row for row in rows if not row.cells[0].startswith(("#", "%")) or not known.isdisjoint(row.cells)]
    wide = [index for index, row in enumerate(rows) if row.filled > 1]
    if not wide:
        raise InputError("there are no weights in it; give a vertex and its weight on each row")
    first = next((at for at in wide[:HEADER_ROWS] if column_named(rows[at], WEIGHT_NAME) is not None), wide[0])
    top = rows[first]
    weight = column_named(top, WEIGHT_NAME)
    is_data = not known.isdisjoint(top.cells) or looks_like_number(top.cells[-1]) or _NO_VALUE.fullmatch(top.cells[-1])
    if weight is None and top.cells[0] and is_data:
        rows = rows[first:]
    else:
        rows = [row for row in rows[first + 1 :] if row.cells != top.cells]
        top = with_corner(top, rows) if len(known & set(column(rows, 1))) > len(rows) / 2 else top
        weight = column_named(top, WEIGHT_NAME)
    for row in rows:
        if len(row.cells) > len(top.cells):
            raise row.error(
                f"{len(row.cells)} fields, but line {top.line} has {len(top.cells)}; "
                "put names and numbers that hold the separator in quotes"
            )
    columns = [index for index in range(len(top.cells)) if index != weight]
    if len(top.cells) > 2 and not top.cells[0] and len(columns) > 1 + (weight is None):  # row names
        columns.append(columns.pop(0))
    name = column_named(top, _LABEL_NAME)
    if weight is None and len(columns) == 2 and are_numbers(column(rows, 1)):
        name = name or 0  # numbered vertices and small weights look alike, so the order decides
    elif name is None or not known.issuperset(column(rows, name)):
        name = max(columns, key=lambda index: (len(known & set(column(rows, index))), index == name))
    if weight is None:
        others = [index for index in columns if index != name and top.cells[index]]
        numeric = [index for index in others if are_numbers(column(rows, index))]
        if len(numeric or others) != 1:
            raise top.error("it is not clear which column holds the weights; call it weight in a header row")
        weight = (numeric or others)[0]
    return [Row(row.line, [row.cell(name), row.cell(weight)]) for row in rows]


def _refuse_misspellings(new: dict[str, Row], names: list[str], unlisted: list[str], may_add: bool) -> None:
    spellings = {loose(name): name for name in names}
    for name, row in new.items():
        if (close := spellings.get(loose(name))) is not None:
            raise row.error(f"{quoted(name)} is not a vertex of the graph; did you mean {quoted(close)}?")
    name, row = next(iter(new.items()))
    if unlisted:
        close = (difflib.get_close_matches(name, unlisted[:_MOST_COMPARED], 1) or unlisted)[0]
        raise row.error(
            f"{quoted(name)} is not a vertex of the graph, and {quoted(close)} has no weight; "
            f"{'spell the names alike' if name.isascii() else 'give --encoding if the letters are wrong'}, "
            "or give every vertex a weight"
        )
    if not may_add:
        raise row.error(f"{quoted(name)} is not a vertex of the graph; remove the row, or add the vertex")


def _with_lone_vertices(graph: Graph, names: list[str]) -> Graph:
    tails, heads, forward = graph.edge_arrays()
    labels = typed_labels([*map(str, graph.labels), *names])
    larger = graph_of(labels, tails, heads, None, graph.exact_edge_weights and graph.exact_edge_weights.take(forward))
    return changed(larger, name=graph.name, edge_trouble=graph.edge_trouble, looped=graph.looped)
