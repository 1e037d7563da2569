"""Two searches of one graph: as one merged tree where they share an order, and otherwise one above the other."""

from collections.abc import Sequence
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from wclique.errors import InputError
from wclique.search.log import Kind
from wclique.search.merging import Cut, Decision, MergedNode, can_merge, cuts_of, merge
from wclique.search.registry import name_of
from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.toolkit import icicle, layout, palette, vertex_names, words
from wclique.views.toolkit.axes import pixel
from wclique.views.toolkit.layout import Size, key, new_picture
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Region, around
from wclique.views.toolkit.terms import draw_bars
from wclique.views.toolkit.traces import is_of_own_solver, remark, tree_of
from wclique.views.toolkit.trees import TreeMark, draw_tree, grow, meaning, tree_keys, tree_width

_COLORS = {
    (0, 1): "#C3CAD2",
    (0,): palette.ORANGE,
    (1,): palette.BLUE,
    (): "white",
}  # by the searches that visit a node
_ROOT_NAMES = {(0, 1): "", (0,): ", a node of A only", (1,): ", a node of B only", (): ", a node of neither search"}
_MOST_POINTABLE = 500
_MOST_LEAVES = 28  # in two trees that are drawn node by node


def comparison(
    first: Result, second: Result, *, names: Sequence[str] | None = None, picture: str | None = None, size: Size = None
) -> Picture:
    """Two traced searches of one graph. `picture` is "trees", or "counts" for their nodes, children and prunes.

    In the same order they are merged into one tree, which shows where each is cut off and why. To hold the order,
    solve the second with `ordering=first.plan.order`. In different orders, one is drawn above the other.
    Your own solver has no tree, so with it the answers and the times are compared.
    """
    picture = layout.chosen(picture, "trees", "counts")
    results = (first, second)
    if any(map(is_of_own_solver, results)):
        _require_one_question(first, second)
        return _answers(results, names or _names(first, second), size)
    for each in results:
        tree_of(each)
    _require_one_graph(first, second)
    names = names or _names(first, second)
    if picture == "counts":
        return _counts(results, names, size)
    if not all(presenter_of(each).has_fixed_order for each in results):
        return _apart(results, names, "Only searches in a fixed order can be merged.", size)
    if first.plan.order != second.plan.order:
        return _apart(results, names, "The two orders differ, so the trees cannot be merged.", size)
    if any(each.stopped != "finished" for each in results):
        return _apart(results, names, "Only finished searches are merged.", size)
    if not can_merge(first, second):
        return _apart(results, names, "These searches are too large to merge.", size)
    return _merged(results, names, size)


def _require_one_question(first: Result, second: Result) -> None:
    if set(first.plan.order) != set(second.plan.order) or first.problem != second.problem:
        raise InputError("the two results must be of the same graph and the same problem")


def _require_one_graph(first: Result, second: Result) -> None:
    if set(first.plan.order) != set(second.plan.order):
        raise InputError("the two results must be of the same graph")
    if presenter_of(first).on_complement != presenter_of(second).on_complement:
        raise InputError(f"the problems {first.problem} and {second.problem} are searched on different graphs")


def _names(first: Result, second: Result) -> list[str]:
    """Each method with the options in which the runs differ."""
    same_order = first.plan.order == second.plan.order

    def name(own: Result, other: Result) -> str:
        options = {key: value for key, value in own.plan.options.items() if value is not None}
        differing = [
            f"{key} = {_spelled(value)}"
            for key, value in options.items()
            if _differ(value, other.plan.options.get(key)) and not (key == "ordering" and same_order)
        ]
        return ", ".join([own.method, *differing])

    return [name(first, second), name(second, first)]


def _differ(value: object, other: object) -> bool:
    return value is not other if callable(value) else str(value) != str(other)


def _spelled(value: object) -> object:
    if callable(value):
        return name_of(value)
    return value if isinstance(value, str | int | float) else "yours"


def _children_tried(first: Result, second: Result) -> str:
    return f"A tries {first.children:,} children{words.so_far(first)} and B {second.children:,}{words.so_far(second)}"


def _introduced(names: Sequence[str]) -> str:
    return f"A is {words.clipped(names[0], 70)}; B is {words.clipped(names[1], 70)}."


