"""The covers that RGE and BGE try."""

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection

from wclique._base.arrays import Array
from wclique.search.result import Result
from wclique.views.families.cover.parts import cover_remark, traced_plan
from wclique.views.toolkit import layout, legends, lettering, looks, palette, words
from wclique.views.toolkit.axes import PictureAxes
from wclique.views.toolkit.labels import ON_THE_SPOT, Labels
from wclique.views.toolkit.picture import Picture

_CHART_RIGHT = 975  # pixels
_MOST_LARGE_MARKERS = 70
_MOST_LABELS_ACROSS = 28


def attempts(result: Result) -> Picture:
    """Each cover that RGE or BGE began, and for BGE the tree of choices above them."""
    tried = traced_plan(result).attempts
    weights = np.array([each.weight for each in tried], float)
    pruned = np.array([each.pruned for each in tried])
    title = f"{words.counted(len(tried), 'attempt')}, {pruned.sum():,} pruned: "
    title += f"the cover goes from {tried[0].weight} to {min(each.weight for each in tried)}"
    picture = layout.new_picture(title, remark=cover_remark(result))
    branching = bool(tried[0].choices)
    tick_room = max(35, lettering.width_of(_in_full(weights.max()), looks.SMALL) + 8)
    left = 40 + tick_room
    width = _CHART_RIGHT - left
    height, x_label = (110, "leaf") if branching else (250, "rotation")
    axes = layout.chart(picture, (left, 48, width, height), x_label, "cover weight")
    axes.yaxis.set_label_coords(-(tick_room + 20) / width, 0.5)
    _draw_weights(axes, weights, pruned)
    if branching:
        _choices(picture, left, [each.choices for each in tried])
    legends.legend(picture, _keys(branching))
    return picture


def _draw_weights(axes: PictureAxes, weights: Array, pruned: Array) -> None:
    places = np.arange(len(weights))
    size = 9 if len(weights) < _MOST_LARGE_MARKERS else 5
    axes.step(places, np.minimum.accumulate(weights), where="post", color=palette.BLUE)
    axes.plot(places[pruned], weights[pruned], "X", color=palette.RED, ms=size)
    axes.plot(places[~pruned], weights[~pruned], "o", color=palette.YELLOW, mec=palette.INK, ms=10)
    axes.set_xlim(-0.7, len(weights) - 0.3)
    axes.margins(y=0.15)
    axes.yaxis.set_major_formatter(lambda value, _: _in_full(value))


def _keys(branching: bool) -> list[legends.Key]:
    keys = [
        legends.key("new best", "o", palette.YELLOW, mec=palette.INK),
        legends.key("pruned, at this lower bound", "X", palette.RED),
    ]
    if branching:
        keys.append(legends.key("eliminate it", "", palette.INK, linestyle="-"))
        keys.append(legends.key("move it to the end", "", palette.GRAY, linestyle=":"))
    return keys


def _in_full(weight: float) -> str:
    """Attempts differ only in their last digits."""
    return f"{weight:,.6g}" if abs(weight) < 1e5 else f"{weight:,.0f}"


def _choices(picture: Picture, left: float, paths: list[tuple[Any, ...]]) -> None:
    below: dict[tuple[Any, ...], list[int]] = {}
    for leaf, path in enumerate(paths):
        for depth in range(len(path) + 1):
            below.setdefault(path[:depth], []).append(leaf)
    axes = layout.canvas(picture, (left, 165, _CHART_RIGHT - left, 138))
    width, height = axes.bbox.size
    axes.set(xlim=(0, width), ylim=(0, height))
    column = width / (len(paths) + 0.4)  # each leaf stands above its attempt in the chart
    row = height / (max(map(len, paths)) + 0.5)
    place = {
        path: (((leaves[0] + leaves[-1]) / 2 + 0.7) * column, height - (len(path) + 0.5) * row)
        for path, leaves in below.items()
    }
    for eliminated, color, linestyle in ((True, palette.INK, "-"), (False, palette.GRAY, ":")):
        links = [(place[path[:-1]], place[path]) for path in place if path and path[-1][1] == eliminated]
        axes.add_collection(LineCollection(links, colors=color, linewidths=1, linestyles=[looks.dashes(linestyle, 1)]))
    labels = Labels(axes)
    box = looks.BACKING | {"boxstyle": "round,pad=0.15", "facecolor": palette.LIGHT_BLUE}
    for path in sorted(place, key=len):  # where room is short, the first choices get it
        if path and path[-1][1] and len(below[path[:-1]]) * _MOST_LABELS_ACROSS > len(paths):
            labels.put(words.clipped(path[-1][0], 5), place[path[:-1]], [ON_THE_SPOT], size=looks.SMALL, bbox=box)
