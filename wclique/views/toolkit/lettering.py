"""Measuring, wrapping and rasterizing text: quickly, and with the same pixels in every matplotlib style."""

import re
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.ft2font import FT2Font

from wclique._base.arrays import Array
from wclique.views.toolkit import fonts, looks
from wclique.views.toolkit.looks import DPI, TEXT
from wclique.views.toolkit.words import clipped

_SUBPIXELS = 64  # FreeType's unit of length
_SPACE = 0.7  # pixels between two words, for each point of type


@lru_cache(maxsize=4000)
def width_of(text: str, size: float = TEXT, weight: str = "normal") -> float:
    """In pixels."""
    font = looks.font(size, weight)
    return max(measured(line, font, DPI)[0] for line in text.split("\n"))


def cut_to(text: str, room: float, size: float = TEXT, weight: str = "normal") -> str:
    """As much of a text as fits in one line of `room` pixels."""
    text = " ".join(text.split())
    while (width := width_of(text, size, weight)) > room and len(text) > 1:
        text = clipped(text, max(1, int(len(text) * room / width)))
    return text


def wrapped(text: str, room: float, size: float = TEXT, weight: str = "normal") -> list[str]:
    """Lines of at most `room` pixels. Words recur from picture to picture, so it is the words that are measured."""
    lines: list[str] = []
    used = room
    for word in re.findall(r"\S+ = \S+|\S+", text):  # "l = 8" stays together
        word = cut_to(word, room, size, weight)
        width = width_of(word, size, weight) + 2  # a word takes a little more room than its ink
        used += _SPACE * size + width
        if used <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
            used = width
    return lines


class Renderer(RendererAgg):
    """Most text is the same from one picture to the next, so each piece is measured and rasterized once."""

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> tuple[float, float, float]:
        if ismath:
            return super().get_text_width_height_descent(s, prop, ismath)
        return measured(s, prop.copy(), self.dpi)

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, ismath: Any = False, mtext: Any = None
    ) -> None:
        if ismath or angle not in (0, 90) or gc.get_rgb()[3] < 1:
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
        elif s.strip():
            image, left, bottom = _lettering(s, prop.copy(), self.dpi, angle, tuple(gc.get_rgb()))
            self.draw_image(gc, round(x + left), round(self.height - y + bottom), image)

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        path.should_simplify = False  # by how much would depend on the user's style
        super().draw_path(gc, path, transform, rgbFace)


class Canvas(FigureCanvasAgg):
    """Each figure has its own renderer, so no two threads share one."""

    _own: Renderer | None = None

    def get_renderer(self) -> Renderer:
        wanted = (*self.get_width_height(physical=True), self.figure.dpi)
        if self._own is None or (self._own.width, self._own.height, self._own.dpi) != wanted:
            self._own = Renderer(*wanted)
        return self._own


@lru_cache(maxsize=4000)
def measured(text: str, font: FontProperties, dpi: float) -> tuple[float, float, float]:
    """The width, height and descent, in pixels."""
    face = _typeset(text, font, dpi)
    width, height = face.get_width_height()
    return width / _SUBPIXELS, height / _SUBPIXELS, face.get_descent() / _SUBPIXELS


@lru_cache(maxsize=1200)
def _lettering(text: str, font: FontProperties, dpi: float, angle: float, color: Any) -> tuple[Array, float, float]:
    """The pixels, bottom row first, and their offset from the start of the baseline."""
    face = _typeset(text, font, dpi)
    face.draw_glyphs_to_bitmap(antialiased=True)
    coverage = np.asarray(face.get_image())
    image = np.empty((*coverage.shape, 4), np.uint8)
    image[...] = np.round(255 * np.array(color))
    image[..., 3] = coverage
    left = face.get_bitmap_offset()[0] / _SUBPIXELS
    bottom = -face.get_descent() / _SUBPIXELS - 1  # the bitmap ends with an empty row
    if angle:
        return np.rot90(image)[::-1].copy(), -bottom - len(image), left
    return image[::-1].copy(), left, bottom


def _typeset(text: str, font: FontProperties, dpi: float) -> FT2Font:
    """`get_font` gives each thread its own object. Unlike Agg's own text, this ignores the style's hinting."""
    face = get_font(_files(font, tuple(fonts.families_for(text)[1:])))
    face.clear()
    face.set_size(font.get_size_in_points(), dpi)
    face.set_text(fonts.without_boxes(text), 0.0)
    return face


@lru_cache(maxsize=100)
def _files(font: FontProperties, fallbacks: tuple[str, ...]) -> list[str]:
    files: list[str] = []
    for family in (*font.get_family(), *fallbacks):
        single = font.copy()
        single.set_family(family)
        if family in fallbacks:
            single.set_weight("normal")  # few have a bold face
        files.append(findfont(single))
    return files
