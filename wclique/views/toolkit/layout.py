"""A new picture: a title, a legend, room for one or two drawings, and a sentence.

A view must know its room before it draws, to decide what it can label. So the rows are measured here, and not by a
layout engine afterwards.
"""

from collections.abc import Sequence
from contextvars import ContextVar
from math import ceil
from typing import Any, NamedTuple

from matplotlib.lines import Line2D

from wclique._base.parameters import Option, real
from wclique.errors import InputError, quoted
from wclique.views.toolkit import looks, palette
from wclique.views.toolkit.lettering import width_of, wrapped
from wclique.views.toolkit.looks import DPI, LINE_HEIGHT, TITLE
from wclique.views.toolkit.picture import WIDTH, Picture
from wclique.views.toolkit.sheet import Box

Size = float | tuple[float, float] | None  # in inches: a width, or a width and a height
BODY = 300  # pixels, like the sizes below: the usual height of the drawings
_LOWEST_BODY = 130
_EDGE = 8
_GAP = 16  # between two drawings
_TITLE_LINE = 24
_KEY_LINE = 23
_LEAST_FOR_TWO = 640  # the width that two drawings need to stand side by side
_AROUND_A_KEY = 60  # its handle, and the space to the next
_INCHES = (2.5, 40)

screen_width: ContextVar[int] = ContextVar("screen_width", default=WIDTH)  # a panel sets it to the width that it has


class Key(NamedTuple):
    """An entry of a legend, with the properties of a line."""

    label: str
    look: looks.Look


def key(label: str, marker: Any, color: str, **look: Any) -> Key:
    return Key(label, {"marker": marker, "color": color, "linestyle": "none", "markersize": 7} | look)


def chosen(picture: str | None, *names: str) -> str:
    """Which of a view's pictures is wanted; by default the first."""
    return str(Option("picture", str, "", choices=names).check(picture or names[0]))


def new_picture(
    title: str,
    sentence: str,
    size: Size,
    *,
    keys: Sequence[Key] = (),
    split: float = 0,
    body: float = BODY,
    remark: str = "",
    details: str = "",
) -> Picture:
    """With `split`, the first of two drawings gets that share of the width; where that is too little, they are stacked.

    A `remark` says what the picture rests on, and stays when a paper does without the title and the sentence.
    `details` are for the text alternative only.
    """
    width, height = _in_pixels(size)
    room = width - 2 * _EDGE
    titles = wrapped(title, room - _EDGE, TITLE, "bold")
    sentences = wrapped(sentence, room)
    remarks = wrapped(remark, room)
    legend = _Legend(keys, room)
    under_title = _EDGE / 2 + _TITLE_LINE * len(titles)
    above = under_title + legend.height + _EDGE
    # On a screen a short sentence gets two lines too, so that the picture keeps its height as a slider moves.
    over_sentence = _EDGE / 2 + LINE_HEIGHT * max(len(sentences), 2 * bool(sentence and size is None))
    below = over_sentence + LINE_HEIGHT * len(remarks) + _EDGE
    stacked = bool(split) and width < _LEAST_FOR_TWO
    if height is None:
        spare = max(0, _KEY_LINE - legend.height) * (size is None)  # likewise with or without a legend
        height = round(above + spare + body * (1 + stacked) + below)
    elif height < (needed := above + _LOWEST_BODY * (1 + stacked) + below):
        raise InputError(
            f"at a width of {width / DPI:g} inches this figure needs a height of {ceil(10 * needed / DPI) / 10:g}; "
            f"size={width / DPI:g} chooses one"
        )

    picture = Picture(width, height)
    picture.alt = " ".join(filter(None, (title and f"{title}.", sentence, details, remark)))
    picture.untitled = (over_sentence, height - under_title)
    _write(picture, height - _EDGE, titles, size=TITLE, weight="bold", gid="title")
    _write(picture, below - _EDGE, remarks, color=palette.RED_INK)
    _write(picture, over_sentence, sentences, gid="sentence")
    legend.draw(picture, height - under_title - _EDGE / 2)
    whole = Box(_EDGE, below, width - _EDGE, height - above)
    picture.sheet.bounds = Box(0, whole.bottom + _EDGE / 2, width, whole.top - _EDGE / 2)
    picture.boxes = rows(whole, 2) if stacked else _columns(whole, split)
    return picture


