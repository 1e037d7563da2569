"""A search by depth and over time."""

import numpy as np

from wclique.search.result import Result
from wclique.search.trace import Trace
from wclique.views.families import presenter_of
from wclique.views.toolkit import layout, legends, palette, words
from wclique.views.toolkit.bars import bars
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.remarks import PROBLEM_NAMES, remark
from wclique.views.toolkit.traces import tree_of


def search_profile(result: Result) -> Picture:
    """Nodes and prunes per depth, and nodes and the best weight against time, from the exact counters."""
    trace = tree_of(result)
    presenter = presenter_of(result)
    nodes = trace.per_depth("nodes")
    title = (
        f"{words.counted(result.search_nodes, 'node')}{words.so_far(result)}: the tree is widest at depth "
        f"{nodes.argmax()}, and the best {PROBLEM_NAMES[result.problem]} has {len(result.vertices)} vertices"
    )
    if result.problem == "cover":
        title += f" and leaves out {len(presenter.found())}"
    picture = layout.new_picture(title, f"Nodes per depth: {', '.join(map(str, nodes[:30]))}.", remark=remark(result))
    keys = _draw_depths(picture, trace, presenter.bound_name)
    _draw_history(picture, trace)
    legends.legend(picture, keys)
    return picture


def _draw_depths(picture: Picture, trace: Trace, bound_name: str) -> list[legends.Key]:
    nodes = trace.per_depth("nodes")
    axes = layout.chart(picture, (68, 48, 400, 232), "depth: vertices in the clique", "count", "Per depth", log=True)
    depths = np.arange(len(nodes))
    bars(axes, depths, nodes, 0.8, color=palette.SKY, bottom=0.5)
    keys = [legends.key("nodes", "s", palette.SKY)]
    highest = nodes.max()
    for label, counter, marker, color in (
        (f"pruned by the {bound_name}", "bound_pruned", "X", palette.RED),
        ("pruned by c[ ]", "c_pruned", "D", palette.PURPLE),
    ):
        counts = trace.per_depth(counter)
        if counts.any():
            axes.plot(depths[counts > 0], counts[counts > 0], marker, color=color, ms=7 if len(nodes) < 40 else 4)
            keys.append(legends.key(label, marker, color))
            highest = max(highest, counts.max())
    axes.set(xlim=(-0.6, len(nodes) - 0.4), ylim=(0.5, max(12, 2 * highest)))
    return keys


def _draw_history(picture: Picture, trace: Trace) -> None:
    seconds, visited, best = trace.history
    unit, times = ("ms", seconds * 1000) if seconds[-1] < 1 else ("s", seconds)
    for left, y, values, color, drawstyle in (
        (545, "nodes", visited, palette.BLUE, "default"),
        (805, "best weight", best, palette.GREEN, "steps-post"),
    ):
        axes = layout.chart(picture, (left, 48, 165, 232), f"time ({unit})", y, f"{y.capitalize()} over time")
        axes.plot(times, values, color=color, lw=2, drawstyle=drawstyle)
        axes.locator_params("x", nbins=3)
        axes.set(xlim=(0, times[-1] or 1), ylim=(0, 1.08 * values[-1] or 1))
