import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import naive
from tests.support import graphs
from wclique import generators, solve, verify, views
from wclique.search.orderings import two_heaps

ELIMINATIONS = ("greedy-elimination", "rge", "bge")
BASELINES = ("clarkson", "bar-yehuda-even", "pitt")


def cover(graph, method, **options):
    return solve(graph, problem="cover", method=method, **options)


def lightest(graph):
    return graph.weight(graph.labels) - naive.optimum(graph.complement())


def is_minimal(graph, vertices):
    return not any(graph.neighbors(v) <= set(vertices) for v in vertices)


def plain_elimination(graph, permutation, left_out=()):
    """The thesis's Algorithm 11."""
    kept = set(graph.labels) - set(left_out)
    for v in permutation:
        if graph.neighbors(v) <= kept:
            kept.discard(v)
    return kept


def plain_branching(graph, permutation, depth, left_out=()):
    """Algorithm 14 without its pruning."""
    free = [v for v in permutation if v not in left_out and not graph.neighbors(v) & set(left_out)]
    if not depth or not free:
        return graph.weight(plain_elimination(graph, free, left_out))
    first, *rest = free
    return min(
        plain_branching(graph, rest, depth - 1, (*left_out, first)),
        plain_branching(graph, [*rest, first], depth - 1, left_out),
    )


@pytest.mark.parametrize("method", ELIMINATIONS + BASELINES)
@given(graphs() | graphs(weights=st.integers(-3, 9)))
def test_every_result_is_valid_bounded_and_not_called_optimal(method, graph):
    optima = {
        "cover": lightest(graph),
        "independent-set": naive.optimum(graph.complement()),
        "clique": naive.optimum(graph),
    }
    for problem, optimum in optima.items():
        result = solve(graph, problem=problem, method=method)
        assert verify(graph, result.vertices, problem=problem) == result.weight and not result.optimal
        assert result.lower_bound <= optimum <= result.upper_bound


@given(graphs(), st.integers(1, 12), st.integers(0, 5))
def test_the_elimination_methods_equal_their_plain_versions(graph, l_r, l_b):
    greedy, rge, bge = cover(graph, "greedy-elimination"), cover(graph, "rge", l_r=l_r), cover(graph, "bge", l_b=l_b)
    order = list(greedy.plan.order)
    assert set(greedy.vertices) == plain_elimination(graph, order)
    rotated = (plain_elimination(graph, order[k:] + order[:k]) for k in range(min(l_r, graph.n) or 1))
    assert rge.weight == min(map(graph.weight, rotated)) <= greedy.weight
    assert bge.weight == plain_branching(graph, order, l_b) <= greedy.weight
    assert all(is_minimal(graph, each.vertices) for each in (greedy, rge, bge))


@pytest.mark.parametrize("method", BASELINES)
@given(graphs())
def test_the_baselines_and_their_clean_up(method, graph):
    raw, cleaned = (cover(graph, method, clean_up=on) for on in (False, True))
    assert verify(graph, raw.vertices, problem="cover") >= cleaned.weight and set(cleaned.vertices) <= set(raw.vertices)
    assert is_minimal(graph, cleaned.vertices) and (method == "pitt" or raw.weight <= 2 * lightest(graph))


@given(graphs(max_n=30))
def test_the_two_heaps(graph):
    w = graph.w
    first, second = two_heaps(w, graph.degrees)
    assert sorted(second) == list(range(graph.n))
    assert all(
        w[first[(k - 1) // 2]] >= w[first[k]] and w[second[::-1][(k - 1) // 2]] <= w[second[::-1][k]]
        for k in range(1, graph.n)
    )


def test_pitt_is_seeded_and_a_large_sparse_graph_needs_no_complement():
    graph = generators.random(100_000, 5e-5)
    first, again, other = (cover(graph, "pitt", seed=seed).vertices for seed in (1, 1, 2))
    assert first == again != other


def test_the_attempts_are_recorded_and_drawn():
    graph = generators.random(14, 0.3)
    for method, options in (("rge", {"l_r": 9}), ("bge", {"l_b": 4})):
        result = cover(graph, method, trace=True, **options)
        attempts = result.plan.attempts
        assert len(attempts) == result.search_nodes and any(each.pruned for each in attempts)
        assert min(each.weight for each in attempts) == result.weight and views.attempts(result).png()
    greedy = cover(graph, "greedy-elimination", trace=True)
    assert f"weighs {greedy.weight}" in views.elimination(greedy, 14).alt
