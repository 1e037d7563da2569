"""The best clique beside the whole tree, for the editor."""

from functools import partial
from typing import Any

from wclique.search.result import Result
from wclique.views.toolkit import layout, legends, palette, tree_texts, vertex_names, words
from wclique.views.toolkit.graph_and_tree import GRAPH_AND_TREE_HEIGHT, GRAPH_BOX, TREE_BOX
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.plan_graph import PlanGraph, VertexLook
from wclique.views.toolkit.traces import tree_of
from wclique.views.toolkit.tree_drawing import circle_key, draw_tree, tree_keys, with_labels
from wclique.views.toolkit.tree_geometry import grow

_IN_CLIQUE = VertexLook(palette.ORANGE, in_clique=True)
_MOST_POINTED = 300  # marks of the tree


def solution(result: Result, selected: int | None = None) -> Picture:
    """The best clique and the whole tree. A click on the vertex at position v asks for ("vertex", v)."""
    plan = result.plan
    graph = plan.graph
    marks = with_labels(grow(tree_of(result).events), plan)
    chosen = ", ".join(map(str, result.vertices))
    title = f"The heaviest clique weighs {result.weight}, found in {words.counted(result.search_nodes, 'node')}"
    picture = layout.new_picture(title, f"It is {chosen}.", height=GRAPH_AND_TREE_HEIGHT)
    inside = set(graph.positions(result.vertices).tolist())
    positions = dict(enumerate(plan.vertices.tolist(), start=1))
    looks = {i: _IN_CLIQUE if v in inside else VertexLook(palette.PALE) for i, v in positions.items()}

    def meaning(i: int) -> dict[str, Any]:
        return vertex_names.meaning(plan, i) | {"action": ("vertex", positions[i])}

    drawing = PlanGraph(layout.canvas(picture, GRAPH_BOX), plan, looks, meaning)
    describe = partial(tree_texts.meaning, result) if len(marks) <= _MOST_POINTED else None
    picture.parts.regions += draw_tree(layout.canvas(picture, TREE_BOX), marks, describe=describe)
    keys = [legends.key("heaviest clique", "s", _IN_CLIQUE.fill, mec=palette.INK), *tree_keys(marks)]
    if selected is not None:
        drawing.ring(int(plan.index_of[selected]) + 1)
        keys.append(circle_key("selected"))
    legends.legend(picture, keys)
    return picture
