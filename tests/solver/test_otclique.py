from fractions import Fraction
from itertools import combinations
from math import log

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wclique
from tests import naive
from tests.support import graphs, instance, known_rows
from wclique import examples, generators

alphas = st.integers(0, 20).map(lambda step: step / 20)


def otclique(graph, **options):
    return wclique.solve(graph, method="otclique", **options)


@pytest.mark.parametrize("row", known_rows("instances", lambda row: row["otclique_nodes"]))
def test_published_node_counts(row):
    graph, expected = instance(row), (int(row["optimum"]), int(row["otclique_nodes"]))
    for trace in (False, True):
        result = otclique(graph, l=int(row["otclique_l"]), trace=trace)
        assert (result.weight, result.search_nodes) == expected
    assert result.trace.total("nodes") == result.search_nodes


def c_fat(n, c):
    """Berman and Pelc's rings: the vertices are dealt into groups, and adjacent within and between neighboring ones."""
    groups = int(n / (c * log(n)))
    edges = [(u, v) for u, v in combinations(range(n), 2) if (v - u) % groups in (0, 1, groups - 1)]
    return wclique.Graph(edges, weights=dict.fromkeys(range(n), 1))


@pytest.mark.parametrize(
    ("make", "arguments", "nodes"),
    [
        (c_fat, (200, 1), 82),
        (c_fat, (200, 2), 300),
        (c_fat, (200, 5), 1712),
        (c_fat, (500, 1), 108),
        (c_fat, (500, 2), 351),
        (c_fat, (500, 5), 2080),
        (c_fat, (500, 10), 8001),
        (generators.hamming, (6, 2), 528),
        (generators.hamming, (6, 4), 49),
        (generators.hamming, (8, 4), 972),
        (generators.johnson, (8, 2, 4), 10),
        (generators.johnson, (8, 4, 4), 232),
        (generators.johnson, (16, 2, 4), 218_423),
    ],
)
def test_table_2_17_of_the_thesis_on_generated_graphs(make, arguments, nodes):
    assert otclique(make(*arguments), l=25).search_nodes == nodes


def test_figure_2_7():
    plan = otclique(examples.otclique_example(), l=3, trace=True).plan
    assert plan.order == (1, 2, 3, 4, 5, 6, 7, 8)
    assert [set(members) for members in plan.classes] == [{1}, {2, 3}, {4}, {5, 6}, {7, 8}]
    assert [set(members) for members in plan.blocks] == [{1, 2, 3}, {4, 5, 6}, {7, 8}]
    assert plan.table(1).tolist() == [0, 2, 1, 2, 3, 5, 3, 5]
    assert plan.table(2).tolist() == [0, 4, 4, 8, 6, 6, 6, 8]
    assert plan.table(3).tolist() == [0, 5, 7, 7]
    assert plan.lookups([2, 3, 5, 6, 7]) == (3, 6, 5)


@given(graphs(), st.integers(1, 7), alphas)
def test_answer_tables_and_c_equal_brute_force(graph, l, alpha):
    result = otclique(graph, l=l, alpha=alpha, trace=True)
    plan, order = result.plan, result.plan.order
    assert result.weight == naive.optimum(graph) == nx.max_weight_clique(graph.to_networkx())[1]
    assert naive.is_clique(graph, result.vertices) and graph.weight(result.vertices) == result.weight
    assert plan.cutoff == int(Fraction(str(alpha)) * graph.n)
    assert list(result.c) == [naive.optimum(graph, order[:i]) for i in range(plan.cutoff + 1)]
    for number, members in enumerate(plan.blocks, start=1):
        assert len(members) <= l
        for bits, entry in enumerate(plan.table(number)):
            assert entry == naive.optimum(graph, [order[i - 1] for bit, i in enumerate(members) if bits >> bit & 1])
        assert (plan.table(number) <= plan.table(number, "coloring")).all()


@given(graphs(), st.integers(1, 7), alphas)
def test_the_recorded_bound_is_the_sum_of_lookups(graph, l, alpha):
    result = otclique(graph, l=l, alpha=alpha, trace=True)
    for event in result.trace.events:
        if event.kind in ("branch", "reject", "bound-prune"):
            assert event.bound == sum(result.plan.lookups(event.candidates))
        elif event.kind == "c-prune":
            assert event.vertex == max(event.candidates) and event.bound == result.c[event.vertex]


@pytest.mark.parametrize("l", [1, 30])
@pytest.mark.parametrize("alpha", [0, 1])
def test_edge_cases(l, alpha):
    cases = [(wclique.Graph(), 0), (wclique.Graph(weights={"a": 2, "b": 5}), 5), (nx.complete_graph(6), 6)]
    for graph, weight in cases:
        result = otclique(graph, l=l, alpha=alpha, trace=True)
        assert (result.weight, result.optimal, result.upper_bound) == (weight, True, weight)


def test_the_cutoff_is_not_a_victim_of_floats():
    assert otclique(generators.random(100, 0.3), alpha=0.29).plan.cutoff == 29


def test_the_plan_says_what_was_chosen():
    plan = otclique(generators.random(60, 0.45)).plan
    assert f"l = {plan.l}, chosen from the graph" in plan.notes and plan.options["alpha"] == 0.8
    assert any("at most 8" in note for note in plan.notes)
    equal = otclique(generators.hamming(5, 2)).plan
    assert equal.alpha == 1 and any("equal weights" in note for note in equal.notes)
    assert otclique(generators.hamming(5, 2), alpha=0.5).plan.alpha == 0.5


def test_the_hand_example_has_three_blocks_and_both_prunes():
    result = otclique(examples.by_hand(), l=3, alpha=0.8, trace=True)
    assert len(result.plan.blocks) == 3 and result.plan.order == tuple(range(1, 10))
    assert result.trace.total("c_pruned") and result.trace.total("bound_pruned")
