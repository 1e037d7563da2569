"""Two searches in one order as one icicle, with the reason for each cut."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wclique.search.log import Kind
from wclique.search.merging import Cut, Decision, MergedNode, cuts_of, merge
from wclique.search.result import Result
from wclique.views.search.comparison.counts import write_counts
from wclique.views.toolkit import boxes, layout, legends, lettering, looks, palette, vertex_names, words
from wclique.views.toolkit.axes import PictureAxes
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.regions import Region, vertex_key
from wclique.views.toolkit.remarks import remark

_HEIGHT = 450
_LOOKS: dict[tuple[int, ...], tuple[str, looks.Look]] = {  # by the searches that visit a node
    (0, 1): ("#D5DAE0", {}),
    (0,): (palette.ORANGE, {}),
    (1,): (palette.SKY, {"hatch": "///"}),
    (): ("white", {"edgecolors": palette.GRAY}),
}
_ROOT_NAMES = {
    (0, 1): "the empty clique",
    (0,): "the empty clique, a node of A only",
    (1,): "the empty clique, a node of B only",
    (): "the empty clique, a node of neither search",
}
_MOST_EXPLAINED = 3  # cuts
_MOST_POINTABLE = 500
_LEAST_APART = 24  # pixels between the middles of two texts


class _Box(NamedTuple):
    node: MergedNode
    start: int

    @property
    def sides(self) -> tuple[int, ...]:
        """The searches that have it as a node. The root is none of a search that runs in steps only."""
        return tuple(side for side in (0, 1) if self.node.is_node_of(side))

    @property
    def middle(self) -> float:
        return self.start + self.node.width / 2


def merged(results: Sequence[Result], names: Sequence[str]) -> Picture:
    root = merge(*results)
    cuts = sorted(cuts_of(root), key=lambda cut: -cut.saved)
    only = [sum(cut.saved for cut in cuts if cut.side == side) for side in (0, 1)]
    details = f"A is {names[0]}; B is {names[1]}. Only A visits {only[0]:,} nodes, and only B {only[1]:,}."
    picture = layout.new_picture(_title(results, cuts), details, height=_HEIGHT, remark=remark(*results))
    axes = layout.chart(picture, (52, 150, 690, 236), "the nodes of both searches, in one order", "depth")
    laid_out = _lay_out(root)
    axes.set(xlim=(0, max(1, root.width)), ylim=(max(box.node.depth for box in laid_out) + 0.6, -0.5))
    _draw(axes, laid_out)
    cut_at = {cut.node: cut for cut in cuts}
    numbered = _numbered(axes, cuts, laid_out)
    for number, box in enumerate(numbered, start=1):
        _explain(picture, axes, results[0], number, box, cut_at[box.node])
    _label(axes, results[0], laid_out, numbered)
    picture.parts.regions += _regions(axes, results[0], laid_out, cut_at)
    write_counts(picture, results, top=366)
    keys = [legends.patch_key(f"both visit: {results[0].search_nodes - only[0]:,}", facecolor=_LOOKS[0, 1][0])]
    for side, name in enumerate(names):
        label = f"only {'AB'[side]} ({words.clipped(name, 36)}): {only[side]:,}"
        color, look = _LOOKS[side,]
        keys.append(legends.patch_key(label, facecolor=color, edgecolor="white", **look))
    legends.legend(picture, keys)
    return picture


def _title(results: Sequence[Result], cuts: list[Cut]) -> str:
    counts = [each.search_nodes for each in results]
    title = f"A takes {words.counted(counts[0], 'node')} and B {counts[1]:,}"
    if not cuts:
        return f"{title}: they visit the same ones"
    subtrees = [sum(cut.side == side for cut in cuts if cut.node.depth) for side in (0, 1)]
    if not any(subtrees):
        return f"{title}: only {'AB'[cuts[0].side]} counts the empty clique as a node"
    more = int(counts[1] > counts[0])
    if not subtrees[more]:
        more = 1 - more
    title += f": {'BA'[more]} cuts off {words.counted(subtrees[more], 'subtree')} that {'AB'[more]} searches"
    return f"{title}, and {'AB'[more]} cuts off {subtrees[1 - more]:,}" if subtrees[1 - more] else title


def _lay_out(root: MergedNode) -> list[_Box]:
    """A node takes the first unit of its box, and its children share the rest."""
    laid_out = [_Box(root, 0)]
    for node, start in laid_out:  # which grows
        children = [child for child in node.children.values() if child.width]
        start += node.width - sum(child.width for child in children)
        for child in children:
            laid_out.append(_Box(child, start))
            start += child.width
    return laid_out


def _draw(axes: PictureAxes, laid_out: list[_Box]) -> None:
    for sides, (color, look) in _LOOKS.items():
        places = [(box.start, box.node.width, box.node.depth) for box in laid_out if box.sides == sides]
        starts, sizes, depths = np.array(places).reshape(-1, 3).T
        boxes.draw_boxes(axes, starts, sizes, depths, color, snap=False, **look)


def _label(axes: PictureAxes, result: Result, laid_out: list[_Box], numbered: list[_Box]) -> None:
    labels = []
    for place in boxes.labeled_boxes(axes, np.array([box.node.width for box in laid_out])):
        box = laid_out[place]
        node = box.node
        if not any(_touch(axes, box, other) for other in numbered):
            name = vertex_names.name(result.plan, node.vertex + 1) if node.depth else _ROOT_NAMES[box.sides]
            labels.append(boxes.Label(box.start, node.width, node.depth, [name]))
    boxes.label_boxes(axes, labels, palette.INK)


def _touch(axes: PictureAxes, first: _Box, second: _Box) -> bool:
    """Whether the texts in two boxes might."""
    across = abs(first.middle - second.middle) * boxes.pixels_per_node(axes)
    down = abs(first.node.depth - second.node.depth) * boxes.pixels_per_row(axes)
    return across < _LEAST_APART and down < _LEAST_APART / 1.5


def _regions(axes: PictureAxes, result: Result, laid_out: list[_Box], cuts: dict[MergedNode, Cut]) -> list[Region]:
    """The widest boxes, with those of the cuts before the others."""
    chosen = sorted(laid_out[1:], key=lambda box: -box.node.width * (8 if box.node in cuts else 1))[:_MOST_POINTABLE]
    regions = []
    for box in sorted(chosen, key=lambda box: box.start):
        node, start = box
        lines = [vertex_names.name_set(result.plan, node.clique, 20)]
        if node in cuts:
            lines += _reasons(result, cuts[node])
        elif len(box.sides) == 2:
            lines += [f"{'AB'[each]}: {_decided(result, node.tried[each])}" for each in (0, 1)]
            lines.append(f"From here A takes {words.counted(node.sizes[0], 'node')} and B {node.sizes[1]:,}")
        else:
            (side,) = box.sides
            lines.append(f"Only {'AB'[side]} comes here: {_decided(result, node.tried[side])}")
        corners = (start, node.depth - 0.5, start + node.width, node.depth + 0.5)
        regions.append(Region(axes, corners, "\n".join(lines), vertex_key(node.vertex + 1)))
    return regions


def _numbered(axes: PictureAxes, cuts: list[Cut], laid_out: list[_Box]) -> list[_Box]:
    """The boxes of the largest cuts."""
    box_of = {box.node: box for box in laid_out}
    numbered: list[_Box] = []
    for box in (box_of[cut.node] for cut in cuts if cut.node.depth):
        if len(numbered) < _MOST_EXPLAINED and not any(_touch(axes, box, other) for other in numbered):
            numbered.append(box)
    return numbered


def _explain(picture: Picture, axes: PictureAxes, result: Result, number: int, box: _Box, cut: Cut) -> None:
    """With a number in the tree, and a line under it."""
    badge = looks.BACKING | {"boxstyle": "circle,pad=0.12", "facecolor": palette.INK}
    look: looks.Look = {"size": 9, "color": "white", "weight": "bold", "ha": "center", "va": "center"}
    axes.text(box.middle, cut.node.depth, str(number), bbox=badge, **look)
    clique = vertex_names.tag_set(result.plan, cut.node.clique, 5)
    line = ".   ".join([str(number), clique, *_reasons(result, cut)])
    lettering.write(picture, 12, 102 - 25 * number, f"{line}.", size=looks.SMALL)


def _reasons(result: Result, cut: Cut) -> list[str]:
    decisions = {cut.side: cut.node.tried[cut.side], 1 - cut.side: cut.refusal}
    reasons = [f"{'AB'[side]}: {_decided(result, decisions[side])}" for side in (0, 1)]
    return [*reasons, f"{'BA'[cut.side]} saves {words.counted(cut.saved, 'node')}"]


def _decided(result: Result, decision: Decision | None) -> str:
    if decision is None:
        return "its step has ended by then"
    weight, bound, best = map(result.plan.scale.value, decision[1:4])
    outcome = {Kind.BRANCH: "branches", Kind.REJECT: "prunes"}.get(decision.kind, "prunes before adding it")
    bound_name = f"c[{decision.vertex + 1}]" if decision.kind == Kind.C_PRUNE else "bound"
    return words.weighed(weight, bound, best, outcome, bound_name)
