"""A map of all the entries of a large table: each column magnifies one cell of the column before it."""

import numpy as np
from matplotlib.colors import to_hex, to_rgb

from wclique._base.arrays import Array
from wclique.views.search.tables.rows import BOTTOM, MOST_LISTED, PAGE, TOP
from wclique.views.toolkit import palette
from wclique.views.toolkit.block_table import BlockTable
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.regions import Region
from wclique.views.toolkit.sheet import Sheet

_CELLS = 32  # in a column
_SAMPLE = 64  # entries of a cell
_COLUMN = 13  # pixels
_FUNNEL = 9
_SHADES = [to_hex(tuple(1 + share * (np.array(to_rgb(palette.RED)) - 1))) for share in np.linspace(0, 1, 11)]


def zoom_levels(table: BlockTable, entry: int) -> list[range]:
    """For each column, the first entries of its cells."""
    if table.size <= MOST_LISTED:
        return []
    levels = []
    span = table.size
    while span > PAGE:
        first = entry - entry % span
        cell = max(PAGE, span // _CELLS)
        levels.append(range(first, first + span, cell))
        span = cell
    return levels


def map_width(levels: list[range]) -> float:
    return len(levels) * (_COLUMN + _FUNNEL)


def draw_map(
    picture: Picture, sheet: Sheet, table: BlockTable, entry: int, filled: int, left: float, page: tuple[float, float]
) -> None:
    """`page` has the heights between which the last column's cell is listed as rows."""
    levels = zoom_levels(table, entry)
    for level, starts in enumerate(levels):
        x = left + level * (_COLUMN + _FUNNEL)
        height = (TOP - BOTTOM) / len(starts)
        _draw_cells(picture, sheet, table, starts, filled, x)
        top = TOP - (entry - starts.start) // starts.step * height
        low, high = page if starts is levels[-1] else (BOTTOM, TOP)
        right = x + _COLUMN
        sheet.polygon(
            [(right, top), (right + _FUNNEL, high), (right + _FUNNEL, low), (right, top - height)], palette.PALE
        )
        sheet.box((x, BOTTOM, right, TOP), None, palette.GRAY, 0.6)
        sheet.box((x, top - height, right, top), None, palette.INK, 1.6)
    if levels:
        sheet.text(left, TOP + 11, "all", size=9)


def _draw_cells(picture: Picture, sheet: Sheet, table: BlockTable, starts: range, filled: int, x: float) -> None:
    entries = _samples(starts)
    gains = np.where(entries < filled, table.gains(entries), 0)
    height = (TOP - BOTTOM) / len(starts)
    means = gains.mean(axis=1)
    shades = np.ceil((len(_SHADES) - 1) * (means / (means.max() or 1))).astype(int)
    for place, first in enumerate(starts):
        box = (x, TOP - (place + 1) * height, x + _COLUMN, TOP - place * height)
        share = (gains[place] > 0).mean()
        text = f"entries {first:,} to {first + starts.step - 1:,}: "
        if first < filled:
            sheet.box(box, _SHADES[shades[place]])
            text += f"{'about ' if starts.step > _SAMPLE else ''}{share:.0%} are tighter than the coloring"
        else:
            sheet.box(box, palette.PALE)
            text += "not filled yet"
        tightest = int(entries[place, gains[place].argmax()])
        picture.parts.regions.append(Region(None, box, text, action=("entry", table.block, tightest)))


def _samples(starts: range) -> Array:
    """A row of entries for each cell: all of them, if they are few."""
    if starts.step <= _SAMPLE:
        return np.array(starts)[:, None] + np.arange(starts.step)
    return np.array(starts)[:, None] + np.random.default_rng(0).integers(starts.step, size=(len(starts), _SAMPLE))
