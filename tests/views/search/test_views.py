from dataclasses import replace
from functools import partial
from xml.etree import ElementTree

import numpy as np
import pytest

import wclique
from tests.views.looking import assert_presentable, assert_simple
from wclique import colorings, examples, generators, views
from wclique.views.toolkit import layout, words
from wclique.views.toolkit.trees import grow

FIVE = [views.ordering, views.tables, views.pruning, views.alpha_cutoff, views.search_tree]
ROWS = {
    views.ordering: ("classes", "vertex", "matrix"),
    views.tables: ("block", "entry", "bound", "map"),
    views.pruning: ("pruned", "staircase", "cost"),
    views.alpha_cutoff: ("curve", "searches"),
    views.search_profile: ("depth", "time"),
}
MARKUP = wclique.Graph([("$5 and $6_", "<b>x</b>"), ("<b>x</b>", r"$\frac$")], weights={"=1+1": 0.5})
GRAPHS = {
    "empty": (wclique.Graph(), 3),
    "one vertex": (wclique.Graph(weights={1: 1}), 1),
    "markup": (MARKUP, 3),
    "8": (examples.otclique_example(), 3),
    "34": (examples.karate_club(), 4),
    "100": (generators.random(100, 0.8, weights=(1, 10**12)), 18),
    "1000": (generators.random(1000, 0.2), 12),
}


SPOILERS = {
    "a figure text over the title": ("overlapping", lambda picture, axes: picture.text(0.02, 0.94, "oops")),
    "a figure text past the top": ("clipped", lambda picture, axes: picture.text(0.9, 0.99, "oops")),
    "an axes text past the edge": ("clipped", lambda picture, axes: axes.text(9, 1, "oops")),
    "an axes text cut by its axes": (
        "clipped",
        lambda picture, axes: axes.text(1, 0, "oops", va="center", clip_on=True),
    ),
    "small type": ("small", lambda picture, axes: axes.text(1.2, 1.8, "oops", size=7.5)),
    "two axes texts": ("overlapping", lambda picture, axes: [axes.text(1.5, 1, "oops") for _ in range(2)]),
    "crowded ticks": ("overlapping", lambda picture, axes: axes.set_xticks([1.5, 1.51], ["oops", "oops"])),
    "a long tick label": ("clipped", lambda picture, axes: axes.set_yticks([0.1], ["oops" * 9])),
    "a long axis label": ("clipped", lambda picture, axes: axes.set_ylabel("oops" * 20)),
    "a wide legend": ("clipped", lambda picture, axes: picture.legends[0].get_texts()[0].set_text("oops" * 30)),
    "a legend over the title": (
        "overlapping",
        lambda picture, axes: picture.legend(axes.lines, ["oops"], loc=(0, 0.93)),
    ),
}


@pytest.mark.parametrize("name", SPOILERS)
def test_overlapping_or_clipped_text_is_not_presentable(name):
    fault, spoil = SPOILERS[name]
    picture = views.lines({"a line": {1: 1, 2: 2}}, x="x", y="y", title="A title that is long enough")
    assert_presentable(picture)
    spoil(picture, picture.axes[0])
    with pytest.raises(AssertionError, match=f"{fault}: [^:]*oops"):
        assert_presentable(picture)


def every_picture(result, **options):
    for view, pictures in ROWS.items():
        yield from (view(result, picture=picture, **options) for picture in pictures)
    yield views.search_tree(result, **options)
    yield views.graph(result.plan.graph, result.vertices, **options)
    for picture in ("search", "bound", "c"):
        yield views.step(result, max(0, len(result.trace.events) - 9), picture=picture, **options)
    other = wclique.solve(result.plan.graph, l=1, ordering=result.plan.order, trace=True, node_limit=3000)
    yield from (views.comparison(result, other, picture=picture, **options) for picture in ("trees", "counts"))


@pytest.mark.parametrize("width", [840, 340])
@pytest.mark.parametrize(("n", "density"), [(10, 0.6), (40, 0.8), (300, 0.3)])
def test_no_picture_has_more_than_two_drawings_or_small_overlapping_or_cut_text(n, density, width, request):
    """These are the widths that a panel has in JupyterLab at 1280 × 720, and on a phone."""
    request.addfinalizer(partial(layout.screen_width.reset, layout.screen_width.set(width)))
    result = wclique.solve(generators.random(n, density, weights=(1, 9), seed=44), l=6, trace=True, max_events=500)
    for picture in every_picture(result):
        assert_simple(picture)
        assert picture.bbox.width == width


def test_every_view_takes_a_size_and_names_its_pictures():
    result = wclique.solve(examples.by_hand(), l=3, trace=True)
    assert {tuple(picture.get_size_inches()) for picture in every_picture(result, size=(7, 4))} == {(7, 4)}
    with pytest.raises(wclique.InputError, match="picture must be one of block, entry, bound, map"):
        views.tables(result, picture="rows")


def test_views_open_where_the_effect_is_or_say_what_to_change():
    graph = generators.random(40, 0.8, weights=(1, 9), seed=44)
    result = wclique.solve(graph, l=6, trace=True)
    assert "but no edge joins them" in views.tables(result).alt
    assert "Try a larger l" in views.tables(wclique.solve(graph, l=1)).alt
    curve = views.alpha_cutoff(result, seconds=600)
    assert len(curve.axes[0].lines[0].get_xdata()) == 21 and "Try 100 vertices" in curve.alt
    assert views.pruning(result).alt.startswith(f"c[ ] prunes {result.trace.total('c_pruned')} times")
    assert "Try 100 vertices" in views.pruning(result, picture="cost", seconds=600).alt


