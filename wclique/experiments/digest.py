"""A digest of a user's function that is the same in every process, and changes with what the function does.

It is taken from the code in memory: a file may have been edited since, a cell's text may be gone, and neither has the
values of the constants. An installed package, or one that the function imports as it runs, counts with all its files.
"""

import dis
import hashlib
import os
import platform
import shutil
import site
import sys
import sysconfig
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, cached_property
from importlib.util import find_spec
from pathlib import Path
from types import BuiltinFunctionType, CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
import scipy
from numba.extending import is_jitted

from wclique._base.clock import IMPORTED_AT
from wclique._base.version import __version__
from wclique.search.method import Program

Facts = Iterator[object]
_PLAIN = (type(None), bool, int, float, complex, str, bytes)
_IN_EVERY_ROW = ("wclique", "numba", "numpy", "scipy", *sys.stdlib_module_names)  # in the column `versions`
_BOOKKEEPING = ("__dict__", "__weakref__", "__module__", "__firstlineno__", "__slotnames__", "_abc_impl")
DIGITS = 10  # of a digest
Origin = dict[str, str]  # the columns `machine` and `versions`
_PACKAGE = Path(__file__).parent.parent
_NO_PART_OF_A_RUN = ("commands", "course", "views", "widgets")
_CODE_SUFFIXES = (".py", ".so", ".pyd", ".dll", ".dylib")


class Survey:
    """Follows all that a value refers to: helpers, constants, defaults and enclosed variables."""

    def __init__(self, value: object) -> None:
        self.modules: set[str] = set()  # the user's own, among those that were met
        self.files: set[str] = set()
        self.has_compiled_code = False
        self._met: dict[int, object] = {}  # holding a value keeps its id from being used again
        self._open: list[int] = []  # the containers that we are inside of
        self._attributes_met: set[tuple[int, str]] = set()
        self._packages: set[str] = set()  # those that count with their files
        digest = hashlib.sha256()
        for fact in self._facts(value, ()):
            digest.update(ascii(fact).encode() + b"\n")
        for package in sorted(self._packages.difference(_IN_EVERY_ROW)):
            digest.update(digest_of_code(_places_of(package)).encode())
        self.digest = digest.hexdigest()[:DIGITS]

    def _facts(self, value: Any, names: tuple[str, ...]) -> Facts:
        """`names` are those that the referring function spells: of a module, only these attributes can matter."""
        if type(value) in _PLAIN:
            yield hex(value) if type(value) is int else value, type(value).__name__
        elif isinstance(value, ModuleType):
            yield from self._of_module(value, names)
        elif name := library_name(value):
            self._note_package(name)
            yield name
        elif isinstance(value, FunctionType | type):
            yield from self._of_definition(value)
        elif id(value) in self._open:
            yield "again", self._open.index(id(value))
        else:
            self._open.append(id(value))
            yield type(value).__name__
            for part in self._parts_of(value):
                yield from self._facts(part, names)
            yield "end"
            self._open.pop()

    def _parts_of(self, value: Any) -> Iterator[object]:
        if type(value) in (tuple, list):
            yield from value
        elif type(value) is dict:
            yield from value.items()
        elif isinstance(value, set | frozenset):  # their order differs from process to process
            yield from sorted(value, key=lambda member: Survey(member).digest)
        elif isinstance(value, np.ndarray) and not value.dtype.hasobject:
            yield from (str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).digest())
        elif isinstance(value, CodeType):  # without its file and its line numbers
            yield from (value.co_code, value.co_exceptiontable, value.co_consts, value.co_names, value.co_varnames)
            yield from (value.co_argcount, value.co_kwonlyargcount)
        elif is_jitted(value):
            self.has_compiled_code = True
            yield from (value.py_func, sorted(value.targetoptions.items()), str(value.locals))
            yield str(declared_signatures(value))
        elif isinstance(value, Program):
            executable = shutil.which(value.command[0]) or ""
            yield from (value.command, value.parse, *map(_contents, (executable, *value.command[1:])))
        elif isinstance(value, property):
            yield value.fget
        elif isinstance(value, cached_property):
            yield value.func
        elif isinstance(value, BuiltinFunctionType):  # a method, such as a dict's `get`
            yield value.__name__
            yield value.__self__ if isinstance(value.__self__, dict | list | set | str | tuple) else None
        elif "__wrapped__" in dir(value):  # as by `functools.cache` or `staticmethod`
            yield value.__wrapped__
        else:
            yield from _state_of(value)

    def _of_module(self, module: ModuleType, names: tuple[str, ...]) -> Facts:
        yield module.__name__
        if _is_library(module):
            self._note_package(module.__name__)
            return
        self.modules.add(module.__name__)
        for name in names:
            if name in vars(module) and (id(module), name) not in self._attributes_met:
                self._attributes_met.add((id(module), name))
                yield from self._facts(vars(module)[name], names)

    def _of_definition(self, definition: FunctionType | type) -> Facts:
        if id(definition) in self._met:
            yield "met before", list(self._met).index(id(definition))
            return
        self._met[id(definition)] = definition
        yield definition.__name__
        if isinstance(definition, FunctionType):
            yield from self._of_function(definition)
        elif _is_library(sys.modules.get(definition.__module__)):
            self._note_package(definition.__module__)
        else:
            self.modules.add(definition.__module__)
            members = {name: member for name, member in vars(definition).items() if name not in _BOOKKEEPING}
            yield from self._facts((definition.__bases__, members), ())

    def _of_function(self, function: FunctionType) -> Facts:
        codes = list(_with_nested(function.__code__))
        names = tuple(name for code in codes for name in code.co_names)
        yield from self._facts(_enclosed(function), names)
        if _is_installed(function.__globals__.get("__file__")):  # a library's wrapper around what it encloses
            self._note_package(function.__globals__["__name__"])
            return
        self.modules.add(function.__module__)
        self.files.add(function.__code__.co_filename)
        for imported in _operands(codes, "IMPORT_NAME"):
            self._note_package(imported)
        # Not all of `co_names`: `graph.n` does not use a notebook's variable n.
        read = _operands(codes, "LOAD_GLOBAL", "LOAD_NAME")
        used = {name: function.__globals__[name] for name in read if name in function.__globals__}
        parts = (function.__code__, function.__defaults__, function.__kwdefaults__, vars(function), used)
        yield from self._facts(parts, names)

    def _note_package(self, dotted_name: str) -> None:
        self._packages.add(dotted_name.partition(".")[0])


