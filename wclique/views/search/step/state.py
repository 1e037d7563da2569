"""The state that decides a step: c[] as far as it is known, the terms of the bound, and the test against the best."""

from collections.abc import Sequence
from math import isclose

from wclique.search.result import Result
from wclique.search.trace import Event
from wclique.views.toolkit import lettering, palette, words
from wclique.views.toolkit.events import CHILDREN, DECISIONS
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.regions import Region, vertex_key
from wclique.views.toolkit.sheet import Sheet
from wclique.views.toolkit.terms import Term, TermRow
from wclique.views.toolkit.traces import tree_of
from wclique.views.toolkit.words import number

# In pixels:
LEFT = 322
HEIGHT_WITHOUT_C = 100
HEIGHT_WITH_C = 138
_START = 378  # of the rows, after their captions
_RIGHT = 994
_BAR_LENGTH = 380
_TEST_LEFT = 796
_TYPE = 9.5  # points
_OUTCOMES = {"branch": "branch", "reject": "prune", "bound-prune": "prune", "c-prune": "prune"}


def known_c(result: Result, event: Event) -> Sequence[float]:
    """c[1], c[2], ... as far as they are known at an event."""
    if event.step == "final":
        return result.c[1:]
    ends = tree_of(result).step_ends
    done = ends <= int(event.step) if event.kind == "store" else ends < int(event.step)
    return result.c[1 : ends[done].max(initial=0) + 1]


