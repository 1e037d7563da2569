"""Which part of a search to draw, and in which form."""

from wclique.search.replay import nodes_of_step, part_of
from wclique.search.result import Result
from wclique.views.search.tree.large import icicle_picture
from wclique.views.search.tree.small import node_by_node
from wclique.views.toolkit import layout
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.traces import tree_of
from wclique.views.toolkit.tree_geometry import grow, tree_width

MAX_LEAVES = 160
_MOST_FOLDED = 20_000  # nodes, in a tree that `collapse` may make small enough
_EVENTS_PER_NODE = 60  # room for its rejected children and its ranked candidates


def search_tree(result: Result, *, collapse: bool = False, nodes: range | None = None) -> Picture:
    """The whole search at any size, or the trace's window, or some `nodes`, numbered from 0 in the order visited.

    A small tree is drawn node by node with its prunes, and a larger one as an icicle. `collapse` folds the subtrees
    that found no new best. To draw some `nodes`, just those are searched again.
    """
    trace = tree_of(result)
    if nodes is None and trace.window is not None:
        nodes = nodes_of_step(trace, trace.window)
        has_events = True
    else:
        has_events = nodes is None
    count = len(nodes) if isinstance(nodes, range) else result.search_nodes
    may_fit = count <= (_MOST_FOLDED if collapse else 2 * MAX_LEAVES)
    if nodes is None and not collapse:  # each prune is a leaf, so counting them spares us reading the events
        may_fit &= trace.total("bound_pruned") + trace.total("c_pruned") <= MAX_LEAVES or not count
    shown = result
    if nodes is not None and not has_events:
        shown = part_of(result, nodes, max_events=_EVENTS_PER_NODE * (count + MAX_LEAVES) if may_fit else 0)
    if may_fit and (not tree_of(shown).cut or not count):
        marks = grow(tree_of(shown).events, collapse=collapse)
        if not marks:
            return layout.message("No tree", "The search did not reach this step.")
        if tree_width(marks) <= MAX_LEAVES or not count:
            return node_by_node(shown, marks, nodes, collapse)
    if nodes and has_events:
        shown = part_of(result, nodes)
    return icicle_picture(shown)
