"""The shape of a search tree of any size, in a record of fixed size.

Nodes are numbered in the order visited, so a subtree is a run of numbers. Two things are kept: the nodes whose
subtrees are wide, and for every stretch of numbers how many nodes lie at each depth. When either is full, "wide" or
"stretch" doubles.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Array, Ints, Record
from wclique._base.compiling import kernel

MOST_KEPT = 8192
COLUMNS = 2048
MOST_DEPTHS = 128  # deeper nodes are counted with the last of these
MOST_BESTS = 1024
NOTHING_OPEN = -1


class Visit(Record):
    """A node, with all that it takes to start the search again from there."""

    number: int
    size: int  # the nodes in its subtree, itself included
    depth: int
    vertex: int
    weight: int
    bound: int
    best: int  # when it was entered


class NewBest(Record):
    number: int  # of the node at which it was found
    depth: int
    weight: int


class Counts(Record):
    first: int  # the number of the first node that is recorded
    next: int
    deepest_open: int
    kept: int
    least_size: int  # of a kept node
    shift: int  # a column holds 2^shift nodes
    bests: int


class Outline(NamedTuple):
    open: Array  # of Visit, by depth: the path to the latest node. A size of 0 marks a depth without one
    kept: Array  # of Visit, in the order that they were closed
    columns: Ints  # [column, depth]
    bests: Array  # of NewBest
    counts: Counts


def new_outline(depths: int, first: int = 0) -> Outline:
    """For nodes at fewer than `depths` depths. With 0 it has room for nothing."""
    room = min(depths, 1)
    return Outline(
        open=Visit.rows(depths),
        kept=Visit.rows(room * MOST_KEPT),
        columns=np.zeros((room * COLUMNS, min(depths, MOST_DEPTHS)), np.int64),
        bests=NewBest.rows(room * MOST_BESTS),
        counts=Counts.new(first=first, next=first, deepest_open=NOTHING_OPEN, least_size=1),
    )


@kernel
def enter_node(outline: Outline, depth: int, v: int, weight: int, bound: int, best: int) -> None:
    counts = outline.counts
    while counts.deepest_open >= depth:  # the search has come back up, so these subtrees are complete
        node = outline.open[counts.deepest_open]
        if node.size and counts.next - node.number >= counts.least_size:
            _keep(outline, node)
        node.size = 0
        counts.deepest_open -= 1
    node = outline.open[depth]
    node.number = counts.next
    node.size = 1
    node.depth = depth
    node.vertex = v
    node.weight = weight
    node.bound = bound
    node.best = best
    if (counts.next - counts.first) >> counts.shift == COLUMNS:
        _merge_columns(outline)
    outline.columns[(counts.next - counts.first) >> counts.shift, min(depth, MOST_DEPTHS - 1)] += 1
    counts.deepest_open = depth
    counts.next += 1


@kernel
def mark_best(outline: Outline, depth: int, weight: int) -> None:
    """At the latest node. Past the room for them, each takes the place of the one before."""
    counts = outline.counts
    mark = outline.bests[min(counts.bests, MOST_BESTS - 1)]
    mark.number = counts.next - 1
    mark.depth = depth
    mark.weight = weight
    counts.bests += 1


@kernel
def _keep(outline: Outline, node: Visit) -> None:
    counts = outline.counts
    node.size = counts.next - node.number
    outline.kept[counts.kept] = node
    counts.kept += 1
    while counts.kept == MOST_KEPT:
        counts.least_size *= 2
        counts.kept = 0
        for place in range(MOST_KEPT):
            if outline.kept[place].size >= counts.least_size:
                outline.kept[counts.kept] = outline.kept[place]
                counts.kept += 1


@kernel
def _merge_columns(outline: Outline) -> None:
    columns = outline.columns
    for column in range(COLUMNS):
        for depth in range(columns.shape[1]):
            count = columns[column, depth]
            columns[column, depth] = 0
            columns[column // 2, depth] += count
    outline.counts.shift += 1


# A search tree's outline, copied out of the kernel's record for pictures and replays.


@dataclass(frozen=True, eq=False)
class Shape:
    nodes: range  # the numbers of the nodes that it covers
    visits: Array  # of Visit, by number: the wide nodes and the open ones. A size counts no further than `nodes` goes
    open_numbers: tuple[int, ...]  # of those whose subtrees may go on after `nodes`
    columns: Ints  # [column, depth]: how many nodes of a stretch are at each depth
    per_column: int
    bests: Array  # of NewBest
    best_count: int  # which may be more than `bests` had room for

    def path_to(self, number: int) -> Array:
        """The recorded nodes whose subtrees hold this node, from the top."""
        visits = self.visits
        return visits[(visits["number"] <= number) & (number < visits["number"] + visits["size"])]


def shape_of(outline: Outline) -> Shape:
    counts = outline.counts
    still_open = outline.open[outline.open["size"] > 0]
    still_open["size"] = counts.next - still_open["number"]
    visits = np.concatenate((outline.kept[: counts.kept], still_open), dtype=still_open.dtype)
    per_column = 1 << int(counts.shift)
    columns = outline.columns[: -((counts.first - counts.next) // per_column)]
    deepest = np.flatnonzero(columns.any(axis=0)).max(initial=0)
    return Shape(
        nodes=range(counts.first, counts.next),
        visits=visits[np.argsort(visits["number"])],
        open_numbers=tuple(still_open["number"].tolist()),
        columns=columns[:, : deepest + 1].copy(),
        per_column=per_column,
        bests=outline.bests[: min(counts.bests, MOST_BESTS)].copy(),
        best_count=int(counts.bests),
    )
