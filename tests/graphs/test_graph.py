import pickle
from math import comb

import networkx as nx
import pytest
from hypothesis import given

import wclique
from tests import naive
from tests.support import graphs
from wclique import Graph, InputError, examples, generators


@given(graphs())
def test_networkx_pickle_and_complement_round_trips(graph):
    for copy in (
        Graph.from_networkx(graph.to_networkx()),
        pickle.loads(pickle.dumps(graph)),
        graph.complement().complement(),
    ):
        assert (copy.weights, copy.edges) == (graph.weights, graph.edges)
    assert graph.m + graph.complement().m == comb(graph.n, 2)


def test_labels_are_kept_and_missing_weights_are_one():
    G = nx.Graph([("007", 7), (7, (1, 2)), ((1, 2), "007")])
    G.nodes[7]["weight"] = 5
    result = wclique.solve(G)
    assert (result.vertices, result.weight) == (["007", 7, (1, 2)], 7)


def test_loops_and_repeats():
    graph = Graph([(1, 2), (2, 1), (2, 2)])
    assert (graph.edges, graph.loops) == ([(1, 2)], [2])
    assert Graph(graph.to_networkx()).loops == graph.subgraph([2]).loops == [2]
    assert graph.complement().loops == Graph(graph, loops="drop").loops == []


@pytest.mark.parametrize("edges", [[(1,)], ["ab"], [(1, 2, 3, 4)], [([1], 2)], [(1, 2), (2, 3, 4)]])
def test_bad_edges(edges):
    with pytest.raises(InputError, match="edge"):
        Graph(edges)


def test_mod200():
    weights = generators.random(201, 0).with_weights("mod200").weights
    assert (weights[1], weights[199], weights[200], weights[201]) == (2, 200, 1, 2)


@pytest.mark.parametrize(
    "make",
    [
        lambda seed: generators.random(40, 0.5, seed=seed),
        lambda seed: generators.planted(40, 0.3, 9, seed=seed),
        lambda seed: generators.geometric(40, 0.4, seed=seed),
    ],
)
def test_generators_are_seeded(make):
    assert (make(1).edges, make(1).weights) == (make(1).edges, make(1).weights)
    assert make(1).edges != make(2).edges and set(make(1).weights.values()) <= set(range(1, 11))


def test_generators_make_what_they_say():
    assert [generators.random(30, density).m for density in (0, 1)] == [0, 435]
    assert generators.random(500, 0.3).density == pytest.approx(0.3, abs=0.005)
    assert naive.optimum(generators.planted(30, 0.1, 8, weights=(1, 1))) == 8
    # The sizes of hamming6-4 and johnson8-4-4 in the Second DIMACS Challenge.
    assert [(g.n, g.m) for g in (generators.hamming(6, 4), generators.johnson(8, 4, 4))] == [(64, 704), (70, 1855)]
    assert [wclique.solve(g).weight for g in (examples.karate_club(), examples.les_miserables())] == [5, 10]


@pytest.mark.parametrize("arguments", [{"n": -1}, {"density": 2}, {"weights": (5, 1)}, {"weights": 3}, {"n": 10**7}])
def test_bad_generator_arguments(arguments):
    with pytest.raises(InputError):
        generators.random(**{"n": 5, "density": 0.5} | arguments)
