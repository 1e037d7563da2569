"""A bound as a sum, with the vertices that each of its terms covers."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from wclique.search.plan import Plan
from wclique.views.toolkit import lettering, palette, vertex_names, words
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.regions import Action, Region, vertex_key
from wclique.views.toolkit.sheet import Sheet

CELL_HEIGHT = 20  # pixels
_TYPE = 9.5  # points
_PLUS = 22  # pixels between two terms
_MOST_LIT = 40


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
    def caption(self) -> str:
        value = words.brief(self.value)
        return f"{self.name}: {value}" if self.name else value

    @property
    def present(self) -> list[int]:
        return [i for i in self.members if i not in self.absent]


def _as_one(terms: Sequence[Term]) -> Term:
    listed = words.clipped(" + ".join(words.number(term.value) for term in terms), 200)
    return Term(f"{len(terms)} more", sum(term.value for term in terms), detail=listed)


class TermRow:
    """A row of cells for the vertices, with its top at the height `top`, and under it the sum."""

    def __init__(self, picture: Picture, sheet: Sheet, plan: Plan, top: float) -> None:
        self._regions = picture.parts.regions
        self._sheet = sheet
        self._plan = plan
        self._top = top
        self._middle = top - CELL_HEIGHT - 14  # of the sum
        self._cell = max(20, lettering.width_of(vertex_names.tag(plan, plan.graph.n), _TYPE) + 6)

    def draw(self, terms: Sequence[Term], total: str, left: float, right: float) -> None:
        room = right - left - lettering.width_of(total, _TYPE + 1, "bold") - 8
        x = left
        for number, term in enumerate(self._fitted(terms, room) or [Term("no candidates", 0)]):
            if number:
                self._sheet.text(x - _PLUS / 2, self._middle, "+", size=_TYPE, ha="center")
            self._draw_term(term, x)
            x += self._width(term) + _PLUS
        self._sheet.text(x - _PLUS + 6, self._middle, total, size=_TYPE + 1, weight="bold")

    def _width(self, term: Term) -> float:
        return max(self._cell * len(term.members), lettering.width_of(term.caption, _TYPE))

    def _fitted(self, terms: Sequence[Term], room: float) -> Sequence[Term]:
        """First the vertices that are no candidates give way, and then the last terms are summed up as one."""
        if self._count_that_fits(terms, room) == len(terms):
            return terms
        terms = [replace(term, members=term.present) for term in terms if term.present or term.value]
        if self._count_that_fits(terms, room) == len(terms):
            return terms
        for shown in range(self._count_that_fits(terms, room), 0, -1):
            shortened = [*terms[:shown], _as_one(terms[shown:])]
            if self._count_that_fits(shortened, room) == len(shortened):
                return shortened
        if any(term.members for term in terms):
            return self._fitted([self._without_cells(term) for term in terms], room)
        return [_as_one(terms)]

    def _without_cells(self, term: Term) -> Term:
        detail = f"{vertex_names.name_set(self._plan, term.members)}\n{term.detail}"
        return replace(term, members=(), detail=detail.strip())

    def _count_that_fits(self, terms: Sequence[Term], room: float) -> int:
        used = -float(_PLUS)
        for count, term in enumerate(terms):
            used += self._width(term) + _PLUS
            if used > room:
                return count
        return len(terms)

    def _draw_term(self, term: Term, left: float) -> None:
        width = self._width(term)
        under = self._top - CELL_HEIGHT
        first = left + (width - self._cell * len(term.members)) / 2
        for place, i in enumerate(term.members):
            self._draw_cell(term, i, first + place * self._cell)
        self._sheet.line([(left, under - 1), (left, under - 4), (left + width, under - 4), (left + width, under - 1)])
        self._sheet.text(left + width / 2, self._middle, term.caption, size=_TYPE, ha="center")
        box = (left, self._middle - 9, left + width, under - 2)
        lit = tuple(map(vertex_key, term.present[:_MOST_LIT]))
        text = f"{term.name or 'weight'} = {words.number(term.value)}\n{term.detail}".strip()
        self._regions.append(Region(None, box, text, term.stands_for, lit, term.action))

    def _draw_cell(self, term: Term, i: int, left: float) -> None:
        box = (left + 1, self._top - CELL_HEIGHT + 1, left + self._cell - 1, self._top)
        ink = palette.GRAY if i in term.absent else palette.INK
        if i in term.absent:
            self._sheet.box(box, "white", palette.PALE)
        else:
            self._sheet.box(box, term.color, palette.INK if i in term.counted else None, 1.5)
        tag = vertex_names.tag(self._plan, i)
        middle = self._top - CELL_HEIGHT / 2
        self._sheet.text(left + self._cell / 2, middle, tag, size=_TYPE, color=ink, ha="center", room=self._cell - 3)
        self._regions.append(Region(None, box, **vertex_names.meaning(self._plan, i)))
