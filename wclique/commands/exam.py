"""`wclique exam`."""

import warnings
from argparse import Namespace
from pathlib import Path
from random import Random

from wclique._base.outputs import one_line
from wclique._base.parameters import whole
from wclique.commands.output import new_file, new_folder, write_rows
from wclique.course.exam.questions import questions
from wclique.course.exam.sheets import fonts_for, key_line, write_pdf
from wclique.errors import InputError

_MOST_STUDENTS = 9999


def write_exam(arguments: Namespace) -> None:
    names = _names(arguments.students)
    out = Path(arguments.out).expanduser()
    with new_folder(out), new_file(out / "keys" / "answers.csv") as answers, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # `fonts_for` warns once for a name
        write_rows(answers, [("sheet", "student", "question", "key")])
        for number, name in enumerate(names, 1):
            # A sheet depends on its own number only, so a late student changes no other sheet.
            rng = Random(f"exam {arguments.seed} {number}")
            asked = [question for lesson in arguments.lessons for question in questions(lesson, rng)]
            fonts = fonts_for(name)
            for kind in ("sheet", "key"):
                heading = f"{kind.title()} {number}    {name or 'Name: ' + '_' * 40}"
                with new_file(out / f"{kind}s" / f"{kind}-{number:03}.pdf") as stream:
                    write_pdf(stream, heading, asked, kind == "key", fonts)
            write_rows(
                answers,
                [(number, name, place, " ".join(key_line(each).split())) for place, each in enumerate(asked, 1)],
            )
    print(f"{len(names)} sheet(s) are in {out / 'sheets'}, and their keys in {out / 'keys'}")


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
