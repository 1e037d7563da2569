"""The stepper: walk through a trace, predict it, or drive it."""

import sys
import time
from functools import lru_cache, partial
from html import escape
from typing import Any

import ipywidgets as ui

from wclique import examples, views
from wclique._base.parameters import Option, whole
from wclique.errors import InputError
from wclique.graphs.objects import as_graph
from wclique.search.method import takes
from wclique.search.registry import find_method
from wclique.search.replay import part_of
from wclique.search.result import Result
from wclique.search.search import check_abandoned
from wclique.search.solve import solve
from wclique.search.trace import Event
from wclique.views.families import presenter_of
from wclique.views.toolkit.events import DECISIONS, JUMPS, CodeLine, kind_of
from wclique.views.toolkit.frame import Frame
from wclique.views.toolkit.regions import Action
from wclique.views.toolkit.traces import trace_of, tree_of
from wclique.widgets.toolkit import controls
from wclique.widgets.toolkit.method_picker import MethodPicker
from wclique.widgets.toolkit.panel import Panel

MODES = ("watch", "quiz", "drive")
MAX_EVENTS = 5000
SECONDS_PER_FRAME = 0.9
_KEYS = {"ArrowLeft": "back", "ArrowRight": "next", "p": "next prune", "b": "next best", "c": "next c[i]"}
_CHOOSE = "choose…"
_SECONDS_PER_RUN = 5
_KEPT_FRAMES = 6
_MOST_OFFERED = 200  # vertices, in drive mode's menu
_NAPS_PER_FRAME = 20  # so that Play stops promptly


def stepper(
    graph: Any = None,
    *,
    method: str = "otclique",
    mode: str = "watch",
    window: int | str | None = None,
    node: int | None = None,
    **options: Any,
) -> "Stepper":
    """Step through a search, with its pseudocode, a sentence for each decision, and the numbers that decide it.

    Once the picture has focus, ← and → step, space plays, and p, b and c jump to the next prune, new
    best and c[i]. It holds the first 5,000 events of the search, of `window`, or from `node` on.

    Parameters
    ----------
    graph : Graph or networkx graph, optional
        By default `examples.by_hand()`, with l = 3.
    mode : "watch", "quiz" or "drive"
        In a quiz you predict each decision. In drive mode you choose the order and compare the trees.
    node : int, optional
        Open at this node, counting from 0 in the order visited.
    """
    if graph is None:
        graph = examples.by_hand()
        if takes(find_method(method), "l"):
            options = {"l": 3} | options
    return Stepper(graph, method, mode, window, options, node)


def stepper_at(result: Result, node: int) -> "TraceStepper":
    """A stepper opened at one node of a traced search of any size, counting from 0 in the order visited."""
    tree_of(result)  # it refuses a result without one
    return NodeStepper(result, _checked_node(result, node))


