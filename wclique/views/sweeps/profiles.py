"""A sweep as curves over its graphs: the shares that finish, the growth with n, and table time against search time."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wclique._base.arrays import Array
from wclique.algorithms.otclique import USUAL_ALPHA
from wclique.errors import InputError
from wclique.experiments.summary import (
    CHOSEN,
    MEASURES,
    checked,
    comparable,
    costs,
    densities,
    informative,
    over_l_and_alpha,
    slope_of,
    typical,
)
from wclique.views.sweeps.charts import (
    UNFINISHED_KEY,
    Drawn,
    Place,
    arrows_at_top,
    finished,
    remark_on,
    series_key,
    set_range,
    setting_labels,
)
from wclique.views.toolkit import palette, words
from wclique.views.toolkit.axes import label_ticks
from wclique.views.toolkit.layout import Size, key

_MOST_CURVES = 8
_RESAMPLES = 200
_MOST_FITS = 6
_PARTS = {  # for each measure: its name, color, marker and line style
    "table_seconds": ("tables", palette.ORANGE, "s", ":"),
    "search_seconds": ("search", palette.BLUE, "^", "--"),
    "seconds": ("total", palette.INK, "o", "-"),
}


def cactus(
    runs: Any, *, measure: str = "seconds", size: Size = None, title: bool | str = True, ax: Axes | None = None
) -> Drawn:
    """For each setting, how many graphs it finishes within a cost. A run that did not finish never counts.

    The bands hold 90% of the curves that resampling the graphs gives. It shows the best eight settings.
    `size`, `title` and `ax` make a figure for a paper; see `wclique.views`.
    """
    table = costs(runs, measure)
    name = MEASURES[measure]
    return _shares(
        Place(size, title, ax),
        table,
        f"Graphs finished within a number of {name}",
        f"{name} for a graph",
        from_one=False,
    )


def performance_profile(
    runs: Any, *, measure: str = "seconds", size: Size = None, title: bool | str = True, ax: Axes | None = None
) -> Drawn:
    """For each setting, on how many graphs it is within a factor of that graph's best (Dolan and Moré, 2002).

    The bands hold 90% of the curves that resampling the graphs gives. It shows the best eight settings.
    `size`, `title` and `ax` make a figure for a paper; see `wclique.views`.
    """
    table = costs(runs, measure)
    heading = "Graphs finished within a factor of the best"
    x = f"{MEASURES[measure]} over those of the graph's best"
    return _shares(Place(size, title, ax), table, heading, x, from_one=True)


def _shares(place: Place, table: Any, title: str, x: str, from_one: bool) -> Drawn:
    """With `from_one`, each cost counts as a multiple of the least on its graph."""
    offered = len(table)
    table = comparable(table)
    if from_one:
        table = table.div(table.min(axis=1), axis=0)
    table = table.fillna(np.inf)
    if not np.isfinite(table.to_numpy(float)).any():
        return place.message(title, "No run of this sweep finished.")
    names = _best_settings(table)
    done = "; ".join(f"{name} finishes {np.isfinite(table[name]).sum()} of {len(table)}" for name in names)
    notes = [remark_on(names)]
    if hidden := len(table.columns) - len(names):
        notes.append(f"{words.counted(hidden, 'worse setting')} not shown.")
    if len(table) < offered:
        notes.append(f"{words.counted(offered - len(table), 'graph')} left out, for lack of some settings.")
    keys = [series_key(label, number) for number, label in enumerate(setting_labels(names).values())]
    sentence = "Higher and further left is better. A band shows the spread over the graphs."
    axes = place.axes(title, sentence, done, x, f"graphs, of {len(table)}", keys=keys, remark=" ".join(notes).strip())
    set_range(axes, "x", table[names].to_numpy(float).ravel(), log=True)
    set_range(axes, "y", [0, len(table)], from_zero=True)
    if from_one:
        axes.set_xlim(left=1)
        axes.xaxis.set_major_formatter(_times)
    draws = np.random.default_rng(0).multinomial(len(table), np.full(len(table), 1 / len(table)), _RESAMPLES)
    for name, each in zip(names, keys, strict=True):
        at, counts, band = _staircase(table[name].to_numpy(), draws, *axes.get_xlim())
        opacity = min(0.15, 0.45 / len(names))
        axes.fill_between(at, band[0], band[1], step="post", color=each.look["color"], alpha=opacity, linewidth=0)
        axes.step(at, counts, where="post", markevery=0.12, **each.look)
    return finished(axes)


def _times(value: float, position: float) -> str:
    return f"×{words.short(value, 1e3)}"


def _best_settings(table: Any) -> list[str]:
    """By geometric mean, where a run that did not finish costs twice the dearest that did."""
    every = table.to_numpy(float)
    means = np.log(table.clip(upper=2 * every[np.isfinite(every)].max())).mean()
    return [name for name in table.columns if name in means.nsmallest(_MOST_CURVES).index]


def _staircase(values: Array, draws: Array, low: float, high: float) -> tuple[Array, Array, Array]:
    order = values.argsort()[: np.isfinite(values).sum()]
    steps = [0, *range(1, len(order) + 1), len(order)]
    resampled = np.pad(draws[:, order].cumsum(axis=1), ((0, 0), (1, 0)))[:, steps]
    return np.array([low, *values[order], high]), np.array(steps), np.percentile(resampled, (5, 95), axis=0)


def growth_rate(
    runs: Any, *, measure: str = "search_nodes", size: Size = None, title: bool | str = True, ax: Axes | None = None
) -> Drawn:
    """Each graph's cost against n, and for each setting and density a fitted exponential with its 95% interval.

    The fit leaves out every n at which a run did not finish. In seconds, the fixed cost of a call flattens
    it on graphs that take under a few milliseconds.
    `size`, `title` and `ax` make a figure for a paper; see `wclique.views`.
    """
    table = costs(runs, measure)
    series = _series(table)
    fits = [_fit(spent) for _, spent in series]
    keys = [
        series_key(f"{name}\n{rate}", number)
        for number, ((name, _), (rate, _)) in enumerate(zip(series, fits, strict=True))
    ]
    axes = Place(size, title, ax).axes(
        f"After how many more vertices do the {MEASURES[measure]} double?",
        "A point is a graph, and a line is an exponential fitted to them. In brackets: the 95% interval.",
        " ".join(f"{name}: {rate}.".replace("\n", " ") for (name, _), (rate, _) in zip(series, fits, strict=True)),
        "n",
        MEASURES[measure],
        keys=keys + [UNFINISHED_KEY] * any(np.isinf(spent).any() for _, spent in series),
        remark=remark_on(table.columns),
    )
    set_range(axes, "x", table.index.get_level_values("n"))
    set_range(axes, "y", table.to_numpy(float).ravel(), log=True)
    for (_, spent), (_, line), each in zip(series, fits, keys, strict=True):
        ns = spent.index.get_level_values("n").to_numpy(int)
        stopped = np.isin(ns, ns[np.isinf(spent)])
        color = each.look["color"]
        axes.plot(ns[~stopped], spent[~stopped].to_numpy(), each.look["marker"], color=color, ms=3, alpha=0.6)
        axes.plot(list(line), list(line.values()), color=color, linestyle=each.look["linestyle"], marker="None")
        arrows_at_top(axes, np.unique(ns[stopped]), color)
    return finished(axes)


def _series(table: Any) -> list[tuple[str, Any]]:
    """A name and the costs, for each setting and density."""
    shares = densities(table)
    labels = setting_labels(table.columns, 22)
    series = []
    for density, part in table.groupby(shares):
        suffix = f", d = {density:g}" if len(set(shares)) > 1 else ""
        for name in table.columns:
            if part[name].notna().any():
                series.append((labels[name] + suffix, part[name].dropna()))
    if len(series) > _MOST_FITS:
        raise InputError(
            f"a line for each setting and density makes {len(series)}, and {_MOST_FITS} fit; pass fewer rows, "
            "such as runs[runs.density == 0.8]"
        )
    return series


def _fit(spent: Any) -> tuple[str, dict[int, float]]:
    """The rate in words, and the two ends of the line."""
    ns = spent.index.get_level_values("n").to_numpy(int)
    fitted = ~np.isin(ns, ns[np.isinf(spent)])
    if len(set(ns[fitted])) < 2:
        return "too few sizes for a rate", {}
    slope, start = slope_of(ns[fitted], np.log2(spent.to_numpy()[fitted]))
    line = {n: 2 ** (start + slope.value * n) for n in (ns[fitted].min(), ns[fitted].max())}
    if slope.low <= 0:
        return "no clear growth", line
    rate, low, high = (words.ratio(1 / each) for each in (slope.value, slope.high, slope.low))
    return f"doubles every {rate} ({low}–{high})", line


def time_split(
    runs: Any, *, alpha: float | None = None, size: Size = None, title: bool | str = True, ax: Axes | None = None
) -> Drawn:
    """Table time, search time and their sum against l, with the range over the graphs.

    Of several α it shows `alpha`, or the one nearest to 0.8.
    `size`, `title` and `ax` make a figure for a paper; see `wclique.views`.
    """
    place = Place(size, title, ax)
    runs = over_l_and_alpha(checked(runs, "seconds").dropna(subset=["l"]))
    runs = runs[runs.l != CHOSEN]
    if runs.empty:
        return place.message("No times against l", "This sweep does not set l.")
    alpha = _alpha_to_show(runs, alpha)
    if alpha is not None:
        runs = runs[runs.alpha == alpha]
    tables = {measure: informative(costs(runs, measure, ["l"])).sort_index(axis=1) for measure in _PARTS}
    total = typical(tables["seconds"]).dropna()
    done = total[np.isfinite(total)]
    stopped = total.index[~np.isfinite(total)]
    at = "" if alpha in (None, CHOSEN) else f" at α = {alpha:g}"
    outcome = f"their sum is least at l = {done.idxmin()}" if len(done) else "no l finished every graph"
    used = words.graphs_used(len(tables["seconds"]), runs.instance.nunique())
    keys = [
        key(name, marker, color, linestyle=dashes, markersize=4.5) for name, color, marker, dashes in _PARTS.values()
    ]
    axes = place.axes(
        f"Table time against search time{at}: {outcome}",
        f"A larger block takes longer to fill, and prunes more. A band is the range over {used}.",
        "; ".join(f"l = {l}: {words.duration(each)}" for l, each in done.items()),
        "block size l",
        "seconds",
        keys=keys + [UNFINISHED_KEY] * bool(len(stopped)),
        remark=remark_on(runs.setting.unique()),
    )
    shown = [table[done.index] for table in tables.values()]
    set_range(axes, "x", total.index)
    set_range(axes, "y", np.concatenate([table.to_numpy(float).ravel() for table in shown]), log=True)
    if len(set(np.diff(total.index))) <= 1:
        label_ticks(axes.xaxis, total.index, list(map(str, total.index)))
    ls = done.index.to_numpy(int)
    for table, each in zip(shown, keys, strict=True):
        if each.label != "total":
            axes.fill_between(ls, table.min(), table.max(), color=each.look["color"], alpha=0.2, linewidth=0)
        axes.plot(ls, typical(table).to_numpy(), **each.look)
    arrows_at_top(axes, stopped, palette.GRAY)
    return finished(axes)


def _alpha_to_show(runs: Any, wanted: float | None) -> float | None:
    alphas = sorted(set(runs.alpha.dropna()))
    if wanted is None:
        return min(alphas, key=lambda each: abs(each - USUAL_ALPHA), default=None)
    if wanted not in alphas:
        raise InputError(f"this sweep has no run with α = {wanted}; it has {alphas}")
    return wanted
