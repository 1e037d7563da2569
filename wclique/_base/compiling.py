"""Turning Python functions into machine code, and back into Python."""

import functools
from collections.abc import Callable
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
import numpy.ma  # noqa: F401  numba imports it at the first call, which would be timed as solving
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from wclique._base.alarm import check_alarm, current_alarm
from wclique._base.cache import keep_on_disk
from wclique._base.interrupts import ctrl_c_held

Returned = TypeVar("Returned")
Function = TypeVar("Function", bound=Callable[..., Any])
CALLEE = types.int64(types.int64, types.int64, types.int64)  # what may stand at the address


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
    """For a piece that makes views of arrays, which a kernel cannot return. numba pastes in its source."""
    return cast(Function, numba.njit(inline="always")(function))


def _compile(function: Function, **options: Any) -> Function:
    """Python's calls go to cached machine code. Compiled callers get a copy of their own.

    That copy is far quicker to compile: it needs no code to unpack Python objects, and is not made anew for each
    constant that it is called with.
    """
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True}
    machine_code = numba.njit(nogil=True, **options)(function)
    keep_on_disk(machine_code)
    piece: Any = cast(Any, numba.njit)(no_cpython_wrapper=True, **options)(function)

    def held(*arguments: Any) -> Any:
        with ctrl_c_held:  # numba runs Python code to hand back an array, and expects no KeyboardInterrupt from it
            return machine_code(*arguments)

    def direct(*arguments: Any) -> Any:
        return machine_code(*arguments)

    call: Any = functools.wraps(function)(held if options.get("_nrt", True) else direct)
    call.py_func = function
    call.targetoptions = options
    if piece is not function:  # NUMBA_DISABLE_JIT leaves the function as it is
        typed = piece.get_call_template
        piece.get_call_template = lambda kinds, named: typed(tuple(map(types.unliteral, kinds)), named)
        call._numba_type_ = numba.typeof(piece)
        call.piece = piece  # which its type does not keep alive
    return cast(Function, call)


def specialized(functions: list[Any], **replacements: Any) -> Any:
    """Compiled functions of one module, compiled once more with some of that module's names replaced."""
    scope = dict(functions[0].py_func.__globals__)
    for name, value in scope.items():
        if hasattr(value, "py_func") and value.__module__ == scope["__name__"]:
            scope[name] = _compile(FunctionType(value.py_func.__code__, scope), **value.targetoptions)
    scope.update(replacements)
    return tuple(scope[function.__name__] for function in functions)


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


# Running a kernel's own source as plain Python, so that a learner's function can stand in for a part of it.


def interpreted(kernel: Any, **replacements: Callable[..., Any]) -> Callable[..., Any]:
    """A copy of the kernel and of all the compiled functions under it, with those named here replaced."""
    scopes: dict[str, dict[str, Any]] = {}  # for each module, a copy of its names

    def copy_of(function: FunctionType) -> FunctionType:
        return FunctionType(function.__code__, scope_of(function), function.__name__)

    def scope_of(function: FunctionType) -> dict[str, Any]:
        if function.__module__ not in scopes:
            scope = dict(function.__globals__)
            scopes[function.__module__] = scope
            for name, value in function.__globals__.items():
                if name in replacements:
                    scope[name] = replacements[name]
                elif source := getattr(value, "py_func", None):
                    scope[name] = copy_of(source)
        return scopes[function.__module__]

    return copy_of(kernel.py_func)


# Calling machine code by its address. A kernel that is handed a number, and not a function, stays in the cache.


def _in_machine_code(definition: Any) -> Any:
    """Callers leave out its first parameter, which a type checker would not know."""
    return intrinsic(definition)


@_in_machine_code
def call_address(typing_context: Any, address: Any, first: Any, second: Any, third: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, words: Any) -> Any:
        word = words[0].type
        function = builder.inttoptr(words[0], ir.FunctionType(word, [word] * 3).as_pointer())
        return builder.call(function, words[1:])

    return types.int64(types.int64, *CALLEE.args), emit


@_in_machine_code
def pointer(typing_context: Any, address: Any) -> Any:
    """The number as `numba.carray` takes it."""

    def emit(context: Any, builder: Any, signature: Any, words: Any) -> Any:
        return builder.inttoptr(words[0], context.get_value_type(types.voidptr))

    return types.voidptr(types.int64), emit