class TraceStepper(Panel):
    """Walks through a trace, or asks about it. `result` is the traced run, and `sentence` what it says now."""

    def __init__(self, mode: str, modes: tuple[str, ...]) -> None:
        super().__init__()
        self.add_class("wclique-stepper")
        self.result: Result | None = None
        self.sentence = ""
        self._first = 0  # the event that it opens at
        self._limit_note = ""  # which part of the search it holds
        self._answers: dict[int, bool] = {}  # by event, whether the prediction was right
        self._frame = lru_cache(maxsize=_KEPT_FRAMES)(self._draw_frame)
        self._solver = self._new_worker()
        self._player = self._new_worker()
        mode = Option("mode", str, "", choices=modes).check(mode)
        self._mode = self._add("mode", controls.menu("mode", modes, mode, 125), self._redraw)
        self._moves = self._new_moves()
        self._quiz = controls.row(
            self._add("branch", controls.button("Branch"), lambda: self._answer(branches=True)),
            self._add("prune", controls.button("Prune"), lambda: self._answer(branches=False)),
        )
        self._words = ui.HTML().add_class("wclique-sentence")
        self._code = ui.HTML().add_class("wclique-lines")
        self._add_save("Page", "Save this search as a web page that needs no Python", self._page_file)
        self._listen("keydown", self._key, keys=[" ", *_KEYS])
        self._on_action(self._open)

    def _new_moves(self) -> Any:
        self._position = self._add("event", controls.slider("event", 0, 0, 1, width=250), self._redraw)
        self._play = self._add("play", ui.ToggleButton(description="Play", layout={"width": "60px"}), self._toggle_play)
        buttons = [
            self._add("back", controls.button("← Previous"), lambda: self._move(-1)),
            self._add("next", controls.button("Next →"), lambda: self._move(1)),
        ]
        for name in JUMPS:
            buttons.append(self._add(f"next {name}", controls.button(f"Next {name}"), partial(self._jump, name)))
        restart = self._add("restart", controls.button("Restart", "Forget the answers, and start over"), self._restart)
        return controls.row(*buttons, self._play, restart, self._position)

    def _lay_out(self, *top_rows: Any) -> None:
        self._arrange(*top_rows, controls.row(self._quiz, self._words), self._screen, self._code)

    def _forget(self) -> None:
        self.result = None
        self._frame = lru_cache(maxsize=0)(self._draw_frame)
        if hasattr(self, "_screen") and not sys.is_finalizing():
            self.picture = self.picture  # until it is drawn, it needs the result

    def _load(self, result: Result, node: int | None = None) -> None:
        """Start on a whole trace, or on the part of its search that begins at a node."""
        self._limit_note = ""
        if node is not None:
            stop = min(result.search_nodes, node + MAX_EVENTS)  # each node is an event
            goes_on = stop < result.search_nodes or result.stopped != "finished"
            result = part_of(result, range(node, stop), max_events=MAX_EVENTS)
            self._limit_note = f"From node {node:,} on, after the path to it."
            if goes_on or trace_of(result).cut:
                self._limit_note += " The search goes on after the last event here."
        elif trace_of(result).cut:
            self._limit_note = f"Only the first {MAX_EVENTS:,} events are kept; choose others with window= or node=."
        self._first = 0 if node is None else _event_of_first_node(result)
        self._answers = {}
        self.result = result
        self._position.value = 0
        self._position.max = max(0, len(trace_of(result).events) - 1)
        self._position.value = self._first
        self._saver.submit(None)
        self._saves.link.value = ""  # a saved page is that of the search before
        self._redraw()

    def _draw_frame(self, result: Result, number: int, conceal: bool) -> Frame:
        return self._screen.paint(lambda: views.step(result, number, conceal=conceal))

    def _show_frame(self, result: Result, number: int, conceal: bool) -> None:
        """The easel goes on to the next frame, so whoever asks for this picture gets one drawn afresh."""
        with self._screen.painting:
            frame = self._frame(result, number, conceal)
            self._screen.show_frame(frame, partial(views.step, result, number, conceal=conceal))

    def _redraw(self) -> None:
        self._painter.submit(self._paint)

    def _paint(self) -> None:
        result = self.result
        if result is None:
            return
        number = self._position.value
        asking = self._asking()
        in_quiz = self._mode.value == "quiz"
        controls.show(self._quiz, asking)
        controls.show(self.controls["restart"], in_quiz)
        self.controls["next prune"].description = "Next question" if in_quiz else "Next prune"
        self._paint_event(result, number, asking)
        self._tell()
        if not in_quiz and number + 1 < len(trace_of(result).events):
            check_abandoned()
            self._frame(result, number + 1, False)  # the likeliest next request

    def _paint_event(self, result: Result, number: int, asking: bool) -> None:
        presenter = presenter_of(result)
        events = trace_of(result).events
        self._show_frame(result, min(number, len(events) - 1), asking)
        event = events[number] if number < len(events) else None
        if event and asking:
            self.sentence = presenter.question(event)
        elif event:
            self.sentence = self._feedback(number) + presenter.sentence(event)
        self._code.value = _listing(presenter.pseudocode(), None if asking else event)

    def _tell(self) -> None:
        self._words.value = f'<div aria-live="polite">{escape(self.sentence)}</div>'
        self._say(" ".join(filter(None, self._notes())))

    def _feedback(self, number: int) -> str:
        right = self._answers.get(number)
        if self._mode.value != "quiz" or right is None:
            return ""
        return "Right. " if right else "Not quite. "

    def _notes(self) -> list[str]:
        if self._mode.value == "drive":
            return [self._limit_note]
        if self._mode.value == "quiz":
            return [f"{sum(self._answers.values())} of {len(self._answers)} right.", self._limit_note]
        return ["Click the picture to use the keys: ← → space, and p, b, c to jump.", self._limit_note]

    def _page_file(self) -> tuple[str, bytes]:
        if self.result is None:
            raise InputError("there is no search to save yet")
        return "search.html", views.page(self.result).encode()

    def _events(self) -> tuple[Event, ...]:
        return trace_of(self.result).events if self.result else ()

    def _asking(self) -> bool:
        number = self._position.value
        decision = any(event.kind in DECISIONS for event in self._events()[number : number + 1])
        return self._mode.value == "quiz" and decision and number not in self._answers

    def _move(self, by: int) -> None:
        self._position.value += by

    def _jump(self, name: str) -> None:
        kinds = JUMPS[name]
        if name == "prune" and self._mode.value == "quiz":  # to stop only at prunes would give the answer away
            kinds = DECISIONS
        events = self._events()
        later = (number for number in range(self._position.value + 1, len(events)) if kind_of(events[number]) in kinds)
        self._position.value = next(later, self._position.max)

    def _open(self, action: Action) -> None:
        """A click on the tree goes back to that event."""
        if action[0] == "event":
            self._position.value = action[1]

    def _restart(self) -> None:
        self._answers = {}
        self._position.value = self._first
        self._redraw()

    def _answer(self, branches: bool) -> None:
        if self._asking():
            number = self._position.value
            self._answers[number] = branches == (self._events()[number].kind == "branch")
            self._redraw()

    def _toggle_play(self) -> None:
        def play() -> None:
            while self._position.value < self._position.max and not self._asking() and self._mode.value != "drive":
                self._move(1)
                self._painter.idle.wait()  # or frames would pile up on a slow machine
                for _ in range(_NAPS_PER_FRAME):
                    time.sleep(SECONDS_PER_FRAME / _NAPS_PER_FRAME)
                    check_abandoned()
            self._play.value = False

        self._player.submit(play if self._play.value else None)

    def _key(self, event: dict[str, Any]) -> None:
        if event["key"] == " ":
            self._play.value = not self._play.value
        elif event["key"] in _KEYS:
            self.controls[_KEYS[event["key"]]].click()


