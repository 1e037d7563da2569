"""What `solve` promises whatever the method: limits, windows, memory, progress and errors."""

import threading
import tracemalloc

import networkx as nx
import pytest

import wclique
from tests import naive
from wclique import InputError, InputWarning, generators
from wclique._base import resources
from wclique.algorithms.kernels import fixed_order
from wclique.search import problems, progress
from wclique.search import search as limits

HARD = generators.random(400, 0.9)
MEDIUM = generators.random(90, 0.8)


@pytest.fixture
def ticking(monkeypatch):
    """A clock that gains 0.1 s whenever it is read, so that no test depends on the machine's speed."""
    ticks = iter(range(10**9))

    def clock():
        return next(ticks) / 10

    monkeypatch.setattr(limits, "clock", clock)


@pytest.mark.parametrize("l", [10, 24])
def test_a_time_limit_stops_tables_and_search(ticking, l):
    result = wclique.solve(HARD, method="otclique", l=l, time_limit=3)
    assert (result.optimal, result.stopped) == (False, "time limit")
    assert (result.search_nodes == 0) == (l == 24)
    assert naive.is_clique(HARD, result.vertices) and 0 < result.weight < result.upper_bound


def test_cancel_and_progress_reports(ticking):
    cancel, reports = threading.Event(), []

    def report(result):
        reports.append(result)
        if len(reports) == 3:
            cancel.set()

    result = wclique.solve(HARD, method="otclique", l=8, trace=True, cancel=cancel, progress=report)
    assert result.stopped == "canceled" and [each.stopped for each in reports] == ["running"] * 3
    assert all(each.trace.total("nodes") == each.search_nodes for each in reports)


@pytest.mark.parametrize("watched", [True, False])
def test_the_bar_shows_only_where_somebody_watches(ticking, monkeypatch, capsys, watched):
    if watched:
        monkeypatch.setattr(progress, "somebody_is_watching", lambda: True)
    wclique.solve(HARD, method="otclique", l=8, time_limit=5)
    out, err = capsys.readouterr()
    assert out == "" and ("nodes" in err if watched else err == "")


def test_windows_are_parts_of_the_whole_trace():
    whole = wclique.solve(MEDIUM, method="otclique", trace=True, max_events=10**6).trace
    for window in (1, 60, "final"):
        part = wclique.solve(MEDIUM, method="otclique", window=window, max_events=10**6).trace
        assert part.events == tuple(event for event in whole.events if event.step == window) and not part.cut
    cut = wclique.solve(MEDIUM, method="otclique", trace=True, max_events=50).trace
    assert cut.cut and cut.events == whole.events[:50]
    assert (cut.per_vertex("c_consulted") == whole.per_vertex("c_consulted")).all()
    assert set(whole.history.best) == {0} | {event.weight for event in whole.events if event.kind == "best"}


def test_too_little_memory_refuses_a_given_l_and_lowers_a_chosen_one(monkeypatch):
    monkeypatch.setattr(fixed_order, "usable_memory", lambda: 12_000_000)
    with pytest.raises(InputError, match=r"l = 30 needs [\d.]+ GB .* the largest l that fits is \d+") as refusal:
        wclique.solve(HARD, method="otclique", l=30)
    largest = int(str(refusal.value).split()[-1])
    assert wclique.solve(HARD, method="otclique", l=largest, node_limit=1).plan.table_bytes <= 12_000_000
    with pytest.raises(InputError):
        wclique.solve(HARD, method="otclique", l=largest + 1)
    with pytest.warns(InputWarning, match="l was lowered"):
        assert wclique.solve(HARD, method="otclique", node_limit=1).plan.l == largest


