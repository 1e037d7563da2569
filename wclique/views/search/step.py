"""One moment of a search: the graph and the tree so far, the bound as a sum, and c[ ] as far as it is known."""

from bisect import bisect_right
from collections.abc import Callable, Mapping
from functools import partial
from math import ceil, isclose
from typing import Any
from weakref import WeakKeyDictionary

from wclique._base.parameters import whole
from wclique.search.plan import Plan
from wclique.search.result import Result
from wclique.search.trace import Event, Trace
from wclique.views.families import presenter_of
from wclique.views.search.pruning import draw_staircase
from wclique.views.toolkit import layout, palette, trees, vertex_names, words
from wclique.views.toolkit.axes import bars
from wclique.views.toolkit.graph_drawing import IN_CLIQUE, MAX_LABELED, OUT, PLAIN, VertexLook, class_look, draw_plan
from wclique.views.toolkit.layout import Size, key, new_picture
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Box, Region, around
from wclique.views.toolkit.terms import CELL_KEYS, draw_bars, draw_terms
from wclique.views.toolkit.traces import CHILDREN, DECISIONS, candidates_before, opening_of, remark, tree_of
from wclique.views.toolkit.trees import TreeMark
from wclique.views.toolkit.words import brief

_CANDIDATE = VertexLook(palette.SKY)
_MOST_DOTS = 400  # of more vertices, only those in play are drawn
_trees: WeakKeyDictionary[Trace, list[TreeMark]] = WeakKeyDictionary()
NewPicture = Callable[..., Picture]


def step(
    result: Result, number: int, *, conceal: bool = False, picture: str | None = None, size: Size = None
) -> Picture:
    """The search at `result.trace.events[number]`. `picture` is "search", "bound" or "c".

    `conceal` shows the search just before the event, and asks what it will do.
    """
    picture = layout.chosen(picture, "search", "bound", "c")
    events = tree_of(result).events
    presenter = presenter_of(result)
    if not events:
        return layout.message("Nothing to step through", "The search made no decision.", size)
    number = whole("number", number, 0, len(events) - 1)
    event = events[number]
    node = event
    if conceal and event.kind in CHILDREN:  # the child would give the answer away
        node = events[opening_of(events, number, event.clique[:-1])]
    best = event.weight if event.kind in ("best", "early-stop") else event.best
    clique = vertex_names.tag_set(result.plan, node.clique, 5)
    title = f"{presenter.step_name(event.step)}: clique {clique}, best {brief(best)}"
    sentence = presenter.question(event) if conceal and event.kind in DECISIONS else presenter.sentence(event)
    new = partial(new_picture, title, sentence, size, remark=remark(result))
    if picture == "search" or conceal:
        return _search(new, result, number, node, conceal)
    return _bound(new, result, number) if picture == "bound" else _known_c(new, result, event)


def _search(new: NewPicture, result: Result, number: int, node: Event, conceal: bool) -> Picture:
    plan = result.plan
    trace = tree_of(result)
    event = trace.events[number]
    if trace not in _trees:
        _trees[trace] = trees.grow(result)
    marks = _trees[trace]
    terms = [] if conceal else presenter_of(result).terms(number)
    by_class = {
        i: class_look(term.class_number) for term in terms if term.class_number is not None for i in term.members
    }
    colors = {"fillstyle": "left", "mfcalt": palette.ORANGE} if by_class else {}
    keys = [
        key("clique", "s", IN_CLIQUE.fill, mec=palette.INK),
        key("candidate", "o", _CANDIDATE.fill, mec=palette.INK, **colors),
        *trees.tree_keys([mark for mark in marks if mark.event <= number - conceal])[-2:],
    ]
    picture = new(keys=keys, split=0.4)
    candidates = event.candidates if node is event else candidates_before(trace.events, number)
    in_play = {i: by_class.get(i, _CANDIDATE) for i in candidates} | dict.fromkeys(node.clique, IN_CLIQUE)
    _draw_vertices(picture, picture.boxes[0], plan, in_play, event.vertex if event.kind in DECISIONS else None)

    if conceal:  # the room that the whole tree leaves for a subtree would give it away
        marks = trees.grow(result, number + (event.kind == "start"))
    focus = marks[bisect_right(marks, number, key=lambda mark: mark.event) - 1]
    depth = len(node.clique) if conceal else 0 if event.kind == "store" else focus.depth
    while focus.parent and focus.depth > depth:
        focus = focus.parent

    def describe(mark: TreeMark) -> dict[str, Any]:
        return trees.meaning(result, mark) | {"action": ("event", mark.event)}

    trees.draw_tree(picture, picture.boxes[1], marks, describe, until=number, focus=focus)
    return picture


