import threading

import numpy as np
import pytest

from tests import naive
from tests.support import instance, known_rows
from wclique import Graph, InputError, generators, solve, verify
from wclique.auto import cliques as strategy
from wclique.auto import portfolio
from wclique.auto.node_cover import node_cover
from wclique.graphs.graph import changed
from wclique.search.orderings import as_given
from wclique.search.plan import Plan

PATHS = ("sparse", "neighborhoods", "tables", "dolls", "unaided")
MAKERS = {
    "random": lambda k: generators.random(5 + k % 70, 0.05 + k % 19 / 20, weights=(1, 10 ** (k % 5)), seed=k),
    "wide": lambda k: generators.random(70 + 7 * k % 330, 0.05 + k % 5 / 20, seed=k),
    "planted": lambda k: generators.planted(30 + k % 60, 0.5, k % 25, seed=k),
    "geometric": lambda k: generators.geometric(20 + k % 150, 0.1 + k % 4 / 10, seed=k),
    "hamming": lambda k: generators.hamming(4 + k % 3, 2 + k % 4, weights=(1, 1 + k % 7), seed=k),
    "johnson": lambda k: generators.johnson(6 + k % 3, 2 + k % 2, 4, weights=(1, 1 + k % 7), seed=k),
    "auction": lambda k: generators.auction(10 + k % 70, 5 + k % 23, seed=k),
    "code": lambda k: generators.code(6 + k % 3, 4 + k // 72 % 2 * 2, 2 + k // 3 % 4, 1 + k // 12 % 6),
}


@pytest.mark.parametrize("generator", MAKERS)
def test_every_path_agrees_with_another_method_on_one_thread_and_two(generator):
    for seed in range(260):
        graph = MAKERS[generator](seed)
        expected = solve(graph, method="yamaguchi-masuda").weight
        for path, threads in [(None, 1), *((path, threads) for path in PATHS for threads in (1, 2))]:
            result = solve(graph, path=path, threads=threads)
            assert result.optimal and verify(graph, result.vertices) == result.weight == expected, (seed, path, threads)


@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize(
    "graph", [generators.random(420, 0.55), generators.planted(400, 0.3, 300)], ids=["long", "deep"]
)
def test_searches_that_take_many_slices_and_many_words(path, graph):
    expected = solve(graph, method="otclique").weight
    assert [solve(graph, path=path, threads=threads).weight for threads in (1, 3)] == [expected] * 2
    for threads in (1, 2):
        stopped = solve(graph, path=path, threads=threads, node_limit=300)
        assert verify(graph, stopped.vertices) == stopped.weight <= expected <= stopped.upper_bound
    assert not any(thread.name.startswith("wclique search") for thread in threading.enumerate())


@pytest.mark.parametrize("race", [0, 5000, 50_000])
def test_threads_take_over_a_search_in_the_middle(monkeypatch, race):
    monkeypatch.setattr(strategy, "FIRST_PROBE", 100)
    monkeypatch.setattr(strategy, "RACE", race)
    for graph in (generators.code(17, 4, 4, 16), generators.johnson(10, 3, 4), generators.random(100, 0.9)):
        assert solve(graph, threads=2).weight == solve(graph, method="otclique").weight


@pytest.mark.parametrize(
    ("graph", "path"),
    [
        (generators.random(20, 0.5), "neighborhoods"),
        (generators.random(250, 0.6), "tables"),
        (generators.random(130, 0.92), "neighborhoods"),
        (generators.code(9, 4, 4), "dolls"),
        (generators.code(10, 4, 4), "linear"),
        (generators.random(20_000, 0.0005), "sparse"),
    ],
)
def test_it_says_what_it_chose_and_one_thread_repeats(graph, path):
    first, second = (solve(graph, node_limit=500_000) for _ in range(2))
    assert first.plan.options["path"] == path and ": " in first.plan.notes[0]
    assert (first.vertices, first.search_nodes, first.plan.notes) == (
        second.vertices,
        second.search_nodes,
        second.plan.notes,
    )


@pytest.mark.parametrize(
    "row", known_rows("instances", lambda row: row["problem"] == "clique" and "in101" not in row["file"])
)
def test_known_optima(row):
    """in101 takes too long for a test; benchmarks/auto.py checks it."""
    graph = instance(row)
    result = solve(changed(graph, exact_edge_weights=None))
    assert (
        result.optimal and result.exact["weight"] == row["optimum"] and verify(graph, result.vertices) == result.weight
    )


@pytest.mark.parametrize("heaviest", [1, 3, 200, 2**57])
def test_no_clique_among_the_covered_candidates_beats_the_gap(heaviest):
    spared = 0
    for seed in range(150):
        graph = generators.random(13, 0.7, weights=(1, heaviest), seed=seed)
        gap = naive.optimum(graph) - seed % 2
        for patience in (0, 2):
            cover = node_cover(Plan(graph, as_given(graph)), range(1, 14), gap, patience)
            assert naive.optimum(graph, set(graph.labels) - set(cover.branches)) <= gap
            spared += len(cover.uncovered) - len(cover.branches)
    assert spared


@pytest.mark.parametrize("problem", ["clique", "edge-clique"])
def test_the_bound_falls_while_it_searches(problem, monkeypatch):
    monkeypatch.setattr(portfolio, "CEILING_FROM", 0)
    monkeypatch.setattr(portfolio, "SLICES_PER_CEILING", 1)
    graph = generators.random(*((280, 0.7) if problem == "clique" else (170, 0.7)))
    graph = graph if problem == "clique" else generators.with_random_edge_weights(graph.with_weights("unit"))
    whole = solve(graph, problem=problem, path="unaided")
    limits = (whole.search_nodes // 100, whole.search_nodes // 3)
    early, late = (solve(graph, problem=problem, path="neighborhoods", node_limit=limit) for limit in limits)
    assert early.upper_bound > late.upper_bound >= whole.weight
    assert solve(graph, problem=problem, path="neighborhoods").weight == whole.weight


@pytest.mark.parametrize("threads", [1, 2])
def test_a_hidden_coloring_is_found(threads):
    rng = np.random.default_rng(0)
    color = np.arange(300) % 50
    linked = (rng.random((300, 300)) < 0.92) & (color[:, None] != color)
    linked[:50, :50] = True
    shuffled = rng.permutation(300)
    upper = np.triu(linked, 1)
    result = solve((upper | upper.T)[shuffled][:, shuffled], node_limit=200_000, threads=threads)
    assert (result.optimal, result.weight) == (True, 50) and "two orders race" in result.plan.notes[0]


def test_edge_weights_agree_with_ewclique():
    for seed in range(60):
        plain = MAKERS[("random", "wide", "planted", "geometric")[seed % 4]](seed).with_weights("unit")
        graph = generators.with_random_edge_weights(plain, (0, 10 ** (seed % 4)), seed=seed)
        expected = solve(graph, problem="edge-clique", method="ewclique").weight
        for threads in (1, 2):
            result = solve(graph, problem="edge-clique", threads=threads)
            assert result.method == "auto" and result.optimal
            assert verify(graph, result.vertices, problem="edge-clique") == result.weight == expected


def test_edge_weights_on_a_large_star():
    graph = Graph([(0, leaf) for leaf in range(1, 100_001)]).with_edge_weights("mod200")
    result = solve(graph, problem="edge-clique")
    assert (result.optimal, result.weight) == (True, 200)


def test_a_trace_needs_the_unaided_path():
    assert solve(generators.random(20, 0.5), method="auto", trace=True).plan.options["path"] == "unaided"
    with pytest.raises(InputError, match="leave the path out"):
        solve(generators.random(20, 0.5), method="auto", trace=True, path="tables")
