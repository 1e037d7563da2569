import json
import threading
from math import inf
from random import Random

import numpy as np
import pytest

from wclique import InputError, estimate, generators, solve
from wclique.search import probe, progress
from wclique.search.forecast import Rest
from wclique.search.solve import prepare

ENDLESS = generators.random(500, 0.9)
TREES = ["auto", "otclique", "carraghan-pardalos", "ostergard", "kumlander", "yamaguchi-masuda", "ewclique"]


def on(method, graph):
    if method in ("ewclique", "auto on edges"):
        settings = {"method": method.split()[0], "problem": "edge-clique"}
        return generators.with_random_edge_weights(graph), settings
    return graph, {"method": method}


@pytest.mark.parametrize("method", [*TREES, "auto on edges"])
def test_the_mean_of_many_probes_is_the_size_of_the_tree(method, monkeypatch):
    """With the true c[], and without the clock, which only says how many probes there is time for."""
    monkeypatch.setattr(probe, "_SMALL_SUBTREE", 3000)
    graph, settings = on(method, generators.random(130, 0.7, seed=4))
    options = {"path": "unaided"} if method.startswith("auto") else {}
    whole = solve(graph, **settings, **options)
    known = whole.vertices if method in ("carraghan-pardalos", "yamaguchi-masuda") else None
    whole = solve(graph, **settings, **options, start=known)
    problem = settings.get("problem", "clique")
    chosen, _, job = prepare(graph, whole.method, problem, options, include=(), exclude=(), start=None, cancel=None)
    search = chosen.start(job)
    search.work = 1
    slices = search.slices()
    while not search.children:
        next(slices)
    rest = search.probe()
    c = np.array([*whole.c[1:], *[whole.weight] * (graph.n + 1 - len(whole.c))])
    random = Random(0)
    nodes = sum(rest.size_of(step, c, random).nodes for step in range(rest.steps) for _ in range(5)) / 5
    assert whole.search_nodes / 2 < nodes < 1.5 * whole.search_nodes


@pytest.mark.parametrize("method", [*TREES, "auto on edges"])
def test_an_endless_search_is_said_to_be_long(method):
    graph, settings = on(method, ENDLESS)
    guess = estimate(graph, budget=0.4, **settings, **({"l": 8} if method == "otclique" else {}))
    assert not guess.exact and guess.search_nodes > 10**6 and "about" in repr(guess)
    assert guess.nodes_range[0] < guess.search_nodes < guess.nodes_range[1]
    assert guess.seconds_range[0] < guess.seconds < guess.seconds_range[1]


def test_a_small_graph_is_measured():
    graph = generators.random(30, 0.6)
    guess = estimate(graph, l=4, exclude=[1], budget=60)
    nodes = solve(graph, l=4, exclude=[1]).search_nodes
    assert (guess.exact, guess.search_nodes, guess.nodes_range) == (True, nodes, (nodes, nodes))


def test_no_telling():
    guess = estimate(ENDLESS, method="ostergard", bound=lambda graph, rest: graph.weight(rest), budget=0.05)
    assert (guess.seconds, guess.search_nodes, guess.seconds_range[1]) == (None, None, inf)
    assert "unknown" in repr(guess) and json.loads(guess.to_json())["seconds_range"][1] is None


@pytest.mark.parametrize("settings", [{"budget": 0}, {"time_limit": 1}, {"method": lambda graph: []}, {"l": 99}])
def test_bad_arguments(settings):
    with pytest.raises(InputError):
        estimate([(1, 2)], **settings)


@pytest.mark.parametrize("method", ["auto", "otclique", "yamaguchi-masuda"])
def test_forecasts_do_not_change_a_search(method, monkeypatch):
    monkeypatch.setattr(progress, "REPORT_EVERY", 0)
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(progress, "_LEAST_PROBING", 0)
    monkeypatch.setattr(progress, "_LONGEST_WAIT", 0)
    graph = generators.random(110, 0.8)
    settings = {"method": method, "trace": True} | ({"l": 6} if method == "otclique" else {})
    reports = []
    watched = solve(graph, progress=reports.append, **settings)
    plain = solve(graph, progress=False, **settings)
    assert reports and (watched.children, watched.vertices) == (plain.children, plain.vertices)
    assert watched.trace.total("children") == plain.trace.total("children")


@pytest.mark.parametrize("settings", [{}, {"threads": 2}, {"path": "tables", "threads": 2}])
def test_a_report_of_an_endless_search_has_hardly_begun(settings, monkeypatch):
    monkeypatch.setattr(progress, "_AGREEING", 1)  # when three agree is a matter of chance and of the clock
    cancel = threading.Event()
    shares = []

    def report(result):
        if result.seconds_left:
            shares.append(progress.share_done(result.seconds, result.seconds_left))
            cancel.set()

    solve(ENDLESS, progress=report, cancel=cancel, time_limit=60, **settings)
    assert shares[0] < 0.05


def test_the_time_left_is_unknown_until_three_forecasts_agree(monkeypatch):
    for name in ("REPORT_EVERY", "DELAY", "_LONGEST_WAIT"):
        monkeypatch.setattr(progress, name, 0)
    forecasts = [17, 20, 36_000, 40_000, 44_000, 900_000]
    monkeypatch.setattr(progress.Forecaster, "rest", lambda *_: Rest(1e9, forecasts.pop(0), doubt=5))
    cancel = threading.Event()
    said = []

    def report(result):
        said.append(progress.time_left(result.seconds_left))
        if not forecasts:
            cancel.set()

    solve(ENDLESS, l=4, progress=report, cancel=cancel)
    assert said == ["time left unknown"] * 4 + ["about 11 hours left", "time left unknown"]


def test_durations_in_words():
    seconds = [0.04, 1, 100, 200, 3 * 86400, 4.4e9, 1e30]
    words = ["0.04 seconds", "1 second", "100 seconds", "3 minutes", "3 days", "140 years", "3e+22 years"]
    assert list(map(progress.roughly, seconds)) == words
    assert progress.time_left(None) == "time left unknown"
