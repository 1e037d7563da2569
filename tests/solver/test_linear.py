"""The linear bound in `auto`."""

import random
from fractions import Fraction

import networkx as nx
import pytest

from tests import naive
from wclique import Graph, InputError, auctions, generators, solve, verify

PRICES = {
    "equal": lambda rng: 1,
    "whole": lambda rng: rng.randint(-1, 9),
    "decimal": lambda rng: rng.random(),
    "near ties": lambda rng: 2**55 + rng.randint(0, 3),
    "of all sizes": lambda rng: 10 ** rng.randint(0, 16),
}


def bids_of(count, goods, size, price, seed):
    rng = random.Random(seed)
    return {bid: (price(rng), rng.sample(range(goods), size)) for bid in range(count)}


def without_goods(graph):
    return Graph(graph.to_networkx())


@pytest.mark.parametrize("prices", PRICES)
def test_against_brute_force(prices):
    for seed in range(120):
        bids = bids_of(1 + seed % 13, 4 + seed % 9, 1 + seed % 3, PRICES[prices], seed)
        graph = auctions.graph(bids)
        best = max(sum(Fraction(str(bids[v][0])) for v in clique) for clique in naive.cliques(graph))
        for each in graph, without_goods(graph):
            result = solve(each, path="linear")
            assert result.optimal and naive.is_clique(graph, result.vertices)
            assert sum(Fraction(str(bids[v][0])) for v in result.vertices) == best, seed


@pytest.mark.parametrize("prices", PRICES)
def test_where_it_must_branch_and_when_it_is_stopped(prices, monkeypatch):
    monkeypatch.setattr("wclique.auto.cliques.FIRST_MOVES", 0)  # so that the optimum is its own find
    for seed in range(6):
        graph = auctions.graph(bids_of(50, 22, 3, PRICES[prices], seed))
        expected = solve(graph, method="otclique")
        result = solve(graph, path="linear")
        assert result.optimal and result.exact["weight"] == expected.exact["weight"]
        stopped = solve(graph, path="linear", node_limit=3)
        assert verify(graph, stopped.vertices) == stopped.weight <= expected.weight <= stopped.upper_bound


@pytest.mark.parametrize("threads", [1, 2])
def test_small_bundles_go_to_the_linear_bound_with_or_without_their_goods(threads):
    bids = bids_of(400, 100, 3, lambda rng: rng.randint(1, 1000), 0)
    graph = auctions.graph(bids)
    results = [
        auctions.winners(bids, threads=threads),
        solve(without_goods(graph), threads=threads),
        solve(graph.complement(), problem="independent-set", threads=threads),
    ]
    assert [result.plan.options["path"] for result in results[:2]] == ["linear", "linear"]
    assert all(result.optimal and verify(graph, result.vertices) == results[0].weight for result in results)
    barred = results[0].vertices[0]
    assert solve(graph, exclude=[barred]).weight == solve(without_goods(graph), exclude=[barred]).weight


def test_too_many_groups_are_named():
    with pytest.raises(InputError, match="at most 2,500 groups"):
        solve(generators.random(500, 0.7), path="linear")


def test_a_regular_graph_is_not_left_to_the_dolls():
    rng = random.Random(1)
    G = nx.complement(nx.random_regular_graph(12, 120, 1))
    result = solve(G, weights={v: rng.randint(95, 105) for v in G})
    assert (result.optimal, result.plan.options["path"]) == (True, "neighborhoods")
