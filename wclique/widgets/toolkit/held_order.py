"""Giving one search the order of another. OTClique's own order depends on l, which hides what l does to the bound."""

from typing import Any

from wclique.search.method import takes
from wclique.search.registry import find_method
from wclique.search.result import Result
from wclique.views.families import presenter_of


class HeldOrder(list[Any]):
    """In the Python that the explorer shows, it is spelled as where it came from."""

    def __repr__(self) -> str:
        return "list(pinned.plan.order)"


def can_hold(first: Result, arguments: dict[str, Any]) -> bool:
    """Whether a search with these arguments can take the order of the first."""
    return presenter_of(first).has_fixed_order and takes(find_method(arguments["method"]), "ordering")
