"""A search of any size as an icicle: nodes from left to right in the order visited, and depth downwards."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.image import AxesImage

from wclique._base.arrays import Array
from wclique.search.outline import MOST_DEPTHS
from wclique.search.replay import step_starts
from wclique.search.result import Result
from wclique.views.toolkit import boxes, legends, lettering, looks, palette, vertex_names, words
from wclique.views.toolkit.axes import PictureAxes
from wclique.views.toolkit.many_texts import CenteredTexts
from wclique.views.toolkit.regions import Region, circle, vertex_key
from wclique.views.toolkit.traces import tree_of

_MOST_BOXES = 700  # in a search that is drawn without shading
_STRETCHES = 16  # a click beside the boxes opens one of so many equal parts
_MOST_POINTABLE = 400  # boxes
_LEAST_POINTABLE = 4  # pixels of width
_STAR_BELOW = 3  # pixels
_WEIGHT_ROW = 29  # pixels under the deepest node, for a star and its weight
_WEIGHT_TYPE = 9.5
_MOST_WEIGHTS = 12
_FAINTEST = 0.18  # the opacity of a depth that a single node of a stretch reaches


class Shade(NamedTuple):
    step: str  # the color of a step's box, under white text
    node: str


COMPUTING_C = Shade(palette.BLUE, "#8CC8EE")
FINAL = Shade("#A35F00", "#F5C063")
DROPPED = Shade("#99457A", "#E0A3C6")
BEST_KEY = legends.key("new best (weight below)", "*", palette.YELLOW, mec=palette.INK, markersize=13)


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
            return FINAL if len(self._trace.step_ends) else COMPUTING_C
        return DROPPED if self.dropped_after is not None and i > self.dropped_after else COMPUTING_C

    def draw(self, axes: PictureAxes, *, right: int = 0, deepest: int = 0) -> list[Region]:
        """`right` and `deepest` widen the view, to put two searches on one scale."""
        left = self.nodes.start
        deepest = max(deepest, self.deepest)
        rows = (deepest + 1) * axes.bbox.height / (axes.bbox.height - _WEIGHT_ROW)
        axes.set(xlim=(left, max(right, self.nodes.stop, left + 1)), ylim=(rows - 0.5, -0.5))
        if not self.nodes:
            return []
        if not self._draws_every_box:
            self._draw_narrow_nodes(axes)
        regions = [*self._stretches(axes), *self._draw_steps(axes), *self._draw_wide_nodes(axes)]
        return regions + self._draw_bests(axes)

    def legend_keys(self) -> list[legends.Key]:
        labels = {COMPUTING_C: "computing c[i]", DROPPED: "steps that α drops", FINAL: "final search"}
        if not len(self._trace.step_ends):
            labels[COMPUTING_C] = "node"
        shades = {step.shade for step in self.steps}
        return [legends.key(label, "s", shade.node) for shade, label in labels.items() if shade in shades]

    def _colors_at(self, numbers: Array) -> Array:
        places = np.searchsorted([step.nodes.start for step in self.steps], numbers, side="right") - 1
        return np.array([to_rgb(step.shade.node) for step in self.steps])[places.clip(min=0)]

    def _draw_narrow_nodes(self, axes: PictureAxes) -> None:
        """A stretch is as dark at a depth as the boxes of that depth would make it, if all were drawn."""
        per_column = self._shape.per_column
        columns = self._shape.columns[: -(-len(self.nodes) // per_column)]
        at_or_below = columns[:, ::-1].cumsum(axis=1)[:, ::-1]
        covered = (at_or_below / at_or_below[:, :1]).T
        pixels = np.empty((*covered.shape, 4))
        pixels[..., :3] = self._colors_at(self.nodes.start + per_column * np.arange(len(columns)))
        pixels[..., 3] = np.where(covered > 0, _FAINTEST + (1 - _FAINTEST) * covered, 0)
        extent = (self.nodes.start, self.nodes.start + per_column * len(columns), len(covered) - 0.5, -0.5)
        image = AxesImage(axes, cmap="gray", interpolation="nearest", origin="upper", extent=extent, resample=False)
        image.set(data=np.round(255 * pixels).astype(np.uint8), interpolation_stage="rgba", **looks.ARTIST)
        axes.add_image(image)

    def _in_view(self, starts: Array, sizes: Array) -> tuple[Array, Array]:
        left = starts.clip(min=self.nodes.start)
        return left, (starts + sizes).clip(max=self.nodes.stop) - left

    def _zoom(self, nodes: range) -> tuple[Any, ...]:
        return ("nodes", nodes.start, nodes.stop) if self.opens and nodes and nodes != self.nodes else ()

    def _stretches(self, axes: PictureAxes) -> list[Region]:
        if not self.opens:
            return []
        edges = np.unique(self.nodes.start + np.arange(_STRETCHES + 1) * len(self.nodes) // _STRETCHES).tolist()
        bottom = axes.get_ylim()[0]
        return [
            Region(
                axes, (start, -0.5, stop, bottom), words.node_span(start, stop), action=self._zoom(range(start, stop))
            )
            for start, stop in pairwise(edges)
        ]

    def _draw_steps(self, axes: PictureAxes) -> list[Region]:
        whole = np.array([(step.nodes.start, len(step.nodes)) for step in self.steps])
        starts, sizes = self._in_view(*whole.T)
        boxes.draw_boxes(axes, starts, sizes, np.zeros(len(sizes)), [step.shade.step for step in self.steps])
        labels = [
            boxes.Label(starts[place], sizes[place], 0, self._step_names(self.steps[place]))
            for place in boxes.labeled_boxes(axes, sizes)
        ]
        boxes.label_boxes(axes, labels, "white")
        regions = []
        for place in _pointable(axes, sizes):
            step = self.steps[place]
            text = f"{words.sentence_case(self._step_names(step)[0])}: {words.counted(len(step.nodes), 'node')}"
            box = (starts[place], -0.5, starts[place] + sizes[place], 0.5)
            regions.append(Region(axes, box, text, f"step {step.i}", action=self._zoom(step.nodes)))
        return regions

    def _step_names(self, step: Step) -> list[str]:
        """From the longest to the shortest."""
        if step.i is None:
            return ["final search", "final"] if len(self._trace.step_ends) else ["the whole graph"]
        if step.i > len(self._trace.c):
            return [f"computing c[{step.i}]", f"c[{step.i}]"]
        entry = f"c[{step.i}] = {words.number(self._value(self._trace.c[step.i - 1]))}"
        return [f"computing {entry}", entry, f"c[{step.i}]"]

    def _draw_wide_nodes(self, axes: PictureAxes) -> list[Region]:
        visits = self._shape.visits[self._shape.visits["depth"] > 0]
        starts, sizes = self._in_view(visits["number"], visits["size"])
        wide = sizes * boxes.pixels_per_node(axes) >= boxes.LEAST_OUTLINED
        wide |= visits["depth"] >= MOST_DEPTHS  # the columns do not tell these depths apart
        wide = (wide | self._draws_every_box) & (sizes > 0)
        visits = visits[wide]
        starts = starts[wide]
        sizes = sizes[wide]
        boxes.draw_boxes(axes, starts, sizes, visits["depth"], self._colors_at(starts))
        plan = self.result.plan
        labels = []
        for place in boxes.labeled_boxes(axes, sizes):
            i = int(visits["vertex"][place]) + 1
            names = [vertex_names.name_with_index(plan, i), vertex_names.name(plan, i)]
            labels.append(boxes.Label(starts[place], sizes[place], visits["depth"][place], names))
        boxes.label_boxes(axes, labels, palette.INK)
        return [
            self._node_region(axes, visits[place], starts[place], sizes[place]) for place in _pointable(axes, sizes)
        ]

    def _node_region(self, axes: PictureAxes, visit: Any, start: int, size: int) -> Region:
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
        return Region(axes, box, "\n".join(lines), vertex_key(v + 1), action=action)

    def _ends_the_search(self) -> bool:
        return self.result.stopped == "finished" and self.nodes.stop == self.result.search_nodes

    def _draw_bests(self, axes: PictureAxes) -> list[Region]:
        middles = self.bests["number"] + 0.5
        size = float(np.clip(boxes.pixels_per_row(axes) * 0.8, 8, 13))
        look: looks.Look = {"color": palette.YELLOW, "mec": palette.INK, "mew": 0.7, "clip_on": False}
        below = 0.5 + _STAR_BELOW / boxes.pixels_per_row(axes)  # clear of its box's label
        axes.plot(middles, self.bests["depth"] + below, "*", ms=size, zorder=2, **look)
        self._write_weights(axes)
        return [
            circle(axes, number + 0.5, depth + below, 7, self._best_text(number, weight), action=self._open(number))
            for number, depth, weight in self.bests[-_MOST_POINTABLE:].tolist()
        ]

    def _write_weights(self, axes: PictureAxes) -> None:
        """From the last star back, as far as there is room."""
        scale = boxes.pixels_per_node(axes)
        free_until = axes.bbox.width
        written: list[tuple[float, float, str]] = []
        row = axes.get_ylim()[0] - _WEIGHT_TYPE / boxes.pixels_per_row(axes)
        for number, _, weight in self.bests[::-1].tolist():
            text = words.number(self._value(weight))
            half = lettering.width_of(text, _WEIGHT_TYPE) / 2
            x = (number + 0.5 - self.nodes.start) * scale
            if not written:
                x = min(max(x, half), free_until - half)
            if half <= x <= free_until - half and len(written) < _MOST_WEIGHTS:
                written.append((self.nodes.start + x / scale, row, text))
                free_until = x - half - 12
        axes.add_artist(CenteredTexts(written, _WEIGHT_TYPE, palette.INK))

    def _best_text(self, number: int, weight: int) -> str:
        return f"A new best at node {number:,}: weight {words.number(self._value(weight))}"

    def _open(self, number: int) -> tuple[Any, ...]:
        return ("node", number) if self.opens and number >= 0 else ()


def _pointable(axes: PictureAxes, sizes: Array) -> list[int]:
    """The places of the widest boxes, in the order visited."""
    widest = np.argsort(-sizes, kind="stable")[:_MOST_POINTABLE]
    return sorted(widest[sizes[widest] * boxes.pixels_per_node(axes) >= _LEAST_POINTABLE].tolist())
