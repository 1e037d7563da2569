"""Where the notebooks are, and copying the lessons to a learner's folder."""

import json
import os
import re
from pathlib import Path

from wclique.errors import InputError

START = "00-start-here.ipynb"
APP = Path(__file__).parent.parent / "widgets" / "served" / "explorer.ipynb"  # alone in its folder, which Voilà serves
# The variables by which `wclique app` tells its kernels what to open.
APP_FOLDER = "WCLIQUE_APP_FOLDER"
APP_FILE = "WCLIQUE_APP_FILE"
_LESSON = re.compile(r"\d\d(-[a-z]+)+\.ipynb")
_BLANK_EXERCISE = re.compile(r"def .*:\s+return \.\.\.\s+course\.check\(.*")


def lessons_folder() -> Path:
    """The originals. Learners work on copies of them."""
    return Path(__file__).parent.parent / "course" / "lessons"


def lesson_files() -> list[Path]:
    """Not the files that JupyterLab adds, such as Untitled.ipynb and duplicates that end in -Copy1."""
    files = sorted(path for path in lessons_folder().iterdir() if _LESSON.fullmatch(path.name))
    for path in files:
        if _was_worked_in(path):
            raise InputError(f"the original {path} was run or solved; copy it to your own folder, and restore it")
    return files


def _was_worked_in(lesson: Path) -> bool:
    """Someone may have opened an original in an editor, and their answers must not be passed on."""
    for cell in json.loads(lesson.read_bytes())["cells"]:
        source = "".join(cell["source"])
        is_exercise = cell["cell_type"] == "code" and "course.check(" in source
        if cell.get("execution_count") or (is_exercise and not _BLANK_EXERCISE.fullmatch(source)):
            return True
    return False


def copy_lessons(folder: Path) -> tuple[list[Path], list[Path]]:
    """Returns the files copied, and those left alone because they exist."""
    copied = []
    kept = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for lesson in lesson_files():
            target = folder / lesson.name
            if os.path.lexists(target):
                kept.append(target)
            else:
                _copy_whole(lesson, target)
                copied.append(target)
    except OSError as error:
        raise InputError(f"cannot copy the lessons to {folder}: {error.strerror}") from None
    return copied, kept


def _copy_whole(lesson: Path, target: Path) -> None:
    try:
        target.write_bytes(lesson.read_bytes())
    except BaseException:
        target.unlink(missing_ok=True)  # the next try would take half a lesson for the learner's own
        raise
