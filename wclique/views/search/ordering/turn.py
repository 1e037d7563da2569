"""One vertex's turn: the queue that it heads, and the classes that it tries."""

from collections.abc import Callable, Sequence
from typing import Any

from wclique.views.search.ordering.reasons import Attempt, Reasons, class_name
from wclique.views.toolkit import lettering, palette, vertex_names
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.regions import Region
from wclique.views.toolkit.sheet import Sheet

_ROW = 23  # pixels
_MOST_ROWS = 5
_VERDICT_WIDTH = 190
_TYPE = 9.5  # points
_TEXT_INDENT = 62


class TurnDrawing:
    """It takes the pixels from `left` to `right`, downward from `top`."""

    def __init__(
        self,
        picture: Picture,
        sheet: Sheet,
        reasons: Reasons,
        meaning: Callable[[int], dict[str, Any]],
        place: tuple[float, float, float],
    ) -> None:
        self._regions = picture.parts.regions
        self._sheet = sheet
        self._reasons = reasons
        self._meaning = meaning
        self._left, self._right, self._top = place
        self._start = self._left + _TEXT_INDENT
        plan = reasons.plan
        self._cell = max(25, lettering.width_of(vertex_names.tag(plan, plan.graph.n), _TYPE) + 9)

    def draw(self, i: int, coming: bool) -> None:
        """A turn that is `coming` has not been taken yet."""
        reasons = self._reasons
        room = self._right - self._start
        self._heading("Turn", self._top)
        self._draw_queue(i, self._top)
        self._sheet.paragraph(self._start, self._top - 22, reasons.why_its_turn(i), room, 2, size=_TYPE)
        if coming:
            return
        y = self._top - 66
        self._heading("Class", y)
        attempts = reasons.attempts(i)
        if len(attempts) > _MOST_ROWS:
            self._draw_summary(attempts[: 1 - _MOST_ROWS], y)
            attempts = attempts[1 - _MOST_ROWS :]
            y -= _ROW
        for attempt in attempts:
            self._draw_attempt(i, attempt, y)
            y -= _ROW
        self._heading("Place", y - 3)
        self._sheet.paragraph(self._start, y - 3, reasons.why_its_place(i), room, 2, size=_TYPE)

    def _heading(self, text: str, y: float) -> None:
        self._sheet.text(self._left, y, text, weight="bold")

    def _draw_queue(self, i: int, y: float) -> None:
        waiting = self._reasons.queue[self._reasons.turn_of[i] - 1 :]
        x = self._draw_cells(waiting, self._start, y, self._right - 85, "white", {i: palette.GREEN})
        self._sheet.text(x + 4, y, "are waiting" if waiting[1:] else "is waiting", size=_TYPE, color=palette.GRAY)

    def _draw_summary(self, attempts: Sequence[Attempt], y: float) -> None:
        outcomes = [attempt.outcome for attempt in attempts]
        phrases = {"neighbor": "barred by a neighbor", "full": "full", "closed": "closed"}
        counts = [f"{outcomes.count(outcome)} {phrase}" for outcome, phrase in phrases.items() if outcome in outcomes]
        text = f"✗ {class_name(0)} to {class_name(attempts[-1].number)}: {', '.join(counts)}"
        self._sheet.text(self._start, y, text, size=_TYPE, color=palette.RED, room=self._right - self._start)

    def _draw_attempt(self, i: int, attempt: Attempt, y: float) -> None:
        color = palette.class_color(attempt.number)
        self._sheet.mark((self._start + 7, y), 6.5, palette.class_mark(attempt.number), color)
        self._sheet.text(self._start + 19, y, class_name(attempt.number), room=28)
        rims = dict.fromkeys(attempt.neighbors, palette.RED)
        members = attempt.members
        taken = attempt.outcome in ("joins", "opens")
        if taken:
            members = [*members, i]
            rims[i] = palette.GREEN
        verdict_at = max(self._right - _VERDICT_WIDTH, self._start + 130)
        verdict_at = min(verdict_at, self._start + 300)
        self._draw_cells(members, self._start + 50, y, verdict_at - 4, color, rims)
        ink = palette.INK if taken else palette.RED
        self._sheet.text(verdict_at, y, self._verdict(attempt), size=_TYPE, color=ink, room=self._right - verdict_at)

    def _verdict(self, attempt: Attempt) -> str:
        if attempt.outcome == "neighbor":
            names = [vertex_names.name(self._reasons.plan, j) for j in attempt.neighbors]
            return f"✗ adjacent to {', '.join(names)}"
        return {
            "full": f"✗ full: at most {self._reasons.greedy.cap} in a class",
            "closed": "✗ closed by a later class",
            "joins": "✓ no neighbor: it joins",
            "opens": "✓ it opens a new class",
        }[attempt.outcome]

    def _draw_cells(
        self, indices: list[int], x: float, y: float, right: float, fill: str, rims: dict[int, str]
    ) -> float:
        """Those with a rim are the last to give way to an ellipsis. Returns where the row ends."""
        most = int((right - x) // self._cell)
        shown = indices
        if len(indices) > most:
            kept = set(sorted(indices, key=lambda j: j not in rims)[: max(1, most - 1)])
            shown = [j for j in indices if j in kept]
        for j in shown:
            box = (x + 1, y - 9, x + self._cell - 3, y + 9)
            self._sheet.box(box, fill, rims.get(j, palette.GRAY), 2.2 if j in rims else 0.6)
            tag = vertex_names.tag(self._reasons.plan, j)
            self._sheet.text(x + self._cell / 2 - 1, y, tag, size=_TYPE, ha="center", room=self._cell - 5)
            self._regions.append(Region(None, box, **self._meaning(j)))
            x += self._cell
        if len(shown) < len(indices):
            x += self._sheet.text(x, y, "…", size=_TYPE) + 2
        return x
