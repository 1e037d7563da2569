import json
import sys
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import naive
from tests.support import SHARED, edge_instance, graphs, instance, known_rows
from wclique import Graph, InputError, InputWarning, examples, generators, mip, solve, verify, views
from wclique.algorithms.kernels import neighborhoods
from wclique.algorithms.kernels.neighborhoods import ADD, SWAP, Structure

EXAMPLE = examples.ewclique_example()
WAYS = {
    "auto": {"method": "auto"},
    "auto, unaided": {"method": "auto", "path": "unaided"},
    "ewclique": {"method": "ewclique"},
    "ewclique in input order": {"method": "ewclique", "ordering": "input"},
    **{name: {"method": "mip", "formulation": name} for name in ("QP", "IP", "MIP")},
    "MIP as numbered": {"method": "mip", "renumber": False},
    "MIP on SCIP": {"method": "mip", "solver": "scip"},
}


@st.composite
def edge_graphs(draw, max_n=9, lowest=0):
    weights = (lowest, draw(st.sampled_from([1, 9, 1000])))
    return generators.with_random_edge_weights(draw(graphs(max_n)), weights, seed=draw(st.integers(0, 99)))


def edge_weight(graph, clique):
    weights = graph.edge_weights
    return sum(weights[pair] for pair in combinations(sorted(clique), 2))


def optimum(graph, vertices=None):
    return max(edge_weight(graph, clique) for clique in naive.cliques(graph, vertices))


def on_edges(graph, method="ewclique", **options):
    return solve(graph, problem="edge-clique", method=method, **options)


def test_figures_3_1_to_3_9():
    result = on_edges(EXAMPLE, ordering="input", trace=True)
    assert result.c[1:12] == (0, 0, 3, 3, 4, 4, 6, 7, 7, 12, 19)
    events = {event.clique: event for event in result.trace.events if event.kind == "branch"}
    assert events[12, 10].ranks == [(1, 5), (2, 4), (3, 13), (4, 14), (7, 23)]
    assert [result.plan.pseudo_weight((12, 10), i) for i in events[12, 10].candidates] == [5, 4, 8, 10, 9]
    assert events[12, 10, 7].weight + events[12, 10, 7].bound == 35
    assert (result.vertices, result.weight) == ([4, 7, 10, 12], 31)


@pytest.mark.parametrize("way", WAYS)
@settings(max_examples=50)
@given(edge_graphs())
def test_exact_methods_agree_with_brute_force(way, graph):
    result = on_edges(graph, **WAYS[way])
    assert result.optimal and result.weight == optimum(graph) == verify(graph, result.vertices, problem="edge-clique")


@given(edge_graphs(max_n=11))
def test_c_and_every_prune_of_ewclique(graph):
    result = on_edges(graph, trace=True)
    order = result.plan.order
    assert list(result.c) == [optimum(graph, order[:i]) for i in range(graph.n + 1)]
    for event in result.trace.events:
        clique, candidates = ([order[i - 1] for i in each] for each in (event.clique, event.candidates))
        assert event.weight == edge_weight(graph, clique)
        if event.kind == "reject":
            reach = max(edge_weight(graph, [*clique, *more]) for more in naive.cliques(graph, candidates))
            assert reach <= event.weight + event.bound <= event.best
    assert result.trace.total("nodes") == result.search_nodes == on_edges(graph).search_nodes


@pytest.mark.parametrize("structure", Structure)
@pytest.mark.parametrize("weigh_edges", [False, True])
@given(graph=edge_graphs(max_n=12, lowest=-5).filter(lambda graph: graph.n), rng=st.randoms(use_true_random=False))
def test_each_structure_equals_a_recomputation_after_every_move(structure, weigh_edges, graph, rng):
    graph = graph.with_weights({v: v + 1 for v in graph.labels})
    c, members = neighborhoods.new_clique(graph, structure, weigh_edges), set()

    def weight(clique):
        return edge_weight(graph, clique) if weigh_edges else graph.weight(clique)

    for _ in range(25):
        missed = {v: members - graph.neighbors(v) for v in graph.labels if v not in members}
        for which in (ADD, SWAP):
            listed = c.sets[which, : neighborhoods.collect(c, which)].tolist()
            assert sorted(listed) == [v for v in missed if len(missed[v]) == which]
            for v in listed:
                assert neighborhoods.gain(c, v) == weight(members - missed[v] | {v}) - weight(members - missed[v])
                assert which == ADD or {neighborhoods.partner(c, v)} == missed[v]
        assert c.totals.weight == weight(members)
        v = rng.choice([v for v in graph.labels if len(missed.get(v, ())) <= 1])
        for each in [*missed.get(v, ()), v]:
            neighborhoods.flip(c, each)
            members ^= {each}


