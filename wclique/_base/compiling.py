"""The decorators that turn Python functions into machine code."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy.ma  # noqa: F401  numba imports it at the first call, which would be timed as solving
from numba.core.registry import CPUDispatcher

from wclique._base.alarm import check_alarm, current_alarm
from wclique._base.cache import keep_on_disk
from wclique._base.interrupts import ctrl_c_held

Returned = TypeVar("Returned")
Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile a function that may allocate arrays."""
    return _compile(function)


def stoppable(function: Callable[..., Returned]) -> Callable[..., Returned]:
    """Compile a long loop whose last parameter is an `Alarm`, which its callers leave out.

    When the alarm rings the loop just ends, and its caller gets `BrokenOff` in place of the half-made result.
    """
    machine_code = compiled(function)

    @functools.wraps(function)
    def call(*arguments: Any) -> Returned:
        result = machine_code(*arguments, current_alarm())
        check_alarm()
        return result

    return call


def kernel(function: Function) -> Function:
    """Compile a function that only uses its caller's arrays.

    With numba's runtime off there is no reference counting, and an allocation is a compile error.
    """
    return _compile(function, _nrt=False)


def inlined(function: Function) -> Function:
    """Compile a small piece of a kernel, which LLVM pastes into its callers."""
    return _compile(function, _nrt=False, forceinline=True)


def pasted(function: Function) -> Function:
    """As `inlined`, for a piece that allocates or returns arrays."""
    return _compile(function, forceinline=True)


def spliced(function: Function) -> Function:
    """As `inlined`, for a piece of a kernel that returns a slice of its caller's array. numba pastes it in itself."""
    return _compile(function, inline="always")


class _Uninterrupted(CPUDispatcher):
    """numba runs Python code to hand back an array, and does not expect a KeyboardInterrupt from it."""

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        with ctrl_c_held:
            return super().__call__(*arguments, **named)


def _compile(function: Function, **options: Any) -> Function:
    dispatcher = numba.njit(nogil=True, error_model="numpy", **options)(function)
    if numba.extending.is_jitted(dispatcher):  # NUMBA_DISABLE_JIT leaves the function as it is
        keep_on_disk(dispatcher)
        if options.get("_nrt", True):  # a kernel returns only numbers
            dispatcher.__class__ = _Uninterrupted
    return cast(Function, dispatcher)


def instruction(emit: Callable[[Any, Any], Any]) -> Callable[[Function], Function]:
    """In compiled code, replace a function of one word by the LLVM code that `emit(builder, word)` writes."""

    def typed(typing_context: Any, word: Any) -> Any:
        signature = numba.types.int64(numba.types.uint64)
        return signature, lambda context, builder, _, words: emit(builder, words[0])

    def replace(function: Function) -> Function:
        machine_code: Any = numba.extending.intrinsic(typed)
        register = numba.extending.overload(function, strict=False, jit_options={"forceinline": True})
        register(lambda word: lambda word: machine_code(word))
        vars(function).update(emit=emit, typed=typed)  # where the cache's fingerprint finds them
        return function

    return replace
