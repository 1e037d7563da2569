"""What a picture of some nodes is called."""

from wclique.search.replay import nodes_of_step, step_of
from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.toolkit import vertex_names, words
from wclique.views.toolkit.traces import tree_of


def title_of(result: Result, nodes: range | None) -> str:
    trace = tree_of(result)
    if nodes is None or (len(nodes) == result.search_nodes and tree_of(result).window is None):
        return f"The whole search takes {words.counted(result.search_nodes, 'node')}{words.so_far(result)}"
    takes = f"takes {words.counted(len(nodes), 'node')}"
    if nodes.stop == result.search_nodes:
        takes += words.so_far(result)
    step = _step_with(result, nodes)
    if nodes == nodes_of_step(trace, step):
        return f"{presenter_of(result).step_name(step)} {takes}"
    if _is_subtree(result, nodes):
        return f"The search from the clique {vertex_names.name_set(result.plan, trace.path, 5)} {takes}"
    return f"{words.node_span(nodes.start, nodes.stop)} of {result.search_nodes:,}"


def _step_with(result: Result, nodes: range) -> int | str:
    trace = tree_of(result)
    ends = trace.step_ends.tolist()
    if trace.window is not None and nodes == nodes_of_step(trace, trace.window):
        return "final" if trace.window == "final" else next(end for end in ends if end >= int(trace.window))
    step = step_of(trace, nodes.start)
    return int(ends[step]) if step < len(ends) else "final"


def _is_subtree(result: Result, nodes: range) -> bool:
    """Only a record that goes on past the nodes can tell that their subtree does not."""
    trace = tree_of(result)
    for shape in (trace.whole_shape, *trace.parts):
        first = shape.visits[shape.visits["number"] == nodes.start]
        is_closed = nodes.start not in shape.open_numbers or shape.nodes.stop == result.search_nodes
        if len(first) and is_closed:
            return bool(first["size"][0] == len(nodes) and first["depth"][0])
    return False
