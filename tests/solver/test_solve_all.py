import json
import pickle
import threading
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import graphs
from wclique import Graph, InputError, generators, solve, solve_all, verify
from wclique.auto import solutions as keeping

PROBLEMS = ("clique", "independent-set", "cover")
TRIPLES = nx.complete_multipartite_graph(*[3] * 7)  # 3^7 optima


def maximal(graph, problem="clique"):
    """By networkx: {vertices: weight}, without the vertices that weigh nothing or less."""
    G = graph.to_networkx().subgraph(v for v, weight in graph.weights.items() if weight > 0)
    sets = list(nx.find_cliques(G if problem == "clique" else nx.complement(G))) or [[]]
    if problem == "cover":
        sets = [set(graph.labels) - set(each) for each in sets]
    return {frozenset(each): graph.weight(each) for each in sets}


def listed(solutions):
    found = {frozenset(each.vertices): each.weight for each in solutions}
    assert len(found) == len(solutions)
    return found


def check_every_question(graph, problem, top):
    everything = maximal(graph, problem)
    ranking = sorted(everything.values(), reverse=problem != "cover")
    optima = solve_all(graph, problem=problem)
    assert optima.complete and listed(optima) == {key: w for key, w in everything.items() if w == ranking[0]}
    best = solve_all(graph, problem=problem, top=top)
    assert best.complete and [each.weight for each in best] == ranking[:top]
    assert listed(best).items() <= everything.items()
    limit = ranking[:top][-1]
    if problem == "cover":
        assert listed(solve_all(graph, problem=problem, at_most=limit)) == {
            key: w for key, w in everything.items() if w <= limit
        }
    else:
        assert listed(solve_all(graph, problem=problem, at_least=limit)) == {
            key: w for key, w in everything.items() if w >= limit
        }


@settings(max_examples=150)
@given(graphs() | graphs(weights=st.integers(-2, 3)), st.sampled_from(PROBLEMS), st.integers(1, 30))
def test_small_graphs_against_networkx(graph, problem, top):
    check_every_question(graph, problem, top)


@given(graphs(max_n=8, weights=st.integers(1, 2)))
def test_optima_against_brute_force(graph):
    subsets = [each for size in range(graph.n + 1) for each in combinations(graph.labels, size)]
    cliques = [each for each in subsets if all(graph.has_edge(*pair) for pair in combinations(each, 2))]
    best = max(map(graph.weight, cliques))
    assert [tuple(each.vertices) for each in solve_all(graph)] == sorted(c for c in cliques if graph.weight(c) == best)


@pytest.mark.parametrize(
    ("n", "density", "heaviest"),
    [(45, 0.8, 1), (45, 0.8, 9), (200, 0.4, 3), (400, 0.2, 9), (260, 0.33, 2), (1500, 0.01, 2)],
)
def test_larger_graphs_against_networkx(n, density, heaviest):
    check_every_question(generators.random(n, density, weights=(1, heaviest), seed=n), "clique", 300)


def test_the_parts_of_a_large_clique_are_not_visited():
    graph = generators.planted(200, 0.1, 150)
    everything = solve_all(graph, at_least=0, node_limit=10**7)
    assert everything.complete and listed(everything) == maximal(graph)


def test_decimals_are_exact():
    graph = Graph([("a", "b")], weights={"a": 0.1, "b": 0.2, "c": 0.3, "d": 0.29})
    assert list(solve_all(graph)) == list(solve_all(graph, at_least=0.3)) == [(["a", "b"], 0.3), (["c"], 0.3)]
    assert len(solve_all(graph, at_least=0.289)) == 3
    assert len(solve_all(graph, top=5, at_least=0.291)) == 2
    none = solve_all(graph, at_least=10**18)
    assert none.complete and not none and json.loads(none.to_json())["solutions"] == []


def test_include_and_exclude():
    graph = generators.random(25, 0.5, weights=(1, 3))
    u = graph.labels[0]
    v = min(graph.neighbors(u))
    expected = {key: w for key, w in maximal(graph.subgraph(set(graph.labels) - {v})).items() if u in key}
    assert listed(solve_all(graph, at_least=0, include=[u], exclude=[v])) == expected


def test_memory_is_bounded(monkeypatch):
    for question in ({}, {"at_least": 1}):
        some = solve_all(TRIPLES, max_solutions=100, **question)
        assert (len(some), some.complete, some.stopped) == (100, False, "solution limit")
        assert solve_all(TRIPLES, max_solutions=3**7, **question).complete
    monkeypatch.setattr(keeping, "MOST_BYTES", 1000)
    for question in ({}, {"at_least": 1}, {"top": 500}):
        assert solve_all(TRIPLES, **question).stopped == "memory limit"


def test_ties_that_overflow_and_are_then_beaten_do_not_count():
    graph = Graph(TRIPLES.edges, weights={"alone": 8})
    optima = solve_all(graph, max_solutions=2)
    assert optima.complete and list(optima) == [(["alone"], 8)]


@pytest.mark.parametrize("question", [{}, {"top": 5}, {"at_least": 30}])
def test_solutions_as_they_come(question):
    graph = generators.random(60, 0.5, seed=2)
    seen = []
    streamed = solve_all(graph, on_solution=seen.append, **question)
    assert sorted(seen) == sorted(solve_all(graph, **question))
    assert (streamed.complete, streamed.found, len(streamed)) == (True, len(seen), 0)


def test_limits_and_ctrl_c(monkeypatch):
    endless = generators.random(400, 0.9)
    some = solve_all(endless, top=3, node_limit=10_000)
    assert (len(some), some.complete, some.stopped) == (3, False, "node limit")
    assert all(verify(endless, each.vertices) == each.weight for each in some)
    assert solve_all(endless, time_limit=0.05).stopped == "time limit"
    assert solve_all(endless, on_solution=print, node_limit=500).stopped == "node limit"
    cancel = threading.Event()
    assert solve_all(endless, at_least=1, on_solution=lambda _: cancel.set(), cancel=cancel).stopped == "canceled"

    def press_ctrl_c(_):
        raise KeyboardInterrupt

    assert solve_all(endless, at_least=1, on_solution=press_ctrl_c).stopped == "canceled"


def test_solutions_travel():
    graph = generators.random(30, 0.5)
    best = solve_all(graph, top=4)
    assert best[0].weight == solve(graph).weight and best[1:3] == list(best)[1:3]
    assert list(pickle.loads(pickle.dumps(best))) == list(best)
    assert json.loads(best.to_json())["solutions"] == [each._asdict() for each in best]
    assert best.to_dataframe().values.tolist() == [[each.weight, len(each.vertices), each.vertices] for each in best]


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ({"top": 0}, "top must be"),
        ({"top": 11, "max_solutions": 10}, "max_solutions"),
        ({"at_least": float("nan")}, "at_least must be"),
        ({"at_least": 1, "problem": "cover"}, "give at_most"),
        ({"at_most": 1}, "for covers"),
        ({"problem": "edge-clique"}, "use solve"),
        ({"on_solution": []}, "function"),
    ],
)
def test_bad_questions(question, words):
    with pytest.raises(InputError, match=words):
        solve_all([(1, 2)], **question)
