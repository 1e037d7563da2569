"""A whole picture of a graph of any size, with some vertices marked."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from wclique._base.arrays import Array
from wclique.graphs.graph import Graph, graph_of
from wclique.views.toolkit import layout, legends, palette, words
from wclique.views.toolkit.graph_drawing import draw_graph, label_names
from wclique.views.toolkit.graph_layout import MAX_DRAWN, MAX_LABELED
from wclique.views.toolkit.picture import Picture

_MOST_VERTICES = 100  # past that, only the marked ones are drawn
_MOST_IN_A_LOW_PICTURE = 5
_MOST_LISTED = 12
_DEGREE_BARS = 30


def marked_graph(graph: Graph, highlight: Iterable[Any], title: str | None = None, remark: str = "") -> Picture:
    chosen = graph.positions(highlight)
    labels = [graph.labels[v] for v in chosen]
    height = 230 if graph.n <= _MOST_IN_A_LOW_PICTURE else layout.HEIGHT
    picture = layout.new_picture(title or _title(graph, labels), _listed(labels), height=height, remark=remark)
    if graph.n > _MOST_VERTICES:
        _draw_degrees(picture, graph)
        graph = _small_subgraph(graph, chosen[:MAX_DRAWN])
        chosen = np.arange(graph.n)
        box = (600, 5, 390, 300)
    elif graph.n > MAX_LABELED:
        box = (20, 5, 960, 305)
    else:
        box = (200, 5, 600, height - 55)
    legends.legend(picture, _keys(graph, any_marked=bool(labels)))
    inside = np.isin(np.arange(graph.n), chosen)
    names = [name if graph.n <= MAX_DRAWN or inside[v] else "" for v, name in enumerate(label_names(graph))]
    fills = np.where(inside, palette.ORANGE, palette.PALE).tolist()
    draw_graph(layout.canvas(picture, box), graph, names, fills, squares=inside)
    return picture


def _title(graph: Graph, marked: list[Any]) -> str:
    title = f"{graph.n:,} vertices and {words.counted(graph.m, 'edge')}"
    if marked:
        title += f"; {len(marked)} marked"
    if marked and not graph.exact_edge_weights:
        title += f", of total weight {words.number(graph.weight(marked))}"
    return title


def _listed(marked: list[Any]) -> str:
    names = [words.clipped(label, 20) for label in marked[:_MOST_LISTED]]
    if len(marked) > _MOST_LISTED:
        names.append("…")
    return f"Marked: {', '.join(names)}." if marked else ""


def _draw_degrees(picture: Picture, graph: Graph) -> None:
    axes = layout.chart(picture, (75, 50, 480, 240), "degree", "vertices", log=True)
    top = int(graph.degrees.max())
    width = top // _DEGREE_BARS + 1  # whole degrees to a bar, or some bars would hold none
    edges = np.arange(0, top + width + 1, width) - 0.5
    axes.hist(graph.degrees, bins=edges.tolist(), color=palette.BLUE, linewidth=0)


def _keys(graph: Graph, any_marked: bool) -> list[legends.Key]:
    keys = [legends.key("vertex", "o", palette.PALE, mec=palette.INK)]
    if any_marked:
        keys.append(legends.key("marked", "s", palette.ORANGE, mec=palette.INK))
    if graph.n <= MAX_LABELED:
        keys.append(legends.key(_where_the_weights_are(graph), "", palette.BLUE))
    return keys


def _where_the_weights_are(graph: Graph) -> str:
    if graph.exact_edge_weights:
        return "on an edge: its weight"
    return "every vertex weighs 1" if (graph.w == 1).all() else "beside a vertex: its weight"


def _small_subgraph(graph: Graph, kept: Array) -> Graph:
    """Looks at these vertices' lists only, which matters on millions of edges."""
    labels = [graph.labels[v] for v in kept.tolist()]
    tails, heads = np.array([np.isin(kept, graph.row(v)) for v in kept]).reshape(len(kept), len(kept)).nonzero()
    return graph_of(labels, tails, heads, graph.exact_weights.take(kept))
