"""The presenter of EWCLIQUE, whose bound has three parts: the clique, c[i] and a longest path."""

from wclique.search.trace import Event, Trace
from wclique.views.families.ewclique.three_parts import three_parts
from wclique.views.families.plain import TABS, PlainPresenter, Tabs
from wclique.views.toolkit.events import CHILDREN, CodeLine, verdict
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.terms import Term
from wclique.views.toolkit.traces import tree_of
from wclique.views.toolkit.words import number, vertex_with_index

_TABS: Tabs = {**TABS, "tables": ("node",)}


class Presenter(PlainPresenter):
    tabs = _TABS
    bound_view = "three_parts"
    weight_name = "weight of its edges"
    has_final_search = False

    def stand_in(self, view: str, node: int = 0) -> Picture:
        if view == "tables":
            return self.bound_picture(node, "No tables: ewclique finds longest paths at every node.")
        return super().stand_in(view, node)

    def bound_picture(self, node: int, note: str) -> Picture:
        return three_parts(self.result, node, note=note)

    def terms(self, number: int) -> list[Term]:
        event = tree_of(self.result).events[number]
        if event.kind not in CHILDREN or len(event.clique) == 1:  # a step's first vertex has no bound
            return []
        i = event.clique[-1]
        c = self.result.c[i]
        return [
            Term(f"c[{i}]", c, detail="for the edges among this vertex and the candidates", stands_for=f"c{i}"),
            Term("rest of the longest path", event.bound - c, detail="for the candidates' edges to the earlier clique"),
        ]

    def pseudocode(self) -> list[CodeLine]:
        return [
            CodeLine("for i = 1..n: expand({vᵢ}, its lower neighbors); c[i] = best", ("start", "store")),
            CodeLine("expand(C, S): give each candidate its edges to C as a pseudo-weight, and find the longest paths"),
            CodeLine("  for each v in S, from the highest down:"),
            CodeLine("    if w(C) + c[v] + the longest path to v ≤ best: skip it", ("reject",)),
            CodeLine("    else: expand(C + v, the lower candidates adjacent to v)", ("branch",)),
            CodeLine("a heavier clique without candidates is the new best", ("best",)),
        ]

    def pruning_title(self, trace: Trace) -> str:
        return f"c[i] is in every bound: {trace.total('bound_pruned'):,} of {trace.total('c_consulted'):,} pruned"

    def decision(self, event: Event) -> str:
        v = vertex_with_index(self.plan, event.vertex or 0)
        if len(event.clique) == 1:
            return f"Add {v}: c[{event.vertex}] is still unknown, so nothing bounds it: branch."
        return f"Add {v}: {self._three_terms(event)} {verdict(event)}."

    def question(self, event: Event) -> str:
        i = event.vertex or 0
        bound = self._three_terms(event) if len(event.clique) > 1 else f"c[{i}] is unknown"
        return f"Next is {vertex_with_index(self.plan, i)}: {bound}. The best is {number(event.best)}. Branch or prune?"

    def _three_terms(self, event: Event) -> str:
        """The event counts the new vertex's edges in its weight, and the paper in its path."""
        i = event.clique[-1]
        c = self.result.c[i]
        pseudo = self.plan.scale.value(self.plan.pseudo_weight(event.clique[:-1], i))
        clique = event.weight - pseudo
        path = event.bound + pseudo - c
        return f"clique {number(clique)} + c[{i}] ({number(c)}) + longest path ({number(path)})"
