"""A helper process must not outlive the process that started it."""

import os
import signal
import threading
import time

import psutil

_SECONDS_BETWEEN_LOOKS = 0.2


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
