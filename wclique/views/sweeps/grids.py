"""A sweep as a grid of cells: the cost for each l and α, and the best setting for each n and density."""

from collections.abc import Sequence
from math import ceil
from string import ascii_uppercase
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import Rectangle

from wclique.errors import InputError, quoted
from wclique.experiments.summary import (
    CHOSEN,
    MEASURES,
    checked,
    comparable,
    costs,
    densities,
    informative,
    over_l_and_alpha,
    typical,
)
from wclique.views.sweeps.charts import Drawn, Place, finished, remark_on, setting_labels
from wclique.views.toolkit import layout, looks, palette, words
from wclique.views.toolkit.axes import add_image, chart, label_ticks, pixels_of
from wclique.views.toolkit.layout import Size, key
from wclique.views.toolkit.lettering import width_of
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Action, Region

Cell = tuple[Any, Any]
_SHADES = LinearSegmentedColormap.from_list("shades", ["#FFFFE5", "#C7E4F5", palette.SKY, "#409CD6"], N=256)
_UNFINISHED: looks.Look = {"facecolor": "white", "edgecolor": "#CCCCCC", "hatch": "///"}
_NOT_RUN: looks.Look = {"facecolor": "white", "edgecolor": palette.PALE, "hatch": ".."}  # gray would pass for a cost
_MOST_DESCRIBED = 60  # cells, in the text alternative
_BAR_ROOM = 64  # pixels, like the next
_LEAST_CELL = (46, 21)


class _Grid:
    """Cells count from the bottom left. All get as many of their lines as all have room for."""

    def __init__(self, axes: Axes, columns: Sequence[Any], rows: Sequence[Any]) -> None:
        self._axes = axes
        self._columns = list(columns)
        self._rows = list(rows)
        self._texts: dict[Cell, Sequence[str]] = {}
        axes.spines[:].set_visible(False)
        axes.grid(False)
        axes.set(xlim=(-0.5, len(columns) - 0.5), ylim=(-0.5, len(rows) - 0.5))
        label_ticks(axes.xaxis, range(len(columns)), list(map(_value, columns)))
        label_ticks(axes.yaxis, range(len(rows)), list(map(_value, rows)))

    def shape(self, cell: Cell, linewidth: float = 0, **look: Any) -> None:
        x, y = self._place(cell)
        self._axes.add_patch(Rectangle((x - 0.48, y - 0.47), 0.96, 0.94, linewidth=linewidth, **look))

    def fill(self, cell: Cell, lines: Sequence[str], action: Action = (), **look: Any) -> None:
        self.shape(cell, **look)
        self._texts[cell] = lines
        if isinstance(picture := self._axes.figure, Picture):
            x, y = self._place(cell)
            picture.regions.append(
                Region((x - 0.5, y - 0.5, x + 0.5, y + 0.5), "\n".join(lines), action=action, axes=self._axes)
            )

    def write(self) -> None:
        width, height = pixels_of(self._axes) / (len(self._columns), len(self._rows))
        for count in (2, 1):
            texts = {cell: "\n".join(lines[:count]) for cell, lines in self._texts.items() if lines}
            if count * (looks.LINE_HEIGHT - 1) <= height and max(map(width_of, texts.values()), default=0) + 4 <= width:
                for cell, text in texts.items():
                    self._axes.text(*self._place(cell), text, ha="center", va="center", **looks.of_text({}))
                return

    def _place(self, cell: Cell) -> tuple[int, int]:
        return self._columns.index(cell[0]), self._rows.index(cell[1])


def _value(value: float) -> str:
    return "automatic" if value == CHOSEN else f"{value:g}"


def heat_map(
    runs: Any,
    *,
    measure: str = "seconds",
    by: str | None = None,
    size: Size = None,
    title: bool | str = True,
    ax: Axes | None = None,
) -> Drawn:
    """A sweep's cost for each l and α: the geometric mean over the graphs, and its spread.

    The spread is the range, graph by graph, of a cell's cost over the best cell's. A cell with a run that did
    not finish has no mean, and a graph that no cell finished is left out.
    `measure` is "seconds", "search_nodes", "children", "table_seconds" or "search_seconds".
    `by` names a column, such as "family", and gives a panel for each of its values.
    `size`, `title` and `ax` make a figure for a paper; see `wclique.views`.
    """
    place = Place(size, title, ax)
    runs = checked(runs, measure).dropna(subset=["l", "alpha"])
    if by is not None and by not in list(runs.columns):
        raise InputError(f"by must name a column of the runs, such as 'family' or 'n', not {quoted(by)}")
    if by is not None and ax is not None:
        raise InputError("by makes several panels, so it cannot go with one ax")
    if runs.empty:
        return place.message("No heat map", "No run of this sweep has an l and an α.")
    runs = over_l_and_alpha(runs)
    ls = sorted(set(runs.l))
    alphas = sorted(set(runs.alpha))
    if by is None:
        return filling_heat_map(runs, measure, ls, alphas, place=place)
    maps = {str(name): _Costs(part, measure) for name, part in runs.groupby(by, sort=False, dropna=False)}
    return _panels(maps, by, ls, alphas, place, remark_on(runs.setting.unique()))


