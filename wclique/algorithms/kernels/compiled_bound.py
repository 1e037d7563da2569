"""A bound compiled by numba, run inside the compiled kernel."""

import linecache
import re
from functools import lru_cache
from typing import Any, NoReturn

import numba
import numpy as np
from numba import carray, types
from numba.core.errors import NumbaError

from wclique._base.arrays import Array, Ints, Record
from wclique._base.clock import clock, not_counted
from wclique._base.compiling import CALLEE, compiled, inlined, pasted, pointer
from wclique.algorithms.kernels.blocks import WORD_BITS as BLOCK_BITS
from wclique.algorithms.kernels.blocks import FixedPlan
from wclique.algorithms.kernels.expand import Instance, run_steps
from wclique.algorithms.kernels.python_bound import (
    FLOAT_SLACK,
    SCRATCH_ROWS,
    PythonBoundSearch,
    Shape,
    shape_of,
    source_of,
)
from wclique.errors import InputError
from wclique.search.bitsets import WORD_BITS, bit_count, lowest_bit, members_of, scalar, words_for
from wclique.search.search import Job

_FIRST_SAMPLES = 500  # calls that are examined; after them, one in each slice
_SLICE_SECONDS = 0.005
_FIRST_WORK = 64
_VECTOR = types.int64[::1]
_PARAMETERS = {
    Shape.ARRAYS: (_VECTOR, types.boolean[:, ::1], _VECTOR),
    Shape.BITS: (_VECTOR, types.int64[:, ::1], _VECTOR, types.int64[:, ::1]),
}
_PLACE = re.compile(r'File "(.+)", line (\d+)')
_COLORS = re.compile(r"\x1b\[[0-9;]*m")
_BOUNDS_KEPT = 32
_SIGN_BIT = -(2**63)
BATCH = 8


