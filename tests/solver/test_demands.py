"""include, exclude, start and target."""

import json
import pickle
import random
from itertools import combinations

import numpy as np
import pytest

import wclique
from tests import naive
from wclique import Graph, InputError, generators, solve, verify, views

CASES = [(method, problem) for method in wclique.methods() for problem in method.problems]
PATH = Graph([("a", "b"), ("b", "c")])


def solutions_of(graph, problem):
    found = {}
    for size in range(graph.n + 1):
        for subset in combinations(graph.labels, size):
            try:
                found[frozenset(subset)] = verify(graph, subset, problem=problem)
            except InputError:
                continue
    return found


@pytest.mark.parametrize(("method", "problem"), CASES, ids=lambda each: getattr(each, "name", each))
def test_every_method_against_brute_force(method, problem):
    better = min if problem == "cover" else max
    for seed in range(2 if method.name == "mip" else 6):
        rng = random.Random(seed)
        graph = generators.random(8, 0.6, weights=(1, 1), seed=seed)
        if problem == "edge-clique":
            graph = generators.with_random_edge_weights(graph, seed=seed)
        elif method.weighted:
            graph = graph.with_weights({v: rng.randint(-2, 9) for v in graph.labels})
        solutions = solutions_of(graph, problem)
        start = rng.choice(list(solutions))
        include = {v for v in start if rng.random() < 0.5}
        exclude = {v for v in graph.labels if v not in start and rng.random() < 0.3}
        allowed = {key: w for key, w in solutions.items() if include <= key and not exclude & key}
        optimum = better(allowed.values())
        settings = {"method": method.name, "problem": problem, "include": include, "exclude": exclude}
        if method.name in ("pls", "mnts"):
            settings["moves"] = 100
        for known in (None, start, better(allowed, key=allowed.get)):
            result = solve(graph, start=known, **settings)
            assert allowed[frozenset(result.vertices)] == result.weight
            assert result.lower_bound <= optimum <= result.upper_bound
            assert result.weight == optimum or not method.exact
            assert known is None or better(result.weight, allowed[known]) == result.weight


@pytest.mark.parametrize("method", ["auto", "carraghan-pardalos", "otclique", "yamaguchi-masuda", "balas-xue"])
def test_a_start_prunes_and_leaves_c_alone(method):
    graph = generators.random(60, 0.7, seed=3)
    settings = {"method": method} | ({"alpha": 0.3} if method == "otclique" else {})
    plain = solve(graph, **settings)
    started = solve(graph, start=plain.vertices, **settings)
    assert (started.weight, started.optimal, started.c) == (plain.weight, True, plain.c)
    assert started.search_nodes < plain.search_nodes


@pytest.mark.parametrize("method", ["otclique", "yamaguchi-masuda", "auto"])
def test_a_started_search_can_be_drawn_and_replayed(method):
    graph = generators.random(40, 0.7, seed=3)
    result = solve(graph, method=method, start=solve(graph).vertices, trace=True)
    assert result.search_nodes == result.trace.total("nodes")
    views.search_tree(result, nodes=range(result.search_nodes - 2, result.search_nodes))
    views.search_tree(result)


@pytest.mark.parametrize("method", ["auto", "otclique", "carraghan-pardalos", "yamaguchi-masuda", "pls"])
def test_a_target_ends_an_endless_search(method):
    graph = generators.random(300, 0.9)
    result = solve(graph, method=method, target=120, node_limit=10**8)
    assert (result.stopped, result.optimal) == ("target", False)
    assert 120 <= verify(graph, result.vertices) == result.weight <= result.upper_bound
    again = solve(graph, method=method, start=result.vertices, target=120)
    assert (again.stopped, again.search_nodes, again.vertices) == ("target", 0, result.vertices)


def test_a_target_for_a_cover_and_one_out_of_reach():
    graph = generators.random(300, 0.1)
    good = graph.weight(graph.labels) - 150
    cover = solve(graph, problem="cover", target=good)
    assert cover.stopped == "target" and verify(graph, cover.vertices, problem="cover") <= good
    assert solve(PATH, target=3).optimal


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"include": ["a", "c"]}, "include both 'a' and 'c', which are not adjacent"),
        ({"include": ["a", "b"], "problem": "independent-set"}, "include both 'a' and 'b', which are adjacent"),
        ({"exclude": ["b", "c"], "problem": "cover"}, "exclude both 'b' and 'c', which are adjacent"),
        ({"include": ["a"], "exclude": ["a"]}, "'a' is both"),
        ({"include": "ab"}, "list of vertices"),
        ({"exclude": ["z"]}, "exclude: 'z' is not a vertex"),
        ({"start": ["a", "c"]}, "start is not a clique: 'a' and 'c'"),
        ({"start": ["a"], "exclude": ["a"]}, "start has 'a'"),
        ({"start": ["a"], "include": ["c"]}, "'a' and 'c', which are not adjacent"),
        ({"target": "high"}, "target must be"),
    ],
)
def test_what_cannot_go_together_is_named(settings, words):
    with pytest.raises(InputError, match=words):
        solve(PATH, **settings)


