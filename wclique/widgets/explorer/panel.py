"""The explorer's controls, and the runs and pictures that they ask for."""

import time
from functools import partial
from html import escape
from typing import Any

import ipywidgets as ui

from wclique._base.parameters import Option
from wclique.errors import InputError, collected_warnings
from wclique.graphs.graph import Graph
from wclique.graphs.objects import as_graph
from wclique.search.method import takes
from wclique.search.progress import share_done
from wclique.search.registry import find_method, is_own_solver
from wclique.search.result import Result
from wclique.search.search import check_abandoned
from wclique.search.solve import solve
from wclique.views.toolkit.regions import Action
from wclique.widgets.explorer import status, tabs
from wclique.widgets.explorer.advice import for_controls
from wclique.widgets.explorer.graph_picker import BY_HAND, GraphPicker
from wclique.widgets.explorer.headline import Headline
from wclique.widgets.explorer.runs import KeptRuns, Pinned, Run
from wclique.widgets.search_stepper import stepper_at
from wclique.widgets.toolkit import controls
from wclique.widgets.toolkit.method_picker import MethodPicker, spelled
from wclique.widgets.toolkit.panel import Panel

MAX_TRACED = 10_000
OPENING_L = 8  # on the opening graph, the tree changes plainly on both sides of it
_REDRAW_EVERY = 0.5  # seconds
_BY_HAND_SETTING = {"graph": BY_HAND, "l": 3, "alpha": 0.8, "block": "", "entry": "", "candidates": ""}
_BACK_KEYS = ["Escape", "Backspace"]


def explore(graph: Any = None, *, method: Any = "otclique", view: str = "pruning", **options: Any) -> "Explorer":
    """The explorer, for a notebook.

    Parameters
    ----------
    graph : Graph or networkx graph, optional
        By default it opens on a random graph of 40 vertices.
    method : str, function or Program
        Your own solver joins the menu. It has no tree, so every tab shows its answer.
    view : "tree", "ordering", "tables", "pruning" or "alpha"
    **options
        Where the method's controls start, such as `l` and `alpha`. Your own `bound` or `ordering` gets a menu.
    """
    return Explorer(graph, method, view, options)


