"""The bound at one node, computed again by the kernel's own pieces, so that a picture can show its parts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Array
from wclique._base.compiling import kernel
from wclique.auto.engines import Neighborhoods
from wclique.auto.neighborhood import Neighborhood, Ranked, U, load, new_neighborhood, words_of
from wclique.auto.split_weights import choose_branches, nearest_to_covered, propagate
from wclique.graphs.graph import reordered
from wclique.search.bitsets import members_of, words_for
from wclique.search.plan import Plan


class Conflict(NamedTuple):
    """With `vertex`, each class of `forced` has just the given vertex left, and then the class `emptied` has none."""

    vertex: int
    forced: list[tuple[int, int]]
    emptied: int


class NodeCover(NamedTuple):
    """Vertices are indices, and weights are in units."""

    classes: list[tuple[int, list[int]]]  # each with its weight; none if the total weight fits in the gap
    uncovered: list[int]  # by the classes alone
    branches: list[int]  # those that no conflict spares
    first_conflict: Conflict | None  # that of the first vertex that is tried, if it is spared


def node_cover(plan: Plan, candidates: Sequence[int], gap: int, patience: int) -> NodeCover:
    """`candidates` ascend."""
    size = len(candidates)
    indices = np.array(candidates, np.int64)
    graph = reordered(plan.graph, plan.vertices[indices - 1])
    if graph.w.sum() <= gap:
        return NodeCover([], [], [], None)
    ranked = Neighborhoods(graph, np.arange(size), with_matrix=False).graph
    around = np.arange(size, dtype=np.int32)
    words = words_for(size)

    def vertices(rows: Array, row: int) -> list[int]:
        return list(indices[members_of(rows[row * words : (row + 1) * words])].tolist())

    whole, plain = (new_neighborhood(ranked, size, each) for each in (patience, 0))
    for hood in (whole, plain):
        _choose(ranked, hood, around, gap)
    weights = plain.class_weight[plain.class_weight > 0].tolist()
    classes = [(weight, vertices(plain.classes, number)) for number, weight in enumerate(weights)]
    uncovered = vertices(plain.branches, 0)
    branches = vertices(whole.branches, 0)
    conflict = None
    if uncovered:
        plain.branches[:] = 0
        v, count, steps = _first_conflict(plain, size, len(classes))
        if candidates[v] not in branches:
            emptied, *causes = plain.members[:count].tolist()
            forced = [
                (number, next(i for i in vertices(plain.possible, step) if i in classes[number][1]))
                for step, number in enumerate(plain.forced_by[:steps].tolist())
                if number in causes
            ]
            conflict = Conflict(candidates[v], forced, emptied)
    return NodeCover(classes, uncovered, branches, conflict)


@kernel
def _choose(graph: Ranked, hood: Neighborhood, around: Array, gap: int) -> None:
    words = U(words_of(len(around)))
    for k in range(len(around)):
        hood.w[k] = graph.w[k]
    load(graph, hood, around, words)
    choose_branches(hood, U(0), words, gap)


@kernel
def _first_conflict(hood: Neighborhood, size: int, classes: int) -> tuple[int, np.uint64, np.uint64]:
    words = U(words_of(size))
    v = nearest_to_covered(hood, words)
    hood.residual[v] = 1  # so that one conflict covers it
    count, forced, _ = propagate(hood, U(0), words, U(classes), U(v))
    return v, count, forced
