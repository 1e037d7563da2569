"""The struction: take v for now, and make a vertex of each better offer from its neighbors.

A heaviest set has either v, or an independent set of v's neighbors that outweighs v: an offer. So v and its neighbors
can go, with v's weight as a gain. Each offer becomes a vertex that weighs what it adds to v, with the neighbors of all
its members. The offers exclude each other, so they form a clique.

With no offer, v is simply taken. The rules for degree one, degree two and simplicial vertices are other special cases.
See Gellner, Lamm, Schulz, Strash and Zaválnij, "Boosting data reduction for the maximum weight independent set problem
using increasing transformations", 2021.
"""

from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Array, Ints
from wclique._base.compiling import inlined, kernel
from wclique.auto.shrinking import (
    Link,
    Shrinking,
    adjacent,
    delete,
    has_room,
    join,
    link,
    listed,
    make_room,
    new_vertex,
    notice,
    reweigh,
    room_to_tidy,
)
from wclique.graphs.weights import MAX_TOTAL
from wclique.search.bitsets import bit_count, lowest_bit

MOST_DEGREE = 62  # a set of v's neighbors is one word
MOST_OFFERS = 512
TOO_MANY = -1
_MOST_OUTSIDE = 4096  # vertices whose lists one struction may change
_STEPS_PER_OFFER = 8


class Offers(NamedTuple):
    """Room to work in. A set of v's neighbors is a bit set of places in v's list."""

    members: Ints  # [offer]
    weight: Ints
    vertex: Ints  # that stands for it
    around: Ints  # a copy of v's list
    blocks: Ints  # [place]: the neighbors of v that this one is adjacent to
    chosen: Ints  # [depth], while the offers are listed
    open: Ints
    chosen_weight: Ints
    outside: Ints  # the neighbors of the members of joint offers
    touches: Array  # [vertex of the graph]: those members that it is adjacent to


def new_offers(vertices: int) -> Offers:
    def zeros(length: int) -> Ints:
        return np.zeros(length + 1, np.int64)

    per_offer = {name: zeros(MOST_OFFERS) for name in ("members", "weight", "vertex")}
    per_neighbor = {name: zeros(MOST_DEGREE) for name in ("around", "blocks", "chosen", "open", "chosen_weight")}
    return Offers(**per_offer, **per_neighbor, outside=zeros(_MOST_OUTSIDE), touches=zeros(vertices))


@kernel
def list_offers(graph: Shrinking, offers: Offers, v: int, most: int) -> int:
    """Returns how many there are, or TOO_MANY. v's list must be tidy."""
    degree = graph.vertices[v].degree
    for place, u in enumerate(listed(graph, v)):
        offers.around[place] = u
        offers.blocks[place] = 0
    offers.open[0] = (1 << degree) - 1
    count = 0
    depth = 0
    steps = 0
    while depth >= 0:
        still_open = offers.open[depth]
        if not _may_outweigh(graph, offers, still_open, graph.w[v] - offers.chosen_weight[depth]):
            depth -= 1
            continue
        place = lowest_bit(np.uint64(still_open))
        offers.open[depth] ^= 1 << place
        chosen = offers.chosen[depth] | 1 << place
        weight = offers.chosen_weight[depth] + graph.w[offers.around[place]]
        if weight > graph.w[v]:
            offers.members[count] = chosen
            offers.weight[count] = weight - graph.w[v]
            count += 1
        steps += 1
        if count > most or steps > _STEPS_PER_OFFER * (most + degree):
            count = TOO_MANY
            break
        depth += 1
        offers.chosen[depth] = chosen
        offers.chosen_weight[depth] = weight
        offers.open[depth] = offers.open[depth - 1] & ~_blocked_by(graph, offers, place, degree)
    graph.state.work_left -= 8 * steps
    return count


@inlined
def _may_outweigh(graph: Shrinking, offers: Offers, still_open: int, lacking: int) -> bool:
    while still_open:
        lacking -= graph.w[offers.around[lowest_bit(np.uint64(still_open))]]
        if lacking < 0:
            return True
        still_open &= still_open - 1
    return False


