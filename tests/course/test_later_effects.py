"""What the prose of lessons 7 to 15 says of its examples, and of its random graphs at SEED = 0. No times."""

from dataclasses import replace
from fractions import Fraction
from math import log2

import nbformat
import pytest
from scipy import stats

from tests.course.test_lessons import LESSONS
from wclique import (
    Graph,
    auctions,
    codes,
    colorings,
    course,
    examples,
    experiments,
    generators,
    mip,
    solve,
    solve_all,
    views,
)
from wclique.errors import InputError
from wclique.experiments.published import CLAIMS

BIDS = {
    "A": (10, ["sofa", "lamp", "rug"]),
    "B": (6, ["sofa"]),
    "C": (5, ["lamp", "desk"]),
    "D": (3, ["rug"]),
    "E": (3, ["desk"]),
    "F": (7, ["desk", "rug"]),
}


def cycle(n):
    return Graph([(v, v % n + 1) for v in range(1, n + 1)])


def total(graphs, measure, **options):
    return sum(getattr(solve(graph, **options), measure) for graph in graphs)


def test_the_last_prunes_of_tomita_seki():
    """Lesson 7."""
    result = solve(generators.random(12, 0.6, weights=(1, 1), seed=3), method="tomita-seki", trace=True)
    prunes = [each for each in result.trace.events if each.kind == "bound-prune"]
    seen = [(each.weight, len(each.candidates), each.bound, each.best) for each in prunes]
    assert seen[-2:] == [(1, 4, 3, 5), (0, 11, 5, 5)]


def test_the_slider_reaches_nodes_that_are_cut_off():
    """Lesson 7."""
    graph = generators.random(24, 0.7, weights=(1, 1), seed=0)
    result = solve(graph, method="tomita-seki", trace=True)
    titles = [views.node_visit(result, visit).alt for visit in range(13)]
    assert ["is pruned" in title for title in titles] == [False] * 7 + [True] * 6
    assert "24 of 24 candidates can beat" in titles[0] and "the highest is 9." in titles[0]
    assert "the root, what is left is pruned: 22 candidates" in titles[12] and "the highest is 7." in titles[12]
    assert views.node_visit(result, 2 * result.search_nodes).alt == titles[12]
    methods = ("carraghan-pardalos", "vcolor-bt-u", "tomita-seki")
    assert [solve(graph, method=method).children for method in methods] == [166, 50, 8]
    with pytest.raises(InputError, match="ranks at every node"):
        views.node_visit(solve(graph, method="otclique", l=4, trace=True))


def test_the_longest_path_bounds_the_clique():
    """Lesson 7."""
    graph = examples.vctable_example()
    result = solve(graph, method="yamaguchi-masuda", trace=True)
    assert "longest path on a candidate and those before it; the highest is 21." in views.node_bound(result).alt
    assert (graph.weight(list("cdfe")), graph.weight(graph.labels)) == (21, 40)
    assert (result.vertices, result.weight) == (list("dfg"), 18)
    assert not any(graph.has_edge(*pair) for pair in ("cf", "ce", "de"))


@pytest.mark.parametrize(
    ("density", "n"), [(0.1, 900), (0.3, 400), (0.5, 200), (0.7, 130), (0.8, 105), (0.9, 85), (0.95, 70)]
)
def test_recoloring_tries_fewer_children(density, n):
    """Lesson 7."""
    graphs = [generators.random(n, density, weights=(1, 10), seed=seed) for seed in range(4)]
    fresh = total(graphs, "children", method="yamaguchi-masuda")
    assert 10 * fresh < total(graphs, "children", method="ostergard")
    assert 5 * fresh < total(graphs, "children", method="otclique")
    plain = [graph.with_weights("unit") for graph in graphs]
    assert 10 * total(plain, "children", method="tomita-seki") < total(plain, "children", method="vcolor-bt-u")


