"""`auto`, whose bound is a cover by classes. A conflict among them spares a vertex its branch."""

from wclique._base.parameters import whole
from wclique.auto.cliques import patience_for
from wclique.auto.node_cover import NodeCover, node_cover
from wclique.search.plan import Plan
from wclique.search.result import Result
from wclique.search.trace import Event
from wclique.views.families.plain import COMPUTED_AHEAD, PlainPresenter
from wclique.views.toolkit import palette, vertex_names, words
from wclique.views.toolkit.graph_drawing import MAX_LABELED, VertexLook, draw_plan
from wclique.views.toolkit.layout import Size, key, new_picture
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Box
from wclique.views.toolkit.terms import Term, draw_cells, heights_of_rows
from wclique.views.toolkit.traces import CHILDREN, CodeLine, remark, tree_of

_MOST_LOOKED_AT = 300  # children, for those with a conflict


class Presenter(PlainPresenter):
    views_of_a_node = COMPUTED_AHEAD

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        if self.plan.on_edges:
            self.weight_name = "weight of its edges"

    @property
    def on_complement(self) -> bool:
        """It is given every problem as it is, but only its reductions work on an independent set's own graph."""
        is_clique = self.result.problem in ("clique", "edge-clique")
        return not is_clique and self.plan.options["path"] != "reductions"

    def bound_nodes(self) -> list[Event]:
        """The children whose bound needed classes, and those with a conflict first."""
        if self.plan.on_edges:
            return []
        children = [event for event in tree_of(self.result).events if event.kind in CHILDREN and event.candidates]
        covers = [(event, self._cover(event)) for event in children[:_MOST_LOOKED_AT]]
        return [event for event, cover in sorted(covers, key=lambda each: not each[1].first_conflict) if cover.classes]

    def bound_picture(self, node: int, note: str, size: Size) -> Picture:
        if not (events := self.bound_nodes()):
            return super().bound_picture(node, note or "No bound in the trace needed classes of vertices.", size)
        event = events[min(whole("node", node), len(events) - 1)]
        return _conflict(self.result, event, self._cover(event), note, size)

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
            CodeLine("    if that covers all of S, and w(C) ≤ best: prune C", ("reject",)),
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


def _conflict(result: Result, event: Event, cover: NodeCover, note: str, size: Size) -> Picture:
    plan = result.plan
    conflict = cover.first_conflict
    culprits = _culprits(plan, cover)
    is_small = len(event.candidates) <= MAX_LABELED
    keys = [
        key("in a class", "o", palette.class_color(0), mec=palette.INK),
        key("in none", "o", "white", mec=palette.INK),
    ]
    keys += [key("no edge, so ruled out", "", palette.RED, linestyle=":", lw=2)] * bool(conflict and is_small)
    sentence = f"{_conclusion(plan, cover)} {note}"
    picture = new_picture(
        _title(plan, event, cover), sentence, size, keys=keys, split=0.42 * is_small, remark=remark(result)
    )
    if is_small:
        looks = dict.fromkeys(event.candidates, VertexLook("white"))
        for number, (_, members) in reversed(list(enumerate(cover.classes))):
            looks |= {i: VertexLook(palette.class_color(number)) for i in members if i not in cover.uncovered}
        ring = conflict.vertex if conflict else None
        draw_plan(picture, picture.boxes[0], plan, looks, links=list(culprits.items()), dashed=True, ring=ring)
    _draw_classes(picture, picture.boxes[-1], plan, cover, set(culprits))
    return picture


def _title(plan: Plan, event: Event, cover: NodeCover) -> str:
    at = vertex_names.tag_set(plan, event.clique, 4)
    title = f"At {at} the classes leave {words.counted(len(cover.uncovered), 'branch')}"
    spared = len(cover.uncovered) - len(cover.branches)
    return f"{title}, and conflicts save {spared}" if spared else title


def _steps(cover: NodeCover) -> list[tuple[int, int | None]]:
    """The classes of the conflict, each with the vertex that it has left."""
    conflict = cover.first_conflict
    return [*conflict.forced, (conflict.emptied, None)] if conflict else []


def _culprits(plan: Plan, cover: NodeCover) -> dict[int, int]:
    """For each vertex of the conflict's classes that is ruled out, the first taken one that it is not adjacent to."""
    if cover.first_conflict is None:
        return {}
    taken = [cover.first_conflict.vertex]
    culprits = {}
    for number, left in _steps(cover):
        for i in set(cover.classes[number][1]) - {left}:
            culprits[i] = next(j for j in taken if j != i and j not in plan.neighbors(i))
        if left:
            taken.append(left)
    return culprits


def _conclusion(plan: Plan, cover: NodeCover) -> str:
    if cover.first_conflict is None:
        if not cover.branches:
            return "The classes cover every candidate, so no clique here beats the best."
        return f"Only {vertex_names.tag_set(plan, cover.branches)} can lead to a better clique."
    v = vertex_names.tag(plan, cover.first_conflict.vertex)
    numbers = [number for number, _ in _steps(cover)]
    names = ", ".join(words.named("S", number + 1) for number in numbers)
    least = words.number(plan.scale.value(min(cover.classes[number][0] for number in numbers)))
    missed = f"one of {names}" if len(numbers) > 1 else names
    return f"A clique with vertex {v} misses {missed}, which lowers its bound by at least {least}."


def _draw_classes(picture: Picture, box: Box, plan: Plan, cover: NodeCover, ruled_out: set[int]) -> None:
    """Those of the conflict first, each with what it has left."""
    left = dict(_steps(cover))
    numbers = [*left, *(number for number in range(len(cover.classes)) if number not in left)]
    heights = heights_of_rows(box, len(numbers))
    if len(heights) < len(numbers):
        picture.sheet.text(box.left, heights.pop(), f"and {len(numbers) - len(heights)} more", ha="left")
    for number, y in zip(numbers, heights, strict=False):
        weight, members = cover.classes[number]
        caption = f"{words.named('S', number + 1)}: {words.brief(plan.scale.value(weight))}"
        picture.sheet.text(box.left, y, caption, ha="left")
        term = Term(
            "", 0, sorted(members), absent=ruled_out if number in left else (), color=palette.class_color(number)
        )
        draw_cells(picture, plan, term, (box.left + 80, box.right - 130), y)
        if number in left:
            kept = left[number]
            outcome = f"only {vertex_names.tag(plan, kept)} is left" if kept else "nothing is left"
            picture.sheet.text(box.right, y, outcome, ha="right", color=palette.RED_INK)
