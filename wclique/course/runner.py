"""Try a learner's function on many graphs, and shrink the first failure. `course.check` comes here."""

from __future__ import annotations

import _thread
import signal
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from io import TextIOBase
from types import FrameType
from typing import Any

from wclique import views
from wclique._base.clock import times_compiled
from wclique.course.exercise import Exercise, Feedback, Function, Wrong, trial_graphs
from wclique.errors import in_the_line, quoted
from wclique.graphs.graph import Graph
from wclique.views.toolkit.picture import Picture

_MOST_TRIES = 1500  # of simpler graphs
SECONDS = 5  # of processor time, for one call; a busy machine therefore changes no verdict
_LOOK_EVERY = 0.2  # seconds
_MOST_DRAWN = 20  # vertices
_MOST_SPELLED = 6  # vertices
_MOST_LINES = 40  # of what an answer prints
_MOST_CHARACTERS = 4000
_SIGNAL = signal.SIGABRT  # one that every system has and no notebook uses. It is only simulated


class _NotAttempted(Exception):
    pass


class _FirstLines(TextIOBase):
    """Passes on the start of what is printed, so that the verdict stays in sight."""

    def __init__(self) -> None:
        self._stream = sys.stdout
        self._lines = 0
        self._room = _MOST_CHARACTERS

    def write(self, text: str) -> int:
        if self._room > 0:
            self._stream.write(text[: self._room])
            self._lines += text.count("\n")
            self._room = self._room - len(text) if self._lines < _MOST_LINES else 0
            if self._room <= 0:
                self._stream.write("… The rest of what your code prints is left out.\n")
        return len(text)


def run_exercise(name: str, exercise: Exercise, answer: Any) -> Feedback:
    output: Any = _FirstLines()
    with redirect_stdout(output), redirect_stderr(output):
        return feedback_on(name, exercise, answer)


def feedback_on(name: str, exercise: Exercise, answer: Any) -> Feedback:
    try:
        if answer is None or answer is ...:
            raise _NotAttempted
        if not callable(answer):
            raise Wrong(f"Pass your function itself, without calling it; this is {quoted(answer)}.")
        with watching(exercise.patience) as watch:
            function = exercise.adapt(answer) if exercise.adapt else answer
            praise, picture = _examine(exercise, _guarded(function, watch))
        if exercise.then:
            last_word, picture = exercise.then(answer)
            praise = f"{praise} {last_word}"
    except _NotAttempted:
        return Feedback(name, "not attempted", "Write your code in the function, and run this cell again.")
    except Runaway as runaway:
        return Feedback(name, "wrong", str(runaway))
    except Wrong as wrong:
        return Feedback(name, "wrong", str(wrong), wrong.graph, _picture_of(wrong))
    return Feedback(name, "passed", praise, picture=picture)


def _examine(exercise: Exercise, function: Function) -> tuple[str, Picture | None]:
    remarks = []
    picture = None
    if exercise.judge:
        for graph in trial_graphs():
            if failure := _failure(exercise, function, graph):
                raise _smallest_failure(exercise, function, graph, failure)
        remarks.append(f"Your function is right on all {len(trial_graphs())} test graphs.")
    if exercise.finish:
        praise, picture = exercise.finish(function)
        remarks.append(praise)
    return " ".join(remarks), picture


def _picture_of(wrong: Wrong) -> Picture | None:
    if wrong.draw:
        return wrong.draw()
    if wrong.graph and wrong.graph.n > _MOST_DRAWN and wrong.marked:  # the fault shows only on a large graph
        title = f"The marked vertices, out of {wrong.graph.n}"
        return views.graph(wrong.graph.subgraph(wrong.marked), wrong.marked, title=title)
    return views.graph(wrong.graph, wrong.marked, title="A small case that shows it") if wrong.graph else None


def _guarded(function: Function, watch: Watch) -> Function:
    """The same function, with its errors and missing answers turned into feedback."""
    answered = False

    def call(*arguments: Any) -> Any:
        nonlocal answered
        try:
            with watch.over_one_call():
                value = function(*arguments)
                if isinstance(value, Iterator):  # a generator raises its errors only as it is read
                    value = list(value)
        except Runaway as runaway:
            raise Runaway(watch.complaint(runaway, arguments)) from None
        except Wrong:  # from a function that the judge handed over
            raise
        except NotImplementedError:
            raise _NotAttempted from None
        except Exception as error:
            cause = f"{type(error).__name__}: {error}{in_the_line(error)}"
            raise Wrong(f"Your code raised {cause}. It was given {listed(arguments)}.") from None
        if value is ... and not answered:
            raise _NotAttempted
        if value is None:
            raise Wrong("Your function returned None. Is a `return` missing?")
        answered = True
        return value

    return call


