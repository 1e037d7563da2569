"""The grader's side of a student's process: starting it, asking it, and holding it to its time and memory."""

import json
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np
import psutil

from wclique._base import cache
from wclique.course.homework import confinement
from wclique.errors import InputError, quoted
from wclique.graphs.graph import Graph

COMPILING = ".compiling"  # this file exists while the process compiles
_FREE_COMPILING = 300  # seconds; more than that counts, because compiling can be part of an endless loop
_TICK = 0.1  # seconds between two looks at the process
_FIRST_NOTICE = 5
_BETWEEN_NOTICES = 60
_LONGEST_REPLY = 1 << 20  # bytes
_LEAST_FILE = 4096  # bytes that even an empty file takes
_NO_REPLY = "Its code ended its process, or sent a reply that was over 1 MB or made no sense."
_INHERITED = ("PATH", "LD_LIBRARY_PATH", "SYSTEMROOT", "NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES")  # no secrets


class Mark(NamedTuple):
    status: str
    message: str
    picture: Any = None


class Trouble(BaseException):
    """Decides a mark. Not an Exception, which the checker would report as an error in the student's function."""

    def __init__(self, status: str, message: str) -> None:
        self.mark = Mark(status, message)


class StudentProcess:
    def __init__(self, confined: bool) -> None:
        self._confined = confined
        self._folder = TemporaryDirectory(ignore_cleanup_errors=True)
        self._scratch = Path(self._folder.name).resolve()
        self._errors = self._scratch / ".errors"
        with self._errors.open("wb") as stream:
            self._child = psutil.Popen(
                confinement.command(self._scratch, cache.folders(), confined),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=stream,
                cwd=self._scratch,
                env=_environment(str(self._scratch)),
                start_new_session=True,
            )
        self._messenger = ThreadPoolExecutor(1)  # it waits on the pipes, while this thread watches the process
        self._free = float(_FREE_COMPILING)
        self._used = 0.0
        self._looked_at = 0.0
        self.is_open = True
        self.allow(inf, lambda: None)

    def expect(self, functions: dict[str, str]) -> None:
        """Waits until it has started. `functions` has the name of each exercise's function."""
        try:
            self._send(("expect", functions))
        except Trouble:
            cause = self._errors.read_text(errors="replace").strip().rpartition("\n")[2]
            self.close()
            advice = "; --trust runs it with your rights" if self._confined else ""
            raise InputError(f"the process for the students' code does not start ({cause}){advice}") from None
        except BaseException:
            self.close()
            raise

    def allow(self, seconds: float, still_running: Callable[[], None]) -> None:
        """Starts a new count of time. `still_running` is called now and then while it grows long."""
        self._look()
        self._spent = 0.0
        self._limit = seconds
        self._next_notice = min(_FIRST_NOTICE, seconds / 2)
        self._still_running = still_running

    def ask(self, *request: Any, callbacks: tuple[Any, ...] = ()) -> Any:
        """Calls a method of the `Worker`. The student's function may call those in `callbacks` meanwhile."""
        refusal = None
        try:
            kind, value = self._send(request)
            while kind == "calls":
                try:
                    results = [callbacks[at](*arguments) for at, *arguments in value if not refusal]
                    reply = (not refusal, results[-1:])
                except BaseException as error:  # the student's function is unwound before this is raised
                    refusal = error
                    reply = (False, [])
                kind, value = self._send(reply)
        except BaseException:
            self.close()
            raise
        if refusal:
            raise refusal
        if kind == "returned":
            return value
        if kind == "wrong":
            raise Trouble("wrong", str(value))
        if kind == "raised":  # as a new type of the same name, since the checker quotes that name
            name, message = map(str, value)
            raise NotImplementedError if name == "NotImplementedError" else type(name, (Exception,), {})(message)
        self.close()
        raise Trouble("crashed", _NO_REPLY)

    def seconds_used(self) -> float:
        self._look()
        return self._used

    def close(self) -> None:
        self.is_open = False
        for process in self._family():
            with suppress(psutil.Error):
                process.kill()
        self._child.wait()
        self._messenger.shutdown(wait=False)
        self._child.stdout.close()
        with suppress(OSError):
            self._child.stdin.close()
        with suppress(RecursionError):  # folders that are nested too deeply to remove
            self._folder.cleanup()

    def _send(self, message: tuple[Any, ...]) -> tuple[Any, Any]:
        reply = self._messenger.submit(self._exchange, pickle.dumps(message))
        while True:
            if time.monotonic() >= self._looked_at + _TICK:
                self._count_tick()
            if wait([reply], _TICK).done:
                break
        try:
            kind, value = loads(reply.result())
        except Exception:
            raise Trouble("crashed", _NO_REPLY) from None
        return kind, value

    def _exchange(self, message: bytes) -> bytes:
        self._child.stdin.write(message)
        self._child.stdin.flush()
        line: bytes = self._child.stdout.readline(_LONGEST_REPLY)
        return line

    def _count_tick(self) -> None:
        """Processor time and sleep count. Waiting for a processor does not, so a busy machine changes no mark."""
        before = self._used
        memory, is_awake = self._look()
        gained = max(0, self._used - before)
        if self._free > 0 and gained and os.path.lexists(self._scratch / COMPILING):
            self._free -= gained
        else:
            self._spent += gained if gained or is_awake else _TICK
        if memory > confinement.MOST_MEMORY or self._storage() > confinement.MOST_STORAGE:
            raise Trouble("crashed", "Its code took too much memory or disk space.")
        if self._spent >= self._next_notice:
            self._still_running()
            self._next_notice += _BETWEEN_NOTICES
        if self._spent >= self._limit:
            raise Trouble("time limit", f"Its code was stopped after {self._limit:g} s.")

    def _look(self) -> tuple[int, bool]:
        """Notes the processor time so far. Returns the memory in use, and whether a process wants a processor."""
        self._looked_at = time.monotonic()
        self._used = 0.0
        memory = 0
        is_awake = False
        for process in self._family():
            with suppress(psutil.Error):  # it may have just ended
                self._used += sum(process.cpu_times()[:2])
                memory += process.memory_info().rss
                # Other systems call every process running.
                is_awake |= psutil.LINUX and process.status() in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP)
        return memory, is_awake

    def _family(self) -> list[psutil.Process]:
        """On Windows, a virtual environment's python.exe is a launcher, and the code runs in its child."""
        if not self._confined:  # a confined process has no children
            with suppress(psutil.Error):
                return [*self._child.children(recursive=True), self._child]
        return [self._child]

    def _storage(self) -> int:
        size = 0
        with suppress(OSError):
            for file in self._scratch.rglob("*"):
                size += max(_LEAST_FILE, file.lstat().st_size)
        return size


