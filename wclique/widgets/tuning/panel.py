"""The tuning lab's buttons, and the work that they ask for."""

import io
import os
import threading
import time
from collections.abc import Callable
from functools import partial
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import ipywidgets as ui

from wclique.errors import InputError
from wclique.experiments.reports import table
from wclique.experiments.rows import frame_of
from wclique.experiments.tuning import Tuning
from wclique.search.registry import name_of
from wclique.search.search import check_abandoned
from wclique.views.sweeps.charts import setting_labels
from wclique.views.toolkit.looks import DPI
from wclique.views.toolkit.sheet import Action
from wclique.views.toolkit.traces import resting_on
from wclique.widgets.explorer.panel import Explorer, explore
from wclique.widgets.toolkit import controls
from wclique.widgets.toolkit.method_picker import FIRST_ALPHA, FIRST_L, spelled
from wclique.widgets.toolkit.panel import WORKING, Panel
from wclique.widgets.tuning import figures
from wclique.widgets.tuning.choices import Choices
from wclique.widgets.tuning.experiment import Experiment, contenders_of

if TYPE_CHECKING:
    import pandas as pd

_REDRAW_EVERY = 0.5  # seconds
_MOST_WARNINGS = 4
_PRINT_DPI = 300


def tuning_lab(
    graphs: Any = None, *, folder: str | os.PathLike[str] = "sweeps", method: Any = "otclique", **grid: Any
) -> "TuningLab":
    """Sweep l and α over some graphs, watch the heat map fill, and ask the tuner for a recommendation.

    Parameters
    ----------
    graphs : optional
        As for `experiments.sweep`. By default the panel offers random graphs and files.
    folder : path
        Every finished run is kept here, and is not run again, even after a restart.
    method, **grid
        As for `experiments.sweep`, also with your own bounds, orderings and solvers. `l` and `alpha` are where
        those controls start.
    """
    return TuningLab(graphs, Path(folder), method, grid)


