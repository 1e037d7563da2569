import base64
import io
import json
import re

import numpy as np
import pytest
from PIL import Image

import wclique
from tests.support import sample_for
from wclique import examples, generators, views
from wclique.views.families import presenter_of
from wclique.views.search import page as module


def frames_in(text):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', text, re.S)[1])


def test_the_page_holds_the_steppers_pictures_and_sentences():
    result = wclique.solve(examples.by_hand(), l=3, trace=True)
    text = views.page(result)
    frames = frames_in(text)
    assert [each["sentence"] for each in frames] == [
        presenter_of(result).sentence(event) for event in result.trace.events
    ]
    ours, steppers = (
        np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), float)
        for png in (base64.b64decode(frames[20]["image"]), views.step(result, 20).png(module._SCALE))
    )
    assert abs(ours - steppers).mean() < 2 and "goes on" not in text


@pytest.mark.parametrize("method", [each for each in wclique.methods() if each.traced], ids=lambda each: each.name)
def test_every_traced_method_exports_and_says_where_it_stops(method, monkeypatch):
    monkeypatch.setattr(module, "MAX_STEPS", 3)
    text = views.page(wclique.solve(sample_for(method), method=method.name, problem=method.problems[0], trace=True))
    assert len(frames_in(text)) == 3 and "first 3 events" in text


@pytest.mark.parametrize(("window", "words"), [(4, "the step of c[4]"), ("final", "the final search")])
def test_a_window_says_which_it_is(window, words):
    text = views.page(wclique.solve(examples.by_hand(), l=3, window=window, max_events=1))
    assert words in re.search("<h1>(.*)</h1>", text)[1]


def test_large_pictures_end_the_page_early(monkeypatch):
    monkeypatch.setattr(module, "_FRAME_BYTES", 100_000)
    text = views.page(wclique.solve(generators.random(40, 0.8), l=4, trace=True))
    assert len(json.dumps(frames_in(text))) < 101_000 and f"first {len(frames_in(text))} events" in text


def test_the_longest_names_fit_in_the_room_kept_for_them():
    graph = wclique.Graph(weights={f"{k}" + '"' * 500: 1 for k in range(2000)})
    text = views.page(wclique.solve(graph, l=4, problem="cover", trace=True, max_events=1, node_limit=1))
    assert len(text.encode()) - len(json.dumps(frames_in(text))) < module.MAX_BYTES - module._FRAME_BYTES


def test_the_command_replaces_only_its_own_pages(cli, file, tmp_path):
    graph, out = file("p edge 3 1\ne 1 2\n"), tmp_path / "page.html"
    for words in (["-l", 2, "--alpha", 0.5], ["--method", "ostergard", "--window", 2], ["--window", "final"]):
        assert cli("export", graph, "--out", out, *words)[0] == 0 and frames_in(out.read_text(encoding="utf-8"))
    assert cli("export", file("p edge 0 0\n", "empty.clq"), "--out", out)[0] == 0
    for words, complaint in [
        (["--out", graph], "delete it or choose another name"),
        (["--out", tmp_path / "page.pdf"], "must end in .html"),
        (["--out", out, "--method", "mip"], "keeps no trace"),
        (["--out", out, "--method", "pls", "--time-limit", 0], "no search tree"),
        (["--out", out, "--window", "x"], "window must be"),
        (["--out", tmp_path / "no" / "page.html"], "cannot write"),
    ]:
        status, _, errors = cli("export", graph, *words)
        assert status == 2 and complaint in errors
    assert graph.read_text() == "p edge 3 1\ne 1 2\n"
