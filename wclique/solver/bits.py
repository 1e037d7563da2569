"""Single-instruction operations on machine words. Each also runs as plain Python."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, overload


def highest_bit(word: Any) -> int:
    """The position of the highest set bit of a word that is not zero."""
    return int(word).bit_length() - 1


def lowest_bit(word: Any) -> int:
    """The position of the lowest set bit of a word that is not zero."""
    return (int(word) & -int(word)).bit_length() - 1


def scalar(number: Any) -> int:
    """The number itself, in a way that keeps LLVM from vectorizing the loop around it.

    Loops over a dozen blocks are slower with vector gathers than without.
    """
    return int(number)


def _compile_as(python_function: Any, build: Any) -> None:
    def typed(typing_context: Any, word: Any) -> Any:
        return types.int64(types.uint64), lambda context, builder, signature, words: build(builder, words[0])

    instruction: Any = intrinsic(typed)
    overload(python_function, strict=False, jit_options={"forceinline": True})(
        lambda word: lambda word: instruction(word)
    )


_NEVER_ZERO = ir.IntType(1)(1)
_compile_as(highest_bit, lambda builder, word: builder.xor(word.type(63), builder.ctlz(word, _NEVER_ZERO)))
_compile_as(lowest_bit, lambda builder, word: builder.cttz(word, _NEVER_ZERO))
_compile_as(
    scalar,
    lambda builder, word: builder.asm(ir.FunctionType(word.type, [word.type]), "", "=r,0", [word], False),
)
