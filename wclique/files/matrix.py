"""Adjacency matrices in tables, with or without names on the rows and columns."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Array
from wclique.errors import InputError, quoted, warnings_into
from wclique.files.cells import WHOLE, distinct_labels, looks_like_number, loose, parse_numbers, parse_weights
from wclique.files.edge_columns import CHOOSE_COLUMNS
from wclique.files.source import Reading, Source
from wclique.files.tables import (
    HEADER_ROWS,
    Row,
    are_distinct,
    are_numbers,
    column,
    counts_up,
    names_both_ends,
    read_table,
    sample_table,
    with_corner,
    without_footer,
)
from wclique.graphs.graph import Graph, Label, changed
from wclique.graphs.matrices import graph_of_entries
from wclique.graphs.weights import Weights, exact_weights

_MARKS = {"": "0", "-": "0", "false": "0", "no": "0", "true": "1", "yes": "1", "x": "1"}
_WIDEST_EDGE = 3  # columns; a matrix as narrow as this could be a list of edges


class Square(NamedTuple):
    names: list[str]
    rows: list[Row]  # of entries only, in the order of the names
    named_twice: bool = False  # above the columns and before the rows


def claims(source: Source) -> bool:
    """A square of numbers. A narrow one must also be symmetric or binary, as a list of edges hardly ever is."""
    with warnings_into([]):  # the reader gives them
        sample = sample_table(source).rows
    wide = [row for row in sample if row.filled > 1]
    if not wide or any(map(names_both_ends, sample[:HEADER_ROWS])):
        return False
    if len(wide) > max(len(row.cells) for row in wide) + 3:  # spares a long list of edges a reading in Python
        return False
    with warnings_into([]):  # the reader gives them
        rows = without_footer(read_table(source).rows)
    if _below_count(rows):
        return True
    square = _square([row for row in rows if row.filled > 1 or len(row.cells) > 1]) or _square(rows)
    if not square or square.named_twice:
        return bool(square)
    n = len(square.names)
    grid = [[row.cell(j) if i != j else "0" for j in range(n)] for i, row in enumerate(square.rows)]
    entries = [cell for cells in grid for cell in cells]
    if n > _WIDEST_EDGE:
        return sum(map(_is_entry, entries)) > 0.9 * len(entries)
    diagonal = {row.cell(index) for index, row in enumerate(square.rows)}
    is_binary = n > 2 and set(entries) <= {"0", "1"}
    is_even = len(diagonal) == 1 and (n > 2 or diagonal <= {"0", "0.0", ""})
    return all(map(_is_entry, entries)) and (is_binary or (is_even and _is_symmetric(grid)))


def read(source: Source) -> Reading:
    table = read_table(source)
    weight_rows, rows = _below_count(table.rows) or ([], without_footer(table.rows))
    first = next((index for index, row in enumerate(rows) if len(row.cells) > 1), 0)
    if not (square := _square(rows[first:])):
        raise InputError("a matrix must be square, with names above its columns, before its rows, both or neither")
    names, rows, _ = square
    # Between blanks, a missing entry shifts the others, unless each row just stops at the diagonal.
    must_be_full = table.separator == " " and any(len(row.cells) != index + 1 for index, row in enumerate(rows))
    entries = []
    for tail, row in enumerate(rows):
        if len(row.cells) > len(names) or (must_be_full and len(row.cells) < len(names)):
            raise row.error(f"{len(row.cells)} entries for {len(names)} vertices, but a matrix must be square")
        for head, cell in enumerate(row.cells):
            if head != tail and cell.lower() in ("na", "nan"):
                raise row.error(f"the entry {quoted(cell)} is no number; where there is no edge, leave it blank")
            if head != tail and cell != "0" and (text := _MARKS.get(cell.lower(), cell)) != "0":
                entries.append((tail, head, text))

    def place(index: int) -> str:
        return f"line {rows[entries[index][0]].line}"

    numbers = parse_numbers([text for *_, text in entries], place, usual_mark=table.usual_mark)
    entries = [entry for entry, number in zip(entries, numbers, strict=True) if number]
    tails, heads = (np.array([entry[end] for entry in entries], np.int32) for end in (0, 1))
    is_triangle = not any(any(row.cells[:index]) for index, row in enumerate(rows))
    is_triangle |= not any(any(row.cells[index + 1 :]) for index, row in enumerate(rows))
    advice = None if is_triangle else f"make both entries equal; or, if each row is an edge, {CHOOSE_COLUMNS}"
    labels = distinct_labels(names)
    graph = graph_of_nonzeros(labels, tails, heads, lambda: exact_weights(filter(None, numbers), place), advice)
    if not weight_rows:
        return Reading(graph, edge_weights="the entries")
    cells = [cell for row in weight_rows for cell in row.cells]
    weights = parse_weights(cells, [row.line for row in weight_rows for _ in row.cells], table.usual_mark)
    return Reading(changed(graph, exact_weights=weights), "the numbers outside the matrix", "the entries")


def graph_of_nonzeros(
    labels: Sequence[Label], rows: Array, columns: Array, weights: Callable[[], Weights], advice: str | None
) -> Graph:
    """Each entry is an edge, even if the entries are too large to serve as weights."""
    try:
        values = weights()
    except InputError as trouble:
        graph = graph_of_entries(labels, rows, columns, np.ones(len(rows), np.int64), advice)
        return changed(graph, edge_trouble=str(trouble))
    return graph_of_entries(labels, rows, columns, values, advice)


def _square(rows: list[Row]) -> Square | None:
    """The names and the entries, if the rows have the shape of a matrix."""
    if not rows:
        return None
    below = rows[1:]
    top = with_corner(rows[0], below).cells
    side = column(below, 0)
    width = max(len(row.cells) for row in rows)
    if top[0] and sorted(top) == sorted(side) and width > len(top):  # a triangle without the corner
        top = ["", *top]
    is_numbered = counts_up(top[1:]) and len(side) != len(top) - 1  # as pandas writes a list of edges
    are_repeated = 2 * len(set(map(loose, side)).intersection(map(loose, top[1:]))) >= len(top) - 1
    if not top[0] and are_distinct(top) and are_repeated and not is_numbered:
        return Square(top[1:], _in_order(below, top[1:], rows[0]), named_twice=len(side) > 2 or not counts_up(side))
    if len(side) > 1 and sorted(top[1:]) == sorted(side) and are_distinct(side) and _has_corner(rows):
        return Square(top[1:], _in_order(below, top[1:], rows[0]), named_twice=True)
    if not top[0] and len(side) == len(top) - 1 and counts_up(side):  # R calls the columns V1, V2 and so on
        names = side if top[1:] == [f"V{number}" for number in side] else top[1:]
        return Square(names, _without_names(below))
    if len(below) == len(top) >= width and are_distinct(top) and _are_names(rows[0]):
        return Square(top, below)
    side = column(rows, 0)
    if are_distinct(side) and (width == len(rows) + 1 or (width == len(rows) and not any(map(_is_entry, side)))):
        return Square(side, _without_names(rows))
    return Square([str(v + 1) for v in range(width)], rows) if width == len(rows) else None


def _has_corner(rows: list[Row]) -> bool:
    """The first row and column are alike in any symmetric matrix. They are names if the rest is 0 or 1."""
    if not _is_entry(rows[0].cells[0]) or not are_numbers(rows[0].cells[1:]):
        return True
    if len(rows) <= _WIDEST_EDGE or not counts_up(rows[0].cells[1:]):
        return False
    if all(cell in ("0", "1") for row in rows[1:] for cell in row.cells[1:]):
        return True
    raise rows[0].error("these may be names or entries; leave the corner blank if names, or else add a row of names")


def _are_names(top: Row) -> bool:
    """Numbers above a matrix are names if they ascend or leave no gap. Others may be weights."""
    if len(top.cells) <= _WIDEST_EDGE or not are_numbers(top.cells):
        return True
    ids = [int(cell) for cell in top.cells if WHOLE.fullmatch(cell)]
    if len(ids) == len(top.cells) and (ids == sorted(ids) or max(ids) - min(ids) < len(ids)):
        return True
    raise top.error(
        "these may be weights or names; write the number of vertices above weights, or repeat names before the rows"
    )


def _in_order(rows: list[Row], names: list[str], header: Row) -> list[Row]:
    """The rows without their names, in the order of the columns."""
    if list(map(loose, column(rows, 0))) == list(map(loose, names)):
        return _without_names(rows)
    by_name: dict[str, Row] = {}
    for row in rows:
        if row.cells[0] not in names:
            raise row.error(f"the matrix has a row {quoted(row.cells[0])} but no such column")
        if by_name.setdefault(row.cells[0], row) is not row:
            raise row.error(f"the matrix has a second row {quoted(row.cells[0])}")
    if missing := [name for name in names if name not in by_name]:
        raise header.error(f"the matrix has a column {quoted(missing[0])} but no such row")
    return _without_names([by_name[name] for name in names])


def _without_names(rows: list[Row]) -> list[Row]:
    return [Row(row.line, row.cells[1:]) for row in rows]


def _below_count(rows: list[Row]) -> tuple[list[Row], list[Row]] | None:
    """The rows of vertex weights, if any, and those of the matrix, below a count of the vertices."""
    if not rows or len(rows[0].cells) > 2 or not all(map(WHOLE.fullmatch, rows[0].cells)):
        return None
    n = int(rows[0].cells[0])
    for weights, matrix in (rows[1:-n], rows[-n:]), (rows[n + 1 :], rows[1 : n + 1]):
        cells = [cell for row in weights for cell in row.cells]
        fits = 2 < n < len(rows) and len(cells) in (0, n) and are_numbers(cells)
        if fits and _is_symmetric([row.cells for row in matrix]):
            return weights, matrix
    return None


def _is_symmetric(grid: list[list[str]]) -> bool:
    return grid == [list(column) for column in zip(*grid, strict=False)]


def _is_entry(cell: str) -> bool:
    return cell.lower() in _MARKS or looks_like_number(cell)
