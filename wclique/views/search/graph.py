"""The graph that a search is given: with its answer marked, or as it comes from an auction."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from wclique._base.arrays import Array
from wclique.errors import InputError, quoted
from wclique.graphs.bids import Bids, compatibility_graph
from wclique.graphs.graph import Graph, graph_of
from wclique.graphs.objects import as_graph
from wclique.views.toolkit import palette, words
from wclique.views.toolkit.axes import bars, chart
from wclique.views.toolkit.graph_drawing import (
    IN_CLIQUE,
    MAX_DRAWN,
    MAX_LABELED,
    PLAIN,
    VertexLook,
    draw_graph,
    draw_matrix,
    is_legible,
)
from wclique.views.toolkit.layout import Size, new_picture
from wclique.views.toolkit.lettering import width_of
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Box, Region

_MOST_LISTED = 12
_DEGREE_BARS = 30
_MOST_BIDS = 12  # and goods


def graph(graph: Any, highlight: Iterable[Any] = (), *, title: str | None = None, size: Size = None) -> Picture:
    """The graph with its labels and weights, and some vertices (a clique, say) highlighted.

    A graph that would be a hairball is shown as its matrix, or past 100 vertices by its degrees, beside the
    highlighted vertices.
    """
    return marked_graph(as_graph(graph), highlight, title, size)


def marked_graph(graph: Graph, highlight: Iterable[Any], title: str | None, size: Size, remark: str = "") -> Picture:
    chosen = graph.positions(highlight)
    labels = [graph.labels[v] for v in chosen]
    legible = is_legible(graph)
    beside = not legible and bool(labels)
    picture = new_picture(
        title or _title(graph, labels),
        _sentence(graph, labels),
        size,
        split=0.55 * beside,
        body=190 if graph.n <= 5 else 300,
        remark=remark,
    )
    box = picture.boxes[0]
    if legible:
        draw_graph(picture, box, graph, [IN_CLIQUE if v in chosen else PLAIN for v in range(graph.n)])
    elif graph.n <= MAX_DRAWN:
        marked_last = np.argsort(np.isin(np.arange(graph.n), chosen), kind="stable")
        left, _, right, top = draw_matrix(picture, box, graph, marked_last.argsort())
        side = (right - left) * len(chosen) / graph.n
        picture.sheet.box((left, top - side, left + side, top), None, palette.ORANGE, 4)
    else:
        _draw_degrees(picture, box, graph)
    if beside:
        shown = chosen[:MAX_LABELED]
        draw_graph(picture, picture.boxes[1], _small_subgraph(graph, shown), [IN_CLIQUE] * len(shown))
    return picture


def _title(graph: Graph, marked: list[Any]) -> str:
    title = f"{graph.n:,} vertices and {words.counted(graph.m, 'edge')}"
    if marked:
        title += f"; {len(marked)} marked"
    if marked and not graph.exact_edge_weights:
        title += f", of total weight {words.number(graph.weight(marked))}"
    return title


def _sentence(graph: Graph, marked: list[Any]) -> str:
    if graph.n > MAX_DRAWN:
        reading = "The bars count the vertices of each degree."
    elif not is_legible(graph):
        reading = "In the adjacency matrix, a gray cell is an edge."
    elif graph.exact_edge_weights:
        reading = "The blue numbers are the weights of the edges." if graph.n <= MAX_LABELED else ""
    elif (graph.w == 1).all():
        reading = "Every vertex weighs 1."
    else:
        reading = "The blue numbers are the weights." if graph.n <= MAX_LABELED else "Point at a vertex for its weight."
    if not marked:
        return reading
    names = [words.clipped(label, 20) for label in marked[:_MOST_LISTED]] + ["…"] * (len(marked) > _MOST_LISTED)
    cropped = f" The first {MAX_LABELED} are drawn." if not is_legible(graph) and len(marked) > MAX_LABELED else ""
    return f"{reading} Marked: {', '.join(names)}.{cropped}".strip()


def _draw_degrees(picture: Picture, box: Box, graph: Graph) -> None:
    axes = chart(picture, box, "degree", "vertices", log=True)
    width = int(graph.degrees.max()) // _DEGREE_BARS + 1  # whole degrees to a bar, or some bars would hold none
    counts = np.bincount(graph.degrees // width)
    bars(axes, np.arange(len(counts)) * width + (width - 1) / 2, counts, width, color=palette.BLUE, bottom=0.5)
    axes.set(xlim=(-0.5, len(counts) * width), ylim=(0.5, max(12, 2 * counts.max())))


def _small_subgraph(graph: Graph, kept: Array) -> Graph:
    """Looks at these vertices' lists only, which matters on millions of edges."""
    labels = [graph.labels[v] for v in kept.tolist()]
    tails, heads = np.array([np.isin(kept, graph.row(v)) for v in kept]).reshape(len(kept), len(kept)).nonzero()
    return graph_of(labels, tails, heads, graph.exact_weights.take(kept))


