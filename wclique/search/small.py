"""A search in plain Python, for graphs so small that preparing the compiled one would take longer."""

from typing import Any

MOST_EDGES = 200
MOST_VERTICES = 200


def heaviest_clique(adjacent: Any, weights: dict[Any, int]) -> tuple[list[Any], int]:
    """Branch and bound on bit sets, with a greedy coloring at each node. The weights are positive."""
    order = sorted(weights, key=weights.__getitem__)  # so a class grows around its heaviest vertex
    bit = {label: 1 << v for v, label in enumerate(order)}
    neighbors = [sum(map(bit.__getitem__, adjacent[label])) for label in order]
    w = [weights[label] for label in order]
    best = 0
    best_clique = 0

    def expand(clique: int, weight: int, candidates: int) -> None:
        nonlocal best, best_clique
        if weight > best:
            best = weight
            best_clique = clique
        ranked = []
        bound = weight
        uncolored = candidates
        while free := uncolored:
            bound += w[free.bit_length() - 1]
            while free:
                v = free.bit_length() - 1
                uncolored ^= 1 << v
                free &= uncolored & ~neighbors[v]
                ranked.append((v, bound))
        for v, bound in reversed(ranked):
            if bound <= best:
                return
            candidates ^= 1 << v
            expand(clique | 1 << v, weight + w[v], candidates & neighbors[v])

    expand(0, 0, sum(bit.values()))
    return [label for label in weights if bit[label] & best_clique], best
