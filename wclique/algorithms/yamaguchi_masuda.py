"""Yamaguchi and Masuda's algorithm, as Shimizu (2018, section 3.3.2) describes it."""

import numpy as np

from wclique._base.alarm import Alarm
from wclique._base.arrays import Array, Ints
from wclique._base.compiling import inlined, kernel
from wclique.algorithms.kernels.coloring import heed
from wclique.algorithms.kernels.ranking import Instance, RankingSearch, Stack
from wclique.search.bitsets import has
from wclique.search.search import Job, Search

_ENDLESS = np.iinfo(np.int64).max


def yamaguchi_masuda(job: Job) -> Search:
    """At every node, put the candidates in a row, and direct each edge toward its later end. A clique is then a path.

    So the heaviest path that ends at a candidate bounds the cliques that end there. The search branches on the last
    candidate first, and prunes when its path cannot beat the best clique.
    """
    return RankingSearch(job, _rank, "longest path")


@kernel
def rank_by_longest_path(matrix: Array, w: Ints, vertices: Ints, value: Ints, alarm: Alarm) -> None:
    """The thesis only cites their order. We place next the vertex whose longest path would be the shortest."""
    pick = 0
    for place, v in enumerate(vertices):
        value[place] = w[v]
        if value[place] < value[pick]:
            pick = place
    for done in range(len(vertices)):
        heed(alarm)
        vertices[pick], vertices[done] = vertices[done], vertices[pick]
        value[pick], value[done] = value[done], value[pick]
        v = vertices[done]
        length = value[done]
        pick = done + 1
        shortest = _ENDLESS
        for place in range(done + 1, len(vertices)):
            u = vertices[place]
            through_v = (length + w[u]) * has(matrix[v], u)  # 0 without an edge, and no jump to mispredict
            value[place] = max(value[place], through_v)
            if value[place] < shortest:
                pick = place
                shortest = value[place]


@inlined
def _rank(plan: Instance, stack: Stack, depth: int, vertices: Ints, value: Ints, gap: int) -> None:
    rank_by_longest_path(plan.matrix, plan.w, vertices, value, plan.palette.alarm)
