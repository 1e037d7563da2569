"""Times that are right in a notebook, where panels may be at work meanwhile."""

from typing import Any

from wclique._base.clock import own_time_only
from wclique.search.result import Result
from wclique.search.solve import solve

_MOST_RUNS = 3
_LONG_ENOUGH = 0.3  # seconds, for a single run to be trusted


def timed(graph: Any, **options: Any) -> Result:
    """Like `solve`, for a chart of seconds: the fastest of up to three runs on one thread.

    Its seconds leave out the waits for other threads, such as a panel that is still drawing (not on Windows).
    """
    runs: list[Result] = []
    with own_time_only():
        while len(runs) < _MOST_RUNS and sum(run.seconds for run in runs) < _LONG_ENOUGH:
            runs.append(solve(graph, **options))
    return min(runs, key=lambda run: run.seconds)
