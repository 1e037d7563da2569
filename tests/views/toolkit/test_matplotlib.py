"""Our pictures beside a user's own matplotlib: their style, their formulas and their calls on our axes."""

import io
import pickle
import threading
from functools import cache
from types import SimpleNamespace
from unittest.mock import Mock

import matplotlib
import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter
from IPython.core.pylabtools import select_figure_formats
from matplotlib import pyplot as plt
from matplotlib.mathtext import MathTextParser
from PIL import Image

import wclique
from tests.views.gallery import MATH, gallery
from tests.views.looking import assert_presentable, drawn_texts
from tests.widgets.support import downloaded, move
from wclique import examples, views, widgets
from wclique.views.toolkit import lettering

pytestmark = [
    pytest.mark.filterwarnings("error::matplotlib.MatplotlibDeprecationWarning"),
    pytest.mark.xdist_group("gallery"),  # one worker draws the usual pictures
]
PATIENCE = 120  # seconds, after which a test that hangs fails

BY_HAND = {
    "font.size": 22,
    "font.family": "serif",
    "font.weight": "bold",
    "font.style": "italic",
    "text.usetex": True,
    "text.parse_math": False,
    "text.antialiased": False,
    "text.hinting": "no_hinting",
    "figure.autolayout": True,
    "figure.frameon": False,
    "figure.dpi": 50,
    "axes.grid": True,
    "axes.grid.which": "both",
    "axes.spines.left": False,
    "axes.titlelocation": "left",
    "axes.titlecolor": "red",
    "axes.xmargin": 0.3,
    "axes.formatter.use_mathtext": True,
    "xaxis.labellocation": "right",
    "xtick.minor.visible": True,
    "xtick.alignment": "left",
    "ytick.labelright": True,
    "lines.marker": "x",
    "lines.linestyle": ":",
    "lines.markerfacecolor": "red",
    "lines.markeredgecolor": "red",
    "lines.antialiased": False,
    "markers.fillstyle": "left",
    "patch.force_edgecolor": True,
    "patch.antialiased": False,
    "scatter.edgecolors": "red",
    "hatch.color": "red",
    "image.origin": "lower",
    "legend.labelcolor": "red",
    "legend.markerscale": 3,
    "path.simplify_threshold": 1,
    "savefig.bbox": "tight",
    "savefig.dpi": 30,
    "savefig.facecolor": "red",
    "savefig.transparent": True,
}
STYLES = {
    "dark, ggplot and seaborn": lambda: plt.style.context(
        ["ggplot", "seaborn-v0_8", "seaborn-v0_8-poster", "dark_background"]
    ),
    "classic": lambda: plt.style.context("classic"),
    "xkcd": plt.xkcd,
    "by hand": lambda: matplotlib.rc_context(BY_HAND),
}


@cache
def usual_pngs():
    return {name: draw().png() for name, draw in gallery().items()}


def saved(picture, kind="png"):
    stream = io.BytesIO()
    picture.savefig(stream, format=kind)
    return stream.getvalue()


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"))


def a_chart():
    return views.lines({"a": {1: 1, 9: 200}}, x="x", y="y", title="A chart")


def test_the_gallery_has_every_view():
    assert {name.split(",")[0] for name in gallery()} == set(views.__all__) - {"Picture", "page", "animation"}


@pytest.mark.parametrize("name", STYLES)
def test_a_users_style_and_ours_leave_each_other_alone(name):
    usual = usual_pngs()
    for remembered in (lettering.measured, lettering._lettering, lettering._files, lettering.width_of):
        remembered.cache_clear()
    with STYLES[name]():
        theirs = dict(matplotlib.rcParams.copy())
        changed = [view for view, draw in gallery().items() if draw().png() != usual[view]]
        assert not changed
        assert np.array_equal(pixels(saved(gallery()["pruning"]())), pixels(usual["pruning"]))
        assert dict(matplotlib.rcParams.copy()) == theirs


def test_pyplot_does_not_change_how_a_notebook_shows_a_picture(monkeypatch):
    shell = SimpleNamespace(display_formatter=DisplayFormatter(), events=Mock())
    monkeypatch.setattr("IPython.get_ipython", lambda: shell)
    picture = a_chart()
    select_figure_formats(shell, {"retina"})  # as the inline backend does
    data, metadata = shell.display_formatter.format(picture)
    assert data["image/png"] == picture.png() and metadata["image/png"]["alt"] == picture.alt


