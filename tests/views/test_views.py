from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import wclique
from wclique import examples, generators, views
from wclique.views.forest import grow

FIVE = [views.ordering, views.tables, views.pruning, views.alpha_cutoff, views.search_tree]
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


def assert_presentable(picture):
    assert isinstance(picture, Figure) and picture.alt and picture.png().startswith(b"\x89PNG")
    for text in picture.texts:
        assert isinstance(text, Text)
        box = text.get_window_extent()
        assert box.x0 >= 0 and box.x1 <= picture.bbox.width, f"clipped: {text.get_text()}"


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("limit", [None, 0, 30])
def test_every_view_draws_finished_and_stopped_runs(name, limit):
    graph, l = GRAPHS[name]
    result = wclique.solve(graph, l=l, trace=True, node_limit=limit)
    for view in FIVE:
        assert_presentable(view(result))
    assert_presentable(views.graph(graph, result.vertices))


def test_counting_the_circles_gives_the_reported_number():
    result = wclique.solve(generators.random(16, 0.6), l=3, trace=True)
    (axes,) = views.search_tree(result).axes
    assert sum(len(line.get_xdata()) for line in axes.lines if line.get_marker() == "o") == result.search_nodes
    result = wclique.solve(generators.random(40, 0.7), l=3, trace=True)
    folded = grow(result.trace.events, collapse=True)
    counts = [twig.nodes if twig.shape == "collapsed" else twig.shape == "node" for twig in folded]
    assert sum(counts) == result.search_nodes and max(counts) > 1


def test_windows_curves_and_comparisons():
    graph = generators.random(100, 0.8)
    curve = [wclique.solve(graph, l=8, alpha=alpha, trace=True) for alpha in (0, 0.8, 1)]
    best = min(curve, key=lambda run: run.search_nodes)
    assert f"the best is α = {best.plan.alpha:g}" in views.alpha_cutoff(curve[0], curve).alt
    assert "was cut" in views.search_tree(wclique.solve(graph, l=8, window="final", max_events=5000)).alt
    assert "c[50]" in views.search_tree(wclique.solve(graph, l=8, window=50)).alt
    assert_presentable(views.ordering(curve[0], wclique.solve(graph, l=8, ordering="input")))
    assert_presentable(views.growth(curve, by="alpha"))


def test_the_table_view_spells_out_the_recurrence():
    result = wclique.solve(examples.otclique_example(), l=3)
    picture = views.tables(result, block=1, entry=0b101, candidates=[2, 3, 5, 6, 7])
    assert "B, with v₃: 3 + table[{v₁}] = 5" in picture.alt
    assert any("5 + 6 + 3 = 14" in text.get_text() for text in picture.texts)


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
