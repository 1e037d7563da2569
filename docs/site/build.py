"""Build the static site: the README, these docs, the executed lessons and the docstrings."""

import inspect
import re
import shutil
import sys
import types
from pathlib import Path

import nbformat
from executed import LESSONS, ROOT, executed, lesson_paths
from sphinx.cmd.build import build_main

import wclique

HERE = Path(__file__).resolve().parent
SOURCE = ROOT / "build" / "site-source"
SITE = ROOT / "build" / "site"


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
    shutil.copy(ROOT / "CHANGELOG.md", SOURCE)
    for folder in (LESSONS, "api"):
        (SOURCE / folder).mkdir(parents=True)
    lessons = lesson_paths()
    for path in lessons:
        nbformat.write(executed(path), SOURCE / LESSONS / path.name)
    modules = [wclique, *(each for name in wclique.__all__ if inspect.ismodule(each := getattr(wclique, name)))]
    for module in modules:
        (SOURCE / "api" / f"{module.__name__}.rst").write_text(docstrings(module), encoding="utf-8")
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    index = (
        readme
        + contents("Lessons", [f"{LESSONS}/{path.stem}" for path in lessons])
        + contents("Manual", re.findall(r"^\| \[.*?\]\(([\w/]+)\.md\)", readme, re.M))
        + contents("Functions and classes", [f"api/{module.__name__}" for module in modules])
    )
    (SOURCE / "index.md").write_text(index, encoding="utf-8")


if __name__ == "__main__":
    for folder in (SOURCE, SITE):
        shutil.rmtree(folder, ignore_errors=True)
    gather()
    doctrees = ["-d", str(SOURCE / ".doctrees")]
    sys.exit(build_main(["-b", "html", "-W", "--keep-going", "-q", "-c", str(HERE), *doctrees, str(SOURCE), str(SITE)]))
