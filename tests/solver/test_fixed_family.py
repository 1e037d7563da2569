from itertools import product
from math import inf

import pytest
from hypothesis import given

import wclique
from tests import naive
from tests.support import graphs
from wclique import InputError, examples, generators, solve

GRAPH = generators.random(40, 0.6)
SWITCHES = ("new_order", "c_per_vertex", "class_cap", "tables")


def counts(result):
    return result.weight, result.search_nodes, result.children, result.c


def test_figures_2_1_to_2_4():
    result = solve(examples.vctable_example(), method="vctable", l=3)
    assert "".join(result.plan.order[::-1]) == "fbhegcda" and result.c[1:] == (2, 4, 5, 10, 10, 12, 17, 18)
    tables = [result.plan.table(block).tolist() for block in (3, 2, 1)]
    assert tables == [[0, 4, 7, 7, 8, 8, 8, 8], [0, 1, 6, 6, 8, 8, 8, 8], [0, 2, 4, 4]]
    assert result.plan.lookups([8, 6, 5, 4, 2]) == (4, 8, 8)
    # Figure 2.3 packs the first two classes into one table.
    packed = solve(examples.vctable_example().subgraph("fbhegc"), method="vctable", l=6, ordering=list("cgehbf")).plan
    rows = {0b000011: 6, 0b010111: 15, 0b011001: 8, 0b011010: 13, 0b101110: 16, 0b111011: 14, 0b111111: 16}
    assert {bits: packed.table(1)[bits] for bits in rows} == rows


def test_the_four_changes_switch_one_by_one():
    graph = generators.random(300, 0.15)
    runs = {
        on: solve(graph, method="kumlander-improved", **dict(zip(SWITCHES, on, strict=True)))
        for on in product((False, True), repeat=4)
        if on[2] or not on[3]
    }
    assert counts(runs[False, False, False, False]) == counts(solve(graph, method="kumlander"))
    assert len({run.children for on, run in runs.items() if not on[3]}) == 8
    assert all(counts(run) == counts(runs[(*on[:3], False)]) for on, run in runs.items())
    with pytest.raises(InputError, match="tables need class_cap"):
        solve(graph, method="kumlander-improved", class_cap=False)


@given(graphs())
def test_c_per_class_and_the_lightest_first(graph):
    result = solve(graph, method="kumlander")
    order, weights = result.plan.order, result.plan.weights.tolist()
    for members in result.plan.classes:
        assert naive.is_independent(graph, [order[i - 1] for i in members])
        assert {result.c[i] for i in members} == {naive.optimum(graph, order[: members[-1]])}
        assert [weights[i - 1] for i in members] == sorted((weights[i - 1] for i in members), reverse=True)


@given(graphs())
def test_the_greedy_orders_follow_their_rules(graph):
    rules = {
        "ostergard": lambda v, rest: (graph.weights[v], graph.weight(graph.neighbors(v) & rest)),
        "degeneracy": lambda v, rest: -len(graph.neighbors(v) & rest),
    }
    for name, key in rules.items():
        rest = set(graph.labels)
        for v in solve(graph, method="ostergard", ordering=name).plan.order[::-1]:
            assert key(v, rest) == max(key(u, rest) for u in rest)
            rest.remove(v)


def test_a_step_stops_once_it_has_gained_all_it_can():
    assert solve(GRAPH, method="ostergard", trace=True).trace.total("early_stops") > 0


def test_a_list_or_a_function_is_an_ordering():
    order = sorted(GRAPH.labels, key=lambda v: v * 7 % 41)
    for method in ("otclique", "kumlander", "ostergard", "vctable"):
        listed, called = (solve(GRAPH, method=method, ordering=each) for each in (order, lambda graph: iter(order)))
        assert listed.plan.order == tuple(order) and counts(listed) == counts(called)
        assert listed.weight == solve(GRAPH).weight
    for bad, words in [
        (order[1:], "leaves out"),
        ([*order, 1], "repeats"),
        ([0], "not a vertex"),
        (lambda g: 3, "a list"),
    ]:
        with pytest.raises(InputError, match=words):
            solve(GRAPH, method="ostergard", ordering=bad)


@pytest.mark.parametrize("method", ["otclique", "ostergard", "kumlander"])
@pytest.mark.parametrize("scale", [1, 10])
def test_the_built_in_bound_counts_the_same_in_plain_python(method, scale):
    graph = GRAPH.with_weights({v: weight / scale for v, weight in GRAPH.weights.items()})
    compiled = solve(graph, method=method, trace=True)
    plan = compiled.plan

    def bound(graph, candidates):
        return sum(plan.lookups(plan.order.index(v) + 1 for v in candidates))

    assert counts(solve(graph, method=method, bound=bound)) == counts(compiled)
    assert solve(graph, method=method, bound=bound, node_limit=9).stopped == "node limit"


def test_an_unweighted_method_refuses_weights_and_names_another():
    with pytest.raises(InputError, match="use otclique"):
        solve(GRAPH, method="vcolor-bt-u")
    assert solve(wclique.Graph([(1, 2)], weights={1: 5, 2: 5}), method="vcolor-bt-u").weight == 10


@pytest.mark.parametrize(
    "bound",
    [
        lambda graph, candidates: 0,
        lambda graph, candidates: -inf,
        lambda graph, candidates: -(10**400),
        lambda graph, candidates: max(map(graph.weights.get, candidates)),
        lambda graph, candidates: graph.weight(candidates) if len(candidates) > 3 else 1,
    ],
)
def test_a_bound_below_a_clique_in_hand_raises_with_that_clique(bound):
    with pytest.raises(InputError, match=r"bound is not valid: .* the clique \[\d.* weighs \d+") as raised:
        solve(GRAPH, bound=bound)
    assert raised.value.witness and naive.is_clique(GRAPH, raised.value.witness)


def test_a_result_says_that_it_rests_on_the_users_bound():
    graph = generators.random(12, 0.6)
    result = solve(graph, bound=lambda graph, candidates: inf, trace=True, max_events=2)
    assert result.weight == naive.optimum(graph)
    panel = wclique.explore(graph, bound=lambda graph, candidates: inf).wait()
    for shown in (repr(result), wclique.views.page(result), panel._status.value):
        assert "if your bound is valid" in shown
