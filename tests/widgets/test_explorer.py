import json
import threading
from contextlib import closing

import pytest

import wclique
from tests.support import sample_for
from tests.widgets.support import downloaded, move, press, send, until
from wclique import views
from wclique.search import progress
from wclique.widgets.explorer import graph_picker, tabs
from wclique.widgets.explorer import panel as explorer_module


@pytest.fixture
def panel():
    explorer = wclique.explore().wait()
    yield explorer
    explorer.close()
    explorer.wait()


def test_l_and_alpha_change_the_opening_search(panel):
    changes = ({"view": "tree"}, {"l": 1}, {"alpha": 0.3})
    seen = {(move(panel, **change).result.search_nodes, panel.picture.alt) for change in changes}
    assert len(seen) == 3 and not panel.error


@pytest.mark.filterwarnings("ignore:the edge weights are ignored")  # OTClique on the EWCLIQUE example
def test_every_source_and_view_draws_what_its_code_reproduces(panel):
    move(panel, n=30, length=5, ones=2, distance=2, size=8)
    sources = [source for source in panel.controls["graph"].options if source != "your file"]
    pages = [(tab, picture) for tab, pictures in tabs.PICTURES.items() for picture in pictures]
    for number, (tab, picture) in enumerate(pages):
        move(panel, graph=sources[number % len(sources)], view=tab, picture=picture)
        assert not panel.error
        if picture in ("density", "optima"):  # their titles depend on a budget, or are the panel's own
            continue
        *setup, last = panel.code.splitlines()
        scope = {"wclique": wclique}
        exec("\n".join(setup), scope)
        assert scope["result"].search_nodes == panel.result.search_nodes
        assert eval(last, scope).alt.split(". ")[0] == panel.picture.alt.split(". ")[0]


def test_the_controls_of_each_tab_and_by_hand_resets_them(panel):
    first = move(press(panel, "by hand"), view="tables").picture.alt
    assert "block P₂" in move(panel, block=2).picture.alt and "block P₂" in move(panel, picture="map").picture.alt
    assert press(panel, "by hand").picture.alt == first
    assert "Two orders" in move(panel, view="ordering", beside="input").picture.alt
    assert "Two orders" not in press(move(panel, pin=True), "by hand").picture.alt and not panel.controls["pin"].value
    for picture in tabs.PICTURES["tree"]:
        assert not move(panel, view="tree", picture=picture, collapse=True).error


@pytest.mark.parametrize("source", ["planted clique", "Hamming", "Johnson", "code"])
def test_no_control_offers_a_value_that_its_generator_refuses(panel, source, monkeypatch):
    monkeypatch.setattr(explorer_module, "solve", lambda graph, **_: wclique.solve(graph, l=1, node_limit=1))
    move(panel, graph=source)
    for names in (("n", "length"), ("size", "ones", "distance", "cycle")):
        for end in ("max", "min"):
            assert not move(panel, **{name: getattr(panel.controls[name], end) for name in names}).error


def test_the_walkthrough_strings_together_the_tabs_pictures(panel):
    press(move(panel, method="ostergard"), "walkthrough")
    for number, (_, tab, picture) in enumerate(tabs.WALKTHROUGH, start=1):
        assert panel._screen.slide.startswith(f"{number} of 11") and not panel.error
        assert (panel.controls["view"].value, panel.controls["picture"].value) == (tab, picture)
        assert reproduced(panel).alt == panel.picture.alt and "Try " not in panel.picture.alt
        send(panel, kind="keydown", key="PageDown")
    assert send(panel, kind="keydown", key="ArrowLeft")._screen.slide.startswith("10 of")
    assert not send(panel, kind="keydown", key="Escape")._screen.slide


def test_the_alpha_curve_is_reused_while_alpha_moves(panel, monkeypatch):
    assert "the best is" in move(panel, view="alpha").picture.alt
    monkeypatch.setattr(tabs, "solve", None)
    assert "α = 0.5 takes" in move(panel, alpha=0.5).picture.alt and not panel.error


def test_only_the_visible_view_is_drawn(panel, monkeypatch):
    for name in ("ordering", "tables", "alpha_cutoff", "pruning"):
        monkeypatch.setattr(wclique.views, name, None)
    assert not move(panel, l=5).error


def test_pinning(panel):
    nodes = panel.result.search_nodes
    move(move(panel, pin=True), l=4)
    assert (
        f"(×{panel.result.search_nodes / nodes:.3g})" in panel._status.value
        and f"Pinned: {nodes:,}" in panel._costs.value
    )


def test_a_hard_run_shows_partial_pictures_stops_and_gives_way(panel):
    panel.controls["n"].value = 700
    until(lambda: panel.result and panel.result.stopped == "running" and "so far" in panel.picture.alt)
    panel.controls["stop"].click()
    assert panel.wait().result.stopped == "canceled" and "Stopped" in panel._status.value
    panel.controls["n"].value = 800
    assert move(panel, n=20).result.optimal and panel.result.plan.graph.n == 20
    until(lambda: not any(thread.name == "wclique worker" for thread in threading.enumerate()))


