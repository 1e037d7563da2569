"""Making Ctrl-C wait for the end of a step that it would damage.

Python raises KeyboardInterrupt between any two of its own instructions. Inside llvmlite, or while numba turns a
compiled function's result into Python objects, that crashes the process. While a thread or a process is being
started, it leaves one that nobody ends.
"""

import os
import signal
import threading
import time
from typing import Any

import psutil

_SECONDS_BETWEEN_LOOKS = 0.2


class _Hold:
    """A context manager, which may nest. It does nothing outside the main thread, which alone gets signals."""

    def __init__(self) -> None:
        self._depth = 0
        self._handler: Any = None  # the one that was set before
        self._pressed = False

    def __enter__(self) -> None:
        if _in_main_thread():
            if self._depth == 0:
                self._pressed = False
                self._handler = signal.getsignal(signal.SIGINT)
                if callable(self._handler):  # otherwise the signal is ignored, or ends the process
                    signal.signal(signal.SIGINT, self._note)
            self._depth += 1

    def __exit__(self, *error: object) -> None:
        if _in_main_thread():
            self._depth -= 1
            if self._depth == 0 and callable(self._handler):
                signal.signal(signal.SIGINT, self._handler)
                self.let_through()

    def let_through(self) -> None:
        """At a safe place in a long step, act on a Ctrl-C that is waiting."""
        if self._pressed and _in_main_thread():
            self._pressed = False
            self._handler(signal.SIGINT, None)

    def _note(self, *_: object) -> None:
        self._pressed = True


def _in_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


ctrl_c_held = _Hold()


# A helper process must not outlive the process that started it.


def follow_parent(parent_id: int) -> None:
    """End when the parent ends, even if it is killed. Ctrl-C reaches both processes, and is left to the parent."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        try:
            parent = psutil.Process(parent_id)
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(_SECONDS_BETWEEN_LOOKS)
        finally:
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
