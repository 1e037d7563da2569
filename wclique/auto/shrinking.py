"""A graph that reductions can change, and put back as it was when a trial fails.

A deleted vertex weighs 0, and stays in its neighbors' lists until those are next read. The lists ascend, so that an
edge to a hub is found by bisection.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Adjacency, Array, Ints, Record
from wclique._base.compiling import compiled, inlined, kernel, pasted

HUB = 64  # the degree past which a vertex is not looked at again for every neighbor that changes
_SPARE_VERTICES = 64
_SPARE = 2  # places at the end of a list that has moved
LINK = np.dtype([("kind", np.int32), ("v", np.int32), ("other", np.int32)])


class Vertex(Record):
    degree: int
    start: int  # of its list in the pool
    length: int
    room: int
    saved_in: int  # the latest trial that has saved it
    waits: int  # whether it is in the queue


class Saved(Record):
    v: int
    weight: int
    degree: int
    start: int
    length: int
    room: int


class Totals(Record):
    """All that a failed trial sets back, besides the vertices."""

    made: int  # vertices, with the deleted ones
    vertices: int
    edges: int
    weight: int
    gained: int  # the optimum of the first graph is this much more than that of the present one
    pool_used: int
    links: int


class State(Record):
    trial: int  # its number, or 0 outside trials
    trials: int
    saved: int
    pool_before: int  # a trial writes only beyond this place
    head: int  # of the queue; both ends count on past its length
    tail: int
    work_left: int
    cramped: int  # whether something was left undone for lack of room


class Shrinking(NamedTuple):
    w: Ints
    vertices: Array  # of Vertex
    pool: Array  # the lists
    links: Array  # how to get from a set of this graph to one of the first
    saved: Array
    queue: Array  # the vertices whose surroundings have changed
    now: Totals
    state: State


def new_shrinking(graph: Adjacency, w: Ints, link: np.dtype) -> Shrinking:
    n = len(w)
    places = len(graph.neighbors)
    rows = n + n // 2 + _SPARE_VERTICES
    vertices = Vertex.rows(rows)
    degrees = graph.starts[1:] - graph.starts[:-1]
    for field, values in (("start", graph.starts[:-1]), ("degree", degrees), ("length", degrees), ("room", degrees)):
        vertices[field][:n] = values
    return Shrinking(
        w=_padded(w, rows),
        vertices=vertices,
        pool=_padded(graph.neighbors, places + 16 * rows),
        links=np.empty(3 * rows, link),
        saved=np.empty(rows, Saved.layout),
        queue=np.empty(rows, np.int32),
        now=Totals.new(made=n, vertices=n, edges=places // 2, weight=int(w.sum()), pool_used=places),
        state=State.new(),
    )


def with_more_room(graph: Shrinking) -> Shrinking:
    """A copy with twice as much. Memory that is never written costs nothing."""
    now = graph.now
    state = graph.state
    rows = 2 * len(graph.w)
    waiting = graph.queue[np.arange(state.head, state.tail) % len(graph.queue)]
    state.head = 0
    state.tail = len(waiting)
    state.cramped = 0
    return graph._replace(
        w=_padded(graph.w[: now.made], rows),
        vertices=_padded(graph.vertices[: now.made], rows),
        pool=_padded(graph.pool[: now.pool_used], 2 * len(graph.pool)),
        links=_padded(graph.links[: now.links], 2 * len(graph.links)),
        saved=np.empty(rows, Saved.layout),
        queue=_padded(waiting, rows),
    )


def _padded(array: Array, length: int) -> Array:
    longer = np.zeros(length, array.dtype)
    longer[: len(array)] = array
    return longer


@pasted
def listed(graph: Shrinking, v: int) -> Array:
    """Its neighbors, among deleted vertices."""
    vertex = graph.vertices[v]
    return graph.pool[vertex.start : vertex.start + vertex.length]


@kernel
def tidy(graph: Shrinking, v: int, more: int) -> None:
    """Rid v's list of deleted vertices, and leave room for `more`. The pool must have `room_to_tidy`."""
    vertex = graph.vertices[v]
    old = listed(graph, v)
    _save(graph, v)
    if vertex.degree + more > vertex.room or vertex.start < graph.state.pool_before:
        vertex.start = graph.now.pool_used
        vertex.room = room_to_tidy(graph, v, more)
        graph.now.pool_used += vertex.room
    place = vertex.start
    for u in old:
        if graph.w[u]:
            graph.pool[place] = u
            place += 1
    vertex.length = vertex.degree
    graph.state.work_left -= len(old)


