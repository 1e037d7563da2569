"""A process for the solver, because a thread cannot be stopped and a solver may run far past its own time limit."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from wclique._base.interrupts import ctrl_c_held
from wclique._base.parent import follow_parent


class SolverDied(Exception):
    pass


class SolverProcess:
    """Carries out one call at a time."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            start_new_session=True,  # Ctrl-C is for us, and we then end it
        )
        self._messenger = ThreadPoolExecutor(1, "wclique mip")

    def call(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        with ctrl_c_held:  # the first call starts a thread
            return self._messenger.submit(self._exchange, (function, arguments))

    def close(self) -> None:
        self._process.kill()
        self._messenger.shutdown()
        with suppress(OSError), self._process:  # leaving the block closes the pipes and waits for its end
            pass

    def _exchange(self, request: object) -> Any:
        assert self._process.stdin and self._process.stdout
        try:
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()
            reply = pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise SolverDied from None
        if isinstance(reply, Exception):
            raise reply
        return reply


def _serve() -> None:
    """One thread reads and solves: on Windows, importing SciPy hangs while another thread waits for standard input."""
    follow_parent(int(sys.argv[1]))
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # HiGHS now and then prints a line
    while True:
        function, arguments = pickle.load(sys.stdin.buffer)
        try:
            reply = function(*arguments)
        except Exception as error:
            reply = error
        pickle.dump(reply, replies)
        replies.flush()


if __name__ == "__main__":
    _serve()
