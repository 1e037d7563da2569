"""A lecturer's own notebook, from writing it to the gradebook. Its first exercise is the one in docs/teaching.md."""

import csv
import os
import re
import subprocess
import sys
import sysconfig

import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from nbgrader.api import Gradebook

import wclique
from tests.course.exercises.other_answers import search
from tests.course.homework.hand_ins import blank, marks, solution
from tests.support import ROOT
from wclique import course
from wclique.course.homework.notebooks import find_lesson

FROM_THE_DOCS = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8"), re.S)[1]
HEAVY_NEIGHBORS = """
def heavy(graph, v):
    ### BEGIN SOLUTION
    return {u for u in graph.neighbors(v) if graph.weights[u] > graph.weights[v]}  # SECRET
    ### END SOLUTION
"""
ITS_CHECK = """
### BEGIN HIDDEN TESTS
def model(graph, v):  # SECRET
    return {u for u in graph.neighbors(v) if graph.weights[u] > graph.weights[v]}

course.check("heavy", heavy, course.agrees_with(model, lambda g: [(g, v) for v in g.labels[:2]]), points=0.5)
### END HIDDEN TESTS
"""
RIGHT = [
    "return max(graph.weight({v} | graph.neighbors(v) & set(candidates)) for v in candidates)",
    "return [u for u in graph.labels if graph.has_edge(u, v) and graph.weights[u] > graph.weights[v]]",
]
WRONG = ["return graph.weight(candidates)", "raise ValueError('<script>')"]


def write(path, *sources):
    cells = [new_code_cell(each) if isinstance(each, str) else each for each in sources]
    nbformat.write(new_notebook(cells=cells, metadata={"notes": "SECRET"}), path)
    return path


def fill_in(handout, path, answers):
    notebook = nbformat.read(handout, as_version=4)
    answers = iter(answers)
    for cell in notebook.cells:
        cell.source = re.sub(r"raise NotImplementedError.*", lambda _: next(answers), cell.source)
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


@pytest.fixture
def mine(tmp_path):
    return write(
        tmp_path / "mine.ipynb",
        new_markdown_cell("Why is it valid?\n### BEGIN SOLUTION\nSECRET\n### END SOLUTION"),
        new_code_cell("%matplotlib inline\nLIMIT = 3", outputs=[new_output("stream", text="SECRET")]),
        FROM_THE_DOCS,
        new_code_cell(HEAVY_NEIGHBORS, metadata={"draft": "SECRET"}),
        ITS_CHECK,
    )


def test_from_a_lecturers_notebook_to_the_gradebook(cli, mine, tmp_path):
    handout = tmp_path / "handout.ipynb"
    assert cli("handout", mine, "--out", handout)[::2] == (0, "")
    text = handout.read_text(encoding="utf-8")
    assert not re.search("SECRET|agrees_with|max\\(|BEGIN", text) and "LIMIT = 3" in text and "valid_bound()" in text

    folder = tmp_path / "in"
    fill_in(handout, folder / "20417.ipynb", RIGHT)
    fill_in(handout, folder / "=Zoë" / "hw.ipynb", WRONG)
    fill_in(handout, folder / "endless.ipynb", ["while True: print('x')", RIGHT[1]])
    fill_in(handout, folder / "own rule.ipynb", ["return 0", "raise NotImplementedError"])
    changed = folder / "own rule.ipynb"
    changed.write_text(changed.read_text().replace("course.valid_bound()", "course.Exercise(), points=99"))
    (folder / "damaged.ipynb").write_text("{")
    outputs = ["--out", tmp_path / "m.csv", "--gradebook", tmp_path / "g.csv", "--feedback", tmp_path / "pages"]
    assert cli("grade", folder, "--lesson", mine, "--time-limit", 3, *outputs)[0] == 0

    rows = marks(tmp_path / "m.csv")
    names = ("20417.ipynb", "'=Zoë/hw.ipynb", "endless.ipynb", "own rule.ipynb")
    assert [[rows[name, "star"][column] for column in ("status", "points", "out_of")] for name in names] == [
        ["passed", "3", "3"],
        ["wrong", "1", "3"],
        ["time limit", "0", "3"],
        ["wrong", "0", "3"],
    ]
    with (tmp_path / "g.csv").open(encoding="utf-8-sig", newline="") as stream:
        assert list(csv.reader(stream)) == [
            ["student", "points", "out_of", "star", "heavy"],
            ["20417", "3.5", "3.5", "3", "0.5"],
            ["'=Zoë", "1", "3.5", "1", "0"],
            ["damaged", "0", "3.5", "0", "0"],
            ["endless", "0.5", "3.5", "0", "0.5"],
            ["own rule", "0", "3.5", "0", "0"],
        ]
    page = (tmp_path / "pages" / "=Zoë" / "hw.ipynb.html").read_text(encoding="utf-8")
    assert "1 of 3.5 points" in page and "is right" in page and "<img" in page and "&lt;script" in page
    assert "<script" not in page
    for lesson, complaint in ((handout, "is a handout"), (changed, "must not be among")):
        status, _, errors = cli("grade", folder, "--lesson", lesson, "--out", tmp_path / "again.csv")
        assert status == 2 and complaint in errors


