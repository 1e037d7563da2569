"""The order as a strip v_n..v_1: a bar for each weight, and brackets for the classes and the blocks."""

from collections.abc import Callable, Collection, Sequence
from math import ceil
from typing import Any

from wclique.views.families.plain import PlainPresenter
from wclique.views.search.ordering.reasons import class_name
from wclique.views.toolkit import lettering, palette, vertex_names, words
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.regions import Region, vertex_key
from wclique.views.toolkit.sheet import Box, Sheet

MOST_POINTED = 120  # vertices or groups that get a region each
_ROW = 17  # pixels
_CAPTIONS = 50  # pixels for the names of the rows
_MOST_BARS = 300
_TYPE = 9  # points
_SMALLEST_TYPE = 7.5


class Strip:
    def __init__(self, picture: Picture, sheet: Sheet, presenter: PlainPresenter, box: Box) -> None:
        self._regions = picture.parts.regions
        self._sheet = sheet
        self._presenter = presenter
        self._plan = presenter.plan
        self._numbers = palette.class_numbers(self._plan).tolist()
        self._margin, self._bottom, self._right, self._top = box
        self._left = self._margin + _CAPTIONS
        self._pitch = (self._right - self._left) / self._plan.graph.n

    def draw(self, meaning: Callable[[int], dict[str, Any]], waiting: Collection[int] = (), focus: int = 0) -> None:
        y = self._bottom + _ROW / 2
        if blocks := self._presenter.blocks:
            self._draw_blocks(blocks, y)
            y += _ROW + 3
        self._draw_classes(y)
        y += _ROW + 3
        names_from = y - _ROW / 2
        base = self._draw_names(y)
        self._draw_bars(base, waiting)
        if focus:
            left, right = self._span(range(focus, focus + 1))
            self._sheet.box((left - 0.5, names_from, right + 0.5, self._top), None, palette.GREEN, 2)
        if self._plan.graph.n <= MOST_POINTED:
            for i in range(1, self._plan.graph.n + 1):
                left, right = self._span(range(i, i + 1))
                self._regions.append(Region(None, (left, names_from, right, self._top), **meaning(i)))

    def _span(self, indices: range) -> tuple[float, float]:
        return self._right - (indices.stop - 1) * self._pitch, self._right - (indices.start - 1) * self._pitch

    def _caption(self, text: str, y: float) -> None:
        self._sheet.text(self._left - 5, y, text, size=_TYPE, color=palette.GRAY, ha="right", room=_CAPTIONS - 4)

    def _draw_names(self, y: float) -> float:
        """Returns the height at which the bars can stand."""
        n = self._plan.graph.n
        self._caption("i of vᵢ", y)
        every = ceil((lettering.width_of(str(n), _SMALLEST_TYPE) + 1.5) / self._pitch)
        every = every if every == 1 else 2 * every
        self._write_row({i: str(i) for i in range(n - every // 2, every // 2, -every)}, y, every)
        if every > 1 or (not vertex_names.has_short_labels(self._plan.graph) and self._pitch < 30):
            return y + _ROW / 2
        self._caption("vertex", y + _ROW)
        self._write_row({i: vertex_names.name(self._plan, i) for i in range(1, n + 1)}, y + _ROW, 1, "bold")
        return y + 1.5 * _ROW + 1

    def _write_row(self, texts: dict[int, str], y: float, columns: int, weight: str = "normal") -> None:
        room = columns * self._pitch - 1.5
        weight = weight if room > 20 else "normal"
        widest = max(texts.values(), key=len, default="")
        size = lettering.fitted(widest, room, _TYPE, weight)[1]
        for i, text in texts.items():
            x = sum(self._span(range(i, i + 1))) / 2
            self._sheet.text(x, y, text, size=size, weight=weight, ha="center", room=room)

    def _draw_bars(self, base: float, waiting: Collection[int]) -> None:
        weights = self._plan.weights.tolist()
        heaviest = max(weights) or 1
        numbered = lettering.width_of(words.short(heaviest), _TYPE) + 2 <= self._pitch
        height = self._top - base - (16 if numbered else 3)
        every = ceil(len(weights) / _MOST_BARS)
        gap = 0.1 * self._pitch if self._pitch > 5 else 0  # gaps between thin bars would flicker
        for i in range(1, len(weights) + 1, every):
            left, right = self._span(range(i, min(i + every, len(weights) + 1)))
            top = base + height * weights[i - 1] / heaviest
            fill = "#F0F0F0" if i in waiting else palette.class_color(self._numbers[i - 1])
            self._sheet.box((left + gap, base, right - gap, top), fill)
            if numbered:
                text = words.short(weights[i - 1])
                self._sheet.text((left + right) / 2, top + 7, text, size=_TYPE, ha="center", room=self._pitch - 1)
        self._caption("edges" if self._presenter.weight_name != "weight" else "weight", base + height / 2 - 5)
        if not numbered:
            self._caption(words.short(heaviest), base + height - 3)

    def _draw_classes(self, y: float) -> None:
        self._caption("class", y)
        classes = self._plan.classes
        maxima = self._plan.scale.values(self._plan.class_maxima).tolist()
        numbers = [self._numbers[members.start - 1] for members in classes]
        details = [f"No edge inside, so a clique gains at most {words.number(most)} from it." for most in maxima]
        self._draw_groups(classes, list(map(class_name, numbers)), details, y, palette.INK, numbers)

    def _draw_blocks(self, blocks: Sequence[range], y: float) -> None:
        self._caption("block", y)
        names = [words.named("P", number) for number in range(1, len(blocks) + 1)]
        details = [f"One table of {1 << len(members):,} entries." for members in blocks]
        self._draw_groups(blocks, names, details, y, palette.BLUE)

    def _draw_groups(
        self,
        groups: Sequence[range],
        names: list[str],
        details: list[str],
        y: float,
        color: str,
        class_numbers: Sequence[int] = (),
    ) -> None:
        free_until = self._right + 4  # the groups go from right to left
        for place in range(0, len(groups), ceil(len(groups) / _MOST_BARS)):
            left, right = self._span(groups[place])
            inset = min(1.5, (right - left) / 4)
            corners = [(left + inset, y + 11), (left + inset, y + 8), (right - inset, y + 8), (right - inset, y + 11)]
            self._sheet.line(corners, color)
            middle = (left + right) / 2
            width = lettering.width_of(names[place], _TYPE)
            if class_numbers and width + 16 <= right - left:
                number = class_numbers[place]
                self._sheet.mark(
                    (middle - width / 2 - 1, y), 4.5, palette.class_mark(number), palette.class_color(number)
                )
                middle += 7
            if middle + width / 2 <= free_until and middle - width / 2 >= self._left - 3:
                self._sheet.text(middle, y - 1, names[place], size=_TYPE, color=color, ha="center")
                free_until = middle - width / 2 - (2 if self._pitch > 12 else 20)
            if len(groups) <= MOST_POINTED:
                members = groups[place]
                text = f"{names[place]} = {vertex_names.name_set(self._plan, members)}\n{details[place]}"
                lit = tuple(map(vertex_key, members[:MOST_POINTED]))
                self._regions.append(Region(None, (left, y - 8, right, y + 10), text, lights=lit))
