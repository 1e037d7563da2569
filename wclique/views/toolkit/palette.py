"""The colors and markers of all pictures."""

from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from wclique._base.arrays import Ints
from wclique.search.plan import Plan

# Okabe and Ito's palette, which color-blind readers can tell apart.
BLUE = "#0072B2"
SKY = "#56B4E9"
GREEN = "#009E73"
YELLOW = "#F0E442"
ORANGE = "#E69F00"
RED = "#D55E00"
PURPLE = "#CC79A7"

INK = "#1A1A1A"
RED_INK = "#B34700"  # dark enough for text
GRAY = "#6B6B6B"
FADED = "#BBBBBB"  # the rim of a vertex that is out of the search
PALE = "#DDDDDD"
LIGHT_BLUE = "#CFE6F5"  # a node of a tree
LIGHT_YELLOW = "#FBF5B5"  # behind what is in use

_CLASS_COLORS = (SKY, ORANGE, "#4CC3A0", YELLOW, "#E0A3C6", "#B5B5B5", "#F08A5D")
_SERIES_COLORS = (BLUE, RED, GREEN, PURPLE, ORANGE, INK, SKY, GRAY, "#882255", "#999933", "#332288", "#44AA99")
_SERIES_MARKERS = "osD^vPX*<>ph"
SERIES = tuple(zip(_SERIES_COLORS, _SERIES_MARKERS, strict=True))
_SERIES_DASHES = ("-", "--", "-.", ":")
UP_ARROW = Path([(0, 1), (0.5, 0.3), (0.1, 0.4), (0.1, -1), (-0.1, -1), (-0.1, 0.4), (-0.5, 0.3), (0, 1)], closed=True)


def _polygon(sides: int, radius: float, degrees: float) -> Path:
    return Path.unit_regular_polygon(sides).transformed(Affine2D().scale(radius).rotate_deg(degrees))


# The marks of vertices. Each has about the area of the unit circle, and room for a name.
CIRCLE = Path.unit_circle()
SQUARE = _polygon(4, 1.3, 45)
DIAMOND = _polygon(4, 1.27, 0)
TRIANGLE = _polygon(3, 1.5, 0)
STAR = Path.unit_regular_star(5, 0.45)
_CLASS_MARKS = (
    CIRCLE,
    DIAMOND,
    _polygon(5, 1.15, 0),
    _polygon(6, 1.1, 30),
    _polygon(5, 1.15, 180),
    _polygon(6, 1.1, 0),
)


def series_look(number: int) -> tuple[str, str, str]:
    """A color, a marker and a line style. The last two tell the series apart in gray."""
    return *SERIES[number % len(SERIES)], _SERIES_DASHES[number % len(_SERIES_DASHES)]


def ink_on(fill: str) -> str:
    return "white" if fill in (RED, BLUE, GREEN) else INK


def class_color(number: int) -> str:
    return _CLASS_COLORS[number % len(_CLASS_COLORS)]


def class_mark(number: int) -> Path:
    """Six marks and seven colors make 42 different pairs, which is more than a drawn graph has vertices."""
    return _CLASS_MARKS[number % len(_CLASS_MARKS)]


def class_numbers(plan: Plan) -> Ints:
    """For v_1..v_n, from 0. Classes count in the order that they were made, so a change of l keeps the first."""
    numbers = plan.class_of
    return numbers.max(initial=0) - numbers if plan.ordering.made_from_v_n else numbers
