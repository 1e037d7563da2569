"""The bound at one node, for the methods that compute it anew at each."""

import numpy as np
from matplotlib.patches import FancyArrowPatch

from wclique.parameters import whole
from wclique.solver.plan import Plan
from wclique.solver.result import Result
from wclique.solver.trace import Event
from wclique.views import style
from wclique.views.bars import bars
from wclique.views.drawing import MAX_DRAWN, MAX_LABELED, draw_graph
from wclique.views.style import Picture, named, number

MAX_ARCS = 14  # candidates whose acyclic graph is drawn


def node_bound(result: Result, node: int = 0, *, note: str = "") -> Picture:
    """The coloring or the longest paths at one node, counting from the root as 0, and what they prune.

    A number past the trace's last node shows that one. `note` is a line to add under the title.
    """
    plan, events = result.plan, style.trace_of(result).events
    nodes = [place for place, event in enumerate(events) if event.kind in ("root", "branch") and event._ranks]
    if not nodes:
        return style.message("No node to show", note or "The trace has no node that ranks its candidates.")
    place = nodes[min(whole("node", node), len(nodes) - 1)]
    event = events[place]
    found = [later.weight for later in events[place + 1 : place + 2] if later.kind == "best"]
    gap, name = max(found, default=event.best) - event.weight, getattr(plan, "bound", "")
    indices, values = [i for i, _ in event._ranks], np.array([value for _, value in event._ranks], float)
    title = (
        f"At {style.vertex_set(event.clique, 4) if event.clique else 'the root'}: {len(indices)} candidates, {name} "
        f"{number(event.bound)}; {int((values > gap).sum())} can beat the best"
    )
    picture = style.new_picture(title, note)
    style.write(picture, 12, 4, note, size=style.SMALL, color=style.GRAY, va="bottom")
    colors = node_colors(plan, event)
    drawn = len(indices) <= MAX_DRAWN
    left = 70
    if name == "longest path" and len(indices) <= MAX_ARCS:
        acyclic_graph(picture, plan, indices, values, plan.weights[np.array(indices) - 1], "weight")
        left = 590
    elif drawn:
        among = plan.graph._reordered(plan._vertices[np.array(indices) - 1])
        names = [named("v", i) if len(indices) <= MAX_LABELED else str(i) for i in indices]
        draw_graph(style.canvas(picture, (0, 22, 340, 285)), among, names, [colors[i] for i in indices])
        left = 410
    axes = style.chart(
        picture, (left, 68, 985 - left, 230), "candidates by rank; branching starts on the right", "bound so far"
    )
    places = np.arange(1, len(indices) + 1)
    bars(axes, places, values, 0.85 if len(indices) < 150 else 1, color=[colors[i] for i in indices])
    axes.axhline(gap, color=style.RED, linestyle="--", lw=2)
    axes.set(xlim=(0.4, len(indices) + 0.6), ylim=(min(0, gap - 0.03 * values.max()), 1.08 * max(values.max(), gap)))
    if len(indices) * 27 <= 985 - left:
        axes.label_ticks("x", places, [named("v", i) for i in indices])
    keys = [
        style.key("color class" if name == "colors" else "bound on this candidate and those before it", "s", style.SKY),
        style.key(f"best − clique = {number(gap)}: no branch at or below", "", style.RED, linestyle="--"),
    ]
    style.legend(picture, keys + [style.key("longest path", "", style.RED, linestyle="-", lw=3)] * (left == 590))
    return picture


def instead_of(what: str, result: Result) -> Picture:
    """Stands in for a view that only the fixed-order methods have."""
    return node_bound(result, note=why_no(what, result))


def why_no(what: str, result: Result) -> str:
    return f"No {what}: {result.method} orders the candidates anew at every node, so nothing is computed ahead."


def node_colors(plan: Plan, event: Event) -> dict[int, str]:
    """By index i. Only a plain coloring has one class for each candidate."""
    if getattr(plan, "bound", "") != "colors":
        return {i: style.SKY for i, _ in event._ranks}
    levels = {value: level for level, value in enumerate(dict.fromkeys(value for _, value in event._ranks))}
    return {i: style.CLASS_COLORS[levels[value] % len(style.CLASS_COLORS)] for i, value in event._ranks}


def acyclic_graph(
    picture: Picture, plan: Plan, indices: list[int], values: np.ndarray, weights: np.ndarray, name: str
) -> None:
    axes = style.canvas(picture, (10, 25, 500, 280))
    count = len(indices)
    earlier = [[a for a in range(b) if indices[a] in plan._adjacent(indices[b])] for b in range(count)]
    path = [count - 1]
    while earlier[path[-1]]:
        path.append(max(earlier[path[-1]], key=lambda a: values[a]))
    for b in range(count):
        for a in earlier[b]:
            longest = b in path[:-1] and path[path.index(b) + 1] == a
            look = {"color": style.RED, "lw": 3, "zorder": 2} if longest else {"color": "#A0A0A0", "lw": 1}
            arrow = FancyArrowPatch(
                (a, 0),
                (b, 0),
                connectionstyle="arc3,rad=-0.75",
                arrowstyle="-|>",
                mutation_scale=13,
                shrinkA=11,
                shrinkB=11,
            )
            arrow.set(**look)
            axes.add_artist(arrow)
        axes.text(b, 0, named("v", indices[b]), ha="center", va="center", size=style.SMALL, zorder=4)
        axes.text(
            b, -0.13, f"{style.short(weights[b])}\n{style.short(values[b])}", ha="center", va="top", size=style.TEXT
        )
    axes.plot(range(count), np.zeros(count), "o", ms=22, mfc=style.SKY, mec=style.INK, zorder=3)
    axes.text(-0.5, -0.13, f"{name}\npath", ha="right", va="top", size=style.TEXT)
    axes.set(xlim=(-0.6 - count / 7, count - 0.5), ylim=(-0.4, 1.1))