def _draw_vertices(picture: Picture, box: Box, plan: Plan, in_play: Mapping[int, VertexLook], ring: int | None) -> None:
    """As a graph, or where that would be a hairball as rows of dots."""
    n = plan.graph.n
    looks = {i: in_play.get(i, OUT) for i in range(n, 0, -1) if n <= _MOST_DOTS or i in in_play}

    def meaning(i: int) -> dict[str, Any]:
        role = "in the clique" if looks[i].in_clique else "a candidate" if i in in_play else "out"
        return vertex_names.meaning(plan, i, role)

    if n <= MAX_LABELED:
        draw_plan(picture, box, plan, looks, meaning, ring=ring)
        return
    side = ceil(n**0.5)
    pitch = min(box.width, box.height - 22) / side
    picture.sheet.text(box.middle[0], box.bottom + 9, f"{words.named('v', n)} to v₁, row by row", color=palette.GRAY)
    for i, look in looks.items():
        row, column = divmod(n - i, side)
        at = (box.middle[0] + (column + 0.5 - side / 2) * pitch, box.top - (row + 0.5) * pitch)
        shape = palette.SQUARE if look.in_clique else look.mark
        picture.sheet.mark(at, 0.45 * pitch, shape, look.fill, palette.PALE if look.faded else None)
        if i == ring:
            picture.sheet.mark(at, 0.55 * pitch, palette.CIRCLE, None, palette.GREEN, 4)
        if not look.faded and pitch > 20:
            picture.sheet.text(*at, vertex_names.tag(plan, i), room=0.9 * pitch)
        if n <= _MOST_DOTS or look.in_clique:
            picture.regions.append(Region(around(*at, pitch / 2), round=True, **meaning(i)))


def _bound(new: NewPicture, result: Result, number: int) -> Picture:
    event = tree_of(result).events[number]
    terms = presenter_of(result).terms(number)
    picture = new(split=0.6, keys=CELL_KEYS[: 1 + any(term.counted for term in terms)])
    rows, beside = picture.boxes
    exact = sum(term.value for term in terms)
    if not terms:
        picture.sheet.text(*rows.middle, "No bound is computed here.", color=palette.GRAY)
    elif isclose(exact, event.bound):
        draw_terms(picture, rows, result.plan, terms, f"bound {brief(event.bound)}")
    else:  # a fractional coloring
        draw_terms(picture, rows, result.plan, terms, f"{exact:.6g}, rounded down to {brief(event.bound)}")
    bound = event.bound if terms else 0
    sums = {
        f"clique {brief(event.weight)} + bound {brief(bound)}": [(event.weight, IN_CLIQUE.fill), (bound, palette.SKY)],
        f"best {brief(event.best)}": [(event.best, palette.GRAY)],
    }
    draw_bars(picture, beside, sums)
    return picture


def _known_c(new: NewPicture, result: Result, event: Event) -> Picture:
    picture = new()
    (box,) = picture.boxes
    ends = tree_of(result).step_ends
    if event.step != "final":
        ends = ends[ends < int(event.step) + (event.kind == "store")]
    if not len(ends):
        picture.sheet.text(*box.middle, "No entry of c[ ] is known.", color=palette.GRAY)
        return picture
    axes = draw_staircase(picture, box, result, ends)
    if event.kind in (*DECISIONS, "store") and event.vertex and event.vertex <= ends[-1]:  # the entry in use
        bars(axes, [event.vertex], [result.c[event.vertex]], 1, color=palette.PURPLE, zorder=2)
    for i in ends[:_MOST_DOTS].tolist():
        text = f"c[{i}] = {words.number(result.c[i])}: no clique in v₁..{words.named('v', i)} weighs more"
        picture.regions.append(Region((i - 0.5, 0, i + 0.5, result.c[i]), text, axes=axes))
    return picture


def solution(result: Result, selected: int | None = None) -> Picture:
    """For the editor: the best clique and the whole tree. A click on the vertex at position v is ("vertex", v)."""
    plan = result.plan
    marks = trees.grow(result)
    title = f"The heaviest clique weighs {result.weight}, found in {words.counted(result.search_nodes, 'node')}"
    sentence = f"It is {{{', '.join(map(str, result.vertices))}}}, drawn as squares. Each circle of the tree is a node."
    picture = new_picture(title, sentence, None, keys=trees.tree_keys(marks), split=0.4)
    looks = {i: IN_CLIQUE if label in result.vertices else PLAIN for i, label in enumerate(plan.order, start=1)}

    def meaning(i: int) -> dict[str, Any]:
        return vertex_names.meaning(plan, i) | {"action": ("vertex", int(plan.vertices[i - 1]))}

    ring = None if selected is None else int(plan.index_of[selected]) + 1
    draw_plan(picture, picture.boxes[0], plan, looks, meaning, ring=ring)
    trees.draw_tree(picture, picture.boxes[1], marks, partial(trees.meaning, result))
    return picture


def node_bound(result: Result, node: int = 0, *, note: str = "", size: Size = None) -> Picture:
    """The coloring or the longest paths at one node, counting from the root as 0, and what they prune.

    For `auto` it counts the children whose bound needed classes, and those with a conflict come first.
    A number past the trace's last node shows that one. `note` is added to the sentence.
    """
    tree_of(result)  # it refuses a result without one
    return presenter_of(result).bound_picture(node, note, size)