def _failure(exercise: Exercise, function: Function, graph: Graph) -> Wrong | None:
    assert exercise.judge
    try:
        exercise.judge(function, graph)
    except Wrong as wrong:
        wrong.graph = wrong.graph or graph
        return wrong
    return None


def _smallest_failure(exercise: Exercise, function: Function, graph: Graph, failure: Wrong) -> Wrong:
    """Drop vertices and edges, and lower weights, for as long as the function still fails."""
    tries = 0
    shrunk = True
    while shrunk and tries < _MOST_TRIES:
        shrunk = False
        for simpler in _simpler(graph):
            tries += 1
            if smaller_failure := _failure(exercise, function, simpler):
                graph = simpler
                failure = smaller_failure
                shrunk = True
                break
    return failure


def _simpler(graph: Graph) -> Iterator[Graph]:
    weights = graph.weights
    edges = graph.edges
    if graph.n > 1:
        yield from (graph.subgraph(set(weights) - {v}) for v in weights)
    yield from (Graph([each for each in edges if each != edge], weights=weights) for edge in edges)
    yield from (graph.with_weights({v: weight // 2}) for v, weight in weights.items() if weight > 3)
    yield from (graph.with_weights({v: weight - 1}) for v, weight in weights.items() if weight > 1)


# Stopping a learner's function that does not end, at the line where it then is.


class Runaway(BaseException):
    """Not an Exception, which the learner's loop might catch."""


class Watch:
    def __init__(self, seconds: int) -> None:
        self.seconds = seconds
        self._began: float | None = None
        self._compiled = 0

    @contextmanager
    def over_one_call(self) -> Iterator[None]:
        self._start()
        try:
            yield
        finally:
            self._began = None

    def complaint(self, runaway: Runaway, arguments: Iterable[object]) -> str:
        return (
            f"Your code was still running after {self.seconds} seconds{in_the_line(runaway)}. Is there a loop "
            f"around it, or around its call, that never ends? It was given {listed(arguments)}."
        )

    def _start(self) -> None:
        self._began = time.thread_time()
        self._compiled = times_compiled()

    def look(self, _: int, frame: FrameType | None) -> None:
        """Python runs this between two steps of the main thread, so an error from here ends the learner's call."""
        if self._began is None:
            return
        if self._compiled != times_compiled():  # which is not the learner's fault
            self._start()
        elif time.thread_time() - self._began > self.seconds and not _is_loading(frame):
            raise Runaway


@contextmanager
def watching(patience: int) -> Iterator[Watch]:
    """Only the main thread, on which cells run, can be interrupted."""
    watch = Watch(patience * SECONDS)
    if threading.current_thread() is not threading.main_thread():
        yield watch
        return
    done = threading.Event()

    def remind() -> None:
        while not done.wait(_LOOK_EVERY):
            _thread.interrupt_main(_SIGNAL)

    usual = signal.signal(_SIGNAL, watch.look)
    reminder = threading.Thread(target=remind, name="wclique watch", daemon=True)
    reminder.start()
    try:
        yield watch
    finally:
        done.set()
        reminder.join()
        signal.signal(_SIGNAL, signal.SIG_DFL if usual is None else usual)


def listed(arguments: Iterable[object]) -> str:
    return ", ".join(_spelled(each) for each in arguments if not callable(each)) or "nothing"


def _spelled(argument: object) -> str:
    if not isinstance(argument, Graph):
        return quoted(argument)
    if argument.n > _MOST_SPELLED:
        return f"a graph of {argument.n:,} vertices"
    return f"the graph with the weights {dict(argument.weights)} and the edges {list(argument.edges)}"


def _is_loading(frame: FrameType | None) -> bool:
    """Whether numba is compiling: breaking that off would leave it in a bad state."""
    while frame:
        if frame.f_globals.get("__name__", "").startswith("numba."):
            return True
        frame = frame.f_back
    return False
