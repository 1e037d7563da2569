"""The exercises of lessons 11 to 15: heuristics, experiments and the term project."""

from itertools import combinations
from math import inf, isclose
from statistics import geometric_mean

from wclique import generators, views
from wclique.course.exercise import (
    Exercise,
    Function,
    Wrong,
    greedy_cliques,
    missing_edge,
    number_from,
    shuffled,
    vertices_from,
)
from wclique.course.judges import HOST, any_bound, good_order
from wclique.errors import quoted
from wclique.experiments.published import FAILS, HOLDS, UNDECIDED, verdict_on
from wclique.experiments.summary import Estimate, ratio_of
from wclique.graphs.graph import Graph
from wclique.search.solve import solve
from wclique.views.toolkit.picture import Picture

_MOST_VERTICES = 16
_FOOLED = 5  # the greedy cover must weigh this many times the lightest
_BLOCK_SIZES = range(2, 19, 2)
_MOST_LOSS = 1.3  # times the cost of the best choice
_ENDS = (0.0, 0.5, 0.999, 1.0, 1.001, 1.5, 3.0, inf)
_INTERVALS = list(combinations(_ENDS, 2))
LESSON_15 = {
    "project-bound": any_bound(share=0.8),
    "project-ordering": good_order(HOST, slack=1),
}
ENTERS_AS = {"project-bound": "bound", "project-ordering": "ordering"}  # the option of `solve`


def _swap_set(function: Function, graph: Graph) -> None:
    for clique in greedy_cliques(graph):
        said = vertices_from(function(graph, list(clique)), graph)
        for v in graph.labels:
            missed = len(set(clique) - graph.neighbors(v))
            if (v in said) != (v not in clique and missed == 1):
                fact = "is a member already" if v in clique else f"misses {missed} of its members"
                raise Wrong(
                    f"For the marked clique you {'list' if v in said else 'leave out'} vertex {v}, which {fact}.",
                    clique,
                )


def _climb(function: Function, graph: Graph) -> None:
    clique = vertices_from(function(graph), graph)
    weights = graph.weights
    if gap := missing_edge(graph, clique):
        raise Wrong(f"Your answer {quoted(clique)} is not a clique: {gap[0]} and {gap[1]} are not adjacent.", clique)
    for v in set(weights) - set(clique):
        missed = [u for u in clique if not graph.has_edge(u, v)]
        if len(missed) < 2 and weights[v] > graph.weight(missed):
            move = f"swapping {v} in for {missed[0]}" if missed else f"adding {v}"
            raise Wrong(f"You stop at {clique}, but {move} would make it heavier.", clique)


LESSON_11 = {
    "swap-set": Exercise(judge=_swap_set),
    "climb": Exercise(judge=_climb),
}


# Lesson 12


def _eliminate(function: Function, graph: Graph) -> None:
    order = shuffled(graph)
    said = vertices_from(function(graph, list(order)), graph)
    cover = solve(graph, problem="cover", method="greedy-elimination", permutation=order).vertices
    for v in order:
        if (v in said) != (v in cover):
            why = (
                "a neighbor had already left, so it must stay" if v in cover else "all its neighbors were in the cover"
            )
            raise Wrong(f"In the order {order} your cover is {said}. But at vertex {v}'s turn {why}.", said)


def _fool_greedy(function: Function) -> tuple[str, Picture]:
    graph = function()
    if not isinstance(graph, Graph) or not graph.m or graph.n > _MOST_VERTICES or min(graph.weights.values()) <= 0:
        raise Wrong(
            f"Return a wclique.Graph with an edge, up to {_MOST_VERTICES} vertices and positive weights, "
            f"not {quoted(graph)}."
        )
    greedy = solve(graph, problem="cover", method="greedy-elimination")
    best = solve(graph, problem="cover", method="auto")
    found = f"Greedy elimination's cover, which is marked, weighs {greedy.weight}, and the lightest {best.weight}"
    if greedy.weight < _FOOLED * best.weight:
        raise Wrong(f"{found}: only {greedy.weight / best.weight:.3g} times as much.", greedy.vertices, graph)
    safe = solve(graph, problem="cover", method="bar-yehuda-even", clean_up=False)
    return f"{found}. Bar-Yehuda and Even's weighs {safe.weight}.", views.graph(graph, greedy.vertices)


LESSON_12 = {
    "eliminate": Exercise(judge=_eliminate),
    "fool-greedy": Exercise(finish=_fool_greedy),
}


