import ast
import importlib

import nbformat
import pytest
from nbclient import NotebookClient

from wclique.lessons import lessons_folder

LESSONS = sorted(lessons_folder().glob("*.ipynb"))
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
# Runs after each cell, in the lesson's kernel.
EXERCISE_PANELS = "__import__('tests.course.poke', fromlist=['poke']).move_every_control()"


@each_lesson
def test_runs_with_every_control_moved(path, tmp_path, monkeypatch, pytestconfig):
    monkeypatch.setenv("PYTHONPATH", str(pytestconfig.rootpath))
    notebook = nbformat.read(path, as_version=4)
    notebook.cells = [
        each
        for cell in notebook.cells
        if cell.cell_type == "code"
        for each in (cell, nbformat.v4.new_code_cell(EXERCISE_PANELS))
    ]
    NotebookClient(
        notebook, timeout=600, store_widget_state=False, resources={"metadata": {"path": tmp_path}}
    ).execute()
    noise = [output.text for cell in notebook.cells for output in cell.outputs if output.get("name") == "stderr"]
    assert not noise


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
