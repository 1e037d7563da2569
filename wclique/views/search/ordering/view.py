"""The picture of one order with one vertex explained, and that of two orders side by side."""

from collections.abc import Callable, Collection
from functools import cache, partial
from typing import Any

from wclique._base.parameters import whole
from wclique.errors import InputError
from wclique.search.plan import Plan
from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.families.plain import PlainPresenter
from wclique.views.search.ordering.matrix import draw_matrix
from wclique.views.search.ordering.reasons import Reasons, class_name
from wclique.views.search.ordering.strip import Strip
from wclique.views.search.ordering.turn import TurnDrawing
from wclique.views.toolkit import layout, legends, palette, vertex_names, words
from wclique.views.toolkit.graph_layout import MAX_DRAWN
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.plan_graph import PlanGraph, VertexLook, class_look
from wclique.views.toolkit.remarks import remark
from wclique.views.toolkit.sheet import Sheet

_HEIGHT = 430  # pixels
_EDGE_KEY = legends.key("edge, in the matrix", "s", "#696969")
_BLOCK_KEY = legends.key("block (one table)", "s", palette.BLUE, mfc="none", mew=1.5)
_CLASS_KEY = legends.key("a color for each class", "o", palette.SKY, fillstyle="left", mfcalt=palette.ORANGE, mew=0)


def ordering(result: Result, other: Result | None = None, colored: int | None = None) -> Picture:
    """The color classes and the order v_n..v_1, and why one vertex has its class and its place.

    Graphs of up to 40 vertices are drawn too.

    Parameters
    ----------
    other : Result, optional
        Another run, whose order then stands beside this one.
    colored : int, optional
        Show the coloring after this many vertices, and explain the last of them.
    """
    presenter = presenter_of(result)
    plan = result.plan
    if plan.graph.n == 0:
        return layout.message("Nothing to order", "The graph has no vertex of positive weight.")
    if presenter.lacks("ordering"):
        return presenter.stand_in("ordering")
    if other is not None and colored is not None:
        raise InputError("colored= builds one coloring, so it cannot go with a second result")
    if other is not None:
        return _two_orders(presenter, presenter_of(other))
    return _one_order(presenter, None if colored is None else whole("colored", colored, 0, plan.graph.n))


def _one_order(presenter: PlainPresenter, colored: int | None) -> Picture:
    plan = presenter.plan
    reasons = Reasons(plan)
    focus = reasons.most_telling() if colored is None else reasons.queue[max(0, colored - 1)]
    waiting = set() if colored is None else set(reasons.queue[colored:])
    meaning = cache(partial(_meaning, reasons))
    details = f"{_summary(plan)} {meaning(focus)['text']}".replace("\n", ". ", 1).replace("\n", " ")
    title = _title(presenter, reasons, focus, colored)
    picture = layout.new_picture(title, details, height=_HEIGHT, remark=remark(presenter.result))
    sheet = Sheet(picture)
    left = 12
    if plan.graph.n <= MAX_DRAWN:
        _draw_graph(picture, reasons, meaning, focus, waiting)
        left = 345
    TurnDrawing(picture, sheet, reasons, meaning, (left, 815, 358)).draw(focus, coming=focus in waiting)
    Strip(picture, sheet, presenter, (left - 4, 2, 992, 140)).draw(meaning, waiting, focus)
    draw_matrix(picture, sheet, presenter, (828, 182, 164), focus)
    keys = [
        _CLASS_KEY,
        legends.key("its turn", "o", "none", mec=palette.GREEN, mew=2.5),
        legends.key("a neighbor that bars it", "s", "none", mec=palette.RED, mew=2.2),
        _EDGE_KEY,
    ]
    if presenter.blocks:
        keys.append(_BLOCK_KEY)
    if waiting:
        keys.append(legends.key("waiting", "o", "white", mec=palette.INK))
    legends.legend(picture, keys)
    return picture