def test_a_result_as_json():
    graph = Graph([(np.int64(1), (2, "x"))], weights={np.int64(1): 2**60 + 1})
    answer = json.loads(solve(graph).to_json())
    assert (answer["weight"], answer["vertices"], answer["optimal"]) == (2**60 + 2, [1, [2, "x"]], True)


def test_a_traced_result_pickles_without_its_tables():
    result = solve(generators.random(100, 0.7), l=20, trace=True, max_events=500)
    events = result.trace.events
    packed = pickle.dumps(result)
    assert len(packed) < result.plan.table_bytes / 3
    copy = pickle.loads(packed)
    assert copy.trace.events == events and (copy.plan.table(1) == result.plan.table(1)).all()
    nodes = range(result.search_nodes - 30, result.search_nodes)
    assert views.search_tree(copy, nodes=nodes).png() == views.search_tree(result, nodes=nodes).png()


def test_a_mask_is_no_list_of_vertices_but_a_result_is():
    path = [(0, 1), (1, 2), (2, 3)]
    with pytest.raises(InputError, match="not a mask"):
        solve(path, exclude=[False, False, False, True])
    found = solve(path)
    assert solve(path, start=found).weight == verify(path, found) == 2


def test_a_target_that_greedy_meets_needs_no_search():
    graph = generators.random(300, 0.01)
    greedy = solve(graph, problem="cover", method="greedy-elimination")
    result = solve(graph, problem="cover", method="ostergard", target=greedy.weight, node_limit=1000)
    assert (result.stopped, result.weight, result.search_nodes) == ("target", greedy.weight, 0)


@pytest.mark.parametrize("problem", ["clique", "independent-set", "edge-clique"])
@pytest.mark.parametrize("unit", [1, 0.125, 2**52 + 1])
def test_max_size_against_brute_force(problem, unit):
    for seed in range(8):
        rng = random.Random(seed)
        graph = generators.random(9, 0.3 if problem == "independent-set" else 0.75, weights=(1, 1), seed=seed)
        if problem == "edge-clique":
            graph = Graph([(u, v, unit * rng.randint(0, 9)) for u, v in graph.edges])
        else:
            graph = graph.with_weights({v: unit * rng.randint(-1, 9) for v in graph.labels})
        solutions = solutions_of(graph, problem)
        include = {1} if seed % 2 and problem != "edge-clique" else set()
        for size in (1, 2, 3, 4, 10**30):
            best = max(weight for each, weight in solutions.items() if len(each) <= size and include <= each)
            for limit in (None, 0):
                result = solve(graph, problem=problem, max_size=size, include=include, node_limit=limit)
                assert len(result.vertices) <= size and include <= set(result.vertices)
                assert solutions[frozenset(result.vertices)] == result.weight <= best <= result.upper_bound
                assert result.optimal == (result.weight == result.upper_bound) and (result.optimal or limit == 0)


@pytest.mark.parametrize("threads", [1, 2])
def test_max_size_on_neighborhoods_of_several_words(threads):
    graph = generators.random(170, 0.45, weights=(1, 1000))
    weights = graph.weights
    best = max(sum(weights[v] for v in clique) for clique in naive.cliques(graph) if len(clique) <= 5)
    assert solve(graph, max_size=5, threads=threads).weight == best


def test_max_size_on_the_command_line_and_where_it_is_refused(cli, file):
    triangle = file("p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n")
    assert json.loads(cli("solve", triangle, "--max-size", 2, "--json")[1])["weight"] == 2
    for flags in ("--all", "--estimate", "--problem cover", "-l 4", "--include 1,2,3", "--start 1,2,3", "--max-size 0"):
        status, _, error = cli("solve", triangle, "--max-size", 2, *flags.split())
        assert status == 2 and "max_size" in error.replace("-", "_")