@inlined
def room_to_tidy(graph: Shrinking, v: int, more: int) -> int:
    return int((graph.vertices[v].degree + more) * 5 // 4 + _SPARE)


@inlined
def has_room(graph: Shrinking, vertices: int, places: int, links: int) -> bool:
    now = graph.now
    fits = now.made + vertices <= len(graph.w) and now.pool_used + places <= len(graph.pool)
    return bool(fits and now.links + links <= len(graph.links))


@inlined
def place_in(ascending: Array, v: int) -> int:
    """Where v is, or would be."""
    low = 0
    size = len(ascending)
    while size > 1:
        half = size // 2
        low += half if ascending[np.uint64(low + half - 1)] < v else 0
        size -= half
    return low + int(size == 1 and ascending[low] < v)


@inlined
def adjacent(graph: Shrinking, u: int, v: int) -> bool:
    around = listed(graph, u)
    place = place_in(around, v)
    return bool(place < len(around) and around[place] == v)


@kernel
def delete(graph: Shrinking, v: int) -> None:
    _save(graph, v)
    graph.now.vertices -= 1
    graph.now.edges -= graph.vertices[v].degree
    graph.now.weight -= graph.w[v]
    graph.w[v] = 0
    for u in listed(graph, v):
        if graph.w[u]:
            _save(graph, u)
            graph.vertices[u].degree -= 1
            notice(graph, u)
    graph.state.work_left -= 4 * graph.vertices[v].length


@kernel
def reweigh(graph: Shrinking, v: int, weight: int) -> None:
    _save(graph, v)
    graph.now.weight += weight - graph.w[v]
    graph.w[v] = weight
    notice(graph, v)
    if graph.vertices[v].degree <= HUB:
        for u in listed(graph, v):
            notice(graph, u)


@kernel
def new_vertex(graph: Shrinking, weight: int, room: int) -> int:
    now = graph.now
    v = now.made
    vertex = graph.vertices[v]
    vertex.degree = 0
    vertex.length = 0
    vertex.start = now.pool_used
    vertex.room = room
    vertex.saved_in = graph.state.trial  # a failed trial just forgets it
    graph.w[v] = weight
    now.made += 1
    now.vertices += 1
    now.weight += weight
    now.pool_used += room
    notice(graph, v)
    return int(v)


@inlined
def join(graph: Shrinking, u: int, v: int) -> None:
    """Add an edge that is not there. Both lists must have room, from `make_room`."""
    _enter(graph, u, v)
    _enter(graph, v, u)
    graph.now.edges += 1


@inlined
def make_room(graph: Shrinking, v: int, more: int) -> None:
    vertex = graph.vertices[v]
    if vertex.length + more > vertex.room or vertex.start < graph.state.pool_before:
        tidy(graph, v, more)


@inlined
def _enter(graph: Shrinking, v: int, u: int) -> None:
    """Put u in v's list. A new vertex has the highest number, so this seldom moves anything."""
    vertex = graph.vertices[v]
    place = vertex.start + vertex.length
    while place > vertex.start and graph.pool[place - 1] > u:
        graph.pool[place] = graph.pool[place - 1]
        place -= 1
    graph.pool[place] = u
    vertex.length += 1
    vertex.degree += 1


@inlined
def notice(graph: Shrinking, v: int) -> None:
    if graph.vertices[v].degree <= HUB or graph.state.trial:
        enqueue(graph, v)


@inlined
def enqueue(graph: Shrinking, v: int) -> None:
    if not graph.vertices[v].waits:
        graph.vertices[v].waits = 1
        graph.queue[graph.state.tail % len(graph.queue)] = v
        graph.state.tail += 1


@inlined
def dequeue(graph: Shrinking) -> int:
    v = int(graph.queue[graph.state.head % len(graph.queue)])
    graph.state.head += 1
    graph.vertices[v].waits = 0
    return v


@inlined
def _save(graph: Shrinking, v: int) -> None:
    vertex = graph.vertices[v]
    state = graph.state
    if state.trial and vertex.saved_in != state.trial:
        vertex.saved_in = state.trial
        saved = graph.saved[state.saved]
        state.saved += 1
        saved.v = v
        saved.weight = graph.w[v]
        saved.degree = vertex.degree
        saved.start = vertex.start
        saved.length = vertex.length
        saved.room = vertex.room


@inlined
def begin_trial(graph: Shrinking, before: Totals) -> None:
    state = graph.state
    state.trials += 1
    state.trial = state.trials
    state.saved = 0
    state.pool_before = graph.now.pool_used
    _copy(graph.now, before)


@kernel
def end_trial(graph: Shrinking, before: Totals, keep: bool) -> None:
    state = graph.state
    state.trial = 0
    state.pool_before = 0
    if keep:
        return
    while state.head < state.tail:
        dequeue(graph)
    _copy(before, graph.now)
    for saved in graph.saved[: state.saved]:
        vertex = graph.vertices[saved.v]
        graph.w[saved.v] = saved.weight
        vertex.degree = saved.degree
        vertex.start = saved.start
        vertex.length = saved.length
        vertex.room = saved.room


@inlined
def _copy(source: Totals, target: Totals) -> None:
    target.made = source.made
    target.vertices = source.vertices
    target.edges = source.edges
    target.weight = source.weight
    target.gained = source.gained
    target.pool_used = source.pool_used
    target.links = source.links


@compiled
def what_is_left(graph: Shrinking) -> tuple[Adjacency, Ints]:
    """As plain lists, and each vertex's number here."""
    kept = np.flatnonzero(graph.w[: graph.now.made])
    number = np.full(graph.now.made, -1, np.int32)
    for place, v in enumerate(kept):
        number[v] = place
    starts = np.zeros(len(kept) + 1, np.int64)
    neighbors = np.empty(2 * graph.now.edges, np.int32)
    filled = 0
    for place in range(len(kept)):
        for u in listed(graph, kept[place]):
            if number[u] >= 0:
                neighbors[filled] = number[u]
                filled += 1
        starts[place + 1] = filled
    return Adjacency(starts, neighbors), kept


# From an independent set of a reduced graph back to one of the graph that it came from.
#
# Each reduction leaves a few links. Read from the last to the first, they settle the vertices that it deleted.


class Link(IntEnum):
    TAKE = 0  # v is in the set
    UNLESS = 1  # v leaves it again if the other is in it
    WITH = 2  # v is in it if the other is


class WayBack(NamedTuple):
    """Sets are arrays with a boolean for each vertex."""

    links: Array
    kept: Ints  # for each vertex of the reduced graph, its number in the links
    made: int  # the numbers that occur there
    n: int  # of which the first are the vertices of the earlier graph
    gained: int

    def lift(self, chosen: Array) -> Array:
        earlier = np.zeros(self.made, np.bool_)
        earlier[self.kept] = chosen
        _follow(self.links, earlier)
        return earlier[: self.n]


@inlined
def link(graph: Shrinking, kind: Link, v: int, other: int) -> None:
    entry = graph.links[graph.now.links]
    entry.kind = kind.value
    entry.v = v
    entry.other = other
    graph.now.links += 1


@kernel
def _follow(links: Array, chosen: Array) -> None:
    for entry in links[::-1]:
        if entry.kind == Link.TAKE.value or chosen[entry.other]:
            chosen[entry.v] = entry.kind != Link.UNLESS.value
