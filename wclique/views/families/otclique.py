"""The presenter of OTClique and its ancestors, which search in one fixed order."""

from itertools import groupby

from wclique.algorithms.kernels.blocks import FixedPlan
from wclique.search.log import NO_BOUND
from wclique.search.result import Result
from wclique.search.trace import Event
from wclique.views.families.plain import NO_CANDIDATES, PlainPresenter
from wclique.views.toolkit import palette
from wclique.views.toolkit.block_table import look_ups
from wclique.views.toolkit.terms import Term
from wclique.views.toolkit.traces import CodeLine
from wclique.views.toolkit.words import named, number

_BOUND_NAMES = {"optimal": "tables", "coloring": "class maxima", "sum": "candidates", "custom": "your bound"}
_MOST_TERMS = 6


class Presenter(PlainPresenter):
    plan: FixedPlan
    has_fixed_order = True

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        plan = self.plan
        self.table_bytes = plan.table_bytes
        if "alpha" in plan.options:
            self.cutoff = plan.cutoff
        if plan.l and plan.bound != "sum" and plan.graph.n > 0:
            self.table_plan = plan
        if plan.l and plan.bound in ("optimal", "coloring"):
            self.bound_name = "tables"

    def forget_tables(self) -> None:
        self.plan.tables = None

    def pseudocode(self) -> list[CodeLine]:
        for_c = [(high - low, gain) for low, high, gain, stores_c in self.plan.steps if stores_c]
        per_class = any(size > 1 for size, _ in for_c)
        stops_early = any(gain < NO_BOUND for _, gain in for_c)
        computes_c = self.plan.cutoff > 0
        steps = "i = 1..⌊αn⌋" if "alpha" in self.plan.options else "i = 1..n"
        steps = "each class upward, with vᵢ its highest vertex" if per_class else steps
        lines = [
            (f"for {steps}: expand(∅, Vᵢ); c[i] = best", ("start", "store"), computes_c),
            ("expand(∅, V)", ("final", "root"), self.plan.has_final_search),
            ("expand(C, S):", (), True),
            ("    if S is empty: best = w(C)  # a new best", ("best",), True),
            ("    while S is not empty, with v its highest vertex:", (), True),
            ("        if w(C) + c[v] ≤ best: return", ("c-prune",), computes_c),
            ("        if w(C) + bound(S) ≤ best: return", ("bound-prune",), True),
            ("        remove v from S", (), True),
            ("        if w(C + v) + bound(S ∩ N(v)) ≤ best: continue", ("reject",), True),
            ("        expand(C + v, S ∩ N(v))", ("branch",), True),
            ("a step ends once best has grown by its heaviest new vertex's weight", ("early-stop",), stops_early),
        ]
        return [CodeLine(text, kinds) for text, kinds, applies in lines if applies]

    def spelled_bound(self, candidates: tuple[int, ...], bound: float) -> str:
        if self.plan.bound == "custom":
            terms = [bound]
        elif self.plan.bound == "sum":
            terms = [self.plan.weights[i - 1].item() for i in sorted(candidates)]
        else:
            terms = [term for term in self.plan.lookups(candidates) if term]
        if len(terms) > _MOST_TERMS:
            terms = [bound]
        return f"{_BOUND_NAMES[self.plan.bound]} ({' + '.join(map(number, reversed(terms)))})"

    def bound_terms(self, event: Event, number: int) -> list[Term]:
        plan = self.plan
        if plan.bound == "custom":
            return [Term("your bound", event.bound, event.candidates[::-1])]
        if plan.bound == "sum":
            weights = plan.weights.tolist()
            return [Term("", weights[i - 1], [i]) for i in reversed(event.candidates)]
        return look_ups(plan, event.candidates) if plan.l else self._class_maxima(event.candidates)

    def _class_maxima(self, candidates: tuple[int, ...]) -> list[Term]:
        numbers = palette.class_numbers(self.plan).tolist()
        weights = self.plan.weights.tolist()
        terms = []
        for class_number, group in groupby(reversed(candidates), key=lambda i: numbers[i - 1]):
            members = list(group)
            heaviest = max(members, key=lambda i: weights[i - 1])
            term = Term(
                named("I", class_number + 1),
                weights[heaviest - 1],
                members,
                counted=[heaviest],
                color=palette.class_color(class_number),
                class_number=class_number,
                detail="the heaviest candidate of this class",
            )
            terms.append(term)
        return terms

    def hint(self, event: Event) -> str:
        if self.plan.bound == "custom":  # it has no look-ups to add up
            return super().hint(event)
        neighbors = self.plan.neighbors(event.vertex or 0).tolist()
        left = tuple(set(event.candidates) & set(neighbors))
        bound = self.spelled_bound(left, sum(self.plan.lookups(left))) if left else NO_CANDIDATES
        return f"Bound on what is left beside it: {bound}."