def test_the_iterations_of_a_fractional_coloring():
    """Lesson 8."""
    graph = generators.random(9, 0.5, weights=(1, 5), seed=80)
    first, second = colorings.fcp(graph, over="sch").iterations[:2]
    assert (first.value, second.value, len(second.classes)) == (5, 4, 8)
    assert (first.classes[3:], second.classes[3:5]) == (((2,), (9,)), ((1, 2), (3, 9)))
    last = colorings.wfcp(graph)

    def around(coloring, v):
        return [(members, y) for members, y in zip(coloring.classes, coloring.weights, strict=True) if v in members]

    assert around(last.iterations[0], 2) == [((1, 2), 1), ((2, 5), 1), ((2,), 1)]
    assert graph.has_edge(1, 5)
    assert (sum(y for _, y in around(last, 3)), graph.weights[3]) == (3.75, 3)
    assert (last.iterations[0].value, last.value, solve(graph).weight) == (15, 13.5, 13)
    assert colorings.optimal_fractional(cycle(7)).value == Fraction(7, 3)
    assert colorings.optimal_fractional(cycle(5).with_weights({1: 2})).value == 3


def test_wich_is_usually_below_the_class_maxima():
    """Lesson 8."""

    def class_maxima(graph):
        classes = []
        for v in sorted(graph.labels, key=graph.weights.get, reverse=True):
            home = next((members for members in classes if not graph.neighbors(v) & set(members)), None)
            classes.append([v]) if home is None else home.append(v)
        return sum(graph.weights[members[0]] for members in classes)

    small = Graph([("a", "b")], weights={"a": 2, "b": 2, "c": 3})
    assert (colorings.wich(small).weights, class_maxima(small)) == ((2, 1, 1), 5)
    graphs = [generators.random(9, 0.5, weights=(1, 5), seed=seed) for seed in range(400)]
    gains = [class_maxima(graph) - colorings.wich(graph).value for graph in graphs]
    assert (sum(gain > 0 for gain in gains), gains.count(0), sum(gain < 0 for gain in gains)) == (246, 147, 7)
    assert class_maxima(graphs[80]) == 15


@pytest.mark.parametrize(("n", "closed", "excess"), [(10, 33, 0), (20, 70, 1), (40, 44, 4)])
def test_how_much_of_the_gap_fractional_coloring_closes(n, closed, excess):
    """Lesson 8."""
    graphs = [generators.random(n, 0.5, seed=seed) for seed in range(10)]
    bounds = (colorings.wich, colorings.wfcp, colorings.optimal_fractional)
    integer, rounds, best = (sum(bound(graph).value for graph in graphs) for bound in bounds)
    assert round(100 * (integer - rounds) / (integer - best)) == closed
    assert round(100 * (best / total(graphs, "weight") - 1)) == excess


def test_fractional_coloring_takes_the_fewest_nodes():
    """Lesson 8."""
    graphs = [generators.random(121, 0.7, seed=seed) for seed in range(3)]
    assert total(graphs, "search_nodes", method="balas-xue") == 259
    assert total(graphs, "search_nodes", method="balas-xue", bound="integer") == 621
    assert total(graphs, "search_nodes", method="otclique", l=14) == 26_522


def test_the_winners_of_auctions():
    """Lesson 9."""
    sale = auctions.winners(BIDS)
    assert (sale.vertices, sale.weight, auctions.graph(BIDS).neighbors("A")) == (list("BCD"), 14, {"E"})
    graph = generators.auction(100, 20, seed=0)
    greedy = []
    for bid in sorted(graph.labels, key=graph.weights.get, reverse=True):
        if graph.neighbors(bid).issuperset(greedy):
            greedy.append(bid)
    assert (graph.weight(greedy), solve(graph).weight) == (1509, 1631)
    markets = [generators.auction(100, goods, seed=0) for goods in (10, 60)]
    assert [solve(each, method="otclique", l=14).search_nodes for each in markets] == [637, 149_731]


def test_the_picture_of_an_auction():
    """Lesson 9."""
    assert "are a clique, and offer 14" in views.auction(BIDS, "BCD").alt
    assert "share a good" in views.auction(BIDS, "AB").alt
    with pytest.raises(InputError, match="no bid"):
        views.auction(BIDS, "Z")
    with pytest.raises(InputError, match="1 to 12"):
        views.auction(auctions.random_bids(13, 5))


