"""The events of a trace as marks with places in a tree."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from wclique.search.trace import Event
from wclique.views.toolkit import words
from wclique.views.toolkit.events import CHILDREN, DECISIONS

_GAP_BETWEEN_STEPS = 0.6  # in leaves
_STUBS = {"reject": "bound", "bound-prune": "bound", "c-prune": "c"}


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
    vertex: Any = None  # its i, or after `with_labels` its label
    x: float = 0.0


def grow(events: Sequence[Event], *, collapse: bool = False) -> list[TreeMark]:
    """The marks, parents first, with leaves at x = 0, 1, 2, ..."""
    marks: list[TreeMark] = []
    path: list[TreeMark] = []  # the open nodes, from the root down
    for number, event in enumerate(events):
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
    return _laid_out(_collapsed(marks) if collapse else marks)


def _mark_best(path: list[TreeMark], number: int) -> None:
    path[-1].best_at = number
    for mark in path:
        mark.succeeded = True


def _add_child(path: list[TreeMark], event: Event, number: int) -> TreeMark:
    """A branch also becomes the end of the path."""
    if event.kind in CHILDREN:
        depth = len(event.clique)
        label = str(event.vertex)
    else:  # one stub under the node stands for all its remaining candidates
        depth = len(event.clique) + 1
        label = ""
    parent = path[depth - 1]
    child = TreeMark(_STUBS.get(event.kind, "node"), label, depth, number, parent, vertex=event.vertex)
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
