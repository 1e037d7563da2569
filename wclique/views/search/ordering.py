"""The coloring and the order: the classes, why one vertex has its class, and the matrix in this order."""

from collections.abc import Callable, Collection
from functools import cache, partial
from math import ceil
from typing import Any

from wclique._base.parameters import whole
from wclique.errors import InputError
from wclique.search.plan import Plan
from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.families.plain import PlainPresenter
from wclique.views.search.reasons import Attempt, Reasons, class_name
from wclique.views.toolkit import layout, palette, vertex_names, words
from wclique.views.toolkit.graph_drawing import (
    MAX_LABELED,
    MOST_ROWS,
    WEIGHT_KEY,
    VertexLook,
    class_look,
    draw_matrix,
    draw_plan,
)
from wclique.views.toolkit.layout import Size, key, new_picture
from wclique.views.toolkit.lettering import width_of
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Box, Region
from wclique.views.toolkit.terms import Term, draw_cells, heights_of_rows
from wclique.views.toolkit.traces import remark

Meaning = Callable[[int], dict[str, Any]]
_MOST_POINTED = 120  # vertices that get a region each
_MOST_BARS = 300
_ROW = 22  # pixels


def ordering(
    result: Result,
    other: Result | None = None,
    colored: int | None = None,
    *,
    picture: str | None = None,
    size: Size = None,
) -> Picture:
    """The color classes and the order v_n..v_1.

    Parameters
    ----------
    other : Result, optional
        Another run, whose order then stands under this one.
    colored : int, optional
        Show the coloring after this many vertices, and explain the last of them.
    picture : "classes", "vertex" or "matrix"
        By default "vertex" if `colored` is given, and otherwise "classes".
    """
    picture = layout.chosen(picture or (None if colored is None else "vertex"), "classes", "vertex", "matrix")
    presenter = presenter_of(result)
    n = result.plan.graph.n
    if n == 0:
        return layout.message("Nothing to order", "The graph has no vertex of positive weight.", size)
    if presenter.lacks("ordering"):
        return presenter.stand_in("ordering", 0, size)
    if other is not None and picture != "classes":
        raise InputError(f"the picture {picture!r} shows one coloring, so it cannot go with a second result")
    if other is not None:
        return _two_orders(presenter, presenter_of(other), size)
    if picture == "vertex":
        return _one_vertex(result, None if colored is None else whole("colored", colored, 0, n), size)
    return _classes(result, size) if picture == "classes" else _matrix(presenter, size)


def _classes(result: Result, size: Size) -> Picture:
    plan = result.plan
    reasons = Reasons(plan)
    maxima = plan.scale.values(plan.class_maxima).tolist()[::-1]
    bound = words.brief(_coloring_bound(plan))
    title = f"{words.counted(len(maxima), 'color class')}: no clique weighs more than {bound}"
    sentence = (
        f"No edge joins two vertices of one class, so a clique has at most one of each: {words.added_up(maxima)} = "
        f"{bound}. All the weights together are {words.brief(plan.scale.value(plan.w.sum()))}."
    )
    is_small = plan.graph.n <= MAX_LABELED
    keys = [key("heaviest of its class", "s", "white", mec=palette.INK, mew=1.3)] + [WEIGHT_KEY] * is_small
    picture = new_picture(title, sentence, size, keys=keys, split=0.42 * is_small, remark=remark(result))
    meaning = cache(partial(_meaning, reasons))
    if is_small:
        draw_plan(picture, picture.boxes[0], plan, _looks(reasons), meaning)
    _draw_strip(picture, picture.boxes[-1], plan, meaning)
    return picture


def _two_orders(first: PlainPresenter, second: PlainPresenter, size: Size) -> Picture:
    if second.lacks("ordering"):
        raise InputError(f"this run of {second.result.method} has no fixed coloring to put beside the first")
    if first.on_complement != second.on_complement:
        problems = f"{first.result.problem} and {second.result.problem}"
        raise InputError(f"the problems {problems} are searched on different graphs")
    bounds = [words.brief(_coloring_bound(each.plan)) for each in (first, second)]
    title = f"Two orders of one graph give the bounds {bounds[0]} and {bounds[1]}"
    sentence = "A bound is the sum of the outlined bars, the heaviest of each class. A smaller bound prunes more."
    picture = new_picture(title, sentence, size, body=340, remark=remark(first.result))
    picture.boxes = layout.rows(picture.boxes[0], 2)
    for box, plan, bound in zip(picture.boxes, (first.plan, second.plan), bounds, strict=True):
        name = plan.options.get("ordering")
        caption = f"{name if isinstance(name, str) else 'your order'}: {words.counted(len(plan.classes), 'class')}"
        picture.sheet.text(
            box.left, box.top - 10, f"{caption}, bound {bound}", ha="left", weight="bold", room=box.width
        )
        first_region = len(picture.regions)
        _draw_strip(picture, box._replace(top=box.top - _ROW), plan, partial(vertex_names.meaning, plan))
        vertex_names.twin_by_label(picture.regions, first_region, plan)
    return picture


