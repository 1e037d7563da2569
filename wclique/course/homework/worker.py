"""The student's process: it runs the notebook's statements, and calls its functions when the grader asks.

The student's code can change anything in here, so no mark is decided in this file.
"""

import ast
import codeop
import os
import pickle
import sys
from collections.abc import Iterator
from copy import copy
from functools import partial
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

from IPython.core.interactiveshell import InteractiveShell
from numba.core import event

from wclique import course
from wclique._base.clock import own_time_only
from wclique.algorithms import mip_call
from wclique.algorithms.kernels.python_bound import shape_of, source_of
from wclique.course.exercise import Exercise, Wrong
from wclique.course.homework import process
from wclique.course.homework.process import COMPILING
from wclique.course.judges import HOST, any_bound
from wclique.course.runner import SECONDS, Runaway, Watch, feedback_on, watching
from wclique.errors import in_the_line, warnings_into
from wclique.experiments import pools, sweeping
from wclique.graphs.graph import Graph
from wclique.search.solve import solve

_MOST_UNSENT = 200  # calls of a function that only listens
_graphs: dict[bytes, Graph] = {}


def _unpickled(data: bytes) -> Any:
    """The same graph is the same object each time, as in a notebook: an answer may remember graphs by their `id`."""
    value = pickle.loads(data)
    return _graphs.setdefault(data, value) if isinstance(value, Graph) else value


class _Definition(NamedTuple):
    name: str
    value: Any
    namespace: dict[str, Any]  # the notebook's variables at that point


class Run(NamedTuple):
    finished: bool
    clique: list[Any]
    nodes: int
    seconds: float


def run(graph: Graph, seconds: float, method: str = HOST, **own: Any) -> Run:
    """One run of a race. In processor time, so that a busy machine changes no place."""
    with own_time_only(), warnings_into([]):
        result = solve(graph, method=method, time_limit=seconds, progress=False, **own)
    return Run(result.optimal, result.vertices, result.search_nodes, result.seconds)


