"""A pandas DataFrame, which is either a matrix or a table of edges."""

from typing import Any

import numpy as np

from wclique._base.arrays import Array
from wclique.errors import InputError, quoted, warn

_ENDS = [("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"), ("node1", "node2"), ("tail", "head")]
_KEYS = ("key", "ekey", "edge_key", "id")  # they tell parallel edges apart, and are no weights
_NUMBERS = "biuf"  # NumPy's kinds


def is_frame(thing: Any) -> bool:
    return hasattr(thing, "columns") and hasattr(thing, "to_numpy")


def matrix_of_frame(frame: Any) -> tuple[Array, tuple[Any, ...]] | None:
    """Its entries and labels, if its rows are named like its columns. read_csv makes texts of the latter alone."""
    columns = [str(label) for label in frame.columns]
    if len(set(columns)) < len(columns):
        raise InputError("the data frame has two columns of the same name")
    if not hasattr(frame, "index") or len(frame) != len(columns):
        return None
    rows = {str(label): place for place, label in enumerate(frame.index)}
    if rows.keys() != set(columns):
        return None
    in_order = frame.iloc[[rows[label] for label in columns]]
    entries = in_order.to_numpy()
    if entries.dtype == object:  # perhaps only because the diagonal holds a dash or a missing value
        entries = np.array(np.where(np.eye(len(entries), dtype=np.bool_), 0, entries).tolist())
    return entries, tuple(in_order.index.tolist())


def edges_of_frame(frame: Any, weight: str | None) -> list[tuple[Any, ...]]:
    """Column by column, since a row of mixed numbers would turn whole labels into floats."""
    if not hasattr(frame, "iloc"):
        raise InputError("this is not a data frame of pandas; convert it with to_pandas()")
    by_name = {str(column).strip().lower(): column for column in frame.columns}
    if weight is not None and weight not in frame.columns:
        raise InputError(f"the data frame has no column {quoted(weight)}, but {quoted(list(frame.columns))}")
    weight_column = by_name.get("weight") if weight is None else weight
    others = [column for column in frame.columns if column != weight_column]
    if len(others) > 2:
        others = [column for column in others if str(column).lower() not in _KEYS]
    ends = next(([by_name[u], by_name[v]] for u, v in _ENDS if u in by_name and v in by_name), None)
    if ends is None:
        if len(others) == 3 and weight_column is None and frame[others[2]].dtype.kind in _NUMBERS:
            weight_column = others.pop()
            warn(f"took the columns {quoted(others)} for the ends of edges, and {quoted(weight_column)} for weights")
        if len(others) != 2:
            raise InputError(
                "a data frame of edges needs the columns source and target, or no others but the two ends and the "
                "weight; and a matrix needs the same labels on rows and columns"
            )
        ends = others
    elif weight_column is None and len(others) == 3:
        (third,) = (column for column in others if column not in ends)
        if frame[third].dtype.kind in _NUMBERS:
            weight_column = third
            warn(f"took the column {quoted(third)} for the weights of the edges")
    for column in ends:
        for row in frame.index[frame[column].isna()].tolist()[:1]:
            raise InputError(f"row {quoted(row)} has no vertex in the column {quoted(column)}; use df.dropna()")
    columns = [frame[column].tolist() for column in ends]
    if weight_column is not None:
        columns.append(list(frame[weight_column].to_numpy()))
    return list(zip(*columns, strict=True))
