"""Running cells in a real kernel."""

import nbformat
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

from tests.support import ROOT

SET_UP = f"import sys; sys.path.append({str(ROOT)!r}); from tests.course import poke as _poke"


def run_cells(cells, folder, after_each):
    """Fills in their outputs, with a function of `poke` run after each. Returns all that was written to stderr."""
    steps = [
        new_code_cell(SET_UP),
        *(step for cell in cells for step in (cell, new_code_cell(f"_poke.{after_each}()"))),
    ]
    notebook = nbformat.v4.new_notebook()
    notebook.cells = steps
    NotebookClient(notebook, timeout=None, store_widget_state=False, coalesce_streams=True).execute(cwd=folder)
    return [output.text for cell in steps for output in cell.outputs if output.get("name") == "stderr"]


def run_notebook(sources, folder, after_each):
    return run_cells([new_code_cell(source) for source in sources], folder, after_each)
