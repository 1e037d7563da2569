"""A node's ranking when the search enters it, and again when it cuts the rest of it off."""

from wclique.errors import InputError
from wclique.search.result import Result
from wclique.views.families.recoloring.presenter import Presenter
from wclique.views.toolkit.picture import Picture


def node_visit(result: Result, number: int = 0) -> Picture:
    """Like `node_bound`, but it also stops where the search returns to a node and prunes what is left.

    Visits count from 0, and a number past the last shows that one.
    """
    if result.family != "recoloring":
        raise InputError("this view is for a method that ranks at every node, such as tomita-seki")
    return Presenter(result).visit_picture(number)
