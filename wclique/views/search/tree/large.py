"""A large tree, as an icicle."""

import numpy as np

from wclique.search.result import Result
from wclique.views.search.tree.titles import title_of
from wclique.views.toolkit import layout, legends, lettering, words
from wclique.views.toolkit.axes import PictureAxes
from wclique.views.toolkit.icicle import BEST_KEY, Icicle
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.remarks import remark
from wclique.views.toolkit.traces import tree_of

HEIGHT = 430
_HOW_TO_READ = (
    "A box is a node: it adds one vertex to the clique above it, and is as wide as all the nodes in its subtree."
)


def icicle_picture(result: Result, until: int | None = None) -> Picture:
    """Of the trace's shape. `until` shows it as it was after so many nodes, on the scale of the whole."""
    nodes = tree_of(result).shape.nodes
    icicle = Icicle(result, until)
    title = _title(result, icicle) if len(icicle.nodes) == len(nodes) else _title_so_far(result, icicle)
    details = f"An icicle, {icicle.deepest} vertices deep, with {words.counted(len(icicle.bests), 'new best')}."
    picture = layout.new_picture(title, details, height=HEIGHT, remark=remark(result))
    axes = layout.chart(picture, (68, 70, 905, 296), "nodes, in the order visited", "vertices in the clique")
    picture.parts.regions += icicle.draw(axes, right=nodes.stop)
    _number_the_nodes(axes, nodes)
    keys = icicle.legend_keys()
    if tree_of(result).shape.per_column > 1:
        keys.append(legends.key("paler: fewer nodes go this deep", "s", "#EEEEEE"))
    if len(icicle.bests):
        keys.append(BEST_KEY)
    legends.legend(picture, keys)
    lettering.footnote(picture, _HOW_TO_READ)
    return picture


def _number_the_nodes(axes: PictureAxes, nodes: range) -> None:
    """In full, since in a narrow part all short forms would be the same."""
    ticks = [int(tick) for tick in np.asarray(axes.get_xticks()) if nodes.start <= tick <= nodes.stop]
    room = (nodes.stop - ticks[-1]) / len(nodes) * axes.bbox.width + 20 if ticks else 0
    if ticks and lettering.width_of(f"{ticks[-1]:,}") / 2 > room:
        ticks.pop()
    axes.label_ticks("x", ticks, [f"{tick:,}" for tick in ticks])


def _title(result: Result, icicle: Icicle) -> str:
    title = title_of(result, icicle.nodes)
    if len(icicle.nodes) < result.search_nodes or result.stopped != "finished" or not len(icicle.bests):
        return title
    after_last = result.search_nodes - 1 - int(icicle.bests["number"][-1])
    if not after_last or result.condition:
        return title
    return f"{title}; the {words.share(after_last, result.search_nodes)} after the last star only prove it optimal"


def _title_so_far(result: Result, icicle: Icicle) -> str:
    title = f"After {words.counted(len(icicle.nodes), 'node')}"
    if len(icicle.bests):
        title += f" the best weight is {words.number(result.plan.scale.value(icicle.bests['weight'][-1]))}"
    return title
