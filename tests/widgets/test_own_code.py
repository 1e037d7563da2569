"""A user's bounds, orderings and solvers in the panels and in the figures of a sweep."""

import re
import sys

import pytest
from matplotlib.figure import Figure

import wclique
from tests.views.looking import assert_presentable, drawn_texts
from tests.widgets.support import move, press, send
from wclique import InputError, experiments, generators, views, widgets

GRAPH = generators.random(14, 0.7, weights=(1, 9), seed=3)
TRUST = "Exact only if your bound total is valid."


def total(graph, candidates):
    return graph.weight(candidates)


def backwards(graph):
    return list(graph.labels)[::-1]


def heaviest_vertex(graph):
    return [max(graph.labels, key=lambda v: graph.weight([v]))]


def test_the_explorer_switches_between_yours_and_the_built_in():
    panel = wclique.explore(GRAPH, method="ostergard", view="tree", bound=total, ordering=backwards).wait()
    assert list(panel.result.plan.order) == backwards(GRAPH) and "bound=total" in panel.code
    for view in ("ordering", "pruning", "tree"):
        assert TRUST in move(panel, view=view).picture.alt
    assert "if your bound is valid" in panel._status.value
    move(panel, pin=True, **{"own bound": "built in"})
    assert "bound = total" in panel.picture.alt and TRUST in panel.picture.alt
    move(panel, pin=False, **{"own ordering": "built in"})
    assert TRUST not in panel.picture.alt and not panel.error
    assert panel.result.search_nodes == wclique.solve(GRAPH, method="ostergard").search_nodes


@pytest.mark.parametrize("solver", [heaviest_vertex, wclique.Program([sys.executable, "-c", "print(1)"], name="one")])
def test_a_whole_solver_is_in_the_explorers_menu(solver):
    panel = wclique.explore(GRAPH, method=solver).wait()
    name = panel.controls["method"].value
    for view in ("tree", "ordering", "tables", "pruning", "alpha"):
        assert not move(panel, view=view).error and "1 marked" in panel.picture.alt
    scope = {"wclique": wclique, "graph": GRAPH, "heaviest_vertex": heaviest_vertex}
    exec(panel.code, scope)
    assert scope["result"].vertices == panel.result.vertices and "without a proof" in panel._status.value
    assert "not proved optimal" in move(panel, pin=True, method="otclique").picture.alt and panel.result.optimal
    assert not move(panel, method=name).error and panel.result.method == name


def test_both_sides_of_a_comparison_offer_both():
    panel = widgets.compare(GRAPH, {"method": heaviest_vertex}, {"method": "ostergard", "bound": total}).wait()
    assert "A: heaviest_vertex; verified" in panel.picture.alt and "optimal if your bound is valid" in panel.picture.alt
    assert_presentable(panel.picture)
    move(panel, **{"A method": "ostergard", "hold the order": True})
    assert "B is ostergard, bound = total" in panel.picture.alt and TRUST in panel.picture.alt
    assert "A: ostergard" in move(panel, **{"B method": "heaviest_vertex"}).picture.alt and not panel.error


def test_two_functions_of_one_name_stay_apart():
    panel = widgets.compare(GRAPH, {"ordering": lambda graph: list(graph.labels)}, {"ordering": lambda g: backwards(g)})
    menus = [panel.wait().controls[f"{side} own ordering"] for side in "AB"]
    assert menus[0].value != menus[1].value and "The two orders differ" in panel.picture.alt


def test_what_needs_a_tree_says_that_a_solver_has_none():
    result = wclique.solve(GRAPH, method=heaviest_vertex)
    for show in (views.search_tree, views.page, lambda _: widgets.stepper(GRAPH, method=heaviest_vertex)):
        with pytest.raises(InputError, match="heaviest_vertex has no search tree"):
            show(result)


def edited_total():
    def total(graph, candidates):
        return graph.weight(candidates) + 1

    return total


@pytest.mark.parametrize("size", [None, 3.4])
def test_the_figures_of_a_sweep_name_your_functions(size):
    graphs = experiments.generated("random", n=[10, 14, 18], density=0.7, seeds=2)
    own = {"method": "carraghan-pardalos", "bound": [total, edited_total()], "ordering": backwards}
    runs = experiments.sweep(graphs, method=[own, heaviest_vertex], workers=0)
    digests = {setting.rpartition("#")[2][:4] for setting in runs.setting if "bound=" in setting}
    for view in (views.cactus, views.performance_profile, views.growth_rate, views.best_method):
        picture = view(runs, measure="search_nodes", size=size, title=False)
        assert_presentable(picture)
        shown = " ".join(" ".join(text for text, *_ in drawn_texts(picture)).split())
        assert "ordering=backwards" in shown and TRUST in shown
        assert set(re.findall(r"bound=total#(\w+)", shown)) & digests
    assert "heaviest_vertex" in [text for text, *_ in drawn_texts(views.cactus(runs, size=size))]


def test_growth_keeps_your_bound_apart_from_the_built_in():
    results = [wclique.solve(GRAPH, method="ostergard", bound=bound) for bound in (None, total)]
    figure = Figure()
    views.growth(results, ax=figure.subplots())
    labels = [text.get_text() for text in figure.axes[0].get_legend().get_texts()]
    assert labels == ["ostergard", "ostergard\nbound=total"] and TRUST in figure.axes[0].get_xlabel()


def test_the_tuning_lab_races_your_code(tmp_path):
    graphs = experiments.generated("random", n=16, density=0.7, seeds=6)
    methods = ["otclique", heaviest_vertex]
    lab = widgets.tuning_lab(graphs, folder=tmp_path, method=methods, bound=[None, total], l=[2, 4], alpha=[0.5, 1])
    press(move(lab, limit=3600), "start")
    assert len(lab.runs) == 6 * (4 + 4 + 1) and TRUST not in lab.picture.alt
    assert TRUST in move(lab, setting="otclique bound=total").picture.alt
    send(lab, kind="action", action=["cell", 2, 1])
    assert "bound=total" in press(lab, "open").explorer.wait().code and "l=2, alpha=1.0" in lab.explorer.code
    race = move(lab, show="race in seconds").picture.alt
    assert race.count("finishes 6 of 6") == 2 and "heaviest_vertex" in race
    assert "no l and α" in move(lab, show="seconds", setting="heaviest_vertex").picture.alt
    assert press(move(lab, budget=3600), "recommend").tuning.setting["method"] == "otclique"
    assert "out of the race" in lab._status.value
    lab.close()
