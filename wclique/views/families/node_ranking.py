"""The bound at one event of a recoloring search, as the classes or the path that make it.

A trace keeps no classes, so the search's own kernels rank the candidates again.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from wclique.algorithms.balas_xue import chordal_clique, classes_per_vertex, rank_by_cover
from wclique.algorithms.kernels.coloring import Palette, first_round, new_palette
from wclique.algorithms.kernels.ranking import RankingPlan
from wclique.algorithms.tomita_seki import rank_by_color
from wclique.algorithms.yamaguchi_masuda import rank_by_longest_path
from wclique.search.bitsets import bit_matrix, members_of
from wclique.search.trace import Event
from wclique.views.toolkit import words
from wclique.views.toolkit.palette import class_color
from wclique.views.toolkit.terms import Term
from wclique.views.toolkit.traces import candidates_before, opening_of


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


def bound_terms(plan: RankingPlan, events: Sequence[Event], number: int) -> list[Term]:
    event = events[number]
    ranking = _ranking(
        plan, events, opening_of(events, number, event.clique) if event.kind == "bound-prune" else number
    )
    left = ranking.ranks[: len(event.candidates)]  # the others have had their branches
    if plan.bound == "colors":
        return _color_classes(plan, left)
    if plan.bound == "longest path":
        return _longest_path(plan, left)
    return _weighted_classes(plan, ranking, left)


def _ranking(plan: RankingPlan, events: Sequence[Event], number: int) -> NodeRanking:
    """Of the node or the rejected child that this event makes."""
    event = events[number]
    if not event.clique:
        return rank_again(plan, event.candidates, None)
    own = set(event.candidates)
    inherited = [i for i in candidates_before(events, number) if i in own]
    return rank_again(plan, inherited, round((event.best - event.weight) * 10**plan.scale.decimals))


def _color_classes(plan: RankingPlan, ranks: list[tuple[int, int]]) -> list[Term]:
    terms = []
    for number, (_, group) in enumerate(groupby(ranks, key=lambda rank: rank[1])):
        members = [i for i, _ in group]
        weight = plan.weights[members[0] - 1].item()
        name = words.named("I", number + 1)
        terms.append(Term(name, weight, members, color=class_color(number), class_number=number))
    return terms


def _longest_path(plan: RankingPlan, ranks: list[tuple[int, int]]) -> list[Term]:
    """Followed back from the last candidate."""
    path: list[int] = []
    wanted = ranks[-1][1]
    for i, length in reversed(ranks):
        if length == wanted and (not path or i in plan.neighbors(path[-1])):
            path.append(i)
            wanted -= int(plan.w[i - 1])
    return [Term("", plan.weights[i - 1].item(), [i], detail="on the longest path") for i in reversed(path)]


def _weighted_classes(plan: RankingPlan, ranking: NodeRanking, ranks: list[tuple[int, int]]) -> list[Term]:
    left = {i for i, _ in ranks}
    bound = ranks[-1][1]
    value = plan.scale.value

    def term(number: int, each: WeightedClass, rounds: int) -> Term:
        return Term(
            words.named("S", number + 1),
            value(each.weight) if rounds == 1 else value(each.weight) / rounds,
            each.members[::-1],
            absent=set(each.members) - left,
            color=class_color(number),
            detail="The classes that hold a vertex weigh at least as much as it does.",
        )

    if bound == sum(each.weight for each in ranking.classes) // ranking.rounds:
        return [term(number, each, ranking.rounds) for number, each in enumerate(ranking.classes)]
    # What is left needs no branch: it is covered by those classes of the integer coloring that fit in the gap.
    used = {number: each for number, each in enumerate(ranking.first_classes) if left & set(each.members)}
    terms = [term(number, each, 1) for number, each in used.items()]
    if rest := bound - sum(each.weight for each in used.values()):
        terms.append(Term("emptied classes", value(rest), detail="They fit in the gap too, and so are counted."))
    return terms
