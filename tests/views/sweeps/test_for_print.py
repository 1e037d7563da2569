"""Figures for a paper: of a size in inches, in the user's axes, and as files."""

import io
import re
from functools import cache, partial

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from tests.views.gallery import gallery
from tests.views.looking import assert_presentable, drawn_texts
from tests.views.toolkit.test_matplotlib import BY_HAND
from wclique import InputError, views

NAMES = ["heat_map", "time_split", "growth_rate", "best_method", "cactus", "performance_profile"]
NAMES += ["growth", "lines", "ranking"]


@cache
def calls():
    made = {name: gallery()[name] for name in NAMES}
    return made | {"heat_map": partial(views.heat_map, *made["cactus"].args)}


def saved(picture, kind, **settings):
    picture.savefig(stream := io.BytesIO(), format=kind, **settings)
    return stream.getvalue()


def texts(picture):
    return [text for text, *_ in drawn_texts(picture)]


@pytest.mark.parametrize("name", NAMES)
def test_a_figure_has_its_size_and_stays_legible(name):
    column = calls()[name](size=3.4, title=False)
    page = calls()[name](size=(7, 3), title="Mine")
    assert column.get_size_inches()[0] == 3.4 and page.get_size_inches().tolist() == [7, 3]
    assert not [text for text in column.texts if text.get_gid()] and "Mine" in texts(page)
    for picture in (column, page):
        assert_presentable(picture)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", NAMES)
def test_a_view_keeps_to_the_axes_that_it_is_given(name):
    figure = Figure((8, 3.5), layout="constrained")
    ours, other = figure.subplots(1, 2)
    assert calls()[name](ax=ours, title=False) is figure
    assert saved(figure, "png") and ours.has_data() and not other.has_data()
    assert not ours.get_title() and ours.get_xlabel() and ours.get_position().width > 0.2


def test_bad_places():
    draw = calls()["cactus"]
    for arguments, cause in [
        ({"size": 1}, "width in inches"),
        ({"size": (3, 2, 1)}, "size must be"),
        ({"size": (3.4, 1)}, "needs a height of"),
        ({"ax": Figure().subplots(2)}, "one matplotlib Axes"),
        ({"ax": Figure().subplots(), "size": 4}, "not both"),
        ({"title": 3}, "title must be"),
    ]:
        with pytest.raises(InputError, match=cause):
            draw(**arguments)


def test_a_pdf_has_its_size_and_truetype_fonts():
    pdf = saved(calls()["heat_map"](size=(3.5, 2.5), title=False), "pdf")
    assert re.search(rb"/MediaBox \[ 0 0 252 180 \]", pdf)
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf and matplotlib.rcParams["pdf.fonttype"] == 3


@pytest.mark.parametrize("kind", ["svg", "pdf"])
def test_a_users_style_stays_out_of_the_files(kind, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    draws = [gallery()["pruning"], gallery()["step"], calls()["heat_map"], partial(calls()["heat_map"], size=3.4)]
    with matplotlib.rc_context({"svg.hashsalt": "fixed"}):
        usual = [saved(draw(), kind) for draw in draws]
        with matplotlib.rc_context({name: BY_HAND[name] for name in BY_HAND if name.startswith("font.")}):
            assert [saved(draw(), kind) == file for draw, file in zip(draws, usual, strict=True)] == [True] * len(draws)


def test_any_picture_saves_without_its_title():
    picture = gallery()["pruning"]()
    whole = np.asarray(Image.open(io.BytesIO(saved(picture, "png"))))
    cut = np.asarray(Image.open(io.BytesIO(saved(picture, "png", title=False))))
    assert np.array_equal(cut[4:-4], whole[32:-50]) and (cut[:2] == 255).all() and (cut[-2:] == 255).all()
    assert picture.png() == gallery()["pruning"]().png()


def test_gray_keeps_the_order_of_costs_and_tells_series_apart():
    (axes,) = calls()["heat_map"](size=3.4).axes
    lightness = axes.child_axes[0].images[0].get_array()[::-1, 0, :3] @ [0.299, 0.587, 0.114] / 255
    assert (np.diff(lightness) < 0).all() and lightness[-1] > 0.4 and "seconds" in axes.get_xlabel()
    lines = views.lines({name: {1: 1, 2: 2} for name in "abcdefgh"}, x="x", y="y").axes[0].lines
    assert len({line.get_marker() for line in lines}) == 8
