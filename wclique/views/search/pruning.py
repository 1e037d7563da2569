"""Pruning by c[i]: how often each entry pruned, the staircase of the entries, and what each cost and saved."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from wclique._base.arrays import Array
from wclique._base.parameters import REPLAY_SECONDS
from wclique.search.replay import measure_savings, nodes_of_step
from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.toolkit import layout, palette, words
from wclique.views.toolkit.axes import bars, chart, label_ticks, pixel
from wclique.views.toolkit.layout import Size, key, new_picture
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Box, Region, around
from wclique.views.toolkit.traces import remark, tree_of

_NESTED = "#E3EEF6"
_MOST_NESTED = 24
_MOST_POINTABLE = 1000


@dataclass
class _Entries:
    """A place for each step that computes c[]."""

    i: Array
    c: Array
    spent: Array
    consulted: Array
    pruned: Array
    saved: Array  # NaN where it was not measured


def pruning(
    result: Result, *, step: int | None = None, seconds: float = 5, picture: str | None = None, size: Size = None
) -> Picture:
    """What each entry of c[ ] does for the search. `picture` is "pruned", "staircase" or "cost".

    `step` marks one i. For "cost", the savings are measured by searching again without each entry, for at most
    `seconds`.
    """
    picture = layout.chosen(picture, "pruned", "staircase", "cost")
    seconds = REPLAY_SECONDS.check(seconds)
    trace = tree_of(result)
    presenter = presenter_of(result)
    if result.plan.graph.n == 0:
        return layout.message("No c[i]", "The graph has no vertex of positive weight.", size)
    if presenter.lacks("pruning"):
        return presenter.stand_in("pruning", 0, size)
    if len(result.c) == 1:
        why = "With this α the search computes none. Raise α." if presenter.cutoff == 0 else "None is computed yet."
        return layout.message("No entry of c[ ]", why, size)
    measures = picture == "cost" and presenter.has_fixed_order and result.stopped == "finished"
    entries = _entries(result, measure_savings(trace, seconds) if measures else {})
    if picture == "cost":
        return _cost(result, entries, size)
    drawn = _pruned(result, entries, size) if picture == "pruned" else _staircase(result, entries, size)
    _mark(drawn, result, entries, step)
    return drawn


def _entries(result: Result, savings: dict[int, int]) -> _Entries:
    trace = tree_of(result)
    ends = trace.step_ends[trace.step_ends < len(result.c)]

    def per_entry(counter: str) -> Array:
        """A step may add a whole class of vertices, which then share its entry."""
        return np.diff(trace.per_vertex(counter).cumsum()[ends], prepend=0)

    saved = np.array([savings.get(i, np.nan) for i in ends.tolist()], float)
    spent = trace.per_step("nodes")[ends]
    return _Entries(ends, np.array(result.c)[ends], spent, per_entry("c_consulted"), per_entry("c_pruned"), saved)


def _pruned(result: Result, entries: _Entries, size: Size) -> Picture:
    total = int(entries.pruned.sum())
    most = entries.pruned.argmax()
    i = entries.i[most]
    title = f"c[ ] prunes {words.counted(total, 'time')}{words.so_far(result)}, most often by c[{i}]"
    times = words.counted(entries.pruned[most], "time")
    sentence = (
        f"Candidates that all lie in v₁..{words.named('v', i)} can add at most c[{i}] = {words.brief(result.c[i])}. "
        f"That was too little to beat the best clique {times}."
    )
    if not total:
        title = f"c[ ] never prunes by itself{words.so_far(result)}"
        sentence = presenter_of(result).why_c_never_prunes
    picture = new_picture(title, sentence, size, remark=remark(result))
    axes = chart(picture, picture.boxes[0], "i", "prunes by c[i]")
    axes.set(xlim=(0.5, result.plan.graph.n + 0.5), ylim=(0, 1.15 * max(1, entries.pruned.max())))
    bars(axes, entries.i, entries.pruned, 0.8, color=palette.PURPLE)
    if total:
        x, y = pixel(axes, i, entries.pruned[most])
        picture.sheet.text(x, y + 12, f"c[{i}]", ha="right" if 2 * i > result.plan.graph.n else "center")
    return picture


def _staircase(result: Result, entries: _Entries, size: Size) -> Picture:
    last = len(result.c) - 1
    title = f"c[i] rises with i, to {words.brief(result.c[-1])} at i = {last}"
    sentence = (
        "c[i] is the weight of the heaviest clique in Vᵢ = {v₁, …, vᵢ}. "
        "Each Vᵢ contains the one before, so c[i] never falls."
    )
    picture = new_picture(title, sentence, size, remark=remark(result))
    draw_staircase(picture, picture.boxes[0], result, entries.i)
    return picture


def draw_staircase(picture: Picture, box: Box, result: Result, ends: Array) -> Axes:
    """A box over v₁..vᵢ for each i of `ends`, as high as c[i]."""
    axes = chart(picture, box, "i", "c[i]")
    axes.set(xlim=(0.5, result.plan.graph.n + 0.5), ylim=(0, 1.15 * result.c[-1] or 1))
    heights = np.array(result.c)[ends]
    is_corner = np.diff(heights, append=np.inf) > 0
    if len(ends) <= _MOST_NESTED:
        look = {"color": _NESTED, "edgecolors": palette.BLUE, "linewidths": 0.5}
        bars(axes, (ends[::-1] + 1) / 2, heights[::-1], ends[::-1], **look)
    else:  # so many rims would run together
        widths = np.diff(ends[is_corner], prepend=0)
        bars(axes, ends[is_corner] + (1 - widths) / 2, heights[is_corner], widths, color=palette.SKY)
    for i, c in zip(ends[is_corner][::-1][:_MOST_POINTABLE], heights[is_corner][::-1].tolist(), strict=False):
        x, y = pixel(axes, i + 0.5, c)
        picture.sheet.text(x - 3, y + 11, words.brief(c), ha="right")
    return axes


def _cost(result: Result, entries: _Entries, size: Size) -> Picture:
    measured = ~np.isnan(entries.saved)
    saved = np.nan_to_num(entries.saved)
    repaid = saved > entries.spent
    best = (saved - entries.spent).argmax()
    of_all = f"{measured.sum():,} entries" if measured.all() else f"{measured.sum():,} entries measured"
    title = f"{repaid.sum():,} of {of_all} save more nodes than they cost"
    sentence = (
        f"Computing c[{entries.i[best]}] takes {words.counted(entries.spent[best], 'node')}, "
        f"and without it the search takes {saved[best]:,.0f} more."
    )
    if not repaid.any():
        spent = words.counted(int(entries.spent.sum()), "node")
        title = f"Computing c[ ] takes {spent} of {result.search_nodes:,}{words.so_far(result)}"
        sentence = "What the entries save is measured for a finished search in a fixed order."
        if measured.all():
            advice = "Try 100 vertices." if result.plan.graph.n < 100 else "Try a smaller l."
            sentence = f"On this graph, computing an entry takes at least as many nodes as it saves. {advice}"
    keys = [key("an entry", "o", palette.SKY), key("one that saves more than it costs", "^", palette.GREEN)]
    keys.append(key("break-even", "", palette.GRAY, linestyle="--"))
    unknown = f"Not measured, and not shown: {(~measured).sum():,}." * (not measured.all())
    picture = new_picture(title, f"{sentence} {unknown}", size, keys=keys, remark=remark(result))
    axes = chart(picture, picture.boxes[0], "nodes spent on computing c[i]", "nodes saved by c[i]")
    # Both axes are logarithmic, but from one more than the count, so that they have a place for 0.
    ticks = [0, *(10**power for power in range(1, len(str(int(max(entries.spent.max(), saved.max())))) + 1))]
    top = np.log1p(ticks[-1])
    axes.set(xlim=(-0.03 * top, top), ylim=(-0.05 * top, top))
    for axis in (axes.xaxis, axes.yaxis):
        label_ticks(axis, np.log1p(ticks), [words.short(tick, 1e3) for tick in ticks])
    axes.plot((0, top), (0, top), color=palette.GRAY, linestyle="--", lw=0.8)
    points = np.log1p((entries.spent, saved))
    axes.plot(*points[:, measured & ~repaid], "o", color=palette.SKY, ms=5)
    axes.plot(*points[:, repaid], "^", color=palette.GREEN, ms=6.5)
    places = [pixel(axes, x, y) for x, y in points.T.tolist()]
    if repaid.any():
        picture.sheet.text(places[best][0] - 10, places[best][1] + 10, f"c[{entries.i[best]}]", ha="right")
    for place in np.flatnonzero(measured)[:_MOST_POINTABLE].tolist():
        x, y = places[place]
        spot = around(x, y, 8)
        picture.regions.append(_region(result, entries, place, spot)._replace(round=True))
    return picture


def _mark(picture: Picture, result: Result, entries: _Entries, step: int | None) -> None:
    """The lines across the chart, and a column to point at for each entry."""
    (axes,) = picture.axes
    bottom, top = axes.get_ylim()
    cutoff = presenter_of(result).cutoff
    lines: dict[float, str] = {step: f"i = {step}"} if step and step <= result.plan.graph.n else {}
    if cutoff is not None and cutoff < result.plan.graph.n:
        lines[cutoff + 0.5] = f"cutoff {cutoff}"
    for i, text in lines.items():
        x, y = pixel(axes, i, top)
        picture.sheet.line([(x, axes.bbox.y0), (x, y)], palette.GRAY, dashed=True)
        picture.sheet.text(x + 5, y - 10, text, ha="left", color=palette.GRAY)
    for place in range(0, len(entries.i), 1 + len(entries.i) // _MOST_POINTABLE):
        i = int(entries.i[place])
        picture.regions.append(_region(result, entries, place, (i - 0.5, bottom, i + 0.5, top))._replace(axes=axes))


def _region(result: Result, entries: _Entries, place: int, box: tuple[float, float, float, float]) -> Region:
    i = int(entries.i[place])
    consulted = words.counted(entries.consulted[place], "time")
    lines = [
        f"c[{i}] = {words.number(result.c[i])}: the optimum up to {words.vertex_with_index(result.plan, i)}",
        f"Computing it takes {words.counted(entries.spent[place], 'node')}",
        f"Consulted {consulted}; pruned {words.counted(entries.pruned[place], 'time')}",
    ]
    if not np.isnan(entries.saved[place]):
        lines.append(f"Without it the search takes {words.counted(int(entries.saved[place]), 'node')} more")
    action = ("step", i) if nodes_of_step(tree_of(result), i) else ()
    return Region(box, "\n".join(lines), words.vertex_key(i), action=action)
