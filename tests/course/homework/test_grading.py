"""Starting a student's process takes seconds, so each notebook here holds several cases, one to an exercise."""

import os
import re
import sys
from pathlib import Path

import nbformat
import psutil
import pytest

from tests.course.exercises.test_exercises import SOLUTIONS
from tests.course.homework.hand_ins import answered, blank, grade, hand_in, marks, solution
from tests.course.test_lessons import LESSONS
from wclique import course
from wclique.course.homework import confinement
from wclique.course.homework.grading import expected_exercises
from wclique.course.homework.notebooks import checks_in, exercises_of

# By exercise: the cells, the status and a part of the message.
CASES = {
    "verdict": (  # data that is filled through an alias and by a call; magics; a variable that is reused below
        [
            "%%time\nwords = {}\nONE = 5",
            "def learn(key, word):\n    words[key] = word",
            "alias = words\nalias['yes'] = 'holds'\nlearn('no', 'does not hold')",
            "%%writefile mine.py\nMAYBE = 'undecided'",
            "def verdict(low, high):\n    return words['yes'] if low > ONE else rest(high)",
            "import mine",
            "rest = lambda high: words['no'] if high <= ONE else mine.MAYBE\nONE = 1",
            "print(course.check('verdict', answer=verdict))",
            "ONE = 7",
        ],
        "passed",
        "",
    ),
    "is-clique": ([answered("is-clique"), blank("is-clique"), "# again\n" + blank("is-clique")], "passed", ""),
    "swap-set": ([answered("swap-set"), "def swap_set(graph, clique):\n    return []"], "wrong", "leave out vertex"),
    "climb": ([answered("climb", "def climb(graph):\n    return []"), solution("climb")], "passed", ""),
    "last-tenth": (
        [blank("last-tenth"), "1 / 0\ninput()\nexit()\n" + answered("last-tenth").replace("last_share", "my_share")],
        "passed",
        "",
    ),
    "eliminate": ([answered("eliminate"), "course.check('eliminate', lambda graph, order: [])"], "passed", ""),
    "pseudo-weight": (  # a helper that is mended below the answer
        [
            "def gain(*_):\n    return -1",
            "course.check('pseudo-weight', lambda *given: gain(*given))",
            re.sub(r"def \w+", "def gain", solution("pseudo-weight"), count=1),
        ],
        "passed",
        "",
    ),
    "choose-l": (  # outside the grader, both calls start processes
        [
            "from wclique import experiments\n"
            "runs = experiments.sweep([wclique.examples.by_hand()], method='otclique', l=[2, 4])",
            "best = wclique.solve(wclique.Graph([(v, v + 1) for v in range(2000)]), problem='cover', method='mip')",
            answered("choose-l", "def choose_l(graphs):\n    return len(runs) + best.weight"),
        ],
        "wrong",
        "You chose l = 1002",
    ),
    "mean-ratio": (
        [answered("mean-ratio", "def mean_ratio(a, b):\n    return 1<<(2-b.strat)")],
        "wrong",
        "raised AttributeError: 'list' object has no attribute 'strat', in the line `return 1<<(2-b.strat)`",
    ),
    "best-alpha": (
        [answered("best-alpha", "\n\nlimit = 1\ndef best_alpha(graph)\n    return 1")],
        "error",
        "SyntaxError: expected ':', in the line `def best_alpha(graph)`",
    ),
    "fair-mean": (
        ["saved = open('at-home.txt').read()", answered("fair-mean", "def fair_mean(*_):\n    return saved")],
        "error",
        "FileNotFoundError",
    ),
    "pick-method": (["def pick_method(*_):\n    raise NotImplementedError"], "not attempted", ""),
    "timetable": (["course.check('timetable', 42)"], "wrong", "Pass your function itself"),
    "project-bound": (
        [
            "import numba",
            answered("project-bound", solution("project-bound").replace("total = 0", "total = int(str(0)[:1] or {})")),
        ],
        "wrong",
        "does not compile",
    ),
    "my own": (["course.check('my own', len)"], "unknown exercise", "marked by hand"),
}
# For these the grader says exactly what the notebook says.
WRONG_ANSWERS = {
    "branch-and-bound": "lambda w, neighbors, visit: [visit([v]) for v in w]",
    "first-bound": "lambda graph, candidates: max(map(graph.weights.get, candidates))",
    "dolls": "lambda graph, order: {0}",
    "fool-greedy": "lambda: wclique.Graph([('a', (1, 2))], weights={'a': 0.5})",
    "cover-value": "lambda graph, classes, weights: sum(weights)",
    "edge-bound": "lambda graph: int",
}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    cells = [cell for cells, _, _ in CASES.values() for cell in cells]
    cells += [f"course.check({name!r}, {answer})" for name, answer in WRONG_ANSWERS.items()]
    return grade(tmp_path_factory.mktemp("cases"), *cells)


@pytest.mark.xdist_group("graded")
@pytest.mark.parametrize("exercise", CASES)
def test_the_cells_run_in_order_and_the_last_real_definition_is_marked(graded, exercise):
    _, status, words = CASES[exercise]
    assert graded[exercise]["status"] == status and words in graded[exercise]["message"], graded[exercise]


@pytest.mark.xdist_group("graded")
@pytest.mark.parametrize("exercise", WRONG_ANSWERS)
def test_a_wrong_answer_is_told_what_the_notebook_tells_it(graded, exercise):
    feedback = course.check(exercise, eval(WRONG_ANSWERS[exercise], {"wclique": sys.modules["wclique"]}))
    assert graded[exercise]["status"] == "wrong"
    assert graded[exercise]["message"].split() == feedback.message.split()