class CompiledBoundSearch(PythonBoundSearch):
    def __init__(self, job: Job, plan: FixedPlan) -> None:
        super().__init__(job, plan)
        with not_counted():
            self._entry_point = entry_point(self.caller.bound)
        n = plan.graph.n
        self._candidates = np.zeros(n + BATCH, np.int64)
        self._samples = np.zeros((_FIRST_SAMPLES + 1, 1 + 2 * words_for(n)), np.int64)
        self._desk_row = Workspace.rows(1)
        self._workspace: Workspace = self._desk_row[0]
        self._workspace.n = n
        self._workspace.words = words_for(n)
        self._workspace.total = self.caller.total
        self._workspace.weights = self.caller.weights.ctypes.data
        self._workspace.adjacency = self.caller.adjacency.ctypes.data
        self._workspace.candidates = self._candidates.ctypes.data
        self._workspace.scratch = self.caller.scratch.ctypes.data
        self._workspace.samples = self._samples.ctypes.data
        self._workspace.samples_wanted = _FIRST_SAMPLES
        self._work_per_slice = _FIRST_WORK  # nobody knows what a call costs, so this follows the clock

    def instance_with(self, tables: Array) -> Instance:
        instance = super().instance_with(tables)
        return instance._replace(own_bound=self._entry_point.address, own_data=self._desk_row.ctypes.data)

    def advance(self) -> bool:
        assert self.instance is not None
        began = clock()
        best = self.best
        work = min(self.work, self._work_per_slice)
        done = run_steps(self.instance, self.stack, self.tally, self.log, work)
        if clock() - began > 2 * _SLICE_SECONDS:
            self._work_per_slice = max(1, work // 2)
        elif clock() - began < _SLICE_SECONDS and self.best == best:  # a new best can end a slice early
            self._work_per_slice = max(self._work_per_slice, 2 * work)
        with not_counted():
            self._examine_samples()
        return done

    def check_condition(self, members: Ints) -> None:
        """Few calls were examined, so the answer itself is put to the bound as well."""
        super().check_condition(members)
        if clique := sorted(self.plan.index_of[members].tolist()):
            self._workspace.samples_wanted = 1
            self._call(clique)
            self._examine_samples()

    def _call(self, candidates: list[int]) -> None:
        inside = np.zeros(self.plan.graph.n, np.bool_)
        inside[candidates] = True
        blocks = self.plan.words(inside)
        self._entry_point.ctypes(self._desk_row.ctypes.data, blocks.ctypes.data, len(blocks) - 1)

    def _examine_samples(self) -> None:
        workspace = self._workspace
        self.caller.check_weights()
        samples = self._samples[: workspace.samples_taken]
        if workspace.failed:
            self._report_failure(_candidates_of(samples[-1]))
        workspace.samples_wanted = max(1, workspace.samples_wanted - workspace.samples_taken)
        workspace.samples_taken = 0
        for sample in samples:
            self.examine(_candidates_of(sample), int(sample[0]))

    def _report_failure(self, candidates: list[int]) -> NoReturn:
        """Machine code knows no lines, so the same call is made in Python, which then raises."""
        with np.errstate(divide="raise"):  # as compiled code does
            self.caller.ask(candidates, source_of(self.caller.bound))
        raise InputError(
            f"your bound raised an error or returned NaN for {len(candidates)} candidates, but only when compiled; "
            "does it read what an earlier call left behind?"
        )


def _candidates_of(sample: Ints) -> list[int]:
    candidates: list[int] = members_of(sample[1:].astype(np.uint32)).tolist()
    return candidates


# The machine code between the kernel and a user's compiled bound.
#
# The kernel knows only an address. There stands a small function, compiled for each bound, that lays out the
# arguments, calls the bound, and reports an exception as a flag, since none can cross an address.


class Workspace(Record):
    """What the search lays out for the entry point. The arrays are given by their addresses."""

    n: int
    words: int  # of 64 bits, in a bit set
    total: int  # of all weights
    weights: int
    adjacency: int
    candidates: int
    scratch: int
    samples: int  # [sample]: what the bound said, and then its candidates as blocks
    samples_wanted: int
    samples_taken: int
    failed: int  # if so, the last sample is the set that it failed on


_DESK = Workspace.layout


@lru_cache(_BOUNDS_KEPT)
def entry_point(bound: Any) -> Any:
    """Its `address` goes into the kernel's plan."""
    on_bits = shape_of(bound) is Shape.BITS
    function = _pasteable(bound)
    lay_out = _as_words if on_bits else _as_indices
    arguments = _bit_arguments if on_bits else _array_arguments

    def enter(desk_address: int, blocks_address: int, top: int) -> int:
        workspace = carray(pointer(desk_address), 1, _DESK)[0]
        blocks = carray(pointer(blocks_address), top + 1, np.uint32)
        length = lay_out(workspace, blocks)
        if length == 0 or workspace.failed:  # after a failure everything is pruned, and the search then reports it
            return 0
        try:
            value = function(*arguments(workspace, length))
        except Exception:
            return _fail(workspace, blocks)
        if value != value:
            return _fail(workspace, blocks)
        units = _in_units(value, workspace.total)
        if workspace.samples_taken < workspace.samples_wanted:
            _sample(workspace, blocks, units)
        return units

    return numba.cfunc(CALLEE)(enter)


def _pasteable(bound: Any) -> Any:
    """The bound compiled once more, so that it can be pasted into its entry point. On arrays, indices are checked."""
    shape = shape_of(bound)
    dropped = ("nopython", "inline")  # numba's own inlining fails on a call with *arguments
    options = {name: value for name, value in bound.targetoptions.items() if name not in dropped}
    options |= {"forceinline": True, "boundscheck": options.get("boundscheck") or shape is Shape.ARRAYS}
    options |= {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}  # Python never calls it
    try:
        function = numba.njit([_PARAMETERS[shape]], locals=bound.locals, **options)(bound.py_func)
    except (NumbaError, numba.core.errors.UnsupportedBytecodeError) as error:
        raise InputError(f"your bound does not compile: {_in_short(error)}") from None
    returned = function.nopython_signatures[0].return_type
    if not isinstance(returned, types.Integer | types.Float):
        missing = isinstance(returned, types.Optional | types.NoneType)
        what = "can return None; is a `return` missing?" if missing else f"returns {returned}"
        code = bound.py_func.__code__
        raise InputError(f"a bound must return a number, but {code.co_name} (line {code.co_firstlineno}) {what}")
    return function


def _in_short(error: Exception) -> str:
    """Of numba's many lines, the cause and the first place."""
    text = _COLORS.sub("", str(error))
    lines = [line.strip() for line in text.splitlines() if line.strip() and not line.startswith("Failed in ")]
    cause = lines[0].removesuffix(":")
    if signature := next((line.removeprefix(">>> ") for line in lines if line.startswith(">>> ")), None):
        cause = f"numba has no {signature}"
    place = _PLACE.search(text)
    line = linecache.getline(place[1], int(place[2])).strip() if place else ""
    return f"{cause}, in the line `{line}`" if line else cause


@pasted
def _as_indices(workspace: Workspace, blocks: Array) -> int:
    """Written a batch at a time, needed or not: the processor could not predict where a loop over the bits ends."""
    candidates = carray(pointer(workspace.candidates), workspace.n + BATCH, np.int64)
    count = 0
    for word in range((len(blocks) + 1) // 2):
        bits = _word_of(blocks, word)
        place = count
        count += bit_count(bits)
        while True:
            for _ in range(BATCH):
                candidates[np.uint64(place)] = word * WORD_BITS + lowest_bit(bits | _SIGN_BIT)
                place += 1
                bits &= bits - 1
            if not bits:
                break
    return count


@pasted
def _as_words(workspace: Workspace, blocks: Array) -> int:
    """Returns how many there are, up to the last that is not empty."""
    words = carray(pointer(workspace.candidates), workspace.words, np.int64)
    length = 0
    for word in range((len(blocks) + 1) // 2):
        words[word] = _word_of(blocks, word)
        length = word + 1 if words[word] else length
    return length


@inlined
def _word_of(blocks: Array, word: int) -> int:
    """Two blocks make a word."""
    has_upper = 2 * word + 1 < len(blocks)
    upper = np.int64(blocks[np.uint64(2 * word + has_upper)]) * has_upper
    return scalar(upper << BLOCK_BITS | np.int64(blocks[np.uint64(2 * word)]))


@pasted
def _array_arguments(workspace: Workspace, length: int) -> tuple[Ints, Array, Ints]:
    weights = carray(pointer(workspace.weights), workspace.n, np.int64)
    adjacent = carray(pointer(workspace.adjacency), (workspace.n, workspace.n), np.bool_)
    return weights, adjacent, carray(pointer(workspace.candidates), length, np.int64)


@pasted
def _bit_arguments(workspace: Workspace, length: int) -> tuple[Ints, Ints, Ints, Ints]:
    weights = carray(pointer(workspace.weights), workspace.n, np.int64)
    neighbors = carray(pointer(workspace.adjacency), (workspace.n, workspace.words), np.int64)
    scratch = carray(pointer(workspace.scratch), (SCRATCH_ROWS, workspace.n), np.int64)
    return weights, neighbors, carray(pointer(workspace.candidates), length, np.int64), scratch


@inlined
def _in_units(value: Any, total: int) -> int:
    """As `Caller.in_units`."""
    if isinstance(value, (float, np.float32)):
        value = value * (1 + FLOAT_SLACK)
    return total if value >= total else max(int(np.int64(max(value, 0))), 0)


@compiled
def _sample(workspace: Workspace, blocks: Array, units: int) -> None:
    row = carray(pointer(workspace.samples), (workspace.samples_taken + 1, 1 + 2 * workspace.words), np.int64)[
        workspace.samples_taken
    ]
    row[0] = units
    for block in range(2 * workspace.words):
        row[1 + block] = blocks[block] if block < len(blocks) else 0
    workspace.samples_taken += 1


@compiled
def _fail(workspace: Workspace, blocks: Array) -> int:
    _sample(workspace, blocks, 0)
    workspace.failed = 1
    return 0
