"""Making notebooks to hand in, and reading their marks."""

import csv

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

from tests.course.exercises.test_exercises import SOLUTIONS
from wclique.cli import main

IMPORTS = "import wclique\nfrom wclique import course"


def solution(name):
    return SOLUTIONS[name][1]


def blank(name):
    return SOLUTIONS[name][0]


def answered(name, source=None):
    return f'{source or solution(name)}\ncourse.check("{name}", {SOLUTIONS[name][2]})'


def hand_in(path, *sources):
    path.parent.mkdir(exist_ok=True, parents=True)
    nbformat.write(new_notebook(cells=[new_code_cell(each) for each in (IMPORTS, *sources)]), path)


def marks(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return {(row["notebook"], row["exercise"]): row for row in csv.DictReader(stream)}


def grade(folder, *sources, options=()):
    """Grades one notebook with these cells, and gives the row of each exercise."""
    hand_in(folder / "in" / "a.ipynb", *sources)
    assert main(["grade", str(folder / "in"), "--out", str(folder / "marks.csv"), *map(str, options)]) == 0
    return {exercise: row for (_, exercise), row in marks(folder / "marks.csv").items()}
