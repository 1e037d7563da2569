"""Every property that matplotlib would otherwise take from the user's style.

matplotlib reads what an artist is not told from `rcParams`, which all threads share. Panels draw on their own
threads, so we cannot switch the style, not even briefly. Instead each artist is given one of these tables.
"""

from typing import Any

import matplotlib
from matplotlib.cbook import normalize_kwargs
from matplotlib.collections import Collection
from matplotlib.font_manager import FontProperties
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text

from wclique.views.toolkit.fonts import OWN_FAMILY
from wclique.views.toolkit.palette import INK, PALE

Look = dict[str, Any]

DPI = 144  # so a point is two pixels, and type of 16 pixels on a screen is type of 8 points on paper
TEXT = 8  # sizes of type, in points; nothing is smaller
TITLE = 9
LINE_HEIGHT = 21  # pixels

_DASHES = {"--": (3.7, 1.6), "-.": (6.4, 1.6, 1, 1.6), ":": (1, 1.65)}  # in line widths

ARTIST: Look = {"sketch_params": None, "path_effects": []}
# matplotlib has one parser for `$…$`, and it breaks when two threads enter it. A user's `$` is no formula either.
LITERAL: Look = {"parse_math": False, "usetex": False, "antialiased": True, **ARTIST}
LINE: Look = {
    "linewidth": 1.2,
    "antialiased": True,
    "markersize": 4.5,
    "markeredgewidth": 0.6,
    "markerfacecolor": "auto",
    "markeredgecolor": "auto",
    "fillstyle": "full",
    "solid_capstyle": "projecting",
    "solid_joinstyle": "round",
    "dash_capstyle": "butt",
    "dash_joinstyle": "round",
    **ARTIST,
}
SPINE: Look = {"edgecolor": INK, "linewidth": 0.5, "antialiased": True, **ARTIST}
TICKS: Look = {
    "direction": "out",
    "length": 2,
    "width": 0.5,
    "pad": 1.5,
    "color": INK,
    "labelcolor": INK,
    "labelsize": TEXT,
    "bottom": True,
    "left": True,
    "top": False,
    "right": False,
    "labelbottom": True,
    "labelleft": True,
    "labeltop": False,
    "labelright": False,
    "grid_color": PALE,
    "grid_alpha": 1,
    "grid_linewidth": 0.5,
    "grid_linestyle": "-",
}
_LEGEND: Look = {
    "loc": "best",
    "frameon": False,
    "shadow": False,
    "numpoints": 1,
    "scatterpoints": 1,
    "markerscale": 1,
    "labelcolor": INK,
    "borderpad": 0,
    "borderaxespad": 0.5,
    "labelspacing": 0.2,
    "handlelength": 2,
    "handleheight": 0.7,
    "handletextpad": 0.4,
    "columnspacing": 1.2,
}


def font(size: float = TEXT, weight: str = "normal") -> FontProperties:
    upright: Look = {"style": "normal", "variant": "normal", "stretch": "normal"}
    return FontProperties(family=[OWN_FAMILY], size=size, weight=weight, math_fontfamily="dejavusans", **upright)


def of_text(given: Look) -> Look:
    """Our properties of a text, under those that are given."""
    return {"fontproperties": font(), "color": INK} | LITERAL | normalize_kwargs(given, Text)


def of_line(given: Look) -> Look:
    return LINE | normalize_kwargs(given, Line2D)


def of_legend(given: Look) -> Look:
    return {"prop": font(given.get("fontsize", TEXT))} | _LEGEND | given


def dashes(linestyle: str, width: float) -> Any:
    """A line style as lengths, since a user's style may redefine "--", and whether it grows with the width."""
    if linestyle not in _DASHES:
        return linestyle
    scale = 1 if matplotlib.rcParams["lines.scale_dashes"] else width
    return 0, tuple(scale * length for length in _DASHES[linestyle])


def finish_line(line: Line2D, given: Look) -> Line2D:
    """Settle what depends on the line's own color and width."""
    look = of_line(given)
    if isinstance(look["markeredgecolor"], str) and look["markeredgecolor"] == "auto":
        line.set_markeredgecolor(line.get_color())
    if not isinstance(look.get("linestyle"), tuple) and "dashes" not in look:
        line.set_linestyle(dashes(str(line.get_linestyle()), line.get_linewidth()))
    return line


def finish_shape(shape: Patch | Collection) -> None:
    """Colors and line widths are up to whoever makes the shape."""
    shape.set(antialiased=True, **ARTIST)
    if hasattr(shape, "set_hatch_linewidth"):  # since matplotlib 3.10
        shape.set_hatch_linewidth(0.6)
    if shape.get_hatch() and hasattr(shape, "set_hatchcolor"):  # since 3.11; before, it is always the edge's
        shape.set_hatchcolor("edge")


def finish_legend(legend: Legend) -> Legend:
    """A legend makes its own artists, and has no arguments for these properties."""
    for text in (*legend.get_texts(), legend.get_title()):
        text.set(**LITERAL)
    for handle in legend.legend_handles:
        if handle is not None:
            handle.set(antialiased=True)
    return legend
