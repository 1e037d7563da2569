"""Integer and fractional colorings of a list of vertices (Balas and Xue, 1996, section 2). Nothing allocates."""

from typing import NamedTuple

import numpy as np

from wclique._base.alarm import Alarm, BrokenOff, current_alarm
from wclique._base.arrays import Array, Ints, Record
from wclique._base.compiling import inlined, kernel
from wclique.search.bitsets import add, has, unite, words_for

_SAFE_TOTAL = 2**61  # below this, one more round cannot overflow


class Counts(Record):
    classes: int
    rounds: int
    total: int  # the weight of all classes


class Palette(NamedTuple):
    """Weighted classes. After k rounds they cover each vertex k times over, so the bound is total / k."""

    members: Array  # [class], as bits
    blocked: Array  # [class]: its members and their neighbors
    y: Ints  # [class]: its weight
    residual: Ints  # [v]: how much of it is still to cover
    waiting: Ints  # the vertices to color in this round; DSATUR leaves them in the order that it took them
    degree: Ints  # [v]: among those
    saturation: Ints  # [v]: how many classes hold a neighbor
    counts: Counts
    alarm: Alarm  # on thousands of vertices, one coloring takes longer than a time limit allows


def new_palette(n: int, max_classes: int | None) -> Palette:
    """A round adds up to n classes beyond `max_classes`. With None there is room for one class only."""
    room = 1 if max_classes is None else max_classes + n + 1
    return Palette(
        members=np.zeros((room, words_for(n)), np.uint64),
        blocked=np.zeros((room, words_for(n)), np.uint64),
        y=np.zeros(room, np.int64),
        residual=np.zeros(n, np.int64),
        waiting=np.zeros(n, np.int64),
        degree=np.zeros(n, np.int64),
        saturation=np.zeros(n, np.int64),
        counts=Counts.new(),
        alarm=current_alarm(),
    )


@inlined
def heed(alarm: Alarm) -> None:
    if alarm[0]:
        raise BrokenOff


@kernel
def first_round(matrix: Array, w: Ints, vertices: Ints, palette: Palette, by_saturation: bool) -> None:
    """An integer coloring: DSATUR, for equal weights only, or else WICH, which is SCH when they are equal."""
    palette.counts.classes = 0
    palette.counts.rounds = 0
    palette.counts.total = 0
    for v in vertices:
        palette.residual[v] = 0
    next_round(matrix, w, vertices, palette, by_saturation)


@kernel
def improve(
    matrix: Array, w: Ints, vertices: Ints, palette: Palette, by_saturation: bool, max_classes: int, enough: int
) -> int:
    """FCP and WFCP: more rounds, while the average does not rise and is above `enough`. Returns it, rounded down."""
    counts = palette.counts
    while counts.total // counts.rounds > enough and may_go_on(palette, max_classes):
        if not next_round(matrix, w, vertices, palette, by_saturation):
            break
    return int(counts.total // counts.rounds)


@inlined
def may_go_on(palette: Palette, max_classes: int) -> bool:
    return bool(0 < palette.counts.classes <= max_classes and palette.counts.total < _SAFE_TOTAL)


@kernel
def next_round(matrix: Array, w: Ints, vertices: Ints, palette: Palette, by_saturation: bool) -> bool:
    """Cover every vertex once more: for free in an old class where one fits, else with new classes.

    Returns False, and keeps no new class, if they would raise the average.
    """
    counts = palette.counts
    residual = palette.residual
    count = 0
    for v in vertices:
        residual[v] += w[v]
        if residual[v] > 0:
            for color in range(counts.classes):
                if not has(palette.blocked[color], v):
                    join(matrix, palette, color, v)
                    residual[v] -= palette.y[color]
                    break
        if residual[v] > 0:
            palette.waiting[count] = v
            count += 1
    waiting = palette.waiting[:count]
    for v in waiting:
        heed(palette.alarm)
        degree = 0
        for u in waiting:
            degree += has(matrix[v], u)
        palette.degree[v] = degree
    sort_descending(waiting, palette.degree, palette.alarm)
    classes = dsatur(matrix, waiting, palette) if by_saturation else wich(matrix, waiting, palette)
    added = 0
    for color in range(counts.classes, classes):
        added += palette.y[color]
    if counts.rounds and added > counts.total // counts.rounds:
        return False
    counts.classes = classes
    counts.rounds += 1
    counts.total += added
    return True


@kernel
def wich(matrix: Array, waiting: Ints, palette: Palette) -> int:
    """Fill a class by falling residual weight, give it the least of them, and repeat. Returns the class count."""
    residual = palette.residual
    color = palette.counts.classes
    count = len(waiting)
    while count:
        heed(palette.alarm)
        sort_descending(waiting[:count], residual, palette.alarm)
        open_class(palette, color)
        for v in waiting[:count]:
            if not has(palette.blocked[color], v):
                join(matrix, palette, color, v)
                palette.y[color] = residual[v]
        left = 0
        for v in waiting[:count]:
            residual[v] -= palette.y[color] * has(palette.members[color], v)
            if residual[v]:
                waiting[left] = v
                left += 1
        color += 1
        count = left
    return int(color)


@kernel
def dsatur(matrix: Array, waiting: Ints, palette: Palette) -> int:
    """Color next the vertex that sees the most colors; ties go to the higher degree. Returns the class count."""
    first = palette.counts.classes
    classes = first
    saturation = palette.saturation
    for v in waiting:
        saturation[v] = 0
    for done in range(len(waiting)):
        heed(palette.alarm)
        pick = done
        most = -1
        for place in range(done, len(waiting)):
            urgency = saturation[waiting[place]] * len(waiting) + palette.degree[waiting[place]]
            if urgency > most:
                pick = place
                most = urgency
        v = waiting[pick]
        waiting[pick] = waiting[done]
        waiting[done] = v
        color = first
        while color < classes and has(palette.blocked[color], v):
            color += 1
        if color == classes:
            open_class(palette, color)
            palette.y[color] = palette.residual[v]
            classes += 1
        for u in waiting[done + 1 :]:
            sees_a_new_color = has(matrix[v], u) > has(palette.blocked[color], u)  # "and not", without a jump
            saturation[u] += sees_a_new_color
        join(matrix, palette, color, v)
        palette.residual[v] = 0
    return int(classes)


@inlined
def open_class(palette: Palette, color: int) -> None:
    palette.members[color, :] = 0
    palette.blocked[color, :] = 0


@inlined
def join(matrix: Array, palette: Palette, color: int, v: int) -> None:
    add(palette.members[color], v)
    add(palette.blocked[color], v)
    unite(palette.blocked[color], matrix[v])


@kernel
def sort_descending(vertices: Ints, key: Ints, alarm: Alarm) -> None:
    """Insertion sort: stable, in place, and quick on lists that are nearly sorted."""
    for place in range(1, len(vertices)):
        heed(alarm)
        v = vertices[place]
        while place and key[vertices[place - 1]] < key[v]:
            vertices[place] = vertices[place - 1]
            place -= 1
        vertices[place] = v
