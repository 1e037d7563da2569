"""A graph as circles and lines."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.path import Path

from wclique._base.arrays import Array
from wclique.graphs.graph import Graph
from wclique.views.toolkit import fonts, lettering, looks, palette, regions, words
from wclique.views.toolkit.graph_layout import MAX_DRAWN, MAX_LABELED, is_circular, unit_positions
from wclique.views.toolkit.labels import ON_THE_SPOT, Labels
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Sheet

_MOST_WEIGHTED_EDGES = 40
_MOST_DARK_EDGES = 80
_MOST_THICK_EDGES = 25
_NAME_SHARE = 0.22  # of the drawing's width, for a name that stands beside its vertex
_MARGIN_SHARE = 0.15  # and the most that is kept free for such names on either side
_WIDEST_INSIDE = 27  # pixels, for a name in a vertex
_TINY = 9  # points
_AROUND = ((0.0, 1.0), (0.0, -1.0), (1.0, 0.0), (-1.0, 0.0), (0.8, 0.8), (-0.8, 0.8), (0.8, -0.8), (-0.8, -0.8))
_FURTHER = (0, 15, 32, 52, 75)  # pixels that a name may move away from its vertex, at the end of a thin line


class _Captions(NamedTuple):
    """How the vertices of one drawing are named."""

    radius: float  # of a vertex, in pixels
    size: float  # of the type
    names_inside: bool
    beside: list[str]
    only_notes: bool  # whether no name stands beside a vertex

    @property
    def weight(self) -> str:
        return "bold" if self.only_notes else "normal"


def label_names(graph: Graph) -> list[str]:
    """A label that no installed font can draw gives way to its place in the graph, as #3."""
    labels = [words.clipped(label, 100) for label in graph.labels]
    return [label if fonts.is_drawable(label) else f"#{v + 1}" for v, label in enumerate(labels)]


def vertex_radius(graph: Graph) -> float:
    """In pixels."""
    if graph.n <= MAX_LABELED:
        return 15
    return 10.5 if graph.n <= MAX_DRAWN else 6


def label_meanings(graph: Graph) -> list[dict[str, Any]]:
    """The fields of each vertex's region, in a picture that has no order."""
    meanings = []
    for (label, weight), degree in zip(graph.weights.items(), graph.degrees.tolist(), strict=True):
        text = f"{words.clipped(label, 100)}, weight {words.number(weight)}, {words.counted(degree, 'neighbor')}"
        meanings.append({"text": text, "stands_for": f"label {label!r}"})
    return meanings


def draw_graph(
    axes: Axes,
    graph: Graph,
    names: Sequence[str],
    fills: Sequence[str],
    *,
    squares: Array | None = None,
    faded: Array | None = None,
    notes: Sequence[str] | None = None,
    joined: bool = True,
    marks: Sequence[Path] | None = None,
    full_names: Sequence[str] | None = None,
    meanings: Sequence[dict[str, Any]] | None = None,
) -> Array:
    """Squares are `joined` by heavy edges. `notes` stand beside the vertices, by default their weights.

    With `full_names` beside the vertices, the `names` go inside. `meanings` are the fields of their regions.
    Returns the positions, in pixels of the axes.
    """
    nothing = np.zeros(graph.n, np.bool_)
    squares = nothing if squares is None else squares
    faded = nothing if faded is None else faded
    captions = _captions(graph, names, full_names, notes, axes.bbox.width)
    points = _place(axes, graph, captions)
    dim = _draw_edges(axes, graph, points, squares if joined else nothing, faded)
    sheet = Sheet(axes, zorder=2)
    for v, point in enumerate(points):
        shape = palette.SQUARE if squares[v] else marks[v] if marks else palette.CIRCLE
        sheet.mark(point, captions.radius, shape, fills[v], palette.FADED if faded[v] else palette.INK, 1)
        if captions.names_inside:
            ink = palette.GRAY if faded[v] else palette.ink_on(fills[v])
            room = min(2 * captions.radius + 1, _WIDEST_INSIDE)
            sheet.text(point[0], point[1], names[v], size=captions.size, color=ink, ha="center", room=room)
    labels = Labels(axes)
    labels.keep_clear(points, 0.85 * captions.radius)
    _write_beside(axes, labels, graph, points, captions, faded, squares)
    if graph.exact_edge_weights and graph.n <= MAX_LABELED and graph.m <= _MOST_WEIGHTED_EDGES:
        _label_edges(labels, graph, points, ~dim)
    assert isinstance(axes.figure, Picture)
    for (x, y), meaning in zip(points.tolist(), meanings or label_meanings(graph), strict=True):
        axes.figure.parts.regions.append(regions.circle(axes, x, y, captions.radius + 1, **meaning))
    return points


