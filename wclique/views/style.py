"""What all pictures share: size, type, palette and the names of things.

Nothing here touches pyplot or rcParams, whose global state breaks when widgets draw from other threads.
"""

import io
import threading
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from PIL import Image

from wclique.errors import InputError
from wclique.solver.result import Result
from wclique.solver.trace import Trace
from wclique.views.quick import PlainAxes, renderer_for

WIDTH, HEIGHT, DPI = 1000, 360, 100
TITLE, TEXT, SMALL = 13.5, 11.5, 10.5
# Okabe and Ito's palette, which color-blind readers can tell apart.
BLUE, SKY, GREEN, YELLOW, ORANGE, RED, PURPLE = (
    "#0072B2", "#56B4E9", "#009E73", "#F0E442", "#E69F00", "#D55E00", "#CC79A7",
)  # fmt: skip
INK, GRAY, PALE = "#1A1A1A", "#767676", "#DDDDDD"
CLASS_COLORS = (SKY, ORANGE, "#4CC3A0", YELLOW, "#E0A3C6", "#B5B5B5", "#F08A5D")
SERIES = tuple(
    zip((BLUE, RED, GREEN, PURPLE, ORANGE, INK, SKY, GRAY, "#882255", "#999933", "#332288", "#44AA99"),
        "osD^vPX*<>ph", strict=True)
)  # fmt: skip
DRAWING = threading.RLock()  # matplotlib's font objects are not thread-safe
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Picture(Figure):
    """A matplotlib Figure that shows itself in a notebook. `alt` describes it in words.

    `savefig("name.svg")` saves it, and so do the endings .pdf and .png.
    """

    alt = ""

    def png(self) -> bytes:
        with DRAWING:
            size = round(self.bbox.width), round(self.bbox.height)
            renderer = renderer_for(*size, self.dpi)
            renderer.clear()
            self.draw(renderer)
            image = Image.fromarray(np.asarray(renderer.buffer_rgba())).convert("RGB")
        stream = io.BytesIO()
        image.save(stream, "png", compress_level=1)
        return stream.getvalue()

    def savefig(self, *arguments: Any, **settings: Any) -> None:
        with DRAWING:
            super().savefig(*arguments, **settings)

    def _repr_png_(self) -> tuple[bytes, dict[str, str]]:
        return self.png(), {"alt": self.alt}

    def __repr__(self) -> str:
        return f"<Picture: {self.alt}>"


def new_picture(title: str, details: str = "", *, width: int = WIDTH, height: int = HEIGHT) -> Picture:
    """The background is opaque, so that the picture also reads in a dark theme."""
    picture = Picture(figsize=(width / DPI, height / DPI), dpi=DPI, facecolor="white")
    picture.alt = f"{title}. {details}".strip()
    write(picture, 12, height - 8, title, size=TITLE, weight="bold", va="top")
    return picture


def write(picture: Figure, x: float, y: float, text: str, **style: Any) -> Any:
    """Text at a position in pixels. It is never read as mathematics, so a user's `$` is safe."""
    width, height = picture.bbox.size
    look: dict[str, Any] = {"size": TEXT, "color": INK}
    look.update(style)
    if "ha" not in look:  # shrink a line that would run off the right edge
        letter = (0.84 if "weight" in look else 0.8) * max(1, *map(len, text.split("\n")))
        look["size"] = min(look["size"], (width - x - 8) / letter)
    return picture.text(x / width, y / height, text, parse_math=False, **look)


def canvas(picture: Figure, box: Sequence[float], title: str = "") -> PlainAxes:
    """An area without axes, at (left, bottom, width, height) in pixels."""
    width, height = picture.bbox.size
    axes = PlainAxes(picture, (box[0] / width, box[1] / height, box[2] / width, box[3] / height))
    picture.add_axes(axes)
    axes.set_title("", y=1)  # or matplotlib measures the whole axes to place it
    axes.set_axis_off()
    if title:
        write(picture, box[0] + box[2] / 2, box[1] + box[3] + 7, title, ha="center")
    return axes


