"""Constant-weight error-correcting codes as cliques (Shimizu, 2018, section 2.4.2).

A word is a string of 0s and 1s. A group is given by its generators, each a list whose entry i is the position, counting
from 0, that position i moves to.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import comb
from typing import Any

import numpy as np

from wclique._base.arrays import Array
from wclique._base.parameters import whole
from wclique.errors import InputError, quoted
from wclique.graphs.edges import check_size
from wclique.graphs.graph import Graph, graph_of
from wclique.search.result import Result
from wclique.search.solve import solve

__all__ = ["Code", "cycle", "find", "graph", "verify"]
Group = Iterable[Sequence[int]]
_MAX_WORDS = 1_000_000
_LONGEST_WORD = 62  # bits, so that a word fits an int64


@dataclass(frozen=True, repr=False)
class Code:
    """A verified code.

    Attributes
    ----------
    words : tuple of str
    result : Result
        `result.optimal` says whether no code with this symmetry is larger.
    """

    words: tuple[str, ...]
    result: Result

    def __repr__(self) -> str:
        return f"<Code of {len(self.words):,} words in {len(self.result.vertices)} orbits>"


def cycle(points: int, length: int) -> list[int]:
    """The permutation that rotates the first `points` of `length` positions, and fixes the others."""
    return [*range(1, whole("points", points, 1, whole("length", length, 1))), 0, *range(points, length)]


def graph(length: int, distance: int, weight: int, group: Group = ()) -> Graph:
    """A vertex for each orbit whose words are far enough apart, named by its first word and weighing its size.

    Two orbits are adjacent when all their words differ in at least `distance` places.
    """
    return _graph(_usable_orbits(length, distance, weight, group), length, distance, weight)


def find(length: int, distance: int, weight: int, group: Group = (), **options: Any) -> Code:
    """The largest code that is a union of orbits. `options` go to `solve`.

    Examples
    --------
    >>> len(find(7, 4, 3, [cycle(7, 7)]).words)
    7
    """
    orbits = _usable_orbits(length, distance, weight, group)
    result = solve(_graph(orbits, length, distance, weight), **options)
    chosen = {int(word, 2) for word in result.vertices}
    words = sorted(f"{word:0{length}b}" for orbit in orbits if orbit[0] in chosen for word in orbit.tolist())
    verify(words, length, distance, weight)
    return Code(tuple(words), result)


def verify(words: Iterable[str], length: int, distance: int, weight: int) -> None:
    """Raise an error that names the offending word or pair, unless the words are such a code."""
    words = list(words)
    for word in words:
        if not isinstance(word, str) or len(word) != length or word.strip("01") or word.count("1") != weight:
            raise InputError(f"{quoted(word)} is not a binary word of length {length} with {weight} ones")
    numbers = np.array([int(word, 2) for word in words], np.uint64)
    for place, number in enumerate(numbers):
        apart = np.bitwise_count(numbers[:place] ^ number)
        if (apart < distance).any():
            raise InputError(f"{words[apart.argmin()]} and {words[place]} differ in only {apart.min()} places")


def _usable_orbits(length: int, distance: int, weight: int, group: Group) -> list[Array]:
    count = comb(whole("length", length, 1, _LONGEST_WORD), whole("weight", weight, 0, length))
    if count > _MAX_WORDS:
        raise InputError(f"there are {count:,} such words, past the limit of {_MAX_WORDS:,}; choose a shorter length")
    words = np.sort([sum(1 << bit for bit in bits) for bits in combinations(range(length), weight)])
    images = [words.searchsorted(_permuted(words, each, length)) for each in group]
    first = np.arange(count)
    settled = False
    while not settled:  # each word learns the first word of its orbit
        before = first
        for image in images:
            first = np.minimum(first, first[image])
        first = first[first]
        settled = bool((first == before).all())
    by_orbit = np.argsort(first, kind="stable")
    orbits = np.split(words[by_orbit], np.flatnonzero(np.diff(first[by_orbit])) + 1)
    least = whole("distance", distance, 1)
    return [orbit for orbit in orbits if (np.bitwise_count(orbit[1:] ^ orbit[0]) >= least).all()]


def _permuted(words: Array, permutation: Any, length: int) -> Array:
    if (
        not isinstance(permutation, Iterable)
        or set(moves := list(permutation)) != set(range(length))
        or len(moves) != length
    ):
        raise InputError(
            f"a group is a list of permutations of 0 to {length - 1}, and {quoted(permutation)} is not one"
        )
    moved = np.zeros_like(words)
    for position, target in enumerate(moves):  # position 0 is the leftmost, which is the highest bit
        moved |= (words >> (length - 1 - position) & 1) << (length - 1 - int(target))
    return moved


def _graph(orbits: list[Array], length: int, distance: int, weight: int) -> Graph:
    n = len(orbits)
    sizes = np.array([len(orbit) for orbit in orbits], np.int64)
    check_size(n, comb(n, 2))
    far = np.zeros((n, n), np.bool_)
    words = np.concatenate(orbits) if orbits else sizes
    for number, orbit in enumerate(orbits):  # by symmetry, one word stands for its whole orbit
        far[number] = np.minimum.reduceat(np.bitwise_count(words ^ orbit[0]), sizes.cumsum() - sizes) >= distance
    tails, heads = np.triu(far, 1).nonzero()
    labels = tuple(f"{orbit[0]:0{length}b}" for orbit in orbits)
    return graph_of(labels, tails, heads, sizes, name=f"code {length}-{distance}-{weight}")
