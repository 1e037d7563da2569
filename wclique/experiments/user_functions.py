"""A user's bound, ordering or solver as part of a setting. A row calls it name#digest."""

from __future__ import annotations

import io
import linecache
import marshal
import os
import pickle
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from types import CodeType
from typing import Any

import cloudpickle
import numba

from wclique._base.clock import not_counted
from wclique.errors import InputError
from wclique.experiments.digest import Survey, declared_signatures, library_name

_COPIES_KEPT = 32
_registry_lock = threading.Lock()  # cloudpickle has one list of the modules that travel whole


@dataclass(frozen=True)
class UserFunction:
    name: str
    digest: str
    original: Any = field(compare=False)  # None in a worker
    pickled: PickledFunction | None = field(compare=False)
    has_compiled_code: bool = field(default=False, compare=False)
    obstacle: str = field(default="", compare=False)  # why it cannot be pickled

    def __str__(self) -> str:
        return f"{self.name}#{self.digest}"

    def __reduce__(self) -> tuple[Any, ...]:
        return UserFunction, (self.name, self.digest, None, self.pickled)

    def to_run(self) -> Any:
        """Compiled code is copied even here: the original may be compiled with a helper that was edited since."""
        if self.pickled and (self.original is None or self.has_compiled_code):
            return _copy_of(self)
        return self.original

    def check_can_be_sent(self) -> None:
        if not self.pickled:
            raise InputError(f"{self.name} cannot be sent to a worker ({self.obstacle}); use workers=0")


def user_function(name: str, value: Any) -> UserFunction:
    """As it is now, whatever the user edits while the sweep runs."""
    try:
        survey = Survey(value)
    except RecursionError:
        raise InputError(f"{name} uses data that is nested too deeply to take a digest of") from None
    try:
        return UserFunction(name, survey.digest, value, packed(value, survey), survey.has_compiled_code)
    except Exception as error:
        return UserFunction(name, survey.digest, value, None, obstacle=str(error))


@lru_cache(_COPIES_KEPT)
def _copy_of(function: UserFunction) -> Any:
    """One for each process, so that it is compiled once."""
    assert function.pickled
    with not_counted():
        return function.pickled.unpacked()


# Packing a user's function for a process that has neither their notebook nor their files.


@dataclass(frozen=True)
class PickledFunction:
    data: bytes
    cells: dict[str, list[str]]  # the lines of a notebook's cells, for an error message to quote
    expected_digest: str | None = None  # if the function is to be imported from its file

    def unpacked(self) -> Any:
        for name, lines in self.cells.items():
            linecache.cache.setdefault(name, (0, None, lines, name))
        value = pickle.loads(self.data)
        if self.expected_digest and Survey(value).digest != self.expected_digest:
            raise InputError("the function in its file is not the one that was imported; import it again")
        return value


def packed(value: Any, survey: Survey) -> PickledFunction:
    cells = {name: linecache.getlines(name) for name in survey.files if not os.path.exists(name)}
    try:
        with _sent_whole(survey.modules):
            return PickledFunction(_pickled(value), cells)
    except Exception:  # its module may hold what only importing can make, such as a loaded C library
        return PickledFunction(_pickled(value), cells, survey.digest)


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, CodeType):  # cloudpickle drops the file's name, and so an error's line
            return marshal.loads, (marshal.dumps(value),)
        # numba would hand back machine code that it has, with the helpers and constants of that time in it.
        if numba.extending.is_jitted(value) and not library_name(value):
            return _compiled_anew, (value.py_func, declared_signatures(value), value.locals, value.targetoptions)
        return super().reducer_override(value)


def _compiled_anew(function: Any, signatures: list[Any], types: dict[str, Any], options: dict[str, Any]) -> Any:
    return numba.jit(signatures or None, locals=types, **options)(function)


def _pickled(value: Any) -> bytes:
    stream = io.BytesIO()
    _Pickler(stream).dump(value)
    return stream.getvalue()


@contextmanager
def _sent_whole(names: set[str]) -> Iterator[None]:
    """Otherwise a worker would import them, and find no file, or one that has been edited since."""
    with _registry_lock:
        added = names - cloudpickle.list_registry_pickle_by_value()
        modules = [sys.modules[name] for name in added if name in sys.modules]
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        try:
            yield
        finally:
            for module in modules:
                cloudpickle.unregister_pickle_by_value(module)
