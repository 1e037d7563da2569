import re
import signal
import sys
import threading
import time
from contextlib import suppress
from itertools import pairwise

import nbformat
import pytest

from tests.course.exercises.mutants import ALSO_RIGHT, mutants
from tests.course.exercises.other_answers import OTHERS
from tests.course.exercises.wrong_answers import WRONG
from wclique import course
from wclique._base.lessons import lessons_folder
from wclique.course import runner as runaway
from wclique.course.exercises import EXERCISES

IMPORTS = {}  # by exercise, what stands above it: imports, the solver so far, and the earlier solutions


def model_solutions():
    """By exercise: the cell that the learner sees, and the solution folded away under it."""
    found = {}
    for path in sorted(lessons_folder().glob("*.ipynb")):
        cells = nbformat.read(path, as_version=4).cells
        above = [cells[1].source]
        for number, cell in enumerate(cells):
            if call := re.search(r'course\.check\("(.+)", (\w+)\)', cell.source):
                solution = re.search(r"Solution</summary>\s+```python\n(.*?)```", cells[number + 1].source, re.S)
                found[call[1]] = cell.source, solution[1], call[2]
                IMPORTS[call[1]] = "\n".join(above)
                above.append(solution[1])
            elif cells[number - 1].source.startswith("## Your solver") and cell.cell_type == "code":
                above.append(cell.source)
    return found


SOLUTIONS = model_solutions()


def defined(exercise, source, name):
    exec(IMPORTS[exercise] + "\n" + source, scope := {})
    return scope[name]


def test_every_exercise_is_in_a_lesson_and_has_a_wrong_answer():
    assert set(SOLUTIONS) == set(EXERCISES) == {name for name, *_ in WRONG}


@pytest.mark.parametrize("name", SOLUTIONS)
def test_the_stub_is_not_attempted_and_the_solution_passes(name):
    stub, solution, function = SOLUTIONS[name]
    assert course.check(name, defined(name, stub, function)).status == "not attempted"
    feedback = course.check(name, defined(name, solution, function))
    assert feedback.passed, feedback.message


@pytest.mark.parametrize(("name", "answer", "words"), WRONG, ids=[name for name, *_ in WRONG])
def test_typical_wrong_answers(name, answer, words):
    feedback = course.check(name, answer)
    assert feedback.status == "wrong" and re.search(words, feedback.message), feedback.message
    assert ("<img" in feedback._repr_html_()) == (feedback.counterexample is not None)
    assert not feedback.counterexample or feedback.counterexample.n <= 12


@pytest.mark.parametrize("name", SOLUTIONS)
def test_a_right_answer_that_is_written_differently_passes(name):
    feedback = course.check(name, OTHERS[name])
    assert feedback.passed, feedback.message


@pytest.mark.filterwarnings("ignore::wclique.InputWarning")
@pytest.mark.parametrize("name", SOLUTIONS)
def test_every_mutant_of_a_solution_is_rejected_or_known_to_be_right(name, monkeypatch):
    _, solution, function = SOLUTIONS[name]
    known = ALSO_RIGHT.get(name, {})
    passing = []
    for line, source in mutants(solution):
        with monkeypatch.context() as patch:
            if not any(part in line for part in known):
                patch.setattr(runaway, "SECONDS", 1)  # many mutants never end
            if course.check(name, defined(name, source, function)).passed:
                passing.append(line)
    assert len(passing) == len(known) and all(any(part in line for part in known) for line in passing), passing


def test_an_endless_loop_is_stopped_and_told_where_it_was():
    def endless(graph, vertices):
        while True:
            with suppress(Exception):
                [v for v in range(100_000) if v in vertices]

    before = signal.getsignal(signal.SIGABRT), threading.active_count()
    feedback = course.check("is-clique", endless)
    assert feedback.status == "wrong" and "still running after 5 seconds, in the line `" in feedback.message
    assert (signal.getsignal(signal.SIGABRT), threading.active_count()) == before


def test_an_endless_print_does_not_bury_the_verdict(capsys, monkeypatch):
    def chatty(graph, vertices):
        while True:
            print("here")
            print("there", file=sys.stderr)

    monkeypatch.setattr(runaway, "SECONDS", 1)
    assert "still running" in course.check("is-clique", chatty).message
    output, errors = capsys.readouterr()
    assert output.startswith("here\nthere\n") and output.count("\n") == 41 and "left out" in output and not errors


def test_a_slow_machine_does_not_fail_an_answer_that_must_solve_many_graphs():
    slow_until = time.thread_time() + runaway.SECONDS + 1

    def slow(graphs):
        while time.thread_time() < slow_until:
            pass
        return OTHERS["choose-l"](graphs)

    feedback = course.check("choose-l", slow)
    assert feedback.passed, feedback.message


def test_the_solver_that_a_lesson_starts_from_is_an_earlier_solution():
    solutions = "\n".join(solution for _, solution, _ in SOLUTIONS.values())
    carried = [
        function
        for path in lessons_folder().glob("*.ipynb")
        for heading, cell in pairwise(nbformat.read(path, as_version=4).cells)
        if heading.source.startswith("## Your solver") and cell.cell_type == "code"
        for function in cell.source.split("\n\n\n")
    ]
    assert len(carried) == 6 and all(function in solutions for function in carried)


def test_the_counterexample_is_minimal():
    graph = course.check(
        "first-bound", lambda graph, candidates: max(map(graph.weights.get, candidates))
    ).counterexample
    assert (graph.n, graph.m, set(graph.weights.values())) == (2, 1, {1})


@pytest.mark.parametrize("name", EXERCISES)
def test_exceptions_and_wrong_types_get_a_friendly_message(name):
    def broken(*arguments):
        return {}["<b>"]

    feedback = course.check(name, broken)
    assert "raised KeyError" in feedback.message and "KeyError: '<b>'" not in feedback._repr_html_()
    for answer in (lambda *_: "text", lambda *_: None, lambda *_: [[object()]], 42):
        assert course.check(name, answer).status == "wrong"


def test_one_child_is_not_children():
    assert "tries 1 child here" in course.check("own-claim", lambda graph: 7).message


def test_a_right_verdict_is_told_the_rule():
    _, solution, function = SOLUTIONS["verdict"]
    assert "whole interval is above 1" in course.check("verdict", defined("verdict", solution, function)).message
