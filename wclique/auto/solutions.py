"""What `solve_all` returns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import Any, NamedTuple, overload

import numpy as np

from wclique.graphs.weights import Weight
from wclique.search.problems import Reduction
from wclique.search.result import Exact, as_json

MOST_BYTES = 256 << 20  # for the vertices of all the cliques that are kept
Clique = bytes  # ascending positions in the graph, as 32-bit numbers: small, and fit for a dict's key


class Solution(NamedTuple):
    """One of several answers, in the graph's own labels and input order."""

    vertices: list[Any]
    weight: Weight


def solution_of(reduction: Reduction, clique: Clique, units: int) -> Solution:
    positions = reduction.solution(np.frombuffer(clique, np.int32))
    weight = reduction.weight_and_bounds(units, units)[0]
    return Solution([reduction.whole.labels[v] for v in positions.tolist()], reduction.scale.value(weight))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Solutions(Sequence[Solution]):
    """A sequence of answers, the best first. Each has `vertices` and `weight`.

    Attributes
    ----------
    complete : bool
        Whether these are all that were asked for.
    stopped : str
        "finished", "time limit", "node limit", "canceled", "solution limit" or "memory limit".
    found : int
        How many there are, counting those that went to `on_solution`.
    search_nodes : int
    seconds : float
    problem : str
    """

    stopped: str
    found: int
    search_nodes: int
    seconds: float
    problem: str
    reduction: Reduction
    # As the search found them. A cover may be far larger, so each gets its labels only when it is asked for.
    cliques: list[tuple[Clique, int]]

    @property
    def complete(self) -> bool:
        return self.stopped == "finished"

    def __len__(self) -> int:
        return len(self.cliques)

    @overload
    def __getitem__(self, place: int) -> Solution: ...

    @overload
    def __getitem__(self, place: slice) -> list[Solution]: ...

    def __getitem__(self, place: int | slice) -> Solution | list[Solution]:
        if isinstance(place, slice):
            return [solution_of(self.reduction, *each) for each in self.cliques[place]]
        return solution_of(self.reduction, *self.cliques[place])

    def exact_weights(self) -> list[str]:
        reduction = self.reduction
        return [reduction.scale.text(reduction.weight_and_bounds(units, units)[0]) for _, units in self.cliques]

    def to_dataframe(self) -> Any:
        """A pandas DataFrame with a row for each solution, and the columns weight, size and vertices."""
        import pandas as pd

        rows = [(each.weight, len(each.vertices), each.vertices) for each in self]
        return pd.DataFrame(rows, columns=["weight", "size", "vertices"])

    def to_json(self) -> str:
        """The text of a JSON object with the attributes, and `solutions`: objects with `weight` and `vertices`."""
        return as_json(solutions_fields(self))

    def __repr__(self) -> str:
        weights = ""
        if len(self):
            first, last = self[0].weight, self[-1].weight
            weights = f" of weight {first}" if first == last else f" of weight {first} to {last}"
        state = "complete" if self.complete else f"incomplete ({self.stopped})"
        return f"<Solutions: {self.found:,}{weights}, {state}, {self.search_nodes:,} nodes, {self.seconds:.2g} s>"


def solutions_fields(solutions: Solutions) -> dict[str, Any]:
    """Like those of a result, for the best solution; and then all of them."""
    weights = solutions.exact_weights()
    listed = [{"weight": Exact(text), "vertices": each.vertices} for each, text in zip(solutions, weights, strict=True)]
    best = listed[0] if listed else {"weight": None, "vertices": None}
    names = ("complete", "stopped", "found", "search_nodes", "seconds", "problem")
    fields = best | {name: getattr(solutions, name) for name in names}
    return fields | {"solutions": listed, "input": solutions.reduction.input_facts()}


# Which of the cliques that a listing finds are kept. Each pool has a floor, below which the search need not look.


class SolutionPool:
    """Keeps all that weigh more than a fixed floor. Weights are in units."""

    floor_rises = False  # if so, it pays to offer heavy cliques early, and one may be offered twice
    awaits_optimum = False  # whether the search must first prove the optimum, and set the floor just below it

    def __init__(self, floor: int, most: int) -> None:
        self.floor = floor
        self.most = most
        self.kept: dict[Clique, int] = {}
        self.overflow = ""  # the limit at which a wanted clique was lost
        self._bytes = 0

    @property
    def is_done(self) -> bool:
        """Whether searching on could change nothing."""
        return bool(self.overflow)

    @property
    def found(self) -> int:
        return len(self.kept)

    def offer(self, clique: Clique, weight: int) -> None:
        if weight > self.floor and clique not in self.kept:
            self._take(clique, weight)

    def _take(self, clique: Clique, weight: int) -> None:
        if len(self.kept) >= self.most:
            self.overflow = "solution limit"
        elif self._bytes + len(clique) > MOST_BYTES:
            self.overflow = "memory limit"
        else:
            self.kept[clique] = weight
            self._bytes += len(clique)


class Optima(SolutionPool):
    floor_rises = True

    def __init__(self, most: int) -> None:
        super().__init__(-1, most)
        self._best = -1

    @property
    def is_done(self) -> bool:
        return False  # those that fill it may yet be beaten

    def _take(self, clique: Clique, weight: int) -> None:
        if weight > self._best:
            self.kept = {}
            self.overflow = ""
            self._bytes = 0
            self._best = weight
        super()._take(clique, weight)
        self.floor = weight if self.overflow else weight - 1  # ties are wanted while there is room for them


class Heaviest(SolutionPool):
    floor_rises = True

    def __init__(self, floor: int, count: int) -> None:
        super().__init__(floor, count)
        self._lightest_first: list[tuple[int, Clique]] = []

    def _take(self, clique: Clique, weight: int) -> None:
        if len(self.kept) == self.most:
            _, lightest = heappop(self._lightest_first)
            del self.kept[lightest]
            self._bytes -= len(lightest)
        super()._take(clique, weight)
        if clique in self.kept:
            heappush(self._lightest_first, (weight, clique))
        if len(self.kept) == self.most:
            self.floor = self._lightest_first[0][0]


class Stream(SolutionPool):
    """Keeps nothing, and hands each clique on. Without a floor it is for the optima."""

    def __init__(self, floor: int | None, receive: Callable[[Clique, int], object]) -> None:
        super().__init__(-1 if floor is None else floor, 0)
        self.awaits_optimum = floor is None
        self._receive = receive
        self._count = 0

    @property
    def found(self) -> int:
        return self._count

    def _take(self, clique: Clique, weight: int) -> None:
        self._count += 1
        self._receive(clique, weight)
