"""The types that kernels pass around: arrays, and records with named fields."""

from operator import itemgetter
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:  # to a type checker a record is just its fields
    _NumPyRecord = object
else:
    _NumPyRecord = np.void  # as for `numpy.record`

Array = NDArray[Any]
Ints = NDArray[np.int64]
_CACHE_LINE = 64  # bytes


class Adjacency(NamedTuple):
    """Adjacency lists: the neighbors of v, ascending, are neighbors[starts[v]:starts[v + 1]]."""

    starts: Ints
    neighbors: NDArray[np.int32]


# Named whole numbers that compiled code can change in place.
#
# A subclass lists its fields, and `new` or `rows` makes NumPy records of them, which numba compiles.


class Record(_NumPyRecord):
    layout: ClassVar[np.dtype]

    def __init_subclass__(cls) -> None:
        names = list(cls.__annotations__)
        cls.layout = np.dtype((cls, [(name, np.int64) for name in names]), align=True)
        for name in names:
            setattr(cls, name, _attribute(name))

    @classmethod
    def new(cls, **values: int) -> Self:
        """One record. The fields that are not given are 0."""
        spare = _CACHE_LINE // cls.layout.itemsize + 1  # on each side, or two threads' records might share a line
        record: Self = cls.rows(2 * spare + 1)[spare]
        for name, value in values.items():
            setattr(record, name, value)
        return record

    @classmethod
    def rows(cls, count: int) -> Any:
        """An array of records, all 0."""
        return np.zeros(count, cls.layout)


def _attribute(name: str) -> property:
    """For Python's side, where `numpy.record` would do the same several times more slowly."""
    return property(itemgetter(name), lambda record, value: record.__setitem__(name, value))
