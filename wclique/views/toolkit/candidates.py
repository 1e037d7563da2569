"""A node's candidates by rank: as bars of their bounds, and as an acyclic graph with its longest path."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from wclique._base.arrays import Array
from wclique.search.plan import Plan
from wclique.views.toolkit import palette, vertex_names, words
from wclique.views.toolkit.axes import bars, chart, name_bars
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Box, Region, around

MAX_ARCS = 10  # candidates whose acyclic graph is drawn
_MOST_SPACED_BARS = 150
_NAMES = 64  # pixels, for those of the rows of numbers


def draw_ranks(
    picture: Picture, box: Box, plan: Plan, texts: dict[int, str], parts: Sequence[tuple[Any, Any]], line: float
) -> None:
    """A stack of `parts`, each heights and colors, for each candidate that has a text; and a line across them."""
    count = len(texts)
    axes = chart(picture, box, "candidates; the last is tried first", "bound", tick_room=44)
    top = np.zeros(count)
    for heights, colors in parts:
        bars(axes, np.arange(count), top + heights, 0.85 if count < _MOST_SPACED_BARS else 1, bottom=top, color=colors)
        top = top + heights
    axes.set(xlim=(-0.6, count - 0.4), ylim=(min(0, line - 0.02 * top.max()), 1.08 * max(top.max(), line) or 1))
    axes.plot(axes.get_xlim(), (line, line), color=palette.RED, linestyle="--", lw=1.5)
    name_bars(axes, [vertex_names.tag(plan, i) for i in texts])
    for place, (i, text) in enumerate(texts.items() if count < _MOST_SPACED_BARS else ()):
        bar = (place - 0.5, 0, place + 0.5, top[place])
        picture.regions.append(Region(bar, axes=axes, **vertex_names.meaning(plan, i, text)))


def draw_arcs(
    picture: Picture, box: Box, plan: Plan, indices: list[int], values: Array, weights: Array, name: str
) -> None:
    """`values` are the longest paths that end at each candidate, and `name` says what its `weights` are."""
    sheet = picture.sheet
    earlier = [[a for a in range(b) if indices[a] in plan.neighbors(i)] for b, i in enumerate(indices)]
    longest = _longest_path(earlier, values)
    pitch = min(70, (box.width - _NAMES) / len(indices))
    radius = min(17, pitch / 2 - 1)
    xs = box.left + _NAMES + pitch * (np.arange(len(indices)) + 0.5)
    y = box.bottom + 70
    angles = np.linspace(0, np.pi, 25)
    for a, b in sorted(((a, b) for b, tails in enumerate(earlier) for a in tails), key=longest.__contains__):
        half = (xs[b] - xs[a]) / 2
        arc = np.column_stack(
            (xs[a] + half * (1 + np.cos(angles)), y + (box.top - y) * half / (box.width / 2) * np.sin(angles))
        )
        sheet.line(arc.tolist(), *((palette.RED, 4) if (a, b) in longest else ("#999999", 1.2)))
    for x, i, value in zip(xs.tolist(), indices, values.tolist(), strict=True):
        sheet.mark((x, y), radius, palette.CIRCLE, palette.SKY)
        sheet.text(x, y, vertex_names.tag(plan, i), room=2 * radius)
        path = f"the longest path that ends here: {words.number(value)}"
        picture.regions.append(Region(around(x, y, radius), round=True, **vertex_names.meaning(plan, i, path)))
    for caption, numbers, height in ((name, weights, y - 32), ("path", values, y - 56)):
        sheet.text(box.left, height, caption, ha="left", color=palette.GRAY)
        for x, number in zip(xs.tolist(), numbers.tolist(), strict=True):
            sheet.text(x, height, words.brief(number), room=pitch - 3)


def _longest_path(earlier: list[list[int]], values: Array) -> set[tuple[int, int]]:
    """Its arcs, followed back from the last candidate."""
    arcs = set()
    head = len(earlier) - 1
    while earlier[head]:
        tail = max(earlier[head], key=lambda a: values[a])
        arcs.add((tail, head))
        head = tail
    return arcs
