"""View 3: what each c[i] costs, and what it saves."""

from dataclasses import dataclass

import numpy as np

from wclique._base.arrays import Array
from wclique._base.parameters import REPLAY_SECONDS
from wclique.search.replay import measure_savings, nodes_of_step
from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.toolkit import layout, legends, lettering, looks, palette, words
from wclique.views.toolkit.axes import PictureAxes, mark_x
from wclique.views.toolkit.bars import bars
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.regions import Region, vertex_key
from wclique.views.toolkit.remarks import remark
from wclique.views.toolkit.traces import tree_of

_HEIGHT = 450
_NESTED = "#EEF3F7"
_LEFT = 68
_WIDTH = 915
_MOST_ON_A_LINEAR_AXIS = 60  # nodes or prunes
_MOST_NUMBERED = 32  # entries
_MOST_NESTED = 120
_MOST_POINTABLE = 1000
_HOW_MEASURED = (
    "Saved: the extra nodes of the same search without this one entry. "
    "A prune saves none if another test would have made it too."
)


@dataclass
class _Entries:
    """A place for each step that computes c[]."""

    i: Array
    c: Array
    spent: Array
    consulted: Array
    pruned: Array
    saved: Array  # NaN where it was not measured


def pruning(result: Result, *, step: int | None = None, seconds: float = 5) -> Picture:
    """For each i: the subgraph Vᵢ with its optimum c[i], how often that entry pruned, and the nodes spent and saved.

    `step` marks one i. The savings are measured by searching again without each entry, for at most `seconds`.
    """
    trace = tree_of(result)
    presenter = presenter_of(result)
    if result.plan.graph.n == 0:
        return layout.message("No c[i]", "The graph has no vertex of positive weight.")
    if presenter.lacks("pruning"):
        return presenter.stand_in("pruning")
    measurable = presenter.has_fixed_order and result.stopped == "finished"
    entries = _entries(result, measure_savings(trace, REPLAY_SECONDS.check(seconds)) if measurable else {})
    counts = presenter.pruning_title(trace)
    details = f"c[i] rises to {words.number(result.c[-1])} at i = {len(result.c) - 1}. {counts}."
    picture = layout.new_picture(_title(result, entries), details, height=_HEIGHT, remark=remark(result))
    charts = [
        _draw_nested(picture, result, entries, step),
        _draw_prunes(picture, entries, counts),
        _draw_costs(picture, entries),
    ]
    _mark(picture, charts, result, entries, step)
    picture.parts.regions += _regions(result, entries)
    if not np.isnan(entries.saved).all():
        lettering.footnote(picture, _HOW_MEASURED)
    return picture


def _entries(result: Result, savings: dict[int, int]) -> _Entries:
    trace = tree_of(result)
    ends = trace.step_ends[trace.step_ends < len(result.c)]

    def per_entry(counter: str) -> Array:
        """A step may add a whole class of vertices, which then share its entry."""
        return np.diff(trace.per_vertex(counter).cumsum()[ends], prepend=0)

    saved = np.array([savings.get(i, np.nan) for i in ends.tolist()], float)
    spent = trace.per_step("nodes")[ends]
    return _Entries(ends, np.array(result.c)[ends], spent, per_entry("c_consulted"), per_entry("c_pruned"), saved)


def _title(result: Result, entries: _Entries) -> str:
    measured = np.count_nonzero(~np.isnan(entries.saved))
    if not measured:
        spent = words.counted(int(entries.spent.sum()), "node")
        return f"Computing c[ ] takes {spent} of {result.search_nodes:,}{words.so_far(result)}"
    gains = np.nan_to_num(entries.saved - entries.spent)
    of_all = f"the {measured:,} entries" if measured == len(gains) else f"the {measured:,} entries measured"
    if gains.max() <= 0:
        return (
            f"None of {of_all} saves more nodes than it costs" if measured > 1 else "No entry saves more than it costs"
        )
    best = gains.argmax()
    return (
        f"{np.count_nonzero(gains > 0):,} of {of_all} repay their cost; c[{entries.i[best]}] gains most: "
        f"it takes {words.counted(entries.spent[best], 'node')} and saves {entries.saved[best]:,.0f}"
    )


def _draw_nested(picture: Picture, result: Result, entries: _Entries, step: int | None) -> PictureAxes:
    """Vᵢ is a box over v₁..vᵢ, as high as c[i]. Each holds the one before, so their corners make a staircase."""
    axes = layout.chart(picture, (_LEFT, 292, _WIDTH, 96), "", "c[i]")
    axes.set_ylim(0, 1.25 * result.c[-1] or 1)
    shown = np.ones(len(entries.i), np.bool_)
    if len(shown) > _MOST_NESTED:  # so many rims would run together, so only the last box of each height is drawn
        shown[:-1] = np.diff(entries.c) > 0
    ends = entries.i[shown][::-1]
    bars(axes, (ends + 1) / 2, entries.c[shown][::-1], ends, color=_NESTED, edgecolors=palette.GRAY, linewidths=0.6)
    if step and step < len(result.c):
        bars(axes, np.array([(step + 1) / 2]), np.array([result.c[step]]), step, color=palette.YELLOW, alpha=0.35)
    if result.plan.graph.n <= _MOST_NUMBERED:
        for i, c in zip(entries.i.tolist(), entries.c.tolist(), strict=True):
            text, size = lettering.fitted(words.short(c), _WIDTH / result.plan.graph.n - 3, looks.SMALL)
            axes.text(i, c, text, size=size, ha="center", va="bottom", bbox=looks.BACKING | {"pad": 0, "alpha": 0.8})
    axes.label_ticks("x", [])
    return axes


