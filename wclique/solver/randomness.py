"""Seeded random numbers for kernels, with the state in the caller's array."""

import numpy as np

from wclique.arrays import Ints
from wclique.jit import inlined

_MODULUS = 2147483647


def new_random(seed: int) -> Ints:
    return np.random.default_rng(seed).integers(1, _MODULUS, 1)


@inlined
def random_below(state: Ints, limit: int) -> int:
    state[0] = state[0] * 48271 % _MODULUS  # Park and Miller's generator
    return int(state[0] % limit)