def chart(picture: Figure, box: Sequence[float], x: str, y: str, title: str = "", *, log: bool = False) -> PlainAxes:
    """Labeled axes. Fixed positions are several times faster to draw than a layout engine."""
    axes = canvas(picture, box, title)
    axes.set_axis_on()
    axes.spines[["top", "right"]].set_visible(False)
    if x:
        write(picture, box[0] + box[2] / 2, box[1] - 25, x, ha="center", va="top")
    if y:
        write(picture, max(12, box[0] - 55), box[1] + box[3] / 2, y, ha="center", va="center", rotation=90)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10], integer=True))
        axis.set_major_formatter(FuncFormatter(lambda value, _: short(value, 1e3)))
    if log:
        log_scale(axes, "y")
    return axes


def log_scale(axes: Axes, which: str) -> None:
    getattr(axes, f"set_{which}scale")("log")
    axis = getattr(axes, f"{which}axis")
    axis.set_major_locator(LogLocator(numticks=6))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: short(value, 1e3)))


def whole_decades(axes: Axes) -> None:
    """So that a logarithmic y axis has at least two labels."""
    low, high = axes.get_ylim()
    axes.set_ylim(10 ** np.floor(np.log10(low)), 10 ** np.ceil(np.log10(high)))


def key(label: str, marker: str, color: str, **style: Any) -> Line2D:
    """An entry for `legend`."""
    settings: dict[str, Any] = {"linestyle": "none", "markersize": 9} | style
    return Line2D([], [], label=plain(label), marker=marker, color=color, **settings)


def legend(picture: Figure, keys: Sequence[Any]) -> None:
    """One row under the title, where it can cover no data."""
    picture.legend(
        handles=keys,
        loc="upper left",
        bbox_to_anchor=(0.006, 1 - 29 / picture.bbox.height),
        ncols=len(keys),
        frameon=False,
        fontsize=SMALL,
        borderaxespad=0,
        handletextpad=0.3,
        handlelength=1.5,
        columnspacing=1.2,
    )


def side_legend(axes: Axes, keys: Sequence[Any]) -> None:
    if keys:
        look: dict[str, Any] = {"frameon": False, "fontsize": SMALL, "labelspacing": 0.35}
        axes.legend(handles=keys, loc="upper left", bbox_to_anchor=(1.01, 1.02), **look)


def plain(text: object) -> str:
    """For tick and legend labels, where matplotlib would read `$` as mathematics."""
    return str(text).replace("$", r"\$")


def clipped(text: object, length: int) -> str:
    text = " ".join(str(text).split())
    return text if len(text) <= length else text[: length - 1] + "…"


def named(letter: str, number: int) -> str:
    return letter + str(number).translate(_SUBSCRIPTS)


def vertex_set(indices: Iterable[int], most: int = 8) -> str:
    names = [named("v", i) for i in sorted(indices, reverse=True)]
    if len(names) > most:
        names = [*names[: most - 2], "…", names[-1]]
    return "{" + ", ".join(names) + "}" if names else "∅"


def short(value: float, thousands_from: float = 1e4) -> str:
    for size, suffix in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (thousands_from, "k")):
        if abs(value) >= size:
            return f"{value / (1e3 if suffix == 'k' else size):.3g}{suffix}"
    return f"{value:.4g}"


def number(value: float) -> str:
    """A weight in full, without the noise of float sums."""
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 'es' if noun.endswith('s') else 's'}"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def cost(measure: str, value: float) -> str:
    return duration(value) if measure.endswith("seconds") else short(round(value), 1e3)


def graphs_used(used: int, of: int) -> str:
    return counted(used, "graph") if used == of else f"{used:,} of {counted(of, 'graph')}"


def setting(text: str, length: int = 30) -> str:
    """A sweep's "otclique l=8 alpha=0.6", for a label."""
    return clipped(text.replace(" alpha=", " α="), length)


def message(title: str, explanation: str) -> Picture:
    """Stands in for a view that has nothing to show."""
    picture = new_picture(title, explanation)
    write(picture, WIDTH / 2, HEIGHT / 2, explanation, ha="center", color=GRAY)
    return picture


def trace_of(result: Result) -> Trace:
    if result.trace is None:
        raise InputError("this view is drawn from a trace; solve with trace=True")
    return result.trace


def so_far(result: Result) -> str:
    return "" if result.stopped == "finished" else " so far"
