"""The vertices that the linear program takes whole, found by a maximum flow.

Give each vertex a left and a right copy, and let each edge lead from the left copy of either end to the right copy
of the other. Every vertex may send its weight from the left, and receive it on the right. A minimum cut then solves the
linear program, and some heaviest independent set has all the vertices that this takes whole (Nemhauser and Trotter,
"Vertex packings: structural properties and algorithms", 1975). A bipartite graph is solved outright.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from wclique._base.alarm import Alarm
from wclique._base.arrays import Adjacency, Array, Ints
from wclique._base.compiling import compiled, inlined, stoppable
from wclique.auto.components import Weighted
from wclique.search.search import WORK_PER_SLICE

_UNREACHED = -1
_WORK_PER_PLACE = 8
_TRIES_PER_EDGE = 8  # the effort for settling ties


class Flow(NamedTuple):
    graph: Adjacency
    mirror: Array  # [place of u in v's list]: that of v in u's
    received: Ints  # [place of u in v's list]: what v has from u
    to_send: Ints
    to_receive: Ints


def critical_set(graph: Weighted) -> Generator[None, None, Ints]:
    mirror = _mirrors(graph.lists)
    flow = Flow(graph.lists, mirror, np.zeros(len(mirror), np.int64), graph.w.copy(), graph.w.copy())
    while _send_along_short_paths(flow):
        for _ in range(1 + _WORK_PER_PLACE * len(mirror) // WORK_PER_SLICE):  # for those who share the time by slices
            yield
    return _taken_whole(flow)


@stoppable
def _mirrors(graph: Adjacency, alarm: Alarm) -> Array:
    mirror = np.empty(len(graph.neighbors), np.int32)
    filled = graph.starts.copy()
    for place, u in enumerate(graph.neighbors):  # the lists ascend, so u meets its neighbors in its own order
        if alarm[0]:
            break
        mirror[place] = filled[u]
        filled[u] += 1
    return mirror


@inlined
def _onward(flow: Flow, copy: int, place: int) -> int:
    """Where more can flow from this copy, or _UNREACHED. The left copy of v is 2v, and the right one 2v + 1."""
    if copy % 2 == 0:
        return 2 * int(flow.graph.neighbors[place]) + 1
    return 2 * int(flow.graph.neighbors[place]) if flow.received[place] else _UNREACHED  # by sending some back


@compiled
def _levels(flow: Flow, alarm: Alarm) -> Ints:
    """For each copy, its distance from a vertex that has something left to send."""
    starts = flow.graph.starts
    level = np.full(2 * len(flow.to_send), _UNREACHED)
    queue = np.empty(len(level), np.int64)
    tail = 0
    for v in np.flatnonzero(flow.to_send):
        level[2 * v] = 0
        queue[tail] = 2 * v
        tail += 1
    head = 0
    while head < tail and not alarm[0]:
        copy = queue[head]
        head += 1
        for place in range(starts[copy // 2], starts[copy // 2 + 1]):
            other = _onward(flow, copy, place)
            if other != _UNREACHED and level[other] == _UNREACHED:
                level[other] = level[copy] + 1
                queue[tail] = other
                tail += 1
    return level


@stoppable
def _send_along_short_paths(flow: Flow, alarm: Alarm) -> bool:
    """One phase of Dinic's method. Returns whether anything was sent."""
    starts = flow.graph.starts
    level = _levels(flow, alarm)
    next_place = np.repeat(starts[:-1], 2)
    path = np.empty(len(level), np.int64)
    sent = False
    for v in range(len(flow.to_send)):
        path[0] = 2 * v
        depth = 0
        while flow.to_send[v] and depth >= 0 and not alarm[0]:
            copy = path[depth]
            if copy % 2 and flow.to_receive[copy // 2]:
                _send(flow, path[: depth + 1], next_place)
                sent = True
                depth = 0
            elif next_place[copy] == starts[copy // 2 + 1]:  # a dead end
                level[copy] = _UNREACHED
                depth -= 1
            else:
                other = _onward(flow, copy, next_place[copy])
                if other != _UNREACHED and level[other] == depth + 1:
                    depth += 1
                    path[depth] = other
                else:
                    next_place[copy] += 1
    return sent


@inlined
def _send(flow: Flow, path: Ints, next_place: Ints) -> None:
    first = path[0] // 2
    last = path[-1] // 2
    amount = min(flow.to_send[first], flow.to_receive[last])
    for right in path[1:-1:2]:
        amount = min(amount, flow.received[next_place[right]])
    for right in path[1:-1:2]:
        flow.received[next_place[right]] -= amount
    for left in path[::2]:
        flow.received[flow.mirror[next_place[left]]] += amount
    flow.to_send[first] -= amount
    flow.to_receive[last] -= amount


@stoppable
def _taken_whole(flow: Flow, alarm: Alarm) -> Ints:
    """The source's side of a minimum cut is any set of copies that no more flow can leave, and v is taken whole if
    that has its left copy alone. The side starts as small as it can be, and grows wherever that takes more.
    """
    inside = _levels(flow, alarm) != _UNREACHED
    added = np.empty(len(inside), np.int64)
    tries = _TRIES_PER_EDGE * len(flow.mirror)
    for v in range(len(flow.to_send)):
        if tries < 0 or alarm[0]:
            break
        if not inside[2 * v] and not inside[2 * v + 1]:
            tries -= _try_to_add(flow, inside, added, 2 * v)
    return np.flatnonzero(inside[::2] & ~inside[1::2])


@inlined
def _try_to_add(flow: Flow, inside: Array, added: Ints, first: int) -> int:
    """With all that it reaches; or not at all, if that has both copies of a vertex. Returns the effort."""
    inside[first] = True
    added[0] = first
    head = 0
    tail = 1
    effort = 0
    while head < tail:
        copy = added[head]
        head += 1
        if inside[copy ^ 1] or (copy % 2 and flow.to_receive[copy // 2]):
            for undone in added[:tail]:
                inside[undone] = False
            break
        for place in range(flow.graph.starts[copy // 2], flow.graph.starts[copy // 2 + 1]):
            other = _onward(flow, copy, place)
            effort += 1
            if other != _UNREACHED and not inside[other]:
                inside[other] = True
                added[tail] = other
                tail += 1
    return effort
