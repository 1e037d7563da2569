"""One moment of a search: the clique and candidates on the graph, the tree so far, and the state that decides."""

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from math import ceil
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from wclique._base.parameters import whole
from wclique.search.plan import Plan
from wclique.search.result import Result
from wclique.search.trace import Event, Trace
from wclique.views.families import presenter_of
from wclique.views.search.step.state import LEFT, State
from wclique.views.toolkit import layout, legends, looks, palette, regions, tree_texts, vertex_names, words
from wclique.views.toolkit.events import CHILDREN, DECISIONS, candidates_before, opening_of
from wclique.views.toolkit.graph_layout import MAX_DRAWN
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.plan_graph import IN_CLIQUE, OUT, PlanGraph, VertexLook, class_look
from wclique.views.toolkit.remarks import remark
from wclique.views.toolkit.sheet import Sheet
from wclique.views.toolkit.terms import Term
from wclique.views.toolkit.traces import tree_of
from wclique.views.toolkit.tree_drawing import circle_key, draw_tree, tree_keys
from wclique.views.toolkit.tree_geometry import TreeMark, grow

_HEIGHT = 384  # pixels
_TOP = 328  # under the legend
_GRAPH_BOX = (0, 0, LEFT - 8, _TOP)
_CANDIDATE = VertexLook(palette.SKY)
_MOST_DOTS_POINTED = 200
_MOST_DOTS_NAMED = 144
_trees: WeakKeyDictionary[Trace, list[TreeMark]] = WeakKeyDictionary()


def step(result: Result, number: int, *, conceal: bool = False) -> Picture:
    """The search at `result.trace.events[number]`. `conceal` shows the moment just before, for a quiz."""
    events = tree_of(result).events
    presenter = presenter_of(result)
    if not events:
        return layout.message("Nothing to step through", "The search made no decision.")
    number = whole("number", number, 0, len(events) - 1)
    event = events[number]
    node = event
    candidates: Sequence[int] = event.candidates
    if conceal and event.kind in CHILDREN:  # the child would give the answer away
        node = events[opening_of(events, number, event.clique[:-1])]
        candidates = candidates_before(events, number)
    terms = [] if conceal else presenter.terms(number)

    best = event.weight if event.kind in ("best", "early-stop") else event.best
    clique = vertex_names.name_set(result.plan, node.clique, 6)
    title = f"{presenter.step_name(event.step)}: clique {clique}, best {words.number(best)}"
    details = "" if conceal else presenter.sentence(event)
    picture = layout.new_picture(title, details, height=_HEIGHT, remark=remark(result))
    by_class = _class_looks(terms)
    vertex_looks = {i: by_class.get(i, _CANDIDATE) for i in candidates} | dict.fromkeys(node.clique, IN_CLIQUE)
    _draw_vertices(picture, result.plan, vertex_looks, event.vertex if event.kind in DECISIONS else None)
    state = State(picture, result, event)
    if conceal:
        state.draw_concealed(node.weight)
    else:
        state.draw(terms)
        if presenter.has_fixed_order:
            state.draw_passed_c()
    box = (LEFT, state.height + 2, 996 - LEFT, _TOP - state.height - 4)
    marks = _draw_tree_so_far(picture, box, result, number, len(node.clique) if conceal else None)
    legends.legend(picture, [*_vertex_keys(bool(by_class)), *tree_keys(marks), circle_key("now")])
    return picture


def _class_looks(terms: Sequence[Term]) -> dict[int, VertexLook]:
    return {i: class_look(term.class_number) for term in terms if term.class_number is not None for i in term.members}


def _vertex_keys(by_class: bool) -> list[legends.Key]:
    candidate = legends.key("candidate", "o", _CANDIDATE.fill, mec=palette.INK)
    if by_class:
        two_colors = {"fillstyle": "left", "mfcalt": palette.ORANGE, "mec": palette.INK}
        candidate = legends.key("candidate, by class", "o", palette.SKY, **two_colors)
    return [
        legends.key("clique", "s", IN_CLIQUE.fill, mec=palette.INK),
        candidate,
        legends.key("out", "o", OUT.fill, mec=palette.FADED),
    ]


