"""The bound at one event of a recoloring search, as the classes or the path that make it."""

from collections.abc import Sequence
from itertools import groupby

from wclique.algorithms.kernels.ranking import RankingPlan
from wclique.search.trace import Event
from wclique.views.families.recoloring.node_ranking import NodeRanking, WeightedClass, rank_again
from wclique.views.toolkit import palette, words
from wclique.views.toolkit.events import candidates_before, opening_of
from wclique.views.toolkit.terms import Term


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
        terms.append(Term(name, weight, members, color=palette.class_color(number), class_number=number))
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
            color=palette.class_color(number),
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
