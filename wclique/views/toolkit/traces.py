"""A result's trace, or an error that says how to get one."""

from wclique.errors import InputError
from wclique.search.registry import METHODS
from wclique.search.result import Result
from wclique.search.trace import Trace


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
