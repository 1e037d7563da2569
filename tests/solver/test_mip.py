"""`mip` computes in floats, and must claim only what holds in exact arithmetic."""

import json
import shlex
import sys
import threading
from contextlib import closing

import networkx as nx
import psutil
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import naive
from tests.solver.test_edge_weights import optimum as edge_optimum
from tests.support import SHARED, graphs, known_rows, python
from tests.widgets.support import until
from wclique import Graph, InputError, generators, mip, solve, verify
from wclique.algorithms import mip as integer_program
from wclique.algorithms import mip_call, mip_solvers

SOLVERS = pytest.mark.parametrize("solver", ["highs", "scip"])


@st.composite
def hard_weights(draw):
    """From 1 to 10^15: spread over all sizes, or all but equal, which is what a tolerance cannot tell apart."""
    top = 10 ** draw(st.integers(0, 15))
    spread = st.builds(lambda digit, size: min(top, digit * 10**size), st.integers(1, 9), st.integers(0, 15))
    return draw(st.sampled_from([st.integers(1, top), st.integers(max(1, top - 9), top), spread]))


def solver_processes():
    return [each for each in psutil.Process().children() if mip_solvers.__name__ in each.cmdline()]


@SOLVERS
@settings(max_examples=120)
@given(hard_weights().flatmap(lambda weights: graphs(weights=weights)))
def test_vertex_weights_of_every_size(solver, graph):
    apart = naive.optimum(graph.complement())
    optima = {"clique": naive.optimum(graph), "independent-set": apart, "cover": graph.weight(graph.labels) - apart}
    for problem, optimum in optima.items():
        result = solve(graph, method="mip", problem=problem, solver=solver)
        assert result.optimal and verify(graph, result.vertices, problem=problem) == result.weight == optimum


@pytest.mark.parametrize(
    "options", [{}, {"solver": "scip"}, {"formulation": "IP"}, {"formulation": "QP"}], ids=lambda each: str(each)
)
@settings(max_examples=60)
@given(graph=graphs(max_n=9, weights=st.just(1)), weights=hard_weights(), data=st.data())
def test_edge_weights_of_every_size(options, graph, weights, data):
    graph = Graph([(u, v, data.draw(weights)) for u, v in graph.edges], weights=graph.weights)
    result = solve(graph, method="mip", problem="edge-clique", **options)
    assert result.optimal and result.weight == edge_optimum(graph)


@pytest.mark.parametrize("row", known_rows("inputs/wild", lambda row: "--method mip" in row["args"]))
def test_known_cases_that_fooled_the_solvers(cli, row):
    answer = json.loads(cli("solve", SHARED / "inputs/wild" / row["file"], *shlex.split(row["args"]), "--json")[1])
    assert (answer["weight"], answer["optimal"]) == (int(row["weight"]), True)


def test_a_solver_that_lies_about_heavy_weights_is_not_believed(monkeypatch):
    graph = generators.random(30, 0.5, weights=(10**9, 2 * 10**9))
    monkeypatch.setattr(mip_solvers, "highs", lambda program, _: mip_solvers.Answer(0 * program.objective, 0, 1, True))
    optimum = naive.optimum(graph)
    assert solve(graph, method="mip").weight == optimum
    monkeypatch.setattr(integer_program, "PROOF_SLICES", 0)
    unproved = solve(graph, method="mip")
    assert (unproved.stopped, unproved.optimal) == ("tolerance", False) and unproved.upper_bound >= optimum


def test_auto_proves_a_sparse_cover_with_weights_of_15_digits():
    graph = generators.geometric(200, 0.07, weights=(10**15 - 99, 10**15))
    result = solve(graph, problem="cover")
    parts = (graph.subgraph(part) for part in nx.connected_components(graph.to_networkx()))
    assert result.optimal and result.weight == sum(solve(part, problem="cover", l=8).weight for part in parts)


def test_a_model_replaces_only_a_model_or_an_empty_file(file):
    notes = file("my notes", "notes.lp")
    with pytest.raises(InputError, match="delete it or choose another name"):
        mip.model(nx.path_graph(3)).write(notes)
    assert notes.read_text() == "my notes"
    path = file("", "model.lp")
    for n in (3, 4):
        mip.model(nx.path_graph(n)).write(path)
        assert path.read_text().endswith(f" x{n}\nEnd\n")


def threads_that_read_requests():
    """In the solver's process, during a call."""
    frames = sys._current_frames().values()
    return sum(frame.f_code.co_name == "_serve" for frame in frames), threading.current_thread().name


def test_no_thread_waits_for_input_while_the_solver_is_imported():
    """On Windows, that would hang."""
    with closing(mip_solvers.SolverProcess()) as solver:
        assert solver.call(threads_that_read_requests).result() == (0, "MainThread")


def deaf(program, effort):
    """A solver that ignores its time limit, as a presolve does."""
    threading.Event().wait()


def test_a_solver_that_overruns_is_killed(monkeypatch):
    monkeypatch.setattr(mip_solvers, "highs", deaf)
    monkeypatch.setattr(mip_call, "_ASKED_TO_END", 10**6)  # so that it is called, however slowly it starts
    graph, threads = generators.random(200, 0.5), set(threading.enumerate())
    result = solve(graph, method="mip", time_limit=2)
    assert result.stopped == "time limit" and result.weight >= solve(graph, method="greedy-elimination").weight
    assert not solver_processes() and set(threading.enumerate()) <= threads


def test_canceling_leaves_nothing_running():
    cancel, seen = threading.Event(), []

    def report(_):
        seen.extend(solver_processes())
        cancel.set()

    assert solve(generators.random(300, 0.5), method="mip", cancel=cancel, progress=report).stopped == "canceled"
    assert seen and not solver_processes()


@pytest.mark.skipif(sys.platform != "linux", reason="needs SIGKILL")
def test_the_solver_does_not_outlive_a_killed_caller():
    done = python("""
import os, psutil, wclique
def die(_):
    print(psutil.Process().children()[0].pid, flush=True)
    os.kill(os.getpid(), 9)
wclique.solve(wclique.generators.random(300, 0.5), method="mip", progress=die)
""")

    def is_gone():
        try:
            return psutil.Process(int(done.stdout)).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    until(is_gone)


def test_a_model_takes_weights_with_many_decimals():
    graph = Graph(nx.cycle_graph(5), weights=[1 / 3] * 5)
    assert mip.model(graph).relaxation() == pytest.approx(5 / 6)
    with pytest.raises(InputError, match="scale them down"):
        mip.model(graph.with_weights([10**12] * 5))
