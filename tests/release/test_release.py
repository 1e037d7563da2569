"""What was released keeps working. The data beside this file is that of commit 765a411: never regenerate it."""

import json
import re
from pathlib import Path

import nbformat
import pytest

import wclique
from tests.course.running import run_notebook
from tests.release import surface

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "surface.json").read_text(encoding="utf-8"))
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def breaks(old, new):
    """Why a call that fits the old parameters might not mean the same with the new ones."""
    new_by_name = {each[0]: each for each in new}
    for place, (name, kind, default) in enumerate(old):
        if name not in new_by_name:
            yield f"{name} is gone"
        elif kind in BY_POSITION and new[place : place + 1] != [[name, kind, new_by_name[name][2]]]:
            yield f"{name} has moved"
        elif default is not None and new_by_name[name][2] != default:
            yield f"{name} has another default"
    for name, kind, default in new:
        if default is None and not kind.startswith("VAR") and name not in [each[0] for each in old]:
            yield f"{name} is new and required"


def test_the_comparison_notices_each_kind_of_break():
    a, b = ["a", BY_POSITION[1], None], ["b", BY_POSITION[1], "1"]
    assert not list(breaks([a], [a, b]))
    for old, new in [([a, b], [a]), ([a, b], [b, a]), ([b], [[*b[:2], "2"]]), ([b], [b, a])]:
        assert list(breaks(old, new))


def test_every_name_and_signature_stands():
    now = surface.names()
    assert not RELEASED["names"].keys() - now.keys()
    broken = {name: list(breaks(old, now[name])) for name, old in RELEASED["names"].items() if old is not None}
    assert not {name: why for name, why in broken.items() if why}


def test_every_method_option_flag_and_control_stands():
    assert not set(RELEASED["choices"]) - set(surface.choices())


@pytest.mark.parametrize("name", ["graph.clq", "graph.graphml"])
def test_a_written_graph_opens_whole(name):
    graph = wclique.read(HERE / name)
    assert graph.weights == {"Åsa": 0.1, "007": 0, "a b": -2, "lone": 3}
    assert graph.edge_weights == {("Åsa", "007"): 2.5, ("007", "a b"): 1}


@pytest.mark.parametrize("path", sorted(HERE.glob("lessons/*.ipynb")), ids=lambda path: path.stem)
def test_a_learners_copy_of_a_lesson_runs_and_its_solutions_pass(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    cells = []
    for cell, following in zip(notebook.cells, [*notebook.cells[1:], None], strict=True):
        if cell.cell_type == "code":
            cells.append(cell.source)
            if check := re.search(r'course\.check\(".+", \w+\)', cell.source):
                solution = re.search(r"Solution</summary>\s+```python\n(.*?)```", following.source, re.S)[1]
                cells.append(f"{solution}\nassert {check[0]}.passed")
    assert not run_notebook(cells, tmp_path, "wait_for_panels")
