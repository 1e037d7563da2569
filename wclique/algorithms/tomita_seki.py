"""Tomita and Seki's algorithm for graphs without weights, as Kumlander (2008, section 3.1) describes it."""

import numpy as np

from wclique._base.arrays import Array, Ints
from wclique._base.compiling import inlined, kernel
from wclique.algorithms.kernels.coloring import Palette, heed
from wclique.algorithms.kernels.ranking import Instance, RankingSearch, Stack
from wclique.search.bitsets import has, scalar, unite
from wclique.search.search import Job, Search


def tomita_seki(job: Job) -> Search:
    """At every node, color the candidates greedily. A clique has at most one vertex of each color.

    So the number of a candidate's color bounds the cliques among it and the candidates before it. The search branches
    on the last color first, and prunes when that number cannot beat the best clique.
    """
    return RankingSearch(job, _rank, "colors")


@kernel
def rank_by_color(matrix: Array, w: Ints, vertices: Ints, value: Ints, palette: Palette) -> None:
    """Fill one color class at a time, in the order that the parent left."""
    waiting = palette.waiting
    blocked = palette.blocked[0]  # the neighbors of the class in hand
    count = len(vertices)
    for place in range(count):
        waiting[place] = vertices[place]
    done = 0
    color = 0
    while count:
        heed(palette.alarm)
        color += 1
        v = waiting[0]
        vertices[done] = v
        value[done] = color * w[v]
        done += 1
        for word in range(len(blocked)):
            blocked[word] = scalar(matrix[v, word])
        left = 0
        for place in range(1, count):
            v = waiting[np.uint64(place)]
            if has(blocked, v):
                waiting[np.uint64(left)] = v
                left += 1
            else:
                unite(blocked, matrix[v])
                vertices[done] = v
                value[done] = color * w[v]
                done += 1
        count = left


@inlined
def _rank(plan: Instance, stack: Stack, depth: int, vertices: Ints, value: Ints, gap: int) -> None:
    rank_by_color(plan.matrix, plan.w, vertices, value, plan.palette)
