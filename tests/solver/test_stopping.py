"""What a stopped search promises, whatever the method."""

import itertools
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager

import networkx as nx
import pytest
from hypothesis import given, settings

import wclique
from tests.course.running import run_notebook
from tests.support import ROOT, graphs, python
from wclique import generators, solve, verify
from wclique._base import alarm
from wclique.search import search as limits
from wclique.search.orderings import make_order

EVERY_CASE = pytest.mark.parametrize(
    ("method", "problem"),
    [
        pytest.param(each, problem, id=f"{each.name}-{problem}")
        for each in wclique.methods()
        for problem in each.problems
    ],
)


def suited(method, problem, graph):
    if problem == "edge-clique":
        return generators.with_random_edge_weights(graph)
    return graph if method.weighted else graph.with_weights("unit")


def at_least_as_good(problem, weight, other):
    return weight <= other if problem == "cover" else weight >= other


@EVERY_CASE
@settings(max_examples=15)
@given(graph=graphs(max_n=14))
def test_no_stopped_answer_is_worse_than_greedy(method, problem, graph):
    graph = suited(method, problem, graph)
    if problem == "edge-clique":
        floor = max(graph.edge_weights.values(), default=0)
    else:
        floor = solve(graph, method="greedy-elimination", problem=problem).weight
    result = solve(graph, method=method.name, problem=problem, node_limit=0)
    assert verify(graph, result.vertices, problem=problem) == result.weight
    assert at_least_as_good(problem, result.weight, floor)
    assert result.lower_bound <= solve(graph, problem=problem).weight <= result.upper_bound


@EVERY_CASE
@pytest.mark.parametrize("slices", [0, 1, 3])
def test_a_step_that_is_broken_off_leaves_a_true_result(method, problem, slices, monkeypatch):
    """The alarm rings at the start or before a given slice, and not by the clock."""
    graph = suited(method, problem, generators.random(24, 0.5))
    optimum = solve(graph, problem=problem).weight
    asked = itertools.count(1)

    @contextmanager
    def rung(self, vertices):
        with alarm.alarm_when(lambda: False):
            alarm.current_alarm()[0] = slices == 0
            yield

    def canceled(self):
        if next(asked) == slices:
            alarm.current_alarm()[0] = 1
        return False

    monkeypatch.setattr(limits.Limits, "alarm", rung)
    monkeypatch.setattr(limits.Limits, "canceled", property(canceled))
    result = solve(graph, method=method.name, problem=problem, trace=method.traced, node_limit=2000)
    assert verify(graph, result.vertices, problem=problem) == result.weight
    assert result.lower_bound <= optimum <= result.upper_bound


def test_the_alarm_breaks_off_an_ordering_that_would_take_minutes():
    graph, cancel = wclique.Graph([(1, 2)], weights=dict.fromkeys(range(400_000), 1)), threading.Event()
    cancel.set()
    threads = set(threading.enumerate())
    for stop, why in (({"time_limit": 0}, "time limit"), ({"cancel": cancel}, "canceled")):
        result = solve(graph, method="greedy-elimination", problem="cover", permutation=slow_order, **stop)
        assert (result.stopped, result.plan.notes[0], result.weight) == (why, "stopped before the search began", 1)
    assert set(threading.enumerate()) <= threads


def slow_order(graph):
    """With equal weights, breaking the ties takes n² steps."""
    return make_order(graph, "ostergard", 1).vertices.tolist()


@pytest.mark.parametrize("path", [None, "sparse", "neighborhoods", "tables", "dolls"])
def test_auto_ends_when_its_bounds_meet(path):
    parts = nx.complete_multipartite_graph(*[10] * 50)
    nx.set_node_attributes(parts, {v: v % 10 + 1 for v in parts}, "weight")
    result = solve(parts, path=path, node_limit=20_000_000)
    assert (result.weight, result.optimal) == (500, True)


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize("options", ["l=8", "threads=2", "method='mip'"])
def test_a_real_ctrl_c_ends_a_solve_and_all_that_it_started(options):
    code = f"""
import signal, threading, psutil, wclique
signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background starts with it ignored
try:
    wclique.solve(wclique.generators.random(500, 0.9), {options}, progress=lambda _: print("searching", flush=True))
except KeyboardInterrupt:
    print("left:", threading.active_count() - 1, len(psutil.Process().children()))
"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True, cwd=ROOT) as process:
        assert process.stdout.readline() == "searching\n"
        process.send_signal(signal.SIGINT)
        assert process.stdout.read().endswith("left: 0 0\n")


def test_a_solve_leaves_no_bar_in_a_notebook(tmp_path):
    code = """
import wclique
lines = []
get_ipython().display_pub.register_hook(lambda message: lines.append(message["content"]["data"]["text/plain"]))
wclique.solve(wclique.generators.random(400, 0.9), l=8, time_limit=2)
assert any("best" in line for line in lines) and lines[-1] == "", lines
"""
    assert not run_notebook([code], tmp_path, "wait_for_panels")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on memory")
def test_running_out_of_memory_is_named():
    done = python("""
import io, numpy, psutil, resource, wclique
wclique.solve(graph := wclique.read(io.BytesIO(b"p edge 2 1\\ne 1 2")), ordering="input")
cap = psutil.Process().memory_info().vms + 300_000_000
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
class Endless(io.RawIOBase):
    def read(self, size=-1):
        return bytes(2_000_000_000)
for call in (lambda: wclique.solve(graph, ordering=lambda _: numpy.ones(10**9)), lambda: wclique.read(Endless())):
    try:
        call()
    except MemoryError as error:
        print(isinstance(error, wclique.InputError), error)
""")
    lines = done.stdout.splitlines()
    assert len(lines) == 2 and all(line.startswith("True out of memory while") for line in lines), done.stderr
