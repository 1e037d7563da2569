import pytest

import wclique
from tests.support import sample_for
from tests.widgets.support import move, press, send
from wclique import examples, views, widgets
from wclique.views.families import presenter_of
from wclique.views.toolkit import palette
from wclique.views.toolkit.traces import DECISIONS
from wclique.widgets import search_stepper

TRACED = pytest.mark.parametrize(
    "method", [each for each in wclique.methods() if each.traced], ids=lambda each: each.name
)


@TRACED
def test_every_event_has_a_sentence_and_a_line_of_pseudocode(method):
    panel = widgets.stepper(sample_for(method), method=method.name)
    result = panel.wait().result
    for event in result.trace.events:
        assert any(line.shows(event) for line in presenter_of(result).pseudocode())
        if event.kind in DECISIONS and event.bound < 2**62:  # EWCLIQUE starts a step unbounded
            verdict = "branch" if event.kind == "branch" else "prune"
            assert (
                presenter_of(result)
                .sentence(event)
                .endswith(f"= {event.weight + event.bound}, best is {event.best}: {verdict}.")
            )
            assert presenter_of(result).question(event).endswith("Branch or prune?")
    for mode in search_stepper.MODES:
        for name in ("next", "next prune", "next best", "back", "next c[i]"):
            assert not press(move(panel, mode=mode), name).error


def test_steps_and_jumps():
    panel = widgets.stepper().wait()
    first = panel.sentence
    assert press(panel, "next").sentence != first and press(panel, "back").sentence == first
    assert press(panel, "next prune").sentence.endswith("prune.")
    assert "a new best" in press(panel, "next best").sentence
    assert "c[4] = 7" in press(panel, "next c[i]").sentence


def test_play_draws_every_frame(monkeypatch):
    monkeypatch.setattr(search_stepper, "SECONDS_PER_FRAME", 0)
    panel, shown = widgets.stepper(wclique.Graph([(1, 2)])).wait(), []
    panel._words.observe(shown.append, "value")
    move(panel, play=True)
    assert len(shown) == len(panel.result.trace.events) - 1 and not panel.controls["play"].value


def test_the_quiz_hides_the_answer_and_keeps_score():
    panel = press(widgets.stepper(mode="quiz").wait(), "next")
    assert panel.sentence.endswith("Branch or prune?") and ": branch" not in panel.picture.alt
    assert press(panel, "branch").sentence.startswith("Right.")
    assert press(press(panel, "next prune"), "prune").sentence.startswith("Not quite. Add 2")
    assert "1 of 2 right" in panel._status.value


def test_a_quiz_jumps_to_branches_too_and_can_be_restarted():
    panel = widgets.stepper(mode="quiz").wait()
    kinds = set()
    for _ in range(5):
        press(press(panel, "next prune"), "prune")
        kinds.add(panel.result.trace.events[panel.controls["event"].value].kind)
    assert kinds == {"branch", "bound-prune"} and "of 5 right" in panel._status.value
    assert press(panel, "restart").controls["event"].value == 0 and "0 of 0 right" in panel._status.value
    assert press(panel, "next").sentence.endswith("Branch or prune?")


def test_a_quiz_is_taken_by_keys_and_says_when_it_is_over():
    panel = widgets.stepper(wclique.Graph([(1, 2), (2, 3)]), l=2, mode="quiz").wait()
    decisions = [event for event in panel.result.trace.events if event.kind in DECISIONS]
    for event in decisions:
        assert "over" not in send(panel, kind="keydown", key="Enter")._status.value
        send(panel, kind="keydown", key="b" if event.kind == "branch" else "p")
    assert f"The quiz is over: {len(decisions)} of {len(decisions)} right" in panel._status.value


def test_the_jump_to_the_next_c_stops_at_the_final_search():
    panel = widgets.stepper().wait()
    for _ in range(panel.result.plan.cutoff + 1):
        press(panel, "next c[i]")
    assert panel.sentence.startswith("Search the whole graph")


def test_a_page_is_withdrawn_when_the_search_changes():
    panel = press(widgets.stepper(wclique.Graph([(1, 2)]), l=2).wait(), "save page")
    assert "search.html" in press(panel, "next")._saves.link.value
    assert move(panel, l=1)._saves.link.value == ""


