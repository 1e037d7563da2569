"""What the prose of lessons 0 to 6 says of its examples, and of its random graphs at SEED = 0."""

import re
from itertools import combinations

import nbformat
import pytest

from tests.course.test_lessons import LESSONS
from wclique import Graph, auctions, examples, generators, solve, views
from wclique.search.replay import measure_savings


def traced(graph, method, **options):
    return solve(graph, method=method, trace=True, **{"ordering": "input"} | options)


def decisions(result, kind):
    return [(each.clique, each.weight, each.bound, each.best) for each in result.trace.events if each.kind == kind]


def nodes(result):
    return [clique for clique, *_ in decisions(result, "branch")]


def test_the_counts_of_the_graph_by_hand():
    """Lesson 0."""
    graph = examples.by_hand()
    assert decisions(traced(graph, "carraghan-pardalos"), "bound-prune")[-1] == ((), 0, 15, 16)
    assert solve(graph.with_weights({5: 7})).weight == 16
    result = solve(graph, l=3, alpha=0.8, trace=True)
    assert (result.search_nodes, solve(graph, l=3, alpha=0).search_nodes) == (12, 4)
    assert (result.trace.total("bound_pruned"), result.trace.total("c_pruned")) == (5, 3)
    assert (result.plan.table(1)[0b101], result.plan.table(1, "coloring")[0b101]) == (2, 3)


def test_carraghan_pardalos_on_small_graphs():
    """Lesson 1."""
    graph = examples.by_hand()
    result = traced(graph, "carraghan-pardalos")
    assert (result.vertices, result.weight, result.search_nodes) == ([1, 6, 9], 16, 6)
    assert decisions(result, "bound-prune")[0] == ((9,), 9, 5, 16) and ((7, 4), 12, 4, 16) in decisions(
        result, "reject"
    )
    subsets = [each for size in range(10) for each in combinations(graph.labels, size)]
    assert sum(all(graph.has_edge(*pair) for pair in combinations(each, 2)) for each in subsets) == 36
    with_edge = {
        pair: solve(Graph([*graph.edges, pair], weights=graph.weights)).weight for pair in combinations(graph.labels, 2)
    }
    assert max(with_edge, key=with_edge.get) == (7, 9) and with_edge[7, 9] == 23
    heavy = traced(graph.with_weights({9: 30}), "carraghan-pardalos")
    assert (heavy.search_nodes, heavy.weight) == (4, 37)
    path = Graph([(1, 2), (2, 3), (3, 4)], weights={1: 4, 2: 5, 3: 1, 4: 3})
    assert nodes(traced(path, "carraghan-pardalos")) == [(4,), (4, 3), (3,), (3, 2), (2,), (2, 1)]
    counts = [
        solve(generators.random(*size), method="carraghan-pardalos").search_nodes
        for size in ((40, 0.5), (70, 0.1), (70, 0.9), (70, 0.98), (70, 1))
    ]
    assert 80 < counts[0] < 130 and counts[1:] == [55, 65_561, 10_869, 71]
    assert nodes(result) == [(9,), (9, 6), (9, 6, 1), (8,), (7,)]  # the tree of Knuth's estimate


def test_the_auction_is_the_graph_by_hand():
    """Lesson 1."""
    opening = nbformat.read(LESSONS[1], as_version=4).cells[0].source
    bids, goods, prices = (re.search(rf"^\| {row} \|(.*)", opening, re.M)[1] for row in ("bid", "goods", "price"))
    columns = zip(*(re.findall(r"\w+", row) for row in (bids, goods, prices)), strict=True)
    auction = auctions.graph({int(bid): (int(price), list(bundle)) for bid, bundle, price in columns})
    graph = examples.by_hand()
    assert auction.weights == graph.weights and all(auction.neighbors(v) == graph.neighbors(v) for v in graph.labels)


