"""Try a learner's function on many graphs, and shrink the first failure. `course.check` comes here."""

from collections.abc import Iterator
from typing import Any

from wclique import views
from wclique._base.blame import in_the_line
from wclique.course.checking.cases import trial_graphs
from wclique.course.checking.exercise import Exercise, Function, Wrong
from wclique.course.checking.feedback import Feedback
from wclique.course.checking.runaway import Runaway, Watch, listed, watching
from wclique.errors import quoted
from wclique.graphs.graph import Graph
from wclique.views.toolkit.picture import Picture

_MOST_TRIES = 1500  # of simpler graphs


class _NotAttempted(Exception):
    pass


def run_exercise(name: str, exercise: Exercise, answer: Any) -> Feedback:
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
        return Feedback(name, "not attempted", "Replace the ... with your code, and run this cell again.")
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
