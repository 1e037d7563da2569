"""Run a handed-in notebook in a kernel of its own, and note what the checkers say. This is no sandbox."""

import json
import queue
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

from wclique import course
from wclique.course.handout import checks_in, exercises_of, places
from wclique.errors import InputError

Mark = tuple[str, str]  # a status and a message
_GRACE = 3  # seconds for an interrupted cell to end
_BEGUN, _NOTHING = "begun", ("not attempted", "")
_LOST = {"time limit": "The time ran out before this was checked.", "crashed": "The notebook's kernel died."}


def expected_exercises(notebook: Any) -> list[str]:
    """Those of its handout or else of its lesson, so that deleting a cell does not delete the exercise."""
    given = notebook.metadata.get("wclique")
    if isinstance(given, dict) and isinstance(listed := given.get("exercises"), list):
        return [name for name in places() if name in listed]
    lessons = {places()[name].lesson for name in exercises_of(notebook)}
    return [name for name, place in places().items() if place.lesson in lessons]


def grade(notebook: Any, exercises: list[str], time_limit: float) -> dict[str, Mark]:
    """Stored outputs count for nothing. A cell is interrupted after half of the time left, so later ones still run."""
    marks: dict[str, Mark] = {}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, _kernel(folder) as kernel:
        record = Path(folder, ".checks")
        record.touch()
        if trouble := kernel.run(f"import {__name__} as _grading; _grading.record_checks({str(record)!r})", 300):
            raise InputError(f"the kernel for the notebooks cannot load wclique: {trouble[1]}")
        deadline = time.monotonic() + time_limit

        def run(source: str, named: Any) -> None:
            before = len(_recorded(record))
            trouble = kernel.run(source, (deadline - time.monotonic()) / 2)
            marks.update(dict.fromkeys(named, trouble) if trouble else {})
            for name, status, message in _recorded(record)[before:]:
                marks[name] = (status, message) if status != _BEGUN else trouble or ("error", "The check broke off.")

        for cell in notebook.cells:
            if cell.cell_type == "code":
                run(cell.source, checks_in(cell))
        for name in exercises:  # the answer may stand in a later cell, or its check may be gone
            if (earlier := marks.get(name, _NOTHING))[0] not in ("passed", *_LOST):
                run(f"_grading.course.check({name!r}, globals().get({places()[name].function!r}))", [name])
                if earlier[0] != _NOTHING[0] and marks.get(name, _NOTHING)[0] != "passed":
                    marks[name] = earlier
    return {name: marks.get(name, _NOTHING) for name in exercises}


def record_checks(file: str) -> None:
    """Runs in the notebook's kernel, before its first cell."""
    check = course.check

    def note(*entry: str) -> None:
        with open(file, "a", encoding="utf-8") as stream:
            print(json.dumps(entry), file=stream)

    def recording(exercise: str, answer: Any) -> course.Feedback:
        note(str(exercise), _BEGUN, "")
        feedback = check(exercise, answer)
        note(exercise, feedback.status, feedback.message)
        return feedback

    course.check = recording


def _recorded(file: Path) -> list[tuple[str, str, str]]:
    entries = []
    with suppress(OSError):  # the notebook may have tidied its folder
        for line in file.read_text(encoding="utf-8", errors="replace").splitlines():
            with suppress(ValueError, TypeError):
                name, status, message = map(str, json.loads(line))
                entries.append((name, status, message))
    return entries


class _Kernel:
    def __init__(self, manager: Any, client: Any) -> None:
        self._manager, self._client = manager, client
        self._lost: Mark | None = None

    def run(self, source: str, seconds: float) -> Mark | None:
        """What went wrong, if anything."""
        if self._lost or seconds <= 0:
            return self._lost or ("time limit", _LOST["time limit"])
        self._client.execute(source, allow_stdin=False, stop_on_error=False, store_history=False)
        if (reply := self._reply(seconds)) is not None:
            return None if reply["status"] == "ok" else ("error", f"{reply.get('ename')}: {reply.get('evalue')}")
        if self._manager.is_alive():
            self._manager.interrupt_kernel()
            if self._reply(_GRACE) is not None:
                return "time limit", f"Its cell was interrupted after {seconds:.3g} s."
        why = "time limit" if self._manager.is_alive() else "crashed"
        self._lost = why, _LOST[why]
        return self._lost

    def _reply(self, seconds: float) -> dict[str, Any] | None:
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline and self._manager.is_alive():
            with suppress(queue.Empty):
                return dict(self._client.get_shell_msg(timeout=0.05)["content"])
            while self._client.iopub_channel.msg_ready() and time.monotonic() < deadline:
                self._client.get_iopub_msg()  # outputs are not needed, and would pile up
        return None


@contextmanager
def _kernel(folder: str) -> Iterator[_Kernel]:
    # With no folders to search, the kernel is this Python's, whatever else the user has registered.
    manager = KernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    manager.start_kernel(cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(120)
        yield _Kernel(manager, client)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
