"""The explorer's controls, and the runs and pictures that they ask for."""

import time
from functools import partial
from html import escape
from typing import Any, ClassVar, NamedTuple

import ipywidgets as ui

from wclique._base.parameters import Option
from wclique.errors import collected_warnings
from wclique.graphs.graph import Graph
from wclique.graphs.objects import as_graph
from wclique.search.method import takes
from wclique.search.progress import share_done
from wclique.search.registry import ORDERINGS, find_method, is_own_solver
from wclique.search.replay import nodes_of_step
from wclique.search.result import Result
from wclique.search.search import check_abandoned
from wclique.search.solve import solve
from wclique.views.toolkit.sheet import Action
from wclique.widgets.explorer import runs, tabs
from wclique.widgets.explorer.graph_picker import BY_HAND, FILE, GraphPicker
from wclique.widgets.explorer.runs import KeptRuns, Pinned, Run
from wclique.widgets.search_stepper import TraceStepper, stepper_at
from wclique.widgets.toolkit import controls
from wclique.widgets.toolkit.method_picker import MethodPicker
from wclique.widgets.toolkit.panel import WORKING, Panel

MAX_TRACED = 10_000
OPENING_L = 8  # on the opening graph, the tree changes plainly on both sides of it
_REDRAW_EVERY = 0.5  # seconds
_QUICK_REPLAY = 20_000  # nodes, which are searched again before anyone could read that they are
_BY_HAND_SETTING = {"pin": False, "method": "otclique", "graph": BY_HAND, "l": 3, "alpha": 0.8}
_BACK_KEYS = ["Escape", "Backspace"]
_SLIDE_KEYS = dict.fromkeys(("ArrowRight", "PageDown", " "), 1) | dict.fromkeys(("ArrowLeft", "PageUp"), -1)
_LASTING = ("beside", "collapse")  # the choices that hold for any run


def explore(graph: Any = None, *, method: Any = "otclique", view: str = "tree", **options: Any) -> "Explorer":
    """The explorer, for a notebook.

    Parameters
    ----------
    graph : Graph or networkx graph, optional
        By default it opens on a random graph of 100 vertices.
    method : str, function or Program
        Your own solver joins the menu. It has no tree, so every tab shows its answer.
    view : "tree", "ordering", "tables", "pruning" or "alpha"
    **options
        Where the method's controls start, such as `l` and `alpha`. Your own `bound` or `ordering` gets a menu.
    """
    return Explorer(graph, method, view, options)


class _Page(NamedTuple):
    """What is on screen, and so what Back returns to."""

    tab: str
    picture: str
    chosen: dict[str, Any]