def test_codes_and_exams_as_cliques():
    """Lesson 9."""
    sizes = [len(codes.find(10, 4, 4, [codes.cycle(points, 10)]).words) for points in range(4, 11)]
    assert sizes == [10, 1, 12, 14, 30, 18, 30]
    students = {"a": 90, "p": 70, "l": 40, "h": 60, "b": 80, "m": 20}
    exams = Graph([tuple(pair) for pair in ("ap", "al", "pb", "lh", "hm", "ab")], weights=students)
    slot = solve(exams, problem="independent-set")
    assert (set(slot.vertices), slot.weight) == ({"a", "h"}, 150)
    with_a_bonus = exams.with_weights({name: 1000 + seats for name, seats in students.items()})
    assert solve(with_a_bonus, problem="independent-set").weight == 3140


def test_the_three_parts_of_ewcliques_bound():
    """Lesson 10."""
    graph = examples.ewclique_example()
    result = solve(graph, problem="edge-clique", ordering="input", window=12)
    reach = {each.clique: each.weight + each.bound for each in result.trace.events if each.kind in ("branch", "reject")}
    assert (reach[12, 10, 7], reach[12, 9], reach[12, 7], result.weight) == (35, 12, 21, 31)
    weights = {frozenset(edge): weight for edge, weight in graph.edge_weights.items()}
    assert [weights[frozenset((7, v))] for v in (12, 10, 4)] == [6, 3, 6]
    assert [weights[frozenset((12, v))] + weights[frozenset((10, v))] for v in (2, 4, 7)] == [4, 10, 9]
    assert graph.has_edge(2, 4) and not graph.has_edge(2, 7)
    assert solve(graph.subgraph(range(1, 8)), problem="edge-clique").weight == 6
    assert mip.model(graph, problem="edge-clique", formulation="IP").relaxation() == pytest.approx(60)
    tightest = solve(examples.les_miserables(edge_weights=True), problem="edge-clique")
    assert len(tightest.vertices) == solve(examples.les_miserables()).weight == 10


def test_the_moves_of_a_tabu_search():
    """Lesson 11."""
    graph = examples.by_hand().with_weights({3: 4})
    result = solve(graph, method="mnts", moves=30, trace=True)
    moves = [each for each in result.trace.events if each.kind in ("add", "swap", "drop")][:8]
    assert [each.weight for each in moves] == [9, 15, 16, 15, 13, 12, 16, 17] and solve(graph).weight == 17
    assert [set(moves[number].clique) for number in (2, 3, 7)] == [{9, 6, 1}, {9, 6}, {3, 4, 8}]
    assert 0.99**459 <= 0.01 < 0.99**458


@pytest.mark.parametrize("method", ["pls", "mnts"])
def test_finding_grows_more_slowly_than_proving(method):
    """Lesson 11."""
    proofs = {}
    moves = {}
    for n in (40, 100):
        graph = generators.with_random_edge_weights(generators.random(n, 0.7, seed=0))
        proofs[n] = solve(graph, problem="edge-clique", method="ewclique")
        options = {"problem": "edge-clique", "method": method, "target": proofs[n].weight}
        moves[n] = [solve(graph, seed=seed, **options).search_nodes for seed in range(20)]
    assert proofs[100].search_nodes > 400 * proofs[40].search_nodes
    assert 50 * min(moves[100]) < max(moves[100]) < 10 * max(moves[40])


def test_greedy_elimination_misses_small_covers():
    """Lesson 12."""
    graph = generators.random(8, 0.35, weights=(1, 9), seed=3)
    greedy = solve(graph, problem="cover", method="greedy-elimination", trace=True)
    best = solve(graph, problem="cover")
    assert (greedy.plan.attempts[0].eliminated, greedy.weight) == ((8, 4, 3, 2), 22)
    assert (best.vertices, best.weight) == ([1, 2, 4, 6], 19)
    leaves = range(1, 21)
    star = Graph([(0, leaf) for leaf in leaves], weights={0: 4} | dict.fromkeys(leaves, 3))
    methods = ("greedy-elimination", "bar-yehuda-even")
    assert [solve(star, problem="cover", method=method).weight for method in methods] == [60, 4]


