"""The presenter of `auto`, whose bound is a cover by classes and the conflicts among them."""

from wclique._base.parameters import whole
from wclique.auto.cliques import patience_for
from wclique.auto.node_cover import NodeCover, node_cover
from wclique.search.result import Result
from wclique.search.trace import Event
from wclique.views.families.auto.conflict import conflict_picture
from wclique.views.families.plain import PlainPresenter, Tabs
from wclique.views.toolkit import palette, words
from wclique.views.toolkit.events import CHILDREN, CodeLine
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.terms import Term
from wclique.views.toolkit.traces import tree_of

_LACKED = {"ordering": "fixed coloring", "tables": "tables", "pruning": "pruning by c[i]", "alpha": "α"}
_TABS: Tabs = {**dict.fromkeys(_LACKED, ("node",)), "tree": ("show", "step", "collapse")}
_MOST_LOOKED_AT = 300  # children, for those with a conflict


class Presenter(PlainPresenter):
    tabs = _TABS
    has_final_search = False

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        if self.plan.on_edges:
            self.weight_name = "weight of its edges"

    @property
    def on_complement(self) -> bool:
        """It is given every problem as it is, but only its reductions work on an independent set's own graph."""
        is_clique = self.result.problem in ("clique", "edge-clique")
        return not is_clique and self.plan.options["path"] != "reductions"

    def lacks(self, view: str) -> bool:
        return view in _LACKED

    def stand_in(self, view: str, node: int = 0) -> Picture:
        if self.result.trace is None:
            return super().stand_in(view, node)
        return self.bound_picture(node, f"No {_LACKED[view]}: auto covers the candidates anew at every node.")

    def bound_picture(self, node: int, note: str) -> Picture:
        """It counts the children whose bound needed classes, and those with a conflict come first."""
        if self.plan.on_edges:
            return super().bound_picture(node, note or "The classes are drawn only for weights on vertices.")
        children = [event for event in tree_of(self.result).events if event.kind in CHILDREN and event.candidates]
        covers = [(event, self._cover(event)) for event in children[:_MOST_LOOKED_AT]]
        shown = sorted((each for each in covers if each[1].classes), key=lambda each: not each[1].first_conflict)
        if not shown:
            return super().bound_picture(node, note or "No bound in the trace needed classes.")
        event, cover = shown[min(whole("node", node), len(shown) - 1)]
        return conflict_picture(self.result, event, cover, note)

    def _cover(self, event: Event) -> NodeCover:
        gap = round((event.best - event.weight) * 10**self.plan.scale.decimals)
        return node_cover(self.plan, event.candidates, max(0, gap), patience_for(self.plan.graph))

    def bound_terms(self, event: Event, number: int) -> list[Term]:
        members = event.candidates[::-1]
        if event.kind == "bound-prune":
            detail = "When this node was entered, classes and conflicts covered these within the gap to the best."
            return [Term("covered", event.bound, members, detail=detail)]
        if self.plan.on_edges:
            return [Term("charged edges", event.bound, members)]
        cover = self._cover(event) if event.kind == "reject" else None
        if cover is None or not cover.classes:
            return [Term("total weight", event.bound, members)]
        value = self.plan.scale.value
        terms = [
            Term(words.named("S", place + 1), value(weight), inside[::-1], color=palette.class_color(place))
            for place, (weight, inside) in enumerate(cover.classes)
        ]
        if cover.uncovered:
            detail = "Taking one of these would cost the classes at least what it adds."
            terms.append(Term("in conflict", 0, cover.uncovered[::-1], color=palette.PALE, detail=detail))
        return terms

    def pseudocode(self) -> list[CodeLine]:
        return [
            CodeLine("for i = 1..n: try({vᵢ}, its lower neighbors); c[i] = best", ("start", "store")),
            CodeLine("try(C, S): cover S by classes that weigh best − w(C) at most, and by conflicts among them"),
            CodeLine("    if that covers all of S, and w(C) ≤ best: skip C", ("reject",)),
            CodeLine("    else: for each uncovered v, take v out of S, and try(C + v, S ∩ N(v))", ("branch",)),
            CodeLine("    the covered vertices need no branch: return", ("bound-prune",)),
            CodeLine("a heavier clique is the new best", ("best",)),
        ]

    def question(self, event: Event) -> str:
        """Without c[i], which this search does not consult."""
        vertex = words.vertex_with_index(self.plan, event.vertex or 0)
        clique = f"With {vertex} the" if event.kind in CHILDREN else f"Next is {vertex}. The"
        return (
            f"{clique} clique weighs {words.number(event.weight)}, its candidates can add at most "
            f"{words.number(event.bound)}, and the best is {words.number(event.best)}. Branch or prune?"
        )
