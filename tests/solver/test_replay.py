"""The outline of a search, its parts searched again, and two searches merged: each against a full trace."""

import pickle
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wclique
from tests.support import graphs
from wclique import InputError, generators, solve
from wclique.search import replay
from wclique.search.log import Kind
from wclique.search.merging import cuts_of, merge
from wclique.search.outline import COLUMNS, MOST_KEPT
from wclique.search.replay import measure_savings, part_of

TRACED = pytest.mark.parametrize(
    "method", [each for each in wclique.methods() if each.traced], ids=lambda each: each.name
)
NODES = ("branch", "root")


def traced(method, graph, **options):
    graph = graph if method.weighted else graph.with_weights("unit")
    if "clique" not in method.problems:
        graph = generators.with_random_edge_weights(graph)
    return solve(graph, method=method.name, problem=method.problems[0], trace=True, **options)


def naive_visits(events):
    """For each node: its number, the size of its subtree, and its depth."""
    depths = [len(event.clique) for event in events if event.kind in NODES]
    sizes, path = [1] * len(depths), []
    for number, depth in enumerate(depths):
        path = [each for each in path if depths[each] < depth]
        for ancestor in path:
            sizes[ancestor] += 1
        path.append(number)
    return list(zip(range(len(depths)), sizes, depths, strict=True))


def described(events):
    return [(event, event.candidates, event.ranks) for event in events]


@TRACED
@settings(max_examples=25)
@given(graph=graphs(max_n=16), data=st.data())
def test_the_shape_and_any_part_equal_the_full_trace(method, graph, data):
    full = traced(method, graph, max_events=10**6)
    events, shape = full.trace.events, full.trace.shape
    assert shape.visits[["number", "size", "depth"]].tolist() == naive_visits(events)
    assert shape.bests["weight"].tolist() == [event.weight for event in events if event.kind == "best"]
    if not full.search_nodes:
        return
    start = data.draw(st.integers(0, full.search_nodes - 1))
    stop = data.draw(st.integers(start + 1, full.search_nodes))
    part = part_of(traced(method, graph, max_events=0), range(start, stop), 10**5).trace
    places = [place for place, event in enumerate(events) if event.kind in NODES] + [len(events)]
    expected = list(events[places[start] : places[stop]])
    while "start" in [event.kind for event in expected[places[stop - 1] - places[start] :]]:  # a later step's
        expected.pop()
    lead = part.events[: -len(expected)]
    assert described(part.events[len(lead) :]) == described(expected)
    assert all(event in events[: places[start]] for event in lead) and lead[0].kind == "start"
    assert [event.clique for event in lead if event.kind == "branch"] == [
        expected[0].clique[:depth] for depth in range(1, len(expected[0].clique))
    ]
    assert part.shape.columns.sum() == stop - start


@pytest.mark.parametrize("method", ["otclique", "kumlander", "yamaguchi-masuda", "ewclique"])
def test_a_large_search_has_a_bounded_outline_and_its_parts_are_exact(method):
    method = next(each for each in wclique.methods() if each.name == method)
    graph = generators.random(130 if "clique" in method.problems else 60, 0.8)
    result = traced(method, graph, max_events=3_000_000)
    shape, entries = result.trace.shape, result.trace.entries
    depths = entries["depth"][np.isin(entries["kind"], (Kind.BRANCH, Kind.ROOT))]
    assert result.search_nodes > MOST_KEPT and not result.trace.cut
    assert shape.columns.sum() == result.search_nodes and len(shape.columns) <= COLUMNS
    assert len(shape.visits) < MOST_KEPT + len(shape.open_numbers)
    for visit in shape.visits[::40]:
        below = np.append(depths[visit.number + 1 :], -1) <= visit.depth
        assert (depths[visit.number], below.argmax() + 1) == (visit.depth, visit.size)
    for start, stop in pairwise(np.linspace(3, result.search_nodes, 6).astype(int).tolist()):
        part = part_of(result, range(start, stop)).trace.shape
        assert part.columns.sum(axis=0).tolist() == np.bincount(depths[start:stop]).tolist()


