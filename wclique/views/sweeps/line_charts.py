"""Line charts: of the cost of many runs, or of any numbers."""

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
from wclique.views.toolkit import legends, palette, words
from wclique.views.toolkit.axes import logarithmic_x, whole_decades
from wclique.views.toolkit.chart import Chart, Drawn, Size
from wclique.views.toolkit.place import Place
from wclique.views.toolkit.remarks import own_bounds, resting_on
from wclique.views.toolkit.ticks import RoundTicks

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
    series: dict[str, dict[float, float]] = {method: {} for method in groups}
    estimated: dict[str, dict[float, _Cost]] = {method: {} for method in groups}
    stopped = []
    for method, points in groups.items():
        for x, costs in points.items():
            mean = _Cost(*np.exp(np.log(costs).mean(axis=0)).tolist())
            if mean.high == inf:
                stopped.append((x, mean.value, list(groups).index(method)))
            elif mean.high > mean.low:
                estimated[method][x] = mean
            else:
                series[method][x] = mean.value
    heading = f"{name.capitalize()} against {by}, on a log scale: a straight line is exponential growth"
    chart = _new_chart(
        Place(size, title, ax), series, by, name, heading, log=True, remark=resting_on(own_bounds(trials))
    )
    keys = _draw_estimates(chart, series, estimated)
    return chart.finish(_draw_lines(chart.axes, series, True, stopped) + keys)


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
    chart = _new_chart(Place(size, title, ax), series, x, y, "A line chart", log)
    keys = _draw_lines(chart.axes, series, log, [])
    if log_x:
        logarithmic_x(chart.axes)
        chart.axes.autoscale(axis="x")
    return chart.finish(keys)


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


def _draw_estimates(
    chart: Chart, measured: Mapping[str, Mapping[float, float]], estimated: Mapping[str, Mapping[float, _Cost]]
) -> list[legends.Key]:
    for number, (name, costs) in enumerate(estimated.items()):
        if not costs:
            continue
        color, marker, _ = palette.series_look(number)
        points = {x: cost.value for x, cost in costs.items()}
        before = [x for x in measured[name] if x < min(points)]
        joined = points | ({max(before): measured[name][max(before)]} if before else {})
        chart.axes.plot(sorted(joined), [joined[x] for x in sorted(joined)], color=color, linestyle=":", marker="None")
        for x, cost in costs.items():
            chart.axes.plot([x, x], [cost.low, cost.high], color=color, linestyle="-", marker="None", linewidth=1)
        look: dict[str, Any] = {"marker": marker, "color": color, "linestyle": "none", "mfc": "white"}
        chart.axes.plot(list(points), list(points.values()), clip_on=False, **look)
        chart.describe(f"{name} is estimated from {min(points):g} on, and reaches {points[max(points)]:.0e}.")
    if not any(estimated.values()):
        return []
    return [legends.key("estimated,\nwith its range", "o", palette.GRAY, linestyle=":", mfc="white", markersize=6)]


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


def _new_chart(
    place: Place, series: Mapping[str, Mapping[Any, float]], x: str, y: str, title: str, log: bool, remark: str = ""
) -> Chart:
    ends = [f"{name} ends at {words.short(points[max(points)])}" for name, points in series.items() if points]
    return place.chart(
        title, f"{y} against {x}: {'; '.join(ends)}.", (85, 48, 650, 268), x, y, remark=remark, log=log, rules=True
    )


def _draw_lines(
    axes: Axes, series: Mapping[str, Mapping[Any, float]], log: bool, stopped: list[Any]
) -> list[legends.Key]:
    whole = all(float(at).is_integer() for points in series.values() for at in points)
    axes.xaxis.set_major_locator(RoundTicks(9, integer=whole))
    keys = []
    for number, (name, points) in enumerate(series.items()):
        color, marker, dashes = palette.series_look(number)
        at = sorted(points)
        axes.plot(at, [points[each] for each in at], marker=marker, color=color, linestyle=dashes, clip_on=False)
        label = "\n".join(words.clipped(line, 24) for line in str(name).split("\n"))
        keys.append(legends.key(label, marker, color, linestyle=dashes, markersize=6))
    for at, value, number in stopped:
        axes.plot(at, value, marker=palette.UP_ARROW, ms=14, color=palette.SERIES[number % len(palette.SERIES)][0])
    if stopped:
        keys.append(legends.key("stopped: at least", palette.UP_ARROW, palette.GRAY))
    if log:
        whole_decades(axes)
    else:
        axes.set_ylim(bottom=min(0, *(value for points in series.values() for value in points.values()), 0))
        axes.yaxis.set_major_locator(RoundTicks(5))
    return keys
