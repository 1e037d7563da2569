"""Charts of numbers and of results: lines, bars, and the growth of a cost."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from math import inf
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from wclique._base.parameters import Option
from wclique.auto.estimate import Estimate
from wclique.errors import InputError
from wclique.search.registry import name_of
from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.sweeps.charts import Drawn, Place, finished, series_key, set_range
from wclique.views.toolkit import layout, looks, palette, words
from wclique.views.toolkit.axes import label_ticks, pixels_of, plain_ticks
from wclique.views.toolkit.layout import Key, Size, key
from wclique.views.toolkit.lettering import cut_to, width_of
from wclique.views.toolkit.traces import own_bounds, resting_on

Series = Mapping[str, Mapping[Any, float]]
_MEASURES = {"search_nodes": "nodes", "children": "children tried", "seconds": "seconds"}


class _Cost(NamedTuple):
    value: float
    low: float
    high: float  # infinite for a run that was stopped


def growth(
    results: Iterable[Result | Estimate],
    *,
    by: str = "n",
    measure: str = "search_nodes",
    size: Size = None,
    title: bool | str = True,
    ax: Axes | None = None,
) -> Drawn:
    """The cost of many runs on a log axis, with one line for each method and function of yours.

    Parameters
    ----------
    by : "n", "density", or an option of the methods such as "l"
    measure : "search_nodes", "children" or "seconds"

    Runs that share a point give their geometric mean. A point with a run that hit a limit is only marked.
    Estimates may stand among the results, and are drawn hollow, with their ranges.
    `size`, `title` and `ax` make a figure for a paper; see `wclique.views`.
    """
    name = _MEASURES[Option("measure", str, "", choices=tuple(_MEASURES)).check(measure)]
    groups: dict[str, dict[float, list[_Cost]]] = defaultdict(lambda: defaultdict(list))
    results = list(results)
    trials = [each.trial if isinstance(each, Estimate) else each for each in results]
    for each, trial in zip(results, trials, strict=True):
        groups[_name(trial)][_position(trial, by)].append(_cost(each, trial, measure))
    means = {
        method: {x: _Cost(*np.exp(np.log(costs).mean(axis=0)).tolist()) for x, costs in sorted(points.items())}
        for method, points in groups.items()
    }
    measured = {
        method: {x: cost.value for x, cost in costs.items() if cost.high == cost.low} for method, costs in means.items()
    }
    estimated = {
        method: {x: cost for x, cost in costs.items() if cost.low < cost.high < inf} for method, costs in means.items()
    }
    every = [cost for costs in means.values() for cost in costs.values()]
    keys = _keys(measured)
    keys += [key("estimated, with its range", "o", palette.GRAY, linestyle=":", mfc="white", markersize=4.5)] * any(
        estimated.values()
    )
    keys += [key("stopped: at least", palette.UP_ARROW, palette.GRAY)] * any(cost.high == inf for cost in every)
    guesses = [f"{method} is estimated from {min(costs):g} on." for method, costs in estimated.items() if costs]
    axes = Place(size, title, ax).axes(
        f"How the {name} grow with {by}",
        "The scale is logarithmic, so a straight line is exponential growth.",
        " ".join([_ends(measured, by, name), *guesses]),
        by,
        name,
        keys=keys,
        remark=resting_on(own_bounds(trials)),
    )
    set_range(axes, "x", (x for costs in means.values() for x in costs))
    set_range(axes, "y", (value for cost in every for value in cost), log=True)
    _draw_lines(axes, measured)
    for number, (method, costs) in enumerate(means.items()):
        color, marker, _ = palette.series_look(number)
        for x, cost in costs.items():
            if cost.high == inf:
                axes.plot(x, cost.value, marker=palette.UP_ARROW, ms=10, color=color)
        if guessed := estimated[method]:
            joined = [*[x for x in measured[method] if x < min(guessed)][-1:], *guessed]
            axes.plot(joined, [costs[x].value for x in joined], color=color, linestyle=":", marker="None")
        for x, cost in guessed.items():
            axes.plot([x, x], [cost.low, cost.high], color=color, linestyle="-", marker="None", linewidth=0.7)
            axes.plot(x, cost.value, marker=marker, color=color, mfc="white")
    return finished(axes)


def lines(
    series: Mapping[str, Mapping[Any, float]],
    *,
    x: str,
    y: str,
    title: str | bool = False,
    log: bool = False,
    log_x: bool = False,
    size: Size = None,
    ax: Axes | None = None,
) -> Drawn:
    """A line chart in the course's style, from {name: {x: y}}.

    `size`, `title` and `ax` make a figure for a paper; see `wclique.views`.
    """
    axes = Place(size, title, ax).axes("A line chart", "", _ends(series, x, y), x, y, keys=_keys(series))
    set_range(axes, "x", (at for points in series.values() for at in points), log=log_x)
    set_range(axes, "y", (value for points in series.values() for value in points.values()), log=log, from_zero=True)
    _draw_lines(axes, series)
    return finished(axes)


def ranking(
    values: Mapping[str, float],
    *,
    x: str,
    title: str | bool = False,
    highlight: str | None = None,
    size: Size = None,
    ax: Axes | None = None,
) -> Drawn:
    """Horizontal bars from {name: value}, the smallest on top.

    `size`, `title` and `ax` make a figure for a paper; see `wclique.views`.
    """
    names = sorted(values, key=lambda name: values[name])
    spelled = [f"{values[name]:,}" if isinstance(values[name], int) else words.ratio(values[name]) for name in names]
    details = "; ".join(map(" ".join, zip(names, spelled, strict=True)))
    labels = [cut_to(str(name), 0.45 * layout.width_for(size)) for name in names]
    tick_room = max(map(width_of, labels), default=0)
    body = 70 + 28 * len(names)
    axes = Place(size, title, ax).axes("A ranking", "", details, x, "", body=body, tick_room=tick_room)
    room = max(map(width_of, spelled), default=0) + 12  # for the number of the longest bar
    longest = max(values.values(), default=0) or 1
    axes.set(xlim=(0, longest / max(0.3, 1 - room / pixels_of(axes)[0])), ylim=(len(names) - 0.4, -0.6))
    plain_ticks(axes.xaxis, whole=longest > 5)
    label_ticks(axes.yaxis, range(len(names)), labels, crowded=True)
    colors = [palette.ORANGE if name == highlight else palette.BLUE for name in names]
    drawn = axes.barh(range(len(names)), [values[name] for name in names], 0.7, color=colors, linewidth=0)
    axes.bar_label(drawn, spelled, padding=3, size=looks.TEXT)
    return finished(axes)


def _keys(series: Series) -> list[Key]:
    return [series_key(str(name), number) for number, name in enumerate(series)]


def _ends(series: Series, x: str, y: str) -> str:
    ends = [f"{name} ends at {words.short(points[max(points)])}" for name, points in series.items() if points]
    return f"{y} against {x}: {'; '.join(ends)}."


def _draw_lines(axes: Axes, series: Series) -> None:
    for each, points in zip(_keys(series), series.values(), strict=True):
        axes.plot(sorted(points), [points[at] for at in sorted(points)], **each.look)


def _cost(run: Result | Estimate, trial: Result, measure: str) -> _Cost:
    spent = float(getattr(trial, measure) or 1)
    if trial.stopped == "finished":
        return _Cost(spent, spent, spent)
    if isinstance(run, Estimate) and run.seconds and run.search_nodes:
        if measure == "seconds":
            return _Cost(run.seconds, *run.seconds_range)
        if measure == "search_nodes":
            return _Cost(float(run.search_nodes), *(max(1.0, float(each)) for each in run.nodes_range))
    return _Cost(spent, spent, inf)


def _name(result: Result) -> str:
    """The method, and under it each function of the user's."""
    own = [f"{key}={name_of(value)}" for key, value in result.plan.options.items() if callable(value)]
    return "\n".join([result.method, *own])


def _position(result: Result, by: str) -> float:
    graph = result.plan.graph
    if by == "n":
        return graph.n
    if by == "density":
        density = 1 - graph.density if presenter_of(result).on_complement else graph.density
        return round(density * 20) / 20  # seeds differ a little in density
    if result.plan.options.get(by) is None:
        raise InputError(f'by must be "n", "density" or an option of {result.method}, not {by!r}')
    return float(result.plan.options[by])