def filling_heat_map(
    runs: Any,
    measure: str,
    ls: Sequence[int],
    alphas: Sequence[float],
    chosen: Cell | None = None,
    place: Place | None = None,
) -> Drawn:
    """The heat map of a sweep that may still be running, with the `chosen` cell outlined."""
    cells = _Costs(runs, measure)
    sentence = "A cell has the geometric mean over the graphs, and the range of its ratio to the best cell."
    remark = " ".join([remark_on(runs.setting.unique()), cells.left_out()]).strip()
    x = f"block size l; cells in {cells.unit}"
    tick_room = max(map(width_of, map(_value, alphas)))
    axes = (place or Place()).axes(
        cells.title(), sentence, cells.details(), x, "cutoff α", remark=remark, tick_room=tick_room
    )
    if isinstance(axes.figure, Picture):
        left, bottom, width, height = axes.get_position().bounds
        axes.set_position((left, bottom, width - (_BAR_ROOM - 20) / axes.figure.bbox.width, height))
    highest = _highest([cells])
    grid = cells.draw(axes, ls, alphas, highest)
    if chosen:
        grid.shape(chosen, fill=False, edgecolor=palette.RED, linewidth=2, linestyle=looks.dashes("--", 2), zorder=4)
    _draw_color_bar(axes, highest)
    return finished(axes)


