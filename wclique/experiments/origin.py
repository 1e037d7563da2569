"""Which code and which machine made a row. A sweep resumes only from rows of its own origin."""

import hashlib
import os
import platform
import time
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

import numba
import numpy as np
import scipy

from wclique._base.clock import IMPORTED_AT
from wclique._base.version import __version__

DIGITS = 10  # of a digest
Origin = dict[str, str]  # the columns `machine` and `versions`
_PACKAGE = Path(__file__).parent.parent
_NO_PART_OF_A_RUN = ("commands", "course", "views", "widgets")
_CODE_SUFFIXES = (".py", ".so", ".pyd", ".dll", ".dylib")


@cache
def this_process() -> Origin:
    return origin(IMPORTED_AT)


def origin(imported_at: float) -> Origin:
    """Of a process on this machine that imported wclique at that time."""
    processor = platform.machine()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        processor = next(line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    parts = [part for part in _PACKAGE.iterdir() if part.name not in _NO_PART_OF_A_RUN]
    return {
        "machine": f"{platform.node()} ({platform.system()}, {processor})",
        "versions": f"wclique {__version__}#{digest_of_code(parts, imported_at)}, Python {platform.python_version()}, "
        f"numba {numba.__version__}, NumPy {np.__version__}, SciPy {scipy.__version__}",
    }


def digest_of_code(places: Iterable[Path], imported_at: float = IMPORTED_AT) -> str:
    """Of the source files and compiled libraries among these files and folders."""
    digest = hashlib.sha256()
    for place in sorted(places):
        for file in sorted(place.rglob("*")) if place.is_dir() else [place]:
            if file.suffix in _CODE_SUFFIXES and file.is_file():
                changed_at = file.stat().st_mtime
                digest.update(_digest_of_file(file, changed_at))
                # This process may still run the file's earlier text, so its rows are of use to no other process.
                if imported_at < changed_at <= time.time():
                    digest.update(f"{os.getpid()} {imported_at}".encode())
    return digest.hexdigest()[:DIGITS]


@cache
def _digest_of_file(file: Path, changed_at: float) -> bytes:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").digest()
