"""One call of every view, chosen so that each kind of artist appears."""

from functools import cache, partial

import numpy as np

import wclique
from wclique import colorings, examples, experiments, generators, views
from wclique.experiments.published import CLAIMS, Claim, Count, Graphs
from wclique.views.sweeps.grids import filling_heat_map

MATH = r"$\frac$"  # no valid formula, so reading it as one fails


@cache
def gallery():
    solve = partial(wclique.solve, trace=True)
    hand = examples.by_hand()
    named = {v: f"${v}$" for v in hand.labels}
    dollars = wclique.Graph(
        [(named[u], named[v]) for u, v in hand.edges], weights={named[v]: w for v, w in hand.weights.items()}
    )
    small = solve(dollars, l=3)
    other = solve(dollars, method="ostergard")
    graph = generators.random(100, 0.7)
    large = solve(graph, l=8)
    stopped = solve(graph, l=8, alpha=0.4, node_limit=50)
    on_edges = solve(generators.with_random_edge_weights(hand.with_weights("unit")), problem="edge-clique")
    branching = solve(dollars, method="bge", problem="cover", l_b=3)
    runs = _runs()
    calls = {
        "graph": partial(views.graph, dollars, small.vertices, title=MATH),
        "graph, large": partial(views.graph, generators.random(150, 0.1), [1, 2]),
        "graph, on edges": partial(views.graph, on_edges.plan.graph),
        "ordering": partial(views.ordering, small),
        "ordering, two": partial(views.ordering, small, other),
        "ordering, halfway": partial(views.ordering, small, colored=5),
        "tables, half filled": partial(views.tables, small, filled=5),
        "tables": partial(views.tables, small),
        "tables, entry": partial(views.tables, large, picture="entry"),
        "tables, bound": partial(views.tables, large, picture="bound"),
        "tables, map": partial(views.tables, large, picture="map"),
        "ordering, matrix": partial(views.ordering, large, picture="matrix"),
        "alpha_cutoff, searches": partial(views.alpha_cutoff, large, picture="searches", seconds=600),
        "pruning": partial(views.pruning, large, step=30),
        "alpha_cutoff": partial(views.alpha_cutoff, large, [large, stopped]),
        "search_tree": partial(views.search_tree, small),
        "search_tree, icicle": partial(views.search_tree, solve(graph, l=8, window="final", max_events=1500)),
        "search_tree, whole": partial(views.search_tree, large),
        "search_tree, part": partial(views.search_tree, large, nodes=range(900, 912)),
        "pruning, small": partial(views.pruning, small, picture="cost", seconds=600),
        "comparison, merged": partial(views.comparison, solve(graph, l=2, ordering=large.plan.order), large),
        "comparison, icicles": partial(views.comparison, large, stopped),
        "comparison, answers": partial(views.comparison, wclique.solve(graph, method=lambda _: []), large),
        "search_profile": partial(views.search_profile, large),
        "growth": partial(views.growth, [large, stopped], by="alpha"),
        "growth, estimated": partial(views.growth, [large, _estimate(stopped)], by="alpha"),
        "lines": partial(views.lines, {MATH: {1: 1, 1e4: 1e7}}, x=MATH, y=MATH, title=MATH, log=True, log_x=True),
        "ranking": partial(views.ranking, {MATH: 1, "$x$": 2.5, "$y$": 3}, x=MATH, title=MATH),
        "step, by class": partial(views.step, solve(dollars, method="kumlander"), 12),
        "step, fractional": partial(views.step, solve(dollars, method="balas-xue"), 1),
        "step": partial(views.step, small, 20),
        "comparison": partial(views.comparison, small, other, names=[MATH, "$b$"]),
        "node_bound": partial(views.node_bound, solve(dollars, method="yamaguchi-masuda"), note=MATH),
        "node_bound, a conflict": partial(
            views.node_bound, solve(generators.random(14, 0.7, weights=(1, 1), seed=35), method="auto")
        ),
        "reductions": partial(views.reductions, dollars, 1),
        "node_visit": partial(views.node_visit, solve(dollars, method="yamaguchi-masuda"), 1),
        "auction": partial(views.auction, {"$a$": (3, ["$x$", "y"]), "b": (2.5, ["z"])}, ["b"]),
        "three_parts": partial(views.three_parts, on_edges, 5),
        "move": partial(views.move, solve(dollars, method="pls", moves=9), 8),
        "coloring": partial(views.coloring, colorings.sch(dollars), title=MATH),
        "three_problems": partial(views.three_problems, dollars, branching.vertices),
        "elimination": partial(views.elimination, branching, 4),
        "two_heaps": partial(views.two_heaps, dollars),
        "attempts": partial(views.attempts, branching),
        "heat_map": partial(filling_heat_map, runs, "seconds", [4, 8, 12], [0.8, 1], (8, 1)),
        "heat_map, by": partial(views.heat_map, runs, by="n"),
        "finding": partial(views.finding, _finding()),
    }
    for view in (views.time_split, views.growth_rate, views.best_method, views.cactus, views.performance_profile):
        calls[view.__name__] = partial(view, runs)
    return calls


def _estimate(trial):
    """With fixed numbers, since the pictures are compared between styles."""
    numbers = {"search_nodes": 10**20, "seconds": 1e13, "nodes_range": (1e19, 1e21), "seconds_range": (1e12, 1e14)}
    return wclique.Estimate(**numbers, exact=False, method=trial.method, problem=trial.problem, trial=trial)


def _runs():
    graphs = experiments.generated("random", n=[10, 20, 30], density=0.5, seeds=2)
    runs = experiments.sweep(graphs, l=[4, 8], alpha=[0.8, 1], workers=0)
    seconds = (2 ** (runs.n / 10) * (12 - runs.l) * runs.alpha * 1.1**runs.graph_seed).astype(float)
    status = np.where((runs.n == 30) & (runs.l == 4), "time limit", "finished")
    setting = runs.setting.str.replace("otclique", MATH)
    return runs.assign(
        seconds=seconds, search_seconds=seconds * 0.9, table_seconds=seconds * 0.1, status=status, setting=setting
    )


def _finding():
    case = Count("", Graphs({"n": 30, "density": 0.5}, {"n": 20}), 50.0, {"method": "otclique", "l": 4})
    CLAIMS["made up"] = Claim("made up", MATH, "a source", "nodes", (case,), seeds=3)
    try:
        return experiments.rerun("made up")
    finally:
        del CLAIMS["made up"]
