"""A search of any size as an icicle: nodes from left to right in the order visited, and depth downwards.

A node is a box under its parent's, as wide as its subtree.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

from wclique._base.arrays import Array
from wclique.search.outline import MOST_DEPTHS
from wclique.search.replay import step_starts
from wclique.search.result import Result
from wclique.views.toolkit import layout, palette, vertex_names, words
from wclique.views.toolkit.axes import add_image, bars, chart, label_ticks, pixel
from wclique.views.toolkit.layout import Key, key
from wclique.views.toolkit.lettering import width_of
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Box, Region, around
from wclique.views.toolkit.traces import tree_of

_MOST_BOXES = 700  # in a search that is drawn without shading
_STRETCHES = 16  # a click beside the boxes opens one of so many equal parts
_MOST_POINTABLE = 400  # boxes
_MOST_LABELED = 60
_LEAST_OUTLINED = 3  # pixels of width
_LEAST_POINTABLE = 4
_TOP_ROW = 24  # pixels of height, for a label
_LEAST_LABELED_ROW = 17
_FAINTEST = 0.18  # the opacity of a depth that a single node of a stretch reaches


class Shade(NamedTuple):
    step: str  # the color of a step's box, under white text
    node: str


COMPUTING_C = Shade(palette.BLUE, "#8CC8EE")
FINAL = Shade("#A35F00", "#F5C063")
DROPPED = Shade("#99457A", "#E0A3C6")
BEST_KEY = key("new best", "*", palette.YELLOW, mec=palette.INK, markersize=10)


def icicle_chart(picture: Picture, box: Box, nodes: range, deepest: int, x: str, y: str = "depth") -> Axes:
    """Its top row is high enough for a label, however deep the search is."""
    axes = chart(picture, box, x, y, tick_room=width_of(str(deepest)))
    row = max(1, axes.bbox.height - _TOP_ROW) / (deepest + 0.5)
    axes.set(xlim=(nodes.start, max(nodes.stop, nodes.start + 1)), ylim=(deepest + 1, 0.5 - max(1, _TOP_ROW / row)))
    depths = range(deepest, 0, -max(1, ceil(30 / row)))
    label_ticks(axes.yaxis, depths, list(map(str, depths)), crowded=True)
    if nodes.start:  # in a narrow part, the short forms of the numbers would all be the same
        ticks = np.linspace(nodes.start, nodes.stop, 9).astype(int)[1:-1:2].tolist()
        label_ticks(axes.xaxis, ticks, [f"{tick:,}" for tick in ticks])
    return axes


def pixels_per_node(axes: Axes) -> float:
    left, right = axes.get_xlim()
    return float(axes.bbox.width / (right - left))


def draw_boxes(axes: Axes, starts: Array, sizes: Array, depths: Array, colors: Any, **look: Any) -> None:
    """A box that is too narrow for a rim has none, or the rim would hide it."""
    rims = np.where(sizes * pixels_per_node(axes) >= _LEAST_OUTLINED, 0.5, 0)
    tops = np.where(depths > 0, depths - 0.5, axes.get_ylim()[1])
    settings = {"edgecolors": "white", "linewidths": rims, "zorder": 1.5} | look
    bars(axes, starts + sizes / 2, depths + 0.5, sizes, color=colors, bottom=tops, **settings)


def widest(axes: Axes, sizes: Array, most: int = _MOST_LABELED) -> list[int]:
    """The places of the widest boxes, in the order visited."""
    places = np.argsort(-sizes, kind="stable")[:most]
    return sorted(places[sizes[places] * pixels_per_node(axes) >= _LEAST_POINTABLE].tolist())


def label_box(
    picture: Picture, axes: Axes, start: float, size: float, depth: int, texts: Sequence[str], color: str
) -> None:
    """With the first of the texts that fits, if any does."""
    left, top = pixel(axes, start, depth - 0.5 if depth else axes.get_ylim()[1])
    right, bottom = pixel(axes, start + size, depth + 0.5)
    if top - bottom >= _LEAST_LABELED_ROW:
        text = next((text for text in texts if width_of(text) <= right - left - 4), "")
        picture.sheet.text((left + right) / 2, (top + bottom) / 2, text, color=color)


class Step(NamedTuple):
    nodes: range
    i: int | None  # whose c[i] it computes; None for a search of the whole graph
    shade: Shade


@dataclass
class Icicle:
    """`until` hides the nodes from that number on. Steps after `dropped_after` are marked as those that α drops."""

    result: Result
    until: int | None = None
    dropped_after: int | None = None
    opens: bool = True  # whether a click zooms

    def __post_init__(self) -> None:
        self._trace = tree_of(self.result)
        self._shape = self._trace.shape
        self._value = self._trace.plan.scale.value
        self.nodes = self._shape.nodes[: None if self.until is None else self.until - self._shape.nodes.start]
        self._draws_every_box = len(self._shape.nodes) <= _MOST_BOXES
        self.steps = self._steps_in_view()
        self.bests = self._shape.bests[self._shape.bests["number"] < self.nodes.stop]
        self.deepest = max(self._shape.columns.shape[1] - 1, int(self._shape.visits["depth"].max(initial=1)))

    def _steps_in_view(self) -> list[Step]:
        ends = [*self._trace.step_ends.tolist(), None]
        steps = []
        for i, (start, stop) in zip(ends, pairwise(step_starts(self._trace).tolist()), strict=False):
            if start < stop and start < self.nodes.stop and stop > self.nodes.start:
                steps.append(Step(range(start, stop), i, self._shade_of(i)))
        return steps

    def _shade_of(self, i: int | None) -> Shade:
        if i is None:
            return FINAL if self._has_final_search else COMPUTING_C
        return DROPPED if self.dropped_after is not None and i > self.dropped_after else COMPUTING_C

    @property
    def _has_final_search(self) -> bool:
        """At α = 0 no step comes before it."""
        return len(self._trace.step_ends) > 0 or "alpha" in self.result.plan.options

    def legend_keys(self) -> list[Key]:
        labels = {COMPUTING_C: "computing c[i]", DROPPED: "steps that α drops", FINAL: "final search"}
        if not self._has_final_search:
            labels[COMPUTING_C] = "node"
        shades = {step.shade for step in self.steps}
        return [key(label, "s", shade.node) for shade, label in labels.items() if shade in shades]

    def draw(self, picture: Picture, axes: Axes) -> None:
        if not self.nodes:
            return
        if not self._draws_every_box:
            self._draw_narrow_nodes(axes)
        picture.regions += self._stretches(axes)
        self._draw_steps(picture, axes)
        self._draw_wide_nodes(picture, axes)
        self._draw_bests(picture, axes)

    def _colors_at(self, numbers: Array) -> Array:
        places = np.searchsorted([step.nodes.start for step in self.steps], numbers, side="right") - 1
        return np.array([to_rgb(step.shade.node) for step in self.steps])[places.clip(min=0)]

    def _draw_narrow_nodes(self, axes: Axes) -> None:
        """A stretch is as dark at a depth as the boxes of that depth would make it, if all were drawn."""
        per_column = self._shape.per_column
        columns = self._shape.columns[: -(-len(self.nodes) // per_column)]
        at_or_below = columns[:, ::-1].cumsum(axis=1)[:, ::-1]
        covered = (at_or_below / at_or_below[:, :1]).T
        pixels = np.empty((*covered.shape, 4))
        pixels[..., :3] = self._colors_at(self.nodes.start + per_column * np.arange(len(columns)))
        pixels[..., 3] = np.where(covered > 0, _FAINTEST + (1 - _FAINTEST) * covered, 0)
        extent = (self.nodes.start, self.nodes.start + per_column * len(columns), len(covered) - 0.5, -0.5)
        add_image(axes, pixels, extent)

    def _in_view(self, starts: Array, sizes: Array) -> tuple[Array, Array]:
        left = starts.clip(min=self.nodes.start)
        return left, (starts + sizes).clip(max=self.nodes.stop) - left

    def _zoom(self, nodes: range) -> tuple[Any, ...]:
        return ("nodes", nodes.start, nodes.stop) if self.opens and nodes and nodes != self.nodes else ()

    def _stretches(self, axes: Axes) -> list[Region]:
        edges = np.unique(self.nodes.start + np.arange(_STRETCHES + 1) * len(self.nodes) // _STRETCHES).tolist()
        bottom = axes.get_ylim()[0]
        return [
            Region(
                (start, 0, stop, bottom), words.node_span(start, stop), action=self._zoom(range(start, stop)), axes=axes
            )
            for start, stop in pairwise(edges if self.opens else [])
        ]

    def _draw_steps(self, picture: Picture, axes: Axes) -> None:
        whole = np.array([(step.nodes.start, len(step.nodes)) for step in self.steps])
        starts, sizes = self._in_view(*whole.T)
        draw_boxes(axes, starts, sizes, np.zeros(len(sizes)), [step.shade.step for step in self.steps])
        for place in widest(axes, sizes, _MOST_POINTABLE):
            step = self.steps[place]
            names = self._step_names(step)
            label_box(picture, axes, starts[place], sizes[place], 0, names, "white")
            text = f"{words.sentence_case(names[0])}: {words.counted(len(step.nodes), 'node')}"
            box = (starts[place], axes.get_ylim()[1], starts[place] + sizes[place], 0.5)
            picture.regions.append(Region(box, text, f"step {step.i}", action=self._zoom(step.nodes), axes=axes))

    def _step_names(self, step: Step) -> list[str]:
        """From the longest to the shortest."""
        if step.i is None:
            return ["final search", "final"] if self._has_final_search else ["the whole graph"]
        if step.i > len(self._trace.c):
            return [f"computing c[{step.i}]", f"c[{step.i}]"]
        entry = f"c[{step.i}] = {words.number(self._value(self._trace.c[step.i - 1]))}"
        return [f"computing {entry}", entry, f"c[{step.i}]"]

    def _draw_wide_nodes(self, picture: Picture, axes: Axes) -> None:
        visits = self._shape.visits[self._shape.visits["depth"] > 0]
        starts, sizes = self._in_view(visits["number"], visits["size"])
        wide = sizes * pixels_per_node(axes) >= _LEAST_OUTLINED
        wide |= visits["depth"] >= MOST_DEPTHS  # the columns do not tell these depths apart
        wide = (wide | self._draws_every_box) & (sizes > 0)
        visits = visits[wide]
        starts = starts[wide]
        sizes = sizes[wide]
        draw_boxes(axes, starts, sizes, visits["depth"], self._colors_at(starts))
        for place in widest(axes, sizes):
            name = vertex_names.name(self.result.plan, int(visits["vertex"][place]) + 1)
            label_box(picture, axes, starts[place], sizes[place], visits["depth"][place], [name], palette.INK)
        for place in widest(axes, sizes, _MOST_POINTABLE):
            picture.regions.append(self._node_region(axes, visits[place], starts[place], sizes[place]))

    def _node_region(self, axes: Axes, visit: Any, start: int, size: int) -> Region:
        number, _, depth, v, weight, bound, best = visit.tolist()
        count = words.counted(int(size), "node")
        if number < self.nodes.start or (number in self._shape.open_numbers and not self._ends_the_search()):
            count += " in view"
        lines = [
            f"Node {number:,} adds {words.vertex_with_index(self.result.plan, v + 1)}, at depth {depth}",
            words.weighed(self._value(weight), self._value(bound), self._value(best), "branches"),
            f"Its subtree has {count}",
        ]
        box = (start, depth - 0.5, start + size, depth + 0.5)
        action = self._zoom(range(int(start), int(start + size)))
        return Region(box, "\n".join(lines), words.vertex_key(v + 1), action=action, axes=axes)

    def _ends_the_search(self) -> bool:
        return self.result.stopped == "finished" and self.nodes.stop == self.result.search_nodes

    def _draw_bests(self, picture: Picture, axes: Axes) -> None:
        """The last one gets its weight. Where stars would pile up, the earlier ones are dots."""
        bests = self.bests[-_MOST_POINTABLE:]
        points = axes.transData.transform(np.column_stack((bests["number"] + 0.5, bests["depth"] + 0.7))).tolist()
        following = [x for x, _ in points[1:]] + [np.inf]
        for (x, y), later, (number, _, weight) in zip(points, following, bests.tolist(), strict=False):
            has_room = later - x > 14 and (x > axes.bbox.x0 + 6 or later == np.inf)
            radius, shape = (9, palette.STAR) if has_room else (2.5, palette.CIRCLE)
            picture.sheet.mark((x, y), radius, shape, palette.YELLOW)
            text = f"A new best at node {number:,}: weight {words.number(self._value(weight))}"
            action = ("node", number) if self.opens and number >= 0 else ()
            picture.regions.append(Region(around(x, y, 8), text, action=action, round=True))
        for x, y in points[-1:]:
            text = f"best {words.brief(self._value(bests['weight'][-1]))}"
            on_the_left = x + width_of(text) + 20 > axes.bbox.x1
            x, side = (x - 12, "right") if on_the_left else (x + 12, "left")
            picture.sheet.text(x, max(y, axes.bbox.y0 + 10), text, ha=side, backing="white")


def draw_on_one_scale(picture: Picture, icicles: Sequence[Icicle], names: Sequence[str]) -> None:
    """One above the other. Their names take the place of the word depth."""
    nodes = range(max(icicle.nodes.stop for icicle in icicles))
    deepest = max(icicle.deepest for icicle in icicles)
    (whole,) = picture.boxes
    picture.boxes = layout.rows(whole._replace(bottom=whole.bottom + 20), len(icicles))
    for box, icicle, name in zip(picture.boxes, icicles, names, strict=True):
        first = len(picture.regions)
        icicle.draw(picture, icicle_chart(picture, box, nodes, deepest, "", name))
        vertex_names.twin_by_label(picture.regions, first, icicle.result.plan)
    picture.sheet.text(whole.middle[0], whole.bottom + 14, "nodes, in the order visited")
