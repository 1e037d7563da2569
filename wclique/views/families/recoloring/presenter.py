"""The presenter of the methods that compute nothing ahead, and so show a node's bound in four of the five views."""

from wclique._base.parameters import whole
from wclique.algorithms.kernels.ranking import RankingPlan
from wclique.search.trace import Event
from wclique.views.families.plain import PlainPresenter, Tabs
from wclique.views.families.recoloring.bound_terms import bound_terms
from wclique.views.families.recoloring.ranked_candidates import RankedNode, ranked_candidates
from wclique.views.toolkit import palette, words
from wclique.views.toolkit.events import CodeLine
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.plan_graph import VertexLook, class_look
from wclique.views.toolkit.terms import Term
from wclique.views.toolkit.traces import tree_of

_LACKED = {"ordering": "fixed coloring", "tables": "tables", "pruning": "c[i]", "alpha": "α"}
_TABS: Tabs = {**dict.fromkeys(_LACKED, ("node",)), "tree": ("show", "collapse")}


class Presenter(PlainPresenter):
    plan: RankingPlan
    tabs = _TABS

    def lacks(self, view: str) -> bool:
        return view in _LACKED

    def stand_in(self, view: str, node: int = 0) -> Picture:
        why = f"{self.result.method} orders the candidates anew at every node, so nothing is computed ahead"
        return self.bound_picture(node, f"No {_LACKED[view]}: {why}.")

    def bound_picture(self, node: int, note: str) -> Picture:
        events = tree_of(self.result).events
        nodes = [place for place, event in enumerate(events) if event.kind in ("root", "branch") and event.ranks]
        if not nodes:
            return super().bound_picture(node, note)
        place = nodes[min(whole("node", node), len(nodes) - 1)]
        event = events[place]
        best = event.best
        if place + 1 < len(events) and events[place + 1].kind == "best":  # a heuristic found it at this very node
            best = events[place + 1].weight
        ranking = RankedNode(event, self.plan.bound, best - event.weight, self._looks(event))
        return ranked_candidates(self.result, ranking, note)

    def visit_picture(self, number: int) -> Picture:
        entered: dict[tuple[int, ...], Event] = {}  # by clique
        visits: list[tuple[int, Event]] = []  # how many nodes were entered before, and what happens
        for event in tree_of(self.result).events:
            if event.kind in ("root", "branch") and event.ranks:
                visits.append((len(entered), event))
                entered[event.clique] = event
            elif event.kind == "bound-prune" and event.candidates and event.clique in entered:
                visits.append((len(entered), event))
        if not visits:
            return self.bound_picture(number, "")
        node, event = visits[min(whole("number", number), len(visits) - 1)]
        if event.kind != "bound-prune":
            return self.bound_picture(node, "")
        entry = entered[event.clique]
        ranking = RankedNode(entry, self.plan.bound, event.best - entry.weight, self._looks(entry), prune=event)
        return ranked_candidates(self.result, ranking, "")

    def bound_terms(self, event: Event, number: int) -> list[Term]:
        return bound_terms(self.plan, tree_of(self.result).events, number)

    def _looks(self, event: Event) -> dict[int, VertexLook]:
        """Only a plain coloring has one class for each candidate."""
        ranks = event.ranks
        if self.plan.bound != "colors":
            return {i: VertexLook(palette.SKY) for i, _ in ranks}
        levels = list(dict.fromkeys(value for _, value in ranks))
        return {i: class_look(levels.index(value)) for i, value in ranks}

    def pseudocode(self) -> list[CodeLine]:
        heuristic = " or a heuristic" if self.plan.bound.endswith("coloring") else ""
        return [
            CodeLine(f"rank all vertices by their {self.plan.bound}; expand(∅, all vertices)", ("final", "root")),
            CodeLine("expand(C, S): while S is not empty, with v its last vertex by rank:"),
            CodeLine("    if w(C) + bound(S) ≤ best: return", ("bound-prune",)),
            CodeLine(
                "    take v out of S, and rank S ∩ N(v) anew; if w(C + v) + its bound ≤ best: skip it", ("reject",)
            ),
            CodeLine("    else: expand(C + v, S ∩ N(v))", ("branch",)),
            CodeLine(f"a heavier clique, from a node without candidates{heuristic}, is the new best", ("best",)),
        ]

    def spelled_bound(self, candidates: tuple[int, ...], bound: float) -> str:
        return f"{self.plan.bound} ({words.number(bound)})"
