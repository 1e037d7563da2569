"""A node's candidates as an acyclic graph, with its longest path."""

import numpy as np
from matplotlib.patches import FancyArrowPatch

from wclique._base.arrays import Array
from wclique.search.plan import Plan
from wclique.views.toolkit import layout, lettering, looks, palette, regions, vertex_names, words
from wclique.views.toolkit.picture import Picture

MAX_ARCS = 14  # candidates whose acyclic graph is drawn


def acyclic_graph(picture: Picture, plan: Plan, indices: list[int], values: Array, weights: Array, name: str) -> None:
    """`values` are the longest paths that end at each candidate, and `name` says what its `weights` are."""
    axes = layout.canvas(picture, (10, 25, 500, 280))
    count = len(indices)
    earlier = [[a for a in range(b) if indices[a] in plan.neighbors(indices[b])] for b in range(count)]
    longest = _longest_path(earlier, values)
    numbers = [f"{words.short(weight)}\n{words.short(value)}" for weight, value in zip(weights, values, strict=True)]
    pitch = axes.bbox.width / (count + count / 7 + 0.1)
    size = min(looks.TEXT, round(looks.TEXT * (pitch - 4) / max(map(lettering.width_of, numbers)), 1))
    for b in range(count):
        for a in earlier[b]:
            axes.add_artist(_arc(a, b, on_path=(a, b) in longest))
        axes.text(b, 0, vertex_names.tag(plan, indices[b]), ha="center", va="center", size=looks.SMALL, zorder=4)
        axes.text(b, -0.13, numbers[b], ha="center", va="top", size=size)
        path = f"the longest path that ends here: {words.number(values[b].item())}"
        picture.parts.regions.append(regions.circle(axes, b, 0, 16, **vertex_names.meaning(plan, indices[b], path)))
    axes.plot(range(count), np.zeros(count), "o", ms=22, mfc=palette.SKY, mec=palette.INK, zorder=3)
    axes.text(-0.5, -0.13, f"{name}\npath", ha="right", va="top", size=size)
    axes.set(xlim=(-0.6 - count / 7, count - 0.5), ylim=(-0.4, 1.1))


def _longest_path(earlier: list[list[int]], values: Array) -> set[tuple[int, int]]:
    """Its arcs, followed back from the last candidate."""
    arcs = set()
    head = len(earlier) - 1
    while earlier[head]:
        tail = max(earlier[head], key=lambda a: values[a])
        arcs.add((tail, head))
        head = tail
    return arcs


def _arc(tail: int, head: int, on_path: bool) -> FancyArrowPatch:
    shape: looks.Look = {"connectionstyle": "arc3,rad=-0.75", "arrowstyle": "-|>", "mutation_scale": 13}
    arrow = FancyArrowPatch((tail, 0), (head, 0), shrinkA=11, shrinkB=11, **shape)
    if on_path:
        arrow.set(color=palette.RED, linewidth=3, zorder=2)
    else:
        arrow.set(color="#A0A0A0", linewidth=1)
    looks.finish_shape(arrow)
    return arrow
