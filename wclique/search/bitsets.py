"""Sets of vertices as bits, the adjacency matrix made of them, and random bits for kernels."""

from typing import Any

import numpy as np
from llvmlite import ir

from wclique._base.alarm import Alarm
from wclique._base.arrays import Adjacency, Array, Ints
from wclique._base.compiling import inlined, instruction, stoppable
from wclique._base.resources import NO_MATRIX, require_memory
from wclique.graphs.graph import Graph

_TOP_BIT = 63
WORD_BITS = 64
_MODULUS = 2**31 - 1
_MULTIPLIER = 48271  # Park and Miller's generator


def _never_zero() -> Any:
    """Tells LLVM that it need not provide for an empty word."""
    return ir.IntType(1)(1)


@instruction(lambda builder, word: builder.xor(word.type(_TOP_BIT), builder.ctlz(word, _never_zero())))
def highest_bit(word: Any) -> int:
    """The position of the highest set bit of a word that is not zero."""
    return int(word).bit_length() - 1


@instruction(lambda builder, word: builder.cttz(word, _never_zero()))
def lowest_bit(word: Any) -> int:
    """The position of the lowest set bit of a word that is not zero."""
    return (int(word) & -int(word)).bit_length() - 1


@instruction(lambda builder, word: builder.ctpop(word))
def bit_count(word: Any) -> int:
    """How many bits of a word are set."""
    return (int(word) % 2**64).bit_count()


@instruction(lambda builder, word: builder.asm(ir.FunctionType(word.type, [word.type]), "", "=r,0", [word], False))
def scalar(number: Any) -> int:
    """The number itself, in a way that keeps LLVM from vectorizing the loop around it.

    Loops over a dozen blocks are slower with vector gathers than without.
    """
    return int(number)


# The adjacency matrix with one bit per pair, and sets of vertices in the same form.


def bit_matrix(graph: Graph, index_of: Ints, other_bytes: int = 0) -> Array:
    """Row and bit `index_of[v]` stand for vertex v. `other_bytes` is what else the method will allocate."""
    require_matrix(graph.n, other_bytes)
    return fill_matrix(graph.adjacency, index_of)


def require_matrix(n: int, other_bytes: int = 0) -> None:
    require_memory(n * words_for(n) * WORD_BITS // 8 + other_bytes, f"on {n:,} vertices this method", NO_MATRIX)


def members_of(bits: Array) -> Ints:
    return np.flatnonzero(np.unpackbits(bits.view(np.uint8), bitorder="little"))


def words_for(n: int) -> int:
    return (n + WORD_BITS - 1) // WORD_BITS


@stoppable
def fill_matrix(graph: Adjacency, index_of: Ints, alarm: Alarm) -> Array:
    matrix = np.zeros((len(index_of), (len(index_of) + WORD_BITS - 1) // WORD_BITS), np.uint64)
    for vertex, v in enumerate(index_of):
        if alarm[0]:
            break
        for neighbor in graph.neighbors[graph.starts[vertex] : graph.starts[vertex + 1]]:
            add(matrix[v], index_of[neighbor])
    return matrix


@inlined
def has(bits: Array, v: int) -> bool:
    word = bits[np.uint64(v) // np.uint64(WORD_BITS)]
    return bool(word >> (np.uint64(v) % np.uint64(WORD_BITS)) & np.uint64(1))


@inlined
def add(bits: Array, v: int) -> None:
    bits[np.uint64(v) // np.uint64(WORD_BITS)] |= np.uint64(1) << (np.uint64(v) % np.uint64(WORD_BITS))


@inlined
def unite(bits: Array, more: Array) -> None:
    for word in range(len(bits)):
        bits[word] = scalar(bits[word] | more[word])


# Seeded random numbers for kernels, with the state in the caller's array.


def new_random(seed: int) -> Ints:
    return np.random.default_rng(seed).integers(1, _MODULUS, 1)


def plainly_seeded(seed: int) -> Ints:
    """Without NumPy's generator, which takes longer to set up than a small search does to finish."""
    return np.array([1 + seed % (_MODULUS - 1)])


@inlined
def random_below(state: Ints, limit: int) -> int:
    state[0] = state[0] * _MULTIPLIER % _MODULUS
    return int(state[0] % limit)
