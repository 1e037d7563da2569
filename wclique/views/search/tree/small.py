"""A small tree, with every node and every prune."""

from collections.abc import Sequence
from functools import partial
from itertools import chain, count
from typing import Any

from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.search.tree.titles import title_of
from wclique.views.toolkit import layout, legends, words
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.remarks import remark
from wclique.views.toolkit.traces import tree_of
from wclique.views.toolkit.tree_drawing import draw_tree, tree_keys, with_labels
from wclique.views.toolkit.tree_geometry import TreeMark, tree_width
from wclique.views.toolkit.tree_texts import meaning

_MOST_LABELED = 55  # leaves


def node_by_node(result: Result, marks: list[TreeMark], nodes: range | None, collapse: bool) -> Picture:
    """The marks are those of the trace's events, which cover `nodes`, or else the whole search."""
    trace = tree_of(result)
    numbers = _node_numbers(result, nodes)
    above = sum(number < nodes.start for number in numbers.values()) if nodes else 0
    labeled = tree_width(marks) < _MOST_LABELED
    title = title_of(result, nodes)
    if above:
        title += f"; the {words.counted(above, 'node')} on the way there {'is' if above == 1 else 'are'} shown too"
    elif labeled:
        title += ": count the circles and add the triangles' numbers" if collapse else ": count the circles"
    best = [words.number(event.weight) for event in trace.events if event.kind == "best"]
    picture = layout.new_picture(title, f"New best weights: {', '.join(best) or 'none'}.", remark=remark(result))
    legends.legend(picture, tree_keys(marks, presenter_of(result).bound_name, node="node, with the vertex it adds"))
    axes = layout.chart(picture, (52, 28, 940, 277), "the search runs from left to right", "vertices in the clique")
    axes.xaxis.set_label_coords(0.5, -0.03)  # there are no ticks to make room for
    axes.label_ticks("x", [])
    describe = partial(_describe, result, numbers, nodes or range(result.search_nodes), labeled)
    picture.parts.regions += draw_tree(axes, with_labels(marks, result.plan), describe=describe)
    return picture


def _node_numbers(result: Result, nodes: range | None) -> dict[int, int]:
    """By the place of the event that opens the node. The events of a part begin with the way to it."""
    trace = tree_of(result)
    first = nodes.start if nodes else 0
    on_the_way: Sequence[int] = []
    if trace.shape is not trace.whole_shape:
        on_the_way = trace.shape.path_to(first)["number"][:-1].tolist()
    places = [place for place, event in enumerate(trace.events) if event.kind in ("branch", "root")]
    return dict(zip(places, chain(on_the_way, count(first)), strict=False))


def _describe(result: Result, numbers: dict[int, int], nodes: range, labeled: bool, mark: TreeMark) -> dict[str, Any]:
    described = meaning(result, mark)
    number = numbers.get(mark.event if mark.parent else mark.event + 1)  # a root follows the start of its step
    if number is None or mark.shape == "step":
        return described
    subtree = range(number, number + mark.nodes)
    zooms = (mark.shape == "collapsed" or not labeled) and number in nodes and subtree != nodes
    return described | {"action": ("nodes", subtree.start, subtree.stop) if zooms else ("node", number)}
