"""The stepper: walk through a trace, predict it, or drive it."""

import time
from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import ipywidgets as ui

from wclique import examples, views
from wclique._base.parameters import Option, whole
from wclique.errors import InputError
from wclique.graphs.objects import as_graph
from wclique.search.log import NO_BOUND
from wclique.search.method import takes
from wclique.search.registry import find_method
from wclique.search.replay import part_of
from wclique.search.result import Result
from wclique.search.search import check_abandoned
from wclique.search.solve import solve
from wclique.search.trace import Event
from wclique.views.families import presenter_of
from wclique.views.toolkit.sheet import Action
from wclique.views.toolkit.traces import DECISIONS, JUMPS, CodeLine, kind_of, trace_of, tree_of
from wclique.views.toolkit.words import brief
from wclique.widgets.toolkit import controls
from wclique.widgets.toolkit.method_picker import MethodPicker
from wclique.widgets.toolkit.panel import Panel

MODES = ("watch", "quiz", "drive")
MAX_EVENTS = 5000
SECONDS_PER_FRAME = 0.9
_KEYS = {"ArrowLeft": "back", "ArrowRight": "next", "p": "next prune", "b": "next best", "c": "next c[i]"}
_QUIZ_KEYS = {"b": "branch", "p": "prune", "Enter": "next prune"}
_PICTURES = {"search": "Search", "bound": "Bound", "c": "c[ ]"}
_CHOOSE = "choose…"
_SECONDS_PER_RUN = 5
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
    best and c[i]; in a quiz, b and p answer and Enter goes on.
    It holds the first 5,000 events of the search, of `window`, or from `node` on.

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
        self.result: Result | None = None
        self.sentence = ""
        self._outer_keys: dict[str, Callable[[], None]] = {}
        self._first = 0  # the event that it opens at
        self._limit_note = ""  # which part of the search it holds
        self._answers: dict[int, bool] = {}  # by event, whether the prediction was right
        self._solver = self._new_worker()
        self._player = self._new_worker()
        mode = Option("mode", str, "", choices=modes).check(mode)
        self._mode = self._add("mode", controls.menu("mode", modes, mode, 135), self._redraw)
        self._moves = self._new_moves()
        self._quiz = controls.row(
            self._add("branch", controls.button("Branch"), lambda: self._answer(branches=True)),
            self._add("prune", controls.button("Prune"), lambda: self._answer(branches=False)),
        )
        self._picture = self._add("picture", controls.choice(_PICTURES), self._redraw)
        self._words = ui.HTML().add_class("wclique-sentence").add_class("wclique-spoken")  # the picture shows it
        self._code = ui.HTML().add_class("wclique-lines")
        self._all_lines = self._add("all lines", controls.toggle("All lines", "The whole pseudocode"), self._redraw)
        self._test = ui.HTML().add_class("wclique-test")
        self._beside = controls.row(self._code, self._test, self._all_lines)
        self._add_save("Page", "Save this search as a web page that needs no Python", self._page_file)
        self._on_key(self._key)
        self._on_action(self._open)

    def pass_on_keys(self, keys: list[str], handle: Callable[[], None]) -> None:
        """To a panel around this one."""
        self._outer_keys = dict.fromkeys(keys, handle)
        self._redraw()

    def _new_moves(self) -> Any:
        self._position = self._add("event", controls.slider("event", 0, 0, 1, width=230), self._redraw)
        self._play = self._add("play", controls.toggle("Play", "Play (space)"), self._toggle_play)
        buttons = [
            self._add("back", controls.button("← Previous"), lambda: self._move(-1)),
            self._add("next", controls.button("Next →"), lambda: self._move(1)),
        ]
        for name in JUMPS:
            buttons.append(self._add(f"next {name}", controls.button(f"Next {name}"), partial(self._jump, name)))
        self._add("restart", controls.button("Restart", "Forget the answers, and start over"), self._restart)
        return controls.row(*buttons, self._play, self._position)

    def _lay_out(self, top: list[Any], folds: list[Any]) -> None:
        end = controls.at_end(self.controls["restart"], self._mode, *folds[:1])
        choices = controls.row(self._picture, self._quiz, end)
        self.children = (*top, self._line, choices, *folds[1:], self._screen, self._beside, self._words, self._saves)

    def _forget(self) -> None:
        self.result = None

    def _load(self, result: Result, node: int | None = None) -> None:
        """Start on a whole trace, or on the part of its search that begins at a node."""
        self._limit_note = ""
        if node is not None:
            stop = min(result.search_nodes, node + MAX_EVENTS)  # each node is an event
            goes_on = stop < result.search_nodes or result.stopped != "finished"
            result = part_of(result, range(node, stop), max_events=MAX_EVENTS)
            self._limit_note = f"From node {node:,} on, after the path to it"
            if goes_on or trace_of(result).cut:
                self._limit_note += "; the search goes on after the last event here"
        elif trace_of(result).cut:
            self._limit_note = (
                f"Only the first {MAX_EVENTS:,} events are kept; in the call, window= or node= chooses others"
            )
        self._first = 0 if node is None else _event_of_first_node(result)
        self._answers = {}
        self.result = result
        self._position.value = 0
        self._position.max = max(0, len(trace_of(result).events) - 1)
        self._position.value = self._first
        self._saver.submit(None)
        self._saves.link.value = ""  # a saved page is that of the search before
        self._redraw()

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
        controls.show(self._picture, not asking)
        self._screen.taken_keys = [" ", *_KEYS, *["Enter"] * in_quiz, *self._outer_keys]
        presenter = presenter_of(result)
        events = trace_of(result).events
        event = events[number] if number < len(events) else None
        self._screen.show(
            partial(views.step, result, min(number, len(events) - 1), conceal=asking, picture=self._picture.value)
        )
        if event:
            self.sentence = presenter.question(event) if asking else self._feedback(number) + presenter.sentence(event)
        shown = None if asking else event
        self._code.value = _listing(presenter.pseudocode(), shown, self._all_lines.value)
        self._test.value = _test(shown)
        self._words.value = f'<div aria-live="polite">{escape(self.sentence)}</div>'
        hint = "Click the picture to use the keys: ← → space, and p, b, c to jump."
        self._say(self._score() if in_quiz else hint, self._notes(), f"<b>{self._feedback(number)}</b>")

    def _feedback(self, number: int) -> str:
        right = self._answers.get(number)
        if self._mode.value != "quiz" or right is None:
            return ""
        return "Right. " if right else "Not quite. "

    def _score(self) -> str:
        score = f"{sum(self._answers.values())} of {len(self._answers)} right."
        if self._asking() or any(event.kind in DECISIONS for event in self._events()[self._position.value + 1 :]):
            return f"{score} On the picture, b and p answer, and Enter goes on."
        return f"The quiz is over: {score}"

    def _notes(self) -> list[str]:
        return [self._limit_note] * bool(self._limit_note)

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

    def _key(self, key: str) -> None:
        keys = _KEYS | _QUIZ_KEYS if self._mode.value == "quiz" else _KEYS
        if key == " ":
            self._play.value = not self._play.value
        elif key in self._outer_keys:
            self._outer_keys[key]()
        elif key in keys:
            self.controls[keys[key]].click()


