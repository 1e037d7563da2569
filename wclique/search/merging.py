"""Two searches in one order, as one tree: the nodes that both visit, and where one of them is cut off."""

from dataclasses import dataclass, field
from typing import NamedTuple

from wclique.search.log import NO_VERTEX, Kind
from wclique.search.replay import part_of
from wclique.search.result import Result
from wclique.search.trace import Trace

MOST_CHILDREN = 60_000  # in a search that is merged; each takes a few microseconds of Python
_PRUNES_OF_THE_REST = (Kind.C_PRUNE, Kind.BOUND_PRUNE)


class Decision(NamedTuple):
    """What one search made of a clique, in units."""

    kind: Kind
    weight: int
    bound: int
    best: int
    vertex: int  # for a prune of all the remaining candidates, the highest of them


@dataclass(eq=False)
class MergedNode:
    """A clique that at least one of the searches tried. Each pair has a place for either search."""

    vertex: int
    depth: int
    parent: "MergedNode | None" = None
    children: dict[int, "MergedNode"] = field(default_factory=dict)
    tried: list[Decision | None] = field(default_factory=lambda: [None, None])
    ended: list[Decision | None] = field(default_factory=lambda: [None, None])  # by a prune of the rest
    sizes: list[int] = field(default_factory=lambda: [0, 0])  # the nodes that each search has in its subtree
    width: int = 0  # the nodes that either has

    def child(self, v: int) -> "MergedNode":
        if v not in self.children:
            self.children[v] = MergedNode(v, self.depth + 1, self)
        return self.children[v]

    def is_node_of(self, side: int) -> bool:
        decision = self.tried[side]
        return decision is not None and decision.kind in (Kind.BRANCH, Kind.ROOT)

    @property
    def clique(self) -> tuple[int, ...]:
        """As indices i, from the first vertex added."""
        return (*self.parent.clique, self.vertex + 1) if self.parent else ()


class Cut(NamedTuple):
    """A node that only `side` visits, below one that both do."""

    node: MergedNode
    side: int
    refusal: Decision | None  # the other search's; None if it ended before it came there

    @property
    def saved(self) -> int:
        """The nodes that the other search saves here."""
        return self.node.sizes[self.side] if self.node.parent else 1


def can_merge(first: Result, second: Result) -> bool:
    return all(each.children <= MOST_CHILDREN for each in (first, second))


def merge(first: Result, second: Result) -> MergedNode:
    """The root stands for the empty clique, and is a node only for a search of the whole graph at once."""
    root = MergedNode(NO_VERTEX, 0)
    for side, result in enumerate((first, second)):
        _enter_all(root, side, _trace_with_every_entry(result))
    _count(root)
    return root


def _trace_with_every_entry(result: Result) -> Trace:
    assert result.trace is not None
    if not result.search_nodes or not (result.trace.cut or result.trace.window is not None):
        return result.trace
    kinds = result.trace.by_step.sum(axis=0)
    whole = part_of(result, range(result.search_nodes), max_events=int(kinds.sum() - kinds[Kind.CONSULT]))
    assert whole.trace is not None
    return whole.trace


def _enter_all(root: MergedNode, side: int, trace: Trace) -> None:
    path = [root]
    lowest_of_step = [0, *trace.step_ends.tolist()]
    for kind, step, depth, v, weight, bound, best in trace.entries[trace.entries["kind"] != Kind.RANK].tolist():
        decision = Decision(Kind(kind), weight, bound, best, v)
        if kind in (Kind.BRANCH, Kind.REJECT):
            path[depth:] = [path[depth - 1].child(v)]
            path[depth].tried[side] = decision
        elif kind == Kind.ROOT:
            root.tried[side] = decision
        elif kind in _PRUNES_OF_THE_REST and depth:
            path[depth].ended[side] = decision
        elif kind in _PRUNES_OF_THE_REST:  # every step has a root of its own, so note it at the vertices refused
            for refused in range(lowest_of_step[step], v + 1):
                root.child(refused).tried[side] = decision


def _count(root: MergedNode) -> None:
    nodes = [root]
    for node in nodes:  # which grows, so that parents come before their children
        nodes += node.children.values()
    for node in reversed(nodes):
        visited = [node.is_node_of(side) for side in (0, 1)]
        node.width += any(visited)
        for side in (0, 1):
            node.sizes[side] += visited[side]
            if node.parent:
                node.parent.sizes[side] += node.sizes[side]
        if node.parent:
            node.parent.width += node.width


def cuts_of(root: MergedNode) -> list[Cut]:
    """Their savings, those of one side less those of the other, are the difference of the two searches."""
    cuts = [Cut(root, side, None) for side in (0, 1) if root.is_node_of(side) and not root.is_node_of(1 - side)]
    shared = [root]
    for parent in shared:
        for child in parent.children.values():
            sides = [side for side in (0, 1) if child.is_node_of(side)]
            if len(sides) == 2:
                shared.append(child)
            elif sides:
                cuts.append(Cut(child, sides[0], child.tried[1 - sides[0]] or parent.ended[1 - sides[0]]))
    return cuts