# One tree


class _Box(NamedTuple):
    node: MergedNode
    start: int

    @property
    def sides(self) -> tuple[int, ...]:
        """The searches that have it as a node. The root is none of a search that runs in steps only."""
        return tuple(side for side in (0, 1) if self.node.is_node_of(side))


def _merged(results: Sequence[Result], names: Sequence[str], size: Size) -> Picture:
    plan = results[0].plan
    root = merge(*results)
    cuts = sorted(cuts_of(root), key=lambda cut: -cut.saved)
    only = [sum(cut.saved for cut in cuts if cut.side == side) for side in (0, 1)]
    largest = next((cut for cut in cuts if cut.node.depth), None)
    sentence = "Neither bound prunes a node that the other search visits."
    if largest:
        where = vertex_names.tag_set(plan, largest.node.clique, 4)
        sentence = f"The arrow marks the largest, at {where}. {'. '.join(_reasons(results[0], largest))}."
    keys = [key(f"both: {results[0].search_nodes - only[0]:,}", "s", _COLORS[0, 1])]
    keys += [key(f"only {'AB'[k]} ({words.clipped(names[k], 40)}): {only[k]:,}", "s", _COLORS[k,]) for k in (0, 1)]
    details = f"{_introduced(names)} Only A visits {only[0]:,} nodes, and only B {only[1]:,}."
    picture = new_picture(_title(results, cuts), sentence, size, keys=keys, details=details, remark=remark(*results))
    boxes = _lay_out(root)
    starts, sizes, depths = np.array([(box.start, box.node.width, box.node.depth) for box in boxes]).T
    x = "the nodes of both searches, in one order"
    axes = icicle.icicle_chart(picture, picture.boxes[0], range(root.width), max(1, depths.max()), x)
    icicle.draw_boxes(axes, starts, sizes, depths, [_COLORS[box.sides] for box in boxes], snap=False)
    if largest:
        start = next(box.start for box in boxes if box.node is largest.node)
        across, up = pixel(axes, start + largest.node.width / 2, largest.node.depth - 0.5)
        picture.sheet.mark((across, up + 10), -7, palette.TRIANGLE, palette.INK, "white")
        picture.sheet.taken.append(around(across, up + 8, 8))
    for box in (boxes[place] for place in icicle.widest(axes, sizes)):
        node = box.node
        name = vertex_names.name(plan, node.vertex + 1) if node.depth else f"the empty clique{_ROOT_NAMES[box.sides]}"
        icicle.label_box(picture, axes, box.start, node.width, node.depth, [name], palette.ink_on(_COLORS[box.sides]))
    cut_at = {cut.node: cut for cut in cuts}
    pointed = sorted(boxes[1:], key=lambda box: -box.node.width * (8 if box.node in cut_at else 1))[:_MOST_POINTABLE]
    for box in sorted(pointed, key=lambda box: box.start):
        node, start = box
        corners = (start, node.depth - 0.5, start + node.width, node.depth + 0.5)
        text = _text(results[0], box, cut_at.get(node))
        picture.regions.append(Region(corners, text, words.vertex_key(node.vertex + 1), axes=axes))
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
    title += f": {'BA'[more]} prunes {words.counted(subtrees[more], 'subtree')} that {'AB'[more]} searches"
    return f"{title}, and {'AB'[more]} prunes {subtrees[1 - more]:,}" if subtrees[1 - more] else title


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


def _text(result: Result, box: _Box, cut: Cut | None) -> str:
    node = box.node
    lines = [vertex_names.name_set(result.plan, node.clique, 20)]
    if cut:
        lines += _reasons(result, cut)
    elif len(box.sides) == 2:
        lines += [f"{'AB'[each]}: {_decided(result, node.tried[each])}" for each in (0, 1)]
        lines.append(f"From here A takes {words.counted(node.sizes[0], 'node')} and B {node.sizes[1]:,}")
    else:
        (side,) = box.sides
        lines.append(f"Only {'AB'[side]} comes here: {_decided(result, node.tried[side])}")
    return "\n".join(lines)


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


# Two trees


