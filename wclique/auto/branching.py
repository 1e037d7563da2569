"""Branch and reduce: a vertex is in the set or not, and either way the rules get a new hold on the graph."""

from collections.abc import Callable, Generator
from typing import Any

import numpy as np

from wclique._base.arrays import Array
from wclique.auto.components import Part, Weighted, clique_cover_bound, components
from wclique.auto.reductions import Reducer
from wclique.auto.shrinking import WayBack

# Each of these searches returns a heaviest independent set if that weighs more than a floor, and else None.
Heaviest = Generator[Any, Any, Array | None]
Attempt = Generator[None, None, tuple[bool, Array | None]]  # whether it finished, and its best set above the floor


class Branching:
    def __init__(self, shortcut: Callable[[Weighted, int], Attempt]) -> None:
        """`shortcut` is another search, which is tried on each connected graph first."""
        self._shortcut = shortcut
        self.nodes = 0

    def heaviest(self, graph: Weighted, floor: int) -> Heaviest:
        """Of a connected graph. A search calls another by yielding it, so that Python's stack sets no limit."""
        stack = [self._of_connected(graph, floor)]
        answer = None
        try:
            while stack:
                try:
                    called = stack[-1].send(answer)
                except StopIteration as ended:
                    stack.pop()
                    answer = ended.value
                    continue
                answer = None
                if called is None:
                    yield
                else:
                    stack.append(called)
        finally:
            for search in stack:
                search.close()
        return answer

    def _of_connected(self, graph: Weighted, floor: int) -> Heaviest:
        finished, best = yield from self._shortcut(graph, floor)
        if finished:
            return best
        self.nodes += 1
        yield
        v = int(np.diff(graph.lists.starts).argmax())
        for with_v in (False, True):
            if best is not None:
                floor = int(graph.w[best].sum())
            reducer = Reducer(graph)
            if with_v:
                reducer.take(np.array([v]))
            else:
                reducer.drop(v)
            yield from reducer.reduce(changes_only=True)
            rest, way_back = reducer.result()
            del reducer  # its arrays need not wait for the search below
            chosen = yield self._of_any(rest, floor - way_back.gained)
            if chosen is not None:
                best = way_back.lift(chosen)
        return best

    def _of_any(self, graph: Weighted, floor: int) -> Heaviest:
        """The components add up, so each must beat the floor less what the others can give."""
        parts = [(part, vertices, clique_cover_bound(part)) for part, vertices in components(graph)]
        most = sum(bound for *_, bound in parts)
        chosen = np.zeros(graph.n, np.bool_)
        for part, vertices, bound in parts:
            if most <= floor:
                return None
            most -= bound
            own = yield self._of_connected(part, floor - most)
            if own is None:
                return None
            chosen[vertices] = own
            most += int(part.w[own].sum())
        return chosen if most > floor else None


# What reductions have left of a graph: its parts, and the way back from their sets to one of the whole.


class Remainder:
    def __init__(self, graph: Weighted, seed: int, ways_back: tuple[WayBack, ...] = ()) -> None:
        self.graph = graph
        self.parts = [Part(graph, np.arange(graph.n), seed)] if graph.n else []
        self._seed = seed
        self._ways_back = ways_back
        self.gained = sum(way.gained for way in ways_back)

    def after(self, reducer: Reducer) -> "Remainder":
        """`reducer` has worked on this one's graph."""
        graph, way_back = reducer.result()
        return Remainder(graph, self._seed, (way_back, *self._ways_back))

    def split(self) -> None:
        self.parts = [Part(graph, vertices, self._seed) for graph, vertices in components(self.graph)]

    @property
    def weight(self) -> int:
        return self.gained + sum(part.weight for part in self.parts)

    @property
    def bound(self) -> int:
        return self.gained + sum(part.bound for part in self.parts)

    def chosen(self) -> Array:
        """In the first graph."""
        chosen = np.zeros(self.graph.n, np.bool_)
        for part in self.parts:
            chosen[part.vertices] = part.chosen
        for way_back in self._ways_back:
            chosen = way_back.lift(chosen)
        return chosen
