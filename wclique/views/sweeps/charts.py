"""What the views of many runs share: where their axes come from, and what they call a setting."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wclique._base.arrays import Array
from wclique.errors import InputError, quoted
from wclique.experiments.rows import without_digests
from wclique.views.toolkit import layout, looks, palette, words
from wclique.views.toolkit.axes import chart, pixels_of, plain_ticks
from wclique.views.toolkit.layout import Key, Size, key
from wclique.views.toolkit.lettering import wrapped
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.traces import resting_on

Drawn = Any  # a Picture, or the figure of the `ax` that the user gave
_OWN_OPTION = re.compile(r" (\w+=\S+#[0-9a-f]+)")
_OWN_BOUND = re.compile(r" bound=(\S+)#[0-9a-f]+")
_DIGEST_SHOWN = 4  # characters


@dataclass(frozen=True)
class Place:
    """Where the user wants a view, from its arguments."""

    size: Size = None
    title: bool | str = True
    ax: Axes | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.title, bool | str):
            raise InputError(f"title must be True, False or a text, not {quoted(self.title)}")
        if self.ax is not None and not isinstance(self.ax, Axes):
            raise InputError(f"ax must be one matplotlib Axes, not {quoted(self.ax)}")
        if self.ax is not None and self.size is not None:
            raise InputError("give size or ax, not both: an ax has the size that its figure gives it")

    def picture(self, title: str, sentence: str, details: str, **more: Any) -> Picture:
        """A paper's caption takes the place of the title and the sentence, but the text alternative keeps them."""
        if not self.title:
            return layout.new_picture("", "", self.size, details=f"{title}. {sentence} {details}", **more)
        return layout.new_picture(self._title(title), sentence, self.size, details=details, **more)

    def axes(
        self,
        title: str,
        sentence: str,
        details: str,
        x: str,
        y: str,
        *,
        keys: Sequence[Key] = (),
        remark: str = "",
        body: float = layout.BODY,
        tick_room: float = 56,
    ) -> Axes:
        """Labeled axes with a legend: those of a new picture, or the user's, whose style then sets the type."""
        if (axes := self.ax) is None:
            picture = self.picture(title, sentence, details, keys=keys, remark=remark, body=body)
            return chart(picture, picture.boxes[0], x, y, tick_room=tick_room)
        width, height = pixels_of(axes)
        _fill(axes.set_xlabel, [x, remark], width)
        _fill(axes.set_ylabel, [y], height)
        if self.title:
            _fill(axes.set_title, [self._title(title)], width)
        layout.add_legend(axes, keys, loc="best", fontsize="x-small")
        if legend := axes.get_legend():
            legend.set_in_layout(False)  # it lies within the axes, which a layout engine must not shrink for it
        plain_ticks(axes.xaxis)
        plain_ticks(axes.yaxis)
        return axes

    def message(self, title: str, explanation: str) -> Drawn:
        """Stands in for a view that has nothing to show."""
        if self.ax is None:
            return layout.message(title, explanation, self.size)
        return finished(self.axes(title, "", "", explanation, ""))

    def _title(self, usual: str) -> str:
        return self.title if isinstance(self.title, str) else usual


def _fill(set_label: Any, texts: list[str], room: float) -> None:
    label = set_label("", **looks.LITERAL)
    label.set_text("\n".join(line for text in texts for line in wrapped(text, room, label.get_fontsize())))


def finished(axes: Axes) -> Drawn:
    for label in (*axes.get_xticklabels(), *axes.get_yticklabels()):
        label.set(**looks.LITERAL)
    return axes.figure.figure  # the whole figure, also of axes in a subfigure


def set_range(axes: Axes, which: str, values: Iterable[float], *, log: bool = False, from_zero: bool = False) -> None:
    """Limits that hold these values, and round ticks."""
    shown = np.array(list(values), float)
    shown = shown[np.isfinite(shown) & ((shown > 0) | (not log))]
    low, high = (shown.min(), shown.max()) if len(shown) else (1, 10)
    if log:
        factor = max((high / low) ** 0.05, 1.5 if high < 2 * low else 1.1)
        limits = low / factor, high * factor
    else:
        margin = 0.05 * (high - low) or abs(high) / 10 or 1
        limits = min(0, low) if from_zero else low - margin, high + margin
    axes.set(**{f"{which}scale": "log" if log else "linear", f"{which}lim": limits})
    axis = axes.xaxis if which == "x" else axes.yaxis
    plain_ticks(axis, whole=bool((shown % 1 == 0).all()))
    if which == "y":
        axes.set_axisbelow(True)
        axes.yaxis.grid(True, color=palette.PALE, linewidth=0.5)


def series_key(label: str, number: int) -> Key:
    color, marker, dashes = palette.series_look(number)
    return key(label, marker, color, linestyle=dashes, markersize=4.5)


UNFINISHED_KEY = key("a run did not finish", palette.UP_ARROW, palette.GRAY, markersize=9)


def arrows_at_top(axes: Axes, xs: Array, color: str) -> None:
    """For values that are only known to be high."""
    if len(xs):  # an empty line that is not clipped would collapse a user's constrained layout
        look: looks.Look = {"marker": palette.UP_ARROW, "ms": 10, "color": color, "ls": "none", "clip_on": False}
        axes.plot(xs, [0.96] * len(xs), transform=axes.get_xaxis_transform(), **look)


def setting_labels(settings: Iterable[str], length: int = 30, gap: str = "\n") -> dict[str, str]:
    """Each function of the user's comes after a `gap`, and is clipped on its own, so that its name is never lost.

    A digest shows only where it tells two versions of a function apart.
    """
    settings = list(dict.fromkeys(settings))
    versions = Counter(map(without_digests, settings))
    labeled = {}
    for setting in settings:
        has_twin = versions[without_digests(setting)] > 1
        parts = [_OWN_OPTION.sub("", setting), *_OWN_OPTION.findall(setting)]
        labeled[setting] = gap.join(_label(part, length, has_twin) for part in parts)
    return labeled


def remark_on(settings: Iterable[str]) -> str:
    return resting_on(name for setting in settings for name in _OWN_BOUND.findall(setting))


def _label(part: str, length: int, with_digest: bool) -> str:
    name = without_digests(part)
    label = words.clipped(name.replace(" alpha=", " α="), length)
    return label + part[len(name) :][: 1 + _DIGEST_SHOWN] if with_digest else label