def test_numbers_are_readable():
    assert [words.change(new, 1000) for new in (1000, 999, 500, 1_170_000)] == [
        "as many as",
        "under 1% fewer than",
        "50% fewer than",
        "1,170 times as many as",
    ]
    assert [words.short(value, 1e3) for value in (999, 999.9, 999_999)] == ["999", "1k", "1M"]


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("limit", [None, 0, 30])
def test_every_view_draws_finished_and_stopped_runs(name, limit):
    graph, l = GRAPHS[name]
    result = wclique.solve(graph, l=l, trace=True, node_limit=limit)
    for view in FIVE:
        assert_simple(view(result, seconds=0.2) if view is views.alpha_cutoff else view(result))
    assert_simple(views.graph(graph, result.vertices))


CROWDED = {
    "long names": wclique.Graph(
        [(f"Mme Wonderwoman {u}", f"Mme Wonderwoman {v}") for u, v in generators.random(10, 0.6).edges]
    ),
    "many names": wclique.Graph([(f"person {u}", f"person {v}") for u, v in generators.random(30, 0.15).edges]),
    "heavy": generators.random(12, 0.6, weights=(10**5, 10**7)),
}


@pytest.mark.parametrize("name", CROWDED)
def test_long_names_and_large_weights_find_room(name):
    graph = CROWDED[name]
    result = wclique.solve(graph, l=4, trace=True)
    cover = wclique.solve(graph, method="bge", problem="cover", trace=True)
    assert_presentable(views.ordering(result))
    assert_presentable(views.ordering(result, result))
    assert_presentable(views.step(result, len(result.trace.events) - 1))
    assert_presentable(views.node_bound(wclique.solve(graph, method="yamaguchi-masuda", trace=True)))
    assert_presentable(views.three_problems(graph, cover.vertices))
    assert_presentable(views.elimination(cover, 3))
    assert_presentable(views.attempts(cover))
    assert_presentable(views.two_heaps(graph))
    assert_presentable(views.coloring(colorings.sch(graph)))


@pytest.mark.parametrize("seconds", [2e-6, 7.5e-5, 1.5e-4, 0.75, 1500])
def test_times_find_room_on_a_machine_of_any_speed(seconds):
    result = wclique.solve(examples.by_hand(), l=3, trace=True)
    history = result.trace.history
    result.trace.history = history._replace(seconds=np.linspace(0, seconds, len(history.seconds)))
    assert_presentable(views.search_profile(result, picture="time"))
    assert_presentable(views.growth([replace(result, seconds=seconds)], measure="seconds"))


def test_counting_the_circles_gives_the_reported_number():
    result = wclique.solve(generators.random(16, 0.6), l=3, trace=True)
    circles = [each for each in views.search_tree(result).regions if each.action]
    assert sorted(each.action[1] for each in circles) == list(range(result.search_nodes))
    result = wclique.solve(generators.random(40, 0.7), l=3, trace=True)
    folded = grow(result, collapse=True)
    counts = [mark.nodes if mark.shape == "collapsed" else mark.shape == "node" for mark in folded]
    assert sum(counts) == result.search_nodes and max(counts) > 1


def test_windows_curves_and_comparisons():
    graph = generators.random(100, 0.8)
    curve = [wclique.solve(graph, l=8, alpha=alpha, trace=True) for alpha in (0, 0.8, 1)]
    best = min(curve, key=lambda run: run.search_nodes)
    assert f"the best is α = {best.plan.alpha:g}" in views.alpha_cutoff(curve[0], curve).alt
    cut = wclique.solve(graph, l=8, window="final", max_events=5000)
    left, right = views.search_tree(cut).axes[0].get_xlim()
    assert cut.trace.cut and right - left == cut.trace.in_final_search("nodes")
    assert "c[50]" in views.search_tree(wclique.solve(graph, l=8, window=50)).alt
    assert_presentable(views.ordering(curve[0], wclique.solve(graph, l=8, ordering="input")))
    assert_presentable(views.growth(curve, by="alpha"))


def test_a_view_that_needs_a_trace_says_so():
    with pytest.raises(wclique.InputError, match="trace=True"):
        views.pruning(wclique.solve(examples.by_hand(), l=3))


@pytest.mark.parametrize("ending", ["svg", "pdf", "png"])
def test_a_users_markup_survives_saving(ending, tmp_path):
    result = wclique.solve(MARKUP, l=3, trace=True)
    for picture in (*(view(result) for view in FIVE), views.graph(MARKUP, result.vertices)):
        picture.savefig(path := tmp_path / f"picture.{ending}")
        assert ending.encode() in path.read_bytes()[:300].lower()
        assert ending != "svg" or ElementTree.parse(path).getroot().tag.endswith("svg")


def test_the_start_of_a_step_can_be_concealed():
    result = wclique.solve(examples.by_hand(), l=3, trace=True)
    starts = [number for number, event in enumerate(result.trace.events) if event.kind == "start"]
    assert all(views.step(result, number, conceal=True).png() for number in starts[:2])
