"""What a student's process sends to the grader: JSON, from which only numbers, texts, collections and graphs are made.

Unlike unpickling, reading it runs none of the sender's code.
"""

import json
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from wclique.errors import quoted
from wclique.graphs.graph import Graph


class _Other:
    """Stands for a value of any other type, so that the checker can still quote it."""

    def __init__(self, text: str) -> None:
        self._text = str(text)

    def __repr__(self) -> str:
        return self._text


_MAKERS: dict[str, Callable[[Any], Any]] = {
    "tuple": tuple,
    "set": set,
    "frozenset": frozenset,
    "dict": dict,
    "fraction": lambda parts: Fraction(parts[0], parts[1]),
    "graph": lambda parts: Graph(list(parts[0]), weights=dict(parts[1])),
    "ellipsis": lambda _: ...,
    "other": _Other,
}


def dumps(value: Any) -> bytes:
    """One line."""
    return json.dumps(_tagged(value)).encode() + b"\n"


def loads(line: bytes) -> Any:
    return json.loads(line, object_hook=lambda tagged: _MAKERS[tagged["type"]](tagged["parts"]))


def _tagged(value: Any) -> Any:
    match value:
        case np.generic() | np.ndarray():
            return _tagged(value.tolist())
        case None | int() | float() | str():
            return value
        case Decimal():
            return float(value)
        case Fraction():
            return {"type": "fraction", "parts": value.as_integer_ratio()}
        case Graph():
            return {"type": "graph", "parts": _tagged([value.edges, value.weights])}
        case Mapping():
            return {"type": "dict", "parts": _tagged(value.items())}
        case Iterable():
            parts = [_tagged(each) for each in value]
            kinds = [kind.__name__ for kind in (tuple, set, frozenset) if isinstance(value, kind)]
            return {"type": kinds[0], "parts": parts} if kinds else parts
    return {"type": "ellipsis" if value is ... else "other", "parts": quoted(value)}