def test_a_part_costs_its_own_nodes_and_not_the_searchs(monkeypatch):
    result = pickle.loads(pickle.dumps(solve(generators.random(170, 0.8), l=12, trace=True, max_events=0)))
    visits = result.trace.shape.visits
    visit = visits[visits["depth"] == 3][-1]
    searches = []
    run_until = replay._Replay.run_until
    monkeypatch.setattr(
        replay._Replay, "run_until", lambda self, stop: (searches.append(self.search), run_until(self, stop))
    )
    part_of(result, range(visit.number, visit.number + visit.size))
    assert visit.size <= sum(each.nodes for each in searches) <= visit.size + 3 * 170 < result.search_nodes / 50


def test_a_stopped_search_and_a_users_bound_can_be_opened_too():
    graph = generators.random(30, 0.7)
    for options in ({"node_limit": 40}, {"bound": lambda graph, candidates: graph.weight(candidates)}):
        result = solve(graph, l=4, trace=True, **options)
        last = [event for event in result.trace.events if event.kind in NODES][-1]
        assert last in part_of(result, range(result.search_nodes - 1, result.search_nodes), 99).trace.events
    for bad in (range(0), range(10**9), 5):
        with pytest.raises(InputError, match="range of node numbers"):
            part_of(result, bad)


@given(graphs(max_n=22), st.data())
def test_the_savings_at_the_cuts_add_up_to_the_difference(graph, data):
    order = solve(graph, l=6).plan.order
    settings = st.fixed_dictionaries({"l": st.integers(1, 6), "alpha": st.sampled_from([0, 0.5, 1])}) | st.sampled_from(
        [{"method": name} for name in ("ostergard", "kumlander", "carraghan-pardalos")]
    )
    kept = data.draw(st.sampled_from([5, 20_000]))
    runs = [solve(graph, ordering=order, trace=True, max_events=kept, **data.draw(settings)) for _ in range(2)]
    root = merge(*runs)
    cuts = cuts_of(root)
    assert root.sizes == [run.search_nodes for run in runs]
    assert sum(cut.saved * (1, -1)[cut.side] for cut in cuts) == runs[0].search_nodes - runs[1].search_nodes
    for cut in cuts:
        assert cut.refusal is None or cut.refusal.weight + cut.refusal.bound <= cut.refusal.best


def naive_nodes(result, without):
    """Algorithm 7 in plain Python, on the plan's order and tables."""
    plan, c, found = result.plan, {}, {"best": 0, "nodes": 0}
    weights = dict(enumerate(plan.weights.tolist(), start=1))

    def expand(weight, candidates, lowest=1):
        found["best"] = max(found["best"], weight if not candidates else 0)
        while candidates and (v := candidates[-1]) >= lowest:
            if weight + min(c.get(v, np.inf), sum(plan.lookups(candidates))) <= found["best"]:
                return
            candidates = candidates[:-1]
            inside = [u for u in candidates if u in plan.neighbors(v)]
            if weight + weights[v] + sum(plan.lookups(inside)) > found["best"]:
                found["nodes"] += 1
                expand(weight + weights[v], inside)

    for i in range(1, plan.cutoff + 1):
        expand(0, list(range(1, i + 1)), i)
        if i != without:
            c[i] = found["best"]
    found["nodes"] += sum(plan.lookups(weights)) > found["best"]
    expand(0, list(weights))
    return found["nodes"]


def test_an_entrys_saving_is_what_the_search_takes_more_without_it():
    result = solve(generators.random(26, 0.8, seed=1), l=2, trace=True)
    assert not any(measure_savings(result.trace, seconds=0).values())
    saved = measure_savings(result.trace, seconds=np.inf)
    assert naive_nodes(result, None) == result.search_nodes and max(saved.values()) > 1
    assert saved == {i: naive_nodes(result, i) - result.search_nodes for i in range(1, result.plan.cutoff + 1)}