def _draw_strip(picture: Picture, box: Box, plan: Plan, meaning: Meaning) -> None:
    """A bar for each weight from v_n down to v_1, over the names of the vertices and of their classes."""
    sheet = picture.sheet
    n = plan.graph.n
    weights = plan.weights.tolist()
    numbers = palette.class_numbers(plan).tolist()
    pitch = box.width / n
    base = box.bottom + 2 * _ROW + 4
    scale = (box.top - base - _ROW) / (max(weights) or 1)
    heaviest = {max(members[::-1], key=lambda i: weights[i - 1]) for members in plan.classes}
    tags = [vertex_names.tag(plan, i) for i in range(1, min(n, _MOST_POINTED) + 1)]
    named = n <= _MOST_POINTED and max(map(width_of, tags)) + 3 <= pitch
    every = ceil(n / _MOST_BARS)
    gap = 0.08 * pitch * (pitch > 5)  # gaps between thin bars would flicker
    for i in range(n, 0, -every):
        left = box.right - i * pitch
        bar = Box(left + gap, base, left + min(every, i) * pitch - gap, base + scale * weights[i - 1])
        sheet.box(bar, palette.class_color(numbers[i - 1]), palette.INK if i in heaviest else None, min(2.5, pitch / 6))
        if i in heaviest or named:
            text = words.brief(weights[i - 1])
            sheet.text(bar.middle[0], bar.top + 11, text, weight="bold" if i in heaviest else "normal")
        if named:
            sheet.text(bar.middle[0], base - 12, tags[i - 1])
        if n <= _MOST_POINTED:
            picture.regions.append(Region((left, base - _ROW, left + pitch, bar.top), **meaning(i)))
    if not named:
        sheet.text(box.left, base - 12, words.named("v", n), ha="left")
        sheet.text(box.right, base - 12, "v₁", ha="right")
        sheet.text(box.middle[0], base - 12, "a bar is a vertex's weight", color=palette.GRAY)
    y = box.bottom + _ROW
    for members in plan.classes[:: -ceil(len(plan.classes) / _MOST_BARS)]:
        left = box.right - members[-1] * pitch + gap
        right = box.right - (members[0] - 1) * pitch - gap
        name = class_name(numbers[members[0] - 1])
        sheet.line([(left + 1, y + 3), (left + 1, y - 1), (right - 1, y - 1), (right - 1, y + 3)], width=1)
        sheet.text((left + right) / 2, y - 13, name, room=right - left)
        text = f"{name} = {vertex_names.name_set(plan, members)}"
        lit = tuple(map(words.vertex_key, members[:_MOST_POINTED]))
        picture.regions.append(Region((left, box.bottom, right, y), text, lights=lit))


def _one_vertex(result: Result, colored: int | None, size: Size) -> Picture:
    plan = result.plan
    reasons = Reasons(plan)
    i = reasons.most_telling() if colored is None else reasons.queue[max(0, colored - 1)]
    turn = reasons.turn_of[i] if colored is None else colored
    name = vertex_names.called(plan, i)
    attempts = reasons.attempts(i) if turn else []
    title = f"Turn {turn:,} of {plan.graph.n:,}: why {name} is in class {class_name(reasons.class_of[i])}"
    why = reasons.why_its_class(i, partial(vertex_names.name, plan))
    sentence = f"A class has no edge inside. {why}"
    if not turn:
        title = f"Nothing is colored yet: {name} has the first turn"
        sentence = reasons.why_its_turn(i)
    keys = [key(f"a neighbor of {name}", "s", "white", mec=palette.INK, mew=1.3)]
    is_small = plan.graph.n <= MAX_LABELED
    picture = new_picture(title, sentence, size, keys=keys, split=0.42 * is_small, remark=remark(result))
    if is_small:
        links = [(i, j) for attempt in attempts for j in attempt.neighbors]
        looks = _looks(reasons, waiting=reasons.queue[turn:])
        draw_plan(picture, picture.boxes[0], plan, looks, partial(_meaning, reasons), links=links, ring=i)
    _draw_attempts(picture, picture.boxes[-1], reasons, i, attempts)
    return picture


