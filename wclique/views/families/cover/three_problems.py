"""One answer as a cover, an independent set and a clique."""

from collections.abc import Collection
from typing import Any

import numpy as np

from wclique.graphs.objects import as_graph
from wclique.search.problems import verify
from wclique.views.families.cover.parts import small_graph
from wclique.views.toolkit import layout, legends, palette
from wclique.views.toolkit.graph_drawing import draw_graph, label_names
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.words import number


def three_problems(graph: Any, cover: Collection[Any]) -> Picture:
    """From a cover of a small graph: the cover, the independent set that it leaves out, and that as a clique."""
    graph = small_graph(as_graph(graph))
    cover = list(cover)
    weight = verify(graph, cover, problem="cover")
    in_cover = np.array([v in cover for v in graph.labels])
    total = graph.weight(graph.labels)
    left = number(total - weight)
    picture = layout.new_picture(f"One answer, three problems: {weight} + {left} = {total}, the total weight")
    panels = [
        (f"cover: {weight}", graph, in_cover),
        (f"independent set: {left}", graph, ~in_cover),
        (f"clique of the complement: {left}", graph.complement(), ~in_cover),
    ]
    for column, (title, shown, chosen) in enumerate(panels):
        axes = layout.canvas(picture, (5 + 332 * column, 0, 325, 280), title)
        draw_graph(
            axes,
            shown,
            label_names(graph),
            np.where(chosen, palette.ORANGE, palette.PALE).tolist(),
            squares=chosen,
            joined=column == 2,
        )
    legends.legend(picture, [legends.key("chosen", "s", palette.ORANGE, mec=palette.INK)])
    return picture
