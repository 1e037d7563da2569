"""A graph as circles and lines, or as its adjacency matrix."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from wclique._base.arrays import Array
from wclique.graphs.edges import tails_of
from wclique.graphs.graph import Graph, reordered
from wclique.search.plan import Plan
from wclique.views.toolkit import fonts, palette, vertex_names, words
from wclique.views.toolkit.axes import add_image, axes_at
from wclique.views.toolkit.layout import key
from wclique.views.toolkit.lettering import width_of
from wclique.views.toolkit.looks import font
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Box, Region, around

MAX_LABELED = 16  # vertices, each with its name and its weight
MAX_DRAWN = 100  # in a sparse graph
MOST_ROWS = 250  # of a matrix
_MOST_EDGES_PER_VERTEX = 2.5
_MOST_WEIGHTED_EDGES = 40
_RADII = (4, 18)  # pixels, like the next
_WIDEST_NAME = 150
_AROUND = ((0, 1), (0, -1), (1, 0), (-1, 0), (0.7, 0.7), (-0.7, 0.7), (0.7, -0.7), (-0.7, -0.7))
_FURTHER = (0, 18, 40, 65, 95)  # pixels that a name may move away from its vertex, at the end of a thin line
_SPREADING_ROUNDS = 150
_force_layouts: WeakKeyDictionary[Graph, Array] = WeakKeyDictionary()


class VertexLook(NamedTuple):
    fill: str
    mark: Path = palette.CIRCLE
    in_clique: bool = False  # a square, with heavy edges to the other such squares
    faded: bool = False


PLAIN = VertexLook(palette.PALE)
OUT = VertexLook("white", faded=True)
IN_CLIQUE = VertexLook(palette.ORANGE, in_clique=True)
WEIGHT_KEY = key("weight", TextPath((-3, -4), "9", 10, prop=font(), usetex=False), palette.BLUE, mew=0)


def class_look(number: int) -> VertexLook:
    return VertexLook(palette.class_color(number), palette.class_mark(number))


def is_legible(graph: Graph) -> bool:
    """Whether its drawing would be no hairball."""
    return graph.n <= MAX_LABELED or (graph.n <= MAX_DRAWN and graph.m <= _MOST_EDGES_PER_VERTEX * graph.n)


def label_names(graph: Graph) -> list[str]:
    """A label that no installed font can draw gives way to its place in the graph, as #3."""
    labels = [words.clipped(label, 100) for label in graph.labels]
    return [label if fonts.is_drawable(label) else f"#{v + 1}" for v, label in enumerate(labels)]


def draw_graph(
    picture: Picture,
    box: Box,
    graph: Graph,
    looks: Sequence[VertexLook],
    *,
    notes: Sequence[str] | None = None,
    tags: Sequence[str] | None = None,
    meanings: Sequence[dict[str, Any]] | None = None,
    links: Sequence[tuple[int, int]] = (),
    dashed: bool = False,
    ring: int | None = None,
) -> None:
    """`notes` stand beside the vertices, by default their weights, and `tags` inside where the names do not fit.

    `links` are pairs to stress in red, and `ring` a vertex to stress in green. Vertices are positions.
    """
    if not graph.n:
        return
    sheet = picture.sheet
    names = label_names(graph)
    if notes is None:
        is_weighted = graph.n <= MAX_LABELED and (graph.w != 1).any()
        notes = [words.brief(weight) if is_weighted else "" for weight in graph.weights.values()]
    points, radius = place(box, unit_positions(graph), max(map(width_of, [*names, *notes])))
    _draw_edges(picture, graph, points, looks)
    for u, v in links:
        sheet.line(points[[u, v]].tolist(), palette.RED, 4, dashed)
    inside = next((each for each in (names, tags) if each and max(map(width_of, each)) <= 2 * radius), None)
    for v, look in enumerate(looks):
        shape = palette.SQUARE if look.in_clique else look.mark
        sheet.mark(points[v], radius, shape, look.fill, palette.FADED if look.faded else palette.INK)
        if inside:
            x, y = points[v]
            sheet.text(x, y, inside[v], color=palette.GRAY if look.faded else palette.ink_on(look.fill))
    if ring is not None:
        sheet.mark(points[ring], radius + 5, palette.CIRCLE, None, palette.GREEN, 4)
    sheet.taken += [around(x, y, 0.85 * radius) for x, y in points.tolist()]
    stressed = {ring, *(v for pair in links for v in pair), *(v for v, look in enumerate(looks) if look.in_clique)}
    for v in sorted(range(graph.n), key=lambda v: v not in stressed):  # where room is short, the stressed get it
        name = names[v] if inside is not names and (graph.n <= MAX_LABELED or v in stressed) else ""
        text = f"{words.clipped(name, 18)} ({notes[v]})" if name and notes[v] else name or notes[v]
        write_beside(picture, box, points[v], radius, text, palette.INK if name else palette.BLUE)
    if graph.exact_edge_weights and graph.n <= MAX_LABELED and graph.m <= _MOST_WEIGHTED_EDGES:
        _label_edges(picture, graph, points)
    for (x, y), meaning in zip(points.tolist(), meanings or _meanings(graph), strict=True):
        picture.regions.append(Region(around(x, y, radius + 1), round=True, **meaning))