@pytest.mark.parametrize("method", ["pls", "mnts"])
@pytest.mark.parametrize("neighborhood", ["hash", "list", "matrix"])
@settings(max_examples=30)
@given(edge_graphs(lowest=-3), graphs(max_n=9))
def test_local_search_finds_small_optima_and_never_claims_them(method, neighborhood, edged, plain):
    options = {"method": method, "neighborhood": neighborhood, "moves": 3000}
    result = on_edges(edged, trace=True, max_events=60, **options)
    assert not result.optimal and result.upper_bound >= optimum(edged) >= result.weight
    assert result.weight == edge_weight(edged, result.vertices) == result.trace.history.best[-1]
    for event in result.trace.events:
        assert event.weight == edge_weight(edged, [i - 1 for i in event.clique])
    assert solve(plain, **options).weight == naive.optimum(plain)


@pytest.mark.parametrize("method", ["pls", "mnts"])
def test_seeds_moves_targets_and_the_default_structure(method):
    graph = generators.random(150, 0.8)
    first, again, other = (solve(graph, method=method, moves=300, seed=seed, trace=True) for seed in (1, 1, 2))
    assert first.trace.events == again.trace.events != other.trace.events and first.search_nodes == 300
    for problem in ("clique", "cover"):
        best = solve(graph, problem=problem).weight
        reached = solve(graph, problem=problem, method=method, target=best, moves=10**7)
        assert (reached.stopped, verify(graph, reached.vertices, problem=problem)) == ("target", best)
    assert solve(graph, method=method, time_limit=0).stopped == "time limit"
    sparse = solve(generators.random(100, 0.1), method=method, moves=1)
    assert [each.plan.options["neighborhood"] for each in (first, sparse)] == ["matrix", "list"]
    assert "add set" in views.move(solve(examples.by_hand(), method=method, moves=9, trace=True), 8).alt


def test_negative_and_missing_weights():
    for method in ("auto", "ewclique", "mip"):
        with pytest.raises(InputError, match=r"edge 1-2 weighs -0\.5; use pls or mnts"):
            on_edges(Graph([(1, 2, -0.5), (2, 3, 1)]), method=method)
    with pytest.warns(InputWarning, match="every edge weighs 1"):
        assert on_edges(nx.complete_graph(4)).weight == 6
    assert on_edges(Graph([(1, 2, 0.1), (2, 3, 0.2), (1, 3, 0)])).weight == 0.3
    with pytest.raises(InputError, match="for edge-clique use auto, ewclique"):
        on_edges(EXAMPLE, method="otclique")


def test_mod200_on_the_command_line(cli, file):
    path = file("p edge 200 2\ne 1 2\ne 198 200\n")
    answer = json.loads(cli("solve", path, "--problem", "edge-clique", "--weights", "mod200", "--json")[1])
    assert (answer["weight"], answer["method"]) == (199, "auto")


@pytest.mark.parametrize("formulation", ["QP", "IP", "MIP"])
def test_an_lp_file_gives_the_same_optimum(tmp_path, formulation):
    from pyscipopt import Model

    mip.model(EXAMPLE, problem="edge-clique", formulation=formulation).write(tmp_path / "model.lp")
    scip = Model()
    scip.hideOutput()
    scip.readProblem(str(tmp_path / "model.lp"))
    scip.optimize()
    assert scip.getObjVal() == pytest.approx(31)


def test_the_renumbering_starts_with_the_heaviest_independent_set():
    model = mip.model(EXAMPLE, problem="edge-clique")
    assert model.vertices[:3] == (12, 11, 10)  # σ is 33, 26 and 25; 12 and 11 are a maximal independent set
    assert model.relaxation() >= 31 and not np.all(model.binary)


@pytest.mark.parametrize("solver", ["highs", "scip"])
def test_a_time_limit_reports_a_bound(solver):
    graph = generators.with_random_edge_weights(generators.random(140, 0.5))  # minutes for either solver
    result = on_edges(graph, method="mip", solver=solver, time_limit=0.2)
    assert result.stopped == "time limit" and result.weight <= on_edges(graph).weight <= result.upper_bound


def test_without_scip_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyscipopt", None)
    with pytest.raises(InputError, match="pip install pyscipopt"):
        on_edges(EXAMPLE, method="mip", formulation="QP")


@pytest.mark.parametrize("row", known_rows("instances", lambda row: row["problem"] == "cover"))
def test_known_covers(row):
    result = solve(instance(row), problem="cover", method="mip")
    assert result.optimal and result.exact["weight"] == row["optimum"]


@pytest.mark.parametrize("row", known_rows("instances", lambda row: row["problem"] == "edge-clique"))
def test_known_optima_lie_within_the_bounds(row):
    """The long proofs are in benchmarks/edges.py."""
    result = on_edges(edge_instance(row), node_limit=1_000_000)
    assert result.weight <= int(row["optimum"]) <= result.upper_bound and (result.optimal or "dimacs" in row["file"])


@pytest.mark.parametrize("row", known_rows("inputs", lambda row: "edge-clique" in row["args"]))
def test_known_files(cli, row):
    status, out, _ = cli("solve", SHARED / "inputs" / row["file"], *row["args"].split(), "--json")
    assert (status, json.loads(out)["weight"]) == (0, int(row["weight"]))
