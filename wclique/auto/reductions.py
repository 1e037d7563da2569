"""The reductions for independent sets, and applying them until none applies."""

from collections.abc import Callable, Iterator
from enum import IntEnum
from typing import NamedTuple

from wclique._base.arrays import Ints, Record
from wclique._base.compiling import inlined, kernel
from wclique.auto.components import Weighted
from wclique.auto.shrinking import (
    HUB,
    LINK,
    Link,
    Shrinking,
    Totals,
    WayBack,
    adjacent,
    begin_trial,
    delete,
    dequeue,
    end_trial,
    enqueue,
    has_room,
    link,
    listed,
    new_shrinking,
    reweigh,
    room_to_tidy,
    tidy,
    what_is_left,
    with_more_room,
)
from wclique.auto.struction import (
    MOST_DEGREE,
    MOST_OFFERS,
    TOO_MANY,
    Offers,
    apply_struction,
    list_offers,
    new_offers,
)
from wclique.search.search import WORK_PER_SLICE, Slices

_WORK_PER_LOOK = 30
_WORK_PER_TRIAL = 1 << 22
ANY_DEGREE = 2**31


@kernel
def take(graph: Shrinking, v: int) -> None:
    link(graph, Link.TAKE, v, v)
    graph.now.gained += graph.w[v]
    delete(graph, v)
    for u in listed(graph, v):
        if graph.w[u]:
            delete(graph, u)


@kernel
def take_all(graph: Shrinking, independent: Ints) -> None:
    for v in independent:
        take(graph, v)


@inlined
def take_if_heavy(graph: Shrinking, v: int) -> bool:
    """If v weighs as much as all its neighbors, a set loses nothing by trading those for v."""
    spare = graph.w[v]
    for u in listed(graph, v):
        spare -= graph.w[u]
        if spare < 0:
            return False
    take(graph, v)
    return True


@kernel
def drop_dominated(graph: Shrinking, v: int) -> bool:
    """Drop each neighbor u that v outweighs even with all those neighbors of v that u allows.

    A set with u loses nothing by trading its neighbors of v for v.
    """
    dropped = False
    around = listed(graph, v)
    work = len(around)
    for u in around:
        spare = graph.w[v] - graph.w[u]
        for other in around:
            if spare < 0:
                break
            work += 4
            if other != u and graph.w[other] and not adjacent(graph, u, other):
                spare -= graph.w[other]
        if spare >= 0:
            delete(graph, u)
            dropped = True
    graph.state.work_left -= work
    return dropped


@kernel
def merge_twin(graph: Shrinking, v: int) -> bool:
    """Two vertices with the same neighbors are in a heaviest set together or not at all, so they can be one."""
    around = listed(graph, v)
    nearest = around[0]  # a twin is a neighbor of each, so the shortest list will do
    for u in around:
        if graph.vertices[u].length < graph.vertices[nearest].length:
            nearest = u
    for twin in listed(graph, nearest)[:HUB]:
        graph.state.work_left -= 1
        if twin != v and graph.w[twin] and graph.vertices[twin].degree == len(around) and _has_all(graph, twin, v):
            link(graph, Link.WITH, twin, v)
            weight = graph.w[v] + graph.w[twin]
            delete(graph, twin)
            reweigh(graph, v, weight)
            return True
    return False


@inlined
def _has_all(graph: Shrinking, twin: int, v: int) -> bool:
    for u in listed(graph, v):  # noqa: SIM110  numba compiles no generator expression
        if not adjacent(graph, twin, u):
            return False
    return True


# Applying the rules wherever something has changed, and trying structions that first make the graph larger.


class Rule(IntEnum):
    NONE = 0
    HEAVY = 1
    DOMINATION = 2
    STRUCTION = 3
    TWIN = 4


class Pass(Record):
    """One walk over the vertices."""

    next: int
    most_degree: int  # of the vertices that are looked at
    most_offers: int
    most_growth: int  # the vertices that a struction on trial may add
    rule: int  # the latest that applied, and where
    vertex: int


@kernel
def reduce_all(graph: Shrinking, offers: Offers, walk: Pass) -> bool:
    """Look at each vertex, and again after a change near it. Returns whether that is done."""
    state = graph.state
    while state.work_left > 0 and not state.cramped:
        if state.head == state.tail:
            if walk.next == graph.now.made:
                return True
            enqueue(graph, walk.next)
            walk.next += 1
        _look_at_next(graph, offers, walk)
    return False


@kernel
def _look_at_next(graph: Shrinking, offers: Offers, walk: Pass) -> None:
    v = dequeue(graph)
    graph.state.work_left -= 1
    if graph.w[v] and graph.vertices[v].degree <= walk.most_degree:
        walk.rule = _first_rule_that_applies(graph, offers, v, walk.most_offers).value
        walk.vertex = v
        if graph.state.cramped:
            enqueue(graph, v)