def draw_plan(
    picture: Picture,
    box: Box,
    plan: Plan,
    looks: Mapping[int, VertexLook],
    meaning: Callable[[int], dict[str, Any]] | None = None,
    *,
    links: Sequence[tuple[int, int]] = (),
    dashed: bool = False,
    ring: int | None = None,
) -> None:
    """The subgraph of the vertices that have a look. Here vertices are indices i, and keep their order in the graph."""
    indices = sorted(looks, key=lambda i: plan.vertices[i - 1])
    whole = len(indices) == plan.graph.n
    draw_graph(
        picture,
        box,
        plan.graph if whole else reordered(plan.graph, plan.vertices[np.array(indices, np.int64) - 1]),
        [looks[i] for i in indices],
        tags=[words.named("v", i) for i in indices],
        meanings=[meaning(i) if meaning else vertex_names.meaning(plan, i) for i in indices],
        links=[(indices.index(i), indices.index(j)) for i, j in links],
        dashed=dashed,
        ring=indices.index(ring) if ring in indices else None,
    )


def draw_matrix(picture: Picture, box: Box, graph: Graph, index_of: Array) -> Box:
    """The adjacency matrix with the highest index at the top left; with many rows, the density of each cell."""
    side = min(box.width, box.height)
    square = around(*box.middle, side / 2)
    bins = min(graph.n, MOST_ROWS)
    cell = bins - 1 - index_of * bins // graph.n
    edges = cell[tails_of(graph.adjacency)] * bins + cell[graph.adjacency.neighbors]
    sizes = np.bincount(cell, minlength=bins)
    density = np.bincount(edges, minlength=bins * bins).reshape(bins, bins) / np.outer(sizes, sizes)
    axes = axes_at(picture, square)
    axes.set_axis_off()
    add_image(axes, np.dstack([1 - 0.3 * density / (density.max() or 1)] * 3), (0, 1, 0, 1))
    picture.sheet.box(square, None, palette.GRAY)
    return square


def place(box: Box, unit: Array, widest: float) -> tuple[Array, float]:
    """Positions in [-1, 1]² as pixels, with room around them for labels, and the radius that keeps vertices apart."""
    beside = min(widest, box.width / 6) if len(unit) <= MAX_LABELED else -10
    above = 22 if len(unit) <= MAX_LABELED else 0
    reach = np.maximum(1, np.array([box.width / 2 - 28 - beside, box.height / 2 - 22 - above]))
    points = box.middle + unit * np.minimum(reach, reach.min() * (1.5 if len(unit) <= MAX_LABELED else 3))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    nearest = distances[distances > 0].min(initial=np.inf)
    return points, float(np.clip(nearest / 2 - 1, *_RADII))


