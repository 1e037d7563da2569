"""Background work in which the newest request wins."""

import logging
import threading
from collections.abc import Callable

from wclique._base.clock import count_own_time_only
from wclique.search.search import Abandoned, abandon_when

_log = logging.getLogger(__name__)


class Worker:
    """Runs one job at a time. Its thread exists only while there is work."""

    def __init__(self, on_error: Callable[[BaseException], None]) -> None:
        self._on_error = on_error
        self._lock = threading.Lock()
        self._waiting: Callable[[], None] | None = None
        self._abandon = threading.Event()
        self.idle = threading.Event()
        self.idle.set()

    def submit(self, job: Callable[[], None] | None) -> None:
        """Abandon the running job at its next solve slice, forget the waiting one, and run this, if any."""
        with self._lock:
            self._abandon.set()
            self._waiting = job
            if job and self.idle.is_set():
                self.idle.clear()
                threading.Thread(target=self._work, name="wclique worker", daemon=True).start()

    def _work(self) -> None:
        count_own_time_only()
        while True:
            with self._lock:
                job = self._waiting
                self._waiting = None
                if job is None:
                    self.idle.set()
                    return
                abandon = threading.Event()
                self._abandon = abandon
            abandon_when.set(abandon)
            try:
                self._run(job, abandon)
            except BaseException:  # the error handler failed too; this thread must go on, or the panel stays busy
                _log.exception("a panel could not show an error")

    def _run(self, job: Callable[[], None], abandon: threading.Event) -> None:
        try:
            job()
        except Abandoned:
            pass
        except BaseException as error:  # in a callback it would vanish into the server's log
            if not abandon.is_set():
                self._on_error(error)
