"""Why each vertex was colored when it was, and why it has its class and its place. Vertices are indices i."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Array
from wclique.search.orderings import neighbor_weights
from wclique.search.plan import Plan
from wclique.views.toolkit import palette, words

_MOST_SPELLED = 4  # earlier classes, in a sentence
_MOST_TRIED = 60  # turns, in the search for one that explains much
_IDEAL_BARS = 3


class Criterion(NamedTuple):
    """One thing that an ordering asks of the waiting vertices."""

    phrase: str  # it follows "it"
    measure: str
    highest: bool  # whether the highest measure wins


_HEAVIEST = Criterion("is the heaviest", "weight", highest=True)
_FIRST = Criterion("comes first in the input", "position", highest=False)
_LAST = Criterion("comes last in the input", "position", highest=True)
# For each rule: what decides, and then what breaks the ties.
CRITERIA = {
    "otclique": (_HEAVIEST, Criterion("has the fewest neighbors", "degree", highest=False), _LAST),
    "vctable": (_HEAVIEST, Criterion("has the lightest neighbors", "neighbors' weight", highest=False), _FIRST),
    "kumlander": (_HEAVIEST, _FIRST),
    "ostergard": (_HEAVIEST, Criterion("has the heaviest waiting neighbors", "waiting weight", highest=True)),
    "degree-coloring": (Criterion("has the most neighbors", "degree", highest=True), _LAST),
    "degeneracy": (Criterion("has the fewest waiting neighbors", "waiting degree", highest=False),),
    "strength": (Criterion("has the heaviest edges", "edges' weight", highest=True), _FIRST),
    "input": (_LAST,),
    "given": (Criterion("comes last in your order", "index", highest=True),),
}


class Attempt(NamedTuple):
    """A vertex and one class, as it was at that vertex's turn."""

    number: int  # of the class, from 0
    members: list[int]
    neighbors: list[int]  # those of the members
    outcome: str  # "neighbor", "full" or "closed" bar it; or else it "joins" or "opens" the class


def class_name(number: int) -> str:
    return words.named("I", number + 1)