class Launcher:
    """Starts each process one notebook early, so that another core does its imports meanwhile."""

    def __init__(self, confined: bool, notebooks: int) -> None:
        self._confined = confined
        self._left = notebooks
        self._next: StudentProcess | None = None

    def __call__(self) -> StudentProcess:
        process = self._next or StudentProcess(self._confined)
        self._left -= 1
        self._next = StudentProcess(self._confined) if self._left > 0 else None
        return process

    def close(self) -> None:
        if self._next:
            self._next.close()


def _environment(scratch: str) -> dict[str, str]:
    own_cache, users_cache = cache.folders()
    return {
        **{name: os.environ[name] for name in _INHERITED if name in os.environ},
        **dict.fromkeys(["HOME", "USERPROFILE", "TMPDIR", "TEMP", "MPLCONFIGDIR"], scratch),
        # Each thread reserves memory, which counts against the cap.
        **dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MALLOC_ARENA_MAX", "PYTHONUTF8"], "1"),
        "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)),
        "PYTHONHASHSEED": "0",  # so that a second grading gives the same marks
        "NUMBA_CACHE_DIR": str(own_cache.absolute()),
        "XDG_CACHE_HOME": str(users_cache.parent.absolute()),
        "MPLBACKEND": "agg",
    }


# What a student's process sends to the grader: JSON, from which only numbers, texts, collections and graphs are made.
#
# Unlike unpickling, reading it runs none of the sender's code.


class _Other:
    """Stands for a value of any other type, so that the checker can still quote it."""

    def __init__(self, text: str) -> None:
        self._text = str(text)

    def __repr__(self) -> str:
        return self._text


_MAKERS: dict[str, Callable[[Any], Any]] = {
    "tuple": tuple,
    "set": set,
    "frozenset": frozenset,
    "dict": dict,
    "fraction": lambda parts: Fraction(parts[0], parts[1]),
    "graph": lambda parts: Graph(list(parts[0]), weights=dict(parts[1])),
    "ellipsis": lambda _: ...,
    "other": _Other,
}


def dumps(value: Any) -> bytes:
    """One line."""
    return json.dumps(_tagged(value)).encode() + b"\n"


def loads(line: bytes) -> Any:
    return json.loads(line, object_hook=lambda each: _MAKERS[each["type"]](each["parts"]))


def _tagged(value: Any) -> Any:
    match value:
        case np.generic() | np.ndarray():
            return _tagged(value.tolist())
        case None | int() | float() | str():
            return value
        case Decimal():
            return float(value)
        case Fraction():
            return {"type": "fraction", "parts": value.as_integer_ratio()}
        case Graph():
            return {"type": "graph", "parts": _tagged([value.edges, value.weights])}
        case Mapping():
            return {"type": "dict", "parts": _tagged(value.items())}
        case Iterable():
            parts = [_tagged(each) for each in value]
            kinds = [kind.__name__ for kind in (tuple, set, frozenset) if isinstance(value, kind)]
            return {"type": kinds[0], "parts": parts} if kinds else parts
    return {"type": "ellipsis" if value is ... else "other", "parts": quoted(value)}