@pytest.mark.parametrize(
    ("membership", "folder", "limit", "used"),
    [
        ("0::/a/b", "a", "memory.max", "memory.current"),
        ("4:memory:/a", "memory", "memory.limit_in_bytes", "memory.usage_in_bytes"),
    ],
)
def test_container_limits_count_and_the_page_cache_does_not(tmp_path, monkeypatch, membership, folder, limit, used):
    (tmp_path / folder).mkdir()
    prefix = "total_" if folder == "memory" else ""
    page_cache = f"anon 1000000\n{prefix}active_file 1500000\n{prefix}inactive_file 400000"
    for name, text in {limit: "3000000", used: "2900000", "memory.stat": page_cache}.items():
        (tmp_path / folder / name).write_text(text)
    (tmp_path / "self").write_text(membership)
    monkeypatch.setattr(resources, "CGROUP_ROOT", tmp_path)
    monkeypatch.setattr(resources, "CGROUP_MEMBERSHIP", tmp_path / "self")
    assert resources.usable_memory() == 0.85 * 2_000_000


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"l": 0}, "l must be a whole number from 1 to 30"),
        ({"l": 31}, "not 31"),
        ({"l": 2.5}, "whole number"),
        ({"alpha": float("nan")}, "alpha must be a number from 0 to 1"),
        ({"method": "otclick"}, "did you mean otclique"),
        ({"method": "otclique", "beta": 1}, "no option 'beta'"),
        ({"time_limit": -1}, "time_limit"),
        ({"l": 5, "window": 90}, "a step from 1 to 72"),
        ({"problem": "tour"}, "problem must be"),
    ],
)
def test_bad_parameters(arguments, words):
    with pytest.raises(ValueError, match=words):
        wclique.solve(MEDIUM, **arguments)


def test_max_weight_clique_is_a_drop_in():
    G = nx.relabel_nodes(generators.random(20, 0.5).to_networkx(), lambda v: ("node", v))
    for weight in ("weight", None):
        clique, total = wclique.max_weight_clique(G, weight)
        assert type(clique) is list and type(total) is int and total == nx.max_weight_clique(G, weight)[1]
        assert nx.density(G.subgraph(clique)) == 1
    with pytest.raises(KeyError, match="no attribute 'price'"):
        wclique.max_weight_clique(G, "price")
    for caught in (InputError, nx.NetworkXNotImplemented):
        with pytest.raises(caught, match="to_undirected"):
            wclique.max_weight_clique(nx.DiGraph([(1, 2)]))


def test_max_weight_clique_on_both_sides_of_the_small_search():
    for seed in range(300):
        G = generators.random(seed % 31, seed % 9 / 8, weights=(1, 10 ** (seed % 4)), seed=seed).to_networkx()
        for kind in G, nx.MultiGraph(G):
            clique, total = wclique.max_weight_clique(kind)
            assert total == nx.max_weight_clique(G)[1] == sum(G.nodes[v]["weight"] for v in clique)
            assert all(G.has_edge(u, v) for u in clique for v in clique if u != v)
    G = nx.Graph([(1, 2), (2, 3), (1, 3)])
    nx.set_node_attributes(G, {1: 0.1, 2: 0.2, 3: -1}, "weight")
    assert wclique.max_weight_clique(G) == ([1, 2], 0.3)
    G.add_edge(1, 1)
    with pytest.warns(wclique.InputWarning, match="self-loops"):
        assert wclique.max_weight_clique(G, None) == ([1, 2, 3], 3)


def test_a_stopped_search_whose_bounds_meet_is_optimal():
    result = wclique.solve(nx.complete_graph(30), node_limit=0)
    assert (result.stopped, result.optimal, result.weight, result.upper_bound) == ("node limit", True, 30, 30)


def test_a_method_without_a_final_search_has_no_such_window():
    with pytest.raises(InputError, match="no final search"):
        wclique.solve(MEDIUM, method="ostergard", window="final")


@pytest.mark.parametrize("problem", ["clique", "independent-set", "cover", "edge-clique"])
def test_lone_vertices_are_settled_without_a_search(problem, monkeypatch):
    lone = {v: v - 22 for v in range(20, 60)}
    graph = generators.random(6, 0.6)
    graph = wclique.Graph(graph.edges, weights=graph.weights | lone)
    if problem == "edge-clique":
        graph = generators.with_random_edge_weights(graph)
    expected = wclique.solve(graph, problem=problem).weight
    monkeypatch.setattr(problems, "_MANY_LONE", 1)
    for options in ({}, {"method": "mip"}, {"method": "pls", "target": expected}):
        result = wclique.solve(graph, problem=problem, **options)
        assert wclique.verify(graph, result.vertices, problem=problem) == result.weight == expected
        assert result.plan.graph.n <= 7 and result.stopped in ("finished", "target")


@pytest.mark.parametrize("problem", ["clique", "cover"])
def test_a_tiny_file_that_announces_many_vertices_takes_little_memory(file, cli, problem):
    cli("solve", file("p edge 1000009 1\ne 1 2\n"), "--problem", problem)  # compiling takes memory too
    tracemalloc.start()
    try:
        assert cli("solve", file("p edge 10000000 1\ne 1 2\n"), "--problem", problem)[0] == 0
        assert tracemalloc.get_traced_memory()[1] < 250_000_000
    finally:
        tracemalloc.stop()
