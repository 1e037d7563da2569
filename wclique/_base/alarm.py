"""Breaking off a step that is too long to wait for, such as ordering a million vertices.

A search normally stops between two slices. For the few steps that are not sliced, a thread watches the limits and
sets a flag, which the step looks at now and then. The flag is an array, so that compiled code can see it too.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar

import numpy as np

from wclique._base.arrays import Ints
from wclique._base.interrupts import ctrl_c_held

Alarm = Ints  # one number, which is 0 until it rings
_POLL_SECONDS = 0.02
_NEVER_RINGS = np.zeros(1, np.int64)
_current: ContextVar[Alarm] = ContextVar("alarm", default=_NEVER_RINGS)


class BrokenOff(Exception):
    """The alarm rang, and the step was left unfinished."""


def current_alarm() -> Alarm:
    return _current.get()


def check_alarm() -> None:
    if current_alarm()[0]:
        raise BrokenOff


@contextmanager
def alarm_when(is_due: Callable[[], object]) -> Iterator[None]:
    """`is_due` is asked from another thread."""
    alarm = np.zeros(1, np.int64)
    left = threading.Event()

    def watch() -> None:
        while not left.wait(_POLL_SECONDS):
            if is_due():
                alarm[0] = 1
                return

    watcher = threading.Thread(target=watch, name="wclique alarm", daemon=True)
    with ExitStack() as stack:
        with ctrl_c_held:
            watcher.start()
            stack.callback(watcher.join)
            stack.callback(left.set)
            stack.callback(_current.reset, _current.set(alarm))
        yield


@contextmanager
def no_alarm() -> Iterator[None]:
    token = _current.set(_NEVER_RINGS)
    try:
        yield
    finally:
        _current.reset(token)
