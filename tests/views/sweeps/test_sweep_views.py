import numpy as np
import pandas as pd
import pytest

from tests.views.looking import assert_presentable
from wclique import InputError, experiments, views

VIEWS = (
    views.heat_map,
    views.time_split,
    views.growth_rate,
    views.best_method,
    views.cactus,
    views.performance_profile,
)


@pytest.fixture
def runs():
    """Real rows, with costs that make the right picture known: l = 8 is best, and doubles every ten vertices."""
    graphs = experiments.generated("random", n=[10, 20, 30], density=0.5, seeds=3)
    runs = experiments.sweep(graphs, l=[4, 8], alpha=[0.8, 1], workers=0)
    seconds = 2 ** (runs.n / 10) * (12 - runs.l) * runs.alpha * 1.01**runs.graph_seed
    return runs.assign(seconds=seconds.astype(float), search_seconds=seconds.astype(float), table_seconds=1e-4)


@pytest.mark.parametrize("view", VIEWS)
def test_whole_partial_stopped_and_empty_sweeps(view, runs):
    some_stopped = runs.assign(status=np.where((runs.n == 30) & (runs.l == 4), "time limit", "finished"))
    markup = runs.assign(setting=runs.setting.str.replace("otclique", r"$\x$<b>"))
    for rows in (runs, runs[:1], runs[:6], runs[:0], some_stopped, runs.assign(status="failed"), markup):
        assert_presentable(view(rows))
    with pytest.raises(InputError, match="DataFrame of a sweep"):
        view([1])


def test_the_pictures_say_what_the_data_says(runs):
    assert views.heat_map(runs).alt.startswith("l = 8 with α = 0.8 takes the fewest seconds, over 9 graphs")
    assert "least at l = 8" in views.time_split(runs).alt
    assert views.growth_rate(runs, measure="seconds").alt.count("doubles every 10 (") == 4
    assert "l=8 α=0.8 is best in every cell" in views.best_method(runs).alt


def test_a_setting_cannot_win_by_giving_up(runs):
    runs.loc[(runs.l == 8) & (runs.alpha == 0.8) & (runs.graph_seed == 0), ["status", "seconds"]] = "time limit", 1e-3
    picture = views.heat_map(runs)
    assert picture.alt.startswith("l = 8 with α = 1 ") and "3/9\nstopped" in [
        each.get_text() for each in picture.axes[0].texts
    ]
    assert "least at l = 4" in views.time_split(runs).alt
    assert "l=8 α=1.0 is best in every cell" in views.best_method(runs).alt
    assert "l=8 alpha=0.8 finishes 6 of 9" in views.cactus(runs).alt
    assert "α=0.8: too few sizes" in views.growth_rate(runs, measure="seconds").alt


@pytest.mark.parametrize("size", [None, 3.4, 7])
def test_a_panel_for_each_group_keeps_its_own_best_and_its_numbers(runs, size):
    runs.loc[(runs.n == 20) & (runs.alpha == 1), "seconds"] /= 10
    picture = views.heat_map(runs, by="n", size=size)
    assert_presentable(picture)
    assert "not the same for every n" in picture.alt and "20: l = 8 with α = 1 " in picture.alt
    assert [len(axes.texts) for axes in picture.axes] == [4] * 3
    assert sum(len(axes.child_axes) for axes in picture.axes) == 1
    with pytest.raises(InputError, match="by must name a column"):
        views.heat_map(runs, by="colour")


def test_settings_are_not_mixed_in_a_cell():
    graphs = experiments.generated("random", n=9, density=0.5, seeds=1)
    runs = experiments.sweep(graphs, l=4, ordering=["input", "otclique"], workers=0)
    for view in (views.heat_map, views.time_split):
        with pytest.raises(InputError, match="several settings"):
            view(runs)


def test_a_heuristic_cannot_win_with_a_worse_answer():
    graphs = experiments.generated("random", n=40, density=0.5, seeds=3)
    runs = experiments.sweep(graphs, problem="cover", method="otclique,pitt", workers=0)
    runs = runs.assign(seconds=np.where(runs.method == "pitt", 1e-3, 1.0))
    assert "otclique is best in every cell" in views.best_method(runs).alt


def test_an_l_that_the_method_chose_is_one_column():
    graphs = experiments.generated("random", n=[20, 90], density=0.8, seeds=1)
    runs = experiments.sweep(graphs, alpha=[0.6, 1], workers=0)
    assert runs.l.nunique() == 2 and views.heat_map(runs).alt.startswith("l = automatic with")
    assert "does not set l" in views.time_split(runs).alt


def test_joined_sweeps_and_hopeless_graphs(runs):
    stopped = runs.assign(status="time limit", time_limit=1.0)
    assert views.heat_map(pd.concat([stopped, runs])).alt == views.heat_map(runs).alt
    assert "over 6 of 9 graphs" in views.heat_map(pd.concat([stopped[stopped.n == 30], runs[runs.n < 30]])).alt
    with pytest.raises(InputError, match="mix the problems"):
        views.cactus(pd.concat([runs, runs.assign(problem="cover")]))
