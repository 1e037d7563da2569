"""Every question that views and panels ask about a method, with the answers for a plain branch and bound."""

from collections.abc import Collection
from typing import Any

from wclique.algorithms.kernels.blocks import FixedPlan
from wclique.search.registry import METHODS
from wclique.search.result import Result
from wclique.search.trace import Event
from wclique.views.search.graph import marked_graph
from wclique.views.toolkit import layout, words
from wclique.views.toolkit.layout import Size
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.terms import Term
from wclique.views.toolkit.traces import (
    CHILDREN,
    DECISIONS,
    CodeLine,
    complement_remark,
    is_of_own_solver,
    own_bounds,
    resting_on,
    tree_of,
)
from wclique.views.toolkit.vertex_names import name_set, name_with_index
from wclique.views.toolkit.words import named, number, vertex_with_index

NO_CANDIDATES = "no candidates (0)"
# What a method that bounds anew at every node has none of, by view.
COMPUTED_AHEAD = {"ordering": "fixed coloring", "tables": "tables", "pruning": "pruning by c[i]", "alpha": "α"}


class PlainPresenter:
    """Presents one result. A family overrides what differs, and a family without a presenter gets this one."""

    views_of_a_node: Collection[str] = ()  # of the five, those for which the bound at a node stands in
    bound_name = "bound"  # as in "pruned by the bound"
    weight_name = "weight"  # of a vertex
    why_c_never_prunes = "Wherever c[i] was consulted, the clique plus c[i] was above the best. Try a larger graph."
    cutoff: int | None = None  # ⌊αn⌋, if the method has an α
    table_plan: FixedPlan | None = None  # the plan, if it has tables to show
    table_bytes = 0
    has_fixed_order = False  # whether every node takes its candidates from vₙ down, and prunes by c[] and a bound

    def __init__(self, result: Result) -> None:
        self.result = result
        self.plan = result.plan

    # What was searched

    @property
    def on_complement(self) -> bool:
        """Whether the plan's graph is the complement of the user's."""
        problem = self.result.problem
        if problem == "edge-clique" or is_of_own_solver(self.result):
            return False
        return problem not in METHODS[self.result.method].native

    def found(self) -> list[Any]:
        """The answer as vertices of the plan's graph: in a complement, the clique that stands for it."""
        answer = set(self.result.vertices)
        if self.result.problem == "cover" and self.on_complement:
            return [v for v in self.plan.graph.labels if v not in answer]
        return [v for v in self.plan.graph.labels if v in answer]

    def forget_tables(self) -> None:
        """Free their memory, for a run that is kept only for its events."""

    # Pictures

    def lacks(self, view: str) -> bool:
        """Whether this run has nothing to show in one of the five views."""
        if view in self.views_of_a_node:
            return True
        if view == "ordering":
            return not self.plan.classes
        if view == "tables":
            return self.table_plan is None
        if view == "pruning":
            return len(self.result.c) == 1 and self.cutoff is None and self.result.stopped == "finished"
        if view == "alpha":
            return self.cutoff is None or self.plan.graph.n == 0
        return False

    def stand_in(self, view: str, node: int, size: Size) -> Picture:
        """What to show in place of a view that this run lacks."""
        method = self.result.method
        if view in self.views_of_a_node and self.result.trace is not None:
            return self.bound_picture(
                node, f"{method} has no {COMPUTED_AHEAD[view]}; it bounds anew at every node.", size
            )
        if view == "ordering":
            remark = complement_remark(self.result) if self.on_complement else resting_on(own_bounds([self.result]))
            return marked_graph(self.plan.graph, self.found(), None, size, remark)
        if view == "tables":
            return layout.message("No tables", f"This run of {method} has no tables to show.", size)
        if view == "pruning":
            return layout.message("No c[i]", f"{method} searches the whole graph at once, and computes no c[i].", size)
        return layout.message("No α", f"This run of {method} has no cutoff.", size)

    def bound_nodes(self) -> list[Event]:
        """The events that `bound_picture` can show."""
        return [event for event in tree_of(self.result).events if event.kind in ("root", "branch") and event.ranks]

    def bound_picture(self, node: int, note: str, size: Size) -> Picture:
        """How the bound comes about at one node."""
        return layout.message("No node to show", note or "The trace has no node that ranks its candidates.", size)

    def terms(self, number: int) -> list[Term]:
        """The bound at an event of the trace as a sum, or nothing if no bound is used there."""
        event = tree_of(self.result).events[number]
        if event.kind == "c-prune":
            detail = f"The candidates all lie in v₁..{named('v', event.vertex or 0)}."
            name = f"c[{event.vertex}]"
            candidates = event.candidates[::-1]
            return [Term(name, event.bound, candidates, detail=detail, stands_for=f"c{event.vertex}")]
        if event.kind in ("start", "root", *DECISIONS) and event.candidates:
            return self.bound_terms(event, number)
        return []

    def bound_terms(self, event: Event, number: int) -> list[Term]:
        """The parts of the bound on one or more candidates. `number` is the event's place in the trace."""
        return [Term(self.bound_name, event.bound, event.candidates[::-1])]

    # Words

    def pseudocode(self) -> list[CodeLine]:
        """C is the clique and S its candidates."""
        return [
            CodeLine("expand(∅, all vertices)", ("final", "root")),
            CodeLine("expand(C, S): while S is not empty, with v its next vertex:"),
            CodeLine("    if w(C) + bound(S) ≤ best: return", ("bound-prune",)),
            CodeLine("    take v out of S; if w(C + v) + bound(S ∩ N(v)) ≤ best: continue", ("reject",)),
            CodeLine("    else: expand(C + v, S ∩ N(v))", ("branch",)),
            CodeLine("a heavier clique is the new best", ("best",)),
        ]

    def step_name(self, step: int | str) -> str:
        if step != "final":
            return f"Computing c[{step}]"
        return "The whole search" if self.cutoff is None else "The final search"

    def sentence(self, event: Event) -> str:
        """What happens at an event, with the real numbers."""
        v = named("v", event.vertex or 0)
        weight = number(event.weight)
        best = number(event.best)
        if event.kind == "start" and event.step == "final":
            return f"Search the whole graph. The best so far is {best}."
        if event.kind == "start":
            return f"Compute c[{event.step}]: is there a clique in v₁..{v} that beats {best}?"
        if event.kind == "store":
            return f"This step is done: c[{event.step}] = {number(event.bound)}."
        if event.kind == "best":
            how = ", completed by a heuristic," if event.ranks else ""
            return f"The clique {name_set(self.plan, event.clique)}{how} weighs {weight}, more than {best}: a new best."
        if event.kind == "early-stop":
            return f"This step has gained all the weight that it added, so {weight} cannot be beaten in it: stop early."
        return self.decision(event)

    def decision(self, event: Event) -> str:
        """The sentence of an event that compares a bound with the best."""
        v = vertex_with_index(self.plan, event.vertex) if event.vertex else ""
        at = name_set(self.plan, event.clique)
        clique = f"clique {number(event.weight)}"
        if event.kind == "c-prune":
            v = name_with_index(self.plan, event.vertex or 0)  # whose index says which entry is asked
            return f"At {at}, next is {v}: {clique} + c[{event.vertex}] ({number(event.bound)}) {verdict(event)}."
        bound = self._bound_on(event.candidates, event.bound)
        if event.kind == "root":
            return f"The whole graph is a node: {bound} {against_best(event)}."
        if event.kind == "bound-prune":
            return (
                f"At {at}, with {name_set(self.plan, event.candidates, 5)} left: {clique} + {bound} {verdict(event)}."
            )
        return f"Add {v}: {clique} + {bound} {verdict(event)}."

    def spelled_bound(self, candidates: tuple[int, ...], bound: float) -> str:
        """The bound on one or more candidates, as a term of a sentence."""
        return f"{self.bound_name} ({number(bound)})"

    def _bound_on(self, candidates: tuple[int, ...], bound: float) -> str:
        return self.spelled_bound(candidates, bound) if candidates else NO_CANDIDATES

    def question(self, event: Event) -> str:
        """The same facts whichever way the decision goes, so that the wording gives nothing away."""
        i = event.vertex or 0
        own_weight = self.plan.weights[i - 1].item()
        weight = event.weight
        depth = len(event.clique)
        if event.kind in CHILDREN:  # the event's clique already has the vertex
            weight -= own_weight
            depth -= 1
        vertex = f"{vertex_with_index(self.plan, i)}, of weight {number(own_weight)}"
        if i < len(self.result.c) and (event.step == "final" or depth > 0):
            vertex += f", and c[{i}] = {number(self.result.c[i])}"
        return (
            f"The clique weighs {number(weight)} and the best is {number(event.best)}. "
            f"Next is {vertex}. {self.hint(event)} Branch or prune?"
        )

    def hint(self, event: Event) -> str:
        """What a question tells of the bound, which leaves the sum to the learner."""
        beside = event.bound
        if event.kind not in CHILDREN:  # this bound covers the vertex too
            beside = max(0, beside - self.plan.weights[(event.vertex or 0) - 1].item())
        return f"Bound on what is left beside it: {number(beside)}."

    @property
    def blocks(self) -> tuple[range, ...]:
        """The indices of the vertices that share a table."""
        return self.table_plan.blocks if self.table_plan else ()


def against_best(event: Event) -> str:
    return f"= {words.number(event.weight + event.bound)}, best is {words.number(event.best)}"


def verdict(event: Event) -> str:
    return f"{against_best(event)}: {'branch' if event.kind == 'branch' else 'prune'}"
