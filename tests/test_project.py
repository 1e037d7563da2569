"""The project's own promises: one-way imports, a complete reference, and docs whose examples run."""

import ast
import doctest
import re
import subprocess
import sys
import types
import zipfile

import pytest

import wclique
from tests.support import ROOT

LAYERS = [
    {"errors", "arrays", "parameters", "resources", "jit", "lessons", "spreadsheet", "version"},
    {"graphs"},
    {"solver"},
    {"auctions", "codes", "colorings", "examples", "generators", "mip"},
    {"experiments"},
    {"views"},
    {"widgets", "course"},
    {"commands", "cli", "__main__", "__init__"},
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_imports_point_one_way():
    for path in (ROOT / "wclique").rglob("*.py"):
        own = path.relative_to(ROOT / "wclique").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("wclique"):
                for imported in node.module.split(".")[1:2] or [alias.name for alias in node.names]:
                    assert LEVEL[imported] <= LEVEL[own], f"{path} imports {imported}"


def test_the_docs_list_every_public_name_and_method():
    reference, methods = ((ROOT / "docs" / page).read_text(encoding="utf-8") for page in ("reference.md", "methods.md"))
    modules = [
        wclique,
        *(each for name in wclique.__all__ if isinstance(each := getattr(wclique, name), types.ModuleType)),
    ]
    for module in modules:
        row = re.search(rf"^\| `{module.__name__.split('.')[-1]}` \|(.*)", reference, re.M)[1]
        names = {name for name in module.__all__ if not isinstance(getattr(module, name), types.ModuleType)}
        assert set(re.findall(r"`(\w+)`", row)) == names
    assert all(f"`{method.name}`" in methods for method in wclique.methods())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page):
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0
    for target in re.findall(r"\]\(([^):#]+)[)#]", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target


def test_a_wheel_carries_the_lessons_and_works_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)
    code = (
        "import wclique.cli, wclique.lessons as l; print(l.lessons_folder()); wclique.cli.main(['lab', '--copy-only'])"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout.startswith(str(tmp_path.resolve()))
    assert len(list((tmp_path / "wclique-lessons").iterdir())) == len(list((ROOT / "notebooks").glob("*.ipynb")))
