"""Three ways to keep a clique's add and swap sets up to date (Shimizu, 2018, chapter 5).

The add set holds the vertices adjacent to the whole clique, and the swap set those that miss exactly one member.
"""

from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wclique._base.alarm import Alarm, check_alarm
from wclique._base.arrays import Adjacency, Array, Ints, Record
from wclique._base.compiling import inlined, kernel, stoppable
from wclique._base.resources import require_memory
from wclique.graphs.graph import Graph

ADD, SWAP = 0, 1  # how many members a vertex misses
_WORK_PER_FLIP = 4
_MEMBERS_PER_WORK = 4  # most moves go through the members too
_EMPTY = -1
_PRIME = 2**31 - 1  # the key is reduced by this first, so that the product below fits a word
_SCRAMBLER = 1540483477
_POORLY_MIXED_BITS = 20


class Structure(IntEnum):
    HASH = 0  # scans the clique's neighbors after every move, and looks edges up in a hash table
    LIST = 1  # method L: a list of vertices for each number of neighbors in the clique
    MATRIX = 2  # method M: counts the members missed, along non-adjacency lists


class Totals(Record):
    size: int
    weight: int
    member_sum: int  # of the members' numbers


class Clique(NamedTuple):
    structure: int
    graph: Adjacency  # for MATRIX, of the complement
    w: Ints  # zeros when the edges carry the weight
    on_edges: bool
    edge_weights: Ints  # beside `graph`; for HASH beside `keys`; for MATRIX, n rows end to end
    keys: Ints
    members: Ints
    inside: Array
    counted: Ints  # [v]: the members that it is adjacent to; for MATRIX, that it is not
    counted_sum: Ints  # [v]: the sum of those members' numbers, which names the one that a swap drops
    sigma: Ints  # [v]: for LIST, the weight of its edges to the clique
    after: Ints  # doubly linked lists; entry n + i is the head of list i
    before: Ints
    sets: Ints  # [ADD or SWAP]
    set_sizes: Ints  # [ADD or SWAP], for HASH
    totals: Totals


def new_clique(graph: Graph, structure: Structure, on_edges: bool, is_complement: bool = False) -> Clique:
    """For MATRIX, the graph may be given as its complement."""
    n = graph.n
    lists = graph.adjacency
    keys = np.zeros(0, np.int64)
    weights = graph.usable_edge_weights().units if on_edges else np.zeros(2 * graph.m, np.int64)
    if structure == Structure.MATRIX and not is_complement:
        bytes_per_pair = 12 if on_edges else 4  # an entry of the complement's lists, and perhaps a weight
        require_memory(bytes_per_pair * n * n, f"method M on {n:,} vertices", 'use neighborhood="list"')
        weights = _as_matrix(lists, weights) if on_edges else np.zeros(0, np.int64)
        lists = graph.complement().adjacency
    elif structure == Structure.HASH:
        keys, weights = edge_table(lists, weights)
    heads = int(graph.degrees.max(initial=0)) + 3  # a list for each count, and one to spare
    clique = Clique(
        structure=int(structure),
        graph=lists,
        w=np.zeros(n, np.int64) if on_edges else graph.w,
        on_edges=on_edges,
        edge_weights=weights,
        keys=keys,
        members=np.zeros(n, np.int64),
        inside=np.zeros(n, np.bool_),
        counted=np.zeros(n, np.int64),
        counted_sum=np.zeros(n, np.int64),
        sigma=np.zeros(n, np.int64),
        after=np.arange(n + heads),
        before=np.arange(n + heads),
        sets=np.zeros((2, n), np.int64),
        set_sizes=np.zeros(2, np.int64),
        totals=Totals.new(),
    )
    _start(clique)
    return clique


def _as_matrix(lists: Adjacency, weights: Ints) -> Ints:
    n = len(lists.starts) - 1
    matrix = np.zeros((n, n), np.int64)
    for v, (start, stop) in enumerate(pairwise(lists.starts.tolist())):
        check_alarm()  # just touching this much memory can take seconds
        matrix[v, lists.neighbors[start:stop]] = weights[start:stop]
    return matrix.ravel()


@kernel
def _start(clique: Clique) -> None:
    if clique.structure == Structure.HASH:
        _rescan(clique)
    else:
        for v in range(len(clique.w)):
            _link(clique, v, 0)


