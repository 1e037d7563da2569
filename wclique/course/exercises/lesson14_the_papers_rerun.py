"""The exercises of lesson 14."""

from itertools import combinations
from math import inf, isclose

from wclique import generators
from wclique.course.checking.answers import number_from
from wclique.course.checking.exercise import Exercise, Function, Wrong
from wclique.errors import quoted
from wclique.experiments.cases import FAILS, HOLDS, UNDECIDED, verdict_on
from wclique.experiments.estimates import Estimate, ratio_of
from wclique.graphs.graph import Graph
from wclique.search.solve import solve

_ENDS = (0.0, 0.5, 0.999, 1.0, 1.001, 1.5, 3.0, inf)
_INTERVALS = list(combinations(_ENDS, 2))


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


EXERCISES = {
    "verdict": Exercise(finish=_verdict),
    "own-claim": Exercise(judge=_own_ratio, finish=_own_claim),
}