def auction(bids: Bids, chosen: Iterable[Any] = (), *, size: Size = None) -> Picture:
    """A row for each bid and a column for each good, beside their graph. The `chosen` bids are marked in both."""
    graph = compatibility_graph(bids, "auction")
    goods = list(dict.fromkeys(good for _, bundle in bids.values() for good in bundle))
    if not (1 <= graph.n <= _MOST_BIDS and 1 <= len(goods) <= _MOST_BIDS):
        raise InputError(f"this view draws 1 to {_MOST_BIDS} bids and goods, not {graph.n:,} and {len(goods):,}")
    marked = list(dict.fromkeys(chosen))
    for name in marked:
        if name not in bids:
            raise InputError(f"there is no bid {quoted(name)}")
    title = "Bids become vertices, and compatible bids become edges"
    if marked and all(graph.neighbors(name) >= set(marked) - {name} for name in marked):
        title = f"The chosen bids are a clique, and offer {graph.weight(marked)}"
    elif marked:
        title = "The chosen bids share a good, and so lack an edge"
    sentence = "Each row is a bid, with a cross for each good that it wants. An edge joins two bids that share no good."
    details = "; ".join(f"{name} wants {list(bids[name][1])}" for name in bids)
    picture = new_picture(title, sentence, size, split=0.58, details=details)
    looks = {name: IN_CLIQUE if name in marked else VertexLook(palette.SKY) for name in bids}
    _draw_bids(picture, picture.boxes[0], bids, goods, looks)
    draw_graph(picture, picture.boxes[1], graph, [looks[name] for name in graph.labels])
    return picture


def _draw_bids(picture: Picture, box: Box, bids: Bids, goods: list[Any], looks: dict[Any, VertexLook]) -> None:
    sheet = picture.sheet
    captions = [f"{name} offers {price}" for name, (price, _) in bids.items()]
    start = box.left + min(box.width / 2, max(map(width_of, captions)) + 10)
    width = (box.right - start) / len(goods)
    height = min(40, (box.height - 24) / len(bids))
    top = box.middle[1] + height * len(bids) / 2 - 12
    for column, good in enumerate(goods):
        sheet.text(start + (column + 0.5) * width, top + 13, str(good), room=width - 3)
    for row, (name, (_, bundle)) in enumerate(bids.items()):
        y = top - (row + 0.5) * height
        sheet.text(start - 8, y, captions[row], ha="right", room=start - box.left - 8)
        for column, good in enumerate(goods):
            cell = Box(start + column * width, y - height / 2, start + (column + 1) * width, y + height / 2)
            sheet.box(cell, looks[name].fill if good in bundle else None, palette.GRAY)
            if good in bundle:
                sheet.text(*cell.middle, "×")
                picture.regions.append(Region(cell, f"{name} wants {good}", f"label {name!r}"))
