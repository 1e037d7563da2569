"""Reading a result for a picture: its trace, the kinds of its events, and what its answer rests on."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from wclique.errors import InputError
from wclique.search.registry import METHODS, name_of
from wclique.search.result import Result
from wclique.search.trace import Event, Trace

CHILDREN = ("branch", "reject")
PRUNES = ("reject", "c-prune", "bound-prune")
DECISIONS = ("branch", *PRUNES)
JUMPS = {"prune": PRUNES, "best": ("best",), "c[i]": ("store", "final")}
PROBLEM_NAMES = {"clique": "clique", "edge-clique": "clique", "independent-set": "independent set", "cover": "cover"}
_OF_A_CLIQUE_SEARCH = {
    "independent-set": "This is your graph's complement: its cliques are your independent sets.",
    "cover": "This is your graph's complement: your cover is what its clique leaves out. Weights are the clique's.",
}


def trace_of(result: Result) -> Trace:
    if result.trace is None:
        raise InputError("this view is drawn from a trace; solve with trace=True")
    return result.trace


def is_of_own_solver(result: Result) -> bool:
    return result.method not in METHODS


def tree_of(result: Result) -> Trace:
    """The trace of a search tree, as opposed to one of moves or attempts."""
    if is_of_own_solver(result) or not METHODS[result.method].traced:
        raise InputError(f"{result.method} has no search tree to show; use a method such as otclique")
    return trace_of(result)


class CodeLine(NamedTuple):
    text: str
    kinds: tuple[str, ...] = ()  # of the events that happen on it; "final" is the start of the final search

    def shows(self, event: Event) -> bool:
        return kind_of(event) in self.kinds


def kind_of(event: Event) -> str:
    """Its own kind, or "final" for the start of the final search."""
    return "final" if event.kind == "start" and event.step == "final" else event.kind


def opening_of(events: Sequence[Event], number: int, clique: tuple[int, ...]) -> int:
    """The number of the event that opened the node with this clique, which is still open at event `number`."""
    earlier = range(number, -1, -1)
    return next(at for at in earlier if events[at].kind in ("start", "branch") and events[at].clique == clique)


def candidates_before(events: Sequence[Event], number: int) -> list[int]:
    """The parent's candidates just before it tried the child of this event, whose vertex is the last of them."""
    child = events[number]
    parent = events[opening_of(events, number, child.clique[:-1])]
    in_order = [i for i, _ in parent.ranks] or list(parent.candidates)
    return in_order[: in_order.index(child.clique[-1]) + 1]


def remark(*results: Result) -> str:
    """For a view of searches for cliques, of one problem."""
    sentences = [_OF_A_CLIQUE_SEARCH.get(results[0].problem, ""), resting_on(own_bounds(results))]
    return " ".join(filter(None, sentences))


def own_bounds(results: Iterable[Result]) -> list[str]:
    return [name_of(each.plan.options["bound"]) for each in results if callable(each.plan.options.get("bound"))]


def resting_on(bounds: Iterable[str]) -> str:
    if not (names := list(dict.fromkeys(bounds))):
        return ""
    if len(names) == 1:
        return f"Exact only if your bound {names[0]} is valid."
    return f"Exact only if your bounds {', '.join(names)} are valid."


def complement_remark(result: Result) -> str:
    """For an answer that is marked on the complement, whichever problem the search solved."""
    if result.problem in _OF_A_CLIQUE_SEARCH:
        return remark(result)
    return "This is your graph's complement: its independent sets are your cliques."