def test_every_view_is_presentable_and_reads_no_formula(monkeypatch):
    monkeypatch.setattr(MathTextParser, "parse", lambda _, text, *__, **___: pytest.fail(f"parsed {text}"))
    for draw in gallery().values():
        picture = draw()
        assert_presentable(picture)
        assert saved(picture, "svg") and saved(picture, "pdf")
    picture = a_chart()
    (axes,) = picture.axes
    axes.set(yscale="log", xlabel=MATH, title=MATH, ylim=(1, 1000))
    axes.set_xticks(range(1, 10), [f"${k}$" for k in range(1, 10)])
    axes.plot([2, 3], [2, 3], label=MATH)
    axes.legend(title=MATH)
    axes.annotate(MATH, (4, 4))
    picture.suptitle(MATH)
    texts = [text for text, *_ in drawn_texts(picture)]
    assert texts.count(MATH) == 6 and {"$9$", "100"} <= set(texts)


def test_panels_draw_while_a_users_plot_is_inside_the_formula_parser(monkeypatch):
    parse = MathTextParser.parse
    intruders = []
    panels = []

    def draw(number=0):
        return list(gallery().values())[number]()

    def parse_beside_panels(*arguments, **settings):
        if threading.current_thread() is not threading.main_thread():
            intruders.append(arguments[1])
        elif not panels:
            panels.append(widgets.interact(draw, number=(0, len(gallery()) - 1)).wait(PATIENCE))
            for name in ("growth", "time_split", "growth_rate", "lines"):
                move(panels[0], number=list(gallery()).index(name))
                assert panels[0]._screen.value == usual_pngs()[name] and downloaded(panels[0], "svg")
            panels.append(wclique.explore(examples.by_hand(), l=3).wait(PATIENCE))
        return parse(*arguments, **settings)

    usual_pngs()
    monkeypatch.setattr(MathTextParser, "parse", parse_beside_panels)
    figure, axes = plt.subplots()
    axes.semilogy([1, 1000], marker=r"$\alpha$")
    figure.canvas.draw()
    plt.close(figure)
    assert not intruders and [panel.error for panel in panels] == ["", ""]


@pytest.mark.parametrize("pause_in", ["text", "measuring"])
def test_a_user_plots_and_draws_while_a_panel_is_halfway_through_a_picture(pause_in, monkeypatch):
    halfway = threading.Event()
    go_on = threading.Event()
    usual = usual_pngs()
    owner, name = {"text": (views.Picture, "text"), "measuring": (lettering, "cut_to")}[pause_in]
    original = getattr(owner, name)

    def pausing(*arguments, **settings):
        if threading.current_thread() is not threading.main_thread():
            halfway.set()
            assert go_on.wait(PATIENCE)
        return original(*arguments, **settings)

    monkeypatch.setattr(owner, name, pausing)
    panel = widgets.interact(lambda: gallery()["pruning"]())
    assert halfway.wait(PATIENCE)
    with plt.style.context("dark_background"):
        figure, axes = plt.subplots()
        axes.loglog([1, 10], [1, 1000], label=r"$\sqrt{x}$")
        axes.legend()
        figure.canvas.draw()
        plt.close(figure)
        assert gallery()["growth"]().png() == usual["growth"]
        go_on.set()
        assert not panel.wait().error and panel._screen.value == usual["pruning"]


def test_pictures_share_no_renderer():
    first, second = a_chart(), a_chart()
    assert first.png() == second.png() and first.canvas.get_renderer() is not second.canvas.get_renderer()


def test_our_axes_obey_ordinary_calls():
    picture = gallery()["pruning"]()
    axes = picture.axes[-1]
    assert (axes.get_xlabel(), axes.get_ylabel(), axes.get_title()) == ("i", "prunes by c[i]", "")
    assert "40" in [label.get_text() for label in axes.get_xticklabels()]
    axes.set_xlabel("my label")
    axes.set_xticks([7, 77], ["seven", "more"])
    texts = {text for text, *_ in drawn_texts(picture)}
    assert {"my label", "seven", "more"} <= texts and "i" not in texts
    assert_presentable(picture)
    assert not (pixels(picture.png()) == (0, 255, 0)).all(axis=2).any()
    axes.grid(True, color="#00FF00", linewidth=3)
    assert (pixels(picture.png()) == (0, 255, 0)).all(axis=2).any()


def test_a_picture_can_be_resized_saved_tightly_and_pickled():
    picture = views.step(wclique.solve(examples.by_hand(), l=3, trace=True), 9)
    assert pickle.loads(pickle.dumps(picture)).png() == picture.png()
    picture = a_chart()
    assert pickle.loads(pickle.dumps(picture)).png() == picture.png()
    picture.set_size_inches(6, 4)
    assert pixels(picture.png()).shape == (576, 864, 3)
    picture.savefig(stream := io.BytesIO(), bbox_inches="tight", transparent=True, dpi=50)
    image = Image.open(stream)
    assert image.size != (300, 200) and image.getpixel((0, 0))[3] == 0