@inlined
def _blocked_by(graph: Shrinking, offers: Offers, place: int, degree: int) -> int:
    """Itself and its later neighbors. Looked up only when needed, since most listings are given up early."""
    if not offers.blocks[place]:
        blocks = 1 << place
        for later in range(place + 1, degree):
            blocks |= int(adjacent(graph, offers.around[place], offers.around[later])) << later
        offers.blocks[place] = blocks
        graph.state.work_left -= 4 * (degree - place)
    return int(offers.blocks[place])


@kernel
def apply_struction(graph: Shrinking, offers: Offers, v: int, count: int) -> bool:
    """With the offers just listed. Returns False, and changes nothing, if the result would be too large.

    A neighbor that is an offer by itself stands for that offer, so a hub's list is not copied for each of its leaves.
    """
    degree = graph.vertices[v].degree
    alone = 0
    joint = 0
    total = graph.now.weight
    for offer in range(count):
        members = offers.members[offer]
        if members & (members - 1):
            joint |= members
            if offers.weight[offer] > MAX_TOTAL - total:  # past it, sums of weights could overflow
                return False
            total += offers.weight[offer]
        else:
            alone |= members
    outside = _gather_outside(graph, offers, v, joint)
    fits = outside != TOO_MANY and _is_room_for(graph, offers, degree, count, outside)
    if fits:
        graph.now.gained += graph.w[v]
        delete(graph, v)
        for place in range(degree):
            if not alone >> place & 1:
                delete(graph, offers.around[place])
        for u in offers.outside[:outside]:
            make_room(graph, u, count)
            notice(graph, u)
        _make_vertices(graph, offers, v, count, outside)
        link(graph, Link.TAKE, v, v)
    for u in offers.outside[: max(0, outside)]:
        offers.touches[u] = 0
    return fits


@inlined
def _gather_outside(graph: Shrinking, offers: Offers, v: int, joint: int) -> int:
    """Fill `outside` in ascending order, and `touches`. Returns how many there are."""
    degree = graph.vertices[v].degree
    most = 0
    for place in range(degree):
        most += graph.vertices[offers.around[place]].degree if joint >> place & 1 else 0
    if most > _MOST_OUTSIDE:
        return TOO_MANY
    count = 0
    for place in range(degree):
        if joint >> place & 1:
            for u in listed(graph, offers.around[place]):
                if graph.w[u] and u != v and (offers.touches[u] or not adjacent(graph, v, u)):
                    if not offers.touches[u]:
                        _insert(offers.outside, count, u)
                        count += 1
                    offers.touches[u] |= 1 << place
    graph.state.work_left -= 4 * most
    return count


@inlined
def _insert(ascending: Ints, count: int, v: int) -> None:
    while count and ascending[count - 1] > v:
        ascending[count] = ascending[count - 1]
        count -= 1
    ascending[count] = v


@inlined
def _is_room_for(graph: Shrinking, offers: Offers, degree: int, count: int, outside: int) -> bool:
    places = count * (outside + count)
    for u in offers.outside[:outside]:
        places += room_to_tidy(graph, u, count)
    for u in offers.around[:degree]:
        places += room_to_tidy(graph, u, count)
    links = 1 + count
    for members in offers.members[:count]:
        links += bit_count(np.uint64(members))
    if not has_room(graph, count, places, links):
        graph.state.cramped = 1
    return not graph.state.cramped


@inlined
def _make_vertices(graph: Shrinking, offers: Offers, v: int, count: int, outside: int) -> None:
    first_new = graph.now.made
    for offer in range(count):
        members = offers.members[offer]
        if members & (members - 1):
            vertex = new_vertex(graph, offers.weight[offer], outside + count)
            for u in offers.outside[:outside]:
                if offers.touches[u] & members:
                    join(graph, vertex, u)
            while members:
                link(graph, Link.WITH, offers.around[lowest_bit(np.uint64(members))], vertex)
                members &= members - 1
            graph.state.work_left -= 2 * outside
        else:
            vertex = offers.around[lowest_bit(np.uint64(members))]
            reweigh(graph, vertex, offers.weight[offer])
            make_room(graph, vertex, count - 1)
        link(graph, Link.UNLESS, v, vertex)
        offers.vertex[offer] = vertex
        for earlier in offers.vertex[:offer]:
            if max(vertex, earlier) >= first_new or not adjacent(graph, vertex, earlier):
                join(graph, vertex, earlier)
    graph.state.work_left -= 2 * count * count