def _places_of(package: str) -> list[Path]:
    """Its folders, or its one file."""
    try:
        spec = find_spec(package)
    except (ImportError, ValueError):  # a relative import, or a module that has no file
        return []
    if spec is None:
        return []
    return [Path(place) for place in spec.submodule_search_locations or [str(spec.origin)]]


def library_name(value: Any) -> str | None:
    """Of a function or class that an installed library offers under its own name."""
    if not callable(value):
        return None
    module = sys.modules.get(getattr(value, "__module__", None) or "")
    name = str(getattr(value, "__name__", ""))
    if module and _is_library(module) and getattr(module, name, None) is value:
        return f"{module.__name__}.{name}"
    return None


def declared_signatures(compiled: Any) -> list[Any]:
    """Those given to `njit`, and not those that calls have added since."""
    return [] if compiled._can_compile else list(compiled.nopython_signatures)  # noqa: SLF001


def _is_library(module: ModuleType | None) -> bool:
    if module is None or module.__name__ == "__main__":
        return False
    return module.__name__ in sys.builtin_module_names or _is_installed(getattr(module, "__file__", None))


@cache
def _is_installed(file: str | None) -> bool:
    folders = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    folders.append(str(Path(__file__).parent.parent))
    return bool(file) and any(Path(str(file)).resolve().is_relative_to(Path(each).resolve()) for each in folders)


def _state_of(value: Any) -> list[object]:
    """What pickle would store of an object, without what it has only cached."""
    try:
        recipe = value.__reduce_ex__(4)
    except Exception:  # a lock, an open file or foreign code: only its type can be told
        return []
    if isinstance(recipe, str):
        return [recipe]
    parts = [list(part) if isinstance(part, Iterator) else part for part in recipe]
    if len(parts) > 2 and type(state := parts[2]) is dict:
        kind = type(value)
        parts[2] = {name: state[name] for name in state if not isinstance(getattr(kind, name, 0), cached_property)}
    return parts


def _contents(word: str) -> str:
    """Of a word of a command that names a file, such as a script."""
    if not os.path.isfile(word) or not os.access(word, os.R_OK):
        return ""
    with open(word, "rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _enclosed(function: FunctionType) -> list[object]:
    values = []
    for cell in function.__closure__ or ():
        try:
            values.append(cell.cell_contents)
        except ValueError:  # the variable has no value yet
            values.append(None)
    return values


def _operands(codes: list[CodeType], *operations: str) -> Iterator[str]:
    for code in codes:
        for instruction in dis.get_instructions(code):
            if instruction.opname in operations:
                yield instruction.argval


def _with_nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_nested(constant)


# Which code and which machine made a row. A sweep resumes only from rows of its own origin.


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
