"""The bound: classes over which a vertex may split its weight, filled only until they weigh as much as the gap.

The vertices that they cover cannot close the gap to the best among themselves, so the search branches on the others
alone.
"""

import numpy as np

from wclique._base.compiling import inlined, kernel
from wclique.auto.neighborhood import ONE, Neighborhood, U, bit_of, word_of
from wclique.search.bitsets import WORD_BITS, bit_count, lowest_bit, scalar
from wclique.search.log import NO_BOUND, NO_VERTEX


@inlined
def choose_branches(hood: Neighborhood, row: np.uint64, words: np.uint64, gap: int) -> tuple[int, int]:
    """Mark the candidates that need a branch. Returns a bound, which is within the gap if none does, and the effort."""
    total = 0
    effort = 1
    for word in range(words):
        bits = hood.candidates[row + word]
        hood.uncovered[word] = bits
        hood.too_heavy[word] = 0
        hood.branches[row + word] = 0
        while bits:
            v = U(WORD_BITS) * word + U(lowest_bit(bits))
            hood.residual[v] = hood.w[v]
            total += hood.w[v]
            effort += 1
            bits &= bits - ONE
    if total <= gap:
        return total, effort
    classes = U(0)
    room = gap
    while room > 0:
        count, class_weight = _fill_class(hood, words, room, classes)
        if count == 0:
            break
        for place in range(count):
            v = hood.members[place]
            hood.residual[v] -= class_weight
            is_covered = U(hood.residual[v] == 0)  # as a number, because a jump here could not be predicted
            hood.uncovered[word_of(v)] ^= is_covered << (v % U(WORD_BITS))
        room -= class_weight
        hood.class_weight[classes] = class_weight
        classes += ONE
        effort += int(np.int64(count + words))
    for word in range(words):
        hood.uncovered[word] |= U(scalar(hood.too_heavy[word]))
    effort += spare_branches(hood, row, words, classes)
    any_left = U(0)
    for word in range(words):
        hood.branches[row + word] |= U(scalar(hood.uncovered[word]))
        any_left |= hood.branches[row + word]
    if any_left and hood.cursor.max_size:
        places = hood.cursor.max_size - 1 - int(np.int64(row // words))  # the root has one, and so has each row
        total = _heaviest_classes(hood, row, words, places)
        effort *= 2
        if total <= gap:
            hood.branches[row : row + words] = 0
    return total if any_left else gap - room, effort


@kernel
def _heaviest_classes(hood: Neighborhood, row: np.uint64, words: np.uint64, places: int) -> int:
    """A bound on so many more vertices. Each class grows around the heaviest candidate left, and gives at most one."""
    total = 0
    for word in range(words):
        hood.uncovered[word] = hood.candidates[row + word]
    for _ in range(places):
        leader = U(0)
        heaviest = -1
        for word in range(words):
            bits = hood.uncovered[word]
            while bits:
                v = U(WORD_BITS) * word + U(lowest_bit(bits))
                if hood.w[v] > heaviest:
                    leader = v
                    heaviest = hood.w[v]
                bits &= bits - ONE
        if heaviest < 0:
            break
        total += heaviest
        hood.uncovered[word_of(leader)] ^= bit_of(leader)
        for word in range(words):
            hood.free[word] = hood.uncovered[word] & hood.apart[leader * words + word]
        for word in range(words):
            while hood.free[word]:
                v = U(WORD_BITS) * word + U(lowest_bit(hood.free[word]))
                hood.uncovered[word] ^= bit_of(v)
                for later in range(word, words):
                    hood.free[later] &= hood.apart[v * words + later]
    return total


@inlined
def _fill_class(hood: Neighborhood, words: np.uint64, room: int, number: np.uint64) -> tuple[np.uint64, int]:
    """Put an independent set of uncovered vertices in `members`. Returns its size, and its least residual weight."""
    count = U(0)
    class_weight = room
    for word in range(words):
        hood.free[word] = scalar(hood.uncovered[word])
    for word in range(words):
        bits = hood.free[word]
        taken = U(0)
        while bits:
            v = U(WORD_BITS) * word + U(lowest_bit(bits))
            bit = bits & (~bits + ONE)
            if hood.residual[v] > room:  # it can no longer be covered, so it should not take another's place
                bits ^= bit
                hood.uncovered[word] ^= bit
                hood.too_heavy[word] |= bit
                continue
            bits &= hood.apart[v * words + word]
            for later in range(word + ONE, words):
                hood.free[later] = scalar(hood.free[later] & hood.apart[v * words + later])
            hood.members[count] = v
            count += ONE
            taken |= bit
            class_weight = min(class_weight, hood.residual[v])
        hood.classes[number * words + word] = taken
    return count, class_weight


# Conflicts among classes: a vertex needs no branch if taking it costs the classes as much as it brings.
#
# A clique with v can use only v's neighbors. A class that is left with one vertex can only be met by that one, which
# rules out more. If that empties a class, no clique with v meets all the classes that took part. So the least of their
# weights comes off each of them, and covers that much of v. See Li and Quan, "An efficient branch-and-bound algorithm
# based on MaxSAT for the maximum clique problem", 2010; and with weights Jiang, Li, Liu and Manyà, "A two-stage MaxSAT
# reasoning approach for the maximum weight clique problem", 2018.


@inlined
def spare_branches(hood: Neighborhood, row: np.uint64, words: np.uint64, classes: np.uint64) -> int:
    """Go through `uncovered`, and make a branch of each vertex that conflicts cannot cover. Returns the effort."""
    effort = 0
    failures = 0
    while failures < hood.cursor.patience:
        v = nearest_to_covered(hood, words)
        if v == NO_VERTEX:
            break
        covered, spent = _cover(hood, row, words, classes, U(v))
        effort += spent
        hood.uncovered[word_of(v)] ^= bit_of(v)
        if not covered:
            hood.branches[row + word_of(v)] |= bit_of(v)
            failures += 1
    return effort


@inlined
def nearest_to_covered(hood: Neighborhood, words: np.uint64) -> int:
    """The classes pay for most vertices if the cheapest go first."""
    v = NO_VERTEX
    least = NO_BOUND
    for word in range(words):
        bits = hood.uncovered[word]
        while bits:
            u = WORD_BITS * int(np.int64(word)) + lowest_bit(bits)
            if hood.residual[U(u)] < least:
                v = u
                least = hood.residual[U(u)]
            bits &= bits - ONE
    return v


@inlined
def _cover(hood: Neighborhood, row: np.uint64, words: np.uint64, classes: np.uint64, v: np.uint64) -> tuple[bool, int]:
    effort = 0
    count = ONE
    while count and hood.residual[v]:
        count, _, looks = propagate(hood, row, words, classes, v)
        effort += looks
    return hood.residual[v] == 0, effort


@inlined
def propagate(
    hood: Neighborhood, row: np.uint64, words: np.uint64, classes: np.uint64, v: np.uint64
) -> tuple[np.uint64, np.uint64, int]:
    """Pay conflicts toward v's residual weight, until that is covered or a class that forced a vertex is used up.

    Returns the size of the conflict that ended it, or 0; how many classes forced a vertex; and the effort.
    Row k of `possible` has the vertices that are left after k of those.
    """
    for word in range(words):
        without_branches = hood.candidates[row + word] & ~hood.branches[row + word]
        hood.possible[word] = scalar(without_branches & ~hood.apart[v * words + word])
    waiting = U(0)
    for number in range(classes):
        hood.waiting[waiting] = number
        waiting += U(hood.class_weight[number] > 0)
    forced = U(0)
    looks = 0
    while True:
        forced_before = forced
        kept = U(0)
        looks += int(np.int64(waiting))
        for place in range(waiting):
            number = hood.waiting[place]
            left = 0
            for word in range(words):
                left += bit_count(hood.classes[number * words + word] & hood.possible[forced * words + word])
            hood.waiting[kept] = number
            kept += U(left > 1)
            if left == 1:
                _force(hood, words, number, forced)
                forced += ONE
            elif left == 0:
                count = _find_causes(hood, words, number, forced)
                looks += int(np.int64(forced))
                if not _pay(hood, count, v):
                    return count, forced, looks
        if forced == forced_before:
            return U(0), forced, looks
        waiting = kept


@inlined
def _pay(hood: Neighborhood, count: np.uint64, v: np.uint64) -> bool:
    """Returns whether only the emptied class is used up, so that the others may force their vertices still."""
    limit = hood.residual[v]
    for place in range(ONE, count):
        limit = min(limit, hood.class_weight[hood.members[place]])
    share = min(limit, hood.class_weight[hood.members[0]])
    for place in range(count):
        hood.class_weight[hood.members[place]] -= share
    hood.residual[v] -= share
    return bool(share < limit)


@inlined
def _force(hood: Neighborhood, words: np.uint64, number: np.uint64, step: np.uint64) -> None:
    u = U(0)
    for word in range(words):
        bits = hood.classes[number * words + word] & hood.possible[step * words + word]
        u = U(WORD_BITS) * word + U(lowest_bit(bits)) if bits else u
    for word in range(words):
        still_possible = hood.possible[step * words + word] & ~hood.apart[u * words + word]
        hood.possible[(step + ONE) * words + word] = scalar(still_possible)
    hood.forced_by[step] = number


@inlined
def _find_causes(hood: Neighborhood, words: np.uint64, emptied: np.uint64, forced: np.uint64) -> np.uint64:
    """Put in `members` the emptied class, and those that ruled out a vertex of one that is there. Returns how many."""
    hood.members[0] = emptied
    count = ONE
    for word in range(words):
        hood.free[word] = scalar(hood.classes[emptied * words + word])
    step = forced
    while step:
        step -= ONE
        ruled_out = U(0)
        for word in range(words):
            lost = hood.possible[step * words + word] ^ hood.possible[(step + ONE) * words + word]
            ruled_out |= U(scalar(hood.free[word] & lost))
        if ruled_out:
            number = hood.forced_by[step]
            hood.members[count] = number
            count += ONE
            for word in range(words):
                hood.free[word] = scalar(hood.free[word] | hood.classes[number * words + word])
    return count