def test_c_prunes_where_the_total_weight_would_not():
    """Lesson 2."""
    graph = examples.dolls_example()
    dolls = traced(graph, "ostergard")
    assert dolls.c == (0, 4, 4, 4, 8, 13, 13, 19, 19, 19, 19)
    assert (dolls.search_nodes, traced(graph, "carraghan-pardalos").search_nodes) == (12, 24)
    assert decisions(dolls, "c-prune") == [((6,), 5, 8, 13), ((8,), 6, 13, 19)]
    assert [graph.weight(each.candidates) for each in dolls.trace.events if each.kind == "c-prune"] == [16, 26]
    assert [each.step for each in dolls.trace.events if each.kind == "early-stop"] == [1, 4, 5, 7]


def test_the_dolls_pay_only_on_larger_graphs():
    """Lesson 2."""

    def ratio(n):
        runs = [
            solve(generators.random(n, 0.7), method=m, ordering="ostergard")
            for m in ("ostergard", "carraghan-pardalos")
        ]
        return runs[0].children / runs[1].children

    assert ratio(20) > 1 and ratio(40) > 1 > ratio(60) and 0.4 < ratio(120) < 0.6
    repaid = []
    for density in (0.6, 0.9):
        trace = solve(generators.random(90, density), method="ostergard", trace=True).trace
        assert 30 < trace.per_vertex("c_pruned").argmax() < 60 < trace.per_step("nodes").argmax()
        repaid.append(sum(saved > trace.per_step("nodes")[i] for i, saved in measure_savings(trace, 600).items()))
    assert repaid[0] < repaid[1]


def test_the_class_maxima_prune_more():
    """Lesson 3."""
    graph = examples.coloring_example()
    colored = traced(graph, "vctable", l=4)
    plain = traced(graph, "ostergard")
    greedy = solve(graph, method="vctable", l=4).plan
    assert [{greedy.order[i - 1] for i in each} for each in greedy.classes] == [{1, 2, 3}, {4, 5, 6}, {7, 8, 9, 10}]
    assert colored.plan.lookups(graph.labels) == (6, 8, 9) and (graph.weight(graph.labels), colored.weight) == (63, 22)
    assert (colored.search_nodes, plain.search_nodes) == (7, 18) and set(nodes(colored)) < set(nodes(plain))
    assert ((7,), 1, 12, 14) in decisions(colored, "reject") and ((7,), 1, 32, 14) in decisions(plain, "branch")


def test_orders_and_improvements():
    """Lesson 3."""
    medium = generators.random(40, 0.5)
    plans = {
        name: solve(medium, method="kumlander", ordering=name).plan
        for name in ("vctable", "kumlander", "degree-coloring", "ostergard", "input")
    }
    bounds = [sum(plan.lookups(range(1, 41))) for plan in plans.values()]
    assert max(bounds[:2]) < min(bounds[2:]) and len(plans["degree-coloring"].classes) < len(plans["vctable"].classes)
    changes = ["new_order", "c_per_vertex", "class_cap", "tables"]
    dense = generators.random(78, 0.9)
    runs = [
        solve(dense, method="kumlander-improved", **{each: each in changes[:k] for each in changes}) for k in range(5)
    ]
    counts = [run.children for run in runs]
    assert counts[0] - counts[1] > counts[1] - counts[2] > 0 and counts[2] == counts[3] == counts[4]
    assert max(map(len, runs[2].plan.classes)) == 3


def test_one_missing_edge_cuts_three_subtrees():
    """Lesson 4."""
    graph = examples.tables_example()
    optimal = traced(graph, "otclique", l=4, alpha=1)
    coloring = traced(graph, "vctable", l=4)
    plan = optimal.plan
    assert (optimal.search_nodes, coloring.search_nodes) == (13, 34) and set(nodes(optimal)) < set(nodes(coloring))
    assert [sum(plan.table(b) < plan.table(b, "coloring")) for b in (1, 2, 3)] == [6, 0, 0]
    assert plan.table(1)[[0b1010, 0b0110, 0b0101]].tolist() == [5, 8, 4] and plan.table(1, "coloring")[0b1010] == 9
    for v in (10, 11, 12):
        assert ((v,), 9, 15, 24) in decisions(optimal, "reject") and ((v,), 9, 19, 24) in decisions(coloring, "branch")
    path = Graph([(1, 2), (2, 3)], weights={1: 2, 2: 3, 3: 4})
    assert traced(path, "otclique", l=3).plan.table(1).tolist() == [0, 2, 3, 5, 4, 4, 7, 7]


