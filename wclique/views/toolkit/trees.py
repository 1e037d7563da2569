"""A small search tree, node by node."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from wclique.search.result import Result
from wclique.search.trace import Event
from wclique.views.toolkit import palette, vertex_names, words
from wclique.views.toolkit.layout import Key, key
from wclique.views.toolkit.lettering import width_of
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Box, Region, around
from wclique.views.toolkit.traces import CHILDREN, DECISIONS, tree_of

_LEAST_PITCH = 26  # pixels from leaf to leaf, in a tree that is paged
_PAGE_OVERLAP = 3  # leaves
_GAP_BETWEEN_STEPS = 0.5  # in leaves
_STUBS = {"reject": "bound", "bound-prune": "bound", "c-prune": "c"}
KEYS = {
    "node": key("node", "o", palette.LIGHT_BLUE, mec=palette.INK),
    "best": key("new best", "o", palette.YELLOW, mec=palette.INK, mew=1.3),
    "bound": key("pruned by the bound", "x", palette.RED, mew=1.8, markersize=5),
    "c": key("pruned by c[ ]", "D", palette.PURPLE, markersize=5),
    "collapsed": key("folded subtree", "^", palette.PALE, mec=palette.INK),
}


@dataclass(eq=False)
class TreeMark:
    """One thing that is drawn in a search tree: a node, the stub of a prune, or the label above a step."""

    shape: str
    label: str
    depth: int
    event: int  # the number of the event that makes it appear
    parent: "TreeMark | None" = None
    children: list["TreeMark"] = field(default_factory=list)
    nodes: int = 0  # in its subtree
    best_at: int | None = None  # the event that makes it a new best
    succeeded: bool = False  # whether its subtree has a new best
    vertex: int | None = None  # its i
    x: float = 0.0


def grow(result: Result, until: int | None = None, *, collapse: bool = False) -> list[TreeMark]:
    """The marks of the events before `until`, parents first, with leaves at x = 0, 1, 2, ..."""
    marks: list[TreeMark] = []
    path: list[TreeMark] = []  # the open nodes, from the root down
    for number, event in enumerate(tree_of(result).events[:until]):
        if event.kind == "start":
            path = [TreeMark("step", "final" if event.step == "final" else f"c[{event.step}]", 0, number)]
            marks.append(path[0])
        elif event.kind == "root":
            path[0].shape = "node"
            path[0].label = "∅"
            path[0].nodes = 1
        elif event.kind == "best":
            _mark_best(path[: len(event.clique) + 1], number)
        elif event.kind in DECISIONS:
            marks.append(_add_child(path, event, number))
            if event.kind in CHILDREN:
                marks[-1].label = vertex_names.tag(result.plan, event.clique[-1])
    return _laid_out(_collapsed(marks) if collapse else marks)


def _mark_best(path: list[TreeMark], number: int) -> None:
    path[-1].best_at = number
    for mark in path:
        mark.succeeded = True


def _add_child(path: list[TreeMark], event: Event, number: int) -> TreeMark:
    """A branch also becomes the end of the path."""
    depth = len(event.clique) + (event.kind not in CHILDREN)  # one stub stands for all the remaining candidates
    parent = path[depth - 1]
    child = TreeMark(_STUBS.get(event.kind, "node"), "", depth, number, parent, vertex=event.vertex)
    parent.children.append(child)
    if event.kind == "branch":
        path[depth:] = [child]
        for ancestor in path:
            ancestor.nodes += 1
    return child


def _collapsed(marks: list[TreeMark]) -> list[TreeMark]:
    only_child = sum(mark.depth == 1 and mark.nodes > 0 for mark in marks) == 1
    first_depth = 2 if only_child else 1  # folding an only child would hide all
    kept: dict[TreeMark, None] = {}
    for mark in marks:
        if mark.parent is None or (mark.parent in kept and mark.parent.shape != "collapsed"):
            if mark.depth >= first_depth and mark.nodes > 1 and not mark.succeeded:
                mark.shape = "collapsed"
                mark.label = words.short(mark.nodes)
                mark.children = []
            kept[mark] = None
    return list(kept)


def _laid_out(marks: list[TreeMark]) -> list[TreeMark]:
    leaves = 0.0
    for mark in marks:
        if mark.parent is None and leaves:
            leaves += _GAP_BETWEEN_STEPS
        if not mark.children:
            mark.x = leaves
            leaves = leaves + 1
    for mark in reversed(marks):
        if mark.children:
            mark.x = (mark.children[0].x + mark.children[-1].x) / 2
    return marks


def tree_width(marks: Sequence[TreeMark]) -> float:
    return max((mark.x for mark in marks), default=0) + 1


def tree_keys(marks: Sequence[TreeMark]) -> list[Key]:
    """At most four: a plain node needs the least explaining."""
    present = {mark.shape for mark in marks} | {"node", "best"}
    return [each for shape, each in KEYS.items() if shape in present][-4:]


def draw_tree(
    picture: Picture,
    box: Box,
    marks: Sequence[TreeMark],
    describe: Callable[[TreeMark], dict[str, Any]],
    *,
    until: int | None = None,
    focus: TreeMark | None = None,
) -> None:
    """`until` hides the marks of later events. With a `focus`, which is circled, a wide tree is paged.

    `describe` gives the fields of a mark's region.
    """
    if not marks:
        return
    shown = [mark for mark in marks if until is None or mark.event <= until]
    left, span = _page(marks, box.width, focus if until is None or focus is None else shown[-1])
    deepest = max(mark.depth for mark in marks if left <= mark.x <= left + span or mark is focus)
    across = min(90, (box.width - 12) / span)
    down = min(70, (box.height - 50) / max(1, deepest))  # a label may hang under the last row
    radius = float(np.clip(min(across, down) / 2 - 1, 2, 17))
    visible = {mark for mark in shown if left <= mark.x <= left + span - 1 or mark is focus}
    for mark in reversed(shown):  # ancestors of what is in view wait at the edge
        if mark in visible and mark.parent:
            visible.add(mark.parent)
    middle = box.middle[0] - (span - 1) / 2 * across
    places = {
        mark: (middle + min(max(mark.x - left, 0), span - 1) * across, box.top - 18 - mark.depth * down)
        for mark in shown
        if mark in visible
    }
    picture.sheet.segments([(places[mark.parent], at) for mark, at in places.items() if mark.parent], "#999999")
    for mark, at in sorted(places.items(), key=lambda item: item[0].shape in ("bound", "step")):  # nodes' names first
        is_best = mark.best_at is not None and (until is None or mark.best_at <= until)
        _draw_mark(picture, mark, at, radius, is_best)
    for mark, at in places.items():
        picture.regions.append(Region(around(*at, max(radius, 4)), round=True, **describe(mark)))
    if focus is not None:
        ring = 0.4 * radius + 7 if focus.shape in ("bound", "c") else radius + 4
        picture.sheet.mark(places[focus], ring, palette.CIRCLE, None, palette.GREEN, 4)


def _page(marks: Sequence[TreeMark], width: float, focus: TreeMark | None) -> tuple[float, float]:
    """The first leaf in view, and how many there are."""
    span = tree_width(marks)
    longest = max((mark.label for mark in marks if mark.depth), key=len, default="")
    page = max(_PAGE_OVERLAP + 1, (width - 12) // max(_LEAST_PITCH, width_of(longest) + 4))
    if focus is None or span <= page:
        return 0.0, span
    leaf = focus
    while leaf.children:
        leaf = leaf.children[0]
    stride = page - _PAGE_OVERLAP
    return min(leaf.x // stride * stride, span - page), page


def _draw_mark(picture: Picture, mark: TreeMark, at: tuple[float, float], radius: float, is_best: bool) -> None:
    sheet = picture.sheet
    x, y = at
    small = max(2.5, 0.4 * radius)
    if mark.shape == "step":
        sheet.text(x, y, mark.label, backing="white")
    elif mark.shape == "c":
        sheet.mark(at, small, palette.DIAMOND, palette.PURPLE, None)
    elif mark.shape == "bound":
        cross = np.array([[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]]) * small + at
        sheet.segments(cross, palette.RED, max(1.5, small / 2))
        sheet.text(x, y - small - 17, mark.label, color=palette.RED_INK, room=2 * radius)
    elif mark.shape == "collapsed":
        sheet.mark(at, 0.7 * radius, palette.TRIANGLE, palette.PALE)
        sheet.text(x, y - radius / 2 - 11, mark.label)
    else:
        fill, rim = (palette.YELLOW, radius / 6) if is_best else (palette.LIGHT_BLUE, 1)
        sheet.mark(at, radius, palette.CIRCLE, fill, palette.INK, max(1, rim))
        if radius >= 8:
            sheet.text(x, y, mark.label, room=2 * radius)


def meaning(result: Result, mark: TreeMark) -> dict[str, Any]:
    """The fields of its region."""
    event = tree_of(result).events[mark.event]
    if event.kind == "start":
        step = "The search of the whole graph" if event.step == "final" else f"Computing c[{event.step}]"
        return {"text": f"{step}: {words.counted(mark.nodes, 'node')} in view"}
    assert event.vertex is not None
    lines = _decision(event, words.vertex_with_index(result.plan, event.vertex))
    if mark.best_at is not None:
        lines.append(f"A new best: weight {words.number(tree_of(result).events[mark.best_at].weight)}")
    if mark.nodes > 1:
        lines.append(f"Its subtree has {words.counted(mark.nodes, 'node')} in view")
    return {"text": "\n".join(lines), "stands_for": words.vertex_key(event.vertex)}


def _decision(event: Event, vertex: str) -> list[str]:
    bound = f"c[{event.vertex}]" if event.kind == "c-prune" else "bound"
    outcome = "branches" if event.kind == "branch" else "prunes"
    what = f"Add {vertex}" if event.kind in ("branch", "reject") else f"The candidates from {vertex} on"
    return [what, words.weighed(event.weight, event.bound, event.best, outcome, bound)]
