"""A student's questions on paper, and their key. Lengths are in millimeters, from the top left corner."""

import textwrap
from collections.abc import Iterator
from typing import Any, BinaryIO

import numpy as np
from matplotlib import font_manager, style
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D

from wclique.course.exam.questions import Question
from wclique.errors import quoted, warn

_WIDTH = 210  # the width of A4 and the height of US Letter, so that it prints on both
_HEIGHT = 279
_INCH = 25.4
_MARGIN = 16
_TOP = 28
_LINE = 4.6
_BOX = 22
_BOXES_IN_A_ROW = 8
_RADIUS = 23
_ROOM = 122  # for one question on a sheet
_FONT = "DejaVu Sans"  # which comes with matplotlib


class _Page(Figure):
    def __init__(self, heading: str, fonts: list[str]) -> None:
        super().__init__(figsize=(_WIDTH / _INCH, _HEIGHT / _INCH))
        self.millimeters = Affine2D().scale(1 / _INCH, -1 / _INCH).translate(0, _HEIGHT / _INCH) + self.dpi_scale_trans
        self.write(_MARGIN, 16, heading, size=12, family=fonts)

    def write(self, x: float, y: float, text: Any, **look: Any) -> None:
        self.text(x, y, str(text), transform=self.millimeters, parse_math=False, **look)

    def write_lines(self, y: float, lines: list[str]) -> None:
        for number, line in enumerate(lines):
            self.write(_MARGIN, y + number * _LINE, line, weight="normal" if number else "bold")

    def line(self, points: Any, **look: Any) -> None:
        self.add_artist(Line2D(*np.transpose(points), transform=self.millimeters, color="black", lw=0.8, **look))


def write_pdf(stream: BinaryIO, heading: str, questions: list[Question], as_key: bool, fonts: list[str]) -> None:
    """The same questions give the same bytes, whatever the date and the user's matplotlib style."""
    with style.context(["default", {"font.size": 9.5}]), PdfPages(stream, metadata={"CreationDate": None}) as pdf:
        for page in (_key_pages if as_key else _sheet_pages)(heading, questions, fonts):
            pdf.savefig(page)


def fonts_for(name: str) -> list[str]:
    """The usual font, and those on this machine that have the name's other letters."""
    fonts = []
    missing = set(map(ord, name))
    for entry in sorted(font_manager.fontManager.ttflist, key=lambda entry: (entry.name != _FONT, entry.name)):
        if missing and not entry.name.startswith("Last Resort"):  # that one has a box for every letter
            known = missing.intersection(font_manager.get_font(entry.fname).get_charmap())
            fonts += [entry.name] if known else []
            missing -= known
    if missing:
        warn(f"no font on this machine has all the letters of {quoted(name)}; the sheet's number tells whose it is")
    return [_FONT, *fonts]


def key_line(question: Question) -> str:
    return ",  ".join(f"{name}: {entry}".replace(" ", "\N{NO-BREAK SPACE}") for name, entry in question.key.items())


def _wrapped(text: str, width: int) -> list[str]:
    return [line for paragraph in text.splitlines() for line in textwrap.wrap(paragraph, width)]


def _sheet_pages(heading: str, questions: list[Question], fonts: list[str]) -> Iterator[_Page]:
    for first in range(0, len(questions), 2):
        page = _Page(f"{heading}    page {first // 2 + 1}", fonts)
        for place, question in enumerate(questions[first : first + 2]):
            top = _TOP + place * _ROOM
            lines = [f"Question {first + place + 1}", *_wrapped(question.text, 62)]
            page.write_lines(top, lines)
            _draw_graph(page, question, np.array([_WIDTH - _MARGIN - _RADIUS - 5, top + _RADIUS + 5]))
            _draw_boxes(page, question, top + max(len(lines) * _LINE, 2 * _RADIUS + 20) + 4)
        yield page


def _draw_graph(page: _Page, question: Question, center: Any) -> None:
    """On a circle, no edge passes through a vertex."""
    graph = question.graph
    angles = 2 * np.pi * np.arange(graph.n) / graph.n
    outward = dict(zip(graph.labels, np.transpose([np.sin(angles), -np.cos(angles)]), strict=True))
    places = {v: center + _RADIUS * direction for v, direction in outward.items()}
    for u, v in graph.edges:
        page.line([places[u], places[v]])
    page.line(list(places.values()), linestyle="", marker="o", markersize=17, markerfacecolor="white")
    for v, (x, y) in places.items():
        page.write(x, y, v, ha="center", va="center_baseline", weight="bold")
        page.write(x + 6 * outward[v][0], y + 6 * outward[v][1], graph.weights[v], ha="center", va="center_baseline")
    page.write(center[0], center[1] + _RADIUS + 13, "Weights stand beside the vertices.", ha="center", size=8)


def _draw_boxes(page: _Page, question: Question, top: float) -> None:
    for number, name in enumerate(question.key):
        row, column = divmod(number, _BOXES_IN_A_ROW)
        x = _MARGIN + column * _BOX
        y = top + row * 16
        page.write(x + 1, y - 1, name, size=8)
        page.line([(x, y), (x + _BOX - 2, y), (x + _BOX - 2, y + 10), (x, y + 10), (x, y)])


def _key_pages(heading: str, questions: list[Question], fonts: list[str]) -> Iterator[_Page]:
    page = _Page(heading, fonts)
    top: float = _TOP
    for number, question in enumerate(questions, 1):
        lines = [f"Question {number}", *_wrapped(f"{key_line(question)}\n{question.working}", 100)]
        if top + len(lines) * _LINE > _HEIGHT - _MARGIN:
            yield page
            page = _Page(heading, fonts)
            top = _TOP
        page.write_lines(top, lines)
        top += (len(lines) + 1) * _LINE
    yield page