@kernel
def _first_rule_that_applies(graph: Shrinking, offers: Offers, v: int, most_offers: int) -> Rule:
    graph.state.work_left -= _WORK_PER_LOOK
    if not _tidied(graph, v):
        return Rule.NONE
    if take_if_heavy(graph, v):
        return Rule.HEAVY
    if drop_dominated(graph, v):
        return Rule.DOMINATION
    degree = graph.vertices[v].degree
    if degree <= MOST_DEGREE:
        count = list_offers(
            graph, offers, v, min(degree, most_offers)
        )  # v goes too, so the graph loses a vertex at least
        if count != TOO_MANY and apply_struction(graph, offers, v, count):
            return Rule.STRUCTION
    return Rule.TWIN if merge_twin(graph, v) else Rule.NONE


@kernel
def _tidied(graph: Shrinking, v: int) -> bool:
    """Whether there was room for that, and for a link."""
    if not has_room(graph, 0, room_to_tidy(graph, v, 0), 1):
        graph.state.cramped = 1
    elif graph.vertices[v].length > graph.vertices[v].degree:
        tidy(graph, v, 0)
    return not graph.state.cramped


@kernel
def try_growing(graph: Shrinking, offers: Offers, walk: Pass, before: Totals) -> bool:
    """At each vertex, apply the struction and then the rules, and keep the result if it is smaller after all."""
    state = graph.state
    while state.work_left > 0 and not state.cramped:
        if state.head < state.tail:
            _look_at_next(graph, offers, walk)
        elif walk.next == graph.now.made:
            return True
        else:
            state.work_left -= 1
            if graph.w[walk.next] and graph.vertices[walk.next].degree <= MOST_DEGREE and _tidied(graph, walk.next):
                _try_at(graph, offers, walk, before)
            walk.next += not state.cramped
    return False


@kernel
def _try_at(graph: Shrinking, offers: Offers, walk: Pass, before: Totals) -> None:
    state = graph.state
    v = walk.next
    removed = graph.vertices[v].degree + 1
    count = list_offers(graph, offers, v, min(MOST_OFFERS, removed + walk.most_growth))
    if count == TOO_MANY:
        return
    give_up_at = state.work_left - _WORK_PER_TRIAL
    begin_trial(graph, before)
    if apply_struction(graph, offers, v, count):
        while state.head < state.tail and state.work_left > give_up_at and not state.cramped:
            _look_at_next(graph, offers, walk)
    now = graph.now
    end_trial(graph, before, (now.vertices, now.edges) < (before.vertices, before.edges))


# A graph under reduction, driven from Python in slices.


class Reducer:
    work = WORK_PER_SLICE

    def __init__(self, graph: Weighted) -> None:
        self.graph = new_shrinking(graph.lists, graph.w, LINK)
        self.walk = Pass.new()
        self._offers = new_offers(len(self.graph.w))
        self._n = graph.n

    def take(self, vertices: Ints) -> None:
        take_all(self.graph, vertices)

    def drop(self, v: int) -> None:
        delete(self.graph, v)

    def reduce(
        self, most_degree: int = ANY_DEGREE, most_offers: int = ANY_DEGREE, changes_only: bool = False
    ) -> Slices:
        self.walk = Pass.new(most_degree=most_degree, most_offers=most_offers, next=self._n if changes_only else 0)
        yield from self._run(lambda: reduce_all(self.graph, self._offers, self.walk))

    def try_growing(self, most_growth: int) -> Slices:
        self.walk = Pass.new(most_degree=ANY_DEGREE, most_offers=ANY_DEGREE, most_growth=most_growth)
        before = Totals.new()
        yield from self._run(lambda: try_growing(self.graph, self._offers, self.walk, before))

    def result(self) -> tuple[Weighted, WayBack]:
        graph = self.graph
        now = graph.now
        lists, kept = what_is_left(graph)
        way_back = WayBack(graph.links[: now.links].copy(), kept, int(now.made), self._n, int(now.gained))
        return Weighted(lists, graph.w[kept]), way_back

    def _run(self, advance: Callable[[], bool]) -> Slices:
        while True:
            self.graph.state.work_left = self.work
            if advance():
                return
            if self.graph.state.cramped:
                self.graph = with_more_room(self.graph)
                self._offers = new_offers(len(self.graph.w))
            yield


# The reductions one at a time, for a picture: the same kernel, given work for one vertex in each slice.


class Step(NamedTuple):
    rule: Rule
    vertex: int  # where it applied, numbered as in `way_back.kept`
    graph: Weighted  # afterward
    way_back: WayBack


def reduction_steps(graph: Weighted) -> Iterator[Step]:
    """First the graph itself, under Rule.NONE."""
    reducer = Reducer(graph)
    reducer.work = 1
    yield Step(Rule.NONE, 0, *reducer.result())
    for _ in reducer.reduce():
        walk = reducer.walk
        if walk.rule != Rule.NONE:
            yield Step(Rule(walk.rule), int(walk.vertex), *reducer.result())
            walk.rule = Rule.NONE
