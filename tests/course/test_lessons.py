import ast
import importlib

import nbformat
import pytest

from tests.course.running import run_notebook
from wclique._base.lessons import lessons_folder

LESSONS = sorted(lessons_folder().glob("*.ipynb"))
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


@each_lesson
def test_runs_with_every_control_moved(path, tmp_path):
    cells = [cell.source for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]
    assert not run_notebook(cells, tmp_path, "move_every_control")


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
