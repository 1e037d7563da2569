"""A graph from its adjacency matrix."""

from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np

from wclique._base.arrays import Array
from wclique.errors import InputError, quoted
from wclique.graphs.edges import check_size, first_unmirrored
from wclique.graphs.graph import Graph, Label, graph_of
from wclique.graphs.weights import Weights

_SYMMETRIZE = "for a directed graph, use np.maximum(A, A.T), or A.maximum(A.T) if it is sparse"
_SMALL = 2**15  # whole floats below this are taken as integers
_LONGEST_EDGE = 3  # numbers: its ends and its weight
_DIGITS_TRUSTED = 0.7  # as a share of those that the type of float has


def is_matrix(rows: Any) -> bool:
    """Whether an array or a list of rows is one, and not a list of edges. Only two or three rows could be either."""
    n = len(rows)
    if not n or not all(isinstance(row, list | tuple | np.ndarray) and len(row) == n for row in rows):
        return False
    if n == 1:
        return bool(rows[0][0] == 0)
    if n > _LONGEST_EDGE:
        return True
    if isinstance(rows[0], tuple) or not all(isinstance(entry, Real | np.bool_) for row in rows for entry in row):
        return False
    square = np.array(rows, float)
    if not np.isfinite(square.diagonal()).any():  # NaN and infinity are no vertices
        return True
    diagonal = set(square.diagonal().tolist())
    # As edges, these would have a loop, the same edge twice, or an edge that weighs nothing.
    if np.isin(square, (0, 1)).all() or (n > 2 and diagonal == {0}):
        return True
    return np.allclose(square, square.T) and diagonal == ({1} if n > 2 else {0})


def graph_of_entries(
    labels: Sequence[Label], rows: Array, columns: Array, values: Weights | Array, advice: str | None
) -> Graph:
    """Each of the entries is an edge. `advice` mends an asymmetric matrix; None means that one half is enough."""
    numbers, one = (values.units, 10**values.decimals) if isinstance(values, Weights) else (values, 1)
    weighted = bool((numbers != one).any())
    if advice is not None:
        if (lone := first_unmirrored(rows, columns, numbers if weighted else None)) >= 0:
            u = quoted(labels[rows[lone]])
            v = quoted(labels[columns[lone]])
            raise InputError(
                f"the matrix is not symmetric: row {u}, column {v} differs from row {v}, column {u}; {advice}"
            )
        once = rows < columns
        rows = rows[once]
        columns = columns[once]
        numbers = numbers[once]
    edge_weights = Weights(numbers, values.decimals) if isinstance(values, Weights) else numbers
    return graph_of(labels, rows, columns, None, edge_weights if weighted else None, "")


def graph_of_matrix(matrix: Any, labels: Sequence[Label] | None = None) -> Graph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"an adjacency matrix is square, not {matrix.shape}; for an array of edges, pass wclique.Graph(A)"
        )
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"an adjacency matrix holds real numbers, not {matrix.dtype}; convert it with A.astype(float)")
    n = matrix.shape[0]
    if isinstance(matrix, np.ndarray):
        dense = np.asarray(np.ma.filled(matrix, 0))
        check_size(n, int(np.count_nonzero(dense)) // 2)
        rows, columns = dense.nonzero()
        values = dense[rows, columns]
    else:
        check_size(n, matrix.nnz // 2)
        entries = matrix.tocsr(copy=True)
        entries.sum_duplicates()
        entries = entries.tocoo()
        rows = entries.row
        columns = entries.col
        values = entries.data
    are_edges = (rows != columns) & (values != 0)
    rows = rows[are_edges]
    columns = columns[are_edges]
    values = values[are_edges]
    if not (finite := np.isfinite(values)).all():
        index = finite.argmin()
        raise InputError(
            f"the matrix has {values[index]} in row {rows[index]}, column {columns[index]}; use 0 for no edge"
        )
    if values.dtype.kind == "f":
        values = _without_rounding_errors(n, rows, columns, values)
    if values.dtype.kind == "f" and (np.abs(values) < _SMALL).all() and (values == values.round()).all():
        values = values.astype(np.int64)  # far faster to make exact
    return graph_of_entries(labels or range(n), rows, columns, values, _SYMMETRIZE)


def _without_rounding_errors(n: int, rows: Array, columns: Array, values: Array) -> Array:
    """Of two mirror entries that differ only in their last digits, both become the one nearer to 0."""
    if not len(values):
        return values
    keys = rows.astype(np.int64) * n + columns  # ascending, as the entries come row by row
    mirror_keys = columns.astype(np.int64) * n + rows
    places = keys.searchsorted(mirror_keys).clip(max=len(keys) - 1)
    mirrors = np.where(keys[places] == mirror_keys, values[places], 0)
    close = np.isclose(values, mirrors, rtol=float(np.finfo(values.dtype).eps) ** _DIGITS_TRUSTED, atol=0)
    return np.where(close & (np.abs(mirrors) < np.abs(values)), mirrors, values)