def _draw_tree_so_far(
    picture: Picture, box: Sequence[float], result: Result, number: int, concealed_under: int | None
) -> list[TreeMark]:
    """With a depth, the event is concealed and the open node of that depth is circled. Returns all the marks."""
    trace = tree_of(result)
    if trace not in _trees:
        _trees[trace] = _grown(result.plan, trace.events)
    marks = _trees[trace]
    if concealed_under is not None:  # the room that the whole tree leaves for a subtree would give it away
        marks = _grown(result.plan, trace.events[: number + (trace.events[number].kind == "start")])
    focus = marks[bisect_right(marks, number, key=lambda mark: mark.event) - 1]
    if concealed_under is not None:
        focus = _ancestor(focus, concealed_under)
    elif trace.events[number].kind == "store":
        focus = _ancestor(focus, 0)

    def describe(mark: TreeMark) -> dict[str, Any]:
        return tree_texts.meaning(result, mark) | {"action": ("event", mark.event)}

    picture.parts.regions += draw_tree(layout.canvas(picture, box), marks, until=number, focus=focus, describe=describe)
    return _trees[trace]


def _grown(plan: Plan, events: Sequence[Event]) -> list[TreeMark]:
    marks = grow(events)
    tags = {i: vertex_names.tag(plan, i) for i in {mark.vertex for mark in marks} - {None}}
    for mark in marks:
        if mark.label and mark.vertex:
            mark.label = tags[mark.vertex]
    return marks


def _ancestor(mark: TreeMark, depth: int) -> TreeMark:
    while mark.parent and mark.depth > depth:
        mark = mark.parent
    return mark


def _draw_vertices(picture: Picture, plan: Plan, in_play: Mapping[int, VertexLook], next_vertex: int | None) -> None:
    vertex_looks = {i: in_play.get(i, OUT) for i in range(1, plan.graph.n + 1)}

    def meaning(i: int) -> dict[str, Any]:
        role = "in the clique" if vertex_looks[i].in_clique else "a candidate" if i in in_play else "out"
        return vertex_names.meaning(plan, i, role)

    if plan.graph.n > MAX_DRAWN:
        _draw_rows_of_dots(picture, plan, vertex_looks, meaning)
        return
    axes = layout.canvas(picture, _GRAPH_BOX)
    graph = PlanGraph(axes, plan, vertex_looks, meaning, named=[next_vertex or 0])
    if next_vertex:
        graph.ring(next_vertex)


def _draw_rows_of_dots(
    picture: Picture, plan: Plan, vertex_looks: Mapping[int, VertexLook], meaning: Callable[[int], dict[str, Any]]
) -> None:
    n = plan.graph.n
    side = ceil(n**0.5)
    pitch = 300 / side
    rows, columns = np.divmod(n - np.arange(n + 1), side)
    points = np.column_stack((8 + (columns + 0.5) * pitch, _TOP - 4 - (rows + 0.5) * pitch))
    axes = layout.canvas(picture, _GRAPH_BOX)
    axes.set(xlim=(0, _GRAPH_BOX[2]), ylim=(0, _TOP))
    alike: dict[tuple[str, bool, bool], list[int]] = {}
    for i, look in vertex_looks.items():
        alike.setdefault((look.fill, look.in_clique, look.faded), []).append(i)
    size = looks.POINTS_PER_PIXEL * 0.86 * pitch
    for (fill, in_clique, faded), indices in alike.items():
        rim = palette.FADED if faded else palette.INK
        axes.plot(*points[indices].T, "s" if in_clique else "o", ms=size, mfc=fill, mec=rim, mew=min(1, 10 / side))
    sheet = Sheet(picture)
    sheet.text(158, 11, f"{words.named('v', n)} to v₁, row by row", ha="center")
    for i, look in vertex_looks.items():
        x, y = points[i].tolist()
        if n <= _MOST_DOTS_NAMED and not look.faded:
            ink = palette.ink_on(look.fill)
            sheet.text(x, y, vertex_names.tag(plan, i), size=9, color=ink, ha="center", room=0.86 * pitch)
        if n <= _MOST_DOTS_POINTED or look.in_clique:
            picture.parts.regions.append(regions.circle(None, x, y, pitch / 2, **meaning(i)))
