"""Stopping a learner's function that does not end, at the line where it then is."""

import _thread
import signal
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import FrameType

from wclique._base.blame import in_the_line
from wclique._base.clock import times_compiled
from wclique.errors import quoted

SECONDS = 5  # of processor time, for one call; a busy machine therefore changes no verdict
_LOOK_EVERY = 0.2  # seconds
_SIGNAL = signal.SIGABRT  # one that every system has and no notebook uses. It is only simulated


class Runaway(BaseException):
    """Not an Exception, which the learner's loop might catch."""


class Watch:
    def __init__(self, seconds: int) -> None:
        self.seconds = seconds
        self._began: float | None = None
        self._compiled = 0

    @contextmanager
    def over_one_call(self) -> Iterator[None]:
        self._start()
        try:
            yield
        finally:
            self._began = None

    def complaint(self, runaway: Runaway, arguments: Iterable[object]) -> str:
        return (
            f"Your code was still running after {self.seconds} seconds{in_the_line(runaway)}. Is there a loop "
            f"around it, or around its call, that never ends? It was given {listed(arguments)}."
        )

    def _start(self) -> None:
        self._began = time.thread_time()
        self._compiled = times_compiled()

    def look(self, _: int, frame: FrameType | None) -> None:
        """Python runs this between two steps of the main thread, so an error from here ends the learner's call."""
        if self._began is None:
            return
        if self._compiled != times_compiled():  # which is not the learner's fault
            self._start()
        elif time.thread_time() - self._began > self.seconds and not _is_loading(frame):
            raise Runaway


@contextmanager
def watching(patience: int) -> Iterator[Watch]:
    """Only the main thread, on which cells run, can be interrupted."""
    watch = Watch(patience * SECONDS)
    if threading.current_thread() is not threading.main_thread():
        yield watch
        return
    done = threading.Event()

    def remind() -> None:
        while not done.wait(_LOOK_EVERY):
            _thread.interrupt_main(_SIGNAL)

    usual = signal.signal(_SIGNAL, watch.look)
    reminder = threading.Thread(target=remind, name="wclique watch", daemon=True)
    reminder.start()
    try:
        yield watch
    finally:
        done.set()
        reminder.join()
        signal.signal(_SIGNAL, signal.SIG_DFL if usual is None else usual)


def listed(arguments: Iterable[object]) -> str:
    return ", ".join(quoted(each) for each in arguments if not callable(each)) or "nothing"


def _is_loading(frame: FrameType | None) -> bool:
    """Whether numba is compiling: breaking that off would leave it in a bad state."""
    while frame:
        if frame.f_globals.get("__name__", "").startswith("numba."):
            return True
        frame = frame.f_back
    return False
