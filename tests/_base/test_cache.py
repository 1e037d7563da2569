"""Each run is a process of its own, since what the cache does shows only in the next one."""

import os
import sys

import pytest

from tests.support import python

CALLER = """
{spelling}
from wclique._base.compiling import compiled

@compiled
def answer(x):
    return {call}
"""
HELPER = """
from wclique._base.compiling import inlined
from .constants import STEP

@inlined
def step(x):
    return x + {term}
"""
RUN = """
from numba.core import event
from project.caller import answer
with event.install_recorder("numba:compile") as recorder:
    print(answer(1), int(not recorder.buffer))
"""


@pytest.fixture
def project(tmp_path):
    """Writes three modules that depend on each other, and gives the answer and whether it came from the cache."""
    (folder := tmp_path / "project").mkdir()
    caches = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "XDG_CACHE_HOME": str(tmp_path / "home")}
    environment = os.environ | caches | {"PYTHONPATH": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"}

    def run(spelling="from project.helper import step", call="step(x)", term="STEP", step=1, before=""):
        (folder / "caller.py").write_text(CALLER.format(spelling=spelling, call=call))
        (folder / "helper.py").write_text(HELPER.format(term=term))
        (folder / "constants.py").write_text(f"STEP = {step}")
        done = python(f"{before}\n{RUN}", env=environment)
        assert (done.returncode, done.stderr) == (0, "")
        return tuple(map(int, done.stdout.split()))

    return run


@pytest.mark.parametrize(
    ("spelling", "call"),
    [
        ("from project.helper import step as renamed", "renamed(x)"),
        ("from . import helper", "helper.step(x)"),
        ("import project.helper", "project.helper.step(x)"),
        ("step = __import__('importlib').import_module('project.helper').step", "step(x)"),
    ],
)
def test_an_edit_elsewhere_is_noticed_whatever_the_import(project, spelling, call):
    assert project(spelling, call) == (2, 0)
    assert project(spelling, call) == (2, 1)
    assert project(spelling, call, step=5) == (6, 0)
    assert project(spelling, call, term="2 * STEP") == (3, 0)


def test_the_order_of_a_named_tuples_fields_is_part_of_the_key(tmp_path):
    code = """
import collections, sys
from wclique._base.compiling import compiled
Pair = collections.namedtuple("Pair", "{}")
print(compiled(lambda pair: pair.a)(Pair(a=1, b=2)))
"""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    assert [python(code.format(fields), env=environment).stdout for fields in ("a b", "b a")] == ["1\n", "1\n"]


@pytest.mark.parametrize(
    "damage",
    [
        lambda code: b"",
        lambda code: code[: len(code) // 2],
        lambda code: code[:500] + bytes(500) + code[1000:],
    ],
    ids=["emptied", "cut", "zeroed"],
)
def test_a_damaged_file_is_compiled_again(project, tmp_path, damage):
    project()
    for path in (tmp_path / "cache").iterdir():
        path.write_bytes(damage(path.read_bytes()))
    assert [project(), project()] == [(2, 0), (2, 1)]


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the size of files")
def test_a_full_disk_costs_only_time_and_leaves_no_scraps(project, tmp_path):
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"
    assert project(before=full) == (2, 0)
    assert not list((tmp_path / "cache").iterdir())


def test_a_numba_that_has_moved_its_cache_costs_only_time(project):
    moved = """
import sys, numba
kept, sys.modules["numba.core.caching"] = sys.modules["numba.core.caching"], None
import project.caller
sys.modules["numba.core.caching"] = kept
"""
    assert [project(before=moved), project(before=moved)] == [(2, 0), (2, 0)]


def test_a_folder_that_takes_no_files_is_passed_over_and_names_are_short(project, tmp_path):
    (tmp_path / "cache").touch()
    assert [project(), project()] == [(2, 0), (2, 1)]
    assert max(len(str(path.relative_to(tmp_path / "home"))) for path in (tmp_path / "home").rglob("*")) < 50


def test_a_new_process_compiles_nothing_that_an_earlier_one_has():
    code = """
import wclique
from numba.core import event
with event.install_recorder("numba:compile") as recorder:
    wclique.solve(wclique.examples.by_hand(), l=3)
print(len(recorder.buffer))
"""
    assert [python(code).stdout for _ in range(2)][1] == "0\n"


def test_the_same_source_gives_the_same_counts_uncompiled():
    code = """
import wclique
graph = wclique.generators.random(30, 0.7, weights=(1, 90))
for method in wclique.methods():
    if method.traced and "clique" in method.problems:
        result = wclique.solve(graph if method.weighted else graph.with_weights("unit"), method=method.name, trace=True)
        print(result.weight, result.search_nodes, result.children)
"""
    compiled, plain = (python(code, env=os.environ | {"NUMBA_DISABLE_JIT": off}) for off in "01")
    assert compiled.stdout and (plain.stdout, plain.stderr) == (compiled.stdout, "")
