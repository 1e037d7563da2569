"""`wclique exam`."""

import warnings
from argparse import Namespace
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from random import Random

import loky

from wclique._base.outputs import one_line
from wclique._base.parameters import whole
from wclique.commands.output import new_file, new_folder, write_rows
from wclique.course.exam.questions import questions
from wclique.course.exam.sheets import fonts_for, key_line, write_pdf
from wclique.errors import InputError

_MOST_STUDENTS = 9999
_WORTH_A_PROCESS = 15  # students


def write_exam(arguments: Namespace) -> None:
    names = _names(arguments.students)
    out = Path(arguments.out).expanduser()
    numbers = range(1, len(names) + 1)
    workers = min(loky.cpu_count(), len(names) // _WORTH_A_PROCESS)
    write = partial(_write_papers, out, arguments.lessons, arguments.seed)
    with new_folder(out), new_file(out / "keys" / "answers.csv") as answers, ExitStack() as stack:
        (out / "sheets").mkdir()
        each = stack.enter_context(loky.ProcessPoolExecutor(workers)).map if workers > 1 else map
        write_rows(answers, [("sheet", "student", "question", "key")])
        for rows in each(write, numbers, names, map(fonts_for, names)):
            write_rows(answers, rows)
    print(f"{len(names)} sheet(s) are in {out / 'sheets'}, and their keys in {out / 'keys'}")


def _write_papers(
    out: Path, lessons: list[int], seed: int, number: int, name: str, fonts: list[str]
) -> list[tuple[object, ...]]:
    """Returns the key's rows. A sheet depends on its own number only, so a late student changes no other sheet."""
    rng = Random(f"exam {seed} {number}")
    asked = [question for lesson in lessons for question in questions(lesson, rng)]
    for kind in ("sheet", "key"):
        heading = f"{kind.title()} {number}    {name or 'Name: ' + '_' * 40}"
        # `fonts_for` has warned of missing letters.
        with new_file(out / f"{kind}s" / f"{kind}-{number:03}.pdf") as stream, warnings.catch_warnings(action="ignore"):
            write_pdf(stream, heading, asked, kind == "key", fonts)
    return [(number, name, place, " ".join(key_line(each).split())) for place, each in enumerate(asked, 1)]


def _names(students: str) -> list[str]:
    if students.removeprefix("-").isdecimal():
        return [""] * whole("the number of students", int(students), 1, _MOST_STUDENTS)
    try:
        lines = Path(students).expanduser().read_text(encoding="utf-8-sig").splitlines()
    except (OSError, UnicodeError) as error:
        raise InputError(f"--students needs a number, or a UTF-8 file with a name on each line ({error})") from None
    if names := [one_line(line.strip()) for line in lines if line.strip()]:
        return names
    raise InputError(f"{students} has no names")
