"""How much of a running search is left. `estimate`, the progress bar and the explorer all ask here."""

from bisect import bisect_left
from contextlib import closing
from math import inf, sqrt
from random import Random
from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Ints
from wclique._base.clock import wall_clock
from wclique.graphs.graph import Graph, reordered
from wclique.search.method import settle
from wclique.search.probe import Probe, Size
from wclique.search.registry import METHODS
from wclique.search.search import Job, Search, check_abandoned

_STRATA = 10  # runs of steps that are sampled apart, since steps differ in size by many powers of ten
_GUESSES = 12  # local searches for c[]
_MOVES = 2500  # for each
_MOST_GUESSED = 3_000_000  # edges; on more, setting up a local search takes longer than probing may
_MODEL_ERROR = 1.8  # the factor by which guessed optima and an uneven pace may put it off, however many the probes
_WELL_SAMPLED = 1e9  # children
_DOUBT_PER_SIZE = 0.07  # as an exponent
_MARK_SPACING = 1.1
_SHORTEST = 1e-9  # seconds


class Rest(NamedTuple):
    nodes: float
    seconds: float
    doubt: float  # the factor by which both may be too high or too low


class Forecaster:
    def __init__(self, search: Search) -> None:
        self._search = search
        self._random = Random(0)
        self._marks: list[tuple[float, int]] = []  # seconds of searching, and the children by then
        self._guess: tuple[Ints, Ints] | None = None  # an order, and the optima of its first vertices

    def note(self, seconds: float) -> None:
        """To be called between slices, with the time spent so far."""
        seconds -= self._search.table_seconds
        marks = self._marks
        if self._search.activity != "searching":
            marks.clear()
        elif not marks or seconds - marks[0][0] > _MARK_SPACING * (marks[-1][0] - marks[0][0]):
            marks.append((seconds, self._search.children))

    def rest(self, spent: float, patience: float) -> Rest | None:
        """From about `patience` seconds of probing. None if there is no telling."""
        search = self._search
        if (share := search.share_done()) is not None:
            return Rest(search.nodes * (1 / share - 1), spent * (1 / share - 1), _MODEL_ERROR) if share else None
        pace = self._seconds_per_child(spent)
        if pace is None or (probe := search.probe()) is None or probe.steps < 1:
            return None
        deadline = wall_clock().read() + patience
        c = self._optima(probe, deadline - patience / 2)
        size, error = self._sample(probe, c, deadline)
        if size.children == inf:
            return None
        # The sizes of subtrees are so uneven that a sample understates its own error, the more so in a huge tree.
        doubt = _MODEL_ERROR * (1 + 3 * error) * max(1.0, size.children / _WELL_SAMPLED) ** _DOUBT_PER_SIZE
        return Rest(size.nodes / probe.share, size.children * pace / probe.share, doubt)

    def _seconds_per_child(self, spent: float) -> float | None:
        """Lately: the first steps are small, and unlike the later ones."""
        if not self._marks:
            return None
        now = spent - self._search.table_seconds
        halfway = (self._marks[0][0] + now) / 2
        then, children = self._marks[max(0, bisect_left(self._marks, (halfway, 0)) - 1)]
        tried = self._search.children - children
        return max(now - then, _SHORTEST) / tried if tried > 0 else None

    def _optima(self, probe: Probe, deadline: float) -> Ints:
        """What c[] will be. Without it the probes would prune far less than the search is going to."""
        if self._guess is None or self._guess[0] is not probe.order:
            self._guess = (probe.order, _guess_optima(probe, deadline))
        c = self._guess[1]
        if not probe.needs_c:
            return np.full(len(c), max(0, max(probe.best, c[-1]) - probe.slack))
        c[: len(probe.known_c)] = probe.known_c
        c[-1] = max(c[-1], probe.best)
        return np.maximum.accumulate(c)

    def _sample(self, probe: Probe, c: Ints, deadline: float) -> tuple[Size, float]:
        """The size of the steps, and its standard error as a share of it."""
        cuts = np.unique(np.linspace(1, max(1, probe.steps), _STRATA + 1).astype(int)).tolist()
        strata = [range(start, stop) for start, stop in zip([0, *cuts], cuts, strict=False)]
        counts = np.array([0.5, *map(len, strata[1:])])  # of the step in progress, half is left on average
        samples: list[list[Size]] = [[] for _ in strata]
        totals = np.zeros(len(strata))
        number = 0
        while number < len(strata) or wall_clock().read() < deadline:
            check_abandoned()
            # Each in turn at first, and then mostly those that hold the work.
            place = number
            if number >= len(strata):
                (place,) = self._random.choices(range(len(strata)), (totals + totals.mean() / 3 + 1).tolist())
            size = probe.size_of(self._random.choice(strata[place]), c, self._random)
            if not size.children < inf:
                return Size(inf, inf), inf
            samples[place].append(size)
            totals[place] += (counts[place] * size.children - totals[place]) / len(samples[place])
            number += 1
        nodes = sum(count * np.mean(each, axis=0)[0] for count, each in zip(counts, samples, strict=True))
        whole = max(1.0, float(totals.sum()))
        variance = 0.0
        for count, each in zip(counts, samples, strict=True):
            shares = np.array([count * size.children / whole for size in each])
            variance += shares.var(ddof=1) / len(each) if len(each) > 1 else shares[0] ** 2
        return Size(float(nodes), whole), sqrt(variance)


def _guess_optima(probe: Probe, deadline: float) -> Ints:
    """By local searches on fewer and fewer of the first vertices, with straight lines between their finds."""
    n = probe.graph.n
    known = len(probe.known_c)
    found = {known - 1: int(probe.known_c.max(initial=0))}  # by vertex, a weight that is reached up to there
    size = n
    while size > known and probe.graph.m <= _MOST_GUESSED:
        weight, highest = _heavy_clique(reordered(probe.graph, probe.order[:size]), probe.on_edges)
        found[size - 1] = weight
        found[max(highest, known)] = weight
        if not probe.needs_c or wall_clock().read() > deadline:
            break
        size = min(highest, size - (n - known) // _GUESSES)
    places = sorted(found)
    weights = np.maximum.accumulate([found[place] for place in places])
    return np.interp(np.arange(n), places, weights).round().astype(np.int64)


def _heavy_clique(graph: Graph, on_edges: bool) -> tuple[int, int]:
    """Its weight, and its highest vertex."""
    method = METHODS["mnts"]
    problem = "edge-clique" if on_edges else "clique"
    search = method.start(Job(graph, settle(method, {"moves": _MOVES}), problem=problem))
    with closing(search.slices()) as slices:
        for _ in slices:
            check_abandoned()
    return search.best, int(search.members().max(initial=0))