def _panels(
    maps: dict[str, "_Costs"], by: str, ls: Sequence[int], alphas: Sequence[float], place: Place, remark: str
) -> Picture:
    """Families differ in cost by orders of magnitude, so the colors compare a cell with the best of its own panel."""
    tick_room = max(map(width_of, map(_value, alphas)))
    room = layout.width_for(place.size) - _BAR_ROOM
    across = min(len(maps), max(1, int(room // (_LEAST_CELL[0] * len(ls) + tick_room + 60))))
    down = ceil(len(maps) / across)
    bests = {cells.best for cells in maps.values()}
    title = f"The cheapest cell is {'not ' * (len(bests) > 1)}the same for every {by}"
    sentence = "The outlined cell of each panel is its best. The darker a cell, the more it costs than that one."
    details = " ".join(f"{name}: {cells.title()}." for name, cells in maps.items())
    left_out = [f"{name}: {cells.left_out()}" for name, cells in maps.items() if cells.left_out()]
    body = down * (100 + max(5, len(alphas)) * (_LEAST_CELL[1] + 3))
    picture = place.picture(title, sentence, details, body=body, remark=" ".join([remark, *left_out]).strip())
    (whole,) = picture.boxes
    width = (whole.width - _BAR_ROOM + 20) / across
    highest = _highest(list(maps.values()))
    for number, (name, cells) in enumerate(maps.items()):
        row = layout.rows(whole, down)[number // across]
        box = row._replace(left=row.left + number % across * width, right=row.left + (number % across + 1) * width)
        picture.sheet.text(
            box.middle[0] + 10,
            box.top - 10,
            f"{words.clipped(name, 30)} ({cells.unit})",
            weight="bold",
            room=width - 24,
        )
        axes = chart(picture, box._replace(top=box.top - 16), "l", "α", tick_room=tick_room)
        cells.draw(axes, ls, alphas, highest)
        if number == across - 1:
            _draw_color_bar(axes, highest)
    return picture


def _highest(maps: list["_Costs"]) -> float:
    """The ratio that gets the darkest color: at least 2, or noise would look like a pattern."""
    return max([2, *(cells.finite.max() / cells.finite.min() for cells in maps if cells.best)])


def _draw_color_bar(beside: Axes, highest: float) -> None:
    width = pixels_of(beside)[0]
    bar = beside.inset_axes((1 + 6 / width, 0, 10 / width, 1), axes_class=type(beside))
    add_image(bar, _SHADES(np.linspace(1, 0, 64))[:, None], (0, 1, 0, 1))
    bar.set(xlim=(0, 1), ylim=(0, 1))
    label_ticks(bar.xaxis, [], [])
    label_ticks(
        bar.yaxis, [0, 0.5, 1], [f"×{words.short(float(f'{highest**share:.2g}'), 1e3)}" for share in (0, 0.5, 1)]
    )
    bar.tick_params(axis="y", left=False, labelleft=False, right=True, labelright=True)


class _Costs:
    """The costs of a sweep. A cell is a pair of l and α."""

    def __init__(self, runs: Any, measure: str) -> None:
        every = costs(runs, measure, ("l", "alpha"))
        self.measure = measure
        self.graphs = len(every)
        self.table = informative(every)
        self.means = typical(self.table).dropna()
        self.finite = self.means[np.isfinite(self.means)]
        self.best = self.finite.idxmin() if len(self.finite) else None

        # A narrow cell has no room for a unit, so all share one.
        is_brief = measure.endswith("seconds") and not self.finite.max() >= 1
        self.unit, self._factor = ("ms", 1000) if is_brief else (MEASURES[measure].split()[-1], 1)

    def title(self) -> str:
        name = MEASURES[self.measure]
        if not self.best:
            state = "no cell has finished" if len(self.means) else "nothing run yet"
            return f"{name.capitalize()} for each l and α: {state}"
        l, alpha = self.best
        used = words.graphs_used(len(self.table), self.graphs)
        return f"l = {_value(l)} with α = {_value(alpha)} takes the fewest {name}, over {used}"

    def details(self) -> str:
        return "; ".join(
            f"l = {_value(l)}, α = {_value(alpha)}: {words.cost(self.measure, mean)}"
            for (l, alpha), mean in self.finite.head(_MOST_DESCRIBED).items()
        )

    def left_out(self) -> str:
        missing = self.graphs - len(self.table)
        return f"No cell finished {words.counted(missing, 'graph')}, which the means leave out." * bool(
            missing and self.best
        )

    def draw(self, axes: Axes, ls: Sequence[int], alphas: Sequence[float], highest: float) -> _Grid:
        grid = _Grid(axes, ls, alphas)
        for cell in ((l, alpha) for l in ls for alpha in alphas):
            action = ("cell", float(cell[0]), float(cell[1]))
            if cell in self.finite.index:
                share = np.log(self.finite[cell] / self.finite.min()) / np.log(highest)
                spread = "best" if cell == self.best else _range((self.table[cell] / self.table[self.best]).to_numpy())
                mean = words.short(float(f"{self.finite[cell] * self._factor:.3g}"), 1e3)
                grid.fill(cell, [mean, spread], action, facecolor=_SHADES(float(share)))
            elif cell in self.means.index:
                grid.fill(
                    cell, [f"{np.isinf(self.table[cell]).sum()}/{len(self.table)}", "stopped"], action, **_UNFINISHED
                )
            else:
                grid.fill(cell, [], action, **_NOT_RUN)
        if self.best:
            grid.shape(self.best, fill=False, edgecolor=palette.INK, linewidth=1.2, zorder=3)
        grid.write()
        return grid


def _range(ratios: Any) -> str:
    low, high = (
        words.short(round(each), 1e3) if each >= 10 else f"{each:.1f}" for each in (ratios.min(), ratios.max())
    )
    return f"×{low}" if low == high else f"×{low}–{high}"


def best_method(
    runs: Any, *, measure: str = "seconds", size: Size = None, title: bool | str = True, ax: Axes | None = None
) -> Drawn:
    """The setting with the least cost for each n and density, its lead, and on how many of the graphs it wins.

    Only a setting that finished all the graphs of a cell, with the best weight, can win it.
    `size`, `title` and `ax` make a figure for a paper; see `wclique.views`.
    """
    place = Place(size, title, ax)
    table = costs(runs, measure)
    if table.empty:
        return place.message("No best method", "This sweep has no runs.")
    groups = {at: comparable(part) for at, part in table.groupby([table.index.get_level_values("n"), densities(table)])}
    means = {at: typical(part).dropna().sort_values(kind="stable") for at, part in groups.items()}
    winners = {at: each.index[0] for at, each in means.items() if len(each) and np.isfinite(each.iloc[0])}
    names = [name for name in table.columns if name in winners.values()]
    labels = setting_labels(table.columns, gap=" ")
    letters = {name: ascii_uppercase[number % len(ascii_uppercase)] for number, name in enumerate(names)}
    colors = {name: palette.class_color(number) for number, name in enumerate(names)}
    who = f"{labels[names[0]]} is best in every cell" if len(names) == 1 else "no setting wins everywhere"
    axes = place.axes(
        f"The fewest {MEASURES[measure]}: {who}",
        "A cell has the letter of its winner. Under it: the runner-up's cost over the winner's, and the graphs won.",
        "; ".join(f"n = {n}, density {density:g}: {name}" for (n, density), name in winners.items()),
        "n",
        "density",
        keys=[key(f"{letters[name]}: {labels[name]}", "s", colors[name]) for name in names],
        remark=remark_on(table.columns),
    )
    grid = _Grid(axes, sorted({n for n, _ in groups}), sorted({density for _, density in groups}))
    for cell in groups:
        if name := winners.get(cell):
            grid.fill(cell, [letters[name], _lead(groups[cell], means[cell])], facecolor=colors[name])
        else:
            grid.fill(cell, ["none", "finished"], **_UNFINISHED)
    grid.write()
    return finished(axes)


def _lead(graphs: Any, means: Any) -> str:
    """How far the first of some sorted means is ahead, and on how many of the graphs."""
    wins = (graphs[means.index[0]] <= graphs.min(axis=1)).sum()
    lead = means.iloc[1] / means.iloc[0] if len(means) > 1 else np.inf
    ahead = f"×{words.ratio(lead)}" if np.isfinite(lead) else "alone"
    return f"{ahead}, {wins}/{len(graphs)}"
