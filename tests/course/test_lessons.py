"""Each lesson runs here, and docs/site/build.py makes the site's pages of what it showed."""

import ast
import importlib
import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell

from tests.course.exercises.test_exercises import SOLUTIONS
from tests.course.running import run_cells
from tests.support import ROOT
from wclique._base.lessons import lessons_folder
from wclique.course.homework.notebooks import exercises_of

LESSONS = sorted(lessons_folder().glob("*.ipynb"))
EXECUTED = ROOT / "build" / "lessons"
SHOW_STILLS = f"import runpy; runpy.run_path({str(ROOT / 'docs' / 'site' / 'stills.py')!r})['install']()"
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def solved(exercise):
    _, solution, function = SOLUTIONS[exercise]
    return new_code_cell(f"{solution}\nassert course.check({exercise!r}, {function}).passed")


@each_lesson
def test_runs_with_every_control_moved_and_its_solutions_pass(path, tmp_path):
    (EXECUTED / path.name).unlink(missing_ok=True)
    notebook = nbformat.read(path, as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    solutions = map(solved, exercises_of(notebook))
    assert not run_cells([new_code_cell(SHOW_STILLS), *cells, *solutions], tmp_path, "move_every_control")
    for cell in cells:
        if re.search(r"\b(widgets\.\w+|explore)\(", cell.source):
            shown = "".join(each.get("data", {}).get("text/html", "") for each in cell.outputs)
            assert re.search('class="still".*<img', shown, re.S), f"no picture for the panel of:\n{cell.source}"
    EXECUTED.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, EXECUTED / path.name)


@each_lesson
def test_is_stored_clean_and_uses_public_names_only(path):
    notebook = nbformat.read(path, as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert "widgets" not in notebook.metadata and not any(cell.outputs for cell in cells)
    modules = {}
    for node in ast.walk(ast.parse("\n".join(cell.source for cell in cells))):
        if isinstance(node, ast.Import) and node.names[0].name.startswith("wclique"):
            modules["wclique"] = importlib.import_module(node.names[0].name)
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("wclique"):
            home = importlib.import_module(node.module)
            assert node.module.count(".") <= 1 and {alias.name for alias in node.names} <= set(home.__all__)
            modules |= {alias.name: getattr(home, alias.name) for alias in node.names}
        elif isinstance(node, ast.Attribute):
            assert not node.attr.startswith("_")
            owner = modules.get(ast.unparse(node.value).removeprefix("wclique."))
            assert node.attr in getattr(owner, "__all__", [node.attr])
