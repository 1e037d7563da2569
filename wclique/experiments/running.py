"""One run of a sweep, wherever it is carried out."""

import json
import threading
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from wclique._base.clock import times_compiled
from wclique.errors import InputError, warnings_into
from wclique.experiments.grid import Setting
from wclique.experiments.origin import this_process
from wclique.graphs.graph import Graph
from wclique.search.result import Result
from wclique.search.solve import solve

_SHORT = 0.5  # seconds; in a longer run, what a first call costs besides compiling is lost in the noise
_LEAST_CHECK = 1.0  # seconds that an exact method may spend on checking the optimum of a user's bound


@dataclass(frozen=True)
class Task:
    graph: Graph
    setting: Setting
    problem: str
    time_limit: float | None


def carry_out(task: Task, cancel: threading.Event | None = None) -> dict[str, Any]:
    """The columns of the row that the run decides. A failure is a row too."""
    notes: list[str] = []
    origin = this_process()
    try:
        with warnings_into(notes):
            compiled = times_compiled()
            result = _solve(task, cancel)
            if times_compiled() > compiled and result.seconds < _SHORT:
                result = _solve(task, cancel)
        if result.optimal and "bound" in task.setting.own_parts:
            _check_optimum(task, result, cancel)
    except Exception as error:
        if _comes_from_ctrl_c(error):
            raise KeyboardInterrupt from None
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        return failure(task.setting, cause) | origin
    if result.method != task.setting.method:
        notes.append(f"handed over to {result.method}")
    measured = ("optimal", "search_nodes", "children", "seconds", "table_seconds", "search_seconds")
    return {
        **_option_columns({**result.plan.options, **task.setting.own_parts}),
        **result.exact,
        **{name: getattr(result, name) for name in measured},
        "status": result.stopped,
        "reason": "; ".join(dict.fromkeys(notes)),
        "table_bytes": getattr(result.plan, "table_bytes", None),
        **origin,
    }


def failure(setting: Setting, cause: str) -> dict[str, Any]:
    return _option_columns(dict(setting.options)) | {"status": "failed", "reason": cause, "optimal": False}


def _comes_from_ctrl_c(error: BaseException | None) -> bool:
    """An interrupt that strikes inside the user's compiled code or an import comes out wrapped in another error."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__context__
    return error is not None


def _solve(task: Task, cancel: threading.Event | None) -> Result:
    limits: dict[str, Any] = {"time_limit": task.time_limit, "cancel": cancel}
    arguments = task.setting.arguments | {name: own.to_run() for name, own in task.setting.own_parts.items()}
    return solve(task.graph, problem=task.problem, progress=False, **limits, **arguments)


def _check_optimum(task: Task, result: Result, cancel: threading.Event | None) -> None:
    """An invalid bound prunes the best answer, and so looks fast. The sweep may have no other method to notice."""
    seconds = max(_LEAST_CHECK, result.seconds)
    with warnings_into([]):
        exact = solve(task.graph, problem=task.problem, time_limit=seconds, progress=False, cancel=cancel)
    claimed = result.exact["weight"]
    found = exact.exact["weight"]
    if is_better(found, claimed, task.problem):
        raise InputError(
            f"your bound is not valid: with it the optimum is {claimed}, but {exact.method} disagrees and finds {found}"
        )


def is_better(weight: str, other: str, problem: str) -> bool:
    return Decimal(weight) < Decimal(other) if problem == "cover" else Decimal(weight) > Decimal(other)


def _option_columns(options: dict[str, Any]) -> dict[str, Any]:
    apart = ("method", "l", "alpha")
    others = {name: value for name, value in options.items() if name not in apart and value is not None}
    return {"l": options.get("l"), "alpha": options.get("alpha"), "options": json.dumps(others, default=str)}