def test_every_lesson_with_its_solutions_passes_even_at_the_papers_size(tmp_path):
    sources = []
    for lesson in LESSONS:
        for cell in nbformat.read(lesson, as_version=4).cells:
            if cell.cell_type == "code":
                source = cell.source.replace("PAPER_SIZE = False", "PAPER_SIZE = True")
                sources += [answered(name) for name in checks_in(source)] or [source]
    assert any("PAPER_SIZE = True" in source for source in sources)
    rows = grade(tmp_path, *sources)
    assert {name: row["status"] for name, row in rows.items()} == dict.fromkeys(SOLUTIONS, "passed")


@pytest.mark.parametrize("lesson", LESSONS[1:], ids=lambda path: path.stem)
def test_deleting_a_cell_deletes_no_exercise(lesson):
    notebook = nbformat.read(lesson, as_version=4)
    had = exercises_of(notebook)
    notebook.cells.remove(next(cell for cell in notebook.cells if checks_in(cell.source)))
    assert expected_exercises(notebook) == had


def test_grading_a_class(cli, tmp_path):
    folder = tmp_path / "in"
    out = tmp_path / "marks.csv"
    hand_in(folder / "essay.ipynb", "1")
    hand_in(folder / "group" / "own.ipynb", "course.check('my own', len)")
    hand_in(folder / ".ipynb_checkpoints" / "old.ipynb", answered("verdict"))
    (folder / "alice.py").touch()
    (folder / "damaged.ipynb").write_text('{"cells": [')
    released = nbformat.read(Path(__file__).with_name("released-handout.ipynb"), as_version=4)
    next(cell for cell in released.cells if "mean-ratio" in checks_in(cell.source)).source = answered("mean-ratio")
    nbformat.write(released, folder / "=bob.ipynb")
    before = {path: path.read_bytes() for path in folder.rglob("*.ipynb")}
    status, output, errors = cli("grade", folder, "--out", out)
    assert status == 0 and "confined" in errors and "get no mark: alice.py" in errors
    assert "=bob.ipynb: 1 of 2 passed" in output and "own.ipynb: 0 of 1 passed, 1 unknown to wclique" in output
    assert {key: row["status"] for key, row in marks(out).items()} == {
        ("'=bob.ipynb", "mean-ratio"): "passed",
        ("'=bob.ipynb", "pick-method"): "not attempted",
        ("group/own.ipynb", "my own"): "unknown exercise",
        ("essay.ipynb", ""): "no exercises",
        ("damaged.ipynb", ""): "unreadable",
    }
    assert before == {path: path.read_bytes() for path in before}
    assert "left as it is" in cli("grade", folder, "--out", out)[2]


def test_endless_code_costs_its_own_exercise_only(tmp_path, capsys):
    rows = grade(
        tmp_path,
        answered("mean-ratio", "def mean_ratio(*_):\n    while True: print('x' * 10**6)"),
        answered("pick-method", "import time\ndef pick_method(*_):\n    time.sleep(10**6)"),
        "while True: pass\n" + answered("fair-mean"),
        options=["--time-limit", 1],
    )
    assert {name: row["status"] for name, row in rows.items()} == {
        "mean-ratio": "time limit",
        "pick-method": "time limit",
        "fair-mean": "passed",
        "choose-l": "not attempted",
    }
    output, errors = capsys.readouterr()
    assert "over 1 s is stopped" in errors and "a.ipynb: cell 4 is still running" in errors
    assert "a.ipynb: mean-ratio is still running" in errors and "xxx" not in output + errors
    assert output.startswith("a.ipynb: 1 of 4 passed, 2 ran out of time\n")


def test_compiling_is_not_counted(tmp_path):
    compiles = """
import numba, time
def slowly():
    pass
@numba.extending.overload(slowly)
def _():
    until = time.process_time() + 2
    while time.process_time() < until:
        pass
    return lambda: 1
one = numba.njit(lambda: slowly())()
"""
    right = solution("verdict").replace("(low, high)", "(low, high, after=one)")
    rows = grade(tmp_path, compiles, answered("verdict", right), options=["--time-limit", 1])
    assert rows["verdict"]["status"] == "passed"


@pytest.mark.skipif(os.name != "posix", reason="imitates Windows with a shell script")
def test_the_time_of_a_launchers_child_is_counted(tmp_path, monkeypatch):
    """On Windows, a virtual environment's python.exe starts the real one and waits for it."""
    launcher = tmp_path / "python"
    launcher.write_text(f'#!/bin/sh\n"{sys.executable}" "$@"\nexit $?\n')
    launcher.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(launcher))
    monkeypatch.setattr(confinement, "obstacle", lambda: "this is Windows")
    endless = f"""
import os, pathlib
def verdict(*_):
    pathlib.Path({str(tmp_path / "id")!r}).write_text(str(os.getpid()))
    while True: pass
"""
    hand_in(tmp_path / "lesson.ipynb", blank("verdict"))
    rows = grade(tmp_path, endless, options=["--time-limit", 1, "--trust", "--lesson", tmp_path / "lesson.ipynb"])
    assert rows["verdict"]["status"] == "time limit"  # not the checker's own stop, which comes after 5 s
    left = [each for each in psutil.process_iter(["status"]) if each.pid == int((tmp_path / "id").read_text())]
    assert all(each.info["status"] == psutil.STATUS_ZOMBIE for each in left)
