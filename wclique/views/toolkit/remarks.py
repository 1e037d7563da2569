"""What a picture must say when the search solved another problem than the user's, or took a bound on trust."""

from collections.abc import Iterable

from wclique.search.registry import name_of
from wclique.search.result import Result

PROBLEM_NAMES = {"clique": "clique", "edge-clique": "clique", "independent-set": "independent set", "cover": "cover"}
_OF_A_CLIQUE_SEARCH = {
    "independent-set": "This is your graph's complement: its cliques are your independent sets.",
    "cover": "This is your graph's complement: your cover is what its clique leaves out. Weights are the clique's.",
}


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
