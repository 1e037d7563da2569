"""The state that the stepper shows is the one that the search had."""

import io
from itertools import combinations
from math import floor

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

import wclique
from tests.views.looking import assert_simple, texts_of
from wclique import examples, generators, views
from wclique.views.families import presenter_of
from wclique.views.toolkit.traces import DECISIONS

WEIGHTED = ["otclique", "vctable", "kumlander", "ostergard", "carraghan-pardalos", "yamaguchi-masuda", "balas-xue"]
RUNS = [
    *((method, {}, (1, 9)) for method in WEIGHTED),
    ("tomita-seki", {}, (1, 1)),
    ("balas-xue", {}, (1, 1)),
    ("balas-xue", {"bound": "integer"}, (1, 9)),
]


def traced(method, options, weights, seed=0, n=28):
    graph = generators.random(n, 0.7, weights=weights, seed=seed)
    return wclique.solve(graph, method=method, trace=True, max_events=400, **options)


@pytest.mark.parametrize(("method", "options", "weights"), RUNS)
def test_the_terms_add_up_to_the_bound_of_every_decision(method, options, weights):
    checked = 0
    for seed in range(4):
        result = traced(method, options, weights, seed)
        presenter = presenter_of(result)
        for number, event in enumerate(result.trace.events):
            if event.kind in (*DECISIONS, "root"):
                assert floor(sum(term.value for term in presenter.terms(number)) + 1e-9) == event.bound
                checked += 1
    assert checked > 20


@pytest.mark.parametrize(("method", "options", "weights"), RUNS[-4:])
def test_the_classes_shown_are_independent_and_cover_the_candidates(method, options, weights):
    for seed in range(4):
        result = traced(method, options, weights, seed)
        plan = result.plan
        for number, event in enumerate(result.trace.events):
            terms = presenter_of(result).terms(number)
            for term in terms:
                assert not any(j in plan.neighbors(i) for i, j in combinations(term.members, 2))
            for i in event.candidates if terms else ():
                assert sum(term.value for term in terms if i in term.present) >= plan.weights[i - 1] - 1e-9


@pytest.mark.parametrize(("method", "options", "weights"), RUNS)
def test_every_kind_of_event_is_presentable(method, options, weights):
    result = traced(method, options, weights, n=14)
    for number in {event.kind: number for number, event in enumerate(result.trace.events)}.values():
        assert_simple(views.step(result, number))
        assert_simple(views.step(result, number, picture="bound"))


def test_a_prune_by_c_shows_its_entry_and_its_test():
    result = wclique.solve(examples.by_hand(), method="ostergard", ordering="input", trace=True)
    number = max(at for at, event in enumerate(result.trace.events) if event.kind == "c-prune")
    assert {"c[3]", "bound 3", "clique 9 + bound 3", "best 16"} <= set(
        texts_of(views.step(result, number, picture="bound"))
    )
    entries = [region.text.partition(":")[0] for region in views.step(result, number, picture="c").regions]
    assert entries == [f"c[{i}] = {result.c[i]}" for i in range(1, 9)]


def test_a_concealed_step_does_not_depend_on_what_follows():
    graph = generators.random(14, 0.7)
    whole = wclique.solve(graph, method="carraghan-pardalos", trace=True)
    for number in [at for at, event in enumerate(whole.trace.events) if event.kind in DECISIONS][5:30:6]:
        cut = wclique.solve(graph, method="carraghan-pardalos", trace=True, max_events=number + 1)
        first, second = (views.step(result, number, conceal=True) for result in (whole, cut))
        assert [each.box for each in first.regions] == [each.box for each in second.regions]
        assert not [text for text in texts_of(first) if text.endswith((": branch.", ": prune."))]


def test_the_vertices_have_the_colors_of_the_legend():
    result = wclique.solve(examples.by_hand(), l=3, trace=True)
    number = next(at for at, event in enumerate(result.trace.events) if event.clique and event.candidates)
    picture = views.step(result, number)
    colors = [handle.get_markerfacecolor() for handle in picture.legends[0].legend_handles[:2]]
    keys = dict(zip(("in the clique", "a candidate", "out"), [*colors, "white"], strict=True))
    pixels = np.asarray(Image.open(io.BytesIO(picture.png())))
    for region in picture.regions[:9]:
        x, y = region.box.middle
        color = to_rgb(keys[region.text.splitlines()[-1]])
        assert pixels[len(pixels) - round(y), round(x) - 10].tolist() == [round(255 * part) for part in color]
