"""A cover covers every edge that was given, self-loops included."""

from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wclique
from tests.support import graphs
from wclique import Graph, InputError, InputWarning, solve, solve_all, verify

LOOPED = Graph([("a", "b"), ("b", "b")], weights={"a": 1, "b": 5})


@given(graphs(max_n=7, weights=st.integers(-2, 9).filter(bool)), st.sets(st.integers(0, 6)))
def test_covers_and_independent_sets_agree_with_brute_force(plain, loops):
    edges = plain.edges + [(v, v) for v in loops if v < plain.n]
    graph = Graph(edges, weights=plain.weights)
    subsets = (set(each) for size in range(graph.n + 1) for each in combinations(graph.labels, size))
    lightest = min(graph.weight(each) for each in subsets if all(u in each or v in each for u, v in edges))
    for method in "auto", "otclique":
        assert solve(graph, problem="cover", method=method).weight == lightest
        assert solve(graph, problem="independent-set", method=method).weight == graph.weight(graph.labels) - lightest
    assert solve_all(graph, problem="cover")[0].weight == lightest


@pytest.mark.parametrize("method", [each.name for each in wclique.methods() if "cover" in each.problems])
def test_every_method_covers_a_loop(method):
    assert solve(LOOPED.with_weights("unit"), problem="cover", method=method, time_limit=5).vertices == ["b"]


def test_the_model_cannot_leave_a_loop_out_of_the_cover():
    assert wclique.mip.model(LOOPED, problem="cover").relaxation() == 1


def test_cliques_ignore_loops():
    with pytest.warns(InputWarning, match="ignores self-loops"):
        assert solve(LOOPED).weight == 6


def test_loops_can_be_dropped(cli, file):
    assert solve(Graph(LOOPED, loops="drop"), problem="cover").vertices == ["a"]
    path = file("p edge 2 2\nn 1 1\nn 2 5\ne 1 2\ne 2 2\n")
    assert cli("solve", path, "--problem", "cover")[1].startswith("weight    5,")
    assert cli("solve", path, "--problem", "cover", "--loops", "drop")[1].startswith("weight    1,")


@pytest.mark.parametrize(
    "call",
    [
        lambda: verify(LOOPED, ["a"], problem="cover"),
        lambda: verify(nx.Graph([("b", "b")]), ["b"], problem="independent-set"),
        lambda: solve(LOOPED, problem="cover", exclude=["b"]),
        lambda: solve(LOOPED, problem="cover", start=["a"]),
        lambda: solve_all(LOOPED, problem="independent-set", include=["b"]),
    ],
)
def test_an_uncovered_loop_is_named(call):
    with pytest.raises(InputError, match="'b' has a self-loop"):
        call()