def _draw_prunes(picture: Picture, entries: _Entries, counts: str) -> PictureAxes:
    axes, floor = _count_chart(picture, (_LEFT, 204, _WIDTH, 58), "", "prunes", entries.pruned.max(initial=0))
    bars(axes, entries.i, entries.pruned, 0.8, color=palette.PURPLE, bottom=floor)
    lettering.write(picture, _LEFT + 6, 268, counts, size=looks.SMALL)
    axes.label_ticks("x", [])
    return axes


def _draw_costs(picture: Picture, entries: _Entries) -> PictureAxes:
    saved = np.nan_to_num(entries.saved)
    highest = max(entries.spent.max(initial=0), saved.max(initial=0))
    axes, floor = _count_chart(picture, (_LEFT, 68, _WIDTH, 122), "i", "nodes", highest)
    bars(axes, entries.i - 0.2, entries.spent, 0.4, color=palette.BLUE, bottom=floor)
    bars(axes, entries.i + 0.2, saved, 0.4, color=palette.ORANGE, bottom=floor)
    repaid = saved > entries.spent
    axes.plot(entries.i[repaid] + 0.2, saved[repaid], "^", color=palette.GREEN, ms=7, clip_on=False)
    return axes


def _count_chart(picture: Picture, box: tuple[int, ...], x: str, y: str, highest: float) -> tuple[PictureAxes, float]:
    """The axes, and the height at which their bars start."""
    log = bool(highest > _MOST_ON_A_LINEAR_AXIS)
    axes = layout.chart(picture, box, x, f"{y} (log)" if log and x else y, log=log)
    floor = 0.5 if log else 0
    axes.set_ylim(floor, 2 * highest if log else 1.15 * max(highest, 1))
    decades = 10 ** np.arange(int(np.log10(highest or 1)) + 1)
    axes.label_ticks("y", decades[:: -(-len(decades) * 20 // box[3])] if log else [0, max(highest, 1)])
    return axes, floor


def _mark(picture: Picture, charts: list[PictureAxes], result: Result, entries: _Entries, step: int | None) -> None:
    """The lines across all charts, and the legend."""
    cutoff = presenter_of(result).cutoff
    n = result.plan.graph.n
    keys = [
        legends.patch_key(
            "v₁..vᵢ, as high as c[i], its heaviest clique", facecolor=_NESTED, edgecolor="gray", linewidth=1
        ),
        legends.key("spent on c[i]", "s", palette.BLUE),
    ]
    if not np.isnan(entries.saved).all():
        keys += [legends.key("saved by c[i]", "s", palette.ORANGE), legends.key("repays", "^", palette.GREEN)]
    for axes in charts:
        axes.set_xlim(0.5, n + 0.5)
        if step:
            mark_x(axes, step, color=palette.GRAY, lw=1.2, linestyle=":")
    if step:
        keys.append(legends.key(f"i = {step}", "", palette.GRAY, linestyle=":"))
    if cutoff is not None and cutoff < n:
        for axes in charts:
            mark_x(axes, cutoff + 0.5, color=palette.INK, lw=1.3, linestyle="--")
        keys.append(legends.key(f"last c[i]: ⌊αn⌋ = {cutoff}", "", palette.INK, linestyle="--"))
    if n <= _MOST_NUMBERED:
        charts[-1].label_ticks("x", range(1, n + 1))
    unknown = entries.i[np.isnan(entries.saved)]
    if 0 < len(unknown) < len(entries.i):
        charts[-1].plot(unknown + 0.2, np.full(len(unknown), charts[-1].get_ylim()[0]), "x", ms=4, clip_on=False)
        keys.append(legends.key("not measured", "x", palette.INK, markersize=6))
    legends.legend(picture, keys)


def _regions(result: Result, entries: _Entries) -> list[Region]:
    """A column through all three charts for each entry."""
    pitch = _WIDTH / result.plan.graph.n
    regions = []
    for place in range(0, len(entries.i), 1 + len(entries.i) // _MOST_POINTABLE):
        i = int(entries.i[place])
        box = (_LEFT + (i - 1) * pitch, 68, _LEFT + i * pitch, 388)
        action = ("step", i) if nodes_of_step(tree_of(result), i) else ()
        regions.append(Region(None, box, _text(result, entries, place), vertex_key(i), action=action))
    return regions


def _text(result: Result, entries: _Entries, place: int) -> str:
    i = int(entries.i[place])
    consulted = words.counted(entries.consulted[place], "time")
    lines = [
        f"c[{i}] = {words.number(result.c[i])}: the optimum up to {words.vertex_with_index(result.plan, i)}",
        f"Computing it takes {words.counted(entries.spent[place], 'node')}",
        f"Consulted {consulted}; pruned {words.counted(entries.pruned[place], 'time')}",
    ]
    if not np.isnan(entries.saved[place]):
        lines.append(f"Without it the search takes {words.counted(int(entries.saved[place]), 'node')} more")
    return "\n".join(lines)
