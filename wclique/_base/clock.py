"""The clock that results are timed by. It stands still while its thread compiles."""

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from numba.core import event

from wclique._base.interrupts import ctrl_c_held

IMPORTED_AT = time.time()  # before any kernel, since each imports this module


class Stopwatch:
    """Seconds on some timer, without the pauses. Pauses may nest."""

    def __init__(self, timer: Callable[[], float]) -> None:
        self.timer = timer
        self._skipped = 0.0
        self._open_pauses = 0
        self._paused_at = 0.0

    def read(self) -> float:
        return self._paused_at if self._open_pauses else self.timer() - self._skipped

    def pause(self) -> None:
        self._paused_at = self.read()
        self._open_pauses += 1

    def resume(self) -> None:
        self._skipped = self.timer() - self._paused_at
        self._open_pauses -= 1

    def add(self, seconds: float) -> None:
        self._skipped -= seconds


class _ThisThread(threading.local):
    def __init__(self) -> None:
        self.counted = Stopwatch(time.perf_counter)
        self.wall = Stopwatch(time.perf_counter)
        self.times_compiled = 0


_this_thread = _ThisThread()


class _CompileListener(event.Listener):
    """numba holds its compiler lock while it compiles or loads cached code."""

    def on_start(self, event: object) -> None:
        ctrl_c_held.__enter__()
        _this_thread.counted.pause()
        _this_thread.wall.pause()
        _this_thread.times_compiled += 1

    def on_end(self, event: object) -> None:
        _this_thread.counted.resume()
        _this_thread.wall.resume()
        ctrl_c_held.__exit__()


class _PassListener(event.Listener):
    """Compiling can take a minute, so Ctrl-C waits only until the compiler's next pass."""

    def on_start(self, event: object) -> None:
        ctrl_c_held.let_through()

    def on_end(self, event: object) -> None:
        pass


event.register("numba:compiler_lock", _CompileListener())
event.register("numba:run_pass", _PassListener())


def clock() -> float:
    """The seconds that count toward a result and its time limit."""
    return _this_thread.counted.read()


def turn_back_to(reading: float) -> None:
    _this_thread.counted.add(reading - clock())


def wall_clock() -> Stopwatch:
    """How long this thread's caller has been kept waiting, compiling aside. Other threads may read it."""
    return _this_thread.wall


def times_compiled() -> int:
    """Grows whenever this thread compiles or loads machine code."""
    return _this_thread.times_compiled


@contextmanager
def not_counted() -> Iterator[None]:
    """For what is no more part of solving than compiling is."""
    _this_thread.counted.pause()
    try:
        yield
    finally:
        _this_thread.counted.resume()


@contextmanager
def counted_in_full() -> Iterator[None]:
    """For waiting on a solver elsewhere, which a thread that counts its own time only would miss."""
    began = time.perf_counter()
    with not_counted():
        yield
    _this_thread.counted.add(time.perf_counter() - began)


def count_own_time_only() -> None:
    """Make this thread's clock stand still while other threads, such as one that draws, hold Python up."""
    if os.name == "posix":  # Windows counts a thread's time in steps of 16 ms
        _this_thread.counted.timer = time.thread_time


@contextmanager
def own_time_only() -> Iterator[None]:
    """As `count_own_time_only`, for a while."""
    usual = _this_thread.counted
    _this_thread.counted = Stopwatch(usual.timer)
    count_own_time_only()
    try:
        yield
    finally:
        _this_thread.counted = usual
