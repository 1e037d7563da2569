"""Reporting the progress of a long solve, with the time that it has left."""

import sys
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from wclique._base.alarm import no_alarm
from wclique._base.clock import not_counted, wall_clock
from wclique.errors import InputError
from wclique.search.answer import Answer
from wclique.search.forecast import Forecaster
from wclique.search.result import Result
from wclique.search.search import Search, abandon_when

Progress = bool | Callable[[Result], object] | None
REPORT_EVERY = 0.25  # seconds, like the next four
DELAY = 1.0
_LEAST_PROBING = 0.1  # for one forecast
_MOST_PROBING = 0.5
_LONGEST_WAIT = 60  # between forecasts
_AGREEING = 3  # forecasts in a row, before the time left counts as known
_UNITS = {"year": 31_557_600, "day": 86_400, "hour": 3600, "minute": 60}  # in seconds


def roughly(seconds: float) -> str:
    """A duration with no more digits than an estimate deserves, such as "3 days"."""
    unit = next((name for name, length in _UNITS.items() if seconds >= 2 * length), "second")
    count = seconds / _UNITS.get(unit, 1)
    count = float(f"{count:.{1 if count < 10 else 2}g}")
    number = f"{count:.0e}" if count >= 10**9 else f"{count:,.10g}"
    return f"{number} {unit}" if count == 1 else f"{number} {unit}s"


def time_left(seconds: float | None) -> str:
    return "time left unknown" if seconds is None else f"about {roughly(max(1, seconds))} left"


def share_done(seconds: float, left: float | None) -> float:
    return 0.0 if left is None else seconds / (seconds + left)


def somebody_is_watching() -> bool:
    in_terminal = all(stream is not None and stream.isatty() for stream in (sys.stdout, sys.stderr))
    return in_terminal or _in_notebook()


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class _OutputLine:
    """A file for tqdm that rewrites one line of a cell's output. A widget would be lost when the page is reloaded."""

    def __init__(self) -> None:
        from IPython.display import display

        self._output = display({"text/plain": ""}, raw=True, display_id=True)

    def write(self, text: str) -> None:
        if text.strip("\r"):
            self._output.update({"text/plain": text.strip()}, raw=True)


def new_bar(**settings: Any) -> Any:
    from tqdm import tqdm

    class Bar(tqdm):
        monitor_interval = 0  # tqdm's watchdog thread would outlive the bar

    if _in_notebook() and not settings.get("disable"):
        settings |= {"file": _OutputLine(), "ascii": False}
    return Bar(leave=False, **settings)


def counting_bar(wanted: bool | None = None, **settings: Any) -> Any:
    """By default it shows where somebody is watching, but not from a panel, which has its own status line."""
    shown = somebody_is_watching() and not abandon_when.get() if wanted is None else wanted
    return new_bar(disable=not shown, **settings)


class Reporter:
    """Tells the user how a search is going, by a bar or by calling their function."""

    def __init__(self, progress: Progress, search: Search, answer: Answer) -> None:
        self.probing = 0.0  # seconds, which a result leaves out but a time limit does not
        self._progress = progress
        self._search = search
        self._answer = answer
        self._forecaster = Forecaster(search)
        self._bar: Any = None
        self._next_report = REPORT_EVERY
        self._next_forecast = DELAY
        self._end: float | None = None  # the time at which the search is expected to be done
        self._guesses: deque[float] = deque(maxlen=_AGREEING)  # the latest forecasts of that time

    def after_slice(self, seconds: float) -> None:
        if seconds < REPORT_EVERY or self._progress is False:
            return
        self._forecaster.note(seconds)
        if seconds >= self._next_report:
            self._next_report = seconds + REPORT_EVERY
            with not_counted(), no_alarm():  # reporting is not searching
                self._report(seconds)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

    def _report(self, seconds: float) -> None:
        if not self._progress and (abandon_when.get() or not somebody_is_watching()):  # a panel has a status line
            return
        if seconds >= self._next_forecast:
            self._look_ahead(seconds)
        left = self._seconds_left(seconds)
        if callable(self._progress):
            self._progress(self._answer.result(self._search, "running", left))
        elif seconds >= DELAY:
            self._show_bar(seconds, left)

    def _show_bar(self, seconds: float, left: float | None) -> None:
        """Its share is that of the estimated time, so it may also go back."""
        search = self._search
        if self._bar is None:
            self._bar = new_bar(total=1.0, bar_format="{bar} {desc}")
        self._bar.n = share_done(seconds, left)
        share = "" if left is None else f"{int(100 * self._bar.n)}% in "
        status = f"{search.activity}, best {self._answer.best_as_text(search)}, {search.nodes:,} nodes"
        self._bar.set_description_str(f"{share}{seconds:.0f} s, {time_left(left)}, {status}")

    def _look_ahead(self, seconds: float) -> None:
        """Ever more rarely, and again before the last forecast runs out, so that probing takes little of the time."""
        began = wall_clock().read()
        rest = None
        with suppress(InputError, MemoryError):  # no room for a second stack is no reason to end the search
            rest = self._forecaster.rest(seconds, min(_MOST_PROBING, _LEAST_PROBING + seconds / 100))
        self.probing += wall_clock().read() - began
        self._end = None
        wait = DELAY
        if rest is not None:
            # A sample that misses the largest subtrees gives seconds for a search of hours, so one is not believed.
            guesses = self._guesses
            guesses.append(seconds + rest.seconds)
            wait = max(2 * DELAY, seconds / 4)
            if len(guesses) == _AGREEING and max(guesses) <= rest.doubt * min(guesses):
                self._end = sum(guesses) / _AGREEING
                wait = max(2 * DELAY, rest.seconds / 2, seconds / 20)
        self._next_forecast = seconds + min(wait, 2 * seconds, _LONGEST_WAIT)

    def _seconds_left(self, seconds: float) -> float | None:
        return self._end - seconds if self._end is not None and self._end > seconds else None
