"""The rows of a table: all of a small one, and of a large one a page and the two entries that are read."""

from wclique.views.search.tables.entry import recurrence, verdict
from wclique.views.toolkit import palette, vertex_names, words
from wclique.views.toolkit.block_table import BlockTable
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.regions import Region, vertex_key
from wclique.views.toolkit.sheet import Sheet

MOST_LISTED = 16  # entries, in a table that is shown whole
PAGE = 8
TOP = 346  # pixels, under the headings
BOTTOM = 98
_RIGHT = 694
_NUMBERS = 150  # pixels for the two values and the gain
_MARK = 26  # and for S, A or B
_LEAST_FOR_SUBSETS = 70
_TYPE = 9.5  # points


def page_of(table: BlockTable, entry: int) -> range:
    if table.size <= MOST_LISTED:
        return range(table.size)
    first = entry - entry % PAGE
    return range(first, first + PAGE)


class Rows:
    def __init__(self, picture: Picture, sheet: Sheet, table: BlockTable, filled: int, left: float) -> None:
        self._regions = picture.parts.regions
        self._sheet = sheet
        self._table = table
        self._filled = filled
        self._left = left
        self._bits_left = left + _MARK
        self._numbers_left = _RIGHT - _NUMBERS
        self._pitch = min(24, (self._numbers_left - self._bits_left) / len(table.members))
        self._subsets_left = self._bits_left + self._pitch * len(table.members) + 8
        self._subsets_room = self._numbers_left - self._subsets_left

    def draw(self, entry: int) -> tuple[float, float]:
        """Returns the heights between which the entry's page lies."""
        page = page_of(self._table, entry)
        marks = {entry: "S"}
        if 0 < entry < self._filled:
            without, beside = self._table.sources(entry)
            marks |= {without: "A,B"} if without == beside else {without: "A", beside: "B"}
        listed = sorted({*page, *marks})
        height = min(24, (TOP - BOTTOM) / (len(listed) if self._table.size <= MOST_LISTED else PAGE + 3.5))
        self._draw_headings()
        y: float = TOP
        for place, each in enumerate(listed):
            if each > (listed[place - 1] + 1 if place else 0):
                self._sheet.line([(self._bits_left, y - 5), (_RIGHT, y - 5)], palette.GRAY, 0.8, dashed=True)
                y -= 10  # some entries are left out here
            self._draw_row(each, marks.get(each, ""), y - height, y)
            y -= height
        return y, y + height * len(page)

    def _draw_headings(self) -> None:
        sheet = self._sheet
        plan = self._table.plan
        classes = palette.class_numbers(plan)
        for column, i in enumerate(reversed(self._table.members)):
            x = self._bits_left + column * self._pitch
            box = (x + 0.5, TOP + 2, x + self._pitch - 0.5, TOP + 30)
            sheet.box(box, palette.class_color(classes[i - 1]))
            tag = vertex_names.tag(plan, i)
            if self._pitch >= 20:
                sheet.text(x + self._pitch / 2, TOP + 16, tag, size=_TYPE, ha="center", room=self._pitch - 2)
            elif self._pitch >= 11:
                sheet.text(x + self._pitch / 2, TOP + 16, tag, size=7.5, ha="center", room=28, upward=True)
            self._regions.append(
                Region(None, box, **vertex_names.meaning(plan, i, f"bit {i - self._table.members.start}"))
            )
        if self._subsets_room >= _LEAST_FOR_SUBSETS:
            sheet.text(self._subsets_left, TOP + 11, "subset", size=_TYPE)
        sheet.text(self._numbers_left + 46, TOP + 11, "table", size=_TYPE, weight="bold", ha="right")
        sheet.text(self._numbers_left + 108, TOP + 11, "coloring", size=_TYPE, ha="right")
        sheet.line([(self._left, TOP), (_RIGHT, TOP)])

    def _draw_row(self, entry: int, mark: str, bottom: float, top: float) -> None:
        sheet = self._sheet
        table = self._table
        y = (bottom + top) / 2
        box = (self._left, bottom, _RIGHT, top - 0.5)
        if mark:
            sheet.box(box, palette.LIGHT_YELLOW if mark == "S" else palette.LIGHT_BLUE)
            sheet.text(self._left + 2, y, mark, size=_TYPE, weight="bold", room=_MARK - 3)
        for column, bit in enumerate(table.bits(entry)):
            x = self._bits_left + (column + 0.5) * self._pitch
            size = min(_TYPE, round(self._pitch, 1))
            sheet.text(x, y, bit, size=size, ha="center", color=palette.INK if bit == "1" else "#999999")
        if self._subsets_room >= _LEAST_FOR_SUBSETS:
            subset = vertex_names.tag_set(table.plan, table.subset(entry))
            sheet.text(self._subsets_left, y, subset, size=9, room=self._subsets_room)
        coloring = table.coloring(entry)
        sheet.text(self._numbers_left + 108, y, words.brief(coloring), size=_TYPE, ha="right", room=56)
        if entry < self._filled:
            self._write_value(table.value(entry), coloring, y)
        self._regions.append(self._region(entry, box))

    def _write_value(self, value: float, coloring: float, y: float) -> None:
        color = palette.RED if value < coloring else palette.INK
        x = self._numbers_left
        self._sheet.text(x + 46, y, words.brief(value), size=_TYPE, weight="bold", color=color, ha="right", room=44)
        if value < coloring:
            self._sheet.text(x + 114, y, f"▼{words.short(coloring - value)}", size=9, color=color, room=38)

    def _region(self, entry: int, box: tuple[float, float, float, float]) -> Region:
        table = self._table
        subset = table.subset(entry)
        lines = [f"{table.name}[{table.bits(entry)}]: S = {vertex_names.name_set(table.plan, subset)}"]
        lit = list(map(vertex_key, subset))
        if entry >= self._filled:
            lines.append("not filled yet")
        elif entry:
            lines += recurrence(table, entry)
            lines.append(
                f"It counts {vertex_names.name_set(table.plan, table.counted(entry))}. {verdict(table, entry)}"
            )
            lit += map(table.key, table.sources(entry))
        return Region(None, box, "\n".join(lines), table.key(entry), tuple(lit), ("entry", table.block, entry))