class Explorer(Panel):
    """The panel that `explore` returns. `graph` and `result` are those on screen, and `code` reproduces it."""

    def __init__(self, graph: Any, method: Any, view: str, options: dict[str, Any], shows_code: bool = True) -> None:
        super().__init__()
        if graph is None and takes(find_method(method), "l"):
            options = {"l": OPENING_L} | options
        self.code = ""
        self._solver = self._new_worker()
        self._further = self._new_worker()  # for what a tab measures besides the main run
        self._kept = KeptRuns()
        self._gave_up = False  # whether Stop has ended that measuring
        self._pinned: Pinned | None = None
        self._zooms: list[range] = []  # the nodes of each part that was opened, the innermost last
        self._stepper: Panel | None = None
        self._picked = ("", "")  # the block and the entry that were clicked
        given = None if graph is None else as_graph(graph)
        self._graphs = GraphPicker(self._add, given, self._load, self._fail, keeps_uploads=shows_code)
        self._methods = MethodPicker(self._add, method, options, self._solve, needs_tree=False)
        self._add_tabs(view)
        self._lay_out(shows_code)
        self._on_action(self._open)
        self._listen("keydown", lambda _: self._back())
        self._solve()

    def _add_tabs(self, view: str) -> None:
        view = Option("view", str, "", choices=tuple(tabs.LABELS)).check(view)
        names = [(label, name) for name, label in tabs.LABELS.items()]
        self._tab = ui.ToggleButtons(options=names, value=view, style={"button_width": "auto"})
        self._add("view", self._tab, self._change_view)
        self._tab_controls = tabs.new_controls()
        special = {"open": self._open_step, "collapse": self._repaint, "filled": self._fill}
        for name, control in self._tab_controls.items():
            self._add(name, control, special.get(name, self._change_view))

    def _lay_out(self, shows_code: bool) -> None:
        pin = ui.ToggleButton(description="Pin", tooltip="Compare later runs with this one", layout={"width": "50px"})
        self._pin = self._add("pin", pin, self._toggle_pin)
        self._stop = self._add("stop", controls.button("Stop", "Stop searching"), self._stop_work)
        self._way_back = self._add("back", controls.button("← Back", "Zoom out (Escape)"), self._back)
        by_hand = self._add("by hand", controls.button("By hand", "Nine vertices in three blocks"), self._by_hand)
        self._bar = ui.FloatProgress(max=1, layout={"width": "80px", "height": "20px", "margin": "0 4px"})
        self._numbers = ui.HTML(layout={"margin": "0 4px"})
        self._code = ui.HTML(layout={"margin": "0 4px"}).add_class("wclique-code")
        self._inset = ui.VBox()  # for the stepper
        settings = ui.VBox([controls.row(*self._graphs.controls, by_hand), self._methods.own])
        graph_fold = self._add_fold("Graph", "Choose the graph, and the method's other options", settings)
        code_fold = self._add_fold("Python", "The code for what is on screen", self._code)
        controls.show(code_fold, shows_code)
        self._saves.children += (code_fold,)
        self._arrange(
            controls.row(graph_fold, *self._methods.main, self._pin, self._stop),
            settings,
            controls.row(self._numbers, self._bar),
            controls.row(self._tab, self._way_back, *self._tab_controls.values()),
            self._screen,
            self._inset,
            self._code,
        )

    def _add_fold(self, label: str, tooltip: str, content: Any) -> Any:
        button = ui.ToggleButton(tooltip=tooltip, layout={"width": "auto"})

        def follow() -> None:
            button.description = f"{'▾' if button.value else '▸'} {label}"
            controls.show(content, button.value)

        follow()
        return self._add(f"unfold {label.lower()}", button, follow)

    @property
    def result(self) -> Result | None:
        return self._run.result

    @property
    def graph(self) -> Graph:
        """The graph that the controls describe, such as an uploaded one."""
        return self._run.choice.graph

    def _is_idle(self) -> bool:
        stepper = self._stepper
        return super()._is_idle() and (stepper is None or stepper._is_idle())  # noqa: SLF001

    def _forget(self) -> None:
        if run := getattr(self, "_run", None):
            self._run = Run(run.choice, run.arguments)
            self._kept = KeptRuns()
            self._pinned = None
            self._stepper = None

    # Searching

    def _load(self) -> None:
        """Until the new graph has an answer, the old one must not look like it."""
        self._solve(note="Loading the graph…")

    def _solve(self, note: str = "") -> None:
        choice = self._graphs.choice
        arguments = self._methods.arguments
        if self._pinned:
            arguments = self._pinned.with_its_order(choice, arguments)
        run = Run(choice, arguments)
        self._run = run
        self._painter.submit(None)  # it may be searching a part of the last run again
        self._start_view()
        if self._picked == (self.controls["block"].value, self.controls["entry"].value):
            self._pick_entry("", "")  # what was clicked may not be among the new tables
        if note:
            self._say(note)
            self._dim()
        self._solver.submit(lambda: self._search(run))

    def _search(self, run: Run) -> None:
        def publish(result: Result) -> None:
            run.result = result
            # Progress does not interrupt a picture, or a slow one would never be finished.
            if run is self._run and (result.stopped != "running" or self._painter.idle.is_set()):
                self._repaint()

        collected_warnings.set(run.warnings)
        self._further.submit(None)
        self._further.idle.wait()  # its tables must be gone before memory is measured
        graph = run.choice.graph
        traced = graph.n <= MAX_TRACED
        if is_own_solver(run.arguments.get("method")):
            run.warnings.append("your own solver has no search tree, so every tab shows its answer")
            traced = False
        elif not traced:
            run.warnings.append(f"past {MAX_TRACED:,} vertices the default method runs, and every tab shows a summary")
            run.arguments = {"problem": run.arguments.get("problem", "clique")}
        try:
            publish(solve(graph, trace=traced, progress=publish, cancel=run.stop, **run.arguments))
        except Exception:
            run.result = None  # a progress report is no answer
            raise

    def _measure(self, run: Run, showing: tabs.Showing) -> None:
        collected_warnings.set([])  # the main run has given them
        drawn = time.monotonic()
        for key, further in showing.runs.items():
            check_abandoned()
            kept = self._kept.get(run.choice, key)
            self._kept.keep(run.choice, key, further() if kept is None else kept)
            if time.monotonic() > drawn + _REDRAW_EVERY:
                drawn = time.monotonic()
                self._show_so_far()
        # A slice that ends in the middle of a search is lost, so each is longer than the last.
        seconds = _REDRAW_EVERY
        while showing.measurement and showing.measurement.share_done() < 1:
            showing.measurement.go_on(seconds)
            seconds *= 1.5
            self._show_so_far()
        self._repaint()

    def _show_so_far(self) -> None:
        if self._painter.idle.is_set():
            self._painter.submit(lambda: self._paint(start_further=False))

    def _stop_work(self) -> None:
        if self.result is None or self.result.stopped == "running":
            self._run.stop.set()
        else:
            self._gave_up = True
            self._further.submit(None)
            self._repaint()

    # Painting

    def _repaint(self) -> None:
        self._painter.submit(self._paint)

    def _paint(self, start_further: bool = True) -> None:
        run = self._run
        if (result := run.result) is None:
            return
        tabs.fit_controls(self._tab.value, self._tab_controls, result)
        showing = tabs.showing(self._tab.value, self._subject(run, result))
        more = [kept for key in showing.runs if (kept := self._kept.get(run.choice, key)) is not None]
        tabs.fit_to_optima(self._tab_controls, more)
        if showing.meanwhile and result.stopped != "running":
            self._say(showing.meanwhile)
        self._screen.show(lambda: showing.draw(more))
        if run is not self._run or run.result is None:
            return
        self._offer_controls()
        done = showing.share_done(more)
        measuring = result.stopped != "running" and done < 1 and not self._gave_up
        self._show_progress(result, done if measuring else None)
        self._show_status(run, result, showing, measuring)
        self._show_code(run, result, showing)
        if start_further:
            self._further.submit(partial(self._measure, run, showing) if measuring else None)

    def _subject(self, run: Run, result: Result) -> tabs.Subject:
        values = tabs.values_of(self._tab_controls)
        pinned = self._pinned_for(run)
        zoom = next(reversed(self._zooms), None)
        return tabs.Subject(run.choice.graph, run.arguments, result, values, zoom, pinned.result if pinned else None)

    def _pinned_for(self, run: Run) -> Pinned | None:
        """The pinned run, if the two can be drawn together."""
        pinned = self._pinned
        return pinned if pinned and not pinned.obstacle(run.choice, run.arguments) else None

    def _offer_controls(self) -> None:
        values = tabs.values_of(self._tab_controls)
        merged = self._pinned_for(self._run) is not None
        offered = () if self._stepper else tabs.controls_of(self._tab.value, self.result, values, merged)
        for name, control in self._tab_controls.items():
            controls.show(control, name in offered)
        can_go_back = bool(self._zooms or self._stepper)
        controls.show(self._way_back, can_go_back)
        self._way_back.description = "← Back to the tree" if self._stepper else "← Back"
        self._screen.image.taken_keys = _BACK_KEYS if can_go_back else []

    def _show_progress(self, result: Result, measured: float | None) -> None:
        """`measured` is the share of the tab's measuring that is done, while any is to come."""
        busy = result.stopped == "running" or measured is not None
        self._numbers.value = Headline.of(result).html(Headline.of(self._pinned.result) if self._pinned else None)
        self._numbers.remove_class("wclique-stale")
        self._bar.value = share_done(result.seconds, result.seconds_left) if measured is None else measured
        controls.show(self._bar, busy)
        self._stop.disabled = not busy

    def _show_status(self, run: Run, result: Result, showing: tabs.Showing, measuring: bool) -> None:
        sentences = [status.answer(result)]
        if run.choice.what_was_read:
            sentences.append(run.choice.what_was_read)
        if self._pinned:
            sentences.insert(0, status.about_pin(self._pinned, run))
        if measuring:
            sentences.insert(0, "Measuring…")
        elif self._gave_up:
            sentences.insert(0, "The measuring was stopped.")
        self._say(" ".join(sentences), map(for_controls, run.choice.warnings + run.warnings + showing.notes))

    def _show_code(self, run: Run, result: Result, showing: tabs.Showing) -> None:
        lines = [run.choice.code]
        if pinned := self._pinned_for(run):
            lines.append(pinned.code)
        lines.append(f"result = wclique.solve(graph, {spelled(run.arguments)}, trace={result.trace is not None})")
        lines.append(f"wclique.{showing.code}")
        self.code = "\n".join(filter(None, lines))
        self._code.value = f"<pre>{escape(self.code)}</pre>"

    def _dim(self) -> None:
        self._screen.image.stale = True
        self._numbers.add_class("wclique-stale")

    def _fail(self, error: BaseException) -> None:
        if self.result is None:  # what is on screen belongs to an earlier run
            self.code = ""
            self._code.value = ""
            self._numbers.value = ""
            controls.show(self._bar, False)
            self._stop.disabled = True
        super()._fail(InputError(for_controls(str(error))) if isinstance(error, InputError) else error)

    # What the user asks for

    def _change_view(self) -> None:
        self._start_view()
        self._repaint()

    def _start_view(self) -> None:
        self._zooms = []
        self._gave_up = False
        self._set_stepper(None)

    def _open(self, action: Action) -> None:
        """A part of the picture was clicked."""
        match action:
            case ("nodes", int(start), int(stop)):
                if range(start, stop) not in self._zooms:
                    self._zooms.append(range(start, stop))
                self._offer_controls()
                self._repaint()
            case ("node", int(node)) if self.result:
                self._set_stepper(stepper_at(self.result, node))
            case ("step", int(i)):
                self.controls["step"].value = i
                self._open_step()
            case ("alpha", alpha):
                self.controls["alpha"].value = alpha
            case ("block", block):
                self._pick_entry(str(block), "")
            case ("entry", block, int(bits)):
                self._pick_entry(str(block), f"{bits:b}")
            case ("colored", count):
                self.controls["colored"].value = count
                self.controls["color slowly"].value = True

    def _pick_entry(self, block: str, entry: str) -> None:
        self._picked = (block, entry)
        self.controls["entry"].value = ""  # the new block may not have the old entry
        self.controls["block"].value = block
        self.controls["entry"].value = entry

    def _fill(self) -> None:
        self.controls["entry"].value = ""  # so that the entry just filled is explained
        self._change_view()

    def _set_stepper(self, stepper: Panel | None) -> None:
        """It takes the place of the picture."""
        earlier = self._stepper
        self._stepper = stepper
        self._inset.children = [stepper] if stepper else []
        controls.show(self._screen, stepper is None)
        self._offer_controls()
        if stepper:
            stepper._listen("keydown", self._key_in_stepper, _BACK_KEYS)  # noqa: SLF001
        if earlier:
            earlier.close()

    def _key_in_stepper(self, event: dict[str, Any]) -> None:
        if event["key"] in _BACK_KEYS:
            self._back()

    def _back(self) -> None:
        if self._stepper:
            self._set_stepper(None)
        elif self._zooms:
            self._zooms.pop()
            self._offer_controls()
            self._repaint()

    def _open_step(self) -> None:
        self.controls["show"].value = tabs.ONE_STEP
        self._tab.value = "tree"

    def _by_hand(self) -> None:
        for name, value in _BY_HAND_SETTING.items():
            self.controls[name].value = value

    def _toggle_pin(self) -> None:
        run = self._run
        self._kept = KeptRuns()  # some may be in the order of an earlier pin
        if not self._pin.value:
            self._pinned = None
        elif run.result is None:
            self._pin.value = False
        else:
            self._pinned = Pinned(run.choice, run.arguments, run.result)
            self.controls["show"].value = tabs.WHOLE
            self._tab.value = "tree"
        if run.holds_order:
            self._solve()
        else:
            self._change_view()