class NodeStepper(TraceStepper):
    """The panel that `stepper_at` returns. The search is given, so it has no method to choose and none to drive."""

    def __init__(self, result: Result, node: int) -> None:
        super().__init__("watch", ("watch", "quiz"))
        self._lay_out(controls.row(self._moves, self._mode))
        self._solver.submit(partial(self._load, result, node))


class Stepper(TraceStepper):
    """The panel that `stepper` returns. `result` is the traced run, and `sentence` what it says now."""

    def __init__(
        self,
        graph: Any,
        method: str,
        mode: str,
        window: int | str | None,
        options: dict[str, Any],
        node: int | None = None,
    ) -> None:
        if node is not None and window is not None:
            raise InputError("give window or node, not both")
        node = None if node is None else whole("node", node)
        super().__init__(mode, MODES)
        self._graph = as_graph(graph)
        self._window = window
        self._own_run: Result | None = None  # in the order that the controls give
        self._your_run: Result | None = None  # in the learner's order
        self._picked: list[Any] = []
        self._methods = MethodPicker(self._add, method, options, self._solve, graph=self._graph)
        self._pick = self._add("pick", controls.menu("branch next on", [_CHOOSE], _CHOOSE, 250), self._pick_vertex)
        self._drive = controls.row(self._pick, self._add("undo", controls.button("Undo"), self._undo))
        self._lay_out(controls.row(*self._methods.main, self._mode), controls.row(self._moves, self._drive))
        self.children += (self._methods.own,)  # last, so that all the rest fits on a small screen
        self._solve(node)

    def _forget(self) -> None:
        self._own_run = None
        self._your_run = None
        super()._forget()

    def _solve(self, node: int | None = None) -> None:
        """A node's number holds for one search only, so a change of the controls starts from the beginning."""
        limits = {"trace": True, "window": self._window, "max_events": MAX_EVENTS}
        limits |= {"time_limit": _SECONDS_PER_RUN} if node is None else {"node_limit": node + MAX_EVENTS}
        self._solver.submit(partial(self._search, self._methods.arguments | limits, list(self._picked), node))

    def _search(self, arguments: dict[str, Any], picked: list[Any], node: int | None) -> None:
        own = solve(self._graph, **arguments)
        others = [v for v in own.plan.order if v not in picked]
        result = own
        if picked and "ordering" in own.plan.options:
            arguments["ordering"] = others + picked[::-1]
            result = solve(self._graph, **arguments)
        self._own_run = own
        self._your_run = result
        self._pick.options = [(_CHOOSE, _CHOOSE), *((str(v), (v,)) for v in others[::-1][:_MOST_OFFERED])]
        self._load(result, None if node is None else _checked_node(result, node))

    def _paint(self) -> None:
        driving = self._mode.value == "drive"
        controls.show(self._moves, not driving)
        controls.show(self._drive, driving)
        yours = self._your_run
        own = self._own_run
        if not driving:
            super()._paint()
        elif yours and own:
            controls.show(self._quiz, False)
            self._screen.show(lambda: views.comparison(yours, own, names=["your order", _name_of_order(own)]))
            self._code.value = ""
            self.sentence = _about_the_order(yours, self._picked)
            self._tell()

    def _notes(self) -> list[str]:
        return [*super()._notes(), "" if self._your_run is self._own_run else "This is your order."]

    def _pick_vertex(self) -> None:
        if isinstance(choice := self._pick.value, tuple):
            self._pick.index = 0
            if choice[0] not in self._picked:
                self._picked.append(choice[0])
                self._solve()

    def _undo(self) -> None:
        if self._picked:
            self._picked.pop()
        self._solve()


