"""`auto` on independent sets: each of its pieces against brute force, and then all together."""

from functools import cache

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import naive
from wclique import Graph, generators, solve, verify
from wclique.auto import independent_sets
from wclique.auto.branching import Branching
from wclique.auto.components import Part, Weighted, clique_cover_bound
from wclique.auto.critical import critical_set
from wclique.auto.reductions import Reducer, Rule, reduction_steps


def sample(seed, most=22):
    """Equal weights, few weights, many, and some whose total is just under 2^62."""
    n = 2 + seed % (most - 1)
    low, high = [(1, 1), (1, 3), (1, 200), (2**62 // n - 9, 2**62 // n)][seed // 7 % 4]
    graph = generators.random(n, min(0.9, (2 + seed % 5) / n), weights=(1, 1), seed=seed)
    return Weighted(graph.adjacency, np.random.default_rng(seed).integers(low, high, n, endpoint=True))


def heaviest(graph):
    """By plain recursion: the weight, and the set as booleans."""
    starts, neighbors = graph.lists
    closed = [sum(1 << u for u in [v, *neighbors[starts[v] : starts[v + 1]].tolist()]) for v in range(graph.n)]

    @cache
    def among(bits):
        if not bits:
            return 0, 0
        v = bits.bit_length() - 1
        weight, chosen = among(bits & ~closed[v])
        return max(among(bits ^ 1 << v), (weight + int(graph.w[v]), chosen | 1 << v))

    weight, chosen = among(2**graph.n - 1)
    return weight, np.array([chosen >> v & 1 for v in range(graph.n)], bool)


def weight_of(graph, chosen):
    tails = np.repeat(np.arange(graph.n), np.diff(graph.lists.starts))
    assert not (chosen[tails] & chosen[graph.lists.neighbors]).any()
    return sum(graph.w[chosen].tolist())


def assert_equivalent(graph, rest, way_back):
    weight, chosen = heaviest(rest)
    assert weight_of(graph, way_back.lift(chosen)) == weight + way_back.gained == heaviest(graph)[0]
    assert weight_of(graph, way_back.lift(np.zeros(rest.n, bool))) == way_back.gained
    assert (rest.w > 0).all() and sum(rest.w.tolist()) <= 2**62


def ended(slices):
    try:
        while True:
            next(slices)
    except StopIteration as end:
        return end.value


def test_each_single_use_of_a_rule_keeps_the_optimum():
    used = set()
    for seed in range(500):
        graph = sample(seed, most=15)
        for step in reduction_steps(graph):
            assert_equivalent(graph, step.graph, step.way_back)
            used.add(step.rule)
    assert used == set(Rule)


@pytest.mark.parametrize("reduced_first", [False, True])
@pytest.mark.parametrize("growth", [0, 8, 128])
def test_trials_keep_the_optimum_whether_they_are_kept_or_undone(growth, reduced_first):
    gained = 0
    for seed in range(400):
        graph = sample(seed, most=30)
        reducer = Reducer(graph)
        if reduced_first:
            ended(reducer.reduce())
        before = int(reducer.graph.now.vertices)
        ended(reducer.try_growing(growth))
        assert_equivalent(graph, *reducer.result())
        assert reducer.graph.now.vertices <= before
        gained += before - reducer.graph.now.vertices
    assert gained


def test_the_critical_set_is_part_of_an_optimum():
    taken = 0
    for seed in range(400):
        graph = sample(seed)
        reducer = Reducer(graph)
        critical = ended(critical_set(graph))
        reducer.take(critical)
        assert_equivalent(graph, *reducer.result())
        taken += len(critical)
    assert taken


def test_the_bounds_and_the_local_search_enclose_the_optimum():
    for seed in range(300):
        graph = sample(seed)
        part = Part(graph, np.arange(graph.n), seed)
        part.improve(5000)
        assert weight_of(graph, part.chosen) == part.weight <= heaviest(graph)[0] <= clique_cover_bound(graph)


def no_shortcut(graph, floor):
    yield
    return False, None


def test_branching_beats_its_floor_exactly_if_that_can_be_done():
    for seed in range(200):
        graph = sample(seed, most=34)
        optimum = heaviest(graph)[0]
        assert weight_of(graph, ended(Branching(no_shortcut).heaviest(graph, optimum - 1))) == optimum
        assert ended(Branching(no_shortcut).heaviest(graph, optimum)) is None


@given(st.data())
def test_with_zero_and_negative_weights(data):
    plain = generators.random(data.draw(st.integers(1, 12)), 0.3, seed=data.draw(st.integers(0, 99)))
    graph = plain.with_weights({v: data.draw(st.integers(-1, 3)) for v in plain.labels})
    optimum = naive.optimum(graph.complement())
    for problem, expected in (("independent-set", optimum), ("cover", graph.weight(graph.labels) - optimum)):
        result = solve(graph, problem=problem, path="reductions")
        assert result.optimal and verify(graph, result.vertices, problem=problem) == result.weight == expected


@pytest.mark.parametrize(("small", "by_cliques"), [(100, 260), (0, 40), (0, 0)])
def test_all_together_against_the_clique_search(monkeypatch, small, by_cliques):
    monkeypatch.setattr(independent_sets, "SMALL", small)
    monkeypatch.setattr(independent_sets, "FIRST_BY_CLIQUES", by_cliques)
    for seed in range(12):
        graph = generators.random(105, (4 + seed % 5) / 105, weights=(1, 10 ** (seed % 3)), seed=seed)
        optimum = solve(graph, problem="independent-set", path="neighborhoods").weight
        for limit in (None, 0, 1, 30):
            result = solve(graph, problem="independent-set", node_limit=limit)
            assert verify(graph, result.vertices, problem="independent-set") == result.weight
            assert result.weight <= optimum <= result.upper_bound and (result.optimal or limit is not None)


def test_what_branching_leaves_goes_to_the_integer_program_with_the_limits(monkeypatch):
    monkeypatch.setattr(independent_sets, "FIRST_BRANCHES", 0)
    monkeypatch.setattr(independent_sets, "FIRST_BY_CLIQUES", 0)
    graph = generators.random(130, 0.05)
    result = solve(graph, problem="cover", threads=2)
    assert "went to mip" in result.plan.notes[-1]
    assert result.optimal and result.weight == solve(graph, problem="cover", path="neighborhoods").weight
    stopped = solve(generators.random(170, 0.05), problem="cover", node_limit=2)
    assert (stopped.stopped, stopped.search_nodes) == ("node limit", 2)


def test_disjoint_copies_are_separate_problems():
    one = generators.random(20, 0.5)
    copies = nx.disjoint_union_all([one.to_networkx()] * 20)
    result = solve(copies, problem="independent-set", node_limit=10_000)
    assert result.optimal and result.weight == 20 * naive.optimum(one.complement())


@pytest.mark.parametrize(
    ("graph", "optimum"),
    [(nx.grid_graph((12, 12, 12)), 864), (nx.star_graph(50_000), 50_000), (nx.wheel_graph(50_001), 25_000)],
    ids=["bipartite", "star", "wheel"],
)
def test_the_reductions_alone_solve(graph, optimum):
    result = solve(graph, problem="independent-set")
    assert (result.optimal, result.weight, result.search_nodes) == (True, optimum, 0)


@pytest.mark.parametrize(("method", "limit"), [("auto", 3), ("pls", 300), ("mnts", 300)])
def test_a_large_sparse_graph_gets_no_complement(method, limit, monkeypatch):
    graph = generators.random(6000, 0.002)
    monkeypatch.setattr(Graph, "complement", None)
    monkeypatch.setattr(independent_sets, "_MOST_IN_A_PROGRAM", 0)
    result = solve(graph, problem="cover", method=method, node_limit=limit)
    assert result.lower_bound <= verify(graph, result.vertices, problem="cover") == result.weight
    assert result.stopped == "node limit"