class NodeStepper(TraceStepper):
    """The panel that `stepper_at` returns. The search is given, so it has no method to choose and none to drive."""

    def __init__(self, result: Result, node: int) -> None:
        super().__init__("watch", ("watch", "quiz"))
        self._lay_out([self._moves], [])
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
        settings = controls.settings(controls.row(*self._methods.menus, *self._methods.sliders), self._methods.own)
        fold = self._add_fold("Settings", "The method and its options", settings)
        self._lay_out([self._moves, self._drive], [fold, settings])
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
        controls.show(self._beside, not driving)
        controls.show(self._drive, driving)
        yours = self._your_run
        own = self._own_run
        if not driving:
            super()._paint()
        elif yours and own:
            for control in (self._quiz, self._picture, self.controls["restart"]):
                controls.show(control, False)
            self._screen.show(lambda: views.comparison(yours, own, names=["your order", _name_of_order(own)]))
            self.sentence = _about_the_order(yours, self._picked)
            found = f"Your order finds the weight {yours.weight} in {yours.search_nodes:,} nodes."
            self._say(found, [self.sentence.removesuffix(".")])

    def _notes(self) -> list[str]:
        return super()._notes() + ["this is your order"] * (self._your_run is not self._own_run)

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


def _listing(pseudocode: list[CodeLine], marked: Event | None, is_whole: bool) -> str:
    lines = []
    for line in pseudocode:
        if marked and line.shows(marked):
            lines.append(f"<mark>{escape(line.text if is_whole else line.text.strip())}</mark>")
        elif is_whole:
            lines.append(escape(line.text))
    return "<pre>" + "\n".join(lines) + "</pre>"


def _test(event: Event | None) -> str:
    """The bound against the best weight, where the search compares them."""
    if event is None or event.kind not in DECISIONS or event.bound >= NO_BOUND:
        return ""
    return (
        f"{brief(event.weight)} + {brief(event.bound)} {'&gt;' if event.kind == 'branch' else '≤'} {brief(event.best)}"
    )