def _title(presenter: PlainPresenter, reasons: Reasons, focus: int, colored: int | None) -> str:
    plan = presenter.plan
    name = vertex_names.called(plan, focus)
    if colored == 0:
        return f"Nothing is colored yet: {name} has the first turn"
    why = f"{name} is in {class_name(reasons.class_of[focus])} and becomes {words.named('v', focus)}"
    if colored is not None:
        return f"Turn {colored:,} of {plan.graph.n:,}: why {why}"
    groups = words.counted(len(plan.classes), "color class")
    if presenter.blocks:
        groups += f" in {words.counted(len(presenter.blocks), 'block')}"
    return f"{groups}: why {why}"


def _meaning(reasons: Reasons, i: int) -> dict[str, Any]:
    turn = reasons.turn_of[i]
    lines = [
        f"Turn {turn}. {reasons.why_its_turn(i)}",
        reasons.why_its_class(i, partial(words.vertex, reasons.plan)),
        reasons.why_its_place(i),
    ]
    return vertex_names.meaning(reasons.plan, i, "\n".join(lines)) | {"action": ("colored", turn)}


def _draw_graph(
    picture: Picture, reasons: Reasons, meaning: Callable[[int], dict[str, Any]], focus: int, waiting: Collection[int]
) -> None:
    looks = {i: VertexLook("white") if i in waiting else class_look(number) for i, number in reasons.class_of.items()}
    barring = [j for attempt in reasons.attempts(focus) for j in attempt.neighbors]
    axes = layout.canvas(picture, (0, 4, 338, 366))
    graph = PlanGraph(axes, reasons.plan, looks, meaning, named=[focus, *barring[:4]])
    for j in barring:
        graph.join(focus, j, palette.RED)
    graph.ring(focus)


def _two_orders(first: PlainPresenter, second: PlainPresenter) -> Picture:
    if second.lacks("ordering"):
        raise InputError(f"this run of {second.result.method} has no fixed coloring to put beside the first")
    if first.on_complement != second.on_complement:
        problems = f"{first.result.problem} and {second.result.problem}"
        raise InputError(f"the problems {problems} are searched on different graphs")
    title = "Two orders of one graph: the smaller the sum of the class maxima, the tighter the bound"
    picture = layout.new_picture(title, _summary(first.plan), height=_HEIGHT, remark=remark(first.result))
    sheet = Sheet(picture)
    for bottom, each in ((188, first), (2, second)):
        name = each.plan.options.get("ordering")
        name = name if isinstance(name, str) else "your order"
        classes = words.counted(len(each.plan.classes), "class")
        caption = f"{name}: {classes}, whose maxima add up to {words.number(_coloring_bound(each.plan))}"
        sheet.text(12, bottom + 170, caption, weight="bold", room=800)
        Strip(picture, sheet, each, (8, bottom, 825, bottom + 158)).draw(partial(_meaning_by_label, each.plan))
        before = len(picture.parts.regions)
        draw_matrix(picture, sheet, each, (850, bottom + 19, 142))
        del picture.parts.regions[before:]  # vᵢ is another vertex in each of the two orders
    legends.legend(picture, [_CLASS_KEY, _EDGE_KEY, *([_BLOCK_KEY] if first.blocks or second.blocks else [])])
    return picture


def _meaning_by_label(plan: Plan, i: int) -> dict[str, Any]:
    """So that a vertex lights its twin in the other order."""
    return vertex_names.meaning(plan, i) | {"stands_for": f"label {plan.graph.labels[plan.vertices[i - 1]]!r}"}


def _summary(plan: Plan) -> str:
    start = ", ".join(words.vertex(plan, i) for i in range(plan.graph.n, 0, -1)[:8])
    return f"The order starts {start}; the class maxima add up to {words.number(_coloring_bound(plan))}."


def _coloring_bound(plan: Plan) -> float:
    return plan.scale.value(plan.class_maxima.sum())
