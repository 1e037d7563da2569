"""For use in a lesson: the source of a kernel, and times that other panels do not distort."""

import inspect
from importlib import import_module
from typing import Any

from wclique._base.clock import own_time_only
from wclique._base.parameters import Option
from wclique.search.result import Result
from wclique.search.solve import solve

_KERNELS = {"otclique": "expand:expand", "tomita-seki": "ranking:expand"}
_MOST_RUNS = 3
_LONG_ENOUGH = 0.3  # seconds, for a single run to be trusted


def show_kernel(method: str) -> Any:
    """The source of a method's inner loop, highlighted for a notebook."""
    from IPython.display import Code

    module, name = _KERNELS[Option("method", str, "", choices=tuple(_KERNELS)).check(method)].split(":")
    function = getattr(import_module(f"wclique.algorithms.kernels.{module}"), name)
    return Code(inspect.getsource(getattr(function, "py_func", function)), language="python")


# Times that are right in a notebook, where panels may be at work meanwhile.


def timed(graph: Any, **options: Any) -> Result:
    """Like `solve`, for a chart of seconds: the fastest of up to three runs on one thread.

    Its seconds leave out the waits for other threads, such as a panel that is still drawing (not on Windows).
    """
    runs: list[Result] = []
    with own_time_only():
        while len(runs) < _MOST_RUNS and sum(run.seconds for run in runs) < _LONG_ENOUGH:
            runs.append(solve(graph, **options))
    return min(runs, key=lambda run: run.seconds)
