"""What `solve` returns."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from math import isfinite
from typing import Any

import numpy as np

from wclique.graphs.weights import Weight
from wclique.search.plan import Plan
from wclique.search.trace import Trace

_MOST_SHOWN = 12  # vertices
_JSON_FIELDS = (
    "vertices", "optimal", "stopped", "search_nodes", "children", "seconds", "table_seconds", "method", "problem",
)  # fmt: skip


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """The answer of a search, and what it cost.

    Attributes
    ----------
    vertices : list
        The solution, in the graph's own labels and input order.
    weight : int, or float if the weights have decimals
    optimal : bool
        Whether the weight is proved optimal. With your own `bound`, the proof rests on that bound being valid.
    lower_bound, upper_bound : number
        The optimum lies between them.
    stopped : str
        "finished", "time limit", "node limit" or "canceled"; "target"; "tolerance" when
        an integer program ends without an exact proof; "running" in a progress report.
    search_nodes : int
        Nodes of the search tree: the children that survived their bound.
    children : int
        Children tried. This is the counter to compare methods by.
    seconds : float
        Planning and searching, without reading and compiling.
    table_seconds : float
        The part of `seconds` spent on tables.
    c : tuple
        c[i], the optimum of v_1..v_i, as far as it was computed. c[0] is 0.
    method, problem : str
    plan : Plan
    trace : Trace or None
    """

    vertices: list[Any]
    weight: Weight
    optimal: bool
    lower_bound: Weight
    upper_bound: Weight
    stopped: str
    search_nodes: int
    children: int
    seconds: float
    table_seconds: float
    c: tuple[Weight, ...]
    method: str
    problem: str
    plan: Plan
    trace: Trace | None
    exact: dict[str, str]  # the weight and its bounds in full; a float holds only 15 digits
    seconds_left: float | None  # as estimated, in a progress report
    input: dict[str, Any]  # for JSON: the size of the user's graph
    condition: str  # what `optimal` rests on, such as "if your bound is valid"
    family: str | None  # that of the method; None if the search was stopped before it began

    @property
    def search_seconds(self) -> float:
        """`seconds` without `table_seconds`."""
        return self.seconds - self.table_seconds

    def to_json(self) -> str:
        """The text of the JSON object that `wclique solve --json` prints."""
        return as_json(result_fields(self))

    def __repr__(self) -> str:
        proof = f"optimum in {self.exact['lower_bound']}..{self.exact['upper_bound']}"
        if self.optimal:
            proof = f"optimal {self.condition}".strip()
        shown = ", ".join(map(repr, self.vertices[:_MOST_SHOWN]))
        if len(self.vertices) > _MOST_SHOWN:
            shown += ", ..."
        return (
            f"<Result of {self.method}: weight {self.exact['weight']} ({proof}), vertices [{shown}], "
            f"{self.search_nodes:,} nodes, {self.seconds:.2g} s>"
        )


def result_fields(result: Result) -> dict[str, Any]:
    fields: dict[str, Any] = {name: Exact(text) for name, text in result.exact.items()}
    fields |= {name: getattr(result, name) for name in _JSON_FIELDS}
    return fields | {"options": result.plan.options, "notes": result.plan.notes, "input": result.input}


# JSON in which a weight has all its digits.


class Exact(str):
    """A number that is written as it stands, because a float would drop the digits past the fifteenth."""


def as_json(value: Any) -> str:
    """What JSON has no form for, such as a label that is a date, becomes a text."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, Exact):
        return str(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json.dumps(str(name))}: {as_json(each)}" for name, each in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(as_json, value)) + "]"
    if isinstance(value, float) and not isfinite(value):
        return "null"
    if callable(value):
        value = getattr(value, "__name__", value)
    return json.dumps(value, default=str)