def rows(box: Box, count: int) -> list[Box]:
    """From the top down."""
    pitch = (box.height + _EDGE) / count
    return [box._replace(top=box.top - k * pitch, bottom=box.top - (k + 1) * pitch + _EDGE) for k in range(count)]


def message(title: str, explanation: str, size: Size) -> Picture:
    """Stands in for a view that has nothing to show."""
    picture = new_picture(title, "", size, details=explanation)
    (box,) = picture.boxes
    for number, line in enumerate(wrapped(explanation, box.width)):
        picture.sheet.text(box.middle[0], box.middle[1] - number * LINE_HEIGHT, line, color=palette.GRAY)
    return picture


def _columns(box: Box, split: float) -> list[Box]:
    if not split:
        return [box]
    border = box.left + split * box.width
    return [box._replace(right=border - _GAP / 2), box._replace(left=border + _GAP / 2)]


def width_for(size: Size) -> float:
    """In pixels."""
    return _in_pixels(size)[0]


def _in_pixels(size: Size) -> tuple[float, float | None]:
    if size is None:
        return screen_width.get(), None
    if not isinstance(size, tuple | list):
        return DPI * real("the width in inches", size, *_INCHES), None
    if len(size) != 2:
        raise InputError(f"size must be a width or (width, height), in inches, not {quoted(size)}")
    return _in_pixels(size[0])[0], DPI * real("the height in inches", size[1], 1, _INCHES[1])


def _write(picture: Picture, top: float, lines: list[str], **look: Any) -> None:
    if lines:
        width, height = picture.bbox.size
        picture.text(_EDGE / width, top / height, "\n".join(lines), va="top", **look)


class _Legend:
    """In as many columns as fit into `room` pixels."""

    def __init__(self, keys: Sequence[Key], room: float) -> None:
        self._keys = [each._replace(label=_broken(each.label, room - _AROUND_A_KEY)) for each in keys]
        counts = range(len(keys), 1, -1)
        self._count = next((count for count in counts if self._width(count) <= room), 1)
        lines = [sum(each.label.count("\n") + 1 for each in column) for column in self._columns(self._count)]
        self.height = _KEY_LINE * max(lines)

    def _columns(self, count: int) -> list[Sequence[Key]]:
        """As matplotlib makes them: the first are the longer ones."""
        length, longer = divmod(len(self._keys), count)
        starts = [k * length + min(k, longer) for k in range(count + 1)]
        return [self._keys[starts[k] : starts[k + 1]] for k in range(count)]

    def _width(self, count: int) -> float:
        return sum(_AROUND_A_KEY + max(width_of(each.label) for each in column) for column in self._columns(count))

    def draw(self, picture: Picture, top: float) -> None:
        corner = (_EDGE / picture.bbox.width, top / picture.bbox.height)
        add_legend(picture, self._keys, loc="upper left", bbox_to_anchor=corner, borderaxespad=0, ncols=self._count)


def _broken(label: str, room: float) -> str:
    return "\n".join(line for part in label.split("\n") for line in wrapped(part, room))


def add_legend(owner: Any, keys: Sequence[Key], **place: Any) -> None:
    """To a figure or to axes. The labels are filled in afterwards, since matplotlib drops one that starts with _."""
    if keys:
        handles = [
            looks.finish_line(Line2D([], [], label="key", **looks.of_line(each.look)), each.look) for each in keys
        ]
        for text, each in zip(owner.legend(handles=handles, **place).get_texts(), keys, strict=True):
            text.set(text=each.label, **looks.LITERAL)
