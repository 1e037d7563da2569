"""How fast a sweep's costs grow with n."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wclique.errors import InputError
from wclique.experiments.summary import MEASURES, costs, densities, slope_of
from wclique.views.toolkit import legends, palette, setting_names
from wclique.views.toolkit.axes import arrows_at_top, whole_decades
from wclique.views.toolkit.chart import Drawn, Size
from wclique.views.toolkit.place import Place
from wclique.views.toolkit.ticks import RoundTicks

_MOST_LINES = 6
_ARROW_PITCH = 4  # points between the arrows of two lines at one n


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
    question = f"How fast the {MEASURES[measure]} grow: after how many more vertices do they double?"
    remark = setting_names.remark_on(table.columns)
    chart = Place(size, title, ax).chart(
        question, "", (85, 48, 600, 268), "n", MEASURES[measure], remark=remark, log=True, rules=True
    )
    axes = chart.axes
    axes.xaxis.set_major_locator(RoundTicks(8, integer=True))
    keys = []
    for number, (name, spent) in enumerate(series):
        color, marker, dashes = palette.series_look(number)
        aside = _ARROW_PITCH * (number - (len(series) - 1) / 2)
        rate = _draw_series(axes, spent, number, aside)
        keys.append(legends.key(f"{name}\n{rate}", marker, color, linestyle=dashes, markersize=6))
        chart.describe(f"{name}: {rate}.".replace("\n", " "))
    if any(np.isinf(spent).any() for _, spent in series):
        keys.append(legends.key("a run did not finish", palette.UP_ARROW, palette.GRAY))
    if len(sizes := table.index.get_level_values("n")):
        margin = 1 + (sizes.max() - sizes.min()) / 20
        axes.set_xlim(sizes.min() - margin, sizes.max() + margin)
    whole_decades(axes)
    return chart.finish(keys)


def _series(table: Any) -> list[tuple[str, Any]]:
    """A name and the costs, for each setting and density."""
    shares = densities(table)
    labels = setting_names.labels(table.columns, 22)
    series = []
    for density, part in table.groupby(shares):
        suffix = f", d = {density:g}" if len(set(shares)) > 1 else ""
        for name in table.columns:
            if part[name].notna().any():
                series.append((labels[name] + suffix, part[name].dropna()))
    if len(series) > _MOST_LINES:
        raise InputError(
            f"a line for each setting and density makes {len(series)}, and {_MOST_LINES} fit; pass fewer rows, "
            "such as runs[runs.density == 0.8]"
        )
    return series


def _draw_series(axes: Axes, spent: Any, number: int, aside: float) -> str:
    """Returns its rate in words."""
    color, marker, dashes = palette.series_look(number)
    ns = spent.index.get_level_values("n").to_numpy(int)
    values = spent.to_numpy()
    stopped = np.unique(ns[np.isinf(values)])
    fitted = ~np.isin(ns, stopped)
    axes.plot(ns[fitted], values[fitted], marker, color=color, ms=4.5, alpha=0.6)
    arrows_at_top(axes, stopped, color, aside)
    if len(set(ns[fitted])) < 2:
        return "too few sizes for a rate"
    slope, start = slope_of(ns[fitted], np.log2(values[fitted]))
    ends = np.array([ns[fitted].min(), ns[fitted].max()])
    axes.plot(ends, 2 ** (start + slope.value * ends), color=color, linestyle=dashes, marker="None")
    if slope.low > 0:
        return f"doubles every {1 / slope.value:.3g} ({1 / slope.high:.3g}–{1 / slope.low:.3g})"
    return "no clear growth"
