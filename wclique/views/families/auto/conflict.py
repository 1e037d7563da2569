"""The classes at one node of `auto`, and how a conflict among them spares a vertex its branch."""

from wclique.auto.node_cover import NodeCover
from wclique.search.plan import Plan
from wclique.search.result import Result
from wclique.search.trace import Event
from wclique.views.toolkit import layout, legends, palette, vertex_names, words
from wclique.views.toolkit.graph_layout import MAX_DRAWN
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.plan_graph import PlanGraph, VertexLook
from wclique.views.toolkit.remarks import remark
from wclique.views.toolkit.sheet import Sheet

_LEFT = 370  # pixels, of the rows
_TOP = 278
_ROW = 38
_MOST_ROWS = 6
_CELLS_FROM = _LEFT + 105
_CELL = 30
_MOST_CELLS = 6
_RADIUS = 12


def conflict_picture(result: Result, event: Event, cover: NodeCover, note: str) -> Picture:
    plan = result.plan
    rows = _rows(plan, cover)
    details = " ".join(f"{words.named('S', number + 1)}: {why}." for number, why in rows if why)
    picture = layout.new_picture(_title(plan, event, cover), details, remark=" ".join([note, remark(result)]).strip())
    if len(event.candidates) <= MAX_DRAWN:
        _draw_candidates(picture, plan, event, cover)
    sheet = Sheet(picture)
    ruled_out = set(_culprits(plan, cover))
    widest = max(len(cover.classes[number][1]) for number, _ in rows[:_MOST_ROWS])
    words_from = _CELLS_FROM + min(widest, _MOST_CELLS) * _CELL + 25
    for place, (number, why) in enumerate(rows[:_MOST_ROWS]):
        _draw_class(sheet, plan, cover, number, ruled_out if why else set(), _TOP - place * _ROW)
        sheet.text(words_from, _TOP - place * _ROW, why, room=layout.WIDTH - words_from - 10)
    if len(rows) > _MOST_ROWS:
        sheet.text(_LEFT, _TOP - _MOST_ROWS * _ROW + 12, f"and {len(rows) - _MOST_ROWS} more", color=palette.GRAY)
    sheet.paragraph(_LEFT, 36, _conclusion(plan, cover), layout.WIDTH - _LEFT - 90, 2, weight="bold")
    keys = [
        legends.key("covered, in its first class's color", "o", palette.class_color(0), mec=palette.INK),
        legends.key("not covered by the classes", "o", "white", mec=palette.INK),
    ]
    if cover.first_conflict:
        keys.append(legends.key("not adjacent, so ruled out", "_", palette.RED, mew=3, markersize=13))
    legends.legend(picture, keys)
    return picture


def _title(plan: Plan, event: Event, cover: NodeCover) -> str:
    at = vertex_names.name_set(plan, event.clique, 4)
    gap = words.number(event.best - event.weight)
    title = (
        f"At {at} the gap to the best is {gap}: classes within it leave {words.counted(len(cover.uncovered), 'branch')}"
    )
    if spared := len(cover.uncovered) - len(cover.branches):
        title += f", and conflicts save {spared}"
    return title


def _steps(cover: NodeCover) -> list[tuple[int, int | None]]:
    """The classes of the conflict, each with the vertex that it has left."""
    conflict = cover.first_conflict
    return [*conflict.forced, (conflict.emptied, None)] if conflict else []


def _culprits(plan: Plan, cover: NodeCover) -> dict[int, int]:
    """For each vertex of the conflict's classes that is ruled out, the first taken one that it is not adjacent to."""
    if cover.first_conflict is None:
        return {}
    taken = [cover.first_conflict.vertex]
    culprits = {}
    for number, left in _steps(cover):
        for i in set(cover.classes[number][1]) - {left}:
            culprits[i] = next(j for j in taken if j != i and j not in plan.neighbors(i))
        if left:
            taken.append(left)
    return culprits


def _rows(plan: Plan, cover: NodeCover) -> list[tuple[int, str]]:
    """Each class's number and what happens to it, those of the conflict first."""
    culprits = _culprits(plan, cover)
    rows = {}
    for number, left in _steps(cover):
        lost = [i for i in cover.classes[number][1] if i != left]
        reasons = [
            f"{vertex_names.tag(plan, j)} rules out {_listed(plan, [i for i in lost if culprits[i] == j])}"
            for j in dict.fromkeys(culprits[i] for i in lost)
        ]
        outcome = f"only {vertex_names.tag(plan, left)} is left" if left else "nothing is left"
        rows[number] = "; ".join([*reasons, outcome])
    return [*rows.items(), *((number, "") for number in range(len(cover.classes)) if number not in rows)]


def _listed(plan: Plan, indices: list[int]) -> str:
    return ", ".join(vertex_names.tag(plan, i) for i in indices)


def _conclusion(plan: Plan, cover: NodeCover) -> str:
    if cover.first_conflict is None:
        if not cover.branches:
            return "The classes cover every candidate, so no clique here beats the best."
        return f"Only {vertex_names.tag_set(plan, cover.branches)} can lead to a better clique."
    v = vertex_names.tag(plan, cover.first_conflict.vertex)
    numbers = [number for number, _ in _steps(cover)]
    names = ", ".join(words.named("S", number + 1) for number in numbers)
    least = words.number(plan.scale.value(min(cover.classes[number][0] for number in numbers)))
    missed = f"one of {names}" if len(numbers) > 1 else names
    return f"A clique with {v} misses {missed}. So what {v} brings is offset by a loss of at least {least}."


def _draw_class(sheet: Sheet, plan: Plan, cover: NodeCover, number: int, ruled_out: set[int], y: float) -> None:
    weight, members = cover.classes[number]
    caption = f"{words.named('S', number + 1)} weighs {words.brief(plan.scale.value(weight))}"
    sheet.text(_LEFT, y, caption, room=_CELLS_FROM - _LEFT - 6)
    shown = sorted(members, key=lambda i: i in ruled_out)[:_MOST_CELLS]
    for place, i in enumerate(sorted(shown)):
        x = _CELLS_FROM + _RADIUS + place * _CELL
        sheet.mark((x, y), _RADIUS, palette.CIRCLE, palette.class_color(number))
        sheet.text(x, y, vertex_names.tag(plan, i), ha="center", room=2 * _RADIUS)
        if i in ruled_out:
            sheet.line([(x - _RADIUS, y - _RADIUS), (x + _RADIUS, y + _RADIUS)], palette.RED, 2)
    if len(members) > _MOST_CELLS:
        sheet.text(_CELLS_FROM + _MOST_CELLS * _CELL, y, "…")


def _draw_candidates(picture: Picture, plan: Plan, event: Event, cover: NodeCover) -> None:
    looks = dict.fromkeys(event.candidates, VertexLook("white"))
    for number, (_, members) in reversed(list(enumerate(cover.classes))):
        looks |= {i: VertexLook(palette.class_color(number)) for i in members if i not in cover.uncovered}
    axes = layout.canvas(picture, (0, 0, _LEFT - 20, 300))
    drawn = PlanGraph(axes, plan, looks, lambda i: vertex_names.meaning(plan, i), only=event.candidates)
    if cover.first_conflict:
        drawn.ring(cover.first_conflict.vertex)
    for i, culprit in _culprits(plan, cover).items():
        drawn.join(i, culprit, palette.RED, dashed=True)