def _apart(results: Sequence[Result], names: Sequence[str], reason: str, size: Size) -> Picture:
    title = _children_tried(*results)
    sentence = f"{_introduced(names)} {reason}"
    if not (trees := _small_trees(results)):
        icicles = [icicle.Icicle(each, opens=False) for each in results]
        keys = {each.label: each for drawn in icicles for each in drawn.legend_keys()}
        if "node" in keys and "computing c[i]" in keys:  # they have one color
            del keys["computing c[i]"]
        picture = new_picture(title, sentence, size, keys=list(keys.values()), remark=remark(*results))
        icicle.draw_on_one_scale(picture, icicles, "AB")
        return picture
    difference = _first_difference(results, trees)
    sentence += " The rings mark the first difference." if any(difference) else " The trees are the same."
    picture = new_picture(title, sentence, size, keys=tree_keys(trees[0] + trees[1]), body=380, remark=remark(*results))
    picture.boxes = layout.rows(picture.boxes[0], 2)
    for letter, box, result, marks, focus in zip("AB", picture.boxes, results, trees, difference, strict=True):
        picture.sheet.text(box.left, box.top - 12, letter, ha="left", weight="bold")
        first_region = len(picture.regions)
        draw_tree(picture, box._replace(left=box.left + 14), marks, partial(meaning, result), focus=focus)
        vertex_names.twin_by_label(picture.regions, first_region, result.plan)
    return picture


def _small_trees(results: Sequence[Result]) -> list[list[TreeMark]]:
    """Empty unless both are whole, and fit."""
    for each in results:
        if each.children > 4 * _MOST_LEAVES or tree_of(each).cut or tree_of(each).window is not None:
            return []
    trees = list(map(grow, results))
    return trees if all(tree_width(marks) <= _MOST_LEAVES for marks in trees) else []


def _first_difference(results: Sequence[Result], trees: list[list[TreeMark]]) -> Sequence[TreeMark | None]:
    """By the graph's own labels, which mean the same in two orders."""

    def decision(result: Result, mark: TreeMark | None) -> object:
        return mark and (mark.shape, mark.depth, mark.vertex and result.plan.order[mark.vertex - 1])

    pairs = zip_longest(*([mark for mark in marks if mark.depth] for marks in trees))
    return next(
        (pair for pair in pairs if decision(results[0], pair[0]) != decision(results[1], pair[1])), (None, None)
    )


# No tree


def _counts(results: Sequence[Result], names: Sequence[str], size: Size) -> Picture:
    title = _children_tried(*results)
    sentence = f"{_introduced(names)} A child becomes a node unless its bound prunes it."
    picture = new_picture(title, sentence, size, split=0.5, remark=remark(*results))
    counters = (
        {"children": "children tried", "nodes": "nodes"},
        {"bound_pruned": "prunes by the bound", "c_pruned": "prunes by c[ ]"},
    )
    for box, counted in zip(picture.boxes, counters, strict=True):
        totals = [
            (side, name, tree_of(results[side]).total(counter)) for counter, name in counted.items() for side in (0, 1)
        ]
        draw_bars(
            picture, box, {f"{'AB'[side]}: {total:,} {name}": [(total, _COLORS[side,])] for side, name, total in totals}
        )
    return picture


def _answers(results: Sequence[Result], names: Sequence[str], size: Size) -> Picture:
    weights = [words.number(each.weight) for each in results]
    times = [words.duration(each.seconds) for each in results]
    title = f"A finds the weight {weights[0]} in {times[0]}, and B {weights[1]} in {times[1]}"
    sentence = " ".join(f"{'AB'[side]}: {names[side]}; {_standing(results[side])}." for side in (0, 1))
    picture = new_picture(title, f"{sentence} Your own solver has no search tree.", size, split=0.5, body=180)
    draw_bars(
        picture,
        picture.boxes[0],
        {f"{'AB'[k]}: weight {weights[k]}": [(results[k].weight, _COLORS[k,])] for k in (0, 1)},
    )
    draw_bars(
        picture, picture.boxes[1], {f"{'AB'[k]}: {times[k]}": [(results[k].seconds, _COLORS[k,])] for k in (0, 1)}
    )
    return picture


def _standing(result: Result) -> str:
    if result.optimal:
        return f"optimal {result.condition}".strip()
    return "verified, but not proved optimal" if result.stopped == "finished" else "stopped"