class Explorer(Panel):
    """The panel that `explore` returns. `graph` and `result` are those on screen, and `code` reproduces it."""

    advice: ClassVar[dict[str, str]] = {
        "give --format edges": 'set "format" to edges',
        "pass --columns": 'set "columns" to',
        " (in Python, columns=)": "",
        "give --encoding": 'set "encoding"',
        "give another --encoding": 'set another "encoding"',
        "edge-clique uses them": "the method ewclique uses them",
        "set tables=False too": 'switch "tables" off too',
        "use pls or mnts": "the methods pls and mnts can do it, but have no tree to explore",
    }

    def __init__(self, graph: Any, method: Any, view: str, options: dict[str, Any], shows_code: bool = True) -> None:
        super().__init__()
        view = Option("view", str, "", choices=tuple(tabs.LABELS)).check(view)
        if graph is None and takes(find_method(method), "l"):
            options = {"l": OPENING_L} | options
        self.code = ""
        self._solver = self._new_worker()
        self._further = self._new_worker()  # for what a picture measures besides the main run
        self._kept = KeptRuns()
        self._gave_up = False  # whether Stop has ended that measuring
        self._pinned: Pinned | None = None
        self._before = 0  # the nodes of the last setting on this graph
        self._trail: list[_Page] = []  # the pages that clicks have left
        self._slide: int | None = None  # of the walkthrough
        self._stepper: TraceStepper | None = None
        given = None if graph is None else as_graph(graph)
        self._graphs = GraphPicker(self._add, given, self._load, self._busy, self._fail, keeps_uploads=shows_code)
        self._methods = MethodPicker(self._add, method, options, self._solve, needs_tree=False)
        self._run = Run(self._graphs.choice, {})
        self._lay_out(shows_code)
        self._on_action(self._open)
        self._on_key(self._key)
        self._turn_to(view, next(iter(tabs.PICTURES[view])))
        self._solve()

    def _lay_out(self, shows_code: bool) -> None:
        self._tab = self._add("view", controls.choice(tabs.LABELS, "tabs"), self._change_tab)
        self._row = self._add("picture", controls.choice(tabs.PICTURES["tree"]), self._change_picture)
        self._extras = {
            name: controls.slider(name, 0, 0, 1, width=230)
            for name in ("colored", "block", "filled", "node", "event", "optimum")
        }
        self._extras["beside"] = controls.menu("beside", ["nothing", *ORDERINGS], "nothing")
        self._extras["collapse"] = controls.switch("fold")
        for name, control in self._extras.items():
            self._add(name, control, partial(self._choose, name))
        self._pin = self._add("pin", controls.toggle("Pin", "Compare later runs with this one"), self._toggle_pin)
        self._stop = self._add("stop", controls.button("Stop", "Stop searching"), self._stop_work)
        self._way_back = self._add("back", controls.button("← Back", "Undo the click (Escape)"), self._back)
        walk = controls.button("Walkthrough", "OTClique on this graph, in full screen: use ← and →")
        by_hand = self._add("by hand", controls.button("By hand", "Nine vertices in three blocks"), self._by_hand)
        self._costs = ui.HTML()
        self._code = ui.HTML().add_class("wclique-code")
        self._inset = ui.VBox()  # for the stepper
        methods = controls.row(*self._methods.menus, self._methods.own)
        settings = controls.settings(controls.row(*self._graphs.settings, by_hand), methods, self._costs)
        fold = self._add_fold("Settings", "The graph, the method and their other options", settings)
        code_fold = self._add_fold("Python", "The code for what is on screen", self._code)
        controls.show(code_fold, shows_code)
        self._saves.children += (code_fold,)
        self._line.children += (self._stop,)
        self.children = (
            controls.knobs(*self._graphs.knobs, *self._methods.sliders),
            self._line,
            controls.row(self._tab, controls.at_end(self._add("walkthrough", walk, self._start_walk), self._pin, fold)),
            settings,
            controls.row(self._row, *self._extras.values(), controls.at_end(self._way_back)),
            self._screen,
            self._inset,
            self._saves,
            self._code,
        )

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
        if self.controls["graph"].value == FILE:  # its path is among the settings
            self.controls["unfold settings"].value = True
        self._busy("Loading the graph…")
        self._solve()

    def _solve(self) -> None:
        choice = self._graphs.choice
        arguments = self._methods.arguments
        if self._pinned:
            arguments = self._pinned.with_its_order(choice, arguments)
        last = self._run
        if last.choice is not choice:
            self._before = 0
        elif last.result and last.result.stopped == "finished":
            self._before = last.result.search_nodes
        run = Run(choice, arguments)
        self._run = run
        self._trail = []
        self._turn_to(self._page.tab, self._page.picture)
        self._solver.submit(lambda: self._search(run))

    def _search(self, run: Run) -> None:
        def publish(result: Result) -> None:
            run.result = result
            # Progress does not interrupt a picture, or a slow one would never be finished.
            if run is self._run and (result.stopped != "running" or self._painter.idle.is_set()):
                self._redraw()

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
        self._redraw()

    def _show_so_far(self) -> None:
        if self._painter.idle.is_set():
            self._painter.submit(lambda: self._paint(start_further=False))

    def _stop_work(self) -> None:
        if self.result is None or self.result.stopped == "running":
            self._run.stop.set()
        else:
            self._gave_up = True
            self._further.submit(None)
            self._redraw()

    # Painting

    def _redraw(self) -> None:
        self._painter.submit(self._paint)

    def _paint(self, start_further: bool = True) -> None:
        run = self._run
        tab, picture, chosen = self._page
        if (result := run.result) is None:
            return
        pinned = self._pinned_for(run)
        subject = tabs.Subject(
            run.choice.graph, run.arguments, result, chosen, pinned.result if pinned else None, self._before
        )
        showing = tabs.showing(tab, picture, subject)
        more = [kept for key in showing.runs if (kept := self._kept.get(run.choice, key)) is not None]
        if len(nodes := chosen.get("nodes", ())) > _QUICK_REPLAY and result.stopped != "running":
            self._say(f"Searching these {len(nodes):,} nodes again…", lead=WORKING)
        self._screen.show(lambda: showing.draw(more))
        if run is not self._run or run.result is None:
            return
        controls.show(self._row, tabs.has_pictures(tab, result) and not self._stepper)
        self._offer({} if self._stepper else showing.controls, chosen)
        done = showing.share_done(more)
        measuring = result.stopped != "running" and done < 1 and not self._gave_up
        self._show_status(run, result, showing.notes, done if measuring else None)
        arguments = run.arguments
        if run.holds_order and not pinned:  # the pin is gone, so the code cannot refer to it
            arguments = arguments | {"ordering": list(arguments["ordering"])}
        lines = [run.choice.code, pinned.code if pinned else "", f"result = {runs.code_of(arguments, result)}"]
        self._show_code("\n".join([*filter(None, lines), f"wclique.{showing.code}"]))
        if start_further:
            self._further.submit(partial(self._measure, run, showing) if measuring else None)

    def _pinned_for(self, run: Run) -> Pinned | None:
        """The pinned run, if the two can be drawn together."""
        pinned = self._pinned
        return pinned if pinned and not pinned.obstacle(run.choice, run.arguments) else None

    def _offer(self, offered: dict[str, tabs.Slider | None], chosen: dict[str, Any]) -> None:
        with self._quietly():
            for name, control in self._extras.items():
                if slider := offered.get(name):
                    control.max = max(slider.high, control.min)
                    control.min = slider.low
                    if name not in chosen:  # or it would jump back while it is dragged
                        control.value = slider.value
                controls.show(control, name in offered and not (slider and slider.low == slider.high))

    def _show_status(self, run: Run, result: Result, notes: list[str], measured: float | None) -> None:
        """`measured` is the share of the picture's measuring that is done, while any is to come."""
        busy = result.stopped == "running" or measured is not None
        share = share_done(result.seconds, result.seconds_left) if measured is None else measured
        bar = "" if not busy else f'<progress value="{share:.3f}"></progress>' if share else WORKING
        sentences = [
            "Measuring…" if measured is not None else "The measuring was stopped." if self._gave_up else "",
            runs.about_pin(self._pinned, run) if self._pinned else "",
            runs.answer(result),
        ]
        what_was_read = [run.choice.what_was_read] * bool(run.choice.what_was_read)
        notes = what_was_read + run.choice.warnings + run.warnings + notes
        self._say(" ".join(filter(None, sentences)), notes, bar + runs.numbers(result, self._pinned))
        controls.show(self._stop, busy)
        pinned = f"<br>Pinned: {runs.costs(self._pinned.result)}" if self._pinned else ""
        self._costs.value = f"This run: {runs.costs(result)}{pinned}"

    def _show_code(self, code: str) -> None:
        self.code = code
        self._code.value = f"<pre>{escape(code)}</pre>"

    def _fail(self, error: BaseException) -> None:
        if self.result is None:  # what is on screen belongs to an earlier run
            self._show_code("")
            self._costs.value = ""
            controls.show(self._stop, False)
        super()._fail(error)

    # What the user asks for

    def _turn_to(self, tab: str, picture: str, **chosen: Any) -> None:
        self._page = _Page(tab, picture, chosen | {name: self._extras[name].value for name in _LASTING})
        self._gave_up = False
        with self._quietly():
            self._tab.value = tab
            self._row.options = controls.options_of(tabs.PICTURES[tab])
            self._row.value = picture
        self._set_stepper(None)

    def _change_tab(self) -> None:
        self._trail = []
        self._turn_to(self._tab.value, next(iter(tabs.PICTURES[self._tab.value])))

    def _change_picture(self) -> None:
        """The pictures of a row stay with one block and entry."""
        self._trail = []
        kept = {name: value for name, value in self._page.chosen.items() if name in ("block", "entry")}
        self._turn_to(self._page.tab, self._row.value, **kept)

    def _choose(self, name: str) -> None:
        tab, picture, chosen = self._page
        outdated = {"block": ("entry", "filled"), "filled": ("entry",)}.get(name, ())
        chosen = {key: value for key, value in chosen.items() if key not in outdated}
        self._turn_to(tab, picture, **chosen | {name: self._extras[name].value})

    def _open(self, action: Action) -> None:
        """A part of the picture was clicked."""
        result = self.result
        if not (result and result.trace) or self._slide is not None:
            return
        match action:
            case ("nodes", int(start), int(stop)):
                self._enter("tree", "whole", nodes=range(start, stop))
            case ("step", int(i)):
                self._enter("tree", "whole", nodes=nodes_of_step(result.trace, i))
            case ("entry", block, entry):
                self._enter("tables", "entry", block=block, entry=entry)
            case ("block", block):
                self._enter("tables", "block", block=block)
            case ("colored", count):
                self._enter("ordering", "vertex", colored=count)
            case ("event", number):
                self._enter("tree", "prune", event=number)
            case ("node", int(node)):
                self._set_stepper(stepper_at(result, node))
            case ("alpha", alpha):
                self.controls["alpha"].value = alpha

    def _enter(self, tab: str, picture: str, **chosen: Any) -> None:
        self._trail.append(self._page)
        self._go(_Page(tab, picture, chosen))

    def _go(self, page: _Page) -> None:
        with self._quietly():
            for name in page.chosen.keys() & self._extras.keys() - set(_LASTING):
                self._extras[name].max = max(self._extras[name].max, page.chosen[name])
                self._extras[name].value = page.chosen[name]
        self._turn_to(page.tab, page.picture, **page.chosen)

    def _back(self) -> None:
        if self._stepper:
            self._set_stepper(None)
        elif self._trail:
            self._go(self._trail.pop())

    def _set_stepper(self, stepper: TraceStepper | None) -> None:
        """It takes the place of the picture. Every change of the page ends here."""
        earlier = self._stepper
        self._stepper = stepper
        self._inset.children = [stepper] if stepper else []
        for part in (self._screen, self._saves):
            controls.show(part, stepper is None)
        controls.show(self._way_back, bool(self._trail or stepper))
        self._screen.taken_keys = (
            [*_SLIDE_KEYS, "Escape"] if self._slide is not None else _BACK_KEYS * bool(self._trail)
        )
        if stepper:
            stepper.pass_on_keys(_BACK_KEYS, self._back)
        if earlier:
            earlier.close()
        self._redraw()

    def _key(self, key: str) -> None:
        if self._slide is None:
            self._back()
        else:
            self._show_slide(self._slide + _SLIDE_KEYS[key] if key in _SLIDE_KEYS else None)

    def _start_walk(self) -> None:
        self._pin.value = False
        self.controls["method"].value = "otclique"
        self._show_slide(0)

    def _show_slide(self, number: int | None) -> None:
        """None ends the walkthrough, and leaves its picture."""
        slides = tabs.WALKTHROUGH
        self._slide = None if number is None else min(max(0, number), len(slides) - 1)
        self._trail = []
        self._before = 0
        if self._slide is None:
            self._screen.slide = ""
            self._turn_to(self._page.tab, self._page.picture)
        else:
            caption, tab, picture = slides[self._slide]
            self._screen.slide = f"{self._slide + 1} of {len(slides)}: {caption}"
            self._turn_to(tab, picture)

    def _by_hand(self) -> None:
        for name, value in _BY_HAND_SETTING.items():
            self.controls[name].value = value
        self._extras["beside"].value = "nothing"
        self._extras["collapse"].value = False
        self._before = 0
        self._change_tab()

    def _toggle_pin(self) -> None:
        run = self._run
        self._kept = KeptRuns()  # some may be in the order of an earlier pin
        self._pinned = Pinned(run.choice, run.arguments, run.result) if self._pin.value and run.result else None
        with self._quietly():
            self._pin.value = self._pinned is not None
        self._trail = []
        self._turn_to(*(("tree", "whole") if self._pinned else self._page[:2]))
        if run.holds_order and not run.stop.is_set():  # a search that the user has stopped stays stopped
            self._solve()
