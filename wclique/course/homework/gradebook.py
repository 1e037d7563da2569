"""From marks to what a lecturer passes on: a total for each student, and a page for each notebook."""

import re
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from wclique.course.exercise import as_html
from wclique.errors import warn


class Row(NamedTuple):
    """The CSV's columns after the notebook's name, and a picture for the page of feedback."""

    lesson: str
    exercise: str
    status: str
    message: str
    points: float = 0
    out_of: float = 0
    picture: Any = None


def gradebook(marks: dict[Path, dict[str, tuple[float, float]]]) -> Iterator[tuple[object, ...]]:
    """From each notebook's points and `out_of` by exercise. A student is a path's first folder, or else its name."""
    students: dict[str, dict[str, float]] = {}
    out_of = {}
    for path, exercises in marks.items():
        student = path.parts[0] if path.parent.name else path.stem
        points = students.setdefault(student, {})
        if points.keys() & exercises.keys():
            warn(f"{student} has an exercise in several notebooks, and the gradebook counts the best")
        for exercise, (earned, most) in exercises.items():
            if most:
                points[exercise] = max(earned, points.get(exercise, 0))
                out_of[exercise] = most
    yield "student", "points", "out_of", *out_of
    for student, points in students.items():
        # A platform finds no student under '123. These digits are the same whether they are read as text or not.
        is_number = re.fullmatch("[1-9][0-9]{,10}", student)
        each = [points.get(exercise, 0) for exercise in out_of]
        yield int(student) if is_number else student, round(sum(each), 6), round(sum(out_of.values()), 6), *each


def feedback_page(path: Path, rows: list[Row]) -> str:
    total = f"{sum(row.points for row in rows):g} of {sum(row.out_of for row in rows):g} points"
    page = f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{escape(path.as_posix())}</title>'
    page += "<style>body {font-family: sans-serif; max-width: 50em; margin: auto} img {max-width: 100%}</style>"
    page += f"<h1>{escape(path.as_posix())}: {total}</h1>"
    for row in rows:
        page += (
            f"<h2>{escape(row.exercise)}: {row.status}, {row.points:g} of {row.out_of:g}</h2>" if row.exercise else ""
        )
        page += f'<p style="white-space: pre-wrap">{escape(row.message)}</p>'
        page += as_html(row.picture) if row.picture else ""
    return page
