"""A kernel's entries as events that know their clique and their candidates."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from wclique._base.arrays import Array, Ints
from wclique.errors import InputError, quoted
from wclique.graphs.weights import Weight
from wclique.search.log import NO_VERTEX, Kind
from wclique.search.outline import Shape, shape_of
from wclique.search.plan import Plan
from wclique.search.search import Job, Limits, Search

MOVES = (Kind.ADD, Kind.SWAP, Kind.DROP)
Ranks = list[tuple[int, Weight]]  # a node's candidates by rank, each as its i and its bound
_COUNTERS = {
    "nodes": [Kind.BRANCH, Kind.ROOT, *MOVES],
    "children": [Kind.BRANCH, Kind.REJECT, *MOVES],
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
    candidate_bits: int = field(repr=False)  # bit i stands for v_i
    ranks: Ranks = field(repr=False, compare=False)

    @property
    def candidates(self) -> tuple[int, ...]:
        """The vertices that could still join `clique`, ascending."""
        lowest_first = reversed(f"{self.candidate_bits:b}")
        return tuple(i for i, bit in enumerate(lowest_first) if bit == "1")


def events_of(plan: Plan, step_ends: Ints, entries: Array) -> Iterator[tuple[int, Event]]:
    """Each with the place of its entry, which names one vertex: the rest follows from the entries before it."""
    value = plan.scale.value
    ends = step_ends.tolist()
    path = _Path(plan)
    found: list[int] = []  # what a heuristic adds to the clique of the next entry
    for place, (number, step, depth, v, weight, bound, best) in enumerate(entries.tolist()):
        kind = Kind(number)
        i = v + 1
        if kind == Kind.RANK:
            path.ranks[depth].append((i, value(bound)))
        elif kind == Kind.FOUND:
            found.append(i)
        else:
            path.follow(kind, depth, i)
            event = Event(
                kind=kind.name.lower().replace("_", "-"),
                step=ends[step] if step < len(ends) else "final",
                vertex=None if v == NO_VERTEX else i,
                clique=(*path.clique[:depth], *found),
                weight=value(weight),
                bound=value(bound),
                best=value(best),
                candidate_bits=0 if found else path.candidates[depth],
                ranks=path.ranks[depth],
            )
            yield place, event
            found = []


class _Path:
    """The open nodes: their clique, and for each depth the candidates as bits and their ranks."""

    def __init__(self, plan: Plan) -> None:
        self.clique: tuple[int, ...] = ()
        self.candidates: dict[int, int] = {}
        self.ranks: dict[int, Ranks] = {}
        self._neighbors = cache(lambda i: sum(1 << j for j in plan.neighbors(i).tolist()))

    def follow(self, kind: Kind, depth: int, i: int) -> None:
        if kind == Kind.START:
            self._open(0, (1 << (i + 1)) - 2)  # v_1..v_i
        elif kind in (Kind.BRANCH, Kind.REJECT):
            self.candidates[depth - 1] &= ~(1 << i)
            self._open(depth, self.candidates[depth - 1] & self._neighbors(i))
            self.clique = (*self.clique[: depth - 1], i)
        elif kind in MOVES:
            staying = tuple(j for j in self.clique if self._neighbors(i) >> j & 1)
            self.clique = staying if kind == Kind.DROP else (*staying, i)
            self._open(depth, 0)

    def _open(self, depth: int, candidates: int) -> None:
        self.candidates[depth] = candidates
        self.ranks[depth] = []


# The record of a search: exact counters, and a window of events.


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

    def __init__(self, search: Search, job: Job, samples: list[tuple[Any, ...]]) -> None:
        log = search.log
        self.window = job.window
        self.cut = bool(log.window.dropped)
        # A copy of what the kernel wrote down:
        self.plan = search.plan
        self.step_ends = search.step_ends()  # the highest i of each step that computes c[]
        self.c = search.known_c().copy()  # in units
        self.by_vertex = log.by_vertex[:-1].copy()
        self.by_step = log.by_step.copy()
        self.by_depth = log.by_depth.copy()
        self.entries = log.entries[: log.window.kept].copy()
        self.shape = shape_of(log.outline)
        # For searching a part again:
        self.whole_shape = self.shape
        self.job = replace(job, graph=search.plan.graph, limits=Limits())
        self.repeat = search.repeater()
        self.parts: list[Shape] = []  # those of the latest replays
        self.savings: dict[int, int] = {}  # by i, as far as they have been measured
        # In the trace of such a part:
        self.descent = 0  # how many entries come from finding the way to its first node
        self.path: tuple[int, ...] = ()  # that node's clique
        seconds, nodes, best = map(np.array, zip(*samples, strict=True))
        self.history = History(seconds, nodes, search.plan.scale.values(best))

    def total(self, counter: str) -> int:
        """A counter over the whole search."""
        return int(_select(self.by_step, counter).sum())

    def per_vertex(self, counter: str) -> Ints:
        """A counter by the vertex that was next to branch on. Entry i belongs to v_i and c[i]; entry 0 is 0."""
        return np.concatenate(([0], _select(self.by_vertex, counter)))

    def per_step(self, counter: str) -> Ints:
        """A counter by step. Entry i is what computing c[i] took; the final search is in `in_final_search`."""
        counts = np.zeros(self.plan.graph.n + 1, np.int64)
        counts[self.step_ends] = _select(self.by_step, counter)[: len(self.step_ends)]
        return counts

    def in_final_search(self, counter: str) -> int:
        """A counter over the search of the whole graph."""
        return int(_select(self.by_step, counter)[len(self.step_ends) :].sum())

    def per_depth(self, counter: str) -> Ints:
        """A counter by the size of the clique, from 0 to the deepest level reached."""
        deepest = np.flatnonzero(self.by_depth.sum(axis=1)).max(initial=0)
        return _select(self.by_depth, counter)[: deepest + 1]

    @cached_property
    def events(self) -> tuple[Event, ...]:
        """The events of the window, in order."""
        return tuple(
            event
            for place, event in events_of(self.plan, self.step_ends, self.entries)
            if place >= self.descent or _leads_to(self.path, event)
        )

    def __getstate__(self) -> dict[str, Any]:
        """A pickle leaves out what views have worked out from it."""
        state: dict[str, Any] = vars(self) | {"parts": []}
        state.pop("events", None)
        return state

    def __repr__(self) -> str:
        cut = ", cut" if self.cut else ""
        return f"<Trace: {self.total('nodes'):,} nodes counted, {len(self.entries):,} events kept{cut}>"


def _leads_to(path: tuple[int, ...], event: Event) -> bool:
    return event.kind in ("start", "root", "branch") and event.clique == path[: len(event.clique)]


def _select(counts: Ints, counter: str) -> Ints:
    if counter not in _COUNTERS:
        raise InputError(f"there is no counter {quoted(counter)}; the counters are {', '.join(_COUNTERS)}")
    return counts[:, _COUNTERS[counter]].sum(axis=1)
