"""Two searches, one above the other: node by node if both fit, and otherwise as icicles on one scale."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import zip_longest

from wclique.search.result import Result
from wclique.views.search.comparison.counts import write_counts
from wclique.views.toolkit import layout, legends, lettering, words
from wclique.views.toolkit.icicle import BEST_KEY, Icicle
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.regions import Region, vertex_key
from wclique.views.toolkit.remarks import remark
from wclique.views.toolkit.traces import tree_of
from wclique.views.toolkit.tree_drawing import circle_key, draw_tree, tree_keys, with_labels
from wclique.views.toolkit.tree_geometry import TreeMark, grow, tree_width
from wclique.views.toolkit.tree_texts import meaning

_HEIGHT = 450
_WIDTH = 744
_MOST_LEAVES = 31  # any more, and `draw_tree` would show a page of them
_TOPS = (376, 194)  # of the two rows


def apart(results: Sequence[Result], names: Sequence[str], reason: str) -> Picture:
    first, second = results
    trees = _small_trees(results)
    difference = _first_difference(trees) if trees else None
    title = f"A tries {first.children:,} children{words.so_far(first)} and B {second.children:,}{words.so_far(second)}"
    if trees and not difference:
        title += "; the trees are the same"
    picture = layout.new_picture(title, f"A is {names[0]}; B is {names[1]}.", height=_HEIGHT, remark=remark(*results))
    for letter, top, name in zip("AB", _TOPS, names, strict=True):
        lettering.write(picture, 12, top + 4, f"{letter}: {words.clipped(name, 70)}", weight="bold", room=_WIDTH)
    keys = _draw_trees(picture, results, trees, difference) if trees else _draw_icicles(picture, results)
    write_counts(picture, results, top=352)
    legends.legend(picture, keys)
    lettering.footnote(picture, reason)
    return picture


def _small_trees(results: Sequence[Result]) -> list[list[TreeMark]]:
    """In the graph's own labels, which mean the same in two orders. Empty unless both are whole, and fit."""
    for each in results:
        if each.children > 4 * _MOST_LEAVES or tree_of(each).cut or tree_of(each).window is not None:
            return []
    trees = [with_labels(grow(tree_of(each).events), each.plan) for each in results]
    return trees if all(tree_width(marks) <= _MOST_LEAVES for marks in trees) else []


def _draw_trees(
    picture: Picture,
    results: Sequence[Result],
    trees: list[list[TreeMark]],
    difference: tuple[TreeMark | None, ...] | None,
) -> list[legends.Key]:
    for row, (result, marks) in enumerate(zip(results, trees, strict=True)):
        axes = layout.canvas(picture, (8, _TOPS[row] - 160, _WIDTH, 160))
        focus = difference[row] if difference else None
        _add_regions(picture, result, draw_tree(axes, marks, focus=focus, describe=partial(meaning, result)))
    keys = tree_keys(trees[0] + trees[1])
    return [*keys, circle_key("first difference")] if difference else keys


def _draw_icicles(picture: Picture, results: Sequence[Result]) -> list[legends.Key]:
    icicles = [Icicle(each, opens=False) for each in results]
    right = max(icicle.nodes.stop for icicle in icicles)
    deepest = max(icicle.deepest for icicle in icicles)
    for row, icicle in enumerate(icicles):
        axes = layout.chart(picture, (52, _TOPS[row] - 128, 680, 126), "nodes, on one scale" if row else "", "depth")
        _add_regions(picture, icicle.result, icicle.draw(axes, right=right, deepest=deepest))
    keys = {key.label: key for icicle in icicles for key in icicle.legend_keys()}
    if "node" in keys and "computing c[i]" in keys:  # they have one color
        keys["node"] = keys.pop("computing c[i]")._replace(label="node")
    return [*keys.values(), BEST_KEY]


def _add_regions(picture: Picture, result: Result, regions: list[Region]) -> None:
    """In two orders vᵢ is two different vertices, so here a vertex's regions go by its label."""
    labels = {vertex_key(i): f"vertex {label!r}" for i, label in enumerate(result.plan.order, start=1)}
    picture.parts.regions += [replace(region, stands_for=labels.get(region.stands_for, "")) for region in regions]


def _first_difference(trees: list[list[TreeMark]]) -> tuple[TreeMark | None, ...] | None:
    def decision(mark: TreeMark | None) -> object:
        return mark and (mark.shape, mark.depth, mark.vertex)

    decisions = ([mark for mark in marks if mark.depth] for marks in trees)
    return next((pair for pair in zip_longest(*decisions) if decision(pair[0]) != decision(pair[1])), None)
