"""A real SIGINT, sent at the moments when a KeyboardInterrupt would do damage."""

import sys

import pytest

from tests.support import python

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
START = """
import signal, sys, threading, traceback, psutil, wclique
signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background starts with it ignored

def press_in(file, function):
    def watch(frame, event, argument):
        if event == "return" and frame.f_code.co_name == function and file in frame.f_code.co_filename:
            sys.setprofile(None)
            signal.raise_signal(signal.SIGINT)
    sys.setprofile(watch)
"""


def printed(code):
    done = python(START + code, timeout=600)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


@pytest.mark.parametrize("cache", ["warm", "cold"])
def test_ctrl_c_is_not_raised_inside_llvmlite(cache, tmp_path, monkeypatch):
    """numba calls it from its module codegen."""
    if cache == "cold":
        monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    code = """
press_in("llvmlite", "finalize_object")
try:
    wclique.solve(wclique.generators.random(30, 0.5), l=3)
except KeyboardInterrupt:
    print("codegen" in traceback.format_exc(), signal.getsignal(signal.SIGINT) is signal.default_int_handler)
"""
    assert printed(code) == "False True"


def test_ctrl_c_while_compiled_code_hands_back_an_array():
    code = """
graph = wclique.generators.random(600, 0.02)
for problem in ("clique", "cover"):
    wclique.solve(graph, problem=problem, node_limit=9)
    press_in("numba", "_numba_unpickle")
    try:
        wclique.solve(graph, problem=problem, node_limit=9)
    except KeyboardInterrupt:
        print("interrupted")
wclique.solve_all(graph, top=3)
press_in("numba", "_numba_unpickle")
print(wclique.solve_all(graph, top=3).stopped)
"""
    assert printed(code).split() == ["interrupted"] * 2 + ["canceled"]


@pytest.mark.parametrize(
    ("moment", "options"),
    [
        ('"threading", "start"', "time_limit=600"),
        ('"threading", "start"', "threads=3"),
        ('"threading", "start"', "method='mip'"),
        ('"subprocess", "_execute_child"', "method='mip'"),
    ],
)
def test_ctrl_c_while_a_thread_or_process_starts_leaves_none(moment, options):
    code = f"""
graph = wclique.generators.random(500, 0.9)
wclique.solve(graph, node_limit=1000)
press_in({moment})
try:
    wclique.solve(graph, {options})
except KeyboardInterrupt:
    print(threading.active_count() - 1, len(psutil.Process().children()))
"""
    assert printed(code) == "0 0"