def _captions(
    graph: Graph, names: Sequence[str], full_names: Sequence[str] | None, notes: Sequence[str] | None, width: float
) -> _Captions:
    if notes is None and graph.n <= MAX_LABELED and (graph.w != 1).any():
        notes = [words.short(weight) for weight in graph.weights.values()]
    beside = list(notes or [""] * graph.n)
    radius = vertex_radius(graph)
    size = looks.TEXT if graph.n <= MAX_LABELED else _TINY
    fit_inside = graph.n <= MAX_DRAWN and all(lettering.width_of(name, _TINY) <= 2 * radius for name in names)
    inside = fit_inside or full_names is not None
    long_names = full_names or ([] if inside else names)
    if not any(long_names):
        return _Captions(radius, size, inside, beside, only_notes=True)
    room = _NAME_SHARE * width
    if max(map(lettering.width_of, long_names)) > room:
        size = _TINY
    beside = [_name_and_note(name, note, room, size) for name, note in zip(long_names, beside, strict=True)]
    return _Captions(radius, size, inside, beside, only_notes=False)


def _place(axes: Axes, graph: Graph, captions: _Captions) -> Array:
    """Make the coordinates pixels, and fill the axes as far as the captions allow."""
    size = np.array(axes.bbox.size)
    axes.set(xlim=(0, size[0]), ylim=(0, size[1]))
    widest = max((lettering.width_of(text, captions.size, captions.weight) for text in captions.beside), default=0)
    if captions.names_inside and graph.n > MAX_LABELED:  # the few names change from step to step; the places must not
        widest = 0
    sideways = widest if is_circular(graph) else widest / 2  # in a force layout the names are centered
    sideways = min(sideways, _MARGIN_SHARE * size[0])
    room = size / 2 - captions.radius - np.array([sideways + 7, 22 if widest else 7])
    most_stretch = 1.5 if is_circular(graph) and captions.names_inside else 3
    return size / 2 + unit_positions(graph) * np.minimum(room, room.min() * most_stretch)


def _draw_edges(axes: Axes, graph: Graph, points: Array, joined: Array, faded: Array) -> Array:
    """Returns which of them are dim."""
    tails, heads, _ = graph.edge_arrays()
    heavy = joined[tails] & joined[heads]
    dim = faded[tails] | faded[heads]
    usual_color = palette.GRAY if graph.m < _MOST_DARK_EDGES else "#B8B8B8"
    colors = np.select([heavy, dim], [palette.RED, "#E6E6E6"], usual_color)
    widths = np.where(heavy, 3 if heavy.sum() < _MOST_THICK_EDGES else 1.2, 1)
    order = np.lexsort((~dim, heavy))  # the dim ones at the back, and the heavy ones in front
    lines = np.stack((points[tails], points[heads]), axis=1)[order]
    axes.add_collection(LineCollection(list(lines), colors=colors[order].tolist(), linewidths=widths[order], zorder=1))
    return dim


def _write_beside(
    axes: Axes, labels: Labels, graph: Graph, points: Array, captions: _Captions, faded: Array, squares: Array
) -> None:
    outward = unit_positions(graph)
    backing = looks.BACKING | {"alpha": 0.8, "pad": 0.5}
    leaders = Sheet(axes, zorder=1.6)
    for v in np.argsort(~squares, kind="stable").tolist():  # where room is short, the squares get it
        if not captions.beside[v]:
            continue
        directions = list(_AROUND)
        if is_circular(graph):  # above or below a vertex at the side, a name could be taken for its neighbor's
            directions[:0] = [tuple(outward[v]), tuple(-outward[v])]
        color = palette.GRAY if faded[v] else palette.INK
        color = palette.BLUE if captions.only_notes else color
        look: looks.Look = {"size": captions.size, "color": color, "weight": captions.weight, "bbox": backing}
        for further in _FURTHER:
            if spot := labels.put(captions.beside[v], points[v], directions, captions.radius + 3 + further, **look):
                if further:
                    leaders.line([points[v], spot], palette.BLUE, 0.8)
                break


def _name_and_note(name: str, note: str, room: float, size: float) -> str:
    name = lettering.cut_to(name, room, size)
    return f"{name} ({note})" if name and note else name or note


def _label_edges(labels: Labels, graph: Graph, points: Array, shown: Array) -> None:
    """Each weight goes to the spot on its edge that is furthest from the other edges and labels."""
    tails, heads, _ = graph.edge_arrays()
    starts = points[tails]
    spans = points[heads] - points[tails]
    taken = list(points)
    for edge, weight in enumerate(graph.edge_weights.values()):
        spots = starts[edge] + np.linspace(0.15, 0.85, 25)[:, None] * spans[edge]
        offsets = spots[:, None] - starts
        along = np.clip((offsets * spans).sum(axis=2) / (spans**2).sum(axis=1), 0, 1)
        to_edges = np.linalg.norm(offsets - along[..., None] * spans, axis=2)
        to_edges[:, edge] = 30
        to_labels = np.linalg.norm(spots[:, None] - np.array(taken), axis=2).min(axis=1)
        taken.append(spots[np.minimum(to_edges.min(axis=1), to_labels - 16).argmax()])
        if shown[edge]:
            box = looks.BACKING | {"pad": 0.5}
            look: looks.Look = {"size": 9.5, "color": palette.BLUE, "bbox": box, "zorder": 1.5}
            labels.put(words.short(weight), taken[-1], [ON_THE_SPOT, *_AROUND], **look)