def _draw_attempts(picture: Picture, box: Box, reasons: Reasons, i: int, attempts: list[Attempt]) -> None:
    """A row for each class that the vertex tried, or for the last of them."""
    plan = reasons.plan
    heights = heights_of_rows(box, len(attempts))
    box = box._replace(left=max(box.left, box.middle[0] - 220), right=min(box.right, box.middle[0] + 220))
    if len(heights) < len(attempts):
        attempts = attempts[1 - len(heights) :]
        picture.sheet.text(box.left, heights.pop(0), f"I₁ to {class_name(attempts[0].number - 1)}: ✗ barred", ha="left")
    start = box.right - min(210, box.width / 2)
    for attempt, y in zip(attempts, heights, strict=True):
        is_taken = attempt.outcome in ("joins", "opens")
        members = attempt.members + [i] * is_taken
        term = Term("", 0, members, counted=attempt.neighbors, color=palette.class_color(attempt.number))
        verdict = {
            "neighbor": f"✗ adjacent to {', '.join(vertex_names.name(plan, j) for j in attempt.neighbors)}",
            "full": f"✗ full, at {reasons.greedy.cap}",
            "closed": "✗ closed",
        }.get(attempt.outcome, f"✓ {vertex_names.name(plan, i)} {attempt.outcome} it")
        picture.sheet.text(box.left, y, class_name(attempt.number), ha="left")
        draw_cells(picture, plan, term, (box.left + 38, start - 6), y)
        color, weight = (palette.INK, "bold") if is_taken else (palette.RED_INK, "normal")
        picture.sheet.text(start, y, verdict, ha="left", color=color, weight=weight, room=box.right - start)


def _matrix(presenter: PlainPresenter, size: Size) -> Picture:
    plan = presenter.plan
    n = plan.graph.n
    blocks = presenter.blocks
    title = "In this order, each class is a square without edges"
    sentence = f"The rows and columns of the adjacency matrix run from {words.named('v', n)} to v₁."
    keys = [key("edge", "s", "#B3B3B3"), key("class", "s", palette.SKY, fillstyle="left", mfcalt=palette.ORANGE, mew=0)]
    if blocks:
        title = f"The {words.counted(len(plan.classes), 'class')} are packed into {words.counted(len(blocks), 'block')}"
        sentence += (
            f" A class has no edge inside. A block has at most l = {plan.options['l']} vertices, and gets one table."
        )
        keys.append(key("block", "s", "white", mec=palette.BLUE, mew=1.3))
    picture = new_picture(title, sentence, size, keys=keys, remark=remark(presenter.result))
    whole = draw_matrix(picture, picture.boxes[0], plan.graph, plan.index_of)
    pitch = whole.width / n

    def square(members: range) -> Box:
        low = (members[0] - 1) * pitch
        high = members[-1] * pitch
        return Box(whole.right - high, whole.bottom + low, whole.right - low, whole.bottom + high)

    numbers = palette.class_numbers(plan)
    for members in plan.classes[:: ceil(len(plan.classes) / MOST_ROWS)]:
        picture.sheet.box(square(members), palette.class_color(numbers[members[0] - 1]))
    for number, members in list(enumerate(blocks, start=1))[:: -ceil(len(blocks) / MOST_ROWS) or 1]:
        box = square(members)
        picture.sheet.box(box, None, palette.BLUE, min(2.5, box.width / 6))
        picture.sheet.text(whole.right + 8, box.middle[1], words.named("P", number), ha="left", color=palette.BLUE)
    for i in range(n if n <= _MOST_POINTED else 0, 0, -1):
        row = square(range(i, i + 1))._replace(left=whole.left, right=whole.right)
        neighbors = f"neighbors: {vertex_names.name_set(plan, plan.neighbors(i).tolist(), 12)}"
        picture.regions.append(Region(row, **vertex_names.meaning(plan, i, neighbors)))
        if n <= MAX_LABELED:
            picture.sheet.text(whole.left - 6, row.middle[1], vertex_names.name(plan, i), ha="right")
    return picture


def _looks(reasons: Reasons, waiting: Collection[int] = ()) -> dict[int, VertexLook]:
    return {i: VertexLook("white") if i in waiting else class_look(number) for i, number in reasons.class_of.items()}


def _meaning(reasons: Reasons, i: int) -> dict[str, Any]:
    turn = reasons.turn_of[i]
    lines = [
        f"Turn {turn}. {reasons.why_its_turn(i)}",
        reasons.why_its_class(i, partial(words.vertex, reasons.plan)),
        reasons.why_its_place(i),
    ]
    return vertex_names.meaning(reasons.plan, i, "\n".join(lines)) | {"action": ("colored", turn)}


def _coloring_bound(plan: Plan) -> float:
    return plan.scale.value(plan.class_maxima.sum())
