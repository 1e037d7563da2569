import csv
import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from tests.course.test_exercises import SOLUTIONS
from tests.course.test_lessons import LESSONS
from wclique.course.handout import checks_in, find_lesson

IMPORTS = "import wclique\nfrom wclique import course"


def answered(name, source=None):
    _, solution, function = SOLUTIONS[name]
    return f'{source or solution}\ncourse.check("{name}", {function})'


def hand_in(path, *sources):
    path.parent.mkdir(exist_ok=True, parents=True)
    nbformat.write(new_notebook(cells=[new_code_cell(each) for each in (IMPORTS, *sources)]), path)


def marks(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return {(row["notebook"], row["exercise"]): row for row in csv.DictReader(stream)}


@pytest.mark.parametrize("lesson", LESSONS[1:], ids=lambda path: path.stem)
def test_a_handout_has_hints_and_its_seed_but_no_solutions(lesson, cli, tmp_path):
    out = tmp_path / "handout.ipynb"
    assert cli("handout", int(lesson.stem[:2]), "--seed", 7, "--out", out)[::2] == (0, "")
    notebook = nbformat.read(out, as_version=4)
    nbformat.validate(notebook)
    text, exercises = "\n".join(cell.source for cell in notebook.cells), notebook.metadata.wclique.exercises
    assert exercises and text.count("<summary>Hint") == len(exercises) and "Solution" not in text
    assert not any(SOLUTIONS[name][1].strip() in text for name in exercises)
    assert re.findall(r"^SEED = (\d+)", text, re.M) == ["7"] and text.count("SEED") > 1


def test_a_lecturers_copy_gives_nothing_away_and_no_file_is_replaced(cli, tmp_path):
    notebook = nbformat.read(find_lesson("5"), as_version=4)
    cell = next(cell for cell in notebook.cells if checks_in(cell))
    cell.source, cell.outputs = answered("last-tenth"), [new_output("stream", text="secret")]
    notebook.cells.append(new_code_cell(SOLUTIONS["last-tenth"][1]))
    nbformat.write(notebook, mine := tmp_path / "mine.ipynb")
    status, _, errors = cli("handout", mine, "--out", out := tmp_path / "out.ipynb")
    assert status == 0 and "was edited" in errors and "looks like an answer" in errors
    assert "secret" not in out.read_text(encoding="utf-8") and "sum(spent" not in out.read_text(encoding="utf-8")
    for words, complaint in [([5, "--out", mine], "left as it is"), ([99], "no lesson"), ([5, "--seed", -1], "seed")]:
        status, _, errors = cli("handout", *words)
        assert status == 2 and complaint in errors


def test_grading_a_class(cli, tmp_path):
    folder, out = tmp_path / "in", tmp_path / "marks.csv"
    right = answered("last-tenth"), answered("best-alpha")
    hand_in(folder / "group" / "right.ipynb", "1 / 0", "input()", right[0].replace("last_share", "mine"), right[1])
    hand_in(folder / "=wrong.ipynb", answered("last-tenth", "last_share = lambda spent: 0.5"))
    hand_in(folder / "no-check.ipynb", SOLUTIONS["last-tenth"][1], answered("best-alpha", "def broken(:"))
    hand_in(folder / "below.ipynb", *SOLUTIONS["last-tenth"][:2])
    (folder / "alice.py").touch()
    hand_in(folder / "crash.ipynb", right[0], "import os; os._exit(1)", right[1])
    hand_in(folder / "essay.ipynb", f"open({str(tmp_path / 'ran')!r}, 'w')")
    hand_in(folder / ".ipynb_checkpoints" / "old.ipynb", *right)
    (folder / "damaged.ipynb").write_text('{"cells": [')
    before = {path: path.read_bytes() for path in folder.rglob("*.ipynb")}
    status, output, errors = cli("grade", folder, "--out", out)
    assert status == 0 and "running the students' code" in errors and "group/right.ipynb: 2 of 2 passed" in output
    assert {key: row["status"] for key, row in marks(out).items()} == {
        ("group/right.ipynb", "last-tenth"): "passed",
        ("group/right.ipynb", "best-alpha"): "passed",
        ("'=wrong.ipynb", "last-tenth"): "wrong",
        ("'=wrong.ipynb", "best-alpha"): "not attempted",
        ("no-check.ipynb", "last-tenth"): "passed",
        ("no-check.ipynb", "best-alpha"): "error",
        ("below.ipynb", "last-tenth"): "passed",
        ("below.ipynb", "best-alpha"): "not attempted",
        ("crash.ipynb", "last-tenth"): "passed",
        ("crash.ipynb", "best-alpha"): "crashed",
        ("essay.ipynb", ""): "no exercises",
        ("damaged.ipynb", ""): "unreadable",
    }
    assert "get no mark: alice.py" in errors
    assert before == {path: path.read_bytes() for path in before} and not (tmp_path / "ran").exists()
    assert "left as it is" in cli("grade", folder, "--out", out)[2]


def test_an_endless_loop_costs_its_own_exercise_only(cli, tmp_path):
    endless = "def mean_ratio(*_):\n    while True: print('x')"
    deaf = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\nwhile True: pass"
    hand_in(
        tmp_path / "in" / "a.ipynb", answered("mean-ratio", endless), answered("verdict"), deaf, answered("fair-mean")
    )
    assert cli("grade", tmp_path / "in", "--out", tmp_path / "marks.csv", "--time-limit", 6)[0] == 0
    found = marks(tmp_path / "marks.csv")
    statuses = [found["a.ipynb", name]["status"] for name in ("mean-ratio", "verdict", "fair-mean")]
    assert statuses == ["time limit", "passed", "time limit"]
