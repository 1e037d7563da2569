"""Which picture two searches get, and what they are called in it."""

from collections.abc import Sequence

from wclique.errors import InputError
from wclique.search.merging import can_merge
from wclique.search.registry import name_of
from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.search.comparison.answers import answers
from wclique.views.search.comparison.apart import apart
from wclique.views.search.comparison.merged import merged
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.traces import is_of_own_solver, tree_of


def comparison(first: Result, second: Result, *, names: Sequence[str] | None = None) -> Picture:
    """Two traced searches of one graph, with their counts by cause of prune.

    In the same order they are merged into one tree, which shows where each is cut off and why. To hold the order,
    solve the second with `ordering=first.plan.order`. In different orders, one is drawn above the other.
    Your own solver has no tree, so with it the answers and the times are compared.
    """
    results = (first, second)
    if any(map(is_of_own_solver, results)):
        _require_one_question(first, second)
        return answers(results, names or _names(first, second))
    for each in results:
        tree_of(each)
    _require_one_graph(first, second)
    names = names or _names(first, second)
    if not all(presenter_of(each).has_fixed_order for each in results):
        return apart(results, names, "Only searches in a fixed order can be merged into one tree.")
    if first.plan.order != second.plan.order:
        return apart(results, names, "The two orders differ. In one order, the trees would be merged.")
    if any(each.stopped != "finished" for each in results):
        return apart(results, names, "Only finished searches are merged into one tree.")
    if not can_merge(first, second):
        return apart(results, names, "These searches are too large to merge into one tree.")
    return merged(results, names)


def _require_one_question(first: Result, second: Result) -> None:
    if set(first.plan.order) != set(second.plan.order) or first.problem != second.problem:
        raise InputError("the two results must be of the same graph and the same problem")


def _require_one_graph(first: Result, second: Result) -> None:
    if set(first.plan.order) != set(second.plan.order):
        raise InputError("the two results must be of the same graph")
    if presenter_of(first).on_complement != presenter_of(second).on_complement:
        raise InputError(f"the problems {first.problem} and {second.problem} are searched on different graphs")


def _names(first: Result, second: Result) -> list[str]:
    """Each method with the options in which the runs differ."""
    same_order = first.plan.order == second.plan.order

    def name(own: Result, other: Result) -> str:
        options = {key: value for key, value in own.plan.options.items() if value is not None}
        differing = [
            f"{key} = {_spelled(value)}"
            for key, value in options.items()
            if _differ(value, other.plan.options.get(key)) and not (key == "ordering" and same_order)
        ]
        return ", ".join([own.method, *differing])

    return [name(first, second), name(second, first)]


def _differ(value: object, other: object) -> bool:
    return value is not other if callable(value) else str(value) != str(other)


def _spelled(value: object) -> object:
    if callable(value):
        return name_of(value)
    return value if isinstance(value, str | int | float) else "yours"
