"""Balas and Xue's algorithms (1996, section 3): MAXCLQ1 for equal weights, and MAXCLQ2 otherwise."""

import numpy as np

from wclique._base.alarm import Alarm
from wclique._base.arrays import Array, Ints
from wclique._base.compiling import compiled, inlined, kernel, stoppable
from wclique.algorithms.kernels.coloring import Palette, first_round, improve, sort_descending
from wclique.algorithms.kernels.ranking import Instance, RankingSearch, Stack
from wclique.search.bitsets import add, has, members_of
from wclique.search.search import Job, Search


def balas_xue(job: Job) -> Search:
    """Start from the heaviest clique of a chordal subgraph. Then, at every node:

    1. Color the candidates, so that the classes cover each vertex's weight.
    2. Find a clique among them greedily, which may be a new best.
    3. Improve the coloring to a fractional one, and prune if its weight cannot beat the best clique.
    4. Otherwise branch, but only on the vertices that the classes within the gap to the best do not cover.
    """
    equal = job.graph.equal_weights
    bound = job.options["bound"]
    classes = classes_per_vertex(equal) if bound == "fractional" else 0
    search = RankingSearch(job, _rank, f"{bound} coloring", classes, first_clique=chordal_clique)
    search.plan.notes.append("equal weights: MAXCLQ1" if equal else "unequal weights: MAXCLQ2")
    return search


def classes_per_vertex(equal_weights: bool) -> int:
    """The paper limits the classes to O(n). These factors give about the numbers of rounds in its Tables 1 and 2."""
    return 1 if equal_weights else 4


@kernel
def rank_by_cover(
    matrix: Array,
    w: Ints,
    vertices: Ints,
    value: Ints,
    palette: Palette,
    gap: int,
    equal: bool,
    max_classes: int,
    found: Ints,
) -> int:
    """Balas and Xue's steps 2 to 4. Puts a heuristic clique in `found`, and returns its size.

    Classes of the first coloring that weigh no more than the `gap` together cover vertices that need no branch.
    """
    first_round(matrix, w, vertices, palette, equal)
    size, weight = _heuristic_clique(matrix, w, vertices, palette, equal, found)
    gap = max(gap, weight)
    lateness = palette.saturation  # 0 for a vertex that needs no branch, and lower the sooner it is branched on
    for v in vertices:
        lateness[v] = 0
    spent = 0
    classes = palette.counts.classes
    for turn in range(classes):
        color = turn if equal else classes - 1 - turn  # first the classes that finish off the most vertices
        if spent + palette.y[color] <= gap:
            spent += palette.y[color]
        else:
            for v in vertices:
                if has(palette.members[color], v):
                    lateness[v] = -1 - color if equal else -w[v]  # the paper leaves this open: the heaviest first
    sort_descending(vertices, lateness, palette.alarm)
    for place, v in enumerate(vertices):
        value[place] = palette.counts.total if lateness[v] else spent
    bound = improve(matrix, w, vertices, palette, equal, max_classes, gap)
    for place in range(len(vertices)):
        value[place] = min(value[place], bound)
    return size


@inlined
def _heuristic_clique(
    matrix: Array, w: Ints, vertices: Ints, palette: Palette, equal: bool, found: Ints
) -> tuple[int, int]:
    """Greedily, in the order that DSATUR took them. Returns its size and its weight."""
    by_urgency = palette.waiting[: len(vertices)]
    if not equal:  # the paper only cites its heuristic for weights; ours takes the heaviest first
        for place, v in enumerate(vertices):
            by_urgency[place] = v
        sort_descending(by_urgency, w, palette.alarm)
    size = 0
    weight = 0
    for v in by_urgency:
        joined = 0
        while joined < size and has(matrix[v], found[joined]):
            joined += 1
        if joined == size:
            found[size] = v
            size += 1
            weight += w[v]
    return size, weight


@inlined
def _rank(plan: Instance, stack: Stack, depth: int, vertices: Ints, value: Ints, gap: int) -> None:
    most_classes = plan.classes_per_vertex * len(vertices)
    behind_clique = stack.clique[depth:]
    stack.nodes[depth].found = rank_by_cover(
        plan.matrix, plan.w, vertices, value, plan.palette, gap, plan.equal_weights, most_classes, behind_clique
    )


def chordal_clique(matrix: Array, w: Ints) -> Ints:
    kept, v = chordal_subgraph(matrix, w)
    return np.array([v, *members_of(kept[v])], np.int64)


# An edge-maximal chordal subgraph, whose heaviest clique is Balas and Xue's first best.


@stoppable
def chordal_subgraph(matrix: Array, w: Ints, alarm: Alarm) -> tuple[Array, int]:
    """Returns for each vertex the earlier neighbors that it keeps, and the vertex with the heaviest of these cliques.

    The paper only cites its procedure; this is the one of Dearing, Shier and Warner (1988). Number next the
    vertex with the heaviest kept set; a neighbor keeps its edge to it if that leaves its own set a clique.
    """
    n = len(w)
    kept = np.zeros_like(matrix)
    kept_weight = np.zeros(n, np.int64)
    numbered = np.zeros(n, np.bool_)
    heaviest = int(w.argmax())
    v = heaviest
    for _ in range(n):
        if alarm[0]:
            break
        numbered[v] = True
        following = -1
        if kept_weight[v] + w[v] > kept_weight[heaviest] + w[heaviest]:
            heaviest = v
        for u in range(n):
            if not numbered[u]:
                if has(matrix[v], u) and _within(kept[u], kept[v]):
                    add(kept[u], v)
                    kept_weight[u] += w[v]
                if following < 0 or (kept_weight[u], w[u]) > (kept_weight[following], w[following]):
                    following = u
        v = following
    return kept, heaviest


@compiled
def _within(some: Array, others: Array) -> bool:
    word = 0
    while word < len(some) and not some[word] & ~others[word]:
        word += 1
    return word == len(some)
