"""`wclique solve`."""

import ctypes
import json
import os
import signal
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from decimal import Decimal, InvalidOperation
from functools import partial
from typing import Any

from wclique.auto.estimate import Estimate, estimate, estimate_fields, in_words
from wclique.auto.solutions import Solutions, solutions_fields
from wclique.auto.solve_all import solve_all
from wclique.commands.arguments import chosen_settings, read_input, vertices_named
from wclique.commands.output import INTERRUPTED
from wclique.errors import InputError, quoted
from wclique.search.progress import somebody_is_watching
from wclique.search.result import Result, as_json, result_fields
from wclique.search.solve import solve

Lines = list[tuple[str, str]]
_FOR_LISTS = ("all", "top", "at_least", "at_most")
_FOR_ONE_SOLVE = ("method", "l", "alpha", "set", "threads", "seed", "start", "max_size", "target", "estimate")
_METHOD_FIELDS = ("name", "problems", "exact", "weighted", "traced", "summary", "source")
_OPTION_FIELDS = ("name", "default", "range", "help")


def solve_file(arguments: Namespace) -> int:
    ask = _question(arguments)
    graph, reading = read_input(arguments, arguments.file)
    fixed = {name: vertices_named(graph, f"--{name}", getattr(arguments, name)) for name in ("include", "exclude")}
    if arguments.start:
        fixed["start"] = vertices_named(graph, "--start", arguments.start)
    with _ctrl_c_as_event() as interrupted, _without_c_output() if os.name == "posix" else nullcontext():
        answer = ask(graph, **fixed, cancel=interrupted)
    fields_of, lines_of = _FORMS[type(answer)]
    if arguments.json:
        print(as_json(fields_of(answer) | {"input": reading.facts()}))
    else:
        for name, text in [*lines_of(answer), ("input", reading.summary())]:
            if text:
                print(f"{name:<9} {text}")
    was_canceled = (answer.trial if isinstance(answer, Estimate) else answer).stopped == "canceled"
    return INTERRUPTED if was_canceled else 0


def _question(arguments: Namespace) -> Callable[..., Any]:
    """The function that the flags ask for, with all its arguments that do not depend on the graph."""
    limits: dict[str, Any] = {"time_limit": arguments.time_limit, "progress": somebody_is_watching()}
    if lists := _given(arguments, *_FOR_LISTS):
        others = _given(arguments, *_FOR_ONE_SOLVE)
        if arguments.all:
            others += lists[1:]
        if arguments.method == "auto":
            others.remove("--method")
        _refuse_together(lists[0], others)
        if arguments.max_solutions is not None:
            limits["max_solutions"] = arguments.max_solutions
        weights = {name: _weight(arguments, name) for name in ("at_least", "at_most")}
        return partial(solve_all, problem=arguments.problem, top=arguments.top, **weights, **limits)
    if arguments.max_solutions is not None:
        raise InputError("--max-solutions goes with --all, --top, --at-least or --at-most")
    settings = chosen_settings(arguments)
    if arguments.estimate:
        _refuse_together("--estimate", _given(arguments, "max_size", "target", "time_limit"))
        return partial(estimate, **settings)
    if arguments.target is not None:
        settings["target"] = _weight(arguments, "target")
    return partial(solve, max_size=arguments.max_size, **settings, **limits)


def _given(arguments: Namespace, *names: str) -> list[str]:
    values = {name: getattr(arguments, name) for name in names}
    return [_flag(name) for name, value in values.items() if value not in (None, []) and value is not False]


def _flag(name: str) -> str:
    return f"-{name}" if len(name) == 1 else f"--{name.replace('_', '-')}"


def _refuse_together(flag: str, others: list[str]) -> None:
    if others:
        raise InputError(f"{flag} does not go with {others[0]}")


def _weight(arguments: Namespace, name: str) -> Any:
    """With all its digits."""
    if (text := getattr(arguments, name)) is None:
        return None
    with suppress(InvalidOperation):
        if (number := Decimal(text)).is_finite():
            return number
    raise InputError(f"{_flag(name)} must be a number, not {quoted(text)}")


@contextmanager
def _ctrl_c_as_event() -> Iterator[threading.Event]:
    interrupted = threading.Event()

    def interrupt(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, usual)  # a second Ctrl-C does not wait

    usual = signal.signal(signal.SIGINT, interrupt)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, usual)


@contextmanager
def _without_c_output() -> Iterator[None]:
    """HiGHS now and then prints a line of its own, which would spoil the JSON."""
    kept = os.dup(1)
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        ctypes.CDLL(None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)


def _result_lines(result: Result) -> Lines:
    exact = result.exact
    bounds = f"{exact['lower_bound']} to {exact['upper_bound']}"
    why = "a heuristic" if result.stopped == "finished" else result.stopped
    proof = f"not proved optimal ({why}); the optimum is from {bounds}"
    seconds = f"{result.seconds:.3g}"
    if result.table_seconds:
        seconds += f" ({result.table_seconds:.3g} on tables)"
    lines = {
        "weight": f"{exact['weight']}, {'optimal' if result.optimal else proof}",
        "vertices": _listed(result.vertices),
        "method": ", ".join([result.method, *_settings(result)]),
        "nodes": f"{result.search_nodes:,}",
        "seconds": seconds,
        "plan": "; ".join(result.plan.notes),
    }
    return list(lines.items())


def _settings(result: Result) -> list[str]:
    """The options that had a say."""
    options = dict(result.plan.options)
    if result.problem != "edge-clique":
        options.pop("renumber", None)
    return [f"{name} = {value}" for name, value in options.items() if value is not None]


def _spelled(vertex: Any) -> str:
    """In quotes if it could be taken for several names."""
    if isinstance(vertex, str) and not vertex.isalnum():
        return json.dumps(vertex, ensure_ascii=False)
    return str(vertex)


def _solutions_lines(solutions: Solutions) -> Lines:
    weights = solutions.exact_weights()
    lines = [(weight, _listed(each.vertices)) for weight, each in zip(weights, solutions, strict=True)]
    state = "complete" if solutions.complete else f"incomplete ({solutions.stopped})"
    return [
        ("solutions", f"{len(solutions):,}, {state}"),
        *lines,
        ("nodes", f"{solutions.search_nodes:,}"),
        ("seconds", f"{solutions.seconds:.3g}"),
    ]


def _estimate_lines(guess: Estimate) -> Lines:
    return [*in_words(guess).items(), ("method", ", ".join([guess.method, *_settings(guess.trial)]))]


def _listed(vertices: list[Any]) -> str:
    return " ".join([*map(_spelled, vertices), f"({len(vertices)})"])


_FORMS: dict[type, tuple[Callable[[Any], dict[str, Any]], Callable[[Any], Lines]]] = {
    Result: (result_fields, _result_lines),
    Solutions: (solutions_fields, _solutions_lines),
    Estimate: (estimate_fields, _estimate_lines),
}
