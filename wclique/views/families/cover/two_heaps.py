"""How two heaps make the permutation."""

from typing import Any

import numpy as np
from matplotlib.path import Path

from wclique.graphs.objects import as_graph
from wclique.search.orderings import two_heaps as heap_stages
from wclique.views.families.cover.parts import small_graph, weight_bars
from wclique.views.toolkit import layout, palette
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Sheet

_MOST_IN_A_TREE = 31  # five levels
_TREE_WIDTH = 480  # pixels, like the sizes below
_ROOT_HEIGHT = 440
_LEVEL_HEIGHT = 42
_RADIUS = 14


def two_heaps(graph: Any) -> Picture:
    """Both heaps as trees of weights, above the permutation as given and after each heap."""
    graph = small_graph(as_graph(graph))
    stages = (np.arange(graph.n), *heap_stages(graph.w, graph.degrees))
    orders = [[graph.labels[v] for v in stage.tolist()] for stage in stages]
    remark = f"The trees show the first {_MOST_IN_A_TREE} places only." if graph.n > _MOST_IN_A_TREE else ""
    title = "Two heaps put heavy vertices early and light ones late, without sorting"
    picture = layout.new_picture(title, height=520, remark=remark)
    weights = graph.weights
    sheet = Sheet(picture)
    _draw_heap(sheet, 10, [weights[v] for v in orders[1]], "First heap, read from the front: no child is heavier")
    _draw_heap(sheet, 510, [weights[v] for v in orders[2][::-1]], "Second heap, from the back: no child is lighter")
    titles = ("As given", "First heap: heaviest first", "Second heap: lightest last")
    for column, (title, order) in enumerate(zip(titles, orders, strict=True)):
        weight_bars(picture, (68 + 331 * column, 48, 255, 165), graph, order, palette.BLUE, title)
    return picture


def _draw_heap(sheet: Sheet, left: float, weights: list[Any], title: str) -> None:
    """Places count from 1, so that the parent of place i is i // 2."""

    def center(place: int) -> tuple[float, float]:
        level = place.bit_length() - 1
        across = (place - 2**level + 0.5) / 2**level
        return left + _TREE_WIDTH * across, _ROOT_HEIGHT - _LEVEL_HEIGHT * level

    sheet.text(left + _TREE_WIDTH / 2, _ROOT_HEIGHT + 32, title, ha="center", weight="bold")
    shown = weights[:_MOST_IN_A_TREE]
    for place in range(2, len(shown) + 1):
        sheet.line([center(place // 2), center(place)], palette.GRAY)
    for place, weight in enumerate(shown, start=1):
        sheet.mark(center(place), _RADIUS, Path.unit_circle(), palette.PALE)
        sheet.text(*center(place), str(weight), ha="center", room=2 * _RADIUS - 3)