def write_beside(picture: Picture, box: Box, point: Array, radius: float, text: str, color: str) -> None:
    """Away from the middle of the drawing if there is room, and otherwise wherever there is."""
    if not text:
        return
    outward = (point - box.middle) / max(1.0, float(np.hypot(*(point - box.middle))))
    half = np.array([min(width_of(text), _WIDEST_NAME) / 2, 8])
    for further in _FURTHER:
        for direction in np.array([outward, *_AROUND]):
            end = point + direction * (radius + 6 + further)
            x, y = end + half * np.clip(1.5 * direction, -1, 1)
            fits = box.left <= x - half[0] and x + half[0] <= box.right and box.bottom <= y <= box.top
            if fits and picture.sheet.text(x, y, text, color=color, room=_WIDEST_NAME, backing="white"):
                if further:
                    picture.sheet.line([point + direction * radius, end], palette.BLUE, 1)
                return


def unit_positions(graph: Graph) -> Array:
    """Positions in [-1, 1]², which depend on the graph alone. Forces would pile up the vertices of a dense graph."""
    if graph.n <= MAX_LABELED or not is_legible(graph):
        angles = np.pi / 2 - 2 * np.pi * np.arange(graph.n) / max(1, graph.n)
        return np.column_stack((np.cos(angles), np.sin(angles)))
    if graph not in _force_layouts:
        _force_layouts[graph] = _spread_out(_by_forces(graph))
    return _force_layouts[graph]


def _by_forces(graph: Graph) -> Array:
    import networkx as nx

    tails, heads, _ = graph.edge_arrays()
    plain = nx.empty_graph(graph.n)
    plain.add_edges_from(zip(tails, heads, strict=True))
    points = np.array(list(nx.spring_layout(plain, seed=1).values()))
    return 2 * (points - points.min(axis=0)) / np.ptp(points, axis=0) - 1


def _spread_out(points: Array) -> Array:
    """Push apart whatever overlaps."""
    wanted_distance = 1.9 / len(points) ** 0.5
    for _ in range(_SPREADING_ROUNDS):
        offsets = points[:, None] - points
        distances = np.hypot(offsets[..., 0], offsets[..., 1]) + 1e-9
        overlap = np.maximum(0, wanted_distance - distances) / distances
        points = np.clip(points + 0.3 * (offsets * overlap[..., None]).sum(axis=1), -1, 1)
    return points


def _draw_edges(picture: Picture, graph: Graph, points: Array, looks: Sequence[VertexLook]) -> None:
    tails, heads, _ = graph.edge_arrays()
    in_clique, faded = np.array([(look.in_clique, look.faded) for look in looks]).T
    heavy = in_clique[tails] & in_clique[heads]
    dim = faded[tails] | faded[heads]
    ends = np.stack((points[tails], points[heads]), axis=1)
    picture.sheet.segments(ends[dim], "#DADADA")
    picture.sheet.segments(ends[~dim & ~heavy], "#999999")
    picture.sheet.segments(ends[heavy], palette.INK, 3.5 if heavy.sum() < 25 else 1.2)


def _label_edges(picture: Picture, graph: Graph, points: Array) -> None:
    """Each weight goes to the free spot on its edge that is furthest from the other edges."""
    tails, heads, _ = graph.edge_arrays()
    starts = points[tails]
    spans = points[heads] - points[tails]
    for edge, weight in enumerate(graph.edge_weights.values()):
        spots = starts[edge] + np.linspace(0.2, 0.8, 19)[:, None] * spans[edge]
        offsets = spots[:, None] - starts
        along = np.clip((offsets * spans).sum(axis=2) / (spans**2).sum(axis=1), 0, 1)
        to_edges = np.linalg.norm(offsets - along[..., None] * spans, axis=2)
        to_edges[:, edge] = 20
        for x, y in spots[np.lexsort((abs(np.arange(19) - 9), -to_edges.min(axis=1)))]:
            if picture.sheet.text(x, y, words.brief(weight), color=palette.BLUE, backing="white"):
                break


def _meanings(graph: Graph) -> list[dict[str, Any]]:
    """The fields of each vertex's region, in a picture that has no order."""
    meanings = []
    for (label, weight), degree in zip(graph.weights.items(), graph.degrees.tolist(), strict=True):
        text = f"{words.clipped(label, 100)}, weight {words.number(weight)}, {words.counted(degree, 'neighbor')}"
        meanings.append({"text": text, "stands_for": f"label {label!r}"})
    return meanings