def test_files_and_errors_appear_in_the_panel(panel, file, monkeypatch):
    move(panel, graph="your file", path=str(file("p edge 2 2\ne 1 2\ne 2 2\n")))
    assert panel.result.weight == 2 and "self-loop" in panel._status.value
    move(panel, path=str(file("p edge 2 1\n<b>e 1", "bad.clq")))
    assert "line 2" in panel.error and "<b>" not in panel._status.value
    monkeypatch.setattr(explorer_module, "solve", lambda *_, **__: 1 / 0)
    assert "ZeroDivisionError" in move(panel, graph="random").error


@pytest.mark.parametrize("method", [each for each in wclique.methods() if each.traced], ids=lambda each: each.name)
def test_every_traced_method_works_in_every_tab(method):
    panel = wclique.explore(sample_for(method), method=method.name)
    for view in tabs.LABELS:
        assert not move(panel, view=view).error and panel.result.method == method.name


def test_a_large_sparse_graph_gets_a_summary():
    panel = wclique.explore(wclique.generators.random(50_000, 1e-4))
    for view in ("ordering", "tree"):
        assert not move(panel, view=view).error and "50,000 vertices" in panel.picture.alt
    assert panel.result.optimal and "summary" in panel._status.value


def test_labels_stay_text():
    graph = wclique.Graph([("<img src=x>", "$a_{$"), ("$a_{$", "=1+1")], weights={"<img src=x>": 5})
    panel = move(wclique.explore(graph), view="ordering")
    assert not panel.error and "&lt;img" in panel._status.value and "<img" not in panel._status.value


def reproduced(panel):
    """The picture that the panel's code draws."""
    *setup, last = panel.code.splitlines()
    scope = {"wclique": wclique}
    exec("\n".join(setup), scope)
    return eval(last, scope)


def actions(panel, kind):
    regions = json.loads(panel._screen.regions)
    return [each["action"] for each in regions if each["action"][:1] == [kind]]


def click(panel, action):
    assert not send(panel, kind="action", action=action).error, panel.error
    return panel


def is_shown(control):
    return control.layout.display != "none"


def searching(panel, **values):
    """Starts a search that would go on for ages."""
    for name, value in {"n": 400, "density": 0.9, **values}.items():
        panel.controls[name].value = value
    until(lambda: panel.result and panel.result.search_nodes and "Searching:" in panel._status.value)
    return panel


def test_zooming_in_to_the_stepper_and_out_again(panel):
    whole = move(panel, view="tree", n=40).picture.alt
    assert not is_shown(panel.controls["back"]) and not panel._screen.taken_keys
    action = next(each for each in actions(panel, "nodes") if 3 < each[2] - each[1] < 20)
    part = click(panel, action).picture.alt
    assert part == views.search_tree(panel.result, nodes=range(*action[1:])).alt == reproduced(panel).alt != whole
    (stepper,) = click(panel, actions(panel, "node")[-1])._inset.children
    assert stepper.picture and not stepper.error and not is_shown(panel._screen)
    assert press(panel, "back").picture.alt == part and is_shown(panel._screen) and stepper.comm is None
    assert send(panel, kind="keydown", key="Escape").picture.alt == whole
    assert "The whole search" in move(click(panel, action), l=5).picture.alt


def test_the_pruning_tab_measures_every_entry_and_opens_its_step(panel):
    trace = move(panel, view="pruning", picture="cost", n=60).result.trace
    assert len(trace.savings) == len(trace.step_ends)
    action = actions(panel, "step")[-1]
    before = panel.picture.alt
    assert f"Computing c[{action[1]}]" in click(panel, action).picture.alt
    assert press(panel, "back").picture.alt == before and not is_shown(panel.controls["back"])


def test_a_click_on_the_curve_moves_alpha(panel):
    assert ["alpha", 0.35] in actions(move(panel, view="alpha"), "alpha")
    assert click(panel, ["alpha", 0.35]).result.plan.alpha == 0.35


def test_a_pin_holds_the_order_on_its_own_graph_only(panel):
    pinned = panel.result
    own_order = move(panel, l=1).result.plan.order
    move(move(move(panel, l=pinned.plan.l), pin=True), l=1)
    assert panel.result.plan.order == pinned.plan.order != own_order
    assert "order is held" in panel._status.value and reproduced(panel).alt == panel.picture.alt
    assert "views.comparison" in panel.code
    said = move(panel, seed=1)._status.value
    assert "cannot be merged" in said and "seed=49" in said and "views.search_tree" in panel.code
    assert move(panel, seed=49).result.plan.order == pinned.plan.order
    assert not move(panel, picture="n").error
    assert move(panel, pin=False).result.plan.order == own_order


