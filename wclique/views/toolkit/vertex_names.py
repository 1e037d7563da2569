"""What a picture calls vᵢ: by the user's label wherever that fits and can be drawn, and else as vᵢ."""

from collections.abc import Iterable
from typing import Any
from weakref import WeakKeyDictionary

from wclique.graphs.graph import Graph
from wclique.search.plan import Plan
from wclique.views.toolkit import fonts, lettering, words
from wclique.views.toolkit.sheet import Region

_LONGEST_NAME = 14  # characters
_LONGEST_TAG = 4
_WIDEST_TAG = 42  # pixels: four digits
_are_short: WeakKeyDictionary[Graph, bool] = WeakKeyDictionary()


def name(plan: Plan, i: int) -> str:
    """For a line of text."""
    label = words.clipped(words.vertex(plan, i), _LONGEST_NAME)
    return label if label and fonts.is_drawable(label) else words.named("v", i)


def called(plan: Plan, i: int) -> str:
    """Among weights, where a bare number would be taken for one of them."""
    own = name(plan, i)
    return f"vertex {own}" if own[0].isdigit() or own[0] == "-" else own


def name_with_index(plan: Plan, i: int) -> str:
    index = words.named("v", i)
    own = name(plan, i)
    return index if own == index else f"{own} ({index})"


def name_set(plan: Plan, indices: Iterable[int], most: int = 8) -> str:
    return words.braced([name(plan, i) for i in sorted(indices, reverse=True)], most)


def tag(plan: Plan, i: int) -> str:
    """For a circle or a cell. All the tags of a graph are labels, or else all are indices."""
    return words.vertex(plan, i) if has_short_labels(plan.graph) else words.named("v", i)


def tag_set(plan: Plan, indices: Iterable[int], most: int = 8) -> str:
    return words.braced([tag(plan, i) for i in sorted(indices, reverse=True)], most)


def has_short_labels(graph: Graph) -> bool:
    if graph not in _are_short:
        _are_short[graph] = all(_is_short(str(label)) for label in graph.labels)
    return _are_short[graph]


def _is_short(label: str) -> bool:
    if not label.strip() or len(label) > _LONGEST_TAG or not fonts.is_drawable(label):
        return False
    return label.isdecimal() or lettering.width_of(label) <= _WIDEST_TAG


def meaning(plan: Plan, i: int, more: str = "") -> dict[str, Any]:
    """The fields of a region that stands for vᵢ. A browser has fonts of its own, so this has the label itself."""
    weight = words.number(plan.scale.value(plan.w[i - 1]))
    what = "weight" if plan.scale is plan.graph.exact_weights else "its edges weigh"
    text = f"{words.vertex_with_index(plan, i)}, {what} {weight}"
    return {"text": f"{text}\n{more}" if more else text, "stands_for": words.vertex_key(i)}


def twin_by_label(regions: list[Region], first: int, plan: Plan) -> None:
    """In two orders vᵢ is two different vertices, so there the regions from `first` on must go by their labels."""
    labels = {words.vertex_key(i): f"label {label!r}" for i, label in enumerate(plan.order, start=1)}
    regions[first:] = [each._replace(stands_for=labels.get(each.stands_for, ""), lights=()) for each in regions[first:]]
