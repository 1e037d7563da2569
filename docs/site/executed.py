"""The lessons with their outputs. tests/course/test_lessons.py runs them, and leaves them in build/lessons."""

import sys
from pathlib import Path
from typing import Any

import nbformat

ROOT = Path(__file__).resolve().parent.parent.parent
LESSONS = "wclique/course/lessons"
EXECUTED = ROOT / "build" / "lessons"
WIDGET = "application/vnd.jupyter.widget-view+json"


def lesson_paths() -> list[Path]:
    return sorted((ROOT / LESSONS).glob("*.ipynb"))


def executed(path: Path) -> Any:
    """The lesson with the outputs of its last run, which must have had the same code."""
    notebook = nbformat.read(path, as_version=4)
    run = EXECUTED / path.name
    cells = code_cells(notebook)
    ran = code_cells(nbformat.read(run, as_version=4)) if run.exists() else []
    if [cell.source for cell in ran] != [cell.source for cell in cells]:
        sys.exit(f"{path.name} has not been run as it is now; run `pytest tests/course/test_lessons.py` first")
    for number, (cell, shown) in enumerate(zip(cells, ran, strict=True), 1):
        cell.execution_count = number
        cell.outputs = [each for each in shown.outputs if WIDGET not in each.get("data", {})]  # progress bars
    return notebook


def code_cells(notebook: Any) -> list[Any]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]