def test_the_whole_clique_is_named_with_its_weight_and_size(panel):
    result = move(panel, density=1.0).result
    names = ", ".join(map(str, result.vertices))
    assert f"clique weighs {result.weight} and has 100 vertices: {names}." in panel._status.value


def test_after_stop_there_is_a_clique_and_every_picture(panel):
    result = press(searching(panel, view="tree"), "stop").result
    assert ", ".join(map(str, result.vertices)) in panel._status.value
    assert ("greedy" in panel._status.value) == (result.weight > result.trace.history.best[-1])
    assert f"node_limit={result.search_nodes}" in panel.code
    assert len(move(panel, view="alpha", picture="searches").picture.axes) == 2
    assert move(panel, view="tree", picture="n").picture.axes[0].lines
    for view in tabs.LABELS:
        assert not move(panel, view=view).error


def test_releasing_a_pin_leaves_a_stopped_search_stopped(panel):
    move(press(searching(panel), "stop"), pin=True)
    stopped = press(searching(panel, l=4), "stop").result
    assert move(panel, pin=False).result is stopped and "pinned" not in panel.code
    assert reproduced(panel).alt.split(". ")[0] == panel.picture.alt.split(". ")[0]


def test_a_link_outlasts_the_progress_of_a_search(panel):
    searching(panel, view="tree").controls["save png"].click()
    until(lambda: "Download" in panel._saves.link.value)
    shown = panel._screen.value
    until(lambda: panel._screen.value != shown)
    assert "Download" in panel._saves.link.value
    assert downloaded(press(panel, "stop"), "png").startswith(b"\x89PNG")


def test_the_old_answer_does_not_pass_for_that_of_a_new_graph(panel, monkeypatch):
    gate = threading.Event()

    def slow_and_bad(*_, **__):
        gate.wait()
        raise wclique.InputError("no graph")

    monkeypatch.setattr(graph_picker, "reading_of", slow_and_bad)
    panel.controls["path"].value = "slow.clq"
    panel.wait().controls["graph"].value = "your file"
    try:
        assert "Loading the graph…" in panel._status.value and "weight" not in panel._status.value
        assert panel._screen.stale
    finally:
        gate.set()
    assert move(panel, view="tree").error == "no graph" and not panel._costs.value and not panel.code
    assert panel.controls["save png"].disabled and not panel._saves.link.value


def test_the_code_reads_an_uploaded_graph_and_advice_names_the_controls(panel):
    move(panel, upload=({"name": "g.txt", "content": b"a b\nb c\n"},), view="tree")
    assert panel.graph.m == 2 and reproduced(panel).alt == panel.picture.alt
    assert "read 3 vertices and 2 edges in the format edges; ends from columns 1 and 2" in panel._status.value
    assert 'set "format" to edges' in move(panel, format="sif").error and is_shown(panel.controls["format"])
    assert "the method ewclique" in move(panel, graph="EWCLIQUE example")._status.value


def test_a_table_is_opened_by_clicks_and_filled_entry_by_entry(panel):
    _, block, entry = action = actions(move(panel, view="tables"), "entry")[-1]
    assert click(panel, action).picture.alt == views.tables(panel.result, block=block, entry=entry).alt
    move(panel, picture="block")
    assert move(panel, filled=2).picture.alt == views.tables(panel.result, block=block, filled=2).alt
    click(panel, actions(panel, "entry")[-1])
    assert not move(panel, l=1).error


def test_a_click_on_a_vertex_colors_up_to_it(panel):
    action = actions(move(panel, view="ordering"), "colored")[5]
    assert click(panel, action).picture.alt == views.ordering(panel.result, colored=action[1]).alt
    assert is_shown(panel.controls["colored"]) and reproduced(panel).alt == panel.picture.alt


def test_stepping_through_the_optima():
    with closing(wclique.explore(wclique.Graph([(1, 2), (2, 3), (3, 4)]), view="tree").wait()) as panel:
        move(panel, picture="optima")
        assert panel.controls["optimum"].max == 3 and panel.controls["optimum"].layout.display is None
        assert "Optimum 3 of 3" in move(panel, optimum=3).picture.alt and "Marked: 3, 4" in panel.picture.alt
        scope = {"wclique": wclique, "graph": panel.graph}
        assert "Marked: 3, 4" in eval(panel.code.splitlines()[-1], scope).alt


def test_time_left_and_growth_past_what_can_be_solved(monkeypatch):
    monkeypatch.setattr(progress, "_AGREEING", 1)  # when three forecasts agree is a matter of chance and of the clock
    endless = wclique.generators.random(400, 0.9)
    with closing(wclique.explore(endless, view="tree", l=8)) as panel:
        until(lambda: " left." in panel._status.value)
        assert '<progress value="0.0' in panel._status.value
        assert "is estimated from" in move(press(panel, "stop"), picture="n").picture.alt
