"""Ranking a class's term projects on graphs that the class has not seen."""

from collections.abc import Callable, Iterator
from statistics import geometric_mean
from typing import Any, NamedTuple

from wclique.course.exercise import vertices_from
from wclique.course.exercises.at_scale import ENTERS_AS
from wclique.course.homework.grading import HandIn
from wclique.course.homework.process import Trouble
from wclique.course.homework.worker import Run, run
from wclique.course.judges import HOST
from wclique.errors import InputError
from wclique.graphs.graph import Graph
from wclique.search.problems import verify

PACERS = (HOST, "otclique")
_LEAST_SECONDS = 1e-4  # a geometric mean needs positive numbers
_SPARE_SECONDS = 30  # beside the time limit, before the student's process is given up


class Standing(NamedTuple):
    """The means are geometric, and only those who solved every graph have them."""

    name: str
    entry: str
    solved: int
    nodes: float | None = None
    seconds: float | None = None
    remark: str = ""


class League:
    def __init__(self, graphs: dict[str, Graph], seconds: float) -> None:
        self._graphs = graphs
        self._seconds = seconds
        self._optima = {}
        for name, graph in graphs.items():
            reference = run(graph, max(10 * seconds, _SPARE_SECONDS), "auto")
            if not reference.finished:
                raise InputError(f"{name} is too hard for a race: not even auto solves it in time")
            self._optima[name] = graph.weight(reference.clique)
        self.standings = [
            self._standing(method, "built in", (run(graph, seconds, method) for graph in graphs.values()))
            for method in PACERS
        ]

    def enter(self, name: str, hand_in: HandIn) -> None:
        """Race those of a notebook's passed answers that are entries."""
        for exercise, option in ENTERS_AS.items():
            if exercise in hand_in.passed:
                self.standings.append(self._standing(name, option, self._runs(hand_in, exercise)))

    def _runs(self, hand_in: HandIn, exercise: str) -> Iterator[Run]:
        function = hand_in.choose(exercise, *hand_in.passed[exercise])
        process = hand_in.process()
        for graph in self._graphs.values():
            process.allow(self._seconds + _SPARE_SECONDS, lambda: None)
            if ENTERS_AS[exercise] == "bound":  # called at every node, so the search must run beside it
                finished, clique, nodes, seconds = process.ask("race", graph, self._seconds)
                yield Run(finished, clique, int(nodes), min(self._seconds, seconds))
            else:
                before = process.seconds_used()
                order = vertices_from(function(graph), graph)
                ordering_seconds = process.seconds_used() - before
                found = run(graph, self._seconds, ordering=order)
                seconds = found.seconds + ordering_seconds
                yield found._replace(finished=found.finished and seconds <= self._seconds, seconds=seconds)

    def _standing(self, name: str, entry: str, runs: Iterator[Run]) -> Standing:
        solved = []
        try:
            for found, (file, optimum) in zip(runs, self._optima.items(), strict=True):
                if found.finished:
                    if (weight := verify(self._graphs[file], found.clique)) != optimum:
                        return Standing(name, entry, 0, remark=f"wrong on {file}: {weight}, not {optimum}")
                    solved.append(found)
        except Trouble as trouble:
            return Standing(name, entry, 0, remark=trouble.mark.message)
        except Exception as error:
            return Standing(name, entry, 0, remark=f"{type(error).__name__}: {error}")
        if len(solved) < len(self._graphs):
            return Standing(name, entry, len(solved), remark=f"the others took over {self._seconds:g} s")
        nodes = geometric_mean(max(1, each.nodes) for each in solved)
        seconds = geometric_mean(max(_LEAST_SECONDS, each.seconds) for each in solved)
        return Standing(name, entry, len(solved), nodes, seconds)

    def table(self) -> Iterator[tuple[object, ...]]:
        """Its header, and then a row for each entry, the fastest first."""
        yield "notebook", "entry", "solved", "nodes", "place by nodes", "seconds", "place by seconds", "remark"
        for each in sorted(self.standings, key=lambda each: (-each.solved, each.seconds or 0)):
            figures: list[object] = ["", "", "", ""]
            if each.nodes is not None:
                by_nodes = self._place(each, lambda other: other.nodes)
                by_seconds = self._place(each, lambda other: other.seconds)
                figures = [round(each.nodes), by_nodes, float(f"{each.seconds:.3g}"), by_seconds]
            yield each.name, each.entry, f"{each.solved} of {len(self._graphs)}", *figures, each.remark

    def _place(self, standing: Standing, cost: Callable[[Standing], Any]) -> int:
        """Ties share a place."""
        return 1 + sum(cost(other) < cost(standing) for other in self.standings if cost(other) is not None)
