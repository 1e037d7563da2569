"""The settings of a sweep, and one run of a setting on a graph."""

import json
import threading
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from typing import Any

from wclique._base.clock import times_compiled
from wclique.errors import InputError, quoted, warnings_into
from wclique.experiments.digest import this_process
from wclique.experiments.user_functions import UserFunction, user_function
from wclique.graphs.graph import Graph
from wclique.search.method import Method, settle, takes
from wclique.search.registry import choose_method, find_method, is_own_solver, name_of
from wclique.search.result import Result
from wclique.search.solve import solve

_SHORT = 0.5  # seconds; in a longer run, what a first call costs besides compiling is lost in the noise
_LEAST_CHECK = 1.0  # seconds that an exact method may spend on checking the optimum of a user's bound


@dataclass(frozen=True)
class Setting:
    """A method with the options that were asked for. A user's function among them is an `UserFunction`."""

    method: str
    options: tuple[tuple[str, Any], ...] = ()
    solver: UserFunction | None = None  # if the method is the user's

    @property
    def arguments(self) -> dict[str, Any]:
        """For `solve`, with the user's functions as they gave them."""
        return {
            name: value.original if isinstance(value, UserFunction) else value for name, value in self._named.items()
        }

    @property
    def own_parts(self) -> dict[str, UserFunction]:
        return {name: value for name, value in self._named.items() if isinstance(value, UserFunction)}

    @property
    def registered(self) -> Method:
        return find_method(self.arguments["method"])

    @property
    def _named(self) -> dict[str, Any]:
        return {"method": self.solver or self.method, **dict(self.options)}

    def __str__(self) -> str:
        return " ".join([str(self.solver or self.method), *(f"{name}={value}" for name, value in self.options)])


def settings_of(methods: Any, problem: str, grid: Mapping[str, Any]) -> list[Setting]:
    """Each method gets every combination of the options that it has. A dict is a method with a grid of its own."""
    settings: list[Setting] = []
    unused = dict.fromkeys(grid)
    entries = listed_in("method", methods) if isinstance(methods, str) else several("method", methods)
    for entry in entries:
        own = dict(entry) if isinstance(entry, Mapping) else {"method": entry}
        given = own.pop("method", None)
        method = choose_method(given, problem, {**grid, **own})
        solver = user_function(method.name, given) if is_own_solver(given) else None
        shared = {name: values for name, values in grid.items() if takes(method, name)}
        unused = {name: None for name in unused if name not in shared}
        settings += (Setting(method.name, _options(method, chosen), solver) for chosen in combinations(shared | own))
    if unused:
        name = next(iter(unused))
        names = " or ".join(dict.fromkeys(setting.method for setting in settings))
        hint = "write method=" if name == "methods" else "`wclique methods` lists the options"
        raise InputError(f"{quoted(name)} is not an option of {names}; {hint}")
    return list(dict.fromkeys(settings))


def combinations(grid: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    for values in product(*(several(name, values) for name, values in grid.items())):
        yield dict(zip(grid, values, strict=True))


def several(name: str, values: Any) -> list[Any]:
    """One value stands for a list of one."""
    listed = list(values) if isinstance(values, Iterable) and not isinstance(values, str | Mapping) else [values]
    if not listed:
        raise InputError(f"{name} needs at least one value")
    return listed


def _options(method: Method, chosen: Mapping[str, Any]) -> tuple[tuple[str, Any], ...]:
    """None stands for the method's own choice, and is left out."""
    # np.arange gives 0.7999999999999999 for 0.8, which would move the cutoff by a vertex.
    settled = settle(method, {name: round(x, 12) if isinstance(x, float) else x for name, x in chosen.items()})
    return tuple((name, _storable(name, value)) for name, value in settled.items() if chosen.get(name) is not None)


def _storable(name: str, value: Any) -> Any:
    if callable(value):
        return user_function(name_of(value), value)
    if not isinstance(value, str | int | float):
        raise InputError(
            f"a sweep stores its settings as text, so {name} cannot be {quoted(value)}; use a name or a function"
        )
    return value


def listed_in(name: str, text: str) -> list[str]:
    """The values in a text like "8, 12, 16"."""
    return several(name, text.replace(",", " ").split())


# One run of a sweep, wherever it is carried out.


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
