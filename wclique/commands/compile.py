"""`wclique compile`, and the same work in a process of its own beside JupyterLab."""

import os
import subprocess
import sys
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

import psutil

from wclique._base.parent import follow_parent

if TYPE_CHECKING:
    from wclique.commands.shared.warmup import Step

_LINE_WIDTH = 72  # enough to cover the previous line of progress
_NICEST = 19
_DESCRIBES_STEP = "compiling "


def compile_all(arguments: Namespace | None = None) -> None:
    print("Compiling takes several minutes the first time, and a few seconds after that.", flush=True)
    from wclique.commands.shared import warmup

    for line in _carry_out(warmup.first_lesson() + warmup.the_rest()):
        show_progress(line)
    end_progress("Everything is compiled.")


def show_progress(line: str) -> None:
    """A terminal gets one line that changes, so that what stands above it stays in sight."""
    if sys.stdout.isatty():
        print(f"  {line}".ljust(_LINE_WIDTH), end="\r", flush=True)
    else:
        print(f"  {line}", flush=True)


def end_progress(line: str) -> None:
    print(line.ljust(_LINE_WIDTH) if sys.stdout.isatty() else line, flush=True)


def compile_first_lesson() -> bool:
    """Whether it worked. The work is done in another process, which keeps numba out of the server."""
    return _in_another_process(_child_for_first_lesson)


def compile_the_rest() -> bool:
    """The same for the other lessons, at the lowest priority."""
    return _in_another_process(_child_for_the_rest)


def _carry_out(steps: "list[Step]") -> Iterator[str]:
    warnings.simplefilter("ignore")
    for number, step in enumerate(steps, 1):
        yield f"{_DESCRIBES_STEP}{number} of {len(steps)}: {step.title}"
        step.run()


def _in_another_process(child: Callable[[], None]) -> bool:
    code = f"import {__name__} as module; module.{child.__name__}()"
    # Without -P, a folder called wclique in the current one would be compiled in place of the installed package.
    command = [sys.executable, "-P", "-c", code, str(os.getpid())]
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        assert process.stdout
        for line in process.stdout:
            if line.startswith(_DESCRIBES_STEP):  # HiGHS now and then prints a line of its own
                show_progress(line.strip())
    return process.returncode == 0


def _child_for_first_lesson() -> None:
    follow_parent(int(sys.argv[1]))
    from wclique.commands.shared.warmup import first_lesson

    for line in _carry_out(first_lesson()):
        print(line, flush=True)


def _child_for_the_rest() -> None:
    with suppress(psutil.Error):
        psutil.Process().nice(psutil.IDLE_PRIORITY_CLASS if psutil.WINDOWS else _NICEST)
    follow_parent(int(sys.argv[1]))
    from wclique.commands.shared.warmup import the_rest

    for line in _carry_out(the_rest()):
        print(line, flush=True)
