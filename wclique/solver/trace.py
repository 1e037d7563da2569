"""The record of a search: exact counters, and a window of events."""

from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from wclique.arrays import Array, Ints
from wclique.errors import InputError, quoted
from wclique.graphs.weights import Weight
from wclique.solver.log import DROPPED, KEPT, Kind, Log
from wclique.solver.plan import Plan

_MOVES = (Kind.ADD, Kind.SWAP, Kind.DROP)
_COUNTERS = {
    "nodes": [Kind.BRANCH, Kind.ROOT, *_MOVES],
    "children": [Kind.BRANCH, Kind.REJECT, *_MOVES],
    "c_consulted": [Kind.CONSULT],
    "c_pruned": [Kind.C_PRUNE],
    "bound_pruned": [Kind.REJECT, Kind.BOUND_PRUNE],
    "early_stops": [Kind.EARLY_STOP],
}


@dataclass(frozen=True)
class Event:
    """One decision of a search. Vertices are indices i in the plan's order.

    Attributes
    ----------
    kind : str
        "start" and "store" open and close a step; "root" counts the whole graph as a node; "branch" and
        "reject" keep or drop a child; "c-prune" and "bound-prune" drop a node's remaining candidates;
        "best" is a new best clique; "early-stop" ends a step that has gained all it can.
        A local search has "add", "swap" and "drop".
    step : int or "final"
        The i whose c[i] is being computed.
    vertex : int or None
        The child's new vertex, the next candidate of a pruned node, or the i of a step.
    clique : tuple of int
    weight : number
        The weight of `clique`.
    bound : number
        The most that the candidates can add to it; for "c-prune" and "store", c[vertex].
    best : number
        The best weight before this event.
    """

    kind: str
    step: int | str
    vertex: int | None
    clique: tuple[int, ...]
    weight: Weight
    bound: Weight
    best: Weight
    _candidate_bits: int = field(repr=False)
    _ranks: list[tuple[int, Weight]] = field(repr=False, compare=False)  # of its node: (i, bound), by rank

    @property
    def candidates(self) -> tuple[int, ...]:
        """The vertices that could still join `clique`, ascending."""
        bits = self._candidate_bits
        return tuple(i for i, bit in enumerate(reversed(f"{bits:b}")) if bit == "1")


class History(NamedTuple):
    """Samples in time order, with one at every new best."""

    seconds: Array
    nodes: Array
    best: Array


class Trace:
    """What a search did. The counters cover all of it, whatever its size; the events cover a window.

    The counters are "nodes", "children" (tried), "c_consulted", "c_pruned", "bound_pruned" (by the tables
    or the coloring) and "early_stops".

    Attributes
    ----------
    window : int, "final" or None
        The step whose events were kept; None for all steps from the start.
    cut : bool
        Whether the window had more events than `max_events`.
    history : named tuple of arrays `seconds`, `nodes` and `best`
    """

    def __init__(
        self, plan: Plan, log: Log, step_ends: Ints, window: int | str | None, samples: list[tuple[Any, ...]]
    ) -> None:
        self._plan, self._step_ends = plan, step_ends
        self._by_vertex, self._by_step = log.by_vertex[:-1].copy(), log.by_step.copy()
        self._by_depth, self._rows = log.by_depth.copy(), log.events[: log.state[KEPT]].copy()
        self.window, self.cut = window, bool(log.state[DROPPED])
        seconds, nodes, best = map(np.array, zip(*samples, strict=True))
        self.history = History(seconds, nodes, plan._scale.values(best))

    def total(self, counter: str) -> int:
        """A counter over the whole search."""
        return int(_select(self._by_step, counter).sum())

    def per_vertex(self, counter: str) -> Ints:
        """A counter by the vertex that was next to branch on. Entry i belongs to v_i and c[i]; entry 0 is 0."""
        return np.concatenate(([0], _select(self._by_vertex, counter)))

    def per_step(self, counter: str) -> Ints:
        """A counter by step. Entry i is what computing c[i] took; the final search is in `in_final_search`."""
        counts = np.zeros(self._plan.graph.n + 1, np.int64)
        counts[self._step_ends] = _select(self._by_step, counter)[: len(self._step_ends)]
        return counts

    def in_final_search(self, counter: str) -> int:
        """A counter over the search of the whole graph."""
        return int(_select(self._by_step, counter)[len(self._step_ends) :].sum())

    def per_depth(self, counter: str) -> Ints:
        """A counter by the size of the clique, from 0 to the deepest level reached."""
        deepest = np.flatnonzero(self._by_depth.sum(axis=1)).max(initial=0)
        return _select(self._by_depth, counter)[: deepest + 1]

    @cached_property
    def events(self) -> tuple[Event, ...]:
        """The events of the window, in order."""
        value, ends = self._plan._scale.value, self._step_ends.tolist()
        neighbors = cache(lambda i: sum(1 << j for j in self._plan._adjacent(i).tolist()))
        events: list[Event] = []
        clique: tuple[int, ...] = ()
        candidates: dict[int, int] = {}  # by depth, as bits
        ranks: dict[int, list[tuple[int, Weight]]] = {}
        found: list[int] = []
        for number, step, depth, v, weight, bound, best in self._rows.tolist():
            kind, i = Kind(number), v + 1
            if kind == Kind.RANK:
                ranks[depth].append((i, value(bound)))
                continue
            if kind == Kind.FOUND:
                found.append(i)
                continue
            if kind in _MOVES:
                clique = tuple(j for j in clique if neighbors(i) >> j & 1) + (i,) * (kind != Kind.DROP)
                candidates[depth], ranks[depth] = 0, []
            elif kind == Kind.START:
                candidates[0], ranks[0] = (2 << i) - 2, []
            elif kind in (Kind.BRANCH, Kind.REJECT):
                candidates[depth - 1] &= ~(1 << i)
                candidates[depth], ranks[depth] = candidates[depth - 1] & neighbors(i), []
                clique = (*clique[: depth - 1], i)
            name = kind.name.lower().replace("_", "-")
            numbers = value(weight), value(bound), value(best)
            when = ends[step] if step < len(ends) else "final"
            events.append(
                Event(
                    name,
                    when,
                    i or None,
                    (*clique[:depth], *found),
                    *numbers,
                    0 if found else candidates[depth],
                    ranks[depth],
                )
            )
            found = []
        return tuple(events)

    def __repr__(self) -> str:
        cut = ", cut" if self.cut else ""
        return f"<Trace: {self.total('nodes'):,} nodes counted, {len(self._rows):,} events kept{cut}>"


def _select(counts: Ints, counter: str) -> Ints:
    if counter not in _COUNTERS:
        raise InputError(f"there is no counter {quoted(counter)}; the counters are {', '.join(_COUNTERS)}")
    return counts[:, _COUNTERS[counter]].sum(axis=1)