# Lesson 13


def _fair_mean(function: Function) -> tuple[str, None]:
    for seconds, finished in (
        ([1.0, 4.0], [True, True]),
        ([0.5, 2.0], [True, False]),
        ([2.0, 0.1, 0.3], [False, True, True]),
        ([0.01, 0.1, 8.0], [True, True, True]),
    ):
        said = number_from(function(list(seconds), list(finished)))
        right = geometric_mean(seconds)
        if not all(finished) and said != inf:
            raise Wrong(
                f"For {seconds} with finished = {finished} you say {said:.3g}. But the stopped run might have "
                "needed a year: counting it at its limit, or leaving it out, flatters the setting."
            )
        if all(finished) and not isclose(said, right):
            raise Wrong(f"For {seconds}, all finished, you say {said:.3g}, but the geometric mean is {right:.3g}.")
    return "A setting cannot look fast by giving up.", None


def _work(graph: Graph, l: int) -> float:
    result = solve(graph, method="otclique", l=l, alpha=0.8)
    return result.children + getattr(result.plan, "table_bytes", 0) / 10


def _choose_l(function: Function) -> tuple[str, None]:
    losses = []
    for n, density in ((20, 0.5), (70, 0.8), (110, 0.9)):
        graphs = [generators.random(n, density, seed=seed) for seed in range(12)]
        seen = graphs[:6]
        unseen = graphs[6:]
        said = number_from(function(seen))
        if said not in _BLOCK_SIZES:
            raise Wrong(f"You chose l = {said}, which is not one of 2, 4, …, 18.")
        work = {l: sum(_work(graph, l) for graph in unseen) for l in _BLOCK_SIZES}
        best = min(work, key=work.__getitem__)
        losses.append(work[int(said)] / work[best])
        if losses[-1] > _MOST_LOSS:
            raise Wrong(
                f"On unseen graphs with n = {n} and density {density}, your l = {said} takes {losses[-1]:.2f} times "
                f"the work of l = {best}."
            )
    return f"On graphs that it had not seen, your choice takes at most {max(losses):.2f} times the least work.", None


LESSON_13 = {
    "fair-mean": Exercise(finish=_fair_mean),
    "choose-l": Exercise(finish=_choose_l, patience=12),  # one call makes dozens of solves
}


# Lesson 14


def _verdict(function: Function) -> tuple[str, None]:
    reasons = {HOLDS: "all of it is above 1", FAILS: "none of it is above 1", UNDECIDED: "only part is above 1"}
    for low, high in _INTERVALS:
        said = function(low, high)
        right = verdict_on(Estimate(low, low, high), (1, inf))
        if not isinstance(said, str) or said != right:
            raise Wrong(f"For the interval {low} to {high} you say {quoted(said)}, but {reasons[right]}: {right!r}.")
    return (
        "A claim holds if its whole interval is above 1, does not hold if none of it is, and is otherwise undecided. "
        "This lesson judges its ratios by the same rule."
    ), None


def _children(graph: Graph) -> tuple[int, int]:
    first, second = (solve(graph, method="otclique", l=8, alpha=0.8, ordering=each) for each in ("input", "otclique"))
    return first.children, second.children


def _own_ratio(function: Function, graph: Graph) -> None:
    said = number_from(function(graph))
    top, bottom = _children(graph)
    if not isclose(said, top / bottom):
        tried = "1 child" if top == 1 else f"{top} children"
        raise Wrong(f"You say {said:.3g}, but the input order tries {tried} here and OTClique's {bottom}.")


def _own_claim(function: Function) -> tuple[str, None]:
    ratios = [number_from(function(generators.random(80, 0.8, seed=seed))) for seed in range(20)]
    if min(ratios) <= 0:
        raise Wrong(f"On a graph of 80 vertices you say {min(ratios)}, but a ratio of two counts is positive.")
    ratio = ratio_of([(each, True) for each in ratios], [(1, True)] * len(ratios))
    return (
        f"On 20 graphs of 80 vertices your ratio is {ratio.value:.3g}, with a 95% interval from {ratio.low:.3g} to "
        f"{ratio.high:.3g}. Verdict on the claim: {verdict_on(ratio, (1, inf))}."
    ), None


LESSON_14 = {
    "verdict": Exercise(finish=_verdict),
    "own-claim": Exercise(judge=_own_ratio, finish=_own_claim),
}


EXERCISES = LESSON_11 | LESSON_12 | LESSON_13 | LESSON_14 | LESSON_15