def _checked_node(result: Result, node: int) -> int:
    if not result.search_nodes:
        raise InputError("this search has no node to open")
    return whole("node", node, 0, result.search_nodes - 1)


def _event_of_first_node(part: Result) -> int:
    trace = trace_of(part)
    nodes = (at for at, event in enumerate(trace.events) if event.kind in ("root", "branch"))
    return next(at for at in nodes if trace.events[at].clique == trace.path)


def _name_of_order(result: Result) -> str:
    """That of the order which was searched, and which need not be the method's usual one."""
    ordering = result.plan.options.get("ordering", result.method)
    return f"the {ordering} order" if isinstance(ordering, str) else "the given order"


def _about_the_order(result: Result, picked: list[Any]) -> str:
    if "ordering" not in result.plan.options:
        return f"{result.method} orders the vertices anew at every node, so there is no order to choose."
    if not picked:
        return "Choose the vertices that a node tries first; the rest keep their order."
    names = ", ".join(map(str, picked))
    if len(result.c) == 1:
        return f"You branch first on {names}."
    return (
        f"You put {names} at the top of the order, which a node tries first. "
        "But the steps for c[ ] start at the bottom, so your choices enter the tree last, on the right."
    )


def _listing(pseudocode: list[CodeLine], marked: Event | None) -> str:
    lines = [
        f"<mark>▶ {escape(line.text)}</mark>" if marked and line.shows(marked) else f"  {escape(line.text)}"
        for line in pseudocode
    ]
    return "<pre>" + "\n".join(lines) + "</pre>"
