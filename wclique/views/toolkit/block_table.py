"""One block's table as pictures read it. An entry is a subset of the block, as bits; vertices are indices i."""

from collections.abc import Collection
from itertools import combinations

import numpy as np

from wclique._base.arrays import Array
from wclique.algorithms.kernels.blocks import FixedPlan
from wclique.views.toolkit import vertex_names, words
from wclique.views.toolkit.terms import Term

_MOST_BITS_IN_A_NAME = 8


class BlockTable:
    def __init__(self, plan: FixedPlan, block: int) -> None:
        self.plan = plan
        self.block = block  # from 1
        self.name = words.named("P", block)
        start, stop = plan.block_starts[block - 1 : block + 1].tolist()
        self.members = range(start + 1, stop + 1)
        self.units = plan.table_units(block)
        self.size = len(self.units)

    def bits(self, entry: int) -> str:
        return f"{entry:0{len(self.members)}b}"

    def key(self, entry: int) -> str:
        """What the regions of an entry stand for."""
        return f"entry {self.block} {entry}"

    def subset(self, entry: int) -> list[int]:
        """From the highest vertex down, like its bits."""
        return [i for bit, i in enumerate(self.members) if entry >> bit & 1][::-1]

    def value(self, entry: int) -> float:
        return self.plan.scale.value(self.units[entry])

    def weight(self, i: int) -> float:
        return self.plan.scale.value(self.plan.w[i - 1])

    def sources(self, entry: int) -> tuple[int, int]:
        """The entries that it came from: A without its highest vertex, and B beside that vertex."""
        return self.plan.earlier_entries(self.block, entry)

    def counted(self, entry: int) -> list[int]:
        """The vertices whose weights make its value, found by following the recurrence back."""
        vertices = []
        while entry:
            without, beside = self.sources(entry)
            if self.units[entry] == self.units[without]:
                entry = without
            else:
                vertices.append(self.members[entry.bit_length() - 1])
                entry = beside
        return vertices

    def class_maxima(self, entry: int) -> list[int]:
        """The heaviest vertex that it has of each class."""
        plan = self.plan
        heaviest = {plan.class_of[i - 1]: i for i in sorted(self.subset(entry), key=lambda i: plan.w[i - 1])}
        return sorted(heaviest.values(), reverse=True)

    def coloring(self, entry: int) -> float:
        plan = self.plan
        return plan.scale.value(sum(int(plan.w[i - 1]) for i in self.class_maxima(entry)))

    def gains(self, entries: Array) -> Array:
        """By how many units each of some entries is below its coloring bound."""
        inside = slice(self.members.start - 1, self.members.stop - 1)
        classes = self.plan.class_of[inside]
        weights = self.plan.w[inside]
        total = -self.units[entries].astype(np.int64)
        for color in np.unique(classes):
            total += np.max([(entries >> bit & 1) * weights[bit] for bit in np.flatnonzero(classes == color)], axis=0)
        return total

    def missing_edges(self, entry: int) -> list[tuple[int, int]]:
        """The pairs that the coloring bound counts together, although no clique can have both."""
        maxima = self.class_maxima(entry)
        neighbors = {i: set(self.plan.neighbors(i).tolist()) for i in maxima}
        return [(i, j) for i, j in combinations(maxima, 2) if j not in neighbors[i]]

    def entry_of(self, candidates: Collection[int]) -> int:
        """Their word in this block."""
        return sum(1 << bit for bit, i in enumerate(self.members) if i in candidates)

    def look_up(self, entry: int) -> Term:
        subset = self.subset(entry)
        counted = self.counted(entry)
        what = "best clique" if self.plan.bound == "optimal" else "class maxima"
        detail = f"{what} of {vertex_names.name_set(self.plan, subset)}: {vertex_names.name_set(self.plan, counted)}"
        return Term(
            f"{self.name}[{self.bits(entry)}]" if len(self.members) <= _MOST_BITS_IN_A_NAME else self.name,
            self.value(entry),
            self.members[::-1],
            absent=set(self.members) - set(subset),
            counted=counted,
            detail=detail,
            stands_for=self.key(entry),
            action=("entry", self.block, entry),
        )


def look_ups(plan: FixedPlan, candidates: Collection[int], most_spelled: int = 7) -> list[Term]:
    """The terms of the bound, from the highest block down. No row has room to spell out more than the first few."""
    values = plan.lookups(candidates)
    chosen = set(candidates)
    terms: list[Term] = []
    for block in range(len(values), 0, -1):
        if len(terms) < most_spelled and (values[block - 1] or len(values) <= most_spelled):
            table = BlockTable(plan, block)
            terms.append(table.look_up(table.entry_of(chosen)))
        elif values[block - 1]:
            terms.append(Term(words.named("P", block), values[block - 1], action=("block", block)))
    return terms