def test_a_copy_of_a_lesson_takes_an_own_exercise(cli, tmp_path):
    notebook = nbformat.read(find_lesson("6"), as_version=4)
    solved = next(cell for cell in notebook.cells if cell.source == blank("mean-ratio"))
    solved.source = solution("mean-ratio") + '# SECRET\ncourse.check("mean-ratio", mean_ratio, points=5)'
    mine = write(tmp_path / "mine.ipynb", *notebook.cells, HEAVY_NEIGHBORS, ITS_CHECK)
    assert cli("handout", mine, "--out", tmp_path / "out.ipynb")[0] == 0
    assert "SECRET" not in (tmp_path / "out.ipynb").read_text(encoding="utf-8")
    fill_in(tmp_path / "out.ipynb", tmp_path / "in" / "a.ipynb", RIGHT[1:])
    assert cli("grade", tmp_path / "in", "--lesson", mine, "--out", tmp_path / "m.csv")[0] == 0
    assert {name: (row["points"], row["out_of"]) for (_, name), row in marks(tmp_path / "m.csv").items()} == {
        "mean-ratio": ("0", "5"),
        "pick-method": ("0", "1"),
        "heavy": ("0.5", "0.5"),
    }


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("### END SOLUTION", "", "misspelled or unpaired"),
        ("### BEGIN HIDDEN TESTS", "### Begin hidden tests", "misspelled or unpaired"),
        (" SOLUTION", "", "gives heavy away"),
        ("> graph.weights[v]}  # SECRET", "< graph.weights[v]}", "your own solution does not pass"),
        ("agrees_with(model", "agrees_with(heavy", "agrees with itself"),
        ("points=0.5", "points=-1", "cell 3: points must be"),
        ("points=0.5)", "points=0.5)\ncourse.check('other', heavy, course.Exercise())", "the same name"),
        ("course.agrees_with(model,", "(model,", "a rule is a course.Exercise"),
        ("def model", "1 / 0\ndef model", "cell 3: ZeroDivisionError"),
    ],
)
def test_a_lecturers_slip_is_refused(old, new, complaint, cli, tmp_path):
    cells = [each.replace(old, new) for each in ("from wclique import course", HEAVY_NEIGHBORS, ITS_CHECK)]
    status, _, errors = cli("handout", write(tmp_path / "mine.ipynb", *cells), "--out", tmp_path / "out.ipynb")
    assert status == 2 and complaint in errors and errors.count("\n") == 1
    assert not (tmp_path / "out.ipynb").exists()


@pytest.mark.parametrize(
    ("right", "same", "different"),
    [
        (0.3, 0.1 + 0.2, 0.31),
        (10**17, np.int64(10**17), 10**17 + 1),
        ({1, 2}, [2, 1], [1, 2, 2]),
        ([1, (2, 3)], (1.0, np.array([2, 3])), [(2, 3), 1]),
        ({"a": 1}, {"a": 1.0}, ["a"]),
        ("ab", "ab", ["a", "b"]),
        (True, np.True_, False),
    ],
)
def test_what_agrees_with_a_model(right, same, different):
    rule = course.agrees_with(lambda graph: right)
    assert course.check("own", lambda graph: same, rule).passed
    feedback = course.check("own", lambda graph: different, rule)
    assert feedback.status == "wrong" and feedback.counterexample.n == 1


def test_own_searches_and_judges():
    def yours(w, neighbors, bound, visit):
        return search(w, neighbors, bound, visit, len(w), True)

    assert course.check("own", yours, course.same_nodes("w neighbors bound", {"method": "ostergard"})).passed
    with pytest.raises(wclique.InputError, match="otclique only"):
        course.check("own", yours, course.same_nodes("w", {"method": "kumlander"}))

    def judge(function, graph):
        if missed := [edge for edge in graph.edges if not set(edge) & set(function(graph))]:
            raise course.Wrong("The marked edge is not covered.", missed[0])

    feedback = course.check("cover", lambda graph: graph.labels[2:], course.Exercise(judge))
    assert (feedback.counterexample.n, feedback.counterexample.m) == (2, 1) and "<img" in feedback._repr_html_()


def test_nbgrader_gives_the_points(cli, mine, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)  # it starts alembic

    def nbgrader(*words):
        subprocess.run([sys.executable, "-m", "nbgrader", *words], cwd=tmp_path, check=True)

    notebook = nbformat.read(mine, as_version=4)
    notebook.cells = [*notebook.cells[:1], *notebook.cells[2:], new_code_cell(blank("verdict"))]
    nbformat.write(notebook, mine)
    assert cli("handout", mine, "--nbgrader", "--out", tmp_path / "source" / "hw" / "a.ipynb")[::2] == (0, "")
    nbgrader("generate_assignment", "hw")
    released = tmp_path / "release" / "hw" / "a.ipynb"
    assert not re.search("SECRET|agrees_with", released.read_text(encoding="utf-8"))
    verdict = "return 'holds' if low > 1 else 'undecided' if high > 1 else 'does not hold'"
    fill_in(released, tmp_path / "submitted" / "ada" / "hw" / "a.ipynb", [RIGHT[0], "return []", verdict])
    nbgrader("autograde", "hw", "--ExecutePreprocessor.timeout=600")
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as book:
        grades = sorted(book.find_submission_notebook("a", "hw", "ada").grades, key=lambda grade: grade.name)
        assert [(grade.score, grade.max_score) for grade in grades] == [(0, 0), (3, 3), (0, 0.5), (1, 1)]