class Reasons:
    """A turn counts from 1: after turn k, k vertices are colored."""

    def __init__(self, plan: Plan) -> None:
        greedy = plan.ordering.greedy
        assert greedy is not None
        self.plan = plan
        self.greedy = greedy
        self.queue: list[int] = (plan.index_of[greedy.turns] + 1).tolist()
        self.turn_of = {i: turn for turn, i in enumerate(self.queue, start=1)}
        self.class_of = dict(enumerate(palette.class_numbers(plan).tolist(), start=1))
        self.classes: list[list[int]] = [[] for _ in plan.classes]  # the members in the order that they joined
        for i in self.queue:
            self.classes[self.class_of[i]].append(i)

    def attempts(self, i: int) -> list[Attempt]:
        """With every class up to its own."""
        own = self.class_of[i]
        turn = self.turn_of[i]
        adjacent = set(self.plan.neighbors(i).tolist())
        attempts = []
        for number in range(own + 1):
            members = [j for j in self.classes[number] if self.turn_of[j] < turn]
            neighbors = [j for j in members if j in adjacent]
            if number == own:
                outcome = "joins" if members else "opens"
            elif not self.greedy.first_fit and number < own - (self.classes[own][0] == i):
                outcome = "closed"  # only the latest class takes vertices
            else:
                outcome = "neighbor" if neighbors else "full"
            attempts.append(Attempt(number, members, neighbors if outcome == "neighbor" else [], outcome))
        return attempts

    def most_telling(self) -> int:
        """A vertex that neighbors bar from a few classes, and that then joins another, if there is one."""

        def interest(i: int) -> tuple[int, bool]:
            outcomes = [attempt.outcome for attempt in self.attempts(i)]
            return min(outcomes.count("neighbor"), _IDEAL_BARS) + (outcomes[-1] == "joins"), outcomes[0] == "neighbor"

        return max(self.queue[:-1][:_MOST_TRIED] or self.queue, key=interest)

    def why_its_turn(self, i: int) -> str:
        rivals = self.greedy.turns[self.turn_of[i] - 1 :]  # itself, and those after it
        if len(rivals) == 1:
            return "It is the last one waiting."
        clauses = []
        among = f"Of the {len(rivals):,} waiting"
        for criterion in CRITERIA[self.greedy.rule]:
            values = self._measures(criterion.measure, rivals, self.turn_of[i])
            clauses.append(f"{among} it {criterion.phrase}{self._spelled(criterion.measure, int(values[0]))}")
            rivals = rivals[values == (values.max() if criterion.highest else values.min())]
            if len(rivals) == 1:
                return "; ".join(clauses) + "."
            among = f"of the {len(rivals):,} tied"
        return "; ".join(clauses) + f"; any {among} would do."

    def why_its_class(self, i: int, name: Callable[[int], str]) -> str:
        *barred, own = self.attempts(i)
        tried = [attempt for attempt in barred if attempt.outcome != "closed"]
        clauses = [self._bar(attempt, name) for attempt in tried[-_MOST_SPELLED:]]
        if len(tried) > _MOST_SPELLED:
            clauses.insert(0, f"it is barred from the first {words.counted(len(tried) - _MOST_SPELLED, 'class')}")
        if len(tried) < len(barred):
            clauses.insert(0, "only the latest class is open")
        clauses.append(f"{'so ' if clauses else ''}it {own.outcome} {class_name(own.number)}")
        return f"{words.sentence_case('; '.join(clauses))}."

    def why_its_place(self, i: int) -> str:
        number = self.class_of[i]
        members = self.classes[number]
        start = words.named("v", self.plan.graph.n if self.plan.ordering.made_from_v_n else 1)
        sentence = f"The classes line up from {start}, so {class_name(number)} "
        if len(members) == 1:
            return f"{sentence}gets {words.named('v', i)}."
        places = f"{words.named('v', members[0])} to {words.named('v', members[-1])}"
        return (
            f"{sentence}gets {places}, in the order of joining; member {members.index(i) + 1} is {words.named('v', i)}."
        )

    def _bar(self, attempt: Attempt, name: Callable[[int], str]) -> str:
        if attempt.outcome == "full":
            return f"{class_name(attempt.number)} is full, at {self.greedy.cap}"
        return f"{class_name(attempt.number)} holds its neighbor {name(attempt.neighbors[0])}"

    def _measures(self, measure: str, positions: Array, turn: int) -> Array:
        """Of some vertices, just before a turn."""
        if measure in self._fixed_measures:
            return self._fixed_measures[measure][positions]
        graph = self.plan.graph
        counted = np.zeros(self.plan.graph.n, np.int64)
        waiting = self.greedy.turns[turn - 1 :]
        counted[waiting] = graph.w[waiting] if measure == "waiting weight" else 1
        return neighbor_weights(graph.adjacency, counted)[positions]

    @cached_property
    def _fixed_measures(self) -> dict[str, Array]:
        """Those that stay the same from turn to turn, by position in the graph."""
        graph = self.plan.graph
        index_of = self.plan.index_of
        measures = {
            "weight": graph.w,
            "degree": graph.degrees,
            "edges' weight": self.plan.w[index_of],
            "position": np.arange(self.plan.graph.n),
            "index": index_of,
        }
        if self.greedy.rule == "vctable":  # it takes a pass over all edges
            measures["neighbors' weight"] = neighbor_weights(graph.adjacency, graph.w)
        return measures

    def _spelled(self, measure: str, units: int) -> str:
        if measure in ("position", "index"):
            return ""
        if measure.endswith("degree"):
            return f" ({units})"
        scale = self.plan.scale if measure == "edges' weight" else self.plan.graph.exact_weights
        return f" ({words.number(scale.value(units))})"
