"""A bound as a sum: a row for each term, and bars that compare sums."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from wclique.search.plan import Plan
from wclique.views.toolkit import layout, palette, vertex_names, words
from wclique.views.toolkit.layout import key
from wclique.views.toolkit.lettering import width_of
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Action, Box, Region

ROW_PITCH = (26, 42)  # pixels: the least and the most
_CELL = 22  # the height of a vertex's cell
_MOST_TERMS = 7
_MOST_LIT = 40
Bar = Sequence[tuple[float, str]]  # its parts, each with a color


@dataclass(frozen=True)
class Term:
    """A look-up, a color class or a vertex. Vertices are indices."""

    name: str
    value: float
    members: Sequence[int] = ()
    absent: Collection[int] = ()  # the members that are not candidates
    counted: Collection[int] = ()  # those whose weights make the value
    color: str = palette.SKY
    class_number: int | None = None  # if it is one of some classes that share no vertex
    detail: str = ""  # for hover
    stands_for: str = ""
    action: Action = ()

    @property
    def present(self) -> list[int]:
        return [i for i in self.members if i not in self.absent]


CELL_KEYS = [
    key("candidate", "s", palette.SKY),
    key("one whose weight counts", "s", palette.SKY, mec=palette.INK, mew=1.3),
    key("no candidate", "s", "white", mec=palette.FADED),
]


def heights_of_rows(box: Box, count: int) -> list[float]:
    """The middles of as many rows as fit, from the top down, in the middle of the box."""
    count = min(count, int(box.height // ROW_PITCH[0]))
    pitch = min(ROW_PITCH[1], box.height / max(1, count))
    return [box.middle[1] + pitch * ((count - 1) / 2 - row) for row in range(count)]


def draw_terms(picture: Picture, box: Box, plan: Plan, terms: Sequence[Term], total: str) -> None:
    """The terms that have no room are summed up as one."""
    sheet = picture.sheet
    *heights, last = heights_of_rows(box, min(len(terms), _MOST_TERMS) + 1)
    if len(terms) > len(heights):
        rest = terms[len(heights) - 1 :]
        listed = words.added_up([term.value for term in rest], 40)
        terms = [*terms[: len(heights) - 1], Term(f"{len(rest)} more", sum(term.value for term in rest), detail=listed)]
    start = box.left + min(box.width / 2, max((width_of(term.name) for term in terms), default=0) + 12)
    stop = box.right - max((width_of(f"+ {words.brief(term.value)}") for term in terms), default=0) - 12
    for term, y in zip(terms, heights, strict=True):
        text = f"{term.name or 'weight'} = {words.number(term.value)}\n{term.detail}".strip()
        lit = tuple(map(words.vertex_key, term.present[:_MOST_LIT]))
        picture.regions.append(Region((box.left, y - 13, box.right, y + 13), text, term.stands_for, lit, term.action))
        sheet.text(box.left, y, term.name, ha="left", room=start - box.left)
        draw_cells(picture, plan, term, (start, stop), y)
        sheet.text(box.right, y, ("" if y == heights[0] else "+ ") + words.brief(term.value), ha="right")
    sheet.line([(box.left, last + 12), (box.right, last + 12)])
    sheet.text(box.right, last - 2, total, ha="right", weight="bold")


def draw_cells(picture: Picture, plan: Plan, term: Term, span: tuple[float, float], y: float) -> None:
    """A cell for each member. Where room is short the absent ones give way first, and the counted ones last."""
    sheet = picture.sheet
    x, stop = span
    tags = {i: vertex_names.tag(plan, i) for i in term.members}
    width = max(30, max(map(width_of, tags.values()), default=0) + 8) + 2
    most = int((stop - x) // width)
    shown = term.members if len(term.members) <= most else term.present
    if len(shown) > most:
        kept = sorted(shown, key=lambda i: i not in term.counted)[: max(0, most - 1)]
        shown = [i for i in shown if i in kept]
        sheet.text(x + len(shown) * width + 2, y, "…", ha="left")
    for i in shown:
        cell = Box(x, y - _CELL / 2, x + width - 3, y + _CELL / 2)
        if i in term.absent:
            sheet.box(cell, "white", palette.PALE)
        else:
            sheet.box(cell, term.color, palette.INK if i in term.counted else None, 2.5)
        sheet.text(*cell.middle, tags[i], color=palette.GRAY if i in term.absent else palette.INK)
        picture.regions.append(Region(cell, **vertex_names.meaning(plan, i)))
        x += width


def draw_bars(picture: Picture, box: Box, bars: Mapping[str, Bar]) -> None:
    """Lying bars on one scale, each under its caption."""
    longest = max(sum(value for value, _ in bar) for bar in bars.values())
    height = min(box.height, 80 * len(bars))
    box = box._replace(bottom=box.middle[1] - height / 2, top=box.middle[1] + height / 2)
    for row, (caption, bar) in zip(layout.rows(box, len(bars)), bars.items(), strict=True):
        picture.sheet.text(row.left, row.top - 11, caption, ha="left", room=row.width)
        x = row.left
        for value, color in bar:
            part = Box(x, max(row.bottom, row.top - 56), x + box.width * value / (longest or 1), row.top - 23)
            picture.sheet.box(part, color, "white")
            x = part.right
        picture.regions.append(Region(row, caption))
