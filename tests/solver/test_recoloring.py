from itertools import combinations
from math import floor

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import naive
from tests.support import graphs, instance, known_rows
from wclique import colorings, generators, solve, views
from wclique.algorithms.balas_xue import chordal_subgraph
from wclique.algorithms.kernels import ranking
from wclique.search.bitsets import bit_matrix, has

PROCEDURES = {
    "sch": colorings.sch,
    "dsatur": colorings.dsatur,
    "wich": colorings.wich,
    "fcp over sch": lambda graph: colorings.fcp(graph, over="sch"),
    "fcp over dsatur": colorings.fcp,
    "wfcp": colorings.wfcp,
}
METHODS = ("tomita-seki", "yamaguchi-masuda", "balas-xue")


@pytest.mark.parametrize("name", PROCEDURES)
@given(graphs(weights=st.integers(1, 20)))
def test_colorings_are_certificates_between_the_lp_and_their_first_round(name, graph):
    coloring = PROCEDURES[name](graph)
    graph = coloring.graph
    for each in (coloring, *coloring.iterations):
        assert all(naive.is_independent(graph, members) for members in each.classes)
        for v, weight in graph.weights.items():
            assert sum(y for members, y in zip(each.classes, each.weights, strict=True) if v in members) >= weight
    values = [each.value for each in coloring.iterations]
    assert values == sorted(values, reverse=True) and values[-1:] in ([], [coloring.value])
    assert naive.optimum(graph) <= colorings.optimal_fractional(graph).value <= coloring.value
    assert naive.optimum(graph) <= floor(coloring.value)


def test_the_five_cycle():
    cycle = nx.cycle_graph(5)
    assert [each(cycle).value for each in (colorings.dsatur, colorings.fcp, colorings.optimal_fractional)] == [
        3,
        2.5,
        2.5,
    ]


def test_dsatur_colors_bipartite_graphs_with_two():
    crown = nx.Graph((("a", i), ("b", j)) for i in range(6) for j in range(6) if i != j)
    assert colorings.dsatur(crown).value == 2


@given(graphs(max_n=9).filter(lambda graph: graph.n))
def test_the_chordal_subgraph_is_edge_maximal_and_its_clique_the_heaviest(graph):
    kept, heaviest = chordal_subgraph(bit_matrix(graph, np.arange(graph.n)), graph.w)
    chordal = nx.create_empty_copy(graph.to_networkx())
    chordal.add_edges_from((u, v) for u in range(graph.n) for v in range(graph.n) if has(kept[v], u))
    assert nx.is_chordal(chordal) and all(graph.has_edge(*edge) for edge in chordal.edges)
    for edge in set(graph.edges) - {tuple(sorted(edge)) for edge in chordal.edges}:
        assert not nx.is_chordal(nx.Graph([*chordal.edges, edge]))
    clique = [heaviest, *(u for u in range(graph.n) if has(kept[heaviest], u))]
    assert all(chordal.has_edge(*pair) for pair in combinations(clique, 2))
    assert graph.weight(clique) == nx.max_weight_clique(chordal)[1]


@pytest.mark.parametrize("method", METHODS)
@given(graph=graphs())
def test_every_rank_bounds_the_candidates_before_it(method, graph):
    graph = graph.with_weights("unit") if method == "tomita-seki" else graph
    result = solve(graph, method=method, trace=True)
    order = result.plan.order
    for event in result.trace.events:
        if event.kind in ("root", "branch"):
            assert sorted(i for i, _ in event.ranks) == list(event.candidates)
            for place, (_, value) in enumerate(event.ranks):
                assert value >= naive.optimum(graph, [order[i - 1] for i, _ in event.ranks[: place + 1]])


def test_fractions_shrink_the_tree():
    graph = generators.random(100, 0.7)
    assert solve(graph, method="balas-xue").children < solve(graph, method="balas-xue", bound="integer").children


def test_the_search_cannot_allocate():
    solve(generators.random(9, 0.5), method="balas-xue")
    assert ranking.expand.targetoptions["_nrt"] is False


@pytest.mark.parametrize(
    "row",
    known_rows("instances", lambda row: row["problem"] == "clique" and row["file"].startswith(("dimacs/", "codes/"))),
)
def test_known_optima_lie_within_the_bounds(row):
    """The long runs are in benchmarks/recoloring.py."""
    graph = instance(row)
    for method in METHODS[not graph.equal_weights :]:
        result = solve(graph, method=method, node_limit=150)
        assert result.weight <= int(row["optimum"]) <= result.upper_bound and naive.is_clique(graph, result.vertices)


def test_views_that_do_not_apply_say_why_and_show_the_node():
    result = solve(generators.random(12, 0.6), method="yamaguchi-masuda", trace=True)
    for view in (views.tables, views.pruning, views.alpha_cutoff):
        assert "anew at every node" in view(result).alt and "12 of 12 candidates" in view(result).alt
