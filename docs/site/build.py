"""Build the static site: the README, these docs, the executed lessons and the docstrings."""

import inspect
import re
import shutil
import sys
import tempfile
import types
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from sphinx.cmd.build import build_main

import wclique

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
SOURCE = ROOT / "build" / "site-source"
SITE = ROOT / "build" / "site"
LESSONS = "wclique/course/lessons"
WIDGET = "application/vnd.jupyter.widget-view+json"
SET_UP = f"import runpy; runpy.run_path({str(HERE / 'stills.py')!r})['install']()"


def executed(path: Path) -> Any:
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.insert(0, nbformat.v4.new_code_cell(SET_UP))
    with tempfile.TemporaryDirectory() as folder:
        client = NotebookClient(notebook, timeout=900, store_widget_state=False, extra_arguments=["--log-level=ERROR"])
        client.execute(cwd=folder)
    del notebook.cells[0]
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [each for each in cell.outputs if WIDGET not in each.get("data", {})]  # progress bars
            shown = "".join(each.get("data", {}).get("text/html", "") for each in cell.outputs)
            if re.search(r"\b(widgets\.\w+|explore)\(", cell.source) and not re.search(
                'class="still".*<img', shown, re.S
            ):
                sys.exit(f"{path.name}: no picture for the panel of this cell:\n{cell.source}\n{cell.outputs}")
    return notebook


def docstrings(module: types.ModuleType) -> str:
    parts = [f"{module.__name__}\n{'=' * len(module.__name__)}\n\n.. automodule:: {module.__name__}\n"]
    for name in module.__all__:
        if inspect.isclass(thing := getattr(module, name)):
            signature = "" if name == "Graph" else "()"  # the others are returned, never constructed
            parts.append(f".. autoclass:: {name}{signature}\n   :members:\n")
        elif callable(thing):
            parts.append(f".. autofunction:: {name}\n")
    return "\n".join(parts)


def contents(caption: str, pages: list[str]) -> str:
    return "\n".join(["", "```{toctree}", ":hidden:", f":caption: {caption}", "", *pages, "```", ""])


def gather() -> None:
    shutil.copytree(ROOT / "docs", SOURCE / "docs", ignore=shutil.ignore_patterns("site"))
    for folder in (LESSONS, "api"):
        (SOURCE / folder).mkdir(parents=True)
    lessons = sorted((ROOT / LESSONS).glob("*.ipynb"))
    for path in lessons:
        print(f"running {path.name}", flush=True)
        nbformat.write(executed(path), SOURCE / LESSONS / path.name)
    modules = [wclique, *(each for name in wclique.__all__ if inspect.ismodule(each := getattr(wclique, name)))]
    for module in modules:
        (SOURCE / "api" / f"{module.__name__}.rst").write_text(docstrings(module), encoding="utf-8")
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    index = (
        readme
        + contents("Lessons", [f"{LESSONS}/{path.stem}" for path in lessons])
        + contents("Manual", re.findall(r"^\| \[.*?\]\((docs/\w+)\.md\)", readme, re.M))
        + contents("Functions and classes", [f"api/{module.__name__}" for module in modules])
    )
    (SOURCE / "index.md").write_text(index, encoding="utf-8")


if __name__ == "__main__":
    for folder in (SOURCE, SITE):
        shutil.rmtree(folder, ignore_errors=True)
    gather()
    doctrees = ["-d", str(SOURCE / ".doctrees")]
    sys.exit(build_main(["-b", "html", "-W", "--keep-going", "-q", "-c", str(HERE), *doctrees, str(SOURCE), str(SITE)]))
