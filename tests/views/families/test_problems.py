"""Every view of every method that keeps a trace, on every problem: a true picture or a clear error."""

import re
from functools import cache

import networkx as nx
import pytest

import wclique
from tests.views.looking import assert_simple
from wclique import InputError, generators, views
from wclique.search.method import takes

OF_A_TREE = {
    "pruning": views.pruning,
    "search_tree": views.search_tree,
    "search_profile": views.search_profile,
    "step": lambda result: views.step(result, 2),
    "node_bound": views.node_bound,
    "comparison": lambda result: views.comparison(result, result),
}
VIEWS = OF_A_TREE | {
    "ordering": views.ordering,
    "tables": views.tables,
    "alpha_cutoff": views.alpha_cutoff,
    "three_parts": views.three_parts,
    "move": lambda result: views.move(result, 2),
    "elimination": lambda result: views.elimination(result, 2),
    "attempts": views.attempts,
}
METHODS = {each.name: each for each in wclique.methods() if each.traced or each.records_moves}
GRAPH = generators.random(9, 0.5, weights=(1, 9))


@cache
def solved(name, problem):
    method = METHODS[name]
    graph = GRAPH if method.weighted and problem != "edge-clique" else GRAPH.with_weights("unit")
    if problem == "edge-clique":
        graph = generators.with_random_edge_weights(graph)
    options = {"moves": 9} if takes(method, "moves") else {}
    return wclique.solve(graph, method=name, problem=problem, trace=True, **options)


@pytest.mark.parametrize("view", VIEWS)
def test_a_true_picture_or_a_clear_error(view):
    rendered = set()
    for name, method in METHODS.items():
        for problem in method.problems:
            result = solved(name, problem)
            try:
                picture = VIEWS[view](result)
            except InputError as error:
                assert not (method.traced and view in OF_A_TREE)
                assert re.search("has no search tree|this view is for", str(error))
                continue
            assert method.traced or view not in OF_A_TREE
            assert not re.search(r"\d{15}|e\+1", picture.alt)
            if not picture.alt.startswith("No "):
                searched_as_given = set(result.plan.graph.edges) == set(GRAPH.edges)
                assert ("your graph's complement" in picture.alt) != searched_as_given, picture.alt
            if (type(result.plan), problem) not in rendered:
                rendered.add((type(result.plan), problem))
                assert_simple(picture)
    assert rendered


def test_the_numbers_are_those_of_the_users_problem():
    cover = solved("otclique", "cover")
    left_out = GRAPH.n - len(cover.vertices)
    assert f"best cover has {len(cover.vertices)} vertices and leaves out {left_out}" in views.search_profile(cover).alt
    assert f"independent set has {left_out} " in views.search_profile(solved("otclique", "independent-set")).alt
    assert f"{left_out} marked" in views.ordering(wclique.solve(GRAPH, problem="cover")).alt
    walk = solved("pls", "cover")
    weights = views.move(walk, 8).axes[0]
    assert 1 < weights.get_ylim()[1] / (GRAPH.weight(GRAPH.labels) - walk.weight) < 1.2
    sparse = wclique.solve(generators.random(40, 0.2), l=4, problem="cover")
    assert list(views.growth([sparse], by="density").axes[0].lines[0].get_xdata()) == [0.2]
    with pytest.raises(InputError, match="different graphs"):
        views.comparison(cover, solved("otclique", "clique"))
    with pytest.raises(InputError, match="no fixed coloring"):
        views.ordering(cover, solved("pls", "cover"))


def test_the_page_names_the_problem():
    result = wclique.solve(GRAPH, l=3, problem="independent-set", trace=True, max_events=1)
    assert re.search("The independent set {.*complement", views.page(result))
    result = wclique.solve(
        solved("ewclique", "edge-clique").plan.graph, problem="edge-clique", trace=True, max_events=1
    )
    assert "<th>weight of its edges" in views.page(result)


def test_ewcliques_bound_at_a_node_is_its_three_parts():
    result = solved("ewclique", "edge-clique")
    assert views.node_bound(result, 1).png() == views.three_parts(result, 1).png()


def test_only_a_search_after_steps_is_called_final():
    assert views.search_tree(wclique.solve(GRAPH, l=3, alpha=0.5, window="final")).alt.startswith("The final search")
    assert views.search_tree(wclique.solve(GRAPH, method="ostergard", window=9)).alt.startswith("Computing c[9]")
    assert views.step(solved("carraghan-pardalos", "clique"), 2).alt.startswith("The whole search")


@pytest.mark.parametrize("graph", [nx.path_graph(3), [(0, 1), (1, 2)], nx.to_numpy_array(nx.path_graph(3))])
def test_a_view_of_a_graph_takes_what_solve_takes(graph):
    cover = wclique.solve(graph, problem="cover").vertices
    assert "1 + 2 = 3" in views.three_problems(graph, cover).alt
    assert "3 vertices" in views.graph(graph).alt
    assert_simple(views.two_heaps(graph))
