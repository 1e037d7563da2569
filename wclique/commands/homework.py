"""`wclique handout` and `wclique grade`."""

import sys
from argparse import Namespace
from collections import Counter
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from wclique._base.outputs import one_line
from wclique._base.parameters import real, whole
from wclique.commands.output import new_file, new_folder, write_rows
from wclique.course.homework import confinement
from wclique.course.homework.gradebook import Row, feedback_page, gradebook
from wclique.course.homework.grading import HandIn, expected_exercises
from wclique.course.homework.handout import handout
from wclique.course.homework.league import League
from wclique.course.homework.notebooks import (
    Place,
    exercises_of,
    find_lesson,
    has_rules,
    own_exercises,
    places,
    read_notebook,
)
from wclique.course.homework.process import Launcher, StudentProcess
from wclique.errors import InputError, warn
from wclique.files.reading import read

_LARGEST_SEED = 10**9
_MOST_NAMED = 20  # files in one warning
_TROUBLES = {
    "time limit": "ran out of time",
    "crashed": "crashed",
    "error": "had an error",
    "unknown exercise": "unknown to wclique (try --lesson)",
}


def write_handout(arguments: Namespace) -> None:
    lesson = find_lesson(arguments.lesson)
    seed = whole("the seed", arguments.seed, 0, _LARGEST_SEED)
    out = Path(arguments.out or f"{lesson.stem}-seed{seed}.ipynb").expanduser()
    text = handout(lesson, seed, arguments.nbgrader)
    if out.suffix != ".ipynb":
        raise InputError(f"a handout is a notebook, so its name must end in .ipynb, not {out.name}")
    with new_file(out) as stream:
        stream.write(text.encode())
        stream.flush()
        form = "as a source for nbgrader, not for students" if arguments.nbgrader else "without its solutions"
        print(f"{out}: {lesson.stem} {form}, with seed {seed}", flush=True)


# `wclique grade`.


def grade_folder(arguments: Namespace) -> None:
    folder = Path(arguments.folder).expanduser()
    time_limit = real("the time limit", arguments.time_limit, 1)
    notebooks = _notebooks_in(folder)
    lesson = find_lesson(arguments.lesson) if arguments.lesson else None
    original = read_notebook(lesson) if lesson else None
    asked = exercises_of(original) if lesson else None
    if asked == []:
        raise InputError(f"lesson {arguments.lesson} has no exercises")
    if lesson and lesson.resolve().is_relative_to(folder.resolve()) and has_rules(original):
        raise InputError(f"--lesson runs with your rights, so {lesson.name} must not be among the handed-in notebooks")
    known = places() | (own_exercises(lesson) if lesson else {})
    confined = _can_confine(arguments.trust)
    out = Path(arguments.out).expanduser()
    with ExitStack() as stack:
        marks = stack.enter_context(new_file(out))
        write_rows(marks, [("notebook", *Row._fields[:-1])])  # a full disk shows before the long wait
        if arguments.gradebook:
            totals = stack.enter_context(new_file(Path(arguments.gradebook).expanduser()))
        if arguments.feedback:
            pages = Path(arguments.feedback).expanduser()
            stack.enter_context(new_folder(pages))
        league = None
        if arguments.rank:
            ranking_file = out.with_stem(f"{out.stem}-ranking")
            ranking = stack.enter_context(new_file(ranking_file))
            league = _league(arguments)
        _tell(
            f"running the students' code in {len(notebooks)} notebook(s), "
            f"{'confined' if confined else 'with your rights'}; "
            f"code that takes over {time_limit:g} s is stopped (--time-limit)"
        )
        launch = stack.enter_context(closing(Launcher(confined, len(notebooks))))

        def rows_of(path: Path) -> list[Row]:
            def still_running(part: str) -> None:
                _tell(f"{one_line(path)}: {part} is still running, and is stopped at {time_limit:g} s")

            try:
                notebook = read_notebook(folder / path)
            except InputError as error:
                return [Row("", "", "unreadable", str(error))]
            if not (exercises := _exercises_in(notebook, asked, known)):
                return [Row("", "", "no exercises", "It has no exercise of any lesson, and was not run; try --lesson.")]
            with closing(HandIn(notebook, known, time_limit, launch, still_running)) as hand_in:
                rows = list(map(hand_in.mark, exercises))
                if league:
                    league.enter(path.as_posix(), hand_in)
            return rows

        graded = {}
        for path in notebooks:
            rows = rows_of(path)
            graded[path] = {row.exercise: (row.points, row.out_of) for row in rows}
            if arguments.feedback:
                with new_file(pages / f"{path}.html") as page:
                    page.write(feedback_page(path, rows).encode(errors="replace"))
            write_rows(marks, [(path.as_posix(), *row[:-1]) for row in rows])
            print(f"{one_line(path)}: {_summary(rows)}", flush=True)
        print(f"The marks and their reasons are in {out}", flush=True)
        if arguments.gradebook:
            write_rows(totals, gradebook(graded))
        if league:
            table = list(league.table())
            write_rows(ranking, table)
            _print_table(table)
            print(f"This ranking is in {ranking_file}", flush=True)


def _can_confine(trust: bool) -> bool:
    """Refuses if it cannot, unless the code is trusted."""
    obstacle = confinement.obstacle()
    if obstacle and not trust:
        raise InputError(f"cannot confine the students' code ({obstacle}); --trust runs it with your rights")
    if trust and not obstacle:
        try:
            with closing(StudentProcess(confined=True)) as process:
                process.expect({})
        except InputError as error:  # as when a package that it needs is outside the Python installation
            warn(str(error))
            return False
    return not obstacle


def _league(arguments: Namespace) -> League:
    seconds = real("the limit of a run", arguments.rank_limit, 0.01)
    graphs = {file: read(file) for file in arguments.rank}
    _tell(f"finding the optima of {len(graphs)} graph(s) for the ranking")
    return League(graphs, seconds)


def _print_table(table: list[tuple[object, ...]]) -> None:
    rows = [[one_line(cell) for cell in row] for row in table]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def _notebooks_in(folder: Path) -> list[Path]:
    """Relative to the folder."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    files = sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    files = [path for path in files if not any(part.startswith((".", "__MACOSX")) for part in path.parts)]
    notebooks = [path for path in files if path.suffix.lower() == ".ipynb"]
    if not notebooks:
        raise InputError(f"there is no notebook in {folder}")
    if others := [one_line(path) for path in files if path not in notebooks]:
        warn(f"{len(others)} file(s) are not notebooks and get no mark: {', '.join(others[:_MOST_NAMED])}")
    return notebooks


def _exercises_in(notebook: Any, asked: list[str] | None, known: dict[str, Place]) -> list[str]:
    unknown = [name for name in exercises_of(notebook) if name not in known]
    return list(dict.fromkeys([*asked, *unknown])) if asked else expected_exercises(notebook)


def _summary(rows: list[Row]) -> str:
    if not rows[0].exercise:  # the notebook was not run
        return rows[0].status
    counts = Counter(row.status for row in rows)
    troubles = [f"{counts[status]} {words}" for status, words in _TROUBLES.items() if counts[status]]
    return ", ".join([f"{counts['passed']} of {len(rows)} passed", *troubles])


def _tell(news: str) -> None:
    print(f"wclique: {news}", file=sys.stderr, flush=True)