class TuningLab(Panel):
    """The panel that `tuning_lab` returns.

    `runs` has the rows so far. `tuning` is the recommendation on show, and `explorer` the opened cell, or None.
    """

    advice: ClassVar[dict[str, str]] = {
        "give --format edges": "convert it with wclique.read and wclique.write",
        "pass --columns": "convert it with wclique.read and wclique.write, with columns",
        " (in Python, columns=)": "",
        "--encoding": "encoding= to wclique.read, and save the graph with wclique.write",
    }

    def __init__(self, graphs: Any, folder: Path, method: Any, grid: dict[str, Any]) -> None:
        super().__init__()
        self._folder = folder
        ls = grid.pop("l", None)
        alphas = grid.pop("alpha", None)
        self._contenders = contenders_of(method, grid)
        self._experiment: Experiment | None = None
        self.tuning: Tuning | None = None
        self._tuned_digest = ""
        self.explorer: Explorer | None = None
        self._runner = self._new_worker()  # for the sweep and the tuner, so that neither spoils the other's times
        self._stopping = threading.Event()
        self._activity = ""  # "sweep", "tune" or nothing
        self._choices = Choices(self._add, self._replan, graphs, ls, alphas, str(folder))
        self._lay_out()
        self._on_action(self._click)
        self._replan()

    def _lay_out(self) -> None:
        self._start = self._add("start", controls.button("Start", "Run what is missing"), self._start_sweep)
        self._stop = self._add("stop", controls.button("Stop", "Keep the rows so far"), self._stop_work)
        self._advice = ui.HTML().add_class("wclique-advice")
        self._below = ui.VBox()
        self._add_save("CSV", "Save the rows as CSV", self._rows_file)
        self._add_save("LaTeX", "Save the summary as a LaTeX table", partial(self._table_file, "latex", "tex"))
        self._add_save("Markdown", "Save the summary as a Markdown table", partial(self._table_file, "markdown", "md"))
        self._line.children += (self._start, self._stop)
        self.children = (
            controls.row(*self._choices.of_graphs),
            controls.row(*self._choices.of_grid),
            self._line,
            self._picture_row(),
            self._screen,
            self._outcome_row(),
            self._advice,
            self._saves,
            self._below,
        )
        for name in ("l", "alpha", "cell l", "cell α"):
            controls.show(self.controls[name], any(each.has_map for each in self._contenders))

    def _picture_row(self) -> Any:
        shows = figures.shows_for(self._contenders)
        show = controls.menu("show", shows.items(), next(iter(shows.values())), 220)
        self._shown = self._add("show", show, self._redraw)
        names = list(setting_labels((str(each.setting) for each in self._contenders), gap=" ").values())
        self._setting = self._add("setting", controls.menu("of", names, names[0], 250), self._redraw)
        controls.show(self._setting, len(names) > 1)
        self._cell = [self._add(name, controls.menu(name, [0], 0, 110), self._redraw) for name in ("cell l", "cell α")]
        self._number = self._add("graph number", controls.box("on graph", 1, 1, 1), lambda: None)
        opener = self._add("open", controls.button("Open in the explorer"), self._open_cell)
        return controls.row(self._shown, self._setting, *self._cell, self._number, opener)

    def _outcome_row(self) -> Any:
        recommend = controls.button("Recommend", "Choose a setting on some runs, and measure its gain on others")
        self._recommend = self._add("recommend", recommend, self._start_tuner)
        self._measure = self._add("measure", controls.menu("by", figures.MAPS.items(), "seconds", 120), lambda: None)
        self._budget = self._add("budget", controls.box("within s", 20, 1, 36_000, 4), lambda: None)
        self._size = self._add("size", controls.menu("saved figure", figures.SIZES.items(), 0, 280), lambda: None)
        self._title = self._add("title", controls.switch("with title", True), lambda: None)
        return controls.row(self._recommend, self._measure, self._budget, controls.at_end(self._size, self._title))

    @property
    def runs(self) -> "pd.DataFrame":
        return self._experiment.sweep.frame() if self._experiment else frame_of([])

    # Working

    def _replan(self) -> None:
        self._show_advice(None)
        self._submit("", lambda _: None)

    def _start_sweep(self) -> None:
        stopping = threading.Event()
        self._stopping = stopping
        drawn = 0.0

        def report() -> None:
            nonlocal drawn
            if time.monotonic() > drawn + _REDRAW_EVERY:
                self._paint()
                drawn = time.monotonic()

        self._submit("sweep", lambda experiment: experiment.run(report, stopping))

    def _start_tuner(self) -> None:
        budget = self._budget.value
        measure = self._measure.value

        def recommend(experiment: Experiment) -> None:
            self._paint()
            tuning = experiment.tune(budget, measure)
            check_abandoned()
            self._tuned_digest = experiment.digest
            self._show_advice(tuning)

        self._show_advice(None)
        self._submit("tune", recommend)

    def _stop_work(self) -> None:
        if self._activity == "tune":  # half a tuning tells nothing
            self._replan()
        else:
            self._stopping.set()

    def _submit(self, activity: str, work: Callable[[Experiment], None]) -> None:
        """Each job plans anew, since a folder's files may have changed."""
        choose = self._choices.snapshot()

        def job() -> None:
            try:
                self._experiment = None
                experiment = Experiment(choose(), self._contenders, self._folder)
                self._adopt(experiment)
                work(experiment)
            finally:
                if job is self._latest_job:
                    self._set_activity("")
                    self._show_progress()
                    self._saves.withdraw_picture()  # it shows fewer runs
                    self._saves.renew()
            self._paint()

        self._latest_job = job
        self._saves.withdraw()
        self._set_activity(activity)
        self._say("Reading the graphs…", lead=WORKING)
        self._runner.submit(job)

    def _set_activity(self, activity: str) -> None:
        self._activity = activity
        self._start.disabled = bool(activity)
        self._recommend.disabled = bool(activity)
        self._stop.disabled = not activity

    def _adopt(self, experiment: Experiment) -> None:
        grid: tuple[list[Any], ...] = experiment.chosen.ls, experiment.chosen.alphas
        for menu, options, usual in zip(self._cell, grid, (FIRST_L, FIRST_ALPHA), strict=True):
            if list(menu.options) != options:
                menu.options = options
                menu.value = min(options, key=lambda each: abs(each - usual))
        self._number.max = max(1, len(experiment.sweep.graphs))
        if experiment.digest != self._tuned_digest:
            self._show_advice(None)
        self._experiment = experiment

    # Showing

    def _subject(self) -> figures.Subject | None:
        if (experiment := self._experiment) is None:
            return None
        l, alpha = (menu.value for menu in self._cell)
        contender = self._contenders[self._setting.index]
        return figures.Subject(experiment, self._contenders, contender, self._shown.value, l, alpha)

    def _redraw(self) -> None:
        self._painter.submit(self._paint)

    def _paint(self) -> None:
        with self._screen.painting:  # two threads paint, and the later one must show the later state
            if (subject := self._subject()) is None:
                return
            self._screen.show(subject.draw)
            experiment = subject.experiment
            state = experiment.state(running=self._activity == "sweep")
            bar = f'<progress value="{self._show_progress():.3f}"></progress>'
            if self._activity == "tune":
                state = f"Tuning on fresh runs, for up to {self._budget.value} s…"
                bar = WORKING
            self._say(state, list(dict.fromkeys(experiment.warnings))[:_MOST_WARNINGS], bar * bool(self._activity))
        if self._activity == "sweep":
            self._saves.renew()

    def _show_progress(self) -> float:
        """Returns the share of the runs that are done."""
        experiment = self._experiment
        done = len(experiment.sweep.rows) if experiment else 0
        total = len(experiment.sweep.runs) if experiment else 0
        self._start.description = "Resume" if 0 < done < total else "Start"
        return done / max(1, total)

    def _show_advice(self, tuning: Tuning | None) -> None:
        self.tuning = tuning
        self._advice.value = _in_words(tuning) if tuning else ""

    # Opening and saving

    def _click(self, action: Action) -> None:
        for menu, value in zip(self._cell, action[1:], strict=True):
            if value in menu.options:  # or the picture is still that of the grid before
                menu.index = menu.options.index(value)

    def _open_cell(self) -> None:
        subject = self._subject()
        if not subject or not subject.experiment.sweep.graphs:
            raise InputError("there is no graph to open yet")
        if self.explorer:
            self.explorer.close()
        graph = subject.experiment.sweep.graphs[self._number.value - 1].make()
        self.explorer = explore(graph, view="tree", **subject.contender.at(subject.l, subject.alpha))
        self._below.children = [self.explorer]

    def _picture_file(self, kind: str) -> tuple[str, bytes]:
        """Drawn anew at its size, and without the mark on the chosen cell."""
        if (subject := self._subject()) is None:
            raise InputError("there is no picture to save yet")
        size = self._size.value or None
        stream = io.BytesIO()
        picture = subject.draw(size, self._title.value, marks_cell=False)
        picture.savefig(stream, format=kind, dpi=_PRINT_DPI if size else 2 * DPI)
        return f"picture.{kind}", stream.getvalue()

    def _rows_file(self) -> tuple[str, bytes]:
        if (experiment := self._experiment) is None:
            raise InputError("there are no rows to save yet")
        return "runs.csv", experiment.csv()

    def _table_file(self, format: str, ending: str) -> tuple[str, bytes]:
        return f"summary.{ending}", table(self.runs, format).encode()


def _in_words(tuning: Tuning) -> str:
    """The recommendation and its code, as HTML."""
    verdict, _, evidence = tuning.message.partition("\n")
    if callable(bound := tuning.setting.get("bound")):
        evidence += " " + resting_on([name_of(bound)])
    code = f"wclique.solve(graph, {spelled(tuning.setting)})"
    return f'<div role="status"><b>{escape(verdict)}</b> {escape(evidence)} <code>{escape(code)}</code></div>'
