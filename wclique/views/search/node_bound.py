"""The bound at one node, as the method's family draws it."""

from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.traces import tree_of


def node_bound(result: Result, node: int = 0, *, note: str = "") -> Picture:
    """The coloring or the longest paths at one node, counting from the root as 0, and what they prune.

    For `auto` it counts the children whose bound needed classes, and those with a conflict come first.
    A number past the trace's last node shows that one. `note` is a line to add under the title.
    """
    tree_of(result)  # it refuses a result without one
    return presenter_of(result).bound_picture(node, note)
