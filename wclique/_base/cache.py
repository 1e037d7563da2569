"""Machine code kept on disk: one file for each fingerprint, with a checksum in front.

numba's own files have no checksum, so one that a full disk or a killed compile has damaged crashes every later run.
Here a damaged file is compiled again, and a failed write costs only time. With no index to share, processes that
compile at once cannot mix up their files.

numba offers no public way to store its results elsewhere, so this file alone reaches into it. If numba moves those
parts, everything still runs, compiling each time, and tests/_base/test_cache.py fails.
"""

import hashlib
import os
import pickle
import secrets
import sys
from collections.abc import Iterator
from contextlib import suppress
from enum import EnumMeta
from functools import cache, partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np

_IN_PACKAGE = Path(__file__).parent.parent / "__pycache__" / "numba"
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_VERSIONS = (sys.version, numba.__version__, llvmlite.__version__, np.__version__)
_LIBRARIES = ("llvmlite", "numba", "numpy", *sys.stdlib_module_names)  # their versions cover them
_SETTINGS = ("BOUNDSCHECK", "DEBUGINFO_DEFAULT", "OPT")  # of numba's, those that change the machine code
_HEX_DIGITS = 32


def keep_on_disk(dispatcher: Any) -> None:
    with suppress(ImportError, AttributeError):  # or the function is compiled in every process
        from numba.core.caching import NullCache

        ours: Any = NullCache()
        ours.load_overload = partial(_load, dispatcher)
        ours.save_overload = partial(_save, dispatcher)
        dispatcher._cache = ours  # noqa: SLF001


def folders() -> list[Path]:
    """Code is read from any of these, and written to the first that takes it."""
    users = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    return [Path(os.environ.get("NUMBA_CACHE_DIR") or _IN_PACKAGE), Path(users, "wclique")]


def _load(dispatcher: Any, argument_types: Any, context: Any) -> Any:
    """numba asks this before it compiles a function."""
    for folder in folders():
        with suppress(Exception):  # whatever is wrong with the file, compiling again mends it
            from numba.core.compiler import CompileResult

            code = _read(folder / _file_name(dispatcher, argument_types, context.codegen()))
            context.refresh()
            return CompileResult._rebuild(context, *pickle.loads(code))  # noqa: SLF001
    _announce_compiling()
    return None


@cache
def _announce_compiling() -> None:
    """Once, and only to a person at a terminal."""
    if sys.stderr and sys.stderr.isatty():
        print("wclique: compiling what this graph needs. Later runs start at once.", file=sys.stderr, flush=True)


def _save(dispatcher: Any, argument_types: Any, compiled: Any) -> None:
    for folder in folders():
        with suppress(Exception):
            from numba.core.serialize import dumps

            if not compiled.library.has_dynamic_globals:  # addresses that only this process knows
                name = _file_name(dispatcher, argument_types, compiled.codegen)
                _write(folder / name, dumps(compiled._reduce()))  # noqa: SLF001
            return


def _file_name(dispatcher: Any, argument_types: Any, codegen: Any) -> str:
    """Short, because Windows refuses paths past 260 characters."""
    return fingerprint(dispatcher, argument_types, codegen.magic_tuple()) + ".code"


def _read(path: Path) -> bytes:
    stored = path.read_bytes()
    code = stored[_CHECKSUM_BYTES:]
    if stored[:_CHECKSUM_BYTES] != hashlib.sha256(code).digest():
        raise ValueError(f"{path} is damaged")
    return code


def _write(path: Path, code: bytes) -> None:
    # Not through tempfile, which on Windows tries name after name in a folder that it may not write to.
    unfinished = path.with_name(secrets.token_hex(8))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished.write_bytes(hashlib.sha256(code).digest() + code)
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)


# A name for a piece of machine code that changes whenever the code would.
#
# numba's own cache watches one source file, and so misses an edit to a helper or a constant in another. We read no
# imports and no files. We follow the objects that the function refers to, which are what numba compiles into it.


def fingerprint(function: Any, argument_types: Any, processor: object) -> str:
    settings = [getattr(numba.config, name) for name in _SETTINGS]
    facts = [_VERSIONS, settings, processor, *map(_of_type, argument_types), *_of_value(function, (), set())]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:_HEX_DIGITS]


def _of_type(numba_type: Any) -> object:
    """The name of a named tuple's type leaves out its fields, whose order matters."""
    if isinstance(numba_type, numba.types.NamedTuple | numba.types.NamedUniTuple):
        return numba_type.instance_class, numba_type.fields, [_of_type(each) for each in numba_type.types]
    return str(numba_type)


def _of_value(value: Any, names: tuple[str, ...], seen: set[object]) -> Iterator[object]:
    """`names` are those that the referring function spells: of a module, only these attributes can matter."""
    if hasattr(value, "py_func"):  # a compiled function
        yield sorted(value.targetoptions.items())
        yield from _of_value(value.py_func, names, seen)
    elif isinstance(value, FunctionType):
        yield from _of_function(value, seen)
    elif isinstance(getattr(value, "__wrapped__", None), FunctionType):  # an intrinsic
        yield from _of_function(value.__wrapped__, seen)
    elif isinstance(value, ModuleType):
        yield from _of_module(value, names, seen)
    elif isinstance(value, EnumMeta):
        yield value, repr(value.__members__)
    elif isinstance(value, np.ndarray):
        yield value.dtype, value.shape, value.tobytes()
    elif isinstance(value, tuple):
        yield type(value), len(value), getattr(value, "_fields", ())
        for each in value:
            yield from _of_value(each, names, seen)
    else:
        yield repr(value), getattr(value, "_fields", ())


def _of_module(module: ModuleType, names: tuple[str, ...], seen: set[object]) -> Iterator[object]:
    yield module.__name__
    if _is_library(module.__name__) or (module, names) in seen:
        return
    seen.add((module, names))
    for name in names:
        if name in vars(module):
            yield from _of_value(vars(module)[name], names, seen)


def _of_function(function: FunctionType, seen: set[object]) -> Iterator[object]:
    yield function.__module__, function.__qualname__
    if _is_library(function.__module__) or function in seen:
        return
    seen.add(function)
    codes = list(_with_nested(function.__code__))
    for code in codes:
        constants = [each for each in code.co_consts if not isinstance(each, CodeType)]
        yield code.co_code, code.co_names, code.co_varnames, constants
    names = tuple(name for code in codes for name in code.co_names)
    referred_to = [function.__globals__[name] for name in names if name in function.__globals__]
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    attached = vars(function).values()  # such as the instruction that stands for it
    for value in (*referred_to, *enclosed, *attached, function.__defaults__):
        yield from _of_value(value, names, seen)


def _with_nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_nested(constant)


def _is_library(module_name: str) -> bool:
    return module_name.partition(".")[0] in _LIBRARIES
