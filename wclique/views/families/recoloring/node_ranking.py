"""One node's candidates ranked again by the search's own kernels, since a trace keeps no classes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wclique.algorithms.balas_xue import chordal_clique, classes_per_vertex, rank_by_cover
from wclique.algorithms.kernels.coloring import Palette, first_round, new_palette
from wclique.algorithms.kernels.ranking import RankingPlan
from wclique.algorithms.tomita_seki import rank_by_color
from wclique.algorithms.yamaguchi_masuda import rank_by_longest_path
from wclique.search.bitsets import bit_matrix, members_of


class WeightedClass(NamedTuple):
    members: list[int]
    weight: int


class NodeRanking(NamedTuple):
    """Vertices are indices i, and weights are in units. Only Balas and Xue's colorings have the last three."""

    ranks: list[tuple[int, int]]  # each candidate with the bound on it and those before it
    first_classes: Sequence[WeightedClass] = ()  # of the integer coloring
    classes: Sequence[WeightedClass] = ()  # after all rounds, when they cover each vertex `rounds` times
    rounds: int = 1


def rank_again(plan: RankingPlan, candidates: Sequence[int], gap: int | None) -> NodeRanking:
    """`candidates` are in the order that their parent left. `gap` is best − clique, or None for the root."""
    w = plan.w
    matrix = bit_matrix(plan.graph, plan.index_of, 0)
    vertices = np.array(candidates, np.int64) - 1
    value = np.zeros(len(vertices), np.int64)

    def ranks() -> list[tuple[int, int]]:
        return list(zip((vertices + 1).tolist(), value.tolist(), strict=True))

    if plan.bound == "colors":
        rank_by_color(matrix, w, vertices, value, new_palette(len(w), None))
        return NodeRanking(ranks())
    if plan.bound == "longest path":
        rank_by_longest_path(matrix, w, vertices, value, new_palette(0, None).alarm)
        return NodeRanking(ranks())
    if gap is None:  # the search starts with the best clique of a chordal subgraph
        gap = int(w[chordal_clique(matrix, w)].sum())
    equal = plan.graph.equal_weights
    most_classes = classes_per_vertex(equal) * len(vertices) if plan.bound == "fractional coloring" else 0
    palette = new_palette(len(w), most_classes)
    first_round(matrix, w, vertices, palette, equal)
    first_classes = _classes_of(palette)
    rank_by_cover(matrix, w, vertices, value, palette, gap, equal, most_classes, np.zeros_like(vertices))
    return NodeRanking(ranks(), first_classes, _classes_of(palette), int(palette.counts.rounds))


def _classes_of(palette: Palette) -> list[WeightedClass]:
    return [
        WeightedClass((members_of(palette.members[color]) + 1).tolist(), int(palette.y[color]))
        for color in range(palette.counts.classes)
    ]