def test_larger_blocks_can_raise_the_bound():
    """Lesson 4."""
    graph = Graph(
        [pair for pair in combinations(range(1, 7), 2) if pair != (4, 6)], weights=dict.fromkeys(range(1, 7), 1)
    )
    assert [traced(graph, "otclique", l=l).plan.lookups(graph.labels) for l in (3, 4)] == [(3, 2), (4, 2)]


def test_larger_tables_pay_only_on_dense_graphs():
    """Lesson 4."""

    def run(density, method, l):
        options = {"alpha": 1, "ordering": "vctable"} if method == "otclique" else {}
        return solve(generators.random(round(360 - 280 * density), density), method=method, l=l, **options)

    small, large = (run(0.8, "otclique", l) for l in (4, 20))
    assert 2.7 < small.children / large.children < 3.3 and large.plan.table_bytes > 10_000 * small.plan.table_bytes
    assert run(0.8, "vctable", 20).children > 0.95 * run(0.8, "vctable", 4).children
    assert run(0.2, "otclique", 20).children > 0.95 * run(0.2, "vctable", 20).children


def test_the_final_search_meets_the_optimum_first():
    """Lesson 5."""
    graph = examples.cutoff_example()
    runs = [solve(graph, method="otclique", l=3, alpha=alpha, trace=True) for alpha in (0, 0.7, 1)]
    assert [run.search_nodes for run in runs] == [5, 11, 28] and runs[2].c[7:] == (12, 19, 26, 27)
    assert runs[1].plan.order == graph.labels
    final = [each for each in runs[1].trace.events if each.step == "final"]
    assert [each.vertex for each in final if each.kind == "c-prune"] == [2, 7]
    assert (final[-1].kind, final[-1].bound, final[-1].best) == ("bound-prune", 27, 27)


@pytest.mark.parametrize(("n", "density", "pays"), [(110, 0.9, True), (300, 0.5, True), (1000, 0.1, False)])
def test_the_cutoff_skips_the_entries_that_cost_most(n, density, pays):
    """Lesson 5."""
    graphs = [generators.random(n, density, seed=seed) for seed in range(20)]
    none, cut, full = (
        sum(solve(g, method="otclique", l=12, alpha=a).search_nodes for g in graphs) for a in (0, 0.8, 1)
    )
    assert cut < full and (cut < none) == pays
    traces = [solve(graph, method="otclique", l=12, alpha=1, trace=True).trace for graph in graphs[:10]]
    spent = sum(trace.per_step("nodes") for trace in traces)
    made = sum(trace.per_vertex("c_pruned") for trace in traces)
    assert spent[-n // 10 :].sum() / spent.sum() > 3 * made[-n // 10 :].sum() / made.sum()
    assert 1 - cut / full < spent[-n // 5 :].sum() / spent.sum()


def test_the_best_alpha_of_ten_seeds():
    """Lesson 5."""

    def best_tenths(density):
        graphs = [generators.random(round(330 - 260 * density), density, seed=seed) for seed in range(10)]
        curves = [[solve(g, method="otclique", l=12, alpha=k / 10).search_nodes for k in range(11)] for g in graphs]
        return sorted(curve.index(min(curve)) for curve in curves)

    assert best_tenths(0.8).count(8) == 9 and best_tenths(0.2) == [0] * 10
    assert best_tenths(0.9) == [0, 8, 8, 8, 8, 8, 8, 9, 9, 10]


def test_a_larger_l_is_not_always_better():
    """Lesson 6."""
    graph = generators.random(40, 0.8, weights=(1, 9), seed=44)
    order = solve(graph, method="otclique", l=6).plan.order
    runs = [traced(graph, "otclique", l=l, ordering=order) for l in (1, 3, 6, 8)]
    assert [run.search_nodes for run in runs] == [749, 419, 295, 391]
    assert "B prunes 155 subtrees" in views.comparison(runs[0], runs[2]).alt