class State:
    def __init__(self, picture: Picture, result: Result, event: Event) -> None:
        self._picture = picture
        self._sheet = Sheet(picture)
        self._result = result
        self._event = event
        self._entries = int(tree_of(result).step_ends.max(initial=0))  # that c[] will have
        self.height = HEIGHT_WITH_C if self._entries else HEIGHT_WITHOUT_C
        self._sheet.line([(LEFT, self.height), (_RIGHT, self.height)], palette.PALE)

    def draw(self, terms: Sequence[Term]) -> None:
        event = self._event
        reads_c = event.kind in (*DECISIONS, "store")
        self._draw_c(event.vertex if reads_c else None)
        self._draw_terms(terms)
        if event.kind == "best":
            self._draw_bar(event.weight, 0, f"{number(event.weight)} > {number(event.best)}: a new best")
        elif terms or (event.kind in DECISIONS and not event.candidates and not event.bound):
            self._draw_bar(event.weight, event.bound, self._test())
        else:
            self._draw_bar(event.weight, 0, "")

    def draw_passed_c(self) -> None:
        """For a method that asks c[] before its bound: why that did not prune."""
        event = self._event
        known = known_c(self._result, event)
        if event.kind not in (*CHILDREN, "bound-prune") or event.vertex is None or event.vertex > len(known):
            return
        weight = event.weight
        if event.kind in CHILDREN:  # c[] was asked before the vertex was added
            weight -= self._result.plan.weights[event.vertex - 1].item()
        test = f"{number(weight)} + {number(known[event.vertex - 1])} > {number(event.best)}"
        text = f"c[{event.vertex}] passed: {test}"
        self._sheet.text(_TEST_LEFT, 39, text, size=_TYPE, color=palette.GRAY, room=_RIGHT - _TEST_LEFT)

    def draw_concealed(self, weight: float) -> None:
        """What is known before the decision, when the clique has this weight."""
        self._draw_c(None)
        self._draw_no_terms("?")
        self._draw_bar(weight, 0, "branch or prune?")

    def _caption(self, text: str, y: float) -> None:
        self._sheet.text(LEFT, y, text, size=_TYPE, weight="bold")

    def _test(self) -> str:
        event = self._event
        total = event.weight + event.bound
        outcome = _OUTCOMES.get(event.kind)
        beats = outcome == "branch" if outcome else total > event.best and not isclose(total, event.best)
        test = f"{number(event.weight)} + {number(event.bound)} {'>' if beats else '≤'} {number(event.best)}"
        return f"{test}: {outcome}" if outcome else test

    def _draw_c(self, in_use: int | None) -> None:
        if not self._entries:
            return
        known = known_c(self._result, self._event)
        in_use = in_use if in_use and in_use <= len(known) else None
        widest = (f"c[{self._entries}]", words.brief(max(self._result.c)))
        cell = max(lettering.width_of(text, 9) for text in widest) + 6
        count = min(self._entries, int((_RIGHT - _START - 30) // cell))
        first = max(1, min((in_use or len(known)) - count // 2, self._entries - count + 1))
        self._caption("c[ ]", 111)
        x: float = _START
        if first > 1:
            x += self._sheet.text(x, 111, "…", size=9) + 3
        for i in range(first, first + count):
            self._draw_entry(i, known[i - 1] if i <= len(known) else None, i == in_use, x, cell)
            x += cell
        if first + count <= self._entries:
            self._sheet.text(x + 1, 111, "…", size=9)

    def _draw_entry(self, i: int, value: float | None, in_use: bool, left: float, width: float) -> None:
        box = (left + 1, 102, left + width - 1, 120)
        middle = left + width / 2
        if in_use:
            self._sheet.box(box, palette.LIGHT_YELLOW, palette.PURPLE, 2.2)
        else:
            self._sheet.box(box, "white", palette.PALE if value is None else palette.GRAY, 0.8)
        self._sheet.text(middle, 129, f"c[{i}]", size=9, color=palette.INK if in_use else palette.GRAY, ha="center")
        if value is not None:
            self._sheet.text(middle, 111, words.brief(value), size=9, ha="center", room=width - 3)
            text = f"c[{i}] = {number(value)}: no clique among the vertices up to {words.named('v', i)} weighs more"
        elif i == self._event.step:
            self._sheet.text(middle, 111, "?", size=9, weight="bold", ha="center")
            text = f"c[{i}] is being computed"
        else:
            text = f"c[{i}] is not known yet"
        self._picture.parts.regions.append(Region(None, box, text, f"c{i}", (vertex_key(i),)))

    def _draw_terms(self, terms: Sequence[Term]) -> None:
        event = self._event
        if not terms:
            self._draw_no_terms(
                "none is used here" if event.candidates or event.kind not in DECISIONS else "no candidates: 0"
            )
            return
        self._caption("bound", 84)
        exact = sum(term.value for term in terms)
        total = f"= {number(event.bound)}"
        if not isclose(exact, event.bound):  # a fractional coloring
            total = f"= {exact:.6g}, so {number(event.bound)}"
        TermRow(self._picture, self._sheet, self._result.plan, top=94).draw(terms, total, _START, _RIGHT)

    def _draw_no_terms(self, text: str) -> None:
        self._caption("bound", 84)
        self._sheet.text(_START, 84, text, size=_TYPE, color=palette.GRAY)

    def _draw_bar(self, weight: float, bound: float, test: str) -> None:
        """The scale changes only for a bar that would not fit, so that the line of the best moves to the right."""
        best = self._event.best
        scale = _BAR_LENGTH / (max(weight + bound, best, 1.5 * max(tree_of(self._result).history.best)) or 1)
        by_c = self._event.kind == "c-prune"
        self._caption("test", 18)
        self._draw_segment("clique", weight, _START, scale, palette.RED)
        name, fill = (f"c[{self._event.vertex}] =", palette.PURPLE) if by_c else ("bound", palette.SKY)
        self._draw_segment(name, bound, _START + scale * weight, scale, fill)
        x = _START + scale * best
        if best < weight + bound:  # the line passes behind the bar, or it would strike out its text
            self._sheet.line([(x, 2), (x, 11)], palette.INK, 2)
            self._sheet.line([(x, 25), (x, 35)], palette.INK, 2)
        else:
            self._sheet.line([(x, 2), (x, 35)], palette.INK, 2)
        self._sheet.text(x, 42, f"best {words.brief(best)}", size=_TYPE, ha="center", room=70)
        self._sheet.text(_TEST_LEFT, 18, test, size=11.5, weight="bold", room=_RIGHT - _TEST_LEFT)

    def _draw_segment(self, name: str, value: float, left: float, scale: float, fill: str) -> None:
        if value <= 0:
            return
        box = (left, 8, left + scale * value, 28)
        self._sheet.box(box, fill)
        for text in (f"{name} {words.brief(value)}", words.short(value)):
            if lettering.width_of(text, _TYPE) + 4 <= scale * value:
                self._sheet.text(left + 3, 18, text, size=_TYPE, color=palette.ink_on(fill))
                break
        self._picture.parts.regions.append(Region(None, box, f"{name} {number(value)}"))