def test_the_attempts_of_rge_and_bge():
    """Lesson 12."""
    graph = generators.random(100, 0.1, seed=0)
    assert solve(graph, problem="cover", method="greedy-elimination").weight == 400
    for method, option, values, weight, bests in [("rge", "l_r", (32, 64), 397, 2), ("bge", "l_b", (5, 6), 389, 4)]:
        runs = [solve(graph, problem="cover", method=method, trace=True, **{option: value}) for value in values]
        assert [run.weight for run in runs] == [weight, weight]
        assert sum(not attempt.pruned for attempt in runs[0].plan.attempts) == bests


def test_the_errors_of_the_cover_heuristics():
    """Lesson 12."""

    def errors(density, *methods, **options):
        graphs = [generators.random(160, density, seed=seed) for seed in range(5)]
        optimum = total(graphs, "weight", problem="cover")
        weights = [total(graphs, "weight", problem="cover", method=method, **options) for method in methods]
        return [round(100 * (weight / optimum - 1), 1) for weight in weights]

    assert errors(0.2, "greedy-elimination", "clarkson", "bar-yehuda-even", "pitt") == [4.7, 3.2, 5.7, 5.6]
    assert errors(0.2, "bge", l_b=10) == [0.8]
    assert errors(0.5, "greedy-elimination") == [2.5]


def test_the_reduction_rules_and_the_way_back():
    """Lesson 12."""
    edges = [tuple(pair) for pair in ["ab", "bc", "cd", "de", "ef", "fg", "gh", "hi", "ia", "cg", "df", "fi"]]
    graph = Graph(edges, weights=dict(zip("abcdefghi", [1, 9, 6, 7, 3, 5, 7, 8, 6], strict=True)))
    rules = ["take b", "struction at i", "d dominates", "take g", "take d"]
    assert all(rule in views.reductions(graph, step).alt for step, rule in enumerate(rules, 1))
    cover = solve(graph, problem="cover")
    assert (cover.vertices, cover.weight, graph.weight(list("bdgi"))) == (list("acefh"), 23, 29)


def test_each_alpha_wins_once():
    """Lesson 13."""

    def best_alpha(graph):
        return min((0.6, 0.8, 1), key=lambda alpha: solve(graph, method="otclique", l=12, alpha=alpha).search_nodes)

    assert [best_alpha(generators.random(100, 0.85, seed=seed)) for seed in range(3)] == [0.8, 0.6, 1]
    assert [round(stats.t.ppf(0.975, count - 1), 2) for count in (6, 10, 10**6)] == [2.57, 2.26, 1.96]


def test_the_children_double_about_every_8_vertices():
    """Lesson 13."""
    runs = [(n, generators.random(n, 0.9, seed=seed)) for n in (30, 60, 90, 120) for seed in range(4)]
    logs = [log2(solve(graph, method="otclique", l=14).children) for _, graph in runs]
    assert 7.5 < 1 / stats.linregress([n for n, _ in runs], logs).slope < 9


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("nodes", [2.386, 1.650]),
        ("last-tenth", [65.0, 43.9, 21.4]),
        ("alpha", [1.241, 1.435, 1.241, 1.423, 1.168, 0.732]),
        ("fractional", [1.075, 1.064, 1.256, 1.876]),
    ],
)
def test_the_counts_of_the_papers_claims(name, figures, monkeypatch):
    """Lesson 14, with a time limit that no machine reaches."""
    monkeypatch.setitem(CLAIMS, name, replace(CLAIMS[name], class_limit=3600))
    assert list(experiments.rerun(name).cases.ours) == pytest.approx(figures, rel=0.002)


def test_the_payments_of_an_auction():
    """Lesson 9."""
    room = auctions.graph(BIDS)
    assert [each.weight for each in solve_all(room, top=4)] == [14, 13, 13, 12]
    without = {bid: solve(room, exclude=[bid]).weight for bid in "BCD"}
    assert {bid: weight - (14 - BIDS[bid][0]) for bid, weight in without.items()} == {"B": 5, "C": 4, "D": 2}


def test_the_worked_example_does_not_pass_as_the_project():
    """Lesson 15."""
    cells = nbformat.read(LESSONS[15], as_version=4).cells
    source = next(cell.source for cell in cells if "def pairs" in cell.source)
    exec(source[source.index("def pairs") : source.index("bounds.check")], scope := {})
    feedback = course.check("project-bound", scope["pairs"])
    assert not feedback.passed and "The goal is 0.8" in str(feedback)
