"""A user's bound, compiled by numba, inside the compiled kernel."""

import signal
import subprocess
import sys
import threading

import numba
import numpy as np
import pytest

import wclique
from wclique import Graph, InputError, bounds, generators, solve, views
from wclique.bounds import lowest_bit

GRAPH = generators.random(70, 0.6, seed=3)  # two words
ENDLESS = generators.random(400, 0.9)


@numba.njit
def on_arrays(weights, adjacent, candidates):
    return weights[candidates].sum()


@numba.njit
def on_bits(weights, neighbors, candidates, scratch):
    total = 0
    for word, bits in enumerate(candidates):
        while bits:
            total += weights[64 * word + lowest_bit(bits)]
            bits &= bits - 1
    return total


@numba.njit
def by_degree(weights, adjacent, candidates):
    """The heaviest star."""
    most = 0
    for v in candidates:
        most = max(most, weights[v] + weights[candidates][adjacent[v][candidates]].sum())
    return most


def counts(result):
    return result.weight, result.vertices, result.search_nodes, result.children, result.c


@pytest.mark.parametrize("method", ["carraghan-pardalos", "ostergard"])
@pytest.mark.parametrize("bound", [on_arrays, on_bits])
def test_the_total_weight_is_the_built_in_search_event_for_event(method, bound):
    own = solve(GRAPH, method=method, bound=bound, trace=True)
    built_in = solve(GRAPH, method=method, trace=True)
    assert counts(own) == counts(built_in)
    assert list(own.trace.events) == list(built_in.trace.events)
    assert "if your bound is valid" in repr(own)


@pytest.mark.parametrize("bound", [on_arrays, on_bits, by_degree])
def test_compiled_and_plain_are_one_search(bound):
    graph = generators.random(66, 0.25, seed=1)
    assert counts(solve(graph, method="ostergard", bound=bound)) == counts(
        solve(graph, method="ostergard", bound=bound.py_func)
    )


@pytest.mark.parametrize("problem", ["clique", "independent-set", "cover"])
def test_decimals_and_the_other_problems(problem):
    graph = generators.random(30, 0.5)
    graph = graph.with_weights({v: weight / 10 for v, weight in graph.weights.items()})
    assert solve(graph, problem=problem, bound=by_degree).weight == solve(graph, problem=problem).weight


def test_the_views_show_it():
    result = solve(generators.random(25, 0.6), method="ostergard", bound=by_degree, trace=True)
    for picture in (views.search_tree(result), views.pruning(result), views.step(result, 5), views.ordering(result)):
        assert picture.png().startswith(b"\x89PNG")


def test_limits_and_canceling():
    assert solve(ENDLESS, bound=by_degree, node_limit=500).stopped == "node limit"
    assert solve(ENDLESS, bound=by_degree, time_limit=0.05).stopped == "time limit"
    cancel = threading.Event()
    assert solve(ENDLESS, bound=by_degree, cancel=cancel, progress=lambda _: cancel.set()).stopped == "canceled"


def test_ctrl_c_stops_it_and_the_kernel_is_not_compiled_again():
    solve(GRAPH, method="ostergard", bound=on_arrays)
    script = """
import numba, wclique
from numba.core import event
event.register("numba:compile", recorder := event.RecordingListener())
bound = numba.njit(lambda weights, adjacent, candidates: weights[candidates].sum())
def report(result):
    print(sum(each.data["dispatcher"].py_func.__name__ == "run_steps" for _, each in recorder.buffer), flush=True)
wclique.solve(wclique.generators.random(400, 0.9), method="ostergard", bound=bound, progress=report)
"""
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        misses = process.stdout.readline()
        process.send_signal(signal.SIGINT)
        _, errors = process.communicate(timeout=120)
    assert misses == "0\n"
    assert "KeyboardInterrupt" in errors


def does_not_compile(weights, adjacent, candidates):
    return weights[candidates].total()


def reads_past_the_end(weights, adjacent, candidates):
    return weights[len(weights)]


def divides_by_zero(weights, adjacent, candidates):
    return weights.sum() // (len(candidates) - 3) ** 2 + weights.sum()


def forgets_to_return(weights, adjacent, candidates):
    if len(candidates) > 1:
        return weights.sum()


def returns_an_array(weights, adjacent, candidates):
    return weights[candidates]


def returns_nan(weights, adjacent, candidates):
    return np.nan


def changes_the_weights(weights, adjacent, candidates):
    weights[0] += 1
    return weights.sum()


def too_low(weights, adjacent, candidates):
    return weights[candidates].max()


@pytest.mark.parametrize(
    ("bound", "words"),
    [
        (does_not_compile, r"does not compile: .*total.*in the line `return weights\[candidates\].total\(\)`"),
        (reads_past_the_end, r"IndexError.*`return weights\[len\(weights\)\]`"),
        (divides_by_zero, r"divide by zero.*`return weights.sum"),
        (forgets_to_return, "forgets_to_return .line .*is a `return` missing"),
        (returns_an_array, "must return a number"),
        (returns_nan, "must return a number, but yours returned nan"),
        (changes_the_weights, "changed `weights`"),
        (too_low, "not valid: .* the clique"),
        (lambda graph, candidates: 1, "a compiled bound takes"),
    ],
)
def test_a_faulty_bound_gets_one_line(bound, words):
    with pytest.raises(InputError, match=words) as raised:
        solve(GRAPH, method="ostergard", bound=numba.njit(bound))
    assert "\n" not in str(raised.value)


def test_the_check_draws_a_smallest_counterexample_or_finds_none():
    wrong = bounds.check(numba.njit(too_low))
    assert (wrong.passed, wrong.counterexample.n, wrong.counterexample.m) == (False, 2, 1)
    assert "<img" in wrong._repr_html_()
    assert bounds.check(on_bits).passed and bounds.check(by_degree).passed


def test_the_check_notices_a_bound_that_looks_at_the_first_word_only():
    def first_word(weights, neighbors, candidates, scratch):
        return sum(weights[v] for v in range(min(64, len(weights))) if candidates[0] >> v & 1)

    assert not bounds.check(first_word).passed


def test_a_graph_of_one_vertex_or_none():
    assert wclique.solve(Graph([], weights={"a": 2}), bound=on_bits).weight == 2
    assert wclique.solve(Graph([]), bound=on_arrays).weight == 0
