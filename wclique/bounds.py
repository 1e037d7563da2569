"""For writing a bound of your own. docs/methods.md has its three forms."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from wclique.search.bitsets import bit_count, lowest_bit

if TYPE_CHECKING:
    from wclique.course import Feedback

__all__ = ["bit_count", "check", "lowest_bit"]


def check(bound: Callable[..., Any]) -> "Feedback":
    """Look for a graph on which the bound is below the weight of a clique, and draw the smallest that is found.

    The bound runs as plain Python first, so an error is reported with its line, and an endless loop is stopped.
    Then it runs inside the search, compiled if it is a `numba.njit` function. Passing is no proof.

    Examples
    --------
    >>> feedback = check(lambda weights, adjacent, candidates: weights[candidates].max())
    >>> feedback.passed, feedback.counterexample.n
    (False, 2)
    """
    from wclique.course.judges import any_bound  # only now, since it loads matplotlib
    from wclique.course.runner import run_exercise

    return run_exercise("your bound", any_bound(), bound)