@kernel
def flip(clique: Clique, v: int) -> int:
    """Add v, which must be in the add set, or drop it if it is a member. Returns the work done."""
    totals = clique.totals
    change = -1 if clique.inside[v] else 1
    totals.weight += change * gain(clique, v)
    if change > 0:
        clique.members[totals.size] = v
    else:
        place = 0
        while clique.members[place] != v:
            place += 1
        clique.members[place] = clique.members[totals.size - 1]
    totals.size += change
    totals.member_sum += change * v
    clique.inside[v] = change > 0
    _refile(clique, v)
    for place in range(clique.graph.starts[v], clique.graph.starts[v + 1]):
        u = clique.graph.neighbors[place]
        clique.counted[u] += change
        clique.counted_sum[u] += change * v
        if clique.structure == Structure.LIST:
            clique.sigma[u] += change * clique.edge_weights[place]
        # L moves every neighbor to another list; the others only those that cross into or out of theirs.
        without_v = clique.counted[u] - 1 if change > 0 else clique.counted[u]
        if clique.structure == Structure.LIST or without_v <= (SWAP if clique.structure == Structure.MATRIX else 0):
            _refile(clique, u)
    work = _WORK_PER_FLIP + clique.graph.starts[v + 1] - clique.graph.starts[v]
    if clique.structure == Structure.HASH:
        work += _rescan(clique)
    return int(work + totals.size // _MEMBERS_PER_WORK)


@inlined
def collect(clique: Clique, which: int) -> int:
    """Put the ADD or SWAP set in its row of `sets`, and return its size."""
    if clique.structure == Structure.HASH:
        return int(clique.set_sizes[which])
    number = (
        clique.totals.size - which if clique.structure == Structure.LIST else which
    )  # of the list that holds the set
    count = 0
    if number >= 0:
        v = clique.after[len(clique.w) + number]
        while v < len(clique.w):
            clique.sets[which, count] = v
            count += 1
            v = clique.after[v]
    return count


@inlined
def gain(clique: Clique, v: int) -> int:
    """The weight of v and of its edges to the other members."""
    if not clique.on_edges:
        return int(clique.w[v])
    if clique.structure == Structure.LIST:
        return int(clique.sigma[v])
    total = 0
    for place in range(clique.totals.size):
        key = v * len(clique.w) + clique.members[place]
        total += clique.edge_weights[key if clique.structure == Structure.MATRIX else slot_of(clique.keys, key)]
    return total


@inlined
def partner(clique: Clique, v: int) -> int:
    """The one member that a vertex of the swap set misses."""
    return int(
        clique.counted_sum[v]
        if clique.structure == Structure.MATRIX
        else clique.totals.member_sum - clique.counted_sum[v]
    )


@inlined
def adjacent(clique: Clique, u: int, v: int) -> bool:
    low = clique.graph.starts[u]
    high = clique.graph.starts[u + 1]
    while low < high:
        middle = (low + high) // 2
        if clique.graph.neighbors[middle] < v:
            low = middle + 1
        else:
            high = middle
    listed = low < clique.graph.starts[u + 1] and clique.graph.neighbors[low] == v
    return bool(listed != (clique.structure == Structure.MATRIX))


@inlined
def _refile(clique: Clique, v: int) -> None:
    """Move v to the list that its count calls for, if any. The hash method's one list is the clique's neighbors."""
    previous = clique.before[v]
    following = clique.after[v]
    clique.after[previous] = following
    clique.before[following] = previous
    clique.after[v] = v
    clique.before[v] = v
    if clique.inside[v]:
        return
    if clique.structure == Structure.HASH:
        if clique.counted[v]:
            _link(clique, v, 0)
    elif clique.structure == Structure.LIST or clique.counted[v] <= SWAP:
        _link(clique, v, clique.counted[v])


@inlined
def _link(clique: Clique, v: int, number: int) -> None:
    head = len(clique.w) + number
    following = clique.after[head]
    clique.after[v] = following
    clique.before[v] = head
    clique.after[head] = v
    clique.before[following] = v


@kernel
def _rescan(clique: Clique) -> int:
    """With under two members, a vertex can belong to a set without being their neighbor, so all are scanned."""
    n = len(clique.w)
    size = clique.totals.size
    seen = 0
    clique.set_sizes[ADD] = 0
    clique.set_sizes[SWAP] = 0
    v = 0 if size < 2 else clique.after[n]
    while v < n:
        missed = size - clique.counted[v]
        if missed <= SWAP and not clique.inside[v]:
            clique.sets[missed, clique.set_sizes[missed]] = v
            clique.set_sizes[missed] += 1
        seen += 1
        v = v + 1 if size < 2 else clique.after[v]
    return seen


# The hash table in which the earlier method looks up the weight of an edge. The key of edge uv is u n + v.


def edge_table(graph: Adjacency, edge_weights: Ints) -> tuple[Ints, Ints]:
    """The keys and the weights, in a table whose size is a power of two and which is at most half full."""
    keys = np.full(2 << len(graph.neighbors).bit_length(), _EMPTY)
    weights = np.zeros(len(keys), np.int64)
    _fill(graph, edge_weights, keys, weights)
    return keys, weights


@inlined
def slot_of(keys: Ints, key: int) -> int:
    """Where the key is, or else an empty slot, whose weight is 0."""
    last = len(keys) - 1
    slot = (key % _PRIME * _SCRAMBLER >> _POORLY_MIXED_BITS) & last
    while keys[slot] != key and keys[slot] != _EMPTY:
        slot = (slot + 1) & last
    return int(slot)


@stoppable
def _fill(graph: Adjacency, edge_weights: Ints, keys: Ints, weights: Ints, alarm: Alarm) -> None:
    n = len(graph.starts) - 1
    for v in range(n):
        if alarm[0]:
            break
        for place in range(graph.starts[v], graph.starts[v + 1]):
            key = v * n + graph.neighbors[place]
            slot = slot_of(keys, key)
            keys[slot] = key
            weights[slot] = edge_weights[place]
