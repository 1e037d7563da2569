"""Every reason that the picture of the order gives is checked against the graph, in plain Python."""

import re

import pytest

import wclique
from tests.views.looking import assert_presentable, texts_of
from wclique import examples, generators, views
from wclique.search.registry import ORDERINGS
from wclique.views.search.reasons import Reasons
from wclique.views.toolkit import palette

CLAUSE = re.compile(r"[Oo]f the (\d+) (?:waiting|tied) it ([a-z ]+?)(?: \(([\d.]+)\))?[;.](?: |$)")


def plans(ordering):
    for seed in range(12):
        graph = generators.random(6 + seed, 0.15 + seed % 4 * 0.2, weights=(1, 1 + seed % 3 * 2), seed=seed)
        if ordering == "edges":
            graph = generators.with_random_edge_weights(graph.with_weights("unit"))
            yield wclique.solve(graph, problem="edge-clique", method="ewclique", node_limit=0).plan
        else:
            given = sorted(graph.labels, key=lambda v: v * 7 % 5) if ordering == "given" else ordering
            yield wclique.solve(graph, l=2 + seed % 4, ordering=given, node_limit=0).plan


def score(plan, phrase, v, waiting):
    """Higher is better."""
    graph = plan.graph
    around = [u for u in graph.labels if graph.has_edge(u, v)]
    waiting_around = [u for u in around if u in waiting]
    if phrase == "has the heaviest edges":
        return sum(weight for edge, weight in graph.edge_weights.items() if v in edge)
    return {
        "is the heaviest": graph.weights[v],
        "has the fewest neighbors": -len(around),
        "has the most neighbors": len(around),
        "has the lightest neighbors": -graph.weight(around),
        "has the heaviest waiting neighbors": graph.weight(waiting_around),
        "has the fewest waiting neighbors": -len(waiting_around),
        "comes first in the input": -graph.labels.index(v),
        "comes last in the input": graph.labels.index(v),
        "comes last in your order": plan.order.index(v),
    }[phrase]


@pytest.mark.parametrize("ordering", [*ORDERINGS, "given", "edges"])
def test_the_reason_for_each_turn_is_true(ordering):
    for plan in plans(ordering):
        reasons = Reasons(plan)
        queue = [plan.order[i - 1] for i in reasons.queue]
        for turn, i in enumerate(reasons.queue[:-1]):
            rivals = waiting = queue[turn:]
            sentence = reasons.why_its_turn(i)
            for count, phrase, value in CLAUSE.findall(sentence):
                scores = {v: score(plan, phrase, v, waiting) for v in rivals}
                own = scores[queue[turn]]
                assert int(count) == len(rivals) and own == max(scores.values())
                assert not value or float(value) == abs(own)
                rivals = [v for v in rivals if scores[v] == own]
            assert CLAUSE.match(sentence)
            assert len(rivals) == 1 or sentence.endswith(f"any of the {len(rivals)} tied would do.")


@pytest.mark.parametrize("ordering", [*ORDERINGS, "given", "edges"])
def test_the_reasons_for_each_class_and_place_are_true(ordering):
    for plan in plans(ordering):
        reasons = Reasons(plan)
        built = []
        for i in reasons.queue:
            *barred, own = reasons.attempts(i)
            for attempt in barred:
                members = built[attempt.number]
                adjacent = [j for j in members if plan.graph.has_edge(plan.order[i - 1], plan.order[j - 1])]
                holds = {
                    "neighbor": adjacent and adjacent == attempt.neighbors,
                    "full": len(members) == reasons.greedy.cap,
                    "closed": attempt.number < len(built) - 1 and not reasons.greedy.first_fit,
                }
                assert attempt.members == members and holds[attempt.outcome]
            assert own.number == len(barred) and own.outcome == ("opens" if own.number == len(built) else "joins")
            built += [[]] * (own.outcome == "opens")
            built[own.number] = [*built[own.number], i]
        lined_up = plan.classes[::-1] if plan.ordering.made_from_v_n else plan.classes
        for members, places in zip(built, lined_up, strict=True):
            assert members in (list(places), list(places)[::-1])


def test_the_picture_explains_one_vertex_and_hover_every_other():
    result = wclique.solve(examples.otclique_example(), l=3)
    picture = views.ordering(result, colored=8)
    assert "I₁ holds its neighbor 7; I₂ holds its neighbor 5; I₃ holds its neighbor 4; so it joins I₄" in picture.alt
    assert "✗ adjacent to 7" in texts_of(picture)
    opened = {region.stands_for: region.action for region in picture.regions if region.action}
    assert sorted(opened.values()) == [("colored", turn) for turn in range(1, 9)]
    for key, (_, turn) in opened.items():
        assert f"why vertex {key[1:]} is in" in views.ordering(result, colored=turn).alt


def test_every_stage_is_presentable_and_no_other_exists():
    result = wclique.solve(generators.random(20, 0.8), l=2)
    for colored in (0, 1, 11, 20):
        assert_presentable(views.ordering(result, colored=colored))
    with pytest.raises(wclique.InputError, match="colored"):
        views.ordering(result, colored=21)


def test_the_graph_has_the_labels_that_the_clique_is_printed_with():
    letters = dict(zip(examples.by_hand().labels, "rstuvwxyz", strict=True))
    graph = wclique.Graph([(letters[u], letters[v]) for u, v in examples.by_hand().edges])
    picture = views.ordering(wclique.solve(graph, l=3))
    assert [texts_of(picture).count(label) for label in graph.labels] == [2] * graph.n  # and in the strip


def test_no_two_classes_of_a_drawn_graph_look_alike():
    assert len({(palette.class_color(k), palette.class_mark(k).vertices.tobytes()) for k in range(40)}) == 40
