"""Marking a handed-in notebook. Its code runs in another process, while the checker and the marks stay in this one."""

import inspect
import pickle
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from wclique.algorithms.kernels.python_bound import Shape
from wclique.course.exercise import Exercise, Function
from wclique.course.homework.gradebook import Row
from wclique.course.homework.notebooks import Place, cells_to_run, checks_in, exercises_of, places
from wclique.course.homework.process import Launcher, Mark, StudentProcess, Trouble
from wclique.course.runner import feedback_on
from wclique.course.stages import TableBound

_NOT_ATTEMPTED = Mark("not attempted", "")
_UNKNOWN = "Give --lesson the notebook that has its rule, or else it must be marked by hand."
_MISSING_NAME = re.compile(r"NameError: name '(\w+)'")


def expected_exercises(notebook: Any) -> list[str]:
    """Those in its cells, and those that it lists or else those of its lesson: deleting a cell deletes no exercise."""
    present = exercises_of(notebook)
    match notebook.metadata.get("wclique"):
        case {"exercises": list(listed)}:
            expected = list(map(str, listed))
        case _:
            lessons = {place.lesson for name, place in places().items() if name in present}
            expected = [name for name, place in places().items() if place.lesson in lessons]
    return list(dict.fromkeys([*expected, *present]))


def _to_send(argument: Any) -> bytes | bool:
    """A checker's function stays in this process. The other learns only whether it must wait for the result."""
    if callable(argument) and not isinstance(argument, TableBound):
        return hasattr(argument, "only_listens")
    return pickle.dumps(argument)


class HandIn:
    """A notebook and its process. Each statement, and each check, may take `time_limit` seconds."""

    def __init__(
        self,
        notebook: Any,
        known: dict[str, Place],
        time_limit: float,
        launch: Launcher,
        still_running: Callable[[str], None],
    ) -> None:
        self._known = known
        self.passed: dict[str, tuple[Exercise, int, bool]] = {}  # by exercise, the arguments of `choose`
        self._cells = cells_to_run(notebook)
        self._time_limit = time_limit
        self._launch = launch
        self._still_running = still_running
        self._process: StudentProcess | None = None
        self._failures = {cell.source: Mark("error", cell.syntax_error) for cell in self._cells if cell.syntax_error}
        self._fatal: set[object] = set()  # statements that ended the process

    def mark(self, exercise: str) -> Row:
        """With the words of its first check that fails, and the points of those that pass."""
        if exercise not in self._known:
            return Row("", exercise, "unknown exercise", _UNKNOWN)
        place = self._known[exercise]
        marks = [(self._mark(exercise, check.rule), check.points) for check in place.checks]
        status, message, picture = min((mark for mark, _ in marks), key=lambda mark: mark.status == "passed")
        points = sum(points for mark, points in marks if mark.status == "passed")
        out_of = sum(points for _, points in marks)
        return Row(place.lesson, exercise, status, message, round(points, 6), round(out_of, 6), picture)

    def _mark(self, exercise: str, rule: Exercise) -> Mark:
        self.process().allow(self._time_limit, partial(self._still_running, exercise))
        try:
            mark = self._mark_last_definition(exercise, rule)
        except Trouble as trouble:
            return trouble.mark
        except Exception as error:  # a reply that the checker cannot use must not end the grading of the class
            return Mark("error", f"The check broke off with {type(error).__name__}: {error}")
        return self._cause_of(mark, exercise) or mark

    def process(self) -> StudentProcess:
        """Once it has run the cells. If it has ended, a new one runs them again."""
        while not (self._process and self._process.is_open):
            functions = {exercise: place.function for exercise, place in self._known.items()}
            self._process = self._launch()
            self._process.expect(functions)
            self._run_cells(self._process)
        return self._process

    def close(self) -> None:
        if self._process:
            self._process.close()

    def choose(self, exercise: str, rule: Exercise, number: int, at_the_end: bool) -> Function:
        """A stand-in for one of the student's definitions, which calls it in the student's process."""
        process = self.process()
        process.allow(self._time_limit, partial(self._still_running, exercise))
        shape = process.ask("choose", exercise, number, at_the_end, rule.patience, bool(rule.then))

        def function(*arguments: Any) -> Any:
            return process.ask("call", list(map(_to_send, arguments)), callbacks=arguments)

        if shape:  # the checker tells a bound's form from its parameters
            names = re.findall(r"\w+", Shape[shape].value)
            parameters = [inspect.Parameter(name, inspect.Parameter.POSITIONAL_ONLY) for name in names]
            vars(function)["__signature__"] = inspect.Signature(parameters)
        return function

    def _run_cells(self, process: StudentProcess) -> None:
        """A statement may fail only because it is run here, as when it opens a file; so the next one runs anyway."""
        for cell in self._cells:
            for statement in cell.statements:
                if statement in self._fatal:
                    continue
                text = "\n".join(cell.source.split("\n")[statement.lineno - 1 : statement.end_lineno])
                process.allow(self._time_limit, partial(self._still_running, f"cell {cell.number}"))
                try:
                    process.ask("run", statement, cell.source, cell.number)
                except Trouble as trouble:
                    self._failures[text] = trouble.mark
                except Exception as error:
                    self._failures[text] = Mark("error", f"{type(error).__name__}: {error}")
                if not process.is_open:
                    self._fatal.add(statement)
                    return

    def _mark_last_definition(self, exercise: str, rule: Exercise) -> Mark:
        """Blank ones are passed over. A failed trial under another name does not hide the exercise's own function."""
        mark = _NOT_ATTEMPTED
        for number, name in self.process().ask("definitions", exercise):
            is_own = name == self._known[exercise].function
            if is_own or mark == _NOT_ATTEMPTED:
                found = self._check(exercise, rule, number)
                if found.status == "passed" or mark == _NOT_ATTEMPTED:
                    mark = found
                if found.status == "passed" or (is_own and found != _NOT_ATTEMPTED):
                    break
        return mark

    def _check(self, exercise: str, rule: Exercise, number: int) -> Mark:
        """With the variables as they were at the definition; and else as at the end, for a helper mended below it."""
        marks = []
        checker = replace(rule, then=partial(self._try_in_search, rule.then)) if rule.then else rule
        for at_the_end in (False, True):
            try:
                feedback = feedback_on(exercise, checker, self.choose(exercise, rule, number, at_the_end))
            except Trouble as trouble:
                return trouble.mark
            marks.append(Mark(feedback.status, feedback.message, feedback.picture))
            if feedback.passed:
                self.passed[exercise] = rule, number, at_the_end
                return marks[-1]
        return _NOT_ATTEMPTED if marks[0].status == _NOT_ATTEMPTED.status else marks[0]

    def _try_in_search(self, then: Function, function: Function) -> Any:
        self.process().ask("try_in_search")  # the process can fail its own answer, but not pass it
        return then(function)

    def _cause_of(self, mark: Mark, exercise: str) -> Mark | None:
        """If the answer, or a name that it uses, is missing: the failure of the code that should have defined it."""
        missing = _MISSING_NAME.search(mark.message)
        if not missing and mark != _NOT_ATTEMPTED:
            return None
        name = missing[1] if missing else self._known[exercise].function
        definition = re.compile(rf"\b(def|class|import|as) +{name}\b|\b{name} *=")
        for text, failure in self._failures.items():
            if definition.search(text) or exercise in checks_in(text):
                return failure
        return None
