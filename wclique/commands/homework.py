"""`wclique handout` and `wclique grade`."""

import codecs
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable
from contextlib import ExitStack, closing
from pathlib import Path
from typing import BinaryIO, NamedTuple

from wclique._base.outputs import as_cell, csv_line, one_line
from wclique._base.parameters import real, whole
from wclique.commands.output import new_file
from wclique.course.homework import confinement
from wclique.course.homework.grading import HandIn, expected_exercises
from wclique.course.homework.handout import exercises_of, find_lesson, handout, places, read_notebook
from wclique.course.homework.league import League
from wclique.course.homework.process import StudentProcess
from wclique.errors import InputError, warn
from wclique.files.reading import read

_LARGEST_SEED = 10**9
_LONGEST_CELL = 1000
_MOST_NAMED = 20  # files in one warning
_TROUBLES = {
    "time limit": "ran out of time",
    "crashed": "crashed",
    "error": "had an error",
    "unknown exercise": "unknown to wclique",
}


def write_handout(arguments: Namespace) -> None:
    lesson = find_lesson(arguments.lesson)
    seed = whole("the seed", arguments.seed, 0, _LARGEST_SEED)
    out = Path(arguments.out or f"{lesson.stem}-seed{seed}.ipynb").expanduser()
    text = handout(lesson, seed)
    if out.suffix != ".ipynb":
        raise InputError(f"a handout is a notebook, so its name must end in .ipynb, not {out.name}")
    with new_file(out) as stream:
        stream.write(text.encode())
        stream.flush()
        print(f"{out}: {lesson.stem} without its solutions, with seed {seed}", flush=True)


# `wclique grade`.


class _Row(NamedTuple):
    """The CSV's columns after the notebook's name."""

    lesson: str
    exercise: str
    status: str
    message: str


def grade_folder(arguments: Namespace) -> None:
    folder = Path(arguments.folder).expanduser()
    time_limit = real("the time limit", arguments.time_limit, 1)
    notebooks = _notebooks_in(folder)
    asked = exercises_of(read_notebook(find_lesson(arguments.lesson))) if arguments.lesson else None
    if asked == []:
        raise InputError(f"lesson {arguments.lesson} has no exercises")
    confined = _can_confine(arguments.trust)
    out = Path(arguments.out).expanduser()
    with ExitStack() as stack:
        marks = stack.enter_context(new_file(out))
        _write(marks, [("notebook", *_Row._fields)])  # a full disk shows before the long wait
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
        for path in notebooks:
            rows = _rows(folder, path, asked, time_limit, confined, league)
            _write(marks, [(path.as_posix(), *row) for row in rows])
            print(f"{one_line(path)}: {_summary(rows)}", flush=True)
        print(f"The marks and their reasons are in {out}", flush=True)
        if league:
            table = list(league.table())
            _write(ranking, table)
            _print_table(table)
            print(f"This ranking is in {ranking_file}", flush=True)


def _can_confine(trust: bool) -> bool:
    """Refuses if it cannot, unless the code is trusted."""
    obstacle = confinement.obstacle()
    if obstacle and not trust:
        raise InputError(f"cannot confine the students' code ({obstacle}); --trust runs it with your rights")
    if trust and not obstacle:
        try:
            StudentProcess({}, confined=True).close()
        except InputError as error:  # as when a package that it needs is outside the Python installation
            warn(str(error))
            return False
    return not obstacle


def _league(arguments: Namespace) -> League:
    seconds = real("the limit of a run", arguments.rank_limit, 0.01)
    graphs = {file: read(file) for file in arguments.rank}
    _tell(f"finding the optima of {len(graphs)} graph(s) for the ranking")
    return League(graphs, seconds)


def _write(stream: BinaryIO, rows: Iterable[Iterable[object]]) -> None:
    if stream.tell() == 0:
        stream.write(codecs.BOM_UTF8)  # without the mark, Excel garbles names
    for row in rows:
        stream.write(csv_line(map(_cell, row)))
    stream.flush()


def _cell(value: object) -> object:
    """A text stays text, and a number a number."""
    return as_cell(one_line(value)[:_LONGEST_CELL]) if isinstance(value, str) else value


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


def _rows(
    folder: Path, path: Path, asked: list[str] | None, time_limit: float, confined: bool, league: League | None
) -> list[_Row]:
    def still_running(part: str) -> None:
        _tell(f"{one_line(path)}: {part} is still running, and is stopped at {time_limit:g} s")

    try:
        notebook = read_notebook(folder / path)
    except InputError as error:
        return [_Row("", "", "unreadable", str(error))]
    unknown = [name for name in exercises_of(notebook) if name not in places()]
    exercises = [*asked, *unknown] if asked else expected_exercises(notebook)
    if not exercises:
        return [_Row("", "", "no exercises", "It has no exercise of any lesson, and was not run; try --lesson.")]
    with closing(HandIn(notebook, time_limit, confined, still_running)) as hand_in:
        marks = {name: hand_in.mark(name) for name in dict.fromkeys(exercises)}
        if league:
            league.enter(path.as_posix(), hand_in)
    return [_Row(places()[name].lesson if name in places() else "", name, *mark) for name, mark in marks.items()]


def _summary(rows: list[_Row]) -> str:
    if not rows[0].exercise:  # the notebook was not run
        return rows[0].status
    counts = Counter(row.status for row in rows)
    troubles = [f"{counts[status]} {words}" for status, words in _TROUBLES.items() if counts[status]]
    return ", ".join([f"{counts['passed']} of {len(rows)} passed", *troubles])


def _tell(news: str) -> None:
    print(f"wclique: {news}", file=sys.stderr, flush=True)
