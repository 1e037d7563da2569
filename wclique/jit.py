"""How kernels are compiled, cached, timed and, for a learner's bound, run uncompiled."""

import atexit
import functools
import hashlib
import os
import re
import shutil
import tempfile
import threading
import time
import types
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy.ma  # noqa: F401  numba imports it at the first call, which would be timed as solving
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])
_PACKAGE = Path(__file__).parent
_IMPORT = re.compile(rb"^from wclique\.([\w.]+) import", re.MULTILINE)


def compiled(function: Function) -> Function:
    """Compile a function that may allocate arrays."""
    return _compile(function)


def kernel(function: Function) -> Function:
    """Compile a function that only uses its caller's arrays.

    With numba's runtime off there is no reference counting, and an allocation is a compile error.
    """
    return _compile(function, _nrt=False)


def inlined(function: Function) -> Function:
    """Compile a small piece of a kernel, which LLVM pastes into its callers."""
    return _compile(function, _nrt=False, forceinline=True)


def _compile(function: Function, **options: Any) -> Function:
    # numba notices edits to a function's own file only, so the folder's name covers the files it imports.
    module = function.__module__.removeprefix("wclique.")
    config: Any = numba.config
    shared = config.CACHE_DIR
    config.CACHE_DIR = str(_cache_root() / _source_digest(module))
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy", **options)(function))
    finally:
        config.CACHE_DIR = shared


@functools.cache
def _source_digest(module: str) -> str:
    path = _PACKAGE.joinpath(*module.split(".")).with_suffix(".py")
    source = path.read_bytes() if path.is_file() else b""
    imported = "".join(_source_digest(name.decode()) for name in _IMPORT.findall(source))
    return hashlib.sha256(source + imported.encode()).hexdigest()[:12]


@functools.cache
def _cache_root() -> Path:
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    folders = [
        os.environ.get("NUMBA_CACHE_DIR"),
        _PACKAGE / "__pycache__" / "numba",
        os.path.expanduser(os.path.join(user_cache, "wclique")),
    ]
    for folder in map(Path, filter(None, folders)):
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    private = tempfile.mkdtemp(prefix="wclique-")  # a shared name would let others plant cached code
    atexit.register(shutil.rmtree, private, ignore_errors=True)
    return Path(private)


def interpreted(function: Function, **replacements: Callable[..., Any]) -> Function:
    """The kernel's own source as plain Python, with some of the functions that it calls replaced."""
    source = getattr(function, "py_func", function)
    scope = dict(source.__globals__)
    for name, value in source.__globals__.items():
        plain = getattr(value, "py_func", value)
        if isinstance(plain, types.FunctionType) and plain.__globals__ is source.__globals__:
            scope[name] = types.FunctionType(plain.__code__, scope, name)
        else:
            scope[name] = plain
    scope.update(replacements)
    return cast(Function, scope[source.__name__])


class _CompileTime(threading.local):
    timer = staticmethod(time.perf_counter)
    seconds = 0.0
    times = 0
    depth = 0
    since = 0.0


_compile_time = _CompileTime()


class _CompileListener(event.Listener):
    """numba holds its compiler lock while it compiles or loads cached code."""

    def on_start(self, event: object) -> None:
        if _compile_time.depth == 0:
            _compile_time.since = _compile_time.timer()
        _compile_time.depth += 1
        _compile_time.times += 1

    def on_end(self, event: object) -> None:
        _compile_time.depth -= 1
        if _compile_time.depth == 0:
            _compile_time.seconds += _compile_time.timer() - _compile_time.since


event.register("numba:compiler_lock", _CompileListener())


def clock() -> float:
    """Seconds on a clock that stands still while this thread compiles."""
    return _compile_time.timer() - _compile_time.seconds


def times_compiled() -> int:
    """Grows whenever this thread compiles or loads machine code."""
    return _compile_time.times


@contextmanager
def waiting_for_a_solver() -> Iterator[None]:
    """Count this time in full, also on a thread that counts its own time only."""
    wall, own = time.perf_counter(), _compile_time.timer()
    yield
    _compile_time.seconds -= (time.perf_counter() - wall) - (_compile_time.timer() - own)


def count_own_time_only() -> None:
    """Make this thread's clock stand still while other threads, such as one that draws, hold Python up."""
    if os.name == "posix":  # Windows counts a thread's time in steps of 16 ms
        _compile_time.timer = time.thread_time
