"""What `auto` does, in order: a first clique, a choice of search, and the search."""

from wclique.arrays import Ints
from wclique.solver.auto.engines import Neighborhoods
from wclique.solver.auto.ranking import peel
from wclique.solver.auto.team import Incumbent, Team
from wclique.solver.orderings import smallest_degree_first
from wclique.solver.plan import Plan
from wclique.solver.search import Job, Search, Slices

MAX_DENSE = 8192


class AutoSearch(Search):
    def __init__(self, job: Job) -> None:
        self.job, self.graph = job, job.graph
        self.plan = Plan(graph=job.graph, options=dict(job.options))
        self.incumbent = Incumbent()
        self.teams: list[Team] = []

    def slices(self) -> Slices:
        graph, threads = self.graph, self.job.options["threads"]
        if graph.n == 0:
            return
        w = graph._weights.units
        if graph.n > MAX_DENSE:
            engine = Neighborhoods(graph, smallest_degree_first(graph._adjacency)[::-1].copy(), False)
        else:
            engine = Neighborhoods(graph, peel(graph._adjacency, w, w), True)
        self.teams.append(Team(engine, self.incumbent, threads == 1))
        yield from self.teams[-1].finish(self, threads)

    def upper_bound(self) -> int:
        bounds = [team.engine.upper_bound() for team in self.teams]
        return max(self.best, min(bounds, default=int(self.graph._weights.units.sum())))

    def fraction_done(self) -> float:
        return max((team.reached for team in self.teams), default=0) / max(1, self.graph.n)

    def members(self) -> Ints:
        return self.incumbent.members

    @property
    def best(self) -> int:
        return self.incumbent.weight

    @property
    def nodes(self) -> int:
        return sum(team.nodes for team in self.teams)

    @property
    def children(self) -> int:
        return sum(team.children for team in self.teams)