class Worker:
    """Each public method is a request that the grader can make."""

    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._requests = os.fdopen(os.dup(0), "rb")
        self._replies = os.fdopen(os.dup(1), "wb")
        for stream in (0, 1, 2):  # `input` finds nothing, and whatever is printed goes nowhere
            os.dup2(os.open(os.devnull, os.O_RDWR), stream)
        sys.path.insert(0, os.getcwd())
        self._namespace = InteractiveShell.instance().user_ns  # IPython provides the magics
        self._compile = codeop.Compile()  # which remembers `from __future__`
        self._names: dict[str, set[str]] = {}  # by exercise, the names that its answer may have
        self._definitions: dict[str, list[_Definition]] = {}
        self._checked: list[tuple[str, Any]] = []
        self._final: dict[str, Any] = {}
        self._answer: Any = None
        self._function: Any = None  # the answer, uncompiled if it is a bound of any form
        self._unsent: list[Any] = []
        event.register("numba:compiler_lock", _CompileFlag())
        course.check = self._note_check
        # A confined process can start no other, so sweeps and integer programs run in this one.
        sweeping.open_pool = lambda *_: pools.Pool()
        vars(mip_call).update(_SMALL=inf, _QUICK_SECONDS=inf)

    def serve(self) -> None:
        while self._requests.peek(1):
            request, *arguments = pickle.load(self._requests)
            try:
                self._reply("returned", getattr(self, request)(*arguments))
            except Wrong as wrong:
                self._reply("wrong", str(wrong))
            except BaseException as error:  # `exit()` too
                self._reply("raised", [type(error).__name__, f"{error}{in_the_line(error)}"])

    def expect(self, functions: dict[str, str]) -> None:
        self._names = {exercise: {name} for exercise, name in functions.items()}
        self._definitions = {exercise: [] for exercise in functions}

    def run(self, statement: ast.stmt, cell: str, number: int) -> None:
        file = Path.home() / f"cell-{number}.py"  # from which a message quotes a line
        file.write_text(cell, encoding="utf-8")
        before = dict(self._namespace)
        try:
            module: Any = ast.Module([statement], [])
            exec(self._compile(module, str(file), "exec"), self._namespace)
        finally:
            self._final = dict(self._namespace)
            for exercise, names in self._names.items():
                for name in sorted(names & self._final.keys()):
                    if self._final[name] is not before.get(name):
                        self._define(exercise, name, self._final[name])

    def definitions(self, exercise: str) -> list[tuple[int, str]]:
        """Their numbers and names, the last first. A function that is checked only as another exercise is left out."""
        found = []
        for number, definition in enumerate(self._definitions[exercise]):
            checked_as = [name for name, answer in self._checked if answer is definition.value]
            if exercise in checked_as or not checked_as:
                found.append((number, definition.name))
        return found[::-1]

    def choose(self, exercise: str, number: int, at_the_end: bool, patience: int, any_form: bool) -> str | None:
        """Makes a definition the answer, with the variables as they were there, or at the end of the notebook.

        For an exercise that takes a bound in several forms, returns the name of its form.
        """
        definition = self._definitions[exercise][number]
        self._namespace.update(self._final if at_the_end else self._final | definition.namespace)
        self._answer = definition.value
        if not callable(self._answer):
            raise Wrong(feedback_on(exercise, Exercise(), self._answer).message)
        self._function = source_of(self._answer) if any_form else self._answer
        self._watch.seconds = patience * SECONDS
        return shape_of(self._answer).name if any_form else None

    def call(self, arguments: list[bytes | bool]) -> Any:
        """Each argument is pickled. For a function of the checker it tells instead whether that only listens."""
        values = [
            _unpickled(each) if isinstance(each, bytes) else partial(self._call_back, at, each)
            for at, each in enumerate(arguments)
        ]
        try:
            with self._watch.over_one_call():
                value = self._function(*values)
                return list(value) if isinstance(value, Iterator) else value
        except Runaway as runaway:
            raise Wrong(self._watch.complaint(runaway, values)) from None
        finally:
            self._send_calls()

    def try_in_search(self) -> None:
        """Some faults show only here, such as a bound that does not compile."""
        if then := any_bound().then:
            then(self._answer)

    def race(self, graph: Graph, seconds: float) -> Run:
        return run(graph, seconds, bound=self._answer)

    def _note_check(self, exercise: str, answer: Any, *_: Any, **__: Any) -> course.Feedback:
        """Stands in for `course.check`."""
        names = [name for name, value in self._namespace.items() if value is answer]
        self._checked.append((exercise, answer))
        self._names[exercise].update(names)
        self._define(exercise, names[-1] if names else "", answer)
        return course.Feedback(exercise, "passed", "The grader checks it later.")

    def _define(self, exercise: str, name: str, value: Any) -> None:
        definitions = self._definitions[exercise]
        if definitions and definitions[-1].value is value:
            name = definitions.pop().name
        if value is not None and value is not ...:
            definitions.append(_Definition(name, value, dict(self._namespace)))

    def _call_back(self, position: int, only_listens: bool, *arguments: Any) -> Any:
        """Stands in for the checker's function at this position among the arguments, such as `visit`."""
        self._unsent.append([position, *map(copy, arguments)])  # the search goes on to change its lists
        if not only_listens or len(self._unsent) >= _MOST_UNSENT:
            return self._send_calls()

    def _send_calls(self) -> Any:
        """Returns what the last of them does."""
        if not self._unsent:
            return None
        calls, self._unsent = self._unsent, []
        self._reply("calls", calls)
        goes_on, results = pickle.load(self._requests)
        if not goes_on:
            raise SystemExit
        return results[0]

    def _reply(self, kind: str, value: Any) -> None:
        self._replies.write(process.dumps([kind, value]))
        self._replies.flush()


def main() -> None:
    with watching(patience=1) as watch:
        Worker(watch).serve()


class _CompileFlag(event.Listener):
    """Keeps a file in being while numba compiles, so that the grader does not count that time."""

    depth = 0  # compiling one function compiles those that it calls

    def on_start(self, event: object) -> None:
        self.depth += 1
        (Path.home() / COMPILING).write_bytes(b"")

    def on_end(self, event: object) -> None:
        self.depth -= 1
        if self.depth == 0:
            (Path.home() / COMPILING).unlink(missing_ok=True)