@TRACED
def test_a_stepper_opens_at_any_node(method):
    problem = "edge-clique" if method.name == "ewclique" else "clique"
    result = wclique.solve(sample_for(method), method=method.name, problem=problem, trace=True)
    nodes = [event for event in result.trace.events if event.kind in ("root", "branch")]
    for node in {0, len(nodes) // 2, len(nodes) - 1}:
        panel = search_stepper.stepper_at(result, node).wait()
        assert not panel.error and panel.result.trace.events[panel.controls["event"].value] == nodes[node]
        assert not move(panel, mode="quiz").error


def test_a_stepper_opens_far_beyond_the_events_that_a_trace_keeps():
    graph = wclique.generators.random(100, 0.85)
    panel = widgets.stepper(graph, l=8, node=20_000).wait()
    opened = panel.result.trace.events[panel.controls["event"].value]
    assert opened.kind == "branch" and "From node 20,000 on" in panel._status.value
    assert search_stepper.stepper_at(wclique.solve(graph, l=8, trace=True), 20_000).wait().sentence == panel.sentence
    assert "node" in widgets.stepper(node=99).wait().error


def test_driving_says_where_the_choices_enter_the_tree():
    with_c = move(widgets.stepper(method="ostergard", mode="drive").wait(), pick=(4,))
    without = move(widgets.stepper(method="carraghan-pardalos", mode="drive").wait(), pick=(4,))
    for panel, sentence, first in ((with_c, "enter the tree last", False), (without, "You branch first on 4", True)):
        child = next(event for event in panel.result.trace.events if event.kind == "branch")
        assert sentence in panel.sentence and (panel.result.plan.order[child.vertex - 1] == 4) == first


def test_driving_changes_the_order():
    panel = move(move(widgets.stepper(mode="drive").wait(), pick=(1,)), pick=(4,))
    assert panel.result.plan.order[-2:] == (4, 1) and "your order" in panel.picture.alt
    assert "finds the weight 16" in panel._status.value
    assert press(press(panel, "undo"), "undo").result.plan.order[-1] == 9


def test_a_comparison_marks_the_first_difference_of_two_orders():
    panel = widgets.compare(examples.by_hand(), {"l": 3}, {"l": 3}).wait()
    assert "they visit the same ones" in panel.picture.alt
    move(panel, **{"B method": "ostergard", "hold the order": False})
    rings = [shape for shape in panel.picture.sheet._shapes if shape.rim == palette.GREEN]
    assert "the same" not in panel.picture.alt and len(rings) == 2
    assert move(panel, picture="counts").picture.alt.startswith("A tries 14 children and B 18")


def test_the_editor():
    panel = widgets.editor(examples.by_hand()).wait()
    for v in (5, 1):
        (region,) = [each for each in panel.wait().picture.regions if each.action == ("vertex", v)]
        assert region.text.startswith(f"{v + 1} (")
        panel._click(region.action)
    assert panel.wait().graph.has_edge(6, 2) and "weighs 18" in panel.picture.alt
    assert "weighs 50" in move(panel, vertex=8, weight=41).picture.alt
    assert press(panel, "add vertex").graph.n == 10 and press(panel, "remove vertex").graph.n == 9
    assert press(panel, "reset").graph.edges == examples.by_hand().edges and not panel.error


def test_the_editor_selects_a_new_vertex():
    panel = press(widgets.editor(examples.by_hand()).wait(), "add vertex")
    assert move(panel, weight=99).graph.weights[10] == 99
    panel = press(panel, "add vertex")
    panel._click(("vertex", 0))
    assert panel.wait().graph.has_edge(11, 1)


def test_interact_shows_errors_and_recovers():
    def draw(x=1):
        return views.ranking({"a": 1 / x}, x="x", title=f"x is {x}")

    panel = widgets.interact(draw, x=(0, 2)).wait()
    assert "ZeroDivisionError" in move(panel, x=0).error
    assert not move(panel, x=2).error and "x is 2" in panel.picture.alt
