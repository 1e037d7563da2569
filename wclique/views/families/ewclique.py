"""EWCLIQUE, whose bound has three parts: the clique, c[i] and a longest path."""

import numpy as np

from wclique._base.parameters import whole
from wclique.errors import InputError
from wclique.search.result import Result
from wclique.search.trace import Event
from wclique.views.families.plain import PlainPresenter, verdict
from wclique.views.toolkit import layout, palette, vertex_names
from wclique.views.toolkit.candidates import MAX_ARCS, draw_arcs, draw_ranks
from wclique.views.toolkit.layout import Size, key, new_picture
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.terms import Term
from wclique.views.toolkit.traces import CHILDREN, CodeLine, trace_of, tree_of
from wclique.views.toolkit.words import brief, number, vertex_with_index


def three_parts(result: Result, node: int = 0, *, note: str = "", size: Size = None) -> Picture:
    """At one of the nodes that have candidates: for each of them, clique + c[i] + longest path against the best."""
    plan = result.plan
    if not plan.on_edges:
        raise InputError("this view is for ewclique")
    nodes = [event for event in trace_of(result).events if event.kind == "branch" and event.ranks]
    if not nodes:
        return layout.message("No node to show", "The trace has no node with candidates.", size)
    event = nodes[min(whole("node", node), len(nodes) - 1)]
    indices = [i for i, _ in event.ranks]
    among = np.array([result.c[i] for i in indices], float)
    paths = np.array([path for _, path in event.ranks], float)
    totals = event.weight + among + paths
    texts = {
        i: f"clique {brief(event.weight)} + c[{i}] ({brief(c)}) + longest path ({brief(path)}) = {brief(total)}"
        for i, c, path, total in zip(indices, among.tolist(), paths.tolist(), totals.tolist(), strict=True)
    }
    clique = vertex_names.tag_set(plan, event.clique, 5)
    title = f"At {clique}, {(totals > event.best).sum()} of {len(indices)} candidates can beat the best"
    sentence = f"The bound of {vertex_names.called(plan, indices[-1])} is {texts[indices[-1]]}. {note}"
    parts = {
        "clique": (event.weight, palette.PALE),
        "c[i]": (among, palette.PURPLE),
        "longest path": (paths, palette.SKY),
    }
    keys = [key(label, "s", color) for label, (_, color) in parts.items()]
    keys.append(key(f"best: {brief(event.best)}", "", palette.RED, linestyle="--"))
    has_arcs = len(indices) <= MAX_ARCS
    picture = new_picture(title, sentence, size, keys=keys, split=0.5 * has_arcs)
    if has_arcs:
        pseudo = np.array([plan.scale.value(plan.pseudo_weight(event.clique, i)) for i in indices])
        draw_arcs(picture, picture.boxes[0], plan, indices, paths, pseudo, "pseudo")
    draw_ranks(picture, picture.boxes[-1], plan, texts, list(parts.values()), event.best)
    return picture


class Presenter(PlainPresenter):
    views_of_a_node = ("tables",)
    weight_name = "weight of its edges"
    why_c_never_prunes = (
        "In ewclique, c[i] is one of the three parts of every bound, so its prunes count as the bound's."
    )

    def bound_picture(self, node: int, note: str, size: Size) -> Picture:
        return three_parts(self.result, node, note=note, size=size)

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
            CodeLine("for i = 1..n: expand({vᵢ}, Vᵢ ∩ N(vᵢ)); c[i] = best", ("start", "store")),
            CodeLine("expand(C, S):"),
            CodeLine("    if S is empty and W(C) > best: best = W(C)  # a new best", ("best",)),
            CodeLine("    compute q(v) and p(v) for each v in S"),
            CodeLine("    while S is not empty, with v its highest vertex:"),
            CodeLine("        remove v from S"),
            CodeLine("        if W(C) + c[v] + p(v) ≤ best: continue", ("reject",)),
            CodeLine("        expand(C + v, S ∩ N(v))", ("branch",)),
        ]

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
